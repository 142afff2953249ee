//! The places that fit what has been typed.

use super::Question;
use crate::app::input::place::{ChosenPlace, Finder};
use crate::app::input::typed;
use crate::app::text::format;
use crate::base::progress::Progress;
use crate::places::addresses::Location;
use crate::places::{Guess, NamedPlace, Suggestion};
use crate::timetable::{Place, StopId};
use crate::tui::state::choice::{Choice, Item};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

const MOST_PLACES: usize = 50;
/// Each takes a search of the streets.
const MOST_NEAREST_STOPS: usize = 6;
/// A description has up to so many letters.
const DESCRIPTION_LENGTH: usize = 44;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlacesQuestion {
    pub world: Shared<World>,
    pub text: String,
    /// With their labels.
    pub favourites: Vec<(String, ChosenPlace)>,
    /// The stops to list first.
    pub preferred: Vec<StopId>,
    /// The addresses and landmarks to list first.
    pub recent_positions: Vec<ChosenPlace>,
    pub allows_position: bool,
}

impl Question for PlacesQuestion {
    type Answer = Vec<Item>;

    fn answer(&self, _: &Progress) -> Vec<Item> {
        let (timetable, index, text) = (self.world.timetable(), &self.world.places, self.text.trim());
        let lower = text.to_lowercase();
        let favourites = self.favourites.iter().filter(|(label, _)| label.to_lowercase().starts_with(&lower));
        let position =
            typed::position(text).and_then(Result::ok).map(|position| ChosenPlace::new(timetable, position.into()));
        let by_id = timetable
            .find_stop(text)
            .map(|stop| ChosenPlace { name: index.name_of(timetable, &[stop]), place: stop.into() });
        let suggested = index.suggest(timetable, text, MOST_PLACES, &self.preferred);
        // A short id is more likely the start of a name.
        let (sure_id, unsure_id) = if text.len() > 3 { (by_id, None) } else { (None, by_id) };
        let recent = if text.is_empty() { &self.recent_positions[..] } else { &[] };
        let first = favourites.map(|(_, chosen)| chosen).chain(recent).cloned().chain(position).chain(sure_id);

        let mut all: Vec<Item> = first.filter_map(|chosen| self.item(chosen, None)).collect();
        let mut locations = 0;
        for suggestion in &suggested {
            match suggestion {
                Suggestion::Stops(place) => all.extend(self.item(ChosenPlace::from(&**place), Some(place))),
                Suggestion::Location(location) if self.allows_position => all.push(self.location_item(location)),
                Suggestion::Location(location) if locations < MOST_NEAREST_STOPS => {
                    locations += 1;
                    all.extend(self.nearest_stop_item(&location.into(), location.stand_in(text)));
                }
                Suggestion::Location(_) => {}
            }
        }
        all.extend(unsure_id.and_then(|chosen| self.item(chosen, None)));
        let mut items: Vec<Item> = Vec::new();
        for item in all {
            if items.iter().all(|known| known.choice != item.choice) {
                items.push(item);
            }
        }
        items
    }
}

impl PlacesQuestion {
    /// `listed` is the place as the search has found it.
    fn item(&self, chosen: ChosenPlace, listed: Option<&NamedPlace>) -> Option<Item> {
        let index = &self.world.places;
        let (is_recent, detail) = match &chosen.place {
            Place::Position(_) if self.allows_position => {
                (self.recent_positions.contains(&chosen), "walk to the stops nearby".to_owned())
            }
            Place::Position(_) if self.world.timetable().streets().is_some() => {
                return self.nearest_stop_item(&chosen, None);
            }
            Place::Position(_) => return None,
            Place::Stops(stops) => {
                let place = listed.or_else(|| index.place_with(stops)).or_else(|| index.place_of(*stops.first()?));
                let fits = |text: &str| text.chars().count() <= DESCRIPTION_LENGTH;
                let is_preferred =
                    self.preferred.iter().any(|&stop| index.whole_of(stop).is_some_and(|at| at.stops == *stops));
                (is_preferred, place.map(|at| index.describe(at, fits)).unwrap_or_default())
            }
        };
        let tag = self.tag(&chosen, is_recent);
        Some(Item { title: chosen.name.clone(), detail, tag, choice: Choice::Place(chosen) })
    }

    fn location_item(&self, location: &Location) -> Item {
        let chosen = ChosenPlace::from(location);
        let tag = self.tag(&chosen, self.recent_positions.contains(&chosen));
        let choice = match location.stand_in(&self.text) {
            Some(guess) => Choice::StandIn(chosen, format::capitalised(&guess.to_string())),
            None => Choice::Place(chosen),
        };
        Item { title: location.label.clone(), detail: location.describe(), tag, choice }
    }

    /// Offers the stop nearest to a position, in a list that takes only stops. `doubt` is about the position itself.
    fn nearest_stop_item(&self, chosen: &ChosenPlace, doubt: Option<Guess>) -> Option<Item> {
        let finder =
            Finder { timetable: self.world.timetable(), index: &self.world.places, favourites: &[], say: &drop };
        let (stop, guess) = finder.nearest_stop(chosen)?;
        let remarks: Vec<String> = doubt.iter().chain([&guess]).map(Guess::to_string).collect();
        Some(Item {
            title: chosen.name.clone(),
            detail: format!("→ nearest stop: {}", stop.name),
            tag: self.tag(chosen, false),
            choice: Choice::StandIn(stop, format::capitalised(&remarks.join("; "))),
        })
    }

    fn tag(&self, chosen: &ChosenPlace, is_recent: bool) -> String {
        match self.favourites.iter().find(|(_, favourite)| favourite.place == chosen.place) {
            Some((label, _)) => format!("★ {label}"),
            None if is_recent => "↺".to_owned(),
            None => String::new(),
        }
    }
}
