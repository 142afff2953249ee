//! Each form with its meaning.

use chrono::NaiveDate;

use super::*;
use crate::timetable::{Moment, Position, Seconds, Zone};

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
        ("24/06/2026", "2026-06-24"),
        ("6/24/2026", "2026-06-24"),
        ("6/24/26", "2026-06-24"),
        ("06/06/2026", "2026-06-06"),
        ("Fri 05/06/2026", "2026-06-05"),
        ("12/24", "2026-12-24"),
        ("24.06.26", "2026-06-24"),
        ("1.6.26", "2026-06-01"),
        ("24-06-2026", "2026-06-24"),
        ("24-Jun-26", "2026-06-24"),
        ("24th June", "2026-06-24"),
        ("the 1st of July, 2026", "2026-07-01"),
        ("24jun", "2026-06-24"),
        ("Sept. 3rd", "2026-09-03"),
        ("next friday", "2026-06-05"),
        ("next wed", "2026-06-10"),
        ("this wed", "2026-06-03"),
        ("Fri.", "2026-06-05"),
        ("2026年6月24日", "2026-06-24"),
        ("6월 24일", "2026-06-24"),
        ("２０２６－０６－２４", "2026-06-24"),
    ] {
        assert_eq!(date(typed, wednesday, &span), Ok(day(meant)), "{typed}");
    }
    for typed in
        ["", "01/06/2026", "2026-02-30", "13/13", "8 30", "next", "Mon 1 Oct 2021", "+99999999999", "t", "日本語日"]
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
        ("8 p.m.", "20:00:00"),
        ("８：０５", "08:05:00"),
        ("9h", "09:00:00"),
    ] {
        assert_eq!(time(typed), Ok(TimeOfDay::Clock(meant.parse().unwrap())), "{typed}");
    }
    for typed in ["", "24:01", "8分", "8:5", "8:60", "13pm", "-8", "+8", "80500"] {
        assert!(time(typed).is_err(), "{typed}");
    }
}

#[test]
fn lengths_of_time() {
    for (typed, seconds) in
        [("5", 300), ("90s", 90), ("1h30", 5400), ("1.5 h", 5400), ("1d 12h", 129_600), ("0", 0), ("５ｍｉｎ", 300)]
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
    for typed in ["2026-06-01T08:00:00", "2026-06-01 08:00", "2026-06-01T06:00:00.000Z", "2026-06-01T11:30:00+05:30"] {
        assert_eq!(typed.parse::<Instant>().unwrap().in_zone(&zone), Moment(1_780_293_600), "{typed}");
    }
    assert!("26-06-01T08:00:00".parse::<Instant>().is_err());
}

#[test]
fn a_date_that_reads_two_ways_is_refused_with_that_cause() {
    let today = day("2026-06-03");
    for typed in ["05/06/2026", "01-06-2026", "5/6", "5/6/26", "24-06-26", "05/06/2026 8:30", "9am 5/6"] {
        let cause = date_or_both(typed, today, &(today..=today)).unwrap_err();
        assert!(cause.contains("could be"), "{typed}: {cause}");
    }
    for (typed, dates) in [("05/06/2026", "6 May 2026 or 5 Jun 2026;"), ("24-06-26", "26 Jun 2024 or 24 Jun 2026;")] {
        let cause = date_or_both(typed, today, &(today..=today)).unwrap_err();
        assert!(cause.contains(&format!("could be {dates}")), "{cause}");
    }
}

#[test]
fn a_date_and_a_time_in_one_text() {
    let wednesday = day("2026-06-03");
    let span = wednesday..=day("2026-12-31");
    for (typed, date, clock) in [
        ("next monday 9am", "2026-06-08", "9"),
        ("2026-06-24 08:30", "2026-06-24", "8:30"),
        ("2026-06-24T08:30:00", "2026-06-24", "8:30"),
        ("8 p.m., Fri.", "2026-06-05", "20"),
        ("24th June at 8", "2026-06-24", "8"),
        ("1 oct 21", "2026-10-01", "21"),
        ("24.06. 08", "2026-06-24", "8"),
        ("2026年6月24日8時30分", "2026-06-24", "8:30"),
        ("tomorrow 24:00", "2026-06-04", "24"),
    ] {
        let meant = Ok(When { date: Some(day(date)), time: time(clock).ok() });
        assert_eq!(date_or_both(typed, wednesday, &span), meant, "{typed}");
        assert_eq!(time_or_both(typed, wednesday, &span), meant, "{typed}");
    }
    assert_eq!(date_or_both("8.05", wednesday, &span), Ok(When { date: Some(day("2027-05-08")), time: None }));
    assert_eq!(time_or_both("8.05", wednesday, &span), Ok(When { date: None, time: time("8:05").ok() }));
}

#[test]
fn the_error_is_about_the_part_that_is_at_fault() {
    let today = day("2026-06-03");
    for (typed, cause) in [
        ("24 jun 25:00", r#""25:00" is not a time"#),
        ("31 feb 8:30", r#""31 feb" is not a date"#),
        ("3 febuary", r#""3 febuary" is not a date"#),
    ] {
        assert!(date_or_both(typed, today, &(today..=today)).unwrap_err().starts_with(cause), "{typed}");
    }
}

#[test]
fn distances_and_speeds() {
    for (typed, metres) in [("500", 500.0), ("1e3", 1000.0), ("500m", 500.0), ("0.5 KM", 500.0), ("1000ft", 304.8)] {
        assert_eq!(distance(typed), Ok(metres), "{typed}");
    }
    for (typed, meant) in [("1.23456", 1.23456), ("1.4 m/s", 1.4), ("5km/h", 1.389), ("3.6kph", 1.0), ("3mph", 1.341)] {
        assert_eq!(speed(typed), Ok(meant), "{typed}");
    }
    for typed in ["", "m", "5min", "1,500", "5 5"] {
        assert!(distance(typed).is_err() && speed(typed).is_err(), "{typed}");
    }
}

#[test]
fn positions() {
    for typed in [
        "47.5,-8",
        "47.5 -8.0",
        "(47.5, -8.0)",
        "４７．５，−８",
        "geo:47.5,-8",
        "GEO:47.5,-8,410;u=35",
        "geo:47.5,-8?z=17",
        "geo:0,0?q=47.5,-8(Home)",
    ] {
        assert_eq!(position(typed), Some(Ok(Position { latitude: 47.5, longitude: -8.0 })), "{typed}");
    }
    for typed in ["5 53", "47,5 8,5", "47.5", "(47.5, 8", "geo:0,0?q=Zug", "1.5 2.5 3.5"] {
        assert_eq!(position(typed), None, "{typed}");
    }
    assert!(position("91.0 8.0").unwrap().is_err());
}
