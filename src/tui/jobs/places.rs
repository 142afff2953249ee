//! The places that fit what has been typed.

use super::Question;
use crate::app::input::place::ChosenPlace;
use crate::app::input::typed;
use crate::base::progress::Progress;
use crate::timetable::{Place, StopId};
use crate::tui::state::choice::{Choice, Item};
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

const MOST_PLACES: usize = 50;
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
        let by_name = suggested.iter().map(|place| ChosenPlace::from(&**place));
        // A short id is more likely the start of a name.
        let (sure_id, unsure_id) = if text.len() > 3 { (by_id, None) } else { (None, by_id) };
        let candidates =
            favourites.map(|(_, chosen)| chosen.clone()).chain(position).chain(sure_id).chain(by_name).chain(unsure_id);

        let mut items: Vec<Item> = Vec::new();
        for chosen in candidates {
            let (mark, detail) = match &chosen.place {
                Place::Position(_) if !self.allows_position => continue,
                Place::Position(_) => ("", "walk to the stops nearby".to_owned()),
                Place::Stops(stops) => {
                    let listed = suggested.iter().map(|place| &**place).find(|place| place.stops == *stops);
                    let place = listed.or_else(|| index.place_with(stops)).or_else(|| index.place_of(*stops.first()?));
                    let fits = |text: &str| text.chars().count() <= DESCRIPTION_LENGTH;
                    let is_preferred =
                        self.preferred.iter().any(|&stop| index.whole_of(stop).is_some_and(|at| at.stops == *stops));
                    (if is_preferred { "↺" } else { "" }, place.map(|at| index.describe(at, fits)).unwrap_or_default())
                }
            };
            let label = self.favourites.iter().find(|(_, favourite)| favourite.place == chosen.place);
            let tag = label.map_or(mark.to_owned(), |(label, _)| format!("★ {label}"));
            let item = Item { title: chosen.name.clone(), detail, tag, choice: Choice::Place(chosen) };
            if items.iter().all(|known| known.choice != item.choice) {
                items.push(item);
            }
        }
        items
    }
}
