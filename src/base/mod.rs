//! Utilities that every layer uses: operations on formulas, files, subprocesses, numbers, cancellation, and
//! the escaping of users' text.

pub mod clock;
pub mod cnf;
pub mod decimal;
pub mod files;
pub mod memory;
pub mod pool;
pub mod progress;
pub mod stop;
pub mod subprocess;
pub mod text;
