//! The command palette, in which a command is found by name.

use tui_input::Input;

use super::setting::Setting;
use crate::advice::around::Timing;
use crate::app::user::settings::Theme;
use crate::tui::input::action::{Action, View};
use crate::tui::input::wording;
use crate::tui::state::cursor::Cursor;

pub(crate) struct Palette {
    pub input: Input,
    all: Vec<Command>,
    /// Those that fit the text, the best first.
    pub found: Vec<Command>,
    pub cursor: Cursor,
}

/// A row of the palette.
#[derive(Clone, Debug)]
pub(crate) struct Command {
    pub name: String,
    pub other_words: String,
    /// The view that it switches to, or an option's present value.
    pub detail: String,
    pub key: &'static str,
    pub deed: Deed,
}

/// What choosing a command does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Deed {
    /// What its key does in that view.
    Act(View, Action),
    /// Opens the options on this row.
    Edit(Setting),
    SetTheme(Theme),
    SetTiming(Timing),
}

impl Palette {
    pub fn new(all: Vec<Command>) -> Self {
        Self { input: Input::default(), found: all.clone(), all, cursor: Cursor::default() }
    }

    pub fn narrow(&mut self) {
        let fit =
            |command: &&Command| wording::fit(self.input.value(), command.key, &command.name, &command.other_words);
        let mut found = wording::fitting(&self.all, fit);
        found.sort_by_key(|&(fit, _)| fit);
        self.found = found.into_iter().map(|(_, command)| command.clone()).collect();
        self.cursor = Cursor::default();
    }
}

impl Command {
    /// Nobody opens the palette to move a cursor, so these come late.
    pub(super) fn only_moves(&self) -> bool {
        let Deed::Act(_, action) = self.deed else { return false };
        action.rows(1).is_some() || matches!(action, Action::Left | Action::Right | Action::Scroll(_))
    }
}
