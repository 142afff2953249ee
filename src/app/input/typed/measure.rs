//! Lengths of time, distances and speeds.

use super::text::plain;
use crate::timetable::Seconds;

const METRES_A_MILE: f64 = 1609.344;

/// Reads `90s`, `5min`, `1h30`, `1.5h`, `2d` or `1d 12h`. A bare number counts in `unit`.
pub(crate) fn duration(text: &str, unit: Seconds) -> Result<Seconds, String> {
    length(&plain(text), unit)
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

/// Reads `500m`, `0.5 km`, `1000ft` or `0.25mi` as metres, which a bare number is.
pub(crate) fn distance(text: &str) -> Result<f64, String> {
    let metres = amount_and_unit(&plain(text)).and_then(|(amount, unit)| match unit {
        "" | "m" | "metre" | "metres" | "meter" | "meters" => Some(amount),
        "km" => Some(rounded(amount * 1000.0)),
        "ft" | "feet" => Some(rounded(amount * 0.3048)),
        "mi" | "mile" | "miles" => Some(rounded(amount * METRES_A_MILE)),
        _ => None,
    });
    metres.ok_or_else(|| format!("{text:?} is not a distance; write it as 500m, 0.5km or 1000ft"))
}

/// Reads `1.4m/s`, `5 km/h` or `3mph` as metres a second, which a bare number is.
pub(crate) fn speed(text: &str) -> Result<f64, String> {
    let speed = amount_and_unit(&plain(text)).and_then(|(amount, unit)| match unit {
        "" | "m/s" => Some(amount),
        "km/h" | "kmh" | "kph" => Some(rounded(amount / 3.6)),
        "mph" => Some(rounded(amount * METRES_A_MILE / 3600.0)),
        _ => None,
    });
    speed.ok_or_else(|| format!("{text:?} is not a speed; write it as 1.4m/s, 5km/h or 3mph"))
}

fn amount_and_unit(typed: &str) -> Option<(f64, &str)> {
    let (amount, unit) = typed.split_at(typed.rfind(|sign: char| sign.is_ascii_digit() || sign == '.')? + 1);
    Some((amount.parse().ok()?, unit.trim_start()))
}

/// A converted value is shown again, where three decimals are plenty.
fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}
