(** A walk is a path with its first and last state, which is the form that induction needs. *)

From Coq Require Import Bool Lia List PeanoNat.
From Tierce Require Import Statements Tiers.
Import ListNotations.

(** ** Tables *)

Lemma at_by_state {A} (f : state -> A) u : at_state (by_state f) u = f u.
Proof. now destruct u as [[|] [|]]. Qed.

Lemma has_tier_of f x : has (tier_of f) x = f x.
Proof. now destruct x as [[[|] [|]] [|]]. Qed.

Lemma same_by_state {A} (s t : table (table A)) : (forall u, at_state s u = at_state t u) -> s = t.
Proof.
  intros same. destruct s as [[? ?] [? ?]], t as [[? ?] [? ?]].
  repeat f_equal;
    [apply (same (false, false))|apply (same (false, true))|apply (same (true, false))|
      apply (same (true, true))].
Qed.

Lemma either_spec f : either f = true <-> exists b, f b = true.
Proof. unfold either. rewrite orb_true_iff. split; [intros [|]; eauto|intros [[|] ?]; auto]. Qed.

Lemma any_state_spec f : any_state f = true <-> exists u, f u = true.
Proof.
  unfold any_state. rewrite either_spec. setoid_rewrite either_spec.
  split; [intros (a & b & ?)|intros [[a b] ?]]; eauto.
Qed.

Lemma has_meet s t x : has (meet s t) x = true <-> has s x = true /\ has t x = true.
Proof. unfold meet. now rewrite has_tier_of, andb_true_iff. Qed.

Lemma has_started t before x :
  has (meet t (starting_in before)) x = true <-> has t x = true /\ at_state before (starts x) = true.
Proof. unfold starting_in. now rewrite has_meet, has_tier_of. Qed.

Lemma has_ended t after x :
  has (meet t (ending_in after)) x = true <-> has t x = true /\ at_state after (ends x) = true.
Proof. unfold ending_in. now rewrite has_meet, has_tier_of. Qed.

Lemma in_entries t u : at_state (entries t) u = true <-> exists x, has t x = true /\ starts x = u.
Proof.
  unfold entries. rewrite at_by_state, either_spec. destruct u as [a b].
  split; [intros [c ?]; now exists (a, b, c)|intros ([[? ?] c] & ? & [= -> ->]); eauto].
Qed.

Lemma in_exits t u : at_state (exits t) u = true <-> exists x, has t x = true /\ ends x = u.
Proof.
  unfold exits. rewrite at_by_state, either_spec. destruct u as [b c].
  split; [intros [a ?]; now exists (a, b, c)|intros ([[a ?] ?] & ? & [= -> ->]); eauto].
Qed.

Lemma in_all_states u : at_state all_states u = true.
Proof. apply at_by_state. Qed.

(** ** Walks *)

Inductive walk : state -> structure -> list triplet -> state -> Prop :=
  | stay u : walk u [] [] u
  | cross t s x p v : has t x = true -> walk (ends x) s p v -> walk (starts x) (t :: s) (x :: p) v.

Definition links (u : state) (s : structure) (v : state) : Prop := exists p, walk u s p v.

Lemma compatible_states x y : compatible x y <-> ends x = starts y.
Proof. destruct x as [[? ?] ?], y as [[? ?] ?]. cbn. intuition congruence. Qed.

Lemma is_path_walk s p : is_path s p <-> exists u v, walk u s p v.
Proof.
  split.
  - intros [inside chained]. induction inside as [|t x s p here later IH].
    + exists (false, false), (false, false). constructor.
    + destruct IH as (u & v & rest); [intros i; apply (chained (S i))|]. exists (starts x).
      destruct rest as [|t' s y p v ? ?]; [exists (ends x); now repeat constructor|].
      exists v. constructor; [assumption|].
      rewrite (proj1 (compatible_states x y) (chained 0 x y eq_refl eq_refl)). now constructor.
  - intros (u & v & walked). induction walked as [|t s x p v here rest [inside chained]].
    + split; [constructor|now intros [|]].
    + split; [now constructor|]. intros [|i] y z; [|apply chained]. intros [= <-] second.
      apply compatible_states. destruct rest; cbn in second; congruence.
Qed.

Lemma has_path_links s : has_path s <-> exists u v, links u s v.
Proof. unfold has_path, links. setoid_rewrite is_path_walk. firstorder. Qed.

Lemma links_nil u v : links u [] v <-> u = v.
Proof. split; [intros [p walked]; now inversion walked|intros ->; eexists; constructor]. Qed.

Lemma links_cons u t s v :
  links u (t :: s) v <-> exists x, has t x = true /\ starts x = u /\ links (ends x) s v.
Proof.
  split.
  - intros [p walked]. inversion walked; subst. unfold links. eauto.
  - intros (x & here & <- & p & rest). exists (x :: p). now constructor.
Qed.

Lemma links_app first second v :
  forall u, links u (first ++ second) v <-> exists w, links u first w /\ links w second v.
Proof.
  induction first as [|t first IH]; intros u; cbn.
  - setoid_rewrite links_nil. split; [eauto|now intros (w & -> & ?)].
  - setoid_rewrite links_cons. setoid_rewrite IH. firstorder.
Qed.

Lemma in_forward t before v :
  at_state (forward t before) v = true <-> exists u, at_state before u = true /\ links u [t] v.
Proof.
  unfold forward. rewrite in_exits. setoid_rewrite has_started. setoid_rewrite links_cons.
  setoid_rewrite links_nil.
  split; [intros (x & [? ?] & ?)|intros (u & ? & x & ? & <- & ?)]; eauto 6.
Qed.

Lemma in_backward t after u :
  at_state (backward t after) u = true <-> exists v, links u [t] v /\ at_state after v = true.
Proof.
  unfold backward. rewrite in_entries. setoid_rewrite has_ended. setoid_rewrite links_cons.
  setoid_rewrite links_nil.
  split; [intros (x & [? ?] & ?)|intros (v & (x & ? & ? & <-) & ?)]; eauto 6.
Qed.

Definition reached (cross : tier -> states -> states) (s : structure) (from : states) : states :=
  fold_left (fun so_far t => cross t so_far) s from.

Lemma reached_forward s v : forall before,
  at_state (reached forward s before) v = true <-> exists u, at_state before u = true /\ links u s v.
Proof.
  induction s as [|t s IH]; intros before.
  - setoid_rewrite links_nil. split; [eauto|now intros (u & ? & <-)].
  - change (reached forward (t :: s) before) with (reached forward s (forward t before)).
    rewrite IH. setoid_rewrite in_forward. setoid_rewrite (links_app [t] s). clear IH. firstorder.
Qed.

Lemma reached_backward s after : forall u,
  at_state (reached backward (rev s) after) u = true <-> exists v, links u s v /\ at_state after v = true.
Proof.
  unfold reached. induction s as [|t s IH]; intros u.
  - setoid_rewrite links_nil. split; [eauto|now intros (v & -> & ?)].
  - cbn [rev]. rewrite fold_left_app. cbn [fold_left]. rewrite in_backward. setoid_rewrite IH.
    setoid_rewrite (links_app [t] s). clear IH. firstorder.
Qed.
