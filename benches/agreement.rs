//! Every engine and the preprocessor against CaDiCaL, called directly, on generated formulas.

mod generate;

use std::process::Command;

use cadical_sys::{CaDiCal, Status};
use generate::{Clauses, Random};
use tierce::{Dimacs, Engine, Formula, ReadOptions, SolveOptions, Verdict};

const FORMULAS: u64 = 100_000;

fn generated(seed: u64) -> (i32, Clauses) {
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
        for at in 1..variables {
            names.swap(at as usize, random.below(at + 1) as usize);
        }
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

/// Half the variables are frozen, so that something is left to solve.
fn simplified(formula: &Formula) -> Option<Formula> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    formula.write_dimacs(&mut file).unwrap();
    let frozen = format!("1-{}", formula.variable_count().div_ceil(2));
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

/// The counts of satisfiable formulas, of unknown verdicts and of disagreements.
fn compare(seeds: impl Iterator<Item = u64>) -> [u64; 3] {
    let [mut satisfiable, mut unknown, mut disagreements] = [0; 3];
    for seed in seeds {
        let (variables, clauses) = generated(seed);
        let formula = Formula::from_clauses(&clauses);
        let truth = cadical(&formula);
        let mut answers = vec![simplified(&formula).map(|smaller| cadical(&smaller))];
        // The paper's pipeline takes exponential time.
        for engine in [Engine::Auto, Engine::Tiers, Engine::Cdcl, Engine::Vfr]
            .into_iter()
            .take(if variables < 26 { 4 } else { 3 })
        {
            let mut options = SolveOptions::default();
            (options.engine, options.table_memory) = (engine, 16 << 20);
            match tierce::solve(&formula, &options).map(|outcome| outcome.verdict) {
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
    [satisfiable, unknown, disagreements]
}

fn main() {
    let odd = std::thread::spawn(|| compare((1..FORMULAS).step_by(2)));
    let (even, odd) = (compare((0..FORMULAS).step_by(2)), odd.join().unwrap());
    let [satisfiable, unknown, disagreements] = [0, 1, 2].map(|at| even[at] + odd[at]);
    println!(
        "\n## Agreement\n\n{FORMULAS} formulas, {satisfiable} satisfiable, {unknown} unknown to the tiers alone: {disagreements} disagreements."
    );
    assert_eq!(disagreements, 0);
}
