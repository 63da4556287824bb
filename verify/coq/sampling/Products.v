(** The law of the samples is a finite product. So the draws of one pair may be
    studied with those of all other states held fixed, and the empirical model
    is a valid model on every outcome. *)

From Coq Require Import List.
From Rmdp Require Export sampling.Laws paper.Estimate.
Import ListNotations.

(** A list of [count] entries, all in D. *)
Definition list_of {X : Type} (count : nat) (D : X -> Prop) (xs : list X) : Prop :=
  length xs = count /\ Forall D xs.

Lemma list_of_nth {X} count D (xs : list X) i default : list_of count D xs -> (i < count)%nat ->
  D (nth i xs default).
Proof. intros [<- Hall] Hi. now apply Forall_nth. Qed.

Section Product.
Context {X : Type} (D : X -> Prop) (law : nat -> random X).

Lemma independent_law count : (forall i, (i < count)%nat -> law_on D (law i)) ->
  law_on (list_of count D) (independent count law).
Proof.
  induction count as [|last IH]; intros Hlaw; simpl.
  - apply law_point. now split.
  - apply (law_bind (list_of last D) _ _ (fun xs f => law last (fun x => f (xs ++ [x])))); auto.
    intros xs [Hlength Hall]. apply (law_bind D _ _ (fun x f => f (xs ++ [x]))); auto.
    intros x Hx. apply law_point. split; [rewrite app_length; simpl; lia|apply Forall_app; auto].
Qed.

(** A bound that holds over entry i, whatever the others are, holds over all. *)
Lemma independent_entry count i c : (forall j, (j < count)%nat -> law_on D (law j)) ->
  (i < count)%nat -> forall f,
  (forall before after, length before = i -> c <= law i (fun x => f (before ++ x :: after))) ->
  c <= independent count law f.
Proof.
  induction count as [|last IH]; intros Hlaw Hi f Hf; [lia|]. simpl.
  destruct (Nat.eq_dec i last) as [->|Hne].
  - apply (expect_at_least (independent_law last ltac:(auto))). intros xs [Hlength _]. now apply Hf.
  - apply IH; [auto|lia|]. intros before after Hlength.
    rewrite (fubini (Hlaw i Hi) D (law last)) by auto.
    apply (expect_at_least (Hlaw last ltac:(lia))). intros y _.
    eapply Rle_trans; [apply (Hf before (after ++ [y]) Hlength)|].
    apply (expect_le (Hlaw i Hi)). intros x _. rewrite <- app_assoc. apply Rle_refl.
Qed.

End Product.

(** * The draws of one pair *)

Definition draws (n : nat) (p : vector) (N : nat) : random (list nat) :=
  independent N (fun _ => dot n p).

Definition in_range (n N : nat) : list nat -> Prop := list_of N (fun t => (t < n)%nat).

Lemma draws_law n p N : distribution n p -> law_on (in_range n N) (draws n p N).
Proof. intros Hp. apply independent_law. auto using law_dot. Qed.

Lemma frequencies_mean n N xs f : in_range n N xs ->
  dot n (frequencies N xs) f = sum N (fun i => f (nth i xs 0%nat)) / INR N.
Proof.
  intros Hxs. unfold Rdiv. rewrite Rmult_comm, <- sum_scale.
  rewrite (dot_ext_row n _ (fun t => dot N (fun _ => / INR N) (fun i => point (nth i xs 0%nat) t))).
  - rewrite dot_mixture. apply sum_ext. intros i Hi.
    now rewrite dot_point by exact (list_of_nth _ _ _ _ _ Hxs Hi).
  - intros t _. unfold dot. rewrite sum_scale. apply Rmult_comm.
Qed.

Lemma frequencies_distribution n N xs : (0 < N)%nat -> in_range n N xs ->
  distribution n (frequencies N xs).
Proof.
  intros HN Hxs. apply lt_0_INR in HN. split.
  - intros t _. apply Rle_mult_inv_pos; [|exact HN].
    apply sum_nonneg. intros i _. unfold point. destruct (t =? _); lra.
  - rewrite (sum_ext n _ (fun t => frequencies N xs t * 1)) by (intros; ring).
    change (dot n (frequencies N xs) (fun _ => 1) = 1).
    rewrite frequencies_mean, sum_const by exact Hxs. field. lra.
Qed.

(** * All the samples *)

