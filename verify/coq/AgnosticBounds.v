(** What is proved of the span-agnostic algorithm: Theorem 3 of Yang, Chen and Chi
    (2026), and Lemmas 27 and 29 to 32. Agnostic.v defines the algorithm, and
    agnostic/Examples.v shows that the hypotheses can be met.

    The algorithm's three constants may be any from [least] up. The constant C
    in a sample size then depends on [most], a bound on those three, and on
    [share], the least fraction of the samples in each batch. It is chosen before
    the model and all other inputs.

    The paper's probability of 1 - O(delta) is 1 - delta here, and its N >= 16
    is not needed. A solver's tolerance is a premise inside the event. So each
    statement covers every solver that meets it on the samples drawn. *)

From Coq Require Import List.
From Rmdp Require Import Definitions Notions Sampling Agnostic.
From Rmdp Require agnostic.Estimates agnostic.Guarantees.

(** * The theorem *)

(** Theorem 3. Without knowing either span, Algorithm 2 returns a policy that
    loses at most epsilon. Up to a logarithm, each pair needs
    min (H_0, H_sigma) / epsilon^2 samples if sigma H_0 <= epsilon / 10, and else
    sigma H_sigma^2 / epsilon^2 more. The paper's c is the 1/10, and its sample
    sizes have the factor S A on both sides. *)
Theorem theorem_3 : exists least, 0 < least /\
  forall most share, least <= most -> 0 < share -> exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M I nominal_solver, valid M -> unichain M -> fits M I ->
  constants_at_least least I -> constants_at_most most I -> shares_at_least share I ->
  let H_0 := nominal_span M in
  let H_sigma := robust_span M in
  let sigma := max_radius I in
  let epsilon := accuracy I in
  let N := INR (N_all I) in
  epsilon_opt I <= c_opt * epsilon ->
  sigma * H_0 <= epsilon / 10 /\ N >= C * iota_N M I * (Rmin H_0 H_sigma / epsilon ^ 2) \/
  sigma * H_0 > epsilon / 10 /\
    N >= C * iota_N M I * ((Rmin H_0 H_sigma + sigma * H_sigma ^ 2) / epsilon ^ 2) ->
  likely (samples M (N_all I)) (risk I) (fun seen => forall robust_plan,
    nominal_plans M I (nominal_estimate I seen) (nominal_solver (nominal_batch I seen)) ->
    robust_plans M I (robust_estimate I seen) robust_plan ->
    (exists pi, algorithm_2 M I nominal_solver robust_plan seen pi) /\
    forall pi, algorithm_2 M I nominal_solver robust_plan seen pi -> near_optimal M epsilon pi).
Proof. exact Guarantees.span_agnostic_bound. Qed.

(** * The nominal batch *)

(** Lemma 27. At each of k log N discounts at once, the nominal batch estimates the
    optimal value, with an error bounded by the estimated span and by the true
    one. It estimates the value of any nearly optimal policy too. The paper's
    second bound has a further term C / N_nom, which is not needed. *)
Theorem lemma_27 : exists C, 0 < C /\ forall k M I (grid : list R), valid M -> fits M I ->
  INR (length grid) <= k * ln (INR (N_all I)) ->
  (forall eta, In eta grid -> 1 / 2 <= eta < 1 /\ horizon eta <= INR (N_nom I)) ->
  likely (samples M (N_nom I)) (k * risk I) (fun batch => forall eta pi, In eta grid ->
    let n := states M in
    let N := INR (N_nom I) in
    let V_star := nominal_optimal_value M eta in
    let V_star_hat := nominal_optimal_value (empirical M (N_nom I) batch) eta in
    let V_pi_hat := nominal_value (empirical M (N_nom I) batch) eta pi in
    let bound V := C / (1 - eta) * sqrt ((span n V + 1) * iota_N M I / N)
                   + C * (iota_N M I / (N * (1 - eta) ^ 2)) in
    is_policy M pi -> sup_distance n V_star_hat V_pi_hat <= 1 / N ->
    sup_distance n V_star V_star_hat <= bound V_star_hat /\
    sup_distance n V_star_hat V_star <= bound V_star /\
    sup_distance n V_pi_hat (nominal_value M eta pi) <= bound V_pi_hat).
Proof. exact Estimates.nominal_plug_in. Qed.

