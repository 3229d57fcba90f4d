(** * The main theorems

    Each is a statement of Statements.v about functions of code/. The script [check] fails if one of them
    assumes anything. *)

From Tierce Require Import Statements.
From Tierce Require Checker Clearing Cost Dimacs Intersection Products Refutation Windows Witness.
From Tierce Require ClearingFacts Correspondence IntersectionFacts ProductFacts Reading RefutationFacts.
From Tierce Require Soundness WitnessSoundness.

Theorem accepted_proofs_refute : proof_checker_is_sound Checker.accepts.
Proof. exact Soundness.accepts_sound. Qed.

Theorem accepted_witnesses_satisfy : witness_checker_is_sound Witness.accepts_witness.
Proof. exact WitnessSoundness.accepts_witness_sound. Qed.

Theorem dimacs_is_read_exactly : reader_is_exact Dimacs.read.
Proof. exact Reading.read_exact. Qed.

Theorem paths_and_models_correspond : paths_are_models Windows.cts.
Proof. exact Correspondence.cts_paths_are_models. Qed.

Theorem two_sweeps_are_exact : clearing_is_exact Clearing.clear.
Proof. exact ClearingFacts.clear_exact. Qed.

Theorem two_sweeps_are_linear : clearing_is_linear Clearing.clear Cost.clear'.
Proof. exact ClearingFacts.clear_linear. Qed.

Theorem zero_product_means_no_path : product_is_exact Products.product Products.zero.
Proof. exact ProductFacts.product_exact. Qed.

Theorem products_associate : product_is_associative Products.product Products.times.
Proof. exact ProductFacts.product_associative. Qed.

Theorem aligned_paths_are_joint_solutions : aligned_intersection_is_exact Intersection.aligned_intersection.
Proof. exact IntersectionFacts.aligned_intersection_exact. Qed.

Theorem svi_is_a_sound_filter : empty_svi_rules_out Intersection.svi.
Proof. exact IntersectionFacts.svi_rules_out. Qed.

Theorem svi_is_only_a_filter : svi_has_false_positives Clearing.clear Intersection.svi.
Proof. exact IntersectionFacts.svi_false_positive. Qed.

Theorem tiers_give_short_refutations : refutation_is_accepted Refutation.refute Checker.accepts.
Proof. exact RefutationFacts.refute_accepted. Qed.
