(** Lemmas 31 and 32, and Theorem 3, as the paper states them. What is left here
    is to turn each sample size into a bound on the rate, and to see that in
    either regime one of the two candidates has enough samples. *)

From Rmdp Require Export agnostic.Selection.

Section Samples.
Variables (M : model) (I : inputs).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Local Notation H_0 := (nominal_span M).
Local Notation H_sigma := (robust_span M).
Local Notation sigma := (max_radius I).
Local Notation epsilon := (accuracy I).

Lemma precise_of_samples share B Z : 0 < share -> 0 < B -> shares_at_least share I ->
  INR (N_all I) >= B ^ 2 / share * (Z * iota_N M I / epsilon ^ 2) -> precise M I Z (epsilon / B).
Proof.
  intros Hshare HB [first second] enough%Rge_le; pose proof (accuracy_range M I HI).
  apply (Rmult_le_compat_l share) in enough; [|lra].
  rewrite <- Rmult_assoc in enough; replace (share * (B ^ 2 / share)) with (B ^ 2) in enough
    by (field; lra).
  split; [nonneg|]; split; apply rate_of_samples; (assumption || apply HI || lra).
Qed.

Lemma precise_le Z Z' e : precise M I Z' e -> Z <= Z' -> precise M I Z e.
Proof.
  intros (He & first & second) smaller.
  pose proof (rate_pos M I HM HI _ (some_nominal_sample M I HI)).
  pose proof (rate_pos M I HM HI _ (some_robust_sample M I HI)); repeat split; nra.
Qed.

Lemma precise_needs_two Z e : precise M I Z e -> 1 <= Z -> e <= 1 / 2 -> (2 <= N_nom I)%nat.
Proof.
  intros (He & small & _) HZ half; pose proof (some_nominal_sample M I HI) as HN.
  pose proof (rate_lower M I HM HI _ HN); pose proof (rate_pos M I HM HI _ HN).
  assert (few : 1 / INR (N_nom I) <= 1 / 2) by nra.
  apply (quotient_at_most 1 (INR _)) in few; [|now apply lt_0_INR]; apply INR_le; simpl; lra.
Qed.

(** In either regime, 11 times the theorem's budget covers one candidate's. *)
Lemma regimes Z :
  sigma * H_0 <= epsilon / 10 /\ Z = Rmin H_0 H_sigma \/
  sigma * H_0 > epsilon / 10 /\ Z = Rmin H_0 H_sigma + sigma * H_sigma ^ 2 ->
  1 <= Z /\ (sigma * H_0 <= epsilon / 10 /\ H_0 <= 11 * Z \/ robust_budget M I <= 11 * Z).
Proof.
  pose proof (nominal_span_at_least_one M); pose proof (robust_span_at_least_one M).
  pose proof (accuracy_range M I HI); pose proof (max_radius_nonneg M I HM HI).
  assert (0 <= sigma * H_sigma ^ 2) by nonneg; scale epsilon 1 H_sigma; unfold robust_budget.
  destruct (Rle_dec H_0 H_sigma); [rewrite Rmin_left by lra|rewrite Rmin_right by lra];
    intros [[regime ->]|[regime ->]]; split; try lra; right.
  - scale H_0 H_sigma sigma; scale epsilon (10 * sigma * H_sigma) H_sigma; lra.
  - scale H_sigma H_0 sigma; scale (sigma * H_sigma) 1 H_sigma; lra.
Qed.

Lemma optimal_policies : exists best : R -> policy,
  forall gamma, policy_grid M I gamma -> discount_optimal M gamma (best gamma).
Proof.
  apply (choose_on (deterministic (fun _ => 0%nat))); intros gamma [Hgamma%dyadic_range _].
  apply discount_optimal_exists; [assumption|lra].
Qed.

End Samples.

Lemma nominal_candidates : exists least, 0 < least /\
  forall most share, least <= most -> 0 < share -> exists C, 0 < C /\
  forall M I solver, valid M -> fits M I -> constants_at_least least I ->
  let n := states M in
  let H_0 := nominal_span M in
  let epsilon := accuracy I in
  let conditions :=
    unichain M /\ constants_at_most most I /\ shares_at_least share I /\
    max_radius I * H_0 <= epsilon / 10 /\ INR (N_all I) >= C * (H_0 * iota_N M I / epsilon ^ 2) in
  let suitable gamma :=
    policy_grid M I gamma /\ 20 * H_0 / epsilon <= horizon gamma <= 2 * 20 * H_0 / epsilon in
  (conditions -> exists gamma, suitable gamma) /\
  likely (samples M (N_all I)) (risk I) (fun seen =>
    let plan := solver (nominal_batch I seen) in
    let P_rob := robust_estimate I seen in
    nominal_plans M I (nominal_estimate I seen) plan ->
    (forall gamma, policy_grid M I gamma ->
       let pi := deterministic (plan gamma) in
       let V_hat := robust_value (recentred M P_rob) gamma pi in
       (1 - gamma) * sup_distance n V_hat (robust_value M gamma pi)
       <= penalty M I gamma V_hat 1 1 /\
       forall s, (s < n)%nat -> nominal_score M I P_rob plan gamma <= robust_gain M pi s) /\
    (conditions -> forall gamma, suitable gamma ->
       let V := nominal_value M gamma (deterministic (plan gamma)) in
       span n V <= 4 * H_0 /\
       forall s, (s < n)%nat ->
         nominal_optimal_gain M s - epsilon / 10 <= (1 - gamma) * minimum n V /\
         optimal_gain M s - epsilon <= nominal_score M I P_rob plan gamma)).
