//! A journey as a row of a list: whether it is worth considering, and what it is best at.

use super::marks::{self, Marks};
use super::recommend::{Headway, Role, Suggestion, is_same_pattern};
use crate::engine::{Break, Journey};
use crate::timetable::{Moment, Seconds};

/// A journey that arrives this long after the best only to save a transfer is much slower.
const MUCH_SLOWER: Seconds = Seconds::hours(6);

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub journey: Journey,
    pub marks: Marks,
    pub is_recommended: bool,
    /// Whether the traveller has put it together, by taking another run for one of its rides.
    pub is_own: bool,
    /// Whether a rider has set off on it.
    pub is_ridden: bool,
    pub headway: Option<Headway>,
    pub is_much_slower: bool,
    pub fate: Fate,
    /// For a journey that the changes touch.
    pub outcome: Option<Outcome>,
    /// The broken journeys that follow this one and are not listed.
    pub more_broken: Option<MoreBroken>,
}

/// What the changes in force did to a journey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It is among the best with or without them.
    Kept,
    New,
    /// It still works, but another is better now.
    Overtaken,
    Broken(Break),
}

/// How a rider who sets off for a journey fares with the changes, against the schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Arrives {
        later: Seconds,
        more_changes: i8,
    },
    /// Nothing leaves for hours, until this.
    Interrupted {
        until: Moment,
    },
    Stranded,
    OnlyNow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MoreBroken {
    pub count: usize,
    pub last_departure: Moment,
}

impl Row {
    pub(super) fn new(journey: Journey) -> Self {
        Self {
            journey,
            marks: Marks::default(),
            is_recommended: false,
            is_own: false,
            is_ridden: false,
            headway: None,
            is_much_slower: false,
            fate: Fate::Kept,
            outcome: None,
            more_broken: None,
        }
    }

    /// The outcome, unless the journey still works and arrives within a minute of its schedule.
    pub fn notable_outcome(&self) -> Option<Outcome> {
        match (self.fate, self.outcome?) {
            (Fate::Kept, Outcome::Arrives { later, more_changes: 0 }) if later.0.abs() < 60 => None,
            (_, outcome) => Some(outcome),
        }
    }

    /// Whether a rider should consider it.
    pub fn is_on_offer(&self) -> bool {
        matches!(self.fate, Fate::Kept | Fate::New) && !self.is_much_slower
    }
}

/// The rows, with their marks, for journeys that are sorted by departure.
pub(crate) fn marked(journeys: Vec<Journey>) -> Vec<Row> {
    let mut rows = unmarked(journeys);
    mark(&mut rows);
    rows
}

/// The rows for advice, without those that it folds away.
pub(crate) fn advised(suggestions: Vec<Suggestion>) -> Vec<Row> {
    let shown = suggestions.into_iter().filter(|it| it.role != Role::Folded);
    shown
        .map(|it| Row { is_recommended: it.role == Role::Recommended, headway: it.headway, ..Row::new(it.journey) })
        .collect()
}

/// Rows for a list that is yet to be cut or added to.
pub(super) fn unmarked(journeys: Vec<Journey>) -> Vec<Row> {
    let mut rows: Vec<Row> = journeys.into_iter().map(Row::new).collect();
    // The earliest arrival of the journeys that leave no sooner.
    let mut soonest = Moment(i64::MAX);
    for together in rows.chunk_by_mut(|one, other| one.journey.departure == other.journey.departure).rev() {
        for row in together {
            soonest = soonest.min(row.journey.arrival);
            row.is_much_slower = row.journey.arrival - soonest > MUCH_SLOWER;
        }
    }
    rows
}

/// Marks the best of the rows that are on offer.
pub(super) fn mark(rows: &mut [Row]) {
    let offered: Vec<&Journey> = rows.iter().filter(|row| row.is_on_offer()).map(|row| &row.journey).collect();
    let marks = marks::among(&offered);
    for (row, marks) in rows.iter_mut().filter(|row| row.is_on_offer()).zip(marks) {
        row.marks = marks;
    }
}

/// Whether the rides on offer are not all on the same lines, so that one's headway is not that of the whole service.
pub(crate) fn has_several_ways(rows: &[Row]) -> bool {
    let mut rides = rows.iter().filter(|row| row.is_on_offer() && !row.journey.is_on_foot());
    rides.next().is_some_and(|first| rides.any(|row| !is_same_pattern(&first.journey, &row.journey)))
}

/// How many journeys the Pareto table has that advice folds away.
///
/// A search from one time may also find a journey that only sets off earlier than another, and no table lists that.
pub(crate) fn folded(suggestions: &[Suggestion]) -> usize {
    let is_needlessly_early = |journey: &Journey| {
        suggestions.iter().map(|it| &it.journey).any(|other| {
            other.departure > journey.departure
                && other.arrival == journey.arrival
                && other.transfers == journey.transfers
        })
    };
    suggestions.iter().filter(|it| it.role == Role::Folded && !is_needlessly_early(&it.journey)).count()
}
