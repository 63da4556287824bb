(** Lemma 26, with the constant 1. A variance is the least mean squared distance
    from a point. Measured from the mean under the other distribution, those
    squares lie between 0 and the squared span, so total variation bounds the
    change of their mean. The square root is subadditive. *)

From Rmdp Require Export basics.Sums Notions.

Lemma mean_square n q f m : distribution n q ->
  dot n q (fun i => (f i - m) ^ 2) = variance n q f + (dot n q f - m) ^ 2.
Proof.
  intros Hq; rewrite (dot_ext n q _ (fun i => f i * f i + (-2 * m * f i + m * m)))
    by (intros; ring).
  rewrite !dot_plus, dot_scale, dot_const by assumption; unfold variance; ring.
Qed.

Lemma variance_nonneg n q f : distribution n q -> 0 <= variance n q f.
Proof.
  intros Hq; pose proof (mean_square n q f (dot n q f) Hq).
  enough (0 <= dot n q (fun i => (f i - dot n q f) ^ 2)) by lra.
  apply dot_at_least; auto using pow2_ge_0.
Qed.

Lemma variance_shift n q q' f : distribution n q -> distribution n q' ->
  variance n q f <= variance n q' f + total_variation n q q' * span n f ^ 2.
Proof.
  intros Hq Hq'; set (m := dot n q' f).
  assert (moved : dot n q (fun i => (f i - m) ^ 2) - dot n q' (fun i => (f i - m) ^ 2)
                  <= total_variation n q q' * (span n f ^ 2 - 0)).
  { apply dot_total_variation; auto; intros i Hi; split; [apply pow2_ge_0|].
    apply pow_maj_Rabs, Rabs_le_iff; pose proof (dot_between n q' f Hq').
    pose proof (le_maximum n f i Hi); pose proof (minimum_le n f i Hi); unfold span, m; lra. }
  rewrite !mean_square in moved by assumption; pose proof (pow2_ge_0 (dot n q f - m)).
  unfold m in *; lra.
Qed.

Lemma deviation_shift n q q' f : distribution n q -> distribution n q' ->
  sqrt (variance n q f) <= sqrt (variance n q' f) + span n f * sqrt (total_variation n q q').
Proof.
  intros Hq Hq'; pose proof (variance_shift n q q' f Hq Hq') as shift.
  assert (Hspan : 0 <= span n f) by (pose proof (dot_between n q f Hq); unfold span; lra).
  rewrite <- (sqrt_sqrt _ (variance_nonneg n q' f Hq')),
    <- (sqrt_sqrt _ (total_variation_nonneg n q q')) in shift.
  pose proof (sqrt_pos (variance n q' f)).
  pose proof (Rmult_le_pos _ _ Hspan (sqrt_pos (total_variation n q q'))).
  apply Rsqr_incr_0_var; [|lra]. rewrite Rsqr_sqrt by now apply variance_nonneg.
  unfold Rsqr; nra.
Qed.

Lemma sharp_deviation n q q' f : distribution n q -> distribution n q' ->
  Rabs (sqrt (variance n q f) - sqrt (variance n q' f))
  <= span n f * sqrt (total_variation n q q').
Proof.
  intros Hq Hq'; pose proof (deviation_shift n q q' f Hq Hq').
  pose proof (deviation_shift n q' q f Hq' Hq) as back; rewrite total_variation_sym in back.
  apply Rabs_le_iff; lra.
Qed.

Lemma deviation : exists C, 0 < C /\ forall n q q' f, distribution n q -> distribution n q' ->
  Rabs (sqrt (variance n q f) - sqrt (variance n q' f))
  <= C * span n f * sqrt (total_variation n q q').
Proof. exists 1; split; [lra|]; intros; rewrite Rmult_1_l; now apply sharp_deviation. Qed.
