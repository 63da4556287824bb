/* A file of `rmdp theorem`, as the four arguments of the verified checker. */
%{
open BinNums
open Syntax
open Rule
open Checker

(* Models repeat their numerals, and one copy of each saves time and memory. *)
let shared read =
  let known = Hashtbl.create 4096 in
  fun text ->
    match Hashtbl.find_opt known text with
    | Some value -> value
    | None ->
        let value = read text in
        Hashtbl.add known text value;
        value

let rec positive n =
  if n = 1 then Coq_xH
  else if n mod 2 = 1 then Coq_xI (positive (n / 2))
  else Coq_xO (positive (n / 2))

let position_of = shared (fun text ->
  match int_of_string_opt text with
  | Some 0 -> N0
  | Some n when n > 0 -> Npos (positive n)
  | Some _ | None -> failwith "no position")

let number_of = shared Q.of_string
%}

%token <string> NUMERAL
%token <bool> BOOLEAN
%token <Definitions.Game.support> SUPPORT
%token <Definitions.Game.divergence> DIVERGENCE
%token <Syntax.amount> INFINITY
%token <Definitions.Game.inequality> INEQUALITY
%token <Syntax.decision> DECISION
%token AS_POSITION OPEN_LIST CLOSE_LIST OPEN CLOSE OPEN_RECORD CLOSE_RECORD SEMICOLON STOP JOIN
%token GETS UP_TO NONE SOME
%token MODEL REWARD RADIUS CONTAMINATION NEXT PAYING
%token QUESTION ASKED DISCOUNTED_REWARD AVERAGE_REWARD REACHABILITY TOTAL_REWARD UNTIL MINIMIZE
%token REWARD_TO_ARRIVE STAYING_FOR_EVER SHARE_OF_TIME WITH_HORIZON SUM_OF_REWARDS REACHING STAYING
%token OCCUPYING NATURE_HELPS GIVEN_POLICY GIVEN_CHANGES CHANGE THRESHOLD
%token CLAIM VALUES MAP AMOUNT ERROR_BOUND CLAIMED_POLICY POLICY_LOSS_BOUND RELATIVE CLAIMED_CHANGES
%token VERDICT
%token EVIDENCE EXACT ROUNDED WITNESS TRIPLES TRIPLE RANKED STEPS SEARCHING THEOREM

%start <Syntax.model_data * Syntax.question_data * Syntax.claim * Checker.evidence> file

%%

file:
  MODEL m = items(items(row)) STOP
  QUESTION q = question STOP
  CLAIM c = claim STOP
  EVIDENCE e = evidence STOP THEOREM { (m, q, c, e) }

/* A long list comes in pieces. */
items(item):
  | l = piece(item) { l }
  | OPEN pieces = separated_nonempty_list(JOIN, piece(item)) CLOSE { List.concat pieces }

piece(item): OPEN_LIST l = separated_list(SEMICOLON, item) CLOSE_LIST { l }

optional(item):
  | NONE { None }
  | SOME x = item { Some x }

number:
  | text = NUMERAL { number_of text }
  | OPEN x = number CLOSE { x }

position: text = NUMERAL AS_POSITION? { position_of text }

entry: i = position GETS x = number { (i, x) }

interval: i = position GETS lower = number UP_TO upper = number { (i, (lower, upper)) }

row:
  REWARD own_reward = number successors = successors
  move_rewards = loption(preceded(PAYING, items(entry)))
  { { own_reward; successors; move_rewards } }

successors:
  | RADIUS sigma = number where_to = SUPPORT NEXT centre = items(entry)
    { Around (where_to, sigma, centre) }
  | NEXT ends = items(interval) { Between ends }
  | CONTAMINATION sigma = number where_to = SUPPORT NEXT centre = items(entry)
    { Contaminated (where_to, sigma, centre) }
  | kind = DIVERGENCE sigma = number NEXT centre = items(entry) { Divergent (kind, sigma, centre) }

policy: pi = items(items(entry)) { pi }

change:
  CHANGE from_step = position in_state = position new_choice = items(entry)
  { { from_step; in_state; new_choice } }

threshold:
  | { NoThreshold }
  | THRESHOLD initial = items(position) r = INEQUALITY bound = number
    { Threshold (initial, r, bound) }

question:
  OPEN_RECORD
    ASKED asked = criterion SEMICOLON
    UNTIL until = items(position) SEMICOLON
    MINIMIZE minimize = BOOLEAN SEMICOLON
    NATURE_HELPS nature_helps = BOOLEAN SEMICOLON
    GIVEN_POLICY given_policy = optional(policy)
    given_changes = loption(preceded(GIVEN_CHANGES, items(change)))
    threshold = threshold
  CLOSE_RECORD
  { { asked; until; minimize; nature_helps; given_policy; given_changes; threshold } }

criterion:
  | DISCOUNTED_REWARD gamma = number { DiscountedReward gamma }
  | AVERAGE_REWARD { AverageReward }
  | REACHABILITY target = items(position) avoid = items(position) { Reachability (target, avoid) }
  | TOTAL_REWARD { TotalReward }
  | REWARD_TO_ARRIVE target = items(position) { RewardToArrive target }
  | STAYING_FOR_EVER inside = items(position) { StayingForEver inside }
  | SHARE_OF_TIME inside = items(position) { ShareOfTime inside }
  | WITH_HORIZON steps = position OPEN what = outcome CLOSE { WithHorizon (steps, what) }

outcome:
  | SUM_OF_REWARDS gamma = number { SumOfRewards gamma }
  | REACHING target = items(position) avoid = items(position) { Reaching (target, avoid) }
  | STAYING inside = items(position) { Staying inside }
  | OCCUPYING inside = items(position) { Occupying inside }

claim:
  OPEN_RECORD
    VALUES values = amounts SEMICOLON
    ERROR_BOUND error_bound = number SEMICOLON
    CLAIMED_POLICY claimed_policy = policy SEMICOLON
    POLICY_LOSS_BOUND policy_loss_bound = optional(number) SEMICOLON
    RELATIVE relative = BOOLEAN
    claimed_changes = loption(preceded(CLAIMED_CHANGES, items(change)))
    verdict = verdict
  CLOSE_RECORD
  { { values; error_bound; claimed_policy; policy_loss_bound; relative; claimed_changes; verdict } }

verdict:
  | { Undecided }
  | VERDICT word = DECISION { word }

amounts:
  | MAP AMOUNT l = items(finite) { l }
  | l = items(amount) { l }

finite: x = number { Amount x }

amount:
  | AMOUNT x = finite { x }
  | x = INFINITY { x }

vector: l = items(number) { l }

triple:
  | OPEN TRIPLE level = vector base = vector slope = vector CLOSE
    { { level; base; slope; ranks = [] } }
  | OPEN RANKED level = vector base = vector slope = vector ranks = vector CLOSE
    { { level; base; slope; ranks } }

evidence:
  | EXACT bias = vector { Exact bias }
  | ROUNDED bias = vector { Rounded bias }
  | WITNESS v = vector lower = vector upper = vector { Witness (v, lower, upper) }
  | TRIPLES lower = triple upper = triple { Triples (lower, upper) }
  | STEPS bits = number { Steps bits }
  | SEARCHING precision = position OPEN e = evidence CLOSE { Searching (precision, e) }
