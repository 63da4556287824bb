(* Runs the verified checker on a file of `rmdp theorem`, which comes on standard input. Its exit
   statuses are those of scripts/certify. *)

let stop status message =
  prerr_endline message;
  exit status

let read () =
  let input = Lexing.from_channel ~with_positions:false stdin in
  try Parser.file Lexer.token input
  with Parser.Error | Failure _ -> stop 2 "The verified checker cannot read this theorem."

(* A refuted threshold is a true result too, so an acceptance names the verdict. *)
let print_verdict (question : Syntax.question_data) (claim : Syntax.claim) =
  match question.threshold, claim.verdict with
  | NoThreshold, _ -> ()
  | _, Holds -> print_endline "Threshold: Holds"
  | _, Refuted -> print_endline "Threshold: Refuted"
  | _, Undecided -> print_endline "Threshold: Undecided"

let () =
  (* Collect seldom: most of the heap stays alive, and each minor collection scans a deep stack. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 23; space_overhead = 800 };
  try
    let model, question, claim, evidence = read () in
    if not (Checker.accepts model question claim evidence) then stop 1 "Not accepted.";
    print_verdict question claim;
    print_endline "Accepted."
  with Stack_overflow | Out_of_memory -> stop 3 "The verified checker ran out of stack or memory."
