//! Formulas whose verdicts are known by construction.

pub type Clauses = Vec<Vec<i32>>;

pub fn dimacs(clauses: &Clauses) -> String {
    let mut text = Vec::new();
    tierce::Formula::from_clauses(clauses).write_dimacs(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The clauses that give the variables this parity.
pub fn parity(vars: &[i32], is_odd: bool) -> Clauses {
    let wrong = (0..1u32 << vars.len()).filter(|bits| (bits.count_ones() % 2 == 1) != is_odd);
    wrong
        .map(|bits| {
            vars.iter().zip(0..).map(|(&var, i)| if bits >> i & 1 == 1 { -var } else { var }).collect()
        })
        .collect()
}

/// Unsatisfiable, and only as a whole: even parity in every window makes all variables false if
/// the first two are, but the last is true.
pub fn parity_chain(length: i32) -> Clauses {
    let windows = (1..length - 1).flat_map(|i| parity(&[i, i + 1, i + 2], false));
    windows.chain([vec![-1], vec![-2], vec![length]]).collect()
}

/// Unsatisfiable, and out of any solver's reach from about 15 holes on.
pub fn pigeons(holes: i32) -> Clauses {
    let var = |pigeon: i32, hole: i32| pigeon * holes + hole + 1;
    let mut clauses: Clauses = (0..=holes).map(|p| (0..holes).map(|h| var(p, h)).collect()).collect();
    for (p, q) in (0..=holes).flat_map(|p| (0..p).map(move |q| (p, q))) {
        clauses.extend((0..holes).map(|h| vec![-var(p, h), -var(q, h)]));
    }
    clauses
}

/// The same formula with its variables scattered. There must be fewer than 10,007.
pub fn renamed(clauses: &Clauses) -> Clauses {
    clauses.iter().map(|clause| clause.iter().map(|lit| lit * 4099 % 10_007).collect()).collect()
}
