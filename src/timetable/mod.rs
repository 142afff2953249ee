//! The data: stops, lines, trips with their days, walks, and the changes that can lie over them.

mod change;
mod data;
mod days;
mod detour;
mod extension;
mod extra_trip;
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "only the program prices journeys"))]
pub(crate) mod fares;
#[cfg(feature = "cli")]
mod fingerprint;
pub(crate) mod flat;
mod ids;
mod limits;
mod mode;
mod new_stop;
mod occupancy;
mod place;
mod rules;
mod shapes;
mod shared_text;
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "only the program draws and searches them"))]
mod streets;
mod time;
mod validate;
mod walks;
mod with_streets;
mod zone;

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use chrono::{NaiveDate, TimeDelta};
use xxhash_rust::xxh3::xxh3_64;

pub use change::*;
pub use data::*;
pub(crate) use days::DaySet;
pub(crate) use detour::{Basis, Detour, DetourCall};
pub use extra_trip::{ExtraCall, ExtraTrip, Frequency};
pub use ids::*;
pub(crate) use limits::{LATEST_TIME, LONGEST_JOURNEY, MAX_CALLS, MAX_TRIP_CALLS, MAX_TRIPS};
pub use mode::{Mode, UnknownMode};
pub use new_stop::NewStop;
pub(crate) use occupancy::{Occupancy, OccupancyStatus};
pub use place::*;
pub(crate) use rules::{Identity, Rules, Side};
pub(crate) use shapes::{PieceId, ShapeId, Shapes};
pub(crate) use shared_text::SharedText;
pub(crate) use streets::*;
pub use time::*;
pub(crate) use validate::check_walk_speed;
#[cfg(feature = "cli")]
pub(crate) use walks::WalkEnd;
pub(crate) use walks::{Footpath, Footpaths, Heading, WalkLimit, WalkTimes, Walks};
pub use zone::Zone;

use crate::base::threads::side_by_side;

/// A whole timetable. [`gtfs`](crate::gtfs) makes one from feeds; an [`Engine`](crate::Engine) searches it.
///
/// A [`StopId`], [`LineId`] or [`OperatorId`] means something only to the timetable that it came from. To keep a
/// reference for longer, keep the GTFS id and look it up again.
///
/// ```
/// let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// let timetable = anyday::demo::timetable(date);
/// assert_eq!(timetable.name(), "Aurachland (invented demo)");
/// assert!(timetable.span().contains(&date));
/// assert_eq!(timetable.options().walk_radius, 400.0);
/// for finding in timetable.report() {
///     println!("{}: {} ({} times)", finding.file, finding.message, finding.count);
/// }
///
/// let (stops, lines, operators) = (timetable.stops(), timetable.lines(), timetable.operators());
/// println!("{} stops, {} lines, {} operators", stops.len(), lines.len(), operators.len());
///
/// let station = timetable.stop(timetable.find_stop("aurach-hbf").unwrap());
/// assert_eq!(station.name, "Aurach Hbf");
/// let line = timetable.line(timetable.find_line("S1").unwrap());
/// assert_eq!(timetable.operator(line.operator.unwrap()).name, "Aurachland Bahn");
/// ```
#[derive(Debug)]
pub struct Timetable {
    pub(crate) data: TimetableData,
    pub(crate) walks: Walks,
    zones: Table<ZoneId, Zone>,
    children: Lists<StopId, StopId>,
    stops_by_id: Vec<StopId>,
    /// This is built on first use, since only changes name trips.
    trips_by_id: OnceLock<Vec<TripId>>,
    extension: Option<Extension>,
}

/// What a timetable with new stops was made from.
#[derive(Debug)]
struct Extension {
    original: Arc<Timetable>,
    stops: Vec<NewStop>,
}

impl Timetable {
    /// Checks `data` and derives the walks. The error says what is wrong with it.
    pub(crate) fn new(data: TimetableData) -> Result<Self, String> {
        Self::with_most_links(data, walks::MAX_LINKS)
    }

    /// Does the same for a new import, which may hold fewer walking links in memory than a stored timetable.
    pub(crate) fn imported(data: TimetableData) -> Result<Self, String> {
        Self::with_most_links(data, walks::MAX_STORED)
    }

