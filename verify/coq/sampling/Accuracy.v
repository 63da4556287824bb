(** How well the frequencies of N draws estimate three things about a fixed
    vector: its mean, its least mean over a ball, and its standard deviation.
    All three are Bernstein's inequality: for the vector, for the vector clipped
    at each level of a grid, and for its squared distance from the mean. *)

From Rmdp Require Export sampling.Bernstein sampling.Dual.

Lemma grid_below count step x : 0 <= step -> 0 <= x <= INR count * step ->
  exists j, (j < S count)%nat /\ INR j * step <= x <= INR j * step + step.
Proof.
  intros Hstep. induction count as [|count IH]; intros Hx.
  - exists 0%nat. simpl in *. split; [lia|lra].
  - rewrite S_INR in Hx. destruct (Rle_dec x (INR count * step)).
    + destruct IH as (j & Hj & Hnear); [lra|]. exists j. split; [lia|lra].
    + exists count. split; [lia|lra].
Qed.

(** From the errors in the mean and in the mean square about the true mean, to
    the error in the deviation. u is the span times the root of 2 iota / N. *)
Lemma deviation_error old new shift u : 0 <= old -> 0 <= new -> 0 <= u ->
  shift ^ 2 <= (7 / 6 * u) ^ 2 ->
  Rabs (new ^ 2 + shift ^ 2 - old ^ 2) <= u * old + u ^ 2 / 3 -> Rabs (old - new) <= 2 * u.
Proof.
  rewrite !Rabs_le_iff. intros Hold Hnew Hu Hshift Hsquare. pose proof (pow2_ge_0 shift).
  assert (new <= old + 2 * u) by (apply le_of_squares; nra). split; [lra|].
  destruct (Rle_dec old (2 * u)); [lra|]. enough (old - 2 * u <= new) by lra.
  apply le_of_squares; nra.
Qed.

Section Draws.
Variables (n : nat) (p : vector) (N : nat) (iota : R).
Hypothesis Hp : distribution n p.
Hypothesis HN : (0 < N)%nat.
Hypothesis Hiota : 3 <= iota.
Local Notation rate := (iota / INR N).
Let Hlaw := draws_law n p N Hp.
Let Hn := distribution_size n p Hp.

Let Hrate : 0 < rate.
Proof. apply rate_positive; [exact HN|lra]. Qed.

Lemma likely_mean f : likely (draws n p N) (2 * exp (- iota)) (fun xs =>
  Rabs (dot n (frequencies N xs) f - dot n p f)
  <= sqrt (2 * rate) * stdev n p f + 2 / 3 * span n f * rate).
Proof. apply bernstein; [exact Hp|exact HN|lra|now apply near_mean]. Qed.

Lemma likely_least_mean sigma v : 0 <= sigma ->
  likely (draws n p N) (INR (S N) * (2 * exp (- iota))) (fun xs =>
    Rabs (least_mean n (frequencies N xs) sigma v - least_mean n p sigma v)
    <= sqrt (2 * rate) * stdev n p v + span n v * rate).
Proof.
  intros Hsigma. pose proof (lt_0_INR N HN) as Hcount. pose proof (span_nonneg n v Hn) as Hspan.
  set (step := span n v / INR N).
  assert (0 <= step) as Hstep by now apply Rle_mult_inv_pos.
  assert (3 * step <= span n v * rate) as Hfine
    by (replace (span n v * rate) with (iota * step) by (unfold step; field; lra); nra).
  eapply (likely_mono Hlaw).
  { apply (likely_forall Hlaw). intros j _.
    apply (likely_mean (clipped v (minimum n v + INR j * step))). }
  intros xs Hxs Hgrid. pose proof (frequencies_distribution n N xs HN Hxs) as Hq.
  set (q := frequencies N xs) in *. set (gap := sqrt (2 * rate) * stdev n p v + span n v * rate).
  assert (forall level, minimum n v <= level <= maximum n v ->
            - gap <= dot n q (clipped v level) - dot n p (clipped v level) <= gap) as Hlevels.
  { intros level Hlevel. destruct (grid_below N step (level - minimum n v) Hstep)
      as (j & Hj & Hnear).
    { replace (INR N * step) with (span n v) by (unfold step; field; lra). unfold span. lra. }
    specialize (Hgrid j Hj). apply Rabs_le_iff in Hgrid. fold q in Hgrid.
    set (lower := minimum n v + INR j * step) in *.
    assert (forall r, distribution n r ->
      dot n r (clipped v lower) <= dot n r (clipped v level) <= dot n r (clipped v lower) + step)
      as Hclose.
    { intros r Hr. split; [apply dot_le|apply dot_le_shift]; auto; intros i _;
        unfold clipped, lower; extremes; lra. }
    pose proof (Hclose p Hp). pose proof (Hclose q Hq).
    pose proof (Rmult_le_compat_l _ _ _ (sqrt_pos (2 * rate)) (stdev_clipped n p v Hp lower)).
    pose proof (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Hrate) (span_clipped n p v Hp lower)).
    unfold gap. lra. }
  apply Rabs_le_iff.
  enough (least_mean n p sigma v - least_mean n q sigma v <= gap /\
          least_mean n q sigma v - least_mean n p sigma v <= gap) by lra.
  split; apply least_mean_shift; auto; intros level Hlevel; apply Hlevels in Hlevel; lra.
