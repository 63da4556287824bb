(** How a file writes a model and a result. Example.v shows one.

    - [0.25], [-2.5e-3] and [1/3] are exact numbers.
    - A value is [Amount 0.25], [Inf] or [MinusInf].
    - [3 ~> 0.25] gives state or action 3 a probability, or a transition reward.
    - [3 ~> 0 -- 0.5] gives state 3 an interval.
    - [reward 1 radius 0.1 support Nominal next [...]] is a ball by total variation;
      or [support Full].
    - [reward 1 next [...]] is a row of intervals.
    - [reward 1 contamination 0.1 support Nominal next [...]] is a contaminated row.
    - [reward 1 kl 0.1 next [...]] and [reward 1 chi2 0.1 next [...]] are KL and χ² balls.
    - Any row may end with [paying [...]], its transition rewards.
    - A set of states is [[0; 3]%N], and [++] joins the pieces of a long list.
    - [Change 5 3 [1 ~> 1]] has state 3 take action 1 from step 5 on.
    - [Triple gain bias slope] is a witness's triple, and [Ranked gain bias slope rank]
      one with ranks. Each list has plain numbers, or is [[]] for zeros. *)

From Bignums Require Import BigQ.
From Rmdp Require Export checker.Soundness.

(** Its digits without the point, times the fitting power of 10. *)
Definition decimal (d : Decimal.decimal) : BigQ.t_ :=
  let '(whole, fraction, exponent) :=
    match d with
    | Decimal.Decimal whole fraction => (whole, fraction, 0%Z)
    | Decimal.DecimalExp whole fraction exponent => (whole, fraction, Z.of_int exponent)
    end in
  BigQ.mul (BigQ.of_Z (Z.of_int (Decimal.app_int whole fraction)))
           (BigQ.power (BigQ.of_Z 10) (exponent - Z.of_nat (Decimal.nb_digits fraction))).

(** The parser leaves a number's digits as they are, which is several times
    faster than to compute with them there. *)
Inductive literal := Literal (d : Decimal.decimal).

Definition read_literal (x : Number.number) : option literal :=
  match x with Number.Decimal d => Some (Literal d) | Number.Hexadecimal _ => None end.

Definition print_literal (x : literal) : Number.number :=
  match x with Literal d => Number.Decimal d end.

Declare Scope number_scope.
Delimit Scope number_scope with number.
Number Notation BigQ.t_ read_literal print_literal (via literal mapping [decimal => Literal])
  : number_scope.

Definition quotient : number -> number -> number := BigQ.div.
Infix "/" := quotient : number_scope.

Notation "t ~> x" := (@pair N number t%N x) (at level 55, x at level 45) : number_scope.
Notation "t ~> lo -- hi" := (@pair N (number * number) t%N (@pair number number lo hi))
  (at level 55, lo at level 45, hi at level 45) : number_scope.

Notation "'reward' r 'radius' sigma 'support' where_to 'next' centre 'paying' rewards" :=
  (Row r (Around where_to sigma centre) rewards)
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'radius' sigma 'support' where_to 'next' centre" :=
  (Row r (Around where_to sigma centre) [])
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'contamination' sigma 'support' where_to 'next' centre 'paying' rewards" :=
  (Row r (Contaminated where_to sigma centre) rewards)
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'contamination' sigma 'support' where_to 'next' centre" :=
  (Row r (Contaminated where_to sigma centre) [])
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'kl' sigma 'next' centre 'paying' rewards" :=
  (Row r (Divergent KL sigma centre) rewards)
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'kl' sigma 'next' centre" :=
  (Row r (Divergent KL sigma centre) [])
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'chi2' sigma 'next' centre 'paying' rewards" :=
  (Row r (Divergent ChiSquared sigma centre) rewards)
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'chi2' sigma 'next' centre" :=
  (Row r (Divergent ChiSquared sigma centre) [])
  (at level 60, r at level 45, sigma at level 45, centre at level 0) : number_scope.
Notation "'reward' r 'next' ends 'paying' rewards" := (Row r (Between ends) rewards)
  (at level 60, r at level 45, ends at level 0) : number_scope.
Notation "'reward' r 'next' ends" := (Row r (Between ends) [])
  (at level 60, r at level 45, ends at level 0) : number_scope.

Open Scope number_scope.
