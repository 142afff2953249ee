//! What has changed with a step from one day to another.

use chrono::NaiveDate;

use super::{Pair, Question};
use crate::advice::board::BoardRequest;
use crate::advice::step::{PairStep, StopStep};
use crate::advice::year::NetworkStep;
use crate::app::report::step;
use crate::app::text::format::Clock;
use crate::base::progress::Progress;
use crate::engine::{Engine, QueryError};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StepSubject {
    Pair(Pair),
    Stop(Shared<Engine>, BoardRequest),
    Network(Shared<World>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StepQuestion {
    pub subject: StepSubject,
    pub before: NaiveDate,
    pub after: NaiveDate,
    pub clock: Clock,
}

impl Question for StepQuestion {
    /// The weightiest first.
    type Answer = Result<Vec<String>, QueryError>;
    const IS_QUICK: bool = false;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let Self { subject, before, after, clock } = self;
        Ok(match subject {
            StepSubject::Pair(pair) => step::of_pair(&PairStep::new(pair.query(), *before, *after)?, *clock),
            StepSubject::Stop(engine, board) => step::of_stop(&StopStep::new(engine, board, *before, *after)?, *clock),
            StepSubject::Network(world) => {
                step::of_network(&NetworkStep::new(world.timetable(), &world.places, *before, *after))
            }
        })
    }
}
