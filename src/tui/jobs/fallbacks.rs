//! The ways on for a rider who misses a transfer, or whose journey is broken.

use super::{Pair, Question};
use crate::advice::query::Query;
use crate::advice::rows::{Fate, Row};
use crate::advice::{recommend, transfers, way_on};
use crate::base::progress::Progress;
use crate::engine::{Break, Journey};

/// "If I miss it" for each transfer of a journey, and the way on if it is broken.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallbackQuestion {
    pub pair: Pair,
    /// Whether the ways on may walk as far as advice does.
    pub is_advice: bool,
    pub journey: Journey,
    pub broken: Option<Break>,
}

#[derive(Debug)]
pub(crate) struct Fallbacks {
    /// A broken journey as it now goes, if there is a way on.
    pub rerouted: Option<Journey>,
    /// For the journey as it now goes, each with the index of the leg that is missed.
    pub if_missed: Vec<(usize, Option<Journey>)>,
}

impl FallbackQuestion {
    pub fn about(pair: Pair, is_advice: bool, row: &Row) -> Self {
        let broken = if let Fate::Broken(broken) = row.fate { Some(broken) } else { None };
        Self { pair, is_advice, journey: row.journey.clone(), broken }
    }
}

impl Question for FallbackQuestion {
    type Answer = Fallbacks;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let query = self.pair.query();
        let reroute = if self.is_advice { way_on::advised } else { way_on::rerouted };
        let rerouted = self.broken.and_then(|broken| reroute(query, &self.journey, broken));
        let options = &if self.is_advice { recommend::widened(query.options) } else { query.options.clone() };
        let journey = rerouted.as_ref().unwrap_or(&self.journey);
        Fallbacks { if_missed: transfers::fallbacks(Query { options, ..query }, journey), rerouted }
    }
}
