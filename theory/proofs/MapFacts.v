(** The two maps give back what was put in, and the store's index misses no clause. *)

From Coq Require Import List PArith.
From Tierce Require Import Statements Sparse Trie Store.
Import ListNotations.

(** ** Sparse maps *)

Lemma lookup_forked {A} key (s : sparse A) : lookup key (forked s) = lookup key s.
Proof. destruct s as [|[half|half|] item|]; destruct key; reflexivity. Qed.

Lemma forked_not_single {A} (s : sparse A) key item : forked s <> Single key item.
Proof. destruct s as [|[half|half|] other|]; discriminate. Qed.

Lemma lookup_bind {A} key (item : A) : forall other s,
  lookup other (bind key item s) = if Pos.eqb other key then Some item else lookup other s.
Proof.
  induction key as [half IH|half IH|]; intros other s; rewrite <- (lookup_forked other s); cbn [bind];
    pose proof (forked_not_single s) as not_single;
    (destruct (forked s); [reflexivity|edestruct not_single; reflexivity|destruct other; cbn; auto]).
Qed.

(** ** Tries *)

Fixpoint descend {A} (way : list bool) (t : trie A) : trie A :=
  match way with [] => t | bit :: rest => descend rest (if bit then one_of t else zero_of t) end.

Lemma descend_route {A} (t : trie A) key :
  forall lower, descend (route key lower) t = descend lower (branch key t).
Proof. induction key as [high IH|high IH|]; intros lower; cbn; rewrite ?IH; reflexivity. Qed.

Definition key_of (way : list bool) (high : positive) : positive :=
  fold_left (fun key (bit : bool) => if bit then xI key else xO key) way high.

Lemma key_of_route key : forall lower, key_of (route key lower) xH = key_of lower key.
Proof. induction key as [high IH|high IH|]; intros lower; cbn [route]; rewrite ?IH; reflexivity. Qed.

Lemma node_parts {A} (zero one : trie A) item :
  zero_of (node zero item one) = zero /\ item_of (node zero item one) = item /\ one_of (node zero item one) =
    one.
Proof. destruct zero, item, one; auto. Qed.

Lemma descend_put_at {A} (item : option A) way : forall other t,
  item_of (descend other (put_at way item t)) =
  if list_eq_dec Bool.bool_dec other way then item else item_of (descend other t).
Proof.
  induction way as [|[|] way IH]; intros other t; cbn [put_at];
    match goal with |- context [node ?z ?i ?o] => destruct (node_parts z o i) as (zero & here & one) end;
    destruct (list_eq_dec Bool.bool_dec other _); destruct other as [|[|] other]; cbn [descend];
    rewrite ?zero, ?here, ?one, ?IH; try congruence; destruct (list_eq_dec Bool.bool_dec other way);
      congruence.
Qed.

Lemma get_put {A} key (item : option A) other t :
  get other (put key item t) = if Pos.eqb other key then item else get other t.
Proof.
  unfold get, put. change (branch other ?t) with (descend [] (branch other t)).
  rewrite <- !descend_route, descend_put_at.
  destruct (list_eq_dec _ _ _) as [same|], (Pos.eqb_spec other key) as [|different]; try congruence.
  apply (f_equal (fun way => key_of way xH)) in same. rewrite !key_of_route in same. contradiction.
Qed.

Lemma get_leaf {A} key : get key (@Leaf A) = None.
Proof.
  unfold get. replace (branch key Leaf) with (@Leaf A); [reflexivity|].
  induction key as [high IH|high IH|]; cbn; rewrite <- ?IH; reflexivity.
Qed.

(** ** The store *)

Definition misses_none (s : store) : Prop :=
  forall i c l, get i (live s) = Some c -> In l c -> In i (unindexed s) \/ In i (holding (index s) l).

Lemma insert_misses_none s i c : misses_none s -> misses_none (insert s i c).
Proof.
  intros complete j d l. cbn. rewrite get_put.
  destruct (Pos.eqb_spec j i); [auto|]. intros found member. destruct (complete j d l); auto.
Qed.

Lemma remove_misses_none s i : misses_none s -> misses_none (remove s i).
Proof.
  intros complete j d l. cbn. rewrite get_put. destruct (Pos.eqb j i); [discriminate|apply complete].
Qed.

Lemma index_literal_holds i j l k index :
  In j (holding index l) \/ (j = i /\ l = k) -> In j (holding (index_literal i index k) l).
Proof.
  unfold index_literal, holding. rewrite get_put.
  destruct (Pos.eqb_spec (code l) (code k)) as [->|]; cbn; intuition congruence.
Qed.

Lemma index_literals_hold i j l c : forall index,
  In j (holding index l) \/ (j = i /\ In l c) -> In j (holding (fold_left (index_literal i) c index) l).
Proof.
  induction c as [|k c IH]; cbn; intros index known; [tauto|]. apply IH.
  pose proof (index_literal_holds i j l k index). intuition.
Qed.

Lemma index_clauses_hold (all : clauses) i c l ids : get i all = Some c -> In l c -> forall index,
  In i ids \/ In i (holding index l) -> In i (holding (fold_left (index_clause all) ids index) l).
Proof.
  intros found member. induction ids as [|j ids IH]; cbn; intros index known; [tauto|]. apply IH.
  destruct known as [[->|later]|earlier]; [right|auto|right]; unfold index_clause.
  - rewrite found. apply index_literals_hold. auto.
  - destruct (get j all); [apply index_literals_hold|]; auto.
Qed.

Lemma indexed_holds s i c l :
  misses_none s -> get i (live s) = Some c -> In l c -> In i (holding (index (indexed s)) l).
Proof. intros complete found member. eapply index_clauses_hold; eauto. Qed.

Lemma indexed_misses_none s : misses_none s -> misses_none (indexed s).
Proof. intros complete i c l found member. right. eapply indexed_holds; eauto. Qed.

Lemma store_of_misses_none f : misses_none (store_of f).
Proof.
  assert (inserted : forall s i, misses_none s -> misses_none (insert_from s i f)).
  { induction f; cbn; auto using insert_misses_none. }
  apply inserted. intros i c l. cbn. rewrite get_leaf. discriminate.
Qed.

Lemma insert_from_earlier f : forall s first i, (i < first)%positive ->
  get i (live (insert_from s first f)) = get i (live s).
Proof.
  induction f as [|c f IH]; cbn; intros s first i earlier; [reflexivity|].
  rewrite IH by now apply Pos.lt_lt_succ. cbn. rewrite get_put.
  destruct (Pos.eqb_spec i first) as [->|]; [destruct (Pos.lt_irrefl _ earlier)|reflexivity].
Qed.

Lemma get_store_of f k : get (Pos.of_succ_nat k) (live (store_of f)) = nth_error f k.
Proof.
  assert (inserted : forall s n k, (forall j, n <= j -> get (Pos.of_succ_nat j) (live s) = None) ->
    get (Pos.of_succ_nat (n + k)) (live (insert_from s (Pos.of_succ_nat n) f)) = nth_error f k).
  { clear k. induction f as [|c f IH]; intros s n k unused; cbn [insert_from].
    - rewrite unused by apply PeanoNat.Nat.le_add_r. now destruct k.
    - destruct k as [|k]; cbn [nth_error].
      + rewrite <- plus_n_O, insert_from_earlier by apply Pos.lt_succ_diag_r. cbn.
        now rewrite get_put, Pos.eqb_refl.
      + rewrite <- plus_n_Sm. apply (IH _ (S n)). intros j later. cbn. rewrite get_put.
        destruct (Pos.eqb_spec (Pos.of_succ_nat j) (Pos.of_succ_nat n)) as [same|].
        * apply SuccNat2Pos.inj in same. subst. destruct (PeanoNat.Nat.lt_irrefl _ later).
        * now apply unused, PeanoNat.Nat.lt_le_incl. }
  apply (inserted _ 0). intros. apply get_leaf.
Qed.

Lemma store_of_only_inputs f i c : get i (live (store_of f)) = Some c -> In c f.
Proof.
  destruct (Pos2Nat.is_succ i) as [k number]. apply (f_equal Pos.of_nat) in number.
  rewrite Pos2Nat.id, <- Pos.of_nat_succ in number. subst. rewrite get_store_of. apply nth_error_In.
Qed.
