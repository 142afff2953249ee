//! A connection that holds on one side of a comparison only.

use crate::engine::{BoardEntry, Call};
use crate::timetable::{Moment, Seconds};

/// Whoever waits longer for the onward run has no connection.
pub(super) const LONGEST_WAIT: Seconds = Seconds::minutes(20);
/// The next run that goes the same way is looked for this far.
pub(crate) const NEXT_WITHIN: Seconds = Seconds::hours(4);
/// A wait from this length on is worth a warning.
pub(crate) const LONG_WAIT: Seconds = Seconds::minutes(20);

/// A way from a feeder run to an onward run, with their times as they are where it holds.
#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub feeder: BoardEntry,
    pub onward: BoardEntry,
    pub stays_seated: bool,
    pub spare: Seconds,
    /// Why it fails on the other side.
    pub obstacle: Obstacle,
    /// How much later the feeder arrives there, and the onward run leaves.
    pub moved: [Seconds; 2],
    /// What takes its place there, if anything does within [`NEXT_WITHIN`].
    pub next: Option<Next>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The onward run leaves too early by so much.
    Missed(Seconds),
    /// The feeder is cancelled, or is an extra run that is not there.
    NoFeeder,
    /// The feeder does not let riders off there.
    FeederPasses,
    NoOnward,
    OnwardPasses,
    /// One of them calls at another platform, with no way between the two.
    NoWay,
}

impl Obstacle {
    /// Tells whether riders do not even get to the stop, so that they wait for another feeder.
    pub fn is_with_feeder(self) -> bool {
        matches!(self, Self::NoFeeder | Self::FeederPasses)
    }
}

/// The next run, of any line, that goes the way of the one that lets riders down.
#[derive(Clone, Debug)]
pub(crate) struct Next {
    pub entry: BoardEntry,
    /// It counts from the feeder's arrival.
    pub wait: Seconds,
}

impl Connection {
    pub fn arrival(&self) -> Call {
        self.feeder.run.call(self.feeder.call)
    }

    pub fn departure(&self) -> Call {
        self.onward.run.call(self.onward.call)
    }

    /// Returns the wait without it, which is [`NEXT_WITHIN`] if nothing comes.
    pub fn wait(&self) -> Seconds {
        self.next.as_ref().map_or(NEXT_WITHIN, |next| next.wait)
    }

    /// Returns how much sooner riders leave with it than with the next run.
    pub fn saves(&self) -> Option<Seconds> {
        let Next { entry, .. } = self.next.as_ref().filter(|_| !self.obstacle.is_with_feeder())?;
        Some(entry.run.call(entry.call).departure - self.departure().departure).filter(|&time| time > Seconds::ZERO)
    }

    /// Tells whether the onward run has left by then.
    pub fn is_over(&self, now: Moment) -> bool {
        self.departure().departure + self.moved[1].max(Seconds::ZERO) < now
    }

    pub fn has_long_wait(&self) -> bool {
        self.wait() >= LONG_WAIT
    }
}

/// The connections that changes break and make, each list with the longest waits first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Connections {
    pub broken: Vec<Connection>,
    pub made: Vec<Connection>,
}

/// Lists the connections that riders can still do something about before those that are over.
pub(crate) fn ahead_first(connections: &[Connection], now: Moment) -> Vec<&Connection> {
    let mut listed: Vec<&Connection> = connections.iter().collect();
    listed.sort_by_key(|connection| connection.is_over(now));
    listed
}
