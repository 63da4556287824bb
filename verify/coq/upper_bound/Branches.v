(** Both branches of Algorithm 1 return a policy that is near the robust optimal
    gain. Each is the plug-in theorem with a suitable anchor, and then a passage
    from values to gains. The spans that the algorithm is given need only bound
    the true ones. *)

From Rmdp Require Export upper_bound.Conditions paper.Reduction paper.OptimalBias.

Lemma nominal_span_at_least_one M : 1 <= nominal_span M.
Proof. apply Rmax_l. Qed.

(** The logarithm in the conditions of Theorem 2. *)
Definition average_log (M : model) (N : nat) (H epsilon delta : R) : R :=
  ln (H * INR (states M) * INR (actions M) * INR N / (epsilon * delta)).

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros Hx [Hless| ->]; [now apply Rlt_le, ln_increasing|lra]. Qed.

Lemma average_setting M N H horizon epsilon delta : valid M -> (0 < N)%nat ->
  0 < epsilon <= 1 -> 0 < delta <= 1 / 2 -> 1 <= H -> 1 < horizon <= 20 * H ->
  confident M (1 - epsilon / horizon) N delta (13 * average_log M N H epsilon delta).
Proof.
  intros HM HN Hepsilon Hdelta HH Hhorizon.
  assert (0 < epsilon / horizon < 1) as Hgap.
  { assert (epsilon / horizon * horizon = epsilon) by (field; lra). split; nra. }
  split; auto; try lra. unfold average_log, log_factor.
  pose proof (count_at_least_one N HN) as Hcount.
  pose proof (product_at_least_one _ _ (count_at_least_one _ (some_state M HM))
                (count_at_least_one _ (some_action M HM))) as Hpairs.
  pose proof (product_at_least_one _ _ HH Hpairs) as Hsize.
  set (x := H * INR (states M) * INR (actions M) * INR N / (epsilon * delta)).
  assert (2 * INR N <= x) as Hx.
  { apply le_quotient; [apply Rmult_lt_0_compat; lra|].
    assert (epsilon * delta <= 1 * (1 / 2)) as Hsmall by (apply Rmult_le_compat; lra).
    apply (Rmult_le_compat_l (INR N)) in Hsmall, Hsize; lra. }
  replace (54 * _ * _ * _ / _) with (54 * (horizon / H) * (INR N * x)) by (unfold x; field; lra).
  replace 13 with (INR 13) by (simpl; lra). rewrite <- ln_pow by lra.
  assert (0 < horizon / H <= 20) as Hratio
    by (split; [apply Rdiv_lt_0_compat|apply quotient_le]; lra).
  assert (0 < INR N * x <= x ^ 2) as Hsquare by (clearbody x; clear - Hx Hcount; nra).
  apply ln_le; [apply Rmult_lt_0_compat; lra|]. rewrite (pow_add x 11 2 : x ^ 13 = _).
  apply Rmult_le_compat; try lra. apply Rle_trans with (2 ^ 11); [lra|apply pow_incr; lra].
Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).
Let Hn := some_state M HM.

Lemma value_near_gain gamma rho h H : 0 < gamma < 1 -> solution M rho h -> span n h <= H ->
  span n (optimal_value M gamma) <= 2 * H /\
  forall s, (s < n)%nat -> - H <= optimal_value M gamma s - rho / (1 - gamma) <= H.
Proof.
  intros Hgamma Hsolution Hspan.
  assert (forall s, (s < n)%nat -> - H <= optimal_value M gamma s - rho / (1 - gamma) <= H)
    as Hnear.
  { intros s Hs. pose proof (value_near_bias M HM gamma rho h s Hgamma Hsolution Hs).
    pose proof (minimum_le n h s Hs). pose proof (le_maximum n h s Hs). unfold span in Hspan. lra. }
  split; [|exact Hnear]. apply span_le; [exact Hn|]. intros i j Hi Hj.
  apply Hnear in Hi, Hj. lra.
Qed.

Lemma defect_of_floor gamma level rho H V : gamma < 1 -> rho <= level -> 0 <= H ->
  (forall s, (s < n)%nat -> - H <= V s - rho / (1 - gamma) <= H) ->
  anchor_defect n gamma level V <= level - rho + (1 - gamma) * H.
Proof.
  intros Hgamma Hlevel HH Hnear. apply Rmax_lub; [|nra].
  destruct (minimum_attained n V Hn) as (s & Hs & ->).
  pose proof (Rmult_le_compat_l (1 - gamma) _ _ ltac:(lra) (proj1 (Hnear s Hs))).
  assert ((1 - gamma) * (rho / (1 - gamma)) = rho) by (field; lra). lra.
Qed.

