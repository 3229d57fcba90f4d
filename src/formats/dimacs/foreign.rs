//! Recognising formats that are mistaken for DIMACS CNF, so that an error can name them.

use super::bytes::{ends_word, is_break};
use crate::base::files;
use crate::formats::diagnostic::{Code, Problem};

/// The number of leading bytes of a line that are searched for the two words which show its format.
const LINE_OPENING: usize = 40;
/// A binary proof is taken to end its first step, with a zero, within this many bytes.
const FIRST_STEP: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Wcnf,
    Groups,
    Qdimacs,
    /// An `a` line, which both QDIMACS and iCNF have.
    QdimacsOrIcnf,
    Icnf,
    Xor,
    Sat,
    Graph,
    Cardinality,
    Dnf,
    Proof,
    SolverOutput,
    Aiger,
    /// A `w` line, which gives a weight in Cachet and in the counters that follow its format.
    Weight,
}

impl Foreign {
    /// Returns the format that the line at the start of `text` belongs to.
    pub fn of_line(text: &[u8]) -> Option<Foreign> {
        let start = text.iter().take(LINE_OPENING).take_while(|&&byte| !is_break(byte));
        let start: Vec<u8> = start.map(u8::to_ascii_lowercase).collect();
        let mut words = start.split(|&byte| ends_word(byte)).filter(|word| !word.is_empty());
        let first = words.next()?;
        let second = words.next().unwrap_or_default();
        let is_number = |word: &[u8]| matches!(word, [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]);
        Some(match (first, second) {
            (b"p", b"wcnf") => Foreign::Wcnf,
            (b"p", b"gcnf") => Foreign::Groups,
            (b"p", b"inccnf" | b"icnf") => Foreign::Icnf,
            (b"p", b"sat" | b"satx" | b"sate" | b"satex") => Foreign::Sat,
            (b"p", b"edge" | b"edges" | b"col") => Foreign::Graph,
            (b"p", b"knf" | b"cnf+") => Foreign::Cardinality,
            (b"p", b"xnf") => Foreign::Xor,
            (b"p", b"dnf") => Foreign::Dnf,
            (b"s", b"satisfiable" | b"unsatisfiable" | b"unknown") | (b"sat" | b"unsat", b"") => {
                Foreign::SolverOutput
            }
            ([b'x', rest @ ..], _) if is_number(rest) && is_number(second) => Foreign::Xor,
            _ if !is_number(second) => return None,
            (b"h", _) => Foreign::Wcnf,
            (b"e", _) => Foreign::Qdimacs,
            (b"a", _) => Foreign::QdimacsOrIcnf,
            (b"x", _) => Foreign::Xor,
            (b"k", _) => Foreign::Cardinality,
            (b"w", _) => Foreign::Weight,
            (b"d", _) => Foreign::Proof,
            (b"v", _) => Foreign::SolverOutput,
            (b"aag" | b"aig", _) => Foreign::Aiger,
            _ => return None,
        })
    }

    pub fn problem(self) -> Problem {
        const ENCODE: &str = "encode the problem as clauses first";
        const SWAPPED: &str = "name the formula first, then the certificate";
        let (what, remedy) = match self {
            Foreign::Wcnf => (
                "WCNF (weighted MaxSAT)",
                "`tierce optimize`, `lint` and the editors read it; end its name in `.wcnf`",
            ),
            Foreign::Groups => (
                "GCNF (clauses in groups)",
                "`tierce explain` reads it; for other commands, remove the groups and write `p cnf`",
            ),
            Foreign::Qdimacs => {
                ("QDIMACS (a quantified formula)", "use a QBF solver, or remove the quantifier lines")
            }
            Foreign::QdimacsOrIcnf => (
                "a QDIMACS quantifier or an iCNF assumption",
                "use a QBF or incremental solver, or remove the `a` lines",
            ),
            Foreign::Icnf => (
                "iCNF (incremental solving)",
                "write one `p cnf` file for each query, with its assumptions as unit clauses",
            ),
            Foreign::Xor => ("an XOR constraint", "encode each XOR as clauses first"),
            Foreign::Sat => ("the DIMACS `p sat` format of nested formulas", ENCODE),
            Foreign::Graph => ("a DIMACS graph (`p edge`)", ENCODE),
            Foreign::Cardinality => ("KNF or CNF+ (cardinality constraints)", ENCODE),
            Foreign::Dnf => ("DNF (a disjunction of cubes)", ENCODE),
            Foreign::Proof => ("a DRAT proof", SWAPPED),
            Foreign::SolverOutput => ("a solver's output", SWAPPED),
            Foreign::Aiger => ("an AIGER circuit", ENCODE),
            Foreign::Weight => (
                "a weight in Cachet's format",
                "write `w 3 0.25` as `c p weight 3 0.25 0`, and drop `w 3 -1`; Cachet gives 0.5 to a variable with no line",
            ),
        };
        other_format(what, remedy)
    }
}

/// Recognises an archive that is not read directly, or a Git LFS pointer, and words the problem with it.
pub fn container(start: &[u8]) -> Option<Problem> {
    const UNPACK: &str = "unpack it first; gzip, xz, lzma, bzip2 and zstd files are read directly";
    let (what, remedy) = match start {
        [b'P', b'K', 3, 4, ..] => ("a zip archive", UNPACK),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", UNPACK),
        [0x04, 0x22, 0x4d, 0x18, ..] => ("an LZ4 archive", UNPACK),
        _ if start.get(257..262) == Some(b"ustar") && start.contains(&0) => ("a tar archive", UNPACK),
        _ if files::compression(start).is_some() => ("an archive inside an archive", UNPACK),
        _ if start.starts_with(b"version https://git-lfs") => ("a Git LFS pointer", "run `git lfs pull`"),
        _ => return None,
    };
    Some(Problem::new(Code::OtherFormat, format!("this is {what}"), remedy))
}

/// Recognises by its first bytes a file that is no formula at all, and words the problem with it.
pub fn whole_file(start: &[u8]) -> Option<Problem> {
    const NAME: &str = "name a DIMACS CNF file";
    if let Some(problem) = container(start) {
        return Some(Problem { message: problem.message + ", not DIMACS CNF", ..problem });
    }
    let (what, remedy) = match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => ("UTF-32 text", "save it as UTF-8"),
        _ if start.starts_with(b"* #variable") => ("OPB (pseudo-Boolean constraints)", NAME),
        [b'<', ..] => ("HTML or XML", "if it was downloaded, fetch the raw file"),
        [b'{', ..] => ("JSON", NAME),
        [b'[', b'a'..=b'z' | b' ', ..] => ("a configuration file", NAME),
        _ if is_binary_proof(start) => ("a binary proof", NAME),
        _ => return None,
    };
    Some(other_format(what, remedy))
}

pub fn is_binary_proof(start: &[u8]) -> bool {
    matches!(start, [b'a' | b'd', ..]) && start.iter().take(FIRST_STEP).any(|&byte| byte == 0)
}

fn other_format(what: &str, remedy: &str) -> Problem {
    Problem::new(Code::OtherFormat, format!("this is {what}, not DIMACS CNF"), remedy)
}
