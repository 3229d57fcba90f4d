(** Reading strict DIMACS, a byte at a time. It follows no Rust code: the two are meant to be independent. *)

From Coq Require Import Ascii Decimal DecimalString List NArith String.
From Tierce Require Import Statements.
Import ListNotations.
Local Open Scope list_scope.

(** ** Words *)

(** Without a sign or leading zeros. *)
Definition number (word : string) : option N :=
  match NilEmpty.uint_of_string word with
  | Some digits => if uint_beq (unorm digits) digits then Some (N.of_uint digits) else None
  | None => None
  end.

Definition parse_literal (word : string) : option literal :=
  let with_sign sign digits := match number digits with Some (Npos v) => Some (sign v) | _ => None end in
  match word with
  | String first rest => if Ascii.eqb first "-" then with_sign Minus rest else with_sign Plus word
  | EmptyString => None
  end.

(** ** The formula, a word at a time *)

Inductive stage :=
  | BeforeP
  | BeforeCnf
  | BeforeVariables
  | BeforeCount (variables : N)
  (** Both lists are reversed. *)
  | InClauses (variables : N) (missing : N) (closed : formula) (open : clause)
  | Malformed.

Definition take_word (before : stage) (word : string) : stage :=
  match before with
  | BeforeP => if String.eqb word "p" then BeforeCnf else Malformed
  | BeforeCnf => if String.eqb word "cnf" then BeforeVariables else Malformed
  | BeforeVariables => match number word with Some n => BeforeCount n | None => Malformed end
  | BeforeCount n => match number word with Some m => InClauses n m [] [] | None => Malformed end
  | InClauses _ 0%N _ _ | Malformed => Malformed
  | InClauses n missing closed open =>
      if String.eqb word "0" then InClauses n (N.pred missing) (rev' open :: closed) []
      else match parse_literal word with
           | Some l => if N.leb (Npos (var l)) n then InClauses n missing closed (l :: open) else Malformed
           | None => Malformed
           end
  end.

Definition formula_at (last : stage) : option formula :=
  match last with InClauses _ 0%N closed [] => Some (rev' closed) | _ => None end.

(** ** Splitting, without holding the whole text *)

Section Splitting.
  Variables (is_separator : ascii -> bool) (take : stage -> text -> stage).

  (** With the reversed start of the next piece. *)
  Definition cursor : Type := stage * text.

  Definition close (at_end : cursor) : stage := take (fst at_end) (rev' (snd at_end)).

  Definition move (before : cursor) (c : ascii) : cursor :=
    if is_separator c then (close before, []) else (fst before, c :: snd before).
End Splitting.

Definition take_piece (before : stage) (piece : text) : stage :=
  if is_word piece then take_word before (string_of_list_ascii piece) else before.

Definition take_line (before : stage) (line : text) : stage :=
  if is_no_comment line then close take_piece (fold_left (move is_blank take_piece) line (before, []))
  else before.

Definition opening : cursor := (BeforeP, []).
Definition take_byte : cursor -> ascii -> cursor := move is_line_feed take_line.
Definition finish (at_end : cursor) : option formula := formula_at (close take_line at_end).

Definition read (t : text) : option formula := finish (fold_left take_byte t opening).
