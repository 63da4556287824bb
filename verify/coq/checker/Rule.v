(** The core of the checker: one Bellman step on exact numbers, and the bounds
    that it proves on rewards and on reachability. It solves nothing. Like
    Checker.v, this file has no proofs, and need not be trusted.

    A lower bound on the rewards is an upper bound on their opposites, so only
    upper bounds are computed, each for a sign. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Curved.

(** * Well-formed data *)

Definition mass (l : sparse) : number := fold_right (fun e => add (snd e)) zero l.

Definition widths (l : intervals) : sparse := map (fun '(t, (lo, hi)) => (t, subtract hi lo)) l.

(** Positions lie below n, and no entry is negative. *)
Definition weights_ok (n : N) (l : sparse) : bool :=
  forallb (fun '(i, x) => N.ltb i n && is_le zero x) l.

Definition distribution_ok (n : N) (l : sparse) : bool := weights_ok n l && is_eq (mass l) one.

Definition centre_ok (n : N) (centre : sparse) : bool :=
  distribution_ok n centre && forallb (fun e => is_lt zero (snd e)) centre.

Definition set_ok (n : N) (set : set_data) : bool :=
  match set with
  | Around _ sigma centre | Contaminated _ sigma centre =>
      centre_ok n centre && is_le zero sigma && is_le sigma one
  | Divergent _ sigma centre => centre_ok n centre && is_le zero sigma
  | Between ends =>
      weights_ok n (lower_ends ends) && weights_ok n (widths ends) &&
      is_le (mass (lower_ends ends)) one && is_le one (mass (upper_ends ends))
  end.

Definition count {X} (l : list X) : N := N.of_nat (length l).

Definition model_ok (m : model_data) : bool :=
  let n := count m in forallb (forallb (fun r => set_ok n (successors r))) m.

Fixpoint pairwise {X Y} (test : X -> Y -> bool) (l : list X) (l' : list Y) : bool :=
  match l, l' with
  | [], [] => true
  | x :: rest, y :: rest' => test x y && pairwise test rest rest'
  | _, _ => false
  end.

(** This also shows that every state has an action. *)
Definition policy_ok : model_data -> policy_data -> bool :=
  pairwise (fun rows => distribution_ok (count rows)).

Definition plan_ok (m : model_data) (pi : plan) : bool :=
  let rows := item [] m in
  policy_ok m (fst pi) &&
  forallb (fun c => distribution_ok (count (rows (in_state c))) (new_choice c)) (snd pi).

Definition same_choice : sparse -> sparse -> bool :=
  pairwise (fun e e' => N.eqb (fst e) (fst e') && is_eq (snd e) (snd e')).

Definition same_plan (pi pi' : plan) : bool :=
  pairwise same_choice (fst pi) (fst pi') &&
  pairwise (fun c c' => N.eqb (from_step c) (from_step c') && N.eqb (in_state c) (in_state c') &&
                        same_choice (new_choice c) (new_choice c')) (snd pi) (snd pi').

(** * The worst row *)

(** Hands out the budget from the front, to each position at most its cap. *)
Fixpoint fill (budget : number) (caps : sparse) : sparse :=
  match caps with
  | [] => []
  | (t, cap) :: rest =>
      if is_le budget cap then [(t, budget)] else (t, cap) :: fill (subtract budget cap) rest
  end.

(** Some mass is fixed, and the rest goes to the least worths that have room. *)
Definition greedy (w : N -> worth) (fixed caps : sparse) : sparse :=
  fixed ++ fill (subtract one (mass fixed)) (ascending w caps).

(** Where nature moves mass to. [least] is a state of least worth. *)
Definition receiver (w : N -> worth) (least : N) (where_to : support) (centre : sparse) : N :=
  match where_to with Full => least | Nominal => least_of w (map fst centre) end.

(** The least mean of w over a polytope. Over a curved set, it is a bound from
    below if it must hold [for_all] rows, and otherwise the mean under one row. *)
Definition least_mean (for_all : bool) (precision : N) (w : N -> worth) (least : N)
    (set : set_data) : worth :=
  match set with
  | Around where_to sigma centre =>
      if is_eq sigma zero then mix centre w
      else mix (greedy w [(receiver w least where_to centre, sigma)] centre) w
  | Between ends => mix (greedy w (lower_ends ends) (widths ends)) w
  | Contaminated where_to sigma centre =>
      worth_add (worth_scale (subtract one sigma) (mix centre w))
                (worth_scale sigma (w (receiver w least where_to centre)))
  | Divergent kind sigma centre =>
      if is_eq sigma zero then mix centre w
      else if for_all then curved_floor kind sigma centre precision w
      else mix (curved_row kind sigma centre precision w) w
  end.

(** Under full support, the nominal row averages the transition rewards. *)
Definition averaged_by (set : set_data) : option sparse :=
  match set with Around Full _ centre | Contaminated Full _ centre => Some centre | _ => None end.

(** The same for the reward's worth plus the mean of w. *)
Definition least_backup (for_all : bool) (precision : N) (earn : number -> worth) (w : N -> worth)
    (least : N) (r : row_data) : worth :=
  let on_arrival := entry (move_rewards r) in
  let bonus t := earn (on_arrival t) in
  let over_set w := least_mean for_all precision w least (successors r) in
  worth_add (earn (own_reward r))
    match averaged_by (successors r) with
    | Some centre => worth_add (mix centre bonus) (over_set w)
    | None => over_set (fun t => worth_add (bonus t) (w t))
    end.

(** Where nature is free to raise the backup, the order is reversed. Among
    [extremes] are a state of least worth and one of greatest. *)
Definition row_backup (free : bool) (precision : N) (earn : number -> worth) (extremes : list N)
    (w : N -> worth) : row_data -> worth :=
  if free then
    let w' t := worth_opposite (w t) in
    let least := least_of w' extremes in
    fun r => worth_opposite (least_backup true precision (fun x => earn (opposite x)) w' least r)
  else least_backup false precision earn w (least_of w extremes).

(** * One Bellman step *)

(** A bound on [sign] times the score, under the policy [only] or under all. It
    holds against every nature if [free], and otherwise against one. Curved sets
    are searched to [search_bits] bits. *)
Record side := Side { search_bits : N; sign : number; free : bool; only : option policy_data }.

(** The states that stay where they are, with what they pay in each round. *)
Definition absorbed (q : question_data) : N -> option number :=
  let stopped := member (until q) in
  match asked q with
  | Reachability target avoid =>
      let hit := member target in
      let missed := member avoid in
      fun s => if hit s then Some one else if missed s || stopped s then Some zero else None
  | _ => fun s => if stopped s then Some zero else None
  end.

(** Reachability ignores the model's rewards. *)
Definition reward_weight (q : question_data) : number :=
  match asked q with Reachability _ _ => zero | _ => one end.

(** The backup of each action of a state, or the policy's. *)
Definition state_backups (m : model_data) (q : question_data) (d : side)
    : (number -> worth) -> list N -> (N -> worth) -> N -> list worth :=
  let k := multiply (sign d) (reward_weight q) in
  let rows := item [] m in
  let pay := absorbed q in
  let pi := option_map (item []) (only d) in
  fun earn extremes w =>
    let backup := row_backup (free d) (search_bits d) (fun x => earn (multiply k x)) extremes w in
    fun s =>
      match pay s, pi with
      | Some x, _ => [worth_add (earn (multiply (sign d) x)) (w s)]
      | None, Some chosen => [mix (chosen s) (fun a => backup (nth (N.to_nat a) (rows s) no_row))]
      | None, None => map backup (rows s)
      end.

(** Each of these states with its backups. Rewards go into the second part. *)
Definition backups (m : model_data) (q : question_data) (d : side) (states : list N)
    (w : N -> worth) : list (N * worth) :=
  let of_state := state_backups m q d paid (positions m) w in
  flat_map (fun s => map (pair s) (of_state s)) states.

Definition all_below (step : list (N * worth)) (limit : N -> worth) : bool :=
  forallb (fun '(s, backup) => worth_le backup (limit s)) step.

Definition largest (l : list number) : number :=
  fold_left (fun x y => if is_le x y then y else x) l (hd zero l).

(** * Ranks

    The levels g and the rewards carry the side's sign. So the play rises where
    g gets less, and progress is a backup below 0. *)

(** Seen from the ranked state s, the worth of t. *)
Definition progress (g rank : N -> number) (s : N) : N -> worth :=
  let level := g s in
  let own := rank s in
  let minus_one := opposite one in
  fun t => match order (g t) level with
           | Lt => Worth minus_one zero zero
           | Gt => Worth zero one zero
           | Eq => let other := rank t in
                   Worth zero zero (if is_lt zero other && is_lt other own then minus_one else zero)
           end.

(** An order of the states that those worths keep, whatever s is. *)
Definition standing (g rank : N -> number) (t : N) : worth :=
  if is_lt zero (rank t) then Worth (g t) zero (rank t) else Worth (g t) one zero.

(** A first and a last state in the order of w. *)
Definition ends_of {X} (m : list X) (w : N -> worth) : list N :=
  [least_of w (positions m); least_of (fun t => worth_opposite (w t)) (positions m)].

(** Rewards go into the third part. *)
Definition all_progress (m : model_data) (q : question_data) (d : side) (g rank : N -> number)
    (ranked : list N) : bool :=
  let extremes := ends_of m (standing g rank) in
  let of_state := state_backups m q d in
  forallb (fun s => forallb (fun backup => negb (worth_le (paid zero) backup))
                            (of_state (Worth zero zero) extremes (progress g rank s) s)) ranked.

(** k times each reward is at most 0. A row under full support has one reward. *)
Definition row_never_earns (k : number) (r : row_data) : bool :=
  let idle x := is_le (multiply k x) zero in
  let on_arrival := entry (move_rewards r) in
  match averaged_by (successors r) with
  | Some centre => idle (add (own_reward r) (mean centre on_arrival))
  | None => idle (own_reward r) && forallb (fun e => idle (snd e)) (move_rewards r)
  end.

Definition none_earns (m : model_data) (q : question_data) (d : side) (ranked : list N) : bool :=
  let idle := row_never_earns (sign d) in
  let rows := item [] m in
  let stopped := member (until q) in
  let pi := option_map (item []) (only d) in
  forallb (fun s =>
    stopped s ||
    match pi with
    | Some chosen => forallb (fun '(a, chance) =>
        is_eq chance zero || idle (nth (N.to_nat a) (rows s) no_row)) (chosen s)
    | None => forallb idle (rows s)
    end) ranked.

Definition ranks_allowed (m : model_data) (q : question_data) (d : side) (g rank : N -> number)
    (ranked : list N) : bool :=
  let minus_one := opposite one in
  match asked q with
  | Reachability _ _ =>
      is_eq (sign d) minus_one &&
      forallb (fun s => if is_lt zero (rank s) then is_eq (g s) minus_one
                        else is_le minus_one (g s) && is_le (g s) zero) (positions m)
  | TotalReward =>
      forallb (fun s => if is_lt zero (rank s) then is_lt (g s) zero else is_eq (g s) zero)
              (positions m) && none_earns m q d ranked
  | _ => false
  end.

Definition ranks_ok (m : model_data) (q : question_data) (d : side) (g rank : N -> number)
    (ranked : list N) : bool :=
  match ranked with
  | [] => true
  | _ => ranks_allowed m q d g rank ranked && all_progress m q d g rank ranked
  end.

(** * Bounds *)

(** What a bound is proved from. Entries that are left out are 0. A discounted
    bound reads [base] alone, and only a total reward reads [slope]. A state is
    ranked if its entry of [ranks] is positive. *)
Record triple :=
  Ranked { level : list number; base : list number; slope : list number; ranks : list number }.

Definition Triple (level base slope : list number) : triple := Ranked level base slope [].

(** For each state, k times its entries of the three lists. *)
Fixpoint worths (k : number) (m : model_data) (g h w : list number) : list worth :=
  match m with
  | [] => []
  | _ :: rest => worth_scale k (Worth (hd zero g) (hd zero h) (hd zero w))
                 :: worths k rest (tl g) (tl h) (tl w)
  end.

Definition without_slope (x : worth) : worth := Worth (first x) (second x) zero.

(** What one Bellman step makes of a solution x. *)
Definition advanced (x : worth) : worth :=
  Worth (first x) (add (first x) (second x)) (add (second x) (third x)).

(** The same without the slope, and with a margin. *)
Definition advanced_by (margin : number) (x : worth) : worth :=
  Worth (first x) (add (add (first x) (second x)) margin) zero.

(** The margin that a backup needs, if it keeps the level. *)
Definition residual (x backup : worth) : list number :=
  if is_eq (first backup) (first x)
  then [subtract (second backup) (add (first x) (second x))] else [].

Definition by_sign (x : number) (finite : number) : amount :=
  match order x zero with Lt => MinusInf | Eq => Amount finite | Gt => Inf end.

(** In each state, a bound for this side; or nothing, if the triple proves none. *)
Definition proved_bound (m : model_data) (q : question_data) (d : side) (proof : triple)
    : option (N -> amount) :=
  let at_state := item (paid zero) (worths (sign d) m (level proof) (base proof) (slope proof)) in
  let g s := first (at_state s) in
  let h s := second (at_state s) in
  let rank := item zero (ranks proof) in
  let ranked := filter (fun s => is_lt zero (rank s)) (positions m) in
  let others := filter (fun s => negb (is_lt zero (rank s))) (positions m) in
  if negb (ranks_ok m q d g rank ranked) then None else
  match asked q with
  | DiscountedReward gamma =>
      let step := backups m q d others (fun s => paid (multiply gamma (h s))) in
      let hi := largest (map (fun '(s, backup) => subtract (second backup) (h s)) step) in
      let shift := multiply hi (inverse (subtract one gamma)) in
      if is_lt zero gamma && is_lt gamma one && all_below step (fun s => paid (add (h s) hi))
      then Some (fun s => Amount (add (h s) shift)) else None
  | AverageReward | Reachability _ _ =>
      let step := backups m q d others (fun s => without_slope (at_state s)) in
      let of_ranked := map (fun _ => zero) ranked in
      let hi :=
        largest (of_ranked ++ flat_map (fun '(s, backup) => residual (at_state s) backup) step) in
      if forallb (fun x => is_le x hi) of_ranked &&
         all_below step (fun s => advanced_by hi (at_state s))
      then Some (fun s => Amount (add (g s) hi)) else None
  | TotalReward =>
      if all_below (backups m q d others at_state) (fun s => advanced (at_state s))
      then Some (fun s => by_sign (g s) (h s)) else None
  | _ => None
  end.
