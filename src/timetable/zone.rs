//! Time zones. The only module that knows `jiff`.

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Timelike};
use jiff::tz::TimeZone;

use super::{Moment, Seconds};

/// An IANA time zone, which turns instants into wall-clock times and back.
///
/// ```
/// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// # let timetable = anyday::demo::timetable(date);
/// let zone = timetable.zone(timetable.find_stop("aurach-hbf").unwrap());
/// assert_eq!(zone.name(), "Europe/Zurich");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone(TimeZone);

/// Instants are clamped to the years 1 to 9998, which both date libraries can spell.
const INSTANTS: (i64, i64) = (-62_135_596_800, 253_370_764_799);

fn timestamp(moment: Moment) -> jiff::Timestamp {
    jiff::Timestamp::from_second(moment.0.clamp(INSTANTS.0, INSTANTS.1)).expect("clamped")
}

impl Zone {
    /// Finds the zone with this IANA name, such as `Europe/Zurich`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        TimeZone::get(name).ok().filter(|zone| zone.iana_name().is_some()).map(Self)
    }

    /// Returns the IANA name, such as `Europe/Zurich`.
    pub fn name(&self) -> &str {
        self.0.iana_name().unwrap_or("UTC")
    }

    /// Returns what clocks in this zone show at `moment`, with their offset from UTC.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let zone = timetable.zone(timetable.find_stop("aurach-hbf").unwrap());
    /// assert_eq!(zone.local(anyday::Moment(0)).to_string(), "1970-01-01 01:00:00 +01:00");
    /// ```
    pub fn local(&self, moment: Moment) -> DateTime<FixedOffset> {
        let instant = timestamp(moment);
        let offset = self.0.to_offset(instant);
        let offset = FixedOffset::east_opt(offset.seconds()).expect("real offsets are under a day");
        DateTime::from_timestamp(instant.as_second(), 0).expect("clamped").with_timezone(&offset)
    }

    /// Returns the instant of a wall-clock time.
    ///
    /// When the clocks change, a repeated time means its first occurrence, and a skipped 02:30 means 03:30.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let zone = timetable.zone(timetable.find_stop("aurach-hbf").unwrap());
    /// let skipped = "2027-03-28T02:30:00".parse()?;
    /// assert_eq!(zone.local(zone.moment(skipped)).to_string(), "2027-03-28 03:30:00 +02:00");
    /// # Ok::<(), chrono::ParseError>(())
    /// ```
    pub fn moment(&self, wall: NaiveDateTime) -> Moment {
        let as_utc = wall.and_utc().timestamp();
        if !(INSTANTS.0..=INSTANTS.1).contains(&as_utc) {
            return Moment(as_utc);
        }
        let date = jiff::civil::date(wall.year() as i16, wall.month() as i8, wall.day() as i8);
        let civil = date.at(wall.hour() as i8, wall.minute() as i8, wall.second() as i8, 0);
        Moment(self.0.to_ambiguous_timestamp(civil).compatible().map_or(as_utc, |instant| instant.as_second()))
    }

    /// Returns the zone's short name at `moment`, such as `CEST`, or `UTC-03` where it has none.
    #[cfg(feature = "cli")]
    pub(crate) fn abbreviation(&self, moment: Moment) -> String {
        let info = self.0.to_offset_info(timestamp(moment));
        let prefix = if info.abbreviation().starts_with(['+', '-']) { "UTC" } else { "" };
        format!("{prefix}{}", info.abbreviation())
    }

    /// Tells whether the clocks show the time of `moment` twice, because they are put back.
    #[cfg(feature = "cli")]
    pub(crate) fn is_repeated(&self, moment: Moment) -> bool {
        self.0.to_ambiguous_timestamp(self.0.to_datetime(timestamp(moment))).is_ambiguous()
    }

    /// Returns the first instant of a calendar date.
    pub(crate) fn midnight(&self, date: NaiveDate) -> Moment {
        self.moment(date.and_time(NaiveTime::MIN))
    }

    /// Returns the last second of a calendar date.
    pub(crate) fn end_of_day(&self, date: NaiveDate) -> Moment {
        self.midnight(date.succ_opt().unwrap_or(date)) - Seconds(1)
    }

    /// Returns the instant from which a service day's times count: local noon minus 12 elapsed hours.
    pub(crate) fn service_start(&self, date: NaiveDate) -> Moment {
        self.moment(date.and_hms_opt(12, 0, 0).expect("noon exists")) - Seconds::hours(12)
    }
}
