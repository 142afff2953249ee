//! What is laid over the schedule: live data, the user's changes and simulated ones.

use std::path::PathBuf;

use super::change_list::ChangeList;
use super::simulation::SimulationState;
use crate::engine::Engine;
use crate::tui::jobs::Slot;
use crate::tui::jobs::changes::ChangesQuestion;
use crate::tui::state::history::{History, UserChange};
use crate::tui::state::live::Live;
use crate::tui::state::shared::Shared;

pub(crate) struct ChangesState {
    pub history: History,
    /// The scenario last saved or loaded.
    pub scenario_file: Option<PathBuf>,
    pub live: Live,
    pub simulation: SimulationState,
    /// Has live data, the history and any delay that is being set in force. It follows them once a worker answers.
    pub engine: Shared<Engine>,
    /// The question whose answer is the next `engine`.
    pub next_engine: Slot<ChangesQuestion>,
    /// Whether that answer is still to come.
    pub awaits_engine: bool,
    /// The user has flipped the screen back to the schedule.
    pub shows_schedule: bool,
    pub list: ChangeList,
    /// The added trip that the last key offered to remove together with the changes that name it.
    pub offered_removal: Option<UserChange>,
}

impl ChangesState {
    /// `engine` must have the history in force.
    pub fn new(history: History, scenario_file: Option<PathBuf>, live: Live, engine: Shared<Engine>) -> Self {
        Self {
            history,
            scenario_file,
            live,
            simulation: SimulationState::default(),
            engine,
            next_engine: Slot::default(),
            awaits_engine: false,
            shows_schedule: false,
            list: ChangeList::default(),
            offered_removal: None,
        }
    }
}
