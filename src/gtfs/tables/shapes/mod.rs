//! `shapes.txt`: the ways of trips on the ground. No fault in it ends an import.

mod cut;
mod plane;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use self::cut::{Cut, ShapePoint};
use super::joined::JoinedTables;
use super::trips::{DistancesId, FeedTrip, FeedTrips, ShapeNameId, ShapeReferences};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::{ImportError, limits};
use crate::timetable::{PatternId, Position, ShapeId};

const UNKNOWN: &str = "a trip's shape_id is not in shapes.txt; drawn with straight lines";
const TOO_LARGE: &str = "a trip's shape has too many points for its calls; drawn with straight lines";
const MISFIT: &str = "a trip's shape is reversed, broken or far from its stops; drawn with straight lines";
const PART_MISFIT: &str = "a trip's shape misses some of its stops; drawn with straight lines there";

/// The points of each shape in order, by its id.
pub(super) type FeedShapes = IndexMap<String, Vec<ShapePoint>, FxBuildHasher>;

/// It fails only if the import is cancelled.
pub(super) fn read(feed: &FeedReader) -> Result<FeedShapes, ImportError> {
    let mut shapes = FeedShapes::default();
    let mut current = 0;
    let columns = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence", "shape_dist_traveled"];
    let outcome = feed.each_row(TableName::Shapes, 4, columns, |[id, latitude, longitude, sequence, distance]| {
        let position = Position {
            latitude: latitude.required(|text| values::decimal(text).filter(|degrees| degrees.abs() <= 90.0))?,
            longitude: longitude.required(|text| values::decimal(text).filter(|degrees| degrees.abs() <= 180.0))?,
        };
        if position == (Position { latitude: 0.0, longitude: 0.0 }) {
            return Err(id.skip("has a point at 0,0; row skipped"));
        }
        let point = ShapePoint::new(sequence.required(values::whole)?, position, distance.distance());
        if shapes.get_index(current).is_none_or(|(known, _)| known != id.text) {
            if id.filled()?.len() > limits::ID_BYTES {
                return Err(id.skip("is too long for an id; row skipped"));
            }
            current = shapes.get_index_of(id.text).unwrap_or_else(|| shapes.insert_full(id.owned(), Vec::new()).0);
            if shapes.len() > limits::TRIPS as usize {
                return Err(id.refuse(&format!("takes the shapes over the limit of {}", limits::TRIPS)));
            }
        }
        shapes[current].push(point);
        Ok(())
    });
    feed.progress().check()?;
    let cause = match outcome {
        Ok(()) => {
            shapes.values_mut().for_each(|points| points.sort_by_key(|point| point.sequence));
            return Ok(shapes);
        }
        Err(ImportError::Table { line, column, cause, .. }) => format!("line {line}, column {column}: {cause}"),
        Err(ImportError::Feed { cause, .. }) => cause,
        Err(other) => return Err(other),
    };
    feed.report().table(TableName::Shapes, "the table is unusable; ignored", cause);
    Ok(FeedShapes::default())
}

/// All that decides how a trip's shape is cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use {
    name: ShapeNameId,
    pattern: PatternId,
    distances: Option<DistancesId>,
}

impl Use {
    fn of(trip: &FeedTrip) -> Option<Self> {
        Some(Self { name: trip.shape_name?, pattern: trip.times?.pattern, distances: trip.distances })
    }

    /// The error says why the trip has no shape.
    fn cut(
        self,
        shapes: &FeedShapes,
        references: &ShapeReferences,
        joined: &JoinedTables,
    ) -> Result<Cut, &'static str> {
        let points = shapes.get(&references.names[self.name]).ok_or(UNKNOWN)?;
        let calls = &joined.patterns[self.pattern];
        if points.len().saturating_mul(calls.len()) > limits::POINTS_TIMES_CALLS {
            return Err(TOO_LARGE);
        }
        let stops: Vec<_> = calls.iter().map(|call| joined.stops[call.stop].position).collect();
        let bits = self.distances.map_or(&[][..], |distances| &references.distances[distances]);
        let distances: Vec<f32> = bits.iter().copied().map(f32::from_bits).collect();
        cut::at_stops(points, &stops, &distances).ok_or(MISFIT)
    }
}

/// Gives each trip its shape, cut at its calls.
pub(super) fn cut_for_trips(
    feed: &FeedReader,
    shapes: &FeedShapes,
    references: &ShapeReferences,
    trips: &mut FeedTrips,
    joined: &mut JoinedTables,
) -> Result<(), ImportError> {
    /// So many cuts are held at a time, before their equal pieces are shared.
    const BATCH: usize = 1024;
    if shapes.is_empty() {
        return Ok(());
    }
    let mut outcomes: IndexMap<Use, (Option<ShapeId>, Option<&'static str>), FxBuildHasher> = IndexMap::default();
    outcomes.extend(trips.iter().filter_map(Use::of).map(|used| (used, (None, None))));
    let uses: Vec<Use> = outcomes.keys().copied().collect();
    for batch in uses.chunks(BATCH) {
        feed.progress().check()?;
        let cuts: Vec<_> = batch.par_iter().map(|used| used.cut(shapes, references, joined)).collect();
        for (used, cut) in batch.iter().zip(cuts) {
            outcomes[used] = match cut {
                Ok(cut) => {
                    let pieces: Vec<_> = cut.iter().map(|piece| Some(joined.pieces.intern(piece.as_ref()?))).collect();
                    (Some(joined.shapes.intern(&pieces)), pieces.contains(&None).then_some(PART_MISFIT))
                }
                Err(fault) => (None, Some(fault)),
            };
        }
    }
    for trip in trips.iter_mut() {
        let Some((shape, fault)) = Use::of(trip).map(|used| outcomes[&used]) else { continue };
        trip.shape = shape;
        if let Some(fault) = fault {
            feed.report().row(TableName::Trips, trip.row, &trip.id, fault);
        }
    }
    Ok(())
}
