//! The departures or arrivals at a place, and the days of one run.

use chrono::NaiveDate;

use super::Question;
use crate::advice::board::{Board, BoardRequest};
use crate::advice::window::Stretch;
use crate::base::progress::Progress;
use crate::engine::{Engine, QueryError, Run};
use crate::tui::state::shared::Shared;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoardQuestion {
    pub engine: Shared<Engine>,
    pub request: BoardRequest,
    pub before: Stretch,
    pub after: Stretch,
}

impl Question for BoardQuestion {
    type Answer = Result<Board, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        self.request.around(&self.engine, self.before, self.after)
    }
}

/// The dates on which a run's trip operates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RunQuestion(pub Run);

impl Question for RunQuestion {
    /// In order.
    type Answer = Vec<NaiveDate>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let mut dates = self.0.dates();
        dates.sort_unstable();
        dates
    }
}
