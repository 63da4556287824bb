(** The verified checker as OCaml, for scripts/certify.

    The replacements below are trusted. Numbers become Zarith's fractions, and
    each operation must meet its lemma in checker/Numbers.v. Positions stay
    Coq's own binary numbers, so they cannot overflow. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Rmdp Require Import checker.Soundness.

Extract Constant number => "Q.t".
Extract Constant zero => "Q.zero".
Extract Constant one => "Q.one".
Extract Constant opposite => "Q.neg".

(** Most operands are 0, where these tests save a gcd. *)
Extract Constant add =>
  "fun x y -> if Q.sign x = 0 then y else if Q.sign y = 0 then x else Q.add x y".
Extract Constant multiply =>
  "fun x y -> if Q.sign x = 0 || Q.sign y = 0 then Q.zero else Q.mul x y".

(** Zarith's inverse of 0 is an infinity, which is no real number. *)
Extract Constant inverse => "fun x -> if Q.sign x = 0 then x else Q.inv x".

Extract Constant order =>
  "fun x y -> let c = Q.compare x y in if c < 0 then Lt else if c > 0 then Gt else Eq".

(** This one needs no trust, since [round_up] tests what it returns. *)
Extract Constant binary_above => "fun bits x ->
  let scaled y e = if e < 0 then Q.div_2exp y (- e) else Q.mul_2exp y e in
  let guess = Z.numbits (Q.num x) - Z.numbits (Q.den x) in
  let shift = Q.to_int bits - guess - (if Q.lt (Q.abs x) (scaled Q.one guess) then 0 else 1) in
  let y = scaled x shift in
  scaled (Q.of_bigint (Z.cdiv (Q.num y) (Q.den y))) (- shift)".

(** The optimiser may move a table's construction into the function that looks it up. *)
Unset Extraction Optimize.

(** Bignums is written out too, with its machine integers unrealised. Nothing
    refers to it, so it is not linked; if it were, the program would not start. *)
Set Warnings "-extraction-axiom-to-realize".
Extraction Blacklist List Nat.
Separate Extraction accepts.
