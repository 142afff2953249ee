//! The ways on for a rider who misses a transfer.

use super::{Pair, Question};
use crate::advice::transfers;
use crate::base::progress::Progress;
use crate::engine::Journey;

/// "If I miss it", for each transfer of a journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallbackQuestion {
    pub pair: Pair,
    pub journey: Journey,
}

impl Question for FallbackQuestion {
    /// With the index of the leg that is missed.
    type Answer = Vec<(usize, Option<Journey>)>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        transfers::fallbacks(self.pair.query(), &self.journey)
    }
}
