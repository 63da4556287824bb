(** Look-up in logarithmic time. Each function turns a list into a binary tree
    once, and returns a function that answers as the list would. *)

From Coq Require Import FMapPositive NArith Lia Lra.
From Rmdp Require Export checker.Numbers.

(** The bits of p after its leading 1, in reverse, before those of [rest]. *)
Fixpoint mirror (p rest : positive) : positive :=
  match p with xH => rest | xO p' => mirror p' (xO rest) | xI p' => mirror p' (xI rest) end.

(** The tree branches on the highest bit first. So neighbouring positions share
    most of their path, which then stays in the processor's cache. *)
Definition path (i : N) : positive := mirror (N.succ_pos i) xH.

Definition fetch {X} (default : X) (tree : PositiveMap.t X) (i : N) : X :=
  match PositiveMap.find (path i) tree with Some x => x | None => default end.

Definition store {X} (i : N) : X -> PositiveMap.t X -> PositiveMap.t X := PositiveMap.add (path i).

Fixpoint store_from {X} (first : N) (l : list X) (tree : PositiveMap.t X) : PositiveMap.t X :=
  match l with [] => tree | x :: rest => store_from (N.succ first) rest (store first x tree) end.

Fixpoint positions_from {X} (first : N) (l : list X) : list N :=
  match l with [] => [] | _ :: rest => first :: positions_from (N.succ first) rest end.

(** 0, 1, ..., one for each item. *)
Definition positions {X} : list X -> list N := positions_from 0.

Definition item {X} (default : X) (l : list X) : N -> X :=
  fetch default (store_from 0 l (PositiveMap.empty X)).

Definition entry (l : sparse) : N -> number :=
  fetch zero (fold_right (fun '(i, x) tree => store i (add x (fetch zero tree i)) tree)
                         (PositiveMap.empty _) l).

Definition member (l : list N) : N -> bool :=
  fetch false (fold_right (fun i => store i true) (PositiveMap.empty _) l).

Lemma mirror_twice p : forall rest, mirror (mirror p rest) xH = mirror rest p.
Proof. induction p as [p IH|p IH|]; intros rest; simpl; now rewrite ?IH. Qed.

Lemma path_injective i j : path i = path j -> i = j.
Proof.
  intros same%(f_equal (fun p => Pos.pred_N (mirror p xH))); unfold path in same.
  rewrite !mirror_twice in same; simpl in same; now rewrite !N.pos_pred_succ in same.
Qed.

Lemma fetch_empty {X} (default : X) i : fetch default (PositiveMap.empty X) i = default.
Proof. unfold fetch; now rewrite PositiveMap.gempty. Qed.

Lemma fetch_store {X} (default x : X) tree i j :
  fetch default (store j x tree) i = if N.eqb i j then x else fetch default tree i.
Proof.
  unfold fetch, store; destruct (N.eqb_spec i j) as [->|other]; [now rewrite PositiveMap.gss|].
  rewrite PositiveMap.gso; auto using path_injective.
Qed.

Lemma fetch_store_from {X} (default : X) l i : forall first tree,
  fetch default (store_from first l tree) i =
  if N.ltb i first then fetch default tree i
  else nth (N.to_nat (i - first)) l (fetch default tree i).
Proof.
  induction l as [|x l IH]; intros first tree; cbn [store_from].
  - now destruct (N.ltb i first), (N.to_nat (i - first)).
  - rewrite IH, fetch_store.
    destruct (N.ltb_spec i (N.succ first)), (N.ltb_spec i first), (N.eqb_spec i first) as [->|];
      try easy; try lia.
    + now rewrite N.sub_diag.
    + now replace (N.to_nat (i - first)) with (S (N.to_nat (i - N.succ first))) by lia.
Qed.

Lemma item_nth {X} (default : X) l s : item default l (N.of_nat s) = nth s l default.
Proof.
  unfold item; rewrite fetch_store_from, fetch_empty, N.sub_0_r, Nnat.Nat2N.id.
  now destruct (N.of_nat s).
Qed.

Lemma in_positions {X} (l : list X) i : In i (positions l) <-> (N.to_nat i < length l)%nat.
Proof.
  assert (general : forall first, In i (positions_from first l) <->
            (N.to_nat first <= N.to_nat i < N.to_nat first + length l)%nat).
  { induction l as [|x l IH]; intros first; simpl; [|rewrite IH]; lia. }
  unfold positions; rewrite general; lia.
Qed.

Lemma nth_positions {X Y} (l : list X) (f : N -> Y) default s : (s < length l)%nat ->
  nth s (map f (positions l)) default = f (N.of_nat s).
Proof.
  unfold positions; rewrite <- (N.add_0_l (N.of_nat s)); generalize 0%N; revert s.
  induction l as [|x l IH]; intros [|s] first Hs; cbn [length positions_from map nth] in *;
    rewrite ?IH; lia || (f_equal; lia).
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
