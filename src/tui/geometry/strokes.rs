//! What is drawn between two places: whose line it is, and how it bends.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::ground::Point;
use crate::advice::reach::PlaceRank;
use crate::timetable::{LineId, Mode, PatternId, PieceId, ShapeId, StopId, Timetable};

/// Two places that a line joins, the lower rank first.
pub(super) type Ends = (PlaceRank, PlaceRank);

pub(super) fn ends(one: PlaceRank, other: PlaceRank) -> Ends {
    (one.min(other), one.max(other))
}

/// A way between two places.
#[derive(Debug)]
pub(crate) struct Stroke {
    /// The line that matters most on it.
    pub line: LineId,
    /// From the first of its ends to the second.
    pub points: Vec<Point>,
}

/// How the trips go between two places that follow each other.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub line: LineId,
    /// Rails come before roads, and then the more trips the better.
    pub weight: (bool, u32),
    /// The piece of a shape, and whether that starts at the second end.
    pub piece: Option<(PieceId, bool)>,
}

/// The links between the places that `drawn` gives for stops.
pub(super) fn links(timetable: &Timetable, drawn: impl Fn(StopId) -> Option<PlaceRank>) -> FxHashMap<Ends, Link> {
    let data = &timetable.data;
    let mut counts: FxHashMap<(PatternId, LineId, Option<ShapeId>), u32> = FxHashMap::default();
    for (id, trip) in data.trips.entries() {
        *counts.entry((trip.pattern, trip.line, data.shapes.of_trip(id))).or_default() += 1;
    }
    let weigh = |(way @ (_, line, _), count)| (Reverse((timetable.line(line).mode != Mode::Bus, count)), way);
    let mut ways: Vec<_> = counts.into_iter().map(weigh).collect();
    ways.sort_unstable();

    let mut links: FxHashMap<Ends, Link> = FxHashMap::default();
    for (Reverse(weight), (pattern, line, shape)) in ways {
        let calls = data.patterns[pattern].iter().enumerate();
        let places: Vec<_> = calls.filter_map(|(index, call)| Some((index, drawn(call.stop)?))).collect();
        for (&(call, from), &(next, to)) in places.iter().zip(places.iter().skip(1)) {
            if from != to {
                let link = links.entry(ends(from, to)).or_insert(Link { line, weight, piece: None });
                if link.piece.is_none() && next == call + 1 {
                    link.piece = shape.and_then(|shape| data.shapes.piece(shape, call)).map(|piece| (piece, from > to));
                }
            }
        }
    }
    links
}
