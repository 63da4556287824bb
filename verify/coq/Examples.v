(** Why the statements of Theorems.v are not empty. The limits and extrema in
    the definitions exist. Each name that ends in [_applies] shows a case that
    meets the hypotheses of its statement, most on the model [hill] of Notions.v. *)

From Rmdp Require Import Definitions Notions.
From Rmdp Require paper.Characterisation paper.OptimalBias paper.Anchors paper.Decomposition
  paper.EarlierSpans paper.Examples lower_bound.Lemmas lower_bound.Examples
  checker.Soundness link.Play.

(** * The definitions mean what they say *)

(** The limit, the infimum and the supremum that define discounted values exist. *)
Theorem values_exist : forall M, valid M -> forall gamma s, 0 < gamma < 1 -> (s < states M)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P ->
     Un_cv (fun T => expected_sum M pi P gamma T s) (value M gamma pi P s)) /\
  (forall pi, is_policy M pi ->
     is_infimum (allowed_kernel M) (fun P => value M gamma pi P s) (robust_value M gamma pi s)) /\
  is_supremum (is_policy M) (fun pi => robust_value M gamma pi s) (optimal_value M gamma s).
Proof. exact Characterisation.values_exist. Qed.

(** So do those that define gains, even without Assumption 1. *)
Theorem gains_exist : forall M, valid M -> forall s, (s < states M)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P ->
     Un_cv (fun T => expected_sum M pi P 1 T s / INR T) (gain M pi P s)) /\
  (forall pi, is_policy M pi ->
     is_infimum (allowed_kernel M) (fun P => gain M pi P s) (robust_gain M pi s)) /\
  is_supremum (is_policy M) (fun pi => robust_gain M pi s) (optimal_gain M s) /\
  is_supremum (is_policy M) (fun pi => gain M pi (nominal M) s) (nominal_optimal_gain M s).
Proof. exact Characterisation.gains_exist. Qed.

(** So does the supremum that defines the nominal optimal value. *)
Theorem nominal_value_exists : forall M, valid M ->
  forall gamma s, 0 < gamma < 1 -> (s < states M)%nat ->
  is_supremum (is_policy M) (fun pi => value M gamma pi (nominal M) s)
              (nominal_optimal_value M gamma s).
Proof. exact Anchors.nominal_value_exists. Qed.

(** Under Assumption 1 no gain depends on the initial state. *)
Theorem gains_constant : forall M, valid M -> unichain M ->
  forall s t, (s < states M)%nat -> (t < states M)%nat ->
  (forall pi P, is_policy M pi -> allowed_kernel M P -> gain M pi P s = gain M pi P t) /\
  (forall pi, is_policy M pi -> robust_gain M pi s = robust_gain M pi t) /\
  optimal_gain M s = optimal_gain M t /\
  nominal_optimal_gain M s = nominal_optimal_gain M t.
Proof. exact Characterisation.gains_constant. Qed.

(** Every vector has a worst kernel, so the infimum over a ball is a minimum. *)
Theorem worst_kernel_exists : forall M, valid M -> forall v, exists P, worst_for M v P.
Proof. exact Characterisation.worst_kernel_exists. Qed.

(** The resolvent of a stochastic matrix solves its linear system. *)
Theorem resolvent_solves : forall M gamma, valid M -> 0 < gamma < 1 ->
  let n := states M in
  forall Q x, (forall s, (s < n)%nat -> distribution n (Q s)) ->
  forall s, (s < n)%nat ->
    resolvent n gamma Q x s - gamma * dot n (Q s) (resolvent n gamma Q x) = x s.
Proof. exact Decomposition.resolvent_solves. Qed.

(** Under Assumption 1 a policy has a bias under each kernel... *)
Theorem ordinary_bias_exists : forall M, valid M -> unichain M ->
  forall pi P, is_policy M pi -> allowed_kernel M P -> exists h, ordinary_bias M pi P h.
Proof. exact EarlierSpans.ordinary_bias_exists. Qed.

(** ...and only one, up to a constant. *)
Theorem ordinary_bias_unique : forall M, valid M -> unichain M ->
  forall pi P, is_policy M pi -> allowed_kernel M P ->
  forall h k, ordinary_bias M pi P h -> ordinary_bias M pi P k ->
  exists c, forall s, (s < states M)%nat -> h s = k s + c.
