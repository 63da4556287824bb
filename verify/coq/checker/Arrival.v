(** The reward until arrival, for two fixed strategies. A potential that is 0 in
    the target bounds the reward, up to the chance of still being outside. One
    that falls by a fixed amount in each round makes that chance vanish.

    The tests of the rule give such potentials, with the steep vectors of Ranks.v. *)

From Rmdp Require Export checker.Chances checker.Ranks.

Section Play.
  Variables (M : mdp) (A : agent) (B : nature) (target : nat -> bool).
  Hypotheses (HA : legal_agent M A) (HB : legal_nature M B).
  Notation n := (size M).
  Notation after := (after M A B).
  Notation missing := (stayed M A B (fun t => negb (target t))).

  Lemma arrives_iff s : (s < n)%nat -> arrives M A B target s <-> Un_cv (fun T => missing T [] s) 0.
  Proof.
    intros Hs; assert (same : forall T,
      R_dist (reached M A B target (fun _ => false) T [] s) 1 = R_dist (missing T [] s) 0).
    { intros T; rewrite <- (stayed_or_left M A B HA HB (fun t => negb (target t)) target
        (fun _ => false) T) with (past := []) (s := s); [|now intros t; destruct (target t)|easy].
      rewrite R_dist_sym; unfold R_dist; f_equal; ring. }
    unfold arrives, Un_cv; now setoid_rewrite same.
  Qed.

  (** The play keeps to the states where z is 0. *)
  Variable z : vector.
  Hypothesis nonneg : forall t, (t < n)%nat -> 0 <= z t.

  Let en_route (P : history -> nat -> Prop) : Prop :=
    forall past s, (s < n)%nat -> target s = false -> z s = 0 -> P past s.

  Hypothesis kept : en_route (fun past s => after past s (fun _ => z) <= 0).

  Theorem falling_arrives (V : vector) floor : 0 < floor ->
    en_route (fun past s => floor + after past s (fun _ => V) <= V s) ->
    forall s, (s < n)%nat -> z s = 0 -> arrives M A B target s.
  Proof.
    intros positive falls; set (C := - minimum n V).
    assert (finite : forall T past s, (s < n)%nat -> z s = 0 ->
                       INR T * floor * missing T past s <= V s + C).
    { induction T as [|T IH]; intros past s Hs null; pose proof (minimum_le n V s Hs).
      { unfold C; simpl INR; lra. }
      pose proof (stayed_range M A B HA HB (fun t => negb (target t)) (S T) past s Hs) as range.
      rewrite S_INR; cbn [stayed] in *; destruct (target s) eqn:hit; cbn [negb] in *;
        [unfold C; lra|].
      pose proof (after_le_where M A B HA HB z past s _ _ Hs nonneg (kept past s Hs hit null) IH)
        as later.
      rewrite after_scale, (after_plus _ _ _ _ _ (fun _ => V)), after_const in later by easy.
      specialize (falls past s Hs hit null); cbv beta in falls; nra. }
    intros s Hs null; apply arrives_iff; [easy|].
    apply (cv_squeeze _ _ _ (cv_scale_zero ((V s + C) / floor) _ cv_inverse));
      intros T late%lt_0_INR.
    pose proof (stayed_range M A B HA HB (fun t => negb (target t)) T [] s Hs).
    enough (missing T [] s <= (V s + C) / floor * / INR T) by lra.
    do 2 (apply le_quotient; [easy|]); specialize (finite T [] s Hs null); lra.
  Qed.

  Theorem potential_bounds k (V : vector) : (forall t, (t < n)%nat -> target t = true -> V t = 0) ->
    en_route (fun past s => k * round A B past s (fun a p => payoff n (row_at M s a) p)
                            + after past s (fun _ => V) <= V s) ->
    forall s x, (s < n)%nat -> z s = 0 -> arrives M A B target s -> V s < x ->
      in_the_end (fun T => k * earned M A B target 1 T [] s <= x).
  Proof.
    intros vanishes falls; set (C := - minimum n V).
    assert (finite : forall T past s, (s < n)%nat -> z s = 0 ->
                       k * earned M A B target 1 T past s <= V s + C * missing T past s).
    { induction T as [|T IH]; intros past s Hs null; destruct (target s) eqn:hit.
      1, 3: simpl; rewrite hit, vanishes by easy; simpl; lra.
      { pose proof (minimum_le n V s Hs); unfold C; simpl; rewrite hit; simpl; lra. }
      rewrite earned_after by easy; cbn [stayed]; rewrite hit; cbn [negb].
      pose proof (after_le_where M A B HA HB z past s _ _ Hs nonneg (kept past s Hs hit null) IH)
        as later.
      rewrite (after_plus _ _ _ _ _ (fun _ => V)), !after_scale in later;
        specialize (falls past s Hs hit null).
      cbv beta in falls; lra. }
    intros s x Hs null arrived%arrives_iff gap; [|easy].
    destruct (cv_scale_zero C _ arrived (x - V s)) as [T0 near]; [lra|].
    exists T0; intros T [close _]%near%Rabs_def2; specialize (finite T [] s Hs null); lra.
  Qed.
