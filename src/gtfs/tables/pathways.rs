//! `pathways.txt`: ways on foot inside stations.

use super::joined::JoinedTables;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{Pathway, Seconds, StopId};

/// A pathway with neither a time nor a length takes so long.
const UNSTATED_TIME: Seconds = Seconds(30);
const STAIRS: u32 = 2;
const ESCALATOR: u32 = 4;
const LIFT: u32 = 5;

pub(super) fn read(feed: &FeedReader, stops: &Ids<StopId>, joined: &mut JoinedTables) -> Result<(), ImportError> {
    let columns =
        ["from_stop_id", "to_stop_id", "is_bidirectional", "pathway_mode", "traversal_time", "length", "stair_count"];
    feed.each_row(TableName::Pathways, 3, columns, |[from, to, both_ways, mode, stated_time, length, stairs]| {
        let (from, to) = (from.known(stops)?, to.known(stops)?);
        let both_ways = both_ways.required(values::flag)?;
        let walked = || length.distance().map(|metres| Seconds((metres / joined.options.walk_speed).ceil() as i32));
        let time = stated_time.optional(values::seconds).or_else(walked).unwrap_or(UNSTATED_TIME);
        if time > Seconds::DAY {
            let cause = if stated_time.is_blank() { length } else { stated_time };
            return Err(cause.skip("makes a walk of over a day; row skipped"));
        }
        let step_free = match mode.optional(values::code::<7>) {
            Some(STAIRS | ESCALATOR) => false,
            Some(LIFT) => true,
            _ => stairs.optional(values::decimal).is_none_or(|count| count == 0.0),
        };
        joined.pathways.push(Pathway { from, to, time, step_free });
        if both_ways {
            joined.pathways.push(Pathway { from: to, to: from, time, step_free });
        }
        Ok(())
    })
}
