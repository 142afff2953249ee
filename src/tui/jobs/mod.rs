//! Everything that takes time, as questions that a worker answers. A question holds all that its answer depends on.

pub(super) mod board;
pub(super) mod changes;
pub(super) mod day;
pub(super) mod fallbacks;
pub(super) mod feeds;
pub(super) mod files;
pub(super) mod fleet;
mod home_town;
pub(super) mod impact;
pub(super) mod journeys;
pub(super) mod listings;
pub(super) mod load;
pub(super) mod places;
pub(super) mod reach;
pub(super) mod reach_year;
pub(super) mod rider;
pub(super) mod scene;
pub(super) mod season;
pub(super) mod shelf;
pub(super) mod simulate;
pub(super) mod step;
pub(super) mod walks;
pub(super) mod year;

use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::state::shared::Shared;
use crate::advice::query::Query;
use crate::base::progress::Progress;
use crate::engine::{Engine, Options};
use crate::timetable::Place;

/// Threads for one kind of long work, so that nothing else ever waits behind it for one of rayon's.
struct Background(OnceLock<Option<ThreadPool>>);

impl Background {
    const fn new() -> Self {
        Self(OnceLock::new())
    }

    fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match self.0.get_or_init(|| ThreadPoolBuilder::new().build().ok()) {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

/// A request for journeys, short of its time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pair {
    pub engine: Shared<Engine>,
    pub from: Place,
    pub to: Place,
    pub options: Options,
}

impl Pair {
    pub fn query(&self) -> Query<'_> {
        Query { engine: &self.engine, from: &self.from, to: &self.to, options: &self.options }
    }

    pub fn has_same_ends(&self, other: &Self) -> bool {
        self.from == other.from && self.to == other.to
    }
}

pub(crate) type Answered<Q> = (Q, <Q as Question>::Answer);

pub(crate) trait Question: Clone + PartialEq + Send + 'static {
    type Answer;
    /// A quick question is answered even once a newer one waits, which keeps the screen moving while a key is held.
    const IS_QUICK: bool = true;

    fn answer(&self, progress: &Progress) -> Self::Answer;
}

/// The newest question of one kind, and the last answer, which stays on screen until the next comes.
pub(crate) struct Slot<Q: Question> {
    pub asked: Option<Q>,
    pub held: Option<Answered<Q>>,
}

impl<Q: Question> Default for Slot<Q> {
    fn default() -> Self {
        Self { asked: None, held: None }
    }
}

impl<Q: Question> Slot<Q> {
    pub fn answer(&self) -> Option<&Q::Answer> {
        self.held.as_ref().map(|(_, answer)| answer)
    }

    /// The answer, if it is to the newest question.
    pub fn current(&self) -> Option<&Q::Answer> {
        self.held.as_ref().filter(|(question, _)| Some(question) == self.asked.as_ref()).map(|(_, answer)| answer)
    }
}
