(** A result of rmdp, stated as a theorem about its model.

    `scripts/prove` with the name of this file exits with 0 if Coq accepts it.
    States and actions are counted from 0. In verify/coq, checker/Notation.v
    explains the rows, and Definitions.v what the theorem says. *)

From Rmdp Require Import checker.Notation.

Definition the_model : model_data := [
    (* state 0 *) [
      (* action 0 *) reward 5 radius 0.1 support Full next [0 ~> 0.5; 1 ~> 0.5];
      (* action 1 *) reward 10 radius 0.1 support Full next [1 ~> 1]];
    (* state 1 *) [
      (* action 0 *) reward -1 radius 0.1 support Full next [0 ~> 0.8; 1 ~> 0.2];
      (* action 1 *) reward 2 radius 0.1 support Full next [0 ~> 0.1; 1 ~> 0.9]]].

Definition the_question : question_data := {|
  asked := DiscountedReward (0.9);
  until := [];
  minimize := false;
  nature_helps := false;
  given_policy := None
|}.

Definition the_claim : claim := {|
  values := map Amount [
    (* state 0 *) 6400/163;
    (* state 1 *) 5300/163];
  error_bound := 0;
  claimed_policy := [
    (* state 0 *) [1 ~> 1];
    (* state 1 *) [0 ~> 1]];
  policy_loss_bound := Some (0);
  relative := false
|}.

(** This serves the proof, and is no part of the statement. *)
Definition the_evidence : evidence := Exact [].

(** In every state the true answer is within the error bound of the value
    claimed, and the policy loses at most its bound, if it has one. *)
Theorem the_claim_is_true : is_true_of the_model the_question the_claim.
Proof. apply (accepts_true _ _ _ the_evidence); vm_cast_no_check (eq_refl true). Qed.
