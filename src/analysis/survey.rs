//! What takes the whole formula and a solver: the checked verdict, and the findings that follow.

use std::sync::Arc;

use super::finding::{Finding, Findings};
use super::parsed::Parsed;
use super::scan::{literals, shifted};
use super::{Settings, Snapshot};
use crate::cnf::{Lit, VarMap};
use crate::diagnostic::{Code, Problem};
use crate::dimacs::expectation::Expectation;
use crate::dimacs::grammar::Place;
use crate::explain::{self, Core};
use crate::solve::{self, SolveError, SolveOptions, Verdict};
use crate::stop::{Stop, Stopped};
use crate::text::counted;

#[derive(Clone)]
pub struct Survey {
    /// On the clauses that parse.
    pub verdict: Arc<Verdict>,
    /// `sat`, `unsat`, `unknown` or `invalid`.
    pub state: &'static str,
    /// The verdict in one line.
    pub summary: String,
    /// Ascending, once they are known.
    pub forced: Option<Arc<[Lit]>>,
    pub findings: Findings,
}

impl Snapshot {
    /// Analyses the text within the time budget, unless `cancel` fires, which makes the result
    /// meaningless. `early` gets the verdict if there is more to do after it.
    pub fn survey(&self, settings: &Settings, cancel: &Stop, early: impl FnOnce(&Survey)) -> Survey {
        let mut survey = Survey {
            verdict: Arc::new(Verdict::Unknown),
            state: "invalid",
            summary: "no verdict: this is not a CNF formula".into(),
            forced: None,
            findings: Findings::new(settings.cap),
        };
        if !self.outline.is_formula {
            return survey;
        }
        let parsed = self.parse();
        if cancel.has_fired() {
            return survey;
        }
        parsed.doubtful_text(&mut survey.findings);
        parsed.repeated_clauses(&mut survey.findings);
        if let Some(header) = self.outline.header.filter(|_| !self.outline.is_broken) {
            survey
                .findings
                .list
                .extend(parsed.unused_variables(header.variables).map(|problem| self.on_header(problem)));
        }
        let stop = cancel.child(Some(settings.time_budget));
        let mut surveyor = Surveyor { snapshot: self, parsed, settings, stop, survey };
        if let Err(error) = surveyor.run(early) {
            (surveyor.survey.state, surveyor.survey.summary) = ("unknown", error.to_string());
        }
        surveyor.survey
    }

    fn on_header(&self, problem: Problem) -> Finding {
        Finding::new(problem, self.outline.anchor.clone())
    }
}

struct Surveyor<'a> {
    snapshot: &'a Snapshot,
    parsed: Parsed,
    settings: &'a Settings,
    stop: Stop,
    survey: Survey,
}

