(** "For all small enough rho > 0". Finitely many such facts hold together,
    which is how a lexicographic order becomes an order of reals. *)

From Coq Require Import List.
From Rmdp Require Export basics.Sums.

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

Lemma small_weaken (P G : R -> Prop) :
  small P -> (forall rho, 0 < rho -> P rho -> G rho) -> small G.
Proof. intros HP follows; apply (small_both P P); auto. Qed.

Lemma small_below n (P : nat -> R -> Prop) : (forall i, (i < n)%nat -> small (P i)) ->
  small (fun rho => forall i, (i < n)%nat -> P i rho).
Proof.
  induction n as [|n IH]; intros each; [apply small_always; lia|].
  apply (small_both _ _ _ (IH (fun i Hi => each i (le_S _ _ Hi))) (each n (le_n _))).
  intros rho _ earlier last i Hi; destruct (Nat.eq_dec i n) as [->|]; [easy|apply earlier; lia].
Qed.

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
