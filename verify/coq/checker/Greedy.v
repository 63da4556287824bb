(** The greedy row lies in its set, and no other row of the set has a smaller mean.

    Let theta be the worth at which the budget runs out. The greedy mean is
    theta, less what the positions below theta can save at their caps. No row of
    the set can save more, whether the set is a ball or a box. *)

From Coq Require Import Permutation Sorted.
From Rmdp Require Export checker.Sparse.

Definition shortfall (theta : R) (f : vector) : vector := fun t => Rmax 0 (theta - f t).

(** * Filling *)

Lemma fill_feasible n caps : weights n caps -> forall budget, 0 <= real budget <= total caps ->
  weights n (fill budget caps) /\ total (fill budget caps) = real budget /\
  forall t, dense (fill budget caps) t <= dense caps t.
Proof.
  unfold total; induction 1 as [|[i cap] caps [Hi Hcap] Hcaps IH]; intros budget range; cbn [fill].
  - rewrite weigh_nil in *; repeat split; [constructor|lra|intros; lra].
  - rewrite weigh_cons in range; simpl in Hi, Hcap; destruct (is_le_spec budget cap).
    + repeat split; [now constructor|rewrite weigh_cons, weigh_nil; ring|]; intros t.
      pose proof (dense_nonneg n caps t Hcaps); pose proof (point_nonneg (N.to_nat i) t).
      unfold dense in *; simpl; nra.
    + destruct (IH (subtract budget cap)) as (Hfill & spent & capped);
        [rewrite real_subtract; lra|].
      repeat split; [now constructor|rewrite weigh_cons, spent, real_subtract; ring|].
      intros t; specialize (capped t); unfold dense in *; simpl; lra.
Qed.

Lemma fill_threshold f caps : sorted_by f caps -> forall budget floor,
  0 <= real budget <= total caps -> Forall (fun e => floor <= f (N.to_nat (fst e))) caps ->
  exists theta, floor <= theta /\
    weigh (fill budget caps) f = real budget * theta - weigh caps (shortfall theta f).
Proof.
  unfold total; induction 1 as [|[i cap] caps _ IH later]; intros budget floor range above;
    cbn [fill].
  - exists floor; rewrite !weigh_nil in *; replace (real budget) with 0; lra.
  - apply Forall_inv in above; rewrite weigh_cons in range; simpl in above, later.
    destruct (is_le_spec budget cap).
    + exists (f (N.to_nat i)); split; [easy|]; rewrite !weigh_cons, weigh_nil, (weigh_zero caps).
      * unfold shortfall; rewrite Rmax_left; lra.
      * revert later; apply Forall_impl; intros; apply Rmax_left; lra.
    + destruct (IH (subtract budget cap) (f (N.to_nat i))) as (theta & high & mean);
        [rewrite real_subtract; lra|easy|].
      exists theta; split; [lra|]; rewrite !weigh_cons, mean, real_subtract.
      unfold shortfall at 2; rewrite Rmax_right; lra.
Qed.

Section Move.
  Variables (n : nat) (w : N -> worth) (fixed caps : sparse).
  Hypotheses (Hfixed : weights n fixed) (Hcaps : weights n caps).
  Hypothesis room : total fixed <= 1 <= total fixed + total caps.

  Let budget_range : 0 <= real (subtract one (mass fixed)) <= total (ascending w caps).
  Proof.
    rewrite real_subtract, real_one, real_mass; unfold total in *; rewrite weigh_ascending; lra.
  Qed.

  Lemma greedy_feasible : let p := greedy w fixed caps in
    weights n p /\ total p = 1 /\
      forall t, dense fixed t <= dense p t <= dense fixed t + dense caps t.
  Proof.
    assert (Hsorted : weights n (ascending w caps)) by (red; now rewrite <- ascending_permutation).
    destruct (fill_feasible n _ Hsorted _ budget_range) as (Hfill & spent & capped).
    unfold greedy; split; [now apply Forall_app|split].
    - unfold total in *; rewrite weigh_app, spent, real_subtract, real_one, real_mass.
      unfold total; ring.
    - intros t; specialize (capped t); pose proof (dense_nonneg n _ t Hfill).
      rewrite !dense_weigh, ?weigh_app, ?weigh_ascending in *; lra.
  Qed.

  Lemma greedy_threshold f floor : sorted_by f (ascending w caps) ->
    Forall (fun e => floor <= f (N.to_nat (fst e))) caps ->
    exists theta, floor <= theta /\ weigh (greedy w fixed caps) f =
      weigh fixed f + (1 - total fixed) * theta - dot n (dense caps) (shortfall theta f).
  Proof.
    intros sorted above; rewrite (ascending_permutation w) in above.
    destruct (fill_threshold f _ sorted _ floor budget_range above) as (theta & high & mean).
    exists theta; split; [easy|]; unfold greedy.
    rewrite weigh_app, mean, weigh_ascending, dot_dense, real_subtract, real_one, real_mass by easy.
    ring.
  Qed.
End Move.

(** * Balls *)

