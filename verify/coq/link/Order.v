(** A worst row depends on the order of a vector alone. If v ranks two states
    strictly wherever g does, then a row that is worst for v is worst for g.

    No mass of such a row can move down the order of g and stay in the ball. So
    the ball's radius is spent, on taking mass from the top to the bottom, and
    each term of the mean is as low as its share of the distance allows. *)

From Rmdp Require Export basics.Rows.

Lemma sum_point n k c : (k < n)%nat -> sum n (fun t => point k t * c) = c.
Proof. intros Hk; exact (dot_point n k (fun _ => c) Hk). Qed.

Section Move.
  Variables (n : nat) (p : vector) (i j : nat) (e : R).
  Hypotheses (Hi : (i < n)%nat) (Hj : (j < n)%nat) (apart : i <> j).

  (** p, with the mass e moved from i to j. *)
  Definition moved : vector := fun t => p t + point j t * e - point i t * e.

  Lemma sum_moved (f : nat -> R -> R) : sum n (fun t => f t (moved t))
    = sum n (fun t => f t (p t)) + (f j (p j + e) - f j (p j)) + (f i (p i - e) - f i (p i)).
  Proof.
    rewrite <- (sum_point n j (f j _ - _) Hj), <- (sum_point n i (f i _ - _) Hi), <- !sum_plus.
    apply sum_ext; intros t _; unfold moved, point.
    destruct (Nat.eqb_spec t j), (Nat.eqb_spec t i); subst; try easy;
      rewrite ?Rmult_0_l, ?Rmult_1_l, ?Rplus_0_r, ?Rminus_0_r; lra.
  Qed.

  Lemma moved_distribution : distribution n p -> 0 <= e <= p i -> distribution n moved.
  Proof.
    intros [nonneg total] range; split.
    - intros t Ht; specialize (nonneg t Ht); unfold moved, point.
      destruct (Nat.eqb_spec t j), (Nat.eqb_spec t i); subst; lra.
    - pose proof (sum_moved (fun _ x => x)) as same.
      change (sum n moved = sum n p + (p j + e - p j) + (p i - e - p i)) in same; lra.
  Qed.
End Move.

Section Worst.
  Variables (n : nat) (centre : vector) (sigma : R) (p v g : vector).
  Hypothesis inside : ball n centre sigma p.
  Hypothesis worst : forall q, ball n centre sigma q -> dot n p v <= dot n q v.
  Hypothesis refines : forall i j, (i < n)%nat -> (j < n)%nat -> g j < g i -> v j < v i.

  Lemma no_move_down i j : (i < n)%nat -> (j < n)%nat -> g j < g i -> 0 < p i ->
    p i <= centre i /\ centre j <= p j /\ sigma <= total_variation n p centre.
  Proof.
    intros Hi Hj lower held; destruct inside as [row near].
    assert (apart : i <> j) by (intros ->; lra).
    assert (blocked : forall room, 0 < room -> room = p i - centre i \/ room = centre j - p j \/
                                   room = sigma - total_variation n p centre -> False).
    { intros room positive kinds; set (e := Rmin (p i) room).
      assert (range : 0 < e /\ e <= p i /\ e <= room)
        by (unfold e, Rmin; destruct (Rle_dec (p i) room); lra).
      clearbody e; assert (stays : ball n centre sigma (moved p i j e)).
      { split; [apply moved_distribution; auto; lra|]; unfold total_variation in *.
        rewrite (sum_moved n p i j e Hi Hj apart (fun t x => Rabs (x - centre t))).
        set (distance := sum n _) in *; clearbody distance; split_Rabs; lra. }
      apply worst in stays; unfold dot in stays.
      rewrite (sum_moved n p i j e Hi Hj apart (fun t x => x * v t)) in stays.
      specialize (refines i j Hi Hj lower); nra. }
    repeat split; apply Rnot_lt_le; intros gap%Rgt_minus; apply (blocked _ gap); auto.
  Qed.

  Theorem worst_for_coarser q : (0 < n)%nat -> ball n centre sigma q -> dot n p g <= dot n q g.
  Proof.
    intros Hn [row' near']; destruct inside as [row near].
    destruct (minimum_attained n g Hn) as (low & Hlow & least).
    set (held := fun t => if Rlt_dec 0 (p t) then g t else g low).
    destruct (maximum_attained n held Hn) as (top & Htop & most).
    assert (bottom : forall t, (t < n)%nat -> g low <= g t) by (rewrite <- least; apply minimum_le).
    assert (unheld : forall t, (t < n)%nat -> held top < g t -> p t = 0).
    { intros t Ht above; pose proof (le_maximum n held t Ht) as below; rewrite most in below.
      pose proof (proj1 row t Ht); unfold held at 1 in below; destruct (Rlt_dec 0 (p t)); lra. }
    assert (kinds : held top = g low \/ held top = g top /\ g low < g top /\ 0 < p top).
    { specialize (bottom top Htop); unfold held; destruct (Rlt_dec 0 (p top)); lra. }
    set (a := held top) in *; set (b := g low) in *; clearbody a.
    assert (each : forall t, (t < n)%nat ->
      p t * (g t - (a + b) / 2) + (a - b) / 2 * Rabs (p t - centre t)
      <= q t * (g t - (a + b) / 2) + (a - b) / 2 * Rabs (q t - centre t)).
    { intros t Ht; pose proof (proj1 row' t Ht); pose proof (proj1 row t Ht).
      specialize (bottom t Ht); specialize (unheld t Ht).
      destruct (Rlt_dec a (g t)) as [above|within].
      { rewrite (unheld above); split_Rabs; nra. }
      destruct kinds as [->|(-> & spread & positive)]; [replace (g t) with b by lra; lra|].
      assert (kept : g t < g top -> centre t <= p t) by (intros; now apply (no_move_down top t)).
      assert (capped : b < g t -> 0 < p t -> p t <= centre t)
        by (intros; now apply (no_move_down t low)).
      assert (cases : p t = centre t \/ g t = b /\ centre t <= p t \/
                      g t = g top /\ (p t <= centre t \/ p t = 0) \/ p t = 0 /\ centre t < 0)
        by lra.
      destruct cases as [->|[[-> ?]|[[-> [?| ->]]|[-> ?]]]]; split_Rabs; nra. }
    apply sum_le in each; rewrite !sum_plus, !sum_scale in each.
    fold (dot n p (fun t => g t - (a + b) / 2)) (dot n q (fun t => g t - (a + b) / 2)) in each.
    rewrite !dot_minus, !dot_const in each by easy.
    destruct kinds as [->|(-> & spread & positive)]; [lra|].
    destruct (no_move_down top low) as (_ & _ & spent); auto; unfold total_variation in *; nra.
  Qed.
End Worst.
