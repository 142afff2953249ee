//! Invented disruptions, for demonstrations.

use fastrand::Rng;

use crate::engine::{BoardKind, Engine, Run};
use crate::timetable::{Change, Moment, Seconds};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

const SEED: u64 = 0x616e_7964_6179;
const BUSIEST: usize = 40;

/// All that decides one disruption, so the same stream comes every time.
pub(crate) struct Simulation {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    /// How many came before.
    pub number: usize,
    pub at: Moment,
    /// The runs on screen, which every other disruption hits.
    pub shown: Vec<Run>,
}

impl Simulation {
    pub fn disruption(mut self) -> Option<Change> {
        let mut random = Rng::with_seed(SEED + self.number as u64);
        self.shown.retain(is_undisturbed);
        let shown = random.choice(&self.shown).cloned();
        let run = match shown {
            Some(run) if self.number.is_multiple_of(2) => run,
            _ => (0..8).find_map(|_| self.any_run(&mut random)).or(shown)?,
        };
        Some(match random.u8(..6) {
            0 => Change::cancel(run.name()),
            _ => Change::delay(run.name(), Seconds::minutes(random.i32(4..=25))),
        })
    }

    fn any_run(&self, random: &mut Rng) -> Option<Run> {
        let place = random.choice(self.world.places.places().iter().take(BUSIEST))?.place();
        let board = self.engine.board(&place, BoardKind::Departures, self.at, self.at + Seconds::hours(3)).ok()?;
        let runs: Vec<Run> = board.into_iter().map(|entry| entry.run).filter(is_undisturbed).collect();
        random.choice(runs)
    }
}

fn is_undisturbed(run: &Run) -> bool {
    !run.is_cancelled() && !run.is_extra() && run.calls().all(|call| call.departure == call.scheduled_departure)
}
