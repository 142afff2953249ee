//! What the changes in force do to the rider.

use super::{Pair, Question};
use crate::advice::rider::{Onward, Rider};
use crate::base::progress::Progress;
use crate::timetable::Moment;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RiderQuestion {
    pub pair: Pair,
    pub rider: Rider,
    pub at: Moment,
}

impl Question for RiderQuestion {
    type Answer = Onward;

    fn answer(&self, _: &Progress) -> Self::Answer {
        self.rider.go_on(self.pair.query(), self.at)
    }
}
