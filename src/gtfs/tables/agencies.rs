//! `agency.txt`: operators and time zones.

use super::joined::JoinedTables;
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{Operator, OperatorId, ZoneId};

pub(super) struct Agencies {
    /// Each agency comes with the zone in which its times are written.
    pub by_id: Ids<(OperatorId, ZoneId)>,
    /// The feed's zone is that of its first agency.
    pub zone: ZoneId,
}

pub(super) fn read(feed: &FeedReader, joined: &mut JoinedTables) -> Result<Agencies, ImportError> {
    let mut rows = Vec::new();
    let mut first_zone = None;
    let columns = ["agency_timezone", "agency_id", "agency_name", "agency_phone"];
    feed.each_row(TableName::Agency, 1, columns, |[zone_name, id, name, phone]| {
        let zone = joined.zone(zone_name.text);
        let name = if name.is_blank() { id } else { name };
        rows.push((id.row.line, Operator { id: id.owned(), name: name.owned(), phone: phone.owned() }, zone));
        // Counting the row as unused makes its zone the cause of the error if no row has a good one.
        let zone =
            zone.ok_or_else(|| zone_name.skip("is not a time zone such as Europe/Zurich; the feed's was used"))?;
        let feed_zone = *first_zone.get_or_insert(zone);
        if zone != feed_zone {
            zone_name.note("differs from the first agency's; this agency's times were read in its own zone");
        }
        Ok(())
    })?;
    let zone = first_zone.ok_or_else(|| feed.error("agency.txt names no time zone"))?;
    let mut by_id = Ids::default();
    for (line, operator, own_zone) in rows {
        if by_id.contains_key(&operator.id) {
            feed.report().row(
                TableName::Agency,
                line,
                &operator.id,
                "agency_id is already taken by an earlier row; row skipped",
            );
        } else {
            by_id.insert(operator.id.clone(), (joined.operators.push(operator), own_zone.unwrap_or(zone)));
        }
    }
    Ok(Agencies { by_id, zone })
}
