(** Bernstein's inequality for the mean of N independent draws. The exponential
    lies below a parabola, which bounds the moment generating function of one
    draw. That of a sum is a product, and Markov's inequality does the rest. *)

From Coq Require Import List.
From Rmdp Require Export sampling.Products sampling.Variance.
Import ListNotations.

(** * The exponential *)

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [Hless| ->]; [now apply Rlt_le, exp_increasing|lra]. Qed.

Lemma mean_value f f' y : (forall x, derivable_pt_lim f x (f' x)) ->
  exists x, f y - f 0 = f' x * y /\ (y <> 0 -> 0 < x * y).
Proof.
  intros Hf. destruct (Rtotal_order y 0) as [Hy|[->|Hy]].
  - destruct (MVT_cor2 f f' y 0 Hy) as (x & Hx & Hrange); auto. exists x. split; nra.
  - exists 0. split; lra.
  - destruct (MVT_cor2 f f' 0 y Hy) as (x & Hx & Hrange); auto. exists x. split; nra.
Qed.

Lemma parabola_less_exp_derivative a b c d e x :
  derivable_pt_lim (fun y => a + b * y + c * (y * y) - (d + e * y) * exp y) x
                   (b + 2 * c * x - (d + e + e * x) * exp x).
Proof.
  replace (b + 2 * c * x - (d + e + e * x) * exp x)
    with (0 + b * 1 + c * (1 * x + x * 1) - ((0 + e * 1) * exp x + (d + e * x) * exp x)) by ring.
  pose proof (derivable_pt_lim_id x) as Hid.
  assert (forall u v, derivable_pt_lim (fun y => u + v * y) x (0 + v * 1)) as Hline.
  { intros u v. exact (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_const u x)
                         (derivable_pt_lim_scal _ v _ _ Hid)). }
  exact (derivable_pt_lim_minus _ _ _ _ _
    (derivable_pt_lim_plus _ _ _ _ _ (Hline a b)
       (derivable_pt_lim_scal _ c _ _ (derivable_pt_lim_mult _ _ _ _ _ Hid Hid)))
    (derivable_pt_lim_mult _ _ _ _ _ (Hline d e) (derivable_pt_lim_exp x))).
Qed.

(** The difference of the two sides is convex, and flat at 0. *)
Lemma exp_pade y : (6 - 2 * y) * exp y <= 6 + 4 * y + y * y.
Proof.
  destruct (mean_value _ _ y (parabola_less_exp_derivative 6 4 1 6 (-2))) as (x & Hx & Hsign).
  destruct (mean_value _ _ x (parabola_less_exp_derivative 4 2 0 4 (-2))) as (z & Hz & _).
  rewrite exp_0 in Hx, Hz. destruct (Req_dec y 0) as [->|Hy]; [rewrite exp_0; lra|].
  assert ((1 - z) * exp z <= 1) as Hconvex.
  { rewrite <- exp_0 at 2. replace 0 with (- z + z) by ring. rewrite exp_plus.
    apply Rmult_le_compat_r; [apply Rlt_le, exp_pos|apply exp_ineq1_le]. }
  assert (0 <= (1 - (1 - z) * exp z) * (x * y)) by (apply Rmult_le_pos; [lra|auto with real]).
  apply (f_equal (Rmult y)) in Hz. lra.
Qed.

Lemma exp_below_parabola y c : y <= 3 * c -> c < 1 -> exp y <= 1 + y + / (2 * (1 - c)) * y ^ 2.
Proof.
  intros Hy Hc. pose proof (exp_pade y). pose proof (exp_ineq1_le y).
  apply (Rmult_le_reg_l (2 * (1 - c))); [lra|].
  replace (2 * (1 - c) * (1 + y + / (2 * (1 - c)) * y ^ 2)) with (2 * (1 - c) * (1 + y) + y ^ 2)
    by (field; lra).
  assert (0 <= (3 * c - y) * (exp y - 1 - y)) by (apply Rmult_le_pos; lra). lra.
Qed.

(** * Sums of independent draws *)

Section Draws.
Variables (n : nat) (p : vector).
Hypothesis Hp : distribution n p.

Lemma generating_function N g a : dot n p (fun t => exp (g t)) <= exp a ->
  draws n p N (fun xs => exp (sum N (fun i => g (nth i xs 0%nat)))) <= exp (INR N * a).
Proof.
  intros Hone. induction N as [|N IH]; [simpl; apply exp_le; lra|].
  pose proof (draws_law n p N Hp) as Hlaw.
  rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus, Rmult_comm.
  eapply Rle_trans; [|apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|exact IH]].
  rewrite <- (expect_scale Hlaw). apply (expect_le Hlaw). intros xs [Hlength _].
  rewrite (dot_ext n p _ (fun t => exp (sum N (fun i => g (nth i xs 0%nat))) * exp (g t))).
  - rewrite dot_scale, Rmult_comm. apply Rmult_le_compat_r; [apply Rlt_le, exp_pos|exact Hone].
  - intros t _. simpl. rewrite exp_plus. f_equal; [|now rewrite <- Hlength, nth_middle].
    f_equal. apply sum_ext. intros i Hi. now rewrite app_nth1 by lia.
