(** The objects of the paper's lower bound: the hard instances, return times,
    samples, and algorithms that learn from them. This file has no proofs.

    States and actions count from 0, so each is the paper's less one. With n
    states, 0, 1 and 2 are the reward states, 3 is the delay state, n - 1 is the
    decision state, and any others are padding. The favoured action phi is 1 or
    2, and its rival is 3 - phi. *)

From Coq Require Import List.
From Rmdp Require Export Definitions.
Import ListNotations.

(** * The template *)

Record template := {
  p0 : R; q0 : R; sigma0 : R; r0 : R;
  p1 : R; q1 : R; sigma1 : R; r1 : R;
  delta : R
}.

(** The ranges of the parameters. That p0, p1 and delta are at most 1 follows. *)
Definition admissible (t : template) : Prop :=
  0 <= p0 t /\ 0 < q0 t <= 1 /\ 0 <= sigma0 t /\ 0 <= r0 t <= 1 /\
  0 <= p1 t /\ 0 < q1 t <= 1 /\ 0 <= sigma1 t /\ 0 <= r1 t <= 1 /\
  0 <= delta t /\ sigma0 t + p0 t <= 1 /\ sigma1 t + p1 t + delta t <= 1.

(** Action a leads from the decision state to reward state a with probability
    [budget t a + entry t phi a], of which nature may move [budget t a]. That
    state pays [pay t a], and under action a is left with probability
    [leave t a]. *)
Definition entry (t : template) (phi a : nat) : R :=
  match a with
  | 0%nat => p0 t
  | 1%nat | 2%nat => p1 t + (if a =? phi then delta t else 0)
  | _ => 0
  end.

Definition budget (t : template) (a : nat) : R :=
  match a with 0%nat => sigma0 t | 1%nat | 2%nat => sigma1 t | _ => 0 end.

Definition pay (t : template) (a : nat) : R :=
  match a with 0%nat => r0 t | 1%nat | 2%nat => r1 t | _ => 0 end.

Definition leave (t : template) (a : nat) : R :=
  match a with 0%nat => q0 t | 1%nat | 2%nat => q1 t | _ => 1 end.

(** To state i with probability x, and otherwise to state j. *)
Definition coin (x : R) (i j : nat) : vector := fun s => x * point i s + (1 - x) * point j s.

(** M_phi, with n states and k actions. *)
Definition instance (t : template) (n k phi : nat) : model := {|
  states := n;
  actions := k;
  reward := fun s _ => pay t s;
  nominal := fun s a =>
    if (s =? n - 1) && (a <? 3) then coin (budget t a + entry t phi a) a (n - 1)
    else if (s <? 3) && (a =? s) then coin (leave t s) (n - 1) s
    else point (n - 1);
  radius := fun s a => if s =? n - 1 then budget t a else 0
|}%bool.

(** The paper's P-bar: nature spends each budget on the delay state. *)
Definition delay_kernel (t : template) (n k phi : nat) : kernel := fun s a =>
  if ((s =? n - 1) && (a <? 3))%bool
  then fun u => entry t phi a * point a u + budget t a * point 3 u
                + (1 - entry t phi a - budget t a) * point (n - 1) u
  else nominal (instance t n k phi) s a.

(** pi_a. *)
Definition always (a : nat) : policy := deterministic (fun _ => a).

(** * Return times and the gap condition *)

(** The expectation of min(tau, T), where tau >= 1 is the first time at which
    the chain Q, started in s, is in z. *)
Fixpoint capped_time (n : nat) (Q : nat -> vector) (z T : nat) : vector :=
  match T with
  | O => fun _ => 0
  | S T' => fun s => 1 + dot n (Q s) (fun u => if u =? z then 0 else capped_time n Q z T' u)
  end.

(** The expected time to return to z. *)
Definition return_time (n : nat) (Q : nat -> vector) (z : nat) : R :=
  limit (fun T => capped_time n Q z T z).

(** T_a^sigma. *)
Definition cycle_time (t : template) (n k phi a : nat) : R :=
  return_time n (chain (instance t n k phi) (always a) (delay_kernel t n k phi)) (n - 1).

