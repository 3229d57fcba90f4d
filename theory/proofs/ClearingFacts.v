(** Two sweeps leave exactly the triplets on a path, at a linear cost, and find a run without one. *)

From Coq Require Import Bool Lia List PeanoNat.
From Tierce Require Import Statements Tiers Clearing Cost Walks.
Import ListNotations.

Definition both_sweeps (before : states) (s : structure) : structure * states :=
  let (swept, last) := sweep_forward before s in sweep_backward last swept.

Lemma both_sweeps_cons before t s :
  both_sweeps before (t :: s) =
  let started := meet t (starting_in before) in
  let (others, after) := both_sweeps (exits started) s in
  let kept := meet started (ending_in after) in (kept :: others, entries kept).
Proof. unfold both_sweeps. cbn [sweep_forward]. now destruct (sweep_forward _ s). Qed.

Lemma both_sweeps_exact s : forall before,
  let (cleared, first) := both_sweeps before s in
  length cleared = length s /\
  (forall u, at_state first u = true <-> at_state before u = true /\ exists p v, walk u s p v) /\
  (forall i x, occurs cleared i x <-> exists u p v, at_state before u = true /\ walk u s p v /\
    nth_error p i = Some x).
Proof.
  induction s as [|t s IH]; intros before.
  - cbn. split; [reflexivity|]. split; [intros u; split; [eauto using stay|tauto]|]. intros i x. split.
    + now destruct i; intros (? & ? & _).
    + intros (u & p & v & _ & walked & found). inversion walked; subst. now destruct i.
  - rewrite both_sweeps_cons. cbv zeta. set (started := meet t (starting_in before)).
    specialize (IH (exits started)). destruct (both_sweeps _ s) as [others after].
    destruct IH as (same_length & of_after & of_others).
    assert (exit : forall x, has t x = true -> at_state before (starts x) = true ->
      at_state (exits started) (ends x) = true).
    { intros x here allowed. apply in_exits. exists x. split; [now apply has_started|reflexivity]. }
    assert (kept : forall x, has (meet started (ending_in after)) x = true <->
      has t x = true /\ at_state before (starts x) = true /\ exists p v, walk (ends x) s p v).
    { intros x. rewrite has_ended, of_after. unfold started at 1. rewrite has_started. specialize (exit x).
      tauto. }
    split; [cbn; congruence|]. split.
    + intros u. rewrite in_entries. setoid_rewrite kept. split.
      * intros (x & (here & allowed & p & v & rest) & <-). eauto using cross.
      * intros (allowed & p & v & walked). inversion walked; subst. eauto 8.
    + intros [|i] x; split.
      * intros (? & [= <-] & (here & allowed & p & v & rest)%kept). exists (starts x), (x :: p), v.
        auto using cross.
      * intros (u & p & v & allowed & walked & found). inversion walked; subst. injection found as ->.
        eexists. split; [reflexivity|]. apply kept. eauto.
      * intros (u & p & v & (y & [here allowed]%has_started & <-)%in_exits & rest & found)%(of_others i).
        exists (starts y), (y :: p), v. auto using cross.
      * intros (u & p & v & allowed & walked & found). inversion walked; subst. apply (of_others i). eauto 7.
Qed.

Lemma clear_exact : clearing_is_exact clear.
Proof.
  intros s. pose proof (both_sweeps_exact s all_states) as exact. unfold both_sweeps, clear in *.
  destruct (sweep_forward _ s), (sweep_backward _ _), exact as (same_length & _ & of_cleared).
  split; [assumption|]. intros i x. rewrite of_cleared. setoid_rewrite is_path_walk.
  split; [intros (u & p & v & _ & ? & ?)|intros (p & (u & v & ?) & ?)]; eauto 7 using in_all_states.
Qed.

(** ** The cost *)

