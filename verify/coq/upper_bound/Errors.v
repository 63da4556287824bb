(** The errors of the empirical model in the value of a fixed policy, and of
    the solver's policy. On the good events, the first policy's true value
    nearly solves the empirical equation, and the second's empirical value nearly
    solves the true one. Neither bound asks for a number of samples, and each
    holds at every bound on the spans at once. *)

From Rmdp Require Export upper_bound.Residuals sampling.LeaveOneOut.

Section Events.
Variables (M : model) (estimate : kernel) (sigma gamma rate : R) (pi : policy).
Hypothesis HM : valid M.
Hypothesis Hestimate : is_kernel M estimate.
Hypothesis Hsigma : radii_at_most M sigma.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis Hrate : 0 <= rate.
Local Notation n := (states M).
Local Notation M_hat := (recentred M estimate).
Local Notation V_hat := (optimal_value M_hat gamma).
Local Notation W_hat := (robust_value M_hat gamma pi).
Local Notation budget h bound level V :=
  (local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V)).
Let Hhat := recentred_valid M estimate HM Hestimate.
Let Hn := some_state M HM.

Lemma fixed_error V level h bound : is_policy M pi -> fixed_point n (policy_bellman M gamma pi) V ->
  anchor M level h -> anchor_scale n h <= bound -> span n V <= bound ->
  worst_accurate M estimate rate 0 V -> stdev_accurate M estimate rate V ->
  mean_accurate M estimate rate h -> stdev_accurate M estimate rate h ->
  sup_distance n W_hat V <= 135 * error_bound (budget h bound level V) bound rate gamma.
Proof.
  intros Hpi Hfixed Hanchor Hscale HV Hworst HstdevV Hmean Hstdevh.
  pose proof (anchor_scale_bounds n h). pose proof (sqrt_pos rate).
  eapply Rle_trans; [eapply (near_robust_value M_hat sigma pi Hhat Hsigma Hpi Hgamma)|].
  { apply (true_value_nearly_solves M estimate gamma pi HM Hgamma Hpi level h bound Hanchor Hscale
             V 3 rate); auto; [lra|].
    intros s Hs. rewrite !chain_mean. split; apply mixed_bound; auto; try lra; intros a Ha.
    - pose proof (Hworst s a Hs Ha).
      pose proof (noise_of_estimate 3 rate _ bound _ _ (Rle_refl 3) Hrate
        (conj (span_nonneg n V Hn) HV) (stdev_nonneg _ _ _) (HstdevV s a Hs Ha)).
      unfold noise in *. lra.
    - pose proof (Hmean s a Hs Ha). pose proof (span_nonneg n h Hn).
      pose proof (noise_of_estimate 3 rate (span n h) bound _ _ (Rle_refl 3) Hrate
        ltac:(lra) (stdev_nonneg _ _ _) (Hstdevh s a Hs Ha)).
      unfold noise in *. lra. }
  simpl. lra.
Qed.

