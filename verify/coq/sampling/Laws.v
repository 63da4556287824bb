(** Laws with finitely many outcomes. Their expectations are linear and
    monotone, and two of them commute, which is Fubini's theorem. Events obey
    Markov's inequality and the union bound. *)

From Coq Require Import ClassicalEpsilon.
From Rmdp Require Export basics.Sums Sampling.

(** E is a finite mixture of outcomes, all of which lie in D. *)
Inductive law_on {X : Type} (D : X -> Prop) : random X -> Prop :=
  | law_point x : D x -> law_on D (fun f => f x)
  | law_mixture n p (E : nat -> random X) : distribution n p ->
      (forall i, (i < n)%nat -> law_on D (E i)) -> law_on D (fun f => dot n p (fun i => E i f)).

Lemma law_dot n p : distribution n p -> law_on (fun i => (i < n)%nat) (dot n p).
Proof. intros Hp. apply (law_mixture _ n p (fun i f => f i) Hp). apply law_point. Qed.

(** Draw x, and then draw from a law that may depend on x. *)
Lemma law_bind {X Y} D D' (E : random X) (F : X -> random Y) :
  law_on D E -> (forall x, D x -> law_on D' (F x)) -> law_on D' (fun f => E (fun x => F x f)).
Proof.
  intros HE HF. induction HE as [x Hx|n p E Hp _ IH]; [exact (HF x Hx)|].
  exact (law_mixture D' n p (fun i f => E i (fun x => F x f)) Hp IH).
Qed.

Lemma indicator_true (claim : Prop) : claim -> indicator claim = 1.
Proof. unfold indicator. now destruct (excluded_middle_informative claim). Qed.

(** Splits on the truth of every claim under an indicator in the goal. *)
Ltac indicators :=
  unfold indicator;
  repeat match goal with
  | |- context [excluded_middle_informative ?claim] => destruct (excluded_middle_informative claim)
  end.

Lemma indicator_range claim : 0 <= indicator claim <= 1.
Proof. indicators; lra. Qed.

Section Law.
Context {X : Type} {D : X -> Prop} {E : random X}.
Hypothesis HE : law_on D E.

Lemma expect_le f g : (forall x, D x -> f x <= g x) -> E f <= E g.
Proof. intros Hfg. elim HE; [exact Hfg|]. intros n p F Hp _ IH. now apply dot_le. Qed.

Lemma expect_ext f g : (forall x, D x -> f x = g x) -> E f = E g.
Proof. intros Hfg. apply Rle_antisym; apply expect_le; intros x Hx; rewrite Hfg; auto; lra. Qed.

Lemma expect_const c : E (fun _ => c) = c.
Proof.
  elim HE; [intros x Hx|intros n p F Hp _ IH]; [reflexivity|].
  rewrite (dot_ext n p _ _ IH). now apply dot_const.
Qed.

Lemma expect_plus f g : E (fun x => f x + g x) = E f + E g.
Proof.
  elim HE; [intros x Hx|intros n p F Hp _ IH]; [reflexivity|].
  rewrite (dot_ext n p _ _ IH). apply dot_plus.
Qed.

Lemma expect_scale c f : E (fun x => c * f x) = c * E f.
Proof.
  elim HE; [intros x Hx|intros n p F Hp _ IH]; [reflexivity|].
  rewrite (dot_ext n p _ _ IH). apply dot_scale.
Qed.

Lemma expect_at_most f c : (forall x, D x -> f x <= c) -> E f <= c.
Proof. intros Hf. rewrite <- (expect_const c). now apply expect_le. Qed.

Lemma expect_at_least f c : (forall x, D x -> c <= f x) -> c <= E f.
Proof. intros Hf. rewrite <- (expect_const c) at 1. now apply expect_le. Qed.

Lemma expect_dot n p (f : nat -> X -> R) :
  E (fun x => dot n p (fun i => f i x)) = dot n p (fun i => E (f i)).
Proof.
  unfold dot. induction n as [|n IH]; simpl; [apply expect_const|].
  now rewrite expect_plus, IH, expect_scale.
Qed.

Theorem fubini {Y} D' (F : random Y) (f : X -> Y -> R) : law_on D' F ->
  E (fun x => F (fun y => f x y)) = F (fun y => E (fun x => f x y)).
Proof.
  intros HF. induction HF as [y Hy|n p F Hp _ IH]; [reflexivity|].
  rewrite (expect_dot n p (fun i x => F i (fun y => f x y))). now apply dot_ext.
Qed.

Lemma probability_range event : 0 <= probability E event <= 1.
Proof. split; [apply expect_at_least|apply expect_at_most]; intros; apply indicator_range. Qed.

Lemma probability_not event : probability E (fun x => ~ event x) = 1 - probability E event.
Proof.
  enough (probability E (fun x => ~ event x) + probability E event = 1) by lra.
  unfold probability. rewrite <- expect_plus, <- (expect_const 1).
  apply expect_ext. intros x _. indicators; tauto || lra.
Qed.

Lemma likely_weaken risk risk' (event event' : X -> Prop) : likely E risk event -> risk <= risk' ->
  (forall x, D x -> event x -> event' x) -> likely E risk' event'.
Proof.
  unfold likely. intros Hlikely Hrisk Himplies.
  enough (probability E event <= probability E event') by lra.
  apply expect_le. intros x Hx. specialize (Himplies x Hx). indicators; tauto || lra.
Qed.

Lemma likely_mono risk (event event' : X -> Prop) : likely E risk event ->
  (forall x, D x -> event x -> event' x) -> likely E risk event'.
Proof. intros Hlikely. apply (likely_weaken risk); [exact Hlikely|lra]. Qed.

Lemma likely_sure risk (event : X -> Prop) : 0 <= risk -> (forall x, D x -> event x) ->
  likely E risk event.
Proof.
  intros Hrisk Hsure. apply expect_at_least. intros x Hx. rewrite indicator_true; auto; lra.
Qed.

(** Markov's inequality. *)
Lemma likely_markov risk (event : X -> Prop) f : (forall x, D x -> 0 <= f x) ->
  (forall x, D x -> f x < 1 -> event x) -> E f <= risk -> likely E risk event.
Proof.
  intros Hnonneg Hsmall Hmean. unfold likely.
  enough (1 <= probability E event + E f) by lra.
  unfold probability. rewrite <- expect_plus. apply expect_at_least. intros x Hx.
  specialize (Hnonneg x Hx). specialize (Hsmall x Hx).
  destruct (Rlt_le_dec (f x) 1); indicators; tauto || lra.
Qed.

(** The union bound, for two events and for many. *)
Lemma likely_and risk risk' event event' : likely E risk event -> likely E risk' event' ->
  likely E (risk + risk') (fun x => event x /\ event' x).
Proof.
  unfold likely. intros Hfirst Hsecond.
  enough (probability E event + probability E event'
          <= probability E (fun x => event x /\ event' x) + E (fun _ => 1)) as Hunion
    by (rewrite expect_const in Hunion; lra).
  unfold probability. rewrite <- !expect_plus. apply expect_le. intros x _.
  indicators; tauto || lra.
Qed.

Lemma likely_forall count risk (event : nat -> X -> Prop) :
  (forall i, (i < count)%nat -> likely E risk (event i)) ->
  likely E (INR count * risk) (fun x => forall i, (i < count)%nat -> event i x).
Proof.
  induction count as [|last IH]; intros Heach.
  - apply likely_sure; [simpl; lra|lia].
  - eapply likely_weaken; [apply likely_and; [apply IH; auto|apply (Heach last); lia]| |].
    + rewrite S_INR. lra.
    + intros x _ [Hearlier Hlast] i Hi.
      destruct (Nat.eq_dec i last) as [->|Hne]; [exact Hlast|apply Hearlier; lia].
Qed.

End Law.
