//! A literal is stored as binary proofs write it: twice the variable, plus one if negated.

use std::fmt;
use std::ops::Not;

/// A variable, numbered from 1 as in DIMACS.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The variable with this number, which must be from 1 to 2^31-1.
    #[inline]
    pub fn from_dimacs(number: u32) -> Option<Var> {
        (1..=i32::MAX as u32).contains(&number).then_some(Var(number))
    }

    /// The variable's number.
    #[inline]
    pub fn to_dimacs(self) -> u32 {
        self.0
    }

    /// The literal that is true when the variable has this value.
    #[inline]
    pub fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }
}

#[doc(hidden)]
impl Var {
    #[inline]
    pub fn new(number: u32) -> Var {
        debug_assert!(Var::from_dimacs(number).is_some());
        Var(number)
    }

    /// The index into a table whose entry 0 is unused.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Returns the variables from 1 to `last`.
    pub fn up_to(last: u32) -> impl DoubleEndedIterator<Item = Var> + Clone {
        (1..last + 1).map(Var)
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The literal that DIMACS writes as `number`, which must not be 0 or `i32::MIN`.
    #[inline]
    pub fn from_dimacs(number: i32) -> Option<Lit> {
        Var::from_dimacs(number.unsigned_abs()).map(|var| var.lit(number > 0))
    }

    /// The signed number that DIMACS writes.
    #[inline]
    pub fn to_dimacs(self) -> i32 {
        let number = (self.0 >> 1) as i32;
        if self.is_positive() { number } else { -number }
    }

    /// The literal's variable.
    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether the literal is true when its variable is.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

#[doc(hidden)]
impl Lit {
    /// The two constants are the literals of variable 0, which no file has and which is true in every
    /// model. Engines fold them away before they write a step, but no checker relies on that.
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    #[inline]
    pub fn new(number: i32) -> Lit {
        Var::new(number.unsigned_abs()).lit(number > 0)
    }

    #[inline]
    pub fn from_code(code: u32) -> Lit {
        debug_assert!(code >= 2);
        Lit(code)
    }

    /// Returns the literal with this code, which may be that of a constant.
    #[inline]
    pub(crate) fn from_any_code(code: u32) -> Lit {
        Lit(code)
    }

    #[inline]
    pub fn code(self) -> u32 {
        self.0
    }

    /// The index into a table whose entries 0 and 1 are unused.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn with_var(self, var: Var) -> Lit {
        var.lit(self.is_positive())
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_dimacs().fmt(f)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
