//! The Plan view's map: its keys and gestures, and the ways of the walks on it.

use super::reach::NO_POSITIONS;
use crate::advice::walks::walks_of;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Gesture;
use crate::tui::input::steering::MapMove;
use crate::tui::jobs::walks::WalksQuestion;
use crate::tui::model::Planner;
use crate::tui::model::course::Course;
use crate::tui::model::views::MapFocus;

impl Planner {
    /// Fits the map to new ends, and asks for the ways of all listed walks, so that a step in the list waits for none.
    pub(super) fn keep_journey_map(&mut self) {
        let ends = Some([self.search.from.place.clone(), self.search.to.place.clone()]);
        if self.plan.map.ends != ends {
            self.plan.map.focus = MapFocus::Journey;
            self.plan.map.ends = ends;
        }
        if self.timetable().streets().is_none() {
            return;
        }
        let listed = self.plan.rows().iter().map(|row| &row.journey);
        let question = WalksQuestion {
            world: self.world.clone(),
            ends: self.shown_ends().map(Clone::clone),
            options: self.search.options.clone(),
            walks: walks_of(listed.chain(Course::selected(self).map(|course| course.journey()))),
        };
        self.ask(question, |planner| &mut planner.plan.walks);
    }

    /// After the last walk comes the whole journey again.
    pub(super) fn show_next_walk(&mut self) {
        let count = self.walks_on_map().len();
        if count == 0 {
            return self.refuse("This journey has no walk to show");
        }
        self.plan.shows_map = true;
        self.plan.map.is_large = true;
        self.plan.map.focus = match self.plan.map.focus {
            MapFocus::Walk(index) if index + 1 < count => MapFocus::Walk(index + 1),
            MapFocus::Walk(index) if index < count => MapFocus::Journey,
            _ => MapFocus::Walk(0),
        };
    }

    pub(super) fn act_on_journey_map(&mut self, action: Action) {
        match MapMove::of_action(action) {
            Some(wish) => self.move_journey_map(wish),
            None => self.plan.map.focus = MapFocus::Journey,
        }
    }

    pub(super) fn gesture_in_plan(&mut self, gesture: Gesture) {
        match gesture {
            _ if let Some(wish) = MapMove::of_gesture(gesture) => self.move_journey_map(wish),
            // Few stops are marked here, so only one right under the pointer can be meant.
            Gesture::Point(at, within) => self.pick_point(at, within / 4.0),
            _ => {}
        }
    }

    /// Keys zoom around the picked point, or else the middle.
    fn move_journey_map(&mut self, wish: MapMove) {
        let Some(extent) = self.journey_map_extent() else { return self.refuse(NO_POSITIONS) };
        let picked = self.picked_point().and_then(|picked| self.world.network_map.place_point(&picked.place));
        self.plan.map.focus = MapFocus::Moved(wish.applied(extent, picked.unwrap_or(extent.centre)));
    }
}
