(** The errors of the empirical model in the value of a fixed policy, and of
    the solver's policy. On the good events, the first policy's true value
    nearly solves the empirical equation, and the second's empirical value nearly
    solves the true one. Neither bound asks for a number of samples, and each
    holds at every bound on the spans at once. *)

From Rmdp Require Export upper_bound.Transfer sampling.LeaveOneOut.

Lemma root_of_double rate : 0 <= rate -> sqrt (2 * rate) <= 3 / 2 * sqrt rate.
Proof.
  intros Hrate. pose proof (sqrt_pos rate). apply le_of_squares; [lra|].
  rewrite Rpow_mult_distr, !pow2_sqrt; lra.
Qed.

Lemma sup_distance_sym n u v : (0 < n)%nat -> sup_distance n u v = sup_distance n v u.
Proof. intros Hn. apply maximum_ext; [exact Hn|]. intros. apply Rabs_minus_sym. Qed.

Lemma anchor_step M pi level h s : valid M -> is_policy M pi -> anchor M level h ->
  (s < states M)%nat -> step M 1 pi (nominal M) h s <= level + h s.
Proof.
  intros HM Hpi Hanchor Hs. rewrite step_by_action. apply dot_at_most; [auto|]. intros a Ha.
  eapply Rle_trans; [|now apply Rge_le, Hanchor]. rewrite Rmult_1_l.
  now apply (le_maximum _ (fun a => reward M s a + dot (states M) (nominal M s a) h)).
Qed.

Lemma value_is_low M gamma pi V : valid M -> 0 < gamma < 1 -> is_policy M pi ->
  fixed_point (states M) (policy_bellman M gamma pi) V -> (1 - gamma) * minimum (states M) V <= 1.
Proof.
  intros HM Hgamma Hpi Hfixed. assert (0 <= gamma < 1) as Hclosed by lra.
  destruct (minimum_attained _ V (some_state M HM)) as (s & Hs & ->).
  rewrite (robust_value_unique M HM gamma Hclosed pi V Hpi Hfixed s Hs).
  pose proof (robust_value_le_optimal M HM gamma Hclosed pi s Hpi Hs).
  pose proof (optimal_value_range M HM gamma Hclosed s Hs). nra.
Qed.

Lemma solver_gap M gamma tolerance pi s : valid M -> 0 < gamma < 1 -> solves M gamma tolerance pi ->
  (s < states M)%nat -> 0 <= optimal_value M gamma s - robust_value M gamma pi s <= tolerance.
Proof.
  intros HM Hgamma [Hpi Hnear] Hs.
  pose proof (robust_value_le_optimal M HM gamma ltac:(lra) pi s Hpi Hs).
  pose proof (sup_distance_bounds _ (optimal_value M gamma) (robust_value M gamma pi) s Hs). lra.
Qed.

(** The error of the estimate in the worst mean of v, after one step of pi. *)
Definition step_error (M : model) (estimate : kernel) (pi : policy) (v : vector) : vector :=
  fun s => Rabs (dot (actions M) (pi s) (fun a => worst_mean (recentred M estimate) s a v)
                 - dot (actions M) (pi s) (fun a => worst_mean M s a v)).

(** Bounds for each action, in terms of its deviation, mix to one for the policy. *)
Lemma mixed_bound M pi P v s f g t c : is_policy M pi -> is_kernel M P -> (s < states M)%nat ->
  0 <= t ->
  (forall a, (a < actions M)%nat -> Rabs (f a - g a) <= t * stdev (states M) (P s a) v + c) ->
  Rabs (dot (actions M) (pi s) f - dot (actions M) (pi s) g) <= t * step_stdev M pi P v s + c.
Proof.
  intros Hpi HP Hs Ht Heach. eapply Rle_trans; [apply dot_abs_le; [auto|exact Heach]|].
  rewrite dot_affine by auto. apply Rplus_le_compat_r, Rmult_le_compat_l; [exact Ht|].
  apply (stdev_mixture _ _ _ (P s)); auto.
Qed.

Section Estimate.
Variables (M : model) (estimate : kernel) (gamma : R) (pi : policy).
Hypothesis HM : valid M.
Hypothesis Hestimate : is_kernel M estimate.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis Hpi : is_policy M pi.
Local Notation n := (states M).
Local Notation M_hat := (recentred M estimate).
Let Hhat := recentred_valid M estimate HM Hestimate.
Let Hn := some_state M HM.

Lemma bellman_error v s :
  Rabs (policy_bellman M_hat gamma pi v s - policy_bellman M gamma pi v s)
  <= step_error M estimate pi v s.
Proof.
  unfold policy_bellman, step_error. rewrite !dot_plus, !dot_scale. simpl.
  set (x := dot _ _ (fun a => worst_mean M_hat s a v)). set (y := dot _ _ (fun a => worst_mean M s a v)).
  pose proof (Rabs_bounds (x - y)). apply Rabs_le_iff. split; nra.
Qed.

Variables (level : R) (h : vector) (bound : R).
Hypothesis Hanchor : anchor M level h.
Hypothesis Hscale : anchor_scale n h <= bound.

