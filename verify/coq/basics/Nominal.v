(** The nominal problem is the robust problem of the model whose radii are all
    0. So a solution of the nominal Bellman equation gives the nominal optimal
    gain, and under Assumption 1 it gives H_0. *)

From Rmdp Require Export basics.Unichain.

Definition nominal_solution (M : model) (rho : R) (h : vector) : Prop :=
  forall s, (s < states M)%nat -> rho + h s = nominal_bellman M h s.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Lemma without_nature_valid : valid (without_nature M).
Proof. split; try apply HM. intros; apply Rle_refl. Qed.

Lemma without_nature_unichain : unichain M -> unichain (without_nature M).
Proof.
  intros Hunichain pi P Hpi HP; apply (Hunichain pi P Hpi); intros s a Hs Ha.
  destruct (HP s a Hs Ha) as [row close]; split; [assumption|].
  eapply Rle_trans; [apply close|now apply HM].
Qed.

Lemma without_nature_policy_bellman gamma pi v s : (s < n)%nat ->
  policy_bellman (without_nature M) gamma pi v s = step M gamma pi (nominal M) v s.
Proof.
  intros Hs; rewrite step_by_action; apply dot_ext; intros a Ha.
  now rewrite (worst_mean_no_radius _ without_nature_valid).
Qed.

Lemma without_nature_bellman h s : (s < n)%nat ->
  bellman (without_nature M) 1 h s = nominal_bellman M h s.
Proof.
  intros Hs; apply maximum_ext; [apply HM|]; intros a Ha.
  now rewrite (worst_mean_no_radius _ without_nature_valid), Rmult_1_l.
Qed.

Lemma nominal_solution_iff rho h : nominal_solution M rho h <-> solution (without_nature M) rho h.
Proof. split; intros solves s Hs; rewrite (solves s Hs); now rewrite without_nature_bellman. Qed.

Lemma nominal_greedy_policy h : exists pi, is_policy M pi /\
  forall s, (s < n)%nat -> step M 1 pi (nominal M) h s = nominal_bellman M h s.
Proof.
  destruct (greedy_policy _ without_nature_valid 1 h) as (pi & Hpi & greedy).
  exists pi; split; [assumption|]; intros s Hs.
  rewrite <- without_nature_policy_bellman, <- without_nature_bellman; auto.
Qed.

Lemma nominal_optimal_gain_spec s : (s < n)%nat ->
  is_supremum (is_policy M) (fun pi => gain M pi (nominal M) s) (nominal_optimal_gain M s).
Proof.
  intros Hs; apply (supremum_spec _ _ _ 1 (first_action_is_policy M HM)); intros pi Hpi.
  apply gain_range; auto using nominal_allowed.
Qed.

Theorem nominal_optimal_gain_of_solution rho h : nominal_solution M rho h ->
  forall s, (s < n)%nat -> nominal_optimal_gain M s = rho.
Proof.
  intros solves s Hs; pose proof (nominal_allowed M HM) as HP; apply Rle_antisym.
  - apply (nominal_optimal_gain_spec s Hs); intros pi Hpi.
    apply (gain_at_most M HM pi _ Hpi HP rho h); auto; intros t Ht.
    rewrite solves, <- without_nature_policy_bellman, <- without_nature_bellman by assumption.
    now apply policy_bellman_le_bellman.
  - destruct (nominal_greedy_policy h) as (pi & Hpi & greedy).
    rewrite <- (gain_of_solution M HM pi _ Hpi HP rho h) with (s := s); auto.
    + now apply (nominal_optimal_gain_spec s Hs).
    + intros t Ht; rewrite greedy; auto.
Qed.

Lemma nominal_bias_iff rho h k : nominal_solution M rho h ->
  nominal_bias M k <-> nominal_solution M rho k.
Proof.
  intros solves; split; intros Hk s Hs; rewrite <- (Hk s Hs);
    now rewrite (nominal_optimal_gain_of_solution rho h).
Qed.

Hypothesis Hunichain : unichain M.

Lemma least_span_of_nominal_solution rho h : nominal_solution M rho h ->
  is_infimum (nominal_bias M) (span n) (span n h).
Proof.
  intros Hh; split.
  - intros k Hk; apply (nominal_bias_iff rho h k Hh) in Hk.
    destruct (solution_unique _ without_nature_valid (without_nature_unichain Hunichain) rho h k)
      as [c shifted]; try now apply nominal_solution_iff.
    apply Req_le, (span_shift n h k c); [apply HM|assumption].
  - intros b below; now apply below, (nominal_bias_iff rho h h Hh).
Qed.

(** Any solution gives H_0. *)
Theorem nominal_span_of_solution rho h : nominal_solution M rho h ->
  nominal_span M = Rmax 1 (span n h).
Proof.
  intros Hh; unfold nominal_span; f_equal;
    now apply infimum_eq, (least_span_of_nominal_solution rho).
Qed.

End Model.
