//! The result of `diff`, for people and as JSON.

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;
use tierce_checker::{Lit, Var};

use super::explain::clauses::Columns;
use super::names::NamedValues;
use super::ranges::{line_or_lines, ranges};
use crate::base::cnf::sorted_set;
use crate::base::text::{counted, listed, printable};
use crate::cli::{CommandError, ErrorKind, Interruption};
use crate::editor::analysis::{Citations, Member};
use crate::formats::dimacs::{Dimacs, SharedVariables, Sharing, Vocabulary};
use crate::questions::diff::{Difference, Inclusion};

/// A list on a terminal shows this many variables, and this many clauses.
const MOST_VARIABLES: usize = 40;
const MOST_CLAUSES: usize = 5;
/// Up to this many shared names are listed.
const FEW_VARIABLES: usize = 3;

/// Finding the lines and headings of a file takes longer than reading it, and only a difference needs them.
pub type LazyCitations = Box<dyn Fn() -> Result<Citations, CommandError> + Send>;

pub struct ComparedSide {
    pub name: String,
    pub file: Dimacs,
    pub citations: LazyCitations,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Relation {
    Same,
    Implies,
    Different,
    Unknown,
}

/// The fields are those of the JSON, in its order.
#[derive(Serialize)]
pub struct DiffReport {
    result: Relation,
    files: [String; 2],
    shared_by: Sharing,
    shared: usize,
    /// The shared variables in words, if they are so few that a title may have been taken for a name.
    #[serde(skip)]
    few_shared: String,
    /// Why the shared variables may be far fewer than the user means.
    doubt: Option<String>,
    /// The names that only the first file has, and those that only the second has.
    named_once: [Vec<LoneName>; 2],
    /// Whether the second file allows all that the first does, and then the converse if that was asked.
    directions: Vec<DirectionReport>,
    /// The name of the file that the certificate was written to.
    pub certificate: Option<String>,
}

#[derive(Serialize)]
struct LoneName {
    name: String,
    /// Whether its variable is matched by number. If not, it is a helper.
    is_shared: bool,
}

#[derive(Serialize)]
#[serde(tag = "result", rename_all = "lowercase")]
enum DirectionReport {
    Holds,
    Fails(Box<DifferenceReport>),
    Unknown { kind: ErrorKind, detail: String },
}

#[derive(Serialize)]
struct DifferenceReport {
    /// The value of each shared variable, by its name or else its number.
    assignment: NamedValues,
    /// The same as literals of the file that allows it.
    literals: Vec<i32>,
    /// The values that are enough for the other file to forbid it.
    decisive: NamedValues,
    decisive_literals: Vec<i32>,
    /// The titles of the constraints that forbid it.
    constraints: Vec<Arc<str>>,
    clauses: Vec<Member>,
    #[serde(skip)]
    true_words: Vec<String>,
    #[serde(skip)]
    decisive_words: Vec<String>,
}

impl DiffReport {
    /// The `interruption` counts only for a direction that was stopped.
    pub fn new(
        sides: &[ComparedSide; 2],
        shared: &SharedVariables,
        inclusions: Vec<Inclusion>,
        interruption: Interruption,
    ) -> Result<DiffReport, CommandError> {
        let mut directions = Vec::new();
        for (side, inclusion) in inclusions.into_iter().enumerate() {
            let unknown = |kind, detail| DirectionReport::Unknown { kind, detail };
            directions.push(match inclusion {
                Inclusion::Holds => DirectionReport::Holds,
                Inclusion::Fails(difference) => DirectionReport::Fails(Box::new(DifferenceReport::new(
                    &sides[side],
                    &sides[1 - side],
                    &difference,
                )?)),
                Inclusion::Undecided => unknown(
                    ErrorKind::Undecided,
                    format!("no functions were found for the helpers of {}", sides[1 - side].name),
                ),
                Inclusion::Stopped => unknown(interruption.into(), interruption.to_string()),
            });
        }
        let result = match directions[..] {
            [DirectionReport::Holds, DirectionReport::Holds] => Relation::Same,
            [DirectionReport::Holds] => Relation::Implies,
            [DirectionReport::Fails(_), ..] | [_, DirectionReport::Fails(_)] => Relation::Different,
            _ => Relation::Unknown,
        };
        let named_once = [0, 1].map(|side| {
            let own = sorted_set(shared.pairs.iter().map(|pair| pair[side].var()));
            let is_shared = |var| shared.sharing == Sharing::All || own.binary_search(&var).is_ok();
            let lone = |&var: &Var| {
                Some(LoneName { name: sides[side].file.name(var)?.into(), is_shared: is_shared(var) })
            };
            shared.named_once[side].iter().filter_map(lone).collect()
        });
        let declared = sides[0].file.formula.variable_count().max(sides[1].file.formula.variable_count());
        let is_given = shared.sharing == Sharing::Given;
        Ok(DiffReport {
            result,
            files: [0, 1].map(|side| sides[side].name.clone()),
            shared_by: shared.sharing,
            shared: if shared.sharing == Sharing::All { declared as usize } else { shared.pairs.len() },
            few_shared: few_shared(&sides[0].file, shared),
            doubt: shared.doubt(sides.each_ref().map(|side| side.file.compared())).filter(|_| !is_given),
            named_once,
            directions,
            certificate: None,
        })
    }

