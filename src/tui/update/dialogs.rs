//! Sends keys, text and clicks to the dialog on top.

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::InputRequest;

use super::stray::{FINISH_THE_LINE, FINISH_THE_TRIP};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::key_event;
use crate::tui::input::keys::{self, Scope};
use crate::tui::input::pointer::{Gesture, Target};
use crate::tui::model::Planner;
use crate::tui::model::dialog::{Dialog, Leaving, PickerPurpose, Prompt, PromptPurpose};

const LONGEST_TEXT: usize = 1000;
const HELP_PAGE: usize = 10;

/// The editing keys of readline.
fn edit_of(key: KeyEvent) -> Option<InputRequest> {
    use InputRequest::*;
    key_event::typed(key).map(InsertChar).or_else(|| {
        Some(match key_event::name(key)?.as_str() {
            "backspace" | "ctrl-h" => DeletePrevChar,
            "del" | "ctrl-d" => DeleteNextChar,
            "←" | "ctrl-b" => GoToPrevChar,
            "→" | "ctrl-f" => GoToNextChar,
            "ctrl-←" | "alt-←" | "alt-b" => GoToPrevWord,
            "ctrl-→" | "alt-→" | "alt-f" => GoToNextWord,
            "home" | "ctrl-a" => GoToStart,
            "end" | "ctrl-e" => GoToEnd,
            "ctrl-w" | "alt-backspace" | "ctrl-backspace" => DeletePrevWord,
            "alt-d" | "ctrl-del" => DeleteNextWord,
            "ctrl-u" => DeleteFromStart,
            "ctrl-k" => DeleteTillEnd,
            "ctrl-y" => Yank,
            _ => return None,
        })
    })
}

impl Planner {
    /// True if the key went into a text field.
    pub(super) fn type_key(&mut self, key: KeyEvent) -> bool {
        match self.dialogs.last() {
            Some(Dialog::Delay(_)) => {
                let digit = key_event::typed(key).and_then(|letter| letter.to_digit(10));
                (digit.is_some() || key.code == KeyCode::Backspace).then(|| self.type_delay(digit)).is_some()
            }
            // Until something is typed, the keys move in the calendar.
            Some(Dialog::Date(date))
                if date.input.value().is_empty() && keys::action(&[Scope::Date], key).is_some() =>
            {
                false
            }
            Some(Dialog::Help(_) | Dialog::Favourites(_)) if keys::action(&self.scopes(), key).is_some() => false,
            _ => edit_of(key).is_some_and(|edit| self.edit_text([edit])),
        }
    }

    /// Text pasted with no field open is taken for a destination.
    pub(super) fn paste(&mut self, text: &str) {
        let text = format::printable(&text.trim().chars().take(LONGEST_TEXT).collect::<String>());
        if self.dialogs.is_empty() && !text.is_empty() {
            self.open_picker(PickerPurpose::To);
        }
        if let Some(Dialog::Delay(_)) = self.dialogs.last() {
            text.chars().map_while(|letter| letter.to_digit(10)).take(4).for_each(|digit| self.type_delay(Some(digit)));
        }
        self.edit_text(text.chars().map(InputRequest::InsertChar));
    }

    /// False if no text field is open.
    fn edit_text(&mut self, edits: impl IntoIterator<Item = InputRequest>) -> bool {
        let Some(dialog) = self.dialogs.last_mut() else { return false };
        let mut is_suggested = match dialog {
            Dialog::Prompt(Prompt { is_suggested, .. }) => std::mem::take(is_suggested),
            Dialog::Favourites(dialog) => std::mem::take(&mut dialog.is_untouched),
            _ => false,
        };
        let Some(input) = dialog.input() else { return false };
        let before = input.value().to_owned();
        for edit in edits {
            let is_typing = matches!(edit, InputRequest::InsertChar(_));
            if std::mem::take(&mut is_suggested) && is_typing {
                input.reset();
            }
            if input.value().len() < LONGEST_TEXT || !(is_typing || edit == InputRequest::Yank) {
                input.handle(edit);
            }
        }
        if input.value() != before {
            match dialog {
                Dialog::Picker(picker) => picker.narrow(),
                Dialog::Prompt(prompt) => (prompt.remark, prompt.may_replace) = (None, None),
                Dialog::Find(find) => find.fault = None,
                Dialog::Key(key) => key.fault = None,
                Dialog::Palette(palette) => palette.narrow(),
                Dialog::Help(help) => help.scroll = Default::default(),
                Dialog::Filter(input) => self.board.filter = input.value().to_owned(),
                Dialog::Date(_) => self.follow_typed_date(),
                _ => {}
            }
        }
        true
    }

