(** A cell of a run's product says whether a path links its two states. *)

From Coq Require Import Bool List.
From Tierce Require Import Statements Tiers Products Walks.
Import ListNotations.

Lemma same_cells a b : (forall u v, cell a u v = true <-> cell b u v = true) -> a = b.
Proof.
  intros same. apply same_by_state. intros u. apply same_by_state. intros v. apply eq_true_iff_eq, same.
Qed.

Lemma from_only u (goal : state -> Prop) : (exists w, at_state (only u) w = true /\ goal w) <-> goal u.
Proof.
  assert (alone : forall w, at_state (only u) w = true <-> u = w) by now destruct u as [[|] [|]];
    intros [[|] [|]].
  setoid_rewrite alone. split; [now intros (w & -> & ?)|eauto].
Qed.

Lemma cell_from_rows row u v : cell (from_rows row) u v = at_state (row (only u)) v.
Proof. unfold cell, from_rows. now rewrite at_by_state. Qed.

Lemma in_matrix_forward m before v :
  at_state (matrix_forward m before) v = true <-> exists u, at_state before u = true /\ cell m u v = true.
Proof. unfold matrix_forward. rewrite at_by_state, any_state_spec. now setoid_rewrite andb_true_iff. Qed.

Lemma matrix_of_forward t before : matrix_forward (matrix_of t) before = forward t before.
Proof.
  apply same_by_state. intros v. apply eq_true_iff_eq. rewrite in_matrix_forward, in_forward.
  unfold matrix_of. setoid_rewrite cell_from_rows. setoid_rewrite in_forward. now setoid_rewrite from_only.
Qed.

Lemma cell_product run u v : cell (product run) u v = true <-> links u run v.
Proof.
  unfold product, multiply.
  rewrite cell_from_rows, <- (from_only u (fun w => links w run v)), <- reached_forward.
  unfold reached. generalize (only u). induction run as [|t run IH]; intros before; [reflexivity|].
  cbn [map fold_left]. now rewrite matrix_of_forward.
Qed.

Lemma cell_times a b u v : cell (times a b) u v = true <-> exists w, cell a u w = true /\ cell b w v = true.
Proof.
  unfold times, multiply. rewrite cell_from_rows. cbn [fold_left].
  rewrite in_matrix_forward. setoid_rewrite in_matrix_forward. now setoid_rewrite from_only.
Qed.

Lemma product_exact : product_is_exact product zero.
Proof.
  assert (nothing : forall u v, cell zero u v = false) by now intros [[|] [|]] [[|] [|]].
  intros run. rewrite has_path_links. split.
  - intros is_zero (u & v & linked%cell_product). now rewrite is_zero, nothing in linked.
  - intros none. apply same_cells. intros u v. rewrite cell_product, nothing. split; [|discriminate].
    intros linked. destruct none. eauto.
Qed.

Lemma product_associative : product_is_associative product times.
Proof.
  split; intros; apply same_cells; intros u v; rewrite !cell_times.
  - setoid_rewrite cell_times. split; [intros (w & (x & ? & ?) & ?)|intros (w & ? & x & ? & ?)]; eauto.
  - setoid_rewrite cell_product. apply links_app.
Qed.
