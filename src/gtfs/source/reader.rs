//! Streams the rows of a feed's tables.

use std::cell::OnceCell;
use std::io::{self, Read};

use encoding_rs::Encoding;

use super::files::{FeedFile, FeedFiles};
use crate::base::progress::Progress;
use crate::gtfs::ImportError;
use crate::gtfs::csv::encoding::{self, FromUtf16, LineDecoder};
use crate::gtfs::csv::field::{Field, Rejected, TableContext};
use crate::gtfs::csv::rows::Rows;
use crate::gtfs::report::Report;
use crate::gtfs::table_name::{Importance, TableName};

/// How much of each table is looked at to tell its encoding.
const SAMPLE_BYTES: u64 = 1 << 19;

/// A row that takes memory has a value and a line end.
const LEAST_ROW_BYTES: u64 = 2;

/// A feed whose encodings are settled.
pub(in crate::gtfs) struct FeedReader<'a> {
    files: &'a FeedFiles<'a>,
    progress: &'a Progress,
    code_page: Option<&'static Encoding>,
    is_guessed: bool,
    legacy_tables: Vec<TableName>,
}

impl<'a> FeedReader<'a> {
    pub fn new(files: &'a FeedFiles<'a>, stated: Option<&'static Encoding>, progress: &'a Progress) -> Self {
        let mut samples = Vec::new();
        for (&table, stored) in &files.tables {
            let mut sample = Vec::new();
            // A file that cannot be read fails again, with its line, when its turn comes.
            let _ = stored.read(|bytes| bytes.take(SAMPLE_BYTES).read_to_end(&mut sample));
            if encoding::utf16(&sample).is_none() && encoding::is_legacy(&sample) {
                samples.push((table, sample));
            }
        }
        // One guess from all tables is surer than one from each, and keeps their ids alike.
        let guess = || (!samples.is_empty()).then(|| encoding::guess(samples.iter().map(|(_, sample)| &sample[..])));
        let legacy_tables = samples.iter().map(|&(table, _)| table).collect();
        Self { files, progress, code_page: stated.or_else(guess), is_guessed: stated.is_none(), legacy_tables }
    }

    pub fn report(&self) -> &'a Report {
        &self.files.report
    }

    pub fn has(&self, table: TableName) -> bool {
        self.files.tables.contains_key(&table)
    }

    pub fn progress(&self) -> &'a Progress {
        self.progress
    }

    pub fn error(&self, cause: impl ToString) -> ImportError {
        ImportError::unless_cancelled(self.progress, &self.files.label, cause)
    }

    /// Refuses a table with too many rows before memory is spent on any. Counting lines is far quicker than reading them.
    pub fn check_lengths(&self) -> Result<(), ImportError> {
        for (&table, stored) in &self.files.tables {
            if table.may_be_dropped() || stored.size / LEAST_ROW_BYTES <= table.most_rows().into() {
                continue;
            }
            self.progress.begin(format!("Counting the rows of {}", table.file()), stored.size);
            let counted = self.stream(stored, |source| self.count_lines(source, table)).flatten();
            let lines = counted.map_err(|cause| self.error(format!("{}: {cause}", table.file())))?;
            table.check_lines(lines).map_err(|cause| self.error(cause))?;
        }
        Ok(())
    }

    /// Counts the line ends, and stops once there are too many for the table.
    fn count_lines(&self, source: &mut dyn Read, table: TableName) -> io::Result<u64> {
        let mut buffer = vec![0; 1 << 16];
        let mut counts = [(b'\n', 0), (b'\r', 0)];
        loop {
            self.progress.check().map_err(io::Error::other)?;
            let length = source.read(&mut buffer)?;
            for (end, count) in &mut counts {
                *count += memchr::memchr_iter(*end, &buffer[..length]).count() as u64;
            }
            let lines = counts[0].1.max(counts[1].1);
            if length == 0 || table.check_lines(lines).is_err() {
                return Ok(lines);
            }
        }
    }

    /// Calls `use_row` with the values in `columns`, of which the table must have the first `required`.
    pub fn each_row<const N: usize>(
        &self,
        table: TableName,
        required: usize,
        columns: [&'static str; N],
        mut use_row: impl FnMut([Field<'_>; N]) -> Result<(), Rejected>,
    ) -> Result<(), ImportError> {
        let Some(stored) = self.files.tables.get(&table) else { return Ok(()) };
        let context = TableContext {
            feed: &self.files.label,
            table,
            report: self.report(),
            progress: self.progress,
            first_skip: OnceCell::new(),
            absent: OnceCell::new(),
        };
        let decoder = LineDecoder {
            code_page: self.code_page,
            is_guessed: self.is_guessed,
            is_legacy: self.legacy_tables.contains(&table),
        };
        let read =
            self.stream(stored, |source| Rows::new(&context, source, decoder).visit(required, columns, &mut use_row));
        let used = read.unwrap_or_else(|cause| Err(self.error(format!("{}: {cause}", table.file()))));
        match (used, table.importance()) {
            (Ok(0), Importance::Required) => Err(context
                .first_skip
                .into_inner()
                .unwrap_or_else(|| self.error(format!("{} has no rows", table.file())))),
            (Err(ImportError::Table { line, column, cause, .. }), Importance::Cosmetic) => {
                self.report().table(
                    table,
                    "the table is unusable; ignored",
                    format!("line {line}, column {column}: {cause}"),
                );
                Ok(())
            }
            (used, _) => used.map(|_| ()),
        }
    }

    /// Hands over a table's bytes, with UTF-16 turned into UTF-8.
    fn stream<T>(&self, stored: &FeedFile, consume: impl FnOnce(&mut dyn Read) -> T) -> io::Result<T> {
        stored.read(|source| {
            let mut source = ProgressReader { source, progress: self.progress };
            let mut head = Vec::new();
            (&mut source).take(4).read_to_end(&mut head)?;
            let mut whole = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&head).chain(source);
            Ok(match encoding::utf16(&head) {
                Some(utf16) => consume(&mut FromUtf16::new(whole, utf16)),
                None => consume(&mut whole),
            })
        })?
    }
}

struct ProgressReader<'a> {
    source: &'a mut dyn Read,
    progress: &'a Progress,
}

impl Read for ProgressReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}
