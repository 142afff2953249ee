//! The demo has all that a first look at the planner needs, on every day.

mod contents;
mod journeys;

use std::sync::LazyLock;

use anyday::{Engine, Moment, Progress, StopId, demo};
use chrono::NaiveDate;

/// The demo for 2027 and the January after it.
static DEMO: LazyLock<Engine> = LazyLock::new(|| {
    let engine = Engine::new(demo::timetable(date("2027-01-15")));
    engine.preprocess(&Progress::new()).unwrap();
    engine
});

fn date(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn stop(id: &str) -> StopId {
    DEMO.timetable().find_stop(id).unwrap_or_else(|| panic!("no stop {id}"))
}

fn at(date: NaiveDate, hour: u32) -> Moment {
    DEMO.timetable().zone(stop("aurach-hbf")).moment(date.and_hms_opt(hour, 0, 0).unwrap())
}
