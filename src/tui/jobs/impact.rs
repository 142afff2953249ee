//! What the changes do: their order, and the connections and places of one of them.

use chrono::NaiveDate;

use super::Question;
use crate::advice::impact::{self, Assessor, Connections, Rating, Shifts, Subject};
use crate::advice::reach::Outset;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::{Engine, Options, QueryError};
use crate::timetable::{Moment, Place, RunName};
use crate::tui::state::history::UserChange;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

/// What a row of the Changes view stands for. Unlike a [`Subject`], it outlasts the next poll.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Listed {
    All,
    Own(UserChange),
    Live(RunName),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RankingQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    pub subjects: Shared<Vec<(Subject, Listed)>>,
    pub date: NaiveDate,
}

impl Question for RankingQuestion {
    type Answer = Result<Vec<Rating>, Cancelled>;
    const IS_QUICK: bool = false;

    fn answer(&self, progress: &Progress) -> Self::Answer {
        let subjects = self.subjects.iter().map(|(subject, _)| subject.clone());
        impact::rank(&self.engine, &self.world.places, subjects, self.date, progress)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConnectionsQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    pub listed: Listed,
    pub subject: Subject,
    pub chosen: NaiveDate,
}

impl Question for ConnectionsQuestion {
    /// It comes with the date that it is about.
    type Answer = Result<(NaiveDate, Connections), Cancelled>;
    const IS_QUICK: bool = false;

    fn answer(&self, progress: &Progress) -> Self::Answer {
        let date = self.subject.date(&self.engine, self.chosen);
        Ok((date, Assessor::new(&self.engine, &self.world.places, date).connections(&self.subject, progress)?))
    }
}

/// It is asked apart from the connections, which do not change as the clock runs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShiftsQuestion {
    pub about: ConnectionsQuestion,
    pub from: Place,
    pub origin: String,
    pub at: Moment,
    pub options: Options,
}

impl Question for ShiftsQuestion {
    type Answer = Result<Shifts, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let Self { about: ConnectionsQuestion { world, engine, subject, .. }, from, at, options, .. } = self;
        let outset = Outset { engine, index: &world.places, from, at: *at, budget: impact::USUAL_BUDGET, options };
        Shifts::of(subject, outset)
    }
}
