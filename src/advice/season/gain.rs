//! What lasting changes, such as an extra line or a closure, do to a pair's season.

use chrono::NaiveDate;

use super::{Difference, Season, median};
use crate::advice::query::Query;
use crate::base::progress::Progress;
use crate::timetable::{Change, Seconds};

/// A smaller change in the typical time is not worth telling.
const LEAST: Seconds = Seconds::minutes(1);

/// The days on which the changes matter. Each list is in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gain {
    /// Only the changes give these days a connection.
    pub connected: Vec<NaiveDate>,
    pub cut_off: Vec<NaiveDate>,
    pub faster: Option<Shift>,
    pub slower: Option<Shift>,
    /// These have a connection either way, and more journeys, but no two typical times that differ.
    pub more_journeys: Vec<NaiveDate>,
    pub fewer_journeys: Vec<NaiveDate>,
}

/// Days whose typical time moves the same way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub dates: Vec<NaiveDate>,
    /// The typical times of the day that moves by the median amount.
    pub scheduled: Seconds,
    pub changed: Seconds,
}

impl Gain {
    /// Searches the season again, without the changes. It returns `None` if they only touch single runs, or if the
    /// search is cancelled.
    pub fn of(query: Query, changed: &Season, progress: &Progress) -> Option<Self> {
        let lasts = |change: &Change| {
            matches!(change, Change::AddTrip(_) | Change::CloseStop { .. } | Change::SuspendLine { .. })
        };
        if !query.engine.changes().iter().any(lasts) {
            return None;
        }
        let scheduled = Season::search(Query { engine: &query.engine.scheduled(), ..query }, progress).ok()?;
        Some(Self::between(&scheduled, changed))
    }

    pub fn between(scheduled: &Season, changed: &Season) -> Self {
        let mut gain = Self::default();
        let (mut faster, mut slower) = (Vec::new(), Vec::new());
        for (before, after) in scheduled.days.iter().zip(&changed.days).filter(|(_, after)| !after.is_left_out) {
            let date = after.summary.date;
            match (before.facts.service(), after.facts.service()) {
                (None, None) => {}
                (None, Some(_)) => gain.connected.push(date),
                (Some(_), None) => gain.cut_off.push(date),
                (Some(before), Some(after)) => match before.typical.zip(after.typical) {
                    Some((was, is)) if was - is >= LEAST => faster.push((date, was, is)),
                    Some((was, is)) if is - was >= LEAST => slower.push((date, was, is)),
                    _ if after.journeys > before.journeys => gain.more_journeys.push(date),
                    _ if after.journeys < before.journeys => gain.fewer_journeys.push(date),
                    _ => {}
                },
            }
        }
        Self { faster: Shift::of(&faster), slower: Shift::of(&slower), ..gain }
    }

    /// Whether days differ from the usual ones in the way that the changes make them differ.
    pub fn accounts_for(&self, difference: Difference, dates: &[NaiveDate]) -> bool {
        let shift = if difference.is_for_the_better() { &self.faster } else { &self.slower };
        shift.as_ref().is_some_and(|shift| dates.iter().all(|date| shift.dates.binary_search(date).is_ok()))
    }
}

impl Shift {
    fn of(days: &[(NaiveDate, Seconds, Seconds)]) -> Option<Self> {
        let (_, scheduled, changed) = median(days.iter().map(|&(_, was, is)| (is - was, was, is)))?;
        Some(Self { dates: days.iter().map(|&(date, ..)| date).collect(), scheduled, changed })
    }
}
