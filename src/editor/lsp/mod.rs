//! The language server (LSP). It converts each request, calls [`analysis`](crate::editor::analysis), and
//! converts the result back.

mod actions;
mod capabilities;
mod certificates;
mod client_features;
mod commands;
mod configuration;
mod convert;
mod editor_process;
mod extensions;
mod framing;
mod handlers;
mod lenses;
mod names;
mod open_document;
mod places;
mod progress;
mod replies;
mod saving;
mod scheduler;
mod server;
mod solver_thread;
mod solving;
mod sources;
mod status;
mod transport;
mod unpacking;
mod work;

pub use transport::serve;
