//! The journey table: a window of journeys, and what the changes in force did to it.

use std::time::{Duration, Instant};

use chrono::NaiveDate;

use super::window::{Stretch, grow};
use super::{Pair, Question};
use crate::advice::empty::{self, Reason};
use crate::base::progress::Progress;
use crate::engine::{Break, Engine, Journey, Leg, QueryError, Request, When};
use crate::timetable::{Moment, Seconds};
use crate::tui::state::search::Timing;

/// A journey that arrives this long after the best only to save a change is folded away.
const MUCH_SLOWER: Seconds = Seconds::hours(6);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JourneysQuestion {
    pub pair: Pair,
    pub timing: Timing,
    /// The earliest departure, the latest arrival or the end of the day.
    pub at: Moment,
    pub before: Stretch,
    pub after: Stretch,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    /// By departure.
    pub rows: Vec<Row>,
    pub walk: Option<Seconds>,
    /// Why there is no journey.
    pub emptiness: Option<(Request, Reason)>,
    /// The row that answers the question best.
    pub best: usize,
    pub took: Duration,
    pub recomputed_runs: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub journey: Journey,
    pub fate: Fate,
    pub is_much_slower: bool,
    /// For a journey that the changes touch.
    pub outcome: Option<Outcome>,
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
    Arrives { later: Seconds, more_changes: i8 },
    Stranded,
    OnlyNow,
}

impl Row {
    pub fn new(journey: Journey) -> Self {
        Self { journey, fate: Fate::Kept, is_much_slower: false, outcome: None }
    }

    /// Whether a rider should consider it.
    pub fn is_on_offer(&self) -> bool {
        matches!(self.fate, Fate::Kept | Fate::New) && !self.is_much_slower
    }
}

/// Whether two journeys ride the same runs, whatever their times.
pub(crate) fn is_same_way(one: &Journey, other: &Journey) -> bool {
    one.rides().map(|ride| &ride.run).eq(other.rides().map(|ride| &ride.run))
}

/// By how much a journey leaves and arrives after its scheduled times.
pub(crate) fn lateness(journey: &Journey) -> (Seconds, Seconds) {
    let leaves = journey.rides().next().map(|ride| ride.start().departure - ride.start().scheduled_departure);
    let arrives = journey.rides().next_back().map(|ride| ride.end().arrival - ride.end().scheduled_arrival);
    (leaves.unwrap_or_default(), arrives.unwrap_or_default())
}

/// Rows for journeys that are sorted by departure.
pub(super) fn rows_of(journeys: Vec<Journey>) -> Vec<Row> {
    let mut rows: Vec<Row> = journeys.into_iter().map(Row::new).collect();
    let mut soonest = Moment(i64::MAX);
    for together in rows.chunk_by_mut(|one, other| one.journey.departure == other.journey.departure).rev() {
        for row in together {
            soonest = soonest.min(row.journey.arrival);
            row.is_much_slower = row.journey.arrival - soonest > MUCH_SLOWER;
        }
    }
    rows
}

impl Question for JourneysQuestion {
    type Answer = Result<Listing, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let engine = &*self.pair.engine;
        let started = Instant::now();
        let mut listing = Listing::default();
        let (first, last) = self.gather(&mut listing)?;
        (listing.took, listing.recomputed_runs) = (started.elapsed(), engine.recomputed_runs());
        if listing.rows.is_empty() && listing.walk.is_none() {
            let request = self.pair.request(match self.timing {
                Timing::LeaveAfter => When::DepartBetween(self.at, last),
                Timing::ArriveBy | Timing::LastOfDay => When::ArriveBy(self.at),
            });
            listing.emptiness = Some((request.clone(), empty::reason(engine, &request)));
        }
        if !engine.changes().is_empty() {
            self.compare_with_schedule(&mut listing.rows, first, last);
        }
        let mut offered = listing.rows.iter().enumerate().filter(|(_, row)| row.is_on_offer());
        let best = match self.timing {
            Timing::LeaveAfter => {
                offered.filter(|(_, row)| !self.is_before(&row.journey)).min_by_key(|(_, row)| row.journey.arrival)
            }
            Timing::ArriveBy | Timing::LastOfDay => offered.rfind(|(_, row)| self.is_before(&row.journey)),
        };
        listing.best = best.map_or(0, |(index, _)| index);
        Ok(listing)
    }
}

impl JourneysQuestion {
    /// The date that was chosen.
    pub fn date(&self) -> NaiveDate {
        let (place, at) = match self.timing {
            Timing::LeaveAfter => (&self.pair.from, self.at),
            Timing::ArriveBy => (&self.pair.to, self.at),
            Timing::LastOfDay => (&self.pair.from, self.at - Seconds(1)),
        };
        self.pair.engine.timetable().zone_at(place).local(at).date_naive()
    }

    fn is_before(&self, journey: &Journey) -> bool {
        self.at > if self.timing == Timing::ArriveBy { journey.arrival - Seconds(1) } else { journey.departure }
    }

