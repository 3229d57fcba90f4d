(** The values of an accepted witness are a model. *)

From Coq Require Import Bool List.
From Tierce Require Import Statements Sparse Propagation Witness.

Lemma accepts_witness_sound : witness_checker_is_sound accepts_witness.
Proof.
  intros f w accepted. apply andb_true_iff in accepted as [_ met].
  destruct (assign _ _) as [m|]; [|discriminate]. exists (fun v => is_true m (Plus v)). intros c member.
  rewrite forallb_forall in met. apply met, andb_true_iff in member as [_ satisfied].
  apply existsb_exists in satisfied as (l & member & marked). exists l. split; [assumption|].
  destruct l as [v|v]; unfold is_true in *; cbn in *; now destruct (lookup v m).
Qed.
