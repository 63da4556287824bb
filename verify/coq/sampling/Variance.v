(** Variances and standard deviations of a vector under a distribution. Each
    inequality follows from one fact: the mean square about any centre is at
    least the variance. *)

From Rmdp Require Export paper.Deviation.

Definition stdev (n : nat) (p f : vector) : R := sqrt (variance n p f).

Lemma stdev_nonneg n p f : 0 <= stdev n p f.
Proof. apply sqrt_pos. Qed.

Lemma le_of_squares x y : 0 <= y -> x ^ 2 <= y ^ 2 -> x <= y.
Proof. nra. Qed.

Lemma variance_ext n p f g : (forall i, (i < n)%nat -> f i = g i) ->
  variance n p f = variance n p g.
Proof.
  intros Hfg. unfold variance. rewrite (dot_ext n p f g Hfg). f_equal.
  apply dot_ext. intros i Hi. now rewrite Hfg.
Qed.

Lemma variance_ext_row n p q f : (forall i, (i < n)%nat -> p i = q i) ->
  variance n p f = variance n q f.
Proof. intros Hpq. unfold variance. now rewrite !(dot_ext_row n p q _ Hpq). Qed.

Section Row.
Variables (n : nat) (p : vector).
Hypothesis Hp : distribution n p.

Lemma distribution_size : (0 < n)%nat.
Proof. destruct Hp as [_ Hsum]. destruct n; [simpl in Hsum; lra|lia]. Qed.

Lemma dot_affine c d f : dot n p (fun i => c * f i + d) = c * dot n p f + d.
Proof. now rewrite dot_plus, dot_scale, dot_const. Qed.

Lemma stdev_square f : stdev n p f ^ 2 = variance n p f.
Proof. now apply pow2_sqrt, variance_nonneg. Qed.

Lemma variance_centred f : variance n p f = dot n p (fun i => (f i - dot n p f) ^ 2).
Proof. rewrite mean_square by exact Hp. ring. Qed.

Lemma variance_le_square f m : variance n p f <= dot n p (fun i => (f i - m) ^ 2).
Proof. rewrite mean_square by exact Hp. pose proof (pow2_ge_0 (dot n p f - m)). lra. Qed.

Lemma variance_affine c d f g : (forall i, (i < n)%nat -> g i = c * f i + d) ->
  variance n p g = c ^ 2 * variance n p f.
Proof.
  intros Hg. rewrite (variance_ext n p g _ Hg), !variance_centred, dot_affine.
  rewrite <- (dot_scale n p (c ^ 2)). apply dot_ext. intros i _. ring.
Qed.

