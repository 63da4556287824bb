(** The empirical kernel estimates the worst means of the empirical optimal
    value, although that value depends on the samples. Make one state absorbing,
    with a reward from a grid. The optimal value then ignores what was drawn in
    that state, and for one reward of the grid it is within 1 / N of the first. *)

From Coq Require Import FunctionalExtensionality.
From Rmdp Require Export sampling.Events.

(** The model that stays in z for ever, and pays w there. *)
Definition absorbing (M : model) (z : nat) (w : R) : model := {|
  states := states M;
  actions := actions M;
  reward := fun s a => if s =? z then w else reward M s a;
  nominal := fun s a => if s =? z then point z else nominal M s a;
  radius := fun s a => if s =? z then 0 else radius M s a
|}.

Section Absorbing.
Variables (M : model) (gamma : R) (z : nat) (w : R).
Hypothesis HM : valid M.
Hypothesis Hgamma : 0 <= gamma < 1.
Hypothesis Hz : (z < states M)%nat.
Hypothesis Hw : 0 <= w <= 1.
Local Notation n := (states M).

Lemma absorbing_valid : valid (absorbing M z w).
Proof.
  split; try apply HM; intros s a Hs Ha; simpl in *; destruct (s =? z);
    now (apply HM || apply distribution_point || lra).
Qed.

Lemma absorbing_bellman v s :
  bellman (absorbing M z w) gamma v s = if s =? z then w + gamma * v z else bellman M gamma v s.
Proof.
  destruct (Nat.eqb_spec s z) as [->|Hne].
  - destruct (maximum_attained (actions M) (fun a =>
      reward (absorbing M z w) z a + gamma * worst_mean (absorbing M z w) z a v) (some_action M HM))
      as (a & Ha & Hbest).
    etransitivity; [exact Hbest|].
    rewrite (worst_mean_no_radius _ absorbing_valid z a Hz Ha); simpl; rewrite Nat.eqb_refl; auto.
    now rewrite dot_point.
  - unfold bellman, worst_mean, allowed_row. simpl. now rewrite (proj2 (Nat.eqb_neq s z) Hne).
Qed.

Lemma absorbing_value gap : let V := optimal_value M gamma in
  w <= (1 - gamma) * V z <= w + (1 - gamma) * gap ->
  forall s, (s < n)%nat -> 0 <= V s - optimal_value (absorbing M z w) gamma s <= gap.
Proof.
  intros V Hnear s Hs. assert (0 <= (1 - gamma) * gap) as Hgap by lra.
  pose proof (optimal_value_fixed M HM gamma Hgamma) as Hfixed. fold V in Hfixed.
  pose proof (optimal_value_fixed _ absorbing_valid gamma Hgamma) as Habsorbed.
  pose proof (comparison _ absorbing_valid gamma Hgamma _
                (bellman_discounts _ absorbing_valid gamma (proj1 Hgamma))) as Hcompare.
  enough (optimal_value (absorbing M z w) gamma s <= V s /\
          V s - gap <= optimal_value (absorbing M z w) gamma s) by lra.
  split; [apply Hcompare|apply (Hcompare (fun t => V t - gap))]; try exact Hs; intros t Ht;
    try (rewrite <- (Habsorbed t Ht); lra);
    rewrite absorbing_bellman; destruct (Nat.eqb_spec t z) as [->|_]; try lra.
  - rewrite <- (Hfixed t Ht). lra.
  - pose proof (bellman_discounts M HM gamma (proj1 Hgamma) V (fun t => V t - gap) gap
                  ltac:(intros; lra) t Ht).
    pose proof (Hfixed t Ht). lra.
Qed.

End Absorbing.

Lemma absorbing_ignores M N z w : ignores z (fun seen => absorbing (empirical M N seen) z w).
Proof.
  intros seen seen' Hsame. unfold absorbing. simpl. f_equal.
  extensionality s. extensionality a. destruct (Nat.eqb_spec s z) as [_|Hne]; [reflexivity|].
  unfold empirical_kernel, successors. now rewrite Hsame.
Qed.

Lemma natural_ceiling x : 0 <= x -> exists k, x <= INR k <= x + 1.
Proof.
  intros Hx. destruct (archimed x) as [Habove Hnear]. exists (Z.to_nat (up x)).
  rewrite INR_IZR_INZ, Znat.Z2Nat.id by (apply le_IZR; lra). lra.
Qed.

(** Two vectors within [gap] of each other, in order, have nearly the same
    error in the worst mean. *)
Lemma worst_error_near M estimate s a u v gap : valid M -> is_kernel M estimate ->
  (s < states M)%nat -> (a < actions M)%nat ->
  (forall t, (t < states M)%nat -> 0 <= v t - u t <= gap) ->
  Rabs (worst_mean (recentred M estimate) s a v - worst_mean M s a v
        - (worst_mean (recentred M estimate) s a u - worst_mean M s a u)) <= gap.
Proof.
  intros HM Hestimate Hs Ha Hnear.
  assert (forall P, is_kernel M P ->
    worst_mean (recentred M P) s a u <= worst_mean (recentred M P) s a v + 0 /\
    worst_mean (recentred M P) s a v <= worst_mean (recentred M P) s a u + gap) as Hmeans.
  { intros P HP. split; apply worst_mean_le_shift; auto using recentred_valid;
      intros t Ht; apply Hnear in Ht; lra. }
  pose proof (Hmeans _ Hestimate). pose proof (Hmeans _ (nominal_row M HM)) as Htrue.
  change (worst_mean (recentred M (nominal M))) with (worst_mean M) in Htrue.
  apply Rabs_le_iff. lra.
Qed.

