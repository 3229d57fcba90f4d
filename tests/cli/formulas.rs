//! This module builds formulas whose verdicts are known by construction.

use crate::generate::Random;

pub type Clauses = Vec<Vec<i32>>;

pub fn dimacs(clauses: &Clauses) -> String {
    let mut text = Vec::new();
    tierce::Formula::from_clauses(clauses).write_dimacs(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Returns the clauses that give the variables this parity.
pub fn parity(vars: &[i32], is_odd: bool) -> Clauses {
    let wrong = (0..1u32 << vars.len()).filter(|bits| (bits.count_ones() % 2 == 1) != is_odd);
    wrong
        .map(|bits| {
            vars.iter().zip(0..).map(|(&var, i)| if bits >> i & 1 == 1 { -var } else { var }).collect()
        })
        .collect()
}

/// Returns a chain that is unsatisfiable only as a whole. Even parity in every window makes all variables
/// false if the first two are, but the last variable is true.
pub fn parity_chain(length: i32) -> Clauses {
    let windows = (1..length - 1).flat_map(|i| parity(&[i, i + 1, i + 2], false));
    windows.chain([vec![-1], vec![-2], vec![length]]).collect()
}

/// Returns the clauses with each literal replaced by the end of a chain of `length` equivalences.
pub fn routed(clauses: &Clauses, length: usize) -> Clauses {
    let (mut last, mut all) = (clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap(), Clauses::new());
    for clause in clauses {
        let mut ends = clause.clone();
        for (end, _) in (0..clause.len()).flat_map(|end| (0..length).map(move |step| (end, step))) {
            last += 1;
            all.extend([vec![-ends[end], last], vec![ends[end], -last]]);
            ends[end] = last;
        }
        all.push(ends);
    }
    all
}

/// States each limit on a hole once for either value of a further variable, which `veil` chooses from 0 on.
/// No at-most-one group then shows.
fn pigeons_with_veils(holes: i32, mut veil: impl FnMut() -> i32) -> Clauses {
    let both = |clause: Vec<i32>| match (&clause[..], (holes + 1) * holes + 1 + veil()) {
        (&[a, b], veil) => vec![vec![a, b, veil], vec![a, b, -veil]],
        _ => vec![clause],
    };
    pigeons(holes).into_iter().flat_map(both).collect()
}

/// Returns a pigeonhole formula that only symmetry refutes quickly.
pub fn symmetric_pigeons(holes: i32) -> Clauses {
    pigeons_with_veils(holes, || 0)
}

/// Returns a pigeonhole formula that is out of reach for `solve` from about 15 holes on. Its three veils are
/// chosen at random, and a clause tells their signs apart, so that no symmetry shows either.
pub fn veiled_pigeons(holes: i32) -> Clauses {
    let (first, mut random) = ((holes + 1) * holes + 1, Random(1));
    [pigeons_with_veils(holes, || random.below(3)), vec![vec![first, first + 1, first + 2]]].concat()
}

/// Returns the pigeonhole formula with one more pigeon than there are holes, which is unsatisfiable.
pub fn pigeons(holes: i32) -> Clauses {
    let var = |pigeon: i32, hole: i32| pigeon * holes + hole + 1;
    let mut clauses: Clauses = (0..=holes).map(|p| (0..holes).map(|h| var(p, h)).collect()).collect();
    for (p, q) in (0..=holes).flat_map(|p| (0..p).map(move |q| (p, q))) {
        clauses.extend((0..holes).map(|h| vec![-var(p, h), -var(q, h)]));
    }
    clauses
}

/// Returns a narrow, unsatisfiable formula over the edges of a grid, with odd parity at one vertex only.
pub fn tseitin(width: i32, length: i32) -> Clauses {
    let around = |x: i32, y: i32| {
        let own = 2 * (x * width + y) + 1;
        let edges =
            [(y + 1 < width, own), (x + 1 < length, own + 1), (y > 0, own - 2), (x > 0, own + 1 - 2 * width)];
        edges.into_iter().filter_map(|(exists, edge)| exists.then_some(edge)).collect::<Vec<_>>()
    };
    (0..width * length).flat_map(|at| parity(&around(at / width, at % width), at == 0)).collect()
}

/// Returns the clauses with their variables scattered. Every variable must be below 10,007.
pub fn renamed(clauses: &Clauses) -> Clauses {
    clauses.iter().map(|clause| clause.iter().map(|lit| lit * 4099 % 10_007).collect()).collect()
}

pub fn queens(size: i32) -> Clauses {
    let mut clauses: Clauses =
        (0..size).map(|row| (1..=size).map(|column| row * size + column).collect()).collect();
    for (a, b) in (0..size * size).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (rows, columns) = (a / size - b / size, (a % size - b % size).abs());
        if rows == 0 || columns == 0 || rows == columns {
            clauses.push(vec![-a - 1, -b - 1]);
        }
    }
    clauses
}

/// Returns the colourings of 1 to `n` without a true progression of `second` numbers or a false one of
/// `first`.
pub fn progressions(n: i32, first: i32, second: i32) -> Clauses {
    let mut clauses = Clauses::new();
    for (length, sign) in [(first, 1), (second, -1)] {
        for step in 1..n {
            let progression = |start| (0..length).map(|place| sign * (start + place * step)).collect();
            clauses.extend((1..=n - (length - 1) * step).map(progression));
        }
    }
    clauses
}

/// Returns uniform random clauses of three literals, which are the same on every run.
pub fn random_clauses(variables: i32, count: usize) -> Clauses {
    let mut random = Random(1);
    (0..count).map(|_| random.clause(3, 0, variables)).collect()
}
