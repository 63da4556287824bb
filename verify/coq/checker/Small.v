(** "For all small enough rho > 0". Finitely many such facts hold together,
    which is how a lexicographic order becomes an order of reals. *)

From Coq Require Import List.
From Rmdp Require Export basics.Sums.

(** What follows for one scale and for two alike. *)
Section Nearly.
  Variables (X : Type) (positive : X -> Prop) (nearly : (X -> Prop) -> Prop).
  Hypothesis always : forall P : X -> Prop, (forall rho, positive rho -> P rho) -> nearly P.
  Hypothesis both : forall P P' G : X -> Prop,
    nearly P -> nearly P' -> (forall rho, positive rho -> P rho -> P' rho -> G rho) -> nearly G.

  Lemma nearly_weaken (P G : X -> Prop) :
    nearly P -> (forall rho, positive rho -> P rho -> G rho) -> nearly G.
  Proof. intros HP follows; apply (both P P); auto. Qed.

  Lemma nearly_below n (P : nat -> X -> Prop) : (forall i, (i < n)%nat -> nearly (P i)) ->
    nearly (fun rho => forall i, (i < n)%nat -> P i rho).
  Proof.
    induction n as [|n IH]; intros each; [apply always; lia|].
    apply (both _ _ _ (IH (fun i Hi => each i (le_S _ _ Hi))) (each n (le_n _))).
    intros rho _ earlier last i Hi; destruct (Nat.eq_dec i n) as [->|]; [easy|apply earlier; lia].
  Qed.
End Nearly.

Definition small (P : R -> Prop) : Prop :=
  exists delta, 0 < delta /\ forall rho, 0 < rho < delta -> P rho.

Lemma small_always (P : R -> Prop) : (forall rho, 0 < rho -> P rho) -> small P.
Proof. intros always; exists 1; split; [lra|]; intros rho [positive _]; auto. Qed.

Lemma small_both (P P' G : R -> Prop) :
  small P -> small P' -> (forall rho, 0 < rho -> P rho -> P' rho -> G rho) -> small G.
Proof.
  intros (d & Hd & HP) (d' & Hd' & HP') follows; exists (Rmin d d').
  split; [now apply Rmin_pos|]; intros rho range.
  pose proof (Rmin_l d d'); pose proof (Rmin_r d d'); apply follows; [|apply HP|apply HP']; lra.
Qed.

Definition small_weaken := nearly_weaken _ _ _ small_both.
Definition small_below := nearly_below _ _ _ small_always small_both.

(** A polynomial that is positive at 0 stays so nearby. *)
Lemma small_positive a b c d : 0 < a ->
  small (fun rho => 0 < a + rho * (b + rho * (c + rho * d))).
Proof.
  intros positive; set (f := fun rho => a + rho * (b + rho * (c + rho * d))).
  assert (continuous : continuity_pt f 0) by (unfold f; reg).
  destruct (continuous a positive) as (delta & Hdelta & near); exists delta; split; [easy|].
  intros rho range; assert (close : Rabs (f rho - f 0) < a).
  { apply near; repeat split; [lra|]; simpl; unfold R_dist; rewrite Rabs_pos_eq; lra. }
  apply Rabs_def2 in close; unfold f in close; lra.
Qed.

Lemma small_product a b : 0 < b -> small (fun rho => rho * a < b).
Proof.
  intros positive; apply (small_weaken _ _ (small_positive b (- a) 0 0 positive)); intros; lra.
Qed.

Lemma small_witness P : small P -> exists rho, 0 < rho /\ P rho.
Proof. intros (delta & Hdelta & HP); exists (delta / 2); split; [|apply HP]; lra. Qed.

(** What is below every small multiple of a number is not positive. *)
Lemma below_all_small delta a b : 0 < delta -> (forall x, 0 < x < delta -> a <= x * b) -> a <= 0.
Proof.
  intros Hdelta below; apply Rnot_lt_le; intros positive.
  destruct (small_witness _ (small_both _ _ _ (small_product 1 delta Hdelta)
    (small_product b a positive) (fun _ _ => @conj _ _))) as (x & Hx & near & slight).
  specialize (below x); lra.
Qed.

(** * Two scales

    The same for two numbers that are small independently of each other. *)

Record scales := Scales { coarse : R; fine : R }.

Definition under (delta : R) (rho : scales) : Prop :=
  0 < coarse rho < delta /\ 0 < fine rho < delta.

Definition tiny (P : scales -> Prop) : Prop :=
  exists delta, 0 < delta /\ forall rho, under delta rho -> P rho.

Lemma tiny_always (P : scales -> Prop) :
  (forall rho, 0 < coarse rho /\ 0 < fine rho -> P rho) -> tiny P.
Proof.
  intros always; exists 1; split; [lra|]; intros rho range; apply always; red in range; lra.
Qed.

Lemma tiny_both (P P' G : scales -> Prop) : tiny P -> tiny P' ->
  (forall rho, 0 < coarse rho /\ 0 < fine rho -> P rho -> P' rho -> G rho) -> tiny G.
Proof.
  intros (d & Hd & HP) (d' & Hd' & HP') follows; exists (Rmin d d').
  split; [now apply Rmin_pos|]; intros rho range.
  pose proof (Rmin_l d d'); pose proof (Rmin_r d d').
  apply follows; [|apply HP|apply HP']; unfold under in *; lra.
Qed.

Definition tiny_weaken := nearly_weaken _ _ _ tiny_both.
Definition tiny_below := nearly_below _ _ _ tiny_always tiny_both.

Lemma tiny_of_small P P' : small P -> small P' -> tiny (fun rho => P (coarse rho) /\ P' (fine rho)).
Proof.
  intros HP HP'.
  destruct (small_both _ _ _ HP HP' (fun _ _ => @conj _ _)) as (delta & Hdelta & both).
  exists delta; split; [easy|]; intros rho [range range']; split; now apply both.
Qed.

Lemma under_half delta : 0 < delta -> under delta (Scales (delta / 2) (delta / 2)).
Proof. unfold under; simpl; lra. Qed.

Lemma tiny_witness P : tiny P -> exists rho, 0 < coarse rho /\ 0 < fine rho /\ P rho.
Proof.
  intros (delta & Hdelta & HP); exists (Scales (delta / 2) (delta / 2)).
  repeat split; [simpl; lra..|now apply HP, under_half].
Qed.

(** If (a, b, c) is positive in lexicographic order, so is its sum at tiny
    scales, and by a margin. *)
Lemma tiny_lexicographic a b c : 0 < a \/ a = 0 /\ (0 < b \/ b = 0 /\ 0 < c) ->
  tiny (fun rho => coarse rho * fine rho * fine rho <= a + coarse rho * (b + fine rho * c)).
Proof.
  intros [first|[-> [second|[-> third]]]].
  - apply (tiny_weaken _ _ (tiny_of_small _ _ (small_product (1 - b) a first)
                                              (small_positive 1 c (-1) 0 Rlt_0_1))); intros; nra.
  - pose proof (small_positive b c (-1) 0 second) as near.
    apply (tiny_weaken _ _ (tiny_of_small _ _ near near)); intros; nra.
  - pose proof (small_product 1 c third) as near.
    apply (tiny_weaken _ _ (tiny_of_small _ _ near near)); intros rho positive [_ below].
    assert (0 < coarse rho * fine rho) by nra; nra.
Qed.
