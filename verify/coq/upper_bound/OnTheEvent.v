(** What holds on the event E(R). There the optimal value nearly solves the
    empirical equation, and the solver's empirical value nearly solves the true
    one. All six bounds follow, and none needs its share of the error Delta. *)

From Rmdp Require Export upper_bound.Concentration upper_bound.Conditions.
From Rmdp Require Import paper.Characterisation.

Lemma sup_distance_nonneg n u v : (0 < n)%nat -> 0 <= sup_distance n u v.
Proof. intros Hn. pose proof (sup_distance_bounds n u v _ Hn). lra. Qed.

Lemma local_error_eq n N sigma gamma iota level h bound V : (0 < N)%nat -> gamma < 1 ->
  local_error n N sigma gamma iota level h bound V
  = error_bound (local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V))
                bound (iota / INR N) gamma.
Proof. intros HN Hgamma. symmetry. now apply error_bound_as_in_paper. Qed.

Section Event.
Context {K : R} {M : model} {estimate : kernel} {N : nat} {sigma gamma iota level : R} {h : vector}
  {bound : R} {best learned : policy} {tolerance : R}.
Hypothesis HK : 1 <= K.
Local Notation C := (144 * K ^ 2).
Hypothesis Hsetting :
  localised K C M estimate N sigma gamma iota level h bound best learned tolerance.
Local Notation n := (states M).
Local Notation rate := (iota / INR N).
Local Notation M_hat := (recentred M estimate).
Local Notation U := (optimal_value M gamma).
Local Notation W_hat := (robust_value M_hat gamma learned).
Local Notation error := (local_error n N sigma gamma iota level h bound).

Ltac open_setting :=
  pose proof Hsetting as [(HM & Hsigma & Hestimate) (Hhalf & HN & Hiota) [Hanchor Hscale]
    [[Hbest Hoptimal] _] Hsolves Hspans [Hmany _] Hevent];
  pose proof (recentred_valid M estimate HM Hestimate) as Hhat;
  assert (0 < gamma < 1) as Hgamma by lra.

Lemma setting_signs : 0 <= rate <= 1 /\ 0 <= tolerance / (1 - gamma) /\ 0 <= tolerance /\
  0 <= comparison_error M estimate gamma best learned /\ forall V, 0 <= K ^ 2 * error V.
Proof.
  open_setting. pose proof (some_state M HM) as Hn. pose proof (lt_0_INR N HN) as Hcount.
  pose proof (solver_gap _ _ _ _ _ Hhat Hgamma Hsolves Hn). pose proof (anchor_scale_bounds n h).
  assert (0 <= rate) as Hrate by now apply Rle_mult_inv_pos. repeat split; try lra.
  - apply quotient_le; [exact Hcount|].
    assert (iota <= iota / (1 - gamma)) by (apply le_quotient; clear - Hiota Hgamma; nra).
    assert (1 * iota <= K ^ 2 * (iota / (1 - gamma)))
      by (apply Rmult_le_compat; auto using pow_R1_Rle; lra).
    lra.
  - apply Rle_mult_inv_pos; lra.
  - now apply Rplus_le_le_0_compat; apply sup_distance_nonneg.
  - intros V. rewrite local_error_eq by (exact HN || lra).
    apply Rmult_le_pos; [apply pow2_ge_0|apply error_bound_nonneg; lra].
Qed.

