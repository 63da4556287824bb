(** The search of a KL or χ² ball for the least mean of a worth. Nothing is proved
    of it, and it need not be trusted: Curved.v tests whatever it finds.

    Nature gathers the mass on the successors of least first part if she can, then
    on those of least second part among them, and so on. At the first part c where
    she cannot, she tilts the row: by exp (- b c) for KL, and by 1 - b c, but not
    below 0, for χ². Newton's method finds the b that spends the radius. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Worth checker.Exponential.

(** A row, as its ratios to the centre, with a guess at their logarithms. *)
Record tilt := Tilt { ratio : N -> number; log_ratio : N -> number }.

(** Each successor t is meant to be worth at least [offset] - [excess t] [price]. *)
Record dual := Dual { offset : worth; price : worth; excess : N -> number }.

(** * Rough arithmetic *)

Definition greater (x y : number) : number := if is_le x y then y else x.
Definition lesser (x y : number) : number := if is_le x y then x else y.

Definition whole (k : Z) : number :=
  match k with Zpos p => Pos.iter_op add p one | _ => zero end.

Definition power_of_two (k : Z) : number :=
  match k with
  | Z0 => one
  | Zpos p => Pos.iter_op multiply p two
  | Zneg p => Pos.iter_op multiply p half
  end.

(** The greatest power of the base that is at most x, and its exponent. *)
Fixpoint power_below (fuel : nat) (base x : number) : Z * number :=
  match fuel, is_le base x with
  | S fewer, true =>
      let (k, power) := power_below fewer (multiply base base) x in
      let next := multiply power base in
      if is_le next x then (Z.succ (Z.double k), next) else (Z.double k, power)
  | _, _ => (0%Z, one)
  end.

(** The binary logarithm of a positive number, to within 1. *)
Definition rough_log (x : number) : Z :=
  (fst (power_below 32 two x) - fst (power_below 32 two (inverse x)))%Z.

Definition rough_root (x : number) : number := power_of_two (Z.div2 (rough_log x)).

(** * One row *)

Section Row.
  Variables (kind : divergence) (sigma : number) (centre : sparse) (precision : N).

  Definition least_over (l : sparse) (f : N -> number) : number :=
    match map (fun e => f (fst e)) l with [] => zero | x :: rest => fold_left lesser rest x end.

  (** Small radii and small probabilities cancel bits. A χ² ball may have no
      radius left after gathering, which halves them. *)
  Definition working_bits : Z :=
    let lost x := Z.max 0 (- rough_log x) in
    (Z.of_N precision * (match kind with KL => 1 | ChiSquared => 2 end) + 32 + lost sigma
     + lost (fold_left lesser (map snd centre) one))%Z.

  Variable bits : Z.

  Definition effort_of : effort := Effort (whole bits) (Z.to_nat (bits / 20 + 1)).

  Variable work : effort.
  Notation near := (round_up (rounding work)).
  Notation "x + y" := (add x y).
  Notation "x - y" := (subtract x y).
  Notation "x * y" := (multiply x y).
  Notation "x / y" := (near (divide x y)).

  (** Below this, an exponential counts as 0. *)
  Notation cutoff := (opposite (rounding work)).

  (** Halley's method triples the bits in each step. *)
  Fixpoint log_from (fuel : nat) (enough x y : number) : number :=
    match fuel with
    | O => y
    | S fewer =>
        let left := near (x * exp_above work (opposite y)) in
        let step := two * (left - one) / (left + one) in
        if is_le (magnitude step) enough then near (y + step)
        else log_from fewer enough x (near (y + step))
    end.

  (** The logarithm of an x of at most 1, from a guess if that is close. *)
  Definition log_near (guess x : number) : number :=
    let rough := opposite (whole (- rough_log x) * (whole 9 / whole 13)) in
    log_from 60 (power_of_two (- (bits / 3))) x
             (if is_le (magnitude (guess - rough)) one then guess else rough).

  (** The divergence of the centre, given that it keeps to a set of this mass. *)
  Definition gathering (mass : number) : number :=
    match kind with KL => opposite (log_near zero mass) | ChiSquared => inverse mass - one end.

  Definition can_gather (l : sparse) : bool := is_le (gathering (mean l (fun _ => one))) sigma.

  (** The successors l tilted by b: their factors, the sum that these leave and
      its logarithm, the row's divergence, and the derivative of that in b. *)
  Record trial := Trial {
    steepness : number; factors : N -> number; kept : number; log_kept : number;
    spent : number; rate : number }.

  Definition table (l : sparse) (f : N -> number) : N -> number :=
    entry (map (fun e => (fst e, f (fst e))) l).

  Definition try_tilt (l : sparse) (c : N -> number) (guess b : number) : trial :=
    let u := table l (fun t =>
      let y := near (opposite b * c t) in
      match kind with
      | KL => if is_le y cutoff then zero else exp_above work y
      | ChiSquared => greater zero (one + y)
      end) in
    let sum := mean l u in
    let z := near sum in
    let moment f := near (mean l f) / z in
    let average := moment (fun t => u t * c t) in
    match kind with
    | KL => let log := log_near guess z in
            let variance := moment (fun t => let d := c t - average in u t * near (d * d)) in
            Trial b u sum log (opposite (near (b * average) + log)) (near (b * variance))
    | ChiSquared =>
        let square := moment (fun t => u t * u t) in
        let pull := moment (fun t => if is_lt zero (u t) then c t else zero) in
        Trial b u sum zero (square / z - one) (two * (square * pull - average) / z)
    end.

  (** Newton's step is taken if it stays between low and high, and is under half
      the step before the last. Otherwise the range is split. *)
  Fixpoint spend (fuel : nat) (attempt : number -> number -> trial) (tolerance : number)
      (low high last before : number) (now : trial) : trial :=
    let b := steepness now in
    let surplus := spent now - (sigma - two * tolerance) in
    match fuel, is_le (magnitude surplus) tolerance with
    | S fewer, false =>
        let (low, high) := if is_lt surplus zero then (b, high) else (low, b) in
        let newton := near (b - surplus / rate now) in
        let next :=
          if is_lt low newton && is_lt newton high && is_le (two * magnitude (newton - b)) before
          then newton
          else if is_le high (whole 16 * low) then near (half * (low + high))
          else rough_root (low * high) in
        spend fewer attempt tolerance low high (magnitude (next - b)) last
              (attempt (log_kept now) next)
    | _, _ => now
    end.

  (** c is not negative on l, and is 0 in some of it but not in all. *)
  Definition best_trial (l : sparse) (c : N -> number) : trial :=
    let share := power_of_two (- Z.of_N precision) in
    let spread := opposite (least_over l (fun t => opposite (c t))) in
    let gap := least_over l (fun t => if is_lt zero (c t) then c t else spread) in
    let room := sigma - gathering (mean l (fun _ => one)) in
    let tolerance := near (share * sigma) in
    let low := share * lesser one sigma / spread in
    let high := rounding work / gap in
    if is_le room (whole 3 * tolerance) then try_tilt l c zero (share / spread) else
    spend (Z.to_nat (4 * bits)) (try_tilt l c) tolerance low high high high
          (try_tilt l c zero (two * rough_root (two * lesser room one) / spread)).

  Definition tilt_of (c : N -> number) (found : trial) : tilt :=
    let scale := inverse (kept found) in
    Tilt (fun t => factors found t * scale)
         (fun t => if is_eq (factors found t) zero then zero
                   else near (opposite (steepness found * c t + log_kept found))).

  Definition gathered (l : sparse) : tilt :=
    tilt_of (fun _ => zero) (try_tilt l (fun _ => zero) zero zero).

  (** * The stages *)

  (** A part of a worth, and the worth that has this part alone. *)
  Definition part : Type := (worth -> number) * (number -> worth).

  Definition parts : list part :=
    [(first, fun x => Worth x zero zero); (second, paid); (third, Worth zero zero)].

  (** Rows to test in turn, and a dual. They are made only when asked for. *)
  Record findings := Findings { tilts : list (unit -> tilt); duals : option (unit -> dual) }.

  (** The parts before these came to [settled], with all the mass on l. *)
  Fixpoint stages (w : N -> worth) (later : list part) (settled : worth) (l : sparse) : findings :=
    match later with
    | [] => Findings [fun _ => gathered l] None
    | (get, put) :: rest =>
        let least := least_over l (fun t => get (w t)) in
        let lowest := filter (fun e => is_eq (get (w (fst e))) least) l in
        if Nat.eqb (length lowest) (length l) then stages w rest (worth_add settled (put least)) l
        else if can_gather lowest then stages w rest (worth_add settled (put least)) lowest else
        let c := table l (fun t => near (get (w t) - least)) in
        let found := best_trial l c in
        let bound (_ : unit) :=
          let b := steepness found in
          let (above, cost) := match kind with
                               | KL => (opposite (log_kept found) / b, one / b)
                               | ChiSquared => ((one - kept found) / b, kept found / (two * b))
                               end in
          let within := member (map fst l) in
          Dual (fold_left (fun sum '(get, put) =>
                             worth_add sum (put (least_over centre (fun t => get (w t)))))
                          rest (worth_add settled (put (least + above))))
               (put cost)
               (table centre (fun t =>
                  if within t then greater cutoff ((above - (get (w t) - least)) / cost)
                  else cutoff)) in
        Findings [fun _ => tilt_of c found; fun _ => gathered l] (Some bound)
    end.
End Row.

Definition search (kind : divergence) (sigma : number) (centre : sparse) (precision : N)
    (w : N -> worth) : effort * findings :=
  let bits := working_bits kind sigma centre precision in
  let work := effort_of bits in
  (work, stages kind sigma centre precision bits work w parts (paid zero) centre).
