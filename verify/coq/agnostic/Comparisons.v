(** Lemma 30. At one discount, the bounds of Lemmas 13 and 14 hold for every R at
    once, with iota_N for iota and a risk of only delta / N^5. The smaller risk
    costs a factor of 14 in the logarithm. *)

From Rmdp Require Export agnostic.Batches.

Definition C_compare : R := 14 * 135.

(** The risk that each comparison takes. *)
Definition small_risk (I : inputs) : R := risk I / INR (N_all I) ^ 5.

Lemma error_bound_local M sigma gamma N iota level h bound V :
  0 <= sigma -> gamma < 1 -> (0 < N)%nat -> 0 <= iota -> anchor_scale (states M) h <= bound ->
  135 * error_bound (local_budget (anchor_scale (states M) h) sigma gamma bound
                                   (anchor_defect (states M) gamma level V))
                     bound (14 * iota / INR N) gamma
  <= C_compare * local_error (states M) N sigma gamma iota level h bound V.
Proof.
  intros Hsigma Hgamma HN Hiota covers; apply lt_0_INR in HN.
  pose proof (anchor_scale_bounds (states M) h).
  pose proof (defect_nonneg (states M) gamma level V).
  unfold error_bound, local_error, C_compare; set (B := local_budget _ _ _ _ _).
  assert (HB : 0 <= B) by (unfold B, local_budget; nonneg).
  replace (B * iota / (INR N * (1 - gamma) ^ 2)) with (B * iota / INR N / (1 - gamma) ^ 2)
    by (field; lra).
  rewrite (sqrt_div_alt _ (_ ^ 2)), sqrt_pow2 by nra.
  destruct (root_exists (B * iota / INR N)) as (r & -> & Hr & square); [nonneg|].
  assert (root : sqrt (B * (14 * iota / INR N)) <= 14 * r) by (apply sqrt_at_most; nra).
  apply (Rmult_le_compat_r (/ (1 - gamma))) in root; [|apply Rlt_le, Rinv_0_lt_compat; lra].
  unfold Rdiv in *; rewrite Rinv_mult; lra.
Qed.

Section Inputs.
Variables (M : model) (I : inputs).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.

Lemma small_risk_spec : 0 < small_risk I <= 1 /\ small_risk I * INR (N_all I) ^ 5 = risk I.
Proof.
  pose proof (total_at_least_two M I HI); pose proof (risk_range M I HI).
  assert (1 <= INR (N_all I) ^ 5) by (apply pow_R1_Rle; lra); unfold small_risk.
  repeat split; [apply Rdiv_lt_0_compat; lra|apply quotient_at_most; lra|field; lra].
Qed.

(** So many comparisons take at most the whole risk. *)
Lemma small_risk_total count share : 0 <= share -> count <= share * INR (N_all I) ^ 5 ->
  count * small_risk I <= share * risk I.
Proof. intros Hshare few; destruct small_risk_spec as [range <-]; nra. Qed.

Lemma log_factor_small gamma N : gamma < 1 -> (0 < N <= N_all I)%nat -> horizon gamma <= INR N ->
  log_factor M gamma N (small_risk I) <= 14 * iota_N M I.
Proof.
  intros Hgamma [HN part] short; apply lt_0_INR in HN; apply le_INR in part.
  pose proof (total_at_least_two M I HI) as two; pose proof (risk_range M I HI).
  pose proof (some_pair M HM).
  assert (0 < horizon gamma) by (apply Rinv_0_lt_compat; lra).
  unfold log_factor, iota_N, small_risk; set (T := INR (N_all I)) in *.
  set (y := INR (states M) * INR (actions M) * T / risk I).
  assert (Hy : T <= y) by (apply quotient_at_least; nra).
  replace (54 * _ * _ * _ / _) with (54 * INR N ^ 2 * horizon gamma * T ^ 4 * y)
    by (unfold y, horizon; field; lra).
  replace (14 * ln y) with (ln (y ^ 6 * y ^ 2 * y * y ^ 4 * y)).
  - assert (2 ^ 6 <= y ^ 6 /\ INR N ^ 2 <= y ^ 2 /\ T ^ 4 <= y ^ 4)
      by (repeat split; apply pow_incr; lra).
    assert (0 < INR N ^ 2 /\ 0 < T ^ 4) by (split; apply pow_lt; lra).
    apply ln_le; [do 3 (apply Rmult_lt_0_compat; [|lra]); lra|].
    do 4 (apply Rmult_le_compat; [nonneg|lra| |lra]); lra.
  - replace (y ^ 6 * _ * _ * _ * _) with (y ^ 14) by ring; rewrite ln_pow by lra; simpl; ring.
Qed.

End Inputs.

Section Batch.
Variables (M : model) (sigma gamma delta iota : R) (N : nat).
Hypothesis HM : valid M.
Hypothesis Hradii : radii_at_most M sigma.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis HN : (0 < N)%nat.
Hypothesis Hdelta : 0 < delta <= 1.
Hypothesis Hiota : 0 <= iota.
Hypothesis Hlog : log_factor M gamma N delta <= 14 * iota.
Let Hn := some_state M HM.
Let Hsigma := radius_bound_nonneg M sigma HM Hradii.

Theorem fixed_bounds_likely pi level h : is_policy M pi -> anchor M level h ->
  likely (samples M N) delta (fun seen =>
    fixed_bounds C_compare M sigma gamma N iota (empirical_kernel N seen) level h pi).
Proof.
  intros Hpi Hanchor; eapply (likely_mono (samples_law M N HM)).
  { apply (fixed_policy_error M sigma gamma N delta (14 * iota) pi level h); assumption. }
  intros seen _ error bound covers narrow _; specialize (error bound covers narrow).
  pose proof (error_bound_local M sigma gamma N iota level h bound (robust_value M gamma pi)
                Hsigma (proj2 Hgamma) HN Hiota covers).
  pose proof (distance_nonneg _ Hn (robust_value (empirical M N seen) gamma pi)
                (robust_value M gamma pi)).
  unfold empirical in *; lra.
Qed.

Theorem learned_bounds_likely best : likely (samples M N) delta (fun seen =>
  learned_bounds C_compare M sigma gamma N iota (empirical_kernel N seen) best).
Proof.
  eapply (likely_mono (samples_law M N HM)).
  { apply (learned_policy_error M sigma gamma N delta (14 * iota)); assumption. }
  intros seen _ error level h bound learned tolerance Hanchor solver covers _ _ _ narrow _.
  specialize (error learned tolerance level h bound solver Hanchor covers narrow).
  pose proof (error_bound_local M sigma gamma N iota level h bound
                (robust_value (empirical M N seen) gamma learned)
                Hsigma (proj2 Hgamma) HN Hiota covers).
  assert (0 <= comparison_error M (empirical_kernel N seen) gamma best learned)
    by (apply Rplus_le_le_0_compat; apply (distance_nonneg _ Hn)).
  assert (0 <= tolerance) by (eapply Rle_trans; [apply (distance_nonneg _ Hn)|apply solver]).
  assert (0 <= tolerance / (1 - gamma)) by nonneg.
  unfold empirical, C_compare in *; lra.
Qed.

End Batch.
