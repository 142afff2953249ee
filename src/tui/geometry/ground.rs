//! Points and rectangles on the ground, which is taken to be flat.

/// Metres to the east and north of the busiest place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub east: f32,
    pub north: f32,
}

impl Point {
    pub fn metres_to(self, other: Self) -> f32 {
        (self.east - other.east).hypot(self.north - other.north)
    }

    pub fn towards(self, other: Self, share: f32) -> Self {
        Self {
            east: self.east + (other.east - self.east) * share,
            north: self.north + (other.north - self.north) * share,
        }
    }
}

/// The part of the ground that a map must show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub centre: Point,
    pub width: f32,
    pub height: f32,
}

impl Extent {
    const SMALLEST: f32 = 600.0;
    /// The map zooms in no further.
    const CLOSEST: f32 = 200.0;

    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        Self::at_least(Self::SMALLEST, points)
    }

    /// With no more of the surroundings than the closest zoom shows.
    pub fn close_around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        Self::at_least(Self::CLOSEST, points)
    }

    fn at_least(least: f32, points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let corners = points.into_iter().map(|point| (point, point)).reduce(|(low, high), (point, _)| {
            let low = Point { east: low.east.min(point.east), north: low.north.min(point.north) };
            (low, Point { east: high.east.max(point.east), north: high.north.max(point.north) })
        });
        corners.map(|(low, high)| Self {
            centre: low.towards(high, 0.5),
            width: (high.east - low.east).max(least),
            height: (high.north - low.north).max(least),
        })
    }

    pub fn moved(self, east: f32, north: f32) -> Self {
        Self { centre: Point { east: self.centre.east + east, north: self.centre.north + north }, ..self }
    }

    /// Grown, if need be, to hold `other` too.
    pub fn joined(self, other: Self) -> Self {
        let corners =
            |extent: Self| [-0.5, 0.5].map(|half| extent.moved(extent.width * half, extent.height * half).centre);
        let both = Self::around([self, other].into_iter().flat_map(corners));
        both.filter(|both| both.width + both.height > self.width + self.height + 1.0).unwrap_or(self)
    }

    /// Scaled by `factor`, with `fixed` staying where it is on the screen.
    pub fn zoomed(self, factor: f32, fixed: Point) -> Self {
        let size = self.width.max(self.height);
        let factor = (size * factor).clamp(Self::CLOSEST, 4e7) / size;
        Self { centre: fixed.towards(self.centre, factor), width: self.width * factor, height: self.height * factor }
    }
}
