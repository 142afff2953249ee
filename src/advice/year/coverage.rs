//! The days for which a line has a timetable. Of several feeds, one may start late or end early, also where the
//! publisher has merged them into one.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::known::KnownLine;
use crate::timetable::{Day, DaySet, DaySetId, Feed, LineId, Mode, Table, Timetable};

/// A feed's lines run within so many days of each of its ends.
const NEAR_AN_END: i32 = 7;
/// An operator with so many lines on rails does not close them all for a season.
const LEAST_RAIL_LINES: usize = 5;
/// The same for buses, of which a resort may have a dozen.
const LEAST_BUS_LINES: usize = 30;

/// The first and the last day of a line's runs.
type Ends = Option<[Day; 2]>;

/// Lines that have their timetable from one source.
struct Source {
    /// They are in order.
    lines: Vec<LineId>,
    days: RangeInclusive<Day>,
}

/// Narrows each line's `covered` days to those of its source.
pub(super) fn narrow(timetable: &Timetable, lines: &mut [KnownLine]) {
    let ends = line_ends(timetable);
    let mut sources = large_networks(timetable, lines, &ends);
    if timetable.data.feeds.len() > 1 {
        sources.extend(timetable.data.feeds.iter().map(|feed| of_feed(feed, &ends)));
    }
    for Source { lines: own, days } in sources {
        let members = lines.iter_mut().filter(|line| line.ids.iter().any(|id| own.binary_search(id).is_ok()));
        let runs_outside = |line: &KnownLine| line.runs.iter().any(|(day, &runs)| runs > 0 && !days.contains(&day));
        let (continued, ending): (Vec<_>, Vec<_>) = members.partition(|line| runs_outside(line));
        // Where most of its lines go on in another source, that is the next timetable, and the others do stop.
        if continued.len() <= ending.len() {
            ending.into_iter().for_each(|line| line.covered = shared(&line.covered, &days));
        }
    }
}

pub(super) fn shared(one: &RangeInclusive<Day>, other: &RangeInclusive<Day>) -> RangeInclusive<Day> {
    *one.start().max(other.start())..=*one.end().min(other.end())
}

fn line_ends(timetable: &Timetable) -> Table<LineId, Ends> {
    let data = &timetable.data;
    let ends_of = |days: &DaySet| Some([days.iter().next()?, days.last()?]);
    let of_days: Table<DaySetId, Ends> = data.day_sets.iter().map(ends_of).collect();
    let mut ends = Table::filled(data.lines.len(), None);
    data.trips.iter().for_each(|trip| ends[trip.line] = joined(ends[trip.line], of_days[trip.days]));
    ends
}

fn joined(one: Ends, other: Ends) -> Ends {
    one.into_iter().chain(other).reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])])
}

/// Tells whether runs keep within the `days`, and come near both their ends.
fn fill(ends: Ends, days: &RangeInclusive<Day>) -> bool {
    let is_near = |gap: i32| (0..NEAR_AN_END).contains(&gap);
    ends.is_some_and(|[first, last]| is_near(first.0 - days.start().0) && is_near(days.end().0 - last.0))
}

/// A timetable does not store a line's feed, but it lists the lines feed by feed. So those of one feed are neighbours
/// that keep within its days, and together fill them.
fn of_feed(feed: &Feed, ends: &Table<LineId, Ends>) -> Source {
    let days = feed.first_day..=feed.last_day;
    let fits = |id: LineId| ends[id].iter().flatten().all(|day| days.contains(day));
    let ids: Vec<LineId> = ends.ids().collect();
    let neighbours = ids.split(|&id| !fits(id));
    let filling = neighbours.filter(|ids| fill(ids.iter().map(|&id| ends[id]).fold(None, joined), &days));
    Source { lines: filling.flatten().copied().collect(), days }
}

/// Finds each operator's lines of one mode, if they are too many to be seasonal together. Its other lines with the same
/// ends belong to them.
fn large_networks(timetable: &Timetable, lines: &[KnownLine], ends: &Table<LineId, Ends>) -> Vec<Source> {
    let operator = |id: LineId| timetable.line(id).operator;
    let mut networks: IndexMap<_, Vec<&KnownLine>> = IndexMap::new();
    lines.iter().for_each(|line| networks.entry((operator(line.ids[0]), line.mode)).or_default().push(line));
    networks.retain(|(_, mode), lines| match mode {
        Mode::Rail | Mode::Metro | Mode::Tram => lines.len() >= LEAST_RAIL_LINES,
        Mode::Bus => lines.len() >= LEAST_BUS_LINES,
        Mode::Ferry | Mode::Cable | Mode::Other => false,
    });
    let source = |&(own, mode): &(_, Mode)| {
        let of_operator = || ends.ids().filter(|&id| operator(id) == own);
        let has_mode = |id: LineId| timetable.line(id).mode == mode;
        let [first, last] = of_operator().filter(|&id| has_mode(id)).map(|id| ends[id]).fold(None, joined)?;
        let days = first..=last;
        Some(Source { lines: of_operator().filter(|&id| has_mode(id) || fill(ends[id], &days)).collect(), days })
    };
    networks.keys().filter_map(source).collect()
}
