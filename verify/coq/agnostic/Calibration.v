(** Lemma 29, on any estimate that is close at each discount of the anchor grid.

    Every certificate is true, since its margin exceeds the error. At the
    horizon H_0 / t, where t is the larger of the statistical error and the
    solver's tolerance, the margin is of order t. The selected certificate is
    nearly as good as that one. *)

From Rmdp Require Export agnostic.PlugIn agnostic.Grids.

Section Nominal.
Variable M : model.
Hypothesis HM : valid M.
Hypothesis Hunichain : unichain M.
Local Notation n := (states M).
Let Hn := some_state M HM.
Let Hplain := without_nature_valid M HM.

(** The nominal optimal value lies in a band about the nominal bias. *)
Lemma nominal_optimum_band lambda s : 0 < lambda < 1 -> (s < n)%nat ->
  let V := nominal_optimal_value M lambda in
  span n V <= 2 * nominal_span M /\
  (1 - lambda) * minimum n V <= nominal_optimal_gain M s <= (1 - lambda) * maximum n V /\
  nominal_optimal_gain M s <= (1 - lambda) * (minimum n V + nominal_span M).
Proof.
  intros Hlambda Hs V; destruct (nominal_solution_exists M HM Hunichain) as (rho & h & solved).
  rewrite (nominal_optimal_gain_of_solution M HM rho h solved s Hs).
  assert (Hspan : maximum n h - minimum n h <= nominal_span M)
    by (rewrite (nominal_span_of_solution M HM Hunichain rho h solved); apply Rmax_r).
  set (level := rho / (1 - lambda)).
  assert (band : forall t, (t < n)%nat ->
            h t + (level - maximum n h) <= V t <= h t + (level - minimum n h)).
  { intros t Ht; unfold V; rewrite nominal_optimal_value_without_nature by (auto; lra).
    apply (value_near_bias _ Hplain); auto; now apply nominal_solution_iff. }
  assert (level - nominal_span M <= minimum n V).
  { apply le_minimum; [assumption|]; intros t Ht; specialize (band t Ht).
    pose proof (minimum_le n h t Ht); lra. }
  assert (maximum n V <= level + nominal_span M).
  { apply maximum_le; [assumption|]; intros t Ht; specialize (band t Ht).
    pose proof (le_maximum n h t Ht); lra. }
  destruct (maximum_attained n h Hn) as (top & Htop & highest).
  destruct (minimum_attained n h Hn) as (low & Hlow & lowest).
  pose proof (band top Htop); pose proof (band low Hlow).
  pose proof (le_maximum n V top Htop); pose proof (minimum_le n V low Hlow).
  replace rho with ((1 - lambda) * level) by (unfold level; field; lra).
  split; [unfold span; lra|]; repeat split; apply Rmult_le_compat_l; lra.
Qed.

End Nominal.

Section Calibration.
Variables (M : model) (I : inputs) (P : kernel) (plan : R -> nat -> nat) (K : R).
Local Notation n := (states M).
Local Notation x := (batch_rate M I (N_nom I)).
Local Notation H_0 := (nominal_span M).
Local Notation H_hat := (planned_span M P plan).
Local Notation level_plus := (certified_level M I P plan).
Local Notation H_plus := (certified_span M I P plan).
Local Notation Q := (quality M I P plan).

Definition calibrated : Prop := forall lambda, anchor_grid I lambda ->
  plug_in_close M lambda P K x (deterministic (plan lambda)).

Definition margin (lambda : R) : R :=
  C_anc I * (nominal_width (1 - lambda) x (H_hat lambda) + epsilon_opt I).

Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Let Hn := some_state M HM.
Let Hx := rate_pos M I HM HI _ (some_nominal_sample M I HI).

Lemma by_margin lambda : lambda < 1 ->
  level_plus lambda = planned_level M P plan lambda + margin lambda /\
  (1 - lambda) * H_plus lambda = (1 - lambda) * H_hat lambda + margin lambda /\
  Q lambda = (1 - lambda) * H_hat lambda + 3 * margin lambda.
Proof.
  intros Hlambda; pose proof (lt_0_INR _ (some_nominal_sample M I HI)).
  unfold quality, certified_level, certified_span, margin, nominal_width, batch_rate.
  unfold Rdiv; rewrite <- (Rmult_assoc (H_hat lambda)); repeat split; field; lra.
Qed.

Lemma selected_exists : (2 <= N_nom I)%nat -> exists lambda, selected M I P plan lambda.
Proof.
  intros two_samples; apply le_INR in two_samples; pose proof (accuracy_range M I HI).
  destruct (least_on_grid (anchor_grid I) Q (N_nom I)) as (best & inside & least); [auto| |].
  { exists (1 - / 2 ^ 1); split; [now exists 1%nat|rewrite horizon_of_power; simpl in *; lra]. }
  apply (least_on_grid (shortlisted M I P plan) H_plus (N_nom I)); [now intros lambda []|].
  exists best; split; [assumption|]; intros mu Hmu; specialize (least mu Hmu); lra.
