//! Solving a snapshot: the checked verdict, and the findings that follow from it.

use std::sync::Arc;

use super::located_formula::LocatedFormula;
use super::report::{Conclusion, SolverReport};
use crate::analysis::Settings;
use crate::analysis::finding::{Finding, Findings};
use crate::analysis::live::{TextSnapshot, literals, shifted};
use crate::cnf::{Lit, VarMap};
use crate::diagnostic::{Code, Problem};
use crate::dimacs::expectation::Expectation;
use crate::dimacs::grammar::Place;
use crate::explain::{self, Core, Minimality};
use crate::solve::{self, SolveError, SolveOptions, Verdict};
use crate::stop::{Stop, Stopped};
use crate::sums::Argument;
use crate::text::counted;

impl TextSnapshot {
    /// Analyses the text within the time budget, unless `cancel` fires, which makes the result
    /// meaningless. `early` gets the verdict if there is more to do after it.
    pub fn solve(
        &self,
        settings: &Settings,
        cancel: &Stop,
        early: impl FnOnce(&SolverReport),
    ) -> SolverReport {
        let mut report = SolverReport {
            verdict: Arc::new(Verdict::Unknown),
            conclusion: Conclusion::Invalid,
            summary: "no verdict: this is not a CNF formula".into(),
            forced: None,
            findings: Findings::new(settings.cap),
        };
        if !self.facts.is_formula {
            return report;
        }
        let located = self.located_formula();
        if cancel.has_fired() {
            return report;
        }
        located.doubtful_text(&mut report.findings);
        located.repeated_clauses(&mut report.findings);
        if let Some(header) = self.facts.header.filter(|_| !self.facts.is_broken) {
            report
                .findings
                .list
                .extend(located.unused_variables(header.variables).map(|problem| self.on_header(problem)));
        }
        let stop = cancel.child(Some(settings.time_budget));
        let mut solving = Solving { snapshot: self, located, settings, stop, report };
        if let Err(error) = solving.run(early) {
            solving.report.conclusion = Conclusion::Unknown;
            solving.report.summary = error.to_string();
        }
        solving.report
    }

    fn on_header(&self, problem: Problem) -> Finding {
        Finding::new(problem, self.facts.anchor.clone())
    }
}

struct Solving<'a> {
    snapshot: &'a TextSnapshot,
    located: LocatedFormula,
    settings: &'a Settings,
    stop: Stop,
    report: SolverReport,
}