Lemma nominal_anchor : unichain M -> exists rho h,
  nominal_solution M rho h /\ anchor M rho h /\ anchor_scale n h = nominal_span M.
Proof.
  intros Hunichain. destruct (nominal_solution_exists M HM Hunichain) as (rho & h & Hsolution).
  exists rho, h. repeat split; [exact Hsolution|intros s Hs; right; auto|].
  symmetry. now apply (nominal_span_of_solution M HM Hunichain rho).
Qed.

(** A policy whose nominal value lies in a narrow band loses little to nature. *)
Lemma gain_of_nominal_value sigma gamma pi floor width : radii_at_most M sigma -> 0 < gamma < 1 ->
  is_policy M pi ->
  (forall s, (s < n)%nat -> floor <= robust_value (without_nature M) gamma pi s <= floor + width) ->
  forall s, (s < n)%nat -> (1 - gamma) * floor - sigma * width <= robust_gain M pi s.
Proof.
  intros Hsigma Hgamma Hpi Hband. set (W := robust_value (without_nature M) gamma pi) in *.
  assert (span n W <= width) as Hspan
    by (apply span_le; [exact Hn|]; intros i j Hi Hj; apply Hband in Hi, Hj; lra).
  apply (robust_gain_at_least M HM pi Hpi _ W). intros s Hs.
  pose proof (robust_value_fixed _ (without_nature_valid M HM) gamma ltac:(lra) pi Hpi s Hs)
    as Hfixed.
  fold W in Hfixed. rewrite Hfixed, without_nature_policy_bellman, step_by_action by assumption.
  rewrite Rplus_comm, <- (Rmult_1_l (dot _ _ _)), <- dot_affine by auto.
  apply dot_le; [auto|]. intros a Ha. pose proof (worst_mean_near_nominal M HM s a Hs Ha W).
  assert (radius M s a * span n W <= sigma * width)
    by (apply Rmult_le_compat; auto using span_nonneg, radius_nonneg).
  assert (floor <= dot n (nominal M s a) W) as Hfloor
    by (apply dot_at_least; [now apply HM|apply Hband]).
  apply (Rmult_le_compat_l (1 - gamma)) in Hfloor; lra.
Qed.

End Model.

Section Branches.
Variables (M : model) (N : nat) (sigma H_0 H epsilon delta tolerance size : R).
Hypothesis HM : valid M.
Hypothesis Hunichain : unichain M.
Hypothesis Hsigma : radii_at_most M sigma.
Hypothesis HN : (0 < N)%nat.
Hypothesis Hepsilon : 0 < epsilon <= 1.
Hypothesis Hdelta : 0 < delta <= 1 / 2.
Hypothesis Htolerance : tolerance <= epsilon / 400.
Hypothesis Hnominal : nominal_span M <= H_0.
Hypothesis Hmany : 10 ^ 10 * average_log M N H epsilon delta * (size / epsilon ^ 2) <= INR N.
Local Notation n := (states M).
Local Notation rate := (13 * average_log M N H epsilon delta / INR N).
Let Hn := some_state M HM.

Lemma budget_is_small k budget : 0 < rate -> 0 <= k -> budget <= k * size ->
  10 ^ 10 * (budget * rate) <= 13 * k * epsilon ^ 2.
Proof.
  intros Hrate Hk Hbudget. apply (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Hrate)) in Hbudget.
  assert (10 ^ 10 * size * (average_log M N H epsilon delta / INR N) <= epsilon ^ 2) as Hsize
    by (apply rate_from_count; [exact HN|apply pow_lt|]; lra).
  apply (Rmult_le_compat_l k _ _ Hk) in Hsize. lra.
Qed.

Theorem nominal_branch : H_0 <= H -> H_0 <= size -> 7 * sigma * H_0 <= epsilon ->
  likely (samples M N) delta (fun seen => forall pi,
    solves (without_nature (empirical M N seen)) (1 - epsilon / (20 * H_0)) tolerance pi ->
    near_optimal M epsilon pi).
