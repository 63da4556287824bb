(** Ranks stand for levels and biases that would pass the usual test. These are
    built here, from numbers that grow steeply along the levels and the ranks.

    As everywhere, the bound is an upper one. So the levels g and the payments r
    are the opposites of those in docs/reference/certificate.md, and a play
    rises where g gets less. *)

From Rmdp Require Export checker.Small.

(** * Steep vectors *)

Lemma positive_floor n (f : vector) : (forall t, (t < n)%nat -> 0 < f t) ->
  exists floor, 0 < floor /\ forall t, (t < n)%nat -> floor <= f t.
Proof.
  intros positive; apply small_witness, small_below; intros t Ht.
  apply (small_weaken _ _ (small_product 1 _ (positive t Ht))); intros; lra.
Qed.

Lemma common_bound n (f f' : vector) :
  exists C, 0 <= C /\ forall t, (t < n)%nat -> - C <= f t <= C /\ - C <= f' t <= C.
Proof.
  set (size t := Rabs (f t) + Rabs (f' t)).
  assert (nonneg : forall t, (t < n)%nat -> 0 <= size t)
    by (intros; apply Rplus_le_le_0_compat; apply Rabs_pos).
  exists (sum n size); split; [now apply sum_nonneg|]; intros t Ht.
  pose proof (term_le_sum n size t nonneg Ht) as below; unfold size at 1 in below.
  pose proof (Rabs_bounds (f t)); pose proof (Rabs_bounds (f' t)); lra.
Qed.

(** G is no less where f is no greater, and K times as great where f is less. *)
Definition steep (n : nat) (K : R) (f G : vector) : Prop :=
  forall s t, (s < n)%nat -> (t < n)%nat ->
    (f t <= f s -> G s <= G t) /\ (f t < f s -> K * G s <= G t).

(** Take a power of K, with one factor for each state where f is greater. *)
Lemma steep_above n K f floor : 0 < floor ->
  exists G, steep n K f G /\ forall t, floor <= G t.
Proof.
  intros positive; set (L := Rmax 1 K); assert (HL : 1 <= L /\ K <= L) by
    (split; [apply Rmax_l|apply Rmax_r]).
  set (greater t := fix count i :=
         match i with O => O | S j => ((if Rlt_dec (f t) (f j) then 1 else 0) + count j)%nat end).
  assert (counts : forall s t i, f t <= f s -> (greater s i <= greater t i)%nat /\
                     (f t < f s -> (s < i)%nat -> (greater s i < greater t i)%nat)).
  { intros s t i order; induction i as [|i [weak strict]]; [simpl; lia|]; cbn [greater].
    fold (greater s) (greater t).
    destruct (Rlt_dec (f s) (f i)), (Rlt_dec (f t) (f i)); try lra; (split; [lia|]);
      intros less Hs; specialize (strict less); destruct (Nat.eq_dec s i) as [->|]; lia || lra. }
  exists (fun t => floor * L ^ greater t n); split.
  - intros s t Hs Ht; split; intros order.
    + apply Rmult_le_compat_l, Rle_pow, counts; lra.
    + assert (grows : L ^ S (greater s n) <= L ^ greater t n)
        by (apply Rle_pow, counts; easy || lra).
      pose proof (pow_R1_Rle L (greater s n) (proj1 HL)); simpl in grows.
      assert (K * L ^ greater s n <= L ^ greater t n) by nra; nra.
  - intros t; pose proof (pow_R1_Rle L (greater t n) (proj1 HL)); nra.
Qed.

Lemma steep_below n K f top : 0 < top ->
  exists G, steep n K f G /\ forall t, (t < n)%nat -> 0 < G t <= top.
Proof.
  intros positive; destruct (steep_above n K f 1 Rlt_0_1) as (G & HG & large).
  destruct (small_witness _ (small_below n _ (fun t _ => small_product (G t) top positive)))
    as (c & Hc & fits).
  exists (fun t => c * G t); split.
  - intros s t Hs Ht; destruct (HG s t Hs Ht) as [weak strict].
    split; intros order; [specialize (weak order)|specialize (strict order)]; nra.
  - intros t Ht; specialize (large t); specialize (fits t Ht); nra.
Qed.

(** * Progress *)

Section Ranks.
  Variables (n : nat) (g rank : vector) (delta : R).
  Hypothesis Hdelta : 0 < delta.

  (** What a step from s to t does, as 0 or 1. *)
  Definition rises (s t : nat) : R := if Rlt_dec (g t) (g s) then 1 else 0.
  Definition falls (s t : nat) : R := if Rlt_dec (g s) (g t) then 1 else 0.
  Definition descends (s t : nat) : R :=
    if Req_EM_T (g t) (g s) then
      if Rlt_dec 0 (rank t) then if Rlt_dec (rank t) (rank s) then 1 else 0 else 0
    else 0.

  Lemma step_cases s t :
    g t < g s /\ rises s t = 1 /\ falls s t = 0 /\ descends s t = 0 \/
    g s < g t /\ rises s t = 0 /\ falls s t = 1 /\ descends s t = 0 \/
    g t = g s /\ rises s t = 0 /\ falls s t = 0 /\
      (0 < rank t < rank s /\ descends s t = 1 \/ ~ 0 < rank t < rank s /\ descends s t = 0).
  Proof.
    unfold rises, falls, descends; destruct (Req_EM_T _ _); repeat destruct (Rlt_dec _ _); lra.
  Qed.

  Definition step_worth (s : nat) (rho : scales) : vector := fun t =>
    - rises s t + coarse rho * falls s t - coarse rho * fine rho * descends s t.

  (** The test of a ranked state, for one play. *)
  Definition progresses (s : nat) (r : R) (p : vector) : Prop := forall rho, under delta rho ->
    coarse rho * fine rho * r + dot n p (step_worth s rho) <= - (coarse rho * fine rho * fine rho).

  Lemma mean_of_steps s p a b c d : distribution n p ->
    dot n p (fun t => a + b * rises s t + c * falls s t + d * descends s t)
    = a + b * dot n p (rises s) + c * dot n p (falls s) + d * dot n p (descends s).
  Proof. intros Hp; now rewrite !dot_plus, !dot_scale, dot_const. Qed.

  Lemma mean_below_steps s p f a b c d : distribution n p ->
    (forall t, (t < n)%nat -> f t <= a + b * rises s t + c * falls s t + d * descends s t) ->
    dot n p f <= a + b * dot n p (rises s) + c * dot n p (falls s) + d * dot n p (descends s).
  Proof. intros Hp below; rewrite <- mean_of_steps by easy; now apply dot_le. Qed.

  Lemma steps_nonneg s p : distribution n p ->
    0 <= dot n p (rises s) /\ 0 <= dot n p (falls s).
  Proof.
    intros Hp; split; apply dot_at_least; auto; intros t _; pose proof (step_cases s t); lra.
  Qed.

  Let q := 2 / delta.

  Let Hq : 0 < q.
  Proof. apply Rdiv_lt_0_compat; lra. Qed.

  (** One q serves all plays: the chance to fall is at most q times that to rise,
      and the chance to rise, the chance to descend or the reward is not tiny. *)
  Lemma progress_margins s r p : distribution n p -> progresses s r p ->
    dot n p (falls s) <= q * dot n p (rises s) /\
    1 <= q * (q * q * dot n p (rises s) + dot n p (descends s) - r).
  Proof.
    intros Hp test; destruct (steps_nonneg s p Hp) as [_ nonneg].
    set (up := dot n p (rises s)) in *; set (down := dot n p (falls s)) in *.
    set (rest := dot n p (descends s) - r); set (e := delta / 2).
    assert (He : 0 < e < delta /\ q = / e) by (unfold e, q; split; [|field]; lra).
    assert (at_e : forall x, 0 < x < delta -> e * down + e * x * x <= up + e * x * rest).
    { intros x range; specialize (test (Scales e x) (conj (proj1 He) range)).
      rewrite (dot_ext _ _ _
                 (fun t => 0 + -1 * rises s t + e * falls s t + - e * x * descends s t)),
        mean_of_steps in test by (easy || (intros; unfold step_worth; simpl; ring)).
      fold up down in test; unfold rest; simpl in test; lra. }
    destruct He as [He ->]; split.
    - apply (Rmult_le_reg_l e); [easy|]; replace (e * (/ e * up)) with up by (field; lra).
      apply Rnot_lt_le; intros gap.
      destruct (small_witness _ (small_both _ _ _ (small_product 1 delta Hdelta)
        (small_product (e * rest) (e * down - up) ltac:(lra)) (fun _ _ => @conj _ _)))
        as (x & Hx & near & slight).
      specialize (at_e x ltac:(lra)); assert (0 < e * x) by nra; nra.
    - specialize (at_e e He); assert (0 < e * e) by nra.
      apply (Rmult_le_reg_l (e * e * e)); [nra|].
      replace (e * e * e * (/ e * _)) with (up + e * e * rest) by (unfold rest; field; lra); nra.
  Qed.

  (** h, but with H in the ranked states. *)
  Definition on_ranked (H h : vector) : vector := fun t => if Rlt_dec 0 (rank t) then H t else h t.

  (** * A chance of 1

      A large and steep bias on the ranked states gives each play that may
      descend any surplus, and it only helps the other states. *)
  Theorem ranks_for_reach (h : vector) hi : 0 <= hi ->
    (forall t, (t < n)%nat -> -1 <= g t <= 0 /\ (0 < rank t -> g t = -1)) ->
    exists h' : vector, (forall t, h' t <= h t) /\ (forall t, ~ 0 < rank t -> h' t = h t) /\
      forall s r p rho, (s < n)%nat -> 0 < rank s -> distribution n p -> 0 < rho ->
        r = 0 \/ r = -1 /\ p = point s -> progresses s r p ->
        rho * r + dot n p (fun t => g t + rho * h' t) <= g s + rho * (g s + h' s + hi).
  Proof.
    intros Hhi levels; destruct (common_bound n h h) as (C & HC & bounded).
    destruct (steep_above n (2 * q) rank (2 * C + 1) ltac:(lra)) as (H & steepness & large).
    set (h' := on_ranked (fun t => h t - H t) h).
    assert (less : forall t, h' t <= h t).
    { intros t; specialize (large t); unfold h', on_ranked; destruct (Rlt_dec _ _); lra. }
    assert (ranked : forall t, 0 < rank t -> h' t = h t - H t).
    { intros t; unfold h', on_ranked; now destruct (Rlt_dec _ _). }
    exists h'; split; [easy|split]; [intros t; unfold h', on_ranked; now destruct (Rlt_dec _ _)|].
    intros s r p rho Hs is_ranked Hp Hrho payment test.
    pose proof (proj2 (levels s Hs) is_ranked) as top.
    destruct payment as [->|[-> ->]]; [|rewrite dot_point by easy; nra].
    destruct (progress_margins s 0 p Hp test) as [stays moves].
    replace (dot n p (rises s)) with 0 in stays, moves.
    2: { rewrite <- (dot_const n p 0 Hp); apply dot_ext; intros t Ht.
         pose proof (proj1 (levels t Ht)); pose proof (step_cases s t); lra. }
    rewrite Rmult_0_r, Rplus_0_l; eapply Rle_trans.
    - apply (mean_below_steps s p _ (-1 + rho * C) 0 1 (- rho * (2 * q * H s)) Hp); intros t Ht.
      pose proof (proj1 (levels t Ht)); pose proof (bounded t Ht); pose proof (less t).
      destruct (step_cases s t) as [(order & -> & -> & ->)|[(order & -> & -> & ->)|
        (order & -> & -> & [[[also lower] ->]|[_ ->]])]]; [nra|nra| |nra].
      assert (2 * q * H s <= H t) by now apply steepness.
      rewrite ranked by easy; nra.
    - rewrite (ranked s is_ranked); specialize (large s); specialize (bounded s Hs).
      assert (H s <= H s * (q * dot n p (descends s))) by nra; nra.
  Qed.

  (** * An infinite total

      The new bias H is small against the rewards and steep along the ranks. The
      new level G is smaller still, and steep along the levels. *)
  Section Total.
    Variables h w G H : vector.
    Hypothesis levels : forall t, (t < n)%nat -> g t <= 0 /\ (0 < rank t <-> g t < 0).
    Hypotheses (G_steep : steep n (2 * q + 2) g G) (H_steep : steep n (3 * q) rank H).
    Hypothesis sizes : forall t, (t < n)%nat -> 0 < G t <= H t /\ 3 * q * H t <= 1.

    Let g' := on_ranked (fun t => - G t) g.
    Let h' := on_ranked (fun t => - H t) h.

    Let holds rho s r p :=
      rho * r + dot n p (fun t => g' t + rho * h' t + rho * rho * w t)
      <= g' s + rho * (g' s + h' s) + rho * rho * (h' s + w s).

    Let worth_by_steps rho C s t : (s < n)%nat -> (t < n)%nat -> 0 < rank s -> 0 < rho ->
      rho * C <= G s -> - C <= h t <= C /\ - C <= w t <= C ->
      g' t + rho * h' t + rho * rho * w t <=
      (rho * rho * C - G s) + - (2 * q + 1) * G s * rises s t + 2 * G s * falls s t
      + - rho * (3 * q * H s) * descends s t.
    Proof.
      intros Hs Ht is_ranked Hrho slight bounded; assert (below : g s < 0) by now apply levels.
      destruct (levels t Ht) as [sign exactly], (sizes t Ht), (sizes s Hs).
      assert (rho * rho * w t <= rho * rho * C) by (apply Rmult_le_compat_l; nra).
      destruct (G_steep s t Hs Ht) as [G_weak G_strict], (H_steep s t Hs Ht) as [_ H_strict].
      unfold g', h', on_ranked; destruct (Rlt_dec 0 (rank t)) as [also|unranked].
      - assert (0 < rho * H t) by nra.
        destruct (step_cases s t) as [(order & -> & -> & ->)|[(order & -> & -> & ->)|
          (order & -> & -> & [[[_ lower] ->]|[_ ->]])]].
        + specialize (G_strict order); lra.
        + lra.
        + specialize (G_weak ltac:(lra)); specialize (H_strict lower); nra.
        + specialize (G_weak ltac:(lra)); lra.
      - assert (~ g t < 0) by tauto.
        destruct (step_cases s t) as [?|[(_ & -> & -> & ->)|?]]; [lra|nra|lra].
    Qed.

    Lemma ranked_total s : (s < n)%nat -> 0 < rank s -> small (fun rho =>
      forall r p, distribution n p -> r <= 0 -> progresses s r p -> holds rho s r p).
    Proof.
      intros Hs is_ranked; destruct (common_bound n h w) as (C & HC & bounded).
      destruct (sizes s Hs) as [[HG HGH] HH], (bounded s Hs) as [_ Hw].
      apply (small_both _ _ _ (small_product (C + 3 * q * H s * q * q) (G s) HG)
                              (small_product (2 * C + H s) (H s) ltac:(lra))).
      intros rho Hrho against_G against_H r p Hp Hr test.
      destruct (progress_margins s r p Hp test) as [stays moves], (steps_nonneg s p Hp) as [rise _].
      assert (HqH : 0 < 3 * q * H s) by nra; assert (0 < q * q) by nra.
      assert (0 < 3 * q * H s * (q * q)) by now apply Rmult_lt_0_compat.
      assert (slight : rho * C <= G s /\ rho * (3 * q * H s * q * q) <= G s) by (split; nra).
      pose proof (mean_below_steps s p _ _ _ _ _ Hp
        (fun t Ht => worth_by_steps rho C s t Hs Ht is_ranked Hrho (proj1 slight) (bounded t Ht)))
        as mean.
      unfold holds; apply (Rle_trans _ _ _ (Rplus_le_compat_l _ _ _ mean)); clear mean.
      unfold g', h', on_ranked; destruct (Rlt_dec 0 (rank s)); [|easy].
      set (up := dot n p (rises s)) in *; set (down := dot n p (falls s)) in *.
      set (lower := dot n p (descends s)) in *.
      pose proof (Rmult_le_compat_l (G s) _ _ ltac:(lra) stays).
      pose proof (Rmult_le_compat_l (rho * H s) _ _ ltac:(clear - Hrho HG HGH; nra) moves).
      pose proof (Rmult_le_compat_l up _ _ rise (proj2 slight)).
      pose proof (Rmult_le_compat_l (rho * - r) _ _ ltac:(clear - Hrho Hr; nra) HH).
      pose proof (Rmult_le_compat_l rho _ _ ltac:(lra) HGH).
      pose proof (Rmult_lt_compat_l rho _ _ Hrho against_H).
      pose proof (Rmult_le_compat_l (rho * rho) _ _ ltac:(clear; nra) (proj1 Hw)); lra.
    Qed.

    (** The usual test of an unranked state also holds with the levels scaled
        down by any c, since the two scales are independent. *)
    Lemma unranked_total s : (s < n)%nat -> ~ 0 < rank s -> small (fun rho =>
      forall r p, distribution n p ->
        (forall x, under delta x ->
           coarse x * r + dot n p (fun t => g t + coarse x * h t + coarse x * fine x * w t)
           <= g s + coarse x * (g s + h s) + coarse x * fine x * (h s + w s)) ->
        holds rho s r p).
    Proof.
      intros Hs unranked; assert (flat : g s = 0) by (destruct (levels s Hs); apply Rle_antisym;
        [|apply Rnot_lt_le]; tauto).
      destruct (small_witness _ (small_below n _
        (fun t Ht => small_product (- 2 * g t) (G t) (proj1 (proj1 (sizes t Ht))))))
        as (c & Hc & scaled).
      assert (near : small (fun rho => rho < delta /\ rho < c * delta)).
      { apply (small_both _ _ _ (small_product 1 delta Hdelta)
                                (small_product 1 (c * delta) ltac:(nra))); intros; lra. }
      apply (small_both _ _ _ near (small_below n _
        (fun t Ht => small_product (- 2 * h t) (G t) (proj1 (proj1 (sizes t Ht)))))).
      intros rho Hrho range slight r p Hp test; set (x := rho / c).
      assert (Hx : rho = c * x) by (unfold x; field; lra).
      specialize (test (Scales x rho) ltac:(unfold under; simpl; nra)); simpl in test.
      apply (Rmult_le_compat_l c) in test; [|lra]; rewrite Rmult_plus_distr_l, <- dot_scale in test.
      unfold holds; eapply Rle_trans; [|eapply Rle_trans; [exact test|]].
      - apply Rplus_le_compat; [rewrite Hx; lra|]; apply dot_le; [easy|]; intros t Ht.
        replace (c * _) with (c * g t + rho * h t + rho * rho * w t) by (unfold x; field; lra).
        specialize (scaled t Ht); specialize (slight t Ht); destruct (sizes t Ht) as [[] _].
        destruct (levels t Ht) as [sign exactly].
        unfold g', h', on_ranked; destruct (Rlt_dec 0 (rank t)); [nra|].
        replace (g t) with 0 by (apply Rle_antisym; [apply Rnot_lt_le|]; tauto); lra.
      - unfold g', h', on_ranked; destruct (Rlt_dec 0 (rank s)); [easy|].
        rewrite flat; apply Req_le; unfold x; field; lra.
    Qed.
  End Total.

  (** Such G and H exist. *)
  Lemma steep_pair : exists G H, steep n (2 * q + 2) g G /\ steep n (3 * q) rank H /\
    forall t, (t < n)%nat -> 0 < G t <= H t /\ 3 * q * H t <= 1.
  Proof.
    destruct (steep_below n (3 * q) rank (/ (3 * q))) as (H & H_steep & H_size);
      [apply Rinv_0_lt_compat; lra|].
    destruct (positive_floor n H) as (floor & positive & least); [intros t Ht; now apply H_size|].
    destruct (steep_below n (2 * q + 2) g floor positive) as (G & G_steep & G_size).
    exists G, H; do 2 (split; [easy|]); intros t Ht.
    specialize (H_size t Ht); specialize (G_size t Ht); specialize (least t Ht); split; [lra|].
    rewrite <- (Rinv_r (3 * q)) by lra; apply Rmult_le_compat_l; lra.
  Qed.
End Ranks.
