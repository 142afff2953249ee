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
const MOST_LISTED: usize = 4;
const MOST_PERIODS: usize = 5;
/// The letters that can be taken in at a glance.
const BRIEF: usize = 64;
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

    pub fn of(dates: impl Iterator<Item = NaiveDate>) -> Self {
        Self(dates.fold(0, |bits, date| bits | 1 << date.weekday().num_days_from_monday()))
    }

    /// `on weekdays`, `at weekends`, `on Mondays and Fridays`, `Monday to Saturday`.
    pub fn words(self) -> String {
        let days: Vec<usize> = (0..7).filter(|&weekday| self.has(weekday)).collect();
        match (self.0, &runs(days.iter().copied())[..]) {
            (0x7f, _) => "daily".to_owned(),
            (0x1f, _) => "on weekdays".to_owned(),
            (0x60, _) => "at weekends".to_owned(),
            (_, &[(first, last)]) if last - first > 1 => format!("{} to {}", NAMES[first], NAMES[last]),
            _ if days.len() > 4 => format!("daily except {}", &Self(ALL.0 & !self.0).plurals()),
            _ => format!("on {}", self.plurals()),
        }
    }

    fn plurals(self) -> String {
        let days = (0..7).filter(|&weekday| self.has(weekday));
        format::list(&days.map(|weekday| format!("{}s", NAMES[weekday])).collect::<Vec<_>>(), "and")
    }
}

