//! Random changes and undos, close together so that they bear on one another and on the questions.

use jiff::civil::Date;

use super::Theme;
use super::dice::Dice;
use crate::exactness::model::change::{Change, ExtraCall, LiveCall, LiveUpdate, RunId};
use crate::exactness::model::clock::{self, DAY, HOUR, MINUTE, Secs};
use crate::exactness::model::network::{Fit, Kind, Network};
use crate::exactness::model::world::{Run, World};

/// Undoes some of `changes`, wherever they are in the list, and makes some new ones.
pub fn step(dice: &mut Dice, theme: &Theme, focus: i64, network: &Network, changes: &mut Vec<Change>) {
    let undo_rate = dice.pick(&[0, 0, 0, 25, 25, 60, 100]);
    for change in std::mem::take(changes) {
        // Undoing an extra trip takes the changes to it along.
        if !dice.chance(undo_rate) {
            push_if_valid(network, changes, change);
        }
    }
    let scheduled = World::new(network, &[]).expect("something runs");
    for _ in 0..dice.pick(&[0, 1, 1, 1, 2, 3, 8]) {
        let users_own: Vec<Change> = changes.iter().filter(|it| !matches!(it, Change::Live(_))).cloned().collect();
        let world = World::new(network, &users_own).expect("the changes are valid");
        let date = theme.date(focus + dice.pick(&[0, 0, 0, -1, 1])).clamp(world.span.0, world.span.1);
        let mut maker = Maker { dice, theme, world: &world, date };
        let change = if maker.dice.chance(15) {
            // A message replaces the one before it.
            *changes = users_own.clone();
            Maker { world: &scheduled, ..maker }.message()
        } else {
            maker.change(changes)
        };
        push_if_valid(network, changes, change);
    }
}

fn push_if_valid(network: &Network, changes: &mut Vec<Change>, change: Change) {
    changes.push(change);
    if World::new(network, changes).is_none() {
        changes.pop();
    }
}

struct Maker<'a> {
    dice: &'a mut Dice,
    theme: &'a Theme,
    world: &'a World<'a>,
    date: Date,
}

