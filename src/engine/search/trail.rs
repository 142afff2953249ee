//! What a search remembers of staying aboard, so that it follows no run twice.

use super::queue::{SegmentId, TripSegment};
use crate::engine::network::{ContinuingId, MAX_RIDES, RunKey};
use crate::timetable::Id;

const STAGES: usize = 2;

/// A part of one ride.
#[derive(Clone, Copy)]
pub struct Step {
    pub segment: TripSegment,
    pub kind: StepKind,
    pub queued: Option<SegmentId>,
}

/// How a step begins. The number is that of the step before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Boarded,
    InSeat(usize),
    /// The same run, from the via on.
    PastVia(usize),
}

impl StepKind {
    pub fn before(self) -> Option<usize> {
        match self {
            Self::Boarded => None,
            Self::InSeat(before) | Self::PastVia(before) => Some(before),
        }
    }
}

#[derive(Default)]
pub struct Trail {
    /// Those of the ride at hand.
    pub steps: Vec<Step>,
    /// By route and stage, then by round: the earliest run whose rider has been given all later ones too.
    first_boarded: Vec<[RunKey; MAX_RIDES]>,
    lowered: Vec<usize>,
    /// By run and stage: `oldest` less the earliest round in which riders stayed aboard past its end. Each search has a
    /// higher `oldest` than all stamps before it, so forgetting them costs nothing.
    followed: Vec<u32>,
    oldest: u32,
}

impl Trail {
    /// Forgets all, for a search with so many routes and runs in view.
    pub fn reset(&mut self, routes: usize, runs: usize) {
        self.lowered.drain(..).for_each(|index| self.first_boarded[index] = [RunKey::NONE; MAX_RIDES]);
        self.first_boarded.resize(routes * STAGES, [RunKey::NONE; MAX_RIDES]);
        self.followed.resize(self.followed.len().max(runs * STAGES), 0);
        self.oldest = self.oldest.checked_add(2 * MAX_RIDES as u32).unwrap_or_else(|| {
            self.followed.fill(0);
            2 * MAX_RIDES as u32
        });
    }

    /// No run is worth boarding in a round past the last.
    #[inline]
    pub fn first_boarded(&self, route: ContinuingId, stage: u8, round: usize) -> RunKey {
        self.first_boarded[route.index() * STAGES + usize::from(stage)].get(round).copied().unwrap_or(RunKey::FIRST)
    }

    pub fn lower_first_boarded(&mut self, route: ContinuingId, stage: u8, round: usize, run: RunKey) {
        let index = route.index() * STAGES + usize::from(stage);
        if self.first_boarded[index][MAX_RIDES - 1] == RunKey::NONE {
            self.lowered.push(index);
        }
        self.first_boarded[index][round..].iter_mut().for_each(|known| *known = run.min(*known));
    }

    #[inline]
    pub fn is_followed(&self, run: usize, stage: u8, round: usize) -> bool {
        self.followed[run * STAGES + usize::from(stage)] >= self.oldest - round as u32
    }

    /// Returns false if riders of this round or an earlier one have looked past the run's end.
    #[inline]
    pub fn begin_following(&mut self, run: usize, stage: u8, round: usize) -> bool {
        let is_new = !self.is_followed(run, stage, round);
        if is_new {
            self.followed[run * STAGES + usize::from(stage)] = self.oldest - round as u32;
        }
        is_new
    }
}
