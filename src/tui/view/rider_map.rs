//! The rider on a map, with the way that they had to give up and the rescue.

use ratatui::style::Style;

use super::clock::RIDER_MARK;
use crate::advice::rider::Whereabouts;
use crate::app::text::names::StopName;
use crate::engine::Leg;
use crate::timetable::{Moment, Position, StopId};
use crate::tui::geometry::ground::Point;
use crate::tui::model::Planner;
use crate::tui::model::ride::Riding;
use crate::tui::paint::Painter;
use crate::tui::paint::map::Map;
use crate::tui::paint::theme::Theme;

/// The lost way lies just under the journey's strokes, and the rescue just over them.
const LOST_LAYER: u8 = 7;
const RESCUE_LAYER: u8 = 9;

/// It is empty while nobody rides.
#[derive(Default)]
pub(super) struct RiderDrawing<'a> {
    rider: Option<Point>,
    /// Where the journey broke, with the place's name.
    broken: Option<(Point, &'a str)>,
    lost: (Vec<Vec<Point>>, Style),
    rescue: (Vec<Vec<Point>>, Style),
}

impl<'a> RiderDrawing<'a> {
    pub fn new(theme: &Theme, planner: &'a Planner) -> Self {
        let Some(riding) = planner.riding_shown() else { return Self::default() };
        let rider = point_of(planner, riding, planner.present());
        let Some(setback) = &riding.prospect.setback else { return Self { rider, ..Self::default() } };
        let (stop, network_map) = (setback.broken.stop, &planner.world.network_map);
        let ways = |legs: &[Leg]| {
            let rides = legs.iter().filter_map(|leg| if let Leg::Ride(ride) = leg { Some(ride) } else { None });
            rides.map(|ride| network_map.way(&ride.run, ride.board..ride.alight)).collect()
        };
        let (new, old) = (
            riding.prospect.rider.legs().get(setback.parting..).unwrap_or_default(),
            &setback.planned.legs[setback.parting..],
        );
        // The ride that the rider is on keeps its line's colour, wherever they now get off it.
        let is_same_run = matches!((new, old), ([Leg::Ride(new), ..], [Leg::Ride(old), ..]) if new.run == old.run);
        Self {
            rider,
            broken: network_map.stop_point(stop).map(|point| (point, StopName::of(planner.timetable(), stop).station)),
            lost: (ways(old), theme.bad),
            rescue: (ways(&new[usize::from(is_same_run)..]), theme.fresh),
        }
    }

    pub fn stroke(&self, map: &mut Map) {
        let ((lost, lost_style), (rescue, rescue_style)) = (&self.lost, &self.rescue);
        for pair in lost.iter().flat_map(|way| way.windows(2)) {
            map.stroke(pair[0], pair[1], LOST_LAYER, |_| *lost_style);
        }
        for pair in rescue.iter().flat_map(|way| way.windows(2)) {
            map.thick_stroke(pair[0], pair[1], RESCUE_LAYER, |_| *rescue_style);
        }
    }

    /// It comes before all other marks, which then keep out of its way.
    pub fn mark(&self, painter: &mut Painter, map: &mut Map) {
        let theme = painter.theme;
        if let Some(point) = self.rider {
            map.mark(painter, point, RIDER_MARK, theme.chip(theme.accent));
        }
        if let Some((point, name)) = self.broken {
            map.mark(painter, point, "✗", theme.chip(theme.bad));
            map.label(painter, point, name, theme.bad.patch(theme.strong));
        }
    }
}

/// Where on the ground the rider is.
fn point_of(planner: &Planner, riding: &Riding, now: Moment) -> Option<Point> {
    let network_map = &planner.world.network_map;
    let [origin, destination] = riding.ends.each_ref().map(|place| network_map.place_point(place));
    let at = |stop: Option<StopId>, otherwise| stop.map_or(otherwise, |stop| network_map.stop_point(stop));
    match riding.prospect.rider.whereabouts(now) {
        Whereabouts::AtOrigin => origin,
        Whereabouts::Walking(walk) => {
            let share = (now - walk.departure).0 as f32 / (walk.arrival - walk.departure).0.max(1) as f32;
            if let Some(way) = planner.on_foot().ways.of(walk) {
                return Position::along(&way.points, share.clamp(0.0, 1.0).into()).map(|at| network_map.point(at));
            }
            Some(at(walk.from, origin)?.towards(at(walk.to, destination)?, share.clamp(0.0, 1.0)))
        }
        Whereabouts::Waiting(stop, _) => network_map.stop_point(stop),
        Whereabouts::Aboard(ride, _) => {
            let position = ride.run.position_at(now.max(ride.start().departure));
            position.map(|position| network_map.point(position))
        }
        Whereabouts::Arrived => destination,
        Whereabouts::Stranded(stop) => at(stop, origin),
    }
}
