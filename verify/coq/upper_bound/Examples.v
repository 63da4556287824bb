(** Cases that meet the hypotheses of each statement of UpperBounds.v, whatever
    its constants, so that none is true for want of a case. The risk is at most
    1/2, so each promises a probability of at least 1/2. N stands on both sides
    of its conditions, and a large one meets them since ln N is less than N. *)

From Rmdp Require Import lower_bound.SpanPairs paper.Hill upper_bound.Statements UpperBounds.

Lemma enough_samples A B p : 0 < B -> exists N, (1 <= N)%nat /\ A * ln (B * INR N ^ p) <= INR N.
Proof.
  intros HB. set (c := Rabs (ln B) + 2 * INR p). pose proof (pos_INR p) as Hp.
  pose proof (Rabs_bounds (ln B)). assert (0 <= c) as Hc by (unfold c; lra).
  pose proof (Rmult_le_pos _ _ (Rabs_pos A) Hc).
  destruct (natural_ceiling (Rabs A * c + 1)) as (k & Hk & _); [lra|].
  assert (1 <= k)%nat by (apply INR_le; simpl; lra). exists (k * k)%nat. split; [lia|].
  rewrite mult_INR, ln_mult, ln_pow, ln_mult by (try apply pow_lt; nra).
  assert (0 <= ln (INR k) <= INR k) as Hlog.
  { split; [rewrite <- ln_1; apply ln_le; lra|].
    pose proof (exp_ineq1_le (ln (INR k))) as Hexp. rewrite exp_ln in Hexp; lra. }
  eapply Rle_trans; [apply Rle_abs|]. rewrite Rabs_mult.
  apply Rle_trans with (Rabs A * (c * INR k)); [|nra].
  apply Rmult_le_compat_l; [apply Rabs_pos|]. apply Rabs_le. unfold c. split; nra.
Qed.

(** * Chance and solvers *)

(** The samples have a law of total mass 1, so no event is likely for free. *)
Theorem samples_have_a_law : forall M N event, valid M ->
  0 <= probability (samples M N) event <= 1 /\
  probability (samples M N) (fun seen => ~ event seen) = 1 - probability (samples M N) event.
Proof.
  intros M N event HM. pose proof (samples_law M N HM) as Hlaw.
  split; [apply (probability_range Hlaw)|apply (probability_not Hlaw)].
Qed.

(** On every outcome a solver has a policy to return, and so has Algorithm 1. *)
Theorem solvers_exist : forall M N gamma tolerance,
  valid M -> (1 <= N)%nat -> 0 < gamma < 1 -> 0 <= tolerance ->
  likely (samples M N) 0 (fun seen => exists pi, solves (empirical M N seen) gamma tolerance pi).
Proof.
  intros M N gamma tolerance HM HN Hgamma Htolerance.
  apply (likely_sure (samples_law M N HM)); [lra|]. intros seen Hseen.
  apply exact_solver; auto using empirical_valid. lra.
Qed.

Theorem algorithm_1_has_an_output : forall M N sigma epsilon tolerance,
  valid M -> (1 <= N)%nat -> 0 < epsilon <= 1 -> 0 <= tolerance ->
  likely (samples M N) 0 (fun seen => exists pi,
    algorithm_1 M N sigma (nominal_span M) (robust_span M) epsilon tolerance seen pi).
Proof.
  intros M N sigma epsilon tolerance HM HN Hepsilon Htolerance.
  apply (likely_sure (samples_law M N HM)); [lra|]. intros seen Hseen.
  destruct (algorithm_1_returns M N sigma (nominal_span M) (robust_span M) epsilon tolerance seen)
    as (pi & _ & Hruns); eauto using nominal_span_at_least_one, robust_span_at_least_one.
Qed.

(** * Average reward *)

(** Each regime of Theorem 2 has a model with either order of the spans. *)
Theorem theorem_2_applies : forall C H_0 H_sigma epsilon size, 1 <= H_0 -> 1 <= H_sigma ->
  0 < epsilon <= 1 -> forall sigma, sigma = epsilon / (7 * H_0) \/ sigma = epsilon ->
  exists M N, valid M /\ unichain M /\ radii_at_most M sigma /\ (1 <= N)%nat /\
    nominal_span M = H_0 /\ robust_span M = H_sigma /\
    (sigma = epsilon / (7 * H_0) -> 7 * sigma * H_0 <= epsilon) /\
    (sigma = epsilon -> 7 * sigma * H_0 > epsilon) /\
    let pairs := INR (states M) * INR (actions M) in
    INR N * pairs
    >= C * pairs * ln (H_sigma * pairs * INR N / (epsilon * (1 / 2))) * (size / epsilon ^ 2).
