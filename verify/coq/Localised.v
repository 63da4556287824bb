(** The terms of Lemmas 13 to 25: the events of the four lemmas on
    concentration, their intersection E(R), and the setting that the lemmas on
    E(R) share. This file has no proofs.

    [estimate] stands for P-hat^0, and [bound] for the radius R. Where the paper
    selects a worst kernel, every worst kernel is covered. *)

From Rmdp Require Export Sampling.

Definition stochastic_rows (n : nat) (Q : nat -> vector) : Prop :=
  forall s, (s < n)%nat -> distribution n (Q s).

(** The root of Var_Q(v), entry by entry. *)
Definition deviations (n : nat) (Q : nat -> vector) (v : vector) : vector :=
  fun s => sqrt (variance n (Q s) v).

(** The sup norm of G_Q x, where G_Q is (1 - gamma) (I - gamma Q)^-1. *)
Definition averaged (n : nat) (gamma : R) (Q : nat -> vector) (x : vector) : R :=
  sup_norm n (fun s => (1 - gamma) * resolvent n gamma Q x s).

Section Events.
Variables (C : R) (M : model) (estimate : kernel) (N : nat) (gamma iota : R).
Let n := states M.
Let M_hat := recentred M estimate.

(** The second part of Lemmas 15 and 16, for the one-step error in v under pi. *)
Definition small_on_average (pi : policy) (v error : vector) : Prop :=
  forall L, stochastic_rows n L ->
    averaged n gamma L error
    <= C * sqrt (iota / INR N) * averaged n gamma L (deviations n (chain M pi (nominal M)) v)
       + C * (span n v * iota / INR N).

Definition event_15 (V : vector) : Prop :=
  forall pi P P_hat, is_policy M pi -> worst_for M V P -> worst_for M_hat V P_hat ->
    let error := mean_gap n (chain M pi P_hat) (chain M pi P) V in
    (forall s, (s < n)%nat ->
       error s <= sqrt (2 * variance n (chain M pi (nominal M) s) V * iota / INR N)
                  + span n V * iota / INR N) /\
    small_on_average pi V error.

Definition event_16 (g : vector) : Prop :=
  forall pi, is_policy M pi ->
    let error := mean_gap n (chain M pi estimate) (chain M pi (nominal M)) g in
    (forall s, (s < n)%nat ->
       error s <= C * sqrt (variance n (chain M pi (nominal M) s) g * iota / INR N)
                  + C * (span n g * iota / INR N)) /\
    small_on_average pi g error.

Definition event_21 (pi : policy) (V : vector) : Prop :=
  forall s, (s < n)%nat ->
    Rabs (deviations n (chain M pi (nominal M)) V s - deviations n (chain M pi estimate) V s)
    <= 2 * span n V * sqrt (2 * (iota / INR N)).

Definition event_22 (bound : R) : Prop :=
  forall learned tolerance, solves M_hat gamma tolerance learned ->
    let V_hat := optimal_value M_hat gamma in
    let W_hat := robust_value M_hat gamma learned in
    span n W_hat <= bound -> span n V_hat <= bound ->
    forall P P_hat s, worst_for M W_hat P -> worst_for M_hat W_hat P_hat -> (s < n)%nat ->
      mean_gap n (chain M learned P_hat) (chain M learned P) W_hat s
      <= C * sqrt (iota / INR N) * deviations n (chain M learned (nominal M)) V_hat s
         + C * (bound * iota / INR N) + C * tolerance.

(** E(R), for the optimal policy [best] and an anchor with the bias h. *)
Definition good_event (best : policy) (h : vector) (bound : R) : Prop :=
  let U := optimal_value M gamma in
  event_15 U /\ event_16 h /\ event_21 best U /\ event_21 best h /\ event_22 bound.

End Events.

(** What Lemmas 13, 14, 19, 20, 24 and 25 assume. K is the constant of the
    events, and C that of the conditions on N. iota may be any number from 0 up,
    so the risk may be shared out over a grid of radii, as in the paper. *)
Record localised (K C : R) (M : model) (estimate : kernel) (N : nat) (sigma gamma iota level : R)
    (h : vector) (bound : R) (best learned : policy) (tolerance : R) : Prop := {
  localised_model : valid M /\ radii_at_most M sigma /\ is_kernel M estimate;
  localised_numbers : 1 / 2 <= gamma < 1 /\ (1 <= N)%nat /\ 0 <= iota;
  localised_anchor : anchor M level h /\ anchor_scale (states M) h <= bound;
  localised_best : discount_optimal M gamma best /\ exists choice, best = deterministic choice;
  localised_solver : solves (recentred M estimate) gamma tolerance learned;
  localised_spans :
    span (states M) (optimal_value M gamma) <= bound /\
    span (states M) (robust_value (recentred M estimate) gamma best) <= bound /\
    span (states M) (robust_value M gamma learned) <= bound /\
    span (states M) (robust_value (recentred M estimate) gamma learned) <= bound /\
    span (states M) (optimal_value (recentred M estimate) gamma) <= bound;
  localised_count :
    INR N >= C * (iota / (1 - gamma)) /\ INR N >= C * (sigma * iota / (1 - gamma) ^ 2);
  localised_event : good_event K M estimate N gamma iota best h bound
}.

(** Delta. *)
Definition comparison_error (M : model) (estimate : kernel) (gamma : R) (best learned : policy)
    : R :=
  let M_hat := recentred M estimate in
  sup_distance (states M) (robust_value M_hat gamma learned) (robust_value M gamma learned)
  + sup_distance (states M) (robust_value M_hat gamma best) (optimal_value M gamma).

(** The two terms that all six bounds have. The budget is that of the defect of
    V: it is B_star(R) if V is U, and B_emp(R) if V is W-hat. *)
Definition local_error (n N : nat) (sigma gamma iota level : R) (h : vector) (bound : R)
    (V : vector) : R :=
  let budget := local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V) in
  sqrt (budget * iota / (INR N * (1 - gamma) ^ 2)) + bound * iota / (INR N * (1 - gamma)).
