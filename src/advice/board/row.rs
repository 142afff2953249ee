//! What a board says of one call.

use crate::engine::{BoardEntry, BoardKind, Call, Run};
use crate::timetable::{Moment, Seconds, StopId, Timetable};

/// The scheduled and the actual time that a board shows for a call.
pub(crate) fn times(kind: BoardKind, call: &Call) -> (Moment, Moment) {
    match kind {
        BoardKind::Departures => call.departure_times(),
        BoardKind::Arrivals => call.arrival_times(),
    }
}

/// The calls that a departure goes on to, or that an arrival comes from, the nearest first.
pub(crate) fn beyond(kind: BoardKind, entry: &BoardEntry) -> impl DoubleEndedIterator<Item = Call> {
    let count = match kind {
        BoardKind::Departures => entry.run.calls().len() - 1 - entry.call,
        BoardKind::Arrivals => entry.call,
    };
    (1..=count).map(move |steps| {
        entry.run.call(if kind == BoardKind::Departures { entry.call + steps } else { entry.call - steps })
    })
}

/// Why a call on a board cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoService {
    Cancelled,
    /// The run goes, but passes without stopping.
    Skipped,
    /// The run goes another way.
    LeftOut,
    /// A departure whose run now stops nowhere after it.
    EndsHere,
    /// An arrival whose run now stops nowhere before it.
    StartsHere,
}

pub(crate) struct BoardRow<'a> {
    pub run: &'a Run,
    pub call: Call,
    /// The call's index in the run.
    pub index: usize,
    pub scheduled: Moment,
    pub actual: Moment,
    pub no_service: Option<NoService>,
    /// Where a departure really goes, or where an arrival really comes from.
    pub other_end: &'a str,
    /// Whether changes have brought the other end nearer.
    pub is_cut_short: bool,
}

impl<'a> BoardRow<'a> {
    pub fn new(timetable: &'a Timetable, kind: BoardKind, entry: &'a BoardEntry) -> Self {
        let run = &entry.run;
        let call = run.call(entry.call);
        let (scheduled, actual) = times(kind, &call);
        let real_end = beyond(kind, entry).rfind(|call| !call.skipped);
        let no_service = match (real_end, kind) {
            _ if run.is_cancelled() => Some(NoService::Cancelled),
            _ if call.is_left_out => Some(NoService::LeftOut),
            _ if call.skipped => Some(NoService::Skipped),
            (None, BoardKind::Departures) => Some(NoService::EndsHere),
            (None, BoardKind::Arrivals) => Some(NoService::StartsHere),
            (Some(_), _) => None,
        };
        let has_lost_its_end = beyond(kind, entry).next_back() != real_end
            || (kind == BoardKind::Departures && run.is_replaced_by_a_shorter_one());
        let is_cut_short = no_service.is_none() && has_lost_its_end;
        let other_end = match (real_end, kind) {
            (Some(end), _) if is_cut_short => station(timetable, end.stop),
            // The sign names a place that the detour goes beyond, or no longer reaches.
            (Some(end), _) if end.scheduled_sequence.is_none() => station(timetable, end.stop),
            (_, BoardKind::Departures) => run.headsign(entry.call),
            (_, BoardKind::Arrivals) => station(timetable, run.call(0).stop),
        };
        Self { run, call, index: entry.call, scheduled, actual, no_service, other_end, is_cut_short }
    }

    /// The delay to show. A call that is not served has none.
    pub fn delay(&self) -> Seconds {
        if self.no_service.is_some() { Seconds::ZERO } else { self.actual - self.scheduled }
    }

    pub fn has_changed_platform(&self) -> bool {
        self.call.stop != self.call.scheduled_stop
    }
}

/// The name of a stop's station, or else its own.
pub(super) fn station(timetable: &Timetable, stop: StopId) -> &str {
    timetable.stop(timetable.stop(stop).parent.unwrap_or(stop)).label()
}
