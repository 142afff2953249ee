//! All that a question is answered from.

use std::sync::OnceLock;

use crate::engine::api::request::QueryError;
use crate::engine::api::run::Run;
use crate::engine::changes::RunId;
use crate::engine::index::Index;
use crate::engine::network::{Core, Heading};
use crate::engine::overlay::Layer;
use crate::engine::search::Scratch;
use crate::engine::search::frame::Frame;
use crate::engine::support::cache::Pool;
use crate::timetable::{Day, Moment, Place, Seconds, Timetable};

/// The spare memory of searches, for each direction.
pub type ScratchPools = [Pool<Scratch>; 2];

/// A timetable under one list of changes, with whatever preprocessing there is.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub core: &'a Core,
    pub layer: &'a Layer,
    /// Another thread may fill it while a long question is being answered.
    pub index: &'a OnceLock<Index>,
    pub scratch: &'a ScratchPools,
}

impl<'a> Context<'a> {
    pub fn timetable(self) -> &'a Timetable {
        &self.core.timetable
    }

    /// The days in view of a search that covers `length` from `origin` on, in the direction of `heading`.
    pub fn frame(self, heading: Heading, origin: Moment, length: Seconds) -> Frame<'a> {
        Frame::new(self.core, self.layer, self.index.get(), heading, origin, length)
    }

    pub fn with_scratch<R>(self, heading: Heading, work: impl FnOnce(&mut Scratch) -> R) -> R {
        let make = || Scratch::new(&self.core.network(heading).routes, self.core.stop_count());
        self.scratch[heading as usize].with(make, work)
    }

    /// A run as the changes leave it. An extra run may not be there.
    pub fn run(self, id: &RunId, day: Day) -> Option<Run> {
        match (self.layer.amendments.run(self.timetable(), id, day), id) {
            (Some(run), _) => Some(Run::amended(self.core, run, day)),
            (None, &RunId::Scheduled(trip)) => Some(Run::scheduled(self.core, trip, day)),
            (None, RunId::Extra(_)) => None,
        }
    }

    /// Refuses a stretch of time whose dates at `place` are all outside the span and see nothing move.
    pub fn check_dates(self, place: &Place, from: Moment, until: Moment) -> Result<(), QueryError> {
        if until < from {
            return Err(QueryError::Invalid("the window ends before it starts".to_owned()));
        }
        let moving = &self.layer.moving;
        if from <= *moving.end() && until >= *moving.start() {
            return Ok(());
        }
        let (zone, (first, last)) = (self.timetable().zone_at(place), self.timetable().span().into_inner());
        let date = |moment: Moment| zone.local(moment).date_naive();
        if date(from) <= last.max(date(*moving.end())) && date(until) >= first.min(date(*moving.start())) {
            return Ok(());
        }
        Err(QueryError::OutsideTimetable { date: date(from), first, last })
    }
}
