(** The aligned intersection is exact, and SVI only a filter. *)

From Coq Require Import Bool List.
From Tierce Require Import Statements Tiers Clearing Intersection Walks.
Import ListNotations.

Definition inside (s : structure) (p : list triplet) : Prop := Forall2 (fun t x => has t x = true) s p.
Definition inside_some (found : option structure) (p : list triplet) : Prop :=
  exists s, found = Some s /\ inside s p.

Lemma inside_tier_by_tier s :
  forall other p, inside_some (tier_by_tier s other) p <-> inside s p /\ inside other p.
Proof.
  induction s as [|t s IH]; intros other p; split.
  - destruct other; now intros (? & [= <-] & ?).
  - intros [first second]. inversion first; subst. inversion second. now exists [].
  - destruct other as [|u other]; [now intros (? & ? & _)|]. intros (both & found & within). cbn in found.
    destruct (tier_by_tier s other) as [rest|] eqn:met; [|discriminate]. injection found as <-.
    inversion within as [|? x ? q here later]; subst. apply has_meet in here as [? ?].
    destruct (proj1 (IH other q)); [now exists rest|]. now split; constructor.
  - intros [first second]. inversion first as [|? x ? q]; subst. inversion second as [|u ? later]; subst.
    destruct (proj2 (IH later q)) as (rest & met & ?); [now split|]. cbn. rewrite met.
    eexists. split; [reflexivity|]. constructor; [now apply has_meet|assumption].
Qed.

Lemma inside_narrowed others p : forall so_far,
  inside_some (fold_left narrow others so_far) p <-> inside_some so_far p /\
    Forall (fun s => inside s p) others.
Proof.
  induction others as [|next others IH]; intros so_far; cbn; [now intuition|]. rewrite IH, Forall_cons_iff.
  destruct so_far as [s|]; cbn; [|now split; intros [(? & ? & _) _]]. rewrite inside_tier_by_tier.
  enough (inside_some (Some s) p <-> inside s p) by tauto. split; [now intros (? & [= <-] & ?)|now exists s].
Qed.

Lemma aligned_intersection_exact : aligned_intersection_is_exact aligned_intersection.
Proof.
  intros [|first others] p nonempty; [contradiction|]. cbn [aligned_intersection].
  pose proof (inside_narrowed others p (Some first)) as narrowed. rewrite Forall_forall in narrowed. split.
  - intros joint. destruct (joint first) as [in_first chained]; [now left|].
    destruct (proj2 narrowed) as (s & ? & ?); [|now exists s].
    split; [now exists first|]. intros s member. apply joint. now right.
  - intros (s & found & within & chained).
    destruct (proj1 narrowed) as [(? & [= <-] & ?) in_others]; [now exists s|].
    intros t [<-|member]; split; try assumption. now apply in_others.
Qed.

Lemma svi_rules_out : empty_svi_rules_out svi.
Proof.
  intros all s t first second [nonempty nothing] p joint.
  destruct (joint s first) as [in_s _], (joint t second) as [in_t _].
  destruct in_s as [|own x s p here _]; [contradiction|]. inversion in_t as [|other ? later]; subst.
  apply (nothing 0 x). eexists. split; [reflexivity|]. apply has_meet. split; [assumption|].
  cbn [fold_right]. unfold join at 1. rewrite has_tier_of. now apply orb_true_iff; left.
Qed.

Definition tier_with (members : list triplet) : tier :=
  tier_of (fun '(a, b, c) => existsb (fun '(a', b', c') => eqb a a' && eqb b b' && eqb c c') members).

(** 0101 and 1010 are made of the same two triplets. *)
Lemma svi_false_positive : svi_has_false_positives clear svi.
Proof.
  set (x := (false, true, false)). set (y := (true, false, true)).
  exists [tier_with [x]; tier_with [y]], [tier_with [y]; tier_with [x]]. repeat split.
  - exists [x; y]. apply is_path_walk. exists (starts x), (ends y). now apply cross, (cross _ _ y), stay.
  - intros [_ nothing]. apply (nothing 0 x). now eexists.
  - intros p joint.
    destruct (joint _ (or_introl eq_refl)) as [first _],
      (joint _ (or_intror (or_introl eq_refl))) as [second _].
    inversion first as [|? z]; subst. inversion second; subst. now destruct z as [[[|] [|]] [|]].
Qed.
