//! The language server. It converts, calls [`analysis`](crate::analysis), and converts back.

mod actions;
mod capabilities;
mod commands;
mod configuration;
mod convert;
mod editor_process;
mod framing;
mod server;
mod transport;
mod workspace;

pub use transport::serve;