Qed.

Lemma stdev_of_square f :
  stdev n p (fun i => (f i - dot n p f) ^ 2) <= span n f * stdev n p f.
Proof.
  apply le_of_squares; [apply Rmult_le_pos; [now apply span_nonneg|apply stdev_nonneg]|].
  rewrite Rpow_mult_distr, !stdev_square by exact Hp.
  eapply Rle_trans; [apply (variance_le_square n p Hp _ 0)|].
  rewrite variance_centred, <- (dot_scale n p (span n f ^ 2)) by exact Hp.
  apply dot_le; [exact Hp|]. intros i Hi. pose proof (near_mean n p Hp f i Hi).
  assert ((f i - dot n p f) ^ 2 <= span n f ^ 2) by nra.
  pose proof (pow2_ge_0 (f i - dot n p f)). set (x := (f i - dot n p f) ^ 2) in *. nra.
Qed.

Lemma likely_stdev f : likely (draws n p N) (4 * exp (- iota)) (fun xs =>
  Rabs (stdev n p f - stdev n (frequencies N xs) f) <= 2 * span n f * sqrt (2 * rate)).
Proof.
  set (square := fun i => (f i - dot n p f) ^ 2). set (b := span n f).
  assert (forall i, (i < n)%nat -> 0 <= square i <= b ^ 2) as Hsquare.
  { intros i Hi. pose proof (near_mean n p Hp f i Hi). unfold square, b.
    split; [apply pow2_ge_0|nra]. }
  eapply (likely_weaken Hlaw); [apply (likely_and Hlaw)| |].
  - apply (likely_mean f).
  - apply (bernstein n p Hp N iota HN ltac:(lra) square (b ^ 2)). intros i Hi.
    assert (0 <= dot n p square) by (apply dot_at_least; [exact Hp|apply Hsquare]).
    assert (dot n p square <= b ^ 2) by (apply dot_at_most; [exact Hp|apply Hsquare]).
    apply Hsquare in Hi. lra.
  - lra.
  - intros xs Hxs [Hfirst Hsecond]. pose proof (frequencies_distribution n N xs HN Hxs) as Hq.
    set (q := frequencies N xs) in *. pose proof (sqrt_pos (2 * rate)) as Hroot.
    assert (rate = sqrt (2 * rate) ^ 2 / 2) as Hsquared by (rewrite pow2_sqrt; lra).
    set (t := sqrt (2 * rate)) in *. rewrite Hsquared in Hfirst, Hsecond.
    pose proof (stdev_nonneg n p f) as Hold. pose proof (stdev_nonneg n q f) as Hnew.
    pose proof (stdev_le_span n p Hp f) as Holdspan.
    pose proof (stdev_le_span n q Hq f) as Hnewspan.
    pose proof (Rmult_le_compat_l _ _ _ Hroot (stdev_of_square f)) as Hfourth.
    fold b square in Hfirst, Holdspan, Hnewspan, Hfourth.
    destruct (Rle_dec (1 / 2) t) as [Hlarge|Hsmall].
    { assert (b * (1 / 2) <= b * t) by (apply Rmult_le_compat_l; lra). apply Rabs_le_iff. lra. }
    assert (0 <= b * t) as Hu by (apply Rmult_le_pos; lra). rewrite Rmult_assoc.
    apply (deviation_error _ _ (dot n q f - dot n p f)); auto.
    + rewrite <- pow2_abs. apply pow_incr. split; [apply Rabs_pos|].
      pose proof (Rmult_le_compat_l _ _ _ Hroot Holdspan).
      assert (b * t * t <= b * t * (1 / 2)) by (apply Rmult_le_compat_l; lra). lra.
    + rewrite (stdev_square n q), <- mean_square, (stdev_square n p), variance_centred
        by assumption.
      fold square. lra.
Qed.

End Draws.
