//! Choosing from a list.

use tui_input::Input;

use crate::app::input::place::ChosenPlace;
use crate::engine::Via;
use crate::timetable::{Place, StopId};
use crate::tui::input::action::Action;
use crate::tui::input::keys::{self, Scope};
use crate::tui::jobs::Answered;
use crate::tui::jobs::places::PlacesQuestion;
use crate::tui::message::Event;
use crate::tui::model::dialog::{Dialog, Leaving, Picker, PickerPurpose, PromptPurpose};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::choice::Choice;
use crate::tui::state::cursor::Cursor;

/// An empty field lists so many recent addresses before the stops.
const RECENT_POSITIONS: usize = 4;

fn first_stop(place: &Place) -> Option<StopId> {
    match place {
        Place::Stops(stops) => stops.first().copied(),
        Place::Position(_) => None,
    }
}

/// Adds what is missing, or removes all of them if none is.
fn toggle<T: PartialEq + Clone>(list: &mut Vec<T>, values: &[T]) {
    let had_all = values.iter().all(|value| list.contains(value));
    list.retain(|known| !values.contains(known));
    if !had_all {
        list.extend_from_slice(values);
    }
}

impl Planner {
    pub(in crate::tui) fn open_picker(&mut self, purpose: PickerPurpose) {
        let all = self.items_for(purpose);
        let (input, cursor, before) = (Input::default(), Cursor::default(), self.search.clone());
        self.dialogs.push(Dialog::Picker(Picker { purpose, input, items: all.clone(), all, cursor, before }));
        self.places.matches = Default::default();
    }

    pub(super) fn places_question(&self) -> Option<PlacesQuestion> {
        if !self.picks_place() {
            return None;
        }
        let Some(Dialog::Picker(picker)) = self.dialogs.last() else { return None };
        let (timetable, search) = (self.timetable(), &picker.before);
        let searches = self.user.data.of(&self.user.known.sources).into_iter().flat_map(|known| &known.searches);
        let recent = searches
            .flat_map(|search| [&search.from, &search.to])
            .filter_map(|chosen| timetable.find_stop(chosen.stops.first()?));
        let ends = [&search.from, &search.to].map(|chosen| first_stop(&chosen.place));
        let rides = self.plan.selected().into_iter().flat_map(|row| row.journey.rides());
        let on_the_way = rides.flat_map(|ride| [ride.start().stop, ride.end().stop]);
        let is_other_end = |stop: StopId, end: Option<StopId>| {
            end.is_some_and(|end| self.world.network_map.place_rank(end) == self.world.network_map.place_rank(stop))
        };
        let preferred = match picker.purpose {
            PickerPurpose::From => {
                ends[0].into_iter().chain(recent.filter(|&stop| !is_other_end(stop, ends[1]))).collect()
            }
            PickerPurpose::To => {
                ends[1].into_iter().chain(recent.filter(|&stop| !is_other_end(stop, ends[0]))).collect()
            }
            PickerPurpose::Favourite => ends.into_iter().flatten().chain(recent).collect(),
            _ => on_the_way.skip(1).chain(recent).collect(),
        };
        Some(PlacesQuestion {
            world: self.world.clone(),
            text: picker.input.value().to_owned(),
            favourites: self.user.favourites.clone(),
            preferred,
            recent_positions: self.recent_positions(picker),
            allows_position: picker.purpose.is_endpoint() || picker.purpose == PickerPurpose::Favourite,
        })
    }

    /// Lists the addresses and landmarks of the last searches, starting with the end that is being chosen.
    fn recent_positions(&self, picker: &Picker) -> Vec<ChosenPlace> {
        let (own, other) = match picker.purpose {
            PickerPurpose::From => (&picker.before.from, &picker.before.to),
            PickerPurpose::To => (&picker.before.to, &picker.before.from),
            _ => return Vec::new(),
        };
        if self.timetable().streets().is_none() {
            return Vec::new();
        }
        let searches = self.user.data.of(&self.user.known.sources).into_iter().flat_map(|known| &known.searches);
        let saved = searches.flat_map(|search| [&search.from, &search.to]).filter(|saved| saved.position.is_some());
        let finder = self.finder();
        let all = [own.clone()].into_iter().chain(saved.filter_map(|saved| finder.restore(saved)));
        let mut recent: Vec<ChosenPlace> = Vec::new();
        for chosen in all.filter(|chosen| matches!(chosen.place, Place::Position(_)) && chosen != other) {
            if recent.len() < RECENT_POSITIONS && !recent.contains(&chosen) {
                recent.push(chosen);
            }
        }
        recent
    }

    fn picks_place(&self) -> bool {
        matches!(self.dialogs.last(), Some(Dialog::Picker(picker)) if picker.purpose.is_place())
    }

    /// A fast typist's Enter is meant for the whole text, not for the list that an earlier letter gave.
    pub(super) fn needs_places_first(&self, event: &Event) -> bool {
        let uses_list = |key| keys::action(&[Scope::Picker], key).is_some_and(|action| action != Action::Back);
        let awaits_places = self.picks_place() && self.places.matches.current().is_none();
        (awaits_places || self.awaits_feeds()) && matches!(event, Event::Key(key) if uses_list(*key))
    }

