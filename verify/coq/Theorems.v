(** What is proved: the 22 deterministic statements of Yang, Chen and Chi (2026),
    for every finite model, and that the checker's rule is sound.

    Definitions.v defines the terms. Those that only a few statements need are
    in Notions.v. A name that ends in [_sharp] has a better constant than the
    paper. Examples.v shows that the hypotheses of each statement can be met.

    The paper writes a gain as one number. Here it has the initial state as an
    argument, and each statement holds from every state. Assumption 1, which the
    paper makes once for all, is [unichain M]. It is left out where the proof
    does without it. *)

From Rmdp Require Import Definitions Notions.
From Rmdp Require paper.Characterisation paper.OptimalBias paper.Reduction paper.Anchors
  paper.Deviation paper.Estimate paper.Decomposition
  lower_bound.SpanPairs lower_bound.Lemmas lower_bound.Minimax checker.Soundness link.Agreement.

(** * Bellman equations *)

(** Lemma 1. A supersolution of a policy's robust equation bounds its gain from
    above, and a subsolution from below. The paper asks for Assumption 1 too. *)
Theorem lemma_1 : forall M, valid M -> forall pi rho h, is_policy M pi ->
  let next s := dot (actions M) (pi s) (reward M s)
                + infimum (allowed_kernel M) (fun P => dot (states M) (chain M pi P s) h) in
  ((forall s, (s < states M)%nat -> rho + h s >= next s) ->
   forall s, (s < states M)%nat -> robust_gain M pi s <= rho) /\
  ((forall s, (s < states M)%nat -> rho + h s <= next s) ->
   forall s, (s < states M)%nat -> robust_gain M pi s >= rho).
Proof. exact Characterisation.verification. Qed.

(** Lemma 2. A policy's robust discounted value is the one fixed point of its
    operator, and the optimal value is that of the optimality operator. *)
Theorem lemma_2 : forall M, valid M -> forall gamma, 0 < gamma < 1 ->
  (forall pi v, is_policy M pi ->
     (forall s, (s < states M)%nat -> v s = policy_bellman M gamma pi v s) <->
     (forall s, (s < states M)%nat -> v s = robust_value M gamma pi s)) /\
  (forall v,
     (forall s, (s < states M)%nat -> v s = bellman M gamma v s) <->
     (forall s, (s < states M)%nat -> v s = optimal_value M gamma s)).
Proof. exact Characterisation.discounted_fixed_points. Qed.

(** Proposition 3. The robust Bellman equation has a solution at the optimal gain. *)
Theorem proposition_3 : forall M, valid M -> unichain M ->
  exists h, forall s, (s < states M)%nat -> optimal_gain M s + h s = bellman M 1 h s.
Proof. exact OptimalBias.robust_bias_exists. Qed.

(** Proposition 4. Some solution has the least span. *)
Theorem proposition_4 : forall M, valid M -> unichain M ->
  exists h, robust_bias M h /\ span (states M) h = infimum (robust_bias M) (span (states M)).
Proof. exact OptimalBias.least_robust_bias. Qed.

(** Propositions 3 and 4 hold for the nominal equation as well. *)
Theorem proposition_4_nominal : forall M, valid M -> unichain M ->
  exists h, nominal_bias M h /\ span (states M) h = infimum (nominal_bias M) (span (states M)).
Proof. exact OptimalBias.least_nominal_bias. Qed.

(** * The spans *)

(** Proposition 2. Some nominally optimal policy loses at most sigma H_0 to
    nature, and the robust optimal gain lies in between. *)
Theorem proposition_2 : forall M, valid M -> unichain M -> forall sigma, radii_at_most M sigma ->
  exists pi, is_policy M pi /\ forall s, (s < states M)%nat ->
    gain M pi (nominal M) s = nominal_optimal_gain M s /\
    nominal_optimal_gain M s - sigma * nominal_span M <= robust_gain M pi s /\
    robust_gain M pi s <= optimal_gain M s /\
    optimal_gain M s <= nominal_optimal_gain M s.
Proof. exact OptimalBias.perturbation_bound. Qed.

