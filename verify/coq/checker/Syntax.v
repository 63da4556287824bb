(** Models, questions and results as data that Coq can compute with, and what
    each stands for in the terms of Definitions.v. This file has no proofs.

    A list over states is in the order of the states, and a state's rows are in
    the order of its actions. Both are counted from 0. *)

From Coq Require Import Qreals.
From Bignums Require Import BigQ.
From Rmdp Require Export Definitions.
Export Game.
Open Scope R_scope.

(** * Numbers and vectors *)

(** A fraction of integers of any length. *)
Definition number := bigQ.

Definition zero : number := BigQ.zero.

Definition real (x : number) : R := Q2R (BigQ.to_Q x).

Inductive amount := MinusInf | Amount (x : number) | Inf.

Definition extended_of (x : amount) : extended :=
  match x with MinusInf => MinusInfinity | Amount a => Finite (real a) | Inf => PlusInfinity end.

(** Some positions, each with a number. All other entries are 0. *)
Definition sparse := list (N * number).

Definition lottery_of (l : sparse) : lottery nat :=
  map (fun '(i, x) => (N.to_nat i, real x)) l.

Definition dense (l : sparse) : vector := fun t => expect (lottery_of l) (fun i => point i t).

Definition set_of (l : list N) (s : nat) : bool := existsb (N.eqb (N.of_nat s)) l.

(** * Models *)

(** Successors, each with a lower and an upper end. *)
Definition intervals := list (N * (number * number)).

Definition lower_ends (l : intervals) : sparse := map (fun '(t, (lo, _)) => (t, lo)) l.
Definition upper_ends (l : intervals) : sparse := map (fun '(t, (_, hi)) => (t, hi)) l.

Inductive set_data :=
  | Around (where_to : support) (sigma : number) (centre : sparse)
  | Between (ends : intervals)
  | Contaminated (where_to : support) (sigma : number) (centre : sparse)
  | Divergent (kind : divergence) (sigma : number) (centre : sparse).

Record row_data := Row { own_reward : number; successors : set_data; move_rewards : sparse }.

(** For each state, its rows. *)
Definition model_data := list (list row_data).

Definition row_of (r : row_data) : row := {|
  row_reward := real (own_reward r);
  transition_reward := dense (move_rewards r);
  row_set := match successors r with
             | Around where_to sigma centre => Ball where_to (dense centre) (real sigma)
             | Between ends => Box (dense (lower_ends ends)) (dense (upper_ends ends))
             | Contaminated where_to sigma centre =>
                 Contamination where_to (dense centre) (real sigma)
             | Divergent kind sigma centre => Divergence kind (dense centre) (real sigma)
             end
|}.

(** Stands beyond the end of a state's rows, where no legal agent goes. *)
Definition no_row := Row zero (Between []) [].

Definition mdp_of (m : model_data) : mdp := {|
  size := length m;
  choices s := length (nth s m []);
  row_at s a := row_of (nth a (nth s m []) no_row)
|}.

(** * Questions *)

(** For each state, the probabilities of its actions. *)
Definition policy_data := list sparse.

Definition stationary_of (pi : policy_data) : stationary := fun s => lottery_of (nth s pi []).

(** From this step on, the state makes this choice. *)
Record change := Change { from_step : N; in_state : N; new_choice : sparse }.

Definition changes := list change.

(** A policy's choices at step 0, and their changes. *)
Definition plan : Type := policy_data * changes.

(** Of the state's changes whose step has come, the last one listed counts. *)
Definition choice_at (pi : plan) (step s : nat) : sparse :=
  fold_left (fun choice c =>
    if andb (N.eqb (N.of_nat s) (in_state c)) (N.leb (from_step c) (N.of_nat step))
    then new_choice c else choice) (snd pi) (nth s (fst pi) []).

Definition agent_of (pi : plan) : agent := by_step (fun step s => lottery_of (choice_at pi step s)).

Inductive outcome_data :=
  | SumOfRewards (gamma : number)
  | Reaching (target avoid : list N)
  | Staying (inside : list N)
  | Occupying (inside : list N).

Definition outcome_of (what : outcome_data) : outcome :=
  match what with
  | SumOfRewards gamma => Rewards (real gamma)
  | Reaching target avoid => Reached (set_of target) (set_of avoid)
  | Staying inside => Stayed (set_of inside)
  | Occupying inside => Occupied (set_of inside)
  end.

Inductive criterion :=
  | DiscountedReward (gamma : number)
  | AverageReward
  | Reachability (target avoid : list N)
  | TotalReward
  | RewardToArrive (target : list N)
  | StayingForEver (inside : list N)
  | ShareOfTime (inside : list N)
  | WithHorizon (steps : N) (what : outcome_data).

Inductive threshold_data :=
  | NoThreshold
  | Threshold (initial : list N) (relation : inequality) (bound : number).

Inductive decision := Holds | Refuted | Undecided.

(** A field of one of these types may be left out of a record, and then has this value. *)
Existing Class changes.
Existing Class threshold_data.
Existing Class decision.
#[export] Instance no_changes : changes := [].
#[export] Instance no_threshold : threshold_data := NoThreshold.
#[export] Instance no_decision : decision := Undecided.

Record question_data := {
  asked : criterion;
  until : list N;
  minimize : bool;
  nature_helps : bool;
  given_policy : option policy_data;
  given_changes : changes;
  threshold : threshold_data
}.

Definition given_plan (q : question_data) : option plan :=
  option_map (fun pi => (pi, given_changes q)) (given_policy q).

Definition question_of (q : question_data) : question := {|
  goal := match asked q with
          | DiscountedReward gamma => Discounted (real gamma)
          | AverageReward => Average
          | Reachability target avoid => Reach (set_of target) (set_of avoid)
          | TotalReward => Total
          | RewardToArrive target => Arrive (set_of target)
          | StayingForEver inside => Stay (set_of inside)
          | ShareOfTime inside => Share (set_of inside)
          | WithHorizon steps what => Horizon (N.to_nat steps) (outcome_of what)
          end;
  stops := set_of (until q);
  minimizes := minimize q;
  helps := nature_helps q;
  given := option_map agent_of (given_plan q)
|}.

(** * Claims *)

Record claim := {
  values : list amount;                (** Values, gains or probabilities. *)
  error_bound : number;
  claimed_policy : policy_data;
  policy_loss_bound : option number;   (** [None] claims nothing of the policy. *)
  relative : bool;                     (** [error_bound] is a share of each value's size. *)
  claimed_changes : changes;
  verdict : decision
}.

Definition claimed_plan (c : claim) : plan := (claimed_policy c, claimed_changes c).

(** How far the answer in state s may lie from the value claimed. An infinite
    value is claimed exactly, whatever this is. *)
Definition error_at (c : claim) (s : nat) : R :=
  match relative c, nth s (values c) Inf with
  | true, Amount v => real (error_bound c) * Rabs (real v)
  | _, _ => real (error_bound c)
  end.

(** In every state the answer is within that error of the value claimed, and the
    policy loses at most [policy_loss_bound], which is never relative. *)
Definition bounds_are_true (m : model_data) (q : question_data) (c : claim) : Prop :=
  forall s, (s < length m)%nat ->
    value_within (mdp_of m) (question_of q) s
      (extended_of (nth s (values c) Inf)) (error_at c s) /\
    forall loss, policy_loss_bound c = Some loss ->
      loses_at_most (mdp_of m) (question_of q) s (agent_of (claimed_plan c)) (real loss).

(** A threshold holds if the answer satisfies it in every initial state. It is
    refuted if in some initial state the answer satisfies the contrary. *)
Definition verdict_is_true (m : model_data) (q : question_data) (c : claim) : Prop :=
  let meets r bound s := (N.to_nat s < length m)%nat /\
    satisfies (mdp_of m) (question_of q) (N.to_nat s) r (real bound) in
  match verdict c, threshold q with
  | Undecided, _ => True
  | _, NoThreshold => False
  | Holds, Threshold initial r bound => initial <> [] /\ forall s, In s initial -> meets r bound s
  | Refuted, Threshold initial r bound => exists s, In s initial /\ meets (contrary r) bound s
  end.

Definition is_true_of (m : model_data) (q : question_data) (c : claim) : Prop :=
  bounds_are_true m q c /\ verdict_is_true m q c.
