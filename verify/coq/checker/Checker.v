(** The checker: the rule of docs/reference/certificate.md as a function on exact numbers.
    Rule.v has its Bellman step, and the bounds on rewards and on reachability.
    Here are the other questions, and the claims. This file has no proofs, and
    need not be trusted: Soundness.v shows that what it accepts is true. *)

From Coq Require Import Bool FMapPositive.
From Rmdp Require Export checker.Rule.

(** A question of Rule.v, for the states that it holds and the rewards that it pays. *)
Definition posed (what : criterion) (stopped : list N) : question_data :=
  {| asked := what; until := stopped; minimize := false; nature_helps := false;
     given_policy := None |}.

Definition outside (m : model_data) (inside : list N) : list N :=
  let within := member inside in filter (fun s => negb (within s)) (positions m).

Definition indicator (inside : list N) : N -> number :=
  let within := member inside in fun s => if within s then one else zero.

(** * A horizon *)

(** For each state its changes, the last one first. *)
Definition changes_of (l : changes) : N -> list change :=
  fetch [] (fold_left (fun tree c => store (in_state c) (c :: fetch [] tree (in_state c)) tree)
                      l (PositiveMap.empty _)).

Definition policy_at (m : model_data) (pi : plan) : N -> policy_data :=
  let opening := item [] (fst pi) in
  let later := changes_of (snd pi) in
  fun step => map (fun s => match find (fun c => N.leb (from_step c) step) (later s) with
                            | Some c => new_choice c
                            | None => opening s
                            end) (positions m).

(** What each step pays and holds, its discount, and what the last state is worth. *)
Record stage := Stage { paying_as : question_data; factor : number; terminal : N -> number }.

Definition stage_of (m : model_data) (q : question_data) (what : outcome_data) : stage :=
  let chance held stopped inside :=
    Stage (posed (Reachability [] held) stopped) one (indicator inside) in
  match what with
  | SumOfRewards gamma => Stage (posed TotalReward (until q)) gamma (fun _ => zero)
  | Reaching target avoid => chance (target ++ avoid) (until q) target
  | Staying inside => chance (outside m inside) [] inside
  | Occupying inside => chance [] [] inside
  end.

Definition plain (x : number) : worth := Worth x zero zero.

(** From the bounds after a step to those before it. *)
Definition step_back (m : model_data) (each : stage) (bits : number) (d : side) (v : list number)
    : list number :=
  let w := item (plain zero) (map (fun x => plain (multiply (factor each) x)) v) in
  let states := positions m in
  let of_state := state_backups m (paying_as each) d plain states w in
  map (fun s => round_up bits (largest (map first (of_state s)))) states.

(** The policy has not changed from this step up to the one named. *)
Definition unchanged_since (pi : option plan) (step : N) : N :=
  fold_left (fun since c => if N.leb (from_step c) step then N.max since (from_step c) else since)
            (match pi with Some (_, later) => later | None => [] end) 0%N.

(** From the bounds at a step to those at an earlier one. A step that changes
    nothing does the same until the policy changes. *)
Definition go_back (m : model_data) (each : stage) (precision : N) (bits k : number)
    (is_free : bool) (pi : option plan) : N * list number -> N * list number :=
  let policy := option_map (policy_at m) pi in
  fun '(later, v) =>
    let step := N.pred later in
    let d := Side precision k is_free (option_map (fun f => f step) policy) in
    let v' := step_back m each bits d v in
    (if pairwise is_eq v' v then unchanged_since pi step else step, v').

(** Goes back until step 0, but at most so many times. *)
Fixpoint to_the_start {X} (back : N * X -> N * X) (times : positive) (now : N * X) : N * X :=
  if N.eqb (fst now) 0 then now else
  match times with
  | xH => back now
  | xO half => to_the_start back half (to_the_start back half now)
  | xI half => to_the_start back half (to_the_start back half (back now))
  end.

(** * The reward until arrival *)

(** Seen from s, the worth of t for the upper bound. *)
Definition approach (g h rank : N -> number) (s : N) : N -> worth :=
  let own := rank s in fun t => Worth (g t) (h t) (if is_le own (rank t) then one else zero).

(** In each state without a level, the cost must fall, or else the rank may. *)
Definition surely_arrives (m : model_data) (q : question_data) (d : side) (g h rank : N -> number)
    : N -> bool :=
  let extremes := ends_of m (fun t => Worth (g t) (h t) (rank t)) in
  let of_state := state_backups m q d in
  fun s => is_lt zero (g s) ||
    forallb (fun backup => negb (worth_le (Worth zero (h s) one) backup))
            (of_state paid extremes (approach g h rank s) s).

(** A state with a level must not fall from it, unless it may rise too. Levels
    and costs carry the sign -1 here. *)
