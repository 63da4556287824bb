(** The plug-in estimate is accurate. The error of the solver's policy is
    bounded in terms of the span of its empirical value, and that span in terms
    of the error. With enough samples the error's share of its own bound is
    below one half, so it can be taken to the other side. *)

From Rmdp Require Export upper_bound.Errors.

(** With many samples, the second term of an error bound is a trifle. *)
Lemma error_bound_by_root budget bound rate gamma : gamma < 1 -> 0 <= rate ->
  10 ^ 6 * rate <= 1 - gamma -> (1 - gamma) * bound ^ 2 <= budget ->
  error_bound budget bound rate gamma <= 1001 / 1000 * (sqrt (budget * rate) / (1 - gamma)).
Proof.
  intros Hgamma Hrate Hmany Hbudget. unfold error_bound.
  enough (1000 * (bound * rate) <= sqrt (budget * rate)) as Htrifle
    by (apply (Rmult_le_compat_r (/ (1 - gamma))) in Htrifle;
        [lra|apply Rlt_le, Rinv_0_lt_compat; lra]).
  pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 bound) Hmany).
  assert ((10 ^ 6 * rate * bound ^ 2) * rate <= budget * rate) by (apply Rmult_le_compat_r; lra).
  pose proof (pow2_ge_0 (bound * rate)).
  apply le_of_squares; [apply sqrt_pos|]. rewrite pow2_sqrt; lra.
Qed.

(** The budget when the span and the defect have grown by the error D. *)
Lemma wider_budget H sigma gamma reference beta beta' D :
  0 <= H -> 0 <= sigma -> gamma < 1 -> 0 <= reference -> 0 <= beta -> 0 <= D ->
  beta' <= beta + (1 - gamma) * D ->
  local_budget H sigma gamma (reference + D) beta'
  <= 3 * local_budget H sigma gamma reference beta
     + D * beta + (2 * sigma + 4 * (1 - gamma)) * D ^ 2.
Proof.
  intros HH Hsigma Hgamma Hreference Hbeta HD Hdefect.
  apply (Rmult_le_compat_l (reference + D)) in Hdefect; [|lra].
  pose proof (budget_terms sigma gamma reference beta Hsigma Hgamma Hreference Hbeta).
  pose proof (budget_terms sigma gamma D beta Hsigma Hgamma HD Hbeta).
  pose proof (Rmult_le_pos _ _ Hsigma (pow2_ge_0 (reference - D))).
  pose proof (Rmult_le_pos (1 - gamma) _ ltac:(lra) (pow2_ge_0 (reference - D))).
  unfold local_budget. lra.
Qed.

Lemma root_over_gap x gamma : gamma < 1 -> sqrt x / (1 - gamma) = sqrt (x / (1 - gamma) ^ 2).
Proof. intros Hgamma. rewrite sqrt_div_alt, sqrt_pow2; try apply pow_lt; lra. Qed.

Lemma absorbed_error H sigma gamma rate reference beta beta' D rest :
  0 <= H -> 0 <= sigma -> gamma < 1 -> 0 <= rate -> 0 <= reference -> 0 <= beta -> 0 <= beta' ->
  0 <= D -> beta' <= beta + (1 - gamma) * D ->
  10 ^ 6 * rate <= 1 - gamma -> 10 ^ 6 * sigma * rate <= (1 - gamma) ^ 2 ->
  let old := local_budget H sigma gamma reference beta in
  let new := local_budget H sigma gamma (reference + D) beta' in
  D <= 135 * error_bound old reference rate gamma + 60 * error_bound new (reference + D) rate gamma
       + rest ->
  D <= 320 * (sqrt (old * rate) / (1 - gamma)) + 20000 * (beta * rate / (1 - gamma) ^ 2)
       + 4 / 3 * rest.
