(** Propositions 2 to 4 and the span comparison. Each starts from a solution of
    a Bellman equation, which exists and is unique up to a constant. *)

From Rmdp Require Export basics.Existence Notions.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Hypothesis Hunichain : unichain M.
Local Notation n := (states M).

(** * Existence and attainment *)

Lemma least_robust_bias : exists h, robust_bias M h /\ span n h = infimum (robust_bias M) (span n).
Proof.
  destruct (solution_exists M HM Hunichain) as (rho & h & solves); exists h; split.
  - now apply (robust_bias_iff M HM rho h).
  - now apply eq_sym, infimum_eq, (least_span_of_solution M HM Hunichain rho).
Qed.

Lemma robust_bias_exists : exists h, robust_bias M h.
Proof. destruct least_robust_bias as (h & Hh & _); now exists h. Qed.

Lemma robust_bias_unique h k : robust_bias M h -> robust_bias M k ->
  exists c, forall s, (s < n)%nat -> h s = k s + c.
Proof.
  intros Hh Hk; destruct (solution_exists M HM Hunichain) as (rho & known & solves).
  apply (solution_unique M HM Hunichain rho); now apply (robust_bias_iff M HM rho known).
Qed.

Lemma least_nominal_bias :
  exists h, nominal_bias M h /\ span n h = infimum (nominal_bias M) (span n).
Proof.
  destruct (nominal_solution_exists M HM Hunichain) as (rho & h & solves); exists h; split.
  - now apply (nominal_bias_iff M HM rho h).
  - now apply eq_sym, infimum_eq, (least_span_of_nominal_solution M HM Hunichain rho).
Qed.

(** * The perturbation bound *)

(** Nature lowers each mean of the nominal bias by at most sigma H_0, so that
    bias is a robust subsolution for its greedy policy. *)
Lemma perturbation_bound sigma : radii_at_most M sigma ->
  exists pi, is_policy M pi /\ forall s, (s < n)%nat ->
    gain M pi (nominal M) s = nominal_optimal_gain M s /\
    nominal_optimal_gain M s - sigma * nominal_span M <= robust_gain M pi s /\
    robust_gain M pi s <= optimal_gain M s /\
    optimal_gain M s <= nominal_optimal_gain M s.
Proof.
  intros Hsigma; destruct (nominal_solution_exists M HM Hunichain) as (rho & h & solves).
  destruct (nominal_greedy_policy M HM h) as (pi & Hpi & greedy).
  pose proof (nominal_allowed M HM) as HP.
  exists pi; split; [assumption|]; intros s Hs; repeat split.
  - rewrite (nominal_optimal_gain_of_solution M HM rho h) by assumption.
    apply (gain_of_solution M HM pi _ Hpi HP rho h); auto. intros t Ht; rewrite greedy; auto.
  - rewrite (nominal_optimal_gain_of_solution M HM rho h) by assumption.
    apply (robust_gain_at_least M HM pi Hpi _ h); auto; intros t Ht.
    enough (rho + h t <= policy_bellman M 1 pi h t + sigma * nominal_span M) by lra.
    rewrite solves, <- greedy, step_by_action by assumption; apply dot_le_shift; auto; intros a Ha.
    assert (radius M t a * span n h <= sigma * nominal_span M).
    { rewrite (nominal_span_of_solution M HM Hunichain rho h solves).
      apply Rmult_le_compat; auto using radius_nonneg, span_nonneg, some_state, Rmax_r. }
    pose proof (worst_mean_near_nominal M HM t a Ht Ha h); lra.
  - now apply robust_gain_le_optimal.
  - apply (optimal_gain_spec M HM s Hs); intros other Hother.
    apply Rle_trans with (gain M other (nominal M) s); [now apply robust_gain_le_gain|].
    now apply (nominal_optimal_gain_spec M HM s Hs).
Qed.

(** * The span comparison *)

Lemma ordinary_bias_steady pi P h : is_policy M pi -> allowed_kernel M P ->
  ordinary_bias M pi P h -> steady M 1 h.
Proof.
  intros Hpi HP poisson; exists pi, P; do 2 (split; [assumption|]); intros s Hs.
  pose proof (gain_range M HM pi P Hpi HP s Hs); pose proof (policy_reward_range M HM pi s Hpi Hs).
  specialize (poisson s Hs); lra.
Qed.

(** The spans of all ordinary biases have one bound, so any supremum of them exists. *)
Lemma le_largest_bias_span (biases : vector -> Prop) h :
  (forall k, biases k ->
     exists pi P, is_policy M pi /\ allowed_kernel M P /\ ordinary_bias M pi P k) ->
  biases h -> span n h <= supremum biases (span n).
Proof.
  intros ordinary Hh; destruct (steady_span_bounded M HM Hunichain) as [B bounded].
  apply (supremum_spec biases (span n) h B); auto; intros k Hk; apply bounded.
  destruct (ordinary k Hk) as (pi & P & Hpi & HP & poisson); eauto using ordinary_bias_steady.
Qed.

(** A robust bias is the ordinary bias of its greedy policy under its worst kernel. *)
Lemma robust_bias_is_ordinary pi h : robust_bias M h -> is_policy M pi ->
  (forall s, (s < n)%nat -> policy_bellman M 1 pi h s = bellman M 1 h s) ->
  exists P, optimal_against M pi P /\ ordinary_bias M pi P h.
Proof.
  intros Hh Hpi greedy; destruct (solution_exists M HM Hunichain) as (rho & known & solves).
  apply (robust_bias_iff M HM rho known h solves) in Hh.
  destruct (worst_step M HM h) as (P & HP & worst).
  assert (for_policy : forall s, (s < n)%nat -> rho + h s = policy_bellman M 1 pi h s).
  { intros s Hs; rewrite greedy; auto. }
  assert (for_kernel : forall s, (s < n)%nat -> rho + h s = step M 1 pi P h s).
  { intros s Hs; rewrite <- worst; auto. }
  pose proof (gain_of_solution M HM pi P Hpi HP rho h for_kernel) as the_gain.
  assert (poisson : ordinary_bias M pi P h).
  { intros s Hs; rewrite the_gain, for_kernel by assumption; unfold step; ring. }
  assert (optimal : optimal_against M pi P).
  { do 2 (split; [assumption|]); intros s Hs.
    now rewrite the_gain, (robust_gain_of_solution M HM pi Hpi rho h),
      (optimal_gain_of_solution M HM rho h). }
  now exists P.
Qed.

Lemma robust_span_is_least pi h : robust_bias M h -> is_policy M pi ->
  (forall s, (s < n)%nat -> policy_bellman M 1 pi h s = bellman M 1 h s) ->
  robust_span M <= Rmin (roch_span M pi) (rhi_span M).
Proof.
  intros Hh Hpi greedy; destruct (solution_exists M HM Hunichain) as (rho & known & solves).
  destruct (robust_bias_is_ordinary pi h Hh Hpi greedy) as (P & optimal & poisson).
  pose proof (proj1 (proj2 optimal)) as HP; apply (robust_bias_iff M HM rho known h solves) in Hh.
  rewrite (robust_span_of_solution M HM Hunichain rho h Hh).
  apply Rmin_glb; apply Rle_max_compat_l, le_largest_bias_span; eauto.
  - intros k (P' & HP' & Hk); now exists pi, P'.
  - intros k (pi' & P' & (Hpi' & HP' & _) & Hk); now exists pi', P'.
Qed.

End Model.
