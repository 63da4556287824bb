(** Under Assumption 1 the Bellman equation has a solution.

    First, one bound holds for the span of every vector that some chain of the
    model moves by at most 1. Otherwise such vectors, scaled to span 1, would
    cluster at one that can be kept both ways, and that one is constant. The
    optimal discounted values are such vectors. Less their minima, they cluster
    at a solution as the discount tends to 1. *)

From Coq Require Import ClassicalEpsilon.
From Rmdp Require Export basics.Nominal.

(** A function that is monotone and commutes with shifts is continuous. *)
Lemma cv_monotone n (F : vector -> R) (u : nat -> vector) l :
  (forall f g c, (forall t, (t < n)%nat -> f t <= g t + c) -> F f <= F g + c) ->
  (forall t, (t < n)%nat -> Un_cv (fun k => u k t) (l t)) -> Un_cv (fun k => F (u k)) (F l).
Proof.
  intros HF converges; apply (cv_squeeze _ _ _ (cv_gap n u l converges)); intros k _.
  enough (F (u k) <= F l + gap n (u k) l /\ F l <= F (u k) + gap n (u k) l) by lra.
  split; apply HF; intros t Ht; pose proof (gap_bounds n (u k) l t Ht); lra.
Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Let Hn := some_state M HM.

(** Some chain of the model moves no entry of h by more than e. *)
Definition steady (e : R) (h : vector) : Prop :=
  exists pi P, is_policy M pi /\ allowed_kernel M P /\
    forall s, (s < n)%nat -> - e <= h s - dot n (chain M pi P s) h <= e.

Lemma steady_affine e h k c e' : steady e h -> Rabs k * e <= e' ->
  steady e' (fun s => k * h s + c).
Proof.
  intros (pi & P & Hpi & HP & moves) scaled; exists pi, P; do 2 (split; [assumption|]).
  intros s Hs; specialize (moves s Hs);
    rewrite dot_plus, dot_scale, dot_const by now apply chain_row.
  unfold Rabs in scaled; destruct (Rcase_abs k); nra.
Qed.

Lemma best_chain d : exists pi P, is_policy M pi /\ allowed_kernel M P /\
  forall pi' P' s, is_policy M pi' -> allowed_kernel M P' -> (s < n)%nat ->
    dot n (chain M pi' P' s) d <= dot n (chain M pi P s) d.