Lemma true_value_nearly_solves V K rate : 1 <= K -> 0 <= rate -> span n V <= bound ->
  fixed_point n (policy_bellman M gamma pi) V ->
  (forall s, (s < n)%nat ->
     step_error M estimate pi V s <= noise K rate bound (step_stdev M pi estimate V s) /\
     Rabs (dot n (chain M pi estimate s) h - dot n (chain M pi (nominal M) s) h)
     <= noise K rate bound (step_stdev M pi estimate h s)) ->
  nearly_solves M_hat gamma pi V level h K rate bound 0.
Proof.
  intros HK Hrate HV Hfixed Herrors. split; [lra|auto|now apply (value_is_low M gamma pi)| |];
    intros s Hs; destruct (Herrors s Hs) as [Hvalue Hmean].
  - rewrite (Hfixed s Hs) at 1. rewrite Rabs_minus_sym, Rplus_0_r.
    eapply Rle_trans; [apply bellman_error|exact Hvalue].
  - pose proof (anchor_step M pi level h s HM Hpi Hanchor Hs). apply Rabs_le_iff in Hmean.
    change (step M 1 pi estimate h s
            <= level + h s + noise K rate bound (step_stdev M pi estimate h s)).
    unfold step in *. lra.
Qed.

Local Notation W_hat := (robust_value M_hat gamma pi).

Lemma estimated_value_nearly_solves K rate slack : 1 <= K -> 0 <= rate -> 0 <= slack ->
  span n W_hat <= bound ->
  (forall s, (s < n)%nat -> step_error M estimate pi W_hat s
                            <= noise K rate bound (step_stdev M pi (nominal M) W_hat s) + slack) ->
  nearly_solves M gamma pi W_hat level h K rate bound slack.
Proof.
  intros HK Hrate Hslack HV Herror.
  pose proof (robust_value_fixed _ Hhat gamma ltac:(lra) pi Hpi) as Hfixed.
  split; [lra|auto|now apply (value_is_low M_hat gamma pi)| |]; intros s Hs.
  - rewrite (Hfixed s Hs) at 1. eapply Rle_trans; [apply bellman_error|auto].
  - pose proof (anchor_step M pi level h s HM Hpi Hanchor Hs). pose proof (anchor_scale_bounds n h).
    enough (0 <= noise K rate bound (step_stdev M pi (nominal M) h s)) by lra.
    apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra || apply sqrt_pos.
Qed.

End Estimate.

(** Bernstein's bound in terms of the true deviation gives one in terms of the estimated. *)
Lemma noise_of_estimate K rate spread bound old new : 3 <= K -> 0 <= rate -> 0 <= spread <= bound ->
  0 <= new -> Rabs (old - new) <= 2 * spread * sqrt (2 * rate) ->
  K / 3 * (sqrt (2 * rate) * old + spread * rate) <= noise K rate bound new.
Proof.
  rewrite Rabs_le_iff. intros HK Hrate Hspread Hnew [_ Hnear].
  apply (Rmult_le_compat_l _ _ _ (sqrt_pos (2 * rate))) in Hnear.
  pose proof (f_equal (Rmult spread) (sqrt_sqrt (2 * rate) ltac:(lra))).
  pose proof (Rmult_le_compat_r new _ _ Hnew (root_of_double rate Hrate)).
  pose proof (Rmult_le_pos _ _ (sqrt_pos rate) Hnew).
  assert (0 <= spread * rate <= bound * rate) by nra.
  assert (3 * (bound * rate) <= K * (bound * rate)) by (apply Rmult_le_compat_r; lra).
  replace (noise K rate bound new) with (K / 3 * (3 * sqrt rate * new + 3 * K * bound * rate))
    by (unfold noise; field).
  apply Rmult_le_compat_l; lra.
Qed.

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
    assert (bound * 1 <= bound * rate) by (apply Rmult_le_compat_l; lra). unfold span in Hspan. lra. }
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
    apply fixed_error; auto using empirical_is_kernel, Rlt_le, (confident_rate Hsetting); apply Hgood.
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
    let budget := local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V) in
    sup_distance n (robust_value (empirical M N seen) gamma pi) V
    <= 135 * error_bound budget bound (iota / INR N) gamma).
Proof.
  intros M sigma gamma N delta iota pi level h HM Hsigma Hgamma HN Hdelta Hiota Hpi Hanchor n V.
  apply (likely_weaken (samples_law M N HM) _ _ _ _
    (likely_fixed_error (Build_confident _ _ _ _ _ HM Hgamma HN Hdelta Hiota) sigma Hsigma pi V level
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
  pose proof (error_bound_nonneg budget bound (iota / INR N) gamma ltac:(lra) ltac:(lra) ltac:(lra)).
  pose proof (solver_gap _ _ _ _ _ (empirical_valid M N HM seen HN Hseen) Hgamma Hsolves
                (some_state M HM)).
  assert (0 <= tolerance / (1 - gamma)) by (apply Rle_mult_inv_pos; lra). lra.
Qed.
