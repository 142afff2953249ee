//! The places, the time and the options, which all views share.

use chrono::{NaiveDate, NaiveTime, Timelike};

use crate::advice::listing::Timing;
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
    pub timing: Timing,
    pub options: Options,
}

impl Search {
    /// The chosen time of day at the origin, on any date.
    pub fn start_on(&self, timetable: &Timetable, date: NaiveDate) -> Moment {
        timetable.zone_at(&self.from.place).moment(date.and_time(self.time))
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
