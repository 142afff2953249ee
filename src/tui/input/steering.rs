//! How keys and the mouse move a map, and the mark on it.

use super::action::Action;
use super::pointer::Gesture;
use crate::tui::geometry::ground::{Extent, Point};

const ZOOM_STEP: f32 = 1.5;

/// A wish to pan or to zoom.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MapMove {
    /// By a factor, around a point or else around what is marked.
    Zoom(f32, Option<Point>),
    /// By steps to the east and to the north.
    Pan(i8, i8),
    /// The ground is pulled from the first point to the second.
    Drag(Point, Point),
}

impl MapMove {
    pub fn of_action(action: Action) -> Option<Self> {
        match action {
            Action::More | Action::Zoom(1..) => Some(Self::Zoom(1.0 / ZOOM_STEP, None)),
            Action::Less | Action::Zoom(_) => Some(Self::Zoom(ZOOM_STEP, None)),
            Action::Pan(east, north) => Some(Self::Pan(east, north)),
            _ => None,
        }
    }

    pub fn of_gesture(gesture: Gesture) -> Option<Self> {
        match gesture {
            Gesture::Zoom(point, steps) => Some(Self::Zoom(ZOOM_STEP.sqrt().powi((-steps).into()), Some(point))),
            Gesture::Drag(from, to) => Some(Self::Drag(from, to)),
            _ => None,
        }
    }

    pub fn applied(self, extent: Extent, marked: Point) -> Extent {
        match self {
            Self::Zoom(factor, around) => extent.zoomed(factor, around.unwrap_or(marked)),
            Self::Pan(east, north) => {
                let step = extent.width.max(extent.height) / 6.0;
                extent.moved(f32::from(east) * step, f32::from(north) * step)
            }
            Self::Drag(from, to) => extent.moved(from.east - to.east, from.north - to.north),
        }
    }
}

/// The direction of an arrow key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrow {
    east: f32,
    north: f32,
}

impl Arrow {
    pub fn of(action: Action) -> Option<Self> {
        let (east, north) = match action {
            Action::Up => (0.0, 1.0),
            Action::Down => (0.0, -1.0),
            Action::Left => (-1.0, 0.0),
            Action::Right => (1.0, 0.0),
            _ => return None,
        };
        Some(Self { east, north })
    }

    /// How badly a step fits it, if that goes its way at all. The best is just long enough to reach another cell.
    pub fn cost(self, extent: Extent, from: Point, to: Point) -> Option<f32> {
        let least = extent.width.max(extent.height) / 30.0;
        let (right, up) = (to.east - from.east, to.north - from.north);
        let (along, across) = (right * self.east + up * self.north, (right * self.north - up * self.east).abs());
        (along > 1.0)
            .then(|| (along - least).abs() + 2.0 * across + if along < least / 2.0 { 4.0 * least } else { 0.0 })
    }
}
