(** The mean under a lottery is linear and monotone. Each fact follows by
    induction on the list of options. *)

From Coq Require Import Permutation.
From Rmdp Require Export basics.Sums.
Export Game.

Section Expect.
  Context {X : Type}.
  Implicit Types (l : lottery X) (f g : X -> R).

  Lemma expect_ext l f g : (forall x, f x = g x) -> expect l f = expect l g.
  Proof. intros same; induction l as [|[x w] l IH]; simpl; now rewrite ?same, ?IH. Qed.

  Lemma expect_plus l f g : expect l (fun x => f x + g x) = expect l f + expect l g.
  Proof. induction l as [|[x w] l IH]; simpl; lra. Qed.

  Lemma expect_scale l c f : expect l (fun x => c * f x) = c * expect l f.
  Proof. induction l as [|[x w] l IH]; simpl; rewrite ?IH; lra. Qed.

  Lemma expect_const l c : expect l (fun _ => c) = c * expect l (fun _ => 1).
  Proof. rewrite <- expect_scale; apply expect_ext; intros; ring. Qed.

  Lemma expect_app l l' f : expect (l ++ l') f = expect l f + expect l' f.
  Proof. induction l as [|[x w] l IH]; simpl; lra. Qed.

  Lemma expect_permutation l l' f : Permutation l l' -> expect l f = expect l' f.
  Proof. induction 1 as [|[x w]|[x w] [y v]|]; simpl; lra. Qed.

  Lemma expect_monotone l f g : (forall x w, In (x, w) l -> 0 <= w /\ f x <= g x) ->
    expect l f <= expect l g.
  Proof.
    induction l as [|[x w] l IH]; intros below; simpl in *; [lra|].
    destruct (below x w) as [nonneg here]; auto; apply Rplus_le_compat; [nra|auto].
  Qed.

  Lemma expect_le options l f g : lottery_on options l ->
    (forall x, options x -> f x <= g x) -> expect l f <= expect l g.
  Proof.
    intros [each _] below; apply expect_monotone; intros x w listed.
    destruct (each x w listed); auto.
  Qed.

  Lemma expect_sure options l c : lottery_on options l -> expect l (fun _ => c) = c.
  Proof. intros [_ total]; rewrite expect_const, total; ring. Qed.

  Lemma expect_at_most options l f c : lottery_on options l ->
    (forall x, options x -> f x <= c) -> expect l f <= c.
  Proof.
    intros legal below; rewrite <- (expect_sure _ _ c legal); now apply (expect_le options).
  Qed.

  Lemma expect_always options l f c : lottery_on options l ->
    (forall x, options x -> c = f x) -> c = expect l f.
  Proof.
    intros legal same; rewrite <- (expect_sure _ _ c legal) at 1.
    apply Rle_antisym; apply (expect_le options); auto; intros x <-%same; apply Rle_refl.
  Qed.

  Lemma expect_not_positive l f :
    (forall x w, In (x, w) l -> 0 <= w /\ (w = 0 \/ f x <= 0)) -> expect l f <= 0.
  Proof.
    induction l as [|[x w] l IH]; intros each; simpl in *; [lra|].
    assert (expect l f <= 0) by auto; destruct (each x w) as [nonneg [null|here]]; auto; nra.
  Qed.

  (** Where the mean of z is 0, only the options count at which z is 0. *)
  Lemma expect_le_where options l (z : X -> R) f g : lottery_on options l ->
    (forall x, options x -> 0 <= z x /\ (z x <= 0 -> f x <= g x)) ->
    0 <= expect l z /\ (expect l z <= 0 -> expect l f <= expect l g).
  Proof.
    intros [each _] below; induction l as [|[x w] l IH]; simpl in *; [lra|].
    destruct IH as [nonneg rest]; [auto|]; destruct (each x w) as [[low here]%below weight];
      [auto|].
    assert (0 <= w * z x) by nra; split; [lra|]; intros null; specialize (rest ltac:(lra)).
    destruct weight as [used|<-]; [|lra]; specialize (here ltac:(nra)); nra.
  Qed.

  Lemma lottery_on_one (options : X -> Prop) x : options x -> lottery_on options [(x, 1)].
  Proof. intros Hx; split; [|simpl; lra]; intros y w [[= <- <-]|[]]; split; [easy|lra]. Qed.
End Expect.
