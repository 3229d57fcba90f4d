//! The table of diagnostic codes. Names are part of the interface and never change.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,

    Info,
    Hint,
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }
}

macro_rules! codes {
    ($($variant:ident, $name:literal, $severity:ident, $explanation:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $(#[doc = $explanation] $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub fn default_severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }

            pub fn explanation(self) -> &'static str {
                match self { $(Code::$variant => $explanation,)* }
            }
        }
    };
}

codes! {
    Syntax, "syntax", Error,
        "Text that is not a literal, a comment or a well-formed header in its place.";
    OtherFormat, "other-format", Error,
        "The file or line is in another format, such as QDIMACS or XOR clauses, or is WCNF where CNF is needed.";
    TooLarge, "too-large", Error,
        "A variable, a word or the formula is beyond a limit.";
    EmptyFile, "empty-file", Error,
        "The file has neither a header nor a clause.";
    Unreadable, "unreadable", Error,
        "The file cannot be opened, or its archive is damaged.";
    MissingHeader, "missing-header", Warning,
        "There is no `p cnf` line, so nothing shows whether the file is complete.";
    UndeclaredVariable, "undeclared-variable", Warning,
        "A variable is above the count in the header.";
    ExtraClauses, "extra-clauses", Warning,
        "There are more clauses than the header declares. All are read.";
    MissingClauses, "missing-clauses", Error,
        "There are fewer clauses than the header declares: the file is cut short or zeros are missing.";
    MissingTerminator, "missing-terminator", Warning,
        "A clause lacks its closing 0: at the end of the file, or in a file that otherwise has one clause a line.";
    StrayZero, "stray-zero", Warning,
        "A lone 0 follows all the declared clauses. It is ignored.";
    DoubledZero, "doubled-zero", Error,
        "An empty clause in a file with more clauses than declared, most likely a 0 too many.";
    EmptyClause, "empty-clause", Warning,
        "A clause without literals, which makes the formula unsatisfiable.";
    CommaSeparator, "comma-separator", Warning,
        "Commas stand between literals. They are read as spaces; other tools refuse them.";
    UnicodeCharacter, "unicode-character", Warning,
        "A Unicode minus or space. It is read as the ASCII one; other tools refuse it.";
    IgnoredText, "ignored-text", Warning,
        "Text follows the `%` line that ends the formula.";
    RepeatedHeader, "repeated-header", Warning,
        "The same header stands again before any clause. It is read once; other tools refuse it.";
    LoneCr, "lone-cr", Warning,
        "A CR without an LF, among lines that end in LF. It ends its line here, but not in other tools.";
    ClauseInComment, "clause-in-comment", Warning,
        "A clause is written with a name that starts with `c`, which makes it a comment.";
    DuplicateName, "duplicate-name", Warning,
        "Two variables have the same name, or one variable has two names.";
    EmptyTier, "empty-tier", Error,
        "Clauses that each fit three consecutive variables conflict, so the formula is unsatisfiable. \
         There is one finding for each minimal run of windows in which clearing leaves an empty tier.";
    NonSlidingClause, "non-sliding-clause", Info,
        "The clause does not fit three consecutive variables, though nearly all others do. In any other \
         file, one finding on the header counts such clauses, but only if this code is given a level.";
    Unsatisfiable, "unsatisfiable", Error,
        "A conflict that the sliding tiers alone do not show, marked on a minimal core.";
    ConflictMember, "conflict-member", Hint,
        "In an editor: one of the other clauses of a conflict.";
    SlidingOrder, "sliding-order", Info,
        "Nearly all clauses would slide if the variables were renumbered. If this code is given a level, it \
         also reports any order that leaves fewer than half as many clauses that do not slide.";
    Tautology, "tautology", Warning,
        "The clause holds a literal and its negation, so it is always true.";
    RepeatedLiteral, "repeated-literal", Warning,
        "The clause holds a literal more than once.";
    RepeatedClause, "repeated-clause", Warning,
        "An earlier clause has the same literals.";
    UnusedVariable, "unused-variable", Info,
        "The header declares variables that no clause uses.";
    ForcedVariable, "forced-variable", Hint,
        "The variable has one value in every model, though no unit clause says so.";
    RedundantClause, "redundant-clause", Hint,
        "The clause follows from the others. Such clauses are looked for only if this code is given a level.";
    SharedHelper, "shared-helper", Warning,
        "Constraints that have no named or projected variable in common have the same clause over helper \
         variables, as when an encoder starts its helpers at the same number twice.";
    WrongExpectation, "wrong-expectation", Error,
        "A comment claims a verdict or a count that is false, or no model under assumptions where there is none at all.";
    UnclearExpectation, "unclear-expectation", Warning,
        "A comment makes a claim that is not understood. The gate fails on it.";
    TooManyModels, "too-many-models", Warning,
        "A claim is true, but of more models than a certificate can list. The gate fails on it.";
    BadDirective, "bad-directive", Warning,
        "A projection, a weight or a multiplier is not understood, or is against the file's `c t` line. The commands that need it fail.";
    BudgetExceeded, "budget-exceeded", Info,
        "The time budget ran out before the whole formula was analysed.";
}
