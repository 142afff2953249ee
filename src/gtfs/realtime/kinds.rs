//! The kinds of entity that a message has. Publishers mostly give each its own URL.

use super::wire::FeedEntity;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds {
    pub trip_updates: bool,
    /// Trip modifications.
    pub detours: bool,
    pub vehicles: bool,
    pub alerts: bool,
}

impl Kinds {
    pub(super) fn add(&mut self, entity: &FeedEntity) {
        self.trip_updates |= entity.trip_update.is_some();
        self.detours |= entity.modifications.is_some();
        self.vehicles |= entity.vehicle.is_some();
        self.alerts |= entity.alert.is_some();
    }
}

#[cfg(feature = "cli")]
impl Kinds {
    /// Tells whether a message has vehicles or alerts, and nothing that can change a journey.
    pub fn only_informs(self) -> bool {
        (self.vehicles || self.alerts) && !self.trip_updates && !self.detours
    }
}
