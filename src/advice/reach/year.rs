//! The days on which each place is in reach.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::{PlaceRank, Way, Ways, own_places};
use crate::advice::doubts::Doubts;
use crate::engine::ReachSeason;
use crate::places::PlaceIndex;
use crate::timetable::{Day, DaySet, Place, StopId, Table, Timetable};

/// How much of the year a place is in reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Band {
    Rarely,
    UnderHalf,
    OverHalf,
    NearlyAlways,
    Always,
}

impl Band {
    pub const ALL: [Self; 5] = [Self::Rarely, Self::UnderHalf, Self::OverHalf, Self::NearlyAlways, Self::Always];

    fn least_percent(self) -> usize {
        match self {
            Self::Rarely => 0,
            Self::UnderHalf => 10,
            Self::OverHalf => 50,
            Self::NearlyAlways => 90,
            Self::Always => 100,
        }
    }
}

/// The places that are in reach on just the same days.
#[derive(Debug)]
pub(crate) struct Group {
    pub days: DaySet,
    pub band: Band,
    /// The best known come first.
    pub places: Vec<PlaceRank>,
}

impl Group {
    pub fn is_part_time(&self) -> bool {
        self.band != Band::Always
    }
}

#[derive(Debug)]
pub(crate) struct ReachYear {
    /// The most seasonal come first. The origin is in none.
    pub groups: Vec<Group>,
    /// An index into `groups`.
    pub group_of: Table<PlaceRank, Option<usize>>,
    /// The way to each place on its best day.
    pub best: Ways,
    /// The span, without a remnant of service at either end. That a place is out of reach on a remnant says nothing.
    pub usual: RangeInclusive<Day>,
}

impl ReachYear {
    pub fn new(timetable: &Timetable, index: &PlaceIndex, from: &Place, season: &ReachSeason) -> Self {
        let mut days: Table<PlaceRank, DaySet> = Table::filled(index.places().len(), DaySet::default());
        for stop in season.stops() {
            if let Some(place) = PlaceRank::of(index, stop) {
                days[place].add_all(&Self::days_of(season, stop));
            }
        }
        let best_way = |stop| Some((stop, Way { takes: season.times_to(stop).flatten().min()?, transfers: None }));
        let mut year = Self {
            groups: Vec::new(),
            group_of: Table::filled(days.len(), None),
            best: super::quickest(index, season.stops().filter_map(best_way)),
            usual: usual_days(timetable),
        };
        let own = own_places(index, from);
        let mut alike: IndexMap<&DaySet, Vec<PlaceRank>> = IndexMap::new();
        for (place, days) in days.entries().filter(|(place, days)| !days.is_empty() && !own.contains(place)) {
            alike.entry(days).or_default().push(place);
        }
        let group = |(days, mut places): (&DaySet, Vec<PlaceRank>)| {
            places.sort_by_key(|place| place.naming_order(index));
            Group { days: days.clone(), band: year.band(days), places }
        };
        let mut groups: Vec<Group> = alike.into_iter().map(group).collect();
        // Squaring lets a long season of a few places come before one odd day of many.
        groups.sort_by_cached_key(|group| Reverse(year.days_off_the_week(&group.days).pow(2) * group.places.len()));
        for (number, group) in groups.iter().enumerate() {
            group.places.iter().for_each(|&place| year.group_of[place] = Some(number));
        }
        Self { groups, ..year }
    }

    /// The days on which a stop is reached.
    pub fn days_of(season: &ReachSeason, stop: StopId) -> DaySet {
        season.times_to(stop).zip(0..).filter(|(time, _)| time.is_some()).map(|(_, day)| Day(day)).collect()
    }

    pub fn group(&self, place: PlaceRank) -> Option<&Group> {
        Some(&self.groups[self.group_of[place]?])
    }

    /// The groups that are out of reach on some days, with their numbers.
    pub fn part_time(&self) -> impl Iterator<Item = (usize, &Group)> {
        self.groups.iter().enumerate().filter(|(_, group)| group.is_part_time())
    }

    pub fn place_count(&self) -> usize {
        self.groups.iter().map(|group| group.places.len()).sum()
    }

    pub fn part_time_count(&self) -> usize {
        self.part_time().map(|(_, group)| group.places.len()).sum()
    }

    /// The fewest days that put a place in a band.
    pub fn least_days(&self, band: Band) -> usize {
        (self.each_usual().count() * band.least_percent()).div_ceil(100).max(1)
    }

    fn each_usual(&self) -> impl Iterator<Item = Day> + Clone + use<> {
        (self.usual.start().0..=self.usual.end().0).map(Day)
    }

    fn band(&self, days: &DaySet) -> Band {
        let count = self.each_usual().filter(|&day| days.contains(day)).count();
        Band::ALL.into_iter().rfind(|&band| count >= self.least_days(band)).unwrap_or(Band::Rarely)
    }

    /// Counts the days that differ from most days of their weekday: none for "Monday to Friday", many for a summer.
    fn days_off_the_week(&self, days: &DaySet) -> usize {
        let odd_ones = |weekday| {
            let all = self.each_usual().skip(weekday).step_by(7);
            let held = all.clone().filter(|&day| days.contains(day)).count();
            held.min(all.count() - held)
        };
        (0..7).map(odd_ones).sum()
    }
}

fn usual_days(timetable: &Timetable) -> RangeInclusive<Day> {
    let doubts = Doubts::of(timetable);
    let last = timetable.day(*timetable.span().end());
    let usual = || (0..=last.0).map(Day).filter(|&day| !doubts.is_in_remnant(timetable.date(day)));
    usual().next().unwrap_or(Day(0))..=usual().next_back().unwrap_or(last)
}
