(** What is proved of the paper's upper bounds: Theorems 2 and 4, the statements
    that lead to them, and the minimax rate.

    Sampling.v defines the terms, and Localised.v those of Lemmas 13 to 25.
    upper_bound/Examples.v shows that the hypotheses can be met.

    Where the paper has a probability of 1 - O(delta), here it is 1 - delta. A
    bound for "every policy of the solver" holds on one event for all policies
    that meet the tolerance. N is at least 1, so that the logarithms exist. Each
    proof below only names the constants. *)

From Rmdp Require Import Definitions Notions Sampling Localised.
From Rmdp Require Import upper_bound.Statements.

(** * Average reward *)

(** Theorem 2. With enough samples for its regime, whatever Algorithm 1 returns
    is likely to be within epsilon of the robust optimal gain. *)
Theorem theorem_2 : exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M sigma N epsilon delta tolerance,
    valid M -> unichain M -> radii_at_most M sigma -> (1 <= N)%nat ->
    0 < epsilon <= 1 -> 0 < delta <= 1 / 2 -> tolerance <= c_opt * epsilon ->
    let H_0 := nominal_span M in
    let H_sigma := robust_span M in
    let pairs := INR (states M) * INR (actions M) in
    let enough size := INR N * pairs
      >= C * pairs * ln (H_sigma * pairs * INR N / (epsilon * delta)) * (size / epsilon ^ 2) in
    7 * sigma * H_0 <= epsilon /\ enough (Rmin H_0 H_sigma) \/
    7 * sigma * H_0 > epsilon /\ enough (Rmin H_0 H_sigma + sigma * H_sigma ^ 2) ->
    likely (samples M N) delta (fun seen => forall pi,
      algorithm_1 M N sigma H_0 H_sigma epsilon tolerance seen pi -> near_optimal M epsilon pi).
Proof.
  exists (10 ^ 10), (1 / 400). do 2 (split; [lra|]). intros.
  apply informed_by_bounds; auto using Rle_refl.
Qed.

(** More than the paper states: C can be 10^10 and c_opt 1/400, and the algorithm
    may be given any upper bounds on the two spans. *)
Theorem theorem_2_explicit : forall M sigma N H_0 H_sigma epsilon delta tolerance,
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
Proof. exact informed_by_bounds. Qed.

