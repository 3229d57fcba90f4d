(** The checker keeps this invariant: if the formula has a model, so have the live clauses. *)

From Coq Require Import Bool List PArith.
From Tierce Require Import Statements Sparse Trie Store Propagation Substitution Checker.
From Tierce Require Import MapFacts PropagationFacts SubstitutionFacts.
Import ListNotations.

Lemma first_fault_none {A} (check : A -> option fault) items :
  first_fault check items = None -> forall item, In item items -> check item = None.
Proof.
  induction items as [|first items IH]; cbn; [tauto|].
  destruct (check first) eqn:checked; [discriminate|]. intros rest item [<-|]; auto.
Qed.

Lemma contains_member c l : In l c -> contains c l = true.
Proof. intros member. apply existsb_exists. exists l. now destruct (same_literal_spec l l). Qed.

(** Suppose that a model of the live clauses makes the lemma false. The witness then mends it. *)
Section Mending.
  Variables (a : assignment) (s : store) (m : marks) (new : lemma) (pivot : literal) (w : substitution).
  Let supposed := models a (live s) /\ agrees a m.

  Lemma show_image_holds c hints if_open :
    supposed -> show_image s m w c hints if_open = None -> satisfies (mended a w) c.
  Proof.
    intros [modelled agreed]. unfold show_image. destruct (deny _ _ _ _) eqn:denied; try discriminate.
    intros _. eapply rewritten_holds, deny_conflict; eassumption.
  Qed.

  Lemma listed_has_group i :
    get i (listed new) <> None -> exists hints, In (i, hints) (groups new) /\ is_own new (i, hints) = false.
  Proof.
    unfold listed.
    induction (groups new) as [|[j hints] earlier IH] using rev_ind; [cbn; now rewrite get_leaf|].
    rewrite fold_left_app. cbn [fold_left fst]. setoid_rewrite in_app_iff.
    destruct (is_own new (j, hints)) eqn:own.
    - intros found. destruct (IH found) as (others & ? & ?). eauto.
    - rewrite get_put. destruct (Pos.eqb_spec i j) as [->|]; [exists hints; cbn; auto|].
      intros found. destruct (IH found) as (others & ? & ?). eauto.
  Qed.

  Lemma listed_holds i c : supposed -> first_fault (check_group s m new pivot w) (groups new) = None ->
    get i (listed new) <> None -> get i (live s) = Some c -> satisfies (mended a w) c.
  Proof.
    intros given checked is_listed found.
    destruct (listed_has_group i is_listed) as (hints & member & not_own).
    apply (first_fault_none _ _ checked) in member. unfold check_group in member.
    rewrite not_own, found in member. destruct (_ && _); [discriminate|].
    destruct (is_changed w c) eqn:changed; [eapply show_image_holds; eassumption|].
    apply unchanged_holds; [assumption|]. now apply (proj1 given i).
  Qed.

  Lemma redundancy_mends : supposed -> lists_moved w ->
    (forall i c l, get i (live s) = Some c -> In l c -> In i (holding (index s) l)) ->
    check_redundancy s m new pivot w = None ->
    models (mended a w) (live s) /\ satisfies (mended a w) (literals new).
  Proof.
    intros given all_moved all_indexed. unfold check_redundancy.
    destruct (first_fault _ (groups new)) eqn:of_groups, (check_own_image s m new w) eqn:own;
      try discriminate.
    intros of_candidates. split.
    - intros i c found. pose proof (proj1 given i c found) as satisfied.
      destruct (is_changed w c) eqn:changed; [|now apply unchanged_holds].
      destruct satisfied as (l & member & holds).
      destruct (stays_or_exposed a w l all_moved holds) as [|is_exposed]; [now exists l|].
      apply (first_fault_none _ _ of_candidates) in is_exposed.
      pose proof (first_fault_none _ _ is_exposed i (all_indexed i c l found member)) as checked.
      unfold check_candidate in checked.
      destruct (get i (listed new)) eqn:is_listed; [apply (listed_holds i); congruence|].
      rewrite found, contains_member, changed in checked by assumption. cbn in checked.
      destruct (show_image _ _ _ _ _ _) eqn:shown; [discriminate|]. eapply show_image_holds; eassumption.
    - unfold check_own_image in own. destruct (existsb _ _) eqn:made; [now apply made_true_holds|].
      eapply show_image_holds; eassumption.
  Qed.
End Mending.

Definition has_model (current : progress) : Prop :=
  match current with
  | Going s => misses_none s /\ exists a, models a (live s)
  | Refuted => False
  | Rejected _ => True
  end.

Lemma keep_has_model a s new :
  misses_none s -> models a (live s) -> satisfies a (literals new) -> has_model (keep s new).
Proof.
  intros complete modelled satisfied. unfold keep. destruct (get _ _); [exact I|].
  destruct (literals new) as [|l c]; [now destruct satisfied|]. split; [now apply insert_misses_none|].
  exists a. intros i d. cbn. rewrite get_put. destruct (Pos.eqb i _); [congruence|apply modelled].
Qed.

Lemma add_has_model a s new : misses_none s -> models a (live s) -> has_model (add s new).
Proof.
  intros complete modelled. unfold add. destruct (deny _ _ _ _) as [|m|] eqn:denied; [| |exact I].
  - apply (keep_has_model a); [assumption..|]. eapply deny_conflict; eauto using agrees_empty.
  - unfold add_redundant. destruct (literals new) as [|pivot others] eqn:written; [exact I|].
    rewrite <- written in *. destruct (load _ _) as [w|] eqn:loaded; [|exact I].
    destruct (check_redundancy _ _ _ _ _) eqn:checked; [exact I|].
    destruct (satisfies_or_not a (literals new)) as [|falsified].
    + apply (keep_has_model a); auto using indexed_misses_none.
    + pose proof (deny_fits a _ Empty _ (hints new) modelled (agrees_empty a) falsified) as agreed.
      rewrite denied in agreed. apply (redundancy_mends a) in checked as [mends_live mends_new].
      * apply (keep_has_model (mended a w)); auto using indexed_misses_none.
      * now split.
      * eapply load_lists_moved; eassumption.
      * intros i c l. exact (indexed_holds s i c l complete).
Qed.

Lemma advance_has_model before next : has_model before -> has_model (advance before next).
Proof.
  destruct before as [s| |]; [|auto..]. intros (complete & a & modelled).
  destruct next as [new|i]; cbn [advance].
  - now apply (add_has_model a).
  - split; [now apply remove_misses_none|]. exists a. intros j c. cbn. rewrite get_put.
    destruct (Pos.eqb j i); [discriminate|apply modelled].
Qed.

Lemma start_has_model f : satisfiable f -> has_model (start f).
Proof.
  intros [a modelled]. unfold start. destruct (existsb is_nil f) eqn:has_empty.
  - apply existsb_exists in has_empty as ([|] & member & is_empty); [|discriminate].
    now destruct (modelled _ member).
  - split; [apply store_of_misses_none|]. exists a. intros i c found.
    eapply modelled, store_of_only_inputs, found.
Qed.

Lemma accepts_sound : proof_checker_is_sound accepts.
Proof.
  intros f proof accepted modelled. unfold accepts in accepted.
  apply start_has_model in modelled. revert accepted modelled. generalize (start f).
  induction proof as [|next proof IH]; cbn; intros current accepted modelled.
  - now destruct current.
  - eauto using advance_has_model.
Qed.
