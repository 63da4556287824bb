(** Small results on horizons, arriving, staying, occupying and thresholds, with
    values that can be worked out by hand. By [bounds_agree], no other value is true. *)

From Rmdp Require Import checker.Notation checker.Example.

Definition minimise (what : criterion) : question_data :=
  {| asked := what; until := []; minimize := true; nature_helps := false; given_policy := None |}.

Definition evaluate (what : criterion) (pi : policy_data) (later : changes) : question_data :=
  {| asked := what; until := []; minimize := false; nature_helps := false;
     given_policy := Some pi; given_changes := later |}.

Definition planned (answers : list number) (pi : policy_data) (later : changes) (loss : number)
    : claim :=
  {| values := map Amount answers; error_bound := 0; claimed_policy := pi;
     policy_loss_bound := Some loss; relative := false; claimed_changes := later |}.

(** * A horizon *)

(** The agent picks fruit for 1, or fells the tree for 3. *)
Definition orchard : model_data := [
  (* state 0 *) [reward 1 next [0 ~> 1 -- 1]; reward 3 next [1 ~> 1 -- 1]];
  (* state 1 *) [reward 0 next [1 ~> 1 -- 1]]].

Definition pick : policy_data := [[0 ~> 1]; [0 ~> 1]].
Definition fell_at (step : N) : changes := [Change step 0 [1 ~> 1]].
Definition three_steps (gamma : number) : criterion := WithHorizon 3 (SumOfRewards gamma).

Example best_to_fell_last :
  is_true_of orchard (maximise (three_steps 1)) (planned [5; 0] pick (fell_at 2) 0).
Proof. check_with (Steps 0). Qed.

Example stationary_policy_is_rejected :
  accepts orchard (maximise (three_steps 1)) (planned [5; 0] pick [] 0) (Steps 0) = false.
Proof. vm_compute; reflexivity. Qed.

(** 1 + 0.9 * 3, where the optimum is 1 + 0.9 + 0.81 * 3. *)
Example felled_too_early : is_true_of orchard (evaluate (three_steps 0.9) pick (fell_at 1))
  (planned [3.7; 0] pick (fell_at 1) 0.63).
Proof. check_with (Steps 0). Qed.

(** Once the tree is felled nothing changes, so the steps need not be taken one by one. *)
Example longest_horizon :
  is_true_of orchard (evaluate (WithHorizon 4294967295 (SumOfRewards 1)) pick (fell_at 7))
  {| values := map Amount [10; 0]; error_bound := 0; claimed_policy := pick;
     policy_loss_bound := None; relative := false; claimed_changes := fell_at 7 |}.
Proof. check_with (Steps 0). Qed.

(** Nature gives the states 0, 1 and 2 the chances 1/4, 1/4 and 1/2. *)
Definition two_tries : criterion := WithHorizon 2 (Reaching [1]%N []).

Example reached_in_two :
  is_true_of gamble (maximise two_tries) (planned [5/16; 1; 0] always_try [] 0).
Proof. check_with (Steps 0). Qed.

Example stayed_for_two :
  is_true_of gamble (evaluate (WithHorizon 2 (Staying [0; 1]%N)) always_try [])
  (planned [3/8; 1; 0] always_try [] (5/8)).
Proof. check_with (Steps 0). Qed.

(** Unlike a target, an occupied state is left again. *)
Example occupied_next : is_true_of mill (maximise (WithHorizon 1 (Occupying [1]%N)))
  (planned [1/1000; 0] only_policy [] 0).
Proof. check_with (Steps 0). Qed.

