(** A vector that solves a policy's robust Bellman equation up to noise of the
    size of its own deviation is close to the policy's value. The variances
    along any allowed chain are bounded by the noise, and the noise by the
    variances; the two bounds close. The true value in the empirical model and
    the empirical value in the true model are both such vectors. *)

From Rmdp Require Export upper_bound.Occupancy.

(** The shape of Bernstein's bound. The rate is iota / N. *)
Definition noise (K rate bound deviation : R) : R :=
  K * sqrt rate * deviation + K ^ 2 * bound * rate.

Definition error_bound (budget bound rate gamma : R) : R :=
  sqrt (budget * rate) / (1 - gamma) + bound * rate / (1 - gamma).

(** The deviation of v after one step of pi under the kernel P. *)
Definition step_stdev (M : model) (pi : policy) (P : kernel) (v : vector) : vector :=
  fun s => stdev (states M) (chain M pi P s) v.

Record nearly_solves (M : model) (gamma : R) (pi : policy) (V : vector) (level : R) (h : vector)
    (K rate bound slack : R) : Prop := {
  solves_scales : 1 <= K /\ 0 <= rate /\ 0 <= slack;
  solves_spans : anchor_scale (states M) h <= bound /\ span (states M) V <= bound;
  solves_low : (1 - gamma) * minimum (states M) V <= 1;
  value_residual : forall s, (s < states M)%nat ->
    Rabs (V s - policy_bellman M gamma pi V s)
    <= noise K rate bound (step_stdev M pi (nominal M) V s) + slack;
  anchor_residual : forall s, (s < states M)%nat ->
    step M 1 pi (nominal M) h s
    <= level + h s + noise K rate bound (step_stdev M pi (nominal M) h s)
}.

Lemma radius_bound_nonneg M sigma : valid M -> radii_at_most M sigma -> 0 <= sigma.
Proof.
  intros HM Hsigma. apply Rle_trans with (radius M 0 0); [apply HM|apply Hsigma]; apply HM.
Qed.

Lemma anchor_scale_bounds n h : 1 <= anchor_scale n h /\ span n h <= anchor_scale n h.
Proof. split; [apply Rmax_l|apply Rmax_r]. Qed.

Lemma defect_nonneg n gamma level v : 0 <= anchor_defect n gamma level v.
Proof. apply Rmax_r. Qed.

(** Each term of the budget is at least 0. *)
Lemma budget_terms sigma gamma bound beta : 0 <= sigma -> gamma < 1 -> 0 <= bound -> 0 <= beta ->
  0 <= bound * beta /\ 0 <= sigma * bound ^ 2 /\ 0 <= (1 - gamma) * bound ^ 2.
Proof. intros. pose proof (pow2_ge_0 bound). repeat split; apply Rmult_le_pos; lra. Qed.

(** a and b are the mean deviations of the value and of the anchor. *)
Lemma self_bounding t bound w root slack a b :
  0 <= t -> 0 <= bound -> 0 <= w <= root -> 0 <= slack -> 0 <= a -> 0 <= b ->
  let z := t * bound in
  b ^ 2 <= 2 * root ^ 2 + 2 * z * (b + w + z) ->
  a ^ 2 <= 12 * root ^ 2 + 8 * z * (a + w + z) + 12 * z * (b + w + z) + 8 * bound * slack ->
  t * a <= 13 * (t * (root + z)) + slack.
Proof.
  intros Ht Hbound Hw Hslack Ha Hb z Hanchor Hvalue.
  assert (0 <= z) as Hz by now apply Rmult_le_pos. set (m := root + z).
  assert (b ^ 2 <= 2 * m ^ 2 + 2 * m * b) as Hquadratic by (unfold m; clear Hvalue; nra).
  assert (z <= m) as Hm by (unfold m; lra).
  assert (b <= 11 / 4 * m) as Hsmall by (clear - Hquadratic Hm Hz; nra).
  assert (a ^ 2 <= 53 * m ^ 2 + 8 * m * a + 8 * bound * slack) as Hsquare.
  { assert (z * b <= m * (11 / 4 * m)) by (apply Rmult_le_compat; lra).
    assert (z * a <= m * a) by (apply Rmult_le_compat_r; lra).
    assert (z * w <= z * root) by (apply Rmult_le_compat_l; lra).
    assert (0 <= z * root) by (apply Rmult_le_pos; lra).
    pose proof (pow2_ge_0 root). unfold m in *. lra. }
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 t)) in Hsquare.
  pose proof (Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ Ht Hslack) Hm) as Hlast. unfold z in Hlast.
  assert ((t * a) ^ 2 <= 53 * (t * m) ^ 2 + 8 * (t * m) * (t * a) + 8 * (t * m) * slack) as Hfinal
    by lra.
  assert (0 <= t * m) as Hpositive by (apply Rmult_le_pos; lra).
  revert Hfinal Hpositive. generalize (t * a), (t * m). clear - Hslack. intros x y Hx Hy. nra.
Qed.

