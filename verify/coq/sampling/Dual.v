(** The dual of the least mean over a total-variation ball: it is the largest,
    over all levels, of the mean of the vector clipped at that level, less a
    penalty. So moving the centre changes the least mean by no more than it
    changes the mean of some clipped vector. *)

From Coq Require Import Classical.
From Rmdp Require Export basics.Rows sampling.Laws sampling.Variance.

Definition clipped (v : vector) (level : R) : vector := fun i => Rmin (v i) level.

Definition dual (n : nat) (p : vector) (sigma : R) (v : vector) (level : R) : R :=
  dot n p (clipped v level) - sigma * (level - minimum n v).

(** Splits on every [Rmin] and [Rmax] in the goal. *)
Ltac extremes := unfold Rmin, Rmax; repeat destruct (Rle_dec _ _).

Lemma least_among n (D : nat -> Prop) (v : vector) : (exists i, (i < n)%nat /\ D i) ->
  exists i, (i < n)%nat /\ D i /\ forall j, (j < n)%nat -> D j -> v i <= v j.
Proof.
  induction n as [|n IH]; intros (i & Hi & HDi); [lia|].
  assert (forall j, (j < S n)%nat -> (j < n)%nat \/ j = n) as Hcases by lia.
  destruct (classic (exists j, (j < n)%nat /\ D j)) as [Hsome|Hnone].
  - destruct (IH Hsome) as (k & Hk & HDk & Hleast).
    destruct (classic (D n /\ v n <= v k)) as [[HDn Hless]|Hnot]; [exists n|exists k];
      repeat split; auto; intros j Hj HDj; destruct (Hcases j Hj) as [Hearlier| ->]; auto; try lra.
    + specialize (Hleast j Hearlier HDj). lra.
    + apply Rnot_lt_le. intros Hless. apply Hnot. split; [exact HDj|lra].
  - exists i. repeat split; auto. intros j Hj HDj.
    destruct (Hcases i Hi) as [?| ->], (Hcases j Hj) as [?| ->]; lra || (exfalso; eauto).
Qed.

Section Ball.
Variables (n : nat) (p : vector) (sigma : R) (v : vector).
Hypothesis Hp : distribution n p.
Hypothesis Hsigma : 0 <= sigma.
Let Hn := distribution_size n p Hp.

Lemma weak_duality q level : ball n p sigma q -> minimum n v <= level ->
  dual n p sigma v level <= dot n q v.
Proof.
  intros [Hq Hnear] Hlevel. rewrite total_variation_sym in Hnear.
  assert (dot n q (clipped v level) <= dot n q v) by (apply dot_le; auto; intros; apply Rmin_l).
  enough (dot n p (clipped v level) - dot n q (clipped v level)
          <= total_variation n p q * (level - minimum n v)) by (unfold dual; nra).
  apply dot_total_variation; auto. intros i Hi. pose proof (minimum_le n v i Hi).
  unfold clipped. extremes; lra.
Qed.

