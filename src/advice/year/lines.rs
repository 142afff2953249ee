//! The lines that come and go, thin out or are cut short.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::calendar::Calendar;
use super::daily::{Daily, Marks};
use super::example::{Example, Network, shortlist};
use super::known::KnownLine;
use super::rhythm::Rhythm;
use crate::timetable::{Day, DaySet, LineId, StopId};

/// A line is cut short only where at least one of so many of its runs calls.
const MAIN_STOP: u64 = 5;
/// Fewer or more runs make a line seasonal only on so many days.
const LEAST_DAYS_THINNED: usize = 4;
/// So many ways of cutting a line short are told apart. Any others are told together.
const MOST_CUTS: usize = 3;

/// How a line differs from its ordinary week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shift {
    Off,
    /// It runs, but not to some of its main stops.
    Short,
    Fewer,
    /// It runs, as for much of the year it does not.
    Runs,
    More,
}

impl Shift {
    pub const ALL: [Self; 5] = [Self::Off, Self::Short, Self::Fewer, Self::Runs, Self::More];

    pub fn is_loss(self) -> bool {
        matches!(self, Self::Off | Self::Short | Self::Fewer)
    }
}

/// One way in which a line differs, with all its days.
#[derive(Debug)]
pub(crate) struct Spell {
    pub shift: Shift,
    pub days: Marks,
    /// The runs on those days, and those of as many ordinary ones.
    pub runs: u64,
    pub usual_runs: u64,
    /// The places that it misses on every one of them, busiest first.
    pub missed: Vec<StopId>,
    weight: u64,
}

#[derive(Debug)]
pub(crate) struct SeasonalLine {
    pub name: String,
    pub ids: Vec<LineId>,
    pub course: Option<[StopId; 2]>,
    /// There is at least one. Those of the weightiest shift come first.
    pub spells: Vec<Spell>,
    /// The lines for which it seems to stand in.
    pub replaces: Vec<String>,
    /// Each day's service, where 1 is the ordinary.
    pub levels: Daily<Option<f32>>,
    /// They are for the first spell.
    pub examples: Vec<Example>,
}

/// A line's days, held against its ordinary week.
pub(super) struct LineYear<'a> {
    pub line: &'a KnownLine,
    pub rhythm: Rhythm,
    pub shifts: Daily<Option<Shift>>,
    missed: Daily<Vec<StopId>>,
}

impl<'a> LineYear<'a> {
    pub fn new(calendar: &Calendar, line: &'a KnownLine) -> Self {
        let rhythm = Rhythm::new(calendar, line.runs.clone(), &line.covered);
        let missed = missed_places(calendar, line);
        let shifts = line.runs.map(|day, &runs| match rhythm.usual(day) {
            _ if rhythm.is_off(day) => Some(Shift::Off),
            _ if !missed[day].is_empty() => Some(Shift::Short),
            0 if runs > 0 && rhythm.is_occasional => Some(Shift::Runs),
            usual if runs.abs_diff(usual) < usual.div_ceil(10).max(2) => None,
            usual if runs < usual => Some(Shift::Fewer),
            _ => Some(Shift::More),
        });
        Self { line, rhythm, shifts, missed }
    }

    /// Tells whether it has any less than usual, however little.
    pub fn has_less(&self, day: Day) -> bool {
        self.rhythm.runs[day] < self.rhythm.usual(day) || !self.missed[day].is_empty()
    }

    /// Estimates how much a day's shift matters to riders. A run is missed more where no other is left.
    pub fn weight(&self, day: Day) -> u64 {
        let (runs, usual) = (u64::from(self.rhythm.runs[day]), u64::from(self.rhythm.usual(day)));
        let runs = match self.shifts[day] {
            None => 0,
            Some(Shift::Off | Shift::Runs) => 3 * runs.abs_diff(usual),
            Some(Shift::Short) => {
                let cut = (3 * usual * self.missed[day].len() as u64).div_ceil(self.line.places.len() as u64);
                cut.max(usual.saturating_sub(runs)).max(1)
            }
            Some(Shift::Fewer | Shift::More) => runs.abs_diff(usual),
        };
        runs * self.line.riders()
    }

    /// Returns journeys on the one of `days` that differs most, the likeliest to show it first.
    pub fn examples(&self, network: Network, calendar: &Calendar, days: impl Iterator<Item = Day>) -> Vec<Example> {
        let Some(day) = days.min_by_key(|&day| (!calendar.kinds[day].is_ordinary(), Reverse(self.weight(day)))) else {
            return Vec::new();
        };
        let is_loss = self.shifts[day].is_some_and(Shift::is_loss);
        let usual_day =
            calendar.day_like(day, |other| self.shifts[other].is_none() && self.line.covered.contains(&other));
        let rides = match usual_day {
            _ if !is_loss => network.rides_gained(self.line, day, usual_day),
            None => Vec::new(),
            Some(usual_day) => {
                let missed = self.missed_on(std::iter::once(day));
                let to_missed = missed.iter().take(2).filter_map(|&place| network.ends_at(self.line, place, usual_day));
                to_missed.chain(network.rides_gained(self.line, usual_day, Some(day))).collect()
            }
        };
        let usual_day = if is_loss { usual_day } else { None };
        shortlist(rides.into_iter().chain(network.course(self.line)).map(|ends| Example { ends, day, usual_day }))
    }

    /// Lists the places that it misses on all of the days, busiest first.
    fn missed_on(&self, mut days: impl Iterator<Item = Day>) -> Vec<StopId> {
        let mut places = days.next().map(|day| self.missed[day].clone()).unwrap_or_default();
        days.for_each(|day| places.retain(|place| self.missed[day].contains(place)));
        places.sort_unstable();
        places.sort_by_cached_key(|place| Reverse(self.line.places[place].calls));
        places
    }

