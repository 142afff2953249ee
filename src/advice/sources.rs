//! The lines that have their timetable from one source, and the days for which they have it.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use crate::timetable::{Day, DaySet, DaySetId, LineId, Mode, Table, Timetable};

/// A feed's lines run within so many days of each of its ends.
const NEAR_AN_END: i32 = 7;
/// An operator with so many lines on rails does not close them all for a season.
const LEAST_RAIL_LINES: usize = 5;
/// The same for buses, of which a resort may have a dozen.
const LEAST_BUS_LINES: usize = 30;

/// The first and the last day of a line's runs.
pub(super) type Ends = Option<[Day; 2]>;

/// Lines that have their timetable from one source.
pub(super) struct Source {
    /// They are in order.
    pub lines: Vec<LineId>,
    pub days: RangeInclusive<Day>,
    /// That of a large network. A feed has none.
    pub mode: Option<Mode>,
}

/// Tells whether a line belongs to a large network whose timetable does not reach a day.
pub(super) fn lacks_timetable(timetable: &Timetable, line: LineId, day: Day) -> bool {
    let sources = networks_by_name(timetable, &line_ends(timetable));
    sources.iter().any(|source| source.lines.binary_search(&line).is_ok() && !source.days.contains(&day))
}

/// Finds the large networks, counting the lines of one name as one.
fn networks_by_name(timetable: &Timetable, ends: &Table<LineId, Ends>) -> Vec<Source> {
    let by_name = timetable.lines().map(|(id, line)| ((line.operator, line.mode, &line.name), id));
    large_networks(timetable, by_name.collect::<IndexMap<_, _>>().into_values(), ends)
}

/// Lists the large networks whose timetable ends before a day, and that have at least so many runs a day until then.
/// One whose lines mostly go on under another operator or feed has only passed to its next timetable.
pub(super) fn ending_before(timetable: &Timetable, day: Day, least_runs: usize) -> Vec<Source> {
    let (data, ends) = (&timetable.data, line_ends(timetable));
    let mut sources = networks_by_name(timetable, &ends);
    sources.retain(|Source { lines, days, .. }| {
        let runs = || {
            let own = data.trips.iter().filter(|trip| lines.binary_search(&trip.line).is_ok());
            own.map(|trip| data.day_sets[trip.days].len()).sum::<usize>()
        };
        let goes_on = |&&id: &&LineId| {
            let own = timetable.line(id);
            let mut namesakes = timetable.lines().filter(|(_, line)| (line.mode, &line.name) == (own.mode, &own.name));
            namesakes.any(|(other, _)| ends[other].is_some_and(|[_, last]| last > *days.end()))
        };
        *days.end() < day
            && runs() >= least_runs * (days.end().0 - days.start().0 + 1) as usize
            && 2 * lines.iter().filter(goes_on).count() <= lines.len()
    });
    sources
}

pub(super) fn line_ends(timetable: &Timetable) -> Table<LineId, Ends> {
    let data = &timetable.data;
    let ends_of = |days: &DaySet| Some([days.iter().next()?, days.last()?]);
    let of_days: Table<DaySetId, Ends> = data.day_sets.iter().map(ends_of).collect();
    let mut ends = Table::filled(data.lines.len(), None);
    data.trips.iter().for_each(|trip| ends[trip.line] = joined(ends[trip.line], of_days[trip.days]));
    ends
}

pub(super) fn joined(one: Ends, other: Ends) -> Ends {
    one.into_iter().chain(other).reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])])
}

/// Tells whether runs keep within the `days`, and come near both their ends.
pub(super) fn fill(ends: Ends, days: &RangeInclusive<Day>) -> bool {
    let is_near = |gap: i32| (0..NEAR_AN_END).contains(&gap);
    ends.is_some_and(|[first, last]| is_near(first.0 - days.start().0) && is_near(days.end().0 - last.0))
}

/// Finds each operator's lines of one mode, if they are too many to be seasonal together. Its other lines with the same
/// ends belong to them.
pub(super) fn large_networks(
    timetable: &Timetable,
    lines: impl Iterator<Item = LineId>,
    ends: &Table<LineId, Ends>,
) -> Vec<Source> {
    let operator = |id: LineId| timetable.line(id).operator;
    let mut networks: IndexMap<_, Vec<LineId>> = IndexMap::new();
    lines.for_each(|id| networks.entry((operator(id), timetable.line(id).mode)).or_default().push(id));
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
        Some(Source {
            lines: of_operator().filter(|&id| has_mode(id) || fill(ends[id], &days)).collect(),
            days,
            mode: Some(mode),
        })
    };
    networks.keys().filter_map(source).collect()
}
