//! The stops that messages bring.

use std::collections::BTreeMap;

use prost::Message;

use super::wire;
use crate::gtfs::realtime::error::Skip;
use crate::gtfs::realtime::ids::IdLookup;
use crate::gtfs::realtime::limits::LONGEST_LABEL;
use crate::gtfs::realtime::vehicle_wire::Coordinates;
use crate::gtfs::realtime::wire::{text, tidy};
use crate::timetable::{Known, LiveRun, LiveState, LiveUpdates, NewStop, StopId, Timetable};

/// A stop with a known id that is within so many metres of the known one is only that stop again.
const SAME_PLACE: f64 = 50.0;

/// Reads a `Stop` entity. It returns `None` if the timetable has that stop.
pub(super) fn read(ids: &IdLookup, bytes: &[u8]) -> Result<Option<NewStop>, Skip> {
    let mut stated = wire::Stop::decode(bytes).map_err(|_| Skip::Damaged)?;
    tidy(&mut stated.id);
    let position = Coordinates { latitude: stated.latitude, longitude: stated.longitude }.position();
    if let Some(known) = ids.stop(&stated.id) {
        let places = ids.timetable.stop(known).position.zip(position);
        if places.is_none_or(|(known, stated)| known.metres_to(stated) <= SAME_PLACE) {
            return Ok(None);
        }
    }
    if stated.id.is_empty() {
        return Err(Skip::NamelessStop);
    }
    let name = stated.name.translations.iter().find_map(|translation| text(&translation.text));
    let name: String = name.as_ref().unwrap_or(&stated.id).chars().take(LONGEST_LABEL).collect();
    let mut stop = NewStop::new(stated.id, name, position.ok_or(Skip::BadPosition)?);
    stop.step_free = match stated.wheelchair_boarding {
        1 => Known::Yes,
        2 => Known::No,
        _ => Known::Unknown,
    };
    Ok(Some(stop))
}

/// Makes the updates of a message, with only those of `stops` at which its runs call.
///
/// New stops cost an engine its preprocessing. They are sorted, so that the next message's can reuse the work.
pub(in crate::gtfs::realtime) fn updates(
    timetable: &Timetable,
    mut runs: Vec<LiveRun>,
    stops: &[NewStop],
) -> LiveUpdates {
    let called = runs.iter().flat_map(LiveRun::calls).filter_map(|call| timetable.new_stop_index(call.stop));
    let used: BTreeMap<(&str, usize), &NewStop> =
        called.map(|index| ((&*stops[index].id, index), &stops[index])).collect();
    let new_ids: BTreeMap<StopId, StopId> = (used.keys().enumerate())
        .map(|(place, &(_, index))| (timetable.new_stop_id(index), timetable.new_stop_id(place)))
        .collect();
    for run in &mut runs {
        let LiveState::Running(calls) = &mut run.state else { continue };
        for call in calls {
            call.stop = new_ids.get(&call.stop).copied().unwrap_or(call.stop);
        }
    }
    LiveUpdates::with_stops(runs, used.into_values().cloned().collect())
}
