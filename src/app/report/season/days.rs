//! A set of days as a few periods with weekly patterns, and their exceptions.

use chrono::{Datelike, Days, NaiveDate};
use indexmap::IndexSet;

use crate::app::text::format;

/// Bit 0 is Monday.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Weekdays(pub u8);

const NONE: Weekdays = Weekdays(0);
const ALL: Weekdays = Weekdays(0x7f);
const NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// Longer lists are counted, not spelt out.
const MOST_LISTED: usize = 3;
const MOST_PERIODS: usize = 6;
/// The letters that can be taken in at a glance.
const BRIEF: usize = 48;
/// An outline bridges gaps of up to so many days.
const LONGEST_GAP: usize = 21;
/// The cost of naming one exception, against which a period's is weighed.
const EXCEPTION: u32 = 10;

impl Weekdays {
    fn has(self, weekday: usize) -> bool {
        self.0 >> weekday & 1 == 1
    }

    /// What a period with this pattern costs a reader.
    fn cost(self) -> u32 {
        match self {
            NONE => 0,
            ALL => 25,
            Self(0x1f | 0x3f | 0x40 | 0x60) => 32,
            _ => 45,
        }
    }

    /// `Mon to Fri`, `Sat and Sun`, `Mon, Wed and Fri`.
    pub fn words(self) -> String {
        let name = |weekday: usize| NAMES[weekday][..3].to_owned();
        let runs = runs((0..7).filter(|&weekday| self.has(weekday))).into_iter();
        let parts = runs.flat_map(|(first, last)| match last - first {
            0 | 1 => (first..=last).map(name).collect(),
            _ => vec![format!("{} to {}", name(first), name(last))],
        });
        format::list(&parts.collect::<Vec<_>>(), "and")
    }
}

/// Ascending numbers as ranges.
fn runs(numbers: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for number in numbers {
        match runs.last_mut() {
            Some((_, last)) if *last + 1 == number => *last = number,
            _ => runs.push((number, number)),
        }
    }
    runs
}

/// `Sat and Sun from 2 to 24 Oct`, `Sat and Sun until 24 Oct`.
fn with_bounds(days: &str, bounds: &str) -> String {
    let from = if bounds.starts_with(|letter: char| letter.is_ascii_digit()) { " from" } else { "" };
    format!("{days}{from} {bounds}").trim_end().to_owned()
}

struct Period {
    first: usize,
    last: usize,
    weekdays: Weekdays,
}

/// The shortest account of a set of days.
pub(super) struct Pattern {
    start: NaiveDate,
    /// Whether each day is in the set; `None` where the question does not arise.
    marks: Vec<Option<bool>>,
    periods: Vec<Period>,
    /// Days in the set that no period covers.
    also: Vec<usize>,
    /// Days that a period covers but the set lacks.
    except: Vec<usize>,
}

impl Pattern {
    pub fn new(start: NaiveDate, marks: Vec<Option<bool>>) -> Self {
        let mut pattern = Self { start, marks, periods: Vec::new(), also: Vec::new(), except: Vec::new() };
        let mut day = 0;
        for stretch in pattern.cheapest_weekdays().chunk_by(|a, b| a == b) {
            let weekdays = stretch[0];
            let days = day..day + stretch.len();
            day = days.end;
            let (hits, strays): (Vec<usize>, Vec<usize>) = days
                .filter(|&day| pattern.marks[day] == Some(true))
                .partition(|&day| weekdays.has(pattern.weekday(day)));
            pattern.also.extend(strays);
            if let (Some(&first), Some(&last)) = (hits.first(), hits.last()) {
                let is_missing = |&day: &usize| pattern.marks[day] == Some(false) && weekdays.has(pattern.weekday(day));
                let missing: Vec<usize> = (first..last).filter(is_missing).collect();
                pattern.except.extend(missing);
                pattern.periods.push(Period { first, last, weekdays });
            }
        }
        pattern
    }

    fn date(&self, day: usize) -> NaiveDate {
        self.start + Days::new(day as u64)
    }

