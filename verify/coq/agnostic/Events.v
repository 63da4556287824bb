(** The one event on which the algorithm succeeds, and that it has probability
    at least 1 - delta. It is a union bound over the grids. Every anchor that
    the calibration could select is covered, so only the nominal policies have
    to be independent of the robust batch. *)

From Coq Require Import Classical.
From Rmdp Require Export agnostic.Comparisons agnostic.PlugIn.

(** The number of widths that bounds every error. Nothing here makes it small. *)
Definition K_absorbed : R := 2500 * C_compare ^ 2.
Definition K_widths : R := 4 * (4 * K_absorbed) ^ 2.

Lemma constants_ordered : 1 <= C_compare /\ 1 <= K_absorbed /\ 800 * C_compare ^ 2 <= K_absorbed /\
  20000 * C_compare ^ 2 <= K_widths /\ K_absorbed <= K_widths /\ 4 <= K_widths.
Proof. unfold K_widths, K_absorbed, C_compare; lra. Qed.

Lemma likely_given {X} D (E : random X) risk (claim : Prop) (event : X -> Prop) :
  law_on D E -> 0 <= risk -> (claim -> likely E risk event) ->
  likely E risk (fun x => claim -> event x).
Proof.
  intros HE Hrisk given; destruct (classic claim) as [holds|fails].
  - apply (likely_mono HE risk event); auto.
  - apply (likely_sure HE); tauto.
Qed.

(** The union bound over a grid of dyadic discounts. *)
Lemma likely_on_grid {X} D (E : random X) risk (grid : R -> Prop) N (event : R -> X -> Prop) :
  law_on D E -> 0 <= risk -> (forall gamma, grid gamma -> dyadic gamma /\ horizon gamma <= INR N) ->
  (forall gamma, grid gamma -> likely E risk (event gamma)) ->
  likely E (INR N * risk) (fun x => forall gamma, grid gamma -> event gamma x).
Proof.
  intros HE Hrisk short each; eapply (likely_mono HE).
  - apply (likely_forall HE N risk (fun k x => grid (1 - / 2 ^ k) -> event (1 - / 2 ^ k) x)).
    intros k _; apply (likely_given D); auto.
  - intros x _ all gamma inside; destruct (short gamma inside) as [Hdyadic within].
    destruct (dyadic_index gamma N Hdyadic within) as (k & Hk & ->); now apply all.
Qed.

Lemma discount_optimal_exists M gamma : valid M -> 0 <= gamma < 1 ->
  exists best, discount_optimal M gamma best.
Proof.
  intros HM Hgamma.
  pose proof (optimal_value_fixed M HM gamma Hgamma) as fixed.
  destruct (optimal_policy_of_fixed_point M HM gamma Hgamma _ fixed) as (best & Hbest & optimal).
  exists best; split; [assumption|]; intros s Hs; symmetry; auto.
Qed.

Section Inputs.
Variables (M : model) (I : inputs).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Local Notation n := (states M).
Local Notation sigma := (max_radius I).
Local Notation N := (INR (N_all I)).
Let Hrisk := proj1 (small_risk_spec M I HI).
Let Hiota : 0 <= iota_N M I. Proof. pose proof (iota_at_least_half M I HM HI); lra. Qed.

(** Every policy that is optimal to within 1 / N_nom is close. *)
Definition nominal_event (eta : R) (P : kernel) : Prop := forall pi, is_policy M pi ->
  sup_distance n (nominal_optimal_value (recentred M P) eta) (nominal_value (recentred M P) eta pi)
  <= 1 / INR (N_nom I) ->
  plug_in_close M eta P K_widths (batch_rate M I (N_nom I)) pi.

Theorem nominal_event_likely eta : 0 < eta < 1 -> horizon eta <= INR (N_nom I) ->
  likely (samples M (N_nom I)) (2 * small_risk I)
    (fun batch => nominal_event eta (empirical_kernel (N_nom I) batch)).