Proof.
  destruct (worst_kernel M HM (fun t => -1 * d t)) as (P & HP & worst).
  destruct (greedy_choice M HM (fun s a => dot n (P s a) d)) as [choice best].
  exists (deterministic choice), P; split; [apply deterministic_is_policy, best|].
  split; [assumption|]; intros pi' P' s Hpi' HP' Hs; destruct (best s Hs) as [in_range top].
  rewrite !chain_mean; unfold deterministic; rewrite dot_point, <- top by assumption.
  apply dot_at_most; auto; intros a Ha.
  pose proof (worst_mean_le M s a (fun t => -1 * d t) _ (HP' s a Hs Ha)) as lower.
  rewrite worst, !dot_scale in lower by assumption.
  pose proof (le_maximum _ (fun a => dot n (P s a) d) a Ha); lra.
Qed.

Lemma steady_limit (e : nat -> R) (u : nat -> vector) d :
  (forall k, steady (e k) (u k)) -> Un_cv e 0 ->
  (forall s, (s < n)%nat -> Un_cv (fun k => u k s) (d s)) -> can_keep M d.
Proof.
  intros each vanishes converges; destruct (best_chain d) as (pi & P & Hpi & HP & best).
  exists pi, P; do 2 (split; [assumption|]); intros s Hs.
  enough (d s <= dot n (chain M pi P s) d + 0 + 0) by lra.
  apply (cv_le (fun k => u k s) (fun k => dot n (chain M pi P s) d + gap n (u k) d + e k));
    auto using CV_plus, cv_const, cv_gap.
  intros k; destruct (each k) as (pi' & P' & Hpi' & HP' & moves).
  enough (dot n (chain M pi' P' s) (u k) <= dot n (chain M pi' P' s) d + gap n (u k) d).
  { specialize (moves s Hs); specialize (best pi' P' s Hpi' HP' Hs); lra. }
  apply dot_le_shift; [now apply chain_row|].
  intros t Ht; pose proof (gap_bounds n (u k) d t Ht); lra.
Qed.

Lemma steady_rescaled h b : steady 1 h -> 0 < b < span n h ->
  exists u, steady (/ b) u /\ (forall s, (s < n)%nat -> 0 <= u s <= 1) /\ 1 <= span n u.
Proof.
  intros Hh wide; set (k := / span n h); set (u := fun s => k * h s + - k * minimum n h).
  assert (Hk : 0 < k) by (apply Rinv_0_lt_compat; lra).
  assert (unit : k * (maximum n h - minimum n h) = 1) by (apply Rinv_l; fold (span n h); lra).
  exists u; split; [|split].
  - apply (steady_affine 1); [assumption|].
    rewrite Rabs_pos_eq, Rmult_1_r by lra; apply Rinv_le_contravar; lra.
  - intros s Hs; pose proof (le_maximum n h s Hs); pose proof (minimum_le n h s Hs); unfold u; nra.
  - destruct (maximum_attained n h Hn) as (s & Hs & top).
    destruct (minimum_attained n h Hn) as (t & Ht & bottom).
    eapply Rle_trans; [|apply (difference_le_span n u s t Hs Ht)].
    unfold u; rewrite <- top, <- bottom; lra.
Qed.

Hypothesis Hunichain : unichain M.

Theorem steady_span_bounded : exists B, forall h, steady 1 h -> span n h <= B.
Proof.
  apply NNPP; intros unbounded.
  destruct (choice (fun k u => steady (/ INR (S k)) u /\
                      (forall s, (s < n)%nat -> 0 <= u s <= 1) /\ 1 <= span n u)) as [u Hu].
  { intros k; apply NNPP; intros none; apply unbounded; exists (INR (S k)); intros h Hh.
    apply Rnot_lt_le; intros wide; apply none, (steady_rescaled h); [assumption|].
    split; [apply lt_0_INR; lia|assumption]. }
  destruct (bounded_vectors n u 0 1) as (index & d & is_late & converges); [apply Hu|].
  pose proof (cv_late _ _ _ is_late cv_inverse_succ) as vanishes.
  assert (flat : span n d = 0).
  { apply (kept_both_ways M Hunichain d (fun s => -1 * d s + 0)); [| |intros; ring].
    - apply (steady_limit _ (fun k => u (index k)) d (fun k => proj1 (Hu (index k)))); assumption.
    - apply (steady_limit (fun k => / INR (S (index k))) (fun k s => -1 * u (index k) s + 0));
        auto using CV_plus, CV_mult, cv_const.
      intros k; apply (steady_affine _ _ _ _ _ (proj1 (Hu (index k)))).
      rewrite Rabs_left; lra. }
  enough (1 <= 0) by lra.
  apply (cv_le _ _ _ _ (cv_const 1)
      (cv_scale_zero 2 _ (cv_gap n (fun k => u (index k)) d converges))).
  intros k; apply Rle_trans with (span n (u (index k))); [apply Hu|].
  apply span_le; [assumption|]; intros s t Hs Ht.
  pose proof (gap_bounds n (u (index k)) d s Hs); pose proof (gap_bounds n (u (index k)) d t Ht).
  pose proof (flat_is_constant n d s t flat Hs Ht); lra.
Qed.

Lemma optimal_value_steady gamma : 0 <= gamma < 1 -> steady 1 (optimal_value M gamma).
Proof.
  intros Hgamma; destruct (optimal_pair M HM gamma Hgamma) as (pi & P & Hpi & HP & fixed).
  exists pi, P; do 2 (split; [assumption|]); intros s Hs.
  assert (0 <= (1 - gamma) * dot n (chain M pi P s) (optimal_value M gamma) <= 1).
  { rewrite <- dot_scale; split; [apply dot_at_least|apply dot_at_most]; auto using chain_row;
      intros; now apply optimal_value_range. }
  pose proof (policy_reward_range M HM pi s Hpi Hs); rewrite (fixed s Hs); unfold step; lra.
Qed.

Lemma cv_bellman gammas (u : nat -> vector) h s : (s < n)%nat -> Un_cv gammas 1 ->
  (forall t, (t < n)%nat -> Un_cv (fun k => u k t) (h t)) ->
  Un_cv (fun k => bellman M (gammas k) (u k) s) (bellman M 1 h s).
Proof.
  intros Hs to_one converges; apply (cv_monotone (actions M) (maximum (actions M))).
  - intros f g c; apply maximum_le_shift, HM.
  - intros a Ha; apply CV_plus; [apply cv_const|]. apply CV_mult; [assumption|].
    apply (cv_monotone n (worst_mean M s a)); [now apply worst_mean_le_shift|assumption].
Qed.

Theorem solution_exists : exists rho h, solution M rho h.
Proof.
  destruct steady_span_bounded as [B bounded].
  set (V := fun k => optimal_value M (near_one k)).
  set (u := fun k s => V k s - minimum n (V k)).
  destruct (bounded_vectors n u 0 B) as (index & h & is_late & converges).
  { intros k s Hs; specialize (bounded (V k) (optimal_value_steady _ (near_one_range k))).
    pose proof (le_maximum n (V k) s Hs); pose proof (minimum_le n (V k) s Hs).
    unfold u, span in *; lra. }
  assert (level : forall s, (s < n)%nat ->
            Un_cv (fun k => (1 - near_one (index k)) * minimum n (V (index k)))
                  (bellman M 1 h s - h s)).
  { intros s Hs.
    apply (Un_cv_ext (fun k => bellman M (near_one (index k)) (u (index k)) s - u (index k) s));
      [|apply CV_minus; auto using cv_bellman, cv_near_one].
    intros k; pose proof (near_one_range (index k)) as Hgamma.
    rewrite (discounts_shift M _ _ _ (V (index k)) (- minimum n (V (index k)))
               (bellman_discounts M HM _ (proj1 Hgamma))) by auto.
    unfold u, V; rewrite <- (optimal_value_fixed M HM _ Hgamma s Hs); ring. }
  exists (bellman M 1 h O - h O), h; intros s Hs.
  rewrite (UL_sequence _ _ _ (level O Hn) (level s Hs)); ring.
Qed.

End Model.

Theorem nominal_solution_exists M : valid M -> unichain M -> exists rho h, nominal_solution M rho h.
Proof.
  intros HM Hunichain.
  destruct (solution_exists _ (without_nature_valid M HM) (without_nature_unichain M HM Hunichain))
    as (rho & h & solves).
  exists rho, h; now apply nominal_solution_iff.
Qed.