Qed.

Variables (N : nat) (iota : R).
Hypothesis HN : (0 < N)%nat.
Hypothesis Hiota : 0 < iota.
Local Notation rate := (iota / INR N).
Let Hlaw := draws_law n p N Hp.

Lemma rate_positive : 0 < rate.
Proof. now apply Rdiv_lt_0_compat, lt_0_INR. Qed.

(** Chernoff's bound. *)
Lemma chernoff g : dot n p (fun t => exp (g t)) <= exp (- rate) ->
  likely (draws n p N) (exp (- iota)) (fun xs => dot n (frequencies N xs) g <= 0).
Proof.
  intros Hone. pose proof (lt_0_INR N HN) as Hcount.
  apply (likely_markov Hlaw _ _ (fun xs => exp (sum N (fun i => g (nth i xs 0%nat))))).
  - intros xs _. apply Rlt_le, exp_pos.
  - intros xs Hxs Hsmall. rewrite <- exp_0 in Hsmall. apply exp_lt_inv in Hsmall.
    rewrite frequencies_mean by exact Hxs. apply Rinv_0_lt_compat in Hcount. unfold Rdiv. nra.
  - replace (- iota) with (INR N * - rate) by (field; lra). now apply generating_function.
Qed.

Lemma upper_tail f root b : 0 < root -> 2 * variance n p f * rate <= root ^ 2 -> 0 <= b ->
  (forall t, (t < n)%nat -> f t - dot n p f <= b) ->
  likely (draws n p N) (exp (- iota))
    (fun xs => dot n (frequencies N xs) f - dot n p f <= root + b * rate / 3).
Proof.
  intros Hroot Hvariance Hb Hf. pose proof rate_positive as Hrate.
  pose proof chernoff as Hchernoff. set (e := rate) in *. clearbody e.
  assert (0 < 3 * root + 2 * b * e) as Hsum by nra.
  set (lambda := 6 * e / (3 * root + 2 * b * e)). set (c := lambda * b / 3).
  assert (0 < lambda) as Hlambda by (apply Rdiv_lt_0_compat; lra).
  assert (1 - c = 3 * root / (3 * root + 2 * b * e)) as Hc by (unfold c, lambda; field; lra).
  assert (0 < 1 - c) as Hless by (rewrite Hc; apply Rdiv_lt_0_compat; lra).
  set (m := dot n p f) in *. set (margin := root + b * e / 3).
  apply (likely_mono Hlaw _ (fun xs =>
    dot n (frequencies N xs) (fun t => lambda * f t + - lambda * (m + margin)) <= 0)).
  2: { intros xs Hxs. rewrite dot_affine by now apply frequencies_distribution. nra. }
  apply Hchernoff. set (k := / (2 * (1 - c)) * lambda ^ 2).
  assert (k * variance n p f <= lambda * margin - e) as Hexponent.
  { replace (lambda * margin - e) with (k * (root ^ 2 / (2 * e)))
      by (unfold k; rewrite Hc; unfold lambda, margin; field; lra).
    apply Rmult_le_compat_l.
    - apply Rmult_le_pos; [apply Rlt_le, Rinv_0_lt_compat; lra|apply pow2_ge_0].
    - apply (Rmult_le_reg_r (2 * e)); [lra|]. unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra. }
  apply Rle_trans with (dot n p (fun t =>
    exp (- lambda * margin) * (lambda * f t + (1 - lambda * m) + k * (f t - m) ^ 2))).
  - apply dot_le; [exact Hp|]. intros t Ht. specialize (Hf t Ht).
    replace (lambda * f t + - lambda * (m + margin)) with (- lambda * margin + lambda * (f t - m))
      by ring.
    rewrite exp_plus. apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|].
    eapply Rle_trans; [apply (exp_below_parabola _ c); [unfold c; nra|lra]|]. unfold k. lra.
  - rewrite dot_scale, dot_plus, dot_affine, dot_scale by exact Hp.
    unfold m. rewrite <- variance_centred by exact Hp.
    replace (- e) with (- lambda * margin + (lambda * margin - e)) by ring.
    rewrite exp_plus. apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|].
    eapply Rle_trans; [|apply exp_ineq1_le]. lra.
