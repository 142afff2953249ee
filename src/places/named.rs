//! What riders know under one name.

use crate::timetable::{LineId, Mode, Place, Position, StopId, Timetable, id_types};

id_types! {
    pub(super) PlaceId;
}

/// What riders know under one name: a station, or the stops on both sides of a street.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedPlace {
    /// The name.
    pub name: String,
    /// Its stations, and its stops that belong to none. There is always at least one.
    pub stops: Vec<StopId>,
    /// Where it is, if the feed says.
    pub position: Option<Position>,
    /// The number of calls there over the whole timetable.
    pub busyness: u64,
    /// The modes that call there.
    pub modes: Vec<Mode>,
    /// The lines that call there, most frequent first.
    pub lines: Vec<LineId>,
}

impl NamedPlace {
    /// Returns the place as a [`Request`](crate::Request) takes it.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let station = places.search("aurach hbf", 1)[0];
    /// assert_eq!(station.place(), timetable.find_stop("aurach-hbf").unwrap().into());
    /// ```
    pub fn place(&self) -> Place {
        Place::Stops(self.stops.clone())
    }

    /// Lists the names of its lines, each once.
    pub(crate) fn line_names<'a>(&self, timetable: &'a Timetable) -> Vec<&'a str> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.lines.iter().map(|&line| timetable.line(line).name.as_str()).filter(|name| seen.insert(*name)).collect()
    }

    /// Lists up to `most` of its GTFS ids, as in `A, B +3`.
    pub(crate) fn ids(&self, timetable: &Timetable, most: usize) -> String {
        let ids: Vec<&str> = self.stops.iter().take(most).map(|&stop| timetable.stop(stop).id.as_str()).collect();
        match self.stops.len() - ids.len() {
            0 => ids.join(", "),
            more => format!("{} +{more}", ids.join(", ")),
        }
    }

    /// Words what tells namesakes apart: the modes and up to `most_lines` lines, as in `rail, bus · S1 S2 601 +4`.
    pub(crate) fn service(&self, timetable: &Timetable, most_lines: usize) -> String {
        let names = self.line_names(timetable);
        let (shown, hidden) = names.split_at(most_lines.min(names.len()));
        let modes = self.modes.iter().map(|mode| mode.name()).collect::<Vec<_>>().join(", ");
        let separator = if shown.iter().any(|name| name.contains(' ')) { ", " } else { " " };
        match (shown.join(separator), hidden.len()) {
            _ if names.is_empty() => "no service".to_owned(),
            _ if shown.is_empty() => modes,
            (lines, 0) => format!("{modes} · {lines}"),
            (lines, more) => format!("{modes} · {lines} +{more}"),
        }
    }
}
