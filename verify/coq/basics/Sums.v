(** Finite sums, means under a distribution, and the maximum, minimum and span
    of a vector. Each fact follows by induction on the length. *)

From Coq Require Export Lra Lia.
From Rmdp Require Export Definitions.

Lemma Rabs_le_iff x b : Rabs x <= b <-> - b <= x <= b.
Proof. unfold Rabs; destruct (Rcase_abs x); lra. Qed.

Lemma Rabs_bounds x : - Rabs x <= x <= Rabs x.
Proof. apply Rabs_le_iff; lra. Qed.

Lemma quotient_le x y c : 0 < y -> x <= c * y -> x / y <= c.
Proof. intros Hy below; apply Rmult_le_reg_r with y; [assumption|]. field_simplify; lra. Qed.

Lemma le_quotient x y c : 0 < y -> c * y <= x -> c <= x / y.
Proof. intros Hy above; apply Rmult_le_reg_r with y; [assumption|]. field_simplify; lra. Qed.

(** * Sums *)

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof.
  induction n as [|n IH]; intros below; simpl; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. intros same; apply Rle_antisym; apply sum_le; intros; rewrite same by auto; lra. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n as [|n IH]; [simpl; lra|]. rewrite S_INR; simpl sum; lra. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros zero; rewrite (sum_ext n f _ zero), sum_const; lra. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros nonneg; rewrite <- (sum_zero n (fun _ => 0)) by auto; now apply sum_le. Qed.

Lemma term_le_sum n f k :
  (forall i, (i < n)%nat -> 0 <= f i) -> (k < n)%nat -> f k <= sum n f.
Proof.
  induction n as [|n IH]; intros nonneg Hk; [lia|simpl].
  destruct (Nat.eq_dec k n) as [->|other].
  - assert (0 <= sum n f) by (apply sum_nonneg; auto). lra.
  - assert (f k <= sum n f) by (apply IH; auto; lia).
    assert (0 <= f n) by auto. lra.
Qed.

Lemma sum_swap n m (f : nat -> nat -> R) :
  sum n (fun i => sum m (fun j => f i j)) = sum m (fun j => sum n (fun i => f i j)).
Proof.
  induction n as [|n IH]; simpl; [now rewrite sum_zero|].
  now rewrite sum_plus, IH.
Qed.

(** * Inner products and means *)

Lemma dot_ext n p f g : (forall i, (i < n)%nat -> f i = g i) -> dot n p f = dot n p g.
Proof. intros same; apply sum_ext; intros; now rewrite same. Qed.

Lemma dot_ext_row n p q f : (forall i, (i < n)%nat -> p i = q i) -> dot n p f = dot n q f.
Proof. intros same; apply sum_ext; intros; now rewrite same. Qed.

Lemma dot_plus n p f g : dot n p (fun i => f i + g i) = dot n p f + dot n p g.
Proof. unfold dot; rewrite <- sum_plus; apply sum_ext; intros; ring. Qed.

Lemma dot_minus n p f g : dot n p (fun i => f i - g i) = dot n p f - dot n p g.
Proof. unfold dot; rewrite <- sum_minus; apply sum_ext; intros; ring. Qed.

Lemma dot_scale n p c f : dot n p (fun i => c * f i) = c * dot n p f.
Proof. unfold dot; rewrite <- sum_scale; apply sum_ext; intros; ring. Qed.

Lemma dot_minus_row n p q f : dot n (fun i => p i - q i) f = dot n p f - dot n q f.
Proof. unfold dot; rewrite <- sum_minus; apply sum_ext; intros; ring. Qed.

(** The mean under a mixture of rows is the mixture of their means. *)
Lemma dot_mixture n m w (rows : nat -> vector) f :
  dot n (fun t => dot m w (fun a => rows a t)) f = dot m w (fun a => dot n (rows a) f).
Proof.
  unfold dot.
  rewrite (sum_ext n _ (fun t => sum m (fun a => w a * (rows a t * f t)))).
  - rewrite sum_swap; apply sum_ext; intros; apply sum_scale.
  - intros; rewrite Rmult_comm, <- sum_scale; apply sum_ext; intros; ring.
Qed.

Lemma dot_const n p c : distribution n p -> dot n p (fun _ => c) = c.
Proof.
  intros [_ total]; unfold dot.
  rewrite (sum_ext n _ (fun i => c * p i)), sum_scale, total by (intros; ring); ring.
