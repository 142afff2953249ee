//! A board's calls by line and direction.

use std::cmp::Reverse;

use super::row::{self, BoardRow};
use super::site::Site;
use crate::engine::{BoardEntry, BoardKind};
use crate::timetable::{Seconds, Timetable};

/// A line whose next call is so long after the board's first goes to the end, out of the way of those that run now.
const NOT_RUNNING: Seconds = Seconds::hours(2);
/// A group is named after the most of so many calls at its start.
const NAMING_CALLS: usize = 4;

/// Each group is in order of actual time. The groups are in order of walk and line, which does not change as time
/// passes.
pub(super) fn by_line(
    timetable: &Timetable,
    site: &Site,
    kind: BoardKind,
    mut entries: Vec<BoardEntry>,
) -> Vec<Vec<BoardEntry>> {
    let actual = |entry: &BoardEntry| row::times(kind, &entry.run.call(entry.call)).1;
    entries.sort_by_key(actual);
    let Some(start) = entries.first().map(actual) else { return Vec::new() };
    let mut groups: Vec<Vec<BoardEntry>> = Vec::new();
    for entry in entries {
        match groups.iter_mut().find(|group| go_the_same_way(timetable, site, kind, &group[0], &entry)) {
            Some(group) => group.push(entry),
            None => groups.push(vec![entry]),
        }
    }
    groups.sort_by_cached_key(|group| {
        let first = &group[0];
        // Where each train is a line of its own, only the time is a useful order.
        let is_rare = group.len() == 1 || actual(first) - start > NOT_RUNNING;
        let place_at_the_end = is_rare.then(|| actual(first));
        let stop = first.run.call(first.call).stop;
        // The two sides of a street stay together.
        let station = row::station(timetable, stop).to_lowercase();
        let namesakes = site.stops.iter().filter(|&&other| row::station(timetable, other).to_lowercase() == station);
        let walk = namesakes.filter_map(|&other| site.walk(other)).min().map(|walk| (walk, station.clone()));
        let sign = usual_end(timetable, kind, group).to_owned();
        (place_at_the_end, walk, natural_order(&first.run.line().name), first.run.direction(), sign)
    });
    groups
}

/// Where most of a group's next runs go, or come from.
pub(crate) fn usual_end<'a>(timetable: &'a Timetable, kind: BoardKind, group: &'a [BoardEntry]) -> &'a str {
    let ends: Vec<&str> =
        group.iter().take(NAMING_CALLS).map(|entry| BoardRow::new(timetable, kind, entry).other_end).collect();
    let share = |end: &&str| Reverse(ends.iter().filter(|other| *other == end).count());
    ends.iter().copied().min_by_key(share).unwrap_or_default()
}

/// Feeds often lack `direction_id`, or split a line into routes that each count their own way, so the next stop and
/// the sign decide. The two ways round a ring may have the same sign, and are kept apart.
fn go_the_same_way(timetable: &Timetable, site: &Site, kind: BoardKind, one: &BoardEntry, other: &BoardEntry) -> bool {
    let (our_line, their_line) = (one.run.line(), other.run.line());
    if our_line.name != their_line.name || our_line.mode != their_line.mode {
        return false;
    }
    let here = |entry: &BoardEntry| row::station(timetable, entry.run.call(entry.call).stop);
    if site.names_stops() && here(one) != here(other) {
        return false;
    }
    let neighbour = |side, entry| row::beyond(side, entry).next().map(|call| row::station(timetable, call.stop));
    if neighbour(kind, one) == neighbour(kind, other) {
        return true;
    }
    let sign = |entry| BoardRow::new(timetable, kind, entry).other_end;
    let leads_back = |ahead, back| neighbour(BoardKind::Departures, ahead) == neighbour(BoardKind::Arrivals, back);
    let has_other_id = one.run.line_id() == other.run.line_id() && one.run.direction() != other.run.direction();
    sign(one) == sign(other) && !has_other_id && !leads_back(one, other) && !leads_back(other, one)
}

/// Sorts `S2` before `S10`.
fn natural_order(name: &str) -> (String, u64, String) {
    let (letters, rest) = name.split_at(name.find(|letter: char| letter.is_ascii_digit()).unwrap_or(name.len()));
    let (digits, rest) = rest.split_at(rest.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(rest.len()));
    (letters.trim().to_owned(), digits.parse().unwrap_or(0), rest.to_owned())
}
