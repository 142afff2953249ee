//! The `reach_season` request: the time to every stop on every date.

use anyhow::{Result, anyhow};
use chrono::{NaiveDate, NaiveTime};
use serde::Serialize;

use super::Batch;
use super::questions::{options, place};
use crate::app::json::Fields;
use crate::base::progress::Progress;
use crate::engine::ReachSeason;
use crate::timetable::{Seconds, Timetable};

#[derive(Serialize)]
struct ReachSeasonReply<'a> {
    first_date: NaiveDate,
    stops: Vec<StopSeason<'a>>,
}

#[derive(Serialize)]
struct StopSeason<'a> {
    stop: &'a str,
    /// One for each date of the span.
    seconds: Vec<Option<Seconds>>,
}

impl<'a> ReachSeasonReply<'a> {
    fn new(timetable: &'a Timetable, season: &ReachSeason) -> Self {
        let stop = |stop| StopSeason { stop: &timetable.stop(stop).id, seconds: season.times_to(stop).collect() };
        Self { first_date: *timetable.span().start(), stops: season.stops().map(stop).collect() }
    }
}

impl Batch {
    pub(super) fn reach_season(&mut self, mut fields: Fields) -> Result<String> {
        let timetable = self.engine.timetable();
        let from = place(&mut fields, "from", timetable)?;
        let at = fields.required_with("at", time_of_day)?;
        let budget = fields.length("within")?.unwrap_or(timetable.options().max_journey);
        let options = options(&mut fields, timetable)?;
        fields.finish()?;
        let season = self.timed(|engine| engine.reach_season(&from, at, budget, &options, &Progress::new()))?;
        self.reply(ReachSeasonReply::new(self.engine.timetable(), &season))
    }
}

fn time_of_day(text: &str) -> Result<NaiveTime> {
    let seconds = Seconds::parse_clock(text).and_then(|time| u32::try_from(time.0).ok());
    let time = seconds.and_then(|seconds| NaiveTime::from_num_seconds_from_midnight_opt(seconds, 0));
    time.ok_or_else(|| anyhow!("{text:?} is not a time of day; write it as 08:00:00, up to 23:59:59"))
}
