(** The paths of a sliding formula's tiers are its models. *)

From Coq Require Import Bool Lia List PArith PeanoNat.
From Tierce Require Import Statements Propagation Tiers Windows PropagationFacts Walks.
Import ListNotations.

(** ** Positions *)

Lemma position_present order v : In v order <-> position order v < length order.
Proof.
  induction order as [|first order IH]; cbn; [lia|]. rewrite IH.
  destruct (Pos.eqb_spec first v); split; try tauto; lia.
Qed.

Lemma nth_position order v : position order v < length order -> nth (position order v) order xH = v.
Proof.
  induction order as [|first order IH]; cbn; [lia|]. destruct (Pos.eqb_spec first v); [auto|]. intros.
  apply IH. lia.
Qed.

Lemma position_nth order i : NoDup order -> i < length order -> position order (nth i order xH) = i.
Proof.
  intros distinct present. pose proof (proj1 (position_present order _) (nth_In order xH present)) as found.
  apply (proj1 (NoDup_nth order xH) distinct); auto using nth_position.
Qed.

Lemma in_firstn_skipn {A} (d v : A) items : forall i count, In v (firstn count (skipn i items)) ->
  exists j, i <= j < i + count /\ j < length items /\ nth j items d = v.
Proof.
  induction items as [|first items IH]; intros i count; [now destruct i, count|]. destruct i as [|i].
  - destruct count as [|count]; [easy|]. intros [<-|later]; [exists 0; cbn; repeat split; lia|].
    destruct (IH 0 count later) as (j & ? & ? & ?). exists (S j). cbn. repeat split; (assumption || lia).
  - intros later. destruct (IH i count later) as (j & ? & ? & ?). exists (S j). cbn.
    repeat split; (assumption || lia).
Qed.

(** ** Windows *)

Lemma window_of_bounds order c w : window_of order c = Some w ->
  w < window_count order /\ forall l, In l c -> w <= place order l <= w + 2 /\ place order l < length order.
Proof.
  unfold window_of, window_count. destruct (forallb _ c) eqn:fit; [|discriminate]. intros [= <-].
  rewrite forallb_forall in fit. setoid_rewrite andb_true_iff in fit. unfold is_present in fit.
  setoid_rewrite Nat.ltb_lt in fit. setoid_rewrite Nat.leb_le in fit. split.
  - enough (list_max (map (place order) c) <= length order - 1) by lia.
    apply list_max_le, Forall_map, Forall_forall. intros l ?%fit. lia.
  - intros l member. pose proof (le_n (list_max (map (place order) c))) as highest.
    rewrite list_max_le, Forall_map, Forall_forall in highest. specialize (highest l member).
    specialize (fit l member). lia.
Qed.

Lemma sliding_has_window order f c : slides order f -> In c f -> exists w, window_of order c = Some w.
Proof.
  intros [distinct sliding] member. destruct (sliding c member) as [i within].
  assert (near : forall l, In l c -> i <= place order l <= i + 2 /\ place order l < length order).
  { intros l (j & ? & ? & found)%within%(@in_firstn_skipn variable xH). unfold place.
    rewrite <- found, position_nth by assumption. lia. }
  assert (list_max (map (place order) c) <= i + 2).
  { apply list_max_le, Forall_map, Forall_forall. intros l ?%near. lia. }
  unfold window_of. rewrite (proj2 (forallb_forall _ c)); [eauto|]. intros l ?%near.
  apply andb_true_iff. split; [apply Nat.ltb_lt|apply Nat.leb_le]; lia.
Qed.

Lemma forbids_spec order w x c : forbids order w x c = true <->
  window_of order c = Some w /\ forall l, In l c -> at_offset x (place order l - w) = negb (is_positive l).
Proof.
  unfold forbids, falsifies. destruct (window_of order c) as [own|]; [|easy].
  assert (differ : forall a b, xorb a b = true <-> a = negb b) by now intros [|] [|].
  rewrite andb_true_iff, Nat.eqb_eq, forallb_forall. setoid_rewrite differ. intuition congruence.
Qed.

Lemma is_padded_spec order w x : is_padded order w x = true <->
  forall offset, offset <= 2 -> length order <= w + offset -> at_offset x offset = false.
Proof.
  unfold is_padded, is_present. rewrite forallb_forall. setoid_rewrite orb_true_iff.
  setoid_rewrite Nat.ltb_lt. setoid_rewrite negb_true_iff. split.
  - intros padded offset small absent. destruct (padded offset); cbn; (assumption || lia).
  - intros padded offset small. destruct (Nat.lt_ge_cases (w + offset) (length order)); [auto|].
    right. apply padded; cbn in small; lia.
Qed.

Lemma has_tier_at order f w x : has (tier_at order f w) x = true <->
  is_padded order w x = true /\ forall c, In c f -> forbids order w x c <> true.
Proof.
  unfold tier_at. rewrite has_tier_of, andb_true_iff, negb_true_iff, <- not_true_iff_false, existsb_exists.
  firstorder.
Qed.

(** ** Paths as sequences of values *)

Definition triplet_at (bits : nat -> bool) (w : nat) : triplet := (bits w, bits (w + 1), bits (w + 2)).
Definition bits_of (order : list variable) (a : assignment) (i : nat) : bool := nth i (map a order) false.

Lemma offset_at bits w offset : offset <= 2 -> at_offset (triplet_at bits w) offset = bits (w + offset).
Proof. intros small. destruct offset as [|[|offset]]; cbn; f_equal; lia. Qed.

Lemma bits_present order a i : i < length order -> bits_of order a i = a (nth i order xH).
Proof. intros present. unfold bits_of. rewrite <- (map_nth a). apply nth_indep. now rewrite map_length. Qed.

Lemma bits_absent order a i : length order <= i -> bits_of order a i = false.
Proof. intros absent. apply nth_overflow. now rewrite map_length. Qed.

Lemma walk_bits u s p v :
  walk u s p v -> exists bits, u = (bits 0, bits 1) /\ p = map (triplet_at bits) (seq 0 (length s)).
Proof.
  induction 1 as [[a b]|t s [[a b] c] p v _ _ (bits & [= -> ->] & ->)].
  - now exists (fun i => if i =? 0 then a else b).
  - exists (fun i => match i with 0 => a | S j => bits j end). cbn. now rewrite <- seq_shift, map_map.
Qed.

Lemma is_path_bits tier bits count :
  is_path (map tier (seq 0 count)) (map (triplet_at bits) (seq 0 count)) <->
  forall w, w < count -> has (tier w) (triplet_at bits w) = true.
Proof.
  transitivity (Forall (fun w => has (tier w) (triplet_at bits w) = true) (seq 0 count));
    [|rewrite Forall_forall; setoid_rewrite in_seq; split; intros all w ?; apply all; lia]. split.
  - intros [inside _]. induction (seq 0 count); inversion inside; auto.
  - intros inside. apply is_path_walk. exists (starts (triplet_at bits 0)). revert inside. generalize 0.
    induction count as [|count IH]; intros w inside; [eexists; constructor|].
    inversion inside as [|? ? here later].
    destruct (IH _ later) as [v rest]. exists v. constructor; [assumption|].
    replace (ends (triplet_at bits w)) with (starts (triplet_at bits (S w))); [assumption|]. cbn.
    do 2 f_equal; lia.
Qed.

Lemma forbids_falsified order a w c : window_of order c = Some w ->
  forbids order w (triplet_at (bits_of order a) w) c = true <-> ~ satisfies a c.
Proof.
  intros own. rewrite forbids_spec.
  assert (falsity : forall l, In l c ->
    at_offset (triplet_at (bits_of order a) w) (place order l - w) = negb (is_positive l) <-> value a l <>
      true).
  { intros l ?%(window_of_bounds _ _ _ own). rewrite offset_at by lia.
    replace (w + _) with (place order l) by lia.
    unfold place in *. rewrite bits_present, nth_position by tauto.
    destruct l as [v|v]; cbn; now destruct (a v). }
  split.
  - intros [_ all] (l & member & holds). now apply (falsity l member); auto.
  - intros falsified. split; [assumption|]. intros l member. apply falsity; [assumption|]. intros holds.
    apply falsified. now exists l.
Qed.

(** Every position lies in a window. *)
Lemma covering_window order i :
  i < window_count order + 2 -> exists w offset, w < window_count order /\ offset <= 2 /\ i = w + offset.
Proof. unfold window_count. exists (i - 2), (i - (i - 2)). lia. Qed.

Lemma cts_paths_are_models : paths_are_models cts.
Proof.
  intros order f sliding. unfold cts.
  change (path_of order ?a) with (map (triplet_at (bits_of order a)) (seq 0 (window_count order))).
  split; [|split].
  - intros a. rewrite is_path_bits. setoid_rewrite has_tier_at. split.
    + intros modelled w _. split.
      * apply is_padded_spec. intros offset small absent. rewrite offset_at by assumption.
        now apply bits_absent.
      * intros c member forbidden. pose proof (proj1 (proj1 (forbids_spec _ _ _ _) forbidden)) as own.
        apply forbids_falsified in forbidden; auto.
    + intros allowed c member. destruct (sliding_has_window _ _ _ sliding member) as [w own].
      destruct (satisfies_or_not a c) as [|falsified]; [assumption|].
      apply (forbids_falsified _ _ _ _ own) in falsified.
      now apply allowed in falsified; [|apply (window_of_bounds _ _ _ own)|].
  - intros p path. destruct (proj1 (is_path_walk _ _) path) as (u & v & (bits & _ & ->)%walk_bits).
    rewrite map_length, seq_length in *. rewrite is_path_bits in path.
    exists (fun v => bits (position order v)).
    apply map_ext_in. intros w [_ within]%in_seq. apply path, has_tier_at in within as [padded _].
    rewrite is_padded_spec in padded.
    assert (same : forall offset, offset <= 2 -> bits (w + offset) =
      bits_of order (fun v => bits (position order v)) (w + offset)).
    { intros offset small. destruct (Nat.lt_ge_cases (w + offset) (length order)).
      - now rewrite bits_present, position_nth by (assumption || apply sliding).
      - rewrite bits_absent, <- offset_at by assumption. auto. }
    unfold triplet_at. rewrite <- (Nat.add_0_r w) at 1 4. now rewrite !same by lia.
  - intros a b. split; [|intros same; unfold bits_of; now rewrite (map_ext_in a b order same)].
    intros same v present%position_present. rewrite <- (nth_position order v), <- !bits_present by assumption.
    destruct (covering_window order (position order v)) as (w & offset & within & small & ->);
      [unfold window_count; lia|].
    rewrite <- (offset_at (bits_of order a)), <- (offset_at (bits_of order b)) by assumption. f_equal.
    apply (ext_in_map same), in_seq. lia.
Qed.