Proof.
  pose proof constants_ordered; exists (2 * K_widths); split; [lra|].
  intros most share Hmost Hshare.
  pose proof (shrink_pos most Hmost) as HB.
  exists (shrink most ^ 2 / share); split; [apply Rdiv_lt_0_compat; nra|].
  intros M I solver HM HI large; cbv zeta; split.
  - intros (_ & bounded & shares & tolerant & enough).
    destruct (tuned_exists 20 _ _ ltac:(lra) (nominal_span_at_least_one M) (accuracy_range M I HI))
      as [gamma Htuned].
    exists gamma; split; [|apply Htuned].
    apply (nominal_on_grids M I HM HI large most); eauto using precise_of_samples.
  - destruct (optimal_policies M I HM) as [best optimal].
    apply (likely_mono (samples_law M _ HM) _ _ _
             (good_likely M I solver best HM HI ltac:(destruct large; lra) optimal)).
    intros seen _ Hgood plans; split; [eapply nominal_valid; eassumption|].
    intros (Hunichain & bounded & shares & tolerant & enough) gamma [[Hdyadic _] between].
    eapply nominal_good; eauto using precise_of_samples; now split.
Qed.

Lemma robust_candidates : exists least C_error, 0 < least /\ 0 < C_error /\
  forall most share, least <= most -> 0 < share -> exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M I solver best, valid M -> fits M I -> constants_at_least least I ->
  (forall gamma, policy_grid M I gamma -> discount_optimal M gamma (best gamma)) ->
  let H_sigma := robust_span M in
  let epsilon := accuracy I in
  let conditions :=
    unichain M /\ constants_at_most most I /\ shares_at_least share I /\
    epsilon_opt I <= c_opt * epsilon /\
    INR (N_all I) >= C * ((Rmin (nominal_span M) H_sigma + max_radius I * H_sigma ^ 2) / epsilon ^ 2
                          + H_sigma / epsilon) * iota_N M I in
  let suitable gamma :=
    policy_grid M I gamma /\ 2 * H_sigma / epsilon <= horizon gamma <= 2 * 2 * H_sigma / epsilon in
  (conditions -> exists gamma, suitable gamma) /\
  likely (samples M (N_all I)) (risk I) (fun seen => forall plan lambda,
    let nominal_plan := solver (nominal_batch I seen) in
    let P_nom := nominal_estimate I seen in
    let P_rob := robust_estimate I seen in
    let score := robust_score M I P_nom P_rob nominal_plan plan lambda in
    nominal_plans M I P_nom nominal_plan -> robust_plans M I P_rob plan ->
    selected M I P_nom nominal_plan lambda ->
    (forall gamma, policy_grid M I gamma ->
       let V_hat := robust_value (recentred M P_rob) gamma (plan gamma) in
       let Delta := comparison_error M P_rob gamma (best gamma) (plan gamma) in
       let level := certified_level M I P_nom nominal_plan lambda in
       let H := certified_span M I P_nom nominal_plan lambda in
       (1 - gamma) * Delta
       <= C_error * (statistical_error M I gamma V_hat level H + epsilon_opt I) /\
       (1 - gamma) * Delta <= C_error * (statistical_error M I gamma V_hat 1 1 + epsilon_opt I) /\
       forall s, (s < states M)%nat -> score gamma <= robust_gain M (plan gamma) s) /\
    (conditions -> forall gamma s, suitable gamma -> (s < states M)%nat ->
       optimal_gain M s - epsilon <= score gamma)).
Proof.
  pose proof constants_ordered; exists (2 * K_widths), K_widths; do 2 (split; [lra|]).
  intros most share Hmost Hshare; pose proof (shrink_pos most Hmost) as HB.
  exists (shrink most ^ 2 / share), (/ shrink most).
  split; [apply Rdiv_lt_0_compat; nra|]; split; [now apply Rinv_0_lt_compat|].
  intros M I solver best HM HI large optimal; cbv zeta; pose proof (accuracy_range M I HI) as range.
  replace (shrink most ^ 2 / share * _ * iota_N M I)
    with (shrink most ^ 2 / share * (robust_budget M I * iota_N M I / accuracy I ^ 2))
    by (unfold robust_budget; field; lra).
  split.
  - intros (_ & bounded & shares & _ & enough).
    destruct (tuned_exists 2 _ _ ltac:(lra) (robust_span_at_least_one M) range) as [gamma Htuned].
    exists gamma; split; [|apply Htuned].
    apply (robust_on_grid M I HM HI large most); eauto using precise_of_samples.
  - apply (likely_mono (samples_law M _ HM) _ _ _
             (good_likely M I solver best HM HI ltac:(destruct large; lra) optimal)).
    intros seen _ Hgood plan lambda nominal robust chosen; split.
    + intros gamma inside; eapply robust_valid; (eassumption || apply chosen).
    + intros (Hunichain & bounded & shares & exact & enough) gamma s [inside between] Hs.
      eapply robust_good; eauto using precise_of_samples; [lra| |now apply optimal].
      split; [apply inside|assumption].
