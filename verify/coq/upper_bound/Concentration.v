(** The events of Lemmas 15, 16, 21 and 22 are likely. Each follows from the
    bound for single pairs, by mixing over the actions of a policy. *)

From Rmdp Require Export upper_bound.Errors upper_bound.Resolvents.

Lemma worst_gap M estimate pi v P P_hat s : worst_for M v P ->
  worst_for (recentred M estimate) v P_hat -> (s < states M)%nat ->
  mean_gap (states M) (chain M pi P_hat) (chain M pi P) v s = step_error M estimate pi v s.
Proof.
  intros [HP Hworst] [HP_hat Hworst_hat] Hs. unfold mean_gap, step_error.
  rewrite dot_minus_row, !chain_mean. f_equal. f_equal; apply dot_ext; intros a Ha; symmetry.
  - apply (worst_mean_eq (recentred M estimate)); auto.
  - apply worst_mean_eq; auto.
Qed.

Lemma root_of_variance c x iota N : 0 <= x -> 0 <= c * (iota / INR N) ->
  sqrt (c * x * iota / INR N) = sqrt (c * (iota / INR N)) * sqrt x.
Proof. intros Hx Hrate. rewrite <- sqrt_mult by assumption. f_equal. lra. Qed.

Section Estimate.
Variables (K : R) (M : model) (estimate : kernel) (N : nat) (gamma iota : R).
Hypothesis HK : 4 <= K.
Hypothesis HM : valid M.
Hypothesis Hgamma : 0 < gamma < 1.
Local Notation n := (states M).
Local Notation rate := (iota / INR N).
Hypothesis Hrate : 0 <= rate.
Let Hn := some_state M HM.

Lemma with_constant deviation spread : 0 <= deviation -> 0 <= spread ->
  sqrt (2 * rate) * deviation + spread * rate <= K * sqrt rate * deviation + K * (spread * rate).
Proof.
  intros Hdeviation Hspread.
  pose proof (Rmult_le_compat_r _ _ _ Hdeviation (root_of_double _ Hrate)).
  pose proof (Rmult_le_pos _ _ (sqrt_pos rate) Hdeviation) as Hfirst.
  pose proof (Rmult_le_pos _ _ Hspread Hrate) as Hsecond.
  pose proof (Rmult_le_compat_r _ _ _ (Rplus_le_le_0_compat _ _ Hfirst Hsecond) HK). lra.
Qed.

Lemma small_on_average_of_pointwise pi v error :
  (forall s, (s < n)%nat ->
     0 <= error s <= sqrt (2 * rate) * step_stdev M pi (nominal M) v s + span n v * rate) ->
  small_on_average K M N gamma iota pi v error.
Proof.
  intros Herror L HL. apply averaged_le; auto; [apply Rmult_le_pos; [lra|apply sqrt_pos]|].
  intros s Hs. apply Herror in Hs.
  pose proof (with_constant (step_stdev M pi (nominal M) v s) _ (sqrt_pos _) (span_nonneg n v Hn)).
  change (deviations _ _ v s) with (step_stdev M pi (nominal M) v s). lra.
Qed.

Lemma event_15_of_pairs V : worst_accurate M estimate rate 0 V ->
  event_15 K M estimate N gamma iota V.
Proof.
  intros Hpairs pi P P_hat Hpi HP HP_hat error.
  assert (forall s, (s < n)%nat ->
    0 <= error s <= sqrt (2 * rate) * step_stdev M pi (nominal M) V s + span n V * rate) as Herror.
  { intros s Hs. split; [apply Rabs_pos|]. unfold error.
    rewrite (worst_gap M estimate) by assumption.
    apply mixed_bound; [exact Hpi|exact (nominal_row M HM)|exact Hs|apply sqrt_pos|].
    intros a Ha. specialize (Hpairs s a Hs Ha). lra. }
  split; [|now apply small_on_average_of_pointwise]. intros s Hs.
  rewrite root_of_variance by (lra || auto using variance_nonneg, chain_row, nominal_allowed).
  apply Herror in Hs. unfold step_stdev, stdev in Hs. lra.
Qed.

Lemma event_16_of_pairs g : mean_accurate M estimate rate g -> event_16 K M estimate N gamma iota g.
Proof.
  intros Hpairs pi Hpi error.
  assert (forall s, (s < n)%nat ->
    0 <= error s <= sqrt (2 * rate) * step_stdev M pi (nominal M) g s + span n g * rate) as Herror.
  { intros s Hs. split; [apply Rabs_pos|]. unfold error, mean_gap.
    rewrite dot_minus_row, !chain_mean.
    apply mixed_bound; [exact Hpi|exact (nominal_row M HM)|exact Hs|apply sqrt_pos|].
    intros a Ha. exact (Hpairs s a Hs Ha). }
  split; [|now apply small_on_average_of_pointwise]. intros s Hs.
  rewrite <- (Rmult_1_l (variance _ _ g)).
  rewrite root_of_variance by (lra || auto using variance_nonneg, chain_row, nominal_allowed).
  pose proof (with_constant (step_stdev M pi (nominal M) g s) _ (sqrt_pos _) (span_nonneg n g Hn)).
  rewrite Rmult_1_l. apply Herror in Hs. unfold step_stdev, stdev in *. lra.
Qed.

