//! Where the selected journey lies on the ground, and which part of it the Plan view's map shows.

use super::course::Course;
use super::planner::Planner;
use super::views::MapFocus;
use crate::advice::walks::{self, OnFoot, WalkWays};
use crate::engine::{Leg, Walk};
use crate::timetable::Place;
use crate::tui::geometry::ground::{Extent, Point};

impl Planner {
    /// The ends of the journey on screen, which lags behind the search's.
    pub fn shown_ends(&self) -> [&Place; 2] {
        match (self.riding_shown(), &self.plan.journeys.held) {
            (Some(riding), _) => riding.ends.each_ref(),
            (None, Some((question, _))) => [&question.pair.from, &question.pair.to],
            (None, None) => [&self.search.from.place, &self.search.to.place],
        }
    }

    /// It has no ways until a worker has found them.
    pub fn on_foot(&self) -> OnFoot<'_> {
        let held = self.plan.walks.held.as_ref().filter(|(question, _)| question.ends.each_ref() == self.shown_ends());
        OnFoot { names: self.search.position_names(), ways: held.map_or(WalkWays::NONE, |(_, ways)| ways) }
    }

    /// Whether a walk of the selected journey is known to follow streets.
    pub fn walks_over_streets(&self) -> bool {
        Course::selected(self).is_some_and(|course| self.on_foot().ways.along(course.journey()).next().is_some())
    }

    pub fn leg_points(&self, leg: &Leg) -> Vec<Point> {
        match leg {
            Leg::Ride(ride) => self.world.network_map.way(&ride.run, ride.board..ride.alight),
            Leg::Walk(walk) => self.walk_points(walk),
        }
    }

    fn walk_points(&self, walk: &Walk) -> Vec<Point> {
        let network_map = &self.world.network_map;
        if let Some(way) = self.on_foot().ways.of(walk) {
            return way.points.iter().map(|&position| network_map.point(position)).collect();
        }
        let ends = [walk.from, walk.to].into_iter().zip(self.shown_ends());
        ends.filter_map(|(stop, end)| stop.map_or(network_map.place_point(end), |stop| network_map.stop_point(stop)))
            .collect()
    }

    /// The walks of the selected journey that go anywhere on the map, unlike those within a station.
    pub fn walks_on_map(&self) -> Vec<&Walk> {
        let all = Course::selected(self).into_iter().flat_map(|course| walks::walks(course.journey()));
        all.filter(|walk| self.walk_points(walk).windows(2).any(|pair| pair[0] != pair[1])).collect()
    }

    /// It is `None` if the timetable gives no positions.
    pub fn journey_map_extent(&self) -> Option<Extent> {
        let fitted = match self.plan.map.focus {
            MapFocus::Moved(extent) => return Some(extent),
            MapFocus::Walk(index) if let Some(walk) = self.walks_on_map().get(index) => {
                Extent::close_around(self.walk_points(walk))
            }
            MapFocus::Walk(_) | MapFocus::Journey => self.whole_journey_extent(),
        };
        fitted.map(|extent| extent.zoomed(1.1, extent.centre))
    }

    fn whole_journey_extent(&self) -> Option<Extent> {
        let (network_map, course) = (&self.world.network_map, Course::selected(self));
        let legs = course.iter().flat_map(|course| &course.journey().legs).flat_map(|leg| self.leg_points(leg));
        let ends = [&self.search.from, &self.search.to].map(|chosen| network_map.place_point(&chosen.place));
        let broken = course.as_ref().and_then(|course| network_map.stop_point(course.broken?.stop));
        Extent::around(legs.chain(ends.into_iter().flatten()).chain(broken))
    }
}
