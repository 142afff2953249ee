//! Gathers the alerts of all sources, and moves through their list.

use crate::advice::alerts::Alerts;
use crate::app::report::alerts;
use crate::tui::input::action::Action;
use crate::tui::message::Effect;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::{Planner, Tone};

impl Planner {
    pub(super) fn gather_alerts(&mut self) {
        let messages = self.changes.live.feeds.iter().flat_map(|feed| &feed.message);
        let given = messages.flat_map(|(message, _)| message.alerts.iter());
        self.alerts = Alerts::new(self.timetable(), given, self.user.settings.languages.clone());
    }

    pub(super) fn open_alerts(&mut self) {
        if self.changes.live.feeds.is_empty() {
            self.refuse("Alerts come with live data; start with --realtime and the operator's URL");
        } else if self.alerts.is_empty() {
            self.refuse("The live data has no alerts");
        } else {
            self.dialogs.push(Dialog::Alerts(self.alert_list()));
        }
    }

    pub(super) fn act_in_alerts(&mut self, action: Action) {
        let Some(Dialog::Alerts(dialog)) = self.dialogs.last_mut() else { return };
        match (action, dialog.selected()) {
            (Action::Scroll(rows), _) => dialog.scroll.by(rows.into()),
            (Action::Copy, Some(bulletin)) => {
                let parts = [alerts::headline(bulletin), alerts::body(bulletin), bulletin.url().unwrap_or_default()];
                let text = parts.iter().filter(|part| !part.is_empty()).map(|part| format!("{part}\n")).collect();
                self.outbox.effects.push(Effect::Copy(text));
                self.tell(Tone::Done, "Copied the alert");
            }
            _ => {
                let rows = action.rows(dialog.cursor.page()).unwrap_or(0);
                dialog.select(dialog.cursor.index.saturating_add_signed(rows));
            }
        }
    }
}