Section Policy.
Variables (M : model) (sigma : R) (pi : policy).
Hypothesis HM : valid M.
Hypothesis Hsigma : radii_at_most M sigma.
Hypothesis Hpi : is_policy M pi.
Local Notation n := (states M).
Let Hn := some_state M HM.
Let Hcentre s := chain_row M pi _ s Hpi (nominal_allowed M HM).

Lemma chain_near_nominal P s : allowed_kernel M P -> (s < n)%nat ->
  total_variation n (chain M pi P s) (chain M pi (nominal M) s) <= sigma.
Proof.
  intros HP Hs. apply total_variation_mixture; [auto|]. intros a Ha.
  eapply Rle_trans; [now apply HP|now apply Hsigma].
Qed.

Lemma stdev_near_nominal P v bound s : allowed_kernel M P -> span n v <= bound -> (s < n)%nat ->
  Rabs (step_stdev M pi P v s - step_stdev M pi (nominal M) v s) <= bound * sqrt sigma.
Proof.
  intros HP Hspan Hs. eapply Rle_trans; [apply sharp_deviation; auto using chain_row|].
  apply Rmult_le_compat; auto using span_nonneg, sqrt_pos, sqrt_le_1_alt, chain_near_nominal.
Qed.

Context {gamma : R} {V : vector} {level : R} {h : vector} {K rate bound slack : R}.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis Hsolves : nearly_solves M gamma pi V level h K rate bound slack.
Let budget := local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V).
Let residual s := noise K rate bound (step_stdev M pi (nominal M) V s) + slack.

Lemma residual_along_chain P s mu : allowed_kernel M P -> (s < n)%nat ->
  occupancy n gamma (chain M pi P) s mu ->
  dot n mu residual <= 15 * K ^ 2 * (sqrt (budget * rate) + bound * rate) + 2 * slack.
Proof.
  intros HP Hs Hmu. destruct Hsolves as [(HK & Hrate & Hslack) [Hh HV] Hlow Hvalue Hanchor].
  pose proof (anchor_scale_bounds n h) as Hscale. pose proof (proj1 Hmu) as Hweights.
  pose proof (radius_bound_nonneg M sigma HM Hsigma) as Hradius.
  pose proof (fun i => chain_row M pi P i Hpi HP) as HQ.
  set (t := K * sqrt rate). set (w := bound * sqrt sigma). set (extra := t * (w + t * bound)).
  assert (0 <= t) as Ht by (apply Rmult_le_pos; [lra|apply sqrt_pos]).
  assert (0 <= w) as Hw by (apply Rmult_le_pos; [lra|apply sqrt_pos]).
  assert (t ^ 2 = K ^ 2 * rate) as Htsquare by (unfold t; now rewrite Rpow_mult_distr, pow2_sqrt).
  assert (w ^ 2 = sigma * bound ^ 2) as Hwsquare
    by (unfold w; rewrite Rpow_mult_distr, pow2_sqrt; lra).
  assert (forall v i, span n v <= bound -> (i < n)%nat ->
    0 <= noise K rate bound (step_stdev M pi (nominal M) v i) <= t * step_stdev M pi P v i + extra)
    as Hnoise.
  { intros v i Hv Hi. pose proof (stdev_near_nominal P v bound i HP Hv Hi) as Hnear.
    apply Rabs_le_iff in Hnear. fold w in Hnear.
    assert (0 <= step_stdev M pi (nominal M) v i) as Hdeviation by apply stdev_nonneg.
    unfold noise, extra. fold t. replace (K ^ 2 * bound * rate) with (t ^ 2 * bound) by nra.
    assert (0 <= bound) as Hbound by lra. clear - Hnear Ht Hdeviation Hbound. split; nra. }
  destruct (anchored_variance M gamma _ HM Hgamma HQ s mu Hmu
    (fun i => dot (actions M) (pi i) (reward M i)) V level h
    (fun i => t * step_stdev M pi P V i + (extra + slack))
    (fun i => t * step_stdev M pi P h i + (extra + sigma * bound)) bound Hh HV Hlow)
    as [Hfirst Hsecond].
  { intros i Hi. pose proof (Hnoise V i HV Hi). pose proof (Hnoise h i ltac:(lra) Hi).
    specialize (Hvalue i Hi). apply Rabs_le_iff in Hvalue. specialize (Hanchor i Hi).
    pose proof (policy_bellman_le_step M gamma pi P V i ltac:(lra) Hpi HP Hi).
    pose proof (policy_reward_range M HM pi i Hpi Hi).
    pose proof (dot_total_variation_span n _ _ h (HQ i Hi) (Hcentre i Hi)).
    pose proof (Rmult_le_compat _ _ (span n h) bound (total_variation_nonneg _ _ _)
                  (span_nonneg n h Hn) (chain_near_nominal P i HP Hi) ltac:(lra)).
    assert (0 <= sigma * bound) by (apply Rmult_le_pos; lra). unfold step in *. lra. }
  rewrite !(dot_affine n mu Hweights) in Hfirst. rewrite !(dot_affine n mu Hweights) in Hsecond.
  assert (forall v, 0 <= dot n mu (step_stdev M pi P v) /\
    dot n mu (step_stdev M pi P v) ^ 2 <= dot n mu (fun i => variance n (chain M pi P i) v))
    as Hjensen.
  { intros v. split; [apply dot_at_least; auto; intros; apply stdev_nonneg|].
    eapply Rle_trans; [now apply mean_squared|]. right. apply dot_ext. intros i Hi.
    apply stdev_square. auto. }
  pose proof (Hjensen V) as HjensenV. pose proof (Hjensen h) as Hjensenh.
  pose proof (budget_terms sigma gamma bound _ Hradius (proj2 Hgamma) ltac:(lra)
                (defect_nonneg n gamma level V)) as Hterms.
  assert (w ^ 2 <= budget) as Hbudget by (unfold budget, local_budget; lra).
  assert (sqrt budget ^ 2 = budget) as Hroot by (apply pow2_sqrt; lra).
  assert (w <= sqrt budget) as Hwroot by (apply le_of_squares; [apply sqrt_pos|lra]).
  assert (t * dot n mu (step_stdev M pi P V) <= 13 * (t * (sqrt budget + t * bound)) + slack).
  { apply (self_bounding t bound w _ slack _ (dot n mu (step_stdev M pi P h))); try lra;
      rewrite Hroot; unfold budget, local_budget, anchor_scale, extra in *; lra. }
  apply Rle_trans with (dot n mu (fun i => t * step_stdev M pi P V i + (extra + slack))).
  { apply dot_le; [exact Hweights|]. intros i Hi. pose proof (Hnoise V i HV Hi). unfold residual.
    lra. }
  rewrite dot_affine, sqrt_mult by (auto; lra).
  apply (Rmult_le_compat_l t) in Hwroot; [|exact Ht]. apply (f_equal (Rmult bound)) in Htsquare.
  assert (1 * (t * sqrt budget) <= K * (t * sqrt budget))
    by (apply Rmult_le_compat_r; [apply Rmult_le_pos; [exact Ht|apply sqrt_pos]|exact HK]).
  assert (0 <= t * w) by now apply Rmult_le_pos.
  assert (0 <= bound * t ^ 2) by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
  unfold extra, t in *. lra.