Proof. exact EarlierSpans.ordinary_bias_unique. Qed.

(** The supremum in H_Roch is a maximum, as the paper writes it. *)
Theorem roch_span_attained : forall M, valid M -> unichain M -> forall pi, is_policy M pi ->
  exists m, roch_span M pi = Rmax 1 m /\
    is_maximum (fun h => exists P, allowed_kernel M P /\ ordinary_bias M pi P h)
               (span (states M)) m.
Proof. exact EarlierSpans.roch_maximum. Qed.

(** So is that in H_RHI. *)
Theorem rhi_span_attained : forall M, valid M -> unichain M ->
  exists m, rhi_span M = Rmax 1 m /\
    is_maximum (fun h => exists pi P, optimal_against M pi P /\ ordinary_bias M pi P h)
               (span (states M)) m.
Proof. exact EarlierSpans.rhi_maximum. Qed.

(** Any two solutions of the robust Bellman equation differ by a constant, so
    all have one span. *)
Theorem robust_bias_unique : forall M, valid M -> unichain M ->
  forall h k, robust_bias M h -> robust_bias M k ->
  exists c, forall s, (s < states M)%nat -> h s = k s + c.
Proof. exact OptimalBias.robust_bias_unique. Qed.

(** * The hypotheses can be met *)

(** Both hypotheses of Lemma 1 hold for a policy that is not optimal. *)
Theorem lemma_1_applies : valid hill /\ is_policy hill bold /\
  forall s, (s < 2)%nat ->
    1 / 3 + two 0 (8 / 3) s
    = dot 2 (bold s) (reward hill s)
      + infimum (allowed_kernel hill) (fun P => dot 2 (chain hill bold P s) (two 0 (8 / 3))).
Proof. exact paper.Examples.hill_verification. Qed.

(** The two fixed points differ. *)
Theorem lemma_2_applies : valid hill /\ is_policy hill bold /\
  robust_value hill (1 / 2) bold 0%nat = 2 / 11 /\ optimal_value hill (1 / 2) 0%nat = 1 / 3.
Proof. exact paper.Examples.hill_values. Qed.

(** The bias is not constant. *)
Theorem proposition_3_applies : valid hill /\ unichain hill /\ robust_bias hill (two 0 2).
Proof. exact paper.Examples.hill_bias. Qed.

(** H_sigma is above its floor of 1. *)
Theorem proposition_4_applies : valid hill /\ unichain hill /\ robust_span hill = 2.
Proof. exact paper.Examples.hill_span. Qed.

(** Nature costs 3/10, where the bound is 3/5. *)
Theorem proposition_2_applies : valid hill /\ unichain hill /\ radii_at_most hill (3 / 8) /\
  nominal_optimal_gain hill 0%nat = 4 / 5 /\ optimal_gain hill 0%nat = 1 / 2 /\
  nominal_span hill = 8 / 5.
Proof. exact paper.Examples.hill_gains. Qed.

(** The discounted span is not 0. *)
Theorem lemma_3_applies : valid hill /\ unichain hill /\
  span 2 (optimal_value hill (1 / 2)) = 4 / 3.
Proof. exact paper.Examples.hill_discounted_span. Qed.

(** A bias, and a policy that is greedy for it. *)
Theorem span_comparison_applies : valid hill /\ unichain hill /\ robust_bias hill (two 0 2) /\
  is_policy hill careful /\
  forall s, (s < 2)%nat -> policy_bellman hill 1 careful (two 0 2) s = bellman hill 1 (two 0 2) s.
Proof. exact paper.Examples.hill_greedy. Qed.