Proof.
  intros HH Hsize Hhigh. pose proof (nominal_span_at_least_one M).
  pose proof (without_nature_valid M HM) as Hplain.
  pose proof (average_setting _ N H (20 * H_0) _ _ Hplain HN Hepsilon Hdelta ltac:(lra) ltac:(lra))
    as Hsetting.
  set (gamma := 1 - epsilon / (20 * H_0)) in *. pose proof Hsetting as [_ Hgamma _ _ _].
  assert ((1 - gamma) * H_0 = epsilon / 20) as Hscaled by (unfold gamma; field; lra).
  destruct (nominal_anchor M HM Hunichain) as (rho & h & Hsolution & Hanchor & Hscale).
  pose proof (anchor_scale_bounds n h). apply (nominal_solution_iff M HM) in Hsolution as Hsolved.
  destruct (value_near_gain _ Hplain gamma rho h H_0 Hgamma Hsolved ltac:(simpl; lra))
    as [Hspan Hnear].
  eapply (likely_mono (samples_law M N HM)).
  - apply (plug_in_accuracy Hsetting 0 rho h (2 * H_0)) with (accuracy := H_0);
      [now right|exact Hanchor|simpl; lra|exact Hspan|lra|].
    pose proof (defect_of_floor _ Hplain gamma rho rho H_0 _ ltac:(lra) ltac:(lra) ltac:(lra) Hnear)
      as Hdefect.
    change (states (without_nature M)) with n in *. rewrite Hscaled in *.
    set (budget := local_budget _ _ _ _ _).
    enough (budget <= 13 / 10 * size) as Hbudget.
    { apply (budget_is_small _ _ (confident_rate Hsetting)) in Hbudget; [|lra].
      change (average_log (without_nature M)) with (average_log M).
      pose proof (pow2_ge_0 epsilon). lra. }
    apply (Rmult_le_compat_l H_0) in Hdefect; [|lra]. apply (f_equal (Rmult H_0)) in Hscaled.
    pose proof (Rmult_le_compat_l H_0 _ _ ltac:(lra) (proj2 Hepsilon)).
    unfold budget, local_budget. lra.
  - intros seen _ Hgood pi Hsolves s Hs. specialize (Hgood tolerance pi ltac:(lra) Hsolves).
    assert ((1 - gamma) * (rho / (1 - gamma) - 2 * H_0) - sigma * (3 * H_0) <= robust_gain M pi s).
    { apply gain_of_nominal_value; auto; [apply Hsolves|]. intros t Ht. pose proof (Hnear t Ht).
      pose proof (robust_value_le_optimal _ Hplain gamma ltac:(lra) pi t (proj1 Hsolves) Ht).
      pose proof (sup_distance_bounds (states (without_nature M))
        (optimal_value (without_nature M) gamma) (robust_value (without_nature M) gamma pi) t Ht).
      lra. }
    destruct (perturbation_bound M HM Hunichain sigma Hsigma) as (best & _ & Hgains).
    specialize (Hgains s Hs). rewrite (nominal_optimal_gain_of_solution M HM rho h) in Hgains
      by auto.
    assert ((1 - gamma) * (rho / (1 - gamma)) = rho) by (field; lra). lra.
Qed.

Section Robust.
Variable H_sigma : R.
Hypothesis Hrobust : robust_span M <= H_sigma.
Let gamma := 1 - epsilon / (3 * H_sigma).
Hypothesis Hsize :
  H_sigma <= H_0 /\ 7 * sigma * H_0 <= epsilon /\ H_sigma <= size \/
  7 * sigma * H_0 > epsilon /\ Rmin H_0 H_sigma + sigma * H_sigma ^ 2 <= size.

(** The anchor is the nominal optimum if its span is the less, and else trivial. *)
Lemma robust_anchor : 0 < gamma < 1 -> span n (optimal_value M gamma) <= 2 * H_sigma /\
  exists level h, anchor M level h /\ anchor_scale n h <= 2 * H_sigma /\
    local_budget (anchor_scale n h) sigma gamma (2 * H_sigma)
                 (anchor_defect n gamma level (optimal_value M gamma)) <= 20 * size.
