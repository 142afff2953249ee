//! What the property tests ask about changes, in public types.

#![allow(missing_docs, reason = "it is no part of the library's interface")]

use std::ops::Range;

use chrono::NaiveDate;

use super::assessor::Assessor;
use super::connection::{Connection, Obstacle};
use super::places::{Shift, Shifts};
use super::subject::Subject;
use crate::advice::reach::Outset;
use crate::base::progress::Progress;
use crate::engine::{BoardEntry, Engine, Options, QueryError};
use crate::places::PlaceIndex;
use crate::timetable::{Moment, Place, Seconds, StopId};

/// Some of an engine's changes, or one update of the message among them.
pub struct Probe<'a> {
    engine: &'a Engine,
    index: &'a PlaceIndex,
    subject: Subject,
}

pub struct Found {
    pub feeder: BoardEntry,
    pub onward: BoardEntry,
    pub spare: Seconds,
    pub missed_by: Option<Seconds>,
    pub wait: Option<Seconds>,
}

/// A place by its first stop, with the arrivals there without the changes and with them.
pub type Arrivals = (StopId, Option<Moment>, Option<Moment>);

impl<'a> Probe<'a> {
    pub fn new(engine: &'a Engine, index: &'a PlaceIndex, changes: Range<usize>, update: Option<usize>) -> Self {
        let subject =
            update.map_or(Subject::Changes(changes.clone()), |run| Subject::Update { change: changes.start, run });
        Self { engine, index, subject }
    }

    /// Returns those broken, and those made.
    pub fn connections(&self, date: NaiveDate) -> [Vec<Found>; 2] {
        let assessor = Assessor::new(self.engine, self.index, date);
        let all = assessor.connections(&self.subject, &Progress::new()).expect("nobody cancels it");
        let found = |Connection { feeder, onward, spare, obstacle, next, .. }| {
            let missed_by = if let Obstacle::Missed(by) = obstacle { Some(by) } else { None };
            Found { feeder, onward, spare, missed_by, wait: next.map(|next| next.wait) }
        };
        [all.broken, all.made].map(|list| list.into_iter().map(found).collect())
    }

    /// Returns the places that are reached later, and those reached sooner.
    pub fn places(
        &self,
        from: &Place,
        at: Moment,
        budget: Seconds,
        options: &Options,
    ) -> Result<[Vec<Arrivals>; 2], QueryError> {
        let outset = Outset { engine: self.engine, index: self.index, from, at, budget, options };
        let shifts = Shifts::between(&self.subject.left_out(self.engine), outset)?;
        let arrivals = |shift: Shift| (shift.place.place(self.index).stops[0], shift.before, shift.after);
        Ok([shifts.later, shifts.sooner].map(|list| list.into_iter().map(arrivals).collect()))
    }
}
