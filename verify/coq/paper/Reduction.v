(** From discounted values to gains: Lemmas 3, 9 and 10 and Corollary 1.

    An optimal bias, shifted, is a sub- and a supersolution of the discounted
    equation. A discounted value, in turn, is a sub- and a supersolution of the
    average-reward equation. The first comparison gives Lemma 9 with H_sigma
    where the paper has 2 H_sigma, and the paper's constants follow. *)

From Rmdp Require Export basics.Existence.

Lemma robust_span_at_least_one M : 1 <= robust_span M.
Proof. apply Rmax_l. Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Let Hn := some_state M HM.

(** Discounting takes from a reward-to-go between the share 1 - gamma of its
    least entry and that share of its largest. *)
Lemma discount_cost gamma v s a : gamma < 1 -> (s < n)%nat -> (a < actions M)%nat ->
  (1 - gamma) * minimum n v <= (1 - gamma) * worst_mean M s a v <= (1 - gamma) * maximum n v.
Proof. intros Hgamma Hs Ha; pose proof (worst_mean_between M HM s a Hs Ha v); nra. Qed.

Lemma bellman_discount_cost gamma v s : gamma < 1 -> (s < n)%nat ->
  bellman M 1 v s <= bellman M gamma v s + (1 - gamma) * maximum n v /\
  bellman M gamma v s <= bellman M 1 v s + - ((1 - gamma) * minimum n v).
Proof.
  intros Hgamma Hs; split; apply maximum_le_shift; try apply HM; intros a Ha;
    pose proof (discount_cost gamma v s a Hgamma Hs Ha); lra.
Qed.

Lemma policy_bellman_discount_cost gamma pi v s : gamma < 1 -> is_policy M pi -> (s < n)%nat ->
  policy_bellman M 1 pi v s <= policy_bellman M gamma pi v s + (1 - gamma) * maximum n v /\
  policy_bellman M gamma pi v s <= policy_bellman M 1 pi v s + - ((1 - gamma) * minimum n v).
Proof.
  intros Hgamma Hpi Hs; split; apply dot_le_shift; auto; intros a Ha;
    pose proof (discount_cost gamma v s a Hgamma Hs Ha); lra.
Qed.

Lemma gain_between_values gamma pi s : 0 < gamma < 1 -> is_policy M pi -> (s < n)%nat ->
  (1 - gamma) * minimum n (robust_value M gamma pi) <= robust_gain M pi s
  <= (1 - gamma) * maximum n (robust_value M gamma pi).
Proof.
  intros Hgamma Hpi Hs; set (V := robust_value M gamma pi).
  pose proof (robust_value_fixed M HM gamma ltac:(lra) pi Hpi) as fixed; fold V in fixed.
  split; [apply (robust_gain_at_least M HM pi Hpi _ V)|apply (robust_gain_at_most M HM pi Hpi _ V)];
    auto; intros t Ht; specialize (fixed t Ht);
    pose proof (policy_bellman_discount_cost gamma pi V t (proj2 Hgamma) Hpi Ht); lra.
Qed.

Lemma value_near_bias gamma rho h s : 0 < gamma < 1 -> solution M rho h -> (s < n)%nat ->
  h s + (rho / (1 - gamma) - maximum n h) <= optimal_value M gamma s
  <= h s + (rho / (1 - gamma) - minimum n h).
Proof.
  intros open solves Hs; assert (Hgamma : 0 <= gamma < 1) by lra.
  pose proof (bellman_discounts M HM gamma (proj1 Hgamma)) as HF.
  pose proof (optimal_value_fixed M HM gamma Hgamma) as fixed.
  assert (scaled : (1 - gamma) * (rho / (1 - gamma)) = rho) by (field; lra).
  split;
    [apply (comparison M HM gamma Hgamma _ HF (fun t => h t + (rho / (1 - gamma) - maximum n h)))
    |apply (comparison M HM gamma Hgamma _ HF _
         (fun t => h t + (rho / (1 - gamma) - minimum n h)))];
    auto using Req_le, Req_le_sym; intros t Ht;
    rewrite (discounts_shift M gamma _ _ h _ HF (fun _ _ => eq_refl) t Ht);
    specialize (solves t Ht); pose proof (bellman_discount_cost gamma h t (proj2 open) Ht); lra.
Qed.

Hypothesis Hunichain : unichain M.

Lemma solution_within_span : exists rho h, solution M rho h /\ span n h <= robust_span M.
Proof.
  destruct (solution_exists M HM Hunichain) as (rho & h & solves); exists rho, h.
  split; [assumption|]. rewrite (robust_span_of_solution M HM Hunichain rho h solves); apply Rmax_r.
Qed.

Lemma discounted_span gamma : 0 < gamma < 1 -> span n (optimal_value M gamma) <= 2 * robust_span M.
Proof.
  intros Hgamma; destruct solution_within_span as (rho & h & solves & within).
  apply span_le; [assumption|]; intros s t Hs Ht.
  pose proof (value_near_bias gamma rho h s Hgamma solves Hs).
  pose proof (value_near_bias gamma rho h t Hgamma solves Ht).
  pose proof (difference_le_span n h s t Hs Ht); unfold span in *; lra.
Qed.

Lemma optimal_gain_near_values gamma s : 0 < gamma < 1 -> (s < n)%nat ->
  optimal_gain M s <= (1 - gamma) * minimum n (optimal_value M gamma) + (1 - gamma) * robust_span M.
Proof.
  intros Hgamma Hs; destruct solution_within_span as (rho & h & solves & within).
  rewrite (optimal_gain_of_solution M HM rho h solves s Hs).
  destruct (minimum_attained n (optimal_value M gamma) Hn) as (t & Ht & ->).
  pose proof (value_near_bias gamma rho h t Hgamma solves Ht); pose proof (minimum_le n h t Ht).
  replace rho with ((1 - gamma) * (rho / (1 - gamma))) by (field; lra).
  rewrite <- Rmult_plus_distr_l; apply Rmult_le_compat_l; unfold span in within; lra.
Qed.

Lemma sandwich gamma pi s : 0 < gamma < 1 -> is_policy M pi -> (s < n)%nat ->
  let V := robust_value M gamma pi in
  (1 - gamma) * minimum n V <= robust_gain M pi s <= (1 - gamma) * maximum n V /\
  (forall t, (t < n)%nat ->
     - (1 - gamma) * span n V <= robust_gain M pi s - (1 - gamma) * V t
     <= (1 - gamma) * span n V) /\
  optimal_gain M s
  <= (1 - gamma) * minimum n (optimal_value M gamma) + 2 * (1 - gamma) * robust_span M.
Proof.
  intros Hgamma Hpi Hs V; pose proof (gain_between_values gamma pi s Hgamma Hpi Hs) as between.
  fold V in between; split; [assumption|split].
  - intros t Ht; pose proof (le_maximum n V t Ht); pose proof (minimum_le n V t Ht).
    unfold span; nra.
  - pose proof (optimal_gain_near_values gamma s Hgamma Hs).
    pose proof (robust_span_at_least_one M); nra.
Qed.

Lemma sharp_reduction gamma pi error : 0 < gamma < 1 -> is_policy M pi ->
  (forall s, (s < n)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= error) ->
  forall s, (s < n)%nat ->
    optimal_gain M s - robust_gain M pi s <= (1 - gamma) * (robust_span M + error).
Proof.
  intros Hgamma Hpi close s Hs; pose proof (optimal_gain_near_values gamma s Hgamma Hs).
  destruct (gain_between_values gamma pi s Hgamma Hpi Hs) as [lower _].
  enough (minimum n (optimal_value M gamma) - error <= minimum n (robust_value M gamma pi)) by nra.
  apply le_minimum; [assumption|]; intros t Ht; specialize (close t Ht).
  pose proof (minimum_le n (optimal_value M gamma) t Ht); lra.
Qed.

Lemma reduction gamma pi error : 0 < gamma < 1 -> is_policy M pi ->
  (forall s, (s < n)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= error) ->
  forall s, (s < n)%nat ->
    optimal_gain M s - robust_gain M pi s <= (1 - gamma) * (2 * robust_span M + error).
Proof.
  intros Hgamma Hpi close s Hs; pose proof (sharp_reduction gamma pi error Hgamma Hpi close s Hs).
  pose proof (robust_span_at_least_one M); nra.
Qed.

(** The paper takes c = 3, and c = 2 is enough. *)
Lemma sharp_parameters c epsilon pi : 2 <= c -> 0 < epsilon <= 1 -> is_policy M pi ->
  let gamma := 1 - epsilon / (c * robust_span M) in
  (forall s, (s < n)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= robust_span M) ->
  forall s, (s < n)%nat -> optimal_gain M s - robust_gain M pi s <= 2 / c * epsilon.
Proof.
  intros Hc Hepsilon Hpi gamma close s Hs; pose proof (robust_span_at_least_one M) as Hspan.
  assert (horizon : (1 - gamma) * (c * robust_span M) = epsilon) by (unfold gamma; field; lra).
  assert (2 <= c * robust_span M) by nra.
  eapply Rle_trans; [apply (sharp_reduction gamma pi (robust_span M)); auto; nra|].
  apply Req_le; unfold gamma; field; lra.
Qed.

Lemma parameters epsilon pi : 0 < epsilon <= 1 -> is_policy M pi ->
  let gamma := 1 - epsilon / (3 * robust_span M) in
  (forall s, (s < n)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= robust_span M) ->
  forall s, (s < n)%nat -> optimal_gain M s - robust_gain M pi s <= epsilon.
Proof.
  intros Hepsilon Hpi gamma close s Hs.
  pose proof (sharp_parameters 3 epsilon pi ltac:(lra) Hepsilon Hpi close s Hs); lra.
Qed.

End Model.
