//! The exit codes of a command that cannot run.

/// Of the commands that answer as a solver does.
pub const SOLVER_ERROR: u8 = 1;
/// Of the others.
pub const CANNOT_RUN: u8 = 2;
