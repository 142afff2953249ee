//! The places, the time and the options, which all views share.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use crate::advice::around::Timing;
use crate::app::input::place::ChosenPlace;
use crate::engine::Options;
use crate::timetable::{Moment, Timetable};

pub(crate) fn timing_name(timing: Timing) -> &'static str {
    match timing {
        Timing::LeaveAfter => "Leave after",
        Timing::ArriveBy => "Arrive by",
        Timing::LastOfDay => "Last of the day",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Search {
    pub from: ChosenPlace,
    pub to: ChosenPlace,
    pub date: NaiveDate,
    pub time: NaiveTime,
    /// The date and time as an instant, for the hour that a clock change repeats. It counts only while they agree.
    pub instant: Option<Moment>,
    pub timing: Timing,
    pub options: Options,
}

impl Search {
    /// Sets the date and the time. The midnight that ends the timetable has no date in it, so the second before stands
    /// in.
    pub fn set_clocks(&mut self, wall: NaiveDateTime, timetable: &Timetable) {
        let last = timetable.span().end().and_hms_opt(23, 59, 59).expect("a time of day");
        let wall = wall.min(last);
        self.date = wall.date();
        self.time = wall.time();
    }

    /// Sets the date and the time to those of an instant at the origin.
    pub fn set_instant(&mut self, instant: Moment, timetable: &Timetable) {
        self.set_clocks(timetable.zone_at(&self.from.place).local(instant).naive_local(), timetable);
        self.instant = Some(instant);
    }

    /// The names of the origin and the destination, where those are positions that have one.
    pub fn position_names(&self) -> [Option<&str>; 2] {
        [self.from.position_name(), self.to.position_name()]
    }

    pub fn wall(&self) -> NaiveDateTime {
        self.date.and_time(self.time)
    }

    /// The next multiple of so many minutes, in the direction of their sign.
    pub fn next_round_time(&self, minutes: i64) -> NaiveDateTime {
        let past = i64::from(self.time.minute()) % minutes.abs();
        let step = if minutes < 0 && past > 0 { -past } else { minutes - past };
        self.date.and_time(whole_minute(self.time)) + TimeDelta::minutes(step)
    }

    /// The chosen time of day at the origin, on any date.
    pub fn start_on(&self, timetable: &Timetable, date: NaiveDate) -> Moment {
        let (zone, wall) = (timetable.zone_at(&self.from.place), date.and_time(self.time));
        self.instant.filter(|&instant| zone.local(instant).naive_local() == wall).unwrap_or_else(|| zone.moment(wall))
    }

    /// The instant around which journeys are listed.
    pub fn pivot(&self, timetable: &Timetable) -> Moment {
        match self.timing {
            Timing::LeaveAfter => self.start_on(timetable, self.date),
            Timing::ArriveBy => timetable.zone_at(&self.to.place).moment(self.date.and_time(self.time)),
            Timing::LastOfDay => {
                timetable.zone_at(&self.from.place).midnight(self.date.succ_opt().unwrap_or(self.date))
            }
        }
    }
}

pub(crate) fn whole_minute(time: NaiveTime) -> NaiveTime {
    time.with_second(0).unwrap_or(time)
}
