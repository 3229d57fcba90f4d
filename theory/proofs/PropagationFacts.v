(** Propagation marks only what is true of the model, so a conflict shows that there is none. *)

From Coq Require Import Bool List PArith.
From Tierce Require Import Statements Sparse Trie Store Propagation MapFacts.
Import ListNotations.

Lemma same_literal_spec k l : reflect (k = l) (same_literal k l).
Proof. destruct k as [u|u], l as [v|v]; cbn; destruct (Pos.eqb_spec u v); constructor; congruence. Qed.

Lemma value_negation a l : value a (negation l) = negb (value a l).
Proof. destruct l; cbn; now rewrite ?negb_involutive. Qed.

Lemma satisfies_existsb a c : satisfies a c <-> existsb (value a) c = true.
Proof. symmetry. apply existsb_exists. Qed.

Lemma satisfies_or_not a c : satisfies a c \/ ~ satisfies a c.
Proof. rewrite satisfies_existsb. destruct (existsb _ _); auto. Qed.

Lemma is_false_negation m l : is_false m l = is_true m (negation l).
Proof. now destruct l. Qed.

Lemma is_true_set_true m k l :
  is_true (set_true m k) l = if Pos.eqb (var l) (var k) then same_literal l k else is_true m l.
Proof.
  unfold is_true, set_true. rewrite lookup_bind.
  destruct l as [u|u], k as [v|v]; cbn; now destruct (Pos.eqb u v).
Qed.

Lemma unmarked_spec m c :
  match unmarked m c with
  | NoLiteral => forall l, In l c -> is_false m l = true
  | One l => In l c /\ is_false m l = false /\ forall k, In k c -> is_false m k = true \/ k = l
  | Several => exists k l, In k c /\ In l c /\ k <> l /\ is_false m k = false /\ is_false m l = false
  end.
Proof.
  induction c as [|l c IH]; cbn; [tauto|]. destruct (is_false m l) eqn:first.
  - destruct (unmarked m c).
    + intros k [<-|]; auto.
    + destruct IH as (member & open & others). repeat split; auto. intros k [<-|]; auto.
    + destruct IH as (j & k & both). exists j, k. tauto.
  - destruct (forallb _ c) eqn:rest.
    + repeat split; auto. intros k [<-|member]; auto. rewrite forallb_forall in rest.
      specialize (rest k member). destruct (is_false m k), (same_literal_spec k l); auto.
    + clear IH. induction c as [|k c IH]; [discriminate|]. apply andb_false_iff in rest as [here|later].
      * apply orb_false_iff in here as [open different]. exists k, l. cbn.
        destruct (same_literal_spec k l); [discriminate|tauto].
      * destruct (IH later) as (i & j & both). exists i, j. cbn. tauto.
Qed.

Section OneModel.
  Variable a : assignment.

  Definition agrees (m : marks) : Prop := forall l, is_true m l = true -> value a l = true.
  Definition models (all : clauses) : Prop := forall i c, get i all = Some c -> satisfies a c.

  Definition fits (result : outcome) : Prop :=
    match result with Conflict => False | Open m => agrees m | Stuck _ => True end.

  Lemma agrees_empty : agrees Empty.
  Proof. discriminate. Qed.

  Lemma agrees_false m l : agrees m -> is_false m l = true -> value a l = false.
  Proof.
    rewrite is_false_negation. intros agreed marked. apply negb_true_iff. rewrite <- value_negation. auto.
  Qed.

  Lemma agrees_set_true m k : agrees m -> value a k = true -> agrees (set_true m k).
  Proof.
    intros agreed holds l. rewrite is_true_set_true.
    destruct (Pos.eqb _ _); [|apply agreed]. destruct (same_literal_spec l k); congruence.
  Qed.

  Lemma suppose_false_fits c : forall m, agrees m -> ~ satisfies a c -> fits (suppose_false m c).
  Proof.
    setoid_rewrite satisfies_existsb. induction c as [|l c IH]; cbn; intros m agreed falsified; [assumption|].
    destruct (value a l) eqn:first; [now destruct falsified|]. destruct (is_true m l) eqn:marked.
    - apply agreed in marked. congruence.
    - apply IH; [|assumption]. apply agrees_set_true; [assumption|]. now rewrite value_negation, first.
  Qed.

  Lemma follow_fits all hints : models all -> forall m, agrees m -> fits (follow all m hints).
  Proof.
    intros modelled. induction hints as [|hint hints IH]; cbn; intros m agreed; [assumption|].
    destruct (get hint all) as [c|] eqn:found; [|exact I].
    destruct (modelled _ _ found) as (l & member & holds).
    assert (open : is_false m l <> true) by (intros marked%(agrees_false m l agreed); congruence).
    pose proof (unmarked_spec m c) as left_over. destruct (unmarked m c) as [|unit|].
    - now apply open, left_over.
    - apply IH, agrees_set_true; [assumption|]. destruct left_over as (_ & _ & only).
      destruct (only l member); congruence.
    - destruct (existsb _ c); [now apply IH|exact I].
  Qed.

  Lemma deny_fits all m c hints : models all -> agrees m -> ~ satisfies a c -> fits (deny all m c hints).
  Proof.
    intros modelled agreed falsified. unfold deny. pose proof (suppose_false_fits c m agreed falsified).
    destruct (suppose_false m c); auto using follow_fits.
  Qed.

  Lemma deny_conflict all m c hints :
    models all -> agrees m -> deny all m c hints = Conflict -> satisfies a c.
  Proof.
    intros modelled agreed conflict. destruct (satisfies_or_not a c) as [|falsified]; [assumption|].
    apply (deny_fits all m c hints) in falsified; [|assumption..]. now rewrite conflict in falsified.
  Qed.
End OneModel.