(** Lemma 29. Every certificate of Algorithm 3 bounds the level and the span of
    a true anchor. With enough samples, (i) the one near the oracle's horizon has
    a span of order H_0 and a level near the nominal gain, and (ii) so has the one
    selected. Where the paper has C epsilon, 2 epsilon is enough. *)
Theorem lemma_29 : exists least, 0 < least /\ forall most, least <= most ->
  exists C c_opt, 0 < C /\ 0 < c_opt /\ forall M I, valid M -> fits M I -> least <= C_anc I ->
  likely (samples M (N_nom I)) (risk I) (fun batch => forall plan,
    let P := empirical_kernel (N_nom I) batch in
    let level_plus := certified_level M I P plan in
    let H_plus := certified_span M I P plan in
    let H_0 := nominal_span M in
    let epsilon := accuracy I in
    nominal_plans M I P plan ->
    (forall lambda, anchor_grid I lambda ->
       Rabs (population_level M lambda - planned_level M P plan lambda)
       <= level_plus lambda - planned_level M P plan lambda /\
       population_level M lambda <= level_plus lambda /\
       population_span M lambda <= H_plus lambda) /\
    (unichain M -> C_anc I <= most -> INR (N_nom I) >= C * (H_0 * iota_N M I / epsilon ^ 2) ->
     epsilon_opt I <= c_opt * epsilon ->
     (exists lambda, anchor_grid I lambda /\
        oracle_horizon M I / 2 <= horizon lambda <= oracle_horizon M I /\
        H_plus lambda <= C * H_0 /\
        forall s, (s < states M)%nat ->
          level_plus lambda <= nominal_optimal_gain M s
                               + C * sqrt (H_0 * iota_N M I / INR (N_nom I)) + C * epsilon_opt I) /\
     (exists lambda, selected M I P plan lambda) /\
     forall lambda, selected M I P plan lambda ->
       quality M I P plan lambda <= 2 * epsilon /\ H_plus lambda <= C * H_0 /\
       forall s, (s < states M)%nat ->
         nominal_optimal_gain M s <= population_level M lambda /\
         population_level M lambda <= level_plus lambda /\
         level_plus lambda <= nominal_optimal_gain M s + 2 * epsilon)).
Proof. exact Estimates.anchor_calibration. Qed.

(** * The robust batch *)

(** Lemma 30. Fix a discount of the policy grid, a policy and an anchor. The bounds
    of Lemmas 13 and 14 then hold for every R at once, and so on any dyadic grid.
    The paper asks that pi be deterministic, and for the second bound optimal.
    Neither is needed. A choice made from the other batch counts as fixed, by
    [batches_are_independent]. *)
Theorem lemma_30 : exists C, 0 < C /\ forall M I gamma pi level h,
  valid M -> fits M I -> 2 <= C_Gamma I -> policy_grid M I gamma ->
  is_policy M pi -> anchor M level h ->
  likely (samples M (N_rob I)) (risk I / INR (N_all I) ^ 3) (fun batch => forall bound,
    let P := empirical_kernel (N_rob I) batch in
    fixed_policy_bound C M (max_radius I) gamma (N_rob I) (iota_N M I) P level h bound pi /\
    forall learned, solves (recentred M P) gamma (epsilon_opt I) learned ->
      learned_policy_bound C M (max_radius I) gamma (N_rob I) (iota_N M I) P level h bound
                           pi learned (epsilon_opt I)).
Proof. exact Estimates.simultaneous_comparison. Qed.

(** The two batches, cut from one list of draws, have the law of two independent ones. *)
Theorem batches_are_independent : forall M I, valid M -> forall f : data -> data -> R,
  samples M (N_all I) (fun seen => f (nominal_batch I seen) (robust_batch I seen))
  = samples M (N_nom I) (fun first => samples M (N_rob I) (fun second => f first second)).
Proof. exact Batches.batches_independent. Qed.

