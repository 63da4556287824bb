(** Theorem 4 and its two corollaries, with the conditions on N in the paper's
    form. Each condition says that the budget times iota / N is small. *)

From Rmdp Require Export upper_bound.PlugIn.

Lemma trivial_anchor M : valid M -> anchor M 1 (fun _ => 0).
Proof.
  intros HM s Hs. apply Rle_ge, maximum_le; [apply HM|]. intros a Ha.
  rewrite dot_const by now apply HM. pose proof (reward_range M HM s a Hs Ha). lra.
Qed.

Lemma trivial_scale n : (0 < n)%nat -> anchor_scale n (fun _ => 0) = 1.
Proof. intros Hn. apply Rmax_left, span_le; [exact Hn|]. intros. lra. Qed.

Lemma trivial_defect M gamma : valid M -> 0 < gamma < 1 ->
  anchor_defect (states M) gamma 1 (optimal_value M gamma) <= 1.
Proof.
  intros HM Hgamma. apply Rmax_lub; [|lra].
  destruct (minimum_attained _ (optimal_value M gamma) (some_state M HM)) as (s & Hs & ->).
  pose proof (optimal_value_range M HM gamma ltac:(lra) s Hs). lra.
Qed.

Lemma rate_from_count N iota x y : (0 < N)%nat -> 0 < y -> x * iota / y <= INR N ->
  x * (iota / INR N) <= y.
Proof.
  intros HN Hy Hmany. apply lt_0_INR in HN. unfold Rdiv at 1. rewrite <- Rmult_assoc.
  apply quotient_le; [exact HN|]. apply (Rmult_le_compat_l y) in Hmany; [|lra].
  eapply Rle_trans; [|exact Hmany]. right. field. lra.
Qed.

Lemma error_bound_as_in_paper budget bound iota N gamma : (0 < N)%nat -> gamma < 1 ->
  error_bound budget bound (iota / INR N) gamma
  = sqrt (budget * iota / (INR N * (1 - gamma) ^ 2)) + bound * iota / (INR N * (1 - gamma)).
Proof.
  intros HN Hgamma. apply lt_0_INR in HN. unfold error_bound. rewrite root_over_gap by exact Hgamma.
  f_equal; [f_equal|]; field; lra.
Qed.

Section Discounted.
Variables (M : model) (sigma gamma : R) (N : nat) (delta : R).
Hypothesis HM : valid M.
Hypothesis Hsigma : radii_at_most M sigma.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis HN : (0 < N)%nat.
Hypothesis Hdelta : 0 < delta < 1.
Local Notation n := (states M).
Local Notation U := (optimal_value M gamma).
Local Notation iota := (log_factor M gamma N delta).

Lemma paper_setting : confident M gamma N delta iota.
Proof. split; auto; lra. Qed.

Lemma second_term_nonneg x y : 0 <= x -> 0 < y -> 0 <= x * iota / y.
Proof.
  intros Hx Hy. pose proof (factor_at_least_three paper_setting).
  apply Rle_mult_inv_pos; [apply Rmult_le_pos|]; lra.
Qed.

Section Anchored.
Variables (level : R) (h : vector) (reference : R).
Hypothesis Hanchor : anchor M level h.
Let H := anchor_scale n h.
Let beta := anchor_defect n gamma level U.
Let budget := local_budget H sigma gamma reference beta.
Hypothesis Hreference : Rmax H (span n U) <= reference.

Let Hspans : 1 <= H <= reference /\ span n U <= reference.
Proof.
  pose proof (Rmax_l H (span n U)). pose proof (Rmax_r H (span n U)).
  pose proof (anchor_scale_bounds n h). unfold H in *. lra.
Qed.

Lemma anchored_plug_in tolerance :
  INR N >= 10 ^ 6 * (iota / (1 - gamma) + sigma * iota / (1 - gamma) ^ 2
                     + (H + reference * beta) * iota / ((1 - gamma) ^ 2 * reference ^ 2)) ->
  let error := 340 * sqrt (budget * iota / (INR N * (1 - gamma) ^ 2))
               + 12 * (tolerance / (1 - gamma)) in
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= error /\
    sup_distance n (robust_value (empirical M N seen) gamma pi) (robust_value M gamma pi) <= error).
