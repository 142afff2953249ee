//! Follows the timetable when changes add stops to it, or take them back.

use crate::app::input::place::ChosenPlace;
use crate::timetable::{Place, Timetable};
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

impl Planner {
    pub(super) fn move_to(&mut self, world: Shared<World>) {
        let before = std::mem::replace(&mut self.world, world);
        self.generation.stops_changed += 1;
        self.forget_places();
        // New stops come last, so those that were there keep their ids unless one of them has gone.
        if !self.timetable().new_stops().starts_with(before.timetable().new_stops()) {
            self.forget_stops(before.timetable());
        }
        self.restore_favourites();
    }

    /// Drops all that knows places by their rank.
    fn forget_places(&mut self) {
        (self.reach.reach, self.reach.year, self.reach.marked) = Default::default();
        self.places.matches = Default::default();
        self.year = Default::default();
        self.changes.list.shifts = Default::default();
        self.season.asked.take().into_iter().for_each(|(_, progress)| progress.cancel());
    }

    /// Drops all that knows stops by their ids in `before`, and finds the search's places again.
    fn forget_stops(&mut self, before: &Timetable) {
        self.dialogs.retain(|dialog| {
            use Dialog::*;
            matches!(dialog, Line(_) | Unsaved(_) | Help(_) | Find(_) | Key(_) | LiveOffer | StreetsOffer(_))
        });
        self.plan = Default::default();
        self.riding = None;
        self.point = Default::default();
        (self.changes.list.ranking, self.changes.list.connections) = Default::default();
        let traffic = &mut self.traffic;
        (traffic.fleet, traffic.placed_at, traffic.vehicles, traffic.picked, traffic.open) = Default::default();
        self.changes.simulation.plotted = None;
        self.changes.simulation.ticker.clear();
        (self.board.board, self.board.dates, self.board.open) = Default::default();
        (self.season.answer, self.season.day) = Default::default();
        (self.days.nearest, self.days.step) = Default::default();

        let (search, timetable) = (&mut self.search, self.world.timetable());
        for ChosenPlace { place, .. } in [&mut search.from, &mut search.to] {
            *place = carried(place, before, timetable);
        }
        let options = &mut search.options;
        let is_of_stops = |place: &mut Place| {
            *place = carried(place, before, timetable);
            matches!(place, Place::Stops(_))
        };
        options.avoid_stops.retain_mut(is_of_stops);
        options.via.take_if(|via| !is_of_stops(&mut via.place));
    }
}

/// The same place in another timetable. Where its only stops have gone, their position stands in.
fn carried(place: &Place, before: &Timetable, after: &Timetable) -> Place {
    let Place::Stops(stops) = place else { return place.clone() };
    let kept: Vec<_> = stops.iter().filter_map(|&stop| after.find_stop(&before.stop(stop).id)).collect();
    match stops.iter().find_map(|&stop| before.stop(stop).position) {
        Some(position) if kept.is_empty() => position.into(),
        _ => Place::Stops(kept),
    }
}
