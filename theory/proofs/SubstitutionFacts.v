(** A witness mends a model: each literal takes the value that its image had. *)

From Coq Require Import Bool List PArith.
From Tierce Require Import Statements Sparse Propagation Substitution MapFacts PropagationFacts.
Import ListNotations.

Definition image_value (a : assignment) (i : image) : bool :=
  match i with Constant b => b | Copy l => value a l end.

Definition mended (a : assignment) (w : substitution) : assignment :=
  fun v => image_value a (image_of w (Plus v)).

Lemma value_mended a w l : value (mended a w) l = image_value a (image_of w l).
Proof.
  destruct l as [v|v]; [reflexivity|]. unfold mended, image_of. cbn.
  destruct (lookup v (images w)) as [[b|k]|]; cbn; now rewrite ?value_negation.
Qed.

Lemma same_image_eq i j : same_image i j = true -> i = j.
Proof.
  destruct i as [a|k], j as [b|l]; cbn; try discriminate.
  - intros same. now rewrite (eqb_prop _ _ same).
  - destruct (same_literal_spec k l); congruence.
Qed.

Lemma made_true_holds a w c : existsb (makes_true w) c = true -> satisfies (mended a w) c.
Proof.
  rewrite existsb_exists. intros (l & member & made). exists l.
  now rewrite value_mended, (same_image_eq _ _ made).
Qed.

Lemma unchanged_holds a w c : is_changed w c = false -> satisfies a c -> satisfies (mended a w) c.
Proof.
  unfold is_changed. rewrite negb_false_iff, orb_true_iff, forallb_forall.
  intros [made|kept] (l & member & holds); [now apply made_true_holds|].
  exists l. now rewrite value_mended, (same_image_eq _ _ (kept l member)).
Qed.

Lemma rewritten_holds a w c : satisfies a (rewritten w c) -> satisfies (mended a w) c.
Proof.
  unfold rewritten. induction c as [|l c IH] using rev_ind; [now intros (l & [] & _)|].
  rewrite fold_left_app. revert IH. rewrite !satisfies_existsb, existsb_app. cbn.
  rewrite value_mended. destruct (image_of w l); cbn; rewrite !orb_true_iff; tauto.
Qed.

Definition lists_moved (w : substitution) : Prop := forall v, In v (moved w) \/ lookup v (images w) = None.

Lemma load_lists_moved first words w : load first words = Some w -> lists_moved w.
Proof.
  set (good so_far := forall w, so_far = Some w -> lists_moved w).
  assert (one : forall so_far l i, good so_far -> good (set so_far l i)).
  { intros [old|] l i before new; cbn; [|discriminate].
    destruct (same_image _ i); [apply before|]. destruct (keeps old l); [|discriminate].
    intros [= <-] v. cbn. rewrite lookup_bind.
    destruct (Pos.eqb_spec v (var l)), (before old eq_refl v); auto. }
  assert (many : forall A next (items : list A),
    (forall so_far item, good so_far -> good (next so_far item)) ->
    forall so_far, good so_far -> good (fold_left next items so_far)).
  { intros A next items each. induction items; cbn; auto. }
  unfold load.
  destruct (parts first [] words) as [others mapped], (pairs [] mapped) as [all|]; [|discriminate].
  revert w. apply many; [auto|]. apply many.
  - intros so_far [from to]. destruct (same_literal from to); auto.
  - intros w [= <-] v. now right.
Qed.

Lemma exposed_complete w l : In (var l) (moved w) -> makes_true w l = false -> In l (exposed w).
Proof.
  intros member not_made. unfold exposed. induction (moved w) as [|v vs IH] using rev_ind; [assumption|].
  rewrite fold_left_app. cbn. apply in_app_or in member as [earlier|[->|[]]].
  - destruct (makes_true w (Plus v)), (makes_true w (Minus v)); cbn; auto.
  - destruct l; cbn; rewrite not_made; [|destruct (makes_true w (Plus _))]; cbn; auto.
Qed.

(** A true literal stays true, unless it is exposed. *)
Lemma stays_or_exposed a w l :
  lists_moved w -> value a l = true -> value (mended a w) l = true \/ In l (exposed w).
Proof.
  intros listed holds. rewrite value_mended. destruct (makes_true w l) eqn:made.
  - left. now rewrite (same_image_eq _ _ made).
  - destruct (listed (var l)) as [|unmoved]; [auto using exposed_complete|].
    left. unfold image_of. now rewrite unmoved.
Qed.
