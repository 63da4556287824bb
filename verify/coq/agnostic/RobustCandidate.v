(** The good candidate of Lemma 32. Take the horizon between 2 and 4 times
    H_sigma / epsilon. The scaled optimal value is then within epsilon / 2 of
    the optimal gain, and the width about it is of the order of the statistical
    error: by the selected anchor if H_0 < H_sigma, and else by the trivial one. *)

From Rmdp Require Export agnostic.NominalCandidate.

(** The bracket of the lemma's sample size, times epsilon squared. *)
Definition robust_budget (M : model) (I : inputs) : R :=
  Rmin (nominal_span M) (robust_span M) + max_radius I * robust_span M ^ 2
  + accuracy I * robust_span M.

Section Candidate.
Variables (M : model) (I : inputs) (K A e gamma : R).
Local Notation n := (states M).
Local Notation g := (1 - gamma).
Local Notation x := (batch_rate M I (N_rob I)).
Local Notation H_0 := (nominal_span M).
Local Notation H_sigma := (robust_span M).
Local Notation sigma := (max_radius I).
Local Notation epsilon := (accuracy I).
Local Notation Z := (robust_budget M I).
Local Notation U := (optimal_value M gamma).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Hypothesis HK : 1 <= K.
Hypothesis Hpen : K <= C_pen I.
Hypothesis Hcutoff : 8 <= C_Gamma I <= A.
Hypothesis Hprecise : precise M I Z e.
Hypothesis He : 220 * K * C_pen I * (A * e) <= epsilon.
Hypothesis Hdyadic : dyadic gamma.
Hypothesis Hhorizon : 2 * H_sigma / epsilon <= horizon gamma <= 2 * 2 * H_sigma / epsilon.
Let Hn := some_state M HM.

Lemma robust_scales : 0 < gamma < 1 /\ 1 <= Rmin H_0 H_sigma <= H_sigma /\ 0 < epsilon <= 1 /\
  epsilon / 4 <= g * H_sigma <= epsilon / 2 /\ 0 <= e /\ 8 * e <= A * e <= epsilon / 220 /\
  0 < x /\ 0 <= sigma /\ 0 <= sigma * H_sigma ^ 2 /\ 0 <= epsilon * H_sigma.
Proof.
  pose proof (dyadic_range _ Hdyadic); pose proof (nominal_span_at_least_one M).
  pose proof (robust_span_at_least_one M).
  pose proof (accuracy_range M I HI); pose proof (max_radius_nonneg M I HM HI).
  pose proof (rate_pos M I HM HI _ (some_robust_sample M I HI)); destruct Hprecise as [positive _].
  pose proof (horizon_between gamma H_sigma (epsilon / 2) ltac:(lra) ltac:(lra)) as leak.
  replace (H_sigma / (epsilon / 2)) with (2 * H_sigma / epsilon) in leak by (field; lra).
  specialize (leak ltac:(lra)); scale 8 A e; scale 1 K (A * e); scale 1 (C_pen I) (K * (A * e)).
  repeat split; try nonneg; cases.
Qed.

Lemma robust_rate : sigma * H_sigma ^ 2 * x <= e * e /\ H_sigma * x <= e.
Proof.
  pose proof robust_scales; destruct Hprecise as (_ & _ & small).
  assert (sigma * H_sigma ^ 2 <= Z /\ epsilon * H_sigma <= Z) by (unfold robust_budget; lra).
  scale (sigma * H_sigma ^ 2) Z x; scale (epsilon * H_sigma) Z x; scale e epsilon e.
  split; [lra|apply (Rmult_le_reg_l epsilon); lra].
Qed.

Theorem robust_discount_on_grid : policy_grid M I gamma.
Proof.
  pose proof robust_scales; pose proof robust_rate; scale (C_Gamma I) A e.
  apply (policy_grid_reached M I HM HI gamma H_sigma e); (assumption || lra).
Qed.

Hypothesis Hunichain : unichain M.

Lemma robust_candidate_width level H : 1 <= H <= A * Rmin H_0 H_sigma ->
  anchor_defect n gamma level U * H_sigma <= 3 * Z ->
  width_at n sigma gamma x level H U <= 3 * (3 * (A * e)).
Proof.
  intros HH defect; pose proof robust_scales; destruct robust_rate as [_ linear].
  destruct Hprecise as (_ & _ & small); pose proof (defect_nonneg n gamma level U) as Hbeta.
  pose proof (discounted_span M HM Hunichain gamma ltac:(lra)).
  scale (Rmin H_0 H_sigma) H_sigma A; scale 8 A H_sigma.
  unfold width_at; set (beta := anchor_defect n gamma level U) in *.
  apply Rle_trans with (width sigma g x H (A * H_sigma) beta); [apply width_le; cases|].
  apply width_at_most; try lra.
  - assert (parts : Rmin H_0 H_sigma <= Z /\ (sigma + g) * H_sigma ^ 2 <= Z)
      by (scale (g * H_sigma) epsilon H_sigma; unfold robust_budget; lra).
    scale (Rmin H_0 H_sigma) Z A; scale (beta * H_sigma) (3 * Z) A.
    scale ((sigma + g) * H_sigma ^ 2) Z (A ^ 2); scale 8 A (A * Z).
    scale (H + 2 * (A * H_sigma) * beta + (sigma + g) * (A * H_sigma) ^ 2) (9 * A ^ 2 * Z) x.
    scale (Z * x) (e * e) (A ^ 2); lra.
  - scale (H_sigma * x) e A; lra.
  - scale (beta * H_sigma) (3 * Z) x; scale e (g * H_sigma) e; scale 1 A (e * (g * H_sigma)).
    apply (Rmult_le_reg_l H_sigma); lra.
Qed.

Variables (P_nom P_rob : kernel) (nominal_plan : R -> nat -> nat) (best pi : policy).
Hypothesis HP : is_kernel M P_rob.
Hypothesis Hbest : is_policy M best.
Hypothesis Hsolver : solves (recentred M P_rob) gamma (epsilon_opt I) pi.
Hypothesis Htolerance : epsilon_opt I <= e.

Lemma anchored_score_good level h level' H s :
  learned_close M sigma gamma P_rob K x best level h -> level <= level' ->
  anchor_scale n h <= H <= A * Rmin H_0 H_sigma ->
  anchor_defect n gamma level' U * H_sigma <= 3 * Z -> (s < n)%nat ->
  optimal_gain M s - epsilon <= anchored_score M I gamma P_rob pi level' H.
Proof.
  intros close Hlevel HH defect Hs; pose proof robust_scales.
  pose proof (anchor_scale_bounds n h).
  specialize (close pi _ Hsolver level' H Hlevel (proj1 HH) U (or_introl eq_refl)).
  pose proof (compared_near M gamma P_rob HM HP ltac:(lra) best pi _ Hbest Hsolver
                (robust_value (recentred M P_rob) gamma pi) U ltac:(simpl; auto) ltac:(simpl; auto))
    as apart.
  pose proof (score_near_truth M I gamma K HM HI robust_discount_on_grid HK Hpen (proj1 Hcutoff)
                _ _ _ level' H _ ltac:(lra) (epsilon_opt_nonneg M I HI) apart close).
  pose proof (robust_candidate_width level' H ltac:(lra) defect).
  scale (width_at n sigma gamma x level' H U + epsilon_opt I) (10 * (A * e)) (K * C_pen I).
  pose proof (optimal_gain_near_values M HM Hunichain gamma s ltac:(lra) Hs).
  unfold anchored_score; lra.
Qed.

Theorem trivial_score_good s : H_sigma <= H_0 ->
  learned_close M sigma gamma P_rob K x best 1 (fun _ => 0) -> (s < n)%nat ->
  optimal_gain M s - epsilon <= anchored_score M I gamma P_rob pi 1 1.
Proof.
  intros order close Hs; pose proof robust_scales.
  apply (anchored_score_good 1 (fun _ => 0)); try (assumption || lra).
  - split; [now apply trivial_anchor_span|scale 1 A (Rmin H_0 H_sigma); lra].
  - assert (anchor_defect n gamma 1 U <= 1).
    { apply defect_at_most_one; [assumption|]; intros t Ht; apply optimal_value_range; auto; lra. }
    scale (anchor_defect n gamma 1 U) 1 H_sigma; unfold robust_budget.
    rewrite Rmin_right by assumption; lra.
Qed.

Theorem selected_score_good lambda s : H_0 < H_sigma -> 2 * K <= C_anc I -> 25 * K * C_anc I <= A ->
  calibrated M I P_nom nominal_plan K -> selected M I P_nom nominal_plan lambda ->
  learned_close M sigma gamma P_rob K x best (population_level M lambda)
                (population_bias M lambda) ->
  (s < n)%nat ->
  optimal_gain M s - epsilon
  <= anchored_score M I gamma P_rob pi (certified_level M I P_nom nominal_plan lambda)
                    (certified_span M I P_nom nominal_plan lambda).
Proof.
  intros order large HA Hcalibrated chosen close Hs; pose proof robust_scales as scales.
  rewrite Rmin_left in scales by lra.
  assert (small : oracle_error M I <= e).
  { apply Rmax_lub; [apply sqrt_at_most; [lra|]|assumption].
    destruct Hprecise as (_ & small & _); eapply Rle_trans; [|exact small].
    apply Rmult_le_compat_r; [apply Rlt_le, rate_pos; (assumption || apply HI)|].
    unfold robust_budget; rewrite Rmin_left; lra. }
  apply (Rmult_le_compat_l A) in small; [|lra].
  destruct (selected_certificate M I _ _ K HM HI HK large Hcalibrated Hunichain A HA ltac:(lra)
              lambda chosen) as [good narrow].
  destruct chosen as [[inside _] _].
  destruct (certificate_true M I _ _ K HM HI HK large Hcalibrated lambda inside)
    as (_ & level_true & span_true).
  apply (anchored_score_good _ _ _ _ s close level_true);
    [rewrite Rmin_left by lra; auto| |assumption].
  pose proof (level_within_quality M I _ _ K HM HI HK large Hcalibrated Hunichain
                lambda s inside Hs).
  destruct (perturbation_bound M HM Hunichain _ (radii_covered M I HI)) as (greedy & _ & gains).
  specialize (gains s Hs).
  pose proof (optimal_gain_near_values M HM Hunichain gamma s ltac:(lra) Hs).
  scale H_0 H_sigma sigma; assert (0 <= sigma * H_0) by nonneg.
  assert (defect : anchor_defect n gamma (certified_level M I P_nom nominal_plan lambda) U
                   <= 3 * epsilon + sigma * H_sigma) by (apply Rmax_lub; lra).
  apply (Rmult_le_compat_r H_sigma) in defect; [|lra]; unfold robust_budget; rewrite Rmin_left; lra.
Qed.

End Candidate.
