//! `transfers.txt`: rules for changes, and for staying aboard.

use rustc_hash::FxHashSet;

use super::joined::JoinedTables;
use super::routes::FeedRoute;
use super::trips::FeedTripId;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{LONGEST_JOURNEY, LineId, RuleEffect, Seconds, StopId, StopKind};

/// Stops that are closer than this may be one place whose positions are rough.
const LEAST_DOUBTFUL_METRES: f64 = 1000.0;
/// Nobody changes at more metres a second than this.
const RUNNING_SPEED: f64 = 5.0;

#[derive(Default)]
pub(in crate::gtfs) struct Transfers {
    pub rules: Vec<TransferRow>,
    /// The rows of type 4 let riders stay aboard. Each is its line in the table and its two trips.
    pub in_seat: Vec<(u32, FeedTripId, FeedTripId)>,
    /// The rows of type 5 make riders get off between two trips.
    pub no_in_seat: FxHashSet<(FeedTripId, FeedTripId)>,
}

/// A row of type 0 to 3.
pub(in crate::gtfs) struct TransferRow {
    pub row: u32,
    pub from: TransferSide,
    pub to: TransferSide,
    pub effect: RuleEffect,
}

pub(in crate::gtfs) struct TransferSide {
    pub stop: StopId,
    pub line: Option<LineId>,
    pub trip: Option<FeedTripId>,
}

pub(super) fn read(
    feed: &FeedReader,
    stops: &Ids<StopId>,
    routes: &Ids<FeedRoute>,
    trips: &Ids<FeedTripId>,
    joined: &JoinedTables,
) -> Result<Transfers, ImportError> {
    let mut transfers = Transfers::default();
    let side = |[stop, route, trip]: [Field; 3]| -> Result<TransferSide, Rejected> {
        let line = route.known_or_blank(routes)?.map(|route| route.line);
        let side = TransferSide { stop: stop.known(stops)?, line, trip: trip.known_or_blank(trips)? };
        match joined.stops[side.stop].kind {
            StopKind::Stop | StopKind::Station => Ok(side),
            _ => Err(stop.skip("is neither a stop nor a station; row skipped")),
        }
    };
    let linked_trip = |[stop, route, trip]: [Field; 3]| {
        stop.known_or_blank(stops)?;
        route.known_or_blank(routes)?;
        trip.known(trips)
    };
    let columns = [
        "transfer_type",
        "min_transfer_time",
        "from_stop_id",
        "from_route_id",
        "from_trip_id",
        "to_stop_id",
        "to_route_id",
        "to_trip_id",
    ];
    feed.each_row(TableName::Transfers, 0, columns, |[kind, time, from_stop, from_route, from_trip, to @ ..]| {
        let row = kind.row.line;
        let from = [from_stop, from_route, from_trip];
        let kind = if kind.is_blank() { 0 } else { kind.required(values::code::<5>)? };
        if kind >= 4 {
            let (from, to) = (linked_trip(from)?, linked_trip(to)?);
            if kind == 4 {
                transfers.in_seat.push((row, from, to));
            } else {
                transfers.no_in_seat.insert((from, to));
            }
            return Ok(());
        }
        let effect = match (kind, time.optional(values::seconds)) {
            (3, _) => RuleEffect::Impossible,
            (_, Some(time)) if time > LONGEST_JOURNEY => RuleEffect::Impossible,
            (_, Some(time)) => RuleEffect::Takes(time),
            (1, None) => RuleEffect::Waits,
            (_, None) => RuleEffect::DefaultTime,
        };
        let rule = TransferRow { row, from: side(from)?, to: side(to)?, effect };
        warn_if_too_fast(feed, &rule, joined);
        transfers.rules.push(rule);
        Ok(())
    })?;
    Ok(transfers)
}

/// The row stands, as the feed decides. But it more likely names the wrong stop.
fn warn_if_too_fast(feed: &FeedReader, rule: &TransferRow, joined: &JoinedTables) {
    let time = match rule.effect {
        RuleEffect::Takes(time) => time,
        RuleEffect::Waits => Seconds::ZERO,
        RuleEffect::DefaultTime | RuleEffect::Impossible => return,
    };
    let (from, to) = (&joined.stops[rule.from.stop], &joined.stops[rule.to.stop]);
    let Some(metres) = from.position.zip(to.position).map(|(from, to)| from.metres_to(to)) else { return };
    if metres > LEAST_DOUBTFUL_METRES.max(f64::from(time.0) * RUNNING_SPEED) {
        let subject = format!("{:.1} km in {} s, from {} to {}", metres / 1000.0, time.0, from.id, to.id);
        let message = "a change covers over 1 km faster than anyone runs; kept, but it may name the wrong stop";
        feed.report().row(TableName::Transfers, rule.row, &subject, message);
    }
}
