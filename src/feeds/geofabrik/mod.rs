//! Geofabrik's index of OpenStreetMap extracts, and the choice of one for a timetable.

mod outline;
mod read;
#[cfg(test)]
mod tests;

use self::read::Region;
use super::list::{List, ListError, Refresh};
use crate::base::progress::Progress;
use crate::net::download;
use crate::timetable::{Position, StopKind, Timetable};

const INDEX: List<Vec<Region>> = List {
    title: "index of extracts",
    name: "index of extracts",
    variable: "ANYDAY_EXTRACTS",
    public_url: "https://download.geofabrik.de/index-v1.json",
    read: read::regions,
};

/// One stop in so many may lie outside, so that a coach to the next country does not call for a whole continent.
const STOPS_PER_STRAY: usize = 20;
/// So many may in any case, if they are few among the stops.
const FEW_STRAYS: usize = 3;

/// A published extract that suits a timetable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub name: String,
    pub url: String,
    /// `None` if its server does not say.
    pub bytes: Option<u64>,
    pub stops_outside: usize,
}

/// Finds the smallest extract that covers a timetable, and asks its server for its size.
pub(crate) fn offer(
    timetable: &Timetable,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Option<Offer>, ListError> {
    let regions = INDEX.load(Refresh::WhenOld, notes, progress)?;
    progress.begin("Looking for an extract", 0);
    let stops = timetable.stops().filter(|(_, stop)| stop.kind == StopKind::Stop);
    let positions: Vec<Position> = stops.filter_map(|(_, stop)| stop.position).collect();
    Ok(smallest_covering(&regions, &positions).map(|(region, stops_outside)| Offer {
        name: region.name.clone(),
        url: region.url.clone(),
        bytes: download::size(&region.url).ok().flatten(),
        stops_outside,
    }))
}

/// Returns the region with the number of stops that it leaves out. The index gives no sizes, so the area decides.
fn smallest_covering<'a>(regions: &'a [Region], stops: &[Position]) -> Option<(&'a Region, usize)> {
    if stops.is_empty() {
        return None;
    }
    let most_outside = (stops.len() / STOPS_PER_STRAY).max(FEW_STRAYS.min(stops.len() / 4));
    let mut by_area: Vec<&Region> = regions.iter().collect();
    by_area.sort_by(|a, b| a.outline.area.total_cmp(&b.outline.area));
    by_area.into_iter().find_map(|region| {
        let outside = stops.iter().filter(|&&stop| !region.outline.contains(stop)).take(most_outside + 1).count();
        (outside <= most_outside).then_some((region, outside))
    })
}
