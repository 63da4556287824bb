(** The discounted occupancy of a chain, which is a row of the paper's
    normalised resolvent. Under it, the variances of a vector add up to little
    more than the vector's downward drift, since squares telescope. An anchor
    bounds that drift for a value less the anchor, and for the anchor negated. *)

From Rmdp Require Export paper.Decomposition sampling.Variance Localised.

Definition occupancy (n : nat) (gamma : R) (Q : nat -> vector) (s : nat) (mu : vector) : Prop :=
  distribution n mu /\
  forall f, dot n mu (fun t => f t - gamma * dot n (Q t) f) = (1 - gamma) * f s.

Lemma dot_comm n f g : dot n f g = dot n g f.
Proof. apply sum_ext. intros. ring. Qed.

Section Chain.
Variables (M : model) (gamma : R) (Q : nat -> vector).
Hypothesis HM : valid M.
Hypothesis Hgamma : 0 < gamma < 1.
Local Notation n := (states M).
Hypothesis HQ : stochastic_rows n Q.

Theorem occupancy_exists s : (s < n)%nat -> exists mu, occupancy n gamma Q s mu.
Proof.
  intros Hs. assert (0 <= gamma < 1) as Hclosed by lra.
  set (visits := fun t => resolvent n gamma Q (point t)).
  assert (forall t i, (i < n)%nat -> visits t i = point t i + gamma * dot n (Q i) (visits t))
    as Hvisits.
  { intros t i Hi. pose proof (resolvent_solves M gamma HM Hgamma Q (point t) HQ i Hi).
    unfold visits. lra. }
  pose proof (fun x => affine_discounts M gamma Q x (proj1 Hclosed) HQ) as Hdiscounts.
  assert (forall f, dot n (fun t => (1 - gamma) * visits t s) (fun t => f t - gamma * dot n (Q t) f)
                    = (1 - gamma) * f s) as Hbalance.
  { intros f. set (x := fun t => f t - gamma * dot n (Q t) f).
    rewrite dot_comm, dot_scale. f_equal.
    apply (fixed_point_unique M HM gamma Hclosed _ (Hdiscounts x)
             (fun i => dot n x (fun t => visits t i)) f); [| |exact Hs]; intros i Hi.
    - rewrite (dot_comm n (Q i)), dot_mixture.
      rewrite (dot_ext n x _ (fun t => point i t + gamma * dot n (visits t) (Q i))).
      + now rewrite dot_plus, dot_scale, (dot_comm n x (point i)), dot_point.
      + intros t _. rewrite (Hvisits t i Hi), dot_comm. unfold point. now rewrite Nat.eqb_sym.
    - unfold x. ring. }
  exists (fun t => (1 - gamma) * visits t s). split; [split|exact Hbalance].
  - intros t Ht. apply Rmult_le_pos; [lra|].
    apply (comparison M HM gamma Hclosed _ (Hdiscounts (point t)) (fun _ => 0) (visits t));
      [| |exact Hs]; intros i Hi.
    + rewrite dot_const by auto. unfold point. destruct (i =? t); lra.
    + rewrite <- (Hvisits t i Hi). lra.
  - specialize (Hbalance (fun _ => / (1 - gamma))). rewrite Rinv_r in Hbalance by lra.
    etransitivity; [|exact Hbalance]. apply sum_ext. intros t Ht.
    rewrite dot_const by auto. field. lra.
Qed.

Variables (s : nat) (mu : vector).
Hypothesis Hs : (s < n)%nat.
Hypothesis Hmu : occupancy n gamma Q s mu.

Lemma resolvent_occupancy x : (1 - gamma) * resolvent n gamma Q x s = dot n mu x.
Proof. rewrite <- (proj2 Hmu). now apply dot_ext, resolvent_solves. Qed.

Lemma variance_of_drift f y bound : span n f <= bound ->
  (forall t, (t < n)%nat -> 0 <= y t /\ f t - dot n (Q t) f <= y t) ->
  dot n mu (fun t => variance n (Q t) f) <= (1 - gamma) * bound ^ 2 + 2 * bound * dot n mu y.
Proof.
  intros Hspan Hdrift. destruct Hmu as [Hweights Hbalance].
  set (g := fun t => 1 * f t + - minimum n f). set (square := fun t => g t * g t).
  assert (forall t, (t < n)%nat -> 0 <= g t <= bound) as Hg.
  { intros t Ht. pose proof (minimum_le n f t Ht). pose proof (le_maximum n f t Ht).
    unfold g, span in *. lra. }
  apply Rle_trans with (dot n mu (fun t =>
    2 * bound * y t + (1 - gamma) * bound ^ 2 - (square t - gamma * dot n (Q t) square))).
  - apply dot_le; [exact Hweights|]. intros t Ht. pose proof (HQ t Ht) as Hrow.
    pose proof (variance_affine n _ Hrow 1 _ f g (fun _ _ => eq_refl)) as Hshift.
    unfold variance at 1 in Hshift. fold square in Hshift.
    assert (dot n (Q t) square <= bound ^ 2) as Hsquare.
    { apply dot_at_most; [exact Hrow|]. intros i Hi. apply Hg in Hi. unfold square. nra. }
    assert (0 <= dot n (Q t) g) by (apply dot_at_least; [exact Hrow|apply Hg]).
    assert (dot n (Q t) g <= bound) by (apply dot_at_most; [exact Hrow|apply Hg]).
    destruct (Hdrift t Ht) as [Hy Hfall]. specialize (Hg t Ht).
    assert (g t - dot n (Q t) g <= y t) by (unfold g; rewrite dot_affine by exact Hrow; lra).
    assert ((g t - dot n (Q t) g) * (g t + dot n (Q t) g) <= y t * (2 * bound)).
    { apply Rle_trans with (y t * (g t + dot n (Q t) g));
        [apply Rmult_le_compat_r|apply Rmult_le_compat_l]; lra. }
    apply (Rmult_le_compat_l (1 - gamma)) in Hsquare; [|lra]. unfold square at 1. lra.
  - rewrite dot_minus, Hbalance, dot_affine by exact Hweights.
    assert (0 <= (1 - gamma) * square s) by (apply Rmult_le_pos; [lra|apply Rle_0_sqr]). lra.
