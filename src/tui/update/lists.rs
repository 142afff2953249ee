//! The items of the lists that are not places.

use std::collections::BTreeMap;

use crate::app::report::edition;
use crate::app::session::source;
use crate::app::user::data::KnownTimetable;
use crate::timetable::LineId;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::jobs::load;
use crate::tui::model::Planner;
use crate::tui::model::dialog::PickerPurpose;
use crate::tui::state::choice::{Choice, Item};

fn item(title: impl Into<String>, detail: impl Into<String>, tag: Option<&str>, choice: Choice) -> Item {
    Item { title: title.into(), detail: detail.into(), tag: tag.unwrap_or_default().to_owned(), choice }
}

impl Planner {
    pub(super) fn items_for(&self, purpose: PickerPurpose) -> Vec<Item> {
        match purpose {
            PickerPurpose::LineToSuspend => self.line_items(&[]),
            PickerPurpose::Avoid => {
                let options = &self.search.options;
                let operators = self.timetable().operators().map(|(id, operator)| {
                    item(
                        &operator.name,
                        "operator",
                        options.avoid_operators.contains(&id).then_some("avoided"),
                        Choice::Operator(id),
                    )
                });
                let mut items: Vec<Item> = self.line_items(&options.avoid_lines).into_iter().chain(operators).collect();
                items.sort_by_key(|item| item.tag.is_empty());
                items
            }
            PickerPurpose::Recent => {
                let finder = self.finder();
                let searches =
                    self.user.data.of(&self.user.known.sources).into_iter().flat_map(|known| &known.searches);
                let pairs = searches.filter_map(|search| finder.restore(&search.from).zip(finder.restore(&search.to)));
                pairs
                    .map(|(from, to)| item(format!("{} → {}", from.name, to.name), "", None, Choice::Pair(from, to)))
                    .collect()
            }
            PickerPurpose::Timetable => self.timetable_items(),
            PickerPurpose::Export => [("Calendar event", "ics"), ("JSON", "json"), ("CSV", "csv"), ("Text", "txt")]
                .map(|(name, extension)| item(name, format!(".{extension}"), None, Choice::Extension(extension)))
                .into(),
            PickerPurpose::From
            | PickerPurpose::To
            | PickerPurpose::Via
            | PickerPurpose::AvoidStop
            | PickerPurpose::Favourite
            | PickerPurpose::StopToClose
            | PickerPurpose::TripStop
            | PickerPurpose::LineStop => Vec::new(),
        }
    }

    /// Each line as riders know it, those on screen first.
    fn line_items(&self, avoided: &[LineId]) -> Vec<Item> {
        let timetable = self.timetable();
        let mut known: BTreeMap<_, Vec<LineId>> = BTreeMap::new();
        for (id, line) in timetable.lines() {
            known.entry((line.name.len(), &line.name, line.mode, line.operator)).or_default().push(id);
        }
        let shown: Vec<LineId> = if self.view == View::Board {
            self.board.selected().and_then(|entry| entry.run.line_id()).into_iter().collect()
        } else {
            let rides = self.plan.selected().into_iter().flat_map(|row| row.journey.rides());
            self.plan.picked_ride().into_iter().chain(rides).filter_map(|ride| ride.run.line_id()).collect()
        };
        let mut groups: Vec<Vec<LineId>> = known.into_values().collect();
        groups.sort_by_cached_key(|lines| shown.iter().position(|line| lines.contains(line)).unwrap_or(usize::MAX));
        let items = groups.into_iter().map(|lines| {
            let line = timetable.line(lines[0]);
            let operator = line.operator.map_or("", |operator| &timetable.operator(operator).name);
            let parts = [line.mode.name(), &line.long_name, operator];
            let detail: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty() && *part != line.name).collect();
            item(&line.name, detail.join(" · "), avoided.contains(&lines[0]).then_some("avoided"), Choice::Lines(lines))
        });
        items.collect()
    }

    /// The user's timetables, the last used first and the open one last, and then what can be done about them.
    fn timetable_items(&self) -> Vec<Item> {
        let user = &self.user;
        let unused = |name: &str, sources: &[String]| {
            let known =
                KnownTimetable { name: name.to_owned(), sources: sources.to_vec(), ..KnownTimetable::default() };
            user.data.of(sources).is_none().then_some(known)
        };
        let mut timetables = user.data.timetables.clone();
        timetables.extend(user.shelf.entries.iter().filter_map(|entry| unused(&entry.title, &entry.sources)));
        timetables.extend(unused("The demo", &[source::DEMO.to_owned()]));
        timetables.sort_by_key(|known| known.sources == user.known.sources);
        let mut items: Vec<Item> = timetables.into_iter().map(|known| self.timetable_item(known)).collect();

        let mut offer = |title, detail, action, choice| items.push(item(title, detail, Some(key_for(action)), choice));
        offer("Find a town…", "in the public catalogue of feeds", Action::FindTimetable, Choice::FindTimetable);
        if let Some(entry) = user.entry() {
            offer("Update", "the open one, to its newest edition", Action::UpdateTimetable, Choice::UpdateTimetable);
            if let Some(is_on) = entry.uses_live() {
                let state = if is_on { "is on for the open one" } else { "is off for the open one" };
                offer("Live data…", state, Action::LiveData, Choice::LiveData);
            }
            if self.timetable().streets().is_none() {
                offer("Streets…", "and addresses for the open one", Action::Streets, Choice::Streets);
            }
        }
        items.push(item("Open another…", "a file, a folder or a URL", None, Choice::NewTimetable));
        items
    }

    fn timetable_item(&self, known: KnownTimetable) -> Item {
        let entry = self.user.shelf.of(&known.sources);
        let name = entry.map_or_else(|| load::title(&known.sources), |entry| entry.name.clone());
        let span = entry.and_then(|entry| entry.edition.as_ref()).map(edition::span);
        let detail: Vec<String> = span.into_iter().chain([known.name.clone()]).collect();
        let open = (known.sources == self.user.known.sources).then(|| "open".to_owned());
        let state = entry.and_then(|entry| entry.standing(self.today())).map(|standing| edition::label(&standing));
        let tag: Vec<String> = open.into_iter().chain(state).collect();
        item(name, detail.join(" · "), Some(&tag.join(", ")), Choice::Timetable(Box::new(known)))
    }
}