Lemma optimum_nearly_solves : nearly_solves M_hat gamma best U level h (3 * K) rate bound 0.
Proof.
  open_setting. destruct Hevent as (Hworst & Hmean & HstdevU & Hstdevh & _).
  destruct setting_signs as ([Hrate _] & _). assert (0 <= gamma < 1) as Hclosed by lra.
  apply true_value_nearly_solves; auto; try lra.
  { apply (fixed_point_ext M gamma _ _ (robust_value M gamma best));
      auto using policy_bellman_discounts, robust_value_fixed, eq_sym, (proj1 Hclosed). }
  intros s Hs. pose proof (chain_row M best _ s Hbest (nominal_allowed M HM) Hs) as Hrow.
  assert (forall v, span n v <= bound -> event_21 M estimate N iota best v ->
    let old := step_stdev M best (nominal M) v s in
    0 <= sqrt (2 * rate) * old + span n v * rate /\
    K * (sqrt (2 * rate) * old + span n v * rate)
    <= noise (3 * K) rate bound (step_stdev M best estimate v s)) as Hnoise.
  { intros v Hv Hstdev old. pose proof (span_nonneg n v (some_state M HM)). split.
    - apply Rplus_le_le_0_compat; apply Rmult_le_pos; auto; apply sqrt_pos.
    - replace K with (3 * K / 3) at 1 by field.
      apply noise_of_estimate; [lra|exact Hrate|lra|apply sqrt_pos|exact (Hstdev s Hs)]. }
  split.
  - destruct (worst_kernel_exists M HM U) as (P & HP).
    destruct (worst_kernel_exists _ Hhat U) as (P_hat & HP_hat).
    pose proof (proj1 (Hworst best P P_hat Hbest HP HP_hat) s Hs) as Herror.
    rewrite (worst_gap M estimate), root_of_variance in Herror
      by (lra || auto using variance_nonneg).
    destruct (Hnoise U (proj1 Hspans) HstdevU) as [Hsign Hsmall].
    pose proof (Rmult_le_compat_r _ _ _ Hsign HK). unfold step_stdev, stdev in *. lra.
  - pose proof (proj1 (Hmean best Hbest) s Hs) as Herror. unfold mean_gap in Herror.
    rewrite <- (Rmult_1_l (variance _ _ h)), dot_minus_row, root_of_variance in Herror
      by (lra || auto using variance_nonneg).
    pose proof (anchor_scale_bounds n h). destruct (Hnoise h ltac:(lra) Hstdevh) as [_ Hsmall].
    assert (K * (sqrt (1 * rate) * step_stdev M best (nominal M) h s)
            <= K * (sqrt (2 * rate) * step_stdev M best (nominal M) h s)).
    { apply Rmult_le_compat_l, Rmult_le_compat_r, sqrt_le_1_alt; lra || apply sqrt_pos. }
    unfold step_stdev, stdev in *. lra.
Qed.

Lemma learned_nearly_solves :
  nearly_solves M gamma learned W_hat level h K rate bound (2 * K * tolerance).
Proof.
  open_setting. destruct Hevent as (_ & _ & _ & _ & Hplanned).
  pose proof (proj1 Hsolves) as Hlearned.
  destruct setting_signs as (Hrate & _ & Htolerance & _). pose proof (anchor_scale_bounds n h).
  apply estimated_value_nearly_solves; auto; try lra; [apply Rmult_le_pos; lra|]. intros s Hs.
  destruct (worst_kernel_exists M HM W_hat) as (P & HP).
  destruct (worst_kernel_exists _ Hhat W_hat) as (P_hat & HP_hat).
  rewrite <- (worst_gap M estimate learned _ P P_hat s HP HP_hat Hs).
  eapply Rle_trans; [apply (Hplanned learned tolerance); auto; apply Hspans|].
  assert (deviations n (chain M learned (nominal M)) (optimal_value M_hat gamma) s
          <= step_stdev M learned (nominal M) W_hat s + tolerance) as Hstdev.
  { apply stdev_near; [auto using chain_row, nominal_allowed|]. intros t Ht.
    pose proof (solver_gap _ _ _ _ t Hhat Hgamma Hsolves Ht). lra. }
  apply (Rmult_le_compat_l (K * sqrt rate)) in Hstdev; [|apply Rmult_le_pos; [lra|apply sqrt_pos]].
  assert (K * tolerance * sqrt rate <= K * tolerance * 1).
  { apply Rmult_le_compat_l; [apply Rmult_le_pos; lra|]. rewrite <- sqrt_1.
    now apply sqrt_le_1_alt. }
  assert (K * (bound * rate) * 1 <= K * (bound * rate) * K).
  { apply Rmult_le_compat_l; [|exact HK]. apply Rmult_le_pos, Rmult_le_pos; lra. }
  unfold noise. lra.
Qed.

Lemma solver_share : 2 * (2 * K * tolerance) / (1 - gamma) <= C * (tolerance / (1 - gamma)).
Proof.
  destruct setting_signs as (_ & Htolerance & _).
  pose proof (Rmult_le_compat_r _ (4 * K) C Htolerance ltac:(clear - HK; nra)). lra.
Qed.

Theorem optimum_error : sup_distance n (robust_value M_hat gamma best) U <= C * error U.
Proof.
  open_setting. destruct setting_signs as (_ & _ & _ & _ & Hsign). specialize (Hsign U).
  pose proof (near_robust_value M_hat sigma best Hhat Hsigma Hbest Hgamma optimum_nearly_solves)
    as Hnear.
  simpl states in Hnear. rewrite <- local_error_eq in Hnear by (exact HN || lra). lra.
