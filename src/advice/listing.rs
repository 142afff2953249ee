//! The rows on both sides of a chosen time, and the one that answers the question.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use chrono::NaiveDate;

use super::around::{Around, Found, SHORTEST_GAP, Timing};
use super::effect;
use super::empty::Emptiness;
use super::journeys::criteria;
use super::query::Query;
use super::recommend::{Advice, Adviser, Profile, Role};
use super::rows::{self, Fate, Row};
use super::times;
use crate::engine::{Journey, QueryError, When};
use crate::timetable::{Moment, Seconds, Zone};

/// Which journeys a list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    Advice(Profile),
    /// Exactly the Pareto set of the request.
    Pareto,
}

#[derive(Clone, Debug)]
pub(crate) struct Listing {
    /// By scheduled departure.
    pub rows: Vec<Row>,
    /// The walk all the way beside a Pareto set. Advice has it as a row.
    pub walk: Option<Seconds>,
    pub emptiness: Option<Emptiness>,
    /// The index of the row that answers the question best.
    pub best: usize,
    /// Why that row is recommended, if this is advice.
    pub reason: Option<String>,
    /// The journeys of the Pareto set that advice leaves out.
    pub folded: usize,
    /// The day of the next ride, if the chosen day has none left.
    pub resumes_on: Option<NaiveDate>,
    /// How long the searches for the rows took, without those that explain them.
    pub took: Duration,
    /// The runs that the engine had given new transfers by then.
    pub recomputed_runs: usize,
}

/// The rows as the searches give them.
struct Listed {
    rows: Vec<Row>,
    window: RangeInclusive<Moment>,
    walk: Option<Seconds>,
    /// The answer to the question, unless that is simply the nearest row.
    best: Option<Journey>,
    reason: Option<String>,
    folded: usize,
    /// When the first journey leaves that is folded away.
    first_folded: Option<Moment>,
}

impl Listed {
    fn advised(advice: Advice) -> Self {
        let folded = rows::folded(&advice.suggestions);
        let first_folded = advice.suggestions.iter().find(|it| it.role == Role::Folded).map(|it| it.journey.departure);
        let best = advice.recommended().cloned();
        Self {
            rows: rows::advised(advice.suggestions),
            window: advice.window,
            walk: None,
            best,
            reason: advice.reason,
            folded,
            first_folded,
        }
    }

    fn exact(query: Query, around: &Around) -> Result<Self, QueryError> {
        let last_of_day = match around.timing {
            Timing::LastOfDay => query.last_journeys(around.date(query))?.journeys.pop(),
            Timing::LeaveAfter | Timing::ArriveBy => None,
        };
        let Found { answer, searched } = around.search(query, last_of_day.as_ref())?;
        let window = around.narrow(&searched, &answer.journeys.iter().collect::<Vec<_>>(), last_of_day.as_ref());
        let mut rows = rows::unmarked(answer.journeys);
        rows.retain(|row| window.contains(&row.journey.departure));
        Ok(Self { rows, window, walk: answer.walk, best: last_of_day, reason: None, folded: 0, first_folded: None })
    }
}

impl Listing {
    /// The rows, with what the changes in force did to them.
    pub fn new(query: Query, around: &Around, selection: Selection) -> Result<Self, QueryError> {
        let started = Instant::now();
        let Listed { mut rows, window, walk, best, reason, folded, first_folded } = match selection {
            Selection::Advice(profile) => Listed::advised(Adviser::new(query, profile).around(around)?),
            Selection::Pareto => Listed::exact(query, around)?,
        };
        let took = started.elapsed();
        let recomputed_runs = query.engine.recomputed_runs();

        let is_empty = rows.is_empty() && walk.is_none();
        let emptiness = is_empty.then(|| Emptiness::of(query, around.when(query, *window.end())));
        let is_best = |row: &Row| best.as_ref().is_some_and(|best| criteria(best) == criteria(&row.journey));
        // The answer to the question is on offer, however slow it is.
        rows.iter_mut().filter(|row| is_best(row)).for_each(|row| row.is_much_slower = false);
        if !query.engine.changes().is_empty()
            && let Ok(planned) = scheduled_rows(query, around, selection, &window)
        {
            effect::compare_with_schedule(query, &mut rows, planned, &window);
        }
        if selection == Selection::Pareto {
            rows::mark(&mut rows);
        } else {
            effect::count_in_ways_on(query, &mut rows);
        }
        let rides = rows.iter().filter(|row| !matches!(row.fate, Fate::Broken(_)) && !row.journey.is_on_foot());
        let departures = rides.map(|row| row.journey.departure).chain(first_folded);
        let resumes_on = match around.timing {
            Timing::LeaveAfter => resumes_on(query.origin_zone(), around.at, departures),
            Timing::ArriveBy | Timing::LastOfDay => None,
        };
        let best = rows.iter().position(|row| row.is_on_offer() && is_best(row)).or_else(|| nearest(around, &rows));
        Ok(Self { rows, walk, emptiness, best: best.unwrap_or(0), reason, folded, resumes_on, took, recomputed_runs })
    }

