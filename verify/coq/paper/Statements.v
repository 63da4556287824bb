(** The paper's deterministic statements on Bellman equations, spans and the
    reduction to discounted problems, for every finite model.

    They use only Definitions.v and paper/Notions.v. A name that ends in
    [_sharp] has a better constant than the paper. One that ends in [_applies]
    shows that the hypotheses can be met, on the model [hill] of Notions.v.

    The paper writes a gain as one number. Here it has the initial state as an
    argument, and each statement holds from every state. Assumption 1, which the
    paper makes once for all, is [unichain M]. It is left out where the proof
    does without it. *)

From Rmdp Require Import Definitions paper.Notions.
From Rmdp Require paper.Characterisation paper.OptimalBias paper.Reduction paper.Anchors
  paper.Deviation paper.Estimate paper.Decomposition paper.EarlierSpans paper.Examples.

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

(** More is true: any two solutions differ by a constant, so all have one span. *)
Theorem robust_bias_unique : forall M, valid M -> unichain M ->
  forall h k, robust_bias M h -> robust_bias M k ->
  exists c, forall s, (s < states M)%nat -> h s = k s + c.
Proof. exact OptimalBias.robust_bias_unique. Qed.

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

(** * The hypotheses can be met *)

(** Both hypotheses of Lemma 1 hold for a policy that is not optimal. *)
Theorem lemma_1_applies : valid hill /\ is_policy hill bold /\
  forall s, (s < 2)%nat ->
    1 / 3 + two 0 (8 / 3) s
    = dot 2 (bold s) (reward hill s)
      + infimum (allowed_kernel hill) (fun P => dot 2 (chain hill bold P s) (two 0 (8 / 3))).
Proof. exact Examples.hill_verification. Qed.

(** The two fixed points differ. *)
Theorem lemma_2_applies : valid hill /\ is_policy hill bold /\
  robust_value hill (1 / 2) bold 0%nat = 2 / 11 /\ optimal_value hill (1 / 2) 0%nat = 1 / 3.
Proof. exact Examples.hill_values. Qed.

(** The bias is not constant. *)
Theorem proposition_3_applies : valid hill /\ unichain hill /\ robust_bias hill (two 0 2).
Proof. exact Examples.hill_bias. Qed.

(** H_sigma is above its floor of 1. *)
Theorem proposition_4_applies : valid hill /\ unichain hill /\ robust_span hill = 2.
Proof. exact Examples.hill_span. Qed.

(** Nature costs 3/10, where the bound is 3/5. *)
Theorem proposition_2_applies : valid hill /\ unichain hill /\ radii_at_most hill (3 / 8) /\
  nominal_optimal_gain hill 0%nat = 4 / 5 /\ optimal_gain hill 0%nat = 1 / 2 /\
  nominal_span hill = 8 / 5.
Proof. exact Examples.hill_gains. Qed.

(** The discounted span is not 0. *)
Theorem lemma_3_applies : valid hill /\ unichain hill /\
  span 2 (optimal_value hill (1 / 2)) = 4 / 3.
Proof. exact Examples.hill_discounted_span. Qed.

(** A bias, and a policy that is greedy for it. *)
Theorem span_comparison_applies : valid hill /\ unichain hill /\ robust_bias hill (two 0 2) /\
  is_policy hill careful /\
  forall s, (s < 2)%nat -> policy_bellman hill 1 careful (two 0 2) s = bellman hill 1 (two 0 2) s.
Proof. exact Examples.hill_greedy. Qed.

(** The policy's gain is not the optimal one. This serves the sharp form too. *)
Theorem lemma_9_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  robust_gain hill bold 0%nat = 1 / 3 /\ optimal_gain hill 0%nat = 1 / 2.
Proof. exact Examples.hill_sandwich. Qed.

(** The policy loses under both criteria. This serves the sharp form too. *)
Theorem lemma_10_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  (forall s, (s < 2)%nat ->
     optimal_value hill (1 / 2) s - robust_value hill (1 / 2) bold s <= 5 / 33) /\
  optimal_gain hill 0%nat - robust_gain hill bold 0%nat = 1 / 6.
Proof. exact Examples.hill_reduction. Qed.

(** The same policy is close enough at epsilon = 1/2, at the paper's discount... *)
Theorem corollary_1_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (3 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof. exact Examples.hill_parameters. Qed.

(** ...and at that of c = 2. *)
Theorem corollary_1_sharp_applies : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (2 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof. exact Examples.hill_sharp_parameters. Qed.

(** An exact solver learns the wrong policy, and a span exceeds R_0 = 4/3. This
    serves the sharp form too. *)
Theorem lemma_12_applies :
  let estimated := recentred hill hill_estimate in
  valid hill /\ is_kernel hill hill_estimate /\ is_policy hill careful /\ is_policy hill bold /\
  sup_distance 2 (optimal_value estimated (1 / 2)) (robust_value estimated (1 / 2) bold) <= 0 /\
  span 2 (optimal_value hill (1 / 2)) <= 4 / 3 /\
  span 2 (robust_value estimated (1 / 2) careful) > 4 / 3.
Proof. exact Examples.hill_estimate_spans. Qed.

(** The estimate misjudges the optimal policy by 5/21. *)
Theorem lemma_17_applies :
  let estimated := recentred hill hill_estimate in
  let U := optimal_value hill (1 / 2) in
  let U_hat := robust_value estimated (1 / 2) careful in
  valid hill /\ is_kernel hill hill_estimate /\ discount_optimal hill (1 / 2) careful /\
  sup_distance 2 U_hat U = 5 / 21 /\
  exists P P_hat,
    worst_for hill U P /\ worst_for estimated U P_hat /\ worst_for estimated U_hat P_hat.
Proof. exact Examples.hill_fixed_policy. Qed.

(** The same error, with that policy as the learned one. *)
Theorem lemma_23_applies :
  let estimated := recentred hill hill_estimate in
  let W := robust_value hill (1 / 2) careful in
  let W_hat := robust_value estimated (1 / 2) careful in
  valid hill /\ is_kernel hill hill_estimate /\ is_policy hill careful /\
  sup_distance 2 W_hat W = 5 / 21 /\
  exists P P_hat, worst_for estimated W_hat P_hat /\ worst_for hill W_hat P /\ worst_for hill W P.
Proof. exact Examples.hill_learned_policy. Qed.

(** A fair coin and a sure one. This serves the sharp form too. *)
Theorem lemma_26_applies :
  distribution 2 (two (1 / 2) (1 / 2)) /\ distribution 2 (two 1 0) /\
  variance 2 (two (1 / 2) (1 / 2)) (two 0 1) = 1 / 4 /\ variance 2 (two 1 0) (two 0 1) = 0.
Proof. exact Examples.coin_variances. Qed.

(** The anchor is not constant. *)
Theorem lemma_28_applies : valid hill /\
  nominal_optimal_value hill (1 / 2) 0%nat = 8 / 13 /\
  nominal_optimal_value hill (1 / 2) 1%nat = 24 / 13.
Proof. exact Examples.hill_nominal_values. Qed.
