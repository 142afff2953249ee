//! Every run of a network on every day, in absolute time, after changes.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::change::{Change, LiveCall, LiveUpdate, RunId};
use super::clock::{self, Instant, Secs, ZoneName};
use super::in_seat;
use super::network::{Fit, LineIx, Network, StopIx, Trip};

/// A position in [`World::runs`].
pub type RunIx = usize;

pub struct World<'a> {
    pub network: &'a Network,
    pub runs: Vec<Run>,
    /// The first and last service day of the schedule.
    pub span: (Date, Date),
    by_id: BTreeMap<RunId, RunIx>,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub id: RunId,
    /// An extra run has none.
    pub line: Option<LineIx>,
    pub mode: &'static str,
    pub wheelchair: Fit,
    pub bicycles: Fit,
    pub calls: Vec<RunCall>,
    pub cancelled: bool,
    /// The runs that the schedule lets a rider stay aboard into.
    pairs: Vec<RunIx>,
    /// The first and last stop by the schedule, at which it meets other runs.
    scheduled_ends: [StopIx; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct RunCall {
    pub stop: StopIx,
    pub sequence: u32,
    pub arrival: Instant,
    pub departure: Instant,
    pub scheduled: (Instant, Instant),
    /// What the schedule allows, or live data in its place.
    pub pickup: bool,
    pub drop_off: bool,
    pub skipped: bool,
    delay: Option<Secs>,
}

impl RunCall {
    fn new(stop: StopIx, sequence: u32, arrival: Instant, departure: Instant) -> Self {
        let scheduled = (arrival, departure);
        Self {
            stop,
            sequence,
            arrival,
            departure,
            scheduled,
            pickup: true,
            drop_off: true,
            skipped: false,
            delay: None,
        }
    }

    fn updated(&self, live: &LiveCall) -> Self {
        let &LiveCall { stop, arrival, departure, skipped, .. } = live;
        let (pickup, drop_off) = (live.pickup.unwrap_or(self.pickup), live.drop_off.unwrap_or(self.drop_off));
        Self { stop, arrival, departure, skipped, pickup, drop_off, ..*self }
    }
}

impl Run {
    fn extra(id: RunId, mode: &'static str, calls: Vec<RunCall>) -> Self {
        let (wheelchair, bicycles) = (Fit::Unknown, Fit::Unknown);
        let scheduled_ends = [calls[0].stop, calls[calls.len() - 1].stop];
        Self { id, line: None, mode, wheelchair, bicycles, calls, cancelled: false, pairs: Vec::new(), scheduled_ends }
    }

    pub fn first(&self) -> &RunCall {
        &self.calls[0]
    }

    pub fn last(&self) -> &RunCall {
        &self.calls[self.calls.len() - 1]
    }
}

impl<'a> World<'a> {
    /// `None` if nothing runs, or a change names no run, no call or a date outside the span.
    pub fn new(network: &'a Network, changes: &[Change]) -> Option<Self> {
        let runs: Vec<Run> = network.trips.iter().flat_map(|trip| scheduled_runs(network, trip)).collect();
        let dates = || runs.iter().map(|run| run.id.date);
        let mut world =
            Self { network, span: (dates().min()?, dates().max()?), runs: Vec::new(), by_id: BTreeMap::new() };
        for run in runs {
            world.add(run)?;
        }
        for (from, to) in in_seat::pairs(network, &world.runs) {
            world.runs[from].pairs.push(to);
        }
        // Live data first and closures last, since neither depends on its place in the list.
        let is_live = |change: &&Change| matches!(change, Change::Live(_));
        let is_closure = |change: &&Change| matches!(change, Change::CloseStop { .. });
        let others = changes.iter().filter(|change| !is_live(change) && !is_closure(change));
        for change in changes.iter().filter(is_live).chain(others).chain(changes.iter().filter(is_closure)) {
            world.apply(change)?;
        }
        world.runs.iter_mut().for_each(apply_delays);
        Some(world)
    }

    pub fn find(&self, id: &RunId) -> Option<RunIx> {
        self.by_id.get(id).copied()
    }

    /// The runs into which a rider can stay aboard as things are.
    pub fn continuations(&self, run: RunIx) -> impl Iterator<Item = RunIx> {
        let holds = move |&next: &RunIx| {
            !self.runs[run].cancelled
                && !self.runs[next].cancelled
                && self.runs[next].first().departure >= self.runs[run].last().arrival
                && self.keeps_end(run, 1)
                && self.keeps_end(next, 0)
        };
        self.runs[run].pairs.iter().copied().filter(holds)
    }

    /// Whether a run still calls at the station at which the schedule has it start (0) or end (1).
    pub fn keeps_end(&self, run: RunIx, end: usize) -> bool {
        let (run, network) = (&self.runs[run], self.network);
        run.calls.iter().any(|it| network.station(it.stop) == network.station(run.scheduled_ends[end]))
    }

    /// Whether the date at `instant` lies outside the span, and no run is under way on it or within `margin` of it.
    pub fn is_outside(&self, zone: ZoneName, instant: Instant, margin: Secs) -> bool {
        let date = clock::date_at(zone, instant);
        let (from, until) = (clock::wall(zone, date, 0, 0, 0) - margin, clock::wall(zone, date, 23, 59, 59) + margin);
        let moves = |run: &Run| !run.cancelled && run.first().departure <= until && run.last().arrival >= from;
        (date < self.span.0 || date > self.span.1) && !self.runs.iter().any(moves)
    }

    fn add(&mut self, run: Run) -> Option<()> {
        let is_new = self.by_id.insert(run.id.clone(), self.runs.len()).is_none();
        self.runs.push(run);
        is_new.then_some(())
    }

    fn run_mut(&mut self, id: &RunId) -> Option<&mut Run> {
        self.find(id).map(|run| &mut self.runs[run])
    }

    fn apply(&mut self, change: &Change) -> Option<()> {
        let span = self.span;
        let days = |first: &Date, last: &Date| (span.0 <= *first && *last <= span.1).then_some(*first..=*last);
        match change {
            Change::Delay { run, by, from_sequence } => {
                let calls = &mut self.run_mut(run)?.calls;
                let first = calls.iter().position(|call| from_sequence.is_none_or(|it| it == call.sequence))?;
                calls[first..].iter_mut().for_each(|call| call.delay = Some(*by));
            }
            Change::Cancel { run } => self.run_mut(run)?.cancelled = true,
            Change::AddTrip { trip, first, last, mode, calls } => {
                days(first, last)?;
                for date in clock::dates(*first, *last) {
                    let start = clock::service_start(self.network.feeds[0], date);
                    let calls = calls.iter().zip(1..);
                    let calls = calls.map(|(it, n)| RunCall::new(it.stop, n, start + it.arrival, start + it.departure));
                    self.add(Run::extra(RunId { trip: trip.clone(), date, start: None }, mode, calls.collect()))?;
                }
            }
            Change::CloseStop { stop, first, last } => {
                let (days, closed) = (days(first, last)?, self.network.platforms(*stop));
                let calls =
                    self.runs.iter_mut().filter(|run| days.contains(&run.id.date)).flat_map(|run| &mut run.calls);
                calls.for_each(|call| call.skipped |= closed.contains(&call.stop));
            }
            Change::SuspendLine { line, first, last } => {
                let days = days(first, last)?;
                self.runs
                    .iter_mut()
                    .for_each(|run| run.cancelled |= run.line == Some(*line) && days.contains(&run.id.date));
            }
            Change::Live(updates) => updates.iter().try_for_each(|update| self.apply_live(update))?,
        }
        Some(())
    }

    fn apply_live(&mut self, update: &LiveUpdate) -> Option<()> {
        match update {
            LiveUpdate::Cancelled(id) => self.run_mut(id)?.cancelled = true,
            LiveUpdate::Running(id, stated, wheelchair) => {
                let run = self.run_mut(id).filter(|run| run.calls.len() == stated.len())?;
                run.calls = run.calls.iter().zip(stated).map(|(call, live)| call.updated(live)).collect();
                run.wheelchair = wheelchair.unwrap_or(run.wheelchair);
            }
            LiveUpdate::Replaced(id, stated) => {
                let run = self.run_mut(id)?;
                let updated =
                    |live: &LiveCall| Some(run.calls.iter().find(|it| it.sequence == live.sequence)?.updated(live));
                run.calls = stated.iter().map(updated).collect::<Option<_>>()?;
            }
            LiveUpdate::New(id, stated) => {
                (self.span.0..=self.span.1).contains(&id.date).then_some(())?;
                let calls = stated.iter().map(|it| RunCall::new(it.stop, it.sequence, it.arrival, it.departure));
                self.add(Run::extra(id.clone(), "bus", calls.collect()))?;
            }
        }
        Some(())
    }
}

fn scheduled_runs(network: &Network, trip: &Trip) -> Vec<Run> {
    let line = &network.lines[trip.line];
    let mut starts: Vec<Option<Secs>> = if trip.frequencies.is_empty() { vec![None] } else { Vec::new() };
    for period in &trip.frequencies {
        starts.extend((period.start..period.end).step_by(period.headway as usize).map(Some));
    }
    let mut runs = Vec::new();
    for date in trip.service.dates() {
        let midnight = clock::service_start(network.feeds[line.feed], date);
        for &start in &starts {
            let base = midnight + start.map_or(0, |start| start - trip.calls[0].departure);
            let calls = trip.calls.iter().map(|call| RunCall {
                pickup: call.pickup_type != 1,
                drop_off: call.drop_off_type != 1,
                ..RunCall::new(call.stop, call.sequence, base + call.arrival, base + call.departure)
            });
            runs.push(Run {
                line: Some(trip.line),
                wheelchair: trip.wheelchair,
                bicycles: trip.bicycles,
                ..Run::extra(RunId { trip: trip.id.clone(), date, start }, line.mode(), calls.collect())
            });
        }
    }
    runs
}

/// A delayed run has the user's times at all its calls, raised where they would step back.
fn apply_delays(run: &mut Run) {
    if run.calls.iter().any(|call| call.delay.is_some()) {
        let mut before = Instant::MIN;
        for call in &mut run.calls {
            call.arrival = before.max(call.scheduled.0 + call.delay.unwrap_or(0));
            call.departure = call.arrival.max(call.scheduled.1 + call.delay.unwrap_or(0));
            before = call.departure;
        }
    }
}