    fn weekday(&self, day: usize) -> usize {
        (self.start.weekday().num_days_from_monday() as usize + day) % 7
    }

    /// The weekly pattern in force on each day, chosen so that periods and exceptions together cost least (Viterbi).
    fn cheapest_weekdays(&self) -> Vec<Weekdays> {
        let cheapest = |costs: &[u32; 128]| (0..128_u8).min_by_key(|&bits| costs[usize::from(bits)]).unwrap_or(0);
        let mut costs: [u32; 128] = std::array::from_fn(|bits| Weekdays(bits as u8).cost());
        // For each day, the best pattern of the day before and the patterns that do best to start from it.
        let mut switches: Vec<(u8, u128)> = Vec::new();
        for (day, mark) in self.marks.iter().enumerate() {
            let before = cheapest(&costs);
            let mut starting = 0_u128;
            let base = costs[usize::from(before)];
            for (cost, weekdays) in costs.iter_mut().zip((0..).map(Weekdays)) {
                if base + weekdays.cost() < *cost {
                    *cost = base + weekdays.cost();
                    starting |= 1 << weekdays.0;
                }
                *cost += EXCEPTION * u32::from(*mark == Some(!weekdays.has(self.weekday(day))));
            }
            switches.push((before, starting));
        }
        let mut bits = cheapest(&costs);
        let mut chosen = vec![NONE; self.marks.len()];
        for (weekdays, &(before, starting)) in chosen.iter_mut().zip(&switches).rev() {
            *weekdays = Weekdays(bits);
            bits = if starting >> bits & 1 == 1 { before } else { bits };
        }
        chosen
    }