Example rounding_is_outward_and_least :
  forallb (fun '(bits, x, y) => is_eq (round_up bits x) y)
    [(4, 1/3, 11/32); (4, -1/3, -10/32); (3, 100, 112); (3, -100, -96); (2, 6/8, 3/4); (1, 7/8, 1);
     (4, 0, 0); (0, 1/3, 1/3)] = true.
Proof. vm_compute; reflexivity. Qed.

Example rounded_steps_prove_no_exact_value :
  accepts mill (maximise (WithHorizon 1 (Occupying [1]%N))) (planned [1/1000; 0] only_policy [] 0)
    (Steps 53) = false.
Proof. vm_compute; reflexivity. Qed.

(** * Staying, and the share of time *)

Example stayed_for_ever : is_true_of gamble (evaluate (StayingForEver [0; 1]%N) always_try [])
  {| values := map Amount [1/3; 1; 0]; error_bound := 0; claimed_policy := always_try;
     policy_loss_bound := None; relative := false |}.
Proof. check_with (Exact [8/9; 0; 0]). Qed.

(** Nature holds the play in state 0 for 1 step, or for 1000 in the mean. *)
Example share_of_time : is_true_of mill (maximise (ShareOfTime [0]%N))
  (planned [1/2; 1/2] only_policy [] 0) /\ is_true_of mill (minimise (ShareOfTime [0]%N))
  (planned [1000/1001; 1000/1001] only_policy [] 0).
Proof. split; [check_with (Exact [1/2; 0])|check_with (Exact [1000/1001; 0])]. Qed.

(** * Arriving *)

(** To wait is free, and never arrives. A try costs 1. State 2 is lost. *)
Definition ferry : model_data := [
  (* state 0 *) [reward 0 next [0 ~> 1 -- 1]; reward 1 next [0 ~> 1/2 -- 3/4; 1 ~> 1/4 -- 1/2]];
  (* state 1 *) [reward 0 next [1 ~> 1 -- 1]];
  (* state 2 *) [reward 0 next [2 ~> 1 -- 1]]].

Definition crossing : criterion := RewardToArrive [1]%N.
Definition wait : policy_data := [[0 ~> 1]; [0 ~> 1]; [0 ~> 1]].

Definition costing (x : number) : evidence :=
  Triples (Triple [0; 0; 1] [x; 0; 0] []) (Ranked [0; 0; 1] [x; 0; 0] [] [1; 0; 0]).

Example least_cost_to_arrive :
  is_true_of ferry (minimise crossing) (exactly [Amount 4; Amount 0; Inf] always_try).
Proof. check_with (costing 4). Qed.

Example waiting_is_infinite :
  is_true_of ferry (maximise crossing) (exactly [Inf; Amount 0; Inf] wait).
Proof. pose (lost := Triple [1; 0; 1] [] []); check_with (Triples lost lost). Qed.

(** Waiting solves the Bellman equation at the cost 0, but does not descend. *)
Example waiting_is_rejected :
  accepts ferry (minimise crossing) (exactly [Amount 0; Amount 0; Inf] wait) (costing 0) = false.
Proof. vm_compute; reflexivity. Qed.

(** * Thresholds *)

Definition is_chance_of_two_tries (initial : list N) (r : inequality) : question_data :=
  {| asked := two_tries; until := []; minimize := false; nature_helps := false;
     given_policy := None; threshold := Threshold initial r (5/16) |}.

Definition decided (word : decision) : claim :=
  {| values := map Amount [5/16; 1; 0]; error_bound := 0; claimed_policy := always_try;
     policy_loss_bound := Some 0; relative := false; verdict := word |}.

Example met_exactly : is_true_of gamble (is_chance_of_two_tries [0; 1]%N AtLeast) (decided Holds).
Proof. check_with (Steps 0). Qed.

Example one_state_refutes :
  is_true_of gamble (is_chance_of_two_tries [0; 1]%N Above) (decided Refuted).
Proof. check_with (Steps 0). Qed.

Example wrong_verdict_is_false :
  ~ is_true_of gamble (is_chance_of_two_tries [0; 1]%N Above) (decided Holds).
Proof.
  intros [_ [_ holds]]; destruct one_state_refutes as [_ (s & initial & _ & refuted)].
  exact (verdicts_agree _ _ _ _ _ (proj2 (holds s initial)) refuted).
Qed.
