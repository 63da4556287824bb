(** Rows with one or two successors: their means, and that they are
    distributions. The hard instances are made of these. *)

From Rmdp Require Export Notions basics.Sums.

Lemma dot_coin n x i j f : (i < n)%nat -> (j < n)%nat ->
  dot n (coin x i j) f = x * f i + (1 - x) * f j.
Proof.
  intros Hi Hj; rewrite <- (dot_point n i f Hi), <- (dot_point n j f Hj).
  unfold dot, coin; rewrite <- !sum_scale, <- sum_plus; apply sum_ext; intros; ring.
Qed.

Lemma point_range i s : 0 <= point i s <= 1.
Proof. unfold point; destruct (s =? i); lra. Qed.

Lemma dot_with_point n p i : (i < n)%nat -> dot n p (point i) = p i.
Proof. intros Hi; rewrite <- (dot_point n i p Hi); apply sum_ext; intros; ring. Qed.

Lemma sum_as_dot n p : sum n p = dot n p (fun _ => 1).
Proof. apply sum_ext; intros; ring. Qed.

Lemma distribution_coin n x i j : (i < n)%nat -> (j < n)%nat -> 0 <= x <= 1 ->
  distribution n (coin x i j).
Proof.
  intros Hi Hj Hx; split; [|rewrite sum_as_dot, dot_coin by assumption; ring].
  intros s _; unfold coin; pose proof (point_range i s); pose proof (point_range j s); nra.
Qed.
