(** The checker's tests of what Search.v finds in a KL or χ² ball. Like Rule.v,
    this file has no proofs, and need not be trusted.

    A row with the ratios x to the centre diverges by the centre's mean of f x,
    where f x is x ln x - x + 1 or (x - 1)^2. The conjugate of f at y is the
    greatest x y - f x. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Search.

(** The next two bounds hold for these y. Only KL takes an exponential. *)
Definition in_range (kind : divergence) (y : number) : bool :=
  match kind with KL => tame y | ChiSquared => true end.

(** Not below f x, whatever the guess y at ln x. *)
Definition cost_above (kind : divergence) (work : effort) (x y : number) : number :=
  match kind with
  | KL => add one (multiply x (add (subtract y two) (multiply x (exp_above work (opposite y)))))
  | ChiSquared => let d := subtract x one in multiply d d
  end.

(** Not below the conjugate at y. *)
Definition conjugate_above (kind : divergence) (work : effort) (y : number) : number :=
  subtract match kind with
           | KL => exp_above work y
           | ChiSquared => let x := add one (multiply half y) in
                           if is_le x zero then zero else multiply x x
           end one.

Section Ball.
  Variables (kind : divergence) (sigma : number) (centre : sparse).

  Definition on_successors (test : N -> bool) : bool := forallb test (map fst centre).

  Definition tilt_ok (work : effort) (x : tilt) : bool :=
    on_successors (fun t => is_le zero (ratio x t) && in_range kind (opposite (log_ratio x t))) &&
    is_eq (mean centre (ratio x)) one &&
    is_le (mean centre (fun t => cost_above kind work (ratio x t) (log_ratio x t))) sigma.

  Fixpoint first_row (work : effort) (found : list (unit -> tilt)) : sparse :=
    match found with
    | [] => centre
    | make :: rest =>
        let x := make tt in if tilt_ok work x then scaled (ratio x) centre else first_row work rest
    end.

  (** A row of the ball, with a mean of w near the least. *)
  Definition curved_row (precision : N) (w : N -> worth) : sparse :=
    let (work, found) := search kind sigma centre precision w in first_row work (tilts found).

  Definition lowered (d : dual) (y : number) : worth :=
    worth_add (offset d) (worth_scale (opposite y) (price d)).

  Definition dual_ok (w : N -> worth) (d : dual) : bool :=
    worth_le (paid zero) (price d) &&
    on_successors (fun t => let y := excess d t in in_range kind y && worth_le (lowered d y) (w t)).

  Definition dual_floor (work : effort) (d : dual) : worth :=
    lowered d (add sigma (mean centre (fun t => conjugate_above kind work (excess d t)))).

  (** No row of the ball has a smaller mean of w. *)
  Definition curved_floor (precision : N) (w : N -> worth) : worth :=
    let (work, found) := search kind sigma centre precision w in
    let least := w (least_of w (map fst centre)) in
    match option_map (fun make => make tt) (duals found) with
    | Some d => let floor := dual_floor work d in
                if dual_ok w d && worth_le least floor then floor else least
    | None => least
    end.
End Ball.
