//! `stops.txt`: stops, stations and their parts.

use super::joined::JoinedTables;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::{Field, Ids};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{Known, Position, Stop, StopId, StopKind, Table, ZoneId};

const KINDS: [StopKind; 5] =
    [StopKind::Stop, StopKind::Station, StopKind::Entrance, StopKind::Node, StopKind::BoardingArea];

/// What can be settled only once all stops are known.
struct PendingStop {
    stop: StopId,
    line: u32,
    parent: String,
}

pub(super) fn read(
    feed: &FeedReader,
    feed_zone: ZoneId,
    fare_zones: &mut Vec<(StopId, String)>,
    joined: &mut JoinedTables,
) -> Result<Ids<StopId>, ImportError> {
    let mut ids = Ids::default();
    let mut pending = Vec::new();
    let columns = [
        "stop_id",
        "stop_name",
        "stop_code",
        "platform_code",
        "stop_lat",
        "stop_lon",
        "location_type",
        "parent_station",
        "stop_timezone",
        "wheelchair_boarding",
        "zone_id",
    ];
    feed.each_row(
        TableName::Stops,
        1,
        columns,
        |[id, name, code, platform, north, east, kind, parent, zone, wheelchair, fare_zone]| {
            let own_id = id.new_id(&ids)?;
            let kind = KINDS[kind.optional(values::code::<4>).unwrap_or(0) as usize];
            let position = position(north, east);
            let zone = zone.optional(|name| joined.zone(name));
            if position.is_none() && kind == StopKind::Stop {
                feed.report().row(
                    TableName::Stops,
                    id.row.line,
                    id.text,
                    "a stop has no position; no walk is found by distance",
                );
            }
            let stop = joined.stops.push(Stop {
                id: own_id.clone(),
                name: name.owned(),
                other_names: Vec::new(),
                code: code.owned(),
                platform: platform.owned(),
                position,
                kind,
                parent: None,
                step_free: wheelchair.yes_or_no(),
                zone: zone.unwrap_or(feed_zone),
            });
            ids.insert(own_id, stop);
            if !fare_zone.is_blank() && feed.has(TableName::FareRules) {
                fare_zones.push((stop, fare_zone.owned()));
            }
            pending.push(PendingStop { stop, line: id.row.line, parent: parent.owned() });
            Ok(())
        },
    )?;
    let note =
        |row: &PendingStop, subject: &str, message| feed.report().row(TableName::Stops, row.line, subject, message);
    link_parents(&pending, &ids, &mut joined.stops, note);
    // Parents first: a boarding area inherits what its platform has inherited.
    pending.sort_by_key(|row| {
        (joined.stops[row.stop].parent.is_some(), joined.stops[row.stop].kind == StopKind::BoardingArea)
    });
    for row in &pending {
        inherit(row, &mut joined.stops, note);
    }
    Ok(ids)
}

fn position(north: Field, east: Field) -> Option<Position> {
    let degrees =
        |field: Field, most: f64| field.optional(|text| values::decimal(text).filter(|value| value.abs() <= most));
    let (latitude, longitude) = (degrees(north, 90.0)?, degrees(east, 180.0)?);
    // Decimal commas without quotes turn 47,37 into a latitude of 47 and a longitude of 37.
    let is_torn = north.row.is_too_wide && !north.text.contains(['.', ',']);
    (!is_torn && (latitude, longitude) != (0.0, 0.0)).then_some(Position { latitude, longitude })
}

/// Sets the parents that GTFS allows, which rules out cycles.
fn link_parents(
    pending: &[PendingStop],
    ids: &Ids<StopId>,
    stops: &mut Table<StopId, Stop>,
    note: impl Fn(&PendingStop, &str, &'static str),
) {
    let parent_of = |row: &PendingStop| ids.get(&row.parent).copied().filter(|&parent| parent != row.stop);
    let mut has_platforms = Table::filled(stops.len(), false);
    for row in pending.iter().filter(|row| stops[row.stop].kind == StopKind::Stop) {
        if let Some(parent) = parent_of(row) {
            has_platforms[parent] = true;
        }
    }
    for row in pending {
        let stop = &mut stops[row.stop];
        if stop.kind == StopKind::Stop && has_platforms[row.stop] && parent_of(row).is_none() {
            note(row, &stop.id, "a stop is the parent_station of others; taken as a station");
            stop.kind = StopKind::Station;
        }
    }
    for row in pending.iter().filter(|row| !row.parent.is_empty()) {
        let Some(&parent) = ids.get(&row.parent) else {
            note(row, &row.parent, "parent_station is not defined in the feed; ignored");
            continue;
        };
        match (stops[row.stop].kind, stops[parent].kind) {
            (StopKind::Station, _) => note(row, &row.parent, "a station has a parent_station; ignored"),
            (_, StopKind::Station) | (StopKind::BoardingArea, StopKind::Stop) => stops[row.stop].parent = Some(parent),
            _ => note(row, &row.parent, "parent_station is not a station; ignored"),
        }
    }
}

fn inherit(row: &PendingStop, stops: &mut Table<StopId, Stop>, note: impl Fn(&PendingStop, &str, &'static str)) {
    let parent = stops[row.stop].parent.map(|parent| &stops[parent]);
    let inherited = parent.map(|parent| (parent.zone, parent.step_free));
    let stop = &stops[row.stop];
    if stop.name.is_empty() && !matches!(stop.kind, StopKind::Node | StopKind::BoardingArea) {
        note(row, &stop.id, "stop_name is blank; the station's name or the id stands in");
        stops[row.stop].name = parent.map_or(&stop.id, |parent| &parent.name).clone();
    }
    if let Some((zone, step_free)) = inherited {
        let stop = &mut stops[row.stop];
        stop.zone = zone;
        if stop.step_free == Known::Unknown {
            stop.step_free = step_free;
        }
    }
}
