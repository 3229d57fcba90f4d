use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::cnf::{ClauseId, Lit};
use crate::testing;

fn kind(bytes: &[u8], inputs: usize) -> Kind {
    Kind::of(&mut Scanner::open(Box::new(bytes)).unwrap(), Expected::default(), inputs).unwrap()
}

/// What a format keeps of each step.
fn essence(batch: &Batch, format: ProofFormat) -> Vec<String> {
    let spell = |step| match (step, format.is_lrat()) {
        (Step::Add { lits, .. }, false) => format!("{lits:?}"),
        (Step::Delete { lits, .. }, false) => format!("d {lits:?}"),
        (Step::Add { .. }, true) => format!("{step:?}"),
        (Step::Delete { id, .. }, true) => format!("d {id}"),
    };
    batch.steps().map(spell).collect()
}

proptest! {
    #![proptest_config(testing::cases(500))]

    #[test]
    fn written_steps_are_read_back(
        steps in vec((any::<(bool, u64)>(), vec(any::<(i32, u8)>(), 0..5), vec(any::<(i64, u8)>(), 0..5)), 0..20),
        is_lrat: bool,
        is_binary: bool,
    ) {
        let (format, mut batch) = (ProofFormat::new(is_lrat, is_binary), Batch::default());
        for ((is_deletion, id), lits, hints) in steps {
            let id = ClauseId((id >> (id % 63 + 1)).max(1));
            batch.lits.extend(lits.iter().filter_map(|(lit, shift)| Lit::from_dimacs(lit >> (shift % 32))));
            if is_deletion {
                batch.lits.extend([1, 2].map(Lit::new));
                batch.close_deletion(id);
            } else {
                batch.hints.extend(hints.iter().map(|(hint, shift)| Hint(hint >> (shift % 64) | 1)));
                batch.close_addition(id);
            }
        }
        let (mut bytes, mut read) = (Vec::new(), Batch::default());
        ProofWriter::new(&mut bytes, format, 1).write(&batch).unwrap();
        prop_assert!(!ProofReader::new(Scanner::open(Box::new(&bytes[..])).unwrap(), format).fill(&mut read).unwrap());
        prop_assert_eq!(essence(&read, format), essence(&batch, format));
    }
}

#[test]
fn kinds_are_known_by_content() {
    use ProofFormat::*;
    let proofs: [(&[u8], ProofFormat); 11] = [
        (b"", Drat),
        (b"c #\t\xe9\n\td 1 2 0\n", Drat),
        (b"o proof DRUP\n1 0\n0\n", Drat),
        (b"4 d 0\n", Lrat),
        (b"\xff\xfe5\x00 \x000\x00 \x001\x00", Lrat),
        (b"a\x04\0a\0", BinaryDrat),
        (b"a\x70\0a\0", BinaryDrat),
        (b"d\x0a\x20\0a\x70\x05\0d\x02\x05\0a\0", BinaryDrat),
        (b"a\x70\x04\0\x02\x04\0", BinaryLrat),
        // The first hint is 50, the byte `d`.
        (b"a\x70\x04\0d\x04\0a\x72\0d\x70\0", BinaryLrat),
        (b"d\0a\x70\0\x02\0", BinaryLrat),
    ];
    for (bytes, format) in proofs {
        assert_eq!(kind(bytes, 55), Kind::Proof(format), "{}", bytes.escape_ascii());
    }
    assert_eq!(kind(b"\xef\xbb\xbf\n {}", 0), Kind::Witness);
    assert_eq!(kind(format!("{}s SATISFIABLE", "c banner\n".repeat(99_999)).as_bytes(), 0), Kind::Answer);
}

#[test]
fn claims_are_found_in_any_log() {
    let lines = |text: &str| {
        let answer = Answer::read(Scanner::open(Box::new(text.as_bytes())).unwrap()).unwrap();
        (answer.sat_line, answer.unsat_line)
    };
    assert_eq!(lines("SAT solver 1.0\r\n=====\r\n\r\nUNSATISFIABLE"), (None, Some(4)));
    assert_eq!(
        lines("c s UNSATISFIABLE\nsolving\n  s SATISFIABLE\nv 1 0\ns UNSATISFIABLE\n"),
        (Some(3), Some(5))
    );
    assert_eq!(lines("s UNKNOWN\nversion 3\n"), (None, None));
}