Proof.
  intros HH Hsigma Hgamma Hrate Hreference Hbeta Hbeta' HD Hdefect Hmany Hrobust old new Hrecursive.
  pose proof (budget_terms sigma gamma reference beta Hsigma Hgamma Hreference Hbeta).
  pose proof (budget_terms sigma gamma (reference + D) beta' Hsigma Hgamma ltac:(lra) Hbeta').
  assert ((1 - gamma) * reference ^ 2 <= old) as Hold by (unfold old, local_budget; lra).
  assert ((1 - gamma) * (reference + D) ^ 2 <= new) as Hnew by (unfold new, local_budget; lra).
  pose proof (error_bound_by_root _ _ _ _ Hgamma Hrate Hmany Hold) as Hfirst.
  pose proof (error_bound_by_root _ _ _ _ Hgamma Hrate Hmany Hnew) as Hsecond.
  pose proof (wider_budget H sigma gamma reference beta beta' D HH Hsigma Hgamma Hreference Hbeta HD
                Hdefect) as Hwider. fold old new in Hwider.
  assert (0 < (1 - gamma) ^ 2) as Hgap by (apply pow_lt; lra).
  set (k := rate / (1 - gamma) ^ 2).
  assert (0 <= k) as Hk by now apply Rle_mult_inv_pos.
  assert (10 ^ 6 * (2 * sigma + 4 * (1 - gamma)) * k <= 6) as Hsmall.
  { unfold k, Rdiv. rewrite <- Rmult_assoc. apply quotient_le; [exact Hgap|].
    apply (Rmult_le_compat_l (1 - gamma)) in Hmany; lra. }
  rewrite root_over_gap in Hfirst, Hsecond |- * by exact Hgamma.
  unfold Rdiv in Hfirst, Hsecond |- *. rewrite !(Rmult_assoc _ rate) in *.
  change (rate * / (1 - gamma) ^ 2) with k in *.
  pose proof (sqrt_pos (old * k)) as Hroot. pose proof (Rmult_le_pos _ _ Hbeta Hk) as Hlinear.
  enough (sqrt (new * k) <= 26 / 15 * sqrt (old * k) + D / 250 + 240 * (beta * k)) by lra.
  apply le_of_squares; [lra|]. rewrite pow2_sqrt by (apply Rmult_le_pos; lra).
  pose proof (pow2_sqrt (old * k) ltac:(apply Rmult_le_pos; lra)) as Hsquare.
  apply (Rmult_le_compat_r k _ _ Hk) in Hwider.
  apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 D)) in Hsmall.
  assert (new * k <= 3 * sqrt (old * k) ^ 2 + D * (beta * k) + 6 / 10 ^ 6 * D ^ 2) as Hbound by lra.
  revert Hbound Hroot Hlinear. generalize (new * k), (sqrt (old * k)), (beta * k). clear - HD.
  intros x y z Hx Hy Hz. nra.
Qed.

Section Chances.
Context {M : model} {gamma : R} {N : nat} {delta iota : R}.
Hypothesis Hsetting : confident M gamma N delta iota.
Variables (sigma level : R) (h : vector) (reference : R).
Local Notation n := (states M).
Local Notation rate := (iota / INR N).
Local Notation U := (optimal_value M gamma).
Hypothesis Hsigma : radii_at_most M sigma.
Hypothesis Hanchor : anchor M level h.
Hypothesis Hscale : anchor_scale n h <= reference.
Hypothesis Hspan : span n U <= reference.
Let beta := anchor_defect n gamma level U.
Let budget := local_budget (anchor_scale n h) sigma gamma reference beta.

(** Every policy of the solver is this near the optimum, and its empirical value
    this near its true one. *)
Definition accurate_within (error : R -> R) (seen : data) : Prop :=
  forall tolerance pi, solves (empirical M N seen) gamma tolerance pi ->
    0 <= tolerance /\
    sup_distance n U (robust_value M gamma pi) <= error tolerance /\
    sup_distance n (robust_value (empirical M N seen) gamma pi) (robust_value M gamma pi)
    <= error tolerance.

