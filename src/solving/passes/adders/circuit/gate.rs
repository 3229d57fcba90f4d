//! Gates, and the tests of whether some clauses define one.

use smallvec::SmallVec;
use tierce_checker::{Formula, Lit, Var};

use crate::base::cnf::{TRUE_IN, sorted_set};

/// A truth table of this many inputs is one word.
pub const MOST_TABLE_INPUTS: usize = TRUE_IN.len();

pub type Inputs = SmallVec<[Var; MOST_TABLE_INPUTS]>;

#[derive(Clone)]
pub struct Gate {
    pub output: Lit,
    pub function: Function,
    /// The indices of the clauses that define the gate.
    pub clauses: SmallVec<[u32; 4]>,
}

#[derive(Clone)]
pub enum Function {
    /// The output equals this truth table of the inputs.
    Table { inputs: Inputs, table: u64 },
    /// The output equals the conjunction of the literals in its binary clauses.
    And,
    /// The output implies what is left of its clauses, and nothing makes it true. This is the encoding of
    /// Plaisted and Greenbaum, for a gate that is used with one sign only.
    OneSided,
}

/// Returns the variables of the clauses other than the outputs, or `None` if they are too many for a table.
pub fn table_inputs(formula: &Formula, clauses: &[u32], outputs: &[Var]) -> Option<Inputs> {
    let mut inputs = Inputs::new();
    for lit in clauses.iter().flat_map(|&index| formula.clause(index as usize)) {
        if !outputs.contains(&lit.var()) && !inputs.contains(&lit.var()) {
            if inputs.len() == MOST_TABLE_INPUTS {
                return None;
            }
            inputs.push(lit.var());
        }
    }
    Some(inputs)
}

/// Returns a gate for each of one or two outputs, if the clauses allow exactly one assignment to those for
/// each assignment to their other variables.
pub fn table_gates(formula: &Formula, clauses: &[u32], outputs: &[Var]) -> Option<SmallVec<[Gate; 2]>> {
    let inputs = table_inputs(formula, clauses, outputs)?;
    let (mut tables, mut settled) = ([0; 2], 0);
    for values in 0..1u64 << outputs.len() {
        let rows_of = |lit: &Lit| {
            let position = |vars: &[Var]| vars.iter().position(|&var| var == lit.var());
            let rows = match position(&inputs) {
                Some(input) => TRUE_IN[input],
                None => position(outputs).map_or(0, |output| (values >> output & 1).wrapping_neg()),
            };
            if lit.is_positive() { rows } else { !rows }
        };
        let satisfying =
            |&index: &u32| formula.clause(index as usize).iter().map(rows_of).fold(0, |a, b| a | b);
        let allowed = clauses.iter().map(satisfying).fold(u64::MAX, |a, b| a & b);
        if allowed & settled != 0 {
            return None;
        }
        settled |= allowed;
        for (output, table) in tables.iter_mut().enumerate() {
            *table |= allowed & (values >> output & 1).wrapping_neg();
        }
    }
    let gate = |(output, table): (&Var, u64)| Gate {
        output: output.lit(true),
        function: Function::Table { inputs: inputs.clone(), table },
        clauses: clauses.into(),
    };
    (settled == u64::MAX).then(|| outputs.iter().zip(tables).map(gate).collect())
}

/// Returns the gate if the clauses are one with `output`, and a binary one with its negation for each of the
/// other literals of that.
pub fn and_gate(formula: &Formula, clauses: &[u32], output: Lit) -> Option<Gate> {
    let (mut in_long, mut in_binaries) = (Vec::new(), Vec::new());
    for clause in clauses.iter().map(|&index| formula.clause(index as usize)) {
        let others = clause.iter().filter(|lit| lit.var() != output.var());
        match clause.len() {
            2 if clause.contains(&!output) => in_binaries.extend(others.copied()),
            _ if clause.contains(&output) && in_long.is_empty() => in_long.extend(others.map(|&lit| !lit)),
            _ => return None,
        }
    }
    let is_gate = sorted_set(in_long) == sorted_set(in_binaries);
    is_gate.then(|| Gate { output, function: Function::And, clauses: clauses.into() })
}