(** Jensen's inequality for the square. *)
Lemma mean_squared f : dot n p f ^ 2 <= dot n p (fun i => f i ^ 2).
Proof.
  rewrite (dot_ext n p (fun i => f i ^ 2) (fun i => f i * f i)) by (intros; ring).
  pose proof (variance_nonneg n p f Hp) as Hvariance. unfold variance in Hvariance. lra.
Qed.

Lemma near_mean f i : (i < n)%nat -> - span n f <= f i - dot n p f <= span n f.
Proof.
  intros Hi. pose proof (dot_between n p f Hp). pose proof (le_maximum n f i Hi).
  pose proof (minimum_le n f i Hi). unfold span. lra.
Qed.

Lemma stdev_le_span f : stdev n p f <= span n f.
Proof.
  apply le_of_squares; [apply span_nonneg, distribution_size|].
  rewrite stdev_square, variance_centred. apply dot_at_most; [exact Hp|].
  intros i Hi. pose proof (near_mean f i Hi). nra.
Qed.

Lemma variance_sum f g h : (forall i, (i < n)%nat -> f i = g i + h i) ->
  variance n p f <= 2 * variance n p g + 2 * variance n p h.
Proof.
  intros Hsum. eapply Rle_trans; [apply (variance_le_square f (dot n p g + dot n p h))|].
  rewrite !variance_centred, <- !(dot_scale n p 2), <- (dot_plus n p (fun i => 2 * _)).
  apply dot_le; [exact Hp|].
  intros i Hi. rewrite (Hsum i Hi).
  pose proof (pow2_ge_0 (g i - dot n p g - (h i - dot n p h))). lra.
Qed.

(** Vectors that are close have close deviations. *)
Lemma stdev_near f g gap : (forall i, (i < n)%nat -> - gap <= f i - g i <= gap) ->
  stdev n p f <= stdev n p g + gap.
Proof.
  intros Hnear. pose proof (Hnear _ distribution_size) as Hgap. pose proof (stdev_nonneg n p g).
  set (away := fun i => Rabs (g i - dot n p g)).
  assert (dot n p (fun i => away i ^ 2) = stdev n p g ^ 2) as Hsquare.
  { rewrite stdev_square, variance_centred. apply dot_ext. intros i _. apply pow2_abs. }
  assert (dot n p away <= stdev n p g) as Haway
    by (apply le_of_squares; [lra|rewrite <- Hsquare; apply mean_squared]).
  apply le_of_squares; [lra|]. rewrite stdev_square.
  apply Rle_trans with (dot n p (fun i => away i ^ 2 + (2 * gap * away i + gap ^ 2))).
  - eapply Rle_trans; [apply (variance_le_square f (dot n p g))|]. apply dot_le; [exact Hp|].
    intros i Hi. specialize (Hnear i Hi). pose proof (Rabs_bounds (g i - dot n p g)) as Hbounds.
    fold (away i) in Hbounds. nra.
  - rewrite dot_plus, dot_affine, Hsquare. nra.
Qed.

End Row.

(** The deviation under a mixture is at least the mixture of the deviations. *)
Lemma stdev_mixture n k w (rows : nat -> vector) f : distribution k w ->
  (forall a, (a < k)%nat -> distribution n (rows a)) ->
  dot k w (fun a => stdev n (rows a) f) <= stdev n (fun t => dot k w (fun a => rows a t)) f.
Proof.
  intros Hw Hrows. pose proof (distribution_mixture n k w rows Hw Hrows) as Hmixture.
  apply le_of_squares; [apply stdev_nonneg|]. eapply Rle_trans; [now apply mean_squared|].
  rewrite stdev_square, variance_centred, dot_mixture by exact Hmixture.
  apply dot_le; [exact Hw|]. intros a Ha. rewrite stdev_square by auto.
  apply variance_le_square. auto.
Qed.

Lemma dot_abs_le n p f g bound : distribution n p ->
  (forall i, (i < n)%nat -> Rabs (f i - g i) <= bound i) ->
  Rabs (dot n p f - dot n p g) <= dot n p bound.
Proof.
  intros Hp Hbound. apply Rabs_le_iff.
  enough (dot n p g - dot n p f <= dot n p bound /\ dot n p f - dot n p g <= dot n p bound) by lra.
  rewrite <- !dot_minus.
  split; apply dot_le; auto; intros i Hi; apply Hbound, Rabs_le_iff in Hi; lra.
Qed.

(** Total variation is convex. *)
Lemma total_variation_mixture n k w (rows rows' : nat -> vector) sigma : distribution k w ->
  (forall a, (a < k)%nat -> total_variation n (rows a) (rows' a) <= sigma) ->
  total_variation n (fun t => dot k w (fun a => rows a t)) (fun t => dot k w (fun a => rows' a t))
  <= sigma.
Proof.
  intros Hw Hrows. unfold total_variation in *.
  enough (sum n (fun t => Rabs (dot k w (fun a => rows a t) - dot k w (fun a => rows' a t)))
          <= 2 * sigma) by lra.
  apply Rle_trans with (sum n (fun t => dot k w (fun a => Rabs (rows a t - rows' a t)))).
  - apply sum_le. intros t _. apply dot_abs_le; [exact Hw|]. intros a _. lra.
  - unfold dot. rewrite sum_swap.
    rewrite (sum_ext k _ (fun a => w a * sum n (fun t => Rabs (rows a t - rows' a t))))
      by (intros; apply sum_scale).
    apply dot_at_most; [exact Hw|]. intros a Ha. specialize (Hrows a Ha). lra.
Qed.
