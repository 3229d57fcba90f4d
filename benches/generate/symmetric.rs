//! Formulas with symmetries.

use std::collections::BTreeSet;

use super::{Clauses, Random};

/// Returns the edges of a random graph, in which each pair is joined with these odds in a hundred, and the
/// first `clique` vertices are all joined.
pub fn graph(vertices: i32, percent: i32, clique: i32, random: &mut Random) -> Vec<(i32, i32)> {
    let pairs = (0..vertices).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.filter(|&(_, second)| second < clique || random.below(100) < percent).collect()
}

/// The variable of vertex v and colour c, both from 0, is `v * colours + c + 1`.
pub fn colouring(vertices: i32, edges: &[(i32, i32)], colours: i32) -> Clauses {
    let has = |vertex, colour| vertex * colours + colour + 1;
    let choices = (0..vertices).map(|vertex| (0..colours).map(|colour| has(vertex, colour)).collect());
    let exclusions = edges
        .iter()
        .flat_map(|&(a, b)| (0..colours).map(move |colour| vec![-has(a, colour), -has(b, colour)]));
    choices.chain(exclusions).collect()
}

/// Says that a graph has no clique of the first size, and no independent set of the second.
pub fn ramsey(vertices: i32, sizes: [u32; 2]) -> Clauses {
    let mut clauses = Vec::new();
    for (size, sign) in sizes.into_iter().zip([-1, 1]) {
        for set in (0..1u32 << vertices).filter(|set| set.count_ones() == size) {
            let members = |below| (0..below).filter(move |vertex| set >> vertex & 1 == 1);
            let edges = members(vertices).flat_map(|b| members(b).map(move |a| b * (b - 1) / 2 + a + 1));
            clauses.push(edges.map(|edge| sign * edge).collect());
        }
    }
    clauses
}

/// Returns random clauses over a matrix of variables, with all their images under a random group. That may
/// swap or rotate rows, swap columns, and negate columns.
pub fn closed_under_a_group(rows: i32, columns: i32, random: &mut Random) -> Clauses {
    let (row_kind, swaps_columns) = (random.below(3), random.below(3) == 0);
    let negated_columns = [0, 0, 1, columns][random.below(4) as usize];
    let images = |lit: i32| {
        let (row, column) = ((lit.abs() - 1) / columns, (lit.abs() - 1) % columns);
        let at = |row, column| lit.signum() * (row * columns + column + 1);
        let swapped = |index: i32, applies: bool| if applies && index < 2 { 1 - index } else { index };
        [
            at(swapped(row, row_kind > 0), column),
            at(if row_kind != 1 { (row + 1) % rows } else { row }, column),
            at(row, swapped(column, swaps_columns && columns > 1)),
            if column < negated_columns { -lit } else { lit },
        ]
    };
    let mut open = Clauses::new();
    for _ in 0..2 + random.below(5) {
        let length = 2 + random.below(3);
        open.push(random.clause(length, 0, rows * columns));
    }
    let mut closed = BTreeSet::new();
    while let Some(mut clause) = open.pop() {
        clause.sort_unstable();
        if closed.insert(clause.clone()) {
            open.extend((0..4).map(|generator| clause.iter().map(|&lit| images(lit)[generator]).collect()));
        }
    }
    closed.into_iter().collect()
}

/// Returns a symmetric formula of one of these kinds, with at most `most` variables, which must be 9 or more.
pub fn any(most: i32, random: &mut Random) -> Clauses {
    match random.below(8) {
        0 | 1 => {
            let colours = 2 + random.below(most.isqrt() - 1);
            let vertices = most / colours;
            let (percent, clique) = (random.below(80), random.below(colours + 2));
            colouring(vertices, &graph(vertices, percent, clique, random), colours)
        }
        2 => ramsey(
            (1..).take_while(|n| n * (n - 1) / 2 <= most).last().unwrap(),
            [3, 3 + random.below(2) as u32],
        ),
        _ => {
            let rows = 2 + random.below(6);
            closed_under_a_group(rows, most / rows, random)
        }
    }
}
