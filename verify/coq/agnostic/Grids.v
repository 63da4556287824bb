(** The dyadic grids. They are finite, they meet every range of horizons that
    spans a factor of two, and on the policy grid the rate is small. *)

From Coq Require Import Classical.
From Rmdp Require Export Agnostic agnostic.Near.

Lemma horizon_of_power k : horizon (1 - / 2 ^ k) = 2 ^ k.
Proof.
  unfold horizon; replace (1 - (1 - / 2 ^ k)) with (/ 2 ^ k) by ring; apply Rinv_inv.
Qed.

Lemma index_below_power k : INR k + 1 <= 2 ^ k.
Proof.
  induction k as [|k IH]; [simpl; lra|]; rewrite S_INR; pose proof (pos_INR k); simpl; lra.
Qed.

Lemma dyadic_range gamma : dyadic gamma -> 1 / 2 <= gamma < 1.
Proof.
  intros (k & Hk & ->); pose proof (index_below_power k); apply le_INR in Hk; simpl in Hk.
  assert (0 < / 2 ^ k) by (apply Rinv_0_lt_compat; lra).
  assert (/ 2 ^ k <= / 2) by (apply Rinv_le_contravar; lra); lra.
Qed.

Lemma horizon_at_most gamma T : gamma < 1 -> horizon gamma <= T <-> 1 <= T * (1 - gamma).
Proof. intros Hgamma; rewrite <- quotient_at_most by lra; unfold horizon, Rdiv; lra. Qed.

Lemma horizon_at_least gamma T : gamma < 1 -> T <= horizon gamma <-> T * (1 - gamma) <= 1.
Proof. intros Hgamma; rewrite <- quotient_at_least by lra; unfold horizon, Rdiv; lra. Qed.

Lemma dyadic_between T : 1 <= T -> exists gamma, dyadic gamma /\ T <= horizon gamma <= 2 * T.
Proof.
  intros HT; destruct (archimed_cor1 (/ T)) as (k & large & Hk); [apply Rinv_0_lt_compat; lra|].
  apply Rlt_le, Rinv_le_contravar in large; [|now apply Rinv_0_lt_compat, lt_0_INR].
  rewrite !Rinv_inv in large.
  assert (below : T <= 2 ^ S k) by (pose proof (index_below_power k); simpl; lra); clear large Hk.
  induction k as [|k IH].
  - exists (1 - / 2 ^ 1); split; [now exists 1%nat|rewrite horizon_of_power; lra].
  - destruct (Rle_dec T (2 ^ S k)); [auto|]; exists (1 - / 2 ^ S (S k)).
    split; [exists (S (S k)); split; [lia|reflexivity]|rewrite horizon_of_power; simpl in *; lra].
Qed.

(** The same, for a horizon of H / t, in terms of the leak 1 - gamma. *)
Lemma horizon_between gamma H t : gamma < 1 -> 0 < t ->
  H / t <= horizon gamma <= 2 * (H / t) -> t / 2 <= (1 - gamma) * H <= t.
Proof.
  intros Hgamma Ht [above below].
  apply horizon_at_least in above; [|assumption]; apply horizon_at_most in below; [|assumption].
  replace ((1 - gamma) * H) with (H / t * (1 - gamma) * t) by (field; lra); nra.
Qed.

Lemma dyadic_index gamma N : dyadic gamma -> horizon gamma <= INR N ->
  exists k, (k < N)%nat /\ gamma = 1 - / 2 ^ k.
Proof.
  intros (k & _ & ->) short; exists k; split; [|reflexivity].
  rewrite horizon_of_power in short; pose proof (index_below_power k); apply INR_lt; lra.
Qed.

(** A function attains its least value on any part of a finite sequence. *)
Lemma least_on_part (item : nat -> R) (f : R -> R) N : forall D : R -> Prop,
  (forall y, D y -> exists k, (k < N)%nat /\ y = item k) -> (exists y, D y) ->
  exists y, D y /\ forall z, D z -> f y <= f z.
