//! `feed_info.txt` and `attributions.txt`: whose work the feed is, and until when it holds.

use chrono::NaiveDate;
use indexmap::IndexSet;

use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Field;
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::Operator;

/// How many operators stand in for a publisher that the feed does not name.
const OPERATORS_NAMED: usize = 3;

pub(in crate::gtfs) struct Credits {
    pub version: String,
    pub end_date: Option<NaiveDate>,
    pub attributions: Vec<String>,
}

pub(super) fn read(feed: &FeedReader, operators: &[Operator]) -> Result<Credits, ImportError> {
    let mut version = String::new();
    let mut end_date = None;
    let mut lines = IndexSet::new();
    let with_url =
        |name: &str, url: Field| if url.is_blank() { name.to_owned() } else { format!("{name}, {}", url.text) };
    let columns = ["feed_publisher_name", "feed_publisher_url", "feed_version", "feed_end_date"];
    feed.each_row(TableName::FeedInfo, 0, columns, |[name, url, stated_version, end]| {
        end_date = end.optional(|text| values::date(text)?.ok());
        version = stated_version.owned();
        if !name.is_blank() {
            lines.insert(with_url(name.text, url));
        }
        Ok(())
    })?;
    if lines.is_empty() {
        let names: Vec<&str> = operators.iter().take(OPERATORS_NAMED).map(|operator| operator.name.as_str()).collect();
        let others = if operators.len() > OPERATORS_NAMED { " and others" } else { "" };
        let line = names.join(", ") + others;
        if !line.is_empty() {
            lines.insert(line);
        }
    }
    let columns = ["organization_name", "attribution_url", "is_producer", "is_operator", "is_authority"];
    feed.each_row(TableName::Attributions, 1, columns, |[name, url, flags @ ..]| {
        let roles = ["producer", "operator", "authority"].into_iter().zip(flags);
        let roles: Vec<&str> =
            roles.filter(|(_, flag)| flag.optional(values::flag) == Some(true)).map(|(role, _)| role).collect();
        let roles = if roles.is_empty() { String::new() } else { format!(" ({})", roles.join(", ")) };
        lines.insert(with_url(&format!("{}{roles}", name.filled()?), url));
        Ok(())
    })?;
    Ok(Credits { version, end_date, attributions: lines.into_iter().collect() })
}
