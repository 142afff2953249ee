//! The one way in which a time of a journey, a run or a board is shown.
//!
//! The scheduled time comes first. If the clock will show another minute, the delay and the real time follow, as in
//! `17:19 +3 (17:22)`. The delay is the difference of the two as they are shown, so the three always add up.

use std::fmt;

use chrono::NaiveDate;

use super::format::{self, Clock};
use crate::advice::times;
use crate::engine::{Call, Journey, Run};
use crate::timetable::{Moment, Seconds, StopId, Timetable, Zone};

/// It stands before a time that is only an estimate.
pub(crate) const ESTIMATE_MARK: &str = "~";

/// What a clock shows at one instant, with what it takes to read that right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub time: String,
    /// How many days it lies after the date that the reader has in mind.
    pub days_later: i64,
    /// A space and the zone's short name, where the time could be misread without it. Otherwise it is empty.
    pub zone: String,
}

impl fmt::Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.days_later {
            0 => write!(formatter, "{}{}", self.time, self.zone),
            days => write!(formatter, "{}{days:+}{}", self.time, self.zone),
        }
    }
}

/// A time as it is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ShownTime {
    pub scheduled: Reading,
    /// Whole minutes.
    pub delay: Seconds,
    /// It is there if there is a delay.
    pub actual: Option<Reading>,
}

impl ShownTime {
    /// `+12` or `-3`, or nothing.
    pub fn delay_words(&self) -> String {
        if self.actual.is_some() { format!("{:+}", self.delay.0 / 60) } else { String::new() }
    }

    /// What follows the scheduled time: `+3 (17:22)`, or nothing.
    pub fn change_words(&self) -> String {
        self.actual.as_ref().map_or_else(String::new, |actual| format!("{} ({actual})", self.delay_words()))
    }
}

/// Shows the times of one journey, run or board.
#[derive(Clone, Copy)]
pub(crate) struct TimeWriter<'a> {
    timetable: &'a Timetable,
    clock: Clock,
    /// Times on another date are marked.
    date: NaiveDate,
    /// Whether clocks differ among the places shown, so that every time names its zone.
    names_zones: bool,
    /// Whether exact times leave room for the [`ESTIMATE_MARK`] of others in their column.
    indents: bool,
}

impl<'a> TimeWriter<'a> {
    /// For a column with the times of these calls.
    pub fn of_calls<'r>(
        timetable: &'a Timetable,
        clock: Clock,
        date: NaiveDate,
        calls: impl IntoIterator<Item = (&'r Run, Call)>,
    ) -> Self {
        let mut writer = Self { timetable, clock, date, names_zones: false, indents: false };
        let mut first_stop: Option<StopId> = None;
        for (run, call) in calls {
            let first = *first_stop.get_or_insert(call.stop);
            let offset = |stop| *timetable.zone(stop).local(call.departure).offset();
            writer.names_zones |= offset(first) != offset(call.stop);
            writer.indents |= run.is_estimated(&call);
        }
        writer
    }

    pub fn of_journey(timetable: &'a Timetable, clock: Clock, date: NaiveDate, journey: &Journey) -> Self {
        let calls =
            journey.rides().flat_map(|ride| (ride.board..=ride.alight).map(|index| (&ride.run, ride.run.call(index))));
        Self::of_calls(timetable, clock, date, calls)
    }

    /// For times that do not stand below each other.
    pub fn in_line(self) -> Self {
        Self { indents: false, ..self }
    }

    /// When the journey leaves and when it arrives. A walk at either end moves with the ride next to it.
    pub fn ends(self, journey: &Journey) -> [ShownTime; 2] {
        let (origin, destination) = format::journey_zones(self.timetable, journey);
        let late = times::lateness(journey);
        let arrival = times::arrival_as_told(journey);
        let starts_roughly = journey.rides().next().is_some_and(|ride| ride.run.is_estimated(&ride.start()));
        let ends_roughly = journey.rides().next_back().is_some_and(|ride| ride.run.is_estimated(&ride.end()));
        [
            self.in_line().shown(origin, journey.departure - late.departure, journey.departure, starts_roughly),
            self.in_line().shown(destination, arrival - late.arrival, arrival, ends_roughly),
        ]
    }

