//! Picks the transfers of one day from those of all (section 4.3 of the paper).
//!
//! A search reads few of a day's transfers, so each chunk is extracted when a search first gets off one of its runs.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::codec::ChunkReader;
use super::stored::{Index, chunk_count, chunk_trips};
use crate::engine::network::{CacheKey, DayClassId, RouteTripId, TransitData};
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::{CHUNK_TRIPS, Chunk, RunTransfers, batch_of};
use crate::timetable::{Day, DaySetId, Id, Table};

/// The transfers of one class of days, as far as they have been extracted.
pub struct DayTransfers {
    class: DayClassId,
    /// Whether each day set holds those days.
    is_in: Table<DaySetId, bool>,
    chunks: Vec<OnceLock<Chunk>>,
    extracted_bytes: AtomicUsize,
}

impl Weighed for DayTransfers {
    fn bytes(&self) -> usize {
        size_of_val(&*self.chunks) + self.is_in.len()
    }

    fn growth(&self) -> usize {
        self.extracted_bytes.load(Relaxed)
    }
}

impl DayTransfers {
    /// The day must be one of the span.
    pub fn cached(transit: &TransitData, day: Day) -> Arc<Self> {
        transit.cache.get_or_make(CacheKey::DayTransfers(transit.calendar.class(day)), || Self::new(transit, day))
    }

    pub fn new(transit: &TransitData, day: Day) -> Self {
        Self {
            class: transit.calendar.class(day),
            is_in: transit.merged.sets_on(day),
            chunks: (0..chunk_count(transit)).map(|_| OnceLock::new()).collect(),
            extracted_bytes: AtomicUsize::new(0),
        }
    }

    /// Returns `None` if there is nothing for the run, whose transfers must then be found on demand.
    #[inline(always)]
    pub fn run(&self, index: &Index, transit: &TransitData, trip: RouteTripId) -> Option<RunTransfers<'_>> {
        let number = trip.index() / CHUNK_TRIPS;
        self.chunks.get(number)?.get().unwrap_or_else(|| self.chunk(index, transit, number)).run(trip)
    }

    /// Extracts the whole day, and counts its transfers.
    #[cfg(feature = "cli")]
    pub fn extract_all(&self, index: &Index, transit: &TransitData) -> usize {
        (0..self.chunks.len()).map(|number| self.chunk(index, transit, number).transfer_count()).sum()
    }

    #[cold]
    fn chunk(&self, index: &Index, transit: &TransitData, number: usize) -> &Chunk {
        self.chunks[number].get_or_init(|| {
            // The runs of an unsound chunk are left out.
            let chunk = self.extract(index, transit, number).unwrap_or_else(|| Chunk::new(0));
            self.extracted_bytes.fetch_add(chunk.bytes(), Relaxed);
            chunk
        })
    }

    fn extract(&self, index: &Index, transit: &TransitData, number: usize) -> Option<Chunk> {
        let routes = &*transit.forward.routes;
        let (batch, class_bit) = batch_of(self.class);
        let bytes = index.chunk(transit, batch, number)?;
        let mut reader = ChunkReader::new(&bytes, class_bit)?;
        let mut records = Vec::with_capacity(CHUNK_TRIPS);
        for trip in chunk_trips(transit, number) {
            let record = reader.next_record()?;
            if self.is_in[routes.details[trip].days] {
                records.push((trip, record));
            }
        }
        let mut chunk = Chunk::new(records.iter().map(|(_, record)| record.most_transfers()).sum());
        for (trip, record) in records {
            reader.extract(record, chunk.add_run(trip, routes.route_of(trip).stop_count()))?;
        }
        chunk.finish(|target| target.resolve(routes, &transit.calendar.neighbourhood))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::progress::Progress;
    use crate::engine::transfers::Reduction;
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
            let transfers = DayTransfers::new(&transit, Day(day));
            let from_t = transfers.run(&index, &transit, trip("T")).unwrap().all(3).iter();
            from_t.map(|transfer| (transfer.run.route_trip(), transfer.run.day_offset())).collect()
        };
        let week: Vec<_> = (0..7).map(|day| transit.calendar.class(Day(day)).0).collect();
        assert_eq!(week, [0, 0, 0, 1, 2, 3, 4]);
        assert_eq!(kept(1), [(trip("U"), 0)]);
        assert_eq!(kept(5), [(trip("V"), 0)]);
        assert_eq!(kept(6), [(trip("V"), 0), (trip("U"), 1)]);
    }
}