Qed.

Lemma dot_le n p f g : distribution n p ->
  (forall i, (i < n)%nat -> f i <= g i) -> dot n p f <= dot n p g.
Proof. intros [nonneg _] below; apply sum_le; intros; apply Rmult_le_compat_l; auto. Qed.

Lemma dot_le_shift n p f g c : distribution n p ->
  (forall i, (i < n)%nat -> f i <= g i + c) -> dot n p f <= dot n p g + c.
Proof.
  intros Hp below; rewrite <- (dot_const n p c Hp), <- dot_plus; now apply dot_le.
Qed.

Lemma dot_at_most n p f c : distribution n p ->
  (forall i, (i < n)%nat -> f i <= c) -> dot n p f <= c.
Proof. intros Hp below; rewrite <- (dot_const n p c Hp); now apply dot_le. Qed.

Lemma dot_at_least n p f c : distribution n p ->
  (forall i, (i < n)%nat -> c <= f i) -> c <= dot n p f.
Proof. intros Hp above; rewrite <- (dot_const n p c Hp) at 1; now apply dot_le. Qed.

Lemma distribution_range n p i : distribution n p -> (i < n)%nat -> 0 <= p i <= 1.
Proof. intros [nonneg <-] Hi; split; [auto|now apply term_le_sum]. Qed.

Lemma distribution_mixture n m w (rows : nat -> vector) : distribution m w ->
  (forall a, (a < m)%nat -> distribution n (rows a)) ->
  distribution n (fun t => dot m w (fun a => rows a t)).
Proof.
  intros Hw Hrows; split.
  - intros t Ht; apply dot_at_least; auto. intros a Ha; now apply Hrows.
  - unfold dot; rewrite sum_swap, <- (proj2 Hw); apply sum_ext; intros a Ha.
    rewrite sum_scale, (proj2 (Hrows a Ha)); ring.
Qed.

Lemma dot_point n k f : (k < n)%nat -> dot n (point k) f = f k.
Proof.
  unfold dot, point; induction n as [|n IH]; intros Hk; [lia|simpl].
  destruct (Nat.eqb_spec n k) as [->|other]; [|rewrite IH by lia; ring].
  rewrite sum_zero; [ring|]. intros i Hi; destruct (Nat.eqb_spec i k); [lia|ring].
Qed.

Lemma distribution_point n k : (k < n)%nat -> distribution n (point k).
Proof.
  intros Hk; split.
  - intros i _; unfold point; destruct (Nat.eqb i k); lra.
  - rewrite <- (dot_point n k (fun _ => 1) Hk); apply sum_ext; intros; ring.
Qed.

(** * Maximum, minimum and span *)

Lemma le_maximum n f i : (i < n)%nat -> f i <= maximum n f.
Proof.
  induction n as [|n IH]; intros Hi; [lia|simpl].
  destruct (Nat.eq_dec i n) as [->|other]; [apply Rmax_r|].
  eapply Rle_trans; [apply IH; lia|apply Rmax_l].
Qed.

Lemma minimum_le n f i : (i < n)%nat -> minimum n f <= f i.
Proof.
  induction n as [|n IH]; intros Hi; [lia|simpl].
  destruct (Nat.eq_dec i n) as [->|other]; [apply Rmin_r|].
  eapply Rle_trans; [apply Rmin_l|apply IH; lia].
Qed.

Lemma maximum_attained n f : (0 < n)%nat -> exists i, (i < n)%nat /\ maximum n f = f i.
Proof.
  induction n as [|n IH]; intros Hn; [lia|simpl]. apply Rmax_case; [|now exists n; auto].
  destruct n; [now exists O; auto|]. destruct IH as (i & Hi & top); [lia|]. exists i; auto.
Qed.

Lemma minimum_attained n f : (0 < n)%nat -> exists i, (i < n)%nat /\ minimum n f = f i.
Proof.
  induction n as [|n IH]; intros Hn; [lia|simpl]. apply Rmin_case; [|now exists n; auto].
  destruct n; [now exists O; auto|]. destruct IH as (i & Hi & bottom); [lia|]. exists i; auto.
Qed.

Lemma maximum_le n f c : (0 < n)%nat ->
  (forall i, (i < n)%nat -> f i <= c) -> maximum n f <= c.
Proof. intros Hn below; destruct (maximum_attained n f Hn) as (i & Hi & ->); auto. Qed.