(** Lemma 3. At every discount, the optimal value has a span of at most 2 H_sigma. *)
Theorem lemma_3 : forall M, valid M -> unichain M -> forall gamma, 0 < gamma < 1 ->
  span (states M) (optimal_value M gamma) <= 2 * robust_span M.
Proof. exact Reduction.discounted_span. Qed.

(** The span comparison. H_sigma is at most H_RHI, and at most H_Roch for any
    policy that is greedy for a robust optimal bias. *)
Theorem span_comparison : forall M, valid M -> unichain M ->
  forall pi h, robust_bias M h -> is_policy M pi ->
  (forall s, (s < states M)%nat -> policy_bellman M 1 pi h s = bellman M 1 h s) ->
  robust_span M <= Rmin (roch_span M pi) (rhi_span M).
Proof. exact OptimalBias.robust_span_is_least. Qed.

(** * From discounted to average reward *)

(** Lemma 9. A policy's gain lies between its least and its largest scaled
    value, so within the scaled span of each. The optimal gain exceeds the least
    scaled optimal value by at most 2 (1 - gamma) H_sigma. *)
Theorem lemma_9 : forall M, valid M -> unichain M ->
  forall gamma pi s, 0 < gamma < 1 -> is_policy M pi -> (s < states M)%nat ->
  let n := states M in
  let V := robust_value M gamma pi in
  (1 - gamma) * minimum n V <= robust_gain M pi s <= (1 - gamma) * maximum n V /\
  (forall t, (t < n)%nat ->
     - (1 - gamma) * span n V <= robust_gain M pi s - (1 - gamma) * V t
     <= (1 - gamma) * span n V) /\
  optimal_gain M s
  <= (1 - gamma) * minimum n (optimal_value M gamma) + 2 * (1 - gamma) * robust_span M.
Proof. exact Reduction.sandwich. Qed.

(** The last bound holds without its factor 2. *)
Theorem lemma_9_sharp : forall M, valid M -> unichain M ->
  forall gamma s, 0 < gamma < 1 -> (s < states M)%nat ->
  optimal_gain M s
  <= (1 - gamma) * minimum (states M) (optimal_value M gamma) + (1 - gamma) * robust_span M.
Proof. exact Reduction.optimal_gain_near_values. Qed.

(** Lemma 10. A policy whose discounted value is within [error] of the best
    loses at most (1 - gamma) (2 H_sigma + error) of the gain. *)
Theorem lemma_10 : forall M, valid M -> unichain M ->
  forall gamma pi error, 0 < gamma < 1 -> is_policy M pi ->
  (forall s, (s < states M)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= error) ->
  forall s, (s < states M)%nat ->
    optimal_gain M s - robust_gain M pi s <= (1 - gamma) * (2 * robust_span M + error).
Proof. exact Reduction.reduction. Qed.

(** The same without the factor 2. *)
Theorem lemma_10_sharp : forall M, valid M -> unichain M ->
  forall gamma pi error, 0 < gamma < 1 -> is_policy M pi ->
  (forall s, (s < states M)%nat -> optimal_value M gamma s - robust_value M gamma pi s <= error) ->
  forall s, (s < states M)%nat ->
    optimal_gain M s - robust_gain M pi s <= (1 - gamma) * (robust_span M + error).
Proof. exact Reduction.sharp_reduction. Qed.

(** Corollary 1. At the discount 1 - epsilon / (3 H_sigma), a policy within
    H_sigma of the best value loses at most epsilon of the gain. *)
Theorem corollary_1 : forall M, valid M -> unichain M ->
  forall epsilon pi, 0 < epsilon <= 1 -> is_policy M pi ->
  let gamma := 1 - epsilon / (3 * robust_span M) in
  (forall s, (s < states M)%nat ->
     optimal_value M gamma s - robust_value M gamma pi s <= robust_span M) ->
  forall s, (s < states M)%nat -> optimal_gain M s - robust_gain M pi s <= epsilon.
Proof. exact Reduction.parameters. Qed.

