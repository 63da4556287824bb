(** Notions that only one or two of the paper's statements need, and the small
    model on which the statements are shown to apply. This file has no proofs. *)

From Rmdp Require Export Definitions.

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

(** * An example *)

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
