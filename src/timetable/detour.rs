//! The schedule that a trip modification gives a run.

use super::CallTime;

/// What makes a live run a detour. Its times are the run's schedule, against which delays count.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Detour {
    /// There is one for each of the run's calls.
    pub calls: Vec<DetourCall>,
    pub basis: Basis,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DetourCall {
    pub time: CallTime,
    /// It is no call of the modified trip. The run keeps it as a skipped one, so that riders there can be told.
    pub is_left_out: bool,
}

/// What a live run's times rest on. Where several updates are about one run, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    /// Nothing but a detour is known of it.
    Modification,
    /// A trip update for the timetable's trip.
    Update,
    /// A trip update for the trip as a detour has modified it.
    ModifiedTripUpdate,
}
