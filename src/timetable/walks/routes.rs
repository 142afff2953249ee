//! The ways behind the times of walks, for whoever draws or describes them.

use super::all::Walks;
use super::doors::{Door, WalkEnd};
use super::footpath::Heading;
use crate::timetable::{Join, Length, ReachedStretch, Seconds, Steps, WalkRoute};

/// The shortest walk between two ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShortestWalk {
    /// It leaves out the pathways to and from entrances.
    pub metres: f64,
    pub time: Seconds,
    /// It is `None` for a straight line.
    pub route: Option<WalkRoute>,
}

impl Walks {
    /// Finds the shortest walk out of one end and into another, if it is no longer than `longest`. Pathways and rows
    /// that join the two play no part.
    pub fn shortest(&self, from: WalkEnd, to: WalkEnd, steps: Steps, longest: Length) -> Option<ShortestWalk> {
        let doors = &self.linker.doors;
        let (exits, entries) = (self.joined(from, Heading::Away), self.joined(to, Heading::Towards));
        let is_on_streets = !exits.is_empty() && !entries.is_empty();
        let Some(on_streets) = self.linker.on_streets.as_ref().filter(|on| is_on_streets && on.apply(from, to)) else {
            let metres = doors.metres(from, to).filter(|&metres| metres <= longest.metres())?;
            let times = doors.between(from, to);
            let time = if steps == Steps::Avoided { times.walk.max(times.step_free_walk) } else { times.walk };
            return (time < Seconds::NEVER).then_some(ShortestWalk { metres, time, route: None });
        };
        let pairs = exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
        let walks = pairs.filter_map(|((exit, start), (entry, goal))| {
            let route = on_streets.streets.route(start, goal, steps, longest)?;
            let time = inside(exit, steps) + on_streets.streets.time(route.length) + inside(entry, steps);
            Some(ShortestWalk { metres: route.length.metres(), time, route: Some(route) })
        });
        walks.filter(|walk| walk.time < Seconds::NEVER).min_by_key(|walk| walk.time)
    }

    /// Finds the way of a journey's walk, unless that was timed by pathways or as a straight line.
    pub fn route(&self, from: WalkEnd, to: WalkEnd, steps: Steps) -> Option<WalkRoute> {
        let streets = &self.linker.on_streets.as_ref()?.streets;
        if let (WalkEnd::Stop(start), WalkEnd::Stop(end)) = (from, to) {
            let is_beyond_streets = || self.linker.link_walker(start, Heading::Away).within_limit(to).is_none();
            let is_walk_by_row = self.footpath(start, end).is_some_and(|footpath| footpath.on_foot < Seconds::NEVER);
            if self.linker.is_inside(start, end) || (is_walk_by_row && is_beyond_streets()) {
                return None;
            }
        }
        self.shortest(from, to, steps, streets.length(Seconds::DAY))?.route
    }

    /// Lists the streets that can be walked to within a `budget`, from starts that each come with the time gone by
    /// then. No walk is longer than `longest`.
    pub fn streets_reached(
        &self,
        starts: &[(WalkEnd, Seconds)],
        budget: Seconds,
        longest: Seconds,
        steps: Steps,
    ) -> Vec<ReachedStretch> {
        let Some(on_streets) = &self.linker.on_streets else { return Vec::new() };
        let mut joined = Vec::new();
        for &(start, gone) in starts {
            for (door, join) in self.joined(start, Heading::Away) {
                let left = (budget - gone).min(longest) - inside(&door, steps);
                if left > Seconds::ZERO {
                    joined.push((join, gone + inside(&door, steps), left));
                }
            }
        }
        on_streets.streets.reached(&joined, steps)
    }

    fn joined(&self, end: WalkEnd, heading: Heading) -> Vec<(Door, Join)> {
        self.linker.on_streets.iter().flat_map(|on| on.doors(&self.linker.doors, end, heading)).collect()
    }
}

fn inside(door: &Door, steps: Steps) -> Seconds {
    if steps == Steps::Avoided { door.route.step_free_time } else { door.route.time }
}
