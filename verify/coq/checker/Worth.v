(** The worth of a state: three numbers, compared lexicographically.

    At two scales x and y, a worth (a, b, c) stands for the real a + x b + x y c.
    For all small enough scales, the reals are ordered as the worths are. So
    sorting by worth sorts those reals too. *)

From Coq Require Import Mergesort Orders Permutation Sorted.
From Rmdp Require Export checker.Small checker.Tables.

Record worth := Worth { first : number; second : number; third : number }.

Definition paid (x : number) : worth := Worth zero x zero.

Definition worth_add (x y : worth) : worth :=
  Worth (add (first x) (first y)) (add (second x) (second y)) (add (third x) (third y)).

Definition worth_scale (k : number) (x : worth) : worth :=
  Worth (multiply k (first x)) (multiply k (second x)) (multiply k (third x)).

Definition worth_opposite (x : worth) : worth :=
  Worth (opposite (first x)) (opposite (second x)) (opposite (third x)).

Definition worth_le (x y : worth) : bool :=
  match order (first x) (first y) with
  | Lt => true
  | Gt => false
  | Eq => match order (second x) (second y) with
          | Lt => true
          | Gt => false
          | Eq => is_le (third x) (third y)
          end
  end.

(** The sum of each weight times the worth at its position. *)
Fixpoint mix (weights : sparse) (w : N -> worth) : worth :=
  match weights with
  | [] => paid zero
  | (i, x) :: rest => worth_add (worth_scale x (w i)) (mix rest w)
  end.