(** The error at the solver's value, from that at the empirical optimum. *)
Lemma learned_row_error tolerance bound v s a : solves M_hat gamma tolerance pi ->
  worst_accurate M estimate rate (3 * rate) V_hat -> 1 <= bound -> span n W_hat <= bound ->
  v = V_hat \/ v = W_hat -> (s < n)%nat -> (a < actions M)%nat ->
  Rabs (worst_mean M_hat s a W_hat - worst_mean M s a W_hat)
  <= 3 / 2 * sqrt rate * stdev n (nominal M s a) v + (4 * bound * rate + 4 * tolerance).
Proof.
  intros Hsolves Haccurate Hbound Hspan Hv Hs Ha.
  pose proof (fun t => solver_gap _ gamma tolerance pi t Hhat Hgamma Hsolves) as Hgap.
  pose proof (Hgap s Hs) as Htolerance. pose proof (stdev_nonneg n (nominal M s a) v) as Hdeviation.
  pose proof (Rmult_le_compat_r _ _ _ Hdeviation (root_of_double rate Hrate)) as Hroot.
  pose proof (Rmult_le_pos _ _ (sqrt_pos rate) Hdeviation) as Hterm.
  apply Rabs_le_iff. destruct (Rle_dec 1 rate) as [Hlarge|Hsmall].
  { pose proof (worst_mean_between M HM s a Hs Ha W_hat).
    pose proof (worst_mean_between _ Hhat s a Hs Ha W_hat) as Hbetween. simpl in Hbetween.
    assert (bound * 1 <= bound * rate) by (apply Rmult_le_compat_l; lra). unfold span in Hspan.
    lra. }
  pose proof (worst_error_near M _ s a _ _ _ HM Hestimate Hs Ha Hgap) as Hnear.
  specialize (Haccurate s a Hs Ha). apply Rabs_le_iff in Haccurate, Hnear.
  assert (stdev n (nominal M s a) V_hat <= stdev n (nominal M s a) v + tolerance) as Hstdev.
  { destruct Hv as [->| ->]; [lra|]. apply stdev_near; [now apply HM|].
    intros t Ht. apply Hgap in Ht. lra. }
  assert (span n V_hat <= span n W_hat + (0 + tolerance)) as Hwider.
  { apply span_in_band; [exact Hn|]. intros t Ht. apply Hgap in Ht. lra. }
  apply (Rmult_le_compat_l _ _ _ (sqrt_pos (2 * rate))) in Hstdev.
  pose proof (root_le_one_plus rate Hrate).
  assert (sqrt (2 * rate) * tolerance <= 2 * tolerance) by (apply Rmult_le_compat_r; lra).
  assert (span n V_hat * rate <= (bound + tolerance) * rate) by (apply Rmult_le_compat_r; lra).
  assert (tolerance * rate <= tolerance * 1) by (apply Rmult_le_compat_l; lra).
  apply (Rmult_le_compat_r rate) in Hbound; lra.
Qed.

Lemma learned_error tolerance level h bound : solves M_hat gamma tolerance pi ->
  anchor M level h -> anchor_scale n h <= bound -> span n W_hat <= bound ->
  worst_accurate M estimate rate (3 * rate) V_hat ->
  sup_distance n W_hat (robust_value M gamma pi)
  <= 60 * error_bound (budget h bound level W_hat) bound rate gamma + 8 * tolerance / (1 - gamma).
Proof.
  intros Hsolves Hanchor Hscale Hspan Haccurate. pose proof (proj1 Hsolves) as Hpi.
  pose proof (anchor_scale_bounds n h). pose proof (sqrt_pos rate).
  pose proof (solver_gap _ gamma tolerance pi _ Hhat Hgamma Hsolves Hn).
  rewrite sup_distance_sym by exact Hn.
  eapply Rle_trans; [eapply (near_robust_value M sigma pi HM Hsigma Hpi Hgamma)|].
  { apply (estimated_value_nearly_solves M estimate gamma pi HM Hestimate Hgamma Hpi level h bound
             Hanchor Hscale 2 rate (4 * tolerance)); auto; try lra.
    intros s Hs. unfold noise. rewrite Rplus_assoc.
    apply mixed_bound; [exact Hpi|exact (nominal_row M HM)|exact Hs|lra|]. intros a Ha.
    pose proof (learned_row_error tolerance bound W_hat s a Hsolves Haccurate ltac:(lra) Hspan
                  (or_intror eq_refl) Hs Ha).
    pose proof (Rmult_le_pos _ _ (sqrt_pos rate) (stdev_nonneg n (nominal M s a) W_hat)). lra. }
  lra.
Qed.

End Events.

Section Chances.
Context {M : model} {gamma : R} {N : nat} {delta iota : R}.
Hypothesis Hsetting : confident M gamma N delta iota.
Variable sigma : R.
Hypothesis Hsigma : radii_at_most M sigma.
Local Notation n := (states M).
Local Notation rate := (iota / INR N).
Local Notation budget h bound level V :=
  (local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V)).

Lemma likely_fixed_error pi V level h : is_policy M pi ->
  fixed_point n (policy_bellman M gamma pi) V -> anchor M level h ->
  likely (samples M N) (delta / 2) (fun seen => forall bound,
    anchor_scale n h <= bound -> span n V <= bound ->
    sup_distance n (robust_value (empirical M N seen) gamma pi) V
    <= 135 * error_bound (budget h bound level V) bound rate gamma).
Proof.
  intros Hpi Hfixed Hanchor. pose proof Hsetting as [HM Hgamma HN _ _].
  pose proof (samples_law M N HM) as Hlaw. eapply (likely_weaken Hlaw).
  - apply (likely_and Hlaw); apply (likely_and Hlaw).
    + apply (likely_worst_accurate Hsetting V).
    + apply (likely_stdev_accurate Hsetting V).
    + apply (likely_mean_accurate Hsetting h).
    + apply (likely_stdev_accurate Hsetting h).
  - lra.
  - intros seen Hseen Hgood bound Hscale Hspan.
    apply fixed_error; auto using empirical_is_kernel, Rlt_le, (confident_rate Hsetting);
      apply Hgood.