Definition costs_no_less (m : model_data) (q : question_data) (d : side) (g h : N -> number)
    : N -> bool :=
  let w t := Worth (g t) (h t) zero in
  let unranked (_ : N) := zero in
  let by_worth := ends_of m w in
  let by_level := ends_of m (standing g unranked) in
  let of_state := state_backups m q d in
  fun s => if is_lt (g s) zero
           then forallb (fun backup => worth_le backup (paid zero))
                        (of_state (fun _ => paid zero) by_level (progress g unranked s) s)
           else forallb (fun backup => worth_le backup (paid (h s))) (of_state paid by_worth w s).

Definition arrival_bound (m : model_data) (target : list N) (d : side) (proof : triple)
    : option (N -> amount) :=
  let q := posed TotalReward target in
  let z := item zero (level proof) in
  let v := item zero (base proof) in
  let g s := multiply (sign d) (z s) in
  let h s := multiply (sign d) (v s) in
  let arrived := member target in
  let passes_with test :=
    if none_earns m q (Side 0 (opposite one) true None) (positions m) &&
       forallb (fun s => if arrived s then is_eq (z s) zero && is_eq (v s) zero
                         else is_le zero (z s) && test s) (positions m)
    then Some (fun s => by_sign (g s) (h s)) else None in
  if is_eq (sign d) one then passes_with (surely_arrives m q d g h (item zero (ranks proof)))
  else if is_eq (sign d) (opposite one) then passes_with (costs_no_less m q d g h) else None.

(** * Staying, and the share of time *)

Definition amount_plus (k : number) (x : amount) : amount :=
  match x with Amount a => Amount (add a k) | _ => x end.

(** The chance to stay is 1 less the chance to reach the other states. *)
Definition staying_bound (m : model_data) (inside : list N) (d : side) (proof : triple)
    : option (N -> amount) :=
  let z := item zero (level proof) in
  let leaving := Ranked (map (fun s => subtract one (z s)) (positions m))
                        (map opposite (base proof)) [] (ranks proof) in
  option_map (fun u s => amount_plus (sign d) (u s))
    (proved_bound m (posed (Reachability (outside m inside) []) [])
                  (Side (search_bits d) (opposite (sign d)) (free d) (only d)) leaving).

(** The model in which each state from s on pays this, whatever happens. *)
Fixpoint repaid (pays : N -> number) (s : N) (m : model_data) : model_data :=
  match m with
  | [] => []
  | rows :: rest =>
      map (fun r => Row (pays s) (successors r) []) rows :: repaid pays (N.succ s) rest
  end.

(** * Provers *)

(** For a sign, whether nature is free, and perhaps a policy: a bound in each state, or nothing. *)
Definition prover := number -> bool -> option plan -> option (N -> amount).

Definition by_triple (m : model_data) (q : question_data) (precision : N) (proof : triple)
    : prover :=
  fun k is_free pi =>
    let d := Side precision k is_free (option_map fst pi) in
    match pi with Some (_, _ :: _) => None | _ =>
      match asked q with
      | RewardToArrive target => arrival_bound m target d proof
      | StayingForEver inside => staying_bound m inside d proof
      | ShareOfTime inside =>
          proved_bound (repaid (indicator inside) 0 m) (posed AverageReward []) d proof
      | _ => proved_bound m q d proof
      end
    end.

Definition by_steps (m : model_data) (q : question_data) (precision : N) (bits : number) : prover :=
  fun k is_free pi =>
    match asked q with
    | WithHorizon steps what =>
        let each := stage_of m q what in
        let last := map (fun s => multiply k (terminal each s)) (positions m) in
        if negb (is_lt zero (factor each) && is_le (factor each) one) then None else
        let back := go_back m each precision bits k is_free pi in
        match to_the_start back (N.succ_pos steps) (steps, last) with
        | (0%N, first) => let v := item zero first in Some (fun s => Amount (v s))
        | _ => None
        end
    | _ => None
    end.

(** * The claims *)

Definition amount_opposite (x : amount) : amount :=
  match x with MinusInf => Inf | Amount a => Amount (opposite a) | Inf => MinusInf end.

(** x <= y + slack. *)
Definition within (slack : number) (x y : amount) : bool :=
  match x, y with
  | MinusInf, _ | _, Inf => true
  | Amount a, Amount b => is_le a (add b slack)
  | _, _ => false
  end.

(** The error that the claim allows around one of its values. *)
Definition error_around (c : claim) (v : amount) : number :=
  match relative c, v with
  | true, Amount x => multiply (error_bound c) (magnitude x)
  | _, _ => error_bound c
  end.

Definition merit_sign (q : question_data) : number := if minimize q then opposite one else one.

Definition is_chance (what : criterion) : bool :=
  match what with
  | DiscountedReward _ | AverageReward | TotalReward | RewardToArrive _
  | WithHorizon _ (SumOfRewards _) => false
  | _ => true
  end.

(** k times a chance is at most k or 0, whichever is greater. *)
Definition capped (q : question_data) (k : number) (u : amount) : amount :=
  match is_chance (asked q), u with
  | true, Amount x => let cap := if is_le zero k then k else zero in
                      Amount (if is_le x cap then x else cap)
  | _, _ => u
  end.

