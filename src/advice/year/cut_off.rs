//! The places that have no service for part of the year, neither of their own nor within a walk.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use indexmap::IndexMap;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::calendar::Calendar;
use super::coverage;
use super::daily::{Daily, Marks};
use super::example::{Example, Network};
use super::known::{KnownLine, Visits};
use super::rhythm::Rhythm;
use crate::timetable::{Day, DaySet, StopId};

/// A stop that is served on fewer days is there for an event or a diversion.
const LEAST_DAYS_SERVED: usize = 4;

/// Places on one line that are cut off on the same days.
#[derive(Debug)]
pub(crate) struct CutOff {
    /// Each is known by its first stop, and the busiest comes first.
    pub places: Vec<StopId>,
    pub line: String,
    /// If so, `days` are those with service. Otherwise they are those without.
    pub is_occasional: bool,
    pub days: Marks,
    /// It is 1 on a day with service.
    pub levels: Daily<Option<f32>>,
    pub example: Option<Example>,
    weight: u64,
}

struct Served<'a> {
    visits: Visits,
    /// The line that calls most often.
    line: &'a KnownLine,
    /// The days for which all its lines have a timetable.
    covered: RangeInclusive<Day>,
}

/// The days with service, the days covered and the line, which places must have in common to share a row.
type Likeness<'a> = (DaySet, &'a RangeInclusive<Day>, &'a str);

/// Finds them all, those that lose the most calls first.
pub(super) fn all(network: Network, calendar: &Calendar, lines: &[KnownLine]) -> Vec<CutOff> {
    let places = served_places(lines);
    let point = |place: StopId| Some(network.timetable.stop(place).position?.in_space());
    let points = places.keys().filter_map(|&place| Some(GeomWithData::new(point(place)?, place)));
    let tree = RTree::bulk_load(points.collect());
    let radius = network.timetable.options().walk_radius;

    let mut known_gaps: FxHashMap<(&DaySet, &RangeInclusive<Day>), bool> = FxHashMap::default();
    let mut alike: IndexMap<Likeness, Vec<StopId>> = IndexMap::new();
    for (&place, Served { visits, line, covered }) in &places {
        if *known_gaps.entry((&visits.days, covered)).or_insert_with(|| gaps(calendar, &visits.days, covered).is_some())
        {
            let mut days = visits.days.clone();
            let near = point(place).into_iter().flat_map(|here| tree.locate_within_distance(here, radius * radius));
            near.for_each(|near| days.add_all(&places[&near.data].visits.days));
            alike.entry((days, covered, &line.name)).or_default().push(place);
        }
    }

    let cut_off = |((served, covered, _), mut members): (Likeness, Vec<StopId>)| {
        let (rhythm, days) = gaps(calendar, &served, covered)?;
        members.sort_by_key(|place| Reverse(places[place].visits.calls));
        let Served { visits, line, .. } = &places[&members[0]];
        let example = days.days().find_map(|day| {
            let usual_day = match rhythm.is_occasional {
                true => None,
                false => Some(calendar.day_like(day, |other| visits.days.contains(other))?),
            };
            Some(Example { ends: network.ends_at(line, members[0], usual_day.unwrap_or(day))?, day, usual_day })
        });
        let days_served = rhythm.runs.values().iter().map(|&runs| u64::from(runs)).sum::<u64>();
        let calls: u64 = members.iter().map(|place| places[place].visits.calls).sum();
        Some(CutOff {
            weight: calls * days.days().count() as u64 / days_served,
            places: members,
            line: line.name.clone(),
            is_occasional: rhythm.is_occasional,
            levels: rhythm.levels(calendar),
            days,
            example,
        })
    };
    let mut all: Vec<CutOff> = alike.into_iter().filter_map(cut_off).collect();
    all.sort_by_key(|cut_off| Reverse(cut_off.weight));
    all
}

fn served_places(lines: &[KnownLine]) -> BTreeMap<StopId, Served<'_>> {
    let mut places = BTreeMap::new();
    for line in lines {
        for (&place, visits) in &line.places {
            let served = places.entry(place).or_insert_with(|| Served {
                visits: Visits::default(),
                line,
                covered: line.covered.clone(),
            });
            served.covered = coverage::shared(&served.covered, &line.covered);
            served.visits.add(visits);
            if visits.calls > served.line.places[&place].calls {
                served.line = line;
            }
        }
    }
    places
}

/// Marks the days that are news, if any: those with service where it is occasional, and else those without.
fn gaps(calendar: &Calendar, served: &DaySet, covered: &RangeInclusive<Day>) -> Option<(Rhythm, Marks)> {
    let rhythm = Rhythm::of_days(calendar, served, covered);
    let days = calendar.marks(|day| match rhythm.is_occasional {
        true => covered.contains(&day).then(|| served.contains(day)),
        false => (rhythm.usual(day) > 0).then(|| rhythm.is_off(day)),
    });
    let days_served = calendar.open_days().filter(|&(day, _)| served.contains(day)).count();
    (days_served >= LEAST_DAYS_SERVED && calendar.is_telling(days.days())).then_some((rhythm, days))
}
