//! Reads GTFS feeds into a [`Timetable`].
//!
//! A bad row is skipped or repaired, and counted in [`Timetable::report`].

mod build;
mod csv;
mod error;
pub(crate) mod limits;
pub mod realtime;
mod report;
mod source;
mod table_name;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod text;

use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, NaiveDate};
use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

pub use self::error::ImportError;
#[cfg(feature = "cli")]
pub(crate) use self::report::rows_of_lost_service;
pub(crate) use self::source::Source;
#[cfg(feature = "cli")]
pub(crate) use self::source::open_zip;

use self::source::files::{FeedFile, FeedFiles, Location};
use self::source::reader::FeedReader;
use self::table_name::{Importance, TableName};
use self::tables::joined::JoinedTables;
use crate::base::progress::Progress;
use crate::timetable::{ImportOptions, Timetable};

/// Goes up whenever the same feed and options give another timetable, so that no earlier import is taken from the
/// cache.
#[cfg(feature = "cli")]
pub(crate) const RULES_VERSION: u32 = 4;

/// Makes one timetable from GTFS zips and folders. An id that occurs in several feeds becomes `FEED:id`.
///
/// ```
/// use anyday::{ImportOptions, Progress, gtfs};
///
/// let timetable = gtfs::import(&["tests/fixtures/valley"], &ImportOptions::default(), &Progress::new())?;
/// assert_eq!(timetable.name(), "valley");
/// assert_eq!(timetable.span().start().to_string(), "2026-01-01");
/// # Ok::<(), gtfs::ImportError>(())
/// ```
///
/// # Errors
///
/// A bad row is no error: it goes into [`Timetable::report`]. The import fails with
///
/// - [`ImportError::Feed`] if a path cannot be read, or its feed lacks a table, is over a limit or has no service;
/// - [`ImportError::Table`] if a table lacks a required column or a usable row, or has an ambiguous date;
/// - [`ImportError::Options`] if an option is out of range;
/// - [`ImportError::Timetable`] if no path is given, or the feeds together are over a limit;
/// - [`ImportError::Cancelled`] if `progress` is cancelled.
pub fn import(
    paths: &[impl AsRef<Path>],
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Timetable, ImportError> {
    let sources: Vec<Source> = paths.iter().map(|path| Source::at(path.as_ref())).collect();
    import_sources(&sources, options, today(), progress)
}

/// Makes a timetable called `name` from the files of one feed in memory.
///
/// ```
/// use anyday::{ImportOptions, Progress, gtfs};
///
/// let tables: [(&str, &[u8]); 6] = [
///     ("agency.txt", b"agency_name,agency_timezone\nLake Boats,Europe/Zurich"),
///     ("stops.txt", b"stop_id,stop_name,stop_lat,stop_lon\nN,North Pier,47.2,8.5\nS,South Pier,47.1,8.5"),
///     ("routes.txt", b"route_id,route_type\nferry,4"),
///     ("calendar_dates.txt", b"service_id,date,exception_type\nonce,20260601,1"),
///     ("trips.txt", b"trip_id,route_id,service_id\nfirst,ferry,once"),
///     ("stop_times.txt", b"trip_id,stop_id,stop_sequence,departure_time\nfirst,N,1,8:00\nfirst,S,2,8:40"),
/// ];
/// let timetable = gtfs::import_tables("Lake", &tables, &ImportOptions::default(), &Progress::new())?;
/// assert_eq!(timetable.stops().len(), 2);
/// # Ok::<(), gtfs::ImportError>(())
/// ```
///
/// # Errors
///
/// It fails as [`import`] does.
pub fn import_tables(
    name: &str,
    tables: &[(&str, &[u8])],
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Timetable, ImportError> {
    let stored = |&(name, bytes): &(&str, _)| FeedFile {
        name: name.to_owned(),
        size: <[u8]>::len(bytes) as u64,
        location: Location::Memory(bytes),
    };
    import_feeds(vec![FeedFiles::new(name, name, tables.iter().map(stored).collect())], options, today(), progress)
}

/// Imports as [`import`] does. `today` decides which years of an open-ended calendar are kept.
pub(crate) fn import_sources(
    sources: &[Source],
    options: &ImportOptions,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Timetable, ImportError> {
    let mut feeds = Vec::new();
    for source in sources {
        progress.begin(format!("Opening {}", source.name), 0);
        feeds.extend(source.feeds(progress)?);
    }
    import_feeds(feeds, options, today, progress)
}

/// Returns today's date in UTC.
fn today() -> NaiveDate {
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs());
    DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default().date_naive()
}

fn import_feeds(
    mut feeds: Vec<FeedFiles>,
    options: &ImportOptions,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Timetable, ImportError> {
    options.check().map_err(ImportError::Options)?;
    let code_page = options.encoding.as_deref().map(code_page).transpose()?;
    check_feeds(&feeds)?;
    name_apart(&mut feeds);
    let readers: Vec<FeedReader> = feeds.iter().map(|files| FeedReader::new(files, code_page, progress)).collect();
    readers.iter().try_for_each(FeedReader::check_lengths)?;
    let mut joined = JoinedTables::new(options);
    let mut read = Vec::new();
    for (files, reader) in feeds.iter().zip(&readers) {
        progress.begin(format!("Reading {}", files.name), files.size());
        read.push(tables::read(files, reader, &mut joined)?);
    }
    progress.begin("Building the timetable", 0);
    Timetable::imported(build::timetable(joined, read, today, progress)?).map_err(ImportError::Timetable)
}

fn code_page(label: &str) -> Result<&'static Encoding, ImportError> {
    // As Windows and Python call them.
    let standard = match label.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "latin1" => "windows-1252",
        "latin2" => "iso-8859-2",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    let known = Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        ImportError::Options(format!(
            "unknown encoding {label:?}; try windows-1252, windows-1250, windows-1251, shift_jis, gbk or euc-kr"
        ))
    })?;
    // UTF-16 is always told by the bytes, so naming it says only that the tables are Unicode.
    Ok(known.output_encoding())
}

