(** The row that passes the tests of Curved.v lies in its ball, and the floor that
    passes them is below every row of the ball.

    Both follow term by term. The first is ln x <= x - 1. The second is Fenchel's
    inequality x y <= f x + conjugate y, which gives weak duality. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Sparse.

(** One state's share of the divergence: q f (p / q), which is never negative. *)
Definition share (kind : divergence) (p q : R) : R :=
  match kind with KL => p * ln (p / q) - p + q | ChiSquared => (p - q) ^ 2 / q end.

Lemma diverges_by_shares kind n p q : distribution n p -> distribution n q ->
  diverges_by kind n p q = sum n (fun t => share kind (p t) (q t)).
Proof.
  intros [_ whole] [_ whole']; destruct kind; [|easy]; cbn [diverges_by share].
  rewrite sum_plus, sum_minus; change (fun t => p t) with p; rewrite whole, whole'; ring.
Qed.

Lemma share_zero kind : share kind 0 0 = 0.
Proof. destruct kind; unfold share, Rdiv; ring. Qed.

Lemma share_scale kind q x : share kind (q * x) q = q * share kind x 1.
Proof.
  destruct (Req_dec q 0) as [->|]; [now rewrite !Rmult_0_l, share_zero|].
  destruct kind; unfold share; [replace (q * x / q) with (x / 1)|]; now field.
Qed.

Lemma ln_tangent x y : 0 < x -> ln x <= y + x * exp (- y) - 1.
Proof.
  intros positive; pose proof (exp_ineq1_le (ln x + - y)) as tangent.
  rewrite exp_plus, exp_ln in tangent by easy; lra.
Qed.

Lemma cost_above_true kind work x y : 0 <= real x -> in_range kind (opposite y) = true ->
  share kind (real x) 1 <= real (cost_above kind work x y).
Proof.
  intros nonneg above; destruct kind; cbn [share cost_above]; autorewrite with real; [|lra].
  apply (exp_above_true work) in above; rewrite real_opposite in above.
  replace (real x / 1) with (real x) by field; destruct nonneg as [positive|<-]; [|lra].
  pose proof (ln_tangent _ (real y) positive).
  assert (ln (real x) <= real y + real x * real (exp_above work (opposite y)) - 1); nra.
Qed.

Lemma fenchel kind work x y : 0 <= x -> in_range kind y = true ->
  x * real y <= share kind x 1 + real (conjugate_above kind work y).
Proof.
  intros nonneg above; unfold conjugate_above.
  rewrite real_subtract, real_one; destruct kind; cbn [share].
  - apply (exp_above_true work) in above.
    replace (x / 1) with x by field; pose proof (exp_pos (real y)).
    destruct nonneg as [positive|<-]; [|lra].
    pose proof (exp_ineq1_le (real y - ln x)) as tangent.
    replace (real y) with (real y - ln x + ln x) in above by ring.
    rewrite exp_plus, exp_ln in above by easy; nra.
  - pose proof (pow2_ge_0 (x - 1 - real y / 2)).
    destruct (is_le_spec (add one (multiply half y)) zero) as [sign|sign];
      autorewrite with real in *; rewrite real_half in *; nra.
Qed.

Lemma share_least kind x : 0 <= x -> x = 1 /\ share kind x 1 = 0 \/ 0 < share kind x 1.
Proof.
  intros nonneg; destruct (Req_dec x 1) as [->|other]; [left|right]; destruct kind; cbn [share].
  - replace (1 / 1) with 1 by field; rewrite ln_1; lra.
  - lra.
  - replace (x / 1) with x by field; destruct nonneg as [positive|<-]; [|lra].
    assert (tangent : 1 + - ln x < exp (- ln x)).
    { apply exp_ineq1; pose proof (ln_neq_0 x other positive); lra. }
    rewrite exp_Ropp, exp_ln in tangent by easy; assert (x * / x = 1) by (field; lra); nra.
  - destruct (Rdichotomy _ _ other); nra.
Qed.

Section Ball.
  Variables (n : nat) (kind : divergence) (sigma : number) (centre : sparse).
  Hypotheses (formed : well_centred n centre) (Hsigma : 0 <= real sigma).
  Notation q := (dense centre).

  Definition within_ball (p : vector) : Prop :=
    distribution n p /\ keeps_to n q p /\ diverges_by kind n p q <= real sigma.

  Let Hcentre : weights n centre.
  Proof. apply formed. Qed.

  Let Hq : distribution n q.
  Proof. apply dense_distribution; apply formed. Qed.

  Let successors_pass test t : on_successors centre test = true ->
    q t = 0 \/ 0 < q t /\ test (N.of_nat t) = true.
  Proof.
    intros passed; destruct (dense_support centre t) as [[positive|] listed]; [apply formed| |auto].
    right; split; [easy|]; apply (proj1 (forallb_forall _ _) passed), listed; lra.
  Qed.

  (** A row of the ball, by its ratios to the centre. *)
  Lemma ratios_of p : within_ball p -> exists x,
    (forall t, (t < n)%nat -> 0 <= x t /\ p t = q t * x t) /\
    dot n q (fun t => share kind (x t) 1) <= real sigma.
  Proof.
    intros (Hp & kept & near); exists (fun t => if Req_EM_T (q t) 0 then 0 else p t / q t).
    refine ((fun each => conj each _) _).
    - rewrite diverges_by_shares in near by easy; refine (Rle_trans _ _ _ (Req_le _ _ _) near).
      apply sum_ext; intros t Ht; rewrite <- share_scale; f_equal; symmetry; now apply each.
    - intros t Ht; pose proof (proj1 Hp t Ht); pose proof (proj1 Hq t Ht).
      destruct (Req_EM_T _ _); [rewrite kept by easy; lra|split; [apply le_quotient|field]; lra].
  Qed.

  Lemma centre_within : within_ball q.
  Proof.
    split; [easy|split; [easy|]]; rewrite diverges_by_shares, sum_zero; auto; intros t _.
    rewrite <- (Rmult_1_r (q t)) at 1; rewrite share_scale.
    destruct kind; unfold share; replace (1 / 1) with 1 by field; rewrite ?ln_1; field.
  Qed.

  Lemma only_the_centre p t : real sigma = 0 -> within_ball p -> (t < n)%nat -> p t = q t.
  Proof.
    intros null (x & each & near)%ratios_of Ht.
    assert (term : q t * share kind (x t) 1 <= dot n q (fun t => share kind (x t) 1)).
    { apply (term_le_sum n (fun t => q t * share kind (x t) 1)); [|easy]; intros i Hi.
      pose proof (proj1 Hq i Hi); destruct (share_least kind (x i)); [now apply each|nra..]. }
    destruct (each t Ht) as [nonneg ->], (proj1 Hq t Ht) as [positive|<-]; [|ring].
    destruct (share_least kind _ nonneg) as [[-> _]|]; nra.
  Qed.

  (** * One row *)

  Definition is_row (p : sparse) : Prop :=
    within_ball (dense p) /\ forall f, dot n (dense p) f = weigh p f.

  Lemma tilt_is_row work x : tilt_ok kind sigma centre work x = true ->
    is_row (scaled (ratio x) centre).
  Proof.
    intros [[signs whole%is_eq_true]%andb_prop near%is_le_true]%andb_prop.
    rewrite real_mean, <- (dot_dense n) in whole, near by easy; rewrite real_one in whole.
    assert (each : forall t, q t = 0 \/ 0 < q t /\ 0 <= reals (ratio x) t /\
                             in_range kind (opposite (log_ratio x (N.of_nat t))) = true).
    { intros t; destruct (successors_pass _ t signs) as [|[? [sign%is_le_true ?]%andb_prop]]; auto.
      rewrite real_zero in sign; auto. }
    assert (Hp : distribution n (dense (scaled (ratio x) centre))).
    { split; [intros t _; rewrite dense_scaled; destruct (each t); nra|].
      rewrite <- whole; apply sum_ext; intros; apply dense_scaled. }
    split; [split; [easy|split]|].
    - intros t _ null; rewrite dense_scaled, null; ring.
    - rewrite diverges_by_shares by easy; refine (Rle_trans _ _ _ _ near); apply sum_le; intros t _.
      rewrite dense_scaled, share_scale.
      destruct (each t) as [->|(positive & sign & range)]; [lra|].
      apply Rmult_le_compat_l; [lra|now apply cost_above_true].
    - intros f; rewrite weigh_scaled, <- (dot_dense n) by easy; apply sum_ext; intros.
      rewrite dense_scaled; ring.
  Qed.

  Theorem curved_row_is_row precision w : is_row (curved_row kind sigma centre precision w).
  Proof.
    unfold curved_row; destruct (search _ _ _ _ _) as [work found].
    induction (tilts found) as [|make rest IH]; cbn [first_row].
    - split; [apply centre_within|intros; now apply dot_dense].
    - destruct (tilt_ok _ _ _ _ _) eqn:passed; eauto using tilt_is_row.
  Qed.

  (** * All rows *)

  Definition is_floor (w : N -> worth) (floor : worth) : Prop :=
    tiny (fun rho => forall p, within_ball p -> at_rho rho floor <= dot n p (vector_at rho w)).

  Lemma dual_is_floor work w d : dual_ok kind centre w d = true ->
    is_floor w (dual_floor kind sigma centre work d).
  Proof.
    intros [priced%worth_le_tiny passed]%andb_prop.
    assert (each : tiny (fun rho => forall t, (t < n)%nat -> q t = 0 \/ 0 < q t /\
      in_range kind (excess d (N.of_nat t)) = true /\
      at_rho rho (lowered d (excess d (N.of_nat t))) <= vector_at rho w t)).
    { apply tiny_below; intros t _.
      destruct (successors_pass _ t passed) as [|[? [? below%worth_le_tiny]%andb_prop]];
        [apply tiny_always|apply (tiny_weaken _ _ below)]; auto. }
    apply (tiny_both _ _ _ priced each); clear priced each; intros rho _ priced each p inside.
    destruct (ratios_of p inside) as (x & ratios & near).
    unfold dual_floor, lowered in *; autorewrite with real in *.
    rewrite real_mean, <- (dot_dense n) by easy; set (conjugate := reals _).
    set (mu := at_rho rho (offset d)); set (lambda := at_rho rho (price d)) in *.
    assert (terms : sum n (fun t => mu * p t - lambda * (q t * (share kind (x t) 1 + conjugate t)))
                    <= dot n p (vector_at rho w)).
    { apply sum_le; intros t Ht; destruct (ratios t Ht) as [nonneg ->].
      destruct (each t Ht) as [->|(positive & range & below)]; [lra|].
      autorewrite with real in below; fold mu lambda in below.
      pose proof (fenchel kind work _ _ nonneg range) as weak; unfold conjugate, reals.
      apply (Rmult_le_compat_l lambda) in weak; [|lra].
      apply (Rmult_le_compat_l _ _ _ nonneg) in below.
      pose proof (Rplus_le_compat _ _ _ _ weak below) as both.
      apply (Rmult_le_compat_l (q t)) in both; lra. }
    rewrite sum_minus, !sum_scale, (proj2 (proj1 inside)) in terms.
    fold (dot n q (fun t => share kind (x t) 1 + conjugate t)) in terms.
    rewrite dot_plus in terms; nra.
  Qed.

  Lemma least_is_floor w : is_floor w (w (least_of w (map fst centre))).
  Proof.
    apply (tiny_weaken _ _ (proj2 (proj2 (least_successor n w centre formed)))).
    intros rho _ lowest p (Hp & kept & _); now apply lowest.
  Qed.

  Theorem curved_floor_is_floor precision w :
    is_floor w (curved_floor kind sigma centre precision w).
  Proof.
    unfold curved_floor; destruct (search _ _ _ _ _) as [work found].
    destruct (option_map _ _) as [d|]; [destruct (dual_ok _ _ _ _) eqn:passed, (worth_le _ _)|];
      cbn [andb]; auto using least_is_floor, dual_is_floor.
  Qed.
End Ball.
