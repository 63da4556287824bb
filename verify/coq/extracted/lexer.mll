(* The words of a file of `rmdp theorem`. checker/Notation.v gives their meaning. *)
{
open Parser
}

let digits = ['0'-'9']+
let decimal = digits ('.' digits)? ('e' ['+' '-']? digits)?
let denominator = ['1'-'9'] ['0'-'9']*

rule token = parse
  | [' ' '\n']+ | "(*" '*'? [^ '*']* "*)" { token lexbuf }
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
  | "until :=" { UNTIL }
  | "minimize :=" { MINIMIZE }
  | "nature_helps :=" { NATURE_HELPS }
  | "given_policy :=" { GIVEN_POLICY }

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

  | "Definition the_evidence : evidence :=" { EVIDENCE }
  | "Exact" { EXACT }
  | "Rounded" { ROUNDED }
  | "Witness" { WITNESS }
  | "Triples" { TRIPLES }
  | "Triple" { TRIPLE }
  | "Ranked" { RANKED }

  | "Theorem the_claim_is_true : is_true_of the_model the_question the_claim." { THEOREM }
