//! The stretch of time that is asked about on each date, and which dates are alike in it.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::engine::network::TransitData;
use crate::engine::overlay::Overlay;
use crate::timetable::{Day, Moment, Seconds};

/// When riders set off on one date. `from` is time zero of its search.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub day: Day,
    pub from: Moment,
    pub until: Moment,
}

impl Window {
    /// Returns the service days whose runs a journey can take, if none lasts longer than `longest`.
    pub(super) fn days_in_view(
        &self,
        transit: &TransitData,
        overlay: &Overlay,
        longest: Seconds,
    ) -> RangeInclusive<i32> {
        transit.calendar.days_between(self.from, self.until + longest, &overlay.times)
    }
}

/// Puts windows that see the same runs at the same times into groups, in the order of their first members.
pub fn alike(
    transit: &TransitData,
    overlay: &Overlay,
    windows: impl IntoIterator<Item = Window>,
    longest: Seconds,
) -> Vec<Vec<Window>> {
    let mut groups: Vec<Vec<Window>> = Vec::new();
    let mut known = FxHashMap::default();
    for window in windows {
        let days = window.days_in_view(transit, overlay, longest).map(Day);
        let changed = days.clone().any(|day| overlay.bears_on(day)).then_some(window.day);
        let outline = (transit.calendar.outline(days, window.from), window.until - window.from, changed);
        let group = *known.entry(outline).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(window);
    }
    groups
}
