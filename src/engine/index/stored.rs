//! The transfers of all days, as they are stored.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::bounds::{self, Bound};
use super::{codec, effort};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::network::{CacheKey, DayClassId, Direction, RouteId, RouteTripId, TransitData};
use crate::engine::support::cache::Pool;
use crate::engine::transfers::{
    Batch, BatchId, CHUNK_TRIPS, Chunk, DayTransfers, Departures, Kept, Outlooks, Reduction, TransferFinder, Workspace,
    batch_count, batch_of,
};
use crate::timetable::{Day, DaySetId, Id, Seconds, StopId, Table};

/// The result of preprocessing. It is searched in its stored form, so loading it costs nothing but the read.
///
/// The bytes are: a fingerprint of the routes and classes; the lower bounds, forward and backward; for each batch and
/// chunk, the records of its route trips; and where each of those chunks begins, with the end of the last. An index
/// that is not worth its transfers ends after the bounds.
pub struct Index {
    bytes: Vec<u8>,
    /// There is one for each direction.
    bounds: [bounds::Layout; 2],
    chunks: Vec<StoredChunk>,
    /// What repairs need, made when the first one does.
    pub(super) departures: OnceLock<Departures>,
    pub(super) looks_per_trip: OnceLock<Table<RouteId, usize>>,
    pub(super) batches: Table<BatchId, OnceLock<Batch>>,
    pub(super) workspaces: Pool<Workspace>,
}

struct StoredChunk {
    bytes: Range<usize>,
    /// Within those bytes, by route trip. Found on first use.
    records: OnceLock<Vec<Range<u32>>>,
}

fn chunk_count(transit: &TransitData) -> usize {
    transit.forward.routes.trips.len().div_ceil(CHUNK_TRIPS)
}

fn chunk_trips(transit: &TransitData, chunk: usize) -> impl Iterator<Item = RouteTripId> + use<> {
    (chunk * CHUNK_TRIPS..transit.forward.routes.trips.len().min((chunk + 1) * CHUNK_TRIPS)).map(RouteTripId::new)
}

/// Covers what the index takes for granted but the timetable's own bytes do not fix: the numbering of route trips and
/// classes, and the day starts, which come from the zone data of the build.
fn fingerprint(transit: &TransitData) -> [u8; 8] {
    let mut hasher = Xxh3::new();
    transit.forward.routes.route_trip_of.hash(&mut hasher);
    (transit.stop_count() as u64, transit.forward.routes.stops.len() as u64).hash(&mut hasher);
    transit
        .calendar
        .days()
        .for_each(|day| (transit.calendar.start(day), transit.calendar.class(day)).hash(&mut hasher));
    hasher.finish().to_le_bytes()
}

/// Runs `finish` on the transfers of every route trip, in parallel, and hands each chunk's result to `collect`, in
/// order.
fn each_chunk<T: Default + Send>(
    transit: &TransitData,
    reduction: Reduction,
    progress: &Progress,
    finish: impl Fn(&mut T, RouteTripId, Option<&[Kept]>) + Sync,
    mut collect: impl FnMut(T),
) -> Result<(), Cancelled> {
    let routes = &*transit.forward.routes;
    let departures = Departures::new(routes, &transit.timetable);
    let workspaces = Pool::default();
    progress.begin("Computing transfers", (batch_count(transit) * chunk_count(transit)) as u64);
    for batch in (0..batch_count(transit)).map(BatchId::new) {
        let batch = &Batch::new(transit, batch);
        let outlooks = Outlooks::new(transit);
        let work = |chunk: usize, space: &mut Workspace| {
            let mut result = T::default();
            let finder = TransferFinder {
                transit,
                routes,
                departures: &departures,
                batch,
                outlooks: Some(&outlooks),
                is_removed: |_, _| false,
            };
            for route_trip in chunk_trips(transit, chunk) {
                progress.check()?;
                let classes = batch.classes(routes.details[route_trip].days);
                if classes != 0 {
                    finder.transfers(route_trip, classes, reduction, space);
                }
                finish(&mut result, route_trip, (classes != 0).then_some(&space.kept));
            }
            progress.advance(1);
            Ok(result)
        };
        // A share at a time, or all results would be in memory twice while they are collected.
        let share = 64 * rayon::current_num_threads();
        for first in (0..chunk_count(transit)).step_by(share) {
            let chunks = (first..chunk_count(transit).min(first + share)).into_par_iter().with_max_len(1);
            let results = chunks.map(|chunk| workspaces.with(|| Workspace::new(transit), |space| work(chunk, space)));
            results.collect::<Result<Vec<T>, Cancelled>>()?.into_iter().for_each(&mut collect);
        }
    }
    Ok(())
}

