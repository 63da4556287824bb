(** Lemmas 1 and 2 in the paper's form, and the facts that make its definitions
    meaningful: the limits, infima and suprema exist, and under Assumption 1 no
    gain depends on the initial state. The arguments are in basics/. *)

From Rmdp Require Export basics.Existence Notions.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Lemma values_exist gamma s : 0 < gamma < 1 -> (s < n)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P ->
     Un_cv (fun T => expected_sum M pi P gamma T s) (value M gamma pi P s)) /\
  (forall pi, is_policy M pi ->
     is_infimum (allowed_kernel M) (fun P => value M gamma pi P s) (robust_value M gamma pi s)) /\
  is_supremum (is_policy M) (fun pi => robust_value M gamma pi s) (optimal_value M gamma s).
Proof.
  intros open Hs; assert (Hgamma : 0 <= gamma < 1) by lra; split; [|split]; intros.
  - apply expected_sum_converges; auto using value_fixed.
  - apply fixed_point_is_infimum; auto using robust_value_fixed.
  - apply fixed_point_is_supremum; auto using optimal_value_fixed.
Qed.

Lemma gains_exist s : (s < n)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P ->
     Un_cv (fun T => expected_sum M pi P 1 T s / INR T) (gain M pi P s)) /\
  (forall pi, is_policy M pi ->
     is_infimum (allowed_kernel M) (fun P => gain M pi P s) (robust_gain M pi s)) /\
  is_supremum (is_policy M) (fun pi => robust_gain M pi s) (optimal_gain M s) /\
  is_supremum (is_policy M) (fun pi => gain M pi (nominal M) s) (nominal_optimal_gain M s).
Proof.
  auto 7 using gain_converges, robust_gain_spec, optimal_gain_spec, nominal_optimal_gain_spec.
Qed.

Lemma gains_constant : unichain M -> forall s t, (s < n)%nat -> (t < n)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P -> gain M pi P s = gain M pi P t) /\
  (forall pi, is_policy M pi -> robust_gain M pi s = robust_gain M pi t) /\
  optimal_gain M s = optimal_gain M t /\
  nominal_optimal_gain M s = nominal_optimal_gain M t.
Proof.
  intros Hunichain s t Hs Ht; repeat split; auto using gain_constant, robust_gain_constant.
  - destruct (solution_exists M HM Hunichain) as (rho & h & solves).
    now rewrite !(optimal_gain_of_solution M HM rho h).
  - destruct (nominal_solution_exists M HM Hunichain) as (rho & h & solves).
    now rewrite !(nominal_optimal_gain_of_solution M HM rho h).
Qed.

Lemma worst_kernel_exists v : exists P, worst_for M v P.
Proof.
  destruct (worst_kernel M HM v) as (P & HP & worst); exists P; split; [assumption|].
  intros s a q Hs Ha Hq; rewrite <- worst by assumption; now apply worst_mean_le.
Qed.

(** The infimum over whole kernels is taken row by row. *)
Lemma policy_bellman_over_kernels pi h s : is_policy M pi -> (s < n)%nat ->
  dot (actions M) (pi s) (reward M s)
  + infimum (allowed_kernel M) (fun P => dot n (chain M pi P s) h) = policy_bellman M 1 pi h s.
Proof.
  intros Hpi Hs; destruct (worst_step M HM h) as (P & HP & worst).
  rewrite (infimum_attained _ _ P HP); [rewrite worst by assumption; unfold step; ring|].
  intros P' HP'; pose proof (policy_bellman_le_step M 1 pi P' h s Rle_0_1 Hpi HP' Hs) as below.
  rewrite worst in below by assumption; unfold step in below; lra.
Qed.

Lemma verification pi rho h : is_policy M pi ->
  let next s := dot (actions M) (pi s) (reward M s)
                + infimum (allowed_kernel M) (fun P => dot n (chain M pi P s) h) in
  ((forall s, (s < n)%nat -> rho + h s >= next s) ->
   forall s, (s < n)%nat -> robust_gain M pi s <= rho) /\
  ((forall s, (s < n)%nat -> rho + h s <= next s) ->
   forall s, (s < n)%nat -> robust_gain M pi s >= rho).
Proof.
  intros Hpi next; split; intros bound s Hs;
    [apply (robust_gain_at_most M HM pi Hpi rho h)
    |apply Rle_ge, (robust_gain_at_least M HM pi Hpi rho h)]; auto;
    intros t Ht; rewrite <- policy_bellman_over_kernels by assumption;
    specialize (bound t Ht); unfold next in bound; lra.
Qed.

Lemma discounted_fixed_points gamma : 0 < gamma < 1 ->
  (forall pi v, is_policy M pi ->
     (forall s, (s < n)%nat -> v s = policy_bellman M gamma pi v s) <->
     (forall s, (s < n)%nat -> v s = robust_value M gamma pi s)) /\
  (forall v,
     (forall s, (s < n)%nat -> v s = bellman M gamma v s) <->
     (forall s, (s < n)%nat -> v s = optimal_value M gamma s)).
Proof.
  intros open; assert (Hgamma : 0 <= gamma < 1) by lra; pose proof (proj1 Hgamma).
  split; [intros pi v Hpi|intros v]; split.
  - now apply robust_value_unique.
  - apply (fixed_point_ext M gamma); auto using policy_bellman_discounts, robust_value_fixed.
  - now apply optimal_value_unique.
  - apply (fixed_point_ext M gamma); auto using bellman_discounts, optimal_value_fixed.
Qed.

End Model.