Qed.

Theorem span_agnostic_bound : exists least, 0 < least /\
  forall most share, least <= most -> 0 < share -> exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M I nominal_solver, valid M -> unichain M -> fits M I ->
  constants_at_least least I -> constants_at_most most I -> shares_at_least share I ->
  let H_0 := nominal_span M in
  let H_sigma := robust_span M in
  let sigma := max_radius I in
  let epsilon := accuracy I in
  let N := INR (N_all I) in
  epsilon_opt I <= c_opt * epsilon ->
  sigma * H_0 <= epsilon / 10 /\ N >= C * iota_N M I * (Rmin H_0 H_sigma / epsilon ^ 2) \/
  sigma * H_0 > epsilon / 10 /\
    N >= C * iota_N M I * ((Rmin H_0 H_sigma + sigma * H_sigma ^ 2) / epsilon ^ 2) ->
  likely (samples M (N_all I)) (risk I) (fun seen => forall robust_plan,
    nominal_plans M I (nominal_estimate I seen) (nominal_solver (nominal_batch I seen)) ->
    robust_plans M I (robust_estimate I seen) robust_plan ->
    (exists pi, algorithm_2 M I nominal_solver robust_plan seen pi) /\
    forall pi, algorithm_2 M I nominal_solver robust_plan seen pi -> near_optimal M epsilon pi).
Proof.
  pose proof constants_ordered; exists (2 * K_widths); split; [lra|].
  intros most share Hmost Hshare.
  pose proof (shrink_pos most Hmost) as HB.
  exists (11 * (shrink most ^ 2 / share)), (/ shrink most).
  split; [apply Rmult_lt_0_compat, Rdiv_lt_0_compat; nra|]; split; [now apply Rinv_0_lt_compat|].
  intros M I solver HM Hunichain HI large bounded shares; cbv zeta; intros exact regime.
  pose proof (accuracy_range M I HI) as range; set (e := accuracy I / shrink most).
  assert (budget : exists Z, precise M I (11 * Z) e /\ 1 <= Z /\
            (max_radius I * nominal_span M <= accuracy I / 10 /\ nominal_span M <= 11 * Z \/
             robust_budget M I <= 11 * Z)).
  { destruct regime as [[regime enough]|[regime enough]]; eexists;
      (split; [|apply (regimes M I HM HI); eauto]);
      apply (precise_of_samples M I HM HI share); try assumption; lra. }
  destruct budget as (Z & enough & HZ & served).
  assert (two : (2 <= N_nom I)%nat).
  { apply (precise_needs_two M I HM HI _ e enough); [lra|].
    pose proof (constant_scales M I HI large most bounded) as scales; fold e in scales.
    destruct enough as [He _]; scale 8 (200 * K_widths * most) e; lra. }
  destruct (optimal_policies M I HM) as [best optimal].
  apply (likely_mono (samples_law M _ HM) _ _ _
           (good_likely M I solver best HM HI ltac:(destruct large; lra) optimal)).
  intros seen _ Hgood plan nominal robust; unfold algorithm_2.
  destruct served as [[tolerant covered]|covered];
    apply (precise_le M I HM HI _ _ _ enough) in covered.
  - destruct (tuned_exists 20 _ _ ltac:(lra) (nominal_span_at_least_one M) range) as [gamma Htuned].
    destruct (nominal_on_grids M I HM HI large most bounded gamma tolerant covered Htuned)
      as [inside _].
    split; [eapply returns_something; eassumption|]; eapply returns_near_optimal; try eassumption.
    intros lambda s _ Hs; do 2 eexists; split; [apply nominal_candidate, inside|].
    eapply nominal_good; eassumption.
  - destruct (tuned_exists 2 _ _ ltac:(lra) (robust_span_at_least_one M) range) as [gamma Htuned].
    pose proof (robust_on_grid M I HM HI large most bounded gamma covered Htuned) as inside.
    split; [eapply returns_something; eassumption|]; eapply returns_near_optimal; try eassumption.
    intros lambda s chosen Hs; do 2 eexists; split; [apply robust_candidate, inside|].
    eapply robust_good; try eassumption; [lra|now apply optimal].
Qed.
