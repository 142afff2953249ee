//! What passes through a search: the trip segments of its queue, the calls to get off at, and the riders who wait.

use std::ops::Index;

use crate::engine::index::Bound;
use crate::engine::network::{RouteStopId, RunKey};
use crate::engine::support::branchless::{BranchlessVec, Filler};
use crate::timetable::{Id, Seconds, StopId, Table, id_types};

id_types! {
    /// A position in the queue.
    pub SegmentId;
}

/// How the rider came to be on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predecessor {
    Start,
    /// By getting off at that route stop.
    Transfer(SegmentId, RouteStopId),
    InSeat(SegmentId),
    /// By riding on past the via, on the same run.
    PastVia(SegmentId),
}

/// A run, with the route stops that nobody had reached as early before.
#[derive(Clone, Copy, Debug)]
pub struct TripSegment {
    pub run: RunKey,
    /// The route stop after the one at which the rider got on.
    pub first: RouteStopId,
    pub end: RouteStopId,
    pub predecessor: Predecessor,
    /// It is 1 once the rider has been at the via, else 0.
    pub stage: u8,
}

const _: () = assert!(size_of::<TripSegment>() == 28);

impl TripSegment {
    /// Makes the segment of a rider who has just got on, and has reached nothing yet.
    #[inline]
    pub fn empty(run: RunKey, first: RouteStopId, predecessor: Predecessor, stage: u8) -> Self {
        Self { run, first, end: first, predecessor, stage }
    }
}

/// A route stop at which a transfer may be worth it.
#[derive(Clone, Copy)]
pub struct Alighting {
    pub segment: SegmentId,
    pub run: RunKey,
    pub route_stop: RouteStopId,
    /// The route stop's index in its route.
    pub call: u16,
    pub stop: StopId,
    pub arrival: Seconds,
    /// The stop's arrival label before it.
    pub previous: Seconds,
    pub bound: Bound,
}

/// A transfer on its way into the queue.
#[derive(Clone, Copy)]
pub struct PendingTransfer {
    pub run: RunKey,
    pub route_stop: RouteStopId,
    /// An index into the round's alightings.
    pub from: u32,
}

impl Filler for TripSegment {
    const FILLER: Self = Self {
        run: RunKey::NONE,
        first: RouteStopId(0),
        end: RouteStopId(0),
        predecessor: Predecessor::Start,
        stage: 0,
    };
}

impl Filler for Alighting {
    const FILLER: Self = Self {
        segment: SegmentId(0),
        run: RunKey::NONE,
        call: 0,
        route_stop: RouteStopId(0),
        stop: StopId(0),
        arrival: Seconds::NEVER,
        previous: Seconds::NEVER,
        bound: Bound::THERE,
    };
}

impl Filler for PendingTransfer {
    const FILLER: Self = Self { run: RunKey::NONE, route_stop: RouteStopId(0), from: 0 };
}

impl Index<SegmentId> for BranchlessVec<TripSegment> {
    type Output = TripSegment;

    #[inline]
    fn index(&self, id: SegmentId) -> &TripSegment {
        &(**self)[id.index()]
    }
}

/// The best way to the target in one round.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub segment: SegmentId,
    pub route_stop: RouteStopId,
    pub arrival: Seconds,
}

impl Alighting {
    #[inline]
    pub fn predecessor(&self) -> Predecessor {
        Predecessor::Transfer(self.segment, self.route_stop)
    }
}

/// A rider at a stop, who can take what leaves from `from` on. What leaves from `until` on has been tried before.
#[derive(Clone, Copy)]
pub struct Wait {
    pub stop: StopId,
    pub from: Seconds,
    pub until: Seconds,
    pub predecessor: Predecessor,
    pub stage: u8,
}

/// The riders of one round who wait at stops. Only the earliest at each stop boards.
pub struct Waiting {
    pub waits: Vec<Wait>,
    /// Those of them who can board on the day at hand.
    pub on_the_day: Vec<Wait>,
    /// Where a stop's rider of each stage is in `waits`, if anywhere.
    pub hints: Table<StopId, [u32; 2]>,
}

impl Waiting {
    pub fn new(stop_count: usize) -> Self {
        Self { waits: Vec::new(), on_the_day: Vec::new(), hints: Table::filled(stop_count, [0; 2]) }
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