(** The same for numbers. *)
Definition mean (weights : sparse) (f : N -> number) : number :=
  fold_right (fun '(i, x) => add (multiply x (f i))) zero weights.

(** Each entry times f at its position. *)
Definition scaled (f : N -> number) (l : sparse) : sparse :=
  map (fun '(i, x) => (i, multiply x (f i))) l.

Module ByWorth <: TotalLeBool.
  Definition t : Type := worth * (N * number).
  Definition leb (x y : t) : bool := worth_le (fst x) (fst y).
  Lemma leb_total x y : leb x y = true \/ leb y x = true.
  Proof.
    destruct x as [[a b c] ?], y as [[a' b' c'] ?]; unfold leb, worth_le; simpl.
    destruct (order_spec a a'), (order_spec a' a); auto; try lra.
    destruct (order_spec b b'), (order_spec b' b); auto; try lra.
    destruct (is_le_spec c c'), (is_le_spec c' c); auto; lra.
  Qed.
End ByWorth.

Module SortByWorth := Sort ByWorth.

(** The entries, from the position of least worth to that of greatest. *)
Definition ascending (w : N -> worth) (l : sparse) : sparse :=
  map snd (SortByWorth.sort (map (fun e => (w (fst e), e)) l)).

(** A position of least worth in a list that is not empty. *)
Fixpoint least_of (w : N -> worth) (l : list N) : N :=
  match l with
  | [] => 0%N
  | [i] => i
  | i :: rest => let j := least_of w rest in if worth_le (w i) (w j) then i else j
  end.

(** * Worths as reals *)

Definition at_rho (rho : scales) (x : worth) : R :=
  real (first x) + coarse rho * real (second x) + coarse rho * fine rho * real (third x).

Definition vector_at (rho : scales) (w : N -> worth) : vector :=
  fun t => at_rho rho (w (N.of_nat t)).

Lemma at_rho_paid rho x : at_rho rho (paid x) = coarse rho * real x.
Proof. unfold at_rho; simpl; autorewrite with real; ring. Qed.

Lemma at_rho_add rho x y : at_rho rho (worth_add x y) = at_rho rho x + at_rho rho y.
Proof. unfold at_rho; simpl; autorewrite with real; ring. Qed.

Lemma at_rho_opposite rho x : at_rho rho (worth_opposite x) = - at_rho rho x.
Proof. unfold at_rho; simpl; autorewrite with real; ring. Qed.

Lemma at_rho_mix rho l w : at_rho rho (mix l w) = expect (lottery_of l) (vector_at rho w).
Proof.
  induction l as [|[i x] l IH]; simpl; [rewrite at_rho_paid, real_zero; ring|].
  rewrite at_rho_add, IH; f_equal; unfold vector_at, at_rho; simpl.
  rewrite Nnat.N2Nat.id; autorewrite with real; ring.
Qed.

Lemma at_rho_scale rho k x : at_rho rho (worth_scale k x) = real k * at_rho rho x.
Proof. unfold at_rho; simpl; autorewrite with real; ring. Qed.

#[export] Hint Rewrite at_rho_scale at_rho_paid at_rho_add at_rho_opposite at_rho_mix : real.

Lemma worth_le_spec x y :
  let '(a, b, c) := (real (first y) - real (first x), real (second y) - real (second x),
                     real (third y) - real (third x)) in
  BoolSpec (0 < a \/ a = 0 /\ (0 < b \/ b = 0 /\ 0 <= c))
           (a < 0 \/ a = 0 /\ (b < 0 \/ b = 0 /\ c < 0)) (worth_le x y).
Proof.
  unfold worth_le; destruct (order_spec (first x) (first y)), (order_spec (second x) (second y)),
    (is_le_spec (third x) (third y)); constructor; lra.
Qed.

Theorem worth_lt_tiny x y : worth_le y x = false ->
  tiny (fun rho => at_rho rho x + coarse rho * fine rho * fine rho <= at_rho rho y).
Proof.
  destruct (worth_le_spec y x) as [|less]; [easy|]; intros _; eapply tiny_weaken.
  - apply (tiny_lexicographic (real (first y) - real (first x)) (real (second y) - real (second x))
                              (real (third y) - real (third x))); lra.
  - unfold at_rho; intros; lra.
Qed.

Theorem worth_le_tiny x y : worth_le x y = true -> tiny (fun rho => at_rho rho x <= at_rho rho y).
Proof.
  destruct (worth_le_spec x y) as [ordered|]; [intros _|easy].
  pose proof (worth_lt_tiny x y) as strict; destruct (worth_le_spec y x) as [reversed|].
  - apply tiny_always; intros rho _; unfold at_rho.
    assert (real (first x) = real (first y) /\ real (second x) = real (second y) /\
            real (third x) = real (third y)) as (-> & -> & ->) by lra; lra.
  - apply (tiny_weaken _ _ (strict eq_refl)); intros rho positive.
    assert (0 < coarse rho * fine rho) by nra; nra.
Qed.

Theorem tiny_worth_le x y : tiny (fun rho => at_rho rho x <= at_rho rho y) -> worth_le x y = true.
Proof.
  intros below; destruct (worth_le x y) eqn:ordered; [easy|]; apply worth_lt_tiny in ordered.
  destruct (tiny_witness _ (tiny_both _ _ _ below ordered (fun _ _ => @conj _ _)))
    as (rho & Hcoarse & Hfine & both).
  assert (0 < coarse rho * fine rho) by nra; nra.
Qed.

Lemma least_of_spec w l : l <> [] -> In (least_of w l) l /\
  tiny (fun rho => forall i, In i l -> at_rho rho (w (least_of w l)) <= at_rho rho (w i)).
Proof.
  induction l as [|i [|i' l] IH]; intros nonempty; [easy| |].
  - split; [now left|]; apply tiny_always; intros rho _ j [<-|[]]; apply Rle_refl.
  - destruct IH as [listed least]; [easy|]; set (j := least_of w (i' :: l)) in *.
    change (least_of w (i :: i' :: l)) with (if worth_le (w i) (w j) then i else j).
    destruct (worth_le (w i) (w j)) eqn:ordered; (split; [simpl in *; tauto|]).
    + apply (tiny_both _ _ _ least (worth_le_tiny _ _ ordered)).
      intros rho _ rest head k [<-|Hk]; [|specialize (rest k Hk)]; lra.
    + destruct (ByWorth.leb_total (w i, (i, zero)) (w j, (j, zero))) as [wrong|reversed];
        [unfold ByWorth.leb in wrong; simpl in wrong; congruence|].
      apply (tiny_both _ _ _ least (worth_le_tiny _ _ reversed)).
      intros rho _ rest head k [<-|Hk]; auto.
Qed.

Lemma ascending_permutation w l : Permutation l (ascending w l).
Proof.
  unfold ascending; rewrite <- SortByWorth.Permuted_sort, map_map; simpl; now rewrite map_id.
Qed.

Definition sorted_by (f : vector) : sparse -> Prop :=
  StronglySorted (fun e e' => f (N.to_nat (fst e)) <= f (N.to_nat (fst e'))).

Lemma ascending_sorted w l : tiny (fun rho => sorted_by (vector_at rho w) (ascending w l)).
Proof.
  unfold ascending; set (keyed := map (fun e => (w (fst e), e)) l).
  assert (keys : Forall (fun e => fst e = w (fst (snd e))) (SortByWorth.sort keyed)).
  { rewrite <- SortByWorth.Permuted_sort; now apply Forall_map, Forall_forall. }
  eapply tiny_weaken; cycle 1.
  { intros rho _ sorted; apply Sorted_StronglySorted; [intros x y z; lra|exact sorted]. }
  induction (SortByWorth.Sorted_sort keyed) as [|x rest _ IH head].
  - apply tiny_always; constructor.
  - apply Forall_cons_iff in keys as [key keys]; specialize (IH keys).
    destruct head as [|y rest ordered]; [apply tiny_always; repeat constructor|].
    apply (tiny_both _ _ _ IH (worth_le_tiny _ _ ordered)); intros rho _ tail step.
    constructor; [exact tail|constructor]; unfold vector_at.
    now rewrite !Nnat.N2Nat.id, <- key, <- (Forall_inv keys).
Qed.