    fn members(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.marks.len()).filter(|&day| self.marks[day] == Some(true))
    }

    pub fn size(&self) -> usize {
        self.members().count()
    }

    /// Whether a few periods account for most of the set, or it is small enough to list.
    pub fn is_plain(&self) -> bool {
        let is_tidy = self.periods.len() <= MOST_LISTED + 1 && (self.also.len() + self.except.len()) * 2 <= self.size();
        is_tidy || self.periods.is_empty() && runs(self.also.iter().copied()).len() <= MOST_LISTED
    }

    /// Whether one period spans all the days in question.
    pub fn is_all_year(&self) -> bool {
        matches!(&self.periods[..], [only] if self.bounds(only).is_empty())
    }

    /// One for each weekly pattern, such as `daily 16 Jun to 15 Sep, except 15 Aug`. `daily` is the word for all
    /// weekdays, and may be empty.
    pub fn phrases(&self, daily: &str) -> Vec<String> {
        if self.periods.is_empty() && self.is_plain() {
            return vec![format!("on {}", self.listed(&self.also, "day"))];
        }
        if self.periods.is_empty() || self.periods.len() > MOST_PERIODS {
            return vec![self.counted()];
        }
        let kinds: IndexSet<Weekdays> = self.periods.iter().map(|period| period.weekdays).collect();
        let phrase = |&weekdays: &Weekdays| {
            let periods: Vec<&Period> = self.periods.iter().filter(|period| period.weekdays == weekdays).collect();
            let bounds = self.all_bounds(periods.iter().copied());
            let words = match weekdays {
                ALL if daily.is_empty() && bounds.is_empty() => "on most days".to_owned(),
                ALL if daily.is_empty() && kinds.len() > 1 => format!("daily {bounds}"),
                ALL => format!("{daily} {bounds}"),
                Weekdays(bits) if bits.is_power_of_two() => format!("{}s {bounds}", NAMES[bits.ilog2() as usize]),
                _ => with_bounds(&weekdays.words(), &bounds),
            };
            let is_own = |day: &usize| periods.iter().any(|period| (period.first..=period.last).contains(day));
            match &self.except.iter().copied().filter(is_own).collect::<Vec<_>>()[..] {
                [] => words.trim().to_owned(),
                except => format!("{}, except {}", words.trim(), self.listed(except, "day")),
            }
        };
        let mut phrases: Vec<String> = kinds.iter().map(phrase).collect();
        if !self.also.is_empty()
            && let Some(last) = phrases.last_mut()
        {
            *last += &format!(", also {}", self.listed(&self.also, "other day"));
        }
        phrases
    }

    /// Exact if that takes few words, else an outline such as `on most days from 19 Dec to 4 Apr`.
    pub fn in_brief(&self) -> String {
        let exact = self.phrases("").join(", ");
        if exact.len() <= BRIEF { exact } else { self.outline().unwrap_or_else(|| self.counted()) }
    }

    /// The one or two stretches that hold the bulk of the set, if there are such.
    fn outline(&self) -> Option<String> {
        let members: Vec<usize> = self.members().collect();
        let stretches = members.chunk_by(|day, next| next - day <= LONGEST_GAP);
        let main: Vec<&[usize]> = stretches.filter(|days| days.len() * 6 >= members.len()).collect();
        let held: usize = main.iter().map(|days| days.len()).sum();
        let periods: Vec<Period> =
            main.iter().map(|days| Period { first: days[0], last: days[days.len() - 1], weekdays: ALL }).collect();
        let asked = periods.iter().flat_map(|period| &self.marks[period.first..=period.last]).flatten().count();
        let share = if held * 2 > asked { "on most days" } else { "on some days" };
        (main.len() <= 2 && held * 3 >= members.len() * 2).then(|| with_bounds(share, &self.all_bounds(&periods)))
    }

    fn counted(&self) -> String {
        let (first, last) = (self.members().next().unwrap_or(0), self.members().next_back().unwrap_or(0));
        format!("on {} days between {} and {}", self.size(), self.day(first), self.day(last))
    }

    fn all_bounds<'a>(&self, periods: impl IntoIterator<Item = &'a Period>) -> String {
        format::list(&periods.into_iter().map(|period| self.bounds(period)).collect::<Vec<_>>(), "and")
    }

    /// Empty where a period lasts as long as the question arises.
    fn bounds(&self, period: &Period) -> String {
        let contradicts =
            |day: usize| self.marks[day].is_some() && (period.weekdays.has(self.weekday(day)) || self.covers(day));
        match ((0..period.first).any(contradicts), (period.last + 1..self.marks.len()).any(contradicts)) {
            (false, false) => String::new(),
            (false, true) => format!("until {}", self.day(period.last)),
            (true, false) => format!("from {}", self.day(period.first)),
            (true, true) => self.range(period.first, period.last),
        }
    }

    fn covers(&self, day: usize) -> bool {
        self.periods.iter().any(|period| (period.first..=period.last).contains(&day))
    }

    fn listed(&self, days: &[usize], noun: &str) -> String {
        match runs(days.iter().copied()) {
            ranges if ranges.len() > MOST_LISTED => format::count(days.len(), noun),
            ranges => {
                format::list(&ranges.iter().map(|&(first, last)| self.range(first, last)).collect::<Vec<_>>(), "and")
            }
        }
    }

    /// The year is given where the day and month alone could be two dates of the timetable.
    fn day(&self, day: usize) -> String {
        self.date(day).format(if self.comes_twice(day) { "%-d %b %Y" } else { "%-d %b" }).to_string()
    }

    fn comes_twice(&self, day: usize) -> bool {
        day >= 365 || day + 365 < self.marks.len()
    }

    fn range(&self, first: usize, last: usize) -> String {
        let (from, to) = (self.date(first), self.date(last));
        match last - first {
            0 => self.day(first),
            1..31 if from.month() == to.month() => format!("{} to {}", from.day(), self.day(last)),
            _ if self.comes_twice(first) || self.comes_twice(last) => {
                let start = from.format(if from.year() == to.year() { "%-d %b" } else { "%-d %b %Y" });
                format!("{start} to {}", to.format("%-d %b %Y"))
            }
            _ => format!("{} to {}", self.day(first), self.day(last)),
        }
    }
}