Proof.
  intros C H_0 H_sigma epsilon size Hnominal Hrobust Hepsilon sigma Hregime.
  destruct (every_pair_of_spans sigma H_0 H_sigma)
    as (M & HM & Hunichain & Hsigma & Hfirst & Hsecond); auto.
  { destruct Hregime as [->| ->]; [apply Rdiv_lt_0_compat|]; lra. }
  set (pairs := INR (states M) * INR (actions M)).
  assert (0 < pairs) as Hpairs by (apply Rmult_lt_0_compat; apply lt_0_INR, HM).
  destruct (enough_samples (C * (size / epsilon ^ 2)) (H_sigma * pairs / (epsilon * (1 / 2))) 1)
    as (N & HN & Hmany); [apply Rdiv_lt_0_compat; nra|].
  exists M, N. do 6 (split; [assumption|]). split; [intros ->; right; field; lra|].
  split; [intros ->; nra|]. fold pairs. cbv zeta.
  replace (_ * INR N ^ 1) with (H_sigma * pairs * INR N / (epsilon * (1 / 2))) in Hmany by lra.
  apply (Rmult_le_compat_r pairs) in Hmany; lra.
Qed.

Theorem lemma_11_applies : forall C, exists M N,
  valid M /\ unichain M /\ radii_at_most M (1 / 100) /\ (1 <= N)%nat /\
  let H_0 := nominal_span M in
  let pairs := INR (states M) * INR (actions M) in
  H_0 < robust_span M /\ 7 * (1 / 100) * H_0 <= 1 / 2 /\
  INR N * pairs >= C * pairs * (H_0 / (1 / 2) ^ 2) * ln (pairs * H_0 * INR N / (1 / 2 * (1 / 2))).
Proof.
  intros C. destruct (every_pair_of_spans (1 / 100) 2 4) as (M & HM & Hunichain & Hsigma & Hspans);
    try lra.
  set (pairs := INR (states M) * INR (actions M)).
  assert (0 < pairs) as Hpairs by (apply Rmult_lt_0_compat; apply lt_0_INR, HM).
  destruct (enough_samples (8 * C) (8 * pairs) 1) as (N & HN & Hmany); [lra|].
  exists M, N. do 4 (split; [assumption|]). fold pairs. destruct Hspans as [-> ->]. cbv zeta.
  replace (pairs * 2 * INR N / _) with (8 * pairs * INR N ^ 1) by lra.
  apply (Rmult_le_compat_r pairs) in Hmany; lra.
Qed.

(** The theorem applied in each of its cases: above the band, below it, and inside
    it. With 5 states and 3 actions, 10 samples leave a risk of 1/4 or more, and
    some number brings it down to 1/100. *)
Theorem minimax_rate_applies : forall H_0 H_sigma sigma,
  H_0 = 4 /\ H_sigma = 8 /\ (sigma = 1 / 100000 \/ sigma = 1 / 2) \/
  H_0 = 8 /\ H_sigma = 4 /\ sigma = 1 / 1000 ->
  let risk N := infimum (is_algorithm 5 3) (fun learn =>
                  supremum (in_class 5 3 H_0 H_sigma sigma) (failure learn N (1 / 1000))) in
  1 / 4 <= risk 10%nat /\ exists N, risk N <= 1 / 100.
Proof.
  intros H_0 H_sigma sigma Hcases risk.
  assert (Rmin H_0 H_sigma = 4) as Hm by (unfold Rmin; destruct Rle_dec; lra).
  assert (exists size, 4 <= size /\
    (7 * sigma * H_0 <= 1 / 1000 /\ size = 4 \/
     1 / 1000 <= 1 / 100 * sigma * H_0 /\ size = 4 + sigma * H_sigma ^ 2 \/
     H_sigma <= H_0 /\ 1 / 1000 < 7 * sigma * H_0 /\ size = 4 + sigma * H_sigma ^ 2))
    as (size & Hlarge & Hsize).
  { destruct Hcases as [(-> & -> & [->| ->])|(-> & -> & ->)];
      [exists 4|exists 36|exists (4 + 16 / 1000)]; lra. }
  pose proof (fun N => minimax_rate 5 3 N H_0 H_sigma sigma (1 / 1000) size) as Hrate.
  cbv zeta in Hrate. rewrite Hm in Hrate.
  split; [apply Hrate; auto; simpl INR; lra|].
  destruct (enough_samples (10 ^ 16 * size) (1500000 * H_sigma) 1) as (N & HN & Hmany); [lra|].
  exists N. apply Hrate; auto; try lra. simpl INR.
  replace (_ * INR N / _) with (1500000 * H_sigma * INR N ^ 1) by lra. lra.
