//! The days for which a line has a timetable. Of several feeds, one may start late or end early, also where the
//! publisher has merged them into one.

use std::ops::RangeInclusive;

use super::known::KnownLine;
use crate::advice::sources::{Ends, Source, fill, joined, large_networks, line_ends};
use crate::timetable::{Day, Feed, LineId, Table, Timetable};

/// Narrows each line's `covered` days to those of its source.
pub(super) fn narrow(timetable: &Timetable, lines: &mut [KnownLine]) {
    let ends = line_ends(timetable);
    let mut sources = large_networks(timetable, lines.iter().map(|line| line.ids[0]), &ends);
    if timetable.data.feeds.len() > 1 {
        sources.extend(timetable.data.feeds.iter().map(|feed| of_feed(feed, &ends)));
    }
    for Source { lines: own, days, .. } in sources {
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

/// A timetable does not store a line's feed, but it lists the lines feed by feed. So those of one feed are neighbours
/// that keep within its days, and together fill them.
fn of_feed(feed: &Feed, ends: &Table<LineId, Ends>) -> Source {
    let days = feed.first_day..=feed.last_day;
    let fits = |id: LineId| ends[id].iter().flatten().all(|day| days.contains(day));
    let ids: Vec<LineId> = ends.ids().collect();
    let neighbours = ids.split(|&id| !fits(id));
    let filling = neighbours.filter(|ids| fill(ids.iter().map(|&id| ends[id]).fold(None, joined), &days));
    Source { lines: filling.flatten().copied().collect(), days, mode: None }
}
