//! How far the update of the open timetable has got.

use crate::base::progress::Progress;
use crate::tui::jobs::load::Loaded;

#[derive(Default)]
pub(crate) enum EditionState {
    #[default]
    Idle,
    Updating(Progress),
    /// The new edition waits until moving to it would cut nothing short.
    Ready(Box<Loaded>),
}

impl EditionState {
    pub fn is_updating(&self) -> bool {
        matches!(self, Self::Updating(_))
    }

    pub fn take_ready(&mut self) -> Option<Box<Loaded>> {
        match std::mem::take(self) {
            Self::Ready(loaded) => Some(loaded),
            other => {
                *self = other;
                None
            }
        }
    }
}
