(** The reader takes exactly the texts that spell a formula, and gives that formula. *)

From Coq Require Import Ascii Decimal DecimalN DecimalString Lia List NArith String.
From Tierce Require Import Statements Dimacs.
Import ListNotations.
Local Open Scope list_scope.

Lemma rev'_rev {A} (items : list A) : rev' items = List.rev items.
Proof. symmetry. apply rev_alt. Qed.

(** ** From bytes to words *)

Lemma split_not_nil is_separator t :
  split is_separator t = hd [] (split is_separator t) :: tl (split is_separator t).
Proof. destruct t as [|c t]; cbn; [|destruct (is_separator c)]; reflexivity. Qed.

Lemma moves_split is_separator take t : forall before begun,
  close take (fold_left (move is_separator take) t (before, begun)) =
  fold_left take (tl (split is_separator t)) (take before (List.rev begun ++ hd [] (split is_separator t))).
Proof.
  induction t as [|c t IH]; intros before begun.
  - unfold close. rewrite rev'_rev. cbn. now rewrite List.app_nil_r.
  - cbn. unfold move at 2. destruct (is_separator c); rewrite IH; cbn.
    + unfold close. rewrite rev'_rev, List.app_nil_r. cbn. now rewrite (split_not_nil is_separator t) at 3.
    + now rewrite <- app_assoc.
Qed.

Lemma close_moves is_separator take t before :
  close take (fold_left (move is_separator take) t (before, [])) =
    fold_left take (split is_separator t) before.
Proof. rewrite moves_split. now rewrite (split_not_nil is_separator t) at 3. Qed.

Lemma take_pieces pieces : forall before,
  fold_left take_piece pieces before =
    fold_left take_word (map string_of_list_ascii (filter is_word pieces)) before.
Proof. induction pieces as [|[|c piece] pieces IH]; intros before; cbn; auto. Qed.

Lemma read_words t : read t = formula_at (fold_left take_word (words t) BeforeP).
Proof.
  unfold read, finish, take_byte, opening, words. rewrite close_moves, <- take_pieces. f_equal.
  generalize BeforeP. induction (split is_line_feed t) as [|line lines IH]; intros before; [reflexivity|].
  cbn. rewrite IH. unfold take_line. destruct (is_no_comment line); [|reflexivity].
  cbn. now rewrite fold_left_app, close_moves.
Qed.

(** ** Single words *)

Lemma number_spec word n : number word = Some n <-> word = decimal n.
Proof.
  unfold number, decimal. split.
  - destruct (NilEmpty.uint_of_string word) as [digits|] eqn:parsed; [|discriminate].
    destruct (uint_beq _ _) eqn:normal; [|discriminate]. intros [= <-].
    apply internal_uint_dec_bl in normal. rewrite Unsigned.to_of, normal. symmetry. now apply NilEmpty.sus.
  - intros ->. rewrite NilEmpty.usu, <- Unsigned.to_of, Unsigned.of_to, internal_uint_dec_lb; reflexivity.
Qed.

Lemma number_decimal n : number (decimal n) = Some n.
Proof. now apply number_spec. Qed.

Lemma parse_spelled l : parse_literal (spelled l) = Some l.
Proof.
  pose proof (number_decimal (Npos (var l))) as parsed. unfold parse_literal.
  destruct l as [v|v]; cbn [spelled var] in *; [|now rewrite Ascii.eqb_refl, parsed].
  destruct (decimal (Npos v)) as [|first rest]; [discriminate|].
  destruct (Ascii.eqb_spec first "-") as [->|]; [|now rewrite parsed].
  unfold number in parsed. cbn in parsed. now destruct (NilEmpty.uint_of_string rest).
Qed.

Lemma parsed_is_spelled word l : parse_literal word = Some l -> word = spelled l.
Proof.
  unfold parse_literal. destruct word as [|first rest]; [discriminate|].
  destruct (Ascii.eqb_spec first "-") as [->|]; destruct (number _) as [[|v]|] eqn:parsed; try discriminate;
    intros [= <-]; apply number_spec in parsed; cbn [spelled]; congruence.
Qed.

(** ** From words to clauses *)

Definition header (variables count : N) : list string :=
  ["p"; "cnf"; decimal variables; decimal count]%string.
Definition body (f : formula) : list string := flat_map (fun c => map spelled c ++ ["0"%string]) f.
Definition within (variables : N) (c : clause) : Prop := forall l, In l c -> (Npos (var l) <= variables)%N.