Lemma event_21_of_pairs choice V : (forall s, (s < n)%nat -> (choice s < actions M)%nat) ->
  stdev_accurate M estimate rate V -> event_21 M estimate N iota (deterministic choice) V.
Proof.
  intros Hchoice Hpairs s Hs. unfold deviations.
  rewrite !(fun P => variance_ext_row n (chain M (deterministic choice) P s) (P s (choice s)) V
                       (fun t _ => dot_point _ _ (fun a => P s a t) (Hchoice s Hs))).
  exact (Hpairs s _ Hs (Hchoice s Hs)).
Qed.

Lemma event_22_of_pairs bound : is_kernel M estimate -> 1 <= bound ->
  worst_accurate M estimate rate (3 * rate) (optimal_value (recentred M estimate) gamma) ->
  event_22 K M estimate N gamma iota bound.
Proof.
  intros Hestimate Hbound Hpairs learned tolerance Hsolves V_hat W_hat Hspan _ P P_hat s HP HP_hat
    Hs.
  rewrite (worst_gap M estimate), Rplus_assoc by assumption. pose proof (sqrt_pos rate) as Hroot.
  apply mixed_bound; [apply Hsolves|exact (nominal_row M HM)|exact Hs|apply Rmult_le_pos; lra|].
  intros a Ha. eapply Rle_trans.
  { apply (learned_row_error M estimate gamma rate learned HM Hestimate Hgamma Hrate tolerance bound
             V_hat); auto. }
  pose proof (solver_gap _ _ _ _ s (recentred_valid M _ HM Hestimate) Hgamma Hsolves Hs).
  pose proof (Rmult_le_pos _ _ Hroot (stdev_nonneg n (nominal M s a) V_hat)).
  pose proof (Rmult_le_pos bound _ ltac:(lra) Hrate).
  apply (Rmult_le_compat_r (sqrt rate * stdev n (nominal M s a) V_hat + bound * rate + tolerance))
    in HK; lra.
Qed.

End Estimate.

Section Chances.
Context {M : model} {gamma : R} {N : nat} {delta iota : R}.
Hypothesis Hsetting : confident M gamma N delta iota.
Let HM := confident_model _ _ _ _ _ Hsetting.
Let Hgamma := confident_discount _ _ _ _ _ Hsetting.
Let HN := confident_count _ _ _ _ _ Hsetting.
Let Hdelta := confident_risk _ _ _ _ _ Hsetting.
Let Hrate := Rlt_le _ _ (confident_rate Hsetting).
Let Hlaw := samples_law M N HM.
Local Notation estimate := (empirical_kernel N).

Theorem likely_event_15 V :
  likely (samples M N) delta (fun seen => event_15 4 M (estimate seen) N gamma iota V).
Proof.
  apply (likely_weaken Hlaw _ _ _ _ (likely_worst_accurate Hsetting V)); [pose proof Hdelta; lra|].
  auto using event_15_of_pairs, Rle_refl.
Qed.

Theorem likely_event_16 g :
  likely (samples M N) delta (fun seen => event_16 4 M (estimate seen) N gamma iota g).
Proof.
  apply (likely_weaken Hlaw _ _ _ _ (likely_mean_accurate Hsetting g)); [pose proof Hdelta; lra|].
  auto using event_16_of_pairs, Rle_refl.
Qed.

Theorem likely_event_21 choice V : (forall s, (s < states M)%nat -> (choice s < actions M)%nat) ->
  likely (samples M N) delta (fun seen => event_21 M (estimate seen) N iota (deterministic choice)
    V).
Proof.
  intros Hchoice.
  apply (likely_weaken Hlaw _ _ _ _ (likely_stdev_accurate Hsetting V)); [pose proof Hdelta; lra|].
  auto using event_21_of_pairs.
Qed.

Theorem likely_event_22 : likely (samples M N) delta (fun seen =>
  forall bound, 1 <= bound -> event_22 4 M (estimate seen) N gamma iota bound).
Proof.
  apply (likely_weaken Hlaw _ _ _ _ (likely_optimum_accurate Hsetting)); [pose proof Hdelta; lra|].
  intros seen Hseen Hpairs bound Hbound.
  apply event_22_of_pairs; auto using Rle_refl, empirical_is_kernel.
Qed.

Theorem likely_good_event K choice h : 4 <= K ->
  (forall s, (s < states M)%nat -> (choice s < actions M)%nat) ->
  likely (samples M N) delta (fun seen => forall bound, 1 <= bound ->
    good_event K M (estimate seen) N gamma iota (deterministic choice) h bound).
Proof.
  intros HK Hchoice. eapply (likely_weaken Hlaw).
  - apply (likely_and Hlaw); [apply (likely_optimum_accurate Hsetting)|].
    apply (likely_and Hlaw); apply (likely_and Hlaw).
    + apply (likely_worst_accurate Hsetting (optimal_value M gamma)).
    + apply (likely_stdev_accurate Hsetting (optimal_value M gamma)).
    + apply (likely_mean_accurate Hsetting h).
    + apply (likely_stdev_accurate Hsetting h).
  - pose proof Hdelta. lra.
  - intros seen Hseen (Hoptimum & [Hworst HstdevU] & Hmean & Hstdevh) bound Hbound.
    split; [|split; [|split; [|split]]];
      auto using event_15_of_pairs, event_16_of_pairs, event_21_of_pairs, event_22_of_pairs,
        empirical_is_kernel.
Qed.

End Chances.
