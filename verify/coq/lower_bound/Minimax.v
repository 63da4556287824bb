(** The minimax lower bound. The two instances of a hard pair exchange two
    coins and agree in everything else that an algorithm sees, so their samples
    are close. Every policy loses on one of them, so every algorithm errs. One
    of the three pairs is hard enough for each N that the theorem allows. *)

From Coq Require Import ClassicalEpsilon.
From Rmdp Require Export lower_bound.Parameters lower_bound.Testing lower_bound.Optimal.

Lemma sum_point n c i : (i < n)%nat -> sum n (fun j => c * point i j) = c.
Proof. intros Hi; rewrite sum_scale, (proj2 (distribution_point n i Hi)); ring. Qed.

(** Some model of the class makes the algorithm fail a quarter of the time. *)
Definition defeats (n k N : nat) (H_0 H_sigma sigma epsilon : R) (learn : algorithm) : Prop :=
  exists M, in_class n k H_0 H_sigma sigma M /\ 1 / 4 <= failure learn N epsilon M.

Section Pair.
Variable t : template.
Variables n k N : nat.
Variables H_0 H_sigma sigma epsilon x : R.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Hypothesis Hhard : hard t H_0 H_sigma sigma epsilon x.
Local Notation M := (instance t n k).
Local Notation decision := (n - 1)%nat.

Let Ht := hard_admissible _ _ _ _ _ _ Hhard.

Lemma rows_close s a : (s < n)%nat -> (a < k)%nat ->
  close (x * point decision s * point 1 a + x * point decision s * point 2 a)
        (dot n (nominal (M 1) s a)) (dot n (nominal (M 2) s a)).
Proof.
  intros Hs Ha.
  assert (same : forall y, y = 0 -> nominal (M 1) s a = nominal (M 2) s a ->
                   close y (dot n (nominal (M 1) s a)) (dot n (nominal (M 2) s a))).
  { intros y -> ->; now apply close_refl, dot_is_mean, (instance_valid t n k 2). }
  destruct (hard_coins _ _ _ _ _ _ Hhard) as (low & high & first & second).
  assert (0 <= delta t) by apply Ht.
  unfold point; revert same; simpl nominal; destruct (s =? decision); intros same.
  - destruct a as [|[|[|a]]]; simpl in *;
      solve [apply same; [ring|reflexivity]|apply close_coins; lia || lra].
  - apply same; [ring|reflexivity].
Qed.

Lemma samples_close : close (2 * INR N * x) (samples (M 1) N) (samples (M 2) N).
Proof.
  eapply close_weaken.
  - do 3 (apply close_independent; intros); now apply rows_close.
  - rewrite <- (sum_point n (2 * INR N * x) decision) by lia; apply sum_le; intros s _.
    erewrite sum_ext by (intros; apply sum_const); cbv beta.
    rewrite sum_scale, sum_plus, !sum_point by (simpl; lia); lra.
Qed.

Lemma every_policy_loses pi : is_policy (M 1) pi ->
  loses (M 1) epsilon pi \/ loses (M 2) epsilon pi.
Proof.
  intros Hpi.
  assert (total : dot k (pi decision) (fun a => point 1 a + point 2 a) <= 1).
  { apply dot_at_most; [apply Hpi; simpl; lia|]; intros [|[|[|a]]] _; unfold point; simpl; lra. }
  rewrite dot_plus, !dot_with_point in total by lia.
  destruct (Rle_dec (pi decision 1%nat) (1 / 2)); [left|right];
    apply (wrong_policy_loses t n k _ Ht Hn Hk _ _ _ _ _ Hhard); auto; lra.
Qed.

Theorem pair_defeats learn : is_algorithm n k learn -> INR N * x <= 1 / 4 ->
  defeats n k N H_0 H_sigma sigma epsilon learn.
Proof.
  intros Hlearn few; set (chance := learn (reward (M 1)) (radius (M 1))).
  destruct (some_error (samples (M 1) N) (samples (M 2) N)
              (fun seen => chance seen (loses (M 1) epsilon))
              (fun seen => chance seen (loses (M 2) epsilon))) as [first|second].
  - now apply samples_is_mean, instance_valid.
  - apply (close_weaken _ _ _ _ samples_close); lra.
  - intros seen; apply Hlearn.
  - intros seen; destruct (Hlearn (reward (M 1)) (radius (M 1)) seen) as [_ monotone union <-].
    eapply Rle_trans; [|apply union]. apply monotone, every_policy_loses.
  - exists (M 1); split; [eapply instance_in_class; eauto|exact first].
  - exists (M 2); split; [eapply instance_in_class; eauto|exact second].
Qed.

End Pair.