Qed.

Hypothesis HK : 1 <= K.
Hypothesis Hlarge : 2 * K <= C_anc I.
Hypothesis Hcalibrated : calibrated.

Theorem certificate_true lambda : anchor_grid I lambda ->
  Rabs (population_level M lambda - planned_level M P plan lambda)
  <= level_plus lambda - planned_level M P plan lambda /\
  population_level M lambda <= level_plus lambda /\
  population_span M lambda <= H_plus lambda.
Proof.
  intros inside; pose proof (dyadic_range _ (proj1 inside)) as Hlambda.
  destruct (by_margin lambda (proj2 Hlambda)) as (-> & span_eq & _).
  destruct (Hcalibrated lambda inside) as (D & close & bounded).
  specialize (close (nominal_optimal_value M lambda) (planned_value M P plan lambda)
                ltac:(simpl; auto) ltac:(simpl; auto)).
  specialize (bounded (planned_value M P plan lambda) ltac:(simpl; auto)).
  fold (H_hat lambda) in bounded; pose proof (near_nonneg n Hn _ _ _ close).
  assert (covers : 2 * ((1 - lambda) * D) <= margin lambda).
  { pose proof (nominal_width_nonneg (1 - lambda) x (H_hat lambda) ltac:(lra) ltac:(lra)).
    scale (2 * K) (C_anc I) (nominal_width (1 - lambda) x (H_hat lambda)).
    pose proof (epsilon_opt_nonneg M I HI); assert (0 <= C_anc I * epsilon_opt I) by nonneg.
    unfold margin; lra. }
  assert (0 <= (1 - lambda) * D) by nonneg.
  pose proof (near_maximum n Hn _ _ _ close) as above.
  pose proof (near_maximum n Hn _ _ _ (near_sym _ _ _ _ close)) as below.
  apply (Rmult_le_compat_l (1 - lambda)) in above, below; [|lra..].
  unfold population_level, planned_level; repeat split; [apply Rabs_le; lra|lra|].
  assert (wider : population_span M lambda <= H_hat lambda + 2 * D).
  { rewrite population_span_eq by assumption; pose proof (near_span n Hn _ _ _ close).
    unfold planned_span; cases. }
  apply (Rmult_le_compat_l (1 - lambda)) in wider; [|lra].
  apply (Rmult_le_reg_l (1 - lambda)); lra.
Qed.

Hypothesis Hunichain : unichain M.

(** The quality bounds the excess of the certified level over the gain. *)
Lemma level_within_quality lambda s : anchor_grid I lambda -> (s < n)%nat ->
  nominal_optimal_gain M s <= population_level M lambda /\
  population_level M lambda <= level_plus lambda /\
  level_plus lambda <= nominal_optimal_gain M s + Q lambda.
Proof.
  intros inside Hs; pose proof (dyadic_range _ (proj1 inside)) as Hlambda.
  destruct (certificate_true lambda inside) as (baseline & level_true & span_true).
  apply Rabs_le_iff in baseline; rewrite population_span_eq in span_true by assumption.
  apply (Rle_trans _ _ _ (Rmax_r _ _)), (Rmult_le_compat_l (1 - lambda)) in span_true; [|lra].
  destruct (nominal_optimum_band M HM Hunichain lambda s ltac:(lra) Hs) as (_ & between & _).
  unfold quality, population_level, span in *; lra.
Qed.

