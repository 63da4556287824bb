(** Exact arithmetic for the checker, and that it agrees with that of the reals.

    Fractions are never reduced, since that takes a long gcd. Sums go over the
    least common denominator instead, and that gcd is short: the denominators of
    a model and its result nearly divide one another. *)

From Coq Require Import Qreals Lra Lia.
From Bignums Require Import BigQ.
From Rmdp Require Export checker.Syntax.
Open Scope R_scope.

Definition one : number := BigQ.one.
Definition opposite : number -> number := BigQ.opp.
Definition inverse : number -> number := BigQ.inv.
Definition order : number -> number -> comparison := BigQ.compare.

Definition is_le (x y : number) : bool := match order x y with Gt => false | _ => true end.
Definition is_eq (x y : number) : bool := match order x y with Eq => true | _ => false end.
Definition is_lt (x y : number) : bool := negb (is_le y x).

Definition add (x y : number) : number :=
  match x, y with
  | BigQ.Qq a b, BigQ.Qq c d =>
      if (BigN.eqb b BigN.zero || BigN.eqb d BigN.zero)%bool then BigQ.add x y else
      let common := BigN.gcd b d in
      let b' := BigN.div b common in
      let d' := BigN.div d common in
      BigQ.Qq (BigZ.add (BigZ.mul a (BigZ.Pos d')) (BigZ.mul c (BigZ.Pos b'))) (BigN.mul b d')
  | _, _ => BigQ.add x y
  end.

Definition subtract (x y : number) : number := add x (opposite y).

Definition magnitude (x : number) : number := if is_le zero x then x else opposite x.

(** A product with 0 drops its denominator. *)
Definition multiply (x y : number) : number := if is_eq y zero then zero else BigQ.mul x y.

Definition divide (x y : number) : number := multiply x (inverse y).

Definition two : number := add one one.

(** The least binary fraction of so many significant bits that is not below x.
    Nothing is proved of it, since [round_up] tests what it needs. *)
Definition binary_above (bits x : number) : number :=
  let parts y := match y with BigQ.Qz a => (a, BigZ.one) | BigQ.Qq a b => (a, BigZ.Pos b) end in
  let (a, b) := parts x in
  let k := let (c, d) := parts bits in BigZ.div c d in
  (let guess := BigZ.log2 (BigZ.abs a) - BigZ.log2 b in
   let shift := k - guess - (if BigZ.shiftr (BigZ.abs a) guess <? b then 0 else 1) in
   let up := - (BigZ.shiftl (- a) shift / b) in
   if shift <? 0 then BigQ.Qz (BigZ.shiftr up shift)
   else BigQ.Qq up (BigZ.to_N (BigZ.shiftl 1 shift)))%bigZ.

(** With 0 bits nothing is rounded. *)
Definition round_up (bits x : number) : number :=
  if (is_le bits zero || is_eq x zero)%bool then x else
  let rounded := binary_above bits x in if is_le x rounded then rounded else x.

Lemma real_zero : real zero = 0.
Proof. unfold real, zero; rewrite (Qeq_eqR _ _ BigQ.spec_0); unfold Q2R; simpl; lra. Qed.

Lemma real_one : real one = 1.
Proof. unfold real, one; rewrite (Qeq_eqR _ _ BigQ.spec_1); unfold Q2R; simpl; lra. Qed.

Lemma real_opposite x : real (opposite x) = - real x.
Proof. unfold real, opposite; now rewrite (Qeq_eqR _ _ (BigQ.spec_opp x)), Q2R_opp. Qed.

Lemma real_inverse x : real x <> 0 -> real (inverse x) = / real x.
Proof.
  unfold real, inverse; intros nonzero; rewrite (Qeq_eqR _ _ (BigQ.spec_inv x)); apply Q2R_inv.
  intros null; apply nonzero; rewrite (Qeq_eqR _ _ null); unfold Q2R; simpl; lra.
Qed.

Lemma order_spec x y :
  CompareSpec (real x = real y) (real x < real y) (real y < real x) (order x y).
Proof.
  unfold order, real; rewrite BigQ.spec_compare.
  destruct (Qcompare_spec (BigQ.to_Q x) (BigQ.to_Q y)); constructor; auto using Qeq_eqR, Qlt_Rlt.
Qed.

Lemma is_le_spec x y : BoolSpec (real x <= real y) (real y < real x) (is_le x y).
Proof. unfold is_le; destruct (order_spec x y); constructor; lra. Qed.

Lemma is_lt_spec x y : BoolSpec (real x < real y) (real y <= real x) (is_lt x y).
Proof. unfold is_lt; destruct (is_le_spec y x); now constructor. Qed.

Lemma is_le_true x y : is_le x y = true -> real x <= real y.
Proof. now destruct (is_le_spec x y). Qed.

Lemma is_lt_true x y : is_lt x y = true -> real x < real y.
Proof. unfold is_lt; now destruct (is_le_spec y x). Qed.

Lemma is_eq_true x y : is_eq x y = true -> real x = real y.
Proof. unfold is_eq; now destruct (order_spec x y). Qed.

Lemma round_up_above bits x : real x <= real (round_up bits x).
Proof.
  unfold round_up; destruct (orb _ _); [lra|]; destruct (is_le_spec x (binary_above bits x)); lra.
Qed.

Lemma real_fraction a b : BigN.to_Z b <> 0%Z ->
  real (BigQ.Qq a b) = IZR (BigZ.to_Z a) / IZR (BigN.to_Z b).
Proof.
  intros nonzero; pose proof (BigN.spec_pos b) as nonneg; unfold real, BigQ.to_Q.
  rewrite BigN.spec_eqb, BigN.spec_0; destruct (Z.eqb_spec (BigN.to_Z b) 0); [easy|].
  unfold Q2R; cbn [Qnum Qden]; now rewrite Z2Pos.id by lia.
Qed.

Lemma real_add x y : real (add x y) = real x + real y.
Proof.
  assert (plain : real (BigQ.add x y) = real x + real y).
  { unfold real; now rewrite (Qeq_eqR _ _ (BigQ.spec_add x y)), Q2R_plus. }
  destruct x as [|a b], y as [|c d]; try exact plain; unfold add.
  rewrite !BigN.spec_eqb, BigN.spec_0.
  destruct (Z.eqb_spec (BigN.to_Z b) 0) as [|b_nonzero]; [exact plain|].
  destruct (Z.eqb_spec (BigN.to_Z d) 0) as [|d_nonzero]; [exact plain|]; cbn [orb]; clear plain.
  destruct (Z.gcd_divide_l (BigN.to_Z b) (BigN.to_Z d)) as [b' Hb].
  destruct (Z.gcd_divide_r (BigN.to_Z b) (BigN.to_Z d)) as [d' Hd].
  rewrite <- BigN.spec_gcd in Hb, Hd; set (common := BigN.gcd b d) in *.
  assert (b_part : BigN.to_Z (BigN.div b common) = b').
  { rewrite BigN.spec_div, Hb; apply Z.div_mul; nia. }
  assert (d_part : BigN.to_Z (BigN.div d common) = d').
  { rewrite BigN.spec_div, Hd; apply Z.div_mul; nia. }
  assert (factors : (b' <> 0 /\ d' <> 0 /\ BigN.to_Z common <> 0)%Z) by nia.
  rewrite !real_fraction by (rewrite ?BigN.spec_mul, ?d_part, ?Z.mul_eq_0; tauto).
  rewrite BigZ.spec_add, !BigZ.spec_mul, BigN.spec_mul; cbn [BigZ.to_Z].
  rewrite b_part, d_part, Hb, Hd, plus_IZR, !mult_IZR.
  field; repeat split; apply not_0_IZR; tauto.
Qed.

Lemma real_subtract x y : real (subtract x y) = real x - real y.
Proof. unfold subtract; now rewrite real_add, real_opposite. Qed.

Lemma real_multiply x y : real (multiply x y) = real x * real y.
Proof.
  unfold multiply; destruct (is_eq y zero) eqn:null.
  - rewrite (is_eq_true _ _ null), real_zero; ring.
  - unfold real; now rewrite (Qeq_eqR _ _ (BigQ.spec_mul x y)), Q2R_mult.
Qed.

Lemma real_magnitude x : real (magnitude x) = Rabs (real x).
Proof.
  unfold magnitude; destruct (is_le_spec zero x) as [sign|sign]; rewrite real_zero in sign.
  - now rewrite Rabs_pos_eq.
  - now rewrite real_opposite, Rabs_left.
Qed.

Lemma real_divide x y : real y <> 0 -> real (divide x y) = real x / real y.
Proof. intros nonzero; unfold divide; now rewrite real_multiply, real_inverse. Qed.

Lemma real_two : real two = 2.
Proof. unfold two; rewrite real_add, real_one; ring. Qed.

#[export] Hint Rewrite real_two : real.
#[export] Hint Rewrite real_zero real_one real_opposite real_add real_subtract real_multiply : real.

(** Proofs use the lemmas above and never look inside a number. *)
Global Opaque real zero one opposite inverse order add subtract multiply two round_up.
