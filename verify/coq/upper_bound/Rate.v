(** The lower and the upper bound speak of one quantity: the least, over
    algorithms, of the greatest, over a class of models, chance of a poor policy.
    Algorithm 1 with the class's spans and an exact solver is such an algorithm,
    so Theorem 2 bounds that quantity from above. *)

From Coq Require Import Classical ClassicalEpsilon.
From Rmdp Require Import lower_bound.Minimax.
From Rmdp Require Export upper_bound.Branches.

(** For a rule that draws no lots, Theorem 1's chance of failure is a probability. *)
Lemma failure_of_rule (rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy) M N epsilon
  :
  failure (fun rewards radii seen event => indicator (event (rule rewards radii seen))) N epsilon M
  = probability (samples M N) (fun seen => loses M epsilon (rule (reward M) (radius M) seen)).
Proof. reflexivity. Qed.

Lemma exact_solver M gamma tolerance : valid M -> 0 <= gamma < 1 -> 0 <= tolerance ->
  exists pi, solves M gamma tolerance pi.
Proof.
  intros HM Hgamma Htolerance.
  destruct (optimal_policy_of_fixed_point M HM gamma Hgamma _
    (optimal_value_fixed M HM gamma Hgamma))
    as (pi & Hpi & Hoptimal).
  exists pi. split; [exact Hpi|]. apply maximum_le; [apply HM|]. intros s Hs.
  rewrite <- (Hoptimal s Hs). apply Rabs_le. lra.
Qed.

Lemma algorithm_1_returns M N sigma H_0 H_sigma epsilon tolerance seen :
  valid M -> (0 < N)%nat -> 1 <= H_0 -> 1 <= H_sigma -> 0 < epsilon <= 1 -> 0 <= tolerance ->
  possible M N seen ->
  exists pi, is_policy M pi /\ algorithm_1 M N sigma H_0 H_sigma epsilon tolerance seen pi.
Proof.
  intros HM HN Hnominal Hrobust Hepsilon Htolerance Hseen.
  pose proof (empirical_valid M N HM seen HN Hseen) as Hhat.
  assert (forall horizon, 1 <= horizon -> 0 <= 1 - epsilon / horizon < 1) as Hdiscount.
  { intros horizon Hhorizon. pose proof (Rdiv_lt_0_compat epsilon horizon).
    pose proof (quotient_le epsilon horizon 1). lra. }
  destruct (classic (H_0 < H_sigma /\ 7 * sigma * H_0 <= epsilon)) as [Hbranch|Hbranch].
  - destruct (exact_solver _ _ _ (without_nature_valid _ Hhat) (Hdiscount (20 * H_0) ltac:(lra))
                Htolerance) as (pi & Hpi).
    exists pi. split; [apply Hpi|]. split; tauto.
  - destruct (exact_solver _ _ _ Hhat (Hdiscount (3 * H_sigma) ltac:(lra)) Htolerance)
      as (pi & Hpi).
    exists pi. split; [apply Hpi|]. split; tauto.
Qed.

Lemma failure_range n k learn N epsilon M : valid M -> is_algorithm n k learn ->
  0 <= failure learn N epsilon M <= 1.
Proof.
  intros HM Hlearn. pose proof (samples_law M N HM) as Hlaw.
  split; [apply (expect_at_least Hlaw)|apply (expect_at_most Hlaw)]; intros seen _; apply Hlearn.
Qed.

Section Class.
Variables (n k N : nat) (H_0 H_sigma sigma epsilon : R).
Hypothesis Hk : (0 < k)%nat.
Local Notation class := (in_class n k H_0 H_sigma sigma).

(** Algorithm 1, as a rule that is told the rewards and radii alone. *)
Lemma informed_rule : exists rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy,
  (forall rewards radii seen s, (s < n)%nat -> distribution k (rule rewards radii seen s)) /\
  forall M seen pi, states M = n -> actions M = k -> is_policy M pi ->
    algorithm_1 M N sigma H_0 H_sigma epsilon 0 seen pi ->
    algorithm_1 M N sigma H_0 H_sigma epsilon 0 seen (rule (reward M) (radius M) seen).
Proof.
  set (known := fun rewards radii => Build_model n k rewards (fun _ _ _ => 0) radii).
  set (runs := fun rewards radii =>
    algorithm_1 (known rewards radii) N sigma H_0 H_sigma epsilon 0).
  set (best := fun rewards radii seen pi => is_policy (known rewards radii) pi /\
    forall other, is_policy (known rewards radii) other -> runs rewards radii seen other ->
                  runs rewards radii seen pi).
  assert (forall rewards radii seen, exists pi, best rewards radii seen pi) as Hexists.
  { intros rewards radii seen.
    destruct (classic (exists pi, is_policy (known rewards radii) pi /\ runs rewards radii seen pi))
      as [(pi & Hpi & Hruns)|Hnone]; [now exists pi|].
    exists (always 0). split; [now apply deterministic_is_policy|]. intros. exfalso. eauto. }
  exists (fun rewards radii seen =>
    proj1_sig (constructive_indefinite_description _ (Hexists rewards radii seen))).
  split.
  - intros rewards radii seen. destruct constructive_indefinite_description as (pi & Hbest).
    apply Hbest.
  - intros [? ? rewards centres radii] seen other Hstates Hactions. simpl in *. subst.
    destruct constructive_indefinite_description as (pi & Hbest). exact (proj2 Hbest other).
Qed.

Theorem minimax_upper_bound delta size : (exists M, class M) -> (0 < N)%nat ->
  0 < epsilon <= 1 -> 0 < delta <= 1 / 2 ->
  7 * sigma * H_0 <= epsilon /\ size = Rmin H_0 H_sigma \/
  7 * sigma * H_0 > epsilon /\ size = Rmin H_0 H_sigma + sigma * H_sigma ^ 2 ->
  10 ^ 10 * ln (H_sigma * INR n * INR k * INR N / (epsilon * delta)) * (size / epsilon ^ 2)
    <= INR N ->
  infimum (is_algorithm n k) (fun learn => supremum class (failure learn N epsilon)) <= delta /\
  exists rule : (nat -> nat -> R) -> (nat -> nat -> R) -> data -> policy, forall M, class M ->
    likely (samples M N) delta (fun seen =>
      let pi := rule (reward M) (radius M) seen in is_policy M pi /\ near_optimal M epsilon pi).
Proof.
  intros (member & Hmember) HN Hepsilon Hdelta Hsize Hmany.
  destruct informed_rule as (rule & Hpolicies & Hrule).
  assert (forall M, class M -> likely (samples M N) delta (fun seen =>
    let pi := rule (reward M) (radius M) seen in is_policy M pi /\ near_optimal M epsilon pi))
    as Hsucceeds.
  { intros M (HM & Hunichain & Hsigma & Hstates & Hactions & Hnominal & Hrobust).
    eapply (likely_mono (samples_law M N HM)).
    - apply (span_informed M N sigma H_0 H_sigma epsilon delta 0 size); eauto using Rmin_r; try lra.
      unfold average_log. now rewrite Hstates, Hactions.
    - intros seen Hseen Hgood.
      split; [unfold is_policy; rewrite Hstates, Hactions; apply Hpolicies|].
      pose proof (nominal_span_at_least_one M). pose proof (robust_span_at_least_one M).
      destruct (algorithm_1_returns M N sigma H_0 H_sigma epsilon 0 seen) as (pi & Hpi & Hruns);
        auto; try lra.
      exact (Hgood _ (Hrule M seen pi Hstates Hactions Hpi Hruns)). }
  split; [|now exists rule].
  set (learn := fun rewards radii seen => surely (rule rewards radii seen)).
  assert (is_algorithm n k learn) as Hlearn
    by (intros rewards radii seen; apply surely_is_random_policy, Hpolicies).
  assert (forall other, is_algorithm n k other ->
    is_supremum class (failure other N epsilon) (supremum class (failure other N epsilon)))
      as Hworst.
  { intros other Hother. apply (supremum_spec _ _ member 1 Hmember). intros M HM.
    now apply (failure_range n k); [apply HM|]. }
  eapply Rle_trans; [refine (proj1 (infimum_spec _ _ learn 0 Hlearn _) learn Hlearn)|].
  { intros other Hother. eapply Rle_trans; [|exact (proj1 (Hworst other Hother) member Hmember)].
    now apply (failure_range n k); [apply Hmember|]. }
  apply (Hworst learn Hlearn). intros M Hclass. pose proof (proj1 Hclass) as HM.
  pose proof (samples_law M N HM) as Hlaw.
  enough (likely (samples M N) delta
    (fun seen => ~ loses M epsilon (rule (reward M) (radius M) seen)))
    as Hlikely.
  { unfold likely in Hlikely. rewrite (probability_not Hlaw), <- failure_of_rule in Hlikely.
    unfold learn, surely. unfold indicator in Hlikely. lra. }
  apply (likely_mono Hlaw _ _ _ (Hsucceeds M Hclass)). intros seen _ [_ Hgood] Hloses.
  specialize (Hgood _ (some_state M HM)). specialize (Hloses _ (some_state M HM)). lra.
Qed.

End Class.

Theorem minimax_rate n k N H_0 H_sigma sigma epsilon size : let m := Rmin H_0 H_sigma in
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
Proof.
  intros m Hepsilon Hn Hk Hm Hsigma Hsize risk.
  pose proof (Rmult_le_pos _ _ (pos_INR n) (pos_INR k)) as Hpairs.
  assert (0 <= INR n * INR k * (m / epsilon ^ 2)) as Hlinear
    by (apply Rmult_le_pos, Rle_mult_inv_pos; [| |apply pow_lt]; lra).
  pose proof (fun count => some_pair_defeats n k count H_0 H_sigma sigma epsilon Hepsilon Hn Hk Hm
                             Hsigma) as Hdefeats. fold m in Hdefeats.
  split.
  - intros Hfew. apply minimax_of_defeats; [lia|]. intros learn Hlearn.
    apply (Hdefeats N learn Hlearn). apply (Rmult_le_compat_l _ _ _ Hpairs) in Hfew.
    destruct Hsize as [[_ ->]|[[Hlow ->]|(Horder & _ & ->)]]; [lra..|].
    destruct (Rle_lt_dec epsilon (1 / 100 * sigma * H_0)) as [Hlow|Hband]; [lra|left].
    assert (sigma * H_sigma ^ 2 <= m) as Hsmall.
    { unfold m in *. rewrite Rmin_right in * by exact Horder.
      assert (sigma * H_sigma <= 1) as Hshare by (clear - Horder Hband Hepsilon Hsigma; nra).
      apply (Rmult_le_compat_r H_sigma) in Hshare; lra. }
    apply (Rmult_le_compat_l (INR n * INR k / epsilon ^ 2)) in Hsmall; [lra|].
    apply Rle_mult_inv_pos; [exact Hpairs|apply pow_lt; lra].
  - intros delta Hdelta HN Hmany.
    apply (minimax_upper_bound n k N H_0 H_sigma sigma epsilon ltac:(lia) delta size); auto;
      try lra.
    + destruct (Hdefeats 0%nat _ (some_algorithm n k ltac:(lia))) as (M & HM & _); [|now exists M].
      left. simpl INR. lra.
    + fold m. lra.
Qed.