Proof.
  intros Hmany error. eapply (likely_mono (samples_law M N HM)).
  - apply (plug_in paper_setting sigma level h reference); try apply Hspans; auto.
    rewrite <- Rmult_assoc. apply rate_from_count; [exact HN|apply pow_lt, Rmult_lt_0_compat; lra|].
    eapply Rle_trans; [|apply Rge_le, Hmany]. right. unfold local_budget, H, beta. field. lra.
  - intros seen _ Hgood pi Hsolves. destruct (Hgood tolerance pi Hsolves) as [_ Hnear].
    rewrite root_over_gap in Hnear by lra. pose proof (lt_0_INR N HN). unfold error.
    replace (budget * iota / (INR N * (1 - gamma) ^ 2))
      with (budget * (iota / INR N) / (1 - gamma) ^ 2) by (field; lra).
    exact Hnear.
Qed.

Lemma anchored_plug_in_padded tolerance : 0 <= tolerance ->
  INR N >= 10 ^ 6 * (iota / (1 - gamma) + sigma * iota / (1 - gamma) ^ 2
                     + (H + reference * beta) * iota / ((1 - gamma) ^ 2 * reference ^ 2)) ->
  let error := 340 * sqrt (budget * iota / (INR N * (1 - gamma) ^ 2))
               + 340 * (reference * iota / (INR N * (1 - gamma)))
               + 340 * (tolerance / (1 - gamma)) in
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= error /\
    sup_distance n (robust_value (empirical M N seen) gamma pi) (robust_value M gamma pi) <= error).
Proof.
  intros Htolerance Hmany error.
  apply (likely_mono (samples_law M N HM) _ _ _ (anchored_plug_in tolerance Hmany)).
  intros seen _ Hgood pi Hsolves. specialize (Hgood pi Hsolves). pose proof (lt_0_INR N HN).
  pose proof (second_term_nonneg reference (INR N * (1 - gamma)) ltac:(lra)
                ltac:(apply Rmult_lt_0_compat; lra)).
  pose proof (Rle_mult_inv_pos _ (1 - gamma) Htolerance ltac:(lra)). unfold error. lra.
Qed.

(** [larger] is any bound on the budget, up to the factor k. *)
Lemma anchored_accuracy k larger accuracy tolerance : 0 <= k -> budget <= k * larger ->
  0 < accuracy <= reference ->
  INR N >= k * 10 ^ 6 * (larger * iota / ((1 - gamma) ^ 2 * accuracy ^ 2))
           + k * 10 ^ 6 * (reference * iota / ((1 - gamma) * accuracy)) ->
  tolerance <= 1 / 20 * (1 - gamma) * accuracy ->
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= accuracy).
Proof.
  intros Hk Hlarger Haccuracy Hmany Htolerance.
  assert (0 < (1 - gamma) * accuracy) as Hscaled by (apply Rmult_lt_0_compat; lra).
  eapply (likely_mono (samples_law M N HM)).
  - apply (plug_in_accuracy paper_setting sigma level h reference); try apply Hspans; eauto.
    apply Rle_trans with (10 ^ 6 * k * larger * (iota / INR N)).
    { apply (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (confident_rate paper_setting))) in Hlarger.
      unfold budget, H, beta in Hlarger. lra. }
    apply rate_from_count; [exact HN|now apply pow_lt|]. rewrite Rpow_mult_distr.
    pose proof (Rmult_le_pos _ _ Hk (second_term_nonneg reference _ ltac:(lra) Hscaled)). lra.
  - intros seen _ Hgood pi. apply Hgood. lra.
Qed.

End Anchored.

Lemma span_only_accuracy reference accuracy tolerance : Rmax 1 (span n U) <= reference ->
  0 < accuracy <= reference ->
  INR N >= 2 * 10 ^ 6 * ((reference + sigma * reference ^ 2 + (1 - gamma) * reference ^ 2) * iota
                         / ((1 - gamma) ^ 2 * accuracy ^ 2))
           + 2 * 10 ^ 6 * (reference * iota / ((1 - gamma) * accuracy)) ->
  tolerance <= 1 / 20 * (1 - gamma) * accuracy ->
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= accuracy).
Proof.
  intros Hreference. pose proof (Rmax_l 1 (span n U)).
  apply (anchored_accuracy 1 _ reference (trivial_anchor M HM)); rewrite ?trivial_scale by apply HM;
    try lra.
  pose proof (Rmult_le_compat_l reference _ _ ltac:(lra) (trivial_defect M gamma HM Hgamma)).
  pose proof (budget_terms sigma gamma reference 0 (radius_bound_nonneg M sigma HM Hsigma)
                ltac:(lra) ltac:(lra) ltac:(lra)).
  unfold local_budget. lra.
Qed.

End Discounted.