(** N states for each pair. *)
Definition possible (M : model) (N : nat) : data -> Prop :=
  list_of (states M) (list_of (actions M) (in_range (states M) N)).

(** The quantity does not depend on what was drawn in state s. *)
Definition ignores {Y : Type} (s : nat) (quantity : data -> Y) : Prop :=
  forall seen seen', (forall t, t <> s -> nth t seen [] = nth t seen' []) ->
    quantity seen = quantity seen'.

Lemma nth_beside {X} (before after : list X) x y t default : t <> length before ->
  nth t (before ++ x :: after) default = nth t (before ++ y :: after) default.
Proof.
  revert t. induction before as [|z before IH]; intros [|t] Ht; simpl in *; auto; lia.
Qed.

Section Samples.
Variables (M : model) (N : nat).
Hypothesis HM : valid M.
Local Notation n := (states M).

Lemma state_law s : (s < n)%nat ->
  law_on (list_of (actions M) (in_range n N))
         (independent (actions M) (fun a => draws n (nominal M s a) N)).
Proof. intros Hs. apply independent_law. intros a Ha. now apply draws_law, HM. Qed.

Theorem samples_law : law_on (possible M N) (samples M N).
Proof. apply independent_law, state_law. Qed.

Lemma empirical_is_kernel seen : (0 < N)%nat -> possible M N seen ->
  is_kernel M (empirical_kernel N seen).
Proof.
  intros HN Hseen s a Hs Ha. apply frequencies_distribution; [exact HN|].
  exact (list_of_nth _ _ _ a [] (list_of_nth _ _ _ s [] Hseen Hs) Ha).
Qed.

Lemma empirical_valid seen : (0 < N)%nat -> possible M N seen -> valid (empirical M N seen).
Proof. intros HN Hseen. now apply recentred_valid, empirical_is_kernel. Qed.

(** What is likely of a pair's draws for each fixed y is likely too when y is
    computed from the draws in the other states. *)
Theorem likely_pair {Y} s a risk (quantity : data -> Y) (event : Y -> list nat -> Prop) :
  (s < n)%nat -> (a < actions M)%nat -> ignores s quantity ->
  (forall y, likely (draws n (nominal M s a) N) risk (event y)) ->
  likely (samples M N) risk (fun seen => event (quantity seen) (successors seen s a)).
Proof.
  intros Hs Ha Hignores Hlikely.
  apply (independent_entry _ _ n s _ state_law Hs). intros before after Hbefore.
  assert (forall b, (b < actions M)%nat -> law_on (in_range n N) (draws n (nominal M s b) N))
    as Hlaw by (intros; now apply draws_law, HM).
  apply (independent_entry _ _ (actions M) a _ Hlaw Ha). intros earlier later Hearlier.
  eapply Rle_trans; [apply (Hlikely (quantity (before ++ [] :: after)))|].
  apply (expect_le (Hlaw a Ha)). intros xs _. unfold successors.
  rewrite <- Hbefore, <- Hearlier, !nth_middle.
  rewrite (Hignores (before ++ [] :: after) (before ++ (earlier ++ xs :: later) :: after)); [lra|].
  intros t Ht. apply nth_beside. congruence.
Qed.

(** The union bound over all pairs. *)
Lemma likely_all_pairs risk (event : nat -> nat -> data -> Prop) :
  (forall s a, (s < n)%nat -> (a < actions M)%nat -> likely (samples M N) risk (event s a)) ->
  likely (samples M N) (INR n * INR (actions M) * risk)
    (fun seen => forall s a, (s < n)%nat -> (a < actions M)%nat -> event s a seen).
Proof.
  intros Heach. rewrite Rmult_assoc. eapply (likely_mono samples_law).
  - apply (likely_forall samples_law). intros s Hs.
    apply (likely_forall samples_law _ _ (event s)). auto.
  - simpl. auto.
Qed.

Lemma likely_rows risk (event : nat -> nat -> list nat -> Prop) :
  (forall s a, (s < n)%nat -> (a < actions M)%nat ->
     likely (draws n (nominal M s a) N) risk (event s a)) ->
  likely (samples M N) (INR n * INR (actions M) * risk) (fun seen =>
    forall s a, (s < n)%nat -> (a < actions M)%nat -> event s a (successors seen s a)).
Proof.
  intros Heach. apply likely_all_pairs. intros s a Hs Ha.
  apply (likely_pair s a risk (fun _ => tt) (fun _ => event s a)); auto. now intros seen seen'.
Qed.

End Samples.
