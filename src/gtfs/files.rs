//! The tables of one feed, wherever their bytes lie.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::rc::Rc;

use zip::ZipArchive;

use super::limits;
use super::report::Report;
use super::text::clean;
use crate::timetable::Timetable;

/// The tables that are read, in the order of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TableName {
    Agency,
    Stops,
    Routes,
    Calendar,
    CalendarDates,
    Trips,
    StopTimes,
    Frequencies,
    Transfers,
    Pathways,
    Translations,
    FeedInfo,
    Attributions,
}

/// What an import does without a table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Importance {
    /// It fails.
    Required,
    /// It goes on if the table is absent, and fails if it is unusable, since journeys would be wrong.
    Optional,
    /// It goes on: no journey depends on the table.
    Cosmetic,
}

impl TableName {
    pub const ALL: [Self; 13] = {
        use TableName::*;
        [
            Agency,
            Stops,
            Routes,
            Calendar,
            CalendarDates,
            Trips,
            StopTimes,
            Frequencies,
            Transfers,
            Pathways,
            Translations,
            FeedInfo,
            Attributions,
        ]
    };

    pub fn file(self) -> &'static str {
        match self {
            Self::Agency => "agency.txt",
            Self::Stops => "stops.txt",
            Self::Routes => "routes.txt",
            Self::Calendar => "calendar.txt",
            Self::CalendarDates => "calendar_dates.txt",
            Self::Trips => "trips.txt",
            Self::StopTimes => "stop_times.txt",
            Self::Frequencies => "frequencies.txt",
            Self::Transfers => "transfers.txt",
            Self::Pathways => "pathways.txt",
            Self::Translations => "translations.txt",
            Self::FeedInfo => "feed_info.txt",
            Self::Attributions => "attributions.txt",
        }
    }

    pub fn importance(self) -> Importance {
        match self {
            Self::Agency | Self::Stops | Self::Routes | Self::Trips | Self::StopTimes => Importance::Required,
            Self::Translations | Self::FeedInfo | Self::Attributions => Importance::Cosmetic,
            _ => Importance::Optional,
        }
    }

    /// A column without which the rows can be used, but may not mean what their author meant.
    pub fn expected_column(self) -> Option<&'static str> {
        match self {
            Self::Transfers => Some("transfer_type"),
            Self::Pathways => Some("pathway_mode"),
            _ => None,
        }
    }

    pub fn most_rows(self) -> u32 {
        match self {
            Self::Stops => limits::STOP_ROWS,
            Self::Calendar => limits::CALENDAR_ROWS,
            Self::CalendarDates => limits::CALENDAR_DATE_ROWS,
            Self::StopTimes => Timetable::MAX_CALLS,
            _ => limits::OTHER_ROWS,
        }
    }

    /// The table that a file of this name holds: `stops.txt`, `Stops.TXT`, `stops.csv` or `stops.txt.txt`.
    pub fn of_file(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let (stem, extensions) = name.split_once('.')?;
        let is_text = extensions.split('.').all(|extension| ["txt", "csv", "tsv"].contains(&extension));
        Self::ALL.into_iter().find(|table| is_text && table.file().strip_suffix(".txt") == Some(stem))
    }
}

pub(super) type Archive = Rc<RefCell<ZipArchive<BufReader<File>>>>;

pub(super) enum Location<'a> {
    Memory(&'a [u8]),
    Disk(PathBuf),
    Zip(Archive, usize),
}

/// One file of a feed.
pub(super) struct Stored<'a> {
    /// As the feed spells it.
    pub name: String,
    /// Unpacked.
    pub size: u64,
    pub location: Location<'a>,
}

impl Stored<'_> {
    /// Hands the bytes to `consume`, and never more than `size` of them.
    pub fn read<T>(&self, consume: impl FnOnce(&mut dyn Read) -> T) -> io::Result<T> {
        Ok(match &self.location {
            Location::Memory(bytes) => consume(&mut &**bytes),
            Location::Disk(path) => consume(&mut File::open(path)?.take(self.size)),
            Location::Zip(archive, index) => {
                let mut archive = archive.borrow_mut();
                let source = archive.by_index(*index).map_err(|cause| {
                    io::Error::other(format!("{cause}; unpack the zip with another program and open the folder"))
                })?;
                consume(&mut Unpacking { source, left: self.size })
            }
        })
    }
}

/// Holds a zip to the size that it states, on which the limits were checked.
struct Unpacking<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: &str| io::Error::other(format!("the zip is damaged ({cause})"));
        let count = self.source.read(buffer).map_err(|cause| damaged(&cause.to_string()))?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| damaged("it holds more than it states"))?;
        Ok(count)
    }
}

/// The files of one feed.
pub(super) struct FeedFiles<'a> {
    /// The `FEED` of `FEED:id`.
    pub name: String,
    /// Where it is, for messages.
    pub label: String,
    pub tables: BTreeMap<TableName, Stored<'a>>,
    pub report: Report,
}

impl<'a> FeedFiles<'a> {
    /// Keeps the files that are tables.
    pub fn new(name: &str, label: &str, mut files: Vec<Stored<'a>>) -> Self {
        let (mut tables, report) = (BTreeMap::new(), Report::default());
        let is_proper = |file: &Stored| TableName::ALL.iter().any(|table| table.file() == file.name);
        files.sort_by_cached_key(|file| (!is_proper(file), file.name.clone()));
        for file in files {
            let Some(table) = TableName::of_file(&file.name) else { continue };
            if let Some(Stored { name, .. }) = tables.get(&table) {
                report.feed(
                    "two files hold the same table; one was ignored",
                    format!("{} in favour of {name}", file.name),
                );
            } else {
                tables.insert(table, file);
            }
        }
        Self { name: clean(name).into_owned(), label: clean(label).into_owned(), tables, report }
    }

    pub fn size(&self) -> u64 {
        self.tables.values().fold(0, |sum, table| sum.saturating_add(table.size))
    }
}
