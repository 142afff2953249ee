//! Keys that the view or dialog at hand does not bind. Each acts as it does elsewhere, or is told why it cannot.

use crossterm::event::KeyEvent;

use crate::app::text::format;
use crate::tui::input::action::{Action, View};
use crate::tui::input::key_event;
use crate::tui::input::keys::{self, Scope, key_for};
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;

pub(super) const FINISH_THE_TRIP: &str = "Finish the trip first: enter adds it, and esc drops it";
pub(super) const FINISH_THE_LINE: &str = "Finish the line first: enter runs it, and esc drops it";

impl Planner {
    pub(super) fn take_stray_key(&mut self, key: KeyEvent) {
        let name = key_event::name(key).or_else(|| key_event::typed(key).map(String::from));
        let name = name.map_or("That key".to_owned(), |name| format!("The key {name}"));
        // A view's own keys act on its selection, which the options may hide.
        let usual = match self.dialogs.last() {
            Some(Dialog::Delay(_)) => keys::action(&self.view_scopes(), key),
            _ => keys::action(&Scope::SHARED, key),
        };
        match usual {
            Some(action) => self.act_past_dialog(action),
            None if self.dialogs.is_empty() => self.refuse(where_it_works(&name, key)),
            None => self.refuse(format!("{name} does nothing here; esc goes back")),
        }
    }

    /// A dialog whose edits are in force already makes way. One that waits for an answer says so.
    pub(super) fn act_past_dialog(&mut self, action: Action) {
        match (self.dialogs.last(), action) {
            (None, _) => self.act(action),
            (_, Action::Suspend | Action::Help) => self.act_anywhere(action),
            (Some(Dialog::Delay(_)), _) => {
                self.act_in_delay(Action::Accept);
                self.act(action);
            }
            (Some(Dialog::Options(_)), Action::Undo | Action::Redo) => {
                self.refuse("Options have no undo; x clears the selected one, and R all of them")
            }
            (Some(Dialog::Options(_) | Dialog::Alerts(_)), _) => {
                self.dialogs.pop();
                self.act(action);
            }
            (Some(Dialog::Trip(_)), _) => self.refuse(FINISH_THE_TRIP),
            (Some(Dialog::Line(_)), _) => self.refuse(FINISH_THE_LINE),
            (Some(Dialog::Unsaved(_)), _) => self.refuse("Choose first: w saves, d discards, and esc stays"),
            (Some(_), _) => self.refuse("Finish here first, or go back with esc"),
        }
    }
}

fn where_it_works(name: &str, key: KeyEvent) -> String {
    let views = View::ALL.into_iter().filter(|&view| keys::action(&[Scope::of(view)], key).is_some());
    let views: Vec<&str> = views.map(View::name).collect();
    let fact =
        if views.is_empty() { "does nothing".to_owned() } else { format!("works in {}", format::list(&views, "and")) };
    format!("{name} {fact}; press {} to find an action", key_for(Action::Palette))
}
