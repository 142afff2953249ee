//! The tables of Fares v1 and v2.

mod classes;
mod fields;
mod offers;
mod rules;

pub(super) use self::fields::Subjects;
pub(in crate::gtfs) use self::rules::ReadProducts;
use crate::gtfs::ImportError;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::text::clean;
use crate::timetable::fares::FareClasses;

pub(in crate::gtfs) struct ReadFares {
    pub v1: FareClasses,
    pub v2: ReadProducts,
}

/// Fails only if the import is cancelled.
pub(super) fn read(feed: &FeedReader, subjects: &Subjects) -> Result<Option<ReadFares>, ImportError> {
    let (mut v1, mut v2) = (FareClasses::default(), ReadProducts::default());
    if feed.has(TableName::FareAttributes) {
        v1 = unless_broken(feed, classes::read(feed, subjects), "a table is unusable; Fares v1 is ignored")?;
    }
    if feed.has(TableName::FareLegRules) {
        v2 = unless_broken(feed, rules::read(feed, subjects), "a table is unusable; Fares v2 is ignored")?;
    }
    let has_prices = !v1.classes.is_empty() || !v2.fares.leg_rules.is_empty();
    Ok(has_prices.then_some(ReadFares { v1, v2 }))
}

/// One broken table takes its whole version with it, since the others alone would give wrong prices.
fn unless_broken<T: Default>(
    feed: &FeedReader,
    read: Result<T, ImportError>,
    message: &'static str,
) -> Result<T, ImportError> {
    let example = match read {
        Ok(_) | Err(ImportError::Cancelled) => return read,
        Err(ImportError::Table { file, line, column, cause, .. }) => {
            format!("{file}, line {line}, column {column}: {cause}")
        }
        Err(ImportError::Feed { cause, .. }) => cause,
        Err(other) => other.to_string(),
    };
    let table = TableName::ALL.into_iter().find(|table| example.starts_with(table.file()));
    feed.report().table(table.unwrap_or(TableName::FareAttributes), message, clean(&example).into_owned());
    Ok(T::default())
}