    /// Fills in the rows and the walk, and returns the first and last instant at which the rows may leave.
    fn gather(&self, listing: &mut Listing) -> Result<(Moment, Moment), QueryError> {
        let timetable = self.pair.engine.timetable();
        let mut look = |from, until| {
            let answer = self.pair.engine.plan(&self.pair.request(When::DepartBetween(from, until)))?;
            listing.walk = answer.walk;
            Ok(answer.journeys)
        };
        let zone = timetable.zone_at(&self.pair.from);
        let (start, end) = (zone.midnight(*timetable.span().start()), self.at - Seconds(1));
        let look_back = Seconds::hours(24 * self.before.days)
            + if self.timing == Timing::ArriveBy {
                timetable.options().max_journey - Seconds::DAY
            } else {
                Seconds::ZERO
            }
            .max(Seconds::ZERO);
        let floor = (self.at - look_back).max(start).min(end);
        let wanted = if self.at <= start && self.after.rows > 0 { 0 } else { self.before.rows };
        let (mut earlier, mut first) = grow(end, floor, wanted, |journey| self.is_before(journey), &mut look)?;
        let ceiling = end + Seconds::hours(24 * self.after.days);
        let (mut later, mut last) = match grow(self.at, ceiling.max(self.at), self.after.rows, |_| true, &mut look) {
            Err(QueryError::OutsideTimetable { .. }) if self.timing != Timing::LeaveAfter => (Vec::new(), self.at),
            grown => grown?,
        };

        // Windows overshoot, and the marks for the best journeys should be about those in sight.
        if let Some(oldest) = earlier.iter().rev().filter(|journey| self.is_before(journey)).nth(wanted.max(1) - 1) {
            first = oldest.departure;
        }
        if self.after.rows == 0 {
            earlier.retain(|journey| self.is_before(journey));
            last = if self.timing == Timing::ArriveBy {
                earlier.last().map_or(end, |journey| journey.departure)
            } else {
                end
            };
        } else if let Some(newest) = later.get(self.after.rows - 1) {
            last = newest.departure;
        }
        if wanted == 0 {
            first = self.at;
        }
        earlier.append(&mut later);
        listing.rows = rows_of(earlier);
        listing.rows.retain(|row| (first..=last).contains(&row.journey.departure));
        Ok((first, last))
    }

    /// Marks the new journeys, and brings back the scheduled ones that the changes spoil.
    fn compare_with_schedule(&self, rows: &mut Vec<Row>, first: Moment, last: Moment) {
        let (changed, scheduled) = (&*self.pair.engine, self.pair.engine.scheduled());
        let Ok(planned) = scheduled.plan(&self.pair.request(When::DepartBetween(first, last))) else { return };
        let figures = |journey: &Journey| (journey.departure, journey.arrival, journey.transfers);
        let mut is_known = vec![false; rows.len()];
        let mut spoilt = Vec::new();
        for old in rows_of(planned.journeys) {
            let replay = changed.replay(&old.journey, &self.pair.options);
            let same_way = rows.iter().position(|row| is_same_way(&row.journey, &old.journey));
            let as_good = rows.iter().position(|row| figures(&row.journey) == figures(&replay.journey));
            let is_moved = figures(&replay.journey) != figures(&old.journey);
            let outcome =
                || Outcome::between(Some(&old.journey), self.soonest(changed, old.journey.departure).as_ref());
            match (same_way.or(as_good.filter(|_| replay.broken.is_none())), replay.broken) {
                (Some(index), _) => {
                    is_known[index] = true;
                    let row = &mut rows[index];
                    let is_moved = figures(&row.journey) != figures(&old.journey);
                    row.outcome = is_moved.then(|| Outcome::between(Some(&old.journey), Some(&row.journey)));
                }
                (None, None) if !is_moved => {}
                (None, broken) => {
                    let fate = broken.map_or(Fate::Overtaken, Fate::Broken);
                    spoilt.push(Row { outcome: Some(outcome()), journey: replay.journey, fate, ..old });
                }
            }
        }
        for (row, _) in rows.iter_mut().zip(is_known).filter(|(_, is_known)| !is_known) {
            // A delay may have moved a journey into the window from outside it.
            let unchanged = scheduled.replay(&row.journey, &self.pair.options);
            let departure = unchanged.journey.departure;
            if unchanged.broken.is_none() && !(first..=last).contains(&departure) {
                row.outcome = Some(Outcome::between(Some(&unchanged.journey), Some(&row.journey)));
            } else {
                row.fate = Fate::New;
                let old = self.soonest(&scheduled, departure.min(row.journey.departure));
                row.outcome = Some(Outcome::between(old.as_ref(), Some(&row.journey)));
            }
        }
        spoilt.append(rows);
        // By scheduled departure, so that a row stays put while its delay grows.
        spoilt.sort_by_key(|row| row.journey.departure - lateness(&row.journey).0);
        *rows = spoilt;
    }

    fn soonest(&self, engine: &Engine, from: Moment) -> Option<Journey> {
        let answer = engine.plan(&self.pair.request(When::DepartAt(from))).ok()?;
        answer.journeys.into_iter().min_by_key(|journey| journey.arrival)
    }
}

impl Outcome {
    fn between(old: Option<&Journey>, new: Option<&Journey>) -> Self {
        match (old, new) {
            (_, None) => Self::Stranded,
            (None, _) => Self::OnlyNow,
            (Some(old), Some(new)) => Self::Arrives {
                later: new.arrival - old.arrival,
                more_changes: new.transfers.cast_signed() - old.transfers.cast_signed(),
            },
        }
    }
}

/// "If I miss it", for each change of a journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallbackQuestion {
    pub pair: Pair,
    pub journey: Journey,
}

impl Question for FallbackQuestion {
    /// With the index of the leg that is missed.
    type Answer = Vec<(usize, Option<Journey>)>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let request = self.pair.request(When::DepartAt(self.journey.departure));
        let changes = self
            .journey
            .legs
            .iter()
            .enumerate()
            .filter(|(_, leg)| matches!(leg, Leg::Ride(ride) if ride.spare.is_some()));
        changes.map(|(leg, _)| (leg, self.pair.engine.fallback(&request, &self.journey, leg))).collect()
    }
}