    fn with_most_links(data: TimetableData, most_stored: usize) -> Result<Self, String> {
        let network = || {
            validate::check_network(&data)?;
            Walks::new(&data, most_stored)
        };
        let service = || {
            validate::check_service(&data)?;
            let mut stops_by_id: Vec<StopId> = data.stops.ids().collect();
            stops_by_id.sort_by_key(|&stop| &data.stops[stop].id);
            Ok::<_, String>(stops_by_id)
        };
        let (walks, stops_by_id) = side_by_side(network, service);
        let (walks, stops_by_id) = (walks?, stops_by_id?);
        validate::check_in_seat_transfers(&data)?;
        if data.trips.len() > MAX_TRIPS {
            return Err(format!("it has {} trips, and the limit is {MAX_TRIPS}", data.trips.len()));
        }
        let zone = |name: &String| Zone::named(name).ok_or_else(|| format!("unknown time zone {name:?}"));
        let zones = data.zones.iter().map(zone).collect::<Result<_, String>>()?;
        let families = data.stops.entries().filter_map(|(id, stop)| Some((stop.parent?, id)));
        let children = Lists::grouped(data.stops.len(), families);
        Ok(Self { data, walks, zones, children, stops_by_id, trips_by_id: OnceLock::new(), extension: None })
    }

    /// Returns the timetable's name, which comes from the names of its feeds.
    pub fn name(&self) -> &str {
        &self.data.name
    }

    /// Returns the options with which it was imported.
    pub fn options(&self) -> &ImportOptions {
        &self.data.options
    }

    /// Returns what the import skipped or repaired.
    pub fn report(&self) -> &[Finding] {
        &self.data.report
    }

    /// Returns the first and the last service day on which a trip runs.
    pub fn span(&self) -> RangeInclusive<NaiveDate> {
        self.data.first_date..=self.date(Day(self.data.day_count as i32 - 1))
    }

    /// Returns all stops, stations and their parts.
    pub fn stops(&self) -> impl ExactSizeIterator<Item = (StopId, &Stop)> {
        self.data.stops.entries()
    }

    /// Returns one stop.
    ///
    /// # Panics
    ///
    /// It may panic if `stop` comes from another timetable.
    pub fn stop(&self, stop: StopId) -> &Stop {
        &self.data.stops[stop]
    }

    /// Finds the stop or station with this GTFS id. [`places`](crate::places) finds one by name.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let platform = timetable.stop(timetable.find_stop("aurach-hbf:3").unwrap());
    /// assert_eq!(platform.parent, timetable.find_stop("aurach-hbf"));
    /// assert_eq!(timetable.find_stop("Aurach Hbf"), None);
    /// ```
    pub fn find_stop(&self, id: &str) -> Option<StopId> {
        let found = self.stops_by_id.binary_search_by_key(&id, |&stop| &self.data.stops[stop].id);
        found.ok().map(|index| self.stops_by_id[index])
    }

