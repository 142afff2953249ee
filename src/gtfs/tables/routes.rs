//! `routes.txt`: lines.

use super::agencies::Agencies;
use super::joined::JoinedTables;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{Line, LineId, Mode, ZoneId};

#[derive(Clone, Copy)]
pub(in crate::gtfs) struct FeedRoute {
    pub line: LineId,
    /// The zone in which its times are written.
    pub zone: ZoneId,
}

pub(super) fn read(
    feed: &FeedReader,
    agencies: &Agencies,
    networks: &mut Vec<(LineId, String)>,
    joined: &mut JoinedTables,
) -> Result<Ids<FeedRoute>, ImportError> {
    let mut routes = Ids::default();
    let only_agency = if agencies.by_id.len() == 1 { agencies.by_id.values().next() } else { None };
    let columns = [
        "route_id",
        "route_type",
        "agency_id",
        "route_short_name",
        "route_long_name",
        "route_color",
        "route_text_color",
        "network_id",
    ];
    feed.each_row(
        TableName::Routes,
        2,
        columns,
        |[id, kind, agency_id, short_name, long_name, colour, text_colour, network]| {
            let own_id = id.new_id(&routes)?;
            let agency = agencies.by_id.get(agency_id.text).or(only_agency);
            if agency.is_none() {
                agency_id.note("is not defined in the feed; the line has no operator");
            }
            let mode = values::whole(kind.text).map(mode).unwrap_or_else(|| {
                kind.note("is not a number; the mode is \"other\"");
                Mode::Other
            });
            let line = joined.lines.push(Line {
                id: own_id.clone(),
                name: [short_name, long_name].into_iter().find(|name| !name.is_blank()).unwrap_or(id).owned(),
                long_name: long_name.owned(),
                mode,
                colour: colour.optional(values::colour),
                text_colour: text_colour.optional(values::colour),
                operator: agency.map(|&(operator, _)| operator),
            });
            if !network.is_blank() {
                networks.push((line, network.owned()));
            }
            routes.insert(own_id, FeedRoute { line, zone: agency.map_or(agencies.zone, |&(_, zone)| zone) });
            Ok(())
        },
    )?;
    Ok(routes)
}

/// Returns the mode of a basic or extended `route_type`.
pub(in crate::gtfs) fn mode(route_type: u32) -> Mode {
    match route_type {
        2 | 100..200 | 300..400 => Mode::Rail,
        1 | 12 | 400..700 => Mode::Metro,
        0 | 5 | 900..1000 => Mode::Tram,
        3 | 11 | 200..300 | 700..900 => Mode::Bus,
        4 | 1000..1100 | 1200..1300 => Mode::Ferry,
        6 | 7 | 1300..1500 => Mode::Cable,
        _ => Mode::Other,
    }
}