(** The policy's gain is not the optimal one. This serves the sharp form too. *)
Theorem lemma_9_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  robust_gain hill bold 0%nat = 1 / 3 /\ optimal_gain hill 0%nat = 1 / 2.
Proof. exact paper.Examples.hill_sandwich. Qed.

(** The policy loses under both criteria. This serves the sharp form too. *)
Theorem lemma_10_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  (forall s, (s < 2)%nat ->
     optimal_value hill (1 / 2) s - robust_value hill (1 / 2) bold s <= 5 / 33) /\
  optimal_gain hill 0%nat - robust_gain hill bold 0%nat = 1 / 6.
Proof. exact paper.Examples.hill_reduction. Qed.

(** The same policy is close enough at epsilon = 1/2, at the paper's discount... *)
Theorem corollary_1_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (3 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof. exact paper.Examples.hill_parameters. Qed.

(** ...and at that of c = 2. *)
Theorem corollary_1_sharp_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (2 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof. exact paper.Examples.hill_sharp_parameters. Qed.

(** An exact solver learns the wrong policy, and a span exceeds R_0 = 4/3. This
    serves the sharp form too. *)
Theorem lemma_12_applies :
  let estimated := recentred hill hill_estimate in
  valid hill /\ is_kernel hill hill_estimate /\ is_policy hill careful /\ is_policy hill bold /\
  sup_distance 2 (optimal_value estimated (1 / 2)) (robust_value estimated (1 / 2) bold) <= 0 /\
  span 2 (optimal_value hill (1 / 2)) <= 4 / 3 /\
  span 2 (robust_value estimated (1 / 2) careful) > 4 / 3.
Proof. exact paper.Examples.hill_estimate_spans. Qed.

(** The estimate misjudges the optimal policy by 5/21. *)
Theorem lemma_17_applies :
  let estimated := recentred hill hill_estimate in
  let U := optimal_value hill (1 / 2) in
  let U_hat := robust_value estimated (1 / 2) careful in
  valid hill /\ is_kernel hill hill_estimate /\ discount_optimal hill (1 / 2) careful /\
  sup_distance 2 U_hat U = 5 / 21 /\
  exists P P_hat,
    worst_for hill U P /\ worst_for estimated U P_hat /\ worst_for estimated U_hat P_hat.
Proof. exact paper.Examples.hill_fixed_policy. Qed.

(** The same error, with that policy as the learned one. *)
Theorem lemma_23_applies :
  let estimated := recentred hill hill_estimate in
  let W := robust_value hill (1 / 2) careful in
  let W_hat := robust_value estimated (1 / 2) careful in
  valid hill /\ is_kernel hill hill_estimate /\ is_policy hill careful /\
  sup_distance 2 W_hat W = 5 / 21 /\
  exists P P_hat, worst_for estimated W_hat P_hat /\ worst_for hill W_hat P /\ worst_for hill W P.
Proof. exact paper.Examples.hill_learned_policy. Qed.

(** A fair coin and a sure one. This serves the sharp form too. *)
Theorem lemma_26_applies :
  distribution 2 (two (1 / 2) (1 / 2)) /\ distribution 2 (two 1 0) /\
  variance 2 (two (1 / 2) (1 / 2)) (two 0 1) = 1 / 4 /\ variance 2 (two 1 0) (two 0 1) = 0.
Proof. exact paper.Examples.coin_variances. Qed.

(** The anchor is not constant. *)
Theorem lemma_28_applies : valid hill /\
  nominal_optimal_value hill (1 / 2) 0%nat = 8 / 13 /\
  nominal_optimal_value hill (1 / 2) 1%nat = 24 / 13.
Proof. exact paper.Examples.hill_nominal_values. Qed.

(** * The lower bound *)

Theorem proposition_1_applies : exists M, valid M /\ unichain M /\ radii_at_most M (1 / 10) /\
  nominal_span M = 80 /\ robust_span M = 20.
Proof. exact lower_bound.Examples.two_spans. Qed.

Theorem lemma_4_applies : admissible
  {| p0 := 1 / 8; q0 := 1 / 4; sigma0 := 1 / 10; r0 := 1;
     p1 := 1 / 5; q1 := 1 / 5; sigma1 := 1 / 20; r1 := 3 / 4; delta := 1 / 100 |}.
Proof. exact lower_bound.Examples.some_template. Qed.

Theorem lemma_5_applies :
  let H_0 := 80 in let H_sigma := 20 in let sigma := 1 / 10 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma < 4 / m.
Proof. exact lower_bound.Examples.small_radius_targets. Qed.

Theorem lemma_6_applies :
  let H_0 := 80 in let H_sigma := 20 in let sigma := 1 / 10 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma < 4 / m.
Proof. exact lower_bound.Examples.small_radius_targets. Qed.

Theorem lemma_7_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma >= 4 / m.
Proof. exact lower_bound.Examples.large_radius_targets. Qed.

Theorem lemma_8_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma >= 4 / m.
Proof. exact lower_bound.Examples.large_radius_targets. Qed.

(** Both pairs have parameters in range, so Lemma 4 gives their gains and return
    times. Their instances are in the class of Theorem 1, so they meet
    Assumption 1, and the spans of Lemmas 6 and 8 are those of real biases. *)
Theorem pairs_in_class : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> forall t,
  sigma < 4 / m /\ t = small_radius H_0 H_sigma sigma epsilon \/
  sigma >= 4 / m /\ t = large_radius H_0 H_sigma sigma epsilon ->
  admissible t /\
  forall phi, phi = 1%nat \/ phi = 2%nat -> in_class n k H_0 H_sigma sigma (instance t n k phi).
Proof. exact Lemmas.pairs_in_class. Qed.

(** Whatever C and N are, a small epsilon meets both conditions, at 5 states,
    3 actions, spans of 4 and a radius of 1/2. *)
Theorem theorem_1_applies : forall C N, 0 < C -> exists epsilon,
  0 < epsilon <= 1 / 100 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * Rmin 4 4 / epsilon ^ 2 /\
  epsilon <= 1 / 100 * (1 / 2) * 4 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * (Rmin 4 4 + 1 / 2 * 4 ^ 2) / epsilon ^ 2.
Proof. exact lower_bound.Examples.any_sample_size. Qed.

(** Part (b) adds to part (a): here it allows 90 samples of each pair, and (a) does not. *)
Theorem theorem_1_explicit_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 100 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\ epsilon <= 1 / 100 * sigma * H_0 /\
  INR 90 * INR 5 * INR 3 > 1 / 8000 * INR 5 * INR 3 * m / epsilon ^ 2 /\
  INR 90 * INR 5 * INR 3 <= 1 / 264000 * INR 5 * INR 3 * (m + sigma * H_sigma ^ 2) / epsilon ^ 2.
Proof. exact lower_bound.Examples.robust_term_decides. Qed.

(** Every rule that turns rewards, radii and samples into a policy is among the
    algorithms of Theorem 1. *)
Theorem theorem_1_covers_rules :
  forall n k (rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy),
  (forall rewards radii seen s, (s < n)%nat -> distribution k (rule rewards radii seen s)) ->
  exists learn, is_algorithm n k learn /\ forall rewards radii seen (E : policy -> Prop),
    learn rewards radii seen E = 1 <-> E (rule rewards radii seen).
Proof. exact lower_bound.Examples.rules_are_algorithms. Qed.

(** So is tossing a coin between two algorithms, with odds that may depend on the samples. *)
Theorem theorem_1_covers_mixtures : forall n k (first second : algorithm) (heads : data -> R),
  is_algorithm n k first -> is_algorithm n k second -> (forall seen, 0 <= heads seen <= 1) ->
  is_algorithm n k (fun rewards radii seen E =>
    heads seen * first rewards radii seen E + (1 - heads seen) * second rewards radii seen E).
Proof. exact lower_bound.Examples.mixtures_are_algorithms. Qed.

(** * Checked results *)

Import Game.

(** The claims are never true for want of strategies. In every model, no lower
    bound on an answer exceeds an upper bound on it. *)
Theorem bounds_never_cross :
  forall (M : mdp) (Q : question) (only : option agent) (s : nat) (lo hi : extended),
  at_least M Q only s lo -> at_most M Q only s hi -> ~ less hi lo.
Proof. exact Soundness.bounds_agree. Qed.

(** Nor does a threshold both hold and fail. *)
Theorem verdicts_never_clash :
  forall (M : mdp) (Q : question) (s : nat) (r : inequality) (bound : R),
  satisfies M Q s r bound -> ~ satisfies M Q s (contrary r) bound.
Proof. exact Soundness.verdicts_agree. Qed.

(** Each game of balls with full support, whose states all have k actions, is
    the same as a model. *)
Theorem same_model_applies : forall (G : mdp) k,
  (forall s, (s < size G)%nat -> choices G s = k /\ forall a, (a < k)%nat ->
     exists centre sigma, row_set (row_at G s a) = Ball Full centre sigma) ->
  exists M, same_model G M.
Proof. exact Play.model_of_game. Qed.

(** Each model is the same as a game. *)
Theorem every_model_is_a_game : forall M, exists G, same_model G M.
Proof. exact Play.game_of_model. Qed.
