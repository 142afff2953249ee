//! Instants, and wall-clock time in a zone.

use jiff::Timestamp;
use jiff::civil::Date;

/// Seconds since the Unix epoch.
pub type Instant = i64;
/// A length of time, or a time of the service day.
pub type Secs = i64;
/// An IANA name.
pub type ZoneName = &'static str;

pub const MINUTE: Secs = 60;
pub const HOUR: Secs = 60 * MINUTE;
pub const DAY: Secs = 24 * HOUR;

pub fn wall(zone: ZoneName, date: Date, hour: i8, minute: i8, second: i8) -> Instant {
    date.at(hour, minute, second, 0).in_tz(zone).unwrap().timestamp().as_second()
}

pub fn service_start(zone: ZoneName, date: Date) -> Instant {
    wall(zone, date, 12, 0, 0) - 12 * HOUR
}

pub fn date_at(zone: ZoneName, instant: Instant) -> Date {
    Timestamp::from_second(instant).unwrap().in_tz(zone).unwrap().date()
}

pub fn days_after(date: Date, days: i64) -> Date {
    date + jiff::Span::new().days(days)
}

/// Both ends included.
pub fn dates(first: Date, last: Date) -> impl Iterator<Item = Date> {
    first.series(jiff::Span::new().days(1)).take_while(move |&date| date <= last)
}

pub fn show(zone: ZoneName, instant: Instant) -> String {
    Timestamp::from_second(instant).unwrap().in_tz(zone).unwrap().strftime("%m-%d %H:%M:%S%:z").to_string()
}

pub fn gtfs_time(time: Secs) -> String {
    format!("{:02}:{:02}:{:02}", time / HOUR, time / MINUTE % 60, time % 60)
}

pub fn gtfs_date(date: Date) -> String {
    date.strftime("%Y%m%d").to_string()
}
