//! `frequencies.txt`: trips that repeat.

use super::joined::JoinedTables;
use super::trips::{FeedTripId, FeedTrips, Frequency};
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::{ImportError, limits};
use crate::timetable::{Headway, LATEST_TIME, Seconds};

pub(super) fn read(
    feed: &FeedReader,
    trip_ids: &Ids<FeedTripId>,
    trips: &mut FeedTrips,
    joined: &mut JoinedTables,
) -> Result<(), ImportError> {
    let columns = ["trip_id", "start_time", "end_time", "headway_secs", "exact_times"];
    feed.each_row(TableName::Frequencies, 4, columns, |[trip, start, end, headway, exact]| {
        // Even a bad row shows that the trip's own times are only a template.
        let frequencies = trips[trip.known(trip_ids)?].frequencies.get_or_insert_default();
        let first = start.required(values::time)?;
        let stated_end = end.required(values::time)?;
        let interval =
            headway.required(|text| values::seconds(text).filter(|&time| time > Seconds::ZERO))?.min(LATEST_TIME);
        let has_wrapped = stated_end < first;
        let until = if has_wrapped { stated_end + Seconds::DAY } else { stated_end };
        if until <= first {
            return Err(end.skip("is not after start_time; row skipped"));
        }
        if has_wrapped {
            end.note("is before start_time, so it has wrapped at midnight; 24 hours were added");
        }
        let runs = (until - first).0.unsigned_abs().div_ceil(interval.0.unsigned_abs());
        joined.frequency_runs += u64::from(runs);
        if joined.frequency_runs > limits::TRIPS.into() {
            return Err(
                headway.refuse(&format!("takes the runs made by frequencies over the limit of {}", limits::TRIPS))
            );
        }
        let headway = Headway { interval, exact: exact.optional(values::flag).unwrap_or(false) };
        frequencies.push(Frequency { row: trip.row.line, first, runs, headway });
        Ok(())
    })
}
