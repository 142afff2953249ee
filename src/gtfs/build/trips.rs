//! Puts a feed's trips on the timetable's days and clock.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::builder::TimetableBuilder;
use super::service_days::ServiceDays;
use crate::gtfs::report::{Report, SERVICE_WITHOUT_DAYS};
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::calendar::{Dates, Service};
use crate::gtfs::tables::joined::JoinedTables;
use crate::gtfs::tables::trips::{FeedTrip, FeedTripId, TripTimes};
use crate::gtfs::{ImportError, limits};
use crate::timetable::*;

/// The timetable's trips that each row of `trips.txt` became. Those that share their days are together, in order of
/// time.
pub(super) struct TripCopies(Table<FeedTripId, Range<u32>>);

impl TripCopies {
    pub fn of(&self, trip: FeedTripId) -> impl Iterator<Item = TripId> + use<> {
        self.0[trip].clone().map(TripId)
    }
}

/// Refuses, before they are made, more trips or calls than an import takes on. Returns the number of trips.
pub(super) fn check_size(feeds: &[ReadFeed], joined: &JoinedTables) -> Result<usize, ImportError> {
    let all = || feeds.iter().flat_map(|feed| feed.trips.iter());
    let trips: u64 = all().map(FeedTrip::runs_per_day).sum();
    if trips > limits::TRIPS.into() {
        return Err(ImportError::Timetable(format!("it has {trips} trips, over the limit of {}", limits::TRIPS)));
    }
    let calls_of = |trip: &FeedTrip| Some(trip.runs_per_day() * joined.patterns[trip.times?.pattern].len() as u64);
    let calls: u64 = all().filter_map(calls_of).sum();
    if calls > limits::CALLS.into() {
        return Err(ImportError::Timetable(format!(
            "its runs have {calls} calls, over the limit of {}",
            limits::CALLS
        )));
    }
    Ok(trips as usize)
}

pub(super) fn place(
    feed: &ReadFeed,
    service_days: &ServiceDays,
    dates: &Dates,
    builder: &mut TimetableBuilder,
) -> TripCopies {
    let mut shifts: FxHashMap<ZoneId, Vec<Seconds>> = FxHashMap::default();
    let mut days_by_shift: FxHashMap<_, Vec<(Seconds, DaySetId)>> = FxHashMap::default();
    let mut copies = Table::default();
    for trip in feed.trips.iter() {
        let first = builder.trips.len() as u32;
        if let Some(times) = trip.times {
            let zone = trip.route.zone;
            let day_sets = days_by_shift.entry((trip.service, zone)).or_insert_with(|| {
                let shift = |(date, start)| builder.joined.zones[zone].service_start(date) - start;
                let shifts = shifts.entry(zone).or_insert_with(|| service_days.days().map(shift).collect());
                let sets = split(&feed.services[trip.service], dates, service_days, shifts);
                sets.iter().map(|(&shift, days)| (shift, builder.day_sets.intern(days))).collect()
            });
            if day_sets.is_empty() {
                feed.files.report.row(TableName::Trips, trip.row, &trip.id, SERVICE_WITHOUT_DAYS);
            }
            let starts = starts(trip, times, &feed.files.report);
            for &(zone_shift, days) in day_sets.iter() {
                for &(start, headway) in &starts {
                    builder.trips.push(Trip {
                        id: trip.id.as_str().into(),
                        line: trip.route.line,
                        pattern: times.pattern,
                        timing: times.timing,
                        start: start + zone_shift,
                        zone_shift,
                        days,
                        headsign: trip.headsign,
                        name: trip.name,
                        direction: trip.direction,
                        headway,
                        step_free: trip.step_free,
                        bicycles: trip.bicycles,
                    });
                }
            }
        }
        builder.trip_shapes.resize(builder.trips.len(), trip.shape);
        copies.push(first..builder.trips.len() as u32);
    }
    TripCopies(copies)
}

/// Groups a service's days by how far the feed's clock is from the timetable's on them.
fn split(
    service: &Service,
    dates: &Dates,
    service_days: &ServiceDays,
    shifts: &[Seconds],
) -> BTreeMap<Seconds, DaySet> {
    let mut sets: BTreeMap<Seconds, DaySet> = BTreeMap::new();
    for day in service.dates(dates).flatten().map(|date| service_days.day(date)) {
        sets.entry(shifts[day.0 as usize]).or_default().insert(day);
    }
    sets
}

/// Lists the first departures of a trip's runs on one day, in the feed's own time.
fn starts(trip: &FeedTrip, times: TripTimes, report: &Report) -> Vec<(Seconds, Option<Headway>)> {
    let Some(frequencies) = &trip.frequencies else { return vec![(times.start, None)] };
    let mut runs: Vec<_> = frequencies
        .iter()
        .flat_map(|frequency| (0..frequency.runs).map(move |run| (frequency.start(run), frequency)))
        .collect();
    runs.sort_by_key(|&(start, _)| start);
    runs.dedup_by(|later, earlier| {
        let is_repeat = later.0 == earlier.0;
        if is_repeat {
            report.row(TableName::Frequencies, later.1.row, &trip.id, "two rows make the same run; it runs once");
            *earlier = *later;
        }
        is_repeat
    });
    runs.into_iter().map(|(start, frequency)| (start, Some(frequency.headway))).collect()
}
