//! The alerts of a list, as JSON.

use indexmap::IndexSet;
use serde::Serialize;

use super::alerts::AlertJson;
use super::answers::time;
use crate::advice::alerts::Bulletin;
use crate::gtfs::realtime::alerts::Period;
use crate::timetable::Timetable;

/// An alert in a list, with its periods and the ids of what it names.
#[derive(Serialize)]
pub(crate) struct ListedAlertJson {
    #[serde(flatten)]
    alert: AlertJson,
    periods: Vec<PeriodJson>,
    operators: Vec<String>,
    lines: Vec<String>,
    trips: Vec<String>,
    stops: Vec<String>,
}

#[derive(Serialize)]
struct PeriodJson {
    start: Option<String>,
    end: Option<String>,
}

impl ListedAlertJson {
    pub fn new(timetable: &Timetable, bulletin: Bulletin) -> Self {
        let spell = |moment| time(timetable.clock(), moment);
        let period = |period: &Period| PeriodJson { start: period.start.map(spell), end: period.end.map(spell) };
        let selectors = || bulletin.alert.selectors.iter();
        Self {
            alert: AlertJson::new(bulletin),
            periods: bulletin.alert.periods.iter().map(period).collect(),
            operators: distinct(selectors().filter_map(|it| Some(&timetable.operator(it.operator?).id))),
            lines: distinct(selectors().filter_map(|it| Some(&timetable.line(it.line?).id))),
            trips: distinct(selectors().filter_map(|it| it.trip.as_ref())),
            stops: distinct(selectors().filter_map(|it| Some(&timetable.stop(it.stop?).id))),
        }
    }
}

fn distinct<'a>(ids: impl Iterator<Item = &'a String>) -> Vec<String> {
    ids.collect::<IndexSet<_>>().into_iter().cloned().collect()
}