    /// Adds a journey that the traveller has put together, as the changes in force leave it.
    pub fn add_own(&mut self, query: Query, journey: &Journey) {
        let replay = query.engine.replay(journey, query.options);
        if self.rows.iter().any(|row| row.journey == replay.journey) {
            return;
        }
        let fate = replay.broken.map_or(Fate::Kept, Fate::Broken);
        self.insert(Row { fate, is_own: true, ..Row::new(replay.journey) });
    }

    /// Marks the journey that a rider has set off on, and keeps it listed although it has left.
    pub fn add_ridden(&mut self, journey: &Journey) {
        match self.rows.iter_mut().find(|row| row.journey == *journey && !matches!(row.fate, Fate::Broken(_))) {
            Some(row) => row.is_ridden = true,
            None => self.insert(Row { is_ridden: true, ..Row::new(journey.clone()) }),
        }
    }

    fn insert(&mut self, row: Row) {
        let leaves = times::scheduled_departure(&row.journey);
        let index = self.rows.partition_point(|row| times::scheduled_departure(&row.journey) <= leaves);
        self.best += usize::from(index <= self.best && !self.rows.is_empty());
        self.rows.insert(index, row);
    }
}

/// The day of the first of these departures, if the day of the time `asked` about is over for a traveller. It is not
/// while one is left on it, or follows soon after midnight. Those of folded journeys count too.
pub(crate) fn resumes_on(zone: &Zone, asked: Moment, departures: impl Iterator<Item = Moment>) -> Option<NaiveDate> {
    let first = departures.min()?;
    let date = zone.local(first).date_naive();
    (date > zone.local(asked).date_naive() && first - asked >= SHORTEST_GAP).then_some(date)
}

/// The rows that the window would have without any change.
fn scheduled_rows(
    changed: Query,
    around: &Around,
    selection: Selection,
    window: &RangeInclusive<Moment>,
) -> Result<Vec<Row>, QueryError> {
    let engine = changed.engine.scheduled();
    let query = Query { engine: &engine, ..changed };
    Ok(match selection {
        Selection::Advice(profile) => {
            let mut rows = rows::advised(Adviser::new(query, profile).within(around, window.clone())?.suggestions);
            rows.iter_mut().for_each(|row| (row.is_recommended, row.headway) = (false, None));
            rows
        }
        Selection::Pareto => rows::unmarked(query.plan(When::DepartBetween(*window.start(), *window.end()))?.journeys),
    })
}

/// The row on offer that arrives first after the chosen time, or leaves last before it.
fn nearest(around: &Around, rows: &[Row]) -> Option<usize> {
    let mut answers =
        (0..rows.len()).filter(|&index| rows[index].is_on_offer() && around.is_answered_by(&rows[index].journey));
    match around.timing {
        Timing::LeaveAfter => answers.min_by_key(|&index| rows[index].journey.arrival),
        Timing::ArriveBy | Timing::LastOfDay => answers.next_back(),
    }
}

#[cfg(test)]
mod tests {
    use super::super::empty::date_of;
    use super::super::sample::{DATE, Sample, at};
    use super::*;
    use crate::engine::Leg;