Proof.
  intros Heta short; pose proof constants_ordered as ordered.
  pose proof (without_nature_valid M HM) as Hplain; pose proof (some_nominal_sample M I HI) as HN.
  pose proof (rate_pos M I HM HI _ HN) as Hx; pose proof (samples_law M (N_nom I) HM) as law.
  destruct (discount_optimal_exists _ eta Hplain ltac:(lra)) as [best optimal].
  assert (no_radius : radii_at_most (without_nature M) 0) by (intros s a _ _; simpl; lra).
  assert (Hlog : log_factor M eta (N_nom I) (small_risk I) <= 14 * iota_N M I)
    by (apply log_factor_small; try assumption; [lra|unfold N_all; lia]).
  pose proof (discounted_anchor M HM eta Heta) as Hanchor.
  eapply (likely_weaken law); [apply (likely_and law)| |].
  - apply (fixed_bounds_likely _ 0 eta _ _ _ Hplain no_radius Heta HN Hrisk Hiota Hlog best _ _
             (proj1 optimal) Hanchor).
  - apply (learned_bounds_likely _ 0 eta _ _ _ Hplain no_radius Heta HN Hrisk Hiota Hlog best).
  - lra.
  - intros batch drawn [fixed learned] pi Hpi within.
    assert (HP : is_kernel M (empirical_kernel (N_nom I) batch)) by now apply empirical_is_kernel.
    destruct (Rle_dec (1 - eta) (4 * K_absorbed * batch_rate M I (N_nom I))) as [loud|calm].
    { apply plug_in_loud; (assumption || lra). }
    apply (plug_in_quiet M eta _ HM HP Heta _ _ best pi (1 / INR (N_nom I)));
      try (assumption || lra); [apply optimal| |now apply rate_lower].
    apply (learned_bounds_close _ 0 eta _ Hplain HP Heta C_compare); try (assumption || lra).
    fold (batch_rate M I (N_nom I)); unfold K_absorbed, C_compare in *; split; try lra; nra.
Qed.

(** The comparisons at one discount of the policy grid, under each anchor. *)
Record robust_event (gamma : R) (choice : nat -> nat) (best : policy) (P : kernel) : Prop := {
  nominal_policy_close : is_choice M choice ->
    fixed_close M sigma gamma P K_widths (batch_rate M I (N_rob I)) (deterministic choice);
  close_by_trivial_anchor :
    learned_close M sigma gamma P K_widths (batch_rate M I (N_rob I)) best 1 (fun _ => 0);
  close_by_each_anchor : forall lambda, anchor_grid I lambda ->
    learned_close M sigma gamma P K_widths (batch_rate M I (N_rob I)) best
                  (population_level M lambda) (population_bias M lambda)
}.

Lemma batches_within_total : INR (N_nom I) <= N /\ INR (N_rob I) <= N.
Proof. split; apply le_INR; unfold N_all; lia. Qed.

Lemma grid_log_factor gamma : 2 <= C_Gamma I -> policy_grid M I gamma ->
  log_factor M gamma (N_rob I) (small_risk I) <= 14 * iota_N M I.
Proof.
  intros cutoff inside; pose proof (dyadic_range _ (proj1 inside)).
  pose proof (some_robust_sample M I HI).
  apply log_factor_small; try assumption; [lra|unfold N_all; lia|now apply (policy_grid_short M)].
Qed.

Hypothesis Hcutoff : K_widths <= C_Gamma I.

Lemma robust_event_likely gamma choice best : policy_grid M I gamma ->
  discount_optimal M gamma best ->
  likely (samples M (N_rob I)) ((3 + N) * small_risk I)
    (fun batch => robust_event gamma choice best (empirical_kernel (N_rob I) batch)).
Proof.
  intros inside optimal; pose proof constants_ordered as ordered.
  assert (Hgamma : 0 < gamma < 1) by (pose proof (dyadic_range _ (proj1 inside)); lra).
  pose proof (some_robust_sample M I HI) as HN; pose proof (samples_law M (N_rob I) HM) as law.
  pose proof (grid_log_factor gamma ltac:(lra) inside) as Hlog.
  pose proof (fixed_bounds_likely M sigma gamma _ _ _ HM (radii_covered M I HI) Hgamma HN Hrisk
                Hiota Hlog) as fixed.
  assert (anchors : forall lambda, anchor_grid I lambda ->
            anchor M (population_level M lambda) (population_bias M lambda)).
  { intros lambda [Hlambda%dyadic_range _]; apply discounted_anchor; [assumption|lra]. }
  assert (Hquiet : quiet (/ (100 * C_compare)) sigma (1 - gamma) (batch_rate M I (N_rob I)))
    by (apply policy_grid_quiet; try assumption; unfold C_compare in *; lra).
  eapply (likely_weaken law); [apply (likely_and law); apply (likely_and law)| |].
  - eapply (likely_given _ _ (small_risk I) (is_choice M choice) _ law); [lra|]; intros Hchoice.
    apply (fixed _ _ _ (deterministic_is_policy M choice Hchoice) (trivial_anchor M HM)).
  - apply (fixed best _ _ (proj1 optimal) (trivial_anchor M HM)).
  - eapply (likely_on_grid _ _ (small_risk I) (anchor_grid I) (N_nom I) _ law); [lra|auto|].
    intros lambda Hlambda; apply (fixed best _ _ (proj1 optimal) (anchors lambda Hlambda)).
  - apply (learned_bounds_likely M sigma gamma _ _ _ HM (radii_covered M I HI) Hgamma HN Hrisk
             Hiota Hlog best).
  - pose proof batches_within_total; nra.
  - intros batch drawn [[nominal trivial] [each learned]].
    assert (HP : is_kernel M (empirical_kernel (N_rob I) batch)) by now apply empirical_is_kernel.
    split; intros; [apply (fixed_bounds_close M sigma gamma _ HM Hgamma C_compare)
                   |apply (learned_bounds_close M sigma gamma _ HM HP Hgamma C_compare)..];
      auto using trivial_anchor; try lra; now apply each.