    pub fn exit_code(&self) -> u8 {
        match self.result {
            Relation::Same | Relation::Implies => 0,
            Relation::Different => 1,
            Relation::Unknown => 2,
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let [first, second] = &self.files;
        match (self.result, self.directions.len()) {
            (Relation::Same, _) => {
                writeln!(out, "{first} and {second} allow the same assignments (checked).")?
            }
            (Relation::Implies, _) => writeln!(out, "{second} allows all that {first} does (checked).")?,
            (Relation::Different, 2) => writeln!(out, "{first} and {second} differ.")?,
            (Relation::Different, _) => writeln!(out, "{first} does not imply {second}.")?,
            (Relation::Unknown, _) => writeln!(out, "How {first} and {second} compare is unknown.")?,
        }
        self.write_sharing(out)?;
        let details = if matches!(self.result, Relation::Same | Relation::Implies) {
            &[]
        } else {
            &self.directions[..]
        };
        for (side, direction) in details.iter().enumerate() {
            let (own, other) = (&self.files[side], &self.files[1 - side]);
            writeln!(out)?;
            match direction {
                DirectionReport::Holds => writeln!(out, "{other} allows all that {own} does (checked).")?,
                DirectionReport::Fails(difference) => difference.write(own, other, out)?,
                DirectionReport::Unknown { detail, .. } => {
                    writeln!(out, "Whether {other} allows all that {own} does is unknown: {detail}.")?
                }
            }
        }
        self.certificate
            .as_ref()
            .map_or(Ok(()), |name| writeln!(out, "The certificate is written to {name}."))
    }

    fn write_sharing(&self, out: &mut dyn Write) -> io::Result<()> {
        let variables = counted(self.shared, "variable");
        match self.shared_by {
            Sharing::Given => writeln!(out, "They are compared on the {variables} of --project.")?,
            Sharing::Names => {
                writeln!(out, "They are compared on the {variables} that both name{}.", self.few_shared)?
            }
            Sharing::Projection => writeln!(out, "They are compared on the {variables} of the projection.")?,
            Sharing::All => writeln!(
                out,
                "They are compared on all {variables}, by number; `--project` leaves helpers out."
            )?,
        }
        if let Some(doubt) = &self.doubt {
            writeln!(out, "Take care: {doubt}.")?;
        }
        for (file, names) in self.files.iter().zip(&self.named_once) {
            for (is_shared, treatment) in
                [(false, "not compared and so free to take any value"), (true, "matched by number")]
            {
                let own = names.iter().filter(|name| name.is_shared == is_shared);
                let own = Vec::from_iter(own.map(|LoneName { name, .. }| printable(name)));
                if !own.is_empty() {
                    writeln!(
                        out,
                        "Only {file} has {}, {treatment}: {}",
                        counted(own.len(), "name"),
                        shortened(&own)
                    )?;
                }
            }
        }
        Ok(())
    }
}

impl DifferenceReport {
    fn new(
        allowing: &ComparedSide,
        forbidding: &ComparedSide,
        difference: &Difference,
    ) -> Result<Self, CommandError> {
        // A variable that is matched by number may have a name in just one of the files.
        let named = |&[own, other]: &[Lit; 2]| match (
            allowing.file.name(own.var()),
            forbidding.file.name(other.var()),
        ) {
            (None, Some(_)) => (&forbidding.file, other),
            _ => (&allowing.file, own),
        };
        let values = |pairs: &[[Lit; 2]]| NamedValues::of(pairs.iter().map(named));
        let literals = |pairs: &[[Lit; 2]]| pairs.iter().map(|[own, _]| own.to_dimacs()).collect();
        let word = |(file, lit): (&Dimacs, Lit)| file.word(lit);
        let true_ones = difference.assignment.iter().map(named).filter(|(file, lit)| file.subject(*lit).1);
        let citations = (forbidding.citations)()?;
        let member =
            |&index: &usize| citations.member(index, forbidding.file.formula.clause(index), &forbidding.file);
        let clauses = Vec::from_iter(difference.clauses.iter().map(member));
        let mut constraints = Vec::from_iter(clauses.iter().filter_map(|member| member.heading.clone()));
        constraints.dedup();
        Ok(DifferenceReport {
            assignment: values(&difference.assignment),
            literals: literals(&difference.assignment),
            decisive: values(&difference.decisive),
            decisive_literals: literals(&difference.decisive),
            constraints,
            clauses,
            true_words: true_ones.map(word).collect(),
            decisive_words: difference.decisive.iter().map(named).map(word).collect(),
        })
    }

    fn write(&self, allowing: &str, forbidding: &str, out: &mut dyn Write) -> io::Result<()> {
        match &self.true_words[..] {
            [] => writeln!(out, "{allowing} allows every shared variable to be false.")?,
            words => writeln!(out, "{allowing} allows just these to be true: {}", shortened(words))?,
        }
        match &self.decisive_words[..] {
            [] => writeln!(out, "{forbidding} has no model at all:")?,
            words => writeln!(out, "{forbidding} forbids this part of that: {}", shortened(words))?,
        }
        if self.clauses.len() <= MOST_CLAUSES {
            let members = Vec::from_iter(&self.clauses);
            return Columns::of(self.clauses.iter(), false).write(&members, out);
        }
        for group in self.clauses.chunk_by(|a, b| a.heading == b.heading) {
            if let Some(heading) = &group[0].heading {
                writeln!(out, "c {}", printable(heading))?;
            }
            let lines = Vec::from_iter(group.iter().filter_map(|member| member.line));
            writeln!(
                out,
                "  {}, at {} {}",
                counted(group.len(), "clause"),
                line_or_lines(&lines),
                ranges(&lines)
            )?;
        }
        Ok(())
    }
}

fn few_shared(first: &Dimacs, shared: &SharedVariables) -> String {
    let words = || Vec::from_iter(shared.pairs.iter().map(|&[lit, _]| first.word(lit))).join(", ");
    if shared.pairs.len() <= FEW_VARIABLES { format!(": {}", words()) } else { String::new() }
}

fn shortened(words: &[String]) -> String {
    listed(&words[..words.len().min(MOST_VARIABLES)], words.len().saturating_sub(MOST_VARIABLES))
}
