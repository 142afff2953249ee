//! The words of a calendar's legend.

use chrono::{NaiveTime, TimeDelta};

use crate::advice::season::{Grade, Measure};
use crate::app::text::format::{self, Clock};
use crate::timetable::Seconds;

pub(crate) fn title(measure: Measure) -> &'static str {
    match measure {
        Measure::Typical => "Typical time",
        Measure::Journeys => "Journeys",
        Measure::Fastest => "Fastest",
        Measure::Transfers => "Fewest changes",
        Measure::First => "First departure",
        Measure::Last => "Last departure",
    }
}

/// What a title leaves unsaid.
pub(crate) fn gloss(measure: Measure) -> &'static str {
    if measure == Measure::Typical { ", with the wait" } else { "" }
}

/// One of a measure's values.
pub(crate) fn value(measure: Measure, value: i32, clock: Clock) -> String {
    match measure {
        Measure::Journeys => value.to_string(),
        Measure::Typical | Measure::Fastest => format::duration(Seconds::minutes(value)),
        Measure::Transfers => format::changes(value as u8),
        Measure::First | Measure::Last => {
            clock.time(NaiveTime::MIN + TimeDelta::minutes(value.into())).trim().to_owned()
        }
    }
}

/// What a day without a level has instead.
pub(crate) fn exception(grade: Grade) -> &'static str {
    match grade {
        Grade::NoConnection => "no connection",
        Grade::LeftOut => "left out",
        Grade::OnFootOnly => "on foot only",
        Grade::MorningsOnly => "mornings only",
        Grade::NightOnly => "night only",
        Grade::Level(_) => "",
    }
}