End Play.

(** * From the tests to potentials *)

Section Upper.
  Variables (n : nat) (z v rank : vector) (delta : R).
  Hypotheses (Hdelta : 0 < delta) (nonneg : forall t, (t < n)%nat -> 0 <= z t).

  Definition no_lower (s t : nat) : R := if Rle_dec (rank s) (rank t) then 1 else 0.

  (** The upper bound's test of a state without a level, for one play. *)
  Definition approaches (s : nat) (r : R) (p : vector) : Prop := forall rho, under delta rho ->
    coarse rho * r
    + dot n p (fun t => z t + coarse rho * v t + coarse rho * fine rho * no_lower s t)
    <= coarse rho * (v s + fine rho * (1 - fine rho)).

  Theorem upper_potential : exists V floor, 0 < floor /\
    forall s r p, (s < n)%nat -> distribution n p -> 0 <= r -> approaches s r p ->
      dot n p z <= 0 /\ r + dot n p v <= v s /\ floor + dot n p V <= V s.
  Proof.
    set (e := delta / 2); assert (He : 0 < e < delta) by (unfold e; lra).
    destruct (steep_below n (2 / e) rank (e * e / 2)) as (H & steepness & sizes); [nra|].
    destruct (positive_floor n H) as (floor & positive & least); [intros t Ht; now apply sizes|].
    exists (fun t => v t - H t), floor; split; [easy|]; intros s r p Hs Hp Hr test.
    set (slack := v s - r - dot n p v); set (down := 1 - dot n p (no_lower s)).
    assert (scaled : forall c f, 0 < c < delta -> 0 < f < delta ->
                       dot n p z <= c * (slack + f * (down - f))).
    { intros c f Hc Hf; specialize (test (Scales c f) (conj Hc Hf)); simpl in test.
      rewrite !dot_plus, !dot_scale in test; unfold slack, down; lra. }
    pose proof (dot_at_least n p z 0 Hp nonneg) as level.
    assert (margin : forall f, 0 < f < delta -> 0 <= slack + f * (down - f))
      by (intros f Hf; specialize (scaled e f He Hf); nra).
    assert (Hslack : - slack <= 0).
    { apply (below_all_small delta _ down Hdelta); intros f Hf; specialize (margin f Hf); nra. }
    split; [eapply (below_all_small delta _ _ Hdelta); intros c Hc; exact (scaled c e Hc He)|].
    split; [unfold slack in Hslack; lra|].
    assert (mean : 2 / e * H s * down <= dot n p H).
    { unfold down; rewrite <- (dot_const n p 1 Hp), <- dot_minus, <- dot_scale.
      apply dot_le; [easy|]; intros t Ht; unfold no_lower; specialize (sizes t Ht).
      destruct (Rle_dec _ _); [lra|]; pose proof (proj2 (steepness s t Hs Ht)); lra. }
    rewrite dot_minus; specialize (least s Hs); specialize (sizes s Hs); specialize (margin e He).
    enough (2 * H s <= slack + 2 / e * H s * down) by (unfold slack in *; lra).
    apply (Rmult_le_reg_l (e * e)); [nra|].
    replace (e * e * (slack + _)) with (e * e * slack + 2 * H s * (e * down)) by (field; lra).
    assert (2 * H s * (e * e - slack) <= 2 * H s * (e * down)) by (apply Rmult_le_compat_l; lra).
    assert (2 * H s * slack <= e * e * slack) by (apply Rmult_le_compat_r; lra); lra.
  Qed.
End Upper.

(** As everywhere, the bound is an upper one. So the levels g, the costs h and
    the payments r are the opposites of those in docs/reference/certificate.md. *)
Section Lower.
  Variables (n : nat) (g h : vector) (delta : R).
  Hypotheses (Hdelta : 0 < delta) (levels : forall t, (t < n)%nat -> g t <= 0).

  (** The lower bound's test of a state, for one play. *)
  Definition withholds (s : nat) (r : R) (p : vector) : Prop := forall rho, under delta rho ->
    if Rlt_dec (g s) 0 then dot n p (step_worth g (fun _ => 0) s rho) <= 0
    else coarse rho * r + dot n p (fun t => g t + coarse rho * h t) <= coarse rho * h s.

  (** In the states with a level, the potential can be as low as one likes. *)
  Theorem lower_potential x : exists V,
    (forall t, (t < n)%nat -> if Rlt_dec (g t) 0 then V t < x else V t = h t) /\
    forall s r p, (s < n)%nat -> distribution n p -> r <= 0 -> withholds s r p ->
      r + dot n p V <= V s.
  Proof.
    set (e := delta / 2); assert (He : 0 < e < delta) by (unfold e; lra).
    pose proof (Rinv_0_lt_compat e (proj1 He)) as Hq; assert (unit : / e * e = 1) by (field; lra).
    destruct (common_bound n h (fun t => / e * g t + h t)) as (C & HC & bounded).
    pose proof (Rabs_bounds x) as Hx.
    destruct (steep_above n (1 + 2 * / e) g (C + Rabs x + 1)) as (G & steepness & large); [lra|].
    set (V t := if Rlt_dec (g t) 0 then - G t else h t); exists V; split.
    { intros t _; specialize (large t); unfold V; destruct (Rlt_dec _ _); lra. }
    intros s r p Hs Hp Hr test; specialize (test (Scales e e) (conj He He)); simpl in test.
    unfold V at 2; destruct (Rlt_dec (g s) 0) as [level|].
    - assert (mean : dot n p V <= dot n p (fun t =>
                - G s + 2 * / e * G s * step_worth g (fun _ => 0) s (Scales e e) t)).
      { apply dot_le; [easy|]; intros t Ht; destruct (steepness s t Hs Ht) as [weak strict].
        pose proof (large s); pose proof (large t); specialize (bounded t Ht).
        assert (G s * (/ e * e) = G s) by (rewrite unit; ring); unfold V, step_worth; simpl.
        destruct (step_cases g (fun _ => 0) s t) as [(order & -> & -> & ->)|[(order & -> & -> & ->)|
          (order & -> & -> & [[? ->]|[_ ->]])]], (Rlt_dec (g t) 0); lra. }
      rewrite dot_plus, dot_const, dot_scale in mean by easy.
      assert (0 < 2 * / e * G s) by (specialize (large s); nra); nra.
    - enough (e * dot n p V <= dot n p (fun t => g t + e * h t)) by nra.
      rewrite <- dot_scale; apply dot_le; [easy|]; intros t Ht.
      specialize (levels t Ht); unfold V; destruct (Rlt_dec (g t) 0); [|lra].
      replace (g t + e * h t) with (e * (/ e * g t + h t)) by (field; lra).
      specialize (bounded t Ht); specialize (large t); apply Rmult_le_compat_l; lra.
  Qed.
End Lower.
