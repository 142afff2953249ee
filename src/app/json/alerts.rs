//! Alerts as JSON.

use serde::Serialize;

use crate::advice::alerts::Bulletin;
use crate::gtfs::realtime::alerts::{Cause, Effect, Severity};

/// An alert on a leg or a call.
#[derive(Serialize)]
pub(crate) struct AlertJson {
    id: String,
    /// It is empty if the alert has none.
    pub header: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    effect: Option<Effect>,
    #[serde(skip_serializing_if = "Option::is_none")]
    severity: Option<Severity>,
}

impl AlertJson {
    pub fn new(bulletin: Bulletin) -> Self {
        let alert = bulletin.alert;
        Self {
            id: alert.id.clone(),
            header: bulletin.header().unwrap_or_default().to_owned(),
            description: bulletin.description().map(String::from),
            url: bulletin.url().map(String::from),
            cause: alert.cause,
            effect: alert.effect,
            severity: alert.severity,
        }
    }
}