impl Solving<'_> {
    fn run(&mut self, early: impl FnOnce(&SolverReport)) -> Result<(), SolveError> {
        // A broken word may be a literal, which renumbering would leave behind.
        if !self.snapshot.facts.is_broken
            && let Some(better) = self.located.better_order(&self.stop)
        {
            let message = match better.non_sliding {
                0 => "every clause slides in another order of the variables".into(),
                left => {
                    format!("all but {} slide in another order of the variables", counted(left, "clause"))
                }
            };
            let problem = Problem::new(Code::SlidingOrder, message, "an editor's quick fix renumbers them");
            self.report.findings.push(self.snapshot.on_header(problem));
        }
        let options = SolveOptions::until(&self.stop);
        let (outcome, core) = if self.snapshot.has_conflict {
            (solve::solve(&self.located.formula, &options)?, None)
        } else {
            explain::decide(&self.located.formula, &options)?
        };
        let how = format!("checked; {}", outcome.detail());
        let verdict = Arc::new(outcome.verdict);
        self.conclude(&verdict, &how);
        if let Some(core) = core {
            early(&self.report);
            let core = core.minimised(&self.located.formula, &self.stop)?;
            self.mark_core(&core);
        } else if let (Verdict::Satisfiable(model), false) = (&*verdict, self.snapshot.facts.is_broken) {
            early(&self.report);
            match explain::forced_literals(&self.located.formula, model, &self.stop) {
                Ok(forced) => self.mark_forced(forced),
                Err(Stopped) => self.out_of_time("the forced variables were found"),
            }
        }
        Ok(())
    }

    fn conclude(&mut self, verdict: &Arc<Verdict>, how: &str) {
        self.report.verdict = Arc::clone(verdict);
        let (conclusion, word) = match **verdict {
            Verdict::Satisfiable(_) => (Conclusion::Sat, "satisfiable"),
            Verdict::Unsatisfiable(_) => (Conclusion::Unsat, "unsatisfiable"),
            Verdict::Unknown => {
                let budget = self.settings.time_budget.as_secs_f64();
                self.report.conclusion = Conclusion::Unknown;
                self.report.summary = format!("unknown: the time budget of {budget} s ran out");
                return self.out_of_time("a verdict");
            }
        };
        if self.snapshot.facts.is_broken {
            self.report.summary =
                format!("no verdict: the file has errors; the clauses that parse are {word}");
            return;
        }
        let caveat = match self.snapshot.facts.mismatch {
            Some(crate::dimacs::counts::Mismatch::Missing) => ", but the header declares more clauses",
            _ => "",
        };
        self.report.conclusion = conclusion;
        self.report.summary = format!("{word} ({how}){caveat}");
        let opposite = Expectation::Claim { is_satisfiable: conclusion != Conclusion::Sat };
        let wrong = self.located.expectations.iter().filter(|(expectation, _)| *expectation == opposite);
        let findings = wrong.clone().map(|(_, span)| {
            let remedy = format!("mend the formula, or write `c expect {}`", conclusion.name());
            Finding::new(
                Problem::new(
                    Code::WrongExpectation,
                    format!("the formula is {word}, against this comment"),
                    remedy,
                ),
                span.clone(),
            )
        });
        self.report.findings.extend(findings, wrong.count(), true);
    }

    fn out_of_time(&mut self, goal: &str) {
        let message =
            format!("the time budget of {} s ran out before {goal}", self.settings.time_budget.as_secs_f64());
        let remedy = "raise the budget (`timeBudget` in an editor, `--timeout` in a terminal)";
        self.report.findings.push(self.snapshot.on_header(Problem::new(
            Code::BudgetExceeded,
            message,
            remedy,
        )));
    }

    fn mark_core(&mut self, core: &Core) {
        let Some((&last, others)) = core.clauses.split_last() else { return };
        let finding = match &core.argument {
            Some(argument) => self.on_sum(last, argument),
            None => self.on_conflict(last, others, core),
        };
        self.report.findings.push(finding);
        if core.minimality == Minimality::Unfinished {
            self.out_of_time("the core was minimal");
        }
    }

    /// Each part of the argument gets its share of the related places.
    fn on_sum(&self, last: usize, argument: &Argument) -> Finding {
        let message = format!("the formula is unsatisfiable: {}", argument.summary);
        let remedy = "weaken or remove one of these constraints; `tierce explain` gives their lines";
        let mut finding =
            Finding::new(Problem::new(Code::Unsatisfiable, message, remedy), self.located.span(last));
        let share = self.settings.cap.div_ceil(argument.parts.len().max(1));
        for part in &argument.parts {
            let shown = part.clauses.iter().filter(|&&index| index != last).take(share);
            finding
                .related
                .extend(shown.map(|&index| (self.located.span(index), format!("part of the {}", part.name))));
        }
        finding.related.truncate(self.settings.cap);
        finding
    }

    fn on_conflict(&self, last: usize, others: &[usize], core: &Core) -> Finding {
        let (message, remedy) = match (others.len(), core.is_minimal()) {
            (0, _) => {
                ("the empty clause makes the formula unsatisfiable".into(), "remove it unless that is meant")
            }
            (count, true) => (
                format!(
                    "the formula is unsatisfiable: this clause conflicts with {}",
                    counted(count, "other")
                ),
                "weaken or remove any one of them to end this conflict; `tierce explain` lists them",
            ),
            (count, false) => (
                format!(
                    "the formula is unsatisfiable: this clause is in a core of {}, which may not be minimal",
                    count + 1
                ),
                "`tierce explain` can shrink the core further",
            ),
        };
        let mut finding =
            Finding::new(Problem::new(Code::Unsatisfiable, message, remedy), self.located.span(last));
        let shown = others.iter().take(self.settings.cap);
        finding.related =
            shown.map(|&index| (self.located.span(index), "in the same conflict".into())).collect();
        finding
    }

    /// Marks the first literal of each forced variable that has no unit clause.
    fn mark_forced(&mut self, forced: Vec<Lit>) {
        let formula = &self.located.formula;
        let mut pending = VarMap::for_variables(forced.iter().map(|lit| lit.var()));
        for lit in &forced {
            pending.replace(lit.var(), Some(*lit));
        }
        let units = formula.clauses().filter(|clause| clause.iter().all(|lit| *lit == clause[0]));
        let mut stated = 0;
        for unit in units {
            if pending.replace(unit[0].var(), None).is_some() {
                stated += 1;
            }
        }
        let lits = formula
            .clauses()
            .enumerate()
            .flat_map(|(index, clause)| clause.iter().map(move |lit| (index, lit.var())));
        let findings = lits.filter_map(|(index, var)| {
            let value = pending.get(var)?.is_positive();
            pending.replace(var, None);
            let clause = self.located.span(index);
            let text = self.snapshot.rope.byte_slice(clause.clone()).to_string();
            let (_, span) = literals(text.as_bytes(), Place::InLine).find(|(lit, _)| lit.var() == var)?;
            let message = format!("variable {var} is {value} in every model");
            let problem = Problem::new(
                Code::ForcedVariable,
                message,
                "if it should be free, some clause is too strong",
            );
            Some(Finding::new(problem, shifted(&span, clause.start)))
        });
        self.report.findings.extend(findings, forced.len() - stated, true);
        self.report.forced = Some(forced.into());
    }
}