/// Finds the transfers without storing them, and counts them.
#[cfg(feature = "cli")]
pub fn count(transit: &TransitData, reduction: Reduction, progress: &Progress) -> Result<usize, Cancelled> {
    let mut total = 0;
    let add = |count: &mut usize, _, kept: Option<&[Kept]>| *count += kept.map_or(0, <[Kept]>::len);
    each_chunk(transit, reduction, progress, add, |count| total += count)?;
    Ok(total)
}

impl Index {
    pub fn compute(transit: &TransitData, reduction: Reduction, progress: &Progress) -> Result<Self, Cancelled> {
        let mut bytes = fingerprint(transit).to_vec();
        bounds::compute(transit, Direction::Forward, &mut bytes, progress)?;
        bounds::compute(transit, Direction::Backward, &mut bytes, progress)?;
        if effort::is_worth_storing_transfers(transit) {
            Self::add_transfers(transit, reduction, progress, &mut bytes)?;
        }
        bytes.shrink_to_fit();
        Ok(Self::from_bytes(transit, bytes).expect("an index fits the timetable that it was just made for"))
    }

    fn add_transfers(
        transit: &TransitData,
        reduction: Reduction,
        progress: &Progress,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Cancelled> {
        let mut starts = Vec::new();
        let encode = |chunk: &mut Vec<u8>, route_trip, kept: Option<&[Kept]>| match kept {
            Some(kept) => codec::put_record(chunk, &transit.forward.routes, route_trip, kept),
            None => codec::put_absent(chunk),
        };
        each_chunk(transit, reduction, progress, encode, |chunk| {
            starts.push(bytes.len() as u64);
            bytes.extend_from_slice(&chunk);
        })?;
        starts.push(bytes.len() as u64);
        bytes.extend(starts.into_iter().flat_map(u64::to_le_bytes));
        Ok(())
    }

    pub fn from_bytes(transit: &TransitData, bytes: Vec<u8>) -> Option<Self> {
        let stamp = fingerprint(transit);
        let forward = bounds::Layout::read(transit, bytes.starts_with(&stamp).then_some(&bytes)?, stamp.len())?;
        let backward = bounds::Layout::read(transit, &bytes, forward.end)?;
        let chunks = if backward.end == bytes.len() { Vec::new() } else { Self::find_chunks(transit, &bytes)? };
        Some(Self {
            bytes,
            bounds: [forward, backward],
            chunks,
            departures: OnceLock::new(),
            looks_per_trip: OnceLock::new(),
            batches: (0..batch_count(transit)).map(|_| OnceLock::new()).collect(),
            workspaces: Pool::default(),
        })
    }

    fn find_chunks(transit: &TransitData, bytes: &[u8]) -> Option<Vec<StoredChunk>> {
        let table = bytes.len().checked_sub(8 * (batch_count(transit) * chunk_count(transit) + 1))?;
        let starts = bytes[table..].as_chunks().0.iter().map(|&start| usize::try_from(u64::from_le_bytes(start)).ok());
        let starts: Vec<usize> = starts.collect::<Option<_>>()?;
        let chunks = starts.windows(2).map(|pair| StoredChunk { bytes: pair[0]..pair[1], records: OnceLock::new() });
        (starts.is_sorted() && starts.last() == Some(&table)).then(|| chunks.collect())
    }

    pub fn has_transfers(&self) -> bool {
        !self.chunks.is_empty()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Fills in the lower bounds to the nearest of `targets`.
    pub fn bounds_to(
        &self,
        direction: Direction,
        targets: impl Iterator<Item = (StopId, Seconds)>,
        from_stops: &mut [Bound],
        past_ends: &mut [Bound],
    ) {
        self.bounds[direction as usize].fill(&self.bytes, targets, from_stops, past_ends);
    }

    /// The day must be one of the span.
    pub fn day_transfers(&self, transit: &TransitData, day: Day) -> Arc<DayTransfers> {
        transit.cache.get_or_make(CacheKey::DayTransfers(transit.calendar.class(day)), || self.extract(transit, day))
    }

    /// Picks the transfers of one day from those of all (section 4.3 of the paper).
    pub fn extract(&self, transit: &TransitData, day: Day) -> DayTransfers {
        let runs: Table<DaySetId, bool> = transit.merged.day_sets.iter().map(|days| days.contains(day)).collect();
        let class = transit.calendar.class(day);
        // The runs of an unsound chunk are left out, and so have their transfers found on demand.
        let extract = |number| self.extract_chunk(transit, number, class, &runs).unwrap_or_else(|| Chunk::new(0));
        DayTransfers((0..chunk_count(transit)).into_par_iter().with_min_len(2).map(extract).collect())
    }

    fn extract_chunk(
        &self,
        transit: &TransitData,
        number: usize,
        class: DayClassId,
        runs: &Table<DaySetId, bool>,
    ) -> Option<Chunk> {
        let routes = &*transit.forward.routes;
        let (batch, class_bit) = batch_of(class);
        let stored = self.chunks.get(batch.index() * chunk_count(transit) + number)?;
        let bytes = &self.bytes[stored.bytes.clone()];
        let records: Vec<(RouteTripId, &[u8])> = chunk_trips(transit, number)
            .zip(stored.records.get_or_init(|| codec::find_records(bytes)))
            .filter(|&(trip, _)| runs[routes.details[trip].days])
            .map(|(trip, record)| (trip, &bytes[record.start as usize..record.end as usize]))
            .collect();
        let mut chunk = Chunk::new(records.iter().map(|(_, record)| record.len() / codec::TRANSFER_BYTES).sum());
        for (trip, record) in records {
            codec::extract_record(record, class_bit, chunk.add_run(trip, routes.route_of(trip).stop_count()))?;
        }
        chunk.finish(|target| target.resolve(routes, &transit.calendar.neighbourhood))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timetable::ImportOptions;

    #[test]
    fn the_example_in_the_architecture_page_keeps_the_transfers_that_it_says() {
        let tables = [
            ("agency.txt", "agency_name,agency_timezone\nX,UTC"),
            ("stops.txt", "stop_id,stop_name\nA,A\nB,B\nC,C\nD,D"),
            ("routes.txt", "route_id,route_type\nR,3"),
            ("trips.txt", "route_id,service_id,trip_id\nR,all,T\nR,week,U\nR,all,V"),
            (
                "calendar.txt",
                "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
                 all,1,1,1,1,1,1,1,20260601,20260628\nweek,1,1,1,1,1,0,0,20260601,20260628",
            ),
            (
                "stop_times.txt",
                "trip_id,departure_time,stop_id,stop_sequence\nT,8:00:00,A,1\nT,8:10:00,B,2\nT,8:20:00,C,3\n\
                 U,8:25:00,C,1\nU,8:40:00,D,2\nV,8:15:00,B,1\nV,8:50:00,D,2",
            ),
        ];
        let tables = tables.map(|(name, text)| (name, text.as_bytes()));
        let timetable = crate::gtfs::import_tables("tiny", &tables, &ImportOptions::default(), &Progress::new());
        let transit = TransitData::new(timetable.unwrap().into());
        let index = Index::compute(&transit, Reduction::On, &Progress::new()).unwrap();
        let trip = |id| transit.forward.route_trip_of(&transit.merged, transit.timetable.trips_named(id)[0]);
        let kept = |day| -> Vec<_> {
            let transfers = index.extract(&transit, Day(day));
            let from_t = transfers.run(trip("T")).unwrap().all(3).iter();
            from_t.map(|transfer| (transfer.run.route_trip(), transfer.run.day_offset())).collect()
        };
        let week: Vec<_> = (0..7).map(|day| transit.calendar.class(Day(day)).0).collect();
        assert_eq!(week, [0, 0, 0, 1, 2, 3, 4]);
        assert_eq!(kept(1), [(trip("U"), 0)]);
        assert_eq!(kept(5), [(trip("V"), 0)]);
        assert_eq!(kept(6), [(trip("V"), 0), (trip("U"), 1)]);
    }
}
