//! Finds the days on which lines change together.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::calendar::Calendar;
use super::lines::LineYear;
use crate::timetable::Table;
use crate::timetable::{Day, id_types};

/// Days up to a week apart belong together, as do the weekends of one building site.
const LONGEST_GAP: i32 = 7;
/// From so many days on, a stretch is a season.
pub(super) const SEASON: i32 = 56;
/// A day that loses less than this part of the worst day's loss is left out, unless such days add up.
const SLIGHT: u64 = 5;

id_types! {
    pub(super) KnownLineId;
}

/// A line, and whether it loses service or gains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    pub line: KnownLineId,
    pub is_loss: bool,
}

/// Days on which some lines differ from their ordinary week.
pub(super) struct Episode {
    /// They are in order, and there is at least one.
    pub days: Vec<Day>,
    /// Each has its weight.
    pub members: BTreeMap<Member, u64>,
}

/// Splits days where more than a week lies between them.
pub(super) fn stretches(days: &[Day]) -> impl Iterator<Item = &[Day]> {
    days.chunk_by(|day, next| next.0 - day.0 <= LONGEST_GAP)
}

/// Counts the days from the first to the last.
pub(super) fn length(days: &[Day]) -> i32 {
    days[days.len() - 1].0 - days[0].0 + 1
}

impl Episode {
    /// Finds all, the weightiest first.
    pub fn all(calendar: &Calendar, lines: &Table<KnownLineId, LineYear>) -> Vec<Self> {
        let mut singles: Vec<Self> = lines.entries().flat_map(|(id, line)| Self::of_line(id, line)).collect();
        singles.retain(|single| calendar.is_telling(single.days.iter().copied()));
        singles.sort_by_cached_key(|single| Reverse(single.weight()));
        let mut groups: Vec<Vec<Self>> = Vec::new();
        for single in singles {
            match groups.iter_mut().find(|group| group[0].coincides(&single)) {
                Some(group) => group.push(single),
                None => groups.push(vec![single]),
            }
        }
        let mut joint: Vec<Self> = groups.iter().map(|group| Self::joint(group, lines)).collect();
        joint.sort_by_cached_key(|episode| Reverse(episode.weight()));
        let mut all: Vec<Self> = Vec::new();
        for episode in joint {
            match all.iter_mut().find(|earlier| earlier.recurs_as(&episode, calendar)) {
                Some(earlier) => earlier.add(episode),
                None => all.push(episode),
            }
        }
        all.sort_by_cached_key(|episode| Reverse(episode.weight()));
        all
    }

    fn of_line(id: KnownLineId, line: &LineYear) -> Vec<Self> {
        let mut episodes = Vec::new();
        for is_loss in [true, false] {
            let shifted = line.shifts.iter().filter(|(_, shift)| shift.is_some_and(|shift| shift.is_loss() == is_loss));
            let days: Vec<Day> = shifted.map(|(day, _)| day).collect();
            episodes.extend(stretches(&days).map(|days| Self {
                days: days.to_vec(),
                members: [(Member { line: id, is_loss }, days.iter().map(|&day| line.weight(day)).sum())].into(),
            }));
        }
        episodes
    }

    pub fn weight(&self) -> u64 {
        self.members.values().sum()
    }

    /// Tells whether both start and end at much the same time.
    fn coincides(&self, other: &Self) -> bool {
        let ends = |episode: &Self| [episode.days[0].0, episode.days[episode.days.len() - 1].0];
        let ([first, last], [other_first, other_last]) = (ends(self), ends(other));
        let shared = last.min(other_last) - first.max(other_first) + 1;
        shared * 4 >= (last.max(other_last) - first.min(other_first) + 1) * 3
    }

    /// Makes one of several that coincide. It has the days that half of their weight has, or else the weightiest's.
    fn joint(group: &[Self], lines: &Table<KnownLineId, LineYear>) -> Self {
        let mut votes: BTreeMap<Day, u64> = BTreeMap::new();
        let mut members: BTreeMap<Member, u64> = BTreeMap::new();
        for single in group {
            single.days.iter().for_each(|&day| *votes.entry(day).or_default() += single.weight());
            members.extend(&single.members);
        }
        let whole: u64 = members.values().sum();
        let mut days: Vec<Day> =
            votes.into_iter().filter(|&(_, votes)| votes * 2 >= whole).map(|(day, _)| day).collect();
        if days.is_empty() {
            days.clone_from(&group[0].days);
        }
        // The evening before a closure is not yet the closure.
        let lost = |day| members.keys().filter(|one| one.is_loss).map(|one| lines[one.line].weight(day)).sum::<u64>();
        let worst = days.iter().map(|&day| lost(day)).max().unwrap_or(0);
        let main: Vec<Day> = days.iter().copied().filter(|&day| lost(day) * SLIGHT >= worst).collect();
        let all_lost = |days: &[Day]| days.iter().map(|&day| lost(day)).sum::<u64>();
        if length(&days) < SEASON && all_lost(&main) * 4 >= all_lost(&days) * 3 {
            days = main;
        }
        Self { days, members }
    }

    /// Tells whether mostly the same lines change in both, and either both are seasons or neither is.
    fn recurs_as(&self, other: &Self, calendar: &Calendar) -> bool {
        let is_mostly_in = |one: &Self, other: &Self| {
            let shared = one.members.iter().filter(|(member, _)| other.members.contains_key(member));
            shared.map(|(_, weight)| weight).sum::<u64>() * 3 >= one.weight() * 2
        };
        // A season that an end of the year cuts off looks short.
        let is_cut = [calendar.kinds.first(), calendar.kinds.last()].iter().any(|end| other.days.contains(end));
        let has_same_lines = || self.members.keys().eq(other.members.keys());
        let is_as_long = self.is_season() == other.is_season() || is_cut && has_same_lines();
        is_as_long && is_mostly_in(other, self) && is_mostly_in(self, other)
    }

    pub fn is_season(&self) -> bool {
        stretches(&self.days).any(|days| length(days) >= SEASON)
    }

    fn add(&mut self, other: Self) {
        self.days.extend(other.days);
        self.days.sort_unstable();
        self.days.dedup();
        other.members.into_iter().for_each(|(member, weight)| *self.members.entry(member).or_default() += weight);
    }
}
