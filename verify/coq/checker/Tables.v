(** Look-up in logarithmic time. Each function turns a list into a binary tree
    once, and returns a function that answers as the list would. *)

From Coq Require Import FMapPositive NArith Lia Lra.
From Rmdp Require Export checker.Numbers.

Definition fetch {X} (default : X) (tree : PositiveMap.t X) (i : N) : X :=
  match PositiveMap.find (N.succ_pos i) tree with Some x => x | None => default end.

Definition store {X} (i : N) : X -> PositiveMap.t X -> PositiveMap.t X :=
  PositiveMap.add (N.succ_pos i).

Fixpoint tree_from {X} (first : N) (l : list X) : PositiveMap.t X :=
  match l with
  | [] => PositiveMap.empty X
  | x :: rest => store first x (tree_from (N.succ first) rest)
  end.

Fixpoint positions_from {X} (first : N) (l : list X) : list N :=
  match l with [] => [] | _ :: rest => first :: positions_from (N.succ first) rest end.

(** 0, 1, ..., one for each item. *)
Definition positions {X} : list X -> list N := positions_from 0.

Definition item {X} (default : X) (l : list X) : N -> X := fetch default (tree_from 0 l).

Definition entry (l : sparse) : N -> number :=
  fetch zero (fold_right (fun '(i, x) tree => store i (add x (fetch zero tree i)) tree)
                         (PositiveMap.empty _) l).

Definition member (l : list N) : N -> bool :=
  fetch false (fold_right (fun i => store i true) (PositiveMap.empty _) l).

Lemma fetch_empty {X} (default : X) i : fetch default (PositiveMap.empty X) i = default.
Proof. unfold fetch; now rewrite PositiveMap.gempty. Qed.

Lemma fetch_store {X} (default x : X) tree i j :
  fetch default (store j x tree) i = if N.eqb i j then x else fetch default tree i.
Proof.
  unfold fetch, store; destruct (N.eqb_spec i j) as [->|other]; [now rewrite PositiveMap.gss|].
  rewrite PositiveMap.gso; [easy|].
  intros same; apply other; now rewrite <- (N.pos_pred_succ i), same, N.pos_pred_succ.
Qed.

Lemma item_nth {X} (default : X) l s : item default l (N.of_nat s) = nth s l default.
Proof.
  unfold item; change (N.of_nat s) with (0 + N.of_nat s)%N; generalize 0%N; revert s.
  induction l as [|x l IH]; intros s first; cbn [tree_from].
  - rewrite fetch_empty; now destruct s.
  - rewrite fetch_store; destruct (N.eqb_spec (first + N.of_nat s) first), s as [|s];
      try easy; try lia.
    cbn [nth]; rewrite <- (IH s (N.succ first)); f_equal; lia.
Qed.

Lemma in_positions {X} (l : list X) i : In i (positions l) <-> (N.to_nat i < length l)%nat.
Proof.
  assert (general : forall first, In i (positions_from first l) <->
            (N.to_nat first <= N.to_nat i < N.to_nat first + length l)%nat).
  { induction l as [|x l IH]; intros first; simpl; [|rewrite IH]; lia. }
  unfold positions; rewrite general; lia.
Qed.

Lemma entry_dense l s : real (entry l (N.of_nat s)) = dense l s.
Proof.
  unfold entry, dense; induction l as [|[i x] l IH]; simpl.
  - now rewrite fetch_empty, real_zero.
  - rewrite fetch_store, <- IH; unfold point.
    destruct (Nat.eqb_spec s (N.to_nat i)), (N.eqb_spec (N.of_nat s) i) as [<-|];
      try lia; rewrite ?real_add; lra.
Qed.

Lemma member_set l s : member l (N.of_nat s) = set_of l s.
Proof.
  unfold member, set_of; induction l as [|i l IH]; simpl; [apply fetch_empty|].
  rewrite fetch_store, IH; now destruct (N.eqb _ i).
Qed.