Qed.

(** Bernstein's inequality, for a vector within b of its mean. *)
Theorem bernstein f b : (forall t, (t < n)%nat -> - b <= f t - dot n p f <= b) ->
  likely (draws n p N) (2 * exp (- iota)) (fun xs =>
    Rabs (dot n (frequencies N xs) f - dot n p f)
    <= sqrt (2 * rate) * stdev n p f + 2 / 3 * b * rate).
Proof.
  intros Hf. pose proof rate_positive as Hrate. pose proof (exp_pos (- iota)).
  pose proof (Hf _ (distribution_size n p Hp)) as Hb.
  set (spread := sqrt (2 * rate) * stdev n p f).
  assert (0 <= spread) as Hspread by (apply Rmult_le_pos; apply sqrt_pos).
  destruct (Req_dec b 0) as [->|Hne].
  { apply (likely_sure Hlaw); [lra|]. intros xs Hxs. apply Rabs_le_iff.
    rewrite (dot_ext n (frequencies N xs) f (fun _ => dot n p f))
      by (intros t Ht; apply Hf in Ht; lra).
    rewrite dot_const by now apply frequencies_distribution. lra. }
  assert (0 < b * rate) as Hpositive by (apply Rmult_lt_0_compat; lra).
  assert (2 * variance n p f * rate <= (spread + b * rate / 3) ^ 2) as Hroot.
  { replace (2 * variance n p f * rate) with (spread ^ 2); [apply pow_incr; lra|].
    unfold spread. rewrite Rpow_mult_distr, stdev_square, pow2_sqrt by (auto; lra). ring. }
  eapply (likely_weaken Hlaw); [apply (likely_and Hlaw)| |].
  - apply (upper_tail f (spread + b * rate / 3) b); try lra. intros t Ht. apply Hf, Ht.
  - apply (upper_tail (fun t => -1 * f t) (spread + b * rate / 3) b); try lra.
    + rewrite (variance_affine n p Hp (-1) 0 f) by (intros; ring). lra.
    + intros t Ht. apply Hf in Ht. rewrite dot_scale. lra.
  - lra.
  - intros xs _. cbv beta. rewrite !dot_scale, Rabs_le_iff. lra.
Qed.

End Draws.
