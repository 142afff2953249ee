//! The words beside a place in a list.

use super::named::{Extent, NamedPlace};
use super::{PlaceIndex, lines};

/// A description names up to so many lines.
const DESCRIBED_LINES: usize = 8;

impl PlaceIndex {
    /// Words what calls at a place and where it is, as in `rail, bus · 601 S1 S2 +4 · near Post`. It says as much as
    /// `fits`, and at least the modes.
    pub(crate) fn describe(&self, place: &NamedPlace, fits: impl Fn(&str) -> bool) -> String {
        let names = self.line_names.of(&place.lines);
        let modes = place.modes.iter().map(|mode| mode.name()).collect::<Vec<_>>().join(", ");
        let without_lines = if place.busyness > 0 { "new stop" } else { "no service" };
        let modes = if names.is_empty() { without_lines.to_owned() } else { modes };
        let size = match place.extent {
            Extent::OneName if !place.stations.is_empty() => Some(format!("{} stations", place.stations.len())),
            Extent::OneName | Extent::Station => None,
            Extent::Town => Some(format!("{} stations", place.parts.len())),
            Extent::Terminal | Extent::Area => Some(format!("{} stops", place.stops.len())),
        };
        let near = place.near.map(|near| format!("near {}", self.places[near].name.trim()));
        let with = |count: usize, near: Option<&str>| {
            let lines = match (lines::in_order(&names[..count]), names.len() - count) {
                (_, 0) if count == 0 => None,
                (_, all) if count == 0 => Some(format!("{all} {}", if all == 1 { "line" } else { "lines" })),
                (lines, 0) => Some(lines),
                (lines, more) => Some(format!("{lines} +{more}")),
            };
            [size.as_deref(), Some(&modes), lines.as_deref(), near]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" · ")
        };
        let counts = (0..=names.len().min(DESCRIBED_LINES)).rev();
        let located = counts.clone().map(|count| with(count, near.as_deref()));
        located.chain(counts.map(|count| with(count, None))).find(|text| fits(text)).unwrap_or_else(|| modes.clone())
    }
}
