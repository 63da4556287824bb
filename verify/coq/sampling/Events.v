(** The good events for a fixed vector. At every pair at once, the empirical
    kernel estimates its mean, its worst mean and its deviation, each but for a
    risk of delta / 8. The union over the pairs is paid for by iota. *)

From Rmdp Require Export sampling.Accuracy.

(** The setting of every bound on samples. iota may exceed the paper's. *)
Record confident (M : model) (gamma : R) (N : nat) (delta iota : R) : Prop := {
  confident_model : valid M;
  confident_discount : 0 < gamma < 1;
  confident_count : (0 < N)%nat;
  confident_risk : 0 < delta <= 1;
  confident_factor : log_factor M gamma N delta <= iota
}.

Definition all_pairs (M : model) (claim : nat -> nat -> Prop) : Prop :=
  forall s a, (s < states M)%nat -> (a < actions M)%nat -> claim s a.

Definition mean_accurate (M : model) (estimate : kernel) (rate : R) (v : vector) : Prop :=
  all_pairs M (fun s a =>
    Rabs (dot (states M) (estimate s a) v - dot (states M) (nominal M s a) v)
    <= sqrt (2 * rate) * stdev (states M) (nominal M s a) v + span (states M) v * rate).

Definition worst_accurate (M : model) (estimate : kernel) (rate extra : R) (v : vector) : Prop :=
  all_pairs M (fun s a =>
    Rabs (worst_mean (recentred M estimate) s a v - worst_mean M s a v)
    <= sqrt (2 * rate) * stdev (states M) (nominal M s a) v + span (states M) v * rate + extra).

Definition stdev_accurate (M : model) (estimate : kernel) (rate : R) (v : vector) : Prop :=
  all_pairs M (fun s a =>
    Rabs (stdev (states M) (nominal M s a) v - stdev (states M) (estimate s a) v)
    <= 2 * span (states M) v * sqrt (2 * rate)).

Lemma count_at_least_one k : (0 < k)%nat -> 1 <= INR k.
Proof. exact (le_INR 1 k). Qed.

Lemma product_at_least_one x y : 1 <= x -> 1 <= y -> 1 <= x * y.
Proof. nra. Qed.

Section Events.
Context {M : model} {gamma : R} {N : nat} {delta iota : R}.
Hypothesis Hsetting : confident M gamma N delta iota.
Local Notation n := (states M).
Local Notation pairs := (INR n * INR (actions M)).
Local Notation rate := (iota / INR N).
Let HM := confident_model _ _ _ _ _ Hsetting.
Let HN := confident_count _ _ _ _ _ Hsetting.
Let Hlaw := samples_law M N HM.

Lemma pairs_at_least_one : 1 <= pairs.
Proof. apply product_at_least_one; apply count_at_least_one, HM. Qed.

Lemma exp_factor : 54 * pairs * INR N ^ 2 <= exp iota * ((1 - gamma) * delta).
Proof.
  pose proof Hsetting as [_ Hgamma _ Hdelta Hfactor]. apply exp_le in Hfactor.
  pose proof pairs_at_least_one. pose proof (pow_R1_Rle _ 2 (count_at_least_one N HN)).
  assert (0 < (1 - gamma) * delta) as Hpositive by nra.
  unfold log_factor in Hfactor. rewrite exp_ln in Hfactor by (apply Rdiv_lt_0_compat; nra).
  eapply Rle_trans; [|apply Rmult_le_compat_r; [lra|exact Hfactor]]. right. field. lra.
Qed.

Lemma factor_at_least_three : 3 <= iota.
Proof.
  pose proof Hsetting as [_ Hgamma _ Hdelta _]. pose proof exp_factor. pose proof (exp_pos iota).
  pose proof (product_at_least_one _ _ pairs_at_least_one
                (pow_R1_Rle _ 2 (count_at_least_one N HN))).
  assert (exp iota * ((1 - gamma) * delta) <= exp iota * 1) by (apply Rmult_le_compat_l; nra).
  apply Rlt_le, exp_lt_inv. replace 3 with (1 + 1 + 1) by ring. rewrite !exp_plus.
  pose proof (pow_incr _ _ 3 (conj (Rlt_le _ _ (exp_pos 1)) exp_le_3)). lra.
Qed.

Lemma confident_rate : 0 < rate.
Proof. apply rate_positive; [exact HN|]. pose proof factor_at_least_three. lra. Qed.

(** What [tails] tails of Bernstein's inequality at each pair cost in all. *)
Lemma risk_of_tails tails share : 0 <= share -> (1 - gamma) * tails <= share * (54 * INR N ^ 2) ->
  pairs * (tails * exp (- iota)) <= share * delta.
Proof.
  pose proof Hsetting as [_ Hgamma _ _ _]. intros Hshare Htails. pose proof pairs_at_least_one.
  rewrite exp_Ropp, <- Rmult_assoc. apply quotient_le; [apply exp_pos|].
  apply (Rmult_le_reg_l (1 - gamma)); [lra|].
  pose proof (Rmult_le_compat_l _ _ _ Hshare exp_factor).
  apply (Rmult_le_compat_l pairs) in Htails; lra.
Qed.

Lemma risk_of_few_tails tails : 0 <= tails <= 4 * INR N ->
  pairs * (tails * exp (- iota)) <= delta / 8.
Proof.
  pose proof Hsetting as [_ Hgamma _ _ _]. intros Htails. pose proof (count_at_least_one N HN).
  eapply Rle_trans; [apply (risk_of_tails tails (1 / 8)); nra|lra].
Qed.

Theorem likely_mean_accurate v :
  likely (samples M N) (delta / 8) (fun seen => mean_accurate M (empirical_kernel N seen) rate v).
Proof.
  pose proof (count_at_least_one N HN). eapply (likely_weaken Hlaw).
  - apply (likely_rows M N HM). intros s a Hs Ha.
    exact (likely_mean n _ N iota (nominal_row M HM s a Hs Ha) HN factor_at_least_three v).
  - apply risk_of_few_tails. lra.
  - intros seen _ Hrows s a Hs Ha. specialize (Hrows s a Hs Ha).
    pose proof (Rmult_le_pos _ _ (span_nonneg n v (some_state M HM)) (Rlt_le _ _ confident_rate)).
    unfold empirical_kernel. lra.
Qed.

Theorem likely_worst_accurate v : likely (samples M N) (delta / 8) (fun seen =>
  worst_accurate M (empirical_kernel N seen) rate 0 v).
Proof.
  pose proof (count_at_least_one N HN). eapply (likely_weaken Hlaw).
  - apply (likely_rows M N HM). intros s a Hs Ha.
    exact (likely_least_mean n _ N iota (nominal_row M HM s a Hs Ha) HN factor_at_least_three _ v
             (radius_nonneg M HM s a Hs Ha)).
  - rewrite <- (Rmult_assoc (INR (S N))), S_INR. apply risk_of_few_tails. lra.
  - intros seen _ Hrows s a Hs Ha. rewrite Rplus_0_r. exact (Hrows s a Hs Ha).
Qed.

Theorem likely_stdev_accurate v :
  likely (samples M N) (delta / 8) (fun seen => stdev_accurate M (empirical_kernel N seen) rate v).
Proof.
  pose proof (count_at_least_one N HN). eapply (likely_weaken Hlaw).
  - apply (likely_rows M N HM). intros s a Hs Ha.
    exact (likely_stdev n _ N iota (nominal_row M HM s a Hs Ha) HN factor_at_least_three v).
  - apply risk_of_few_tails. lra.
  - intros seen _ Hrows. exact Hrows.
Qed.

End Events.