(** On both instances, every action but phi falls behind by more than epsilon,
    even when weighted by its share of the time. *)
Definition gap_condition (t : template) (n k : nat) (epsilon : R) : Prop :=
  forall phi a s, phi = 1%nat \/ phi = 2%nat -> (a < k)%nat -> a <> phi -> (s < n)%nat ->
    let T := cycle_time t n k phi in
    let rho b := robust_gain (instance t n k phi) (always b) s in
    T a / (T phi + T a) * (rho phi - rho a) > epsilon.

(** * The two choices of parameters that Lemmas 5 to 8 are about *)

Definition small_radius (H_0 H_sigma sigma epsilon : R) : template :=
  let m := Rmin H_0 H_sigma in {|
    p0 := sigma / 5; q0 := 2 * sigma / 5; sigma0 := sigma; r0 := sigma * m / 4;
    p1 := sigma * m / (2 * H_sigma); q1 := sigma * m / (2 * H_sigma);
    sigma1 := sigma / 4; r1 := 3 * sigma * m / 16;
    delta := 100 * epsilon / H_sigma
  |}.

Definition large_radius (H_0 H_sigma sigma epsilon : R) : template :=
  let m := Rmin H_0 H_sigma in {|
    p0 := 1 / m; q0 := 3 / m; sigma0 := 0; r0 := 1;
    p1 := 2 / H_sigma; q1 := 2 / H_sigma; sigma1 := sigma; r1 := 1;
    delta := 40 * epsilon / H_sigma
  |}.

(** * The class of Theorem 1 *)

Definition in_class (n k : nat) (H_0 H_sigma sigma : R) (M : model) : Prop :=
  valid M /\ unichain M /\ radii_at_most M sigma /\ states M = n /\ actions M = k /\
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.

(** * Samples *)

(** A random element of X, given by the expectation of each function of it. *)
Definition random (X : Type) := (X -> R) -> R.

(** The list of independent draws from [law 0], ..., [law (count - 1)]. *)
Fixpoint independent {X : Type} (count : nat) (law : nat -> random X) : random (list X) :=
  match count with
  | O => fun f => f []
  | S last => fun f => independent last law (fun xs => law last (fun x => f (xs ++ [x])))
  end.

(** For each state, and for each action, a list of successors. *)
Definition data := list (list (list nat)).

(** N independent successors of each pair, from the nominal kernel. *)
Definition samples (M : model) (N : nat) : random data :=
  independent (states M) (fun s =>
    independent (actions M) (fun a =>
      independent N (fun _ => dot (states M) (nominal M s a)))).

(** * Algorithms *)

(** A random policy, given by the chance of each set of policies. Only what
    holds for the outer measure of any probability is asked, so no law is left
    out and no set has to be measurable. *)
Definition lottery := (policy -> Prop) -> R.

Record is_lottery (n k : nat) (chance : lottery) : Prop := {
  chance_range : forall E, 0 <= chance E <= 1;
  chance_monotone : forall E F : policy -> Prop, (forall pi, E pi -> F pi) -> chance E <= chance F;
  chance_union : forall E F, chance (fun pi => E pi \/ F pi) <= chance E + chance F;
  chance_policy : chance (fun pi => forall s, (s < n)%nat -> distribution k (pi s)) = 1
}.

(** An algorithm is told the rewards and the radii. It sees the samples, and
    returns a random policy. *)
Definition algorithm := (nat -> nat -> R) -> (nat -> nat -> R) -> data -> lottery.

Definition is_algorithm (n k : nat) (learn : algorithm) : Prop :=
  forall rewards radii seen, is_lottery n k (learn rewards radii seen).

(** From every initial state, pi is more than epsilon short of the optimum. *)
Definition loses (M : model) (epsilon : R) (pi : policy) : Prop :=
  forall s, (s < states M)%nat -> optimal_gain M s - robust_gain M pi s > epsilon.

(** The probability of that, over the samples and the algorithm's own draws. *)
Definition failure (learn : algorithm) (N : nat) (epsilon : R) (M : model) : R :=
  samples M N (fun seen => learn (reward M) (radius M) seen (loses M epsilon)).
