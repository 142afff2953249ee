//! Counts and sizes, spelt for people.

use std::fmt;

use serde::Serialize;

use crate::timetable::{StopKind, Timetable};

/// `1,234,567`.
pub(in crate::cli) fn number(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", number(count / 1000), count % 1000) }
}

/// `once` or `1,200 times`.
pub(in crate::cli) fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{} times", number(count)) }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count as u64), if count == 1 { "" } else { "s" })
}

/// Each run of a frequency trip counts as a trip.
#[derive(Serialize)]
pub(in crate::cli) struct Sizes {
    pub stops: usize,
    pub stations: usize,
    pub operators: usize,
    pub lines: usize,
    pub trips: usize,
    pub calls: usize,
    pub transfer_rules: usize,
    pub pathways: usize,
    pub continuations: usize,
}

impl Sizes {
    pub fn of(timetable: &Timetable) -> Self {
        let data = &timetable.data;
        let count = |kind| data.stops.iter().filter(|stop| stop.kind == kind).count();
        Self {
            stops: count(StopKind::Stop),
            stations: count(StopKind::Station),
            operators: data.operators.len(),
            lines: data.lines.len(),
            trips: data.trips.len(),
            calls: data.trips.iter().map(|trip| data.patterns[trip.pattern].len()).sum(),
            transfer_rules: data.rules.len(),
            pathways: data.pathways.len(),
            continuations: data.in_seat_transfers.len(),
        }
    }
}

impl fmt::Display for Sizes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}, {}, {}",
            counted(self.stops, "stop"),
            counted(self.lines, "line"),
            counted(self.trips, "trip")
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::text::format::bytes;

    #[test]
    fn figures_are_spelt_for_people() {
        assert_eq!([0, 999, 1000, 8_052_004].map(number), ["0", "999", "1,000", "8,052,004"]);
        assert_eq!([0, 1, 3 << 19, 4 << 30].map(bytes), ["0 kB", "1 kB", "1.5 MB", "4.0 GB"]);
    }
}
