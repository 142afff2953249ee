//! Two places and the options, about which several questions are asked.

use chrono::NaiveDate;

use crate::engine::{Answer, Engine, Journey, Options, QueryError, Request, When};
use crate::timetable::{Moment, Place, Seconds, Timetable, Zone};

/// A request without its time, and the engine that answers it.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub engine: &'a Engine,
    pub from: &'a Place,
    pub to: &'a Place,
    pub options: &'a Options,
}

impl<'a> Query<'a> {
    /// The places and options of `request`.
    pub fn of(engine: &'a Engine, request: &'a Request) -> Self {
        Self { engine, from: &request.from, to: &request.to, options: &request.options }
    }

    pub fn timetable(self) -> &'a Timetable {
        self.engine.timetable()
    }

    /// The zone in which departures and dates are read.
    pub fn origin_zone(self) -> &'a Zone {
        self.timetable().zone_at(self.from)
    }

    pub fn request(self, when: When) -> Request {
        Request { from: self.from.clone(), to: self.to.clone(), when, options: self.options.clone() }
    }

    pub fn plan(self, when: When) -> Result<Answer, QueryError> {
        self.engine.plan(&self.request(when))
    }

    /// The same, where a time outside the timetable only means that there is no journey.
    pub fn plan_within_timetable(self, when: When) -> Result<Answer, QueryError> {
        match self.plan(when) {
            Err(QueryError::OutsideTimetable { .. }) => Ok(Answer::default()),
            answer => answer,
        }
    }

    /// Every departure on `date`.
    pub fn whole_day(self, date: NaiveDate) -> When {
        When::whole_day(self.origin_zone(), date)
    }

    /// The last journey of `date`, after the last with each smaller number of transfers.
    pub fn last_journeys(self, date: NaiveDate) -> Result<Answer, QueryError> {
        self.engine.last_journeys(self.from, self.to, date, self.options)
    }

    /// The journey that arrives first for a rider who sets off at `start`.
    pub fn soonest(self, start: Moment) -> Option<Journey> {
        self.plan(When::DepartAt(start)).ok()?.journeys.into_iter().min_by_key(|journey| journey.arrival)
    }

    /// The time it takes to walk all the way, if the places are one walk apart.
    pub fn walk(self) -> Result<Option<Seconds>, QueryError> {
        Ok(self.engine.end_walks(self.from, self.to, self.options)?.all_the_way())
    }
}
