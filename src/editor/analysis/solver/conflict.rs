//! A core with its suspects and its steps, as places in the text that follow its edits.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tierce_checker::Lit;

use super::located_formula::LocatedFormula;
use crate::editor::analysis::live::VariableList;
use crate::editor::analysis::{Shift, Span};
use crate::questions::explain::{Clue, Constraints, Core, CorrectionSets, Diagnosis};

/// Only so many clauses are cited, since every edit moves the spans of all of them.
const MOST_CITED: usize = 5000;
/// If a core is too large to cite whole, this many steps at each end of its chain are cited.
const STEPS_AT_EACH_END: usize = 500;

#[derive(Clone)]
pub struct Cited {
    pub span: Span,
    pub lits: Arc<[Lit]>,
    /// Why the clause may be the mistake, if it is a suspect.
    pub clues: Option<Vec<Clue>>,
    /// Whether the clause is in the set to remove.
    pub is_removed: bool,
    /// Whether the clause is in the core. A clause to remove may belong to another conflict.
    pub is_in_core: bool,
    /// The clause's place in the chain, from 1, and the literal that it forces there.
    pub step: Option<(usize, Lit)>,
    /// The clause's role in a sum.
    pub part: Option<Arc<str>>,
}

#[derive(Clone)]
pub struct Conflict {
    /// The cited clauses: the suspects or the set to remove, then the ends of the chain, the core's units and
    /// its other clauses.
    pub cited: Vec<Cited>,
    /// The index of the cited clause that the finding goes on.
    pub anchor: usize,
    /// The number of clauses in the core.
    pub size: usize,
    pub is_minimal: bool,
    pub has_all_suspects: bool,
    /// Whether there is a set to remove, and all its clauses are cited.
    pub has_whole_removal: bool,
    /// The number of steps in the chain, which is 0 if there is no chain.
    pub step_count: usize,
    /// A sum that refutes the core, in words.
    pub argument: Option<String>,
    /// The variables that the argument counts.
    pub counted_variables: VariableList,
    /// Whether the tiers show a conflict too, and have a finding for it.
    pub is_in_tiers: bool,
    /// The titles of the constraints that conflict, if the file has several.
    pub constraints: Vec<Arc<str>>,
    /// The titles of a set of constraints to remove, which is as small as could be found.
    pub constraints_to_remove: Vec<Arc<str>>,
}

impl Conflict {
    /// The finding goes on the first clause of `edited` that is in the core, if there is one.
    pub(super) fn new(
        located: &LocatedFormula,
        core: &Core,
        remedies: &CorrectionSets,
        edited: &[(usize, usize)],
        is_in_tiers: bool,
    ) -> Conflict {
        let suspects = remedies.suspects.iter().map(|suspect| suspect.clause);
        let removed = remedies.correction.as_ref().map_or(&[][..], |correction| &correction.clauses);
        let in_core = |clause: &usize| core.clauses.binary_search(clause).is_ok();
        let candidates =
            edited.iter().map(|&(clause, _)| clause).chain(suspects.clone()).chain(removed.iter().copied());
        let anchor = candidates.chain(core.clauses.last().copied()).find(in_core);
        // A chain through clauses outside the core explains another conflict than this one.
        let chain = core.chain.as_ref().filter(|chain| chain.steps.iter().all(|step| in_core(&step.clause)));
        let steps = chain.map_or(&[][..], |chain| &chain.steps);
        let facts = core.clauses.iter().copied().filter(|&clause| located.formula.clause(clause).len() == 1);
        // The related places start with the first step, and the picture ends with the last.
        let ends = steps.iter().take(STEPS_AT_EACH_END).chain(steps.iter().rev().take(STEPS_AT_EACH_END));
        let all = suspects
            .chain(removed.iter().copied())
            .take(MOST_CITED / 2)
            .chain(anchor)
            .chain(ends.map(|step| step.clause))
            .chain(facts)
            .chain(core.clauses.iter().copied());

        let mut places = FxHashMap::<usize, usize>::default();
        let mut cited = Vec::new();
        for clause in all {
            if cited.len() == MOST_CITED {
                break;
            }
            places.entry(clause).or_insert_with(|| {
                let lits = located.formula.clause(clause).into();
                let is_removed = removed.binary_search(&clause).is_ok();
                cited.push(Cited {
                    span: located.span(clause),
                    lits,
                    clues: None,
                    is_removed,
                    is_in_core: in_core(&clause),
                    step: None,
                    part: None,
                });
                cited.len() - 1
            });
        }
        let mut note = |clause: usize, change: &dyn Fn(&mut Cited)| {
            if let Some(&place) = places.get(&clause) {
                change(&mut cited[place]);
            }
        };
        for suspect in &remedies.suspects {
            note(suspect.clause, &|cited| cited.clues = Some(suspect.clues.clone()));
        }
        for (step, number) in steps.iter().zip(1..) {
            note(step.clause, &|cited| cited.step = Some((number, step.lit)));
        }
        for part in core.argument.iter().flat_map(|argument| &argument.parts) {
            let name: Arc<str> = part.name.as_str().into();
            for &clause in &part.clauses {
                note(clause, &|cited| cited.part = Some(Arc::clone(&name)));
            }
        }
        Conflict {
            cited,
            anchor: anchor.map_or(0, |clause| places[&clause]),
            size: core.clauses.len(),
            is_minimal: core.is_minimal(),
            has_all_suspects: remedies.is_complete,
            has_whole_removal: (1..=MOST_CITED / 2).contains(&removed.len()),
            step_count: steps.len(),
            argument: core.argument.as_ref().map(|argument| argument.summary.clone()),
            counted_variables: core
                .argument
                .as_ref()
                .map_or_else(VariableList::default, |argument| VariableList::of(&argument.variables)),
            is_in_tiers,
            constraints: Vec::new(),
            constraints_to_remove: Vec::new(),
        }
    }

    pub(super) fn with_constraints(self, diagnosis: &Diagnosis, all: &Constraints) -> Conflict {
        let Some(found) = diagnosis.constraints.as_ref().filter(|_| all.count() > 1) else { return self };
        let constraints_to_remove =
            found.removal.as_ref().map_or(Vec::new(), |removal| all.titles(&removal.groups));
        Conflict { constraints: all.titles(&found.core.groups), constraints_to_remove, ..self }
    }

    /// Returns the cited clauses of the core.
    pub fn members(&self) -> impl Iterator<Item = &Cited> {
        self.cited.iter().filter(|cited| cited.is_in_core)
    }

    /// Returns the suspects, with the likeliest mistake first.
    pub fn suspects(&self) -> impl Iterator<Item = &Cited> + Clone {
        self.cited.iter().filter(|cited| cited.clues.is_some())
    }

    /// Returns a set of clauses without which the formula is satisfiable. It is empty if there is a suspect.
    pub fn removed(&self) -> impl Iterator<Item = &Cited> + Clone {
        self.cited.iter().filter(|cited| cited.is_removed)
    }

    /// Returns the steps of the chain that are cited, in order.
    pub fn steps(&self) -> Vec<&Cited> {
        let mut steps: Vec<&Cited> = self.cited.iter().filter(|cited| cited.step.is_some()).collect();
        steps.sort_by_key(|cited| cited.step);
        steps
    }

    pub(super) fn shift(&mut self, shift: &Shift) {
        for cited in &mut self.cited {
            shift.apply(&mut cited.span);
        }
    }
}
