(** The hypotheses of each statement can be met, in a case where its conclusion
    says something. The figures come from the solved example in Hill.v. *)

From Rmdp Require Export paper.Hill.

Local Notation estimated := (recentred hill hill_estimate).

Create HintDb hill.
#[local] Hint Resolve hill_valid hill_unichain hill_radii careful_is_policy bold_is_policy
  hill_optimal_gain hill_nominal_gain bold_gain hill_robust_span hill_nominal_span : hill.

(** Splits a conjunction, and closes the parts that Hill.v has proved. *)
Ltac known := repeat match goal with |- _ /\ _ => split end; try solve [auto with hill].

(** Replaces the two entries of a value by their figures. *)
Ltac put entries := rewrite ?(proj1 entries), ?(proj2 entries).

Lemma estimate_is_kernel : is_kernel hill hill_estimate.
Proof. apply hill_is_kernel; lra. Qed.

Lemma careful_is_optimal : discount_optimal hill (1 / 2) careful.
Proof.
  split; [apply careful_is_policy|]. apply both_of; put careful_at_half; now put optimal_at_half.
Qed.

#[local] Hint Resolve estimate_is_kernel careful_is_optimal : hill.

Lemma hill_gains : valid hill /\ unichain hill /\ radii_at_most hill (3 / 8) /\
  nominal_optimal_gain hill 0%nat = 4 / 5 /\ optimal_gain hill 0%nat = 1 / 2 /\
  nominal_span hill = 8 / 5.
Proof. known. Qed.

Lemma hill_bias : valid hill /\ unichain hill /\ robust_bias hill (two 0 2).
Proof. known. apply (robust_bias_iff _ hill_valid _ _ _ hill_solution), hill_solution. Qed.

Lemma hill_span : valid hill /\ unichain hill /\ robust_span hill = 2.
Proof. known. Qed.

Lemma hill_greedy : valid hill /\ unichain hill /\ robust_bias hill (two 0 2) /\
  is_policy hill careful /\
  forall s, (s < 2)%nat -> policy_bellman hill 1 careful (two 0 2) s = bellman hill 1 (two 0 2) s.
Proof. known; [apply hill_bias|equation (1 / 4)]. Qed.

Lemma hill_verification : valid hill /\ is_policy hill bold /\
  forall s, (s < 2)%nat ->
    1 / 3 + two 0 (8 / 3) s
    = dot 2 (bold s) (reward hill s)
      + infimum (allowed_kernel hill) (fun P => dot 2 (chain hill bold P s) (two 0 (8 / 3))).
Proof.
  known. intros s Hs; rewrite bold_solution by assumption.
  now apply eq_sym, (policy_bellman_over_kernels _ hill_valid _ _ _ bold_is_policy).
Qed.

Lemma hill_values : valid hill /\ is_policy hill bold /\
  robust_value hill (1 / 2) bold 0%nat = 2 / 11 /\ optimal_value hill (1 / 2) 0%nat = 1 / 3.
Proof. known; [apply bold_at_half|apply optimal_at_half]. Qed.

Lemma hill_discounted_span : valid hill /\ unichain hill /\
  span 2 (optimal_value hill (1 / 2)) = 4 / 3.
Proof. known. unfold span; simpl; put optimal_at_half; numbers. Qed.

Lemma hill_sandwich : valid hill /\ unichain hill /\ is_policy hill bold /\
  robust_gain hill bold 0%nat = 1 / 3 /\ optimal_gain hill 0%nat = 1 / 2.
Proof. known. Qed.

Lemma hill_reduction : valid hill /\ unichain hill /\ is_policy hill bold /\
  (forall s, (s < 2)%nat ->
     optimal_value hill (1 / 2) s - robust_value hill (1 / 2) bold s <= 5 / 33) /\
  optimal_gain hill 0%nat - robust_gain hill bold 0%nat = 1 / 6.
Proof.
  known; [apply both_of; put optimal_at_half; put bold_at_half; lra|].
  rewrite hill_optimal_gain, bold_gain; lra.
Qed.

