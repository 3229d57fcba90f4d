//! The thread that solves one document. It keeps what is known of the document, since a warm CaDiCaL cannot
//! move between threads, and a search that is paused keeps its place on the thread's stack.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use crate::base::memory;
use crate::editor::analysis::{Analyser, AnalysisControl, Settings, TextSnapshot, Update};

/// An analysis that takes this long may leave much memory free, and is not slowed by giving that back.
const LONG_ANALYSIS: Duration = Duration::from_secs(2);

struct Order {
    snapshot: TextSnapshot,
    settings: Settings,
    control: Arc<AnalysisControl>,
    updates: UnboundedSender<Update>,
}

/// The thread ends when this is dropped, and gives its memory back.
pub struct SolverThread(Sender<Order>);

impl SolverThread {
    pub fn start() -> SolverThread {
        let (orders, received) = channel();
        std::thread::spawn(move || {
            serve(received);
            memory::release_freed();
        });
        SolverThread(orders)
    }

    /// Starts an analysis, and returns the channel of its results, which closes when the analysis is over.
    pub fn analyse(
        &self,
        snapshot: TextSnapshot,
        settings: Settings,
        control: Arc<AnalysisControl>,
    ) -> UnboundedReceiver<Update> {
        let (updates, received) = unbounded_channel();
        // The thread ends only after this sender has gone.
        let _ = self.0.send(Order { snapshot, settings, control, updates });
        received
    }
}

fn serve(orders: Receiver<Order>) {
    let mut analyser = Analyser::default();
    for Order { snapshot, settings, control, updates } in orders {
        let started = Instant::now();
        let mut tell = |update| drop(updates.send(update));
        if catch_unwind(AssertUnwindSafe(|| analyser.analyse(&snapshot, &settings, &control, &mut tell)))
            .is_err()
        {
            analyser.recover(&settings, &mut tell);
        }
        if started.elapsed() >= LONG_ANALYSIS && !control.is_obsolete() {
            memory::release_freed();
        }
    }
}
