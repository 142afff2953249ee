//! Walks over the street, which reach a platform with pathways only by its entrances.

use super::footpath::{ByHeading, Heading};
use super::limits::{MAX_LINKS, Tally};
use super::pathways::{PathwayRoute, Pathways};
use crate::timetable::{Known, Lists, Position, Seconds, StopId, StopKind, Table, TimetableData};

/// What a walk takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WalkTimes {
    pub walk: Seconds,
    /// The same as [`Footpath::step_free_walk`](super::Footpath::step_free_walk).
    pub step_free_walk: Seconds,
}

/// Where the street starts for a stop, with the route between the two.
#[derive(Clone, Copy, Debug)]
struct Door {
    position: Option<Position>,
    route: PathwayRoute,
}

impl Door {
    /// Makes the door of a point that lies on the street.
    fn at(position: Option<Position>) -> Self {
        Self { position, route: PathwayRoute { time: Seconds::ZERO, step_free_time: Seconds::ZERO } }
    }
}

#[derive(Debug)]
pub(super) struct Street {
    positions: Table<StopId, Option<Position>>,
    /// The entrances by which each platform is left and entered. A stop without any lies on the street.
    entrances: ByHeading<Lists<StopId, Door>>,
    speed: f64,
    /// The most metres by which the pathways to an entrance beat a walk over the street.
    head_start: f64,
}

impl Street {
    pub fn new(data: &TimetableData, pathways: &Pathways) -> Result<Self, String> {
        let mut entrances = ByHeading::new(|_| Lists::default());
        let mut tally = Tally::new(MAX_LINKS);
        let speed = data.options.walk_speed;
        let mut head_start = 0.0_f64;
        for (id, stop) in data.stops.entries() {
            let is_platform = stop.kind == StopKind::Stop && stop.parent.is_some();
            for heading in [Heading::Away, Heading::Towards] {
                let routes = if is_platform { pathways.routes(id, heading) } else { <_>::default() };
                let doors: Vec<Door> =
                    routes.iter().filter_map(|(&point, &route)| entrance(data, id, point, route)).collect();
                for door in &doors {
                    let metres = stop.position.zip(door.position).map_or(0.0, |(from, to)| from.metres_to(to));
                    head_start = head_start.max(metres - f64::from(door.route.time.0) * speed);
                }
                // A door takes the memory of two links, since the lists have room to grow.
                tally.add(data, id, routes.len(), 2 * doors.len())?;
                entrances.get_mut(heading).push(doors);
            }
        }
        let positions = data.stops.iter().map(|stop| stop.position).collect();
        Ok(Self { positions, entrances, speed, head_start })
    }

    pub fn position(&self, stop: StopId) -> Option<Position> {
        self.positions[stop]
    }

    pub fn walking_time(&self, metres: f64) -> Seconds {
        Seconds((metres / self.speed).ceil() as i32).min(Seconds::NEVER)
    }

    /// Returns a distance in metres that no walk of this time exceeds, even by way of entrances at both ends.
    pub fn range(&self, time: Seconds) -> f64 {
        f64::from(time.0 + 1) * self.speed + 2.0 * self.head_start
    }

    /// Whether a wheelchair gets from a stop to the street or, heading towards it, from the street to the stop.
    pub fn is_step_free(&self, stop: StopId, heading: Heading) -> bool {
        let entrances = &self.entrances.get(heading)[stop];
        entrances.is_empty() || entrances.iter().any(|door| door.route.step_free_time < Seconds::NEVER)
    }

    /// Times the straight line between two stops, past any entrances.
    pub fn straight(&self, from: StopId, to: StopId) -> WalkTimes {
        WalkTimes { walk: self.crossing(self.positions[from], self.positions[to]), step_free_walk: Seconds::ZERO }
    }

    /// Times the walk out of one stop, over the street and into another.
    pub fn between(&self, from: StopId, to: StopId) -> WalkTimes {
        let exits = &self.entrances.get(Heading::Away)[from];
        let entries = &self.entrances.get(Heading::Towards)[to];
        match (exits, entries) {
            ([], []) => self.straight(from, to),
            ([], _) => self.best(&[Door::at(self.positions[from])], entries),
            (_, []) => self.best(exits, &[Door::at(self.positions[to])]),
            _ => self.best(exits, entries),
        }
    }

    /// Times the walk from a stop to a position or, heading towards the stop, from the position.
    pub fn with_position(&self, stop: StopId, heading: Heading, position: Position) -> WalkTimes {
        match &self.entrances.get(heading)[stop] {
            [] => {
                WalkTimes { walk: self.crossing(Some(position), self.positions[stop]), step_free_walk: Seconds::ZERO }
            }
            entrances => self.best(&[Door::at(Some(position))], entrances),
        }
    }

    fn best(&self, near_doors: &[Door], far_doors: &[Door]) -> WalkTimes {
        let mut best = WalkTimes { walk: Seconds::NEVER, step_free_walk: Seconds::NEVER };
        for near in near_doors {
            for far in far_doors {
                let crossing = self.crossing(near.position, far.position);
                best.walk = best.walk.min(near.route.time + crossing + far.route.time);
                best.step_free_walk =
                    best.step_free_walk.min(near.route.step_free_time + crossing + far.route.step_free_time);
            }
        }
        best
    }

    fn crossing(&self, from: Option<Position>, to: Option<Position>) -> Seconds {
        from.zip(to).map_or(Seconds::ZERO, |(from, to)| self.walking_time(from.metres_to(to)))
    }
}

/// Makes a door of a `point` that `route` joins to `platform`, if the point is an entrance.
fn entrance(data: &TimetableData, platform: StopId, point: StopId, mut route: PathwayRoute) -> Option<Door> {
    let entrance = &data.stops[point];
    if entrance.kind != StopKind::Entrance {
        return None;
    }
    if entrance.step_free == Known::No {
        route.step_free_time = Seconds::NEVER;
    }
    // With no position at all, an entrance would be next to everything.
    Some(Door { position: entrance.position.or(data.stops[platform].position), route })
}
