//! `trips.txt`: trips as the feed lists them.

use super::calendar::ServiceId;
use super::joined::JoinedTables;
use super::routes::FeedRoute;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::report::Report;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{DirectionId, Headway, Known, PatternId, Seconds, Table, TextId, TimingId, id_types};

id_types! {
    pub(in crate::gtfs) FeedTripId;
    pub(in crate::gtfs) BlockId;
}

pub(in crate::gtfs) type FeedTrips = Table<FeedTripId, FeedTrip>;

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
    joined: &mut JoinedTables,
) -> Result<(FeedTrips, Ids<FeedTripId>), ImportError> {
    let mut trips = FeedTrips::default();
    let mut ids = Ids::default();
    let mut blocks = Ids::default();
    let reads_blocks = joined.options.blocks || joined.options.run_through;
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
    ];
    feed.each_row(
        TableName::Trips,
        3,
        columns,
        |[id, route, service, headsign, name, direction, block, wheelchair, bicycles]| {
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
                times: None,
                frequencies: None,
            });
            ids.insert(own_id, trip);
            Ok(())
        },
    )?;
    Ok((trips, ids))
}
