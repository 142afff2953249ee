//! Picking a point on a map, and making it an end of the search.

use crate::advice::empty::JourneyEnd;
use crate::app::input::place::ChosenPlace;
use crate::app::report::nearby;
use crate::tui::geometry::ground::Point;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::model::point::Replaced;
use crate::tui::model::{Planner, Tone};

impl Planner {
    /// Picks the place within so many metres, or else the very point.
    pub(super) fn pick_point(&mut self, at: Point, within: f32) {
        let (network_map, places) = (&self.world.network_map, &self.world.places);
        let hit = network_map.cheapest(|point| Some(point.metres_to(at)).filter(|&metres| metres <= within));
        self.point.picked = match hit {
            Some(place) => Some(place.place(places).into()),
            None => network_map.position(at).map(|position| nearby::point(self.timetable(), places, position)),
        };
    }

    /// False if there is no point, or the action is not about it.
    pub(super) fn act_on_point(&mut self, action: Action) -> bool {
        let end = match action {
            Action::FromHere => Some(JourneyEnd::Origin),
            Action::ToHere => Some(JourneyEnd::Destination),
            Action::Back => None,
            _ => return false,
        };
        let Some(point) = self.point.picked.take() else { return false };
        end.into_iter().for_each(|end| self.make_end(end, point.clone()));
        true
    }

    fn make_end(&mut self, end: JourneyEnd, point: ChosenPlace) {
        let (by, changes) = (point.place.clone(), self.changes.history.entries().to_vec());
        let word = if end == JourneyEnd::Origin { "From" } else { "To" };
        self.tell(Tone::Done, format!("{word} {}; {} takes that back", point.name, key_for(Action::Undo)));
        let before = std::mem::replace(self.end_mut(end), point);
        self.point.replaced = Some(Replaced { end, before, by, changes });
        self.remember_search();
        if end == JourneyEnd::Destination {
            self.show(View::Plan);
        }
    }

    /// Brings back the end that a point has replaced, if that is the last thing that there is to undo.
    pub(super) fn take_point_back(&mut self) -> bool {
        let changes = self.changes.history.entries();
        let Some(Replaced { end, before, by, .. }) = self.point.replaced.take_if(|it| it.changes == changes) else {
            return false;
        };
        let is_still_there = self.end_mut(end).place == by;
        if is_still_there {
            self.tell(Tone::Done, format!("Undone; it is {} again", before.name));
            *self.end_mut(end) = before;
            self.remember_search();
        }
        is_still_there
    }

    fn end_mut(&mut self, end: JourneyEnd) -> &mut ChosenPlace {
        match end {
            JourneyEnd::Origin => &mut self.search.from,
            JourneyEnd::Destination => &mut self.search.to,
        }
    }
}