(** Theorem 4 without the third part of its condition, at the price of a term. *)
Theorem general_plug_in : 10 ^ 6 * rate <= 1 - gamma -> 10 ^ 6 * sigma * rate <= (1 - gamma) ^ 2 ->
  likely (samples M N) delta (accurate_within (fun tolerance =>
    320 * (sqrt (budget * rate) / (1 - gamma)) + 20000 * (beta * rate / (1 - gamma) ^ 2)
    + 12 * (tolerance / (1 - gamma)))).
Proof.
  intros Hmany Hrobust. pose proof Hsetting as [HM Hgamma HN Hdelta _].
  pose proof (samples_law M N HM) as Hlaw. assert (0 <= gamma < 1) as Hclosed by lra.
  destruct (greedy_policy M HM gamma U) as (best & Hbest & Hgreedy).
  eapply (likely_weaken Hlaw); [apply (likely_and Hlaw)| |].
  - apply (likely_fixed_error Hsetting sigma Hsigma best U level h Hbest); [|exact Hanchor].
    intros s Hs. rewrite (Hgreedy s Hs). now apply optimal_value_fixed.
  - apply (likely_learned_error Hsetting sigma Hsigma).
  - lra.
  - intros seen Hseen [Hfixed Hlearned] tolerance pi Hsolves. pose proof Hsolves as [Hpi Hsolver].
    pose proof (empirical_is_kernel M N seen HN Hseen) as Hestimate.
    pose proof (compared_values M _ gamma best pi tolerance HM Hestimate Hgamma Hbest Hpi Hsolver)
      as Hcompared.
    destruct (sharp_spans M _ gamma best pi tolerance HM Hestimate Hgamma Hbest Hpi Hsolver
      reference
                Hspan) as (_ & Hwider & _).
    pose proof (defect_bound M _ gamma best pi tolerance HM Hestimate Hgamma Hbest Hpi Hsolver
      level)
      as Hdefect.
    fold (empirical M N seen) in Hcompared, Hwider, Hdefect.
    specialize (Hfixed reference Hscale Hspan).
    pose proof (Hcompared _ (some_state M HM)) as Hsigns.
    set (W_hat := robust_value (empirical M N seen) gamma pi) in *.
    set (D := sup_distance n W_hat (robust_value M gamma pi)
              + sup_distance n (robust_value (empirical M N seen) gamma best) U + tolerance).
    assert (0 <= D) as HD by (unfold D; lra).
    specialize (Hlearned pi tolerance level h (reference + D) Hsolves Hanchor ltac:(lra)
                  ltac:(fold W_hat; unfold D; lra)). fold W_hat in Hlearned.
    pose proof (anchor_scale_bounds n h). pose proof (confident_rate Hsetting).
    assert (tolerance <= tolerance / (1 - gamma)) by (apply le_quotient; nra).
    assert (D <= 320 * (sqrt (budget * rate) / (1 - gamma))
                 + 20000 * (beta * rate / (1 - gamma) ^ 2)
                 + 4 / 3 * (9 * (tolerance / (1 - gamma)))) as Hfinal.
    { apply (absorbed_error _ _ _ _ _ _ (anchor_defect n gamma level W_hat));
        try apply defect_nonneg; eauto using radius_bound_nonneg; try lra; unfold beta, D in *;
          lra. }
    split; [lra|]. split; [|unfold D in Hfinal; lra].
    apply maximum_le; [apply HM|]. intros s Hs. apply Hcompared in Hs. apply Rabs_le.
    unfold D in Hfinal. lra.
Qed.

