(** The span-agnostic learner: the paper's Algorithm 2, with the anchor
    calibration of Algorithm 3. This file has no proofs.

    Of the model it reads the sizes, the rewards and the radii, and never the
    true kernel. Where it picks a best item, the definition allows every item
    that ties, so the theorems hold however ties are broken. *)

From Coq Require Import List.
From Rmdp Require Export Sampling Localised.

(** * Inputs *)

(** The numbers that the algorithm is given, and its three constants. *)
Record inputs := {
  N_nom : nat;       (* samples of each pair in the nominal batch *)
  N_rob : nat;       (* and in the robust batch *)
  max_radius : R;    (* sigma *)
  accuracy : R;      (* epsilon *)
  risk : R;          (* delta *)
  epsilon_opt : R;
  C_Gamma : R;
  C_anc : R;
  C_pen : R
}.

(** N. *)
Definition N_all (I : inputs) : nat := (N_nom I + N_rob I)%nat.

(** iota_N. *)
Definition iota_N (M : model) (I : inputs) : R :=
  ln (INR (states M) * INR (actions M) * INR (N_all I) / risk I).

(** The ranges that the paper assumes throughout. Neither batch is empty. *)
Record fits (M : model) (I : inputs) : Prop := {
  some_nominal_sample : (0 < N_nom I)%nat;
  some_robust_sample : (0 < N_rob I)%nat;
  radii_covered : radii_at_most M (max_radius I);
  accuracy_range : 0 < accuracy I <= 1;
  risk_range : 0 < risk I < 1;
  epsilon_opt_nonneg : 0 <= epsilon_opt I
}.

(** The paper asks that the three constants be large, and universal. *)
Definition constants_at_least (least : R) (I : inputs) : Prop :=
  least <= C_Gamma I /\ least <= C_anc I /\ least <= C_pen I.

Definition constants_at_most (most : R) (I : inputs) : Prop :=
  C_Gamma I <= most /\ C_anc I <= most /\ C_pen I <= most.

(** Each batch has at least a fixed share of the N samples. *)
Definition shares_at_least (share : R) (I : inputs) : Prop :=
  share * INR (N_all I) <= INR (N_nom I) /\ share * INR (N_all I) <= INR (N_rob I).

(** * The two batches *)

(** The first N_nom draws of each pair, and the rest. *)
Definition nominal_batch (I : inputs) (seen : data) : data := map (map (firstn (N_nom I))) seen.
Definition robust_batch (I : inputs) (seen : data) : data := map (map (skipn (N_nom I))) seen.

(** P-hat^0_nom and P-hat^0_rob. *)
Definition nominal_estimate (I : inputs) (seen : data) : kernel :=
  empirical_kernel (N_nom I) (nominal_batch I seen).

Definition robust_estimate (I : inputs) (seen : data) : kernel :=
  empirical_kernel (N_rob I) (robust_batch I seen).

(** * The grids of discounts *)

Definition horizon (gamma : R) : R := / (1 - gamma).

Definition dyadic (gamma : R) : Prop := exists k, (1 <= k)%nat /\ gamma = 1 - / 2 ^ k.

(** Lambda_N. *)
Definition anchor_grid (I : inputs) (lambda : R) : Prop :=
  dyadic lambda /\ horizon lambda <= INR (N_nom I).

(** Gamma_N. The first cutoff is infinite when sigma is 0. *)
Definition policy_grid (M : model) (I : inputs) (gamma : R) : Prop :=
  dyadic gamma /\
  (max_radius I <> 0 ->
   horizon gamma <= sqrt (INR (N_rob I) / (max_radius I * iota_N M I)) / C_Gamma I) /\
  horizon gamma <= INR (N_rob I) / iota_N M I / C_Gamma I.

(** * The solvers *)

(** V^(pi,0): the value of a policy when nature does nothing. *)
Definition nominal_value (M : model) (gamma : R) (pi : policy) : vector :=
  value M gamma pi (nominal M).

(** The choice names an action in each state. *)
Definition is_choice (M : model) (choice : nat -> nat) : Prop :=
  forall s, (s < states M)%nat -> (choice s < actions M)%nat.

(** On the kernel P_nom, [plan eta] is a deterministic policy that is nearly
    optimal at each discount eta of either grid. *)