Qed.

(** The event, for the nominal solver's policies and an optimal policy at each discount. *)
Record good (P_nom P_rob : kernel) (plan : R -> nat -> nat) (best : R -> policy) : Prop := {
  good_nominal : forall lambda, anchor_grid I lambda -> nominal_event lambda P_nom;
  good_kernel : is_kernel M P_rob;
  good_robust : forall gamma, policy_grid M I gamma ->
    robust_event gamma (plan gamma) (best gamma) P_rob
}.

End Inputs.

Lemma anchor_events_likely M I : valid M -> fits M I ->
  likely (samples M (N_nom I)) (1 / 2 * risk I) (fun batch =>
    forall lambda, anchor_grid I lambda ->
      nominal_event M I lambda (empirical_kernel (N_nom I) batch)).
Proof.
  intros HM HI; pose proof (small_risk_spec M I HI); pose proof (samples_law M (N_nom I) HM) as law.
  eapply (likely_weaken law); [| |intros batch _ event; exact event].
  - apply (likely_on_grid _ _ (2 * small_risk I) _ (N_nom I) _ law); [lra|auto|].
    intros lambda [Hlambda%dyadic_range short]; apply nominal_event_likely; (assumption || lra).
  - rewrite <- Rmult_assoc; apply (small_risk_total M I HI); [lra|].
    pose proof (batches_within_total I); pose proof (total_at_least_two M I HI).
    assert (2 ^ 4 <= INR (N_all I) ^ 4) by (apply pow_incr; lra).
    scale (2 ^ 4) (INR (N_all I) ^ 4) (INR (N_all I)); lra.
Qed.

Theorem good_likely M I solver best : valid M -> fits M I -> K_widths <= C_Gamma I ->
  (forall gamma, policy_grid M I gamma -> discount_optimal M gamma (best gamma)) ->
  likely (samples M (N_all I)) (risk I) (fun seen =>
    good M I (nominal_estimate I seen) (robust_estimate I seen)
         (solver (nominal_batch I seen)) best).
Proof.
  intros HM HI cutoff optimal; pose proof (small_risk_spec M I HI); pose proof constants_ordered.
  pose proof (batches_within_total I); pose proof (total_at_least_two M I HI).
  set (N := INR (N_all I)) in *; pose proof (samples_law M (N_rob I) HM) as law.
  eapply (likely_weaken (samples_law M _ HM)).
  - apply (likely_batches M I _ (1 / 2 * risk I) _ (fun batch other =>
             let P := empirical_kernel (N_rob I) other in
             is_kernel M P /\ forall gamma, policy_grid M I gamma ->
               robust_event M I gamma (solver batch gamma) (best gamma) P)
             HM (anchor_events_likely M I HM HI)).
    intros batch; eapply (likely_weaken law).
    + eapply (likely_on_grid _ _ ((3 + N) * small_risk I) (policy_grid M I) (N_rob I) _ law);
        [nonneg| |].
      * intros gamma inside; split; [apply inside|apply (policy_grid_short M); (assumption || lra)].
      * intros gamma inside;
          apply (robust_event_likely M I HM HI cutoff gamma (solver batch gamma));
          [|apply optimal]; assumption.
    + rewrite <- Rmult_assoc; apply (small_risk_total M I HI); [lra|]; fold N.
      assert (2 ^ 3 <= N ^ 3) by (apply pow_incr; lra).
      scale (INR (N_rob I)) N (3 + N); scale 2 N N; scale (2 ^ 3) (N ^ 3) (N ^ 2); lra.
    + intros other drawn events; split; [|exact events].
      apply empirical_is_kernel; (assumption || apply HI).
  - lra.
  - intros seen _ (nominal & HP & robust); now split.
Qed.
