//! Compares the verdicts of every engine and of the preprocessor with those of CaDiCaL, called directly, on
//! generated formulas.

mod generate;

use std::process::Command;

use cadical_sys::{CaDiCal, Status};
use generate::adders::{Bug, Circuit, Design};
use generate::sums::{ENCODINGS, Encoder};
use generate::{Clauses, Random, symmetric};
use tierce::{Dimacs, Engine, Formula, ReadOptions, SolveOptions, Verdict};

const FORMULAS: u64 = 117_000;
/// The formulas from this seed on hold parity or cardinality constraints.
const FIRST_WITH_SUMS: u64 = 100_000;
/// The formulas from this seed on are symmetric.
const FIRST_SYMMETRIC: u64 = 110_000;
/// The formulas from this seed on are arithmetic miters.
const FIRST_MITER: u64 = 115_000;

/// Generates a roster or a Tseitin formula near the border of satisfiability, in a formula too wide for
/// tables.
fn with_sums(seed: u64) -> (i32, Clauses) {
    let (random, mut encoder) = (&mut Random(seed), Encoder::default());
    if random.below(4) == 0 {
        encoder.tseitin(6 + random.below(14) as usize, random.below(2) == 0, random);
    } else {
        let [workers, most, least] =
            [3 + random.below(3), 1 + random.below(2), 1 + random.below(2)].map(|size| size as usize);
        let shifts = workers * most / least + random.below(2) as usize;
        encoder
            .roster([workers, most, shifts, least], ENCODINGS[random.below(ENCODINGS.len() as i32) as usize]);
    }
    for _ in 0..random.below(4) {
        let length = 1 + random.below(3);
        encoder.clauses.push(random.clause(length, 0, encoder.variables));
    }
    encoder.bury(150, random);
    (encoder.variables, encoder.scrambled(random))
}

/// Generates a colouring near the border of satisfiability, or a Ramsey formula, that takes CaDiCaL long
/// enough for the pass to get its turn. Every third has a clause that may spoil the symmetry.
fn with_symmetry(seed: u64) -> (i32, Clauses) {
    let random = &mut Random(seed);
    let mut clauses = match random.below(4) {
        0 => symmetric::ramsey(8 + random.below(3), [3, 4]),
        1 => symmetric::any(60, random),
        _ => {
            let (vertices, colours) = (20 + random.below(15), 5 + random.below(3));
            let (percent, clique) = (8 * colours + random.below(10), random.below(colours + 2));
            symmetric::colouring(vertices, &symmetric::graph(vertices, percent, clique, random), colours)
        }
    };
    let variables = clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap();
    if seed.is_multiple_of(3) {
        clauses.push(random.clause(2, 0, variables));
    }
    (variables, Encoder { clauses, variables }.scrambled(random))
}

/// Generates the miter of two small multipliers or adder trees, of which every second has a bug.
fn with_adders(seed: u64) -> (i32, Clauses) {
    let random = &mut Random(seed);
    let bugs = [Bug::FlippedWire, Bug::DroppedCarry, Bug::Trigger];
    let bug = bugs.get(random.below(6) as usize).copied();
    let circuit = if random.below(2) == 0 {
        Circuit::random_miter(12 + random.below(8) as usize, 6, bug, random)
    } else {
        let designs = [Design::any(None, random), Design::any(bug, random)];
        Circuit::multiplier_miter(5 + random.below(2) as usize, designs, random.below(4) == 0, random)
    };
    let encoder = circuit.clauses(random.below(2) == 0);
    (encoder.variables, encoder.scrambled(random))
}

fn generated(seed: u64) -> (i32, Clauses) {
    if seed >= FIRST_MITER {
        return with_adders(seed);
    }
    if seed >= FIRST_SYMMETRIC {
        return with_symmetry(seed);
    }
    if seed >= FIRST_WITH_SUMS {
        return with_sums(seed);
    }
    let mut random = Random(seed);
    let variables = 4 + random.below(if seed.is_multiple_of(8) { 70 } else { 22 });
    let span = [3, 3, 5, 9, 16][random.below(5) as usize].min(variables);
    let count = variables + random.below(4 * variables);
    let mut clauses = random.band(variables, count, span, 1);
    for _ in 0..random.below(6) {
        let length =
            [1, 2, 2, 2, 3, 4, if seed.is_multiple_of(499) { 22 } else { 6 }][random.below(7) as usize];
        clauses.push(random.clause(length, 0, variables));
    }
    let mut names: Vec<i32> = (1..=variables).collect();
    if random.below(2) == 0 {
        random.shuffle(&mut names);
    }
    for lit in clauses.iter_mut().flatten() {
        *lit = lit.signum() * names[lit.unsigned_abs() as usize - 1];
    }
    (variables, clauses)
}

