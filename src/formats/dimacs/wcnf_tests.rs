use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::testing::{self, Clauses, numbers};

type Problem = (Clauses, Vec<u64>, Clauses);

fn read(text: &str) -> Result<Problem, ReadError> {
    let file = Dimacs::read(text.as_bytes(), &ReadOptions::default().with_wcnf(WcnfPolicy::Expected))?;
    let soft = file.soft.unwrap();
    Ok((numbers(&file.formula), soft.iter().map(|(weight, _)| weight).collect(), numbers(soft.clauses())))
}

#[test]
fn both_forms_give_the_same_problem() {
    for text in [
        "h 1 2 0\n3 -1 0\n0 0\n",
        "\u{feff}c a plan\r\n3\t-1 0 c costly\r\n\r\nh 1 2 0\r\n0 0",
        "p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n0 0\n",
        "p wcnf 2 3 4\n3 -1 0\n0 0\n5 1 2 0\n",
    ] {
        assert_eq!(read(text).unwrap(), (vec![vec![1, 2]], vec![3, 0], vec![vec![-1], vec![]]), "{text}");
    }
}

#[test]
fn without_a_top_weight_every_clause_is_soft() {
    assert_eq!(read("p wcnf 1 1\n9 1 0\n").unwrap(), (vec![], vec![9], vec![vec![1]]));
}

#[test]
fn what_could_be_misread_is_refused_at_its_line() {
    for line in ["-3 1 0", "2.5 1 0", "18446744073709551616 1 0", "3 1\n2 0", "3 1 0 4 2 0", "h 1 h 0", "h 1"]
    {
        let error = read(&format!("h 1 2 0\n{line}\n")).unwrap_err();
        assert_eq!(error.line(), Some(2), "{line}: {error}");
    }
    assert!(read("p wcnf 2 3 9\n9 1 2 0\n").is_err());
}

proptest! {
    #![proptest_config(testing::cases(300))]

    #[test]
    fn what_is_written_is_read(lines in vec((any::<Option<u64>>(), vec(testing::literal(2000), 0..6)), 0..300)) {
        let (mut text, mut problem) = (String::new(), Problem::default());
        for (weight, clause) in lines {
            text += &weight.map_or("h".into(), |weight| weight.to_string());
            text.extend(clause.iter().chain(&[0]).map(|lit| format!(" {lit}")).chain(["\n".into()]));
            problem.1.extend(weight);
            (if weight.is_some() { &mut problem.2 } else { &mut problem.0 }).push(clause);
        }
        prop_assert_eq!(read(&text).unwrap(), problem);
    }
}