(** Lemma 11. At a high tolerance, samples in proportion to H_0 are enough. The
    paper's proof has H_0 < H_sigma too. The lemma holds without it, as written. *)
Theorem lemma_11 : exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M sigma N epsilon delta tolerance,
    valid M -> unichain M -> radii_at_most M sigma -> (1 <= N)%nat ->
    0 < epsilon <= 1 -> 0 < delta <= 1 / 2 ->
    let H_0 := nominal_span M in
    let pairs := INR (states M) * INR (actions M) in
    7 * sigma * H_0 <= epsilon -> tolerance <= c_opt * epsilon ->
    INR N * pairs
    >= C * pairs * (H_0 / epsilon ^ 2) * ln (pairs * H_0 * INR N / (epsilon * delta)) ->
    likely (samples M N) delta (fun seen => forall pi,
      algorithm_1 M N sigma H_0 (robust_span M) epsilon tolerance seen pi ->
      near_optimal M epsilon pi).
Proof. exists (10 ^ 10), (1 / 400). do 2 (split; [lra|]). exact high_tolerance. Qed.

(** The minimax rate, from Theorems 1 and 2. Up to a logarithm, each pair needs
    size / epsilon^2 samples, and that many suffice. [risk] is Theorem 1's: the
    chance that the best algorithm fails on the worst model of the class. A
    failure is a loss from every initial state; under Assumption 1 the gains do
    not depend on that state.

    Theorem 1 admits more algorithms than any law could give, which strengthens
    a lower bound and weakens an upper one. So the second half also gives a rule
    that draws no lots, and that succeeds from every initial state.

    If H_0 < H_sigma, the band sigma H_0 / 100 < epsilon < 7 sigma H_0 is left
    out. There Theorem 1 gives the smaller size, and Theorem 2 needs the larger.
    If H_sigma <= H_0, the two sizes are within a factor of 2 in the band, so the
    third case covers it. *)
Theorem minimax_rate : forall n k N H_0 H_sigma sigma epsilon size, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  7 * sigma * H_0 <= epsilon /\ size = m \/
  epsilon <= 1 / 100 * sigma * H_0 /\ size = m + sigma * H_sigma ^ 2 \/
  H_sigma <= H_0 /\ epsilon < 7 * sigma * H_0 /\ size = m + sigma * H_sigma ^ 2 ->
  let risk := infimum (is_algorithm n k) (fun learn =>
                supremum (in_class n k H_0 H_sigma sigma) (failure learn N epsilon)) in
  (INR N <= 1 / 264000 * (size / epsilon ^ 2) -> 1 / 4 <= risk) /\
  (forall delta, 0 < delta <= 1 / 2 -> (1 <= N)%nat ->
     INR N >= 10 ^ 10 * ln (H_sigma * INR n * INR k * INR N / (epsilon * delta))
              * (size / epsilon ^ 2) ->
     risk <= delta /\
     exists rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy,
       forall M, in_class n k H_0 H_sigma sigma M ->
         likely (samples M N) delta (fun seen =>
           let pi := rule (reward M) (radius M) seen in
           is_policy M pi /\ near_optimal M epsilon pi)).
Proof. exact Rate.minimax_rate. Qed.

(** Theorem 1 and the upper bounds have one notion of chance. For a rule that
    draws no lots, the [failure] of Theorem 1 is a [probability] under [samples]. *)
Theorem failure_is_a_probability :
  forall (rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy) M N epsilon,
  failure (fun rewards radii seen event => indicator (event (rule rewards radii seen))) N epsilon M
  = probability (samples M N) (fun seen => loses M epsilon (rule (reward M) (radius M) seen)).
Proof. exact failure_of_rule. Qed.

(** * Discounted reward

    The anchor is (level, h). It is fixed before the samples are drawn. *)

(** Theorem 4. Every policy of the solver is likely to be near the optimal value,
    and its empirical value near its true one. *)
Theorem theorem_4 : exists C_sam c C, 0 < C_sam /\ 0 < c /\ 0 < C /\
  forall M sigma gamma N delta level h R_0 tolerance,
    valid M -> radii_at_most M sigma -> 1 / 2 <= gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
    anchor M level h ->
    let n := states M in
    let U := optimal_value M gamma in
    let H_anc := anchor_scale n h in
    let beta := anchor_defect n gamma level U in
    let iota := log_factor M gamma N delta in
    Rmax H_anc (span n U) <= R_0 ->
    INR N >= C_sam * (iota / (1 - gamma) + sigma * iota / (1 - gamma) ^ 2
                      + (H_anc + R_0 * beta) * iota / ((1 - gamma) ^ 2 * R_0 ^ 2)) ->
    0 <= tolerance <= c * (1 - gamma) * R_0 ->
    let error :=
      C * sqrt (local_budget H_anc sigma gamma R_0 beta * iota / (INR N * (1 - gamma) ^ 2))
      + C * (R_0 * iota / (INR N * (1 - gamma))) + C * (tolerance / (1 - gamma)) in
    likely (samples M N) delta (fun seen => forall pi,
      solves (empirical M N seen) gamma tolerance pi ->
      let W := robust_value M gamma pi in
      let W_hat := robust_value (empirical M N seen) gamma pi in
      sup_distance n U W <= error /\ sup_distance n W_hat W <= error).
Proof.
  exists (10 ^ 6), 1, 340. do 3 (split; [lra|]). intros.
  apply anchored_plug_in_padded; auto; lra.
Qed.

(** The constants can be 10^6, 340 and 12. The middle term can go, and so can the
    bound on the tolerance. The discount may be below 1/2. *)
Theorem theorem_4_explicit : forall M sigma gamma N delta level h R_0 tolerance,
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  anchor M level h ->
  let n := states M in
  let U := optimal_value M gamma in
  let H_anc := anchor_scale n h in
  let beta := anchor_defect n gamma level U in
  let iota := log_factor M gamma N delta in
  Rmax H_anc (span n U) <= R_0 ->
  INR N >= 10 ^ 6 * (iota / (1 - gamma) + sigma * iota / (1 - gamma) ^ 2
                     + (H_anc + R_0 * beta) * iota / ((1 - gamma) ^ 2 * R_0 ^ 2)) ->
  let error :=
    340 * sqrt (local_budget H_anc sigma gamma R_0 beta * iota / (INR N * (1 - gamma) ^ 2))
    + 12 * (tolerance / (1 - gamma)) in
  likely (samples M N) delta (fun seen => forall pi,
    solves (empirical M N seen) gamma tolerance pi ->
    let W := robust_value M gamma pi in
    let W_hat := robust_value (empirical M N seen) gamma pi in
    sup_distance n U W <= error /\ sup_distance n W_hat W <= error).
Proof. intros. now apply anchored_plug_in. Qed.

(** Without the third part of the condition on N, the bound gains one term in the
    defect. The paper's proof of Lemma 27 relies on this form. *)
Theorem theorem_4_general : forall M sigma gamma N delta level h R_0 tolerance,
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
    let W := robust_value M gamma pi in
    let W_hat := robust_value (empirical M N seen) gamma pi in
    sup_distance n U W <= error /\ sup_distance n W_hat W <= error).
Proof. exact two_conditions. Qed.

(** Corollary 2. So many samples make a given accuracy likely. *)
Theorem corollary_2 : exists C_sam c, 0 < C_sam /\ 0 < c /\
  forall M sigma gamma N delta level h R_0 accuracy tolerance,
    valid M -> radii_at_most M sigma -> 1 / 2 <= gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
    anchor M level h ->
    let n := states M in
    let U := optimal_value M gamma in
    let H_anc := anchor_scale n h in
    let budget := local_budget H_anc sigma gamma R_0 (anchor_defect n gamma level U) in
    let iota := log_factor M gamma N delta in
    Rmax H_anc (span n U) <= R_0 -> 0 < accuracy <= R_0 ->
    INR N >= C_sam * (budget * iota / ((1 - gamma) ^ 2 * accuracy ^ 2))
             + C_sam * (R_0 * iota / ((1 - gamma) * accuracy)) ->
    tolerance <= c * (1 - gamma) * accuracy ->
    likely (samples M N) delta (fun seen => forall pi,
      solves (empirical M N seen) gamma tolerance pi ->
      sup_distance n U (robust_value M gamma pi) <= accuracy).
Proof.
  exists (1 * 10 ^ 6), (1 / 20). do 2 (split; [lra|]). intros until budget. intros.
  apply anchored_accuracy with sigma level h R_0 1 budget; auto; try lra.
  rewrite Rmult_1_l. apply Rle_refl.
Qed.

(** Corollary 3. The same with no anchor, from a bound on the span alone. *)
Theorem corollary_3 : exists C_sam c, 0 < C_sam /\ 0 < c /\
  forall M sigma gamma N delta R_0 accuracy tolerance,
    valid M -> radii_at_most M sigma -> 1 / 2 <= gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
    let n := states M in
    let U := optimal_value M gamma in
    let iota := log_factor M gamma N delta in
    Rmax 1 (span n U) <= R_0 -> 0 < accuracy <= R_0 ->
    INR N >= C_sam * ((R_0 + sigma * R_0 ^ 2 + (1 - gamma) * R_0 ^ 2) * iota
                      / ((1 - gamma) ^ 2 * accuracy ^ 2))
             + C_sam * (R_0 * iota / ((1 - gamma) * accuracy)) ->
    tolerance <= c * (1 - gamma) * accuracy ->
    likely (samples M N) delta (fun seen => forall pi,
      solves (empirical M N seen) gamma tolerance pi ->
      sup_distance n U (robust_value M gamma pi) <= accuracy).
Proof.
  exists (2 * 10 ^ 6), (1 / 20). do 2 (split; [lra|]). intros.
  apply span_only_accuracy with sigma R_0; auto; lra.
Qed.

(** * Concentration

    The discount may be below 1/2. The unspecified constant can be 4 throughout. *)

(** Lemma 15. The worst mean of a fixed vector is likely to be estimated as well
    as Bernstein's inequality would estimate its mean, under every policy. *)
Theorem lemma_15 : exists C, 0 < C /\ forall M gamma N delta V,
  valid M -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  likely (samples M N) delta (fun seen =>
    event_15 C M (empirical_kernel N seen) N gamma (log_factor M gamma N delta) V).
Proof. exists 4. split; [lra|]. intros. now apply likely_event_15, paper_setting. Qed.

(** Lemma 16. So is its nominal mean. *)
Theorem lemma_16 : exists C, 0 < C /\ forall M gamma N delta g,
  valid M -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  likely (samples M N) delta (fun seen =>
    event_16 C M (empirical_kernel N seen) N gamma (log_factor M gamma N delta) g).
Proof. exists 4. split; [lra|]. intros. now apply likely_event_16, paper_setting. Qed.

(** Lemma 21. Under a deterministic policy, its empirical standard deviation is
    likely to be near the true one, with the paper's constant. *)
Theorem lemma_21 : forall M gamma N delta choice V,
  valid M -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  (forall s, (s < states M)%nat -> (choice s < actions M)%nat) ->
  likely (samples M N) delta (fun seen =>
    event_21 M (empirical_kernel N seen) N (log_factor M gamma N delta) (deterministic choice) V).
Proof. intros. apply (likely_event_21 (gamma := gamma)); auto using paper_setting. Qed.

(** Lemma 22. The worst means of the solver's empirical value are likely to be
    estimated well too, although that value depends on the samples. One event
    serves every radius, and the paper's condition on N is not needed. *)
Theorem lemma_22 : exists C, 0 < C /\ forall M gamma N delta,
  valid M -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  likely (samples M N) delta (fun seen => forall bound, 1 <= bound ->
    event_22 C M (empirical_kernel N seen) N gamma (log_factor M gamma N delta) bound).
Proof. exists 4. split; [lra|]. intros. now apply likely_event_22, paper_setting. Qed.

(** The event E(R) is likely, for all R at once. No grid of radii is needed. *)
Theorem good_event_is_likely : forall K M gamma N delta choice h, 4 <= K ->
  valid M -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  (forall s, (s < states M)%nat -> (choice s < actions M)%nat) ->
  likely (samples M N) delta (fun seen => forall bound, 1 <= bound ->
    good_event K M (empirical_kernel N seen) N gamma (log_factor M gamma N delta)
               (deterministic choice) h bound).
Proof. intros. apply likely_good_event; auto using paper_setting. Qed.

(** * Variances along a chain *)

(** Lemma 18. If V solves a Bellman equation of the chain Q up to a residual,
    its deviations along Q add up to about the root of the budget. Q may be any
    stochastic matrix, and C can be the root of 12 (1 + C_res). *)
Theorem lemma_18 : forall C_res, 0 <= C_res -> exists C, 0 < C /\
  forall M sigma gamma pi level h bound Q V b xi_V xi_h,
    valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> is_policy M pi -> anchor M level h ->
    let n := states M in
    let H_anc := anchor_scale n h in
    H_anc <= bound -> stochastic_rows n Q -> span n V <= bound -> (1 - gamma) * minimum n V <= 1 ->
    (forall s, (s < n)%nat ->
       V s = dot (actions M) (pi s) (reward M s) + gamma * dot n (Q s) V + b s /\
       Rabs (b s) <= Rabs (xi_V s) /\
       mean_gap n Q (chain M pi (nominal M)) h s <= C_res * sigma * H_anc + Rabs (xi_h s)) ->
    sup_norm n (resolvent n gamma Q (deviations n Q V))
    <= C / (1 - gamma) * sqrt (local_budget H_anc sigma gamma bound (anchor_defect n gamma level V)
                               + bound * averaged n gamma Q (fun s => Rabs (xi_V s))
                               + bound * averaged n gamma Q (fun s => Rabs (xi_h s))).
Proof.
  intros C_res Hconstant. exists (sqrt (12 * (1 + C_res))). split; [apply sqrt_lt_R0; lra|]. intros.
  apply resolvent_variance with pi b; auto using anchor_step.
Qed.

(** * On the event E(R)

    K is the constant of the events and of the terms T_2' and T_6'. Then C can be
    144 K^2. None of the proofs uses the share of Delta, or of the error, that a
    statement allows. *)

(** Lemma 19. The term T_2, in which the chain is the worst for U itself. *)
Theorem lemma_19 : forall K, 1 <= K -> exists C, 0 < C /\
  forall M estimate N sigma gamma iota level h bound best learned tolerance,
    localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
    let n := states M in
    let U := optimal_value M gamma in
    forall P s, worst_for (recentred M estimate) U P -> (s < n)%nat ->
      let Q := chain M best P in
      sqrt (2 * iota / INR N) * resolvent n gamma Q (deviations n Q U) s
      <= C * local_error n N sigma gamma iota level h bound U.
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|].
  intros * Hsetting n U P s [HP _]. exact (optimum_deviations HK Hsetting P s HP).
Qed.

(** Lemma 20. The term T_6, in which the chain is the worst for U-hat. *)
Theorem lemma_20 : forall K, 1 <= K -> exists C, 0 < C /\
  forall M estimate N sigma gamma iota level h bound best learned tolerance,
    localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
    let n := states M in
    let M_hat := recentred M estimate in
    let U := optimal_value M gamma in
    forall P s, worst_for M_hat (robust_value M_hat gamma best) P -> (s < n)%nat ->
      let Q := chain M best P in
      sqrt (2 * iota / INR N) * resolvent n gamma Q (deviations n Q U) s
      <= C * local_error n N sigma gamma iota level h bound U
         + 1 / 50 * comparison_error M estimate gamma best learned.
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|].
  intros * Hsetting. cbv zeta. intros P s [HP _] Hs.
  pose proof (optimum_deviations HK Hsetting P s HP Hs). pose proof (setting_signs HK Hsetting).
  lra.
Qed.

(** Lemma 13. The empirical value of the optimal policy is near its true value.

    The same is likely of any policy that is fixed in advance. There the paper
    also bounds the span of the empirical value, which is random, outside the
    probability. That hypothesis is not needed, so its place does not matter. Nor
    are the conditions on N needed, nor that the policy be deterministic. *)
Theorem lemma_13 : forall K, 1 <= K -> exists C, 0 < C /\
  (forall M estimate N sigma gamma iota level h bound best learned tolerance,
     localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
     let n := states M in
     let U := optimal_value M gamma in
     sup_distance n (robust_value (recentred M estimate) gamma best) U
     <= C * local_error n N sigma gamma iota level h bound U
        + 1 / 50 * comparison_error M estimate gamma best learned) /\
  (forall M sigma gamma N delta pi level h bound,
     valid M -> radii_at_most M sigma -> 1 / 2 <= gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
     is_policy M pi -> anchor M level h ->
     let n := states M in
     let V := robust_value M gamma pi in
     anchor_scale n h <= bound -> span n V <= bound ->
     likely (samples M N) delta (fun seen =>
       let error := sup_distance n (robust_value (empirical M N seen) gamma pi) V in
       error <= C * local_error n N sigma gamma (log_factor M gamma N delta) level h bound V
                + 1 / 50 * error)).
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|]. split.
  - intros * Hsetting. cbv zeta.
    pose proof (optimum_error HK Hsetting). pose proof (setting_signs HK Hsetting). lra.
  - intros. now apply any_policy_error_padded.
Qed.

(** The constant can be 135, the last term can go, and one event serves every radius. *)
Theorem lemma_13_sharp : forall M sigma gamma N delta pi level h,
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  is_policy M pi -> anchor M level h ->
  let n := states M in
  let V := robust_value M gamma pi in
  likely (samples M N) delta (fun seen => forall bound,
    anchor_scale n h <= bound -> span n V <= bound ->
    sup_distance n (robust_value (empirical M N seen) gamma pi) V
    <= 135 * local_error n N sigma gamma (log_factor M gamma N delta) level h bound V).
Proof. exact any_policy_error. Qed.

(** Lemma 24. The term T_2', in which the chain is the worst for W-hat itself. *)
Theorem lemma_24 : forall K, 1 <= K -> exists C, 0 < C /\
  forall M estimate N sigma gamma iota level h bound best learned tolerance,
    localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
    let n := states M in
    let W_hat := robust_value (recentred M estimate) gamma learned in
    forall P, worst_for M W_hat P ->
      let Q := chain M learned P in
      sup_norm n (fun s => K * sqrt (iota / INR N) * resolvent n gamma Q (deviations n Q W_hat) s)
      <= C * local_error n N sigma gamma iota level h bound W_hat + C * (tolerance / (1 - gamma)).
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|].
  intros * Hsetting n W_hat P [HP _]. exact (solver_deviations HK Hsetting P P HP HP).
Qed.

(** Lemma 25. The term T_6', in which the chain is the worst for W, and the
    deviations are still those under the worst kernel for W-hat. *)
Theorem lemma_25 : forall K, 1 <= K -> exists C, 0 < C /\
  forall M estimate N sigma gamma iota level h bound best learned tolerance,
    localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
    let n := states M in
    let W := robust_value M gamma learned in
    let W_hat := robust_value (recentred M estimate) gamma learned in
    forall P_W P_W_hat, worst_for M W P_W -> worst_for M W_hat P_W_hat ->
      sup_norm n (fun s => K * sqrt (iota / INR N)
        * resolvent n gamma (chain M learned P_W) (deviations n (chain M learned P_W_hat) W_hat) s)
      <= C * local_error n N sigma gamma iota level h bound W_hat
         + 1 / 20 * sup_distance n W_hat W + C * (tolerance / (1 - gamma)).
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|].
  intros * Hsetting n W W_hat P P' [HP _] [HP' _].
  assert (0 <= sup_distance n W_hat W) by apply sup_distance_nonneg, Hsetting.
  pose proof (solver_deviations HK Hsetting P P' HP HP'). subst n W_hat. lra.
