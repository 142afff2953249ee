//! Lines as riders know them: those of one name and mode that meet, however many ids the feed has for them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::daily::Daily;
use crate::places::PlaceIndex;
use crate::timetable::{Day, DaySet, DaySetId, LineId, Mode, PatternId, StopId, Table, Timetable};

/// The trips of a line that have the same calls and days.
pub(super) struct Service {
    pub pattern: PatternId,
    pub days: DaySetId,
    pub trips: u32,
}

/// What calls at a place.
#[derive(Default)]
pub(super) struct Visits {
    pub days: DaySet,
    pub calls: u64,
}

impl Visits {
    pub fn add(&mut self, other: &Self) {
        self.days.add_all(&other.days);
        self.calls += other.calls;
    }
}

pub(super) struct KnownLine {
    pub name: String,
    pub mode: Mode,
    pub ids: Vec<LineId>,
    pub services: Vec<Service>,
    /// Each place is known by its first stop.
    pub places: BTreeMap<StopId, Visits>,
    pub runs: Daily<u32>,
    /// It has no timetable for any other day.
    pub covered: RangeInclusive<Day>,
}

impl KnownLine {
    /// Gathers the lines that run between two days.
    pub fn all(timetable: &Timetable, index: &PlaceIndex, [first, last]: [Day; 2]) -> Vec<Self> {
        let in_window = |days: &DaySet| (first.0..=last.0).map(Day).filter(|&day| days.contains(day)).collect();
        let days_of: Table<DaySetId, Vec<Day>> = timetable.data.day_sets.iter().map(in_window).collect();
        let running = timetable.data.trips.iter().filter(|trip| !days_of[trip.days].is_empty());
        let mut trips: Vec<_> = running.map(|trip| (trip.line, trip.pattern, trip.days)).collect();
        trips.sort_unstable();

        let mut namesakes: BTreeMap<(String, Mode), Vec<Self>> = BTreeMap::new();
        for trips in trips.chunk_by(|one, next| one.0 == next.0) {
            let id = trips[0].0;
            let alike = trips.chunk_by(|one, next| one == next);
            let services: Vec<Service> =
                alike.map(|same| Service { pattern: same[0].1, days: same[0].2, trips: same.len() as u32 }).collect();
            let mut runs = Daily::new(first, last, |_| 0);
            for service in &services {
                days_of[service.days].iter().for_each(|&day| runs[day] += service.trips);
            }
            let mut line = Self {
                name: index.short_line_name(id).to_owned(),
                mode: timetable.line(id).mode,
                ids: vec![id],
                places: visits(timetable, index, &services, &days_of),
                services,
                runs,
                covered: first..=last,
            };
            let known = namesakes.entry((line.name.clone(), line.mode)).or_default();
            while let Some(met) = known.iter().position(|other| line.meets(other)) {
                line = known.remove(met).joined(line);
            }
            known.push(line);
        }
        namesakes.into_values().flatten().collect()
    }

    fn meets(&self, other: &Self) -> bool {
        self.places.keys().any(|place| other.places.contains_key(place))
    }

    fn joined(mut self, other: Self) -> Self {
        self.ids.extend(other.ids);
        self.services.extend(other.services);
        other.places.iter().for_each(|(&place, visits)| self.places.entry(place).or_default().add(visits));
        other.runs.iter().for_each(|(day, runs)| self.runs[day] += runs);
        self
    }

    /// Guesses how many riders a run has, as against a bus. A feed counts none.
    pub fn riders(&self) -> u64 {
        match self.mode {
            Mode::Rail | Mode::Metro => 4,
            Mode::Tram | Mode::Ferry => 2,
            Mode::Bus | Mode::Cable | Mode::Other => 1,
        }
    }
}

/// Returns the first stop of the place that a stop belongs to.
pub(super) fn place_of(index: &PlaceIndex, stop: StopId) -> StopId {
    index.place_of(stop).map_or(stop, |place| place.stops[0])
}

fn visits(
    timetable: &Timetable,
    index: &PlaceIndex,
    services: &[Service],
    days_of: &Table<DaySetId, Vec<Day>>,
) -> BTreeMap<StopId, Visits> {
    let mut places: BTreeMap<StopId, Visits> = BTreeMap::new();
    for services in services.chunk_by(|one, next| one.pattern == next.pattern) {
        let mut visits = Visits::default();
        for service in services {
            visits.days.add_all(&timetable.data.day_sets[service.days]);
            visits.calls += u64::from(service.trips) * days_of[service.days].len() as u64;
        }
        let calls = timetable.data.patterns[services[0].pattern].iter();
        for call in calls.filter(|call| call.pickup.is_open() || call.drop_off.is_open()) {
            places.entry(place_of(index, call.stop)).or_default().add(&visits);
        }
    }
    places
}
