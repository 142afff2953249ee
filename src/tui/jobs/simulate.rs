//! Invented disruptions, for demonstrations.

use fastrand::Rng;

use super::Question;
use crate::advice::impact::{Assessor, Subject};
use crate::base::progress::Progress;
use crate::engine::{BoardKind, Engine, Run};
use crate::timetable::{Change, Moment, Seconds, StopId};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

const SEED: u64 = 0x616e_7964_6179;
/// Disruptions and demonstrations keep to so many of the busiest places.
pub(super) const BUSIEST: usize = 40;
/// A run is hit at most so long before it leaves one of them.
const SOON: Seconds = Seconds::minutes(30);

/// The same dice every time for the same number.
pub(super) fn dice(number: usize) -> Rng {
    Rng::with_seed(SEED + number as u64)
}

/// All that decides one disruption, so the same stream comes every time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DisruptionQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    /// How many came before.
    pub number: usize,
    pub at: Moment,
    pub aim: Aim,
}

/// Which runs a disruption may hit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aim {
    /// Every other one hits one of these.
    At(Vec<Run>),
    Sparing(Vec<Run>),
    Exactly(Mishap),
}

/// What happens to a run from one of its calls on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mishap {
    pub run: Run,
    pub call: usize,
    /// `None` if the run is cancelled.
    pub delay: Option<Seconds>,
}

#[derive(Clone, Debug)]
pub(crate) struct Disruption {
    pub mishap: Mishap,
    /// How many connections it breaks for everyone.
    pub broken: Option<usize>,
}

impl Mishap {
    /// A delay from the first call that the run has not reached at `now`.
    pub(super) fn delay(run: Run, by: Seconds, now: Moment) -> Option<Self> {
        let call = run.calls().position(|call| call.arrival > now)?;
        Some(Self { run, call, delay: Some(by) })
    }

    pub fn change(&self) -> Change {
        match self.delay {
            Some(by) => Change::delay_from(self.run.name(), by, self.run.call(self.call).sequence),
            None => Change::cancel(self.run.name()),
        }
    }

    pub fn stop(&self) -> StopId {
        self.run.call(self.call).stop
    }

    /// The engine with it in force too.
    pub(super) fn laid_over(&self, engine: &Engine) -> Option<Engine> {
        engine.with_changes(&[engine.changes(), &[self.change()]].concat()).ok()
    }
}

impl Question for DisruptionQuestion {
    /// `None` while nothing runs.
    type Answer = Option<Disruption>;

    fn answer(&self, progress: &Progress) -> Self::Answer {
        let mishap = self.mishap()?;
        let (changed, count) = (mishap.laid_over(&self.engine)?, self.engine.changes().len());
        let assessor = Assessor::new(&changed, &self.world.places, mishap.run.name().date);
        let connections = assessor.connections(&Subject::Changes(count..count + 1), progress);
        Some(Disruption { broken: connections.ok().map(|connections| connections.broken.len()), mishap })
    }
}

impl DisruptionQuestion {
    fn mishap(&self) -> Option<Mishap> {
        let mut random = dice(self.number);
        let (aimed, spared) = match &self.aim {
            Aim::Exactly(mishap) => return Some(mishap.clone()),
            Aim::At(runs) => (&runs[..], &[][..]),
            Aim::Sparing(runs) => (&[][..], &runs[..]),
        };
        let aimed = aimed.iter().filter_map(|run| self.engine.run(&run.name()));
        let aimed = random.choice(aimed.filter(|run| self.can_be_hit(run)).collect::<Vec<_>>());
        let run = match aimed {
            Some(run) if self.number.is_multiple_of(2) => run,
            _ => (0..8).find_map(|_| self.any_run(&mut random, spared)).or(aimed)?,
        };
        // A cancellation would take back the calls that a run under way has made.
        if random.u8(..4) == 0 && run.call(0).arrival > self.at {
            return Some(Mishap { run, call: 0, delay: None });
        }
        Mishap::delay(run, Seconds::minutes(random.i32(4..=25)), self.at)
    }

    fn any_run(&self, random: &mut Rng, spared: &[Run]) -> Option<Run> {
        let place = random.choice(self.world.places.places().iter().take(BUSIEST))?.place();
        let board = self.engine.board(&place, BoardKind::Departures, self.at, self.at + SOON).ok()?;
        let runs = board.into_iter().map(|entry| entry.run).filter(|run| self.can_be_hit(run) && !spared.contains(run));
        random.choice(runs.collect::<Vec<_>>())
    }

    fn can_be_hit(&self, run: &Run) -> bool {
        is_undisturbed(run) && run.calls().any(|call| call.arrival > self.at)
    }
}

pub(super) fn is_undisturbed(run: &Run) -> bool {
    !run.is_cancelled() && !run.is_extra() && run.calls().all(|call| call.departure == call.scheduled_departure)
}
