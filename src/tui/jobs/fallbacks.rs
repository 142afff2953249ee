//! The ways on for a rider who misses a transfer, or whose journey is broken.

use super::{Pair, Question};
use crate::advice::rows::{Fate, Row};
use crate::advice::{transfers, way_on};
use crate::base::progress::Progress;
use crate::engine::{Break, Journey};

/// "If I miss it" for each transfer of a journey, or the way on if it is broken.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallbackQuestion {
    pub pair: Pair,
    pub journey: Journey,
    pub broken: Option<Break>,
}

#[derive(Debug)]
pub(crate) enum Fallbacks {
    /// Each with the index of the leg that is missed.
    IfMissed(Vec<(usize, Option<Journey>)>),
    /// The broken journey as it now goes, if there is a way on.
    Rerouted(Option<Journey>),
}

impl FallbackQuestion {
    pub fn about(pair: Pair, row: &Row) -> Self {
        let broken = if let Fate::Broken(broken) = row.fate { Some(broken) } else { None };
        Self { pair, journey: row.journey.clone(), broken }
    }
}

impl Question for FallbackQuestion {
    type Answer = Fallbacks;

    fn answer(&self, _: &Progress) -> Self::Answer {
        match self.broken {
            None => Fallbacks::IfMissed(transfers::fallbacks(self.pair.query(), &self.journey)),
            Some(broken) => Fallbacks::Rerouted(way_on::rerouted(self.pair.query(), &self.journey, broken)),
        }
    }
}
