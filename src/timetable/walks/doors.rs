//! Where walks begin and end, and the straight line between. A platform with pathways is reached only by its entrances.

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

impl WalkTimes {
    pub(super) const NEVER: Self = Self { walk: Seconds::NEVER, step_free_walk: Seconds::NEVER };

    /// Takes the way by two doors, with this `crossing` between them, where that is quicker.
    pub(super) fn improve(&mut self, one: &Door, crossing: Self, other: &Door) {
        self.walk = self.walk.min(one.route.time + crossing.walk + other.route.time);
        let inside = one.route.step_free_time + other.route.step_free_time;
        self.step_free_walk = self.step_free_walk.min(inside + crossing.step_free_walk);
    }
}

/// Where a walk begins or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WalkEnd {
    Stop(StopId),
    Position(Position),
}

/// Where the street starts for the end of a walk, with the route between the two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Door {
    pub at: WalkEnd,
    pub route: PathwayRoute,
}

impl Door {
    /// Makes the door of a point that lies on the street.
    fn at(at: WalkEnd) -> Self {
        Self { at, route: PathwayRoute { time: Seconds::ZERO, step_free_time: Seconds::ZERO } }
    }
}

#[derive(Debug)]
pub(super) struct Doors {
    positions: Table<StopId, Option<Position>>,
    /// The entrances by which each platform is left and entered. A stop without any lies on the street.
    entrances: ByHeading<Lists<StopId, Door>>,
    speed: f64,
    /// The most metres by which the pathways to an entrance beat a walk over the street.
    head_start: f64,
}

impl Doors {
    pub fn new(data: &TimetableData, pathways: &Pathways) -> Result<Self, String> {
        let mut entrances = ByHeading::new(|_| Lists::default());
        let mut tally = Tally::new(MAX_LINKS);
        let speed = data.options.walk_speed;
        let mut head_start = 0.0_f64;
        let positions = data.stops.iter().map(|stop| stop.position).collect();
        for (id, stop) in data.stops.entries() {
            let is_platform = stop.kind == StopKind::Stop && stop.parent.is_some();
            for heading in [Heading::Away, Heading::Towards] {
                let routes = if is_platform { pathways.routes(id, heading) } else { <_>::default() };
                let doors: Vec<Door> =
                    routes.iter().filter_map(|(&point, &route)| entrance(data, id, point, route)).collect();
                for door in &doors {
                    let ends = stop.position.zip(position_of(&positions, door.at));
                    let metres = ends.map_or(0.0, |(from, to)| from.metres_to(to));
                    head_start = head_start.max(metres - f64::from(door.route.time.0) * speed);
                }
                // A door takes the memory of two links, since the lists have room to grow.
                tally.add(data, id, routes.len(), 2 * doors.len())?;
                entrances.get_mut(heading).push(doors);
            }
        }
        Ok(Self { positions, entrances, speed, head_start })
    }

    pub fn position(&self, end: WalkEnd) -> Option<Position> {
        position_of(&self.positions, end)
    }

    /// Lists the doors by which a walk with this heading leaves or enters one of its ends.
    pub fn of(&self, end: WalkEnd, heading: Heading) -> impl Iterator<Item = Door> + Clone {
        let entrances = self.entrances(end, heading);
        entrances.iter().copied().chain(entrances.is_empty().then(|| Door::at(end)))
    }

    pub fn entrances(&self, end: WalkEnd, heading: Heading) -> &[Door] {
        match end {
            WalkEnd::Stop(stop) => &self.entrances.get(heading)[stop],
            WalkEnd::Position(_) => &[],
        }
    }

    pub fn walking_time(&self, metres: f64) -> Seconds {
        Seconds((metres / self.speed).ceil() as i32).min(Seconds::NEVER)
    }

    /// Returns a distance in metres that no straight walk of this time exceeds, even by way of entrances at both ends.
    pub fn range(&self, time: Seconds) -> f64 {
        f64::from(time.0 + 1) * self.speed + 2.0 * self.head_start
    }

    /// Whether a wheelchair gets from a stop to the street or, heading towards it, from the street to the stop.
    pub fn is_step_free(&self, stop: StopId, heading: Heading) -> bool {
        let entrances = &self.entrances.get(heading)[stop];
        entrances.is_empty() || entrances.iter().any(|door| door.route.step_free_time < Seconds::NEVER)
    }

    /// Times the straight line between two ends, past any entrances.
    pub fn straight(&self, from: WalkEnd, to: WalkEnd) -> WalkTimes {
        WalkTimes { walk: self.crossing(from, to), step_free_walk: Seconds::ZERO }
    }

    /// Times the walk out of one end, in a straight line, and into another.
    pub fn between(&self, from: WalkEnd, to: WalkEnd) -> WalkTimes {
        if self.entrances(from, Heading::Away).is_empty() && self.entrances(to, Heading::Towards).is_empty() {
            return self.straight(from, to);
        }
        let mut best = WalkTimes::NEVER;
        for exit in self.of(from, Heading::Away) {
            for entry in self.of(to, Heading::Towards) {
                let crossing = self.crossing(exit.at, entry.at);
                best.improve(&exit, WalkTimes { walk: crossing, step_free_walk: crossing }, &entry);
            }
        }
        best
    }

    pub fn metres(&self, from: WalkEnd, to: WalkEnd) -> Option<f64> {
        Some(self.position(from)?.metres_to(self.position(to)?))
    }

    fn crossing(&self, from: WalkEnd, to: WalkEnd) -> Seconds {
        self.metres(from, to).map_or(Seconds::ZERO, |metres| self.walking_time(metres))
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
    Some(Door { at: WalkEnd::Stop(if entrance.position.is_some() { point } else { platform }), route })
}

fn position_of(positions: &Table<StopId, Option<Position>>, end: WalkEnd) -> Option<Position> {
    match end {
        WalkEnd::Stop(stop) => positions[stop],
        WalkEnd::Position(position) => Some(position),
    }
}
