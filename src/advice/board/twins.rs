//! A vehicle that two feeds both have is shown once.

use super::row::{self, BoardRow};
use crate::advice::times::whole_minutes;
use crate::engine::{BoardEntry, BoardKind, Call};
use crate::timetable::{Seconds, Timetable};

/// Two feeds put the same station at most so many metres apart.
const SAME_STATION: f64 = 400.0;

/// Keeps one of each pair of twins: the one that changes have touched, or else the one that goes further. `entries`
/// are in order of their scheduled time.
pub(super) fn merge(timetable: &Timetable, kind: BoardKind, entries: Vec<BoardEntry>) -> Vec<BoardEntry> {
    if timetable.data.feeds.len() < 2 {
        return entries;
    }
    let scheduled = |entry: &BoardEntry| row::times(kind, &entry.run.call(entry.call)).0;
    let worth = |entry: &BoardEntry| {
        let row = BoardRow::new(timetable, kind, entry);
        let is_changed = row.no_service.is_some() || row.is_cut_short || row.actual != row.scheduled;
        (is_changed || row.has_changed_platform(), row::beyond(kind, entry).count())
    };
    let mut kept: Vec<BoardEntry> = Vec::new();
    for entry in entries {
        let is_same_minute =
            |other: &&mut BoardEntry| whole_minutes(scheduled(other), scheduled(&entry)) == Seconds::ZERO;
        match kept.iter_mut().rev().take_while(is_same_minute).find(|other| are_twins(timetable, kind, other, &entry)) {
            Some(twin) if worth(&entry) > worth(twin) => *twin = entry,
            Some(_) => {}
            None => kept.push(entry),
        }
    }
    kept
}

/// Whether two calls of the same minute are one vehicle's. Feeds share no stop, so runs that do are two vehicles.
fn are_twins(timetable: &Timetable, kind: BoardKind, one: &BoardEntry, other: &BoardEntry) -> bool {
    let meet = |calls: (Call, Call)| {
        let positions =
            timetable.stop(calls.0.scheduled_stop).position.zip(timetable.stop(calls.1.scheduled_stop).position);
        let apart = whole_minutes(calls.0.scheduled_arrival, calls.1.scheduled_arrival);
        positions.is_some_and(|(here, there)| here.metres_to(there) <= SAME_STATION) && apart.0.abs() <= 60
    };
    let (ours, theirs) = (|| row::beyond(kind, one), || row::beyond(kind, other));
    let share_a_stop = || one.run.calls().any(|call| other.run.calls().any(|theirs| theirs.stop == call.stop));
    let name = |entry: &BoardEntry| entry.run.line().name.replace(' ', "").to_lowercase();
    let is_same_number = !one.run.number().is_empty() && one.run.number() == other.run.number();
    one.run.line().mode == other.run.line().mode
        && ours().next().zip(theirs().next()).is_some_and(meet)
        && (is_same_number
            || name(one) == name(other)
            || ours().next_back().zip(theirs().next_back()).is_some_and(meet))
        && !share_a_stop()
}
