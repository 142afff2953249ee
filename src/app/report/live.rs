//! Live data in words: what a message holds, how full a vehicle is, and what a detour does to a ride.

use crate::advice::vehicles::Load;
use crate::app::text::format;
use crate::app::text::names::StopName;
use crate::engine::Ride;
use crate::gtfs::realtime::Message;
use crate::timetable::{Occupancy, OccupancyStatus, Timetable};

pub(crate) const DETOUR: &str = "detour";
/// So many of the stops that a detour leaves out are named.
const MOST_LEFT_OUT: usize = 3;

/// `3 of 4 updates matched`, or `14 vehicles, 2 alerts, 1 skipped` for a message that has other things.
pub(crate) fn contents(message: &Message) -> String {
    let (kinds, matched) = (message.kinds, message.matched);
    if !kinds.vehicles && !kinds.alerts {
        return format!("{matched} of {} matched", format::count(matched + message.unmatched, "update"));
    }
    let parts = [
        (!kinds.only_informs()).then(|| format!("{} matched", format::count(matched, "update"))),
        kinds.vehicles.then(|| format::count(message.vehicles.len(), "vehicle")),
        kinds.alerts.then(|| format::count(message.alerts.len(), "alert")),
        (message.unmatched > 0).then(|| format!("{} skipped", message.unmatched)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// `few seats free`, `80% full` or `standing room only (80%)`.
pub(crate) fn occupancy(occupancy: Occupancy) -> String {
    let status = occupancy.status.map(|status| match status {
        OccupancyStatus::Empty => "almost empty",
        OccupancyStatus::ManySeatsAvailable => "many seats free",
        OccupancyStatus::FewSeatsAvailable => "few seats free",
        OccupancyStatus::StandingRoomOnly => "standing room only",
        OccupancyStatus::CrushedStandingRoomOnly => "very crowded",
        OccupancyStatus::Full => "full",
        OccupancyStatus::NotAcceptingPassengers => "not taking riders",
        OccupancyStatus::NotBoardable => "not for riders",
    });
    match (status, occupancy.percentage) {
        (Some(status), Some(percentage)) => format!("{status} ({percentage}%)"),
        (None, Some(percentage)) => format!("{percentage}% full"),
        (status, None) => status.unwrap_or_default().to_owned(),
    }
}

/// What a vehicle reports ends in `now`, since it may change before the rider's stop.
pub(crate) fn load(load: Load) -> String {
    occupancy(load.occupancy) + if load.is_present { " now" } else { "" }
}

/// What a detour changes between getting on and getting off, if anything.
pub(crate) fn detour(timetable: &Timetable, ride: &Ride) -> Option<String> {
    let calls = || (ride.board..=ride.alight).map(|index| ride.run.call(index));
    let left_out: Vec<&str> =
        calls().filter(|call| call.is_left_out).map(|call| StopName::of(timetable, call.stop).station).collect();
    match left_out.len() {
        0 => calls().any(|call| call.scheduled_sequence.is_none()).then(|| format!("on a {DETOUR}")),
        1..=MOST_LEFT_OUT => Some(format!("{DETOUR}: leaves out {}", format::list(&left_out, "and"))),
        count => Some(format!("{DETOUR}: leaves out {count} stops, from {} to {}", left_out[0], left_out[count - 1])),
    }
}
