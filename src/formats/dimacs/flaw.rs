//! The faults that the grammar can find in a single token, and their messages.

use tierce_checker::MAX_VARIABLE;

use super::foreign::Foreign;
use crate::base::text::quoted;
use crate::formats::diagnostic::{Code, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Word,
    LargeVariable,
    LargeHeader,
    Header,
    /// A header after a clause or after a different header.
    LateHeader,
    /// A repeat of the header, before any clause.
    RepeatedHeader,
    /// A CR that more text follows, in a file that has an LF.
    LoneCr,
    Percent,
    Foreign(Foreign),
    Comma,
    OddSpace,
    OddMinus,
    AfterEnd,
    /// A line of WCNF opens with something other than a weight.
    Weight,
    WcnfHeader,
    /// A line of WCNF ends inside its clause.
    OpenLine,
    /// A line of WCNF goes on after its clause.
    SharedLine,
}

impl Flaw {
    pub fn code(self) -> Code {
        match self {
            Flaw::Word | Flaw::Header | Flaw::LateHeader | Flaw::Percent => Code::Syntax,
            Flaw::Weight | Flaw::WcnfHeader | Flaw::OpenLine | Flaw::SharedLine => Code::Syntax,
            Flaw::LargeVariable | Flaw::LargeHeader => Code::TooLarge,
            Flaw::Foreign(_) => Code::OtherFormat,
            Flaw::Comma => Code::CommaSeparator,
            Flaw::OddSpace | Flaw::OddMinus => Code::UnicodeCharacter,
            Flaw::AfterEnd => Code::IgnoredText,
            Flaw::RepeatedHeader => Code::RepeatedHeader,
            Flaw::LoneCr => Code::LoneCr,
        }
    }

    /// Whether the token is all that is left of its line, which then means nothing.
    pub fn takes_rest_of_line(self) -> bool {
        matches!(self, Flaw::Foreign(_) | Flaw::Header | Flaw::WcnfHeader | Flaw::Percent | Flaw::SharedLine)
    }

    /// Words the problem with `text`, which is the token that has this flaw.
    pub fn describe(self, text: &[u8]) -> Problem {
        let code_point = || String::from_utf8_lossy(text).chars().next().map_or(0, u32::from);
        let (message, remedy) = match self {
            Flaw::Word => (format!("{} is not a literal", quoted(text)), word_remedy(text)),
            Flaw::LargeVariable => (
                format!("{} is too large: the limit for variables is {MAX_VARIABLE}", quoted(text)),
                "number the variables from 1 without large gaps, or look for a missing space",
            ),
            Flaw::LargeHeader => (
                format!("the header declares too many variables: the limit is {MAX_VARIABLE}"),
                "declare the largest variable that the clauses use",
            ),
            Flaw::Header => (
                "the header is malformed".into(),
                "write it as `p cnf VARIABLES CLAUSES`, with two whole numbers",
            ),
            Flaw::WcnfHeader => (
                "this is not a header of WCNF".into(),
                "write it as `p wcnf VARIABLES CLAUSES TOP`, or leave it out and start hard clauses with `h`",
            ),
            Flaw::Weight => (
                format!("{} is not a weight", quoted(text)),
                "start a clause with `h` if it is hard, or else with a whole number from 0 to 2^64-1",
            ),
            Flaw::OpenLine => (
                "the line ends before the 0 of its clause".into(),
                "in WCNF, write each clause on one line: its weight, its literals and a 0",
            ),
            Flaw::SharedLine => (
                "the line goes on after the 0 of its clause".into(),
                "in WCNF, give each clause a line of its own",
            ),
            Flaw::LateHeader => (
                "a header must come before all clauses, and only once".into(),
                "keep one header at the top; if files were joined, make it count all their clauses",
            ),
            Flaw::RepeatedHeader => ("the header is repeated".into(), "remove the second one"),
            Flaw::LoneCr => (
                "a lone CR is read as the end of this line; other tools read on, and keep a comment open \
                 up to the LF"
                    .into(),
                "replace the CR with a line break, or remove it if the line is meant to go on",
            ),
            Flaw::Percent => {
                ("a `%` line ends the formula and cannot hold other text".into(), "start a comment with `c`")
            }
            Flaw::Foreign(format) => return format.problem(),
            Flaw::Comma => ("commas are read as spaces".into(), "separate literals with spaces"),
            Flaw::OddSpace => (
                format!("the Unicode space U+{:04X} is read as a space", code_point()),
                "replace it with an ordinary space",
            ),
            Flaw::OddMinus => (
                format!("the Unicode minus U+{:04X} is read as `-`", code_point()),
                "replace it with the ASCII `-`",
            ),
            Flaw::AfterEnd => (
                "text after the `%` line is ignored".into(),
                "remove the `%` line if this text belongs to the formula",
            ),
        };
        Problem::new(self.code(), message, remedy)
    }
}

fn word_remedy(word: &[u8]) -> &'static str {
    match word {
        [b'#' | b';', ..] | [b'/', b'/', ..] => "start a comment with `c`",
        [b'~' | b'!', ..] | [0xc2, 0xac, ..] => "negate a variable with `-`",
        b"-" => "write the minus and the number without a space between them",
        b"-0" | b"+0" => "variables count from 1, and a plain `0` ends a clause",
        _ if str::from_utf8(word).is_err() => "outside comments, use ASCII or save the file as UTF-8",
        _ => "a clause is whole numbers separated by spaces and ends in `0`; a comment starts with `c`",
    }
}