Section Ball.
  Variables (n : nat) (w : N -> worth) (centre : sparse) (sigma : number) (z : N).
  Hypotheses (Hcentre : weights n centre) (whole : total centre = 1).
  Hypotheses (Hsigma : 0 <= real sigma <= 1) (Hz : (N.to_nat z < n)%nat).

  Let p := greedy w [(z, sigma)] centre.

  Let Hfixed : weights n [(z, sigma)].
  Proof. now constructor. Qed.

  Let moved : total [(z, sigma)] = real sigma.
  Proof. unfold total, weigh; simpl; ring. Qed.

  Lemma ball_feasible : weights n p /\ ball n (dense centre) (real sigma) (dense p) /\
    forall t, t <> N.to_nat z -> dense centre t = 0 -> dense p t = 0.
  Proof.
    destruct (greedy_feasible n w _ _ Hfixed Hcentre) as (Hp & all & range); [lra|].
    fold p in Hp, all, range; split; [easy|split; [split|]].
    - now apply dense_distribution.
    - assert (distance : sum n (fun t => Rabs (dense p t - dense centre t)) <=
                sum n (fun t => 2 * dense [(z, sigma)] t + dense centre t - dense p t)).
      { apply sum_le; intros t _; specialize (range t); pose proof (dense_nonneg n _ t Hfixed).
        apply Rabs_le_iff; lra. }
      rewrite sum_minus, sum_plus, sum_scale, !sum_dense in distance by easy.
      unfold total_variation; lra.
    - intros t other null; specialize (range t); unfold dense at 1 4 in range; simpl in range.
      unfold point in range; destruct (Nat.eqb_spec t (N.to_nat z)); [easy|lra].
  Qed.

  Lemma ball_least f q : sorted_by f (ascending w centre) ->
    Forall (fun e => f (N.to_nat z) <= f (N.to_nat (fst e))) centre ->
    ball n (dense centre) (real sigma) q ->
    (forall t, (t < n)%nat -> q t <> 0 -> f (N.to_nat z) <= f t) -> weigh p f <= dot n q f.
  Proof.
    intros sorted above [[nonneg all] near] least; unfold p.
    destruct (greedy_threshold n w [(z, sigma)] _ Hcentre ltac:(lra) f _ sorted above)
      as (theta & high & ->).
    set (gap := theta - f (N.to_nat z)); set (c := dense centre) in *.
    assert (saving : sum n (fun t => theta * q t - c t * shortfall theta f t) <=
              sum n (fun t => q t * f t + gap / 2 * (Rabs (q t - c t) + (q t - c t)))).
    { apply sum_le; intros t Ht; specialize (nonneg t Ht); specialize (least t Ht).
      assert (0 <= c t) by now apply (dense_nonneg n).
      assert (cases : q t = 0 \/ f (N.to_nat z) <= f t) by (destruct (Req_dec (q t) 0); auto).
      unfold shortfall, Rmax, Rabs, gap; destruct (Rle_dec _ _), (Rcase_abs _), cases; nra. }
    rewrite sum_minus, sum_plus, !sum_scale, sum_plus, sum_minus, all in saving.
    replace (sum n c) with 1 in saving by (unfold c; now rewrite sum_dense).
    rewrite moved, weigh_cons, weigh_nil; unfold total_variation, dot, gap in *; nra.
  Qed.
End Ball.

(** * Boxes *)

Section Box.
  Variables (n : nat) (w : N -> worth) (ends : intervals).
  Hypothesis formed : well_formed n (Between ends).

  Let p := greedy w (lower_ends ends) (widths ends).

  Let room : total (lower_ends ends) <= 1 <= total (lower_ends ends) + total (widths ends).
  Proof. destruct formed as (_ & _ & range); unfold total in *; rewrite weigh_widths; lra. Qed.

  Let width t : dense (widths ends) t = dense (upper_ends ends) t - dense (lower_ends ends) t.
  Proof. apply weigh_widths. Qed.

  Lemma box_feasible : weights n p /\ distribution n (dense p) /\
    forall t, dense (lower_ends ends) t <= dense p t <= dense (upper_ends ends) t.
  Proof.
    destruct formed as (Hlower & Hwidths & _).
    destruct (greedy_feasible n w _ _ Hlower Hwidths room) as (Hp & all & range).
    split; [easy|split; [now apply dense_distribution|]].
    intros t; specialize (range t); rewrite width in range; unfold p; lra.
  Qed.

  Lemma box_least f q : sorted_by f (ascending w (widths ends)) -> distribution n q ->
    (forall t, (t < n)%nat -> dense (lower_ends ends) t <= q t <= dense (upper_ends ends) t) ->
    weigh p f <= dot n q f.
  Proof.
    intros sorted [_ all] range; destruct formed as (Hlower & Hwidths & _); unfold p.
    destruct (greedy_threshold n w _ _ Hwidths room f (minimum n f) sorted) as (theta & _ & ->).
    { revert Hwidths; apply Forall_impl; intros e [below _]; now apply minimum_le. }
    rewrite <- (dot_dense n), <- (sum_dense n) by easy; set (lo := dense (lower_ends ends)) in *.
    assert (saving : sum n (fun t => lo t * f t + theta * (q t - lo t)) <=
              sum n (fun t => q t * f t + dense (widths ends) t * shortfall theta f t)).
    { apply sum_le; intros t Ht; specialize (range t Ht); rewrite width.
      unfold shortfall, Rmax; destruct (Rle_dec _ _); nra. }
    rewrite !sum_plus, sum_scale, sum_minus, all in saving; unfold dot; lra.
  Qed.
