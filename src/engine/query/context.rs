//! All that a question is answered from.

use std::sync::OnceLock;

use crate::engine::api::request::QueryError;
use crate::engine::api::run::Run;
use crate::engine::changes::RunId;
use crate::engine::index::Index;
use crate::engine::network::{Direction, TransitData};
use crate::engine::overlay::Overlay;
use crate::engine::search::Scratch;
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::support::cache::Pool;
use crate::timetable::{Day, Moment, Place, Seconds, Timetable};

/// The spare memory of searches, for each direction.
pub type ScratchPools = [Pool<Scratch>; 2];

/// A timetable under one list of changes, with whatever preprocessing there is.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub transit: &'a TransitData,
    pub overlay: &'a Overlay,
    /// Another thread may fill it while a long question is being answered.
    pub index: &'a OnceLock<Index>,
    pub scratch: &'a ScratchPools,
}

impl<'a> Context<'a> {
    pub fn timetable(self) -> &'a Timetable {
        &self.transit.timetable
    }

    /// Returns the days in view of a search that covers `length` from `origin` on, forward or backward.
    pub fn horizon(self, direction: Direction, origin: Moment, length: Seconds) -> SearchHorizon<'a> {
        SearchHorizon::new(self.transit, self.overlay, self.index.get(), direction, origin, length)
    }

    pub fn with_scratch<R>(self, direction: Direction, work: impl FnOnce(&mut Scratch) -> R) -> R {
        let make = || Scratch::new(self.transit.network(direction), self.timetable());
        self.scratch[direction as usize].with(make, work)
    }

    /// A run as the changes leave it. An extra run may not be there.
    pub fn run(self, id: &RunId, day: Day) -> Option<Run> {
        match (self.overlay.amendments.run(self.timetable(), id, day), id) {
            (Some(run), _) => Some(Run::amended(self.transit, run, day)),
            (None, &RunId::Scheduled(trip)) => Some(Run::scheduled(self.transit, trip, day)),
            (None, RunId::Extra(_)) => None,
        }
    }

    /// Refuses a stretch of time whose dates at `place` are all outside the span and see nothing move.
    pub fn check_dates(self, place: &Place, from: Moment, until: Moment) -> Result<(), QueryError> {
        if until < from {
            return Err(QueryError::Invalid("the window ends before it starts".to_owned()));
        }
        let moving = &self.overlay.moving;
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