Proof.
  induction N as [|N IH]; intros D listed [y Hy].
  - destruct (listed y Hy) as (k & Hk & _); lia.
  - destruct (classic (exists z, D z /\ f z < f (item N))) as [better|none].
    + destruct (IH (fun z => D z /\ f z < f (item N))) as (z & [Hz below] & least); [|assumption|].
      * intros z [Hz below]; destruct (listed z Hz) as (k & Hk & ->); exists k.
        split; [|reflexivity]; destruct (Nat.eq_dec k N) as [->|]; [lra|lia].
      * exists z; split; [assumption|]; intros w Hw.
        destruct (Rlt_dec (f w) (f (item N))); [auto|lra].
    + assert (above : forall z, D z -> f (item N) <= f z)
        by (intros z Hz; apply Rnot_lt_le; intros below; apply none; eauto).
      destruct (classic (D (item N))) as [inside|outside]; [eauto|].
      apply IH; [|eauto]; intros z Hz; destruct (listed z Hz) as (k & Hk & ->); exists k.
      split; [|reflexivity]; destruct (Nat.eq_dec k N) as [->|]; [contradiction|lia].
Qed.

Lemma least_on_grid (D : R -> Prop) (f : R -> R) N :
  (forall gamma, D gamma -> dyadic gamma /\ horizon gamma <= INR N) -> (exists gamma, D gamma) ->
  exists gamma, D gamma /\ forall other, D other -> f gamma <= f other.
Proof.
  intros short; apply (least_on_part (fun k => 1 - / 2 ^ k) f N).
  intros gamma inside; apply dyadic_index; now apply short.
Qed.

(** iota_N over the size of a batch. *)
Definition batch_rate (M : model) (I : inputs) (N : nat) : R := iota_N M I / INR N.

Section Inputs.
Variables (M : model) (I : inputs).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.

Lemma total_at_least_two : 2 <= INR (N_all I).
Proof. destruct HI; apply (le_INR 2); unfold N_all; lia. Qed.

Lemma some_pair : 1 <= INR (states M) * INR (actions M).
Proof. rewrite <- mult_INR; apply count_at_least_one; destruct HM; nia. Qed.

Lemma iota_at_least_half : 1 / 2 <= iota_N M I.
Proof.
  pose proof ln_lt_2; pose proof total_at_least_two; pose proof some_pair.
  pose proof (risk_range M I HI); apply Rle_trans with (ln 2); [lra|].
  apply ln_le; [lra|]; apply quotient_at_least; nra.
Qed.

Lemma max_radius_nonneg : 0 <= max_radius I.
Proof. apply (radius_bound_nonneg M); [assumption|apply HI]. Qed.

Lemma rate_lower N : (0 < N)%nat -> 1 / INR N <= 2 * batch_rate M I N.
Proof.
  intros HN; apply lt_0_INR, Rinv_0_lt_compat in HN; pose proof iota_at_least_half.
  unfold batch_rate, Rdiv; nra.
Qed.

Lemma rate_pos N : (0 < N)%nat -> 0 < batch_rate M I N.
Proof.
  intros HN; pose proof iota_at_least_half; apply Rdiv_lt_0_compat; [lra|now apply lt_0_INR].
Qed.

Lemma horizon_within_batch gamma N : gamma < 1 -> (0 < N)%nat ->
  2 * batch_rate M I N <= 1 - gamma -> horizon gamma <= INR N.
Proof.
  intros Hgamma HN small; apply horizon_at_most; [assumption|]; pose proof (rate_lower N HN).
  rewrite Rmult_comm; apply quotient_at_most; [now apply lt_0_INR|lra].
Qed.

Local Notation x := (batch_rate M I (N_rob I)).

Lemma policy_grid_iff gamma : 0 < C_Gamma I -> dyadic gamma ->
  policy_grid M I gamma <->
  C_Gamma I ^ 2 * (max_radius I * x) <= (1 - gamma) ^ 2 /\ C_Gamma I * x <= 1 - gamma.
