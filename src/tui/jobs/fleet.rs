//! The vehicles that move around the present.

use std::sync::Arc;

use super::Question;
use crate::advice::vehicles::Fleet;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{Moment, Seconds};
use crate::tui::state::shared::Shared;

/// A fleet is gathered anew whenever the present has moved on by so much. It holds for twice as long, so that the
/// vehicles go on moving until the next one is there.
const STEP: Seconds = Seconds::minutes(15);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FleetQuestion {
    pub engine: Shared<Engine>,
    reports: Vec<Reports>,
    from: Moment,
}

/// The reports of one message, which are equal only to themselves, as with [`Shared`].
#[derive(Clone, Debug)]
struct Reports(Arc<[VehicleReport]>);

impl PartialEq for Reports {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl FleetQuestion {
    pub fn new(engine: Shared<Engine>, reports: impl Iterator<Item = Arc<[VehicleReport]>>, present: Moment) -> Self {
        let from = Moment(present.0 - present.0.rem_euclid(STEP.0.into()));
        Self { engine, reports: reports.map(Reports).collect(), from }
    }

    fn until(&self) -> Moment {
        self.from + STEP + STEP
    }

    pub fn covers(&self, moment: Moment) -> bool {
        (self.from..=self.until()).contains(&moment)
    }
}

impl Question for FleetQuestion {
    type Answer = Fleet;

    fn answer(&self, _: &Progress) -> Fleet {
        Fleet::new(&self.engine, self.reports.iter().flat_map(|reports| &*reports.0), self.from, self.until())
    }
}