End Box.

(** * Either set *)

Definition least_state (n : nat) (w : N -> worth) (z : N) : Prop :=
  (N.to_nat z < n)%nat /\
  tiny (fun rho => forall t, (t < n)%nat -> vector_at rho w (N.to_nat z) <= vector_at rho w t).

Definition minimises (n : nat) (r : row) (w : N -> worth) (p : sparse) : Prop :=
  weights n p /\ allowed n r (dense p) /\
  tiny (fun rho => forall q, allowed n r q ->
    weigh p (vector_at rho w) <= dot n q (vector_at rho w)).

(** A ball of radius 0 holds its centre alone. *)
Lemma centre_minimises n r w where_to sigma centre :
  row_set r = Ball where_to (dense centre) (real sigma) -> real sigma = 0 ->
  well_formed n (Around where_to sigma centre) -> minimises n r w centre.
Proof.
  intros shape null (Hcentre & whole & _); unfold minimises, allowed; rewrite shape, null.
  assert (inside : ball n (dense centre) 0 (dense centre)).
  { split; [now apply dense_distribution|]; unfold total_variation; rewrite sum_zero; [lra|].
    intros; now rewrite Rminus_diag_eq, Rabs_R0. }
  split; [easy|split; [now destruct where_to|]]; apply tiny_always; intros rho _ q Hq.
  assert (near : ball n (dense centre) 0 q) by now destruct where_to.
  rewrite <- (dot_dense n) by easy; apply Req_le, sum_ext; intros t Ht; f_equal.
  destruct near as [_ near]; unfold total_variation in near.
  pose proof (term_le_sum n (fun t => Rabs (q t - dense centre t)) t (fun t _ => Rabs_pos _) Ht)
    as term.
  assert (close : Rabs (q t - dense centre t) <= 0) by lra; apply Rabs_le_iff in close; lra.
Qed.

(** Only a ball with full support looks at the state of least worth. *)
Theorem greedy_row_minimises n r w z : well_formed n (successors r) ->
  match successors r with Around Full _ _ => least_state n w z | _ => True end ->
  minimises n (row_of r) w (greedy_row w z (successors r)).
Proof.
  destruct (successors r) as [where_to sigma centre|ends] eqn:shape; cbn [greedy_row].
  destruct (is_eq sigma zero) eqn:rigid.
  { intros formed _; apply is_eq_true in rigid; rewrite real_zero in rigid.
    apply (centre_minimises _ _ _ where_to sigma); auto; simpl; now rewrite shape. }
  all: unfold minimises, allowed; simpl; rewrite shape; try destruct where_to.
  - intros (Hcentre & whole & _ & Hsigma) [Hz least].
    destruct (ball_feasible n w centre sigma z) as (Hp & near & _); auto; split; [|split]; auto.
    apply (tiny_both _ _ _ least (ascending_sorted w centre)); intros rho _ lowest sorted q Hq.
    apply ball_least; auto; revert Hcentre; apply Forall_impl; intros e [below _]; auto.
  - intros (Hcentre & whole & positive & Hsigma) _; clear z.
    destruct (least_of_spec w (map fst centre)) as [listed least].
    { destruct centre; [unfold total in whole; rewrite weigh_nil in whole; lra|easy]. }
    set (z := least_of w (map fst centre)) in *.
    assert (Hz : (N.to_nat z < n)%nat).
    { apply in_map_iff in listed as (e & <- & He); now apply (proj1 (Forall_forall _ _) Hcentre). }
    destruct (ball_feasible n w centre sigma z) as (Hp & near & kept); auto.
    split; [easy|split; [split; [easy|]|]].
    + intros t _ null; apply kept; [intros ->|easy].
      apply (dense_support centre (N.to_nat z) positive); now rewrite ?Nnat.N2Nat.id.
    + apply (tiny_both _ _ _ least (ascending_sorted w centre)).
      intros rho _ lowest sorted q [Hq inside]; apply ball_least; auto; unfold vector_at.
      * apply Forall_forall; intros e He; rewrite !Nnat.N2Nat.id; now apply lowest, in_map.
      * intros t Ht used; rewrite Nnat.N2Nat.id; apply lowest, dense_support; auto.
  - intros formed _; destruct (box_feasible n w ends formed) as (Hp & all & range).
    split; [easy|split; [now split|]].
    apply (tiny_weaken _ _ (ascending_sorted w (widths ends))).
    intros rho _ sorted q [Hq inside]; now apply box_least.
Qed.