/// `only from 16 June to 15 September`. An outline is left as it is, since "only on most days" contradicts itself.
pub(super) fn only(days: &str) -> String {
    if days.starts_with("on most days") { days.to_owned() } else { format!("only {days}") }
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

    /// The set as it ends a sentence, such as `on 12–13 and 19–20 June` or `at weekends from 2 to 24 October`. It is
    /// exact if that takes at most `room` letters, and else an outline such as `on most days until 4 April`.
    pub fn words(&self, room: usize) -> String {
        let exact = self.exact().filter(|words| words.chars().count() <= room);
        exact.or_else(|| self.outline()).unwrap_or_else(|| self.counted())
    }

    /// The [`words`](Self::words) that can be taken in at a glance.
    pub fn in_brief(&self) -> String {
        self.words(BRIEF)
    }

    /// `None` if the set is too intricate.
    pub fn exact(&self) -> Option<String> {
        let members: Vec<usize> = self.members().collect();
        let ranges = runs(members.iter().copied());
        let is_short = |&(first, last): &(usize, usize)| last - first < 7;
        if ranges.len() <= MOST_LISTED && ranges.iter().all(is_short) {
            return Some(format!("on {}", self.listed(&ranges)));
        }
        if self.periods.is_empty() || self.periods.len() > MOST_PERIODS {
            return None;
        }
        let kinds: IndexSet<Weekdays> = self.periods.iter().map(|period| period.weekdays).collect();
        let phrase = |&weekdays: &Weekdays| {
            let bounds = self.all_bounds(self.periods.iter().filter(|period| period.weekdays == weekdays));
            let needs_no_days = weekdays == ALL && kinds.len() == 1 && !bounds.is_empty();
            if needs_no_days { bounds } else { format!("{} {bounds}", weekdays.words()).trim_end().to_owned() }
        };
        let mut words = kinds.iter().map(phrase).collect::<Vec<_>>().join(", and ");
        if !self.except.is_empty() {
            words += &format!(", except on {}", self.few(&self.except, "day"));
        }
        if !self.also.is_empty() {
            words += &format!(", and on {}", self.few(&self.also, "other day"));
        }
        Some(words)
    }

    /// Whether the set is every day but for scattered ones, which say more.
    pub fn is_nearly_all(&self) -> bool {
        matches!(&self.periods[..], [only] if only.weekdays == ALL && self.bounds(only).is_empty())
    }

    /// The one or two stretches that hold nearly all of the set, if there are such.
    fn outline(&self) -> Option<String> {
        let members: Vec<usize> = self.members().collect();
        let stretches = members.chunk_by(|day, next| next - day <= LONGEST_GAP);
        let main: Vec<&[usize]> = stretches.filter(|days| days.len() * 8 >= members.len()).collect();
        let held: usize = main.iter().map(|days| days.len()).sum();
        let periods: Vec<Period> =
            main.iter().map(|days| Period { first: days[0], last: days[days.len() - 1], weekdays: ALL }).collect();
        let share = self.share(&periods);
        let rest = match members.len() - held {
            0 => String::new(),
            others => format!(", and on {}", format::count(others, "other day")),
        };
        let is_telling = main.len() <= 2 && held > 7 * main.len() && held * 3 >= members.len() * 2;
        is_telling.then(|| format!("{share} {}", self.all_bounds(&periods)).trim_end().to_owned() + &rest)
    }

    /// How much of the periods the set holds. It holds most days only if it does so in any four weeks too.
    fn share(&self, periods: &[Period]) -> &'static str {
        let surplus =
            |marks: &[Option<bool>]| marks.iter().flatten().map(|&is_in| if is_in { 1 } else { -1 }).sum::<i32>();
        let stretches = || periods.iter().map(|period| &self.marks[period.first..=period.last]);
        if stretches().all(|marks| surplus(marks) > 0 && marks.windows(28).all(|weeks| surplus(weeks) >= 0)) {
            "on most days"
        } else if stretches().map(surplus).sum::<i32>() > 0 {
            "on many days"
        } else {
            "on some days"
        }
    }

    fn counted(&self) -> String {
        let (first, last) = (self.members().next().unwrap_or(0), self.members().next_back().unwrap_or(0));
        let (count, length) = (self.members().count(), last + 1 - first);
        // The first and the last of a few days all over the timetable would read as a season.
        let is_scattered = count * 10 <= length && length * 3 >= self.marks.len() * 2;
        let (first, last) = self.ends(first, last);
        let noun = match Weekdays::of(self.members().map(|day| self.date(day))) {
            Weekdays(bits) if bits.is_power_of_two() => NAMES[bits.ilog2() as usize],
            _ if is_scattered => return format!("on {count} scattered days"),
            _ => "day",
        };
        format!("on {} between {first} and {last}", format::count(count, noun))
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
            (true, false) => format!("from {} on", self.day(period.first)),
            (true, true) => {
                let (first, last) = self.ends(period.first, period.last);
                format!("from {first} to {last}")
            }
        }
    }

    fn covers(&self, day: usize) -> bool {
        self.periods.iter().any(|period| (period.first..=period.last).contains(&day))
    }

    /// The days by name if they are few, and else their number.
    fn few(&self, days: &[usize], noun: &str) -> String {
        let ranges = runs(days.iter().copied());
        if ranges.len() > 2 { format::count(days.len(), noun) } else { self.listed(&ranges) }
    }

    /// `12–13 and 19–20 June`: a month is named after the last of its days.
    fn listed(&self, ranges: &[(usize, usize)]) -> String {
        let item = |(index, &(first, last)): (usize, &(usize, usize))| {
            let is_month_to_come = ranges.get(index + 1).is_some_and(|&(next, _)| self.share_a_month(last, next));
            let end = if is_month_to_come { self.date(last).day().to_string() } else { self.day(last) };
            match first == last {
                true => end,
                false if self.share_a_month(first, last) => format!("{}–{end}", self.date(first).day()),
                false => format!("{}–{end}", self.day(first)),
            }
        };
        format::list(&ranges.iter().enumerate().map(item).collect::<Vec<_>>(), "and")
    }

    fn share_a_month(&self, one: usize, other: usize) -> bool {
        self.date(one).with_day(1) == self.date(other).with_day(1)
    }

    /// The year is given where the day and month alone could be two dates of the timetable.
    fn day(&self, day: usize) -> String {
        self.date(day).format(if self.comes_twice(day) { "%-d %B %Y" } else { "%-d %B" }).to_string()
    }

    fn comes_twice(&self, day: usize) -> bool {
        day >= 365 || day + 365 < self.marks.len()
    }

    /// The two ends of a stretch, the first without what the second repeats.
    fn ends(&self, first: usize, last: usize) -> (String, String) {
        let (from, to) = (self.date(first), self.date(last));
        let needs_year =
            self.comes_twice(first) || self.comes_twice(last) || last - first > 300 && from.year() != to.year();
        let start = match needs_year && from.year() != to.year() {
            true => "%-d %B %Y",
            false if self.share_a_month(first, last) => "%-d",
            false => "%-d %B",
        };
        (from.format(start).to_string(), to.format(if needs_year { "%-d %B %Y" } else { "%-d %B" }).to_string())
    }
}