Qed.

Lemma likely_learned_error : likely (samples M N) (delta / 4) (fun seen =>
  forall pi tolerance level h bound,
    solves (empirical M N seen) gamma tolerance pi -> anchor M level h ->
    let W_hat := robust_value (empirical M N seen) gamma pi in
    anchor_scale n h <= bound -> span n W_hat <= bound ->
    sup_distance n W_hat (robust_value M gamma pi)
    <= 60 * error_bound (budget h bound level W_hat) bound rate gamma
       + 8 * tolerance / (1 - gamma)).
Proof.
  pose proof Hsetting as [HM Hgamma HN _ _].
  apply (likely_mono (samples_law M N HM) _ _ _ (likely_optimum_accurate Hsetting)).
  intros seen Hseen Hgood pi tolerance level h bound Hsolves Hanchor W_hat Hscale Hspan.
  apply learned_error; auto using empirical_is_kernel, Rlt_le, (confident_rate Hsetting).
Qed.

End Chances.

Lemma error_bound_nonneg budget bound rate gamma : 0 <= bound -> 0 <= rate -> gamma < 1 ->
  0 <= error_bound budget bound rate gamma.
Proof.
  intros. apply Rplus_le_le_0_compat; apply Rle_mult_inv_pos; try lra;
    [apply sqrt_pos|now apply Rmult_le_pos].
Qed.

(** The two bounds with one constant and one risk. *)
Theorem fixed_policy_error : forall M sigma gamma N delta iota pi level h,
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (0 < N)%nat -> 0 < delta <= 1 ->
  log_factor M gamma N delta <= iota -> is_policy M pi -> anchor M level h ->
  let n := states M in
  let V := robust_value M gamma pi in
  likely (samples M N) delta (fun seen => forall bound,
    anchor_scale n h <= bound -> span n V <= bound ->
    let budget := local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V)
      in
    sup_distance n (robust_value (empirical M N seen) gamma pi) V
    <= 135 * error_bound budget bound (iota / INR N) gamma).
Proof.
  intros M sigma gamma N delta iota pi level h HM Hsigma Hgamma HN Hdelta Hiota Hpi Hanchor n V.
  apply (likely_weaken (samples_law M N HM) _ _ _ _
    (likely_fixed_error (Build_confident _ _ _ _ _ HM Hgamma HN Hdelta Hiota) sigma Hsigma pi V
      level
       h Hpi (robust_value_fixed M HM gamma ltac:(lra) pi Hpi) Hanchor)); [lra|auto].
Qed.

Theorem learned_policy_error : forall M sigma gamma N delta iota,
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (0 < N)%nat -> 0 < delta <= 1 ->
  log_factor M gamma N delta <= iota ->
  let n := states M in
  likely (samples M N) delta (fun seen => forall pi tolerance level h bound,
    solves (empirical M N seen) gamma tolerance pi -> anchor M level h ->
    let W_hat := robust_value (empirical M N seen) gamma pi in
    anchor_scale n h <= bound -> span n W_hat <= bound ->
    let budget :=
      local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level W_hat) in
    sup_distance n W_hat (robust_value M gamma pi)
    <= 135 * (error_bound budget bound (iota / INR N) gamma + tolerance / (1 - gamma))).
Proof.
  intros M sigma gamma N delta iota HM Hsigma Hgamma HN Hdelta Hiota n.
  pose proof (Build_confident _ _ _ _ _ HM Hgamma HN Hdelta Hiota) as Hsetting.
  apply (likely_weaken (samples_law M N HM) _ _ _ _ (likely_learned_error Hsetting sigma Hsigma));
    [lra|].
  intros seen Hseen Hgood pi tolerance level h bound Hsolves Hanchor W_hat Hscale Hspan budget.
  eapply Rle_trans; [now apply (Hgood pi tolerance level h bound)|]. fold n W_hat budget.
  pose proof (anchor_scale_bounds n h). pose proof (confident_rate Hsetting).
  pose proof (error_bound_nonneg budget bound (iota / INR N) gamma ltac:(lra) ltac:(lra)
    ltac:(lra)).
  pose proof (solver_gap _ _ _ _ _ (empirical_valid M N HM seen HN Hseen) Hgamma Hsolves
                (some_state M HM)).
  assert (0 <= tolerance / (1 - gamma)) by (apply Rle_mult_inv_pos; lra). lra.
Qed.
