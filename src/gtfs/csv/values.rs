//! Numbers, times, dates and colours, as feeds and spreadsheets spell them.

use chrono::NaiveDate;
use unicode_normalization::UnicodeNormalization;

use crate::timetable::Seconds;

/// Reads a finite number with a decimal point or comma, and perhaps marks between thousands.
pub(in crate::gtfs) fn decimal(text: &str) -> Option<f64> {
    let number = text.parse().ok().or_else(|| respell(text)?.parse().ok());
    number.filter(|number: &f64| number.is_finite())
}

fn respell(text: &str) -> Option<String> {
    // Full-width digits, as East Asian keyboards type them, become plain ones.
    let text = text.nfkc().collect::<String>().replace('\u{2212}', "-");
    if text.parse::<f64>().is_ok() {
        return Some(text);
    }
    let last_mark = text.rfind([',', '.']).filter(|&at| !text[..at].contains(&text[at..=at]));
    let (whole, fraction) = last_mark.map_or((text.as_str(), ""), |at| (&text[..at], &text[at + 1..]));
    let groups: Vec<&str> = whole.split([',', '.', ' ', '\'']).collect();
    groups[1..].iter().all(|group| group.len() == 3).then(|| format!("{}.{fraction}", groups.concat()))
}

/// Tells whether `mark` could stand for a decimal point as well as between thousands, as in `1,200`.
pub(in crate::gtfs) fn may_group_thousands(text: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3 && digits(head) && digits(tail)
    })
}

/// Reads a number that is not negative. It is usually whole, so `1.200` could mean two numbers and is refused.
fn amount(text: &str) -> Option<f64> {
    let ambiguous = may_group_thousands(text, '.') || may_group_thousands(text, ',');
    decimal(text).filter(|&number| number >= 0.0 && !ambiguous)
}

/// Reads a whole number that is not negative; a spreadsheet may have made it `12.0`.
pub(in crate::gtfs) fn whole(text: &str) -> Option<u32> {
    let respelt = || amount(text).filter(|&number| number.fract() == 0.0 && number <= u32::MAX.into());
    text.parse().ok().or_else(|| respelt().map(|number| number as u32))
}

/// Reads one of the numbers from 0 to `LAST`.
pub(in crate::gtfs) fn code<const LAST: u32>(text: &str) -> Option<u32> {
    whole(text).filter(|&code| code <= LAST)
}

pub(in crate::gtfs) fn flag(text: &str) -> Option<bool> {
    code::<1>(text).map(|code| code == 1).or_else(|| text.to_ascii_lowercase().parse().ok())
}

/// Reads a number of seconds, and rounds it up.
pub(in crate::gtfs) fn seconds(text: &str) -> Option<Seconds> {
    amount(text).map(|seconds| Seconds(seconds.ceil() as i32))
}

/// Reads `08:05:00`, `8:05`, `25:10:00`, `8:05 PM` or `08:05:00.000`.
pub(in crate::gtfs) fn time(text: &str) -> Option<Seconds> {
    // Nearly every time is spelt like this, and a large feed has tens of millions.
    if let &[hour_tens, hours, b':', minute_tens, minutes, b':', second_tens, seconds] = text.as_bytes() {
        let pair = |tens: u8, ones: u8, most_tens: u8| {
            ((b'0'..=most_tens).contains(&tens) && ones.is_ascii_digit())
                .then(|| i32::from(tens - b'0') * 10 + i32::from(ones - b'0'))
        };
        let (hours, minutes) = (pair(hour_tens, hours, b'9')?, pair(minute_tens, minutes, b'5')?);
        return Some(Seconds(hours * 3600 + minutes * 60 + pair(second_tens, seconds, b'5')?));
    }
    let lower = text.to_ascii_lowercase();
    for (suffix, half_day) in [("am", Seconds::ZERO), ("pm", Seconds::hours(12))] {
        if let Some(clock) = lower.strip_suffix(suffix) {
            let on_the_dial = Seconds::hours(1)..Seconds::hours(13);
            let time = Seconds::parse_clock(clock.trim_end()).filter(|time| on_the_dial.contains(time))?;
            return Some(Seconds(time.0 % Seconds::hours(12).0) + half_day);
        }
    }
    let no_fraction = text.split_once('.').filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
    Seconds::parse_clock(no_fraction.map_or(text, |(clock, _)| clock))
}

