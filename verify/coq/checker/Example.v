(** Small results that Coq accepts by computation, one for each kind of
    question, and a forged one that is rejected and is in fact false. *)

From Rmdp Require Import checker.Notation.

Ltac check_with evidence := apply (accepts_true _ _ _ evidence); vm_compute; reflexivity.

(** * Balls *)

(** examples/two_states.json, at radius 0.1. *)
Definition two_states : model_data := [
  (* state 0 *) [
    (* action 0 *) reward 5 radius 0.1 support Full next [0 ~> 0.5; 1 ~> 0.5];
    (* action 1 *) reward 10 radius 0.1 support Full next [1 ~> 1]];
  (* state 1 *) [
    (* action 0 *) reward -1 radius 0.1 support Full next [0 ~> 0.8; 1 ~> 0.2];
    (* action 1 *) reward 2 radius 0.1 support Full next [0 ~> 0.1; 1 ~> 0.9]]].

Definition maximise (what : criterion) : question_data :=
  {| asked := what; until := []; minimize := false; nature_helps := false; given_policy := None |}.

Definition exactly (answers : list amount) (pi : policy_data) : claim :=
  {| values := answers; error_bound := 0; claimed_policy := pi; policy_loss_bound := Some 0;
     relative := false |}.

Example discounted_values : is_true_of two_states (maximise (DiscountedReward 0.9))
  (exactly [Amount (6400/163); Amount (5300/163)] [[1 ~> 1]; [0 ~> 1]]).
Proof. check_with (Exact []). Qed.

Definition gains (x : number) : claim := {|
  values := [Amount x; Amount x];
  error_bound := 1e-4;
  claimed_policy := [[1 ~> 1]; [0 ~> 1]];
  policy_loss_bound := Some 1e-4;
  relative := false
|}.

Definition rounded_bias : evidence := Witness [6.4706; 0] [] [].

Example rounded_gains : is_true_of two_states (maximise AverageReward) (gains 3.5294).
Proof. check_with rounded_bias. Qed.

(** One digit is changed. *)
Example forged_gains_are_rejected :
  accepts two_states (maximise AverageReward) (gains 3.5394) rounded_bias = false.
Proof. vm_compute; reflexivity. Qed.

(** No other evidence would help, since the two claims cannot both be true. *)
Example forged_gains_are_false : ~ is_true_of two_states (maximise AverageReward) (gains 3.5394).
Proof.
  intros forged.
  destruct (proj1 forged O) as [[lower _] _], (proj1 rounded_gains O) as [[_ upper] _];
    try apply Nat.lt_0_succ.
  apply (bounds_agree _ _ _ _ _ _ lower upper).
  cbv [less shifted minimizes minimize question_of maximise extended_of nth values gains
       error_at relative].
  rewrite <- real_opposite, <- !real_add; apply is_lt_true; vm_compute; reflexivity.
Qed.

(** The values are 39.26... and 32.51..., so these are off by more than 0.25 but
    by less than 2 per cent. *)
Definition whole_values (is_relative : bool) : claim := {|
  values := [Amount 39; Amount 33];
  error_bound := 0.02;
  claimed_policy := [[1 ~> 1]; [0 ~> 1]];
  policy_loss_bound := Some 0;
  relative := is_relative
|}.

Definition true_values : evidence := Witness [6400/163; 5300/163] [] [].

Example relative_error :
  is_true_of two_states (maximise (DiscountedReward 0.9)) (whole_values true).
Proof. check_with true_values. Qed.

Example absolute_error_is_rejected :
  accepts two_states (maximise (DiscountedReward 0.9)) (whole_values false) true_values = false.
Proof. vm_compute; reflexivity. Qed.

(** * Intervals *)

(** From state 0 the agent may wait for ever, or try for state 1 at the risk of
    state 2. Waiting solves the Bellman equation whatever the value. *)
Definition gamble : model_data := [
  (* state 0 *) [
    (* action 0 *) reward 0 next [0 ~> 1 -- 1];
    (* action 1 *) reward -1 next [0 ~> 0 -- 1/2; 1 ~> 1/4 -- 1/2; 2 ~> 1/4 -- 1/2]
      paying [1 ~> 8]];
  (* state 1 *) [reward 1 next [1 ~> 1 -- 1]];
  (* state 2 *) [reward 0 next [2 ~> 1 -- 1]]].

Definition always_try : policy_data := [[1 ~> 1]; [0 ~> 1]; [0 ~> 1]].

Example chance_against_nature : is_true_of gamble (maximise (Reachability [1]%N []))
  (exactly [Amount (1/3); Amount 1; Amount 0] always_try).
Proof. check_with (Exact [-4/9; 0; 0]). Qed.

Example chance_with_nature : is_true_of gamble
  {| asked := Reachability [1]%N [2]%N; until := []; minimize := false; nature_helps := true;
     given_policy := Some [[0 ~> 1/2; 1 ~> 1/2]; [0 ~> 1]; [0 ~> 1]] |}
  {| values := [Amount (2/3); Amount 1; Amount 0]; error_bound := 0;
     claimed_policy := [[0 ~> 1/2; 1 ~> 1/2]; [0 ~> 1]; [0 ~> 1]]; policy_loss_bound := None;
     relative := false |}.
Proof. check_with (Exact [-16/9; 0; 0]). Qed.

Example total_until_the_end : is_true_of gamble
  {| asked := TotalReward; until := [1]%N; minimize := false; nature_helps := false;
     given_policy := None |}
  (exactly [Amount (4/3); Amount 0; Amount 0] always_try).
Proof.
  pose (solution := Triple [] [4/3; 0; 0] [-16/9; 0; 0]); check_with (Triples solution solution).
Qed.

Example infinite_total :
  is_true_of gamble (maximise TotalReward) (exactly [Inf; Inf; Amount 0] always_try).
Proof.
  pose (solution := Triple [1/3; 1; 0] [8/9; 0; 0] [-32/27; 0; 0]).
  check_with (Triples solution solution).
Qed.

(** * Ranks *)

(** State 0 gets on with a chance of at least 1/1000. State 1 earns 1, and starts again. *)
Definition mill : model_data := [
  (* state 0 *) [reward 0 next [0 ~> 0 -- 1; 1 ~> 1/1000 -- 1]];
  (* state 1 *) [reward 1 next [0 ~> 1 -- 1]]].

Definition only_policy : policy_data := [[0 ~> 1]; [0 ~> 1]].

Definition ranked_as (rank : list number) : evidence :=
  Triples (Ranked [1; 1] [] [] rank) (Triple [1; 1] [] []).

Example certain_by_ranks : is_true_of mill (maximise (Reachability [1]%N []))
  (exactly [Amount 1; Amount 1] only_policy).
Proof. check_with (ranked_as [2; 1]). Qed.

Example infinite_by_ranks : is_true_of mill (maximise TotalReward) (exactly [Inf; Inf] only_policy).
Proof. check_with (ranked_as [2; 1]). Qed.

Example ranks_must_descend :
  accepts mill (maximise TotalReward) (exactly [Inf; Inf] only_policy) (ranked_as [1; 1]) = false.
Proof. vm_compute; reflexivity. Qed.
