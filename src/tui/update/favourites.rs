//! Naming and forgetting favourite places.

use tui_input::Input;

use crate::app::input::place::ChosenPlace;
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::model::dialog::{Dialog, FavouriteRow, FavouritesDialog, PickerPurpose};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::cursor::Cursor;

impl FavouriteRow {
    fn new(chosen: ChosenPlace, label: Option<String>) -> Self {
        Self { chosen, input: Input::new(label.clone().unwrap_or_default()), label }
    }

    /// The name as it is typed, if there is one.
    fn name(&self) -> Option<&str> {
        Some(self.input.value().trim()).filter(|name| !name.is_empty())
    }
}

impl FavouritesDialog {
    pub(super) fn select(&mut self, index: usize) {
        self.cursor.index = index.min(self.rows.len());
        self.is_untouched = true;
    }

    /// The index of the place's row, which is added if there is none.
    fn row_of(&mut self, chosen: ChosenPlace) -> usize {
        self.rows.iter().position(|row| row.chosen.place == chosen.place).unwrap_or_else(|| {
            self.rows.push(FavouriteRow::new(chosen, None));
            self.rows.len() - 1
        })
    }

    fn name_given_twice(&self) -> Option<String> {
        let names: Vec<String> = self.rows.iter().filter_map(FavouriteRow::name).map(str::to_lowercase).collect();
        names.iter().enumerate().find(|&(index, name)| names[..index].contains(name)).map(|(_, name)| name.clone())
    }
}

impl Planner {
    /// Lists the favourites, and then the origin and the destination. The first without a name is selected.
    pub(super) fn open_favourites(&mut self) {
        let rows = self.user.favourites.iter().cloned().map(|(label, chosen)| FavouriteRow::new(chosen, Some(label)));
        let mut dialog = FavouritesDialog { rows: rows.collect(), cursor: Cursor::default(), is_untouched: true };
        let ends = [&self.search.from, &self.search.to].map(|end| dialog.row_of(end.clone()));
        dialog.select(ends.into_iter().find(|&index| dialog.rows[index].label.is_none()).unwrap_or(ends[0]));
        self.dialogs.push(Dialog::Favourites(dialog));
    }

    pub(super) fn offer_favourite(&mut self, chosen: ChosenPlace) {
        if let Some(Dialog::Favourites(dialog)) = self.dialogs.last_mut() {
            let index = dialog.row_of(chosen);
            dialog.select(index);
        }
    }

    pub(super) fn act_in_favourites(&mut self, action: Action) {
        let Some(Dialog::Favourites(dialog)) = self.dialogs.last_mut() else { return };
        if let Some(rows) = action.rows(1) {
            return dialog.select(dialog.cursor.index.saturating_add_signed(rows));
        }
        match (action, dialog.rows.get_mut(dialog.cursor.index)) {
            (Action::Accept, None) => self.open_picker(PickerPurpose::Favourite),
            (Action::Accept, Some(_)) => self.save_favourites(),
            (_, Some(row)) if row.label.is_some() => {
                let label = row.label.take().unwrap_or_default();
                row.input.reset();
                self.tell(Tone::Done, format!("\"{label}\" is forgotten"));
                self.remember(move |known| known.remove_favourite(&label));
            }
            _ => self.refuse("This is no favourite yet; type a name to make it one"),
        }
    }

    fn save_favourites(&mut self) {
        let Some(Dialog::Favourites(dialog)) = self.dialogs.last() else { return };
        if let Some(name) = dialog.name_given_twice() {
            return self.refuse(format!("Two places are called \"{name}\"; rename or forget one"));
        }
        let edited: Vec<&FavouriteRow> = dialog.rows.iter().filter(|row| row.name() != row.label.as_deref()).collect();
        let news = edited.iter().map(|row| match row.name() {
            Some(name) => format!("\"{name}\" now stands for {}", row.chosen.name),
            None => format!("\"{}\" is forgotten", row.label.as_deref().unwrap_or_default()),
        });
        let news: Vec<String> = news.collect();
        let old: Vec<String> = edited.iter().filter_map(|row| row.label.clone()).collect();
        let new = edited.iter().filter_map(|row| Some((row.name()?.to_owned(), row.chosen.saved(self.timetable()))));
        let new: Vec<_> = new.collect();
        self.dialogs.pop();
        if !news.is_empty() {
            self.tell(Tone::Done, format::list(&news, "and"));
            self.remember(move |known| {
                old.iter().for_each(|label| known.remove_favourite(label));
                new.iter().for_each(|(label, place)| known.set_favourite(label, place.clone()));
            });
        }
    }
}
