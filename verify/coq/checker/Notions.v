(** What a checked result means: the models, the players' strategies, and the
    claims that a value lies within bounds and that a policy loses little.

    This file has no proofs. Everything is defined by expected rewards, and
    nothing by a Bellman equation. *)

From Coq Require Export List.
From Rmdp Require Export Definitions.
Export ListNotations.

(** * Models *)

(** Nature may move mass to any state, or to the nominal row's successors. *)
Inductive support := Full | Nominal.

Inductive ambiguity :=
  | Ball (where_to : support) (centre : vector) (sigma : R)
  | Box (lower upper : vector).

(** What follows one action in one state. *)
Record row := { row_reward : R; transition_reward : vector; row_set : ambiguity }.

(** States are the naturals below [size M], and the actions of a state s are
    those below [choices M s]. *)
Record mdp := { size : nat; choices : nat -> nat; row_at : nat -> nat -> row }.

(** The distributions on n states that nature may pick. *)
Definition allowed (n : nat) (r : row) (p : vector) : Prop :=
  match row_set r with
  | Ball Full centre sigma => ball n centre sigma p
  | Ball Nominal centre sigma =>
      ball n centre sigma p /\ forall t, (t < n)%nat -> centre t = 0 -> p t = 0
  | Box lower upper =>
      distribution n p /\ forall t, (t < n)%nat -> lower t <= p t <= upper t
  end.

(** The expected reward when nature picks p. Under full support nature can reach
    states that have no transition reward, so the nominal row averages them. *)
Definition payoff (n : nat) (r : row) (p : vector) : R :=
  row_reward r +
  dot n (match row_set r with Ball Full centre _ => centre | _ => p end) (transition_reward r).

(** * Strategies *)

(** A random choice: finitely many options, each with its probability. *)
Definition lottery (X : Type) := list (X * R).

Fixpoint expect {X} (l : lottery X) (f : X -> R) : R :=
  match l with [] => 0 | (x, chance) :: rest => chance * f x + expect rest f end.

Definition lottery_on {X} (options : X -> Prop) (l : lottery X) : Prop :=
  (forall x chance, In (x, chance) l -> options x /\ 0 <= chance) /\ expect l (fun _ => 1) = 1.

(** Every earlier state, action and pick of nature, the latest first. *)
Definition history := list (nat * nat * vector).

(** The agent sees the history and the state. Nature sees the action too. *)
Definition agent := history -> nat -> lottery nat.
Definition nature := history -> nat -> nat -> lottery vector.

Definition legal_agent (M : mdp) (A : agent) : Prop :=
  forall past s, (s < size M)%nat -> lottery_on (fun a => (a < choices M s)%nat) (A past s).

Definition legal_nature (M : mdp) (B : nature) : Prop :=
  forall past s a, (s < size M)%nat -> (a < choices M s)%nat ->
    lottery_on (allowed (size M) (row_at M s a)) (B past s a).

(** A stationary policy is the agent that ignores the history. *)
Definition stationary := nat -> lottery nat.

(** The agents in question: all, or the one that follows a policy. *)
Definition admitted (M : mdp) (only : option stationary) (A : agent) : Prop :=
  legal_agent M A /\ match only with Some pi => A = (fun _ => pi) | None => True end.

(** * Expected rewards *)

Section Play.
  Variables (M : mdp) (A : agent) (B : nature).

  (** The mean of f over the action a and nature's pick p in one round. *)
  Definition round (past : history) (s : nat) (f : nat -> vector -> R) : R :=
    expect (A past s) (fun a => expect (B past s a) (f a)).

  (** The expectation of r_0 + gamma r_1 + ... over T rounds from the state s.
      Nothing is earned from the first visit to [until] on. *)
  Fixpoint earned (until : nat -> bool) (gamma : R) (T : nat) (past : history) (s : nat) : R :=
    match T with
    | O => 0
    | S T' => if until s then 0 else round past s (fun a p =>
        payoff (size M) (row_at M s a) p +
        gamma * dot (size M) p (earned until gamma T' ((s, a, p) :: past)))
    end.

  (** The chance to be in [target] within T rounds, and not in [avoid] before. *)
  Fixpoint reached (target avoid : nat -> bool) (T : nat) (past : history) (s : nat) : R :=
    if target s then 1 else if avoid s then 0 else
    match T with
    | O => 0
    | S T' => round past s (fun a p =>
        dot (size M) p (reached target avoid T' ((s, a, p) :: past)))
    end.
End Play.

(** * Questions *)

Inductive objective :=
  | Discounted (gamma : R)
  | Average
  | Reach (target avoid : nat -> bool)
  | Total.

Record question := {
  goal : objective;
  stops : nat -> bool;         (** The states of [until]. *)
  minimizes : bool;            (** Rewards are costs. *)
  helps : bool;                (** Nature is on the agent's side. *)
  given : option stationary    (** The policy to evaluate; otherwise the optimum is asked. *)
}.

(** What two strategies score in T rounds. The question asks for its limit in T. *)
Definition score := agent -> nature -> nat -> R.

(** The score of the question from the state s has a property. The total reward
    is the limit of the discounted value as the discount nears 1, so there the
    discounted score must have it for all discounts near enough to 1. *)
Definition score_has (M : mdp) (Q : question) (s : nat) (property : score -> Prop) : Prop :=
  match goal Q with
  | Discounted gamma => property (fun A B T => earned M A B (stops Q) gamma T [] s)
  | Average => property (fun A B T => earned M A B (stops Q) 1 T [] s / INR T)
  | Reach target avoid =>
      property (fun A B T => reached M A B target (fun t => orb (avoid t) (stops Q t)) T [] s)
  | Total => exists near, near < 1 /\ forall gamma, near < gamma < 1 ->
      property (fun A B T => earned M A B (stops Q) gamma T [] s)
  end.

(** * Bounds on a value *)

Inductive extended := MinusInfinity | Finite (x : R) | PlusInfinity.

Definition less (x y : extended) : Prop :=
  match x, y with
  | Finite a, Finite b => a < b
  | MinusInfinity, (Finite _ | PlusInfinity) | Finite _, PlusInfinity => True
  | _, _ => False
  end.

Definition shifted (x : extended) (d : R) : extended :=
  match x with Finite a => Finite (a + d) | _ => x end.

Definition negated (x : extended) : extended :=
  match x with
  | MinusInfinity => PlusInfinity | Finite a => Finite (- a) | PlusInfinity => MinusInfinity
  end.

Definition in_the_end (P : nat -> Prop) : Prop := exists T0, forall T, (T0 <= T)%nat -> P T.

(** Bounds speak of merit: the score, or minus the score where it is a cost. *)
Definition merit (Q : question) (x : R) : R := if minimizes Q then - x else x.

(** For every x below lo, an admitted agent gets a merit of x in the limit,
    against every nature or, if nature helps, with some nature. That is,
    lo <= sup over agents of inf (or sup) over natures of the lim inf. *)
Definition at_least (M : mdp) (Q : question) (only : option stationary) (s : nat)
    (lo : extended) : Prop :=
  forall x, less (Finite x) lo -> score_has M Q s (fun f =>
    let gets A B := in_the_end (fun T => x <= merit Q (f A B T)) in
    exists A, admitted M only A /\
      if helps Q then exists B, legal_nature M B /\ gets A B
      else forall B, legal_nature M B -> gets A B).

(** For every x above hi, one nature holds all admitted agents to a merit of x in
    the limit; if nature helps, every nature does. That is,
    hi >= inf (or sup) over natures of sup over agents of the lim sup. *)
Definition at_most (M : mdp) (Q : question) (only : option stationary) (s : nat)
    (hi : extended) : Prop :=
  forall x, less hi (Finite x) -> score_has M Q s (fun f =>
    let holds B := forall A, admitted M only A -> in_the_end (fun T => merit Q (f A B T) <= x) in
    if helps Q then forall B, legal_nature M B -> holds B
    else exists B, legal_nature M B /\ holds B).

(** * Claims *)

(** The answer to the question in state s is within [error] of v, whichever
    player commits first, and by the lim inf and the lim sup alike. *)
Definition value_within (M : mdp) (Q : question) (s : nat) (v : extended) (error : R) : Prop :=
  let m := if minimizes Q then negated v else v in
  at_least M Q (given Q) s (shifted m (- error)) /\ at_most M Q (given Q) s (shifted m error).

(** From s the policy gets some merit, and no agent gets more than [loss] above it. *)
Definition loses_at_most (M : mdp) (Q : question) (s : nat) (pi : stationary) (loss : R) : Prop :=
  exists m, at_least M Q (Some pi) s m /\ at_most M Q None s (shifted m loss).
