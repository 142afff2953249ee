//! The Live view's keys and gestures, and where its vehicles are.

use std::cmp::Reverse;

use super::cycled;
use super::reach::NO_POSITIONS;
use crate::engine::Leg;
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::geometry::projection::Projection;
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Gesture;
use crate::tui::input::steering::{Arrow, MapMove};
use crate::tui::jobs::Answered;
use crate::tui::jobs::fleet::FleetQuestion;
use crate::tui::model::Planner;
use crate::tui::model::traffic::Pick;
use crate::tui::state::cursor::Cursor;

/// Around a short journey the map shows at least so many metres, since vehicles come from further away.
const LEAST_SIZE: f32 = 4000.0;
/// The map moves once the picked vehicle has left this share of its width or height.
const SAFE_SHARE: f32 = 0.85;

impl Planner {
    /// Brings the vehicles and the map up to the present.
    pub(super) fn keep_traffic(&mut self) {
        if self.view != View::Live {
            if !self.traffic.is_moved {
                self.traffic.fitted_to = None;
            }
            return;
        }
        let feeds = if self.changes.shows_schedule { &[][..] } else { &self.changes.live.feeds };
        let reports = feeds.iter().filter_map(|feed| Some(feed.message.as_ref()?.0.vehicles.clone()));
        let question = FleetQuestion::new(self.engine().clone(), reports, self.present());
        self.ask(question, |planner| &mut planner.traffic.fleet);
        self.place_vehicles();
        self.fit_map_to_new_ends();
        self.keep_picked_in_sight();
    }

    pub(super) fn receive_fleet(&mut self, answered: Answered<FleetQuestion>) {
        self.traffic.fleet.held = Some(answered);
        self.traffic.placed_at = None;
    }

    fn place_vehicles(&mut self) {
        let (present, traffic, world) = (self.present(), &mut self.traffic, &self.world);
        // The ids of another timetable's stops would mean nothing in this one.
        let holds = |question: &FleetQuestion| question.covers(present) && world.has_timetable_of(&question.engine);
        match &traffic.fleet.held {
            Some((question, fleet)) if holds(question) => {
                if traffic.placed_at != Some(present) {
                    let vehicles = fleet.at(present).into_iter();
                    traffic.vehicles = vehicles.map(|it| (world.network_map.point(it.position), it)).collect();
                    traffic.placed_at = Some(present);
                }
            }
            _ => {
                traffic.vehicles.clear();
                traffic.placed_at = None;
            }
        }
    }

    /// A later journey between the same places leaves the map where it is.
    fn fit_map_to_new_ends(&mut self) {
        let ends = [&self.search.from.place, &self.search.to.place];
        if self.traffic.fitted_to.as_ref().is_none_or(|fitted| fitted.each_ref() != ends) {
            self.traffic.extent = self.journey_extent();
            self.traffic.is_moved = false;
            let is_known = self.riding.is_some() || self.plan.journeys.current().is_some();
            self.traffic.fitted_to = is_known.then(|| ends.map(Clone::clone));
        }
    }

    fn journey_extent(&self) -> Option<Extent> {
        let map = &self.world.network_map;
        let ends = [&self.search.from, &self.search.to].into_iter().filter_map(|end| map.place_point(&end.place));
        let ridden = self.riding.as_ref().map(|riding| &riding.prospect.rider.journey);
        let legs =
            ridden.or(self.plan.selected().map(|row| &row.journey)).into_iter().flat_map(|journey| &journey.legs);
        let ways = legs.flat_map(|leg| match leg {
            Leg::Ride(ride) => map.way(&ride.run, ride.board..ride.alight),
            Leg::Walk(_) => Vec::new(),
        });
        let extent = Extent::around(ends.chain(ways))?;
        Some(extent.zoomed((LEAST_SIZE / extent.width.max(extent.height)).max(1.2), extent.centre))
    }

    /// The map jumps to have the vehicle in its middle, since one that crept along would make all its lines flicker.
    fn keep_picked_in_sight(&mut self) {
        let Some((point, vehicle)) = self.traffic.picked_vehicle() else { return };
        self.traffic.picked = Some(Pick::of(point, vehicle));
        if let Some(extent) = self.traffic_extent()
            && self.traffic.is_following
            && !self.is_in_sight(extent, point)
        {
            self.move_traffic_map(Extent { centre: point, ..extent });
        }
    }

    fn is_in_sight(&self, extent: Extent, point: Point) -> bool {
        let area = self.traffic.backdrop.borrow().as_ref().map(|drawn| drawn.map.projection.area);
        let projection = Projection::new(area.unwrap_or(self.size.into()), extent);
        let (dot, size) = (projection.dot(point), projection.size());
        (0..2).all(|axis| (dot[axis] / size[axis] - 0.5).abs() <= SAFE_SHARE / 2.0)
    }

    fn traffic_extent(&self) -> Option<Extent> {
        self.traffic.extent.or(self.world.network_map.extent)
    }

    fn move_traffic_map(&mut self, extent: Extent) {
        self.traffic.extent = Some(extent);
        self.settle_traffic_map();
    }

    /// A journey that is still being looked for will not move the map any more.
    fn settle_traffic_map(&mut self) {
        self.traffic.is_moved = true;
        self.traffic.fitted_to = Some([self.search.from.place.clone(), self.search.to.place.clone()]);
    }