    pub(super) fn act_in_dialog(&mut self, action: Action) {
        match (self.dialogs.last_mut(), action) {
            (Some(_), Action::Back) => self.close_dialog(),
            (Some(Dialog::Delay(_)), Action::Quit) => {
                self.act_in_delay(Action::Accept);
                self.leave(Leaving::Quit);
            }
            (Some(_), Action::Quit) => {
                while !self.dialogs.is_empty() {
                    self.close_dialog();
                }
                self.leave(Leaving::Quit);
            }
            (Some(Dialog::Picker(_)), _) => self.act_in_picker(action),
            (Some(Dialog::Find(_)), _) => self.act_in_find(action),
            (Some(Dialog::Key(_)), _) => self.act_in_key_dialog(action),
            (Some(Dialog::LiveOffer), _) => self.act_in_live_offer(action),
            (Some(Dialog::StreetsOffer(_)), _) => self.accept_streets(),
            (Some(Dialog::Date(_)), _) => self.act_in_date_picker(action),
            (Some(Dialog::Delay(_)), _) => self.act_in_delay(action),
            (Some(Dialog::Options(_)), _) => self.act_in_options(action),
            (Some(Dialog::Trip(_)), _) => self.act_in_trip(action),
            (Some(Dialog::Line(_)), _) => self.act_in_line(action),
            (Some(Dialog::Filter(_)), _) => self.act_in_filter(action),
            (Some(Dialog::Prompt(_)), _) => self.act_in_prompt(action),
            (Some(Dialog::Unsaved(leaving)), Action::Save | Action::Remove) => {
                let leaving = leaving.clone();
                self.dialogs.pop();
                if action == Action::Save {
                    self.open_prompt(PromptPurpose::SaveScenario(Some(leaving)));
                } else {
                    self.leave_now(leaving);
                }
            }
            (Some(Dialog::Favourites(_)), _) => self.act_in_favourites(action),
            (Some(Dialog::Alerts(_)), _) => self.act_in_alerts(action),
            (Some(Dialog::Palette(_)), _) => self.act_in_palette(action),
            (Some(Dialog::Help(help)), Action::Palette) => {
                let input = std::mem::take(&mut help.input);
                self.dialogs.pop();
                self.act_past_dialog(Action::Palette);
                if let Some(Dialog::Palette(palette)) = self.dialogs.last_mut() {
                    palette.input = input;
                    palette.narrow();
                }
            }
            (Some(Dialog::Help(help)), _) => help.scroll.by(action.rows(HELP_PAGE).unwrap_or(0)),
            (Some(Dialog::Unsaved(_)) | None, _) => {}
        }
    }

    /// Takes back whatever the dialog was trying out.
    fn close_dialog(&mut self) {
        match self.dialogs.pop() {
            Some(Dialog::Picker(picker)) if picker.purpose.is_endpoint() => self.search = picker.before,
            Some(Dialog::Date(date)) => self.search = date.before,
            Some(Dialog::Filter(_)) => self.board.filter.clear(),
            Some(Dialog::Find(_)) => self.catalogue.stop_loading(),
            Some(Dialog::LiveOffer) => self.tell_of_live_data(),
            Some(Dialog::Key(key)) => self.do_without_key(&key),
            _ => {}
        }
    }

    /// A click beside a dialog ends it. False if the click should then count as usual.
    pub(super) fn click_in_dialog(&mut self, gesture: Gesture) -> bool {
        let Gesture::Click(target) = gesture else {
            if let Some(Dialog::Line(_)) = self.dialogs.last() {
                self.gesture_in_line(gesture);
            }
            return true;
        };
        let Some(dialog) = self.dialogs.last_mut() else { return false };
        let is_own =
            |action| dialog.scope().bindings().flat_map(|binding| binding.keys).any(|(_, bound)| *bound == action);
        match (target, matches!(target, Some(Target::Key(action)) if is_own(action)), dialog) {
            (Some(Target::Key(action)), true, _) => self.act_in_dialog(action),
            (Some(Target::Dialog), ..) => {}
            (Some(Target::Choice(index)), _, Dialog::Picker(picker)) => {
                picker.cursor.index = index;
                self.act_in_picker(Action::Accept);
            }
            (Some(Target::Choice(index)), _, Dialog::Find(_)) => self.click_feed(index, Action::Accept),
            (Some(Target::Value(index, _)), _, Dialog::Find(_)) => self.click_feed(index, Action::Advance),
            (Some(Target::Choice(index)), _, Dialog::Palette(palette)) => {
                palette.cursor.index = index;
                self.act_in_palette(Action::Accept);
            }
            (Some(Target::Choice(index)), _, Dialog::Favourites(favourites)) => {
                favourites.select(index);
                if index >= favourites.rows.len() {
                    self.act_in_favourites(Action::Accept);
                }
            }
            (Some(Target::Choice(index)), _, Dialog::Alerts(alerts)) => alerts.select(index),
            (Some(Target::Choice(index)), _, Dialog::Trip(trip)) => {
                trip.cursor.index = index.min(trip.calls.len().saturating_sub(1))
            }
            (Some(Target::Choice(index)), _, Dialog::Options(options)) => {
                options.cursor.index = index;
                self.act_in_options(Action::Accept);
            }
            (Some(Target::Value(index, value)), _, Dialog::Options(_)) => self.click_option(index, value),
            (Some(Target::Date(date)), _, Dialog::Date(_)) => {
                let _overruled_by_the_click = self.settle_typed_date();
                self.dialogs.pop();
                self.go_to(date);
            }
            (_, _, Dialog::Date(_) | Dialog::Delay(_) | Dialog::Filter(_)) => {
                self.act_in_dialog(Action::Accept);
                return !self.dialogs.is_empty();
            }
            (_, _, Dialog::Picker(picker)) if picker.purpose.is_endpoint() => {
                self.close_dialog();
                return !matches!(target, Some(Target::Key(_)));
            }
            // Half a trip is too much work to lose to a stray click.
            (_, _, Dialog::Trip(_)) => self.refuse(FINISH_THE_TRIP),
            (_, _, Dialog::Line(_)) => self.refuse(FINISH_THE_LINE),
            // The click may only bring the window forward, after the user has fetched a key.
            (_, _, Dialog::Key(_) | Dialog::Find(_) | Dialog::LiveOffer) => {}
            _ => self.close_dialog(),
        }
        true
    }
}