(** t: the larger of the statistical error and the solver's tolerance. *)
Definition oracle_error : R := Rmax (sqrt (H_0 * x)) (epsilon_opt I).

Lemma oracle_error_spec : 0 < oracle_error /\ H_0 * x <= oracle_error * oracle_error.
Proof.
  pose proof (nominal_span_at_least_one M); pose proof (Rmax_l (sqrt (H_0 * x)) (epsilon_opt I)).
  assert (0 < sqrt (H_0 * x)) by (apply sqrt_lt_R0; nra).
  pose proof (sqrt_sqrt (H_0 * x) ltac:(nonneg)); unfold oracle_error; split; nra.
Qed.

Lemma oracle_horizon_eq : oracle_horizon M I = H_0 / oracle_error.
Proof.
  pose proof (nominal_span_at_least_one M); pose proof (iota_at_least_half M I HM HI).
  pose proof (lt_0_INR _ (some_nominal_sample M I HI)); pose proof (epsilon_opt_nonneg M I HI).
  assert (Hroot : 0 < sqrt (H_0 * x)) by (apply sqrt_lt_R0; nra).
  unfold oracle_horizon, oracle_error.
  replace (INR (N_nom I) * H_0 / iota_N M I) with (H_0 ^ 2 / (H_0 * x))
    by (unfold batch_rate; field; lra).
  rewrite sqrt_div_alt, sqrt_pow2 by nra.
  destruct (Req_EM_T _ _) as [->|positive]; [now rewrite Rmax_left by lra|].
  destruct (Rle_dec (sqrt (H_0 * x)) (epsilon_opt I));
    [rewrite Rmax_right, Rmin_right|rewrite Rmax_left, Rmin_left]; try lra;
    apply Rmult_le_compat_l, Rinv_le_contravar; lra.
Qed.

Variable A : R.
Hypothesis HA : 25 * K * C_anc I <= A.
Local Notation t := oracle_error.

Lemma good_certificate lambda : anchor_grid I lambda -> t <= (1 - lambda) * H_0 <= 2 * t ->
  H_plus lambda <= A * H_0 /\ Q lambda <= A * t.
Proof.
  intros inside leak; pose proof (dyadic_range _ (proj1 inside)) as Hlambda.
  destruct oracle_error_spec as [Ht square]; pose proof (nominal_span_at_least_one M).
  destruct (by_margin lambda (proj2 Hlambda)) as (_ & span_eq & ->).
  destruct (Hcalibrated lambda inside) as (D & close & bounded).
  specialize (close (planned_value M P plan lambda) (nominal_optimal_value M lambda)
                ltac:(simpl; auto) ltac:(simpl; auto)).
  specialize (bounded _ (or_introl eq_refl)); set (g := 1 - lambda) in *.
  assert (Hg : 0 < g) by (unfold g; lra).
  destruct (nominal_optimum_band M HM Hunichain lambda 0 ltac:(lra) Hn) as [Hspan _].
  assert (widths : forall k H', 0 <= k -> H' <= k * k * H_0 -> nominal_width g x H' <= (k + 1) * t).
  { intros k H' Hk below; apply (nominal_width_small g x H_0); lra. }
  pose proof (widths 2 (Rmax 1 (span n (nominal_optimal_value M lambda))) ltac:(lra) ltac:(cases))
    as true_width.
  apply (Rmult_le_compat_l K) in true_width; [|lra].
  assert (D <= 3 * K * H_0) by (scale t (g * H_0) K; apply (Rmult_le_reg_l g); lra).
  scale 1 K H_0; scale 1 K (K * H_0); scale 1 K t.
  assert (H_hat_small : H_hat lambda <= 8 * K * H_0)
    by (pose proof (near_span n Hn _ _ _ close); apply Rmax_lub; lra).
  assert (margin_small : margin lambda <= C_anc I * (5 * K * t)).
  { pose proof (widths (3 * K) (H_hat lambda) ltac:(lra) ltac:(lra)).
    assert (epsilon_opt I <= t) by apply Rmax_r; apply Rmult_le_compat_l; fold g; lra. }
  apply (Rmult_le_compat_l g) in H_hat_small; [|lra].
  split.
  - apply (Rmult_le_reg_l g); [assumption|].
    scale t (g * H_0) (K * C_anc I); scale (25 * K * C_anc I) A (g * H_0).
    scale 2 (C_anc I) (K * (g * H_0)); assert (0 <= K * (g * H_0)) by nonneg; lra.
  - scale (g * H_0) (2 * t) K; scale (25 * K * C_anc I) A t; scale 2 (C_anc I) (K * t); lra.
Qed.

Hypothesis Hprecise : A * t <= accuracy I.

Theorem oracle_certificate : exists lambda, anchor_grid I lambda /\
  oracle_horizon M I / 2 <= horizon lambda <= oracle_horizon M I /\
  H_plus lambda <= A * H_0 /\ Q lambda <= A * t.
Proof.
  destruct oracle_error_spec as [Ht square]; pose proof (nominal_span_at_least_one M).
  pose proof (accuracy_range M I HI); assert (50 <= A) by nra; assert (small : t <= 1 / 2) by nra.
  destruct (dyadic_between (H_0 / (2 * t))) as (lambda & Hdyadic & between);
    [apply quotient_at_least; lra|].
  pose proof (dyadic_range _ Hdyadic) as Hlambda.
  pose proof (horizon_between lambda H_0 (2 * t) ltac:(lra) ltac:(lra) between) as leak.
  assert (inside : anchor_grid I lambda).
  { split; [assumption|]; apply (horizon_within_batch M I); try apply HI; try assumption; [lra|].
    scale t (1 / 2) t; apply (Rmult_le_reg_l H_0); lra. }
  exists lambda; split; [assumption|]; split; [|apply good_certificate; [assumption|lra]].
  rewrite oracle_horizon_eq; replace (H_0 / t) with (2 * (H_0 / (2 * t))) by (field; lra); lra.
Qed.

Theorem selected_certificate lambda : selected M I P plan lambda ->
  Q lambda <= 2 * accuracy I /\ H_plus lambda <= A * H_0.
Proof.
  intros [[inside nearly_best] narrowest].
  destruct oracle_certificate as (oracle & on_grid & _ & narrow & good).
  split; [specialize (nearly_best oracle on_grid); lra|].
  eapply Rle_trans; [apply narrowest|exact narrow]; split; [assumption|]; intros mu Hmu.
  pose proof (level_within_quality mu 0 Hmu Hn); lra.
Qed.

End Calibration.
