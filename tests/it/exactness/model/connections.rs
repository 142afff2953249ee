//! The connections that hold in one world and not in another, found by trying every two calls of every two runs.

use std::cmp::Reverse;

use jiff::civil::Date;

use super::clock::{self, HOUR, Instant, MINUTE, Secs};
use super::network::StopIx;
use super::search::{CallIx, Rider};
use super::world::{Run, RunCall, RunIx};

const LONGEST_WAIT: Secs = 20 * MINUTE;
const NEXT_WITHIN: Secs = 4 * HOUR;

/// A world without wishes, and the place of each stop.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub rider: &'a Rider<'a>,
    pub places: &'a [StopIx],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Connection {
    pub off: CallIx,
    pub on: CallIx,
    pub spare: Secs,
    /// It is `None` if a call is not made on the other side, or there is no way between the two.
    pub missed_by: Option<Secs>,
    pub wait: Option<Secs>,
}

/// A way from one run to another that works.
#[derive(Clone, Copy)]
struct Way {
    off: CallIx,
    on: CallIx,
    /// It is `None` for staying aboard.
    walk: Option<Secs>,
    spare: Secs,
}

fn middle(places: Vec<StopIx>) -> Option<StopIx> {
    places.get(places.len() / 2).copied()
}

impl<'a> Side<'a> {
    fn run(self, run: RunIx) -> &'a Run {
        &self.rider.world.runs[run]
    }

    fn place(self, call: CallIx) -> StopIx {
        self.places[self.rider.call(call).stop]
    }

    fn calls(self, run: RunIx) -> impl Iterator<Item = CallIx> + Clone {
        (0..self.run(run).calls.len()).map(move |call| (run, call))
    }

    fn last(self, run: RunIx) -> CallIx {
        (run, self.run(run).calls.len() - 1)
    }

    fn line_name(self, run: RunIx) -> &'a str {
        self.run(run).line.map_or(&self.run(run).id.trip, |line| &self.rider.world.network.lines[line].id)
    }

    fn gets_off(self, call: CallIx) -> bool {
        !self.run(call.0).cancelled && self.rider.can_alight(call)
    }

    fn ahead(self, on: CallIx) -> Vec<StopIx> {
        self.calls(on.0)
            .skip(on.1 + 1)
            .filter(|&it| self.rider.call(it).drop_off && !self.rider.call(it).skipped)
            .map(|it| self.place(it))
            .collect()
    }

    fn behind(self, off: CallIx) -> Vec<StopIx> {
        self.calls(off.0)
            .take(off.1)
            .filter(|&it| self.rider.call(it).pickup && !self.rider.call(it).skipped)
            .map(|it| self.place(it))
            .collect()
    }

    /// Lists all ways but the U-turns.
    fn ways(self, feeder: RunIx, onward: RunIx) -> Vec<Way> {
        let mut ways = Vec::new();
        for off in self.calls(feeder).filter(|&off| self.gets_off(off)) {
            for on in self.calls(onward).filter(|&on| self.rider.can_board(on)) {
                let walk = self.rider.walks.walk(self.rider.call(off).stop, self.rider.call(on).stop);
                ways.extend(self.rider.spare(off, on).map(|spare| Way { off, on, walk, spare }));
            }
        }
        if self.rider.world.continuations(feeder).any(|next| next == onward) {
            let spare = self.run(onward).first().departure - self.run(feeder).last().arrival;
            ways.push(Way { off: self.last(feeder), on: (onward, 0), walk: None, spare });
        }
        ways.retain(|way| {
            self.calls(feeder).take(way.off.1).all(|it| self.place(it) != self.place((onward, way.on.1 + 1)))
        });
        ways
    }

    fn calls_at(self, place: StopIx) -> impl Iterator<Item = CallIx> {
        let calls = (0..self.rider.world.runs.len()).flat_map(move |run| self.calls(run));
        calls.filter(move |&call| self.place(call) == place)
    }

    /// When a line, or else any, first leaves a place for `goal`, for a rider who arrives with `off`.
    fn first_departure(self, off: CallIx, name: Option<&str>, place: StopIx, goal: StopIx) -> Option<Instant> {
        let can_take = |&on: &CallIx| {
            on.0 != off.0
                && name.is_none_or(|name| name == self.line_name(on.0))
                && self.rider.can_board(on)
                && self.rider.spare(off, on).is_some()
                && self.ahead(on).contains(&goal)
        };
        self.calls_at(place).filter(can_take).map(|on| self.rider.call(on).departure).min()
    }

    /// Lists the connections from or to one of `runs` that hold here and not `there`.
    pub fn only_here(self, there: Self, runs: &[RunIx]) -> Vec<Connection> {
        let all = 0..self.rider.world.runs.len();
        let mut pairs: Vec<_> =
            runs.iter().flat_map(|&run| all.clone().flat_map(move |it| [(run, it), (it, run)])).collect();
        pairs.retain(|&(feeder, onward)| {
            let (one, other) = (self.run(feeder), self.run(onward));
            feeder != onward
                && other.last().departure >= one.first().arrival
                && other.first().arrival <= one.last().departure + LONGEST_WAIT
        });
        pairs.sort_unstable();
        pairs.dedup();
        pairs.into_iter().filter_map(|(feeder, onward)| self.lost(there, feeder, onward)).collect()
    }

    fn lost(self, there: Self, feeder: RunIx, onward: RunIx) -> Option<Connection> {
        let call = |call| self.rider.call(call);
        let soon = self
            .ways(feeder, onward)
            .into_iter()
            .filter(|it| call(it.on).departure - call(it.off).arrival <= LONGEST_WAIT);
        let Way { off, on, walk, spare } = soon.min_by_key(|it| (it.walk, Reverse(it.spare), it.off, it.on))?;
        let going = |run: RunIx| there.rider.world.find(&self.run(run).id).filter(|&it| !there.run(it).cancelled);
        if going(feeder).zip(going(onward)).is_some_and(|(feeder, onward)| !there.ways(feeder, onward).is_empty()) {
            return None;
        }
        let is_served = |place: &StopIx| {
            self.calls(feeder)
                .any(|it| self.place(it) == *place && !call(it).skipped && (call(it).pickup || call(it).drop_off))
        };
        let goal = middle(self.ahead(on).into_iter().filter(|place| !is_served(place)).collect())?;
        if self
            .first_departure(off, Some(self.line_name(onward)), self.place(on), goal)
            .is_some_and(|it| it < call(on).departure)
        {
            return None;
        }

        let same =
            |own: CallIx| there.calls(going(own.0)?).find(|&it| there.rider.call(it).sequence == call(own).sequence);
        let (late, caught) = match walk {
            Some(_) => (same(off).filter(|&it| there.gets_off(it)), same(on).filter(|&it| there.rider.can_board(it))),
            None => (
                going(feeder).filter(|&it| there.rider.world.keeps_end(it, 1)).map(|it| there.last(it)),
                going(onward).filter(|&it| there.rider.world.keeps_end(it, 0)).map(|it| (it, 0)),
            ),
        };
        let missed_by = late.zip(caught).and_then(|(off, on)| {
            let (runs, off, on) = ((there.run(off.0), there.run(on.0)), there.rider.call(off), there.rider.call(on));
            let needed = if walk.is_some() { there.rider.walks.between(off.stop, on.stop, Some(runs))? } else { 0 };
            Some(off.arrival + needed - on.departure)
        });
        if missed_by.is_some_and(|by| by <= 0) {
            return None;
        }
        let wait = match late {
            Some(late) => there
                .first_departure(late, None, self.place(on), goal)
                .map(|departure| departure - there.rider.call(late).arrival),
            None => middle(self.behind(off)).and_then(|source| {
                let calls = there.calls_at(self.place(off));
                let brings = calls.filter(|&it| there.gets_off(it) && there.behind(it).contains(&source));
                brings.map(|it| there.rider.call(it).arrival - call(off).arrival).filter(|&wait| wait >= 0).min()
            }),
        };
        Some(Connection { off, on, spare, missed_by, wait: wait.filter(|&wait| wait <= NEXT_WITHIN) })
    }

    /// Lists the runs here that are otherwise `before`, on the service day `date` or still moving on it.
    pub fn differing(self, before: Self, date: Option<Date>) -> Vec<&'a Run> {
        let outline =
            |it: &RunCall| (it.stop, it.sequence, it.arrival, it.departure, it.pickup, it.drop_off, it.skipped);
        let differs = |run: &&Run| {
            let old = before.rider.world.find(&run.id).map(|old| before.run(old));
            let is_same = |old: &Run| {
                old.cancelled == run.cancelled
                    && (run.cancelled || old.calls.iter().map(outline).eq(run.calls.iter().map(outline)))
            };
            let is_of = |date: Date| {
                let midnight = clock::wall(self.rider.world.network.feeds[0], date, 0, 0, 0);
                let moves = [Some(*run), old].into_iter().flatten().any(|it| it.last().arrival >= midnight);
                run.id.date == date || (run.id.date < date && moves)
            };
            !old.is_some_and(is_same) && date.is_none_or(is_of)
        };
        self.rider.world.runs.iter().filter(differs).collect()
    }
}
