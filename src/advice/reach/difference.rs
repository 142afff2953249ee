//! The places gained and lost between two days, and the lines that are the cause.

use indexmap::IndexSet;

use super::{Outset, PlaceRank, Ways};
use crate::engine::{BoardEntry, BoardKind, Journey, Request, Ride, When};
use crate::places::PlaceIndex;
use crate::timetable::{Moment, Seconds};

/// A smaller change in the travel time is not worth telling.
pub(crate) const NOTABLE: Seconds = Seconds::minutes(10);
/// The journeys to so many places are looked at for a cause.
const MOST_EXAMINED: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Difference {
    pub gained: Turnover,
    pub lost: Turnover,
    /// How many of the places that stay in reach take notably longer.
    pub slower: usize,
    pub faster: usize,
}

/// What only one of the two days reaches.
#[derive(Debug, Default)]
pub(crate) struct Turnover {
    /// The best known come first.
    pub places: Vec<PlaceRank>,
    pub cause: MissingLines,
}

/// The names of lines that one day rides between two places, and that do not join those on the other day.
#[derive(Debug, Default)]
pub(crate) struct MissingLines {
    pub all_day: IndexSet<String>,
    pub at_this_time: IndexSet<String>,
}

impl Difference {
    /// Compares without a search, and so without causes.
    pub fn between(index: &PlaceIndex, before: &Ways, after: &Ways) -> Self {
        let only = |these: &Ways, others: &Ways| {
            let mut places: Vec<_> = these.ids().filter(|&it| these[it].is_some() && others[it].is_none()).collect();
            places.sort_by_key(|place| place.naming_order(index));
            Turnover { places, cause: MissingLines::default() }
        };
        let delays = || after.ids().filter_map(|place| Some(after[place]?.takes - before[place]?.takes));
        Self {
            gained: only(after, before),
            lost: only(before, after),
            slower: delays().filter(|&delay| delay >= NOTABLE).count(),
            faster: delays().filter(|&delay| delay <= -NOTABLE).count(),
        }
    }

    pub fn find_causes(&mut self, before: Outset, after: Outset) {
        self.gained.cause = missing_lines(&self.gained.places, after, before);
        self.lost.cause = missing_lines(&self.lost.places, before, after);
    }

    pub fn is_slight(&self) -> bool {
        self.has_same_places() && self.slower == 0 && self.faster == 0
    }

    pub fn has_same_places(&self) -> bool {
        self.gained.places.is_empty() && self.lost.places.is_empty()
    }
}

/// A line that only runs at other minutes, or misses a connection, is no plain cause and is not named.
fn missing_lines(places: &[PlaceRank], reaching: Outset, lacking: Outset) -> MissingLines {
    let examined = places.iter().step_by(places.len().div_ceil(MOST_EXAMINED).max(1));
    let journeys: Vec<Journey> = examined.filter_map(|&place| quickest_journey(reaching, place)).collect();
    let zone = lacking.engine.timetable().zone_at(lacking.from);
    let end = lacking.at + lacking.budget;
    let mut all_day = IndexSet::new();
    let mut at_this_time = IndexSet::new();
    for ride in journeys.iter().flat_map(Journey::rides) {
        if !is_offered(ride, lacking, lacking.at, end) {
            let name = ride.run.line().name.clone();
            if is_offered(ride, lacking, zone.midnight(lacking.date()), zone.end_of_day(lacking.date())) {
                at_this_time.insert(name);
            } else {
                all_day.insert(name);
            }
        }
    }
    at_this_time.retain(|name| !all_day.contains(name));
    MissingLines { all_day, at_this_time }
}

fn quickest_journey(outset: Outset, to: PlaceRank) -> Option<Journey> {
    let request = Request {
        from: outset.from.clone(),
        to: to.place(outset.index).place(),
        when: When::DepartAt(outset.at),
        options: outset.options.clone(),
    };
    outset.engine.plan(&request).ok()?.journeys.into_iter().min_by_key(|journey| journey.arrival)
}

/// Whether a line of the ride's name leaves its first place for its last between two moments.
fn is_offered(ride: &Ride, outset: Outset, from: Moment, until: Moment) -> bool {
    let Some(start) = outset.index.place_of(ride.start().stop) else { return true };
    let end = PlaceRank::of(outset.index, ride.end().stop);
    let serves = |BoardEntry { run, call, .. }: &BoardEntry| {
        run.line().name == ride.run.line().name
            && !run.is_cancelled()
            && !run.call(*call).skipped
            && run.calls().skip(call + 1).any(|later| !later.skipped && PlaceRank::of(outset.index, later.stop) == end)
    };
    let board = outset.engine.board(&start.place(), BoardKind::Departures, from, until);
    board.is_ok_and(|entries| entries.iter().any(serves))
}