Qed.

(** * Discounted reward

    The model is the hill of Notions.v, at the discount 1/2. The anchor is its
    nominal optimum, and the radius R_0 is 2. *)

Local Notation U := (optimal_value hill (1 / 2)).
Local Notation bias := (two 0 (8 / 5)).

Lemma hill_samples A : exists N, (1 <= N)%nat /\ A * log_factor hill (1 / 2) N (1 / 2) <= INR N.
Proof.
  destruct (enough_samples A 864 2) as (N & HN & Hmany); [lra|]. exists N. split; [exact HN|].
  unfold log_factor. simpl INR. now replace (_ / _) with (864 * INR N ^ 2) by lra.
Qed.

Lemma span_at_half M : valid M -> span (states M) (optimal_value M (1 / 2)) <= 2 /\
  forall pi, is_policy M pi -> span (states M) (robust_value M (1 / 2) pi) <= 2.
Proof.
  intros HM. assert (0 <= 1 / 2 < 1) as Hgamma by lra.
  pose proof (optimal_value_range M HM _ Hgamma) as Hrange.
  split; [|intros pi Hpi]; (apply span_le; [apply HM|]); intros i j Hi Hj.
  - apply Hrange in Hi, Hj. lra.
  - pose proof (robust_value_le_optimal M HM _ Hgamma pi i Hpi Hi). apply Hrange in Hi.
    enough (0 <= robust_value M (1 / 2) pi j) by lra.
    apply (fixed_point_is_infimum M HM _ Hgamma pi _ Hpi (robust_value_fixed M HM _ Hgamma pi Hpi)
             j Hj).
    intros P HP. pose proof (value_range M HM _ Hgamma pi P j Hpi HP Hj). lra.
Qed.

(** What Theorem 4, its corollaries and Lemmas 13 to 25 ask of the model. *)
Theorem hill_is_anchored : valid hill /\ radii_at_most hill (3 / 8) /\ anchor hill (4 / 5) bias /\
  anchor_scale 2 bias = 8 / 5 /\ span 2 U <= 2 /\ discount_optimal hill (1 / 2) careful.
Proof.
  split; [exact hill_valid|]. split; [exact hill_radii|]. repeat split.
  - intros s Hs. right. now apply hill_nominal_solution.
  - unfold anchor_scale. numbers.
  - apply (span_at_half hill hill_valid).
  - now apply careful_is_policy.
  - now apply careful_is_policy.
  - pose proof optimal_at_half. pose proof careful_at_half. apply both_of; lra.
Qed.

Theorem theorem_4_applies : forall C_sam, exists N, (1 <= N)%nat /\
  let iota := log_factor hill (1 / 2) N (1 / 2) in
  let H_anc := anchor_scale 2 bias in
  let beta := anchor_defect 2 (1 / 2) (4 / 5) U in
  Rmax H_anc (span 2 U) <= 2 /\
  INR N >= C_sam * (iota / (1 - 1 / 2) + 3 / 8 * iota / (1 - 1 / 2) ^ 2
                    + (H_anc + 2 * beta) * iota / ((1 - 1 / 2) ^ 2 * 2 ^ 2)).
Proof.
  intros C_sam. destruct hill_is_anchored as (_ & _ & _ & -> & Hspan & _).
  destruct (hill_samples (C_sam * (51 / 10 + 2 * anchor_defect 2 (1 / 2) (4 / 5) U)))
    as (N & HN & ?).
  exists N. split; [exact HN|]. split; [apply Rmax_lub|]; lra.
Qed.

(** The condition on N of Corollaries 2 and 3, which differ only in the budget. *)
Theorem corollaries_apply : forall C_sam budget, exists N, (1 <= N)%nat /\
  let iota := log_factor hill (1 / 2) N (1 / 2) in
  INR N >= C_sam * (budget * iota / ((1 - 1 / 2) ^ 2 * (1 / 10) ^ 2))
           + C_sam * (2 * iota / ((1 - 1 / 2) * (1 / 10))).
Proof.
  intros C_sam budget. destruct (hill_samples (C_sam * (400 * budget + 40))) as (N & HN & ?).
  exists N. split; [exact HN|]. cbv zeta. lra.
Qed.

