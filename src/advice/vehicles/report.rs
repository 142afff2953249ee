//! What a vehicle's report comes to, and for how long it is believed.

use super::vehicle::Vehicle;
use super::way::position;
use crate::advice::live::is_stale;
use crate::engine::{Call, Run};
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{LineId, Moment, Occupancy, Position, Seconds, Timetable};

/// The clocks of a vehicle and of a rider may differ by so much.
const CLOCK_SKEW: Seconds = Seconds::minutes(1);

/// A report, set against its run.
#[derive(Clone, Debug)]
pub(super) struct Report {
    made: Option<Moment>,
    line: Option<LineId>,
    /// It is absent if the report tells only of the room on board.
    pub position: Option<Position>,
    /// The index of the call that it is at or goes to.
    pub call: Option<usize>,
    pub occupancy: Option<Occupancy>,
    pub label: Option<String>,
}

/// Tells whether a report is believed at some instant from `from` to `until`. One without a time always is.
pub(super) fn is_fresh_between(report: &VehicleReport, from: Moment, until: Moment) -> bool {
    holds_between(report.made, from, until)
}

fn holds_between(made: Option<Moment>, from: Moment, until: Moment) -> bool {
    made.is_none_or(|made| !is_stale(from - made, None) && made - until <= CLOCK_SKEW)
}

impl Report {
    pub fn new(timetable: &Timetable, stated: &VehicleReport, run: Option<&Run>) -> Self {
        let call = run.and_then(|run| stated_call(timetable, stated, run));
        let by_stop = || match run.zip(call) {
            Some((run, call)) if call > 0 && !stated.is_at_stop => {
                // It is somewhere on the way to that call, and its times tell best where.
                let (left, arrives) = (run.call(call - 1).departure, run.call(call).arrival);
                position(run, stated.made.unwrap_or(arrives).clamp(left, arrives))
            }
            Some((run, call)) => timetable.stop(run.call(call).stop).position,
            None => timetable.stop(stated.stop?).position,
        };
        Self {
            made: stated.made,
            line: run.and_then(Run::line_id).or(stated.line),
            position: stated.position.or_else(by_stop),
            call,
            occupancy: stated.occupancy,
            label: stated.label.clone(),
        }
    }

    pub fn is_fresh(&self, now: Moment) -> bool {
        holds_between(self.made, now, now)
    }

    /// Makes it a vehicle without a run.
    pub fn vehicle(&self) -> Option<Vehicle> {
        Some(Vehicle {
            run: None,
            line: self.line,
            position: self.position?,
            is_reported: true,
            delay: Seconds::ZERO,
            next_call: None,
            occupancy: self.occupancy,
            label: self.label.clone(),
            is_double: false,
        })
    }
}

/// Finds the call that a report names. Where its stop and its number disagree, the stop is trusted.
fn stated_call(timetable: &Timetable, stated: &VehicleReport, run: &Run) -> Option<usize> {
    let station = |stop| timetable.stop(stop).parent.unwrap_or(stop);
    let calls = || run.calls().enumerate();
    let has_its_number = |call: &Call| {
        let own = if stated.is_renumbered { Some(call.sequence) } else { call.scheduled_sequence };
        own.is_some() && own == stated.sequence
    };
    let there = calls().filter(|(_, call)| stated.stop.is_some_and(|stop| station(stop) == station(call.stop)));
    let likeliest =
        there.min_by_key(|(_, call)| (!has_its_number(call), stated.made.map(|made| (call.arrival - made).0.abs())));
    let numbered = || calls().rfind(|(_, call)| has_its_number(call));
    likeliest.or_else(numbered).map(|(index, _)| index)
}
