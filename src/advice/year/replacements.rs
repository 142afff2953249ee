//! Buses that seem to stand in for another line. A feed does not mark them.

use super::episodes::KnownLineId;
use super::example::Network;
use super::known::KnownLine;
use super::lines::LineYear;
use crate::timetable::{Mode, Table};

/// A replacement bus stops within so many metres of the station.
const NEAR_STATION: f64 = 400.0;

/// For each line, those that it stands in for.
pub(super) type Replaced = Table<KnownLineId, Vec<KnownLineId>>;

/// Finds the occasional buses that stop by two stations of a line, and run mostly on days on which that has less.
pub(super) fn all(network: Network, lines: &Table<KnownLineId, LineYear>) -> Replaced {
    let others: Vec<_> = lines.entries().filter(|(_, other)| other.line.mode != Mode::Bus).collect();
    let replaced = |bus: &LineYear| {
        if bus.line.mode != Mode::Bus || !bus.rhythm.is_occasional {
            return Vec::new();
        }
        let is_replaced = |other: &LineYear| runs_for(bus, other) && follows(network, bus.line, other.line);
        others.iter().filter(|(_, other)| is_replaced(other)).map(|&(id, _)| id).collect()
    };
    lines.iter().map(replaced).collect()
}

fn runs_for(bus: &LineYear, other: &LineYear) -> bool {
    let meanwhile: u32 = bus.line.runs.iter().filter(|&(day, _)| other.has_less(day)).map(|(_, runs)| runs).sum();
    meanwhile * 2 > bus.line.runs.values().iter().sum()
}

fn follows(network: Network, bus: &KnownLine, line: &KnownLine) -> bool {
    let is_by = |station, stop| station == stop || (1.0..=NEAR_STATION).contains(&network.metres(station, stop));
    line.places.keys().filter(|&&station| bus.places.keys().any(|&stop| is_by(station, stop))).nth(1).is_some()
}
