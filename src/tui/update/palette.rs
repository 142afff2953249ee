//! Choosing from the command palette.

use crate::tui::input::action::{Action, View};
use crate::tui::model::dialog::{Dialog, OptionsDialog};
use crate::tui::model::options::theme_name;
use crate::tui::model::palette::{Deed, Palette};
use crate::tui::model::{Planner, commands};

impl Planner {
    pub(super) fn open_palette(&mut self) {
        self.dialogs.push(Dialog::Palette(Palette::new(commands::all(self))));
    }

    pub(super) fn act_in_palette(&mut self, action: Action) {
        let Some(Dialog::Palette(palette)) = self.dialogs.last_mut() else { return };
        if let Some(rows) = action.rows(palette.cursor.page()) {
            return palette.cursor.step(rows, palette.found.len());
        }
        let Some(deed) = palette.found.get(palette.cursor.index).map(|command| command.deed) else {
            return self.refuse("There is nothing to choose");
        };
        self.dialogs.pop();
        match deed {
            Deed::Act(view, action) if view == self.view => self.act(action),
            Deed::Act(view, action) => {
                self.show(view);
                self.deferred = Some(action);
            }
            Deed::Edit(setting) => {
                let mut dialog = OptionsDialog::default();
                dialog.cursor.index = self.settings_offered().iter().position(|&known| known == setting).unwrap_or(0);
                self.dialogs.push(Dialog::Options(dialog));
            }
            Deed::SetTheme(theme) => {
                self.user.settings.theme = theme;
                self.store_setting("theme", theme_name(theme).to_owned());
            }
            Deed::SetTiming(timing) => self.search.timing = timing,
        }
    }

    /// Acting any sooner would hit a row that is left from an earlier search, or none.
    pub(super) fn act_on_deferred(&mut self) {
        let is_answered = match self.view {
            View::Plan => self.plan.journeys.current().is_some(),
            View::Board => self.board.board.current().is_some(),
            View::Reach => self.reach.reach.current().is_some(),
            View::Live => self.traffic.placed_at.is_some(),
            View::Year => self.year.is_answered(),
            View::Season | View::Changes => true,
        };
        if is_answered && let Some(action) = self.deferred.take() {
            self.act(action);
            self.ask_what_is_needed();
        }
    }
}
