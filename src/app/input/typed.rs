//! Dates, times, lengths of time and positions as people type them. Errors are sentences for the user.

use std::ops::RangeInclusive;
use std::str::FromStr;

use chrono::{DateTime, Datelike, Days, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, Weekday};

use crate::timetable::{Moment, Position, Seconds, Zone};

/// Reads `2021-10-01`, `20211001`, `1.10.2021`, `1 oct`, `oct 1 2021`, `today`, `tomorrow`, `yesterday`, `fri`, `+3`,
/// `-1` or `+2w`. A weekday is the next one from `today` on. So is a day and month, unless only another year puts it
/// inside `span`.
pub(crate) fn date(text: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<NaiveDate, String> {
    let typed = text.trim().to_lowercase();
    let found = match typed.as_str() {
        "today" | "now" => Some(today),
        "tomorrow" => today.succ_opt(),
        "yesterday" => today.pred_opt(),
        _ if typed.starts_with(['+', '-']) => days_from(&typed, today),
        _ if typed.contains('/') && typed.find('/') != Some(4) => {
            return Err(format!("{text:?} could be day/month or month/day; write it as 2026-06-01 or 1 jun"));
        }
        _ => weekday(&typed)
            .and_then(|day| today.checked_add_days(Days::new(day.days_since(today.weekday()).into())))
            .or_else(|| calendar_date(&typed, today, span)),
    };
    found
        .filter(|date| (1..=9998).contains(&date.year()))
        .ok_or_else(|| format!("{text:?} is not a date; write it as 2026-06-01, 1 jun, today, tomorrow, fri or +3"))
}

fn days_from(typed: &str, today: NaiveDate) -> Option<NaiveDate> {
    let (count, unit) = typed.strip_suffix('w').map_or((typed.trim_end_matches('d'), 1), |weeks| (weeks, 7));
    today.checked_add_signed(chrono::TimeDelta::try_days(i64::from(count.parse::<i32>().ok()?) * unit)?)
}

/// A weekday's name, or two letters or more of it.
pub(crate) fn weekday(typed: &str) -> Option<Weekday> {
    let names = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    let typed = typed.to_lowercase();
    let index = names.iter().position(|name| typed.len() >= 2 && name.starts_with(&typed))?;
    Weekday::try_from(index as u8).ok()
}

fn month(typed: &str) -> Option<u32> {
    let is_named =
        |number: &u8| Month::try_from(*number).is_ok_and(|month| month.name().to_lowercase().starts_with(typed));
    (1..=12).find(|number| typed.len() >= 3 && is_named(number)).map(u32::from)
}

fn number(digits: &str) -> Option<u32> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

fn calendar_date(typed: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Option<NaiveDate> {
    let mut parts: Vec<&str> = typed.split([' ', '-', '.', '/', ',']).filter(|part| !part.is_empty()).collect();
    // The program's own dates, such as "Fri 1 Oct 2021", read back.
    let stated_weekday = parts.first().and_then(|part| weekday(part));
    parts.drain(..usize::from(stated_weekday.is_some()));
    let day_and_month = |first: &str, second: &str| match (month(first), month(second)) {
        (Some(month), None) => Some((number(second)?, month)),
        (None, Some(month)) => Some((number(first)?, month)),
        _ if typed.contains('.') => Some((number(first)?, number(second)?)),
        _ => None,
    };
    let has_stated_weekday = |date: &NaiveDate| stated_weekday.is_none_or(|day| day == date.weekday());
    let in_year = |year: &str, (day, month)| {
        if year.len() == 4 { NaiveDate::from_ymd_opt(number(year)?.cast_signed(), month, day) } else { None }
    };
    let date = match parts[..] {
        [packed] if packed.len() == 8 && packed.is_ascii() => {
            in_year(&packed[..4], (number(&packed[6..])?, number(&packed[4..6])?))
        }
        [year, month, day] if year.len() == 4 && number(year).is_some() => {
            in_year(year, (number(day)?, number(month)?))
        }
        [first, second, year] => in_year(year, day_and_month(first, second)?),
        [first, second] => {
            let (day, month) = day_and_month(first, second)?;
            let of_year = |year| NaiveDate::from_ymd_opt(year, month, day);
            let years = (span.start().year()..=span.end().year()).chain(today.year()..=today.year() + 8);
            years
                .filter_map(of_year)
                .filter(has_stated_weekday)
                .min_by_key(|date| (!span.contains(date), *date < today, (*date - today).abs()))
        }
        _ => None,
    };
    date.filter(has_stated_weekday)
}

/// Reads `8:05`, `08:05:30`, `0805`, `8.05`, `8h05`, `8`, `8pm`, `8:05 am`, `noon` or `midnight`.
pub(crate) fn time(text: &str) -> Result<NaiveTime, String> {
    time_of_day(&text.trim().to_lowercase())
        .ok_or_else(|| format!("{text:?} is not a time of day; write it as 08:05, 8 or 8:05pm"))
}

fn time_of_day(typed: &str) -> Option<NaiveTime> {
    let typed = match typed {
        "noon" => "12",
        "midnight" => "0",
        _ => typed,
    };
    let halves = [("am", 0), ("a", 0), ("pm", 12), ("p", 12)];
    let half = halves.iter().find_map(|&(suffix, hours)| Some((typed.strip_suffix(suffix)?.trim_end(), hours)));
    let clock = half.map_or(typed.strip_suffix('h').unwrap_or(typed), |(clock, _)| clock);
    let two_digits = |digits: &str| if digits.len() == 2 { number(digits) } else { None };
    let (hour, minute, second) = match clock.split([':', '.', 'h']).collect::<Vec<_>>()[..] {
        [hour] if hour.len() <= 2 => (number(hour)?, 0, 0),
        [packed] if packed.len() <= 4 => (number(packed)? / 100, number(packed)? % 100, 0),
        [hour, minute] => (number(hour)?, two_digits(minute)?, 0),
        [hour, minute, second] => (number(hour)?, two_digits(minute)?, two_digits(second)?),
        _ => return None,
    };
    let hour = match half {
        Some((_, hours)) => (1..=12).contains(&hour).then_some(hour % 12 + hours)?,
        None => hour,
    };
    NaiveTime::from_hms_opt(hour, minute, second)
}

/// Reads `90s`, `5min`, `1h30`, `1.5h`, `2d` or `1d 12h`. A bare number counts in `unit`.
pub(crate) fn duration(text: &str, unit: Seconds) -> Result<Seconds, String> {
    length(&text.to_lowercase(), unit)
        .ok_or_else(|| format!("{text:?} is not a length of time; write it as 90s, 5min, 1h30 or 2d"))
}

fn length(typed: &str, unit: Seconds) -> Option<Seconds> {
    let mut rest = typed.trim();
    let mut total = 0.0;
    let mut bare = Some(unit.0);
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()));
        let after = after.trim_start();
        let (word, after) = after.split_at(after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()));
        let (seconds, smaller) = match word {
            "" if after.is_empty() => (bare?, None),
            "s" | "sec" | "secs" | "second" | "seconds" => (1, None),
            "m" | "min" | "mins" | "minute" | "minutes" => (60, Some(1)),
            "h" | "hr" | "hrs" | "hour" | "hours" => (3600, Some(60)),
            "d" | "day" | "days" => (86_400, Some(3600)),
            _ => return None,
        };
        total += digits.parse::<f64>().ok()? * f64::from(seconds);
        (rest, bare) = (after.trim_start(), smaller);
    }
    (!typed.trim().is_empty() && total <= f64::from(i32::MAX)).then(|| Seconds(total.round() as i32))
}

