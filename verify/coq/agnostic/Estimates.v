(** Lemmas 27, 29 and 30 as the paper states them. Each is read off its event. *)

From Rmdp Require Export agnostic.Events agnostic.Calibration.

Lemma likely_on_list {X Y} D (E : random X) risk (items : list Y) (event : Y -> X -> Prop) :
  law_on D E -> (forall y, In y items -> likely E risk (event y)) ->
  likely E (INR (length items) * risk) (fun x => forall y, In y items -> event y x).
Proof.
  intros HE; induction items as [|first rest IH]; intros each.
  - apply (likely_sure HE); [simpl; lra|intros x _ y []].
  - eapply (likely_weaken HE);
      [apply (likely_and HE); [apply (each first)|apply IH; intros; apply each]; simpl; auto| |].
    + cbn [length]; rewrite S_INR; lra.
    + intros x _ [head tail] y [<-|later]; auto.
Qed.

Lemma plug_in_distance M I eta P pi u v V : valid M -> fits M I -> eta < 1 ->
  plug_in_close M eta P K_widths (batch_rate M I (N_nom I)) pi ->
  let values := nominal_values M eta P pi in
  In u values -> In v values -> In V values ->
  sup_distance (states M) u v
  <= K_widths / (1 - eta) * sqrt ((span (states M) V + 1) * iota_N M I / INR (N_nom I))
     + K_widths * (iota_N M I / (INR (N_nom I) * (1 - eta) ^ 2)).
Proof.
  intros HM HI Heta (D & close & bounded) values Hu Hv HV; pose proof constants_ordered.
  pose proof (some_nominal_sample M I HI) as HN; pose proof (rate_pos M I HM HI _ HN).
  apply lt_0_INR in HN; pose proof (span_nonneg _ V (some_state M HM)).
  eapply Rle_trans; [apply distance_at_most, close; (assumption || apply HM)|].
  apply (Rmult_le_reg_l (1 - eta)); [lra|]; eapply Rle_trans; [exact (bounded V HV)|].
  apply Rle_trans
    with (K_widths * nominal_width (1 - eta) (batch_rate M I (N_nom I)) (span (states M) V + 1)).
  - apply Rmult_le_compat_l, nominal_width_le; cases.
  - right; unfold nominal_width, batch_rate, Rdiv; rewrite (Rmult_assoc (_ + 1)); field; lra.
Qed.

Lemma nominal_plug_in : exists C, 0 < C /\ forall k M I (grid : list R), valid M -> fits M I ->
  INR (length grid) <= k * ln (INR (N_all I)) ->
  (forall eta, In eta grid -> 1 / 2 <= eta < 1 /\ horizon eta <= INR (N_nom I)) ->
  likely (samples M (N_nom I)) (k * risk I) (fun batch => forall eta pi, In eta grid ->
    let n := states M in
    let N := INR (N_nom I) in
    let V_star := nominal_optimal_value M eta in
    let V_star_hat := nominal_optimal_value (empirical M (N_nom I) batch) eta in
    let V_pi_hat := nominal_value (empirical M (N_nom I) batch) eta pi in
    let bound V := C / (1 - eta) * sqrt ((span n V + 1) * iota_N M I / N)
                   + C * (iota_N M I / (N * (1 - eta) ^ 2)) in
    is_policy M pi -> sup_distance n V_star_hat V_pi_hat <= 1 / N ->
    sup_distance n V_star V_star_hat <= bound V_star_hat /\
    sup_distance n V_star_hat V_star <= bound V_star /\
    sup_distance n V_pi_hat (nominal_value M eta pi) <= bound V_pi_hat).
Proof.
  exists K_widths; split; [pose proof constants_ordered; lra|]; intros k M I grid HM HI few short.
  pose proof (samples_law M (N_nom I) HM) as law; eapply (likely_weaken law).
  - eapply (likely_on_list _ _ (2 * small_risk I) grid _ law); intros eta [Heta within]%short.
    apply (nominal_event_likely M I HM HI eta); [lra|assumption].
  - pose proof (total_at_least_two M I HI); set (N := INR (N_all I)) in *.
    assert (0 < ln N) by (rewrite <- ln_1; apply ln_increasing; lra).
    pose proof (exp_ineq1_le (ln N)) as slow; rewrite exp_ln in slow by lra.
    assert (0 <= k) by (pose proof (pos_INR (length grid)); nra).
    rewrite <- Rmult_assoc; apply (small_risk_total M I HI); [assumption|]; fold N.
    assert (2 ^ 4 <= N ^ 4) by (apply pow_incr; lra).
    scale (2 ^ 4) (N ^ 4) N; scale (2 * ln N) (N ^ 5) k; lra.
  - intros batch _ events eta pi inside; cbv zeta; intros Hpi within.
    specialize (events eta inside pi Hpi within); destruct (short eta inside) as [[_ Heta] _].
    repeat split; apply (plug_in_distance M I eta _ pi _ _ _ HM HI Heta events); simpl; auto.