impl<'a> Maker<'a> {
    fn run(&mut self) -> &'a Run {
        let runs = &self.world.runs;
        self.dice.pick_from(runs.iter().filter(|run| run.id.date == self.date)).unwrap_or(&runs[0])
    }

    /// Often one that is changed already.
    fn run_to_change(&mut self, earlier: &[Change]) -> &'a Run {
        let touched = earlier.iter().flat_map(|change| match change {
            Change::Delay { run, .. } | Change::Cancel { run } => vec![run.clone()],
            Change::AddTrip { trip, first, .. } => vec![RunId { trip: trip.clone(), date: *first, start: None }],
            Change::Live(updates) => updates.iter().map(|update| run_of(update).clone()).collect(),
            Change::CloseStop { .. } | Change::SuspendLine { .. } => Vec::new(),
        });
        let again = self.dice.pick_from(touched).and_then(|id| self.world.find(&id)).filter(|_| self.dice.chance(30));
        again.map(|run| &self.world.runs[run]).unwrap_or_else(|| self.run())
    }

    fn delay(&mut self) -> Secs {
        match self.dice.number(0..=9) {
            0 => self.dice.pick(&[DAY, -DAY, 23 * HOUR, -22 * HOUR, 0]),
            1..=2 => -self.theme.up_to(self.dice, 40 * MINUTE),
            3 => self.theme.up_to(self.dice, 3 * HOUR),
            _ => self.theme.up_to(self.dice, 30 * MINUTE),
        }
    }

    fn change(&mut self, earlier: &[Change]) -> Change {
        let network = self.world.network;
        let (first, last) =
            (self.date, clock::days_after(self.date, self.dice.pick(&[0, 0, 1, 9])).min(self.world.span.1));
        let run = self.run_to_change(earlier);
        let call = self.dice.pick(&run.calls);
        let has_new_stops = network.stops.iter().any(|stop| stop.is_added);
        match if has_new_stops && self.dice.chance(50) { 14 } else { self.dice.number(0..=19) } {
            0..=8 => {
                let from_sequence = self.dice.chance(50).then_some(call.sequence);
                Change::Delay { run: run.id.clone(), by: self.delay(), from_sequence }
            }
            9..=13 => Change::Cancel { run: run.id.clone() },
            14..=16 => {
                let (trip, mode) =
                    (format!("X{}", self.dice.number(0..=99_999)), self.dice.pick(&["bus", "rail", "ferry"]));
                Change::AddTrip { trip, first, last, mode, calls: self.extra_calls(true) }
            }
            17..=18 => {
                let stop = if self.dice.chance(40) { network.station(call.stop) } else { call.stop };
                Change::CloseStop { stop, first, last }
            }
            _ => Change::SuspendLine { line: run.line.unwrap_or(network.trips[0].line), first, last },
        }
    }

    fn extra_calls(&mut self, knows_new_stops: bool) -> Vec<ExtraCall> {
        let mut time = self.theme.peak + self.theme.up_to(self.dice, 3 * HOUR) + self.dice.pick(&[0, 0, 0, 0, DAY]);
        let mut calls = Vec::new();
        for _ in 0..self.dice.number(2..=4) {
            let network = self.world.network;
            let stops =
                network.stops_of_kind(Kind::Stop).filter(|&stop| knows_new_stops || !network.stops[stop].is_added);
            let stop = self.dice.pick_from(stops).unwrap();
            let departure = time + self.dice.pick(&[0, 0, 5 * MINUTE]);
            calls.push(ExtraCall { stop, arrival: time, departure });
            time = departure + self.theme.up_to(self.dice, 20 * MINUTE) + if self.dice.chance(4) { DAY } else { 0 };
        }
        calls
    }

    fn message(&mut self) -> Change {
        let mut updates: Vec<LiveUpdate> = Vec::new();
        for number in 0..self.dice.pick(&[1, 3, 12]) {
            let run = self.run();
            let update = match self.dice.number(0..=9) {
                0..=1 => LiveUpdate::Cancelled(run.id.clone()),
                2 => LiveUpdate::New(
                    RunId { trip: format!("N{number}"), date: self.date, start: None },
                    self.new_calls(),
                ),
                3 => LiveUpdate::Replaced(run.id.clone(), self.fewer_calls(run)),
                _ => {
                    let wheelchair = self.dice.chance(20).then(|| self.dice.pick(&[Fit::Yes, Fit::No]));
                    LiveUpdate::Running(run.id.clone(), self.live_calls(run), wheelchair)
                }
            };
            if updates.iter().all(|earlier| run_of(earlier) != run_of(&update)) {
                updates.push(update);
            }
        }
        Change::Live(updates)
    }

    fn new_calls(&mut self) -> Vec<LiveCall> {
        let start = clock::service_start(self.world.network.feeds[0], self.date);
        let live = |(ExtraCall { stop, arrival, departure }, sequence)| LiveCall {
            stop,
            sequence,
            arrival: start + arrival,
            departure: start + departure,
            skipped: false,
            pickup: None,
            drop_off: None,
        };
        self.extra_calls(false).into_iter().zip(1..).map(live).collect()
    }

    /// Mostly the run starts late or ends early, which can part it from a run that it meets.
    fn fewer_calls(&mut self, run: &Run) -> Vec<LiveCall> {
        let mut calls = self.live_calls(run);
        for (call, scheduled) in calls.iter_mut().zip(&run.calls) {
            *call =
                LiveCall { stop: scheduled.stop, skipped: false, pickup: Some(true), drop_off: Some(true), ..*call };
        }
        if calls.len() > 2 {
            calls.remove(self.dice.pick(&[0, 1, calls.len() - 1]));
        }
        calls
    }

    fn live_calls(&mut self, run: &Run) -> Vec<LiveCall> {
        let network = self.world.network;
        // Times that are earlier still would be taken for those of the day before.
        let mut delay = self.delay().clamp(-11 * HOUR, 20 * HOUR);
        let mut calls = Vec::new();
        for call in &run.calls {
            let siblings = network.platforms(network.station(call.stop));
            let stop = if self.dice.chance(30) { self.dice.pick(&siblings) } else { call.stop };
            let arrival = call.arrival + delay;
            delay += self.dice.pick(&[0, 0, 0, 5 * MINUTE]);
            let (departure, skipped) = (call.departure + delay, self.dice.chance(12));
            // Barring both is how a message says that the call is skipped.
            let rules = [(Some(false), None), (None, Some(false)), (Some(true), Some(true)), (Some(true), Some(false))];
            let (pickup, drop_off) =
                if !skipped && self.dice.chance(20) { self.dice.pick(&rules) } else { (None, None) };
            calls.push(LiveCall { stop, sequence: call.sequence, arrival, departure, skipped, pickup, drop_off });
        }
        calls
    }
}

fn run_of(update: &LiveUpdate) -> &RunId {
    let (LiveUpdate::Cancelled(run)
    | LiveUpdate::Running(run, ..)
    | LiveUpdate::Replaced(run, _)
    | LiveUpdate::New(run, _)) = update;
    run
}