(** With any c >= 2 in place of the 3, the loss is at most 2 epsilon / c. So 2 is
    enough, and the paper's discount loses at most two thirds of epsilon. *)
Theorem corollary_1_sharp : forall M, valid M -> unichain M ->
  forall c epsilon pi, 2 <= c -> 0 < epsilon <= 1 -> is_policy M pi ->
  let gamma := 1 - epsilon / (c * robust_span M) in
  (forall s, (s < states M)%nat ->
     optimal_value M gamma s - robust_value M gamma pi s <= robust_span M) ->
  forall s, (s < states M)%nat -> optimal_gain M s - robust_gain M pi s <= 2 / c * epsilon.
Proof. exact Reduction.sharp_parameters. Qed.

(** * A model and its estimate

    The paper's estimate is a table of frequencies, and its discount is at
    least 1/2. These statements hold for every kernel and every discount. *)

(** Lemma 12. The four compared values have spans of at most R_0 + 2 Delta +
    2 epsilon_opt, and the learned policy's defect and budget are near the true
    ones. [reference] is R_0, [larger] is R, [tolerance] is epsilon_opt, [level]
    is the anchor's gain and [anchor_span] is H_anc.

    The paper also asks that [best] be deterministic and optimal, that the
    anchor be one, and that R_0 be at least 1 and H_anc. None of that is needed. *)
Theorem lemma_12 : forall M estimate gamma best learned tolerance,
  valid M -> is_kernel M estimate -> 0 < gamma < 1 -> is_policy M best -> is_policy M learned ->
  let n := states M in
  let U := optimal_value M gamma in
  let U_hat := robust_value (recentred M estimate) gamma best in
  let V_hat := optimal_value (recentred M estimate) gamma in
  let W := robust_value M gamma learned in
  let W_hat := robust_value (recentred M estimate) gamma learned in
  let Delta := sup_distance n W_hat W + sup_distance n U_hat U in
  sup_distance n V_hat W_hat <= tolerance ->
  forall level anchor_span sigma reference, span n U <= reference ->
  let bound := reference + 2 * Delta + 2 * tolerance in
  let beta_star := anchor_defect n gamma level U in
  let beta_emp := anchor_defect n gamma level W_hat in
  (span n W <= bound /\ span n W_hat <= bound /\ span n U_hat <= bound /\ span n V_hat <= bound) /\
  beta_emp <= beta_star + (1 - gamma) * Delta + (1 - gamma) * tolerance /\
  forall larger, reference <= larger ->
    local_budget anchor_span sigma gamma larger beta_emp
    - local_budget anchor_span sigma gamma larger beta_star
    <= larger * (1 - gamma) * (Delta + tolerance).
Proof. exact Estimate.spans_and_budgets. Qed.

(** The spans are at most R_0 + Delta + epsilon_opt. *)
Theorem lemma_12_sharp : forall M estimate gamma best learned tolerance,
  valid M -> is_kernel M estimate -> 0 < gamma < 1 -> is_policy M best -> is_policy M learned ->
  let n := states M in
  let U := optimal_value M gamma in
  let U_hat := robust_value (recentred M estimate) gamma best in
  let V_hat := optimal_value (recentred M estimate) gamma in
  let W := robust_value M gamma learned in
  let W_hat := robust_value (recentred M estimate) gamma learned in
  let Delta := sup_distance n W_hat W + sup_distance n U_hat U in
  sup_distance n V_hat W_hat <= tolerance ->
  forall reference, span n U <= reference ->
  let bound := reference + Delta + tolerance in
  span n W <= bound /\ span n W_hat <= bound /\ span n U_hat <= bound /\ span n V_hat <= bound.
Proof. exact Estimate.sharp_spans. Qed.

(** Lemma 17. The error in an optimal policy's value is at most the one-step
    error at the true value, carried along the worse of two estimated chains.
    The worst kernels may be any; the policy need not be deterministic. *)
Theorem lemma_17 : forall M estimate gamma, valid M -> is_kernel M estimate -> 0 < gamma < 1 ->
  forall best P_U P_hat_U P_hat_U_hat, discount_optimal M gamma best ->
  let n := states M in
  let M_hat := recentred M estimate in
  let U := optimal_value M gamma in
  let U_hat := robust_value M_hat gamma best in
  worst_for M U P_U -> worst_for M_hat U P_hat_U -> worst_for M_hat U_hat P_hat_U_hat ->
  let x := mean_gap n (chain M best P_hat_U) (chain M best P_U) U in
  sup_distance n U_hat U <= Rmax (sup_norm n (resolvent n gamma (chain M best P_hat_U) x))
                                 (sup_norm n (resolvent n gamma (chain M best P_hat_U_hat) x)).
Proof. exact Decomposition.fixed_policy_decomposition. Qed.

(** Lemma 23. The error in the learned policy's value is at most the one-step
    error at the estimated value, carried along the worse of two true chains.
    This holds for every policy, however it was learned. *)
Theorem lemma_23 : forall M estimate gamma, valid M -> is_kernel M estimate -> 0 < gamma < 1 ->
  forall learned P_hat_W_hat P_W_hat P_W, is_policy M learned ->
  let n := states M in
  let M_hat := recentred M estimate in
  let W := robust_value M gamma learned in
  let W_hat := robust_value M_hat gamma learned in
  worst_for M_hat W_hat P_hat_W_hat -> worst_for M W_hat P_W_hat -> worst_for M W P_W ->
  let x := mean_gap n (chain M learned P_hat_W_hat) (chain M learned P_W_hat) W_hat in
  sup_distance n W_hat W <= Rmax (sup_norm n (resolvent n gamma (chain M learned P_W_hat) x))
                                 (sup_norm n (resolvent n gamma (chain M learned P_W) x)).
Proof. exact Decomposition.learned_policy_decomposition. Qed.

(** * Deviations and anchors *)

(** Lemma 26. A standard deviation changes by at most a universal constant times
    the span times the square root of the total variation. *)
Theorem lemma_26 : exists C, 0 < C /\ forall n q q' f, distribution n q -> distribution n q' ->
  Rabs (sqrt (variance n q f) - sqrt (variance n q' f))
  <= C * span n f * sqrt (total_variation n q q').
Proof. exact Deviation.deviation. Qed.

(** The constant can be 1. *)
Theorem lemma_26_sharp : forall n q q' f, distribution n q -> distribution n q' ->
  Rabs (sqrt (variance n q f) - sqrt (variance n q' f))
  <= span n f * sqrt (total_variation n q q').
Proof. exact Deviation.sharp_deviation. Qed.

(** Lemma 28. A nominal discounted optimal value, less its minimum, is an anchor
    at the level of its largest scaled entry. *)
Theorem lemma_28 : forall M, valid M -> forall lambda, 0 < lambda < 1 ->
  let V := nominal_optimal_value M lambda in
  anchor M ((1 - lambda) * maximum (states M) V) (fun s => V s - minimum (states M) V).
Proof. exact Anchors.discounted_anchor. Qed.

(** * The lower bound

    The paper's S and A are n and k here. States and actions count from 0, so
    its phi of 2 or 3 is 1 or 2, and its 5 - phi is 3 - phi. *)

(** Proposition 1. However small the radii must be, the two spans can take any
    pair of values. *)
Theorem proposition_1 : forall sigma H_0 H_sigma, 0 < sigma -> 1 <= H_0 -> 1 <= H_sigma ->
  exists M, valid M /\ unichain M /\ radii_at_most M sigma /\
            nominal_span M = H_0 /\ robust_span M = H_sigma.
Proof. exact SpanPairs.every_pair_of_spans. Qed.

(** Lemma 4. Against a policy that always takes one action, no kernel is worse
    than the delay kernel. The nominal gain, the robust gain and the return time
    of each such policy have closed forms, whatever the initial state s. *)
Theorem lemma_4 : forall t n k phi s,
  admissible t -> (5 <= n)%nat -> (3 <= k)%nat -> phi = 1%nat \/ phi = 2%nat -> (s < n)%nat ->
  let M := instance t n k phi in
  let delay := delay_kernel t n k phi in
  let rho a := gain M (always a) (nominal M) s in
  let rho_sigma a := robust_gain M (always a) s in
  let T := cycle_time t n k phi in
  let '(Build_template p0 q0 sigma0 r0 p1 q1 sigma1 r1 delta) := t in
  (allowed_kernel M delay /\ forall a, (a < k)%nat ->
     gain M (always a) delay s = rho_sigma a /\
     forall P, allowed_kernel M P -> gain M (always a) delay s <= gain M (always a) P s) /\
  (rho 0%nat = (sigma0 + p0) / (sigma0 + p0 + q0) * r0 /\
   rho_sigma 0%nat = p0 / (p0 + q0 * (1 + sigma0)) * r0 /\
   T 0%nat = 1 + sigma0 + p0 / q0) /\
  (rho phi = (sigma1 + p1 + delta) / (sigma1 + p1 + q1 + delta) * r1 /\
   rho_sigma phi = (p1 + delta) / (p1 + delta + q1 * (1 + sigma1)) * r1 /\
   T phi = 1 + sigma1 + (p1 + delta) / q1) /\
  (rho (3 - phi)%nat = (sigma1 + p1) / (sigma1 + p1 + q1) * r1 /\
   rho_sigma (3 - phi)%nat = p1 / (p1 + q1 * (1 + sigma1)) * r1 /\
   T (3 - phi)%nat = 1 + sigma1 + p1 / q1) /\
  (forall a, (3 <= a < k)%nat -> rho a = 0 /\ rho_sigma a = 0 /\ T a = 1).
Proof. exact Lemmas.closed_forms. Qed.

(** Lemmas 5 to 8 stand inside the proof of Theorem 1. They have its hypotheses,
    and the bound on epsilon under which the paper builds these two pairs. *)

(** Lemma 5. In the pair for a small radius, action phi leads every other by
    more than epsilon, in the weighted sense of the gap condition. *)
Theorem lemma_5 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  gap_condition (small_radius H_0 H_sigma sigma epsilon) n k epsilon.
Proof. exact Lemmas.small_radius_gap. Qed.

(** Lemma 6. Both instances for a small radius keep within the two spans. *)
Theorem lemma_6 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  forall phi, phi = 1%nat \/ phi = 2%nat ->
  let M := instance (small_radius H_0 H_sigma sigma epsilon) n k phi in
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof. exact Lemmas.small_radius_spans. Qed.

(** Lemma 7. In the pair for a large radius, action phi leads every other by
    more than epsilon, in the weighted sense of the gap condition. *)
Theorem lemma_7 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma >= 4 / m ->
  gap_condition (large_radius H_0 H_sigma sigma epsilon) n k epsilon.
Proof.
  exact (fun n k H_0 H_sigma sigma epsilon Hepsilon Hn Hk Hm Hsigma _ =>
    Lemmas.large_radius_gap n k H_0 H_sigma sigma epsilon Hepsilon Hn Hk Hm Hsigma).
Qed.

(** Lemma 8. Both instances for a large radius keep within the two spans. *)
Theorem lemma_8 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma >= 4 / m ->
  forall phi, phi = 1%nat \/ phi = 2%nat ->
  let M := instance (large_radius H_0 H_sigma sigma epsilon) n k phi in
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof.
  exact (fun n k H_0 H_sigma sigma epsilon Hepsilon Hn Hk Hm Hsigma _ =>
    Lemmas.large_radius_spans n k H_0 H_sigma sigma epsilon Hepsilon Hn Hk Hm Hsigma).
Qed.

(** Theorem 1. With too few samples of each pair, even the best algorithm has,
    on the worst model of the class, a chance of at least 1/4 to return a policy
    that loses more than epsilon. *)
Theorem theorem_1 : exists C, 0 < C /\
  forall n k N H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
    0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
    INR N * INR n * INR k <= C * INR n * INR k * m / epsilon ^ 2 \/
    epsilon <= 1 / 100 * sigma * H_0 /\
    INR N * INR n * INR k <= C * INR n * INR k * (m + sigma * H_sigma ^ 2) / epsilon ^ 2 ->
    1 / 4 <= infimum (is_algorithm n k) (fun learn =>
               supremum (in_class n k H_0 H_sigma sigma) (failure learn N epsilon)).
Proof. exact Minimax.minimax_lower_bound. Qed.

(** More than the paper states: C can be 1/8000 in part (a) and 1/264000 in
    part (b), and each algorithm has a model on which it fails that often. *)
Theorem theorem_1_explicit : forall n k N H_0 H_sigma sigma epsilon,
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  forall learn, is_algorithm n k learn ->
  INR N * INR n * INR k <= 1 / 8000 * INR n * INR k * m / epsilon ^ 2 \/
  epsilon <= 1 / 100 * sigma * H_0 /\
  INR N * INR n * INR k <= 1 / 264000 * INR n * INR k * (m + sigma * H_sigma ^ 2) / epsilon ^ 2 ->
  exists M, in_class n k H_0 H_sigma sigma M /\ 1 / 4 <= failure learn N epsilon M.
Proof. exact Minimax.some_pair_defeats. Qed.

(** * Checked results

    checker/Syntax.v says which model and question the data stand for. *)

Import Game checker.Syntax.

(** Whatever the checker accepts is true. In every state, the answer to the
    question lies within the error bound of the value claimed, and the policy
    loses at most its bound. A relative error bound is first multiplied by the
    size of that value.

    This holds for every finite model, with any chain structure and any kind of
    [ambiguity]; for every [objective], with or without a horizon; whether the
    agent maximises or minimises, and nature opposes or helps; and against
    randomised strategies that see the whole history. The evidence and the
    checker's code need no trust. *)
Theorem accepted_results_are_true :
  forall (m : model_data) (q : question_data) (c : claim) (e : Checker.evidence),
  Checker.accepts m q c e = true ->
  forall s, (s < length m)%nat ->
    value_within (mdp_of m) (question_of q) s
      (extended_of (nth s (values c) Inf)) (error_at c s) /\
    forall loss, policy_loss_bound c = Some loss ->
      loses_at_most (mdp_of m) (question_of q) s (agent_of (claimed_plan c)) (real loss).
Proof. intros m q c e accepted; apply (Soundness.accepts_true m q c e accepted). Qed.

(** So is its verdict on a threshold. If it holds, the answer satisfies the
    threshold in every initial state. If it is refuted, the answer satisfies the
    contrary in one of them. *)
Theorem accepted_verdicts_are_true :
  forall (m : model_data) (q : question_data) (c : claim) (e : Checker.evidence) initial r bound,
  Checker.accepts m q c e = true -> threshold q = Threshold initial r bound ->
  let meets r s := satisfies (mdp_of m) (question_of q) (N.to_nat s) r (real bound) in
  (verdict c = Holds -> forall s, In s initial -> meets r s) /\
  (verdict c = Refuted -> exists s, In s initial /\ meets (contrary r) s).
Proof. exact Soundness.accepted_verdicts. Qed.

(** On a model of the paper's kind, a bound on the game's value bounds the
    paper's optimal value, which is defined by stationary policies and kernels.
    So neither player gains by seeing the history. *)
Theorem checked_values_are_the_papers : forall G M Q gamma s v error,
  valid M -> same_model G M -> 0 <= gamma < 1 -> asks_optimum Q (Discounted gamma) ->
  (s < states M)%nat ->
  value_within G Q s (Finite v) error <-> Rabs (optimal_value M gamma s - v) <= error.
Proof. exact Agreement.values_agree. Qed.

(** The same for the optimal gain, with or without Assumption 1. *)
Theorem checked_gains_are_the_papers : forall G M Q s v error,
  valid M -> same_model G M -> asks_optimum Q Average -> (s < states M)%nat ->
  value_within G Q s (Finite v) error <-> Rabs (optimal_gain M s - v) <= error.
Proof. exact Agreement.gains_agree. Qed.

(** A bound on a policy's loss in the game bounds its loss in the paper's sense. *)
Theorem checked_losses_are_the_papers : forall G M Q s lotteries pi loss,
  valid M -> same_model G M -> is_policy M pi -> same_policy_as M lotteries pi ->
  (s < states M)%nat -> loses_at_most G Q s (always lotteries) loss ->
  (forall gamma, 0 <= gamma < 1 -> asks_optimum Q (Discounted gamma) ->
     optimal_value M gamma s - robust_value M gamma pi s <= loss) /\
  (asks_optimum Q Average -> optimal_gain M s - robust_gain M pi s <= loss).
Proof. exact Agreement.losses_agree. Qed.
