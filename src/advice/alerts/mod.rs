//! Which alerts concern a ride, a run or a board, and in which order a rider hears of them.

mod bulletin;
mod index;

use std::sync::Arc;

use self::bulletin::gravest_mark;
pub(crate) use self::bulletin::{Bulletin, said_once};
use self::index::{Entry, Index};
use super::board::{self, Site};
use crate::engine::{BoardEntry, BoardKind, Call, Journey, Ride, Run};
use crate::gtfs::realtime::alerts::{Alert, Effect, Languages, Selector, Severity};
use crate::timetable::{LineId, Moment, Timetable};

/// The alerts of all sources, for a reader of some languages. It is cheap to clone.
///
/// Every list that it gives has each alert once, the most serious first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alerts {
    index: Arc<Index>,
    languages: Languages,
}

impl Alerts {
    pub fn new<'a>(timetable: &Timetable, alerts: impl IntoIterator<Item = &'a Alert>, languages: Languages) -> Self {
        Self { index: Arc::new(Index::new(timetable, alerts)), languages }
    }

    /// Returns the same alerts for a reader of other languages.
    pub fn in_languages(&self, languages: Languages) -> Self {
        Self { index: self.index.clone(), languages }
    }

    pub fn is_empty(&self) -> bool {
        self.index.alerts.is_empty()
    }

    /// Lists them all, whenever they are in force and whomever they concern.
    pub fn all(&self) -> impl Iterator<Item = Bulletin<'_>> {
        (0..self.index.alerts.len()).map(|rank| self.ranked(rank))
    }

    /// Returns the alert with this [`Bulletin::rank`].
    pub fn ranked(&self, rank: usize) -> Bulletin<'_> {
        Bulletin::new(&self.index.alerts[rank], rank, &self.languages)
    }

    /// Finds those about the ride's run while the rider is aboard, and about the stops at which they get on and off.
    /// `stays_aboard` is for a rider who goes on in the same vehicle.
    fn of_ride(&self, ride: &Ride, stays_aboard: bool) -> Vec<Bulletin<'_>> {
        if self.is_empty() {
            return Vec::new();
        }
        let (run, start, end) = (&ride.run, ride.start(), ride.end());
        let mut found: Vec<_> = self.index.on_run(run, start.departure, end.arrival).collect();
        if !ride.stay_seated {
            found.extend(self.index.at_call(run, &start, start.departure));
        }
        if !stays_aboard {
            found.extend(self.index.at_call(run, &end, end.arrival));
        }
        found.extend(self.on_the_way(ride));
        self.bulletins(found)
    }

    /// An alert about a stop that a ride only passes matters if it holds up the line there, or closes a stretch of it.
    fn on_the_way(&self, ride: &Ride) -> Vec<&Entry> {
        let mut found = Vec::new();
        let mut before: Vec<&Entry> = Vec::new();
        for call in (ride.board..=ride.alight).map(|index| ride.run.call(index)) {
            let here = self.index.at_call(&ride.run, &call, call.arrival);
            let here: Vec<&Entry> = here.filter(|entry| self.index.selector(entry).names_runs()).collect();
            found.extend(here.iter().filter(|entry| match self.index.alerts[entry.rank].effect {
                Some(Effect::SignificantDelays | Effect::Detour) => true,
                Some(Effect::NoService) => before.iter().any(|earlier| earlier.rank == entry.rank),
                _ => false,
            }));
            before = here;
        }
        found
    }

    /// Finds those of each ride of a journey. One that concerns several is in each of their lists.
    pub fn of_rides(&self, journey: &Journey) -> Vec<Vec<Bulletin<'_>>> {
        let stays_aboard = journey.rides().skip(1).map(|next| next.stay_seated).chain([false]);
        journey.rides().zip(stays_aboard).map(|(ride, stays_aboard)| self.of_ride(ride, stays_aboard)).collect()
    }

    /// Does the same, but leaves each alert only with the first ride that it concerns.
    pub fn told_on_rides(&self, journey: &Journey) -> Vec<Vec<Bulletin<'_>>> {
        let mut rides = self.of_rides(journey);
        let mut said = bulletin::Said::default();
        for ride in &mut rides {
            ride.retain(|bulletin| said.add(*bulletin));
        }
        rides
    }

    pub fn of_journeys<'j>(&self, journeys: impl IntoIterator<Item = &'j Journey>) -> Vec<Bulletin<'_>> {
        said_once(journeys.into_iter().flat_map(|journey| self.of_rides(journey)).flatten())
    }

    pub fn mark_of_journey(&self, journey: &Journey) -> Option<Severity> {
        gravest_mark(self.of_rides(journey).into_iter().flatten())
    }

    /// Finds those of a row of a board: about its stop then, or about its run on the way from or to there.
    pub fn of_entry(&self, kind: BoardKind, entry: &BoardEntry) -> Vec<Bulletin<'_>> {
        let (run, call) = (&entry.run, entry.run.call(entry.call));
        let (_, time) = board::times(kind, &call);
        let (from, until) = match kind {
            BoardKind::Departures => (time, run.call(run.calls().len() - 1).arrival),
            BoardKind::Arrivals => (run.call(0).departure, time),
        };
        self.bulletins(self.index.on_run(run, from, until).chain(self.index.at_call(run, &call, time)))
    }

    /// Returns how a row of a board is marked. An alert about the stop itself is told once, and marks no row.
    pub fn mark_of_entries(&self, kind: BoardKind, entries: &[BoardEntry]) -> Option<Severity> {
        let bulletins = entries.iter().flat_map(|entry| self.of_entry(kind, entry));
        gravest_mark(bulletins.filter(|bulletin| !bulletin.is_about_stop()))
    }

    /// Finds those of these rows of a board, and those about its stops at `at`, which may be why it has no rows.
    pub fn of_board(&self, site: &Site, at: Moment, entries: &[BoardEntry]) -> Vec<Bulletin<'_>> {
        if self.is_empty() {
            return Vec::new();
        }
        let of_stops = self.bulletins(site.stops.iter().flat_map(|&stop| self.index.at_stop(stop, at)));
        said_once(entries.iter().flat_map(|entry| self.of_entry(site.kind, entry)).chain(of_stops))
    }

    /// Finds those about one stop of a run, when the run is there.
    fn of_call(&self, run: &Run, call: &Call) -> Vec<Bulletin<'_>> {
        self.bulletins(self.index.at_call(run, call, call.departure))
    }

    pub fn mark_of_call(&self, run: &Run, call: &Call) -> Option<Severity> {
        gravest_mark(self.of_call(run, call))
    }

    /// Finds those about a run while it is under way, or about any of its calls.
    pub fn of_run(&self, run: &Run) -> Vec<Bulletin<'_>> {
        let whole = self.index.on_run(run, run.call(0).departure, run.call(run.calls().len() - 1).arrival);
        let of_calls = run.calls().flat_map(|call| self.of_call(run, &call));
        said_once(self.bulletins(whole).into_iter().chain(of_calls))
    }

    fn bulletins<'a>(&'a self, entries: impl IntoIterator<Item = &'a Entry>) -> Vec<Bulletin<'a>> {
        bulletin::in_order(entries.into_iter().map(|entry| self.ranked(entry.rank).with_focus(entry.focus)))
    }
}