fn cadical(formula: &Formula) -> bool {
    let mut solver = CaDiCal::new();
    for clause in formula.clauses() {
        for lit in clause {
            solver.add(lit.to_dimacs());
        }
        solver.add(0);
    }
    solver.solve() == Status::SATISFIABLE
}

/// Simplifies the formula with its first variables frozen, so that something is left to solve.
fn simplified(formula: &Formula, frozen: u32) -> Option<Formula> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    formula.write_dimacs(&mut file).unwrap();
    let frozen = format!("1-{frozen}");
    let output = Command::new(env!("CARGO_BIN_EXE_tierce"))
        .arg("simplify")
        .arg(file.path())
        .args(["-o", "-", "--freeze", &frozen])
        .output()
        .unwrap();
    Dimacs::read(&output.stdout[..], &ReadOptions::default())
        .ok()
        .filter(|_| output.status.success())
        .map(|file| file.formula)
}

/// Returns the counts of satisfiable formulas, of unknown verdicts, of verdicts by sums, of verdicts after
/// breaking symmetry, of verdicts after comparing adders and of disagreements.
fn compare(seeds: impl Iterator<Item = u64>) -> [u64; 6] {
    let [mut satisfiable, mut unknown, mut by_sums, mut broken, mut compared, mut disagreements] = [0; 6];
    for seed in seeds {
        let (variables, clauses) = generated(seed);
        let formula = Formula::from_clauses(&clauses);
        let truth = cadical(&formula);
        // Half of the variables would leave no symmetry.
        let frozen = if seed >= FIRST_SYMMETRIC { 1 } else { formula.variable_count().div_ceil(2) };
        let mut answers = vec![simplified(&formula, frozen).map(|smaller| cadical(&smaller))];
        // The paper's pipeline takes exponential time.
        for engine in [Engine::Auto, Engine::Tiers, Engine::Cdcl, Engine::Vfr]
            .into_iter()
            .take(if variables < 26 { 4 } else { 3 })
        {
            let mut options = SolveOptions::default();
            (options.engine, options.table_memory) = (engine, 16 << 20);
            let outcome = tierce::solve(&formula, &options);
            let detail = outcome.as_ref().map_or(String::new(), |outcome| outcome.detail());
            by_sums += u64::from(detail.starts_with("sums"));
            broken += u64::from(detail.contains("symmetry"));
            compared += u64::from(detail.contains("comparing adders"));
            match outcome.map(|outcome| outcome.verdict) {
                Ok(Verdict::Unknown) if engine == Engine::Tiers => unknown += 1,
                Ok(Verdict::Unknown) | Err(_) => answers.push(None),
                Ok(verdict) => answers.push(Some(matches!(verdict, Verdict::Satisfiable(_)))),
            }
        }
        satisfiable += u64::from(truth);
        if answers.iter().any(|&answer| answer != Some(truth)) {
            eprintln!("seed {seed}: CaDiCaL says {truth}, and we say {answers:?}");
            disagreements += 1;
        }
    }
    [satisfiable, unknown, by_sums, broken, compared, disagreements]
}

fn main() {
    let odd = std::thread::spawn(|| compare((1..FORMULAS).step_by(2)));
    let (even, odd) = (compare((0..FORMULAS).step_by(2)), odd.join().unwrap());
    let [satisfiable, unknown, by_sums, broken, compared, disagreements] =
        [0, 1, 2, 3, 4, 5].map(|at| even[at] + odd[at]);
    println!(
        "\n## Agreement\n\n{FORMULAS} formulas, {satisfiable} satisfiable, {unknown} unknown to the tiers alone, {by_sums} verdicts by sums, {broken} after breaking symmetry, {compared} after comparing adders: {disagreements} disagreements."
    );
    assert!(disagreements == 0 && by_sums > 0 && broken > 0 && compared > 0);
}