(** * The three pairs cover the theorem's range *)

Section Cover.
Variables n k N : nat.
Variables H_0 H_sigma sigma epsilon : R.
Let m := Rmin H_0 H_sigma.
Hypothesis Hepsilon : 0 < epsilon <= 1 / 100.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Hypothesis Hm : 4 <= m.
Hypothesis Hsigma : 0 < sigma <= 1 / 2.

Lemma per_pair c y : INR N * INR n * INR k <= c * INR n * INR k * y / epsilon ^ 2 ->
  INR N * epsilon ^ 2 <= c * y.
Proof.
  intros few; assert (0 < INR n /\ 0 < INR k) as [some_states some_actions]
    by (split; apply lt_0_INR; lia).
  apply (Rmult_le_compat_r (epsilon ^ 2)) in few; [|apply pow2_ge_0].
  replace (_ / _ * _) with (c * INR n * INR k * y) in few by (field; lra).
  apply Rmult_le_reg_r with (INR n * INR k); [now apply Rmult_lt_0_compat|lra].
Qed.

Theorem some_pair_defeats learn : is_algorithm n k learn ->
  INR N * INR n * INR k <= 1 / 8000 * INR n * INR k * m / epsilon ^ 2 \/
  epsilon <= 1 / 100 * sigma * H_0 /\
  INR N * INR n * INR k <= 1 / 264000 * INR n * INR k * (m + sigma * H_sigma ^ 2) / epsilon ^ 2 ->
  defeats n k N H_0 H_sigma sigma epsilon learn.
Proof.
  intros Hlearn few; destruct (Rle_dec (INR N * epsilon ^ 2) (m / 8000)) as [fewest|more].
  { apply (pair_defeats _ _ _ _ _ _ _ _ _ Hn Hk (no_radius_hard _ _ _ _ Hepsilon Hm Hsigma));
      [assumption|fold m].
    unfold Rdiv at 1; rewrite <- Rmult_assoc; apply quotient_le; lra. }
  destruct few as [few%per_pair|[low few%per_pair]]; [lra|].
  assert (dominant : 32 * m < sigma * H_sigma ^ 2) by lra.
  assert (low_tolerance : epsilon <= 1 / 100 * sigma * m).
  { revert Hm dominant; unfold m; apply Rmin_case; intros spans dominant; [assumption|].
    clear - spans dominant Hepsilon; nra. }
  destruct (Rlt_le_dec sigma (4 / m)) as [small|large];
    [pose proof (small_radius_hard _ _ _ _ Hepsilon Hm Hsigma low_tolerance small) as Hhard
    |pose proof (large_radius_hard _ _ _ _ Hepsilon Hm Hsigma large) as Hhard];
    apply (pair_defeats _ _ _ _ _ _ _ _ _ Hn Hk Hhard _ Hlearn);
    unfold Rdiv at 1; rewrite <- Rmult_assoc; apply quotient_le; lra.
Qed.

End Cover.

(** * The infimum over algorithms of the supremum over models *)

(** The random policy that is sure to return pi. *)
Definition surely (pi : policy) : random_policy :=
  fun E => if excluded_middle_informative (E pi) then 1 else 0.

Lemma surely_is_random_policy n k pi : (forall s, (s < n)%nat -> distribution k (pi s)) ->
  is_random_policy n k (surely pi).
Proof.
  intros Hpi; unfold surely; split; intros; repeat destruct excluded_middle_informative;
    try lra; exfalso; intuition auto.
Qed.

Lemma some_algorithm n k : (0 < k)%nat -> is_algorithm n k (fun _ _ _ => surely (always 0)).
Proof.
  intros Hk rewards radii seen; apply surely_is_random_policy; intros; now apply distribution_point.
Qed.

Lemma minimax_of_defeats n k N H_0 H_sigma sigma epsilon : (0 < k)%nat ->
  (forall learn, is_algorithm n k learn -> defeats n k N H_0 H_sigma sigma epsilon learn) ->
  1 / 4 <= infimum (is_algorithm n k) (fun learn =>
             supremum (in_class n k H_0 H_sigma sigma) (failure learn N epsilon)).
Proof.
  intros Hk defeated.
  assert (each : forall learn, is_algorithm n k learn ->
            1 / 4 <= supremum (in_class n k H_0 H_sigma sigma) (failure learn N epsilon)).
  { intros learn Hlearn; destruct (defeated learn Hlearn) as (M & HM & fails).
    apply Rle_trans with (1 := fails), (supremum_spec _ _ M 1 HM); [|assumption].
    intros other [Hother _].
    apply (mean_range (samples other N)); [now apply samples_is_mean|intros; apply Hlearn]. }
  now apply (infimum_spec _ _ _ _ (some_algorithm n k Hk) each).
Qed.

Theorem minimax_lower_bound : exists C, 0 < C /\
  forall n k N H_0 H_sigma sigma epsilon, let m := Rmin H_0 H_sigma in
    0 < epsilon <= 1 / 100 -> (5 <= n)%nat -> (3 <= k)%nat -> 4 <= m -> 0 < sigma <= 1 / 2 ->
    INR N * INR n * INR k <= C * INR n * INR k * m / epsilon ^ 2 \/
    epsilon <= 1 / 100 * sigma * H_0 /\
    INR N * INR n * INR k <= C * INR n * INR k * (m + sigma * H_sigma ^ 2) / epsilon ^ 2 ->
    1 / 4 <= infimum (is_algorithm n k) (fun learn =>
               supremum (in_class n k H_0 H_sigma sigma) (failure learn N epsilon)).
Proof.
  exists (1 / 264000); split; [lra|]; intros n k N H_0 H_sigma sigma epsilon m.
  intros Hepsilon Hn Hk Hm Hsigma few; apply minimax_of_defeats; [lia|]; intros learn Hlearn.
  apply some_pair_defeats; try assumption; destruct few as [few|few]; [left; fold m|now right].
  enough (0 <= INR n * INR k * m / epsilon ^ 2) by lra.
  apply quotient_nonneg; [|nra]. repeat apply Rmult_le_pos; auto using pos_INR; lra.
Qed.