Qed.

Theorem solver_error : sup_distance n W_hat (robust_value M gamma learned)
  <= C * error W_hat + C * (tolerance / (1 - gamma)).
Proof.
  open_setting. destruct setting_signs as (_ & _ & _ & _ & Hsign). specialize (Hsign W_hat).
  pose proof (near_robust_value M sigma learned HM Hsigma (proj1 Hsolves) Hgamma
                learned_nearly_solves) as Hnear.
  rewrite <- local_error_eq, sup_distance_sym in Hnear by (exact HN || lra || apply HM).
  pose proof solver_share. lra.
Qed.

Theorem optimum_deviations P s : allowed_kernel M_hat P -> (s < n)%nat ->
  sqrt (2 * iota / INR N) * resolvent n gamma (chain M best P) (deviations n (chain M best P) U) s
  <= C * error U.
Proof.
  intros HP Hs. open_setting. destruct setting_signs as ([Hrate _] & _).
  rewrite local_error_eq by (exact HN || lra). eapply Rle_trans.
  - apply (carried_deviations M_hat sigma best P P _ s Hhat Hsigma Hbest Hgamma
      optimum_nearly_solves
             HP HP); [|exact Hs].
    split; [apply sqrt_pos|]. replace (2 * iota / INR N) with (2 * rate) by lra.
    eapply Rle_trans; [now apply root_of_double|]. apply Rmult_le_compat_r; [apply sqrt_pos|lra].
  - simpl states. lra.
Qed.

Theorem solver_deviations P P' : allowed_kernel M P -> allowed_kernel M P' ->
  sup_norm n (fun s => K * sqrt rate
    * resolvent n gamma (chain M learned P) (deviations n (chain M learned P') W_hat) s)
  <= C * error W_hat + C * (tolerance / (1 - gamma)).
Proof.
  intros HP HP'. open_setting. destruct setting_signs as (_ & _ & _ & _ & Hsign).
  specialize (Hsign W_hat). apply maximum_le; [apply HM|]. intros s Hs.
  assert (0 <= K * sqrt rate) by (apply Rmult_le_pos; [lra|apply sqrt_pos]).
  pose proof (carried_deviations M sigma learned P P' (K * sqrt rate) s HM Hsigma (proj1 Hsolves)
                Hgamma learned_nearly_solves HP HP' ltac:(lra) Hs) as Hcarried.
                cbv zeta in Hcarried.
  rewrite <- local_error_eq in Hcarried by (exact HN || lra). pose proof solver_share.
  apply Rabs_le. lra.
Qed.

End Event.

(** Any policy that is fixed before the samples are drawn. *)
Theorem any_policy_error M sigma gamma N delta pi level h :
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  is_policy M pi -> anchor M level h ->
  let n := states M in
  let V := robust_value M gamma pi in
  likely (samples M N) delta (fun seen => forall bound,
    anchor_scale n h <= bound -> span n V <= bound ->
    sup_distance n (robust_value (empirical M N seen) gamma pi) V
    <= 135 * local_error n N sigma gamma (log_factor M gamma N delta) level h bound V).
Proof.
  intros HM Hsigma Hgamma HN Hdelta Hpi Hanchor n V. eapply (likely_mono (samples_law M N HM)).
  - apply (fixed_policy_error M sigma gamma N delta (log_factor M gamma N delta) pi level h);
      auto; lra.
  - intros seen _ Hgood bound. rewrite local_error_eq by (exact HN || lra). apply Hgood.
Qed.

Theorem any_solver_error M sigma gamma N delta :
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  let n := states M in
  likely (samples M N) delta (fun seen => forall learned tolerance level h bound,
    solves (empirical M N seen) gamma tolerance learned -> anchor M level h ->
    let W_hat := robust_value (empirical M N seen) gamma learned in
    anchor_scale n h <= bound -> span n W_hat <= bound ->
    sup_distance n W_hat (robust_value M gamma learned)
    <= 60 * local_error n N sigma gamma (log_factor M gamma N delta) level h bound W_hat
       + 8 * tolerance / (1 - gamma)).
Proof.
  intros HM Hsigma Hgamma HN Hdelta n. eapply (likely_weaken (samples_law M N HM)).
  - exact (likely_learned_error (paper_setting M gamma N delta HM Hgamma HN Hdelta) sigma Hsigma).
  - lra.
  - intros seen _ Hgood learned tolerance level h bound. cbv zeta.
    rewrite local_error_eq by (exact HN || lra). apply Hgood.
Qed.
