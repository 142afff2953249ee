//! The Reach view's keys and gestures.

use chrono::NaiveDate;

use super::{climbed, cycled};
use crate::advice::reach::PlaceRank;
use crate::app::input::place::ChosenPlace;
use crate::timetable::{Id, Seconds};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::input::action::{Action, View};
use crate::tui::input::pointer::{Gesture, Target};
use crate::tui::input::steering::{Arrow, MapMove};
use crate::tui::model::Planner;

const BUDGET_MINUTES: [i32; 15] = [10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1440, 2880];
pub(super) const NO_POSITIONS: &str = "This timetable gives no positions for its stops";

impl Planner {
    pub(super) fn act_in_reach(&mut self, action: Action) -> bool {
        match action {
            _ if let Some(arrow) = Arrow::of(action) => self.hop(arrow),
            _ if let Some(wish) = MapMove::of_action(action) => {
                self.move_map(|extent, marked| wish.applied(extent, marked))
            }
            Action::Budget(direction) => {
                let budget =
                    climbed(BUDGET_MINUTES.into_iter().map(Seconds::minutes), self.reach.budget, direction.into());
                if std::mem::replace(&mut self.reach.budget, budget) == budget {
                    self.refuse("The budget goes from 10 minutes to 48 hours");
                }
            }
            Action::Fit => {
                let reached = self.reach.reached_extent();
                self.reach.extent = if self.reach.extent == reached { None } else { reached };
                self.reach.is_moved = self.reach.extent.is_none();
            }
            Action::Switch => {
                self.reach.shows_year = !self.reach.shows_year;
                self.days.is_playing = false;
                self.widen_map_to_year();
            }
            // These are about a day, which the year's map would not show.
            Action::StepDays(_) | Action::Calendar | Action::Play | Action::Pin => {
                self.reach.shows_year = false;
                return false;
            }
            Action::PageUp => self.mark_listed(-1),
            Action::PageDown => self.mark_listed(1),
            Action::Accept => self.go_to_marked(),
            Action::Back if self.days.is_playing => return false,
            Action::Back if self.reach.marked.is_some() => self.reach.marked = None,
            Action::Back if self.days.pinned.is_some() => self.days.pinned = None,
            Action::Back if self.reach.shows_year => self.reach.shows_year = false,
            Action::Back if self.reach.stepped_from.is_some() => self.reach.stepped_from = None,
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
            None => self.refuse(NO_POSITIONS),
        }
    }

    /// Marks the next place in a direction.
    fn hop(&mut self, arrow: Arrow) {
        let Some((extent, from)) = self.map_view() else {
            return self.refuse(NO_POSITIONS);
        };
        match self.world.network_map.cheapest(|point| arrow.cost(extent, from, point)) {
            Some(place) => self.mark(place),
            None => self.refuse("There is no place further that way"),
        }
    }

    fn mark_listed(&mut self, steps: isize) {
        let listed = self.reach.listed();
        let (Some(&first), Some(&last)) = (listed.first(), listed.last()) else {
            return self.refuse("No places are listed; step the day, or show the year");
        };
        // Any place of a group stands for the one that is listed.
        let group = self.reach.shown_year().zip(self.reach.marked).and_then(|(year, place)| year.places.group(place));
        let marked = group.map(|group| group.places[0]).or(self.reach.marked);
        self.mark(match marked {
            Some(marked) if listed.contains(&marked) => cycled(&listed, marked, steps),
            _ if steps > 0 => first,
            _ => last,
        });
    }

    /// Marks a place, and pans to keep it in view.
    fn mark(&mut self, place: PlaceRank) {
        self.reach.marked = Some(place);
        self.point.picked = None;
        let Some(((extent, _), point)) = self.map_view().zip(self.world.network_map.points[place]) else { return };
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
                if let Some(date) = self.nearest_day_in_reach(place_rank) {
                    self.go_to(date);
                }
                self.search.to = ChosenPlace::from(place_rank.place(&self.world.places));
                self.remember_search();
                self.show(View::Plan);
            }
        }
    }

    /// A place that is chosen from the year's map is planned for a day on which it is in reach.
    fn nearest_day_in_reach(&self, place: PlaceRank) -> Option<NaiveDate> {
        let days = &self.reach.shown_year()?.places.group(place)?.days;
        days.iter().map(|day| self.timetable().date(day)).min_by_key(|&date| (date - self.search.date).abs())
    }

    pub(super) fn gesture_on_map(&mut self, gesture: Gesture) {
        match gesture {
            _ if let Some(wish) = MapMove::of_gesture(gesture) => {
                self.move_map(|extent, marked| wish.applied(extent, marked))
            }
            Gesture::Point(at, within) => {
                let hit = self
                    .world
                    .network_map
                    .cheapest(|point| Some(point.metres_to(at)).filter(|&metres| metres <= within));
                self.point.picked = None;
                match hit {
                    Some(_) if hit == self.reach.marked => self.go_to_marked(),
                    Some(_) => self.reach.marked = hit,
                    None => {
                        self.reach.marked = None;
                        self.pick_point(at, 0.0);
                    }
                }
            }
            Gesture::Click(Some(Target::Row(index))) => match PlaceRank::new(index) {
                place if self.reach.marked == Some(place) => self.go_to_marked(),
                place => self.mark(place),
            },
            _ => {}
        }
    }
}
