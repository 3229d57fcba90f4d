use std::path::Path;

use super::*;
use crate::formats::dimacs::WcnfPolicy;

fn weighted_text(length: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let lines =
        select(&["h 1 2 0\n", "h -1 0\n", "3 -2 0\n", "0 0\n", "9 1 3 0\n", "9223372036854775808 2 0\n"][..]);
    let bits = select(&["p wcnf 3 4 9\n", "p cnf 3 4\n", "h", "-", "4 ", " 0", "\n", "\r\n", "c 1 a\n"][..]);
    vec(prop_oneof![4 => lines, 1 => bits], length).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(testing::cases(1500))]

    #[test]
    fn edits_leave_what_the_reader_reads(
        mut text in weighted_text(0..14),
        edits in vec((0..14usize, 0..8usize, 0..2usize, weighted_text(0..3)), 1..6),
        (name, chunk_size) in (select(&["f.wcnf", "f"][..]), 1..60usize),
    ) {
        let path = Some(Path::new(name));
        let mut document = Document::with_chunk_size(&text, path, chunk_size);
        for (line, column, lines, new) in edits {
            let [start, end] = [line, line + lines].map(|line| document.offset(LineColumn { line, column }, Unit::Utf8));
            document.edit(start..end, &new);
            document.forget_edits();
            text.replace_range(start..end, &new);
            prop_assert_eq!(document.findings(3), Document::at(&text, path).findings(3), "{:?}", text);
            let options = ReadOptions::relaxed_if(true).with_wcnf(WcnfPolicy::Allowed);
            if let Ok(file) = Dimacs::read_named(name, Box::new(text.as_bytes()), &options) {
                let located = document.snapshot().located_formula();
                prop_assert_eq!(numbers(&located.formula), numbers(&file.formula), "{:?}", text);
                let weights = |soft: Option<&tierce_checker::SoftClauses>| {
                    Vec::from_iter(soft.into_iter().flat_map(|soft| soft.iter()).map(|(weight, lits)| (weight, lits.to_vec())))
                };
                prop_assert_eq!(weights(located.soft.as_deref()), weights(file.soft.as_ref()), "{:?}", text);
            }
        }
    }
}
