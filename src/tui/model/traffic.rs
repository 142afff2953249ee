//! The state of the Live view.

use std::cell::RefCell;

use ratatui::style::Style;

use crate::advice::vehicles::Vehicle;
use crate::engine::Run;
use crate::timetable::{LineId, Moment, Place};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::jobs::Slot;
use crate::tui::jobs::fleet::FleetQuestion;
use crate::tui::paint::map::Map;
use crate::tui::state::cursor::Cursor;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

/// A vehicle without a run is taken to be the picked one if it is within so many metres of where that was.
const SAME_STRAY: f32 = 2000.0;

#[derive(Default)]
pub(crate) struct TrafficState {
    pub fleet: Slot<FleetQuestion>,
    /// The instant of `vehicles`. It is `None` while no fleet is there for the present.
    pub placed_at: Option<Moment>,
    pub vehicles: Vec<(Point, Vehicle)>,
    /// `None` shows the whole network.
    pub extent: Option<Extent>,
    /// The origin and the destination to whose journey the map was fitted.
    pub fitted_to: Option<[Place; 2]>,
    /// Once the user has moved the map, it stays until other places are chosen.
    pub is_moved: bool,
    pub picked: Option<Pick>,
    /// The map keeps the picked vehicle in sight, until the user pans.
    pub is_following: bool,
    /// The call under the cursor, while the picked vehicle's run is open.
    pub open: Option<Cursor>,
    /// Only drawing knows the map's size and colours, so it keeps the strokes of the lines here.
    pub backdrop: RefCell<Option<Backdrop>>,
}

/// The network's lines, with all that their drawing depends on besides the map's projection.
pub(crate) struct Backdrop {
    pub map: Map,
    pub world: Shared<World>,
    /// It stands for the theme.
    pub faint: Style,
}

/// What finds the picked vehicle again at another instant.
#[derive(Clone, Debug)]
pub(crate) enum Pick {
    Run(Run),
    /// A vehicle without a run, and where it was last.
    Stray {
        line: Option<LineId>,
        label: Option<String>,
        point: Point,
    },
}

impl Pick {
    pub fn of(point: Point, vehicle: &Vehicle) -> Self {
        let stray = || Self::Stray { line: vehicle.line, label: vehicle.label.clone(), point };
        vehicle.run.clone().map_or_else(stray, Self::Run)
    }
}

impl TrafficState {
    /// The index of the picked vehicle, while that is on the road.
    pub fn picked_index(&self) -> Option<usize> {
        match self.picked.as_ref()? {
            Pick::Run(run) => self.vehicles.iter().position(|(_, vehicle)| vehicle.run.as_ref() == Some(run)),
            Pick::Stray { line, label, point } => self.cheapest(|there, vehicle| {
                let is_alike = vehicle.run.is_none() && vehicle.line == *line && vehicle.label == *label;
                is_alike.then(|| there.metres_to(*point)).filter(|&metres| metres <= SAME_STRAY)
            }),
        }
    }

    pub fn picked_vehicle(&self) -> Option<(Point, &Vehicle)> {
        let (point, vehicle) = &self.vehicles[self.picked_index()?];
        Some((*point, vehicle))
    }

    /// The index of the vehicle with the least `cost`, among those that have one.
    pub fn cheapest(&self, cost: impl Fn(Point, &Vehicle) -> Option<f32>) -> Option<usize> {
        let costs = self.vehicles.iter().zip(0..).filter_map(|((point, it), index)| Some((cost(*point, it)?, index)));
        costs.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, index)| index)
    }
}
