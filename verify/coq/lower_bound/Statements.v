(** The paper's lower bound: Proposition 1, Lemmas 4 to 8 and Theorem 1.

    The statements use only Definitions.v and lower_bound/Notions.v. The paper's
    S and A are n and k here. States and actions count from 0, so its phi of 2
    or 3 is 1 or 2, and its 5 - phi is 3 - phi. *)

From Rmdp Require Import Definitions lower_bound.Notions.
From Rmdp Require lower_bound.SpanPairs lower_bound.Lemmas lower_bound.Minimax lower_bound.Examples.

(** Proposition 1. However small the radii must be, the two spans can take any
    pair of values. *)
Theorem proposition_1 : forall sigma H_0 H_sigma, 0 < sigma -> 1 <= H_0 -> 1 <= H_sigma ->
  exists M, valid M /\ unichain M /\ radii_at_most M sigma /\
            nominal_span M = H_0 /\ robust_span M = H_sigma.
Proof. exact SpanPairs.every_pair_of_spans. Qed.

Theorem proposition_1_applies : exists M, valid M /\ unichain M /\ radii_at_most M (1 / 10) /\
  nominal_span M = 80 /\ robust_span M = 20.
Proof. exact Examples.two_spans. Qed.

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

Theorem lemma_4_applies : admissible
  {| p0 := 1 / 8; q0 := 1 / 4; sigma0 := 1 / 10; r0 := 1;
     p1 := 1 / 5; q1 := 1 / 5; sigma1 := 1 / 20; r1 := 3 / 4; delta := 1 / 100 |}.
Proof. exact Examples.some_template. Qed.

(** Lemmas 5 to 8 stand inside the proof of Theorem 1. They have its hypotheses,
    and the bound on epsilon under which the paper builds these two pairs. *)

(** Lemma 5. In the pair for a small radius, action phi leads every other by
    more than epsilon, in the weighted sense of the gap condition. *)
Theorem lemma_5 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  gap_condition (small_radius H_0 H_sigma sigma epsilon) n k epsilon.
Proof. exact Lemmas.small_radius_gap. Qed.

Theorem lemma_5_applies :
  let H_0 := 80 in let H_sigma := 20 in let sigma := 1 / 10 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma < 4 / m.
Proof. exact Examples.small_radius_targets. Qed.

(** Lemma 6. Both instances for a small radius keep within the two spans. *)
Theorem lemma_6 : forall n k H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
  epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  forall phi, phi = 1%nat \/ phi = 2%nat ->
  let M := instance (small_radius H_0 H_sigma sigma epsilon) n k phi in
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof. exact Lemmas.small_radius_spans. Qed.

Theorem lemma_6_applies :
  let H_0 := 80 in let H_sigma := 20 in let sigma := 1 / 10 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma < 4 / m.
Proof. exact Examples.small_radius_targets. Qed.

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

Theorem lemma_7_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma >= 4 / m.
Proof. exact Examples.large_radius_targets. Qed.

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

Theorem lemma_8_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma >= 4 / m.
Proof. exact Examples.large_radius_targets. Qed.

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

(** Whatever C and N are, a small epsilon meets both conditions, at 5 states,
    3 actions, spans of 4 and a radius of 1/2. *)
Theorem theorem_1_applies : forall C N, 0 < C -> exists epsilon,
  0 < epsilon <= 1 / 100 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * Rmin 4 4 / epsilon ^ 2 /\
  epsilon <= 1 / 100 * (1 / 2) * 4 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * (Rmin 4 4 + 1 / 2 * 4 ^ 2) / epsilon ^ 2.
Proof. exact Examples.any_sample_size. Qed.

(** Part (b) adds to part (a): here it allows 90 samples of each pair, and (a) does not. *)
Theorem theorem_1_explicit_applies :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 100 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\ epsilon <= 1 / 100 * sigma * H_0 /\
  INR 90 * INR 5 * INR 3 > 1 / 8000 * INR 5 * INR 3 * m / epsilon ^ 2 /\
  INR 90 * INR 5 * INR 3 <= 1 / 264000 * INR 5 * INR 3 * (m + sigma * H_sigma ^ 2) / epsilon ^ 2.
Proof. exact Examples.robust_term_decides. Qed.

(** Every rule that turns rewards, radii and samples into a policy is among the
    algorithms of Theorem 1. *)
Theorem theorem_1_covers_rules :
  forall n k (rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy),
  (forall rewards radii seen s, (s < n)%nat -> distribution k (rule rewards radii seen s)) ->
  exists learn, is_algorithm n k learn /\ forall rewards radii seen (E : policy -> Prop),
    learn rewards radii seen E = 1 <-> E (rule rewards radii seen).
Proof. exact Examples.rules_are_algorithms. Qed.

(** So is tossing a coin between two algorithms, with odds that may depend on the samples. *)
Theorem theorem_1_covers_mixtures : forall n k (first second : algorithm) (heads : data -> R),
  is_algorithm n k first -> is_algorithm n k second -> (forall seen, 0 <= heads seen <= 1) ->
  is_algorithm n k (fun rewards radii seen E =>
    heads seen * first rewards radii seen E + (1 - heads seen) * second rewards radii seen E).
Proof. exact Examples.mixtures_are_algorithms. Qed.
