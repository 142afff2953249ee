//! What each table means. A feed's rows go into the timetable under construction, its trips into a [`ReadFeed`].

mod agencies;
pub(super) mod calendar;
mod credits;
pub(super) mod draft;
mod frequencies;
pub(super) mod interner;
mod pathways;
mod repair;
mod routes;
mod stop_times;
mod stops;
pub(super) mod transfers;
mod translations;
pub(super) mod trips;

use std::ops::Range;

use self::draft::Draft;
use super::ImportError;
use super::source::files::FeedFiles;
use super::source::reader::FeedReader;
use super::table_name::TableName;
use crate::timetable::ZoneId;

/// What is left to do for a feed once the span and the clock of the whole timetable are known.
pub(super) struct ReadFeed<'a> {
    pub files: &'a FeedFiles<'a>,
    pub zone: ZoneId,
    pub credits: credits::Credits,
    /// Its rows in the draft's tables.
    pub operators: Range<usize>,
    pub lines: Range<usize>,
    pub stops: Range<usize>,
    pub services: calendar::Services,
    pub trips: trips::FeedTrips,
    pub transfers: transfers::Transfers,
}

pub(super) fn read<'a>(
    files: &'a FeedFiles,
    feed: &FeedReader,
    draft: &mut Draft,
) -> Result<ReadFeed<'a>, ImportError> {
    let first_operator = draft.operators.len();
    let first_line = draft.lines.len();
    let first_stop = draft.stops.len();
    let agencies = agencies::read(feed, draft)?;
    let stops = stops::read(feed, agencies.zone, draft)?;
    let routes = routes::read(feed, &agencies, draft)?;
    let (services, service_ids) = calendar::read(feed)?;
    if service_ids.is_empty() {
        let hint = feed.report().hint(&[TableName::Calendar, TableName::CalendarDates]);
        return Err(feed.error(format!("no trip runs on any day: the calendar has no usable row{hint}")));
    }
    let (mut trips, trip_ids) = trips::read(feed, &routes, &service_ids, draft)?;
    frequencies::read(feed, &trip_ids, &mut trips, draft)?;
    let transfers = transfers::read(feed, &stops, &routes, &trip_ids, draft)?;
    pathways::read(feed, &stops, draft)?;
    translations::read(feed, &stops, draft)?;
    let credits = credits::read(feed, draft.operators.split_at(first_operator).1)?;
    stop_times::read(feed, &stops, &trip_ids, &mut trips, draft)?;
    Ok(ReadFeed {
        files,
        zone: agencies.zone,
        credits,
        operators: first_operator..draft.operators.len(),
        lines: first_line..draft.lines.len(),
        stops: first_stop..draft.stops.len(),
        services,
        trips,
        transfers,
    })
}