(** Lemma 31. Each nominal candidate's penalty covers the error in its value, so
    its score is at most its gain. If the tolerance is high and the samples are
    enough, the grid has a horizon of order H_0 / epsilon. The policy there has a
    small span, is nominally near optimal, and scores within epsilon of the robust
    optimum. The paper's c is 1/10 and its C_nom is 20. *)
Theorem lemma_31 : exists least, 0 < least /\
  forall most share, least <= most -> 0 < share -> exists C, 0 < C /\
  forall M I solver, valid M -> fits M I -> constants_at_least least I ->
  let n := states M in
  let H_0 := nominal_span M in
  let epsilon := accuracy I in
  let conditions :=
    unichain M /\ constants_at_most most I /\ shares_at_least share I /\
    max_radius I * H_0 <= epsilon / 10 /\ INR (N_all I) >= C * (H_0 * iota_N M I / epsilon ^ 2) in
  let suitable gamma :=
    policy_grid M I gamma /\ 20 * H_0 / epsilon <= horizon gamma <= 2 * 20 * H_0 / epsilon in
  (conditions -> exists gamma, suitable gamma) /\
  likely (samples M (N_all I)) (risk I) (fun seen =>
    let plan := solver (nominal_batch I seen) in
    let P_rob := robust_estimate I seen in
    nominal_plans M I (nominal_estimate I seen) plan ->
    (forall gamma, policy_grid M I gamma ->
       let pi := deterministic (plan gamma) in
       let V_hat := robust_value (recentred M P_rob) gamma pi in
       (1 - gamma) * sup_distance n V_hat (robust_value M gamma pi)
       <= penalty M I gamma V_hat 1 1 /\
       forall s, (s < n)%nat -> nominal_score M I P_rob plan gamma <= robust_gain M pi s) /\
    (conditions -> forall gamma, suitable gamma ->
       let V := nominal_value M gamma (deterministic (plan gamma)) in
       span n V <= 4 * H_0 /\
       forall s, (s < n)%nat ->
         nominal_optimal_gain M s - epsilon / 10 <= (1 - gamma) * minimum n V /\
         optimal_gain M s - epsilon <= nominal_score M I P_rob plan gamma)).
Proof. exact Guarantees.nominal_candidates. Qed.

(** Lemma 32. By either anchor, the terms of the penalty bound the error Delta, so
    each robust candidate's score is at most its gain. With enough samples, the
    grid has a horizon of order H_sigma / epsilon, and the score there is within
    epsilon of the optimum. The paper's C_rob is 2. It also asks that
    epsilon_opt <= 1 and that [best] be deterministic, which are not needed. *)
Theorem lemma_32 : exists least C_error, 0 < least /\ 0 < C_error /\
  forall most share, least <= most -> 0 < share -> exists C c_opt, 0 < C /\ 0 < c_opt /\
  forall M I solver best, valid M -> fits M I -> constants_at_least least I ->
  (forall gamma, policy_grid M I gamma -> discount_optimal M gamma (best gamma)) ->
  let H_sigma := robust_span M in
  let epsilon := accuracy I in
  let conditions :=
    unichain M /\ constants_at_most most I /\ shares_at_least share I /\
    epsilon_opt I <= c_opt * epsilon /\
    INR (N_all I) >= C * ((Rmin (nominal_span M) H_sigma + max_radius I * H_sigma ^ 2) / epsilon ^ 2
                          + H_sigma / epsilon) * iota_N M I in
  let suitable gamma :=
    policy_grid M I gamma /\ 2 * H_sigma / epsilon <= horizon gamma <= 2 * 2 * H_sigma / epsilon in
  (conditions -> exists gamma, suitable gamma) /\
  likely (samples M (N_all I)) (risk I) (fun seen => forall plan lambda,
    let nominal_plan := solver (nominal_batch I seen) in
    let P_nom := nominal_estimate I seen in
    let P_rob := robust_estimate I seen in
    let score := robust_score M I P_nom P_rob nominal_plan plan lambda in
    nominal_plans M I P_nom nominal_plan -> robust_plans M I P_rob plan ->
    selected M I P_nom nominal_plan lambda ->
    (forall gamma, policy_grid M I gamma ->
       let V_hat := robust_value (recentred M P_rob) gamma (plan gamma) in
       let Delta := comparison_error M P_rob gamma (best gamma) (plan gamma) in
       let level := certified_level M I P_nom nominal_plan lambda in
       let H := certified_span M I P_nom nominal_plan lambda in
       (1 - gamma) * Delta
       <= C_error * (statistical_error M I gamma V_hat level H + epsilon_opt I) /\
       (1 - gamma) * Delta <= C_error * (statistical_error M I gamma V_hat 1 1 + epsilon_opt I) /\
       forall s, (s < states M)%nat -> score gamma <= robust_gain M (plan gamma) s) /\
    (conditions -> forall gamma s, suitable gamma -> (s < states M)%nat ->
       optimal_gain M s - epsilon <= score gamma)).
Proof. exact Guarantees.robust_candidates. Qed.
