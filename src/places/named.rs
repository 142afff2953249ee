//! What riders know under one name.

use crate::timetable::{LineId, Mode, Place, Position, StopId, Table, Timetable, id_types};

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
    /// The text that means this place and no other: its name, with a few words in brackets where that is not enough.
    pub(crate) label: String,
    /// A place nearby, if it has namesakes and its label does not say where it is.
    pub(super) near: Option<PlaceId>,
    pub(super) extent: Extent,
    /// The places that a terminal, a town or an area gathers, or the one that a station is taken from.
    pub(super) parts: Vec<PlaceId>,
    /// Its stations, if they lie streets apart.
    pub(super) stations: Vec<PlaceId>,
}

/// What a place's stops have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    OneName,
    Terminal,
    Town,
    /// The stops at a junction, or a station and those around it.
    Area,
    /// One of the [`stations`](NamedPlace::stations) of a place.
    Station,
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
    #[cfg(feature = "cli")]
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

    /// Makes one place of several, the first of which gives it its position.
    pub(super) fn gathering(name: &str, extent: Extent, parts: Vec<PlaceId>, all: &Table<PlaceId, Self>) -> Self {
        let members = || parts.iter().map(|&part| &all[part]);
        let mut modes: Vec<Mode> = members().flat_map(|part| part.modes.iter().copied()).collect();
        modes.sort_unstable();
        modes.dedup();
        // Each part's most frequent line comes before any part's second.
        let mut lines: Vec<_> = members().flat_map(|part| part.lines.iter().copied().enumerate()).collect();
        lines.sort_by_key(|&(rank, _)| rank);
        let mut seen = rustc_hash::FxHashSet::default();
        let label = match extent {
            Extent::Town => format!("{name} (all stations)"),
            Extent::Terminal if modes.contains(&Mode::Rail) => format!("{name} (all platforms)"),
            Extent::Terminal => format!("{name} (all stops)"),
            Extent::OneName | Extent::Area | Extent::Station => name.to_owned(),
        };
        Self {
            name: name.to_owned(),
            stops: members().flat_map(|part| part.stops.iter().copied()).collect(),
            position: members().find_map(|part| part.position),
            busyness: members().map(|part| part.busyness).sum(),
            modes,
            lines: lines.into_iter().map(|(_, line)| line).filter(|&line| seen.insert(line)).collect(),
            label,
            near: None,
            extent,
            parts,
            stations: Vec::new(),
        }
    }

    pub(super) fn has_trains(&self) -> bool {
        self.modes.iter().any(|mode| matches!(mode, Mode::Rail | Mode::Metro))
    }

    /// Whether its label says more than its name.
    pub(super) fn is_qualified(&self) -> bool {
        self.label != self.name
    }

    /// Returns false if either has no position.
    pub(super) fn is_within(&self, metres: f64, other: &Self) -> bool {
        self.position.zip(other.position).is_some_and(|(here, there)| here.metres_to(there) <= metres)
    }
}
