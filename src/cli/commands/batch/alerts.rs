//! The request for the alerts in force, and the language of any request that tells of them.

use anyhow::Result;
use serde::Serialize;

use super::Batch;
use crate::advice::alerts::{Alerts, Bulletin};
use crate::app::input::language;
use crate::app::input::typed::Instant;
use crate::app::json::Fields;
use crate::app::json::alert_list::ListedAlertJson;
use crate::timetable::Timetable;

#[derive(Serialize)]
pub(crate) struct AlertsReply {
    alerts: Vec<ListedAlertJson>,
}

impl AlertsReply {
    pub fn new<'a>(timetable: &Timetable, bulletins: impl IntoIterator<Item = Bulletin<'a>>) -> Self {
        Self { alerts: bulletins.into_iter().map(|bulletin| ListedAlertJson::new(timetable, bulletin)).collect() }
    }
}

impl Batch {
    pub(super) fn list_alerts(&mut self, mut fields: Fields) -> Result<String> {
        let at = fields.required_with("at", |text| text.parse::<Instant>().map_err(anyhow::Error::msg))?;
        let at = at.in_zone(self.engine.timetable().clock());
        let alerts = self.alerts_for(&mut fields)?;
        fields.finish()?;
        let in_force: Vec<_> = self.timed(|_| alerts.all().filter(|bulletin| bulletin.is_in_force(at)).collect());
        self.reply(AlertsReply::new(self.engine.timetable(), in_force))
    }

    /// Returns the alerts in the request's `language`, or else in the locale's.
    pub(super) fn alerts_for(&self, fields: &mut Fields) -> Result<Alerts> {
        let languages = fields.optional_with("language", language::parse)?;
        Ok(languages.map_or_else(|| self.alerts.clone(), |languages| self.alerts.in_languages(languages)))
    }
}