Proof.
  intros HC Hdyadic; pose proof (dyadic_range _ Hdyadic) as Hgamma.
  pose proof iota_at_least_half; pose proof max_radius_nonneg as Hsigma.
  pose proof (rate_pos _ (some_robust_sample M I HI)) as Hx.
  pose proof (count_at_least_one _ (some_robust_sample M I HI)).
  assert (cutoff : forall y, 0 < y ->
            horizon gamma <= / y / C_Gamma I <-> C_Gamma I * y <= 1 - gamma).
  { intros y Hy; rewrite horizon_at_most by lra.
    replace (/ y / C_Gamma I * (1 - gamma)) with ((1 - gamma) / (C_Gamma I * y)) by (field; lra).
    rewrite quotient_at_least by nra; lra. }
  unfold policy_grid.
  replace (INR (N_rob I) / iota_N M I) with (/ x) by (unfold batch_rate; field; lra).
  rewrite (cutoff x Hx); destruct Hsigma as [positive|<-].
  - replace (INR (N_rob I) / (max_radius I * iota_N M I)) with (/ (max_radius I * x))
      by (unfold batch_rate; field; lra).
    rewrite sqrt_inv; assert (Hroot : 0 < sqrt (max_radius I * x)) by (apply sqrt_lt_R0; nra).
    rewrite (cutoff _ Hroot); destruct (root_exists (max_radius I * x)) as (r & -> & Hr & <-);
      [nonneg|].
    assert (0 <= C_Gamma I * r) by nonneg.
    replace (C_Gamma I ^ 2 * (r * r)) with ((C_Gamma I * r) ^ 2) by ring.
    generalize dependent (C_Gamma I * r); intros y Hy; split.
    + intros (_ & first & second); specialize (first ltac:(lra)); split; nra.
    + intros [first second]; repeat split; auto; nra.
  - pose proof (pow2_ge_0 (1 - gamma)); intuition lra.
Qed.

Lemma policy_grid_reached gamma H e : 0 < C_Gamma I -> dyadic gamma -> 0 < H -> 0 <= e ->
  C_Gamma I * e <= (1 - gamma) * H -> max_radius I * H ^ 2 * x <= e * e -> H * x <= e ->
  policy_grid M I gamma.
Proof.
  intros HC Hdyadic HH He leak first second; apply policy_grid_iff; try assumption; split.
  - assert ((C_Gamma I * e) ^ 2 <= ((1 - gamma) * H) ^ 2) by (apply pow_incr; split; nonneg).
    scale (max_radius I * H ^ 2 * x) (e * e) (C_Gamma I ^ 2).
    apply (Rmult_le_reg_l (H ^ 2)); [now apply pow_lt|lra].
  - scale (H * x) e (C_Gamma I); apply (Rmult_le_reg_l H); lra.
Qed.

Lemma policy_grid_quiet theta gamma : 0 < theta <= 1 / 2 -> 2 <= C_Gamma I * theta ^ 2 ->
  policy_grid M I gamma -> quiet theta (max_radius I) (1 - gamma) x.
Proof.
  intros Htheta large inside; pose proof (dyadic_range _ (proj1 inside)).
  pose proof max_radius_nonneg; pose proof (rate_pos _ (some_robust_sample M I HI)).
  assert (0 < theta ^ 2 <= 1) by nra; assert (HC : 2 <= C_Gamma I) by nra.
  apply policy_grid_iff in inside as [first second]; [|lra|apply inside].
  split; try lra.
  scale 1 (C_Gamma I) (C_Gamma I * (max_radius I * x)).
  scale (C_Gamma I * x) (1 - gamma) (1 - gamma).
  scale 2 (C_Gamma I * theta ^ 2) ((1 - gamma) ^ 2); apply (Rmult_le_reg_l (C_Gamma I)); lra.
Qed.

Lemma policy_grid_short gamma : 2 <= C_Gamma I -> policy_grid M I gamma ->
  horizon gamma <= INR (N_rob I).
Proof.
  intros HC inside; pose proof (dyadic_range _ (proj1 inside)).
  pose proof (rate_pos _ (some_robust_sample M I HI)).
  apply policy_grid_iff in inside as [_ second]; [|lra|apply inside].
  apply horizon_within_batch; [lra|apply HI|nra].
Qed.

End Inputs.