Lemma costs_of_tables :
  (forall s t, meet' s t = (meet s t, 23)) /\
  (forall u, starting_in' u = (starting_in u, 15)) /\ (forall u, ending_in' u = (ending_in u, 15)) /\
  (forall t, entries' t = (entries t, 11)) /\ (forall t, exits' t = (exits t, 11)).
Proof. repeat split. Qed.

Lemma sweep_forward_cost s : forall before,
  sweep_forward' before s = (sweep_forward before s, length s * 51) /\ length (fst (sweep_forward before s)) =
    length s.
Proof.
  destruct costs_of_tables as (of_meet & of_starting & _ & _ & of_exits).
  induction s as [|t s IH]; intros before; [now split|]. cbn [sweep_forward' sweep_forward].
  unfold and_then, paid.
  rewrite of_starting, of_meet, of_exits.
  destruct (IH (exits (meet t (starting_in before)))) as [-> same_length].
  destruct (sweep_forward _ s). cbn [fst snd length] in *. split; f_equal; lia.
Qed.

Lemma sweep_backward_cost last s : sweep_backward' last s = (sweep_backward last s, length s * 51).
Proof.
  destruct costs_of_tables as (of_meet & _ & of_ending & of_entries & _).
  induction s as [|t s IH]; [reflexivity|]. cbn [sweep_backward' sweep_backward]. unfold and_then, paid.
  rewrite IH, of_ending, of_meet, of_entries. destruct (sweep_backward _ s). cbn [fst snd length]. f_equal.
  lia.
Qed.

Lemma clear_linear : clearing_is_linear clear clear'.
Proof.
  intros s. unfold clear', clear, and_then, free.
  destruct (sweep_forward_cost s all_states) as [-> same_length].
  rewrite sweep_backward_cost, same_length. destruct (sweep_forward _ s). cbn [fst snd].
  split; [reflexivity|lia].
Qed.

(** ** A contradictory run *)

Definition leaves_any (cross : tier -> states -> states) (s : structure) (from : states) : Prop :=
  any_state (at_state (reached cross s from)) = true.

Lemma until_none_found cross s : forall from, any_state (at_state from) = true -> ~ leaves_any cross s from ->
  exists count, until_none cross from s = Some count /\ count <= length s /\
    ~ leaves_any cross (firstn count s) from.
Proof.
  induction s as [|t s IH]; intros from some none; [contradiction|]. cbn [until_none].
  destruct (any_state (at_state (cross t from))) eqn:next.
  - destruct (IH _ next none) as (count & -> & short & dead). exists (S count). cbn [length].
    auto using le_n_S.
  - exists 1. cbn [length]. repeat split; [lia|]. now apply not_true_iff_false.
Qed.

Lemma leaves_any_forward s : leaves_any forward s all_states <-> has_path s.
Proof.
  unfold leaves_any. rewrite any_state_spec, has_path_links. setoid_rewrite reached_forward.
  split; [intros (v & u & _ & ?)|intros (u & v & ?)]; eauto using in_all_states.
Qed.

Lemma leaves_any_backward s : leaves_any backward (rev s) all_states <-> has_path s.
Proof.
  unfold leaves_any. rewrite any_state_spec, has_path_links. setoid_rewrite reached_backward.
  split; [intros (u & v & ? & _)|intros (u & v & ?)]; eauto using in_all_states.
Qed.

Lemma contradictory_run_found s : ~ has_path s -> exists first count,
  contradictory_run s = Some (first, count) /\ first + count <= length s /\
  ~ has_path (skipn first (firstn (first + count) s)).
Proof.
  unfold contradictory_run. rewrite <- leaves_any_forward. intros none.
  destruct (until_none_found forward s all_states eq_refl none) as (stop & -> & within & dead).
  rewrite leaves_any_forward, <- leaves_any_backward in dead.
  destruct (until_none_found backward _ all_states eq_refl dead) as (count & -> & short & run).
  rewrite firstn_rev, leaves_any_backward in run. rewrite rev_length in short.
  rewrite firstn_length_le in * by assumption.
  exists (stop - count), count. now rewrite Nat.sub_add.
Qed.
