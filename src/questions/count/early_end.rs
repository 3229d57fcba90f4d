//! The reasons for which a count or an enumeration ends before it is complete.

use crate::base::stop::Stopped;
use crate::solving::SolveError;

pub enum EarlyEnd {
    /// A count has found that the formula has no model, which is yet to be checked.
    NoModel {
        width: usize,
    },
    /// The receiver of an enumeration wants no more models.
    Declined,
    /// The trace of a count has outgrown the memory limit.
    NoRoom,
    Stopped,
    Failed(SolveError),
}

impl From<Stopped> for EarlyEnd {
    fn from(_: Stopped) -> EarlyEnd {
        EarlyEnd::Stopped
    }
}
