//! `trips.txt`: trips as the feed lists them.

use super::calendar::ServiceId;
use super::interner::Interner;
use super::joined::JoinedTables;
use super::routes::FeedRoute;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::report::Report;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{DirectionId, Headway, Known, PatternId, Seconds, ShapeId, Table, TextId, TimingId, id_types};

id_types! {
    pub(in crate::gtfs) FeedTripId;
    pub(in crate::gtfs) BlockId;
    pub(in crate::gtfs) ShapeNameId;
    pub(in crate::gtfs) DistancesId;
}

pub(in crate::gtfs) type FeedTrips = Table<FeedTripId, FeedTrip>;

/// What trips say of their shapes, until those are cut.
#[derive(Default)]
pub(super) struct ShapeReferences {
    pub names: Interner<ShapeNameId, str>,
    /// These are the bits of `f32`s, which can be hashed.
    pub distances: Interner<DistancesId, [u32]>,
}

/// A row of `trips.txt`. It becomes any number of the timetable's trips.
pub(in crate::gtfs) struct FeedTrip {
    pub id: String,
    /// The line in `trips.txt`.
    pub row: u32,
    pub route: FeedRoute,
    pub service: ServiceId,
    pub block: Option<BlockId>,
    pub headsign: TextId,
    pub name: TextId,
    pub direction: Option<DirectionId>,
    pub step_free: Known,
    pub bicycles: Known,
    /// Its `shape_id`, if the feed has shapes.
    pub shape_name: Option<ShapeNameId>,
    /// The `shape_dist_traveled` of its calls, if it names a shape and every call has one.
    pub distances: Option<DistancesId>,
    /// Its shape, once that has been cut at its calls.
    pub shape: Option<ShapeId>,
    /// It is `None` if the trip has no usable stop times.
    pub times: Option<TripTimes>,
    /// If `frequencies.txt` names it, it runs only as these say.
    pub frequencies: Option<Vec<Frequency>>,
}

impl FeedTrip {
    pub fn runs_per_day(&self) -> u64 {
        match (&self.times, &self.frequencies) {
            (None, _) => 0,
            (Some(_), None) => 1,
            (Some(_), Some(frequencies)) => frequencies.iter().map(|frequency| u64::from(frequency.runs)).sum(),
        }
    }

    pub fn has_runs(&self) -> bool {
        self.runs_per_day() > 0
    }

    /// Skips the rows of `frequencies.txt` that would start a run after `latest`.
    pub fn drop_runs_after(&mut self, latest: Seconds, report: &Report) {
        let Some(frequencies) = &mut self.frequencies else { return };
        frequencies.retain(|frequency| {
            let fits = frequency.start(frequency.runs - 1) <= latest;
            if !fits {
                report.row(
                    TableName::Frequencies,
                    frequency.row,
                    &self.id,
                    "a run reaches beyond 30 days; row skipped",
                );
            }
            fits
        });
    }
}

#[derive(Clone, Copy)]
pub(in crate::gtfs) struct TripTimes {
    pub pattern: PatternId,
    pub timing: TimingId,
    pub start: Seconds,
}

#[derive(Clone, Copy)]
pub(in crate::gtfs) struct Frequency {
    /// The line in `frequencies.txt`.
    pub row: u32,
    pub first: Seconds,
    pub runs: u32,
    pub headway: Headway,
}

impl Frequency {
    pub fn start(&self, run: u32) -> Seconds {
        self.first + Seconds(self.headway.interval.0 * run as i32)
    }
}

pub(super) fn read(
    feed: &FeedReader,
    routes: &Ids<FeedRoute>,
    services: &Ids<ServiceId>,
    references: &mut ShapeReferences,
    joined: &mut JoinedTables,
) -> Result<(FeedTrips, Ids<FeedTripId>), ImportError> {
    let mut trips = FeedTrips::default();
    let mut ids = Ids::default();
    let mut blocks = Ids::default();
    let reads_blocks = joined.options.blocks || joined.options.run_through;
    let has_shapes = feed.has(TableName::Shapes);
    let columns = [
        "trip_id",
        "route_id",
        "service_id",
        "trip_headsign",
        "trip_short_name",
        "direction_id",
        "block_id",
        "wheelchair_accessible",
        "bikes_allowed",
        "shape_id",
    ];
    feed.each_row(
        TableName::Trips,
        3,
        columns,
        |[id, route, service, headsign, name, direction, block, wheelchair, bicycles, shape]| {
            let own_id = id.new_id(&ids)?;
            let route = route.known(routes)?;
            let service = service.known(services)?;
            let next_block = BlockId(blocks.len() as u32);
            let block = (reads_blocks && !block.is_blank()).then(|| *blocks.entry(block.owned()).or_insert(next_block));
            let trip = trips.push(FeedTrip {
                id: own_id.clone(),
                row: id.row.line,
                route,
                service,
                block,
                headsign: joined.texts.intern(headsign.text),
                name: joined.texts.intern(name.text),
                direction: direction.optional(|text| DirectionId::from_code(values::whole(text)?)),
                step_free: wheelchair.yes_or_no(),
                bicycles: bicycles.yes_or_no(),
                shape_name: (has_shapes && !shape.is_blank()).then(|| references.names.intern(shape.text)),
                distances: None,
                shape: None,
                times: None,
                frequencies: None,
            });
            ids.insert(own_id, trip);
            Ok(())
        },
    )?;
    Ok((trips, ids))
}