(** The three parts of Theorem 4's condition add up to this one. *)
Theorem plug_in : 10 ^ 6 * (budget * rate) <= ((1 - gamma) * reference) ^ 2 ->
  likely (samples M N) delta (accurate_within (fun tolerance =>
    340 * (sqrt (budget * rate) / (1 - gamma)) + 12 * (tolerance / (1 - gamma)))).
Proof.
  intros Hmany. pose proof Hsetting as [HM Hgamma _ _ _].
  pose proof (confident_rate Hsetting) as Hrate.
  pose proof (anchor_scale_bounds n h). assert (0 <= beta) as Hbeta by apply defect_nonneg.
  pose proof (budget_terms sigma gamma reference beta (radius_bound_nonneg M sigma HM Hsigma)
                ltac:(lra) ltac:(lra) Hbeta).
  assert (forall term, term <= budget -> term * rate <= budget * rate) as Hterm
    by (intros; apply Rmult_le_compat_r; lra).
  assert (0 < reference ^ 2) as Hsquare by (apply pow_lt; lra).
  eapply (likely_mono (samples_law M N HM)); [apply general_plug_in|].
  - apply (Rmult_le_reg_r ((1 - gamma) * reference ^ 2)); [apply Rmult_lt_0_compat; lra|].
    specialize (Hterm ((1 - gamma) * reference ^ 2) ltac:(unfold budget, local_budget; lra)). lra.
  - apply (Rmult_le_reg_r _ _ _ Hsquare).
    specialize (Hterm (sigma * reference ^ 2) ltac:(unfold budget, local_budget; lra)). lra.
  - intros seen _ Hgood tolerance pi Hsolves. specialize (Hgood tolerance pi Hsolves).
    cbv beta in *.
    enough (1000 * (beta * rate / (1 - gamma) ^ 2) <= sqrt (budget * rate) / (1 - gamma)) by lra.
    specialize (Hterm (reference * beta) ltac:(unfold budget, local_budget; lra)).
    assert (0 <= reference * beta * rate) by (apply Rmult_le_pos; lra).
    pose proof (sqrt_pos (budget * rate)) as Hroot.
    pose proof (sqrt_sqrt (budget * rate) ltac:(lra)) as Hproduct.
    assert (1000 * sqrt (budget * rate) <= (1 - gamma) * reference) as Hsmall
      by (apply le_of_squares; [apply Rmult_le_pos|]; lra).
    apply (Rmult_le_compat_l _ _ _ Hroot) in Hsmall.
    apply le_quotient; [lra|].
    replace (1000 * (beta * rate / (1 - gamma) ^ 2) * (1 - gamma))
      with (1000 * beta * rate / (1 - gamma)) by (generalize rate; intros; field; lra).
    apply quotient_le; [lra|]. apply (Rmult_le_reg_r reference); lra.
Qed.

Theorem plug_in_accuracy accuracy : 0 < accuracy <= reference ->
  10 ^ 6 * (budget * rate) <= ((1 - gamma) * accuracy) ^ 2 ->
  likely (samples M N) delta (fun seen => forall tolerance pi,
    tolerance <= (1 - gamma) * accuracy / 20 -> solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= accuracy).
Proof.
  intros Haccuracy Hmany. pose proof Hsetting as [HM Hgamma _ _ _].
  assert (0 <= (1 - gamma) * accuracy <= (1 - gamma) * reference) as Hscaled by (clear Hmany; nra).
  eapply (likely_mono (samples_law M N HM)); [apply plug_in|].
  { eapply Rle_trans; [exact Hmany|now apply pow_incr]. }
  intros seen _ Hgood tolerance pi Htolerance Hsolves.
  destruct (Hgood tolerance pi Hsolves) as (_ & Hnear & _).
  assert (tolerance / (1 - gamma) <= accuracy / 20) by (apply quotient_le; lra).
  enough (sqrt (budget * rate) / (1 - gamma) <= accuracy / 1000) by lra.
  apply quotient_le; [lra|]. rewrite <- (sqrt_pow2 (accuracy / 1000 * (1 - gamma))) by lra.
  apply sqrt_le_1_alt. lra.
Qed.

End Chances.