Lemma le_minimum n f c : (0 < n)%nat ->
  (forall i, (i < n)%nat -> c <= f i) -> c <= minimum n f.
Proof. intros Hn above; destruct (minimum_attained n f Hn) as (i & Hi & ->); auto. Qed.

Lemma maximum_le_shift n f g c : (0 < n)%nat ->
  (forall i, (i < n)%nat -> f i <= g i + c) -> maximum n f <= maximum n g + c.
Proof.
  intros Hn below; apply maximum_le; auto. intros i Hi.
  specialize (below i Hi); pose proof (le_maximum n g i Hi); lra.
Qed.

Lemma maximum_ext n f g : (0 < n)%nat ->
  (forall i, (i < n)%nat -> f i = g i) -> maximum n f = maximum n g.
Proof.
  intros Hn same; apply Rle_antisym; apply maximum_le; auto; intros i Hi;
    [rewrite same|rewrite <- same]; auto using le_maximum.
Qed.

Lemma dot_between n p f : distribution n p -> minimum n f <= dot n p f <= maximum n f.
Proof.
  intros Hp; split; [apply dot_at_least|apply dot_at_most]; auto using minimum_le, le_maximum.
Qed.

Lemma difference_le_span n h i j : (i < n)%nat -> (j < n)%nat -> h i - h j <= span n h.
Proof.
  intros Hi Hj; pose proof (le_maximum n h i Hi); pose proof (minimum_le n h j Hj).
  unfold span; lra.
Qed.

Lemma span_le n h c : (0 < n)%nat ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> h i - h j <= c) -> span n h <= c.
Proof.
  intros Hn close; unfold span.
  destruct (maximum_attained n h Hn) as (i & Hi & ->), (minimum_attained n h Hn) as (j & Hj & ->).
  auto.
Qed.

Lemma span_nonneg n h : (0 < n)%nat -> 0 <= span n h.
Proof. intros Hn; pose proof (difference_le_span n h O O Hn Hn); lra. Qed.

Lemma span_shift n f g c : (0 < n)%nat ->
  (forall i, (i < n)%nat -> f i = g i + c) -> span n f = span n g.
Proof.
  intros Hn shifted; apply Rle_antisym; apply span_le; auto; intros i j Hi Hj;
    pose proof (difference_le_span n f i j Hi Hj); pose proof (difference_le_span n g i j Hi Hj);
    rewrite !shifted in * by auto; lra.
Qed.

(** * Total variation *)

Lemma total_variation_sym n p q : total_variation n p q = total_variation n q p.
Proof. unfold total_variation; f_equal; apply sum_ext; intros; apply Rabs_minus_sym. Qed.

Lemma total_variation_nonneg n p q : 0 <= total_variation n p q.
Proof.
  assert (0 <= sum n (fun i => Rabs (p i - q i))) by (apply sum_nonneg; intros; apply Rabs_pos).
  unfold total_variation; lra.
Qed.

Lemma total_variation_self n p : total_variation n p p = 0.
Proof.
  unfold total_variation; rewrite sum_zero; [lra|].
  intros; rewrite Rminus_diag_eq; auto using Rabs_R0.
Qed.

(** Means of a vector with entries in [lo, hi] differ by at most hi - lo for
    each unit of total variation: centre the vector, and bound each term. *)
Lemma dot_total_variation n p q f lo hi : distribution n p -> distribution n q ->
  (forall i, (i < n)%nat -> lo <= f i <= hi) ->
  dot n p f - dot n q f <= total_variation n p q * (hi - lo).
Proof.
  intros Hp Hq range.
  assert (centred : dot n (fun i => p i - q i) (fun i => f i - (lo + hi) / 2)
                    <= sum n (fun i => (hi - lo) / 2 * Rabs (p i - q i))).
  { apply sum_le; intros i Hi; specialize (range i Hi).
    unfold Rabs; destruct (Rcase_abs (p i - q i)); nra. }
  rewrite dot_minus_row, !dot_minus, !dot_const, sum_scale in centred by auto.
  unfold total_variation; lra.
Qed.

Lemma dot_total_variation_span n p q f : distribution n p -> distribution n q ->
  dot n p f - dot n q f <= total_variation n p q * span n f.
Proof. intros Hp Hq; apply dot_total_variation; auto using minimum_le, le_maximum. Qed.
