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
  | Between (ends : intervals).

Record row_data := Row { own_reward : number; successors : set_data; move_rewards : sparse }.

(** For each state, its rows. *)
Definition model_data := list (list row_data).

Definition row_of (r : row_data) : row := {|
  row_reward := real (own_reward r);
  transition_reward := dense (move_rewards r);
  row_set := match successors r with
             | Around where_to sigma centre => Ball where_to (dense centre) (real sigma)
             | Between ends => Box (dense (lower_ends ends)) (dense (upper_ends ends))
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

Inductive criterion :=
  | DiscountedReward (gamma : number)
  | AverageReward
  | Reachability (target avoid : list N)
  | TotalReward.

Record question_data := {
  asked : criterion;
  until : list N;
  minimize : bool;
  nature_helps : bool;
  given_policy : option policy_data
}.

Definition question_of (q : question_data) : question := {|
  goal := match asked q with
          | DiscountedReward gamma => Discounted (real gamma)
          | AverageReward => Average
          | Reachability target avoid => Reach (set_of target) (set_of avoid)
          | TotalReward => Total
          end;
  stops := set_of (until q);
  minimizes := minimize q;
  helps := nature_helps q;
  given := option_map stationary_of (given_policy q)
|}.

(** * Claims *)

Record claim := {
  values : list amount;                (** Values, gains or probabilities. *)
  error_bound : number;
  claimed_policy : policy_data;
  policy_loss_bound : option number;   (** [None] claims nothing of the policy. *)
  relative : bool                      (** [error_bound] is a share of each value's size. *)
}.

(** How far the answer in state s may lie from the value claimed. An infinite
    value is claimed exactly, whatever this is. *)
Definition error_at (c : claim) (s : nat) : R :=
  match relative c, nth s (values c) Inf with
  | true, Amount v => real (error_bound c) * Rabs (real v)
  | _, _ => real (error_bound c)
  end.

(** In every state the answer is within that error of the value claimed, and the
    policy loses at most [policy_loss_bound], which is never relative. *)
Definition is_true_of (m : model_data) (q : question_data) (c : claim) : Prop :=
  forall s, (s < length m)%nat ->
    value_within (mdp_of m) (question_of q) s
      (extended_of (nth s (values c) Inf)) (error_at c s) /\
    forall loss, policy_loss_bound c = Some loss ->
      loses_at_most (mdp_of m) (question_of q) s (stationary_of (claimed_policy c)) (real loss).
