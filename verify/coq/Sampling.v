(** What the bounds on samples speak of: probability, the empirical model, the
    solver's tolerance and Algorithm 1. This file has no proofs.

    The law of the samples is [samples] of Notions.v, the finite product that
    Theorem 1 uses too. *)

From Coq Require Import List ClassicalEpsilon.
From Rmdp Require Export Notions.
Import ListNotations.

(** * Probability *)

(** 1 if the claim holds, and 0 if not. *)
Definition indicator (claim : Prop) : R := if excluded_middle_informative claim then 1 else 0.

(** The probability of an event is the expectation of its indicator. *)
Definition probability {X : Type} (law : random X) (event : X -> Prop) : R :=
  law (fun x => indicator (event x)).

(** The event has a probability of at least 1 - [risk]. *)
Definition likely {X : Type} (law : random X) (risk : R) (event : X -> Prop) : Prop :=
  1 - risk <= probability law event.

(** * The empirical model *)

(** The successors that were drawn for action a in state s. *)
Definition successors (seen : data) (s a : nat) : list nat := nth a (nth s seen []) [].

(** The share of each state among N draws. *)
Definition frequencies (N : nat) (draws : list nat) : vector :=
  fun t => sum N (fun i => point (nth i draws 0%nat) t) / INR N.

(** P-hat^0. *)
Definition empirical_kernel (N : nat) (seen : data) : kernel :=
  fun s a => frequencies N (successors seen s a).

(** The known rewards and radii, with the balls centred on P-hat^0. It does not
    read the nominal kernel of M. Its values are the paper's hatted ones. *)
Definition empirical (M : model) (N : nat) (seen : data) : model :=
  recentred M (empirical_kernel N seen).

(** A solver with this tolerance, run on M at the discount gamma, may return pi.
    The theorems hold for all such policies at once. So they cover every
    solver, whether it draws lots or not. *)
Definition solves (M : model) (gamma tolerance : R) (pi : policy) : Prop :=
  is_policy M pi /\
  sup_distance (states M) (optimal_value M gamma) (robust_value M gamma pi) <= tolerance.

(** * Scales *)

(** iota. *)
Definition log_factor (M : model) (gamma : R) (N : nat) (delta : R) : R :=
  ln (54 * INR (states M) * INR (actions M) * INR N ^ 2 / ((1 - gamma) * delta)).

(** H_anc, for an anchor with the bias h. *)
Definition anchor_scale (n : nat) (h : vector) : R := Rmax 1 (span n h).

(** * Algorithm 1 *)

(** Given the samples [seen] and the spans H_0 and H_sigma, Algorithm 1 may return pi. *)
Definition algorithm_1 (M : model) (N : nat) (sigma H_0 H_sigma epsilon tolerance : R)
    (seen : data) (pi : policy) : Prop :=
  let M_hat := empirical M N seen in
  let nominal_branch := H_0 < H_sigma /\ 7 * sigma * H_0 <= epsilon in
  (nominal_branch -> solves (without_nature M_hat) (1 - epsilon / (20 * H_0)) tolerance pi) /\
  (~ nominal_branch -> solves M_hat (1 - epsilon / (3 * H_sigma)) tolerance pi).

(** From every initial state, pi is within epsilon of the robust optimal gain. *)
Definition near_optimal (M : model) (epsilon : R) (pi : policy) : Prop :=
  forall s, (s < states M)%nat -> optimal_gain M s - robust_gain M pi s <= epsilon.