    pub(super) fn receive_places(&mut self, (question, items): Answered<PlacesQuestion>) {
        if self.places.matches.current().is_some() && self.places.matches.asked.as_ref() != Some(&question)
            || !self.picks_place()
        {
            return;
        }
        let is_known = self.places.matches.held.as_ref().is_some_and(|(last, _)| *last == question);
        if !is_known && let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() {
            (picker.items, picker.cursor) = (items.clone(), Cursor::default());
            let is_typed = !question.text.trim().is_empty();
            self.places.matches.held = Some((question, items));
            self.preview(is_typed);
        }
    }

    /// Lets the views follow the cursor of the origin's or destination's list.
    fn preview(&mut self, follows: bool) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last() else { return };
        let (end, before) = match picker.purpose {
            PickerPurpose::From => (&mut self.search.from, &picker.before.from),
            PickerPurpose::To => (&mut self.search.to, &picker.before.to),
            _ => return,
        };
        *end = match picker.items.get(picker.cursor.index).map(|item| &item.choice) {
            Some(Choice::Place(chosen) | Choice::StandIn(chosen, _)) if follows => chosen.clone(),
            _ => before.clone(),
        };
    }

    pub(super) fn act_in_picker(&mut self, action: Action) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() else { return };
        if let Some(rows) = action.rows(picker.cursor.page()) {
            picker.cursor.step(rows, picker.items.len());
            return self.preview(true);
        }
        let (purpose, typed) = (picker.purpose, picker.input.value().trim().to_owned());
        let Some(item) = picker.items.get(picker.cursor.index).cloned() else {
            return self.refuse("There is nothing to choose");
        };
        self.dialogs.pop();
        self.choose(purpose, item.choice, typed);
        match (action, purpose) {
            (Action::Advance, PickerPurpose::From) => self.open_picker(PickerPurpose::To),
            (Action::Advance, PickerPurpose::To) => self.open_date_picker(),
            _ => {}
        }
    }

    fn choose(&mut self, purpose: PickerPurpose, choice: Choice, typed: String) {
        let options = &mut self.search.options;
        match (purpose, choice) {
            (_, Choice::StandIn(chosen, remark)) => {
                self.tell(Tone::Remark, remark);
                self.choose(purpose, Choice::Place(chosen), typed);
            }
            (PickerPurpose::From, Choice::Place(from)) => self.search_between(from, self.search.to.clone()),
            (PickerPurpose::To, Choice::Place(to)) => {
                self.reach.marked = self.world.network_map.rank_of(&to.place);
                self.search_between(self.search.from.clone(), to);
            }
            (_, Choice::Pair(from, to)) => self.search_between(from, to),
            (PickerPurpose::Via, Choice::Place(chosen)) => {
                options.via =
                    Some(Via::new(chosen.place, options.via.as_ref().map(|via| via.stay).unwrap_or_default()));
            }
            (PickerPurpose::AvoidStop, Choice::Place(chosen)) => toggle(&mut options.avoid_stops, &[chosen.place]),
            (PickerPurpose::Favourite, Choice::Place(chosen)) => self.offer_favourite(chosen),
            (PickerPurpose::StopToClose, Choice::Place(chosen)) => {
                self.open_prompt(PromptPurpose::ClosureDates(chosen))
            }
            (PickerPurpose::LineStop, Choice::Place(chosen)) => self.add_line_stop(&chosen.place),
            (_, Choice::Place(chosen)) => self.add_trip_stop(&chosen.place),
            (PickerPurpose::LineToSuspend, Choice::Lines(lines)) => {
                self.open_prompt(PromptPurpose::SuspensionDates(lines))
            }
            (_, Choice::Lines(lines)) => toggle(&mut options.avoid_lines, &lines),
            (_, Choice::Operator(operator)) => toggle(&mut options.avoid_operators, &[operator]),
            (_, Choice::Timetable(known)) if known.sources == self.user.known.sources => {
                self.refuse("That timetable is open already")
            }
            (_, Choice::Timetable(known)) => self.leave(Leaving::Open(known)),
            (_, Choice::NewTimetable) => self.open_prompt_with(PromptPurpose::Source, typed, false),
            (_, Choice::FindTimetable) => self.open_find(typed),
            (_, Choice::UpdateTimetable) => self.update_timetable(),
            (_, Choice::Streets) => self.offer_streets(),
            (_, Choice::LiveData) => self.offer_live_data(),
            (_, Choice::Extension(extension)) => {
                let departure = self.plan.selected().map_or(self.now, |row| row.journey.departure);
                let stamp = self.timetable().zone_at(&self.search.from.place).local(departure).format("%Y-%m-%d-%H%M");
                self.open_prompt_with(PromptPurpose::Export, format!("journey-{stamp}.{extension}"), true);
            }
        }
    }

    fn search_between(&mut self, from: ChosenPlace, to: ChosenPlace) {
        (self.search.from, self.search.to) = (from, to);
        self.remember_search();
    }
}