    /// Returns all lines.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = (LineId, &Line)> {
        self.data.lines.entries()
    }

    /// Returns one line.
    ///
    /// # Panics
    ///
    /// It may panic if `line` comes from another timetable.
    pub fn line(&self, line: LineId) -> &Line {
        &self.data.lines[line]
    }

    /// Finds the line with this GTFS id.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let line = timetable.line(timetable.find_line("R41").unwrap());
    /// assert_eq!(line.name, "R 41");
    /// ```
    pub fn find_line(&self, id: &str) -> Option<LineId> {
        self.lines().find(|(_, line)| line.id == id).map(|(line, _)| line)
    }

    /// Returns all operators.
    pub fn operators(&self) -> impl ExactSizeIterator<Item = (OperatorId, &Operator)> {
        self.data.operators.entries()
    }

    /// Returns one operator.
    ///
    /// # Panics
    ///
    /// It may panic if `operator` comes from another timetable.
    pub fn operator(&self, operator: OperatorId) -> &Operator {
        &self.data.operators[operator]
    }

    /// Returns the time zone in which riders ask and read at a stop.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let stop = timetable.find_stop("firnegg").unwrap();
    /// assert_eq!(timetable.zone(stop).name(), "Europe/Zurich");
    /// ```
    ///
    /// # Panics
    ///
    /// It may panic if `stop` comes from another timetable.
    pub fn zone(&self, stop: StopId) -> &Zone {
        &self.zones[self.data.stops[stop].zone]
    }

    /// Returns the time zone in which riders ask and read at a place. A position has that of the nearest stop.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let here = anyday::Position { latitude: 47.2, longitude: 9.0 };
    /// assert_eq!(timetable.zone_at(&here.into()).name(), "Europe/Zurich");
    /// ```
    ///
    /// # Panics
    ///
    /// It may panic if `place` names a stop of another timetable.
    pub fn zone_at(&self, place: &Place) -> &Zone {
        let stop = match place {
            Place::Stops(stops) => stops.first().copied(),
            Place::Position(here) => self.stop_for_zone(*here),
        };
        stop.map_or(self.clock(), |stop| self.zone(stop))
    }

    /// Finds the nearest stop, unless all have one time zone.
    fn stop_for_zone(&self, here: Position) -> Option<StopId> {
        if self.zones.len() == 1 {
            return None;
        }
        let distances = self.stops().filter_map(|(id, stop)| Some((id, stop.position?.metres_to(here))));
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
    }

    /// Returns the zone from whose service days all trip times count.
    pub(crate) fn clock(&self) -> &Zone {
        &self.zones[ZoneId(0)]
    }

    pub(crate) fn day(&self, date: NaiveDate) -> Day {
        Day((date - self.data.first_date).num_days() as i32)
    }

    pub(crate) fn date(&self, day: Day) -> NaiveDate {
        let date = self.data.first_date.checked_add_signed(TimeDelta::days(day.0.into()));
        date.unwrap_or(if day.0 < 0 { NaiveDate::MIN } else { NaiveDate::MAX })
    }

    /// Returns the instant from which the times of a service day count.
    pub(crate) fn day_start(&self, day: Day) -> Moment {
        self.clock().service_start(self.date(day))
    }

    /// Lists the stops that a stop, station, entrance or boarding area stands for.
    pub(crate) fn platforms(&self, place: StopId) -> Vec<StopId> {
        let stop = self.stop(place);
        match (stop.kind, stop.parent) {
            (StopKind::Station, _) => {
                let platforms = self.children[place].iter().filter(|&&child| self.stop(child).kind == StopKind::Stop);
                // Some feeds let trips call at the station itself.
                platforms.copied().chain([place]).collect()
            }
            (StopKind::Stop, _) | (_, None) => vec![place],
            (_, Some(parent)) => self.platforms(parent),
        }
    }

    /// Finds every trip with this GTFS id, in ascending order.
    pub(crate) fn trips_named(&self, id: &str) -> &[TripId] {
        let trips = &self.data.trips;
        // Ids tend to begin alike, and are slow to compare. Their hashes nearly always tell them apart.
        let key = |trip: TripId| (xxh3_64(trips[trip].id.as_bytes()), trips[trip].id.as_str());
        let sorted = self.trips_by_id.get_or_init(|| {
            let mut sorted: Vec<_> = trips.ids().map(|trip| (key(trip), trip)).collect();
            sorted.sort_unstable();
            sorted.into_iter().map(|(_, trip)| trip).collect()
        });
        let rest = &sorted[sorted.partition_point(|&trip| key(trip) < (xxh3_64(id.as_bytes()), id))..];
        &rest[..rest.partition_point(|&trip| trips[trip].id.as_str() == id)]
    }

    pub(crate) fn trip_days(&self, trip: TripId) -> &DaySet {
        &self.data.day_sets[self.data.trips[trip].days]
    }

    pub(crate) fn trip_calls(&self, trip: TripId) -> &[PatternCall] {
        &self.data.patterns[self.data.trips[trip].pattern]
    }

    /// Returns the scheduled times of a call, counted from the start of the service day.
    pub(crate) fn trip_time(&self, trip: TripId, call: usize) -> CallTime {
        let trip = &self.data.trips[trip];
        let offset = self.data.timings[trip.timing][call];
        CallTime { arrival: trip.start + offset.arrival, departure: trip.start + offset.departure }
    }

    /// Counts the runs on each day of the span.
    pub(crate) fn runs_per_day(&self) -> Vec<u32> {
        let mut trips_per_set: Table<DaySetId, u32> = Table::filled(self.data.day_sets.len(), 0);
        self.data.trips.iter().for_each(|trip| trips_per_set[trip.days] += 1);
        let mut runs = vec![0; self.data.day_count as usize];
        for (set, days) in self.data.day_sets.entries() {
            days.iter().for_each(|day| runs[day.0 as usize] += trips_per_set[set]);
        }
        runs
    }
}