/// A date such as `01/06/2026`, which is in June in London and in January in New York.
#[derive(Debug, PartialEq)]
pub(in crate::gtfs) struct AmbiguousDate;

/// Reads `20260601`, `2026-06-01` or `1.6.2026`, and other orders where only one reading is a date.
pub(in crate::gtfs) fn date(text: &str) -> Option<Result<NaiveDate, AmbiguousDate>> {
    let on = |year: u32, month, day| if year <= 9999 { NaiveDate::from_ymd_opt(year as i32, month, day) } else { None };
    if let Some(number) = whole(text) {
        // A shorter number has a year of two digits, or is a spreadsheet's count of days.
        if text.len() < 8 {
            return None;
        }
        return on(number / 10_000, number / 100 % 100, number % 100).map(Ok);
    }
    let at_midnight =
        text.split_once(['T', ' ']).filter(|(_, clock)| time(clock.trim_end_matches('Z')) == Some(Seconds::ZERO));
    let text = at_midnight.map_or(text, |(date, _)| date);
    let parts: Vec<&str> = text.split(['-', '/', '.']).collect();
    let &[first, second, third] = parts.as_slice() else { return None };
    let (a, b, c) = (first.parse().ok()?, second.parse().ok()?, third.parse().ok()?);
    match (first.len(), third.len()) {
        (4, _) => on(a, b, c).map(Ok),
        (_, 4) if text.contains('.') => on(c, b, a).map(Ok),
        (_, 4) => match (on(c, b, a), on(c, a, b)) {
            (Some(one), Some(other)) if one != other => Some(Err(AmbiguousDate)),
            (one, other) => one.or(other).map(Ok),
        },
        (1 | 2, 2) => Some(Err(AmbiguousDate)),
        _ => None,
    }
}

pub(in crate::gtfs) fn colour(text: &str) -> Option<[u8; 3]> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    if digits.len() != 6 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        for text in ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345E3", "１２３４．５"] {
            assert_eq!(decimal(text), Some(1234.5), "{text}");
        }
        for text in ["NaN", "inf", "n/a", "1,2,3", "12 5", "47.1 N", "", ","] {
            assert_eq!(decimal(text), None, "{text}");
        }
        assert_eq!(["12", "12.0", "12,0", "1.2e1"].map(whole), [Some(12); 4]);
        assert_eq!(["1.000", "1,000", "12.5", "-1", "5e10"].map(whole), [None; 5]);
        assert_eq!(["90.2", "1.200", "-5"].map(seconds), [Some(Seconds(91)), None, None]);
    }

    #[test]
    fn times() {
        assert_eq!(["08:05:00", "8:05", "8:05:00 AM", "08:05:00.000"].map(time), [Some(Seconds(29_100)); 4]);
        assert_eq!(["12:30 am", "12:30PM", "100:00:00"].map(time), [1800, 45_000, 360_000].map(|at| Some(Seconds(at))));
        assert_eq!(["08:60:00", "0805", "8.05", "13:00 PM", "-1:00:00", "08:05:0x"].map(time), [None; 6]);
    }

    #[test]
    fn dates() {
        let june = |day| NaiveDate::from_ymd_opt(2026, 6, day).map(Ok);
        for text in ["20260601", "2026-06-01", "2026/6/1", "01.06.2026", "2026-06-01 00:00:00", "20.260.601"] {
            assert_eq!(date(text), june(1), "{text}");
        }
        assert_eq!(["30/06/2026", "6/30/2026", "06/06/2026"].map(date), [june(30), june(30), june(6)]);
        assert_eq!(["01/06/2026", "26-06-01"].map(date), [Some(Err(AmbiguousDate)), Some(Err(AmbiguousDate))]);
        assert_eq!(["20260631", "260601", "46174", "2026-06"].map(date), [None, None, None, None]);
    }
}