/// Reads `47.17,8.52`. `None` if the text is not two numbers with a comma between them.
pub(crate) fn position(text: &str) -> Option<Result<Position, String>> {
    let degrees = |part: &str| part.trim().parse::<f64>().ok().filter(|value| value.is_finite());
    let (latitude, longitude) = text.split_once(',')?;
    let position = Position { latitude: degrees(latitude)?, longitude: degrees(longitude)? };
    Some(Some(position).filter(|position| position.is_on_earth()).ok_or_else(|| {
        format!("{text:?} is not on the earth; a position is latitude (up to 90), longitude (up to 180)")
    }))
}

/// A date with a time, as ISO 8601 writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instant {
    /// Without an offset: what the clocks show at the place in question.
    Wall(NaiveDateTime),
    Exact(DateTime<FixedOffset>),
}

impl Instant {
    pub fn in_zone(self, zone: &Zone) -> Moment {
        match self {
            Self::Wall(time) => zone.moment(time),
            Self::Exact(time) => Moment(time.timestamp()),
        }
    }
}

impl FromStr for Instant {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let iso = text.trim().to_uppercase().replacen(' ', "T", 1);
        let read = |layout: &str| {
            let exact = DateTime::parse_from_str(&iso, &format!("{layout}%#z")).map(Self::Exact);
            exact.or_else(|_| NaiveDateTime::parse_from_str(&iso, layout).map(Self::Wall)).ok()
        };
        let has_whole_year = iso.find('-') == Some(4);
        let layouts = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"];
        let instant = if has_whole_year { layouts.into_iter().find_map(read) } else { None };
        instant.ok_or_else(|| {
            format!("{text:?} is not a date with a time; write it as 2026-06-01T08:00:00, with or without an offset")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn day(text: &str) -> NaiveDate {
        text.parse().unwrap()
    }

    #[test]
    fn dates_count_from_today() {
        let wednesday = day("2026-06-03");
        let span = day("2026-01-01")..=day("2026-12-31");
        for (typed, meant) in [
            ("2021-10-01", "2021-10-01"),
            ("20211001", "2021-10-01"),
            ("2021/10/1", "2021-10-01"),
            ("1.10.2021", "2021-10-01"),
            ("Fri 1 Oct 2021", "2021-10-01"),
            ("October 1, 2021", "2021-10-01"),
            (" Tomorrow ", "2026-06-04"),
            ("wed", "2026-06-03"),
            ("tuesday", "2026-06-09"),
            ("+3", "2026-06-06"),
            ("-1", "2026-06-02"),
            ("+2w", "2026-06-17"),
            ("1 oct", "2026-10-01"),
            ("1 mar", "2026-03-01"),
            ("29 feb", "2028-02-29"),
        ] {
            assert_eq!(date(typed, wednesday, &span), Ok(day(meant)), "{typed}");
        }
        for typed in
            ["", "01/06/2026", "2026-02-30", "1.6.26", "01-06-2026", "Mon 1 Oct 2021", "+99999999999", "t", "日本語日"]
        {
            assert!(date(typed, wednesday, &span).is_err(), "{typed}");
        }
    }

    #[test]
    fn times_of_day() {
        for (typed, meant) in [
            ("8", "08:00:00"),
            ("805", "08:05:00"),
            ("8.05", "08:05:00"),
            ("8:05:30 PM", "20:05:30"),
            ("12am", "00:00:00"),
            ("12pm", "12:00:00"),
        ] {
            assert_eq!(time(typed).unwrap().to_string(), meant);
        }
        for typed in ["", "24:00", "8:5", "8:60", "13pm", "-8", "+8", "80500"] {
            assert!(time(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn lengths_of_time() {
        for (typed, seconds) in
            [("5", 300), ("90s", 90), ("1h30", 5400), ("1.5 h", 5400), ("1d 12h", 129_600), ("0", 0)]
        {
            assert_eq!(duration(typed, Seconds::minutes(1)), Ok(Seconds(seconds)), "{typed}");
        }
        for typed in ["", "-5", "h", "5 5", "1:30", "5 weeks", "99999999999"] {
            assert!(duration(typed, Seconds::minutes(1)).is_err(), "{typed}");
        }
    }

    #[test]
    fn instants_with_and_without_an_offset() {
        let zone = Zone::named("Europe/Zurich").unwrap();
        for typed in
            ["2026-06-01T08:00:00", "2026-06-01 08:00", "2026-06-01T06:00:00.000Z", "2026-06-01T11:30:00+05:30"]
        {
            assert_eq!(typed.parse::<Instant>().unwrap().in_zone(&zone), Moment(1_780_293_600), "{typed}");
        }
        assert!("26-06-01T08:00:00".parse::<Instant>().is_err());
    }
}