Lemma root_le_one_plus rate : 0 <= rate -> sqrt (2 * rate) <= 1 + rate.
Proof. intros Hrate. apply le_of_squares; [lra|]. rewrite pow2_sqrt; nra. Qed.

Lemma span_near n u v below above : (0 < n)%nat ->
  (forall t, (t < n)%nat -> - below <= v t - u t <= above) ->
  span n u <= span n v + (above + below).
Proof. intros Hn Hnear. apply span_in_band; [exact Hn|]. intros t Ht. apply Hnear in Ht. lra. Qed.

Theorem likely_optimum_accurate {M gamma N delta iota} : confident M gamma N delta iota ->
  likely (samples M N) (delta / 4) (fun seen =>
    worst_accurate M (empirical_kernel N seen) (iota / INR N) (3 * (iota / INR N))
                   (optimal_value (empirical M N seen) gamma)).
Proof.
  intros Hsetting. pose proof Hsetting as [HM Hgamma HN _ _].
  pose proof (samples_law M N HM) as Hlaw.
  pose proof (factor_at_least_three Hsetting) as Hiota.
  pose proof (confident_rate Hsetting) as Hrate.
  pose proof (count_at_least_one N HN) as Hcount. set (gap := / INR N).
  assert (gap * INR N = 1) as Hinverse by (unfold gap; field; lra).
  assert (0 < gap <= 1) as Hgap by nra. set (step := (1 - gamma) * gap).
  assert (0 < step) as Hstep by (apply Rmult_lt_0_compat; lra).
  destruct (natural_ceiling (INR N / (1 - gamma))) as (count & Hceiling).
  { apply Rle_mult_inv_pos; lra. }
  assert (INR N <= (1 - gamma) * INR count <= INR N + 1) as Hgrid.
  { assert ((1 - gamma) * (INR N / (1 - gamma)) = INR N) by (field; lra). nra. }
  set (pinned := fun s j seen =>
    optimal_value (absorbing (empirical M N seen) s (INR j * step)) gamma).
  eapply (likely_weaken Hlaw).
  - apply (likely_all_pairs M N HM). intros s a Hs Ha.
    apply (likely_forall Hlaw (S count)). intros j _.
    refine (likely_pair M N HM s a _ (pinned s j) _ Hs Ha _ (fun v =>
      likely_least_mean _ _ N iota (nominal_row M HM s a Hs Ha) HN Hiota _ v
                        (radius_nonneg M HM s a Hs Ha))).
    intros seen seen' Hsame. unfold pinned. now rewrite (absorbing_ignores M N s _ _ _ Hsame).
  - pose proof (risk_of_tails Hsetting (INR (S count) * (INR (S N) * 2)) (1 / 4)) as Hrisk.
    rewrite !S_INR in *. lapply Hrisk; [clear Hrisk; intros Hrisk|lra]. lapply Hrisk; [lra|].
    assert ((1 - gamma) * (INR count + 1) * (INR N + 1) <= 3 * INR N * (2 * INR N))
      by (apply Rmult_le_compat; lra).
    pose proof (pow2_ge_0 (INR N)). lra.
  - intros seen Hseen Hpinned s a Hs Ha. pose proof (empirical_valid M N HM seen HN Hseen) as Hhat.
    assert (0 <= gamma < 1) as Hclosed by lra.
    pose proof (optimal_value_range _ Hhat gamma Hclosed s Hs) as Hrange.
    set (V := optimal_value (empirical M N seen) gamma) in *.
    destruct (grid_below count step ((1 - gamma) * V s)) as (j & Hj & Hlevel); [lra| |].
    { pose proof (Rmult_le_compat_l gap _ _ ltac:(lra) (proj1 Hgrid)). unfold step. lra. }
    assert (forall t, (t < states M)%nat -> 0 <= V t - pinned s j seen t <= gap) as Hnear.
    { apply (absorbing_value _ gamma s _ Hhat Hclosed Hs); [|exact Hlevel].
      pose proof (Rmult_le_pos _ _ (pos_INR j) (Rlt_le _ _ Hstep)). lra. }
    specialize (Hpinned s a Hs Ha j Hj). cbv beta in Hpinned. set (u := pinned s j seen) in *.
    change (least_mean _ (frequencies _ _) _ u)
      with (worst_mean (recentred M (empirical_kernel N seen)) s a u) in Hpinned.
    change (least_mean _ _ _ u) with (worst_mean M s a u) in Hpinned.
    pose proof (worst_error_near M _ s a u V gap HM (empirical_is_kernel M N seen HN Hseen) Hs Ha
                  Hnear) as Herror.
    assert (stdev (states M) (nominal M s a) u <= stdev (states M) (nominal M s a) V + gap)
      as Hstdev.
    { apply stdev_near; [now apply HM|]. intros t Ht. apply Hnear in Ht. lra. }
    assert (span (states M) u <= span (states M) V + (gap + 0)) as Hspan.
    { apply span_near; [apply HM|]. intros t Ht. apply Hnear in Ht. lra. }
    assert (3 * gap <= iota / INR N) as Hfine by (apply Rmult_le_compat_r; [fold gap|]; lra).
    set (rate := iota / INR N) in *.
    apply (Rmult_le_compat_l _ _ _ (sqrt_pos (2 * rate))) in Hstdev.
    apply (Rmult_le_compat_l rate) in Hspan; [|lra].
    pose proof (Rmult_le_compat_l gap _ _ ltac:(lra) (root_le_one_plus rate ltac:(lra))).
    pose proof (Rmult_le_compat_l rate _ _ ltac:(lra) (proj2 Hgap)).
    rewrite Rabs_le_iff in *. lra.
Qed.
