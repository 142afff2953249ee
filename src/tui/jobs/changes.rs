//! Puts live data and the user's changes in force, which takes as long as they are many.

use std::sync::Arc;

use super::Question;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::timetable::{Change, LiveUpdates};
use crate::tui::state::history::{UserChange, changes_of};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug)]
pub(crate) struct ChangesQuestion {
    /// This and `before` are to be replaced, and are no part of what is asked.
    pub world: Shared<World>,
    pub before: Shared<Engine>,
    /// Each with the index of its source.
    pub live: Vec<(usize, LiveUpdates)>,
    pub entries: Vec<UserChange>,
}

/// The engine with the changes, and the world that has its stops.
pub(crate) struct InForce {
    pub engine: Shared<Engine>,
    pub world: Shared<World>,
}

/// What the engine refused.
#[derive(Debug)]
pub(crate) enum Refused {
    /// The message from the source with this index.
    Live(usize),
    UserChange(UserChange),
}

impl PartialEq for ChangesQuestion {
    fn eq(&self, other: &Self) -> bool {
        let messages =
            |question: &Self| -> Vec<_> { question.live.iter().map(|(_, live)| Arc::as_ptr(&live.runs)).collect() };
        messages(self) == messages(other) && self.entries == other.entries
    }
}

impl ChangesQuestion {
    pub fn is_empty(&self) -> bool {
        self.live.is_empty() && self.entries.is_empty()
    }

    /// The origin of the change with this index.
    fn refused(&self, index: usize) -> Refused {
        let live = self.live.iter().map(|&(source, _)| Refused::Live(source));
        let own =
            self.entries.iter().flat_map(|entry| entry.changes.iter().map(|_| Refused::UserChange(entry.clone())));
        live.chain(own).nth(index).expect("the engine names one of the changes that it was given")
    }
}

impl Question for ChangesQuestion {
    /// A refusal comes with its cause.
    type Answer = Result<InForce, (Refused, String)>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let live = self.live.iter().map(|(_, live)| Change::Live(live.clone()));
        let changes: Vec<Change> = live.chain(changes_of(&self.entries)).collect();
        // An engine that fits already keeps the work it has done, and the answers on screen stay valid.
        let is_unchanged = changes.is_empty() && self.world.timetable().new_stops().is_empty();
        let engine = if is_unchanged {
            self.world.scheduled.clone()
        } else if self.before.changes() == changes {
            self.before.clone()
        } else {
            let changed = self.before.with_user_changes(&changes);
            Shared::new(changed.map_err(|error| (self.refused(error.index), error.cause))?)
        };
        Ok(InForce { world: World::of_changed(&self.world, &engine), engine })
    }
}
