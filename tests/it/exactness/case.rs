//! One test case: a network, lists of changes one after the other, and the questions asked under each.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyday::{Engine, Progress};

use super::all_days::{self, AllDaysTally};
use super::bridge::{Bridge, Setup};
use super::compare::Expected;
use super::feed::Tables;
use super::follow_ups::{FollowUp, FollowUpTally};
use super::impact::{self, ImpactTally};
use super::model::change::Change;
use super::model::clock::{self, Instant};
use super::model::network::Network;
use super::model::question::{Question, When};
use super::model::world::World;
use super::reimport;

#[derive(Clone)]
pub struct Case {
    pub network: Network,
    pub setups: Vec<Setup>,
    /// The engine of each is made from that of the one before.
    pub stages: Vec<Stage>,
}

#[derive(Clone)]
pub struct Stage {
    pub changes: Vec<Change>,
    pub questions: Vec<Question>,
}

/// What the cases asked about, to show that they test something.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub plans: usize,
    pub with_a_journey: usize,
    pub with_a_transfer: usize,
    pub with_two_transfers: usize,
    pub with_a_choice: usize,
    pub reimports: usize,
    pub with_a_new_stop: usize,
    pub follow_ups: FollowUpTally,
    pub impact: ImpactTally,
    pub all_days: AllDaysTally,
    pub searches_past_added_transfers: usize,
    pub with_over_128_classes: usize,
}

impl Tally {
    fn count(&mut self, question: &Question, expected: &Expected) {
        let most = expected.journeys.iter().map(|journey| journey.transfers).max();
        self.plans += usize::from(matches!(question, Question::Plan { .. }));
        self.with_a_journey += usize::from(most.is_some());
        self.with_a_transfer += usize::from(most >= Some(1));
        self.with_two_transfers += usize::from(most >= Some(2));
        self.with_a_choice += usize::from(expected.journeys.len() > 1);
    }
}

impl Case {
    /// Whether every feed has a trip and every change names something that exists.
    pub fn is_valid(&self) -> bool {
        let network = &self.network;
        let has_trips = |feed| network.trips.iter().any(|trip| network.lines[trip.line].feed == feed);
        (0..network.feeds.len()).all(has_trips)
            && self.stages.iter().all(|it| World::new(network, &it.changes).is_some())
    }

    /// The error says what went wrong first; a panic counts as that too.
    pub fn run(&self, tally: &mut Tally) -> Result<(), String> {
        catch_unwind(AssertUnwindSafe(|| self.run_stages(tally))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(format!("panic: {}", text.unwrap_or("no message")))
        })
    }

    fn run_stages(&self, tally: &mut Tally) -> Result<(), String> {
        let network = &self.network;
        let mut engines = self.setups.iter().map(|setup| setup.engine(network)).collect::<Result<Vec<_>, _>>()?;
        for (index, stage) in self.stages.iter().enumerate() {
            let world = World::new(network, &stage.changes).expect("the case is valid");
            let answers: Vec<_> = stage.questions.iter().map(|question| Expected::new(&world, question)).collect();
            stage.questions.iter().zip(&answers).for_each(|(question, expected)| tally.count(question, expected));
            let ask_all = |engine_name: &str, check: &dyn Fn(&Expected) -> Result<(), String>| {
                answers.iter().enumerate().try_for_each(|(number, expected)| {
                    check(expected).map_err(|fault| format!("{engine_name}, stage {index}, question {number}: {fault}"))
                })
            };

            for (&setup, engine) in self.setups.iter().zip(&mut engines) {
                if index > 0 || !stage.changes.is_empty() || network.stops.iter().any(|stop| stop.is_added) {
                    *engine = Bridge { network, timetable: engine.timetable() }.change(engine, &stage.changes)?;
                }
                if setup == Setup::ReducedLate && index == self.stages.len() / 2 {
                    engine.preprocess(&Progress::new()).unwrap();
                }
                ask_all(&format!("{setup:?}"), &|expected| expected.check(engine))?;
            }

            for (number, question) in stage.questions.iter().enumerate() {
                let engine = &engines[number % engines.len()];
                tally.with_a_new_stop += usize::from(answers[number].names_a_new_stop());
                let after = |fault: String| format!("stage {index}, after question {number}: {fault}");
                // The day-by-day search takes too long to follow every plan.
                if number % 3 == 0 || !matches!(question, Question::Plan { .. }) {
                    all_days::check(network, engine, question, &mut tally.all_days).map_err(after)?;
                }
                let Some(follow_up) = FollowUp::of(&world, engine, question) else { continue };
                let tally = &mut tally.follow_ups;
                let checked = follow_up.check_ways_on(tally).and_then(|()| follow_up.check_replays(tally));
                checked
                    .and_then(|()| follow_up.check_other_runs(tally))
                    .and_then(|()| if number % 2 == 0 { follow_up.check_rescues(tally) } else { Ok(()) })
                    .and_then(|()| follow_up.check_advice(tally))
                    .and_then(|()| follow_up.check_last_journeys(tally))
                    .map_err(after)?;
            }

            let is_last = index + 1 == self.stages.len() && !stage.changes.is_empty();
            if is_last {
                impact::check(network, &engines[0], &stage.changes, &stage.questions, &mut tally.impact)
                    .map_err(|fault| format!("stage {index}, what the changes do: {fault}"))?;
            }
            if let Some(changed) = is_last.then(|| reimport::changed_network(&world)).flatten() {
                let engine = Setup::Reduced.engine(&changed)?;
                ask_all("a fresh import of the changed feed", &|expected| expected.check_criteria(&engine, &changed))?;
                tally.reimports += 1;
            }
        }
        tally.searches_past_added_transfers += engines.iter().map(Engine::budget_exceeded).sum::<usize>();
        tally.with_over_128_classes += usize::from(engines[0].day_class_count() > 128);
        Ok(())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let network = &self.network;
        writeln!(out, "{:?}", network.settings)?;
        network.streets.iter().try_for_each(|streets| writeln!(out, "--- streets\n{streets:?}"))?;
        for feed in 0..network.feeds.len() {
            Tables::of(network, feed)
                .0
                .iter()
                .try_for_each(|(name, text)| write!(out, "--- feed{feed}/{name}\n{text}"))?;
        }
        let stops: Vec<_> =
            network.stops.iter().enumerate().map(|(index, stop)| format!("{index}={}", stop.id)).collect();
        writeln!(out, "--- stops by number: {}", stops.join(" "))?;
        for (index, stage) in self.stages.iter().enumerate() {
            writeln!(out, "--- stage {index}")?;
            stage.changes.iter().try_for_each(|change| writeln!(out, "{change:?}"))?;
            for question in &stage.questions {
                let instants: Vec<Instant> = match *question {
                    Question::Plan { when: When::DepartAt(at) | When::ArriveBy(at), .. }
                    | Question::Reach { at, .. } => vec![at],
                    Question::Plan { when: When::Window(from, until), .. } | Question::Board { from, until, .. } => {
                        vec![from, until]
                    }
                    Question::Season { .. } => Vec::new(),
                };
                let times: Vec<_> =
                    instants.into_iter().map(|instant| clock::show(network.feeds[0], instant)).collect();
                writeln!(out, "{question:?} {times:?}")?;
            }
        }
        Ok(())
    }
}