(** [high] bounds the answer, and [low] its opposite. *)
Definition settles (r : inequality) (bound : number) (low high : amount) : bool :=
  match r with
  | Below => negb (within zero (Amount bound) high)
  | AtMost => within zero high (Amount bound)
  | AtLeast => within zero low (Amount (opposite bound))
  | Above => negb (within zero (Amount (opposite bound)) low)
  end.

Definition verdict_ok (m : model_data) (q : question_data) (c : claim) (low high : N -> amount)
    : bool :=
  let n := count m in
  let meets r bound s := N.ltb s n && settles r bound (low s) (high s) in
  match verdict c, threshold q with
  | Undecided, _ => true
  | _, NoThreshold | _, Threshold [] _ _ => false
  | Holds, Threshold initial r bound => forallb (meets r bound) initial
  | Refuted, Threshold initial r bound => existsb (meets (contrary r) bound) initial
  end.

(** The claims follow from three bounds. [above] bounds the merit, and [below] its
    opposite. The third is on the optimum, and serves where a policy was given. *)
Definition follows (m : model_data) (q : question_data) (c : claim)
    (for_below for_above for_best : prover) : bool :=
  let k := merit_sign q in
  let everywhere test := forallb test (positions m) in
  match for_below (opposite k) (negb (nature_helps q)) (Some (claimed_plan c)),
        for_above k (nature_helps q) (given_plan q) with
  | Some below, Some above =>
      let claimed := item Inf (values c) in
      let least s := capped q (opposite k) (below s) in
      let most s := capped q k (above s) in
      everywhere (fun s =>
        let v := if minimize q then amount_opposite (claimed s) else claimed s in
        let error := error_around c (claimed s) in
        within error (above s) v && within error (below s) (amount_opposite v)) &&
      (if minimize q then verdict_ok m q c most least else verdict_ok m q c least most) &&
      match policy_loss_bound c with
      | None => true
      | Some loss =>
          match (if given_plan q then for_best k (nature_helps q) None else Some above) with
          | Some best => everywhere (fun s => within loss (best s) (amount_opposite (below s)))
          | None => false
          end
      end
  | _, _ => false
  end.

(** The triple that bounds the optimum where a policy was given. *)
Definition for_optimum (q : question_data) (proof : triple) : triple :=
  match asked q with TotalReward | RewardToArrive _ => proof | _ => Triple [] (base proof) [] end.

Definition follows_from_triples (m : model_data) (q : question_data) (c : claim) (precision : N)
    (lower upper : triple) : bool :=
  let for_below := if minimize q then upper else lower in
  let for_above := if minimize q then lower else upper in
  let from := by_triple m q precision in
  follows m q c (from for_below) (from for_above) (from (for_optimum q for_above)).

(** What a result offers in support of its claim. *)
Inductive evidence :=
  | Exact (bias : list number)     (** An exact result. With a discount, the bias is empty. *)
  | Rounded (bias : list number)   (** An inexact result without a witness. *)
  | Witness (vector lower_gain upper_gain : list number)
  | Triples (lower upper : triple)
  | Steps (bits : number)          (** With a horizon. With 0 bits nothing is rounded. *)
  | Searching (precision : N) (e : evidence).   (** The bits to which curved sets are searched. *)

Fixpoint supported (m : model_data) (q : question_data) (c : claim) (precision : N) (e : evidence)
    : bool :=
  let printed := map (fun v => match v with Amount x => x | _ => zero end) (values c) in
  let own bias := match asked q with
                  | DiscountedReward _ => Triple [] printed []
                  | _ => Triple printed bias []
                  end in
  let from_triples := follows_from_triples m q c precision in
  let both proof := from_triples proof proof in
  match e with
  | Exact bias => is_eq (error_bound c) zero && both (own bias)
  | Rounded bias => if both (own bias) then true else both (Triple [] (base (own bias)) [])
  | Witness v lower upper => from_triples (Triple lower v []) (Triple upper v [])
  | Triples lower upper => from_triples lower upper
  | Steps bits => let steps := by_steps m q precision bits in follows m q c steps steps steps
  | Searching bits e' => if supported m q c bits e' then true else supported m q c (2 * bits) e'
  end.

(** A question names nothing that its meaning would ignore. *)
Definition question_ok (q : question_data) : bool :=
  match asked q, until q with
  | (RewardToArrive _ | StayingForEver _ | ShareOfTime _ | WithHorizon _ (Staying _ | Occupying _)),
    _ :: _ => false
  | _, _ => match given_policy q, given_changes q with None, _ :: _ => false | _, _ => true end
  end.

Definition accepts (m : model_data) (q : question_data) (c : claim) (e : evidence) : bool :=
  model_ok m && plan_ok m (claimed_plan c) &&
  match given_plan q with Some pi => same_plan pi (claimed_plan c) | None => true end &&
  question_ok q && N.eqb (count (values c)) (count m) && is_le zero (error_bound c) &&
  match policy_loss_bound c with Some loss => is_le zero loss | None => true end &&
  supported m q c 64 e.
