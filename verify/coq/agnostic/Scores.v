(** The scores are lower bounds on the gain, and not much too low. Both follow
    from one fact: the error in a value is at most K widths, whether the width
    is taken about the estimate or about the truth. *)

From Rmdp Require Export agnostic.Calibration.

Section Scores.
Variables (M : model) (I : inputs) (gamma K : R) (P : kernel).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Hypothesis Hgrid : policy_grid M I gamma.
Local Notation n := (states M).
Local Notation g := (1 - gamma).
Local Notation x := (batch_rate M I (N_rob I)).
Local Notation W := (width_at n (max_radius I) gamma x).
Let Hn := some_state M HM.
Let Hgamma : 0 < gamma < 1. Proof. pose proof (dyadic_range _ (proj1 Hgrid)); lra. Qed.
Let Hx := rate_pos M I HM HI _ (some_robust_sample M I HI).

Lemma statistical_error_width V level H : 1 <= H ->
  statistical_error M I gamma V level H = W level H V.
Proof.
  intros HH; pose proof (lt_0_INR _ (some_robust_sample M I HI)).
  unfold statistical_error, common_budget, common_span, width_at, width, batch_rate.
  rewrite (Rmax_right 1) by cases; f_equal; [f_equal; [f_equal|]|]; field; lra.
Qed.

Lemma penalty_width V level H : 1 <= H -> penalty M I gamma V level H = C_pen I * W level H V.
Proof. intros HH; unfold penalty; now rewrite statistical_error_width. Qed.

Lemma grid_width_nonneg V level H : 1 <= H -> 0 <= W level H V.
Proof. intros HH; apply width_at_nonneg; lra. Qed.

Lemma gain_above_estimate pi V D s : is_policy M pi -> (s < n)%nat ->
  near n D (robust_value M gamma pi) V -> g * minimum n V - g * D <= robust_gain M pi s.
Proof.
  intros Hpi Hs close; apply (near_minimum n Hn), (Rmult_le_compat_l g) in close; [|lra].
  pose proof (gain_between_values M HM gamma pi s Hgamma Hpi Hs); lra.
Qed.

Hypothesis HK : 1 <= K.
Hypothesis Hpen : K <= C_pen I.

Theorem nominal_score_true plan : is_choice M (plan gamma) ->
  fixed_close M (max_radius I) gamma P K x (deterministic (plan gamma)) ->
  let pi := deterministic (plan gamma) in
  let V_hat := robust_value (recentred M P) gamma pi in
  g * sup_distance n V_hat (robust_value M gamma pi) <= penalty M I gamma V_hat 1 1 /\
  forall s, (s < n)%nat -> nominal_score M I P plan gamma <= robust_gain M pi s.
Proof.
  intros Hchoice close pi V_hat.
  assert (covered : g * sup_distance n V_hat (robust_value M gamma pi)
                    <= penalty M I gamma V_hat 1 1).
  { rewrite penalty_width by lra; eapply Rle_trans; [apply (close V_hat); simpl; auto|].
    apply Rmult_le_compat_r; [apply grid_width_nonneg; lra|assumption]. }
  split; [assumption|]; intros s Hs.
  pose proof (gain_above_estimate pi V_hat _ s (deterministic_is_policy M _ Hchoice) Hs
                (near_sym _ _ _ _ (near_distance _ _ _))).
  unfold nominal_score; fold pi V_hat; lra.
Qed.

(** The robust candidate's score, by one anchor. *)
Definition anchored_score (pi : policy) (level H : R) : R :=
  let V := robust_value (recentred M P) gamma pi in
  g * minimum n V - (penalty M I gamma V level H + C_pen I * epsilon_opt I).

Lemma robust_score_by_anchors P_nom nominal_plan plan lambda :
  robust_score M I P_nom P nominal_plan plan lambda gamma
  = Rmax (anchored_score (plan gamma) (certified_level M I P_nom nominal_plan lambda)
                         (certified_span M I P_nom nominal_plan lambda))
         (anchored_score (plan gamma) 1 1).
Proof. unfold robust_score, anchored_score; cbv zeta; cases. Qed.

Theorem anchored_score_true best pi level h level' H :
  learned_close M (max_radius I) gamma P K x best level h ->
  solves (recentred M P) gamma (epsilon_opt I) pi -> level <= level' -> anchor_scale n h <= H ->
  g * comparison_error M P gamma best pi
  <= K * (statistical_error M I gamma (robust_value (recentred M P) gamma pi) level' H
          + epsilon_opt I) /\
  forall s, (s < n)%nat -> anchored_score pi level' H <= robust_gain M pi s.
Proof.
  intros close solver Hlevel HH; pose proof (anchor_scale_bounds n h).
  unfold anchored_score, penalty; set (V := robust_value (recentred M P) gamma pi).
  specialize (close pi _ solver level' H Hlevel HH V ltac:(simpl; auto)).
  rewrite statistical_error_width by lra; pose proof (epsilon_opt_nonneg M I HI).
  assert (0 <= g * epsilon_opt I) by nonneg; split; [lra|]; intros s Hs.
  pose proof (grid_width_nonneg V level' H ltac:(lra)).
  scale K (C_pen I) (W level' H V + epsilon_opt I).
  enough (g * minimum n V - g * comparison_error M P gamma best pi <= robust_gain M pi s) by lra.
  apply gain_above_estimate; [apply solver|assumption|].
  eapply near_le; [apply near_sym, near_distance|]; unfold comparison_error; fold V.
  pose proof (distance_nonneg n Hn (robust_value (recentred M P) gamma best)
                (optimal_value M gamma)).
  lra.
Qed.

Hypothesis Hcutoff : 8 <= C_Gamma I.

(** A score falls short of the true value V by a fixed number of widths about V. *)
Theorem score_near_truth V_hat V D level H tolerance : 1 <= H -> 0 <= tolerance ->
  near n D V_hat V -> g * D <= K * (W level H V + tolerance) ->
  g * minimum n V - 11 * K * C_pen I * (W level H V + tolerance)
  <= g * minimum n V_hat - (penalty M I gamma V_hat level H + C_pen I * tolerance).
Proof.
  intros HH Htolerance close bounded; rewrite penalty_width by assumption.
  pose proof (policy_grid_quiet M I HM HI (1 / 2) gamma ltac:(lra) ltac:(lra) Hgrid) as Hquiet.
  pose proof (near_width n Hn _ _ _ _ level H D V_hat V Hquiet ltac:(lra) close) as moved.
  apply (near_minimum n Hn), (Rmult_le_compat_l g) in close; [|lra].
  pose proof (grid_width_nonneg V level H HH); set (e := W level H V + tolerance) in *.
  assert (He : 0 <= e) by (unfold e; lra); scale 1 K e; scale 1 (C_pen I) (K * e).
  assert (total : W level H V_hat + tolerance <= 10 * K * e) by (unfold e in *; lra).
  apply (Rmult_le_compat_l (C_pen I)) in total; lra.
Qed.

End Scores.
