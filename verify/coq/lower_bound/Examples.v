(** Numbers that meet the hypotheses of each statement, so that none of them is
    true for want of a case. *)

From Rmdp Require Export lower_bound.SpanPairs lower_bound.Minimax.

Lemma two_spans : exists M, valid M /\ unichain M /\ radii_at_most M (1 / 10) /\
  nominal_span M = 80 /\ robust_span M = 20.
Proof. apply every_pair_of_spans; lra. Qed.

Lemma some_template : admissible
  {| p0 := 1 / 8; q0 := 1 / 4; sigma0 := 1 / 10; r0 := 1;
     p1 := 1 / 5; q1 := 1 / 5; sigma1 := 1 / 20; r1 := 3 / 4; delta := 1 / 100 |}.
Proof. unfold admissible; simpl; lra. Qed.

Lemma small_radius_targets :
  let H_0 := 80 in let H_sigma := 20 in let sigma := 1 / 10 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma < 4 / m.
Proof. cbv zeta; rewrite Rmin_right; lra. Qed.

Lemma large_radius_targets :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 1000 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\
  epsilon <= 1 / 100 * sigma * m /\ sigma >= 4 / m.
Proof. cbv zeta; rewrite Rmin_left; lra. Qed.

Lemma any_sample_size C N : 0 < C -> exists epsilon,
  0 < epsilon <= 1 / 100 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * Rmin 4 4 / epsilon ^ 2 /\
  epsilon <= 1 / 100 * (1 / 2) * 4 /\
  INR N * INR 5 * INR 3 <= C * INR 5 * INR 3 * (Rmin 4 4 + 1 / 2 * 4 ^ 2) / epsilon ^ 2.
Proof.
  intros HC; pose proof (pos_INR N) as HN; set (share := C / (INR N + 1)).
  assert (total : share * (INR N + 1) = C) by (unfold share; field; lra).
  assert (0 < share) by nra.
  assert (exists epsilon, 0 < epsilon <= 1 / 100 /\ epsilon <= share) as (epsilon & range & small).
  { destruct (Rle_dec share (1 / 100)); [exists share|exists (1 / 100)]; lra. }
  assert (0 < epsilon ^ 2 <= share) by nra.
  assert (INR N * epsilon ^ 2 <= C) by nra.
  exists epsilon; rewrite Rmin_left by lra; simpl INR.
  repeat split; try apply le_quotient; lra.
Qed.

Lemma robust_term_decides :
  let H_0 := 20 in let H_sigma := 100 in let sigma := 1 / 4 in let epsilon := 1 / 100 in
  let m := Rmin H_0 H_sigma in
  0 < epsilon <= 1 / 100 /\ 4 <= m /\ 0 < sigma <= 1 / 2 /\ epsilon <= 1 / 100 * sigma * H_0 /\
  INR 90 * INR 5 * INR 3 > 1 / 8000 * INR 5 * INR 3 * m / epsilon ^ 2 /\
  INR 90 * INR 5 * INR 3 <= 1 / 264000 * INR 5 * INR 3 * (m + sigma * H_sigma ^ 2) / epsilon ^ 2.
Proof. cbv zeta; rewrite Rmin_left, !INR_IZR_INZ by lra; simpl Z.of_nat; lra. Qed.

Lemma rules_are_algorithms n k (rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy) :
  (forall rewards radii seen s, (s < n)%nat -> distribution k (rule rewards radii seen s)) ->
  exists learn, is_algorithm n k learn /\ forall rewards radii seen (E : policy -> Prop),
    learn rewards radii seen E = 1 <-> E (rule rewards radii seen).
Proof.
  intros policies; exists (fun rewards radii seen => surely (rule rewards radii seen)); split.
  - intros rewards radii seen; apply surely_is_random_policy, policies.
  - intros; unfold surely; destruct ClassicalEpsilon.excluded_middle_informative;
      intuition lra.
Qed.

Lemma mixtures_are_algorithms n k (first second : algorithm) (heads : data -> R) :
  is_algorithm n k first -> is_algorithm n k second -> (forall seen, 0 <= heads seen <= 1) ->
  is_algorithm n k (fun rewards radii seen E =>
    heads seen * first rewards radii seen E + (1 - heads seen) * second rewards radii seen E).
Proof.
  intros Hfirst Hsecond odds rewards radii seen; specialize (odds seen).
  destruct (Hfirst rewards radii seen) as [range monotone union total].
  destruct (Hsecond rewards radii seen) as [range' monotone' union' total']; split.
  - intros E; specialize (range E); specialize (range' E); nra.
  - intros E F inside; specialize (monotone E F inside); specialize (monotone' E F inside); nra.
  - intros E F; specialize (union E F); specialize (union' E F); nra.
  - rewrite total, total'; ring.
Qed.