Qed.

(** V nearly solves a Bellman equation of the chain with the rewards r, and
    (level, h) is nearly an anchor of it. *)
Theorem anchored_variance r V level h value_error anchor_error bound :
  let H := Rmax 1 (span n h) in
  let beta := anchor_defect n gamma level V in
  H <= bound -> span n V <= bound -> (1 - gamma) * minimum n V <= 1 ->
  (forall t, (t < n)%nat -> 0 <= r t /\ 0 <= value_error t /\ 0 <= anchor_error t /\
     V t <= r t + gamma * dot n (Q t) V + value_error t /\
     r t + dot n (Q t) h <= level + h t + anchor_error t) ->
  let base := H + bound * beta + (1 - gamma) * bound ^ 2 in
  dot n mu (fun t => variance n (Q t) h) <= 2 * base + 2 * bound * dot n mu anchor_error /\
  dot n mu (fun t => variance n (Q t) V)
  <= 12 * base + 8 * bound * dot n mu value_error + 12 * bound * dot n mu anchor_error.
Proof.
  intros H beta HH HV Hlow Hrows base. pose proof (proj1 Hmu) as Hweights.
  pose proof (some_state M HM) as Hn.
  assert (1 <= H /\ span n h <= H) as [Hone Hh] by (split; [apply Rmax_l|apply Rmax_r]).
  assert (level - (1 - gamma) * minimum n V <= beta /\ 0 <= beta) as [Hlevel Hbeta]
    by (split; [apply Rmax_l|apply Rmax_r]).
  assert (dot n mu (fun t => variance n (Q t) h)
          <= (1 - gamma) * H ^ 2 + 2 * H * dot n mu (fun t => 1 * anchor_error t + (1 + beta)))
    as Hanchor.
  { rewrite (dot_ext n mu _ (fun t => variance n (Q t) (fun i => -1 * h i)))
      by (intros t Ht; rewrite (variance_affine n _ (HQ t Ht) (-1) 0 h (fun i => -1 * h i));
          intros; ring).
    apply variance_of_drift.
    - apply span_le; [exact Hn|]. intros i j Hi Hj.
      pose proof (difference_le_span n h j i Hj Hi). lra.
    - intros t Ht. apply Hrows in Ht. rewrite dot_scale. lra. }
  assert (dot n mu (fun t => variance n (Q t) (fun i => V i - h i))
          <= (1 - gamma) * (2 * bound) ^ 2
             + 2 * (2 * bound) * dot n mu (fun t => value_error t + (1 * anchor_error t + beta)))
    as Hrest.
  { apply variance_of_drift.
    - apply span_le; [exact Hn|]. intros i j Hi Hj. pose proof (difference_le_span n h j i Hj Hi).
      pose proof (difference_le_span n V i j Hi Hj). lra.
    - intros t Ht. rewrite dot_minus.
      pose proof (Rmult_le_compat_l (1 - gamma) _ _ ltac:(lra)
        (proj1 (dot_between n _ V (HQ t Ht)))).
      apply Hrows in Ht. lra. }
  assert (dot n mu (fun t => variance n (Q t) V)
          <= dot n mu (fun t => 2 * variance n (Q t) (fun i => V i - h i) + 2 * variance n (Q t) h))
    as Hsplit.
  { apply dot_le; [exact Hweights|]. intros t Ht. apply variance_sum; [auto|intros; ring]. }
  rewrite dot_plus, !dot_scale in Hsplit. rewrite dot_plus, dot_affine in Hrest by exact Hweights.
  rewrite dot_affine in Hanchor by exact Hweights.
  assert (0 <= dot n mu anchor_error) by (apply dot_at_least; [exact Hweights|apply Hrows]).
  assert (H * (beta + dot n mu anchor_error) <= bound * (beta + dot n mu anchor_error))
    by (apply Rmult_le_compat_r; lra).
  assert (0 <= (1 - gamma) * H ^ 2) by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
  assert ((1 - gamma) * H ^ 2 <= (1 - gamma) * bound ^ 2)
    by (apply Rmult_le_compat_l; [|apply pow_incr]; lra).
  unfold base. lra.
Qed.

End Chain.
