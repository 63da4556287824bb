(* The words of a file of `rmdp theorem`. checker/Notation.v gives their meaning. *)
{
open Parser
}

let blank = [' ' '\n']
let digits = ['0'-'9']+
let decimal = digits ('.' digits)? ('e' ['+' '-']? digits)?
let denominator = ['1'-'9'] ['0'-'9']*

(* A field that may be left out takes its semicolon with it. *)
rule token = parse
  | blank+ | "(*" '*'? [^ '*']* "*)" { token lexbuf }
  | "From Rmdp Require Import checker.Notation." { token lexbuf }
  | '-'? (decimal | digits '/' denominator) { NUMERAL (Lexing.lexeme lexbuf) }
  | "%N" { AS_POSITION }
  | '[' { OPEN_LIST }
  | ']' { CLOSE_LIST }
  | '(' { OPEN }
  | ')' { CLOSE }
  | "{|" { OPEN_RECORD }
  | "|}" { CLOSE_RECORD }
  | ';' { SEMICOLON }
  | '.' { STOP }
  | "++" { JOIN }
  | "~>" { GETS }
  | "--" { UP_TO }
  | "true" { BOOLEAN true }
  | "false" { BOOLEAN false }
  | "None" { NONE }
  | "Some" { SOME }

  | "Definition the_model : model_data :=" { MODEL }
  | "reward" { REWARD }
  | "radius" { RADIUS }
  | "contamination" { CONTAMINATION }
  | "kl" { DIVERGENCE Definitions.Game.KL }
  | "chi2" { DIVERGENCE Definitions.Game.ChiSquared }
  | "support Full" { SUPPORT Definitions.Game.Full }
  | "support Nominal" { SUPPORT Definitions.Game.Nominal }
  | "next" { NEXT }
  | "paying" { PAYING }

  | "Definition the_question : question_data :=" { QUESTION }
  | "asked :=" { ASKED }
  | "DiscountedReward" { DISCOUNTED_REWARD }
  | "AverageReward" { AVERAGE_REWARD }
  | "Reachability" { REACHABILITY }
  | "TotalReward" { TOTAL_REWARD }
  | "RewardToArrive" { REWARD_TO_ARRIVE }
  | "StayingForEver" { STAYING_FOR_EVER }
  | "ShareOfTime" { SHARE_OF_TIME }
  | "WithHorizon" { WITH_HORIZON }
  | "SumOfRewards" { SUM_OF_REWARDS }
  | "Reaching" { REACHING }
  | "Staying" { STAYING }
  | "Occupying" { OCCUPYING }
  | "until :=" { UNTIL }
  | "minimize :=" { MINIMIZE }
  | "nature_helps :=" { NATURE_HELPS }
  | "given_policy :=" { GIVEN_POLICY }
  | ';' blank* "given_changes :=" { GIVEN_CHANGES }
  | "Change" { CHANGE }
  | ';' blank* "threshold := Threshold" { THRESHOLD }
  | "Below" { INEQUALITY Definitions.Game.Below }
  | "AtMost" { INEQUALITY Definitions.Game.AtMost }
  | "AtLeast" { INEQUALITY Definitions.Game.AtLeast }
  | "Above" { INEQUALITY Definitions.Game.Above }

  | "Definition the_claim : claim :=" { CLAIM }
  | "values :=" { VALUES }
  | "map" { MAP }
  | "Amount" { AMOUNT }
  | "Inf" { INFINITY Syntax.Inf }
  | "MinusInf" { INFINITY Syntax.MinusInf }
  | "error_bound :=" { ERROR_BOUND }
  | "claimed_policy :=" { CLAIMED_POLICY }
  | "policy_loss_bound :=" { POLICY_LOSS_BOUND }
  | "relative :=" { RELATIVE }
  | ';' blank* "claimed_changes :=" { CLAIMED_CHANGES }
  | ';' blank* "verdict :=" { VERDICT }
  | "Holds" { DECISION Syntax.Holds }
  | "Refuted" { DECISION Syntax.Refuted }
  | "Undecided" { DECISION Syntax.Undecided }

  | "Definition the_evidence : evidence :=" { EVIDENCE }
  | "Exact" { EXACT }
  | "Rounded" { ROUNDED }
  | "Witness" { WITNESS }
  | "Triples" { TRIPLES }
  | "Triple" { TRIPLE }
  | "Ranked" { RANKED }
  | "Steps" { STEPS }
  | "Searching" { SEARCHING }

  | "Theorem the_claim_is_true : is_true_of the_model the_question the_claim." { THEOREM }