Qed.

(** Lemma 14. The empirical value of the solver's policy is near its true value. *)
Theorem lemma_14 : forall K, 1 <= K -> exists C, 0 < C /\
  forall M estimate N sigma gamma iota level h bound best learned tolerance,
    localised K C M estimate N sigma gamma iota level h bound best learned tolerance ->
    let n := states M in
    let W_hat := robust_value (recentred M estimate) gamma learned in
    sup_distance n W_hat (robust_value M gamma learned)
    <= C * local_error n N sigma gamma iota level h bound W_hat
       + 1 / 20 * comparison_error M estimate gamma best learned + C * (tolerance / (1 - gamma)).
Proof.
  intros K HK. exists (144 * K ^ 2). split; [now apply constant_positive|].
  intros * Hsetting. cbv zeta.
  pose proof (solver_error HK Hsetting). pose proof (setting_signs HK Hsetting). lra.
Qed.

(** The constants can be 60 and 8, and Delta can go. One event serves every
    solver, anchor and radius, with no condition on N and only one on a span. *)
Theorem lemma_14_sharp : forall M sigma gamma N delta,
  valid M -> radii_at_most M sigma -> 0 < gamma < 1 -> (1 <= N)%nat -> 0 < delta < 1 ->
  let n := states M in
  likely (samples M N) delta (fun seen => forall learned tolerance level h bound,
    solves (empirical M N seen) gamma tolerance learned -> anchor M level h ->
    let W_hat := robust_value (empirical M N seen) gamma learned in
    anchor_scale n h <= bound -> span n W_hat <= bound ->
    sup_distance n W_hat (robust_value M gamma learned)
    <= 60 * local_error n N sigma gamma (log_factor M gamma N delta) level h bound W_hat
       + 8 * tolerance / (1 - gamma)).
Proof. exact any_solver_error. Qed.
