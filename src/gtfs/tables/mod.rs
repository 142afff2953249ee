//! What each table means. A feed's rows go into the timetable under construction, its trips into a [`ReadFeed`].

mod agencies;
pub(super) mod calendar;
mod credits;
pub(super) mod fares;
mod frequencies;
pub(super) mod interner;
pub(super) mod joined;
mod pathways;
mod repair;
pub(super) mod routes;
mod shapes;
mod stop_times;
mod stops;
pub(super) mod transfers;
mod translations;
pub(super) mod trips;

use std::ops::Range;

use self::joined::JoinedTables;
use self::trips::ShapeReferences;
use super::ImportError;
use super::source::files::FeedFiles;
use super::source::reader::FeedReader;
use super::table_name::TableName;
use crate::base::threads::side_by_side;
use crate::timetable::ZoneId;

/// What is left to do for a feed once the span and the clock of the whole timetable are known.
pub(super) struct ReadFeed<'a> {
    pub files: &'a FeedFiles<'a>,
    pub zone: ZoneId,
    pub credits: credits::Credits,
    /// The feed's own rows in the joined tables; likewise `lines` and `stops`.
    pub operators: Range<usize>,
    pub lines: Range<usize>,
    pub stops: Range<usize>,
    pub services: calendar::Services,
    pub trips: trips::FeedTrips,
    pub transfers: transfers::Transfers,
    pub fares: Option<fares::ReadFares>,
}

pub(super) fn read<'a>(
    files: &'a FeedFiles,
    feed: &FeedReader,
    joined: &mut JoinedTables,
) -> Result<ReadFeed<'a>, ImportError> {
    let mut references = ShapeReferences::default();
    if !feed.has(TableName::Shapes) {
        return read_all_but_shapes(files, feed, &mut references, joined);
    }
    let (read, shapes) =
        side_by_side(|| read_all_but_shapes(files, feed, &mut references, joined), || shapes::read(feed));
    let mut read = read?;
    shapes::cut_for_trips(feed, &shapes?, &references, &mut read.trips, joined)?;
    Ok(read)
}

fn read_all_but_shapes<'a>(
    files: &'a FeedFiles,
    feed: &FeedReader,
    references: &mut ShapeReferences,
    joined: &mut JoinedTables,
) -> Result<ReadFeed<'a>, ImportError> {
    let first_operator = joined.operators.len();
    let first_line = joined.lines.len();
    let first_stop = joined.stops.len();
    let agencies = agencies::read(feed, joined)?;
    let (mut zones, mut networks) = (Vec::new(), Vec::new());
    let stops = stops::read(feed, agencies.zone, &mut zones, joined)?;
    let routes = routes::read(feed, &agencies, &mut networks, joined)?;
    let (services, service_ids) = calendar::read(feed)?;
    if service_ids.is_empty() {
        let hint = feed.report().hint(&[TableName::Calendar, TableName::CalendarDates]);
        return Err(feed.error(format!("no trip runs on any day: the calendar has no usable row{hint}")));
    }
    let (mut trips, trip_ids) = trips::read(feed, &routes, &service_ids, references, joined)?;
    frequencies::read(feed, &trip_ids, &mut trips, joined)?;
    let transfers = transfers::read(feed, &stops, &routes, &trip_ids, joined)?;
    pathways::read(feed, &stops, joined)?;
    translations::read(feed, &stops, joined)?;
    let credits = credits::read(feed, joined.operators.split_at(first_operator).1)?;
    stop_times::read(feed, &stops, &trip_ids, &mut trips, references, joined)?;
    let subjects = fares::Subjects {
        agencies: &agencies,
        stops: &stops,
        routes: &routes,
        services: &service_ids,
        zones,
        networks,
    };
    let fares = fares::read(feed, &subjects)?;
    Ok(ReadFeed {
        fares,
        files,
        zone: agencies.zone,
        credits,
        operators: first_operator..joined.operators.len(),
        lines: first_line..joined.lines.len(),
        stops: first_stop..joined.stops.len(),
        services,
        trips,
        transfers,
    })
}
