(** What the theorems speak of. Part I has the objects of Yang, Chen and Chi
    (2026): robust MDPs with total-variation balls, their values and gains, and
    the two optimal bias spans. Part II says what a checked result means.

    This file has no proofs. Values and gains are defined by expected rewards;
    that they solve Bellman equations is proved elsewhere.

    States are the naturals below [states M], and actions those below
    [actions M]. A vector is a function on all naturals, of which only the
    first entries are ever read. *)

From Coq Require Export Reals.
From Coq Require Import ClassicalEpsilon.
From Coq Require List.
Open Scope R_scope.

(** * Part I. The paper *)

(** ** Vectors *)

Definition vector := nat -> R.

(** f 0 + ... + f (n - 1). *)
Fixpoint sum (n : nat) (f : vector) : R :=
  match n with O => 0 | S k => sum k f + f k end.

(** The largest and the least of f 0, ..., f (n - 1), for n > 0. *)
Fixpoint maximum (n : nat) (f : vector) : R :=
  match n with O => f O | S k => Rmax (maximum k f) (f k) end.

Fixpoint minimum (n : nat) (f : vector) : R :=
  match n with O => f O | S k => Rmin (minimum k f) (f k) end.

Definition span (n : nat) (h : vector) : R := maximum n h - minimum n h.

(** The inner product: the mean of h, when p is a distribution. *)
Definition dot (n : nat) (p h : vector) : R := sum n (fun i => p i * h i).

Definition distribution (n : nat) (p : vector) : Prop :=
  (forall i, (i < n)%nat -> 0 <= p i) /\ sum n p = 1.

(** The distribution that is sure of i. *)
Definition point (i : nat) : vector := fun j => if Nat.eqb j i then 1 else 0.

Definition total_variation (n : nat) (p q : vector) : R :=
  sum n (fun i => Rabs (p i - q i)) / 2.

(** p is a distribution within distance sigma of the centre. *)
Definition ball (n : nat) (centre : vector) (sigma : R) (p : vector) : Prop :=
  distribution n p /\ total_variation n p centre <= sigma.

(** ** Limits, infima and suprema *)

(** The real number with a property. If none has it, this is a number of which
    nothing can be proved, so a theorem about it must show that one exists. *)
Definition the (property : R -> Prop) : R := epsilon (inhabits 0) property.

