//! Doubts about a timetable's dates, in words. Each is in lower case and has no full stop.

use crate::advice::doubts::{Cause, Doubt};
use crate::app::text::format;

/// Says what is the matter, and on which dates.
pub(crate) fn sentence(doubt: &Doubt) -> String {
    match &doubt.cause {
        Cause::ThinStart { percent } => {
            let until = format::date(*doubt.dates.end());
            format!("until {until} the timetable has only {percent}% of the service of its busiest week")
        }
        Cause::ThinEnd { percent } => {
            let from = format::date(*doubt.dates.start());
            format!("service thins out from {from} on, to {percent}% of its busiest week")
        }
        Cause::PastEnd { end, feed } => {
            let feed = feed.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
            format!("the feed{feed} is valid only until {}, though it lists later trips", format::date(*end))
        }
        Cause::NetworkEnded { end, operator, mode } => {
            let operator = operator.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
            format!("the {} timetable{operator} ends on {}", mode.name(), format::date(*end))
        }
    }
}

/// Says it to someone who asks about one of its dates.
pub(crate) fn warning(doubt: &Doubt) -> String {
    let effect = if matches!(doubt.cause, Cause::PastEnd { .. }) { "may be out of date" } else { "may be incomplete" };
    format!("{}, so this answer {effect}", sentence(doubt))
}

/// Says it in a few words, beside one of its dates.
pub(crate) fn label(doubt: &Doubt) -> String {
    match &doubt.cause {
        Cause::ThinStart { .. } => format!("few trips listed until {}", format::short_date(*doubt.dates.end())),
        Cause::ThinEnd { .. } => {
            let few = if doubt.is_remnant() { "few" } else { "fewer" };
            format!("{few} trips listed from {}", format::short_date(*doubt.dates.start()))
        }
        Cause::PastEnd { end, feed } => {
            format!("{} valid only until {}", feed.as_deref().unwrap_or("feed"), format::short_date(*end))
        }
        Cause::NetworkEnded { end, mode, .. } => {
            format!("{} timetable only until {}", mode.name(), format::short_date(*end))
        }
    }
}
