(** Lemma 12: the values of a model and of its estimate have nearly the same
    spans. Each of the four lies in one band around the true optimal value, of
    width Delta + epsilon_opt. The paper counts that width twice. *)

From Rmdp Require Export basics.Discounted Notions.

Lemma recentred_valid M estimate : valid M -> is_kernel M estimate -> valid (recentred M estimate).
Proof. intros HM Hestimate; split; try apply HM; assumption. Qed.

Lemma sup_norm_bounds n v s : (s < n)%nat -> - sup_norm n v <= v s <= sup_norm n v.
Proof. intros Hs; now apply Rabs_le_iff, (le_maximum n (fun i => Rabs (v i))). Qed.

Lemma sup_distance_bounds n u v s : (s < n)%nat ->
  - sup_distance n u v <= u s - v s <= sup_distance n u v.
Proof. apply (sup_norm_bounds n (fun i => u i - v i)). Qed.

Lemma span_in_band n u v below above : (0 < n)%nat ->
  (forall s, (s < n)%nat -> - below <= v s - u s <= above) ->
    span n v <= span n u + (below + above).
Proof.
  intros Hn band; apply span_le; [assumption|]; intros s t Hs Ht.
  pose proof (band s Hs); pose proof (band t Ht); pose proof (difference_le_span n u s t Hs Ht);
    lra.
Qed.

Section Estimate.
Variables (M : model) (estimate : kernel) (gamma : R) (best learned : policy) (tolerance : R).
Hypothesis HM : valid M.
Hypothesis Hestimate : is_kernel M estimate.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis Hbest : is_policy M best.
Hypothesis Hlearned : is_policy M learned.

Local Notation n := (states M).
Let U := optimal_value M gamma.
Let U_hat := robust_value (recentred M estimate) gamma best.
Let V_hat := optimal_value (recentred M estimate) gamma.
Let W := robust_value M gamma learned.
Let W_hat := robust_value (recentred M estimate) gamma learned.
Let Delta := sup_distance n W_hat W + sup_distance n U_hat U.

Hypothesis Hsolver : sup_distance n V_hat W_hat <= tolerance.

Let Hn := some_state M HM.

(** Everything that is known of the five values in one state. *)
Lemma compared_values s : (s < n)%nat ->
  W s <= U s /\ U_hat s <= V_hat s /\ W_hat s <= V_hat s <= W_hat s + tolerance /\
  - sup_distance n W_hat W <= W_hat s - W s <= sup_distance n W_hat W /\
  - sup_distance n U_hat U <= U_hat s - U s <= sup_distance n U_hat U.
Proof.
  intros Hs; pose proof (recentred_valid M estimate HM Hestimate).
  pose proof (sup_distance_bounds n V_hat W_hat s Hs).
  repeat split; try (apply robust_value_le_optimal; auto; lra); try (now apply sup_distance_bounds).
  lra.
Qed.

Lemma error_nonneg : 0 <= Delta + tolerance.
Proof. pose proof (compared_values O Hn); unfold Delta; lra. Qed.

Lemma sharp_spans reference : span n U <= reference ->
  let bound := reference + Delta + tolerance in
  span n W <= bound /\ span n W_hat <= bound /\ span n U_hat <= bound /\ span n V_hat <= bound.
Proof.
  intros Hreference bound.
  set (a := sup_distance n U_hat U); set (b := sup_distance n W_hat W).
  assert (band : forall v below above, below + above = a + b + tolerance ->
            (forall s, (s < n)%nat -> - below <= v s - U s <= above) -> span n v <= bound).
  { intros v below above width inside; pose proof (span_in_band n U v below above Hn inside).
    unfold bound, Delta, a, b in *; lra. }
  repeat split;
    [apply (band W (a + b + tolerance) 0)|apply (band W_hat (a + tolerance) b)
    |apply (band U_hat a (b + tolerance))|apply (band V_hat a (b + tolerance))];
    try ring; intros s Hs; pose proof (compared_values s Hs); unfold a, b; lra.
Qed.

Lemma defect_bound level : anchor_defect n gamma level W_hat
  <= anchor_defect n gamma level U + (1 - gamma) * Delta + (1 - gamma) * tolerance.
Proof.
  pose proof error_nonneg.
  assert (minimum n U - (Delta + tolerance) <= minimum n W_hat).
  { apply le_minimum; [assumption|]; intros s Hs.
    pose proof (compared_values s Hs); pose proof (minimum_le n U s Hs); unfold Delta; lra. }
  pose proof (Rmax_l (level - (1 - gamma) * minimum n U) 0).
  pose proof (Rmax_r (level - (1 - gamma) * minimum n U) 0).
  unfold anchor_defect; apply Rmax_lub; nra.
Qed.

Lemma spans_and_budgets level anchor_span sigma reference : span n U <= reference ->
  let bound := reference + 2 * Delta + 2 * tolerance in
  let beta_star := anchor_defect n gamma level U in
  let beta_emp := anchor_defect n gamma level W_hat in
  (span n W <= bound /\ span n W_hat <= bound /\ span n U_hat <= bound /\ span n V_hat <= bound) /\
  beta_emp <= beta_star + (1 - gamma) * Delta + (1 - gamma) * tolerance /\
  forall larger, reference <= larger ->
    local_budget anchor_span sigma gamma larger beta_emp
    - local_budget anchor_span sigma gamma larger beta_star
    <= larger * (1 - gamma) * (Delta + tolerance).
Proof.
  intros Hreference; pose proof (sharp_spans reference Hreference) as spans; cbv zeta in *.
  pose proof error_nonneg; pose proof (defect_bound level); split; [lra|split; [assumption|]].
  intros larger Hlarger; assert (0 <= larger) by (pose proof (span_nonneg n U Hn); lra).
  unfold local_budget; nra.
Qed.

End Estimate.