    /// A call's arrival or departure, given as its scheduled and its actual time.
    pub fn call(self, run: &Run, call: &Call, (scheduled, actual): (Moment, Moment)) -> ShownTime {
        self.shown(self.timetable.zone(call.stop), scheduled, actual, run.is_estimated(call))
    }

    /// A time that has no schedule, such as the start of a walk.
    pub fn at(self, zone: &Zone, moment: Moment) -> ShownTime {
        self.shown(zone, moment, moment, false)
    }

    fn shown(self, zone: &Zone, scheduled: Moment, actual: Moment, is_estimate: bool) -> ShownTime {
        let clocks_change = zone.local(scheduled).offset() != zone.local(actual).offset();
        let reading = |moment: Moment| {
            let local = zone.local(moment);
            let names_zone = self.names_zones || clocks_change || zone.is_repeated(moment);
            Reading {
                time: self.clock.time(local),
                days_later: (local.date_naive() - self.date).num_days(),
                zone: if names_zone { format!(" {}", zone.abbreviation(moment)) } else { String::new() },
            }
        };
        let mark = match (is_estimate, self.indents) {
            (true, _) => ESTIMATE_MARK,
            (false, true) => " ",
            (false, false) => "",
        };
        let delay = times::whole_minutes(scheduled, actual);
        let mut first = reading(scheduled);
        // The mark touches the hour, also where a 12-hour clock pads that.
        first.time.insert_str(first.time.len() - first.time.trim_start().len(), mark);
        let unpadded = |reading: Reading| Reading { time: reading.time.trim_start().to_owned(), ..reading };
        ShownTime { scheduled: first, delay, actual: (delay != Seconds::ZERO).then(|| unpadded(reading(actual))) }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use chrono::DateTime;

    use super::*;
    use crate::demo;

    static TIMETABLE: LazyLock<Timetable> = LazyLock::new(|| demo::timetable("2026-07-04".parse().unwrap()));

    /// The words for an instant in Zürich and a delay in seconds.
    fn words(scheduled: &str, late: i32) -> String {
        let scheduled = DateTime::parse_from_rfc3339(scheduled).unwrap();
        let writer = TimeWriter::of_calls(&TIMETABLE, Clock::Hours24, scheduled.date_naive(), []);
        let moment = Moment(scheduled.timestamp());
        let shown = writer.shown(TIMETABLE.clock(), moment, moment + Seconds(late), false);
        format!("{} {}", shown.scheduled, shown.change_words()).trim().to_owned()
    }

    #[test]
    fn the_scheduled_time_the_delay_and_the_real_time_add_up() {
        assert_eq!(words("2026-07-04T17:29:00+02:00", 59), "17:29");
        assert_eq!(words("2026-07-04T17:19:00+02:00", 230), "17:19 +3 (17:22)");
        assert_eq!(words("2026-07-04T17:19:50+02:00", 10), "17:19 +1 (17:20)");
        assert_eq!(words("2026-07-04T17:19:30+02:00", -100), "17:19 -2 (17:17)");
        assert_eq!(words("2026-07-04T23:58:00+02:00", 300), "23:58 +5 (00:03+1)");
    }

    #[test]
    fn a_time_names_its_zone_when_the_clocks_change() {
        assert_eq!(words("2026-10-25T01:59:00+02:00", 0), "01:59");
        assert_eq!(words("2026-10-25T02:50:00+02:00", 1200), "02:50 CEST +20 (02:10 CET)");
        assert_eq!(words("2026-10-25T02:59:00+01:00", 0), "02:59 CET");
        assert_eq!(words("2026-10-25T03:00:00+01:00", 0), "03:00");
        assert_eq!(words("2026-03-29T01:50:00+01:00", 1200), "01:50 CET +20 (03:10 CEST)");
    }
}