(** Each corollary applied, with an exact solver and an accuracy of 1/10. *)
Definition hill_is_learned : Prop := exists N, (1 <= N)%nat /\
  likely (samples hill N) (1 / 2) (fun seen => forall pi,
    solves (empirical hill N seen) (1 / 2) 0 pi ->
    sup_distance 2 U (robust_value hill (1 / 2) pi) <= 1 / 10).

Theorem corollary_2_applies : hill_is_learned.
Proof.
  destruct corollary_2 as (C_sam & c & _ & Hc & Hcorollary).
  destruct hill_is_anchored as (HM & Hsigma & Hanchor & Hscale & Hspan & _).
  destruct (corollaries_apply C_sam (local_budget (anchor_scale 2 bias) (3 / 8) (1 / 2) 2
                                       (anchor_defect 2 (1 / 2) (4 / 5) U))) as (N & HN & Hmany).
  exists N. split; [exact HN|].
  apply (Hcorollary hill (3 / 8) (1 / 2) N (1 / 2) (4 / 5) bias 2); auto; try lra.
  apply Rmax_lub; simpl states; lra.
Qed.

Theorem corollary_3_applies : hill_is_learned.
Proof.
  destruct corollary_3 as (C_sam & c & _ & Hc & Hcorollary).
  destruct hill_is_anchored as (HM & Hsigma & _ & _ & Hspan & _).
  destruct (corollaries_apply C_sam (2 + 3 / 8 * 2 ^ 2 + (1 - 1 / 2) * 2 ^ 2)) as (N & HN & Hmany).
  exists N. split; [exact HN|].
  apply (Hcorollary hill (3 / 8) (1 / 2) N (1 / 2) 2); auto; try lra.
  apply Rmax_lub; simpl states; lra.
Qed.

