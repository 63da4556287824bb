(** The last step to the paper's wording: name the constants, count the samples
    of all pairs together, and add the terms that the proofs do without. *)

From Rmdp Require Export upper_bound.OnTheEvent upper_bound.Rate.

Lemma per_pair_count M N C factor size : valid M ->
  let pairs := INR (states M) * INR (actions M) in
  INR N * pairs >= C * pairs * factor * size -> C * factor * size <= INR N.
Proof.
  intros HM pairs Hmany. apply (Rmult_le_reg_r pairs); [|lra].
  apply Rmult_lt_0_compat; apply lt_0_INR, HM.
Qed.

Lemma informed_by_bounds M sigma N H_0 H_sigma epsilon delta tolerance :
  valid M -> unichain M -> radii_at_most M sigma -> (1 <= N)%nat ->
  nominal_span M <= H_0 -> robust_span M <= H_sigma ->
  0 < epsilon <= 1 -> 0 < delta <= 1 / 2 -> tolerance <= 1 / 400 * epsilon ->
  let pairs := INR (states M) * INR (actions M) in
  let enough size := INR N * pairs
    >= 10 ^ 10 * pairs * ln (H_sigma * pairs * INR N / (epsilon * delta)) * (size / epsilon ^ 2) in
  7 * sigma * H_0 <= epsilon /\ enough (Rmin H_0 H_sigma) \/
  7 * sigma * H_0 > epsilon /\ enough (Rmin H_0 H_sigma + sigma * H_sigma ^ 2) ->
  likely (samples M N) delta (fun seen => forall pi,
    algorithm_1 M N sigma H_0 H_sigma epsilon tolerance seen pi -> near_optimal M epsilon pi).
Proof.
  intros HM Hunichain Hsigma HN Hnominal Hrobust Hepsilon Hdelta Htolerance pairs enough Hcases.
  destruct Hcases as [[Hregime Hmany]|[Hregime Hmany]]; apply per_pair_count in Hmany; auto;
    unfold pairs in Hmany; rewrite <- (Rmult_assoc H_sigma) in Hmany;
    (eapply (span_informed M N sigma H_0 H_sigma); [..|exact Hmany| |apply Rmin_r|]; auto; lra).
Qed.

Lemma high_tolerance M sigma N epsilon delta tolerance :
  valid M -> unichain M -> radii_at_most M sigma -> (1 <= N)%nat ->
  0 < epsilon <= 1 -> 0 < delta <= 1 / 2 ->
  let H_0 := nominal_span M in
  let pairs := INR (states M) * INR (actions M) in
  7 * sigma * H_0 <= epsilon -> tolerance <= 1 / 400 * epsilon ->
  INR N * pairs
  >= 10 ^ 10 * pairs * (H_0 / epsilon ^ 2) * ln (pairs * H_0 * INR N / (epsilon * delta)) ->
  likely (samples M N) delta (fun seen => forall pi,
    algorithm_1 M N sigma H_0 (robust_span M) epsilon tolerance seen pi ->
    near_optimal M epsilon pi).
Proof.
  intros HM Hunichain Hsigma HN Hepsilon Hdelta H_0 pairs Hhigh Htolerance Hmany.
  apply per_pair_count in Hmany; [|exact HM]. pose proof (Rmin_l H_0 (robust_span M)).
  apply (span_informed M N sigma H_0 H_0 epsilon delta tolerance H_0); auto using Rle_refl; try lra.
  unfold average_log. replace (H_0 * _ * _) with (pairs * H_0) by (unfold pairs; ring). lra.
Qed.

(** The general form of Theorem 4, with the conditions on N in the paper's form. *)
Lemma two_conditions M sigma gamma N delta level h R_0 tolerance :
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  anchor M level h ->
  let n := states M in
  let U := optimal_value M gamma in
  let beta := anchor_defect n gamma level U in
  let budget := local_budget (anchor_scale n h) sigma gamma R_0 beta in
  let iota := log_factor M gamma N delta in
  anchor_scale n h <= R_0 -> span n U <= R_0 ->
  INR N >= 10 ^ 6 * (iota / (1 - gamma)) -> INR N >= 10 ^ 6 * (sigma * iota / (1 - gamma) ^ 2) ->
  let error := 320 * sqrt (budget * iota / (INR N * (1 - gamma) ^ 2))
               + 20000 * (beta * iota / (INR N * (1 - gamma) ^ 2))
               + 12 * (tolerance / (1 - gamma)) in
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    sup_distance n U (robust_value M gamma pi) <= error /\
    sup_distance n (robust_value (empirical M N seen) gamma pi) (robust_value M gamma pi) <= error).
Proof.
  intros HM Hsigma Hgamma HN Hdelta Hanchor n U beta budget iota Hscale Hspan Hmany Hrobust error.
  eapply (likely_mono (samples_law M N HM)).
  - apply (general_plug_in (paper_setting M gamma N delta HM Hgamma HN Hdelta) sigma level h R_0);
      auto; fold iota; (apply rate_from_count; [exact HN|try apply pow_lt|]; lra).
  - intros seen _ Hgood pi Hsolves. destruct (Hgood tolerance pi Hsolves) as [_ Hnear].
    rewrite root_over_gap in Hnear by lra. pose proof (lt_0_INR N HN). unfold error.
    assert (forall x, x * iota / (INR N * (1 - gamma) ^ 2) = x * (iota / INR N) / (1 - gamma) ^ 2)
      as Hsame by (intros; field; lra).
    now rewrite !Hsame.
Qed.

Lemma any_policy_error_padded K M sigma gamma N delta pi level h bound : 1 <= K ->
  valid M -> radii_at_most M sigma -> 1 / 2 <= gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  is_policy M pi -> anchor M level h ->
  let n := states M in
  let V := robust_value M gamma pi in
  anchor_scale n h <= bound -> span n V <= bound ->
  likely (samples M N) delta (fun seen =>
    let error := sup_distance n (robust_value (empirical M N seen) gamma pi) V in
    error <= 144 * K ^ 2 * local_error n N sigma gamma (log_factor M gamma N delta) level h bound V
             + 1 / 50 * error).
Proof.
  intros HK HM Hsigma Hgamma HN Hdelta Hpi Hanchor n V Hscale Hspan.
  eapply (likely_mono (samples_law M N HM)).
  - apply (any_policy_error M sigma gamma N delta pi level h); auto. lra.
  - intros seen _ Hgood error. specialize (Hgood bound Hscale Hspan). fold n V error in Hgood.
    assert (0 <= error) by apply sup_distance_nonneg, HM. apply (pow_R1_Rle _ 2) in HK.
    set (term := local_error _ _ _ _ _ _ _ _ _) in *.
    apply (Rmult_le_compat_r term) in HK; lra.
Qed.

Lemma constant_positive K : 1 <= K -> 0 < 144 * K ^ 2.
Proof. nra. Qed.
