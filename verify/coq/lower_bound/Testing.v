(** No test tells two close laws apart.

    Closeness is measured by chi-squared, in the form that Cauchy and Schwarz
    give it: the square of a mean under one law is bounded by the mean square
    under the other. In that form it adds over independent draws by two
    substitutions, and no density or logarithm is needed. *)

From Coq Require Import List.
From Rmdp Require Export lower_bound.Coins.

Record is_mean {X} (E : random X) : Prop := {
  mean_le : forall f g, (forall x, f x <= g x) -> E f <= E g;
  mean_affine : forall f c d, E (fun x => c * f x + d) = c * E f + d
}.

Lemma mean_ext {X} (E : random X) f g : is_mean E -> (forall x, f x = g x) -> E f = E g.
Proof. intros HE same; apply Rle_antisym; apply HE; intros; rewrite same; lra. Qed.

Lemma mean_range {X} (E : random X) f : is_mean E -> (forall x, 0 <= f x <= 1) -> 0 <= E f <= 1.
Proof.
  intros HE range; pose proof (mean_affine E HE f 0 0); pose proof (mean_affine E HE f 0 1).
  assert (E (fun x => 0 * f x + 0) <= E f) by (apply HE; intros x; specialize (range x); lra).
  assert (E f <= E (fun x => 0 * f x + 1)) by (apply HE; intros x; specialize (range x); lra).
  lra.
Qed.

Lemma mean_square_nonneg {X} (E : random X) f : is_mean E -> 0 <= E (fun x => f x ^ 2).
Proof.
  intros HE; pose proof (mean_affine E HE f 0 0).
  enough (E (fun x => 0 * f x + 0) <= E (fun x => f x ^ 2)) by lra.
  apply HE; intros; nra.
Qed.

Lemma dot_is_mean n p : distribution n p -> is_mean (dot n p).
Proof.
  intros Hp; split; intros; [now apply dot_le|now rewrite dot_plus, dot_scale, dot_const].
Qed.

Lemma independent_is_mean {X} count (law : nat -> random X) :
  (forall i, (i < count)%nat -> is_mean (law i)) -> is_mean (independent count law).
Proof.
  induction count as [|last IH]; intros each; [now split; simpl|].
  assert (earlier : is_mean (independent last law)) by auto.
  assert (final : is_mean (law last)) by auto.
  split; intros; simpl.
  - apply earlier; intros; apply final; auto.
  - rewrite <- (mean_affine _ earlier); apply mean_ext; [assumption|].
    intros; apply (mean_affine _ final).
Qed.

Lemma samples_is_mean M N : valid M -> is_mean (samples M N).
Proof. intros HM; do 3 (apply independent_is_mean; intros). now apply dot_is_mean, HM. Qed.

(** * Closeness *)

(** This holds whenever the chi-squared divergence of E from F is at most x. *)
Record close {X} (x : R) (E F : random X) : Prop := {
  close_nonneg : 0 <= x;
  close_mean : is_mean F;
  close_square : forall f, (1 - x) * E f ^ 2 <= F (fun u => f u ^ 2)
}.

Lemma close_weaken {X} x y (E F : random X) : close x E F -> x <= y -> close y E F.
Proof.
  intros [Hx HF square] larger; split; [lra|assumption|].
  intros f; specialize (square f); pose proof (pow2_ge_0 (E f)); nra.
Qed.

(** Jensen's inequality for the square. *)
Lemma close_refl {X} (E : random X) : is_mean E -> close 0 E E.
Proof.
  intros HE; split; [lra|assumption|]; intros f.
  apply Rle_trans with (E (fun u => 2 * E f * f u + - E f ^ 2)).
  - rewrite (mean_affine E HE); lra.
  - apply HE; intros u; pose proof (pow2_ge_0 (f u - E f)); lra.
Qed.

Lemma close_independent {X} count x (E F : nat -> random X) :
  (forall i, (i < count)%nat -> close (x i) (E i) (F i)) ->
  close (sum count x) (independent count E) (independent count F).
Proof.
  induction count as [|last IH]; intros each; [now apply close_refl; split; simpl|].
  destruct IH as [Hy earlier_mean earlier]; [auto|].
  destruct (each last) as [Hx _ final]; [auto|].
  assert (whole : is_mean (independent (S last) F)).
  { apply independent_is_mean; intros i Hi; apply (each i Hi). }
  split; [simpl; lra|assumption|]; intros f; simpl sum.
  pose proof (mean_square_nonneg _ f whole).
  pose proof (pow2_ge_0 (independent (S last) E f)) as square_nonneg.
  destruct (Rle_dec (x last) 1) as [small|large]; [|nra].
  set (g := fun xs => E last (fun u => f (xs ++ u :: nil))).
  apply Rle_trans with (independent last F (fun xs => (1 - x last) * g xs ^ 2 + 0)).
  - rewrite (mean_affine _ earlier_mean); specialize (earlier g).
    change (independent (S last) E f) with (independent last E g) in *.
    assert (0 <= sum last x * x last) by nra. nra.
  - apply earlier_mean; intros xs; rewrite Rplus_0_r; apply final.
Qed.

(** * Coins *)

Lemma close_coins n p q i j x : (i < n)%nat -> (j < n)%nat -> 0 < q < 1 ->
  (p - q) ^ 2 <= x * (q * (1 - q)) -> close x (dot n (coin p i j)) (dot n (coin q i j)).
Proof.
  intros Hi Hj Hq near; assert (variance : 0 < q * (1 - q)) by nra.
  set (d := (p - q) / (q * (1 - q))); set (y := d ^ 2 * (q * (1 - q))).
  assert (shift : p = q + d * (q * (1 - q))) by (unfold d; field; lra).
  assert (Hy : 0 <= y) by (pose proof (pow2_ge_0 d); unfold y; nra).
  apply close_weaken with y.
  2: { apply Rmult_le_reg_r with (1 := variance); rewrite shift in near; unfold y; lra. }
  split; [assumption|apply dot_is_mean, distribution_coin; auto; lra|].
  intros f; rewrite !dot_coin by assumption.
  set (mean := p * f i + (1 - p) * f j).
  (* The difference of the two sides is a sum of squares. *)
  assert (squares : q * f i ^ 2 + (1 - q) * f j ^ 2 - (1 - y) * mean ^ 2
    = q * (f i - mean * (1 + d * (1 - q))) ^ 2 + (1 - q) * (f j - mean * (1 - d * q)) ^ 2).
  { unfold mean, y; clearbody d; rewrite shift; ring. }
  pose proof (pow2_ge_0 (f i - mean * (1 + d * (1 - q)))).
  pose proof (pow2_ge_0 (f j - mean * (1 - d * q))); nra.
Qed.

(** * Tests *)

(** Whatever is seen, the chances f and g of two errors add up to 1 or more.
    Then one of the errors has probability at least 1/4. *)
Theorem some_error {X} (E F : random X) f g : is_mean E -> close (1 / 2) E F ->
  (forall u, 0 <= g u <= 1) -> (forall u, 1 <= f u + g u) -> 1 / 4 <= E f \/ 1 / 4 <= F g.
Proof.
  intros HE [_ HF square] range cover; specialize (square g).
  assert (F (fun u => g u ^ 2) <= F g) by (apply HF; intros u; specialize (range u); nra).
  assert (complement : E (fun u => -1 * f u + 1) <= E g).
  { apply HE; intros u; specialize (cover u); lra. }
  rewrite (mean_affine E HE) in complement.
  destruct (Rle_dec (1 / 4) (E f)); [now left|right; nra].
Qed.
