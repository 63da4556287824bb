(** The greedy row lies in its set, and no other row of the set has a smaller mean.

    Let theta be the worth at which the budget runs out. The greedy mean is
    theta, less what the positions below theta can save at their caps. No row of
    the set can save more, whether the set is a ball or a box.

    [least_mean_bound] joins this to contamination, and to Divergence.v. *)

From Coq Require Import Permutation Sorted.
From Rmdp Require Export checker.Divergence.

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

(** * Every set *)

Definition least_state (n : nat) (w : N -> worth) (z : N) : Prop :=
  (N.to_nat z < n)%nat /\
  tiny (fun rho => forall t, (t < n)%nat -> vector_at rho w (N.to_nat z) <= vector_at rho w t).

(** b is at most the mean of w under every row of the set, or is that under one. *)
Definition mean_bound (for_all : bool) (n : nat) (set : vector -> Prop) (w : N -> worth) (b : worth)
    : Prop :=
  if for_all then tiny (fun rho => forall p, set p -> at_rho rho b <= dot n p (vector_at rho w))
  else exists p, set p /\ forall rho, at_rho rho b = dot n p (vector_at rho w).

Section Sets.
  Variables (for_all : bool) (n : nat) (w : N -> worth).

  Lemma least_row (set : vector -> Prop) p : weights n p -> set (dense p) ->
    tiny (fun rho => forall q, set q -> weigh p (vector_at rho w) <= dot n q (vector_at rho w)) ->
    mean_bound for_all n set w (mix p w).
  Proof.
    intros Hp inside least; destruct for_all.
    - apply (tiny_weaken _ _ least); intros rho _; now rewrite at_rho_mix.
    - exists (dense p); split; [easy|]; intros rho; now rewrite at_rho_mix, dot_dense.
  Qed.

  Lemma only_row (set : vector -> Prop) p : weights n p -> set (dense p) ->
    (forall q t, set q -> (t < n)%nat -> q t = dense p t) -> mean_bound for_all n set w (mix p w).
  Proof.
    intros Hp inside alone; apply least_row, tiny_always; auto; intros rho _ q Hq.
    rewrite <- (dot_dense n) by easy; apply Req_le, eq_sym, dot_ext_row; auto.
  Qed.

  Variables (least : N) (where_to : support) (sigma : number) (centre : sparse).
  Hypotheses (centred : well_centred n centre) (Hsigma : 0 <= real sigma <= 1).
  Hypothesis Hleast : where_to = Full -> least_state n w least.

  Let z := receiver w least where_to centre.

  Let supported (p : vector) := where_to = Nominal -> keeps_to n (dense centre) p.

  (** The receiver is the least of the states that nature may use. *)
  Lemma receiver_least : (N.to_nat z < n)%nat /\ supported (point (N.to_nat z)) /\
    tiny (fun rho => forall p, distribution n p -> supported p ->
      at_rho rho (w z) <= dot n p (vector_at rho w)).
  Proof.
    unfold z, supported; destruct where_to; cbn [receiver].
    - destruct Hleast as [Hz lowest]; [easy|]; do 2 (split; [easy|]).
      apply (tiny_weaken _ _ lowest); intros rho _ below p Hp _; apply dot_at_least; [easy|].
      unfold vector_at at 1 in below; now rewrite Nnat.N2Nat.id in below.
    - destruct (least_successor n w centre centred) as (Hz & used & lowest); split; [easy|split].
      + intros _ t _ null; unfold point.
        destruct (Nat.eqb_spec t (N.to_nat (least_of w (map fst centre)))); congruence.
      + apply (tiny_weaken _ _ lowest); auto.
  Qed.

  Lemma ball_mean precision r : row_set r = Ball where_to (dense centre) (real sigma) ->
    mean_bound for_all n (allowed n r) w
      (least_mean for_all precision w least (Around where_to sigma centre)).
  Proof.
    intros shape; pose proof centred as (Hcentre & whole & positive).
    assert (meaning : forall p,
      allowed n r p <-> ball n (dense centre) (real sigma) p /\ supported p).
    { unfold allowed, supported; rewrite shape; destruct where_to; intuition easy. }
    cbn [least_mean]; fold z; destruct (is_eq sigma zero) eqn:rigid.
    - apply is_eq_true in rigid; rewrite real_zero in rigid; apply only_row; [easy|..].
      + apply meaning; split; [|easy]; split; [now apply dense_distribution|].
        now rewrite total_variation_self.
      + intros q t [[_ near] _]%meaning Ht; unfold total_variation in near.
        pose proof (term_le_sum n (fun t => Rabs (q t - dense centre t)) t
                      (fun t _ => Rabs_pos _) Ht).
        pose proof (Rabs_bounds (q t - dense centre t)); lra.
    - destruct receiver_least as (Hz & usable & lowest).
      destruct (ball_feasible n w centre sigma z) as (Hp & near & kept); auto.
      apply least_row; [easy|apply meaning; split; [easy|]|].
      + intros nominal t Ht null; apply kept; [intros ->|easy].
        specialize (usable nominal _ Ht null); unfold point in usable.
        rewrite Nat.eqb_refl in usable; lra.
      + apply (tiny_both _ _ _ lowest (ascending_sorted w centre)).
        intros rho _ below sorted q [Hq inside]%meaning.
        assert (each : forall t, (t < n)%nat -> (where_to = Nominal -> dense centre t <> 0) ->
                         vector_at rho w (N.to_nat z) <= vector_at rho w t).
        { intros t Ht used; rewrite <- (dot_point n t (vector_at rho w) Ht); unfold vector_at at 1.
          rewrite Nnat.N2Nat.id; apply below; [now apply distribution_point|].
          intros nominal%used i _ null; unfold point; destruct (Nat.eqb_spec i t); congruence. }
        apply ball_least; auto.
        * apply Forall_forall; intros e He; apply each.
          { now apply (proj1 (Forall_forall _ _) Hcentre). }
          intros _; apply dense_support; [easy|]; rewrite Nnat.N2Nat.id; now apply in_map.
        * intros t Ht used; apply each; [easy|]; intros nominal null; now apply used, inside.
  Qed.

  Lemma contamination_mean precision r :
    row_set r = Contamination where_to (dense centre) (real sigma) ->
    mean_bound for_all n (allowed n r) w
      (least_mean for_all precision w least (Contaminated where_to sigma centre)).
  Proof.
    intros shape; unfold mean_bound, allowed; rewrite shape; cbn [least_mean]; fold z.
    destruct receiver_least as (Hz & usable & lowest); pose proof centred as (Hcentre & whole & _).
    set (mixed (u : vector) t := (1 - real sigma) * dense centre t + real sigma * u t).
    assert (means : forall u f,
      dot n (mixed u) f = (1 - real sigma) * expect (lottery_of centre) f + real sigma * dot n u f).
    { intros u f; fold (weigh centre f); rewrite <- (dot_dense n) by easy; unfold dot, mixed.
      rewrite <- !sum_scale, <- sum_plus; apply sum_ext; intros; ring. }
    destruct for_all.
    - apply (tiny_weaken _ _ lowest); intros rho _ below p (_ & u & Hu & inside & same).
      rewrite (dot_ext_row n p (mixed u)), means by easy; autorewrite with real.
      specialize (below u Hu inside); nra.
    - pose proof (distribution_point n _ Hz) as Hu.
      exists (mixed (point (N.to_nat z))); split; [split; [split|now exists (point (N.to_nat z))]|].
      + intros t _; pose proof (dense_nonneg n centre t Hcentre).
        pose proof (point_nonneg (N.to_nat z) t); unfold mixed; nra.
      + unfold mixed; rewrite sum_plus, !sum_scale, sum_dense, whole, (proj2 Hu) by easy; ring.
      + intros rho; rewrite means, dot_point by easy; unfold vector_at at 2.
        rewrite Nnat.N2Nat.id; now autorewrite with real.
  Qed.