    pub(super) fn act_in_live(&mut self, action: Action) -> bool {
        let page = self.traffic.open.as_ref().map(Cursor::page);
        match action {
            _ if let Some(rows) = page.and_then(|page| action.rows(page)) => self.move_along_picked_run(rows),
            _ if let Some(arrow) = Arrow::of(action) => self.pick_towards(arrow),
            _ if let Some(wish) = MapMove::of_action(action) => self.steer_traffic_map(wish),
            Action::Fit => self.fit_traffic_map(),
            Action::Differing(steps) => self.pick_late(steps.into()),
            Action::Accept | Action::Back if self.traffic.open.is_some() => self.traffic.open = None,
            Action::Back if self.traffic.picked.is_some() => self.traffic.picked = None,
            Action::Accept | Action::Delay | Action::Cancel => self.act_on_picked(action),
            _ => return false,
        }
        true
    }

    /// Shows the whole network or, if that is shown, the journey.
    fn fit_traffic_map(&mut self) {
        self.traffic.is_following = false;
        if self.traffic.extent.take().is_some() {
            self.settle_traffic_map();
        } else {
            self.traffic.fitted_to = None;
        }
    }

    fn steer_traffic_map(&mut self, wish: MapMove) {
        let Some(extent) = self.traffic_extent() else { return self.refuse(NO_POSITIONS) };
        self.traffic.is_following &= matches!(wish, MapMove::Zoom(_, None));
        // The middle of a whole network is often far from where most of it runs.
        let journey = || Some(self.journey_extent()?.centre).filter(|&middle| self.is_in_sight(extent, middle));
        let marked = self.picked_in_sight(extent).or_else(journey).unwrap_or(extent.centre);
        self.move_traffic_map(wish.applied(extent, marked));
    }

    fn picked_in_sight(&self, extent: Extent) -> Option<Point> {
        self.traffic.picked_vehicle().map(|(point, _)| point).filter(|&point| self.is_in_sight(extent, point))
    }

    /// The first arrow picks the vehicle nearest to the middle of the map.
    fn pick_towards(&mut self, arrow: Arrow) {
        let Some(extent) = self.traffic_extent() else { return self.refuse(NO_POSITIONS) };
        let next = match self.picked_in_sight(extent) {
            Some(from) => self.traffic.cheapest(|point, _| arrow.cost(extent, from, point)),
            None => self.traffic.cheapest(|point, _| Some(point.metres_to(extent.centre))),
        };
        match next {
            Some(index) => self.pick(index),
            None if self.traffic.vehicles.is_empty() => self.refuse("No vehicle is under way at this time"),
            None => self.refuse("There is no vehicle further that way"),
        }
    }

    /// Goes through the late vehicles, the latest first.
    fn pick_late(&mut self, steps: isize) {
        let vehicles = &self.traffic.vehicles;
        let mut late: Vec<usize> = (0..vehicles.len()).filter(|&index| vehicles[index].1.is_late()).collect();
        late.sort_by_key(|&index| Reverse(vehicles[index].1.delay));
        match (self.traffic.picked_index(), late.first()) {
            (Some(picked), _) if late.contains(&picked) => self.pick(cycled(&late, picked, steps)),
            (_, Some(&latest)) => self.pick(latest),
            (_, None) => self.refuse("No vehicle is known to be late"),
        }
    }

    fn pick(&mut self, index: usize) {
        let (point, vehicle) = &self.traffic.vehicles[index];
        self.traffic.picked = Some(Pick::of(*point, vehicle));
        self.traffic.is_following = true;
        if self.traffic.open.take().is_some() && self.picked_run().is_some() {
            self.act_on_picked(Action::Accept);
        }
    }

    fn act_on_picked(&mut self, action: Action) {
        match self.picked_run() {
            Some(next) if action == Action::Accept => self.traffic.open.insert(Cursor::default()).index = next.call,
            Some(next) => {
                let from = self.traffic.open.as_ref().map_or(next.call, |calls| calls.index);
                self.disrupt(&next.run, from.min(next.run.calls().len() - 1), action);
            }
            None if self.traffic.picked.is_some() => self.refuse("This vehicle is on no trip of the timetable"),
            None => self.refuse("Pick a vehicle first, with the arrows or a click"),
        }
    }

    fn move_along_picked_run(&mut self, rows: isize) {
        let length = self.picked_run().map_or(0, |next| next.run.calls().len());
        let Some(calls) = &mut self.traffic.open else { return };
        let before = calls.index;
        calls.step(rows, length);
        if calls.index == before {
            self.refuse(if rows < 0 { "The run starts here" } else { "The run ends here" });
        }
    }

    /// A second click on a vehicle opens its run.
    pub(super) fn gesture_in_live(&mut self, gesture: Gesture) {
        if let Some(wish) = MapMove::of_gesture(gesture) {
            return self.steer_traffic_map(wish);
        }
        let Gesture::Point(at, within) = gesture else { return };
        match self.traffic.cheapest(|point, _| Some(point.metres_to(at)).filter(|&metres| metres <= within)) {
            Some(hit) if self.traffic.picked_index() == Some(hit) => self.act_on_picked(Action::Accept),
            Some(hit) => self.pick(hit),
            None => {
                self.traffic.picked = None;
                self.traffic.open = None;
            }
        }
    }
}
