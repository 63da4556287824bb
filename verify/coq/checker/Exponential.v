(** A fraction that is not below exp y. The argument is halved until it is small,
    the series is summed, and the sum is squared as often. Each step rounds up. *)

From Rmdp Require Export checker.Numbers basics.Sums.

Definition half : number := divide one two.

(** Bounds 1 + z / k (1 + z / (k + 1) (1 + ...)), for |z| <= 1/2. Two terms are
    taken at a time, so that the sign of z does not matter. *)
Fixpoint series_above (bits z k : number) (pairs : nat) : number :=
  match pairs with
  | O => two
  | S fewer =>
      let later := series_above bits z (add k two) fewer in
      let inner := add one (multiply (divide z (add k one)) later) in
      round_up bits (add one (multiply (divide z k) inner))
  end.

Definition slight : number := Nat.iter 7 (multiply half) half.

Fixpoint squares_above (bits : number) (pairs halvings : nat) (y : number) : number :=
  match halvings, is_le (magnitude y) slight with
  | S fewer, false =>
      let root := squares_above bits pairs fewer (multiply half y) in
      round_up bits (multiply root root)
  | _, _ => series_above bits y one pairs
  end.

Definition most_halvings : nat := 40.

Definition widest : number := Nat.iter most_halvings (multiply two) half.

(** The arguments for which [exp_above] is a bound. *)
Definition tame (y : number) : bool := is_le (magnitude y) widest.

(** How hard to work: the bits of each rounding, and the length of the series. *)
Record effort := Effort { rounding : number; pairs_of_terms : nat }.

Definition exp_above (work : effort) (y : number) : number :=
  if is_eq y zero then one
  else squares_above (rounding work) (pairs_of_terms work) most_halvings y.

(** * The series *)

Section Series.
  Variable z : R.

  Fixpoint horner (k terms : nat) : R :=
    match terms with O => 1 | S fewer => 1 + z / INR (S k) * horner (S k) fewer end.

  Lemma horner_sum terms : forall k,
    E1 z (k + terms) = E1 z k + / INR (fact k) * z ^ k * (horner k terms - 1).
  Proof.
    induction terms as [|terms IH]; intros k; [rewrite Nat.add_0_r; simpl; ring|].
    rewrite <- Nat.add_succ_comm, IH; unfold E1; cbn [sum_f_R0 horner pow].
    rewrite fact_simpl, mult_INR; field; split; [now apply not_0_INR|apply INR_fact_neq_0].
  Qed.

  Hypothesis near : Rabs z <= / 2.

  Lemma horner_range terms : forall k, 0 <= horner k terms <= 2.
  Proof.
    induction terms as [|terms IH]; intros k; cbn [horner]; [lra|]; specialize (IH (S k)).
    apply Rabs_le_iff in near; pose proof (pos_INR k); rewrite S_INR.
    assert (- / 2 <= z / (INR k + 1) <= / 2) by (split; [apply le_quotient|apply quotient_le]; lra).
    nra.
  Qed.
End Series.

Lemma series_above_horner bits z pairs more : Rabs (real z) <= / 2 ->
  forall k start, real start = INR (S k) ->
  horner (real z) k (pairs * 2 + more) <= real (series_above bits z start pairs).
Proof.
  intros near; induction pairs as [|pairs IH]; intros k start counted.
  { simpl; rewrite real_two; now apply horner_range. }
  cbn [series_above Nat.mul Nat.add horner]; eapply Rle_trans; [|apply round_up_above].
  specialize (IH (S (S k)) (add start two)
    ltac:(rewrite real_add, real_two, counted, !S_INR; ring)).
  assert (positive : 0 < INR (S k)) by (apply lt_0_INR; lia).
  autorewrite with real; rewrite !real_divide; autorewrite with real; [|lra..].
  rewrite counted, (S_INR (S k)); set (a := INR (S k)) in *.
  assert (0 <= real z / a * (real z / (a + 1))); [|nra].
  replace (_ * _) with (real z * real z / (a * (a + 1))) by (field; lra); apply le_quotient; nra.
Qed.

Lemma series_above_exp bits z pairs : Rabs (real z) <= / 2 ->
  exp (real z) <= real (series_above bits z one pairs).
Proof.
  intros near; apply Rnot_lt_le; intros gap%Rgt_minus.
  destruct (E1_cvg (real z) _ gap) as [more close].
  specialize (close (0 + (pairs * 2 + more))%nat ltac:(lia)); apply Rabs_def2 in close.
  pose proof (series_above_horner bits z pairs more near 0 one real_one).
  rewrite horner_sum in close; unfold E1 in close; simpl in close; rewrite Rinv_1 in close; lra.
Qed.

(** * The squares *)

Lemma real_half : real half = / 2.
Proof. unfold half; rewrite real_divide; autorewrite with real; lra. Qed.

Lemma squares_above_exp bits pairs halvings : forall y,
  Rabs (real y) <= real (Nat.iter halvings (multiply two) half) ->
  exp (real y) <= real (squares_above bits pairs halvings y).
Proof.
  induction halvings as [|fewer IH]; intros y range; cbn [squares_above].
  { apply series_above_exp; now rewrite <- real_half. }
  destruct (is_le_spec (magnitude y) slight) as [near|_].
  - apply series_above_exp; unfold slight in near; simpl in near.
    rewrite real_magnitude, !real_multiply, real_half in near; lra.
  - eapply Rle_trans; [|apply round_up_above]; rewrite real_multiply.
    replace (real y) with (real (multiply half y) + real (multiply half y))
      by (rewrite real_multiply, real_half; lra).
    rewrite exp_plus; apply Rmult_le_compat; try apply Rlt_le, exp_pos; apply IH.
    all: simpl in range; rewrite real_multiply, real_two, Rabs_le_iff in range.
    all: rewrite real_multiply, real_half, Rabs_le_iff; lra.
Qed.

Theorem exp_above_true work y : tame y = true -> exp (real y) <= real (exp_above work y).
Proof.
  intros range%is_le_true; rewrite real_magnitude in range; unfold exp_above.
  destruct (is_eq y zero) eqn:null; [|now apply squares_above_exp].
  rewrite (is_eq_true _ _ null), real_zero, real_one, exp_0; apply Rle_refl.
Qed.
