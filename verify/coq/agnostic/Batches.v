(** The first N_nom draws of each pair and the other N_rob are two independent
    batches. So an event of the second batch may depend on the first. *)

From Coq Require Import FunctionalExtensionality.
From Rmdp Require Export sampling.Products agnostic.Grids agnostic.Absorption.

(** Under E, the two parts are independent, with the laws F and G. *)
Definition splits {X Y Z} (E : random X) (F : random Y) (G : random Z)
    (first : X -> Y) (second : X -> Z) : Prop :=
  forall f, E (fun x => f (first x) (second x)) = F (fun y => G (fun z => f y z)).

Lemma independent_splits {X Y Z} DY DZ (E : nat -> random X) (F : nat -> random Y)
    (G : nat -> random Z) first second count :
  (forall i, (i < count)%nat ->
     law_on DY (F i) /\ law_on DZ (G i) /\ splits (E i) (F i) (G i) first second) ->
  splits (independent count E) (independent count F) (independent count G) (map first) (map second).
Proof.
  induction count as [|last IH]; intros each f; [reflexivity|]; simpl.
  destruct (each last ltac:(lia)) as (HF & _ & split_last).
  assert (HG : law_on (list_of last DZ) (independent last G))
    by (apply independent_law; intros i Hi; apply each; lia).
  pose (rest ys zs := F last (fun y => G last (fun z => f (ys ++ [y]) (zs ++ [z])))).
  transitivity (independent last E (fun xs => rest (map first xs) (map second xs))).
  - f_equal; extensionality xs; unfold rest; rewrite <- split_last.
    f_equal; extensionality x; now rewrite !map_app.
  - rewrite IH by auto; f_equal; extensionality ys; apply (fubini HG DY), HF.
Qed.

Lemma draws_append n p j k f :
  draws n p (j + k) f = draws n p j (fun xs => draws n p k (fun ys => f (xs ++ ys))).
Proof.
  unfold draws; revert f; induction k as [|k IH]; intros f.
  - rewrite Nat.add_0_r; f_equal; extensionality xs; simpl; now rewrite app_nil_r.
  - rewrite Nat.add_succ_r; simpl; rewrite IH; f_equal; extensionality xs.
    f_equal; extensionality ys; f_equal; extensionality y; now rewrite app_assoc.
Qed.

Lemma draws_split n p j k : distribution n p ->
  splits (draws n p (j + k)) (draws n p j) (draws n p k) (firstn j) (skipn j).
Proof.
  intros Hp f; rewrite draws_append; apply (expect_ext (draws_law n p j Hp)); intros xs [<- _].
  f_equal; extensionality ys.
  rewrite firstn_app, skipn_app, Nat.sub_diag, firstn_all, skipn_all; simpl; now rewrite app_nil_r.
Qed.

Theorem batches_independent M I : valid M ->
  splits (samples M (N_all I)) (samples M (N_nom I)) (samples M (N_rob I))
         (nominal_batch I) (robust_batch I).
Proof.
  intros HM; eapply independent_splits; intros s Hs.
  split; [now apply state_law|]; split; [now apply state_law|].
  eapply independent_splits; intros a Ha; pose proof (nominal_row M HM s a Hs Ha).
  split; [now apply draws_law|]; split; [now apply draws_law|now apply draws_split].
Qed.

Theorem likely_batches M I risk risk' (first : data -> Prop) (second : data -> data -> Prop) :
  valid M -> likely (samples M (N_nom I)) risk first ->
  (forall batch, likely (samples M (N_rob I)) risk' (second batch)) ->
  likely (samples M (N_all I)) (risk + risk') (fun seen =>
    first (nominal_batch I seen) /\ second (nominal_batch I seen) (robust_batch I seen)).
Proof.
  intros HM Hfirst Hsecond; apply (likely_and (samples_law M _ HM)); unfold likely, probability.
  - rewrite (batches_independent M I HM (fun batch _ => indicator (first batch))).
    eapply Rle_trans; [exact Hfirst|]; apply (expect_le (samples_law M _ HM)); intros batch _.
    rewrite (expect_const (samples_law M _ HM)); lra.
  - rewrite (batches_independent M I HM (fun batch other => indicator (second batch other))).
    apply (expect_at_least (samples_law M _ HM)); intros batch _; apply Hsecond.
Qed.
