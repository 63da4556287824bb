(** Notions that only a few statements need, in the order of Theorems.v. Look
    each up when a statement uses it. This file has no proofs. *)

From Coq Require Import List.
From Rmdp Require Export Definitions.
Import ListNotations.

(** * Earlier span parameters *)

(** m is the largest value of f on the set D. *)
Definition is_maximum (D : vector -> Prop) (f : vector -> R) (m : R) : Prop :=
  (exists x, D x /\ f x = m) /\ (forall x, D x -> f x <= m).

(** h is a bias of pi under the kernel P: it solves the Poisson equation. *)
Definition ordinary_bias (M : model) (pi : policy) (P : kernel) (h : vector) : Prop :=
  forall s, (s < states M)%nat ->
    gain M pi P s + h s
    = dot (actions M) (pi s) (reward M s) + dot (states M) (chain M pi P s) h.

(** H_Roch: the largest span of a bias of pi, over all allowed kernels. *)
Definition roch_span (M : model) (pi : policy) : R :=
  Rmax 1 (supremum (fun h => exists P, allowed_kernel M P /\ ordinary_bias M pi P h)
                   (span (states M))).

(** pi is robustly optimal, and P is a worst kernel for it. *)
Definition optimal_against (M : model) (pi : policy) (P : kernel) : Prop :=
  is_policy M pi /\ allowed_kernel M P /\
  forall s, (s < states M)%nat ->
    robust_gain M pi s = optimal_gain M s /\ gain M pi P s = robust_gain M pi s.

(** H_RHI: the largest span of a bias, over all such pairs. *)
Definition rhi_span (M : model) : R :=
  Rmax 1 (supremum (fun h => exists pi P, optimal_against M pi P /\ ordinary_bias M pi P h)
                   (span (states M))).

(** * Comparing a model with its estimate *)

Definition is_kernel (M : model) (P : kernel) : Prop :=
  forall s a, (s < states M)%nat -> (a < actions M)%nat -> distribution (states M) (P s a).

(** The same rewards and radii, with the balls centred on an estimated kernel. *)
Definition recentred (M : model) (estimate : kernel) : model :=
  {| states := states M; actions := actions M; reward := reward M; nominal := estimate;
     radius := radius M |}.

Definition sup_norm (n : nat) (v : vector) : R := maximum n (fun i => Rabs (v i)).

Definition sup_distance (n : nat) (u v : vector) : R := sup_norm n (fun i => u i - v i).

Definition discount_optimal (M : model) (gamma : R) (pi : policy) : Prop :=
  is_policy M pi /\
  forall s, (s < states M)%nat -> robust_value M gamma pi s = optimal_value M gamma s.

(** P^v: each row of P minimises the mean of v over its ball. *)
Definition worst_for (M : model) (v : vector) (P : kernel) : Prop :=
  allowed_kernel M P /\
  forall s a q, (s < states M)%nat -> (a < actions M)%nat -> allowed_row M s a q ->
    dot (states M) (P s a) v <= dot (states M) q v.

(** (I - gamma Q)^-1 x: the vector y with y - gamma Q y = x. *)
Definition resolvent (n : nat) (gamma : R) (Q : nat -> vector) (x : vector) : vector :=
  fun s => the (fun entry => exists y,
    (forall i, (i < n)%nat -> y i - gamma * dot n (Q i) y = x i) /\ y s = entry).