/// Refuses at once what reading would refuse only later.
fn check_feeds(feeds: &[FeedFiles]) -> Result<(), ImportError> {
    if feeds.is_empty() || feeds.len() > limits::FEEDS {
        let cause = format!("it takes from 1 feed to the limit of {}, not {}", limits::FEEDS, feeds.len());
        return Err(ImportError::Timetable(cause));
    }
    let mut size: u64 = 0;
    for feed in feeds {
        let lacks = |table: &TableName| !feed.tables.contains_key(table);
        let required = TableName::ALL.into_iter().filter(|table| table.importance() == Importance::Required);
        let mut missing: Vec<&str> = required.filter(lacks).map(TableName::file).collect();
        if lacks(&TableName::Calendar) && lacks(&TableName::CalendarDates) {
            missing.push("calendar.txt or calendar_dates.txt");
        }
        if !missing.is_empty() {
            return Err(ImportError::feed(&feed.label, format!("the feed has no {}", missing.join(", no "))));
        }
        size = size.saturating_add(feed.size());
        if size > limits::UNPACKED_BYTES {
            let cause = format!("the unpacked tables are over the limit of {} GB", limits::UNPACKED_BYTES >> 30);
            return Err(ImportError::feed(&feed.label, cause));
        }
    }
    Ok(())
}

/// Makes the feeds' names distinct. Many feeds are called `gtfs`; the second becomes `gtfs-2`.
fn name_apart(feeds: &mut [FeedFiles]) {
    let mut taken = FxHashSet::default();
    for feed in feeds {
        let stem = feed.name.clone();
        let mut number = 1;
        while taken.contains(&feed.name) {
            number += 1;
            feed.name = format!("{stem}-{number}");
        }
        taken.insert(feed.name.clone());
    }
}
