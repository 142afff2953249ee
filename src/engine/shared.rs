//! What all engines on one timetable have in common, whatever their changes.
//!
//! New stops make another timetable. Stored transfers would not hold there: one is dropped if it gets to no stop sooner,
//! and it might get to a new one sooner.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use super::changes::{ChangeError, NewStops};
use super::index::Index;
use super::network::TransitData;
use super::query::ScratchPools;
use super::support::cache::lock;
use crate::timetable::{Change, NewStop};

pub struct Shared {
    pub transit: TransitData,
    pub index: OnceLock<Index>,
    pub scratch: ScratchPools,
    /// The same without new stops, if this has any.
    original: Option<Arc<Shared>>,
    /// What was last made from this for new stops. The next list of changes mostly has the same.
    extended: Mutex<Weak<Shared>>,
}

impl Shared {
    pub fn new(transit: TransitData) -> Self {
        Self { transit, index: OnceLock::new(), scratch: <_>::default(), original: None, extended: <_>::default() }
    }

    pub fn original(self: &Arc<Self>) -> &Arc<Self> {
        self.original.as_ref().unwrap_or(self)
    }

    /// Returns the one whose timetable has just the stops that `changes` add.
    pub fn for_changes(self: &Arc<Self>, changes: &[Change]) -> Result<Arc<Self>, ChangeError> {
        let original = self.original();
        let stops = NewStops::of(&original.transit.timetable, changes)?.all;
        let last = lock(&original.extended).upgrade();
        let mut known = [original, self].into_iter().chain(&last);
        if let Some(known) = known.find(|known| known.transit.timetable.new_stops() == stops) {
            return Ok(known.clone());
        }
        original.extend(&stops).map_err(|cause| {
            let adds_stops = |change: &Change| match change {
                Change::Live(updates) => !updates.stops.is_empty(),
                _ => change.is_new_stop(),
            };
            let index = changes.iter().rposition(adds_stops).expect("a change has brought the stops");
            ChangeError { index, cause: format!("the timetable cannot take these stops: {cause}") }
        })
    }

    fn extend(self: &Arc<Self>, stops: &[NewStop]) -> Result<Arc<Self>, String> {
        let timetable = Arc::new(self.transit.timetable.extended(stops)?);
        let restored = self.transit.arrangement().and_then(|it| TransitData::restore(timetable.clone(), &it));
        let transit = restored.unwrap_or_else(|| TransitData::new(timetable));
        let extended = Arc::new(Self { original: Some(self.clone()), ..Self::new(transit) });
        *lock(&self.extended) = Arc::downgrade(&extended);
        Ok(extended)
    }
}