(** |(Q - Q') v|, entry by entry. *)
Definition mean_gap (n : nat) (Q Q' : nat -> vector) (v : vector) : vector :=
  fun s => Rabs (dot n (fun t => Q s t - Q' s t) v).

(** * Anchors and variances *)

(** V^(star,0): the best discounted value under the nominal kernel. *)
Definition nominal_optimal_value (M : model) (gamma : R) : vector :=
  fun s => supremum (is_policy M) (fun pi => value M gamma pi (nominal M) s).

(** A nominal anchor is a supersolution of the nominal Bellman equation. *)
Definition anchor (M : model) (level : R) (h : vector) : Prop :=
  forall s, (s < states M)%nat -> level + h s >= nominal_bellman M h s.

(** beta: how far an anchor's level lies above the least of the scaled values v. *)
Definition anchor_defect (n : nat) (gamma level : R) (v : vector) : R :=
  Rmax (level - (1 - gamma) * minimum n v) 0.

(** B(R, beta), where [bound] is R and [anchor_span] is H_anc. *)
Definition local_budget (anchor_span sigma gamma bound beta : R) : R :=
  anchor_span + bound * beta + sigma * bound ^ 2 + (1 - gamma) * bound ^ 2.

Definition variance (n : nat) (q f : vector) : R :=
  dot n q (fun i => f i * f i) - dot n q f * dot n q f.

(** * The lower bound

    States and actions count from 0, so each is the paper's less one. With n
    states, 0, 1 and 2 are the reward states, 3 is the delay state, n - 1 is the
    decision state, and any others are padding. The favoured action phi is 1 or
    2, and its rival is 3 - phi. *)

(** ** The template *)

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

(** ** Return times and the gap condition *)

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

(** ** The two choices of parameters that Lemmas 5 to 8 are about *)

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

(** ** The class of Theorem 1 *)

Definition in_class (n k : nat) (H_0 H_sigma sigma : R) (M : model) : Prop :=
  valid M /\ unichain M /\ radii_at_most M sigma /\ states M = n /\ actions M = k /\
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.

(** ** Samples *)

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

(** ** Algorithms *)

(** A random policy, given by the chance of each set of policies. Only what
    holds for the outer measure of any probability is asked, so no law is left
    out and no set has to be measurable. *)
Definition random_policy := (policy -> Prop) -> R.

Record is_random_policy (n k : nat) (chance : random_policy) : Prop := {
  chance_range : forall E, 0 <= chance E <= 1;
  chance_monotone : forall E F : policy -> Prop, (forall pi, E pi -> F pi) -> chance E <= chance F;
  chance_union : forall E F, chance (fun pi => E pi \/ F pi) <= chance E + chance F;
  chance_policy : chance (fun pi => forall s, (s < n)%nat -> distribution k (pi s)) = 1
}.

(** An algorithm is told the rewards and the radii. It sees the samples, and
    returns a random policy. *)
Definition algorithm := (nat -> nat -> R) -> (nat -> nat -> R) -> data -> random_policy.

Definition is_algorithm (n k : nat) (learn : algorithm) : Prop :=
  forall rewards radii seen, is_random_policy n k (learn rewards radii seen).

(** From every initial state, pi is more than epsilon short of the optimum. *)
Definition loses (M : model) (epsilon : R) (pi : policy) : Prop :=
  forall s, (s < states M)%nat -> optimal_gain M s - robust_gain M pi s > epsilon.

(** The probability of that, over the samples and the algorithm's own draws. *)
Definition failure (learn : algorithm) (N : nat) (epsilon : R) (M : model) : R :=
  samples M N (fun seen => learn (reward M) (radius M) seen (loses M epsilon)).

(** * A small model, for Examples.v *)

(** The vector (x, y). *)
Definition two (x y : R) : vector := fun i => match i with O => x | _ => y end.

(** State 0 pays nothing and state 1 pays 1. From state 0, action 0 climbs with
    probability q, and nature has no say. Action 1 climbs with probability 1/2,
    which nature can lower to 1/8. State 1 slips back with probability 1/8,
    which nature can raise to 1/4. *)
Definition hill_kernel (q : R) : kernel := fun s a =>
  match s, a with
  | O, O => two (1 - q) q
  | O, _ => two (1 / 2) (1 / 2)
  | _, _ => two (1 / 8) (7 / 8)
  end.

(** The true q is 1/4. So action 1 is nominally best, and action 0 robustly. *)
Definition hill : model :=
  {| states := 2; actions := 2;
     reward := fun s _ => two 0 1 s;
     nominal := hill_kernel (1 / 4);
     radius := fun s a => two (two 0 (3 / 8) a) (1 / 8) s |}.

(** An estimate that is poor enough to make action 1 look robustly best. *)
Definition hill_estimate : kernel := hill_kernel (1 / 16).

Definition careful : policy := deterministic (fun _ => 0%nat).
Definition bold : policy := deterministic (fun _ => 1%nat).
