(** The good candidate of Lemma 31. When sigma H_0 <= epsilon / 10, take the
    horizon between 20 and 40 times H_0 / epsilon, and let t = (1 - gamma) H_0.

    The nominal policy's value has a span of at most 4 H_0, and is within 2 t of
    the optimal gain. Nature costs it at most 16 t more, and the penalty 2 t. *)

From Rmdp Require Export agnostic.Scores paper.OptimalBias.

(** Nature lowers a policy's value by at most sigma times its span in each step. *)
Lemma cost_of_nature M sigma gamma pi loss : valid M -> radii_at_most M sigma -> 0 < gamma < 1 ->
  is_policy M pi -> 0 <= loss ->
  sigma * span (states M) (nominal_value M gamma pi) <= (1 - gamma) * loss ->
  forall s, (s < states M)%nat ->
    - loss <= robust_value M gamma pi s - nominal_value M gamma pi s <= 0.
Proof.
  intros HM radii Hgamma Hpi Hloss enough s Hs; set (V := nominal_value M gamma pi) in *.
  assert (Hclosed : 0 <= gamma < 1) by lra.
  pose proof (value_fixed M HM gamma Hclosed pi _ Hpi (nominal_allowed M HM)) as nominal_fixed.
  change (value M gamma pi (nominal M)) with V in nominal_fixed.
  pose proof (robust_value_fixed M HM gamma Hclosed pi Hpi) as robust_fixed.
  pose proof (policy_bellman_discounts M HM gamma pi (proj1 Hclosed) Hpi) as contraction.
  enough (V s + - loss <= robust_value M gamma pi s <= V s) by lra; split.
  - apply (comparison M HM gamma Hclosed _ contraction (fun t => V t + - loss)); [| |assumption];
      intros t Ht; [|rewrite <- robust_fixed by assumption; lra].
    rewrite (discounts_shift M gamma _ _ V (- loss) contraction) by auto.
    enough (V t <= policy_bellman M gamma pi V t + (1 - gamma) * loss) by lra.
    rewrite (nominal_fixed t Ht), step_by_action; apply dot_le_shift; [auto|]; intros a Ha.
    pose proof (worst_mean_near_nominal M HM t a Ht Ha V).
    pose proof (span_nonneg _ V (some_state M HM)); specialize (radii t a Ht Ha).
    scale (radius M t a) sigma (span (states M) V).
    scale (dot (states M) (nominal M t a) V) (worst_mean M t a V + (1 - gamma) * loss) gamma.
    scale gamma 1 ((1 - gamma) * loss); lra.
  - apply (comparison M HM gamma Hclosed _ contraction); [| |assumption]; intros t Ht.
    + rewrite <- robust_fixed by assumption; lra.
    + rewrite (nominal_fixed t Ht); apply policy_bellman_le_step; auto using nominal_allowed; lra.
Qed.

Lemma robust_value_nonneg M gamma pi s : valid M -> 0 <= gamma < 1 -> is_policy M pi ->
  (s < states M)%nat -> 0 <= (1 - gamma) * robust_value M gamma pi s.
Proof.
  intros HM Hgamma Hpi Hs; apply Rmult_le_pos; [lra|].
  apply (fixed_point_is_infimum M HM gamma Hgamma pi _ Hpi
           (robust_value_fixed M HM gamma Hgamma pi Hpi) s Hs); intros P HP.
  pose proof (value_range M HM gamma Hgamma pi P s Hpi HP Hs); nra.
Qed.

Lemma defect_at_most_one n gamma V : (0 < n)%nat ->
  (forall s, (s < n)%nat -> 0 <= (1 - gamma) * V s) ->
  anchor_defect n gamma 1 V <= 1.
Proof.
  intros Hn positive; unfold anchor_defect; destruct (minimum_attained n V Hn) as (s & Hs & ->).
  specialize (positive s Hs); cases.
Qed.

(** Each batch is large enough that the budget Z gives an error of at most e. *)
Definition precise (M : model) (I : inputs) (Z e : R) : Prop :=
  0 <= e /\ Z * batch_rate M I (N_nom I) <= e * e /\ Z * batch_rate M I (N_rob I) <= e * e.

Section Candidate.
Variables (M : model) (I : inputs) (K A e gamma : R).
Local Notation n := (states M).
Local Notation g := (1 - gamma).
Local Notation x := (batch_rate M I (N_rob I)).
Local Notation H_0 := (nominal_span M).
Local Notation epsilon := (accuracy I).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Hypothesis HK : 1 <= K.
Hypothesis Hpen : K <= C_pen I.
Hypothesis Hcutoff : 8 <= C_Gamma I <= A.
Hypothesis HA : 200 * K * C_pen I <= A.
Hypothesis Htolerant : max_radius I * H_0 <= epsilon / 10.
Hypothesis Hprecise : precise M I H_0 e.
Hypothesis He : A * e <= epsilon / 40.
Hypothesis Hdyadic : dyadic gamma.
Hypothesis Hhorizon : 20 * H_0 / epsilon <= horizon gamma <= 2 * 20 * H_0 / epsilon.
Let Hn := some_state M HM.

Lemma nominal_scales : 0 < gamma < 1 /\ 1 <= H_0 /\ 0 < epsilon <= 1 /\
  epsilon / 40 <= g * H_0 <= epsilon / 20 /\ 0 <= e /\ 8 * e <= A * e /\
  200 * (K * e) <= A * e /\ 0 <= max_radius I <= 4 * g.
Proof.
  pose proof (dyadic_range _ Hdyadic); pose proof (nominal_span_at_least_one M).
  pose proof (accuracy_range M I HI); pose proof (max_radius_nonneg M I HM HI).
  destruct Hprecise as [positive _].
  pose proof (horizon_between gamma H_0 (epsilon / 20) ltac:(lra) ltac:(lra)) as leak.
  replace (H_0 / (epsilon / 20)) with (20 * H_0 / epsilon) in leak by (field; lra).
  specialize (leak ltac:(lra)).
  scale 8 A e; scale 1 (C_pen I) (K * e); scale (200 * K * C_pen I) A e.
  repeat split; try lra; apply (Rmult_le_reg_r H_0); lra.
Qed.

Theorem nominal_discount_on_grids : policy_grid M I gamma /\ anchor_grid I gamma.
Proof.
  pose proof nominal_scales; destruct Hprecise as (_ & nominal_rate & robust_rate).
  pose proof (rate_pos M I HM HI _ (some_robust_sample M I HI)); scale e 1 e; split.
  - scale (C_Gamma I) A e; scale (max_radius I * H_0) 1 (H_0 * x).
    apply (policy_grid_reached M I HM HI gamma H_0 e); (assumption || lra).
  - split; [assumption|]; apply (horizon_within_batch M I HM HI); [lra|apply HI|].
    apply (Rmult_le_reg_l H_0); lra.
Qed.

Hypothesis Hunichain : unichain M.
Variables (P_nom P_rob : kernel) (plan : R -> nat -> nat).
Local Notation pi := (deterministic (plan gamma)).
Hypothesis Hplug_in : plug_in_close M gamma P_nom K (batch_rate M I (N_nom I)) pi.

Theorem nominal_policy_good : span n (nominal_value M gamma pi) <= 4 * H_0 /\
  forall s, (s < n)%nat ->
    nominal_optimal_gain M s - 2 * (g * H_0) <= g * minimum n (nominal_value M gamma pi).
Proof.
  pose proof nominal_scales; destruct Hprecise as (_ & nominal_rate & _).
  pose proof (rate_pos M I HM HI _ (some_nominal_sample M I HI)).
  destruct Hplug_in as (D & close & bounded).
  specialize (close (nominal_value M gamma pi) _ ltac:(simpl; auto) (or_introl eq_refl)).
  specialize (bounded _ (or_introl eq_refl)).
  destruct (nominal_optimum_band M HM Hunichain gamma 0 ltac:(lra) Hn) as [Hspan _].
  assert (small : nominal_width g (batch_rate M I (N_nom I))
                    (Rmax 1 (span n (nominal_optimal_value M gamma))) <= (2 + 1) * e)
    by (apply (nominal_width_small _ _ H_0); try lra; cases).
  apply (Rmult_le_compat_l K) in small; [|lra].
  assert (D <= H_0) by (apply (Rmult_le_reg_l g); lra).
  split; [pose proof (near_span n Hn _ _ _ close); lra|]; intros s Hs.
  destruct (nominal_optimum_band M HM Hunichain gamma s ltac:(lra) Hs) as (_ & _ & gain_near).
  apply (near_minimum n Hn), (Rmult_le_compat_l g) in close; lra.
Qed.

Hypothesis Hchoice : is_choice M (plan gamma).

Lemma robust_value_good : span n (robust_value M gamma pi) <= 20 * H_0 /\
  forall s, (s < n)%nat ->
    optimal_gain M s - 18 * (g * H_0) <= g * minimum n (robust_value M gamma pi).
Proof.
  pose proof nominal_scales; destruct nominal_policy_good as [Hspan reward_near].
  pose proof (span_nonneg n (nominal_value M gamma pi) Hn).
  pose proof (cost_of_nature M _ gamma pi (16 * H_0) HM (radii_covered M I HI) ltac:(lra)
                (deterministic_is_policy M _ Hchoice) ltac:(lra)) as band.
  scale (max_radius I) (4 * g) (span n (nominal_value M gamma pi)).
  scale (span n (nominal_value M gamma pi)) (4 * H_0) g; specialize (band ltac:(lra)).
  split; [pose proof (span_in_band n _ _ _ _ Hn band); lra|]; intros s Hs.
  assert (close : near n (16 * H_0) (robust_value M gamma pi) (nominal_value M gamma pi))
    by (intros t Ht; specialize (band t Ht); lra).
  apply (near_minimum n Hn), (Rmult_le_compat_l g) in close; [|lra].
  destruct (perturbation_bound M HM Hunichain _ (radii_covered M I HI)) as (greedy & _ & gains).
  specialize (gains s Hs); specialize (reward_near s Hs); lra.
Qed.

Lemma nominal_candidate_width :
  width_at n (max_radius I) gamma x 1 1 (robust_value M gamma pi) <= 3 * (12 * e).
Proof.
  pose proof nominal_scales; destruct Hprecise as (_ & _ & robust_rate).
  pose proof (rate_pos M I HM HI _ (some_robust_sample M I HI)).
  destruct robust_value_good as [Hspan _].
  apply Rle_trans with (width (max_radius I) g x 1 (20 * H_0) 1).
  - apply width_le; try lra; [cases|]; split; [apply defect_nonneg|].
    apply defect_at_most_one; [assumption|]; intros s Hs.
    apply robust_value_nonneg; auto using deterministic_is_policy; lra.
  - scale 1 H_0 x; scale e (1 / 20) e; scale e (g * H_0) e; apply width_at_most; try lra.
    + scale (max_radius I) (4 * g) (H_0 ^ 2 * x); scale (g * H_0) (1 / 20) (H_0 * x); lra.
    + assert (0 <= e * (g * H_0)) by nonneg; apply (Rmult_le_reg_l H_0); lra.
Qed.

Hypothesis Hfixed : fixed_close M (max_radius I) gamma P_rob K x pi.

Theorem nominal_score_good s : (s < n)%nat ->
  optimal_gain M s - epsilon <= nominal_score M I P_rob plan gamma.
Proof.
  intros Hs; pose proof nominal_scales; destruct robust_value_good as [_ reward_near].
  specialize (reward_near s Hs); pose proof (Hfixed _ (or_introl eq_refl)) as error.
  pose proof (score_near_truth M I gamma K HM HI (proj1 nominal_discount_on_grids) HK Hpen
                (proj1 Hcutoff) (robust_value (recentred M P_rob) gamma pi)
                  (robust_value M gamma pi)
                _ 1 1 0 (Rle_refl _) (Rle_refl _) (near_distance _ _ _) ltac:(lra)).
  pose proof nominal_candidate_width as small.
  apply (Rmult_le_compat_l (K * C_pen I)) in small; [|nonneg].
  scale (200 * K * C_pen I) A e; unfold nominal_score; lra.
Qed.

End Candidate.