(** The words that lead to a stage. *)
Definition leads_to (taken : list string) (current : stage) : Prop :=
  match current with
  | BeforeP => taken = []
  | BeforeCnf => taken = ["p"%string]
  | BeforeVariables => taken = ["p"; "cnf"]%string
  | BeforeCount n => taken = ["p"; "cnf"; decimal n]%string
  | InClauses n missing closed open =>
      Forall (within n) closed /\ within n open /\
      taken = header n (N.of_nat (List.length closed) + missing) ++ body (List.rev closed) ++
        map spelled (List.rev open)
  | Malformed => True
  end.

Lemma take_word_leads taken before word :
  leads_to taken before -> leads_to (taken ++ [word]) (take_word before word).
Proof.
  destruct before as [| | |n|n [|missing] closed open|]; cbn [take_word leads_to]; try tauto.
  - intros ->. now destruct (String.eqb_spec word "p") as [->|].
  - intros ->. now destruct (String.eqb_spec word "cnf") as [->|].
  - intros ->. destruct (number word) eqn:parsed; [|exact I]. apply number_spec in parsed. now subst.
  - intros ->. destruct (number word) eqn:parsed; [|exact I]. apply number_spec in parsed. now subst.
  - intros (of_closed & of_open & ->). destruct (String.eqb_spec word "0") as [->|_].
    + rewrite rev'_rev. repeat split; [constructor; [|assumption]|easy|].
      * intros l member. now apply of_open, in_rev.
      * rewrite <- !List.app_assoc. f_equal; [f_equal; cbn [List.length]; lia|].
        unfold body. cbn. now rewrite flat_map_app, List.app_nil_r; cbn; rewrite List.app_nil_r.
    + destruct (parse_literal word) as [l|] eqn:parsed; [|exact I]. apply parsed_is_spelled in parsed.
      destruct (N.leb_spec (Npos (var l)) n); [|exact I]. repeat split; [assumption|intros k [<-|]; auto|].
      cbn [List.rev]. now rewrite map_app, <- !List.app_assoc, parsed.
Qed.

Lemma words_lead taken : leads_to taken (fold_left take_word taken BeforeP).
Proof.
  induction taken as [|word taken IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app. now apply take_word_leads.
Qed.

Lemma take_literals n missing closed c : within n c -> forall open,
  fold_left take_word (map spelled c) (InClauses n (Npos missing) closed open) =
  InClauses n (Npos missing) closed (List.rev c ++ open).
Proof.
  induction c as [|l c IH]; intros bounded open; [reflexivity|]. cbn [map fold_left take_word].
  pose proof (parse_spelled l) as parsed.
  destruct (String.eqb_spec (spelled l) "0") as [zero|_]; [now rewrite zero in parsed|].
  rewrite parsed, (proj2 (N.leb_le _ _)) by (apply bounded; now left).
  rewrite IH by (intros k member; apply bounded; now right). cbn. now rewrite <- List.app_assoc.
Qed.

Lemma take_clauses n f : Forall (within n) f -> forall closed,
  fold_left take_word (body f) (InClauses n (N.of_nat (List.length f)) closed []) =
    InClauses n 0 (List.rev f ++ closed) [].
Proof.
  induction 1 as [|c f bounded _ IH]; intros closed; [reflexivity|].
  cbn [body flat_map List.length N.of_nat]. rewrite !fold_left_app, take_literals by assumption.
  cbn [fold_left take_word]. rewrite String.eqb_refl, rev'_rev, List.app_nil_r, rev_involutive.
  replace (N.pred _) with (N.of_nat (List.length f)) by lia.
  fold (body f). rewrite IH. cbn. now rewrite <- List.app_assoc.
Qed.

Lemma read_exact : reader_is_exact read.
Proof.
  intros t f. rewrite read_words. split.
  - pose proof (words_lead (words t)) as led.
    destruct (fold_left _ _ _) as [| | | |n [|] closed [|]|]; try discriminate. intros [= <-].
    destruct led as (bounded & _ & spelling). exists n. rewrite rev'_rev, rev_length. split.
    + rewrite Forall_forall in bounded. intros c l member. now apply bounded, in_rev.
    + now rewrite spelling, N.add_0_r, List.app_nil_r.
  - intros (n & bounded & ->). rewrite fold_left_app. cbn [fold_left].
    change (take_word (take_word BeforeP "p") "cnf") with BeforeVariables.
    do 2 (cbn [take_word]; rewrite number_decimal). fold (body f).
    rewrite take_clauses by (apply Forall_forall; intros c member l; now apply bounded).
    cbn [formula_at]. now rewrite rev'_rev, List.app_nil_r, rev_involutive.
Qed.
