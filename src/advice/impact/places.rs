//! The places that changes make later or sooner to reach.

use std::cmp::Reverse;

use super::subject::Subject;
use crate::advice::reach::{Outset, PlaceRank, own_places};
use crate::advice::times;
use crate::engine::{Engine, QueryError};
use crate::timetable::{Change, Moment, Seconds};

/// Unless the user says otherwise, a place counts if it takes at most this long with the changes or without.
pub(crate) const USUAL_BUDGET: Seconds = Seconds::hours(3);
/// The search goes so far beyond the budget, so that a place near its edge is not called lost over a few minutes.
const BEYOND_BUDGET: Seconds = Seconds::hours(4);

/// The earliest arrivals at a place. One of them may be missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub place: PlaceRank,
    pub before: Option<Moment>,
    pub after: Option<Moment>,
}

impl Shift {
    /// Returns how much later the clock shows, which is negative for sooner.
    pub fn minutes(&self) -> Option<Seconds> {
        Some(times::whole_minutes(self.before?, self.after?))
    }
}

/// Each list starts with the places that only one side reaches, and goes on from the greatest difference down.
#[derive(Clone, Debug)]
pub(crate) struct Shifts {
    pub later: Vec<Shift>,
    pub sooner: Vec<Shift>,
    /// A place without an arrival is not reached in this time.
    pub searched: Seconds,
    /// The subject delays runs, which riders who would have missed them can then catch.
    pub has_delays: bool,
}

impl Shifts {
    /// Compares what an outset reaches with and without `subject`. If that does not bear on the outset's day, the rider
    /// leaves at the same time of day on its [date](Subject::date).
    pub fn of(subject: &Subject, outset: Outset) -> Result<Self, QueryError> {
        let (zone, date) = (outset.engine.timetable().zone_at(outset.from), subject.date(outset.engine, outset.date()));
        let at =
            if date == outset.date() { outset.at } else { zone.moment(date.and_time(zone.local(outset.at).time())) };
        let delays = |change: &Change| matches!(change, Change::Delay { by: Seconds(1..), .. } | Change::Live(_));
        let has_delays = subject.update(outset.engine).is_some() || subject.changes(outset.engine).iter().any(delays);
        Ok(Self { has_delays, ..Self::between(&subject.left_out(outset.engine), Outset { at, ..outset })? })
    }

    pub(super) fn between(before: &Engine, after: Outset) -> Result<Self, QueryError> {
        let further = Outset { budget: after.budget.min(Seconds::NEVER) + BEYOND_BUDGET, ..after };
        let (old, new) = (Outset { engine: before, ..further }.search()?, further.search()?);
        let own = own_places(after.index, after.from);
        let searched = further.budget.min(before.timetable().options().max_journey);
        let mut shifts = Self { later: Vec::new(), sooner: Vec::new(), searched, has_delays: false };
        for place in new.ids().filter(|place| !own.contains(place)) {
            let takes = [old[place], new[place]].map(|way| way.map(|way| way.takes));
            let [before, now] = takes.map(|takes| takes.map(|takes| after.at + takes));
            let shift = Shift { place, before, after: now };
            if takes.into_iter().flatten().any(|takes| takes <= after.budget) {
                match shift.minutes() {
                    Some(Seconds::ZERO) => {}
                    Some(minutes) if minutes > Seconds::ZERO => shifts.later.push(shift),
                    None if now.is_none() => shifts.later.push(shift),
                    _ => shifts.sooner.push(shift),
                }
            }
        }
        for list in [&mut shifts.later, &mut shifts.sooner] {
            let size = |shift: &Shift| shift.minutes().map_or(i32::MAX, |minutes| minutes.0.abs());
            list.sort_by_key(|shift| (Reverse(size(shift)), shift.place.naming_order(after.index)));
        }
        Ok(shifts)
    }
}
