//! `translations.txt`: the names of stops in other languages.

use super::joined::JoinedTables;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::{ImportError, limits};
use crate::timetable::{Stop, StopId};

pub(super) fn read(feed: &FeedReader, stops: &Ids<StopId>, joined: &mut JoinedTables) -> Result<(), ImportError> {
    let mut by_name: Ids<Vec<String>> = Ids::default();
    // `trans_id` is the older form of the table, which translates a text wherever it stands.
    let columns = ["translation", "table_name", "field_name", "record_id", "field_value", "trans_id"];
    feed.each_row(TableName::Translations, 1, columns, |[translation, table, field, record, value, old_value]| {
        let names_a_stop = table.text.eq_ignore_ascii_case("stops") && field.text.eq_ignore_ascii_case("stop_name");
        if !old_value.is_blank() {
            add(by_name.entry(old_value.owned()).or_default(), translation.filled()?);
        } else if names_a_stop && record.is_blank() {
            add(by_name.entry(value.filled()?.to_owned()).or_default(), translation.filled()?);
        } else if names_a_stop {
            add(&mut joined.stops[record.known(stops)?].other_names, translation.filled()?);
        }
        Ok(())
    })?;
    for &stop in stops.values() {
        let Stop { name, other_names, .. } = &mut joined.stops[stop];
        by_name.get(name).into_iter().flatten().for_each(|translation| add(other_names, translation));
        other_names.retain(|other| other != name);
    }
    Ok(())
}

fn add(names: &mut Vec<String>, name: &str) {
    if names.len() < limits::OTHER_NAMES && !names.iter().any(|known| known == name) {
        names.push(name.to_owned());
    }
}
