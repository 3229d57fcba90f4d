(* Runs the proved reader and checker on two files. The verdict is [Checker.accepts] of the formula
   that [Dimacs.read] gives: both are folds, which the two loops here unroll to save memory. *)

open Checker
open Statements

type rejection =
  | Bad_formula of int
  | Unfinished_formula
  | Bad_proof of int * string
  | No_empty_clause

let characters : Ascii.ascii array =
  let number code = if code = 0 then BinNums.N0 else BinNums.Npos (Numbers.to_positive code) in
  Array.init 256 (fun code -> Ascii.ascii_of_N (number code))

let read_formula (channel : in_channel) : (formula, rejection) result =
  let rec from (cursor : Dimacs.cursor) (line : int) : (formula, rejection) result =
    match input_byte channel with
    | exception End_of_file -> Option.to_result ~none:Unfinished_formula (Dimacs.finish cursor)
    | byte -> (
        match Dimacs.take_byte cursor characters.(byte) with
        | Dimacs.Malformed, _ -> Error (Bad_formula line)
        | next -> from next (if byte = Char.code '\n' then line + 1 else line))
  in
  from Dimacs.opening 1

let describe : Propagation.fault -> string =
  let about (i : Store.id) (words : string) = Printf.sprintf "clause %d %s" (Numbers.of_positive i) words in
  function
  | UnknownHint i -> about i "is a hint, but is not live"
  | NotUnit i -> about i "is a hint, but is neither unit nor false"
  | NoConflict -> "the hints of the empty clause reach no conflict"
  | BadWitness -> "the witness gives a variable two images, or ends in half a pair"
  | NotACandidate i -> about i "has a group of hints, but lacks the negated pivot"
  | OpenGroup i -> about i "has a group of hints that reaches no conflict"
  | LemmaNotMet -> "the witness does not make the lemma true"
  | MissingGroup i -> about i "needs a group of hints, since the lemma is not RUP"
  | IdInUse -> "the lemma's id is that of a live clause"

let check_proof (f : formula) (channel : in_channel) : (unit, rejection) result =
  let reader = Lrat.of_channel channel in
  let rec from : progress -> (unit, rejection) result = function
    | Refuted -> Ok ()
    | Rejected fault -> Error (Bad_proof (reader.line, describe fault))
    | Going _ as before -> (
        match Lrat.steps reader with
        | exception Lrat.Malformed reason -> Error (Bad_proof (reader.line, reason))
        | None -> Error No_empty_clause
        | Some steps -> from (List.fold_left advance before steps))
  in
  from (start f)

let with_file (path : string) (use : in_channel -> 'a) : 'a =
  let channel = open_in_bin path in
  try Fun.protect ~finally:(fun () -> close_in channel) (fun () -> use channel)
  with Sys_error reason -> raise (Sys_error (path ^ ": " ^ reason))

let of_files ~(cnf : string) ~(proof : string) : (unit, rejection) result =
  Result.bind (with_file cnf read_formula) (fun f -> with_file proof (check_proof f))