(** [Un_cv u l] is the standard library's "u converges to l". *)
Definition limit (u : nat -> R) : R := the (Un_cv u).

(** The greatest lower bound, and the least upper bound, of f on the set D. *)
Definition is_infimum {X : Type} (D : X -> Prop) (f : X -> R) (m : R) : Prop :=
  (forall x, D x -> m <= f x) /\
  (forall b, (forall x, D x -> b <= f x) -> b <= m).

Definition is_supremum {X : Type} (D : X -> Prop) (f : X -> R) (m : R) : Prop :=
  (forall x, D x -> f x <= m) /\
  (forall b, (forall x, D x -> f x <= b) -> m <= b).

Definition infimum {X : Type} (D : X -> Prop) (f : X -> R) : R := the (is_infimum D f).
Definition supremum {X : Type} (D : X -> Prop) (f : X -> R) : R := the (is_supremum D f).

(** ** Robust MDPs *)

(** P s a t is the probability that action a leads from s to t. *)
Definition kernel := nat -> nat -> vector.

(** pi s a is the probability of action a in state s. *)
Definition policy := nat -> vector.

Record model := {
  states : nat;
  actions : nat;
  reward : nat -> nat -> R;
  nominal : kernel;
  radius : nat -> nat -> R
}.

(** What the paper asks of every model. *)
Record valid (M : model) : Prop := {
  some_state : (0 < states M)%nat;
  some_action : (0 < actions M)%nat;
  reward_range : forall s a, (s < states M)%nat -> (a < actions M)%nat ->
    0 <= reward M s a <= 1;
  nominal_row : forall s a, (s < states M)%nat -> (a < actions M)%nat ->
    distribution (states M) (nominal M s a);
  radius_nonneg : forall s a, (s < states M)%nat -> (a < actions M)%nat ->
    0 <= radius M s a
}.

(** Each pair has a radius of its own. The paper's sigma bounds them all. *)
Definition radii_at_most (M : model) (sigma : R) : Prop :=
  forall s a, (s < states M)%nat -> (a < actions M)%nat -> radius M s a <= sigma.

(** The rows that nature may choose for action a in state s. *)
Definition allowed_row (M : model) (s a : nat) : vector -> Prop :=
  ball (states M) (nominal M s a) (radius M s a).

(** The uncertainty set: each row is chosen apart from the others. *)
Definition allowed_kernel (M : model) (P : kernel) : Prop :=
  forall s a, (s < states M)%nat -> (a < actions M)%nat -> allowed_row M s a (P s a).

(** The nominal MDP: the same model with every radius 0. *)
Definition without_nature (M : model) : model :=
  {| states := states M; actions := actions M; reward := reward M; nominal := nominal M;
     radius := fun _ _ => 0 |}.

(** Policies are stationary, and may be randomised. *)
Definition is_policy (M : model) (pi : policy) : Prop :=
  forall s, (s < states M)%nat -> distribution (actions M) (pi s).

(** The policy that always takes action [choice s] in state s. *)
Definition deterministic (choice : nat -> nat) : policy := fun s => point (choice s).

(** ** Expected rewards *)

(** The expectation of r(s_0, a_0) + ... + gamma^(T-1) r(s_(T-1), a_(T-1)) from
    s_0 = s, when pi draws the actions and P the states. *)
Fixpoint expected_sum (M : model) (pi : policy) (P : kernel) (gamma : R) (T : nat) : vector :=
  match T with
  | O => fun _ => 0
  | S T' => fun s => dot (actions M) (pi s) (fun a =>
      reward M s a + gamma * dot (states M) (P s a) (expected_sum M pi P gamma T'))
  end.

(** The discounted value of pi under one kernel; under the worst kernel, which
    is V^(pi,sigma); and of the best policy, which is V^(star,sigma). *)
Definition value (M : model) (gamma : R) (pi : policy) (P : kernel) : vector :=
  fun s => limit (fun T => expected_sum M pi P gamma T s).

Definition robust_value (M : model) (gamma : R) (pi : policy) : vector :=
  fun s => infimum (allowed_kernel M) (fun P => value M gamma pi P s).

Definition optimal_value (M : model) (gamma : R) : vector :=
  fun s => supremum (is_policy M) (fun pi => robust_value M gamma pi s).

(** The gain, or long-run average reward, in the same three senses: rho^pi_P,
    rho^(pi,sigma) and rho^(star,sigma). Each has the initial state as an
    argument; that it does not matter under Assumption 1 is a theorem. *)
Definition gain (M : model) (pi : policy) (P : kernel) : vector :=
  fun s => limit (fun T => expected_sum M pi P 1 T s / INR T).

Definition robust_gain (M : model) (pi : policy) : vector :=
  fun s => infimum (allowed_kernel M) (fun P => gain M pi P s).

Definition optimal_gain (M : model) : vector :=
  fun s => supremum (is_policy M) (fun pi => robust_gain M pi s).

(** rho^star: the best gain under the nominal kernel. *)
Definition nominal_optimal_gain (M : model) : vector :=
  fun s => supremum (is_policy M) (fun pi => gain M pi (nominal M) s).

(** ** Assumption 1 *)

(** P_pi: the Markov chain on states that a policy and a kernel induce. *)
Definition chain (M : model) (pi : policy) (P : kernel) : nat -> vector :=
  fun s t => dot (actions M) (pi s) (fun a => P s a t).

(** The chain Q on n states can go from one state to another, in any number of
    steps or in none. *)
Inductive reaches (n : nat) (Q : nat -> vector) : nat -> nat -> Prop :=
  | reaches_here s : reaches n Q s s
  | reaches_step s t u : (t < n)%nat -> 0 < Q s t -> reaches n Q t u -> reaches n Q s u.

(** A state is recurrent if the chain can come back from wherever it goes. *)
Definition recurrent (n : nat) (Q : nat -> vector) (s : nat) : Prop :=
  (s < n)%nat /\ forall t, reaches n Q s t -> reaches n Q t s.

Definition one_recurrent_class (n : nat) (Q : nat -> vector) : Prop :=
  (exists s, recurrent n Q s) /\
  (forall s t, recurrent n Q s -> recurrent n Q t -> reaches n Q s t).

(** Assumption 1. *)
Definition unichain (M : model) : Prop :=
  forall pi P, is_policy M pi -> allowed_kernel M P ->
    one_recurrent_class (states M) (chain M pi P).

(** ** Bellman operators *)

(** The least mean of v that nature can bring about after action a in state s. *)
Definition worst_mean (M : model) (s a : nat) (v : vector) : R :=
  infimum (allowed_row M s a) (fun p => dot (states M) p v).

(** T^pi_(gamma,sigma) and T_(gamma,sigma). At gamma = 1 the second is T_sigma. *)
Definition policy_bellman (M : model) (gamma : R) (pi : policy) (v : vector) : vector :=
  fun s => dot (actions M) (pi s) (fun a => reward M s a + gamma * worst_mean M s a v).

Definition bellman (M : model) (gamma : R) (v : vector) : vector :=
  fun s => maximum (actions M) (fun a => reward M s a + gamma * worst_mean M s a v).

(** T_0. *)
Definition nominal_bellman (M : model) (h : vector) : vector :=
  fun s => maximum (actions M) (fun a => reward M s a + dot (states M) (nominal M s a) h).

(** ** Optimal biases and their spans *)

Definition robust_bias (M : model) (h : vector) : Prop :=
  forall s, (s < states M)%nat -> optimal_gain M s + h s = bellman M 1 h s.

Definition nominal_bias (M : model) (h : vector) : Prop :=
  forall s, (s < states M)%nat -> nominal_optimal_gain M s + h s = nominal_bellman M h s.

(** H_sigma. *)
Definition robust_span (M : model) : R :=
  Rmax 1 (infimum (robust_bias M) (span (states M))).

(** H_0. *)
Definition nominal_span (M : model) : R :=
  Rmax 1 (infimum (nominal_bias M) (span (states M))).

(** * Part II. Checked results

    A result may be about a wider kind of model than the paper's, and is true
    against players who see the whole history. The last definitions say when the
    two parts speak of the same thing. *)

Module Game.
Export List ListNotations.

(** ** Models *)

(** Nature may move mass to any state, or to the nominal row's successors. *)
Inductive support := Full | Nominal.

Inductive divergence := KL | ChiSquared.

(** The divergence of p from q, where p is 0 wherever q is. A term whose first
    factor is 0 is 0, so 0 ln 0 = 0 and the states beyond q add nothing. *)
Definition diverges_by (kind : divergence) (n : nat) (p q : vector) : R :=
  match kind with
  | KL => sum n (fun t => p t * ln (p t / q t))
  | ChiSquared => sum n (fun t => (p t - q t) ^ 2 / q t)
  end.

(** [Ball] is by total variation. *)
Inductive ambiguity :=
  | Ball (where_to : support) (centre : vector) (sigma : R)
  | Box (lower upper : vector)
  | Contamination (where_to : support) (centre : vector) (sigma : R)
  | Divergence (kind : divergence) (centre : vector) (sigma : R).

(** What follows one action in one state. *)
Record row := { row_reward : R; transition_reward : vector; row_set : ambiguity }.

(** States are the naturals below [size M], and the actions of a state s are
    those below [choices M s]. *)
Record mdp := { size : nat; choices : nat -> nat; row_at : nat -> nat -> row }.

Definition keeps_to (n : nat) (centre p : vector) : Prop :=
  forall t, (t < n)%nat -> centre t = 0 -> p t = 0.

(** The distributions on n states that nature may pick. *)
Definition allowed (n : nat) (r : row) (p : vector) : Prop :=
  match row_set r with
  | Ball Full centre sigma => ball n centre sigma p
  | Ball Nominal centre sigma => ball n centre sigma p /\ keeps_to n centre p
  | Box lower upper =>
      distribution n p /\ forall t, (t < n)%nat -> lower t <= p t <= upper t
  | Contamination where_to centre sigma =>
      distribution n p /\ exists u,
        distribution n u /\ (where_to = Nominal -> keeps_to n centre u) /\
        forall t, (t < n)%nat -> p t = (1 - sigma) * centre t + sigma * u t
  | Divergence kind centre sigma =>
      distribution n p /\ keeps_to n centre p /\ diverges_by kind n p centre <= sigma
  end.

(** The expected reward when nature picks p. Under full support nature can reach
    states that have no transition reward, so the nominal row averages them. *)
Definition payoff (n : nat) (r : row) (p : vector) : R :=
  row_reward r +
  dot n match row_set r with
        | Ball Full centre _ | Contamination Full centre _ => centre
        | _ => p
        end (transition_reward r).

(** ** Strategies *)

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

Definition always (pi : stationary) : agent := fun _ => pi.

(** The agent that follows [pi t] at step t, counted from 0. *)
Definition by_step (pi : nat -> stationary) : agent := fun past => pi (length past).

(** The agents in question: all, or only one. *)
Definition admitted (M : mdp) (only : option agent) (A : agent) : Prop :=
  legal_agent M A /\ match only with Some that => A = that | None => True end.

(** ** Expected rewards *)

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

  (** The mean of f over the history and the state that follow one round. *)
  Definition after (past : history) (s : nat) (f : history -> vector) : R :=
    round past s (fun a p => dot (size M) p (f ((s, a, p) :: past))).

  (** The chance to be [inside] at each of the steps 0 to T. *)
  Fixpoint stayed (inside : nat -> bool) (T : nat) (past : history) (s : nat) : R :=
    if inside s then match T with O => 1 | S T' => after past s (stayed inside T') end else 0.

  (** The chance to be [inside] at step T. *)
  Fixpoint occupied (inside : nat -> bool) (T : nat) (past : history) (s : nat) : R :=
    match T with O => if inside s then 1 else 0 | S T' => after past s (occupied inside T') end.

  (** The chance of having arrived tends to 1. *)
  Definition arrives (target : nat -> bool) (s : nat) : Prop :=
    Un_cv (fun T => reached target (fun _ => false) T [] s) 1.

  (** Its limit in T is the expected reward until the target, if the play
      arrives. If not, it is T, whose limit is infinite. *)
  Definition earned_to_arrive (target : nat -> bool) (T : nat) (s : nat) : R :=
    if excluded_middle_informative (arrives target s) then earned target 1 T [] s else INR T.
End Play.

(** ** Questions *)

(** What may be asked of a fixed number of steps. *)
Inductive outcome :=
  | Rewards (gamma : R)
  | Reached (target avoid : nat -> bool)
  | Stayed (inside : nat -> bool)
  | Occupied (inside : nat -> bool).

Inductive objective :=
  | Discounted (gamma : R)
  | Average
  | Reach (target avoid : nat -> bool)
  | Total
  | Arrive (target : nat -> bool)
  | Stay (inside : nat -> bool)
  | Share (inside : nat -> bool)
  | Horizon (steps : nat) (what : outcome).

Record question := {
  goal : objective;
  stops : nat -> bool;    (** The states of [until]. Arriving, staying and occupying ignore them. *)
  minimizes : bool;       (** Rewards are costs. *)
  helps : bool;           (** Nature is on the agent's side. *)
  given : option agent    (** The policy to evaluate; otherwise the optimum is asked. *)
}.

(** What two strategies score in T rounds. The question asks for its limit in T. *)
Definition score := agent -> nature -> nat -> R.

Definition measured (M : mdp) (Q : question) (what : outcome) (A : agent) (B : nature)
    : nat -> history -> nat -> R :=
  match what with
  | Rewards gamma => earned M A B (stops Q) gamma
  | Reached target avoid => reached M A B target (fun t => orb (avoid t) (stops Q t))
  | Stayed inside => stayed M A B inside
  | Occupied inside => occupied M A B inside
  end.

(** The score of the question from the state s has a property. The total reward
    is the limit of the discounted value as the discount nears 1, so there the
    discounted score must have it for all discounts near enough to 1. With a
    horizon the score is the same for all T. *)
Definition score_has (M : mdp) (Q : question) (s : nat) (property : score -> Prop) : Prop :=
  match goal Q with
  | Discounted gamma => property (fun A B T => earned M A B (stops Q) gamma T [] s)
  | Average => property (fun A B T => earned M A B (stops Q) 1 T [] s / INR T)
  | Reach target avoid =>
      property (fun A B T => reached M A B target (fun t => orb (avoid t) (stops Q t)) T [] s)
  | Total => exists near, near < 1 /\ forall gamma, near < gamma < 1 ->
      property (fun A B T => earned M A B (stops Q) gamma T [] s)
  | Arrive target => property (fun A B T => earned_to_arrive M A B target T s)
  | Stay inside => property (fun A B T => stayed M A B inside T [] s)
  | Share inside => property (fun A B T => sum T (fun t => occupied M A B inside t [] s) / INR T)
  | Horizon steps what => property (fun A B _ => measured M Q what A B steps [] s)
  end.

(** ** Bounds on a value *)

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
Definition at_least (M : mdp) (Q : question) (only : option agent) (s : nat)
    (lo : extended) : Prop :=
  forall x, less (Finite x) lo -> score_has M Q s (fun f =>
    let gets A B := in_the_end (fun T => x <= merit Q (f A B T)) in
    exists A, admitted M only A /\
      if helps Q then exists B, legal_nature M B /\ gets A B
      else forall B, legal_nature M B -> gets A B).

(** For every x above hi, one nature holds all admitted agents to a merit of x in
    the limit; if nature helps, every nature does. That is,
    hi >= inf (or sup) over natures of sup over agents of the lim sup. *)
Definition at_most (M : mdp) (Q : question) (only : option agent) (s : nat)
    (hi : extended) : Prop :=
  forall x, less hi (Finite x) -> score_has M Q s (fun f =>
    let holds B := forall A, admitted M only A -> in_the_end (fun T => merit Q (f A B T) <= x) in
    if helps Q then forall B, legal_nature M B -> holds B
    else exists B, legal_nature M B /\ holds B).

(** ** Claims *)

(** The answer to the question in state s is within [error] of v, whichever
    player commits first, and by the lim inf and the lim sup alike. *)
Definition value_within (M : mdp) (Q : question) (s : nat) (v : extended) (error : R) : Prop :=
  let m := if minimizes Q then negated v else v in
  at_least M Q (given Q) s (shifted m (- error)) /\ at_most M Q (given Q) s (shifted m error).

(** From s the policy gets some merit, and no agent gets more than [loss] above it. *)
Definition loses_at_most (M : mdp) (Q : question) (s : nat) (pi : agent) (loss : R) : Prop :=
  exists m, at_least M Q (Some pi) s m /\ at_most M Q None s (shifted m loss).

(** ** Thresholds *)

Inductive inequality := Below | AtMost | AtLeast | Above.

Definition contrary (r : inequality) : inequality :=
  match r with Below => AtLeast | AtMost => Above | AtLeast => Below | Above => AtMost end.

Definition answer_at_least (M : mdp) (Q : question) (s : nat) (b : R) : Prop :=
  if minimizes Q then at_most M Q (given Q) s (Finite (- b))
  else at_least M Q (given Q) s (Finite b).

Definition answer_at_most (M : mdp) (Q : question) (s : nat) (b : R) : Prop :=
  if minimizes Q then at_least M Q (given Q) s (Finite (- b))
  else at_most M Q (given Q) s (Finite b).

(** The answer to the question in state s stands in the relation r to the bound. *)
Definition satisfies (M : mdp) (Q : question) (s : nat) (r : inequality) (bound : R) : Prop :=
  match r with
  | Below => exists b, b < bound /\ answer_at_most M Q s b
  | AtMost => answer_at_most M Q s bound
  | AtLeast => answer_at_least M Q s bound
  | Above => exists b, bound < b /\ answer_at_least M Q s b
  end.

(** ** The paper's setting as a game *)

(** G has the states, actions, rewards and balls of M, with full support. *)
Definition same_model (G : mdp) (M : model) : Prop :=
  size G = states M /\ forall s, (s < states M)%nat ->
    choices G s = actions M /\ forall a, (a < actions M)%nat ->
      row_set (row_at G s a) = Ball Full (nominal M s a) (radius M s a) /\
      payoff (size G) (row_at G s a) (nominal M s a) = reward M s a.

(** The lotteries give each action the chance that pi gives it. *)
Definition same_policy_as (M : model) (lotteries : stationary) (pi : policy) : Prop :=
  forall s a, (s < states M)%nat -> (a < actions M)%nat ->
    expect (lotteries s) (fun b => point b a) = pi s a.

(** Q asks for the greatest reward against nature, and no state stops the play. *)
Definition asks_optimum (Q : question) (what : objective) : Prop :=
  goal Q = what /\ (forall s, stops Q s = false) /\
  minimizes Q = false /\ helps Q = false /\ given Q = None.

End Game.
