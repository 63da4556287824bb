(** The objects of Yang, Chen and Chi (2026): robust MDPs with total-variation
    balls, their values and gains, and the two optimal bias spans.

    This file has no proofs. Values and gains are defined by expected rewards;
    that they solve Bellman equations is proved elsewhere.

    States are the naturals below [states M], and actions those below
    [actions M]. A vector is a function on all naturals, of which only the
    first entries are ever read. *)

From Coq Require Export Reals.
From Coq Require Import ClassicalEpsilon.
Open Scope R_scope.

(** * Vectors *)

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

(** * Limits, infima and suprema *)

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

(** * Robust MDPs *)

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

(** Policies are stationary, and may be randomised. *)
Definition is_policy (M : model) (pi : policy) : Prop :=
  forall s, (s < states M)%nat -> distribution (actions M) (pi s).

(** The policy that always takes action [choice s] in state s. *)
Definition deterministic (choice : nat -> nat) : policy := fun s => point (choice s).

(** * Expected rewards *)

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

(** * Assumption 1 *)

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

(** * Bellman operators *)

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

(** * Optimal biases and their spans *)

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