Qed.

Lemma plans_calibrated M I P plan : valid M ->
  (forall lambda, anchor_grid I lambda -> nominal_event M I lambda P) ->
  nominal_plans M I P plan -> calibrated M I P plan K_widths.
Proof.
  intros HM events plans lambda inside.
  destruct (plans lambda (or_introl inside)) as [Hchoice within].
  apply events; [assumption|now apply deterministic_is_policy|].
  eapply Rle_trans; [exact within|apply Rmin_r].
Qed.

Lemma anchor_grid_needs_two I lambda : anchor_grid I lambda -> (2 <= N_nom I)%nat.
Proof.
  intros [Hlambda%dyadic_range short]; apply INR_le; eapply Rle_trans; [|exact short].
  apply horizon_at_least; simpl; lra.
Qed.

(** A sample size in the paper's form bounds the rate. *)
Lemma rate_of_samples M I N Z B : valid M -> fits M I -> (0 < N)%nat -> 0 < B ->
  INR N >= B ^ 2 * (Z * iota_N M I / accuracy I ^ 2) ->
  Z * batch_rate M I N <= accuracy I / B * (accuracy I / B).
Proof.
  intros HM HI HN%lt_0_INR HB enough; pose proof (accuracy_range M I HI).
  replace (Z * batch_rate M I N)
    with (B ^ 2 * (Z * iota_N M I / accuracy I ^ 2) / INR N * (accuracy I / B) ^ 2)
    by (unfold batch_rate; field; lra).
  assert (B ^ 2 * (Z * iota_N M I / accuracy I ^ 2) / INR N <= 1) by (apply quotient_at_most; lra).
  scale (B ^ 2 * (Z * iota_N M I / accuracy I ^ 2) / INR N) 1 ((accuracy I / B) ^ 2); lra.
Qed.

Lemma anchor_calibration : exists least, 0 < least /\ forall most, least <= most ->
  exists C c_opt, 0 < C /\ 0 < c_opt /\ forall M I, valid M -> fits M I -> least <= C_anc I ->
  likely (samples M (N_nom I)) (risk I) (fun batch => forall plan,
    let P := empirical_kernel (N_nom I) batch in
    let level_plus := certified_level M I P plan in
    let H_plus := certified_span M I P plan in
    let H_0 := nominal_span M in
    let epsilon := accuracy I in
    nominal_plans M I P plan ->
    (forall lambda, anchor_grid I lambda ->
       Rabs (population_level M lambda - planned_level M P plan lambda)
       <= level_plus lambda - planned_level M P plan lambda /\
       population_level M lambda <= level_plus lambda /\
       population_span M lambda <= H_plus lambda) /\
    (unichain M -> C_anc I <= most -> INR (N_nom I) >= C * (H_0 * iota_N M I / epsilon ^ 2) ->
     epsilon_opt I <= c_opt * epsilon ->
     (exists lambda, anchor_grid I lambda /\
        oracle_horizon M I / 2 <= horizon lambda <= oracle_horizon M I /\
        H_plus lambda <= C * H_0 /\
        forall s, (s < states M)%nat ->
          level_plus lambda <= nominal_optimal_gain M s
                               + C * sqrt (H_0 * iota_N M I / INR (N_nom I)) + C * epsilon_opt I) /\
     (exists lambda, selected M I P plan lambda) /\
     forall lambda, selected M I P plan lambda ->
       quality M I P plan lambda <= 2 * epsilon /\ H_plus lambda <= C * H_0 /\
       forall s, (s < states M)%nat ->
         nominal_optimal_gain M s <= population_level M lambda /\
         population_level M lambda <= level_plus lambda /\
         level_plus lambda <= nominal_optimal_gain M s + 2 * epsilon)).
Proof.
  assert (HK : 1 <= K_widths) by (pose proof constants_ordered; lra).
  exists (2 * K_widths); split; [lra|]; intros most Hmost.
  set (A := 25 * K_widths * most); assert (1 <= A) by (unfold A; nra).
  exists (A ^ 2), (/ A); split; [nra|]; split; [apply Rinv_0_lt_compat; lra|].
  intros M I HM HI large; pose proof (risk_range M I HI).
  apply (likely_weaken (samples_law M _ HM) _ _ _ _ (anchor_events_likely M I HM HI)); [lra|].
  intros batch _ events plan; cbv zeta; set (P := empirical_kernel _ _) in *; intros plans.
  pose proof (plans_calibrated M I P plan HM events plans) as close.
  split; [now apply (certificate_true M I P plan K_widths)|]; intros Hunichain bounded enough exact.
  assert (HA : 25 * K_widths * C_anc I <= A) by (unfold A; nra).
  pose proof (accuracy_range M I HI); pose proof (nominal_span_at_least_one M).
  assert (small : A * oracle_error M I <= accuracy I).
  { rewrite Rmult_comm; apply quotient_at_least; [lra|]; apply Rmax_lub; [|lra].
    apply sqrt_at_most; [nonneg|]; apply rate_of_samples; (assumption || apply HI || lra). }
  pose proof (level_within_quality M I P plan _ HM HI HK large close Hunichain) as levels.
  destruct (oracle_certificate M I P plan _ HM HI HK large close Hunichain A HA small)
    as (oracle & inside & between & narrow & fine).
  scale 1 A (A * nominal_span M); split; [|split].
  - exists oracle; do 3 (split; [assumption || lra|]); intros s Hs;
      specialize (levels _ s inside Hs).
    pose proof (oracle_error_spec M I HM HI); scale 1 A (A * oracle_error M I).
    assert (sum : oracle_error M I
                  <= sqrt (nominal_span M * iota_N M I / INR (N_nom I)) + epsilon_opt I).
    { pose proof (epsilon_opt_nonneg M I HI).
      pose proof (sqrt_pos (nominal_span M * iota_N M I / INR (N_nom I))).
      unfold oracle_error, batch_rate, Rdiv in *; rewrite <- Rmult_assoc; apply Rmax_lub; lra. }
    apply (Rmult_le_compat_l (A ^ 2)) in sum; [lra|nonneg].
  - eapply selected_exists, anchor_grid_needs_two; eassumption.
  - intros lambda chosen.
    pose proof (selected_certificate M I P plan _ HM HI HK large close Hunichain A HA small
                  _ chosen).
    do 2 (split; [lra|]); intros s Hs; specialize (levels lambda s (proj1 (proj1 chosen)) Hs); lra.
Qed.

Lemma simultaneous_comparison : exists C, 0 < C /\ forall M I gamma pi level h,
  valid M -> fits M I -> 2 <= C_Gamma I -> policy_grid M I gamma ->
  is_policy M pi -> anchor M level h ->
  likely (samples M (N_rob I)) (risk I / INR (N_all I) ^ 3) (fun batch => forall bound,
    let P := empirical_kernel (N_rob I) batch in
    fixed_policy_bound C M (max_radius I) gamma (N_rob I) (iota_N M I) P level h bound pi /\
    forall learned, solves (recentred M P) gamma (epsilon_opt I) learned ->
      learned_policy_bound C M (max_radius I) gamma (N_rob I) (iota_N M I) P level h bound
                           pi learned (epsilon_opt I)).
Proof.
  exists C_compare; split; [pose proof constants_ordered; lra|].
  intros M I gamma pi level h HM HI cutoff inside Hpi Hanchor.
  pose proof (samples_law M (N_rob I) HM) as law; pose proof (dyadic_range _ (proj1 inside)).
  destruct (small_risk_spec M I HI) as [range total]; pose proof (iota_at_least_half M I HM HI).
  pose proof (grid_log_factor M I HM HI gamma cutoff inside) as Hlog.
  eapply (likely_weaken law); [apply (likely_and law)| |].
  - apply (fixed_bounds_likely M (max_radius I) gamma (small_risk I) (iota_N M I));
      try (eassumption || apply HI); lra.
  - apply (learned_bounds_likely M (max_radius I) gamma (small_risk I) (iota_N M I))
      with (best := pi);
      try (eassumption || apply HI); lra.
  - pose proof (total_at_least_two M I HI); set (N := INR (N_all I)) in *.
    rewrite <- total; replace (_ / _) with (small_risk I * N ^ 2) by (field; lra).
    assert (2 ^ 2 <= N ^ 2) by (apply pow_incr; lra); nra.
  - intros batch _ [fixed learned] bound; split; [apply fixed|intros; now apply learned].
Qed.
