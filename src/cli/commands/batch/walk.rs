//! The request for the shortest walk.

use anyhow::Result;
use serde::Serialize;

use super::Batch;
use super::questions::{need, place};
use crate::app::json::Fields;
use crate::engine::Need;
use crate::timetable::{Length, Place, Steps, Timetable, WalkEnd};

const LONGEST_METRES: f64 = 5000.0;

#[derive(Serialize)]
struct WalkReply {
    metres: Option<u32>,
    seconds: Option<i32>,
    on_streets: Option<bool>,
}

impl Batch {
    pub(super) fn walk(&mut self, mut fields: Fields) -> Result<String> {
        let timetable = self.engine.timetable();
        let starts = ends(timetable, &place(&mut fields, "from", timetable)?);
        let goals = ends(timetable, &place(&mut fields, "to", timetable)?);
        let steps = Steps::avoided_if(need(&mut fields, "step_free")? != Need::No);
        fields.finish()?;
        let walk = self.timed(|engine| {
            let pairs = starts.iter().flat_map(|&from| goals.iter().map(move |&to| (from, to)));
            let shortest = |(from, to)| engine.timetable().walks.shortest(from, to, steps, Length::of(LONGEST_METRES));
            pairs.filter_map(shortest).min_by_key(|walk| walk.time)
        });
        self.reply(WalkReply {
            metres: walk.as_ref().map(|walk| walk.metres.round() as u32),
            seconds: walk.as_ref().map(|walk| walk.time.0),
            on_streets: walk.as_ref().map(|walk| walk.route.is_some()),
        })
    }
}

fn ends(timetable: &Timetable, place: &Place) -> Vec<WalkEnd> {
    match place {
        Place::Position(position) => vec![WalkEnd::Position(*position)],
        Place::Stops(stops) => {
            let platforms = stops.iter().flat_map(|&stop| timetable.platforms(stop));
            platforms.filter(|&stop| timetable.walks.takes_calls[stop]).map(WalkEnd::Stop).collect()
        }
    }
}