Proof.
  intros Hgamma. pose proof (robust_span_at_least_one M). pose proof (nominal_span_at_least_one M).
  pose proof (radius_bound_nonneg M sigma HM Hsigma) as Hradius.
  pose proof (Rmult_le_pos _ _ Hradius (pow2_ge_0 H_sigma)).
  assert ((1 - gamma) * H_sigma * H_sigma = epsilon * H_sigma / 3) by (unfold gamma; field; lra).
  destruct (solution_within_span M HM Hunichain) as (gain & bias & Hsolution & Hbias).
  destruct (value_near_gain M HM gamma gain bias H_sigma Hgamma Hsolution ltac:(lra))
    as [Hspan Hnear].
  split; [exact Hspan|]. unfold local_budget. destruct (Rle_lt_dec H_sigma H_0) as [Horder|Horder].
  - exists 1, (fun _ => 0). rewrite trivial_scale by exact Hn. rewrite Rmin_right in Hsize by lra.
    split; [now apply trivial_anchor|]. split; [lra|].
    pose proof (Rmult_le_compat_l H_sigma _ _ ltac:(lra) (trivial_defect M gamma HM Hgamma)).
    pose proof (Rmult_le_compat_l H_sigma _ _ ltac:(lra) (proj2 Hepsilon)).
    destruct Hsize as [(_ & Hhigh & Hlinear)|[_ Hquadratic]]; [|lra].
    apply (Rmult_le_compat_l H_sigma) in Hhigh; [|lra].
    apply (Rmult_le_compat_l (sigma * H_sigma)) in Horder; [lra|apply Rmult_le_pos; lra].
  - destruct Hsize as [?|[Hlow Hquadratic]]; [lra|]. rewrite Rmin_left in Hquadratic by lra.
    destruct (nominal_anchor M HM Hunichain) as (rho & h & Hsolved & Hanchor & Hscale).
    exists rho, h. split; [exact Hanchor|]. split; [lra|].
    destruct (perturbation_bound M HM Hunichain sigma Hsigma) as (best & _ & Hgains).
    specialize (Hgains _ Hn). rewrite (nominal_optimal_gain_of_solution M HM rho h) in Hgains
      by auto.
    rewrite (optimal_gain_of_solution M HM gain bias) in Hgains by auto.
    pose proof (defect_of_floor M HM gamma rho gain H_sigma _ ltac:(lra) ltac:(lra) ltac:(lra)
      Hnear).
    assert (sigma * nominal_span M <= sigma * H_0 <= sigma * H_sigma)
      by (split; apply Rmult_le_compat_l; lra).
    assert (H_sigma * anchor_defect n gamma rho (optimal_value M gamma)
            <= H_sigma * (sigma * H_sigma + (1 - gamma) * H_sigma))
      by (apply Rmult_le_compat_l; lra).
    assert (H_sigma * epsilon <= H_sigma * (7 * sigma * H_sigma)) by (apply Rmult_le_compat_l; lra).
    lra.
Qed.

Theorem robust_branch : H_sigma <= H ->
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi -> near_optimal M epsilon pi).
Proof.
  intros HH. pose proof (robust_span_at_least_one M).
  pose proof (average_setting M N H (3 * H_sigma) _ _ HM HN Hepsilon Hdelta ltac:(lra) ltac:(lra))
    as Hsetting. fold gamma in Hsetting. pose proof Hsetting as [_ Hgamma _ _ _].
  assert ((1 - gamma) * H_sigma = epsilon / 3) as Hscaled by (unfold gamma; field; lra).
  destruct (robust_anchor Hgamma) as (Hspan & level & h & Hanchor & Hscale & Hbudget).
  apply (budget_is_small _ _ (confident_rate Hsetting)) in Hbudget; [|lra].
  eapply (likely_mono (samples_law M N HM)).
  - apply (plug_in_accuracy Hsetting sigma level h _ Hsigma Hanchor Hscale Hspan H_sigma); [lra|].
    rewrite Hscaled. pose proof (pow2_ge_0 epsilon). lra.
  - intros seen _ Hgood pi Hsolves s Hs. specialize (Hgood tolerance pi ltac:(lra) Hsolves).
    eapply Rle_trans; [apply (sharp_reduction M HM Hunichain gamma pi H_sigma); auto|].
    + apply Hsolves.
    + intros t Ht. eapply Rle_trans; [now apply (sup_distance_bounds n)|exact Hgood].
    + pose proof (Rmult_le_compat_l (1 - gamma) _ _ ltac:(lra) Hrobust). lra.
Qed.

End Robust.

(** [size] is the factor of the condition that applies. *)
Theorem span_informed H_sigma : robust_span M <= H_sigma -> Rmin H_0 H_sigma <= H ->
  7 * sigma * H_0 <= epsilon /\ Rmin H_0 H_sigma <= size \/
  7 * sigma * H_0 > epsilon /\ Rmin H_0 H_sigma + sigma * H_sigma ^ 2 <= size /\ H_sigma <= H ->
  likely (samples M N) delta (fun seen => forall pi,
    algorithm_1 M N sigma H_0 H_sigma epsilon tolerance seen pi -> near_optimal M epsilon pi).
Proof.
  intros Hrobust HH Hcases. pose proof (samples_law M N HM) as Hlaw.
  assert (H_0 < H_sigma /\ Rmin H_0 H_sigma = H_0 \/ H_sigma <= H_0 /\ Rmin H_0 H_sigma = H_sigma)
    as Horder by (extremes; lra).
  assert ((H_0 < H_sigma /\ 7 * sigma * H_0 <= epsilon) \/
          ~ (H_0 < H_sigma /\ 7 * sigma * H_0 <= epsilon)) as [Hbranch|Hbranch] by lra.
  - eapply (likely_mono Hlaw); [apply nominal_branch; lra|]. intros seen _ Hgood pi [Hrun _]. auto.
  - eapply (likely_mono Hlaw); [apply (robust_branch H_sigma); lra|].
    intros seen _ Hgood pi [_ Hrun]. auto.
Qed.

End Branches.
