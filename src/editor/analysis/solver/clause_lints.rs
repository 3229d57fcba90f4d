//! The findings that need all the clauses, and come before the verdict.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tierce_checker::{Var, as_set, is_tautology};

use super::located_formula::LocatedFormula;
use crate::base::cnf::sorted_set;
use crate::base::text::counted;
use crate::editor::analysis::finding::{Change, Finding, Findings};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::{Names, Vocabulary};
use crate::questions::explain::Constraints;
use crate::questions::explain::shared_helpers::HOW_TO_KEEP_HELPERS_APART;

impl LocatedFormula {
    pub(in crate::editor::analysis) fn repeated_clauses(&self, findings: &mut Findings) {
        let mut set = Vec::new();
        let mut other = Vec::new();
        let mut hashed: Vec<u64> = Vec::with_capacity(self.formula.clause_count());
        for (clause, index) in self.formula.clauses().zip(0..) {
            as_set(clause, &mut set);
            if !set.is_empty() && !is_tautology(&set) {
                hashed.push(FxBuildHasher.hash_one(&set) << 32 | index);
            }
        }
        hashed.sort_unstable();
        let mut repeats = Vec::new();
        for group in hashed.chunk_by(|a, b| a >> 32 == b >> 32).filter(|group| group.len() > 1) {
            let mut firsts: Vec<usize> = Vec::new();
            for index in group.iter().map(|&entry| entry as u32 as usize) {
                as_set(self.formula.clause(index), &mut set);
                let same = firsts.iter().find(|&&first| {
                    as_set(self.formula.clause(first), &mut other);
                    set == other
                });
                match same {
                    Some(&first) => repeats.push((index, first)),
                    None => firsts.push(index),
                }
            }
        }
        repeats.sort_unstable();
        let listed = repeats.iter().map(|&(index, first)| {
            let problem = Problem::new(
                Code::RepeatedClause,
                "an earlier clause has the same literals",
                "drop this one, or correct it",
            );
            let finding = Finding {
                related: vec![(self.span(first), "the earlier clause".into())],
                ..Finding::new(problem, self.span(index))
            };
            finding.with_fix("Drop the repeated clause", Change::DropClause(self.span(index)), true)
        });
        findings.extend(listed, repeats.len(), true);
    }

    pub(super) fn shared_helpers(&self, constraints: &Constraints, findings: &mut Findings) {
        let found = &constraints.shared_helpers;
        let listed = found.iter().map(|shared| {
            let problem =
                Problem::new(Code::SharedHelper, shared.describe(constraints), HOW_TO_KEEP_HELPERS_APART);
            let related = vec![(self.span(shared.earlier), "the same clause in the other constraint".into())];
            Finding { related, ..Finding::new(problem, self.span(shared.clause)) }
        });
        findings.extend(listed, found.len(), true);
    }

    pub(super) fn unused_variables(&self, declared: u32, names: &Names) -> Option<Problem> {
        const LISTED: usize = 8;
        let in_soft = self.soft.iter().flat_map(|soft| soft.clauses().used_variables());
        let used = sorted_set(self.formula.used_variables().into_iter().chain(in_soft));
        let count = declared as usize - used.partition_point(|var| var.to_dimacs() <= declared);
        let unused = Var::up_to(declared).filter(|var| used.binary_search(var).is_err());
        let listed: Vec<String> = unused.take(count.min(LISTED)).map(|var| names.label(var)).collect();
        let more = if count > LISTED { ", ..." } else { "" };
        let message =
            format!("no clause uses {}: {}{more}", counted(count, "declared variable"), listed.join(", "));
        (count > 0).then(|| {
            Problem::new(
                Code::UnusedVariable,
                message,
                "see whether constraints are missing; each doubles the number of models",
            )
        })
    }
}