End Sets.

(** Only a set with full support looks at the state of least worth. *)
Theorem least_mean_bound for_all precision n r w z : well_formed n (successors r) ->
  (averaged_by (successors r) <> None -> least_state n w z) ->
  mean_bound for_all n (allowed n (row_of r)) w (least_mean for_all precision w z (successors r)).
Proof.
  destruct r as [own [where_to sigma centre|ends|where_to sigma centre|kind sigma centre] moves];
    cbn [successors]; intros formed least.
  - apply ball_mean; try apply formed; [intros ->; now apply least|easy].
  - destruct (box_feasible n w ends formed) as (Hp & all & range); apply least_row; [easy..|].
    apply (tiny_weaken _ _ (ascending_sorted w (widths ends))).
    intros rho _ sorted q [Hq inside]; now apply box_least.
  - apply contamination_mean; try apply formed; [intros ->; now apply least|easy].
  - destruct formed as [centred Hsigma]; cbn [least_mean].
    change (allowed _ _) with (within_ball n kind sigma centre).
    destruct (is_eq sigma zero) eqn:rigid; [|destruct for_all].
    + apply is_eq_true in rigid; rewrite real_zero in rigid.
      apply only_row; [apply centred|now apply centre_within|intros q t; now apply only_the_centre].
    + now apply curved_floor_is_floor.
    + destruct (curved_row_is_row n kind sigma centre centred Hsigma precision w) as [inside means].
      eexists; split; [exact inside|]; intros rho; now rewrite at_rho_mix, means.
Qed.
