//! From the ground to the screen and back. A cell holds two dots across and four down.

use ratatui::layout::{Position, Rect};

use super::ground::{Extent, Point};

/// Where the ground falls in an area of the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Projection {
    pub area: Rect,
    centre: Point,
    pub metres_per_dot: f32,
}

impl Projection {
    /// Shows all of `extent` in true proportions, with a margin.
    pub fn new(area: Rect, extent: Extent) -> Self {
        let across = (f32::from(area.width) * 2.0 - 8.0).max(2.0);
        let down = (f32::from(area.height) * 4.0 - 6.0).max(2.0);
        Self { area, centre: extent.centre, metres_per_dot: (extent.width / across).max(extent.height / down) }
    }

    /// The height of a cell on the ground.
    pub fn metres_per_row(&self) -> f32 {
        self.metres_per_dot * 4.0
    }

    /// The ground in the middle of a cell.
    pub fn point(&self, cell: Position) -> Point {
        let across = (f32::from(cell.x) - f32::from(self.area.x)) * 2.0 + 1.0 - f32::from(self.area.width);
        let down = (f32::from(cell.y) - f32::from(self.area.y)) * 4.0 + 2.0 - f32::from(self.area.height) * 2.0;
        Point {
            east: self.centre.east + across * self.metres_per_dot,
            north: self.centre.north - down * self.metres_per_dot,
        }
    }

    /// The corners of the ground in view, to the south-west and to the north-east.
    pub fn corners(&self) -> [Point; 2] {
        let [east, north] = self.size().map(|dots| dots / 2.0 * self.metres_per_dot);
        [-1.0, 1.0].map(|side| Point { east: self.centre.east + side * east, north: self.centre.north + side * north })
    }

    /// The column and row within the area, if the point is in view.
    pub fn cell(&self, point: Point) -> Option<(u16, u16)> {
        let [across, down] = self.dot(point);
        let [right, bottom] = self.size();
        ((0.0..right).contains(&across) && (0.0..bottom).contains(&down))
            .then_some((across as u16 / 2, down as u16 / 4))
    }

    /// The dots across and down the area.
    pub fn size(&self) -> [f32; 2] {
        [f32::from(self.area.width) * 2.0, f32::from(self.area.height) * 4.0]
    }

    /// The dot on which a point falls, which may lie outside the area.
    pub fn dot(&self, point: Point) -> [f32; 2] {
        let [right, bottom] = self.size();
        [
            right / 2.0 + (point.east - self.centre.east) / self.metres_per_dot,
            bottom / 2.0 - (point.north - self.centre.north) / self.metres_per_dot,
        ]
    }
}
