(* Runs the verified checker on a file of `rmdp theorem`, which comes on standard input. Its exit
   statuses are those of scripts/certify. *)

let stop status message =
  prerr_endline message;
  exit status

let read () =
  let input = Lexing.from_channel ~with_positions:false stdin in
  try Parser.file Lexer.token input
  with Parser.Error | Failure _ -> stop 2 "The verified checker cannot read this theorem."

let () =
  (* Collect seldom: most of the heap stays alive, and each minor collection scans a deep stack. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 23; space_overhead = 800 };
  try
    let model, question, claim, evidence = read () in
    if Checker.accepts model question claim evidence then print_endline "Accepted."
    else stop 1 "Not accepted."
  with Stack_overflow | Out_of_memory -> stop 3 "The verified checker ran out of stack or memory."