Qed.

(** A bound on whatever grows along an allowed chain by at most the residual. *)
Theorem carried_residual P d : allowed_kernel M P ->
  (forall s, (s < n)%nat -> d s - gamma * dot n (chain M pi P s) d <= residual s) ->
  forall s, (s < n)%nat ->
    d s <= 15 * K ^ 2 * error_bound budget bound rate gamma + 2 * slack / (1 - gamma).
Proof.
  intros HP Hd s Hs.
  destruct (occupancy_exists M gamma _ HM Hgamma (fun i => chain_row M pi P i Hpi HP) s Hs)
    as (mu & Hmu).
  apply (Rmult_le_reg_l (1 - gamma)); [lra|]. rewrite <- (proj2 Hmu d).
  eapply Rle_trans; [apply dot_le; [apply Hmu|exact Hd]|].
  eapply Rle_trans; [exact (residual_along_chain P s mu HP Hs Hmu)|].
  right. unfold error_bound. field. lra.
Qed.

Theorem near_robust_value : sup_distance n (robust_value M gamma pi) V
  <= 15 * K ^ 2 * error_bound budget bound rate gamma + 2 * slack / (1 - gamma).
Proof.
  set (W := robust_value M gamma pi). assert (0 <= gamma < 1) as Hclosed by lra.
  pose proof (robust_value_fixed M HM gamma Hclosed pi Hpi) as Hfixed. fold W in Hfixed.
  assert (forall u v, (forall s, (s < n)%nat ->
      u s - policy_bellman M gamma pi u s - (v s - policy_bellman M gamma pi v s) <= residual s) ->
    forall s, (s < n)%nat ->
      u s - v s <= 15 * K ^ 2 * error_bound budget bound rate gamma + 2 * slack / (1 - gamma))
    as Hside.
  { intros u v Hgap. destruct (worst_step M HM v) as (P & HP & Hworst).
    apply (carried_residual P (fun s => u s - v s) HP). intros s Hs. specialize (Hgap s Hs).
    pose proof (policy_bellman_le_step M gamma pi P u s (proj1 Hclosed) Hpi HP Hs).
    rewrite (Hworst gamma pi s Hs) in Hgap. rewrite dot_minus. unfold step in *. lra. }
  apply maximum_le; [exact Hn|]. intros s Hs. apply Rabs_le. split.
  1: apply Ropp_le_cancel; rewrite Ropp_involutive, Ropp_minus_distr.
  all: apply Hside; [|exact Hs]; intros i Hi; pose proof (Hfixed i Hi);
    pose proof (proj1 (Rabs_le_iff _ _) (value_residual _ _ _ _ _ _ _ _ _ _ Hsolves i Hi));
    unfold residual; lra.
Qed.

End Policy.