/// Tells whether an alert is about a place: about one of its stops, or about any run that calls there.
pub(crate) fn is_about_site(timetable: &Timetable, alert: &Alert, site: &Site) -> bool {
    let is_here = |stop| site.stops.contains(&stop);
    alert.selectors.iter().any(|selector| match (selector.stop, &selector.trip) {
        (Some(stop), _) => timetable.platforms(stop).into_iter().any(is_here),
        (None, Some(id)) => (timetable.trips_named(id).first())
            .is_some_and(|&trip| timetable.trip_calls(trip).iter().any(|call| is_here(call.stop))),
        (None, None) => site.lines.iter().any(|&line| names_line(timetable, selector, line)),
    })
}

/// Tells whether an alert is about all or some of a line's runs. One about a stop alone is not.
pub(crate) fn is_about_line(timetable: &Timetable, alert: &Alert, line: LineId) -> bool {
    alert.selectors.iter().any(|selector| selector.names_runs() && names_line(timetable, selector, line))
}

fn names_line(timetable: &Timetable, selector: &Selector, line: LineId) -> bool {
    let is_of_line = |id: &String| timetable.trips_named(id).iter().any(|&it| timetable.data.trips[it].line == line);
    index::fits_line(selector, Some(line), timetable.line(line)) && selector.trip.as_ref().is_none_or(is_of_line)
}