Definition nominal_plans (M : model) (I : inputs) (P_nom : kernel) (plan : R -> nat -> nat) :=
  forall eta, anchor_grid I eta \/ policy_grid M I eta ->
    is_choice M (plan eta) /\
    sup_distance (states M) (nominal_optimal_value (recentred M P_nom) eta)
                 (nominal_value (recentred M P_nom) eta (deterministic (plan eta)))
    <= Rmin (epsilon_opt I / (1 - eta)) (1 / INR (N_nom I)).

(** In the balls about P_rob, [plan gamma] is nearly optimal. It may be randomised. *)
Definition robust_plans (M : model) (I : inputs) (P_rob : kernel) (plan : R -> policy) :=
  forall gamma, policy_grid M I gamma ->
    solves (recentred M P_rob) gamma (epsilon_opt I) (plan gamma).

(** * Algorithm 3: the anchor's certificate *)

Section Calibration.
Variables (M : model) (I : inputs) (P_nom : kernel) (nominal_plan : R -> nat -> nat).

(** The value of the nominal solver's policy, on the kernel that it was given. *)
Definition planned_value (lambda : R) : vector :=
  nominal_value (recentred M P_nom) lambda (deterministic (nominal_plan lambda)).

(** H-hat^0_lambda. *)
Definition planned_span (lambda : R) : R := Rmax 1 (span (states M) (planned_value lambda)).

Definition planned_level (lambda : R) : R :=
  (1 - lambda) * maximum (states M) (planned_value lambda).

(** rho-hat^+_lambda. *)
Definition certified_level (lambda : R) : R :=
  planned_level lambda
  + C_anc I * (sqrt (planned_span lambda * iota_N M I / INR (N_nom I))
               + iota_N M I / (INR (N_nom I) * (1 - lambda)) + epsilon_opt I).

(** H-hat^+_lambda. *)
Definition certified_span (lambda : R) : R :=
  planned_span lambda
  + C_anc I * (1 / (1 - lambda) * sqrt (planned_span lambda * iota_N M I / INR (N_nom I))
               + iota_N M I / (INR (N_nom I) * (1 - lambda) ^ 2) + epsilon_opt I / (1 - lambda)).

(** Q-hat_lambda. *)
Definition quality (lambda : R) : R :=
  (1 - lambda) * certified_span lambda + 2 * (certified_level lambda - planned_level lambda).

(** Q-hat_lambda is within epsilon of the least on the grid. *)
Definition shortlisted (lambda : R) : Prop :=
  anchor_grid I lambda /\ forall mu, anchor_grid I mu -> quality lambda <= quality mu + accuracy I.

(** lambda-hat_anc: of those, one with the least certified span. *)
Definition selected (lambda : R) : Prop :=
  shortlisted lambda /\ forall mu, shortlisted mu -> certified_span lambda <= certified_span mu.

End Calibration.

(** * Penalties *)

Section Penalty.
(** V is an estimated robust value. [level] and H bound an anchor's gain and span. *)
Variables (M : model) (I : inputs) (gamma : R) (V : vector) (level H : R).

(** R_gamma(V, H). The defect beta_gamma(V, level) is [anchor_defect]. *)
Definition common_span : R := Rmax 1 (Rmax (span (states M) V) H).

(** B_gamma(V, level, H). *)
Definition common_budget : R :=
  H + 2 * common_span * anchor_defect (states M) gamma level V
  + max_radius I * common_span ^ 2 + (1 - gamma) * common_span ^ 2.

(** The three terms that the penalty multiplies by C_pen. *)
Definition statistical_error : R :=
  sqrt (common_budget * iota_N M I / INR (N_rob I)) + common_span * iota_N M I / INR (N_rob I)
  + anchor_defect (states M) gamma level V * iota_N M I / (INR (N_rob I) * (1 - gamma)).

(** pen_gamma(V; level, H). *)
Definition penalty : R := C_pen I * statistical_error.

End Penalty.

(** * Algorithm 2: the policy with the best lower confidence bound *)

Section Selection.
Variables (M : model) (I : inputs) (P_nom P_rob : kernel).
Variables (nominal_plan : R -> nat -> nat) (robust_plan : R -> policy).

(** LCB^nom_gamma. Its anchor is the trivial one. *)
Definition nominal_score (gamma : R) : R :=
  let V := robust_value (recentred M P_rob) gamma (deterministic (nominal_plan gamma)) in
  (1 - gamma) * minimum (states M) V - penalty M I gamma V 1 1.

(** LCB^rob_gamma, when Algorithm 3 has selected lambda. *)
Definition robust_score (lambda gamma : R) : R :=
  let V := robust_value (recentred M P_rob) gamma (robust_plan gamma) in
  let level := certified_level M I P_nom nominal_plan lambda in
  let H := certified_span M I P_nom nominal_plan lambda in
  (1 - gamma) * minimum (states M) V
  - Rmin (penalty M I gamma V level H + C_pen I * epsilon_opt I)
         (penalty M I gamma V 1 1 + C_pen I * epsilon_opt I).

(** Each discount of the grid gives two policies, each with its score. *)
Inductive candidate (lambda : R) : policy -> R -> Prop :=
  | nominal_candidate gamma : policy_grid M I gamma ->
      candidate lambda (deterministic (nominal_plan gamma)) (nominal_score gamma)
  | robust_candidate gamma : policy_grid M I gamma ->
      candidate lambda (robust_plan gamma) (robust_score lambda gamma).

(** The algorithm may return pi. *)
Definition returns (pi : policy) : Prop :=
  exists lambda score, selected M I P_nom nominal_plan lambda /\ candidate lambda pi score /\
    forall rival other, candidate lambda rival other -> other <= score.

End Selection.

(** Algorithm 2, from the samples. The nominal solver sees its own batch alone.
    The robust solver may use anything, so its answers are simply given. *)
Definition algorithm_2 (M : model) (I : inputs) (nominal_solver : data -> R -> nat -> nat)
    (robust_plan : R -> policy) (seen : data) : policy -> Prop :=
  returns M I (nominal_estimate I seen) (robust_estimate I seen)
          (nominal_solver (nominal_batch I seen)) robust_plan.

(** * Terms of the analysis, which the algorithm cannot compute *)

(** rho-bar^0_lambda, h^0_lambda and H^0_lambda: the anchor of Lemma 28. *)
Definition population_level (M : model) (lambda : R) : R :=
  (1 - lambda) * maximum (states M) (nominal_optimal_value M lambda).

Definition population_bias (M : model) (lambda : R) : vector :=
  fun s => nominal_optimal_value M lambda s - minimum (states M) (nominal_optimal_value M lambda).

Definition population_span (M : model) (lambda : R) : R :=
  anchor_scale (states M) (population_bias M lambda).

(** The horizon at which Lemma 29 finds a good certificate. The second term is
    infinite when epsilon_opt is 0. *)
Definition oracle_horizon (M : model) (I : inputs) : R :=
  let statistical := sqrt (INR (N_nom I) * nominal_span M / iota_N M I) in
  if Req_EM_T (epsilon_opt I) 0 then statistical
  else Rmin statistical (nominal_span M / epsilon_opt I).

Section Comparisons.
(** P is an estimate from N samples, (level, h) an anchor, and [bound] is R. *)
Variables (C : R) (M : model) (sigma gamma : R) (N : nat) (iota : R) (P : kernel).
Variables (level : R) (h : vector) (bound : R).
Local Notation n := (states M).

(** If R covers the spans, the bound of Lemma 13 holds for pi. *)
Definition fixed_policy_bound (pi : policy) : Prop :=
  let V := robust_value M gamma pi in
  let V_hat := robust_value (recentred M P) gamma pi in
  anchor_scale n h <= bound -> span n V <= bound -> span n V_hat <= bound ->
  sup_distance n V_hat V
  <= C * local_error n N sigma gamma iota level h bound V + sup_distance n V_hat V / 50.

(** If R covers the spans, the bound of Lemma 14 holds for the learned policy. *)
Definition learned_policy_bound (best learned : policy) (tolerance : R) : Prop :=
  let W := robust_value M gamma learned in
  let W_hat := robust_value (recentred M P) gamma learned in
  anchor_scale n h <= bound -> span n (optimal_value M gamma) <= bound ->
  span n (robust_value (recentred M P) gamma best) <= bound ->
  span n W <= bound -> span n W_hat <= bound ->
  span n (optimal_value (recentred M P) gamma) <= bound ->
  sup_distance n W_hat W
  <= C * local_error n N sigma gamma iota level h bound W_hat
     + comparison_error M P gamma best learned / 20 + C * (tolerance / (1 - gamma)).

End Comparisons.