impl Surveyor<'_> {
    fn run(&mut self, early: impl FnOnce(&Survey)) -> Result<(), SolveError> {
        // A broken word may be a literal, which renumbering would leave behind.
        if !self.snapshot.outline.is_broken
            && let Some(better) = self.parsed.better_order(&self.stop)
        {
            let message = match better.non_sliding {
                0 => "every clause slides in another order of the variables".into(),
                left => {
                    format!("all but {} slide in another order of the variables", counted(left, "clause"))
                }
            };
            let problem = Problem::new(Code::SlidingOrder, message, "an editor's quick fix renumbers them");
            self.survey.findings.push(self.snapshot.on_header(problem));
        }
        let options = SolveOptions::until(&self.stop);
        let (outcome, core) = match self.snapshot.has_conflict {
            true => (solve::solve(&self.parsed.formula, &options)?, None),
            false => explain::decide(&self.parsed.formula, &options)?,
        };
        let how = format!("checked; {}", outcome.detail());
        let verdict = Arc::new(outcome.verdict);
        self.conclude(&verdict, &how);
        if let Some(core) = core {
            early(&self.survey);
            let core = core.minimised(&self.parsed.formula, &self.stop)?;
            self.mark_core(&core);
        } else if let (Verdict::Satisfiable(model), false) = (&*verdict, self.snapshot.outline.is_broken) {
            early(&self.survey);
            match explain::forced_literals(&self.parsed.formula, model, &self.stop) {
                Ok(forced) => self.mark_forced(forced),
                Err(Stopped) => self.out_of_time("the forced variables were found"),
            }
        }
        Ok(())
    }

    fn conclude(&mut self, verdict: &Arc<Verdict>, how: &str) {
        self.survey.verdict = Arc::clone(verdict);
        let (state, word) = match **verdict {
            Verdict::Satisfiable(_) => ("sat", "satisfiable"),
            Verdict::Unsatisfiable(_) => ("unsat", "unsatisfiable"),
            Verdict::Unknown => {
                let budget = self.settings.time_budget.as_secs_f64();
                (self.survey.state, self.survey.summary) =
                    ("unknown", format!("unknown: the time budget of {budget} s ran out"));
                return self.out_of_time("a verdict");
            }
        };
        if self.snapshot.outline.is_broken {
            self.survey.summary =
                format!("no verdict: the file has errors; the clauses that parse are {word}");
            return;
        }
        let caveat = match self.snapshot.outline.mismatch {
            Some(crate::dimacs::counts::Mismatch::Missing) => ", but the header declares more clauses",
            _ => "",
        };
        (self.survey.state, self.survey.summary) = (state, format!("{word} ({how}){caveat}"));
        let opposite = Expectation::Claim { is_satisfiable: state != "sat" };
        let wrong = self.parsed.expectations.iter().filter(|(expectation, _)| *expectation == opposite);
        let findings = wrong.clone().map(|(_, span)| {
            let remedy = format!("mend the formula, or write `c expect {state}`");
            Finding::new(
                Problem::new(
                    Code::WrongExpectation,
                    format!("the formula is {word}, against this comment"),
                    remedy,
                ),
                span.clone(),
            )
        });
        self.survey.findings.extend(findings, wrong.count(), true);
    }

    fn out_of_time(&mut self, goal: &str) {
        let message =
            format!("the time budget of {} s ran out before {goal}", self.settings.time_budget.as_secs_f64());
        let remedy = "raise the budget (`timeBudget` in an editor, `--timeout` in a terminal)";
        self.survey.findings.push(self.snapshot.on_header(Problem::new(
            Code::BudgetExceeded,
            message,
            remedy,
        )));
    }

    fn mark_core(&mut self, core: &Core) {
        let Some((&last, others)) = core.clauses.split_last() else { return };
        let (message, remedy) = match (others.len(), core.is_minimal) {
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
            Finding::new(Problem::new(Code::Unsatisfiable, message, remedy), self.parsed.span(last));
        let shown = others.iter().take(self.settings.cap);
        finding.related =
            shown.map(|&index| (self.parsed.span(index), "in the same conflict".into())).collect();
        self.survey.findings.push(finding);
        if !core.is_minimal {
            self.out_of_time("the core was minimal");
        }
    }

    /// Marks the first literal of each forced variable that has no unit clause.
    fn mark_forced(&mut self, forced: Vec<Lit>) {
        let formula = &self.parsed.formula;
        let mut pending = VarMap::for_variables(forced.iter().map(|lit| lit.var()));
        forced.iter().for_each(|lit| _ = pending.replace(lit.var(), Some(lit.is_positive())));
        let units = formula.clauses().filter(|clause| clause.iter().all(|lit| *lit == clause[0]));
        let stated = units.filter(|unit| pending.replace(unit[0].var(), None).is_some()).count();
        let lits = formula
            .clauses()
            .enumerate()
            .flat_map(|(index, clause)| clause.iter().map(move |lit| (index, lit.var())));
        let findings = lits.filter_map(|(index, var)| {
            let value = pending.get(var)?;
            pending.replace(var, None);
            let clause = self.parsed.span(index);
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
        self.survey.findings.extend(findings, forced.len() - stated, true);
        self.survey.forced = Some(forced.into());
    }
}