(** Nature moves a share of each state's probability to a state of least value. *)
Lemma moved_share share : (forall i, (i < n)%nat -> 0 <= share i <= 1) -> dot n p share <= sigma ->
  exists q, ball n p sigma q /\
    dot n q v = dot n p (fun i => v i - share i * v i) + dot n p share * minimum n v.
Proof.
  intros Hshare Hmass. destruct (minimum_attained n v Hn) as (low & Hlow & ->).
  set (mass := dot n p share) in *. destruct (distribution_point n low Hlow) as [Hpoint Hone].
  assert (0 <= mass) as Hnonneg by (apply dot_at_least; [exact Hp|apply Hshare]).
  assert (forall i, (i < n)%nat -> 0 <= p i * share i <= p i /\ 0 <= mass * point low i) as Hparts.
  { intros i Hi. specialize (Hshare i Hi). specialize (Hpoint i Hi).
    pose proof (proj1 Hp i Hi). repeat split; nra. }
  exists (fun i => p i - p i * share i + mass * point low i). repeat split.
  - intros i Hi. apply Hparts in Hi. lra.
  - rewrite Sums.sum_plus, sum_minus, sum_scale, Hone, (proj2 Hp). unfold mass, dot. ring.
  - apply Rle_trans with (sum n (fun i => p i * share i + mass * point low i) / 2).
    + apply Rmult_le_compat_r; [lra|]. apply sum_le. intros i Hi. apply Hparts in Hi.
      apply Rabs_le_iff. lra.
    + rewrite Sums.sum_plus, sum_scale, Hone. fold (dot n p share) mass. lra.
  - rewrite <- (dot_point n low v Hlow). unfold dot. rewrite <- sum_scale, <- Sums.sum_plus.
    apply sum_ext. intros i _. ring.
Qed.

Let above level : vector := fun i => indicator (level < v i).
Let from level : vector := fun i => indicator (level <= v i).

(** The level at which nature's budget runs out. *)
Lemma quantile : exists level, minimum n v <= level <= maximum n v /\
  dot n p (above level) <= sigma /\ (level = minimum n v \/ sigma < dot n p (from level)).
Proof.
  destruct (least_among n (fun i => dot n p (above (v i)) <= sigma) v) as (i & Hi & Hfits & Hleast).
  { destruct (maximum_attained n v Hn) as (top & Htop & Hmaximum). exists top. split; [exact Htop|].
    apply dot_at_most; [exact Hp|]. intros j Hj. pose proof (le_maximum n v j Hj).
    unfold above. indicators; lra. }
  exists (v i). pose proof (minimum_le n v i Hi) as Hlow.
  repeat split; auto using le_maximum. destruct Hlow as [Hlow|Hlow]; [right|now left].
  destruct (least_among n (fun j => v j < v i) (fun j => - v j)) as (j & Hj & Hbelow & Hnext).
  { destruct (minimum_attained n v Hn) as (low & Hrange & Hminimum). exists low. split; auto; lra. }
  apply Rnot_le_lt. intros Hsmall. enough (v i <= v j) by lra. apply (Hleast j Hj).
  eapply Rle_trans; [|exact Hsmall]. apply dot_le; [exact Hp|]. intros t Ht.
  specialize (Hnext t Ht). unfold above, from. indicators; lra.
Qed.

Lemma strong_duality : exists level q, minimum n v <= level <= maximum n v /\
  ball n p sigma q /\ dot n q v <= dual n p sigma v level.
Proof.
  destruct quantile as (level & Hlevel & Habove & Hcases). exists level.
  set (share := fun theta i => (1 - theta) * above level i + theta * from level i).
  assert (exists theta, 0 <= theta <= 1 /\ dot n p (share theta) <= sigma /\
            (level = minimum n v \/ dot n p (share theta) = sigma))
    as (theta & Htheta & Hmass & Hspent).
  { unfold share. destruct Hcases as [Hlow|Hfrom].
    - exists 0. rewrite dot_plus, !dot_scale. lra.
    - set (x := dot n p (above level)) in *. set (y := dot n p (from level)) in *.
      exists ((sigma - x) / (y - x)). rewrite dot_plus, !dot_scale. fold x y.
      assert ((sigma - x) / (y - x) * (y - x) = sigma - x) by (field; lra).
      split; [split; nra|lra]. }
  destruct (moved_share (share theta)) as (q & Hq & Hmean); [|exact Hmass|].
  { intros i _. unfold share, above, from. indicators; lra. }
  exists q. repeat (split; [assumption|]).
  rewrite Hmean, (dot_ext n p _ (fun i => clipped v level i - level * share theta i)).
  - rewrite dot_minus, dot_scale. unfold dual. destruct Hspent as [<-| ->]; lra.
  - intros i _. unfold clipped, share, above, from. indicators; extremes; try lra;
      replace (v i) with level by lra; ring.
Qed.

Lemma stdev_clipped level : stdev n p (clipped v level) <= stdev n p v.
Proof.
  apply sqrt_le_1_alt.
  eapply Rle_trans; [apply (variance_le_square n p Hp _ (Rmin (dot n p v) level))|].
  rewrite variance_centred by exact Hp. apply dot_le; [exact Hp|]. intros i _.
  pose proof (pow2_ge_0 (v i - dot n p v)). unfold clipped. extremes; nra.
Qed.

Lemma span_clipped level : span n (clipped v level) <= span n v.
Proof.
  apply span_le; [exact Hn|]. intros i j Hi Hj. pose proof (difference_le_span n v i j Hi Hj).
  pose proof (span_nonneg n v Hn). unfold clipped. extremes; lra.
Qed.

End Ball.

(** The least mean of v over a ball. [worst_mean] is this for a pair's ball. *)
Definition least_mean (n : nat) (p : vector) (sigma : R) (v : vector) : R :=
  infimum (ball n p sigma) (fun q => dot n q v).

Lemma least_mean_attained n p sigma v : distribution n p -> 0 <= sigma ->
  exists q, ball n p sigma q /\ least_mean n p sigma v = dot n q v /\
            forall q', ball n p sigma q' -> dot n q v <= dot n q' v.
Proof.
  intros Hp Hsigma. destruct (ball_minimum n p sigma v Hp Hsigma) as (q & Hq & Hleast).
  exists q. repeat (split; auto). apply infimum_eq. split; auto.
Qed.

Theorem least_mean_shift n p p' sigma v gap : distribution n p -> distribution n p' -> 0 <= sigma ->
  (forall level, minimum n v <= level <= maximum n v ->
     dot n p (clipped v level) - dot n p' (clipped v level) <= gap) ->
  least_mean n p sigma v - least_mean n p' sigma v <= gap.
Proof.
  intros Hp Hp' Hsigma Hgap.
  destruct (least_mean_attained n p sigma v Hp Hsigma) as (best & _ & -> & Hleast).
  destruct (least_mean_attained n p' sigma v Hp' Hsigma) as (q' & Hq' & -> & _).
  destruct (strong_duality n p sigma v Hp Hsigma) as (level & q & Hlevel & Hq & Hstrong).
  pose proof (weak_duality n p' sigma v Hp' q' level Hq' (proj1 Hlevel)).
  specialize (Hleast q Hq). specialize (Hgap level Hlevel). unfold dual in *. lra.
Qed.
