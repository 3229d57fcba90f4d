//! These tests hold the cover of cubes against trying all assignments.

use proptest::prelude::*;
use tierce_checker::{ClauseId, Var, negations};

use super::{CoverError, Cube, gaps, prove_cover};
use crate::base::stop::Stop;
use crate::checking::pipeline::write_refutation;
use crate::formats::certificate::{Proof, ProofFormat, ProofWriter};
use crate::testing;

const VARIABLES: u32 = 5;

fn cubes() -> impl Strategy<Value = Vec<Cube>> {
    let cube = prop::collection::btree_map(1..=VARIABLES, any::<bool>(), 1..4);
    prop::collection::vec(
        cube.prop_map(|values| values.into_iter().map(|(var, value)| Var::new(var).lit(value)).collect()),
        0..12,
    )
}

fn covering(cubes: &[Cube], assignment: u32) -> usize {
    cubes.iter().filter(|cube| cube.iter().all(|&lit| testing::holds(lit, assignment))).count()
}

proptest! {
    #![proptest_config(testing::cases(500))]

    #[test]
    fn the_gaps_are_just_what_the_cubes_leave_out(given in cubes()) {
        let stop = Stop::new();
        let incomplete = negations(given.iter().map(Vec::as_slice));
        let found = gaps(&incomplete, &stop).unwrap();
        for assignment in 0..1 << VARIABLES {
            prop_assert_eq!(covering(&found, assignment), usize::from(covering(&given, assignment) == 0));
        }
        let proved = prove_cover(&incomplete, &ClauseId::of_input, &mut Proof::new(&incomplete, |_| {}), &stop);
        prop_assert_eq!(proved.err(), found.first().cloned().map(CoverError::Gap));

        let complete = negations(given.iter().chain(&found).map(Vec::as_slice));
        let mut writer = ProofWriter::new(Vec::new(), ProofFormat::Drat, complete.clause_count());
        let prove = |proof: &mut Proof| prove_cover(&complete, &ClauseId::of_input, proof, &stop).unwrap();
        prop_assert!(given.is_empty() || write_refutation(&complete, &mut writer, prove).is_ok());
    }
}