Lemma hill_parameters : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (3 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof.
  known. rewrite hill_robust_span; replace (1 - 1 / 2 / (3 * 2)) with (11 / 12) by lra; cbv zeta.
  assert (best : optimal_value hill (11 / 12) 0%nat = 66 / 13 /\
                 optimal_value hill (11 / 12) 1%nat = 90 / 13) by value_at (1 / 4).
  assert (ours : robust_value hill (11 / 12) bold 0%nat = 132 / 41 /\
                 robust_value hill (11 / 12) bold 1%nat = 228 / 41) by value_at (1 / 4).
  apply both_of; lra.
Qed.

Lemma hill_sharp_parameters : valid hill /\ unichain hill /\ is_policy hill bold /\
  let gamma := 1 - 1 / 2 / (2 * robust_span hill) in
  forall s, (s < 2)%nat ->
    optimal_value hill gamma s - robust_value hill gamma bold s <= robust_span hill.
Proof.
  known. rewrite hill_robust_span; replace (1 - 1 / 2 / (2 * 2)) with (7 / 8) by lra; cbv zeta.
  assert (best : optimal_value hill (7 / 8) 0%nat = 28 / 9 /\
                 optimal_value hill (7 / 8) 1%nat = 44 / 9) by value_at (1 / 4).
  assert (ours : robust_value hill (7 / 8) bold 0%nat = 56 / 29 /\
                 robust_value hill (7 / 8) bold 1%nat = 120 / 29) by value_at (1 / 4).
  apply both_of; lra.
Qed.

Lemma hill_estimate_spans : valid hill /\ is_kernel hill hill_estimate /\
  is_policy hill careful /\ is_policy hill bold /\
  sup_distance 2 (optimal_value estimated (1 / 2)) (robust_value estimated (1 / 2) bold) <= 0 /\
  span 2 (optimal_value hill (1 / 2)) <= 4 / 3 /\
  span 2 (robust_value estimated (1 / 2) careful) > 4 / 3.
Proof.
  known; unfold sup_distance, sup_norm, span; simpl;
    put estimated_optimal; put estimated_bold; put estimated_careful; put optimal_at_half; numbers.
Qed.

Lemma hill_fixed_policy : valid hill /\ is_kernel hill hill_estimate /\
  discount_optimal hill (1 / 2) careful /\
  let U := optimal_value hill (1 / 2) in
  let U_hat := robust_value estimated (1 / 2) careful in
  sup_distance 2 U_hat U = 5 / 21 /\
  exists P P_hat,
    worst_for hill U P /\ worst_for estimated U P_hat /\ worst_for estimated U_hat P_hat.
Proof.
  pose proof optimal_at_half; pose proof estimated_careful; cbv zeta; known.
  - unfold sup_distance, sup_norm; simpl; put estimated_careful; put optimal_at_half; numbers.
  - exists (hill_worst (1 / 4)), (hill_worst (1 / 16)); known; apply hill_worst_for; lra.
Qed.

Lemma hill_learned_policy : valid hill /\ is_kernel hill hill_estimate /\ is_policy hill careful /\
  let W := robust_value hill (1 / 2) careful in
  let W_hat := robust_value estimated (1 / 2) careful in
  sup_distance 2 W_hat W = 5 / 21 /\
  exists P P_hat, worst_for estimated W_hat P_hat /\ worst_for hill W_hat P /\ worst_for hill W P.
Proof.
  pose proof careful_at_half; pose proof estimated_careful; cbv zeta; known.
  - unfold sup_distance, sup_norm; simpl; put estimated_careful; put careful_at_half; numbers.
  - exists (hill_worst (1 / 4)), (hill_worst (1 / 16)); known; apply hill_worst_for; lra.
Qed.

Lemma coin_variances :
  distribution 2 (two (1 / 2) (1 / 2)) /\ distribution 2 (two 1 0) /\
  variance 2 (two (1 / 2) (1 / 2)) (two 0 1) = 1 / 4 /\ variance 2 (two 1 0) (two 0 1) = 0.
Proof. known; try apply two_distribution; numbers. Qed.

Lemma hill_nominal_values : valid hill /\
  nominal_optimal_value hill (1 / 2) 0%nat = 8 / 13 /\
  nominal_optimal_value hill (1 / 2) 1%nat = 24 / 13.
Proof.
  pose proof (without_nature_valid _ hill_valid) as Hplain.
  assert (fixed : fixed_point 2 (bellman (without_nature hill) (1 / 2)) (two (8 / 13) (24 / 13))).
  { unfold fixed_point, bellman; apply both_of; simpl;
      rewrite !(worst_mean_no_radius _ Hplain) by (simpl; auto); numbers. }
  rewrite !(nominal_optimal_value_without_nature _ hill_valid) by (simpl; lra || lia).
  rewrite <- !(optimal_value_unique _ Hplain (1 / 2) ltac:(lra) _ fixed) by (simpl; lia); known.
Qed.
