//! Which groups of days are searched together.

use super::mask::MOST_GROUPS;
use super::windows::Window;
use crate::engine::network::TransitData;
use crate::timetable::{DaySetId, Table};

/// Below this many calls, measuring the bounds again costs more than it saves.
const CALLS_OF_A_LARGE_NETWORK: usize = 2_000_000;

/// How a network's size has it searched. The answers are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// All days go together, with one set of lower bounds.
    Small,
    /// Only days with mostly the same runs go together, so that the bounds can follow their hours.
    Large,
}

impl Scale {
    pub fn of(transit: &TransitData) -> Self {
        if transit.forward.routes.call_count() < CALLS_OF_A_LARGE_NETWORK { Self::Small } else { Self::Large }
    }

    /// Returns the indices of each part's windows.
    pub(super) fn parts(self, transit: &TransitData, windows: &[Window]) -> Vec<Vec<usize>> {
        let alike = match self {
            Self::Small => vec![(0..windows.len()).collect()],
            Self::Large => with_like_service(transit, windows),
        };
        alike.iter().flat_map(|groups| groups.chunks(MOST_GROUPS)).map(<[usize]>::to_vec).collect()
    }
}

/// A day joins the first from which it differs by at most half of the busiest day's calls. That tells a weekday from a
/// Sunday, but not from a weekday in the school holidays.
fn with_like_service(transit: &TransitData, windows: &[Window]) -> Vec<Vec<usize>> {
    let routes = &*transit.forward.routes;
    let mut calls: Table<DaySetId, usize> = Table::filled(transit.merged.day_sets.len(), 0);
    for route in routes.routes.iter() {
        route.trip_ids().for_each(|trip| calls[routes.details[trip].days] += route.stop_count());
    }
    let sets = || transit.merged.day_sets.iter().zip(calls.iter());
    let calls_on = |window: &Window| sets().filter(|(days, _)| days.contains(window.day)).map(|it| it.1).sum();
    let busiest: usize = windows.iter().map(calls_on).max().unwrap_or_default();
    let are_alike = |one: &Window, other: &Window| {
        let differing = sets().filter(|(days, _)| days.contains(one.day) != days.contains(other.day));
        differing.map(|it| it.1).sum::<usize>() <= busiest / 2
    };

    let mut parts: Vec<Vec<usize>> = Vec::new();
    for (group, window) in windows.iter().enumerate() {
        match parts.iter_mut().find(|part| are_alike(&windows[part[0]], window)) {
            Some(part) => part.push(group),
            None => parts.push(vec![group]),
        }
    }
    parts
}
