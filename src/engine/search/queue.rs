//! What passes through a search: the trip segments of its queue, the calls to get off at, and the riders who wait.

use std::ops::Index;

use crate::engine::index::Bound;
use crate::engine::network::{HaltId, RunKey};
use crate::engine::support::sieve::{Filler, List};
use crate::timetable::{Id, Seconds, StopId, Table, id_types};

id_types! {
    /// A position in the queue.
    pub SegmentId;
}

/// How the rider came to be on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Start,
    /// By getting off at that halt.
    Change(SegmentId, HaltId),
    Seated(SegmentId),
}

/// A run, with the halts that nobody had reached as early before.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub run: RunKey,
    /// The halt after the one at which the rider got on.
    pub first: HaltId,
    pub end: HaltId,
    pub origin: Origin,
    /// 1 once the rider has been at the via.
    pub stage: u8,
}

const _: () = assert!(size_of::<Segment>() == 28);

/// A halt at which a change may be worth it.
#[derive(Clone, Copy)]
pub struct Alighting {
    pub segment: SegmentId,
    pub run: RunKey,
    pub halt: HaltId,
    /// The halt's index in its route.
    pub call: u16,
    pub stop: StopId,
    pub arrival: Seconds,
    /// The stop's arrival label before it.
    pub previous: Seconds,
    pub bound: Bound,
}

/// A transfer on its way into the queue.
#[derive(Clone, Copy)]
pub struct Offer {
    pub run: RunKey,
    pub halt: HaltId,
    /// An index into the round's alightings.
    pub from: u32,
}

impl Filler for Segment {
    const FILLER: Self = Self { run: RunKey::NONE, first: HaltId(0), end: HaltId(0), origin: Origin::Start, stage: 0 };
}

impl Filler for Alighting {
    const FILLER: Self = Self {
        segment: SegmentId(0),
        run: RunKey::NONE,
        call: 0,
        halt: HaltId(0),
        stop: StopId(0),
        arrival: Seconds::NEVER,
        previous: Seconds::NEVER,
        bound: Bound::THERE,
    };
}

impl Filler for Offer {
    const FILLER: Self = Self { run: RunKey::NONE, halt: HaltId(0), from: 0 };
}

impl Index<SegmentId> for List<Segment> {
    type Output = Segment;

    #[inline]
    fn index(&self, id: SegmentId) -> &Segment {
        &(**self)[id.index()]
    }
}

/// The best way to the target in one round.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub segment: SegmentId,
    pub halt: HaltId,
    pub arrival: Seconds,
}

impl Alighting {
    #[inline]
    pub fn origin(&self) -> Origin {
        Origin::Change(self.segment, self.halt)
    }
}

/// A rider at a stop, who can take what leaves from `from` on. What leaves from `until` on has been tried before.
#[derive(Clone, Copy)]
pub struct Wait {
    pub stop: StopId,
    pub from: Seconds,
    pub until: Seconds,
    pub origin: Origin,
    pub stage: u8,
}

/// The riders of one round who wait at stops. Only the earliest at each stop boards.
pub struct Waiting {
    pub waits: Vec<Wait>,
    /// Where a stop's rider of each stage is in `waits`, if anywhere.
    pub hints: Table<StopId, [u32; 2]>,
}

impl Waiting {
    pub fn new(stop_count: usize) -> Self {
        Self { waits: Vec::new(), hints: Table::filled(stop_count, [0; 2]) }
    }

    #[inline]
    pub fn add(&mut self, wait: Wait) {
        let hint = &mut self.hints[wait.stop][usize::from(wait.stage)];
        match self.waits.get_mut(*hint as usize) {
            Some(known) if (known.stop, known.stage) == (wait.stop, wait.stage) => {
                *known = Wait { until: known.until, ..wait };
            }
            _ => {
                *hint = self.waits.len() as u32;
                self.waits.push(wait);
            }
        }
    }
}
