//! What `import` and `info` say of a timetable's streets.

use serde::Serialize;

use super::figures::{counted, number};
use crate::app::text::format;
use crate::feeds::recipe::StreetSource;
use crate::timetable::{ImportOptions, Timetable};

#[derive(Serialize)]
pub(super) struct Figures<'a> {
    source: &'a str,
    credit: &'a str,
    metres: u64,
    addresses: usize,
    landmarks: usize,
    walk_speed: f64,
    stops_off_streets: usize,
}

impl<'a> Figures<'a> {
    pub fn of(timetable: &'a Timetable) -> Option<Self> {
        let streets = timetable.streets()?;
        let about = streets.about();
        Some(Self {
            source: &about.source,
            credit: &about.credit,
            metres: streets.edges().iter().map(|edge| edge.length.metres()).sum::<f64>().round() as u64,
            addresses: streets.houses().len(),
            landmarks: streets.landmarks().len(),
            walk_speed: about.speed,
            stops_off_streets: timetable.stops_off_streets().len(),
        })
    }

    fn sizes(&self) -> String {
        let length = match self.metres {
            metres @ ..10_000 => format!("{:.1}", metres as f64 / 1000.0),
            metres => number((metres + 500) / 1000),
        };
        let addresses = if self.addresses == 1 { "address" } else { "addresses" };
        let landmarks = counted(self.landmarks, "landmark");
        format!("{length} km, {} {addresses}, {landmarks}", number(self.addresses as u64))
    }
}

/// Returns labels with their facts, and none for a timetable without streets.
pub(super) fn facts(timetable: &Timetable) -> Vec<(&'static str, String)> {
    let Some(figures) = Figures::of(timetable) else { return Vec::new() };
    let straight = format!("{} m/s in a straight line", timetable.options().walk_speed);
    let elsewhere = match figures.stops_off_streets {
        _ if !times_changes(timetable) => format!("; {straight} between stops"),
        0 => String::new(),
        count => format!("; {straight} at {} off the streets", counted(count, "stop")),
    };
    vec![
        ("Streets", figures.sizes()),
        ("Walks", format!("{} m/s on streets{elsewhere}", figures.walk_speed)),
        ("Streets by", figures.credit.to_owned()),
    ]
}

/// Returns the same as lines that stand by themselves.
pub(in crate::cli) fn summary(timetable: &Timetable) -> Vec<String> {
    let facts = facts(timetable).into_iter().filter(|(_, fact)| !fact.is_empty());
    facts.map(|(label, fact)| format::printable(&format!("{label}: {fact}"))).collect()
}

fn times_changes(timetable: &Timetable) -> bool {
    timetable.streets().is_some_and(|streets| streets.about().times_changes)
}

/// Spells the flags that gave it its streets and their speed, each after a space; `None` if no extract did.
pub(super) fn as_flags(timetable: &Timetable) -> Option<String> {
    let about = timetable.streets().filter(|streets| streets.about().times_changes)?.about();
    let default = ImportOptions::default();
    let is_default = timetable.options().walk_speed == default.walk_speed
        && about.speed == StreetSource::default().options(&default).walk_speed;
    let speed = if is_default { String::new() } else { format!(" --walk-speed {}", about.speed) };
    Some(format!(" --streets {}{speed}", about.source))
}
