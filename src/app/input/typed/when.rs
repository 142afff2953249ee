//! A date and a time of day in one text.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::date::date;
use super::text::plain;
use super::time::{TimeOfDay, time};

/// The most words that a date with a time has, as in `fri the 24th of june 2026 at 8:30 p. m.`
const MOST_WORDS: usize = 10;

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct When {
    pub date: Option<NaiveDate>,
    pub time: Option<TimeOfDay>,
}

/// Reads a [`date`], which may have a time before or after it.
pub(crate) fn date_or_both(text: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<When, String> {
    match date(text, today, span) {
        Ok(date) => Ok(When { date: Some(date), time: None }),
        Err(cause) => both(text, today, span).unwrap_or(Err(cause)),
    }
}

/// Reads a [`time`], which may have a date before or after it.
pub(crate) fn time_or_both(text: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<When, String> {
    match time(&words(text).join(" ")) {
        Ok(time) => Ok(When { date: None, time: Some(time) }),
        Err(cause) => both(text, today, span).unwrap_or(Err(cause)),
    }
}

fn words(text: &str) -> Vec<String> {
    let mut typed = plain(text).replace('日', "日 ");
    // The T of ISO 8601.
    if let Some(before) = typed.as_bytes().array_windows().position(is_t_between_digits) {
        typed.replace_range(before + 1..before + 2, " ");
    }
    let words = typed.split_whitespace().filter(|word| *word != "at");
    words.map(|word| word.trim_end_matches(',').to_owned()).collect()
}

fn is_t_between_digits(&[before, letter, after]: &[u8; 3]) -> bool {
    before.is_ascii_digit() && letter == b't' && after.is_ascii_digit()
}

/// `None` if the text does not look like a date with a time. An error is about the part that is at fault.
fn both(text: &str, today: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Option<Result<When, String>> {
    let words = words(text);
    if words.len() > MOST_WORDS {
        return None;
    }
    let cuts = (1..words.len()).rev().map(|cut| words.split_at(cut));
    let mut fault = None;
    for (day, hour) in cuts.flat_map(|(one, other)| [(one, other), (other, one)]) {
        let hour = hour.join(" ");
        match (date(&day.join(" "), today, span), time(&hour)) {
            (Ok(date), Ok(time)) => return Some(Ok(When { date: Some(date), time: Some(time) })),
            // A bare number, such as the 3 of `3 febuary`, need not have been meant as a time.
            (Err(cause), Ok(_)) if hour.parse::<u32>().is_err() => fault = fault.or(Some(cause)),
            (Ok(_), Err(cause)) if hour.contains(':') => fault = fault.or(Some(cause)),
            _ => {}
        }
    }
    fault.map(Err)
}