    /// Sorts the days on which it is cut short by the places that it misses, so that different works stay apart.
    fn cuts(&self) -> Vec<Vec<Day>> {
        let mut alike: IndexMap<&[StopId], Vec<Day>> = IndexMap::new();
        for (day, _) in self.shifts.iter().filter(|(_, shift)| **shift == Some(Shift::Short)) {
            alike.entry(&self.missed[day]).or_default().push(day);
        }
        let mut cuts: Vec<Vec<Day>> = alike.into_values().collect();
        cuts.sort_by_cached_key(|days| Reverse(days.iter().map(|&day| self.weight(day)).sum::<u64>()));
        if cuts.len() > MOST_CUTS {
            let mut others = cuts.split_off(MOST_CUTS).concat();
            others.sort_unstable();
            cuts.push(others);
        }
        cuts
    }

    /// Lists the spells of one shift, the weightiest first.
    fn spells(&self, calendar: &Calendar, shift: Shift) -> Vec<Spell> {
        if shift != Shift::Short {
            return Vec::from_iter(self.spell(calendar, shift, |_| true));
        }
        let spell = |days: &Vec<Day>| self.spell(calendar, shift, |day| days.binary_search(&day).is_ok());
        self.cuts().iter().filter_map(spell).collect()
    }

    fn spell(&self, calendar: &Calendar, shift: Shift, includes: impl Fn(Day) -> bool) -> Option<Spell> {
        let (runs, usual) = (|day| self.rhythm.runs[day], |day| self.rhythm.usual(day));
        let days = calendar.marks(|day| match self.shifts[day] {
            Some(own) if own == shift => Some(includes(day)),
            _ if !self.line.covered.contains(&day) => None,
            // A line that never runs on Sundays leaves it open whether a closure includes them.
            _ if shift != Shift::Runs && runs(day) == 0 => None,
            _ if !calendar.kinds[day].is_ordinary() && shift != Shift::Runs => None,
            _ => Some(false),
        });
        let is_marked = |&day: &Day| runs(day).abs_diff(usual(day)) * 4 >= usual(day);
        let is_slight =
            matches!(shift, Shift::Fewer | Shift::More) && days.days().filter(is_marked).count() < LEAST_DAYS_THINNED;
        (!is_slight && calendar.is_telling(days.days())).then(|| Spell {
            shift,
            runs: days.days().map(|day| u64::from(runs(day))).sum(),
            usual_runs: days.days().map(|day| u64::from(usual(day))).sum(),
            missed: self.missed_on(days.days()),
            weight: days.days().map(|day| self.weight(day)).sum(),
            days,
        })
    }

    /// A line that works split in two has more runs, but less service.
    fn levels(&self, calendar: &Calendar, has_more: bool) -> Daily<Option<f32>> {
        let kept = |day| 1.0 - self.missed[day].len() as f32 / self.line.places.len() as f32;
        self.rhythm.levels(calendar).map(|day, level| match self.shifts[day] {
            Some(Shift::More) if has_more => *level,
            _ => level.map(|level| level.min(kept(day))),
        })
    }

    /// Returns `None` if its weeks are all much alike.
    pub fn seasonal(&self, network: Network, calendar: &Calendar, replaces: Vec<String>) -> Option<SeasonalLine> {
        let occurring = Shift::ALL.into_iter().filter(|&shift| self.shifts.values().contains(&Some(shift)));
        let mut by_shift: Vec<Vec<Spell>> = occurring.map(|shift| self.spells(calendar, shift)).collect();
        by_shift.sort_by_key(|spells| Reverse(spells.iter().map(|spell| spell.weight).sum::<u64>()));
        let spells: Vec<Spell> = by_shift.into_iter().flatten().collect();
        Some(SeasonalLine {
            examples: self.examples(network, calendar, spells.first()?.days.days()),
            name: self.line.name.clone(),
            ids: self.line.ids.clone(),
            course: network.course(self.line),
            levels: self.levels(calendar, spells.iter().any(|spell| spell.shift == Shift::More)),
            spells,
            replaces,
        })
    }
}

/// Puts first the lines that come and go, then those that only change, each by its weight.
pub(super) fn rank(lines: &mut [SeasonalLine]) {
    lines.sort_by_cached_key(|line| {
        let only_thins = matches!(line.spells[0].shift, Shift::Fewer | Shift::More);
        (only_thins, Reverse(line.spells.iter().map(|spell| spell.weight).sum::<u64>()))
    });
}

/// Finds for each day the main stops at which the line does not call, although it runs.
fn missed_places(calendar: &Calendar, line: &KnownLine) -> Daily<Vec<StopId>> {
    let all_runs: u64 = line.runs.values().iter().map(|&runs| u64::from(runs)).sum();
    let mut alike: IndexMap<&DaySet, Vec<StopId>> = IndexMap::new();
    for (&place, visits) in line.places.iter().filter(|(_, visits)| visits.calls * MAIN_STOP >= all_runs) {
        alike.entry(&visits.days).or_default().push(place);
    }
    let mut missed = line.runs.map(|_, _| Vec::new());
    for (days, places) in alike {
        let rhythm = Rhythm::of_days(calendar, days, &line.covered);
        for (day, _) in line.runs.iter().filter(|&(day, &runs)| runs > 0 && rhythm.is_off(day)) {
            missed[day].extend(&places);
        }
    }
    missed
}
