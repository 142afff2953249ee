//! The items of the lists that are not places.

use std::collections::BTreeMap;

use crate::app::session::source;
use crate::app::user::data::KnownTimetable;
use crate::timetable::LineId;
use crate::tui::input::action::View;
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

    fn timetable_items(&self) -> Vec<Item> {
        let demo = KnownTimetable {
            name: "The demo".to_owned(),
            sources: vec![source::DEMO.to_owned()],
            ..KnownTimetable::default()
        };
        let unused_demo = self.user.data.of(&demo.sources).is_none().then_some(&demo);
        let mut timetables: Vec<&KnownTimetable> = self.user.data.timetables.iter().chain(unused_demo).collect();
        timetables.sort_by_key(|known| known.sources == self.user.known.sources);
        let items = timetables.into_iter().map(|known| {
            let tag = (known.sources == self.user.known.sources).then_some("open");
            item(&known.name, load::title(&known.sources), tag, Choice::Timetable(Box::new(known.clone())))
        });
        items.chain([item("Open another…", "a file, a folder or a URL", None, Choice::NewTimetable)]).collect()
    }
}
