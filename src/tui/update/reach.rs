//! The Reach view's keys and gestures.

use super::climbed;
use crate::app::input::place::ChosenPlace;
use crate::timetable::{Id, Seconds};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::Gesture;
use crate::tui::jobs::Answered;
use crate::tui::jobs::reach::ReachQuestion;
use crate::tui::model::Planner;

const BUDGET_MINUTES: [i32; 15] = [10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1440, 2880];
const ZOOM_STEP: f32 = 1.5;

impl Planner {
    pub(super) fn act_in_reach(&mut self, action: Action) -> bool {
        match action {
            Action::Budget(direction) => {
                let budget =
                    climbed(BUDGET_MINUTES.into_iter().map(Seconds::minutes), self.reach.budget, direction.into());
                if std::mem::replace(&mut self.reach.budget, budget) == budget {
                    self.refuse("The budget goes from 10 minutes to 48 hours");
                }
            }
            Action::Up => self.hop(0.0, 1.0),
            Action::Down => self.hop(0.0, -1.0),
            Action::Left => self.hop(-1.0, 0.0),
            Action::Right => self.hop(1.0, 0.0),
            Action::More => self.move_map(|extent, marked| extent.zoomed(1.0 / ZOOM_STEP, marked)),
            Action::Less => self.move_map(|extent, marked| extent.zoomed(ZOOM_STEP, marked)),
            Action::Pan(east, north) => self.move_map(|extent, _| {
                let step = extent.width.max(extent.height) / 6.0;
                extent.moved(f32::from(east) * step, f32::from(north) * step)
            }),
            Action::Fit => {
                let reached = self.reach.reach.answer().and_then(|reach| reach.as_ref().ok()?.extent);
                self.reach.extent = if self.reach.extent == reached { None } else { reached };
                self.reach.is_moved = self.reach.extent.is_none();
            }
            Action::Accept => self.go_to_marked(),
            Action::Back if self.days.is_playing => return false,
            Action::Back if self.reach.marked.is_some() => self.reach.marked = None,
            Action::Back if self.days.pinned.is_some() => self.days.pinned = None,
            _ => return false,
        }
        true
    }

    /// What the map shows, and the marked place or else the origin, if that is in view.
    fn map_view(&self) -> Option<(Extent, Point)> {
        let network_map = &self.world.network_map;
        let extent = self.reach.extent.or(network_map.extent)?;
        let marked = self
            .reach
            .marked
            .and_then(|place_rank| network_map.points[place_rank])
            .or(network_map.place_point(&self.search.from.place));
        let is_near = |point: &Point| point.metres_to(extent.centre) <= extent.width.max(extent.height);
        Some((extent, marked.filter(is_near).unwrap_or(extent.centre)))
    }

    fn move_map(&mut self, change: impl FnOnce(Extent, Point) -> Extent) {
        match self.map_view() {
            Some((extent, marked)) => (self.reach.extent, self.reach.is_moved) = (Some(change(extent, marked)), true),
            None => self.refuse("This timetable gives no positions for its stops"),
        }
    }

    /// Marks the next place in a direction, far enough away to be another cell, and pans to keep it in view.
    fn hop(&mut self, east: f32, north: f32) {
        let Some((extent, from)) = self.map_view() else {
            return self.refuse("This timetable gives no positions for its stops");
        };
        let least = extent.width.max(extent.height) / 30.0;
        let next = self.world.network_map.cheapest(|point| {
            let (right, up) = (point.east - from.east, point.north - from.north);
            let (along, across) = (right * east + up * north, (right * north - up * east).abs());
            (along > 1.0)
                .then(|| (along - least).abs() + 2.0 * across + if along < least / 2.0 { 4.0 * least } else { 0.0 })
        });
        let Some((place_rank, point)) =
            next.and_then(|place_rank| Some((place_rank, self.world.network_map.points[place_rank]?)))
        else {
            return self.refuse("There is no place further that way");
        };
        self.reach.marked = Some(place_rank);
        let beyond = |offset: f32, size: f32| offset - offset.clamp(-size / 2.0, size / 2.0);
        let (right, up) = (
            beyond(point.east - extent.centre.east, extent.width),
            beyond(point.north - extent.centre.north, extent.height),
        );
        if right.abs() + up.abs() > 1.0 {
            self.move_map(|extent, _| extent.moved(right, up));
        }
    }

    fn go_to_marked(&mut self) {
        match self.reach.marked {
            None => self.refuse("Mark a place first, with the arrows or a click"),
            marked if marked == self.world.network_map.rank_of(&self.search.from.place) => {
                self.refuse("That is the origin")
            }
            Some(place_rank) => {
                self.search.to = ChosenPlace::from(&self.world.places.places()[place_rank.index()]);
                self.remember_search();
                self.show(View::Plan);
            }
        }
    }

    pub(super) fn gesture_on_map(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Zoom(point, steps) => {
                self.move_map(|extent, _| extent.zoomed(ZOOM_STEP.sqrt().powi((-steps).into()), point))
            }
            Gesture::Drag(from, to) => {
                self.move_map(|extent, _| extent.moved(from.east - to.east, from.north - to.north))
            }
            Gesture::Point(at, within) => {
                let hit = self
                    .world
                    .network_map
                    .cheapest(|point| Some(point.metres_to(at)).filter(|&metres| metres <= within));
                if hit.is_some() && hit == self.reach.marked {
                    self.go_to_marked();
                } else {
                    self.reach.marked = hit;
                }
            }
            Gesture::Click(_) | Gesture::Turn(_) => {}
        }
    }

    /// The map fits a new origin or budget, and stays still from day to day so that the network is seen to change.
    pub(super) fn receive_reach(&mut self, (question, answer): Answered<ReachQuestion>) {
        let reach = &mut self.reach;
        let last = reach.reach.held.as_ref().map(|(last, _)| last);
        let is_new_origin = last.is_none_or(|last| last.from != question.from);
        let is_new_budget = last.is_none_or(|last| last.budget != question.budget);
        let reached = answer.as_ref().ok().and_then(|answer| answer.extent);
        if is_new_origin || (is_new_budget && !reach.is_moved) {
            (reach.extent, reach.is_moved) = (reached, false);
        } else if !reach.is_moved
            && let Some((shown, reached)) = reach.extent.zip(reached)
        {
            reach.extent = Some(shown.joined(reached));
        }
        reach.reach.held = Some((question, answer));
    }
}
