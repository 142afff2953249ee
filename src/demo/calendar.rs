//! The demo's span, and its sets of days that recur every year.

use chrono::{Datelike, Days, Months, NaiveDate, Weekday};

/// Lists the dates of whole months, so that the timetable stays the same from one day to the next. The night trains of
/// the day before `since` still run.
pub(super) fn dates(since: NaiveDate, today: NaiveDate) -> Vec<NaiveDate> {
    let new_year = |year| NaiveDate::from_yo_opt(year, 1).expect("in range");
    let month_of = |date: NaiveDate| date - Days::new(date.day0().into());
    let [since, today] = [since, today].map(|date| date.clamp(new_year(1970), new_year(2200) - Days::new(1)));
    let end = month_of(today) + Months::new(13);
    month_of(since - Days::new(1)).iter_days().take_while(|&date| date < end).collect()
}

/// A set of days, such as `Mon..Fri - 12-25`.
#[derive(Clone, Debug)]
pub(super) enum DayRule {
    Weekdays(Weekday, Weekday),
    /// Each end is a month and a day, and both are included. The range may wrap at new year.
    Dates((u32, u32), (u32, u32)),
    Either(Box<[Self; 2]>),
    Both(Box<[Self; 2]>),
    Except(Box<[Self; 2]>),
}

impl DayRule {
    /// Reads a set of days. Returns `None` if `text` is malformed or uses a name that is not among `named`.
    pub fn parse(text: &str, named: &[(String, Self)]) -> Option<Self> {
        let mut words = text.split_whitespace();
        let mut rule = Self::parse_term(words.next()?, named)?;
        while let Some(sign) = words.next() {
            let sides = Box::new([rule, Self::parse_term(words.next()?, named)?]);
            rule = match sign {
                "+" => Self::Either(sides),
                "&" => Self::Both(sides),
                "-" => Self::Except(sides),
                _ => return None,
            };
        }
        Some(rule)
    }

    fn parse_term(word: &str, named: &[(String, Self)]) -> Option<Self> {
        if let Some((_, rule)) = named.iter().find(|(name, _)| name == word) {
            return Some(rule.clone());
        }
        let (first, last) = word.split_once("..").unwrap_or((word, word));
        if let (Ok(first), Ok(last)) = (first.parse(), last.parse()) {
            return Some(Self::Weekdays(first, last));
        }
        let month_and_day = |text: &str| {
            let (month, day) = text.split_once('-')?;
            Some((month.parse().ok()?, day.parse().ok()?))
        };
        Some(Self::Dates(month_and_day(first)?, month_and_day(last)?))
    }

    pub fn holds_on(&self, date: NaiveDate) -> bool {
        let day = (date.month(), date.day());
        match self {
            Self::Weekdays(first, last) => date.weekday().days_since(*first) <= last.days_since(*first),
            Self::Dates(first, last) if first <= last => *first <= day && day <= *last,
            Self::Dates(first, last) => *first <= day || day <= *last,
            Self::Either(sides) => sides[0].holds_on(date) || sides[1].holds_on(date),
            Self::Both(sides) => sides[0].holds_on(date) && sides[1].holds_on(date),
            Self::Except(sides) => sides[0].holds_on(date) && !sides[1].holds_on(date),
        }
    }
}
