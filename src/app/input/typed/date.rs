//! Dates.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use chrono::{Datelike, Days, Month, NaiveDate, Weekday};

use super::text::{number, plain};

/// Why a text is not one date.
enum Unreadable {
    NoDate,
    SeveralDates(BTreeSet<NaiveDate>),
}

/// What a text may say.
#[derive(Clone, Copy, PartialEq)]
struct Reading {
    year: Option<i32>,
    month: u32,
    day: u32,
}

/// Reads `2021-10-01`, `20211001`, `1.10.21`, `24/06/2026`, `12/24`, `1st oct`, `oct 1 2021`, `2021年10月1日`, `today`,
/// `tomorrow`, `yesterday`, `fri`, `next fri`, `+3`, `-1` or `+2w`.
///
/// A weekday is the first one from `today` on, or with `next` the first after it. A day and month is the next such day,
/// unless only another year puts it inside `span`.
pub(crate) fn date(text: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<NaiveDate, String> {
    let typed = plain(text);
    match relative_date(&typed, today).map_or_else(|| calendar_date(&typed, today, span), Ok) {
        Ok(date) if (1..=9998).contains(&date.year()) => Ok(date),
        Err(Unreadable::SeveralDates(dates)) => {
            let dates: Vec<String> = dates.iter().map(|date| date.format("%-d %b %Y").to_string()).collect();
            Err(format!("{text:?} could be {}; write it as 2026-06-01 or 1 jun", dates.join(" or ")))
        }
        _ => Err(format!("{text:?} is not a date; write it as 2026-06-01, 1 jun, today, tomorrow, fri or +3")),
    }
}

fn relative_date(typed: &str, today: NaiveDate) -> Option<NaiveDate> {
    let first_from =
        |start: NaiveDate, name| start.checked_add_days(Days::new(weekday(name)?.days_since(start.weekday()).into()));
    match typed.split_whitespace().collect::<Vec<_>>()[..] {
        ["today" | "now"] => Some(today),
        ["tomorrow"] => today.succ_opt(),
        ["yesterday"] => today.pred_opt(),
        [offset] if offset.starts_with(['+', '-']) => days_from(offset, today),
        [name] | ["this", name] => first_from(today, name),
        ["next", name] => first_from(today.succ_opt()?, name),
        _ => None,
    }
}

fn days_from(typed: &str, today: NaiveDate) -> Option<NaiveDate> {
    let (count, unit) = typed.strip_suffix('w').map_or((typed.trim_end_matches('d'), 1), |weeks| (weeks, 7));
    today.checked_add_signed(chrono::TimeDelta::try_days(i64::from(count.parse::<i32>().ok()?) * unit)?)
}

/// A weekday's name, or two letters or more of it.
pub(crate) fn weekday(typed: &str) -> Option<Weekday> {
    let names = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    let typed = plain(typed).trim_end_matches(['.', ',']).to_owned();
    let index = names.iter().position(|name| typed.len() >= 2 && name.starts_with(&typed))?;
    Weekday::try_from(index as u8).ok()
}

fn month(typed: &str) -> Option<u32> {
    let is_named =
        |number: &u8| Month::try_from(*number).is_ok_and(|month| month.name().to_lowercase().starts_with(typed));
    (1..=12).find(|number| typed.len() >= 3 && is_named(number)).map(u32::from)
}

fn calendar_date(typed: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<NaiveDate, Unreadable> {
    // The program's own dates, such as "Fri 1 Oct 2021", read back.
    let (first_word, rest) = typed.split_at(typed.find(|sign: char| !sign.is_alphabetic()).unwrap_or(typed.len()));
    let stated_weekday = weekday(first_word);
    let typed = if stated_weekday.is_some() { rest.trim_start_matches(is_separator) } else { typed };
    let date_of = |Reading { year, month, day }| {
        let years = match year {
            Some(year) => vec![year],
            None => (span.start().year()..=span.end().year()).chain(today.year()..=today.year() + 8).collect(),
        };
        let dates = years.into_iter().filter_map(|year| NaiveDate::from_ymd_opt(year, month, day));
        dates
            .filter(|date| stated_weekday.is_none_or(|stated| stated == date.weekday()))
            .min_by_key(|date| (!span.contains(date), *date < today, (*date - today).abs()))
    };
    let dates: BTreeSet<NaiveDate> = readings(typed).into_iter().filter_map(date_of).collect();
    if dates.len() > 1 {
        Err(Unreadable::SeveralDates(dates))
    } else {
        dates.first().copied().ok_or(Unreadable::NoDate)
    }
}

fn is_separator(sign: char) -> bool {
    sign.is_whitespace() || matches!(sign, '-' | '.' | '/' | ',')
}

/// The numbers and words of a date: `the 24th of june` and `24june` both give `24` and `june`.
fn parts(typed: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for mut rest in typed.split(is_separator).filter(|word| !matches!(*word, "the" | "of")) {
        let mut follows_number = false;
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|sign: char| sign.is_ascii_digit() != first.is_ascii_digit()).unwrap_or(rest.len());
            let (part, after) = rest.split_at(end);
            if !(follows_number && matches!(part, "st" | "nd" | "rd" | "th")) {
                parts.push(part);
            }
            follows_number = first.is_ascii_digit();
            rest = after;
        }
    }
    parts
}

/// Every order of year, month and day in which people write a text of this shape.
fn readings(typed: &str) -> Vec<Reading> {
    // In `1 oct 21` and `1.10. 21` the last number is an hour.
    let may_shorten_year = !typed.contains(char::is_whitespace);
    let full_year = |digits: &str| match digits.len() {
        4 => number(digits),
        2 if may_shorten_year => Some(2000 + number(digits)?),
        _ => None,
    };
    let read = |year: Option<&str>, month_part: &str, day: &str| {
        let year = match year {
            Some(digits) => Some(full_year(digits)?.cast_signed()),
            None => None,
        };
        Some(Reading { year, month: month(month_part).or_else(|| number(month_part))?, day: number(day)? })
    };
    let day_and_month = |first, second, year| {
        if month(first).is_some() {
            vec![read(year, first, second)]
        } else if month(second).is_some() || (typed.contains('.') && !typed.contains('/')) {
            vec![read(year, second, first)]
        } else if typed.contains(['/', '-']) {
            vec![read(year, second, first), read(year, first, second)]
        } else {
            Vec::new()
        }
    };
    let readings = match parts(typed)[..] {
        [packed] if packed.len() == 8 && packed.is_ascii() => {
            vec![read(Some(&packed[..4]), &packed[4..6], &packed[6..])]
        }
        [year, "年" | "년", month, "月" | "월", day, "日" | "일"] if year.len() == 4 => {
            vec![read(Some(year), month, day)]
        }
        [month, "月" | "월", day, "日" | "일"] => vec![read(None, month, day)],
        [year, month, day] if year.len() == 4 && number(year).is_some() => vec![read(Some(year), month, day)],
        // With dashes, a short year may come first as well as last.
        [first, second, third] if third.len() == 2 && typed.contains('-') && number(second).is_some() => {
            [day_and_month(first, second, Some(third)), vec![read(Some(first), second, third)]].concat()
        }
        [first, second, year] => day_and_month(first, second, Some(year)),
        [first, second] => day_and_month(first, second, None),
        _ => Vec::new(),
    };
    readings.into_iter().flatten().collect()
}