(** * Concentration

    Each lemma applied, with 100 samples. [localised_applies] below shows that the
    worst kernels and the solver's policy, of which the events speak, exist. *)

Local Notation iota_at N := (log_factor hill (1 / 2) N (1 / 2)).

Theorem lemma_15_applies : exists C, likely (samples hill 100) (1 / 2) (fun seen =>
  event_15 C hill (empirical_kernel 100 seen) 100 (1 / 2) (iota_at 100) U).
Proof.
  destruct lemma_15 as (C & _ & Hlemma). exists C. apply Hlemma; exact hill_valid || lia || lra.
Qed.

Theorem lemma_16_applies : exists C, likely (samples hill 100) (1 / 2) (fun seen =>
  event_16 C hill (empirical_kernel 100 seen) 100 (1 / 2) (iota_at 100) bias).
Proof.
  destruct lemma_16 as (C & _ & Hlemma). exists C. apply Hlemma; exact hill_valid || lia || lra.
Qed.

Theorem lemma_21_applies : likely (samples hill 100) (1 / 2) (fun seen =>
  event_21 hill (empirical_kernel 100 seen) 100 (iota_at 100) careful U).
Proof. apply lemma_21; exact hill_valid || (simpl; lia) || lra. Qed.

Theorem lemma_22_applies : exists C, likely (samples hill 100) (1 / 2) (fun seen =>
  forall bound, 1 <= bound ->
    event_22 C hill (empirical_kernel 100 seen) 100 (1 / 2) (iota_at 100) bound).
Proof.
  destruct lemma_22 as (C & _ & Hlemma). exists C. apply Hlemma; exact hill_valid || lia || lra.
Qed.

(** * On the event E(R) *)

(** The setting of Lemmas 13, 14, 19, 20, 24 and 25 is likely to hold. It includes
    the hypotheses inside the events of Lemmas 15, 16, 21 and 22. *)
Theorem localised_applies : forall K C, 4 <= K ->
  exists N, likely (samples hill N) (1 / 2) (fun seen =>
  (exists learned, localised K C hill (empirical_kernel N seen) N (3 / 8) (1 / 2)
                     (log_factor hill (1 / 2) N (1 / 2)) (4 / 5) bias 2 careful learned 0) /\
  forall v, (exists P, worst_for hill v P) /\ (exists P, worst_for (empirical hill N seen) v P)).
Proof.
  intros K C HK. destruct hill_is_anchored as (HM & Hsigma & Hanchor & Hscale & Hspan & Hbest).
  destruct (hill_samples (2 * Rabs C)) as (N & HN & Hmany). exists N.
  pose proof (paper_setting hill (1 / 2) N (1 / 2) HM ltac:(lra) HN ltac:(lra)) as Hsetting.
  pose proof (factor_at_least_three Hsetting). eapply (likely_mono (samples_law hill N HM)).
  { apply (likely_good_event Hsetting K (fun _ => 0%nat) bias HK). simpl. lia. }
  intros seen Hseen Hgood. pose proof (empirical_valid hill N HM seen HN Hseen) as Hhat.
  split; [|auto using worst_kernel_exists].
  destruct (exact_solver _ (1 / 2) 0 Hhat) as (learned & Hsolves); try lra. exists learned.
  pose proof (proj1 Hsolves) as Hlearned. pose proof careful_is_policy. split.
  - auto using empirical_is_kernel.
  - repeat split; lra || exact HN.
  - split; [exact Hanchor|simpl states; lra].
  - split; [exact Hbest|now exists (fun _ => 0%nat)].
  - exact Hsolves.
  - repeat split; try (now apply (span_at_half hill HM)); now apply (span_at_half _ Hhat).
  - pose proof (Rabs_bounds C). nra.
  - apply Hgood. lra.
Qed.

(** Whatever the constants, the setting is likely to hold together with what a
    lemma asks besides, of the empirical model and the solver's policy. *)
Definition likely_localised (besides : model -> policy -> Prop) : Prop := forall K C, 4 <= K ->
  exists N, likely (samples hill N) (1 / 2) (fun seen => exists learned,
    localised K C hill (empirical_kernel N seen) N (3 / 8) (1 / 2) (iota_at N) (4 / 5) bias 2
              careful learned 0 /\
    besides (empirical hill N seen) learned).

Lemma localised_with (besides : model -> policy -> Prop) :
  (forall M_hat learned, (forall v, exists P, worst_for M_hat v P) -> besides M_hat learned) ->
  likely_localised besides.
Proof.
  intros Hbesides K C HK. destruct (localised_applies K C HK) as (N & Hlikely). exists N.
  apply (likely_mono (samples_law hill N hill_valid) _ _ _ Hlikely).
  intros seen _ [(learned & Hsetting) Hworst]. exists learned. split; [exact Hsetting|].
  apply Hbesides, Hworst.
Qed.

(** The second part takes any policy, here one that is not optimal. *)
Theorem lemma_13_applies : likely_localised (fun _ _ => True) /\
  is_policy hill bold /\ span 2 (robust_value hill (1 / 2) bold) <= 2.
Proof.
  split; [now apply localised_with|]. split; [exact bold_is_policy|].
  apply (span_at_half hill hill_valid), bold_is_policy.
Qed.

Theorem lemma_14_applies : likely_localised (fun _ _ => True).
Proof. now apply localised_with. Qed.

Theorem lemma_19_applies : likely_localised (fun M_hat _ => exists P, worst_for M_hat U P).
Proof. now apply localised_with. Qed.

Theorem lemma_20_applies : likely_localised (fun M_hat _ =>
  exists P, worst_for M_hat (robust_value M_hat (1 / 2) careful) P).
Proof. now apply localised_with. Qed.

Theorem lemma_24_applies : likely_localised (fun M_hat learned =>
  exists P, worst_for hill (robust_value M_hat (1 / 2) learned) P).
Proof. apply localised_with. auto using worst_kernel_exists, hill_valid. Qed.

Theorem lemma_25_applies : likely_localised (fun M_hat learned =>
  (exists P, worst_for hill (robust_value hill (1 / 2) learned) P) /\
  (exists P, worst_for hill (robust_value M_hat (1 / 2) learned) P)).
Proof. apply localised_with. auto using worst_kernel_exists, hill_valid. Qed.

(** Lemma 18, for the optimal value under its worst chain, with no residual. *)
Theorem lemma_18_applies :
  let Q := chain hill careful (hill_worst (1 / 4)) in
  let V := two (1 / 3) (5 / 3) in
  stochastic_rows 2 Q /\ span 2 V <= 2 /\ (1 - 1 / 2) * minimum 2 V <= 1 /\
  forall s, (s < 2)%nat ->
    V s = dot 2 (careful s) (reward hill s) + 1 / 2 * dot 2 (Q s) V + 0 /\
    mean_gap 2 Q (chain hill careful (nominal hill)) bias s <= 1 * (3 / 8) * (8 / 5) + Rabs 0.
Proof.
  intros Q V. split; [|split; [|split]]; try (unfold V; numbers).
  - intros s. apply (chain_row hill careful _ s careful_is_policy).
    apply (hill_worst_for (1 / 4) V); unfold V; simpl; lra.
  - apply both_of; unfold Q, V, mean_gap, chain, hill_worst, least_climb; split; numbers.
Qed.