    fn list(sample: &Sample, timing: Timing, time: &str, rows: usize) -> Listing {
        Listing::new(sample.query(), &Around::new(timing, at(time), rows), Selection::Pareto).unwrap()
    }

    fn chosen(listing: &Listing) -> Moment {
        listing.rows[listing.best].journey.departure
    }

    /// The last ride of the evening only meets the first of the next morning.
    const NIGHT: [&str; 5] = [
        "noon a 12:00 c 13:00",
        "evening a 22:00 b 22:20",
        "connection b 22:30 c 23:00",
        "night a 23:50 b 24:10",
        "morning b 05:30 c 06:00",
    ];

    #[test]
    fn the_last_of_the_day_is_the_engines_however_short_the_list() {
        let sample = Sample::new(&NIGHT);
        assert_eq!(sample.query().last_journeys(DATE).unwrap().journeys.pop().unwrap().departure, at("22:00"));
        for rows in [1, 4] {
            let listing = list(&sample, Timing::LastOfDay, "24:00", rows);
            assert_eq!(chosen(&listing), at("22:00"));
            assert_eq!(listing.rows.last().unwrap().journey.departure, at("23:50"));
        }
    }

    #[test]
    fn a_day_without_a_last_journey_is_explained_for_that_day() {
        let sample = Sample::new(&["wrong c 08:00 a 09:00"]);
        let emptiness = list(&sample, Timing::LastOfDay, "24:00", 4).emptiness.unwrap();
        assert_eq!(date_of(sample.engine.timetable(), &emptiness.request), DATE);
    }

    fn advice(sample: &Sample, time: &str) -> Listing {
        let around = Around::new(Timing::LeaveAfter, at(time), 4);
        Listing::new(sample.query(), &around, Selection::Advice(Profile::Balanced)).unwrap()
    }

    #[test]
    fn a_day_is_not_over_while_a_ride_follows_soon_or_is_only_folded_away() {
        let owl = Sample::new(&["owl a 24:06 c 24:40"]);
        assert_eq!(advice(&owl, "23:55").resumes_on, None);
        assert_eq!(advice(&owl, "20:00").resumes_on, DATE.succ_opt());

        let sample = Sample::new(&["night a 23:00 b 23:20", "on b 05:30 c 06:00", "early a 05:00 c 06:01"]);
        let listing = advice(&sample, "22:00");
        assert_eq!((listing.rows[0].journey.departure, listing.resumes_on), (at("29:00"), None));
        assert_eq!(advice(&sample, "23:01").resumes_on, DATE.succ_opt());
    }

    #[test]
    fn a_broken_journey_fares_as_its_way_on_does() {
        let trips = ["bus a 08:00 c 09:00", "far far-from-a 08:40 c 09:40"];
        let listing = advice(&Sample::new(&trips).with(&[Sample::cancel("bus")]), "07:00");
        let later = rows::Outcome::Arrives { later: Seconds::minutes(40), more_changes: 0 };
        assert_eq!(listing.rows[0].outcome, Some(later));
    }

    #[test]
    fn a_last_walk_agrees_with_the_times_beside_it() {
        let listing = advice(&Sample::new(&["bus near-a 08:00 near-c 09:00"]), "07:00");
        let journey = &listing.rows[0].journey;
        let told = |leg: &Leg| match leg {
            Leg::Walk(walk) => times::walk_within(journey, walk),
            _ => panic!("a walk"),
        };
        // Each takes 11 minutes and some seconds: from 07:48 to 08:00, and from 09:00 to 09:11.
        assert_eq!([&journey.legs[0], &journey.legs[2]].map(told), [12, 11].map(Seconds::minutes));
    }

    #[test]
    fn a_journey_at_the_very_time_chosen_is_the_answer() {
        let sample = Sample::new(&NIGHT);
        assert_eq!(chosen(&list(&sample, Timing::LeaveAfter, "22:00", 4)), at("22:00"));
        assert_eq!(chosen(&list(&sample, Timing::ArriveBy, "23:00", 4)), at("22:00"));
        assert_eq!(chosen(&list(&sample, Timing::ArriveBy, "22:59", 4)), at("12:00"));
    }
}
