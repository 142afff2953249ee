//! One value of one row, which knows where it stands and so can report itself.

use std::cell::OnceCell;

use chrono::NaiveDate;
use rustc_hash::FxHashMap;

use super::values::{self, AmbiguousDate};
use crate::base::progress::Progress;
use crate::gtfs::report::{FindingKind, Report, example, quoted};
use crate::gtfs::table_name::TableName;
use crate::gtfs::{ImportError, limits};
use crate::timetable::Known;

/// What the ids of one table stand for.
pub(in crate::gtfs) type Ids<T> = FxHashMap<String, T>;

/// Why a row was not used.
pub(in crate::gtfs) enum Rejected {
    /// It is in the report, and the import goes on.
    Skipped,
    /// The import ends.
    Fatal(Box<ImportError>),
}

/// What all rows of a table share.
pub(in crate::gtfs) struct TableContext<'a> {
    pub feed: &'a str,
    pub table: TableName,
    pub report: &'a Report,
    pub progress: &'a Progress,
    /// This says why the first row was skipped, and is the cause to give if all are.
    pub first_skip: OnceCell<ImportError>,
    /// The columns that were asked for, and that the header lacks.
    pub absent: OnceCell<Vec<&'static str>>,
}

impl TableContext<'_> {
    pub fn feed_error(&self, cause: impl ToString) -> ImportError {
        ImportError::unless_cancelled(self.progress, self.feed, cause)
    }

    pub fn error(&self, line: u32, column: &str, cause: String) -> ImportError {
        ImportError::Table {
            feed: self.feed.to_owned(),
            file: self.table.file().to_owned(),
            line,
            column: column.to_owned(),
            cause,
        }
    }
}

pub(in crate::gtfs) struct Row<'a> {
    pub context: &'a TableContext<'a>,
    pub line: u32,
    pub separator: u8,
    /// It has more values than the header has names, blank ones included, so they may have slipped.
    pub is_too_wide: bool,
}

#[derive(Clone, Copy)]
pub(in crate::gtfs) struct Field<'a> {
    /// The value is trimmed and free of control characters. It is empty if the column is absent.
    pub text: &'a str,
    pub column: &'static str,
    pub row: &'a Row<'a>,
}

impl<'a> Field<'a> {
    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    /// Whether the table has no such column at all.
    pub fn is_absent(self) -> bool {
        self.row.context.absent.get().is_some_and(|absent| absent.contains(&self.column))
    }

    pub fn owned(self) -> String {
        self.text.to_owned()
    }

    /// Reports the value. The message goes on from the column's name.
    #[cold]
    pub fn note(self, message: &'static str) {
        let kind = FindingKind { table: Some(self.row.context.table), column: self.column, message };
        self.row.context.report.add(kind, || example(self.row.line, self.text));
    }

    /// Reports the value as the reason to skip its row. The message is a cause, a semicolon and its effect.
    #[cold]
    pub fn skip(self, message: &'static str) -> Rejected {
        self.note(message);
        self.row.context.first_skip.get_or_init(|| {
            let cause = message.split(';').next().unwrap_or(message);
            self.error(&format!("{cause}, and no other row can be used either"))
        });
        Rejected::Skipped
    }

    /// Ends the import. The cause goes on from the value.
    pub fn refuse(self, cause: &str) -> Rejected {
        Rejected::Fatal(Box::new(self.error(cause)))
    }

    fn error(self, cause: &str) -> ImportError {
        self.row.context.error(self.row.line, self.column, format!("{} {cause}", quoted(self.text)))
    }

    #[inline]
    pub fn optional<T>(self, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        if self.is_blank() {
            return None;
        }
        parse(self.text).or_else(|| {
            self.note("is not a valid value; taken as blank");
            None
        })
    }

    #[inline]
    pub fn required<T>(self, parse: impl FnOnce(&str) -> Option<T>) -> Result<T, Rejected> {
        parse(self.filled()?).ok_or_else(|| self.skip("is not a valid value; row skipped"))
    }

    #[inline]
    pub fn filled(self) -> Result<&'a str, Rejected> {
        if self.is_blank() { Err(self.skip("is blank; row skipped")) } else { Ok(self.text) }
    }

    /// Reads the id that this row defines, which no earlier row may have.
    pub fn new_id<T>(self, ids: &Ids<T>) -> Result<String, Rejected> {
        if self.filled()?.len() > limits::ID_BYTES {
            Err(self.skip("is too long for an id; row skipped"))
        } else if ids.contains_key(self.text) {
            Err(self.skip("is already taken by an earlier row; row skipped"))
        } else {
            Ok(self.owned())
        }
    }

    /// Looks up what this id from another table stands for.
    #[inline]
    pub fn known<T: Copy>(self, ids: &Ids<T>) -> Result<T, Rejected> {
        ids.get(self.filled()?).copied().ok_or_else(|| self.skip("is not defined in the feed; row skipped"))
    }

    pub fn known_or_blank<T: Copy>(self, ids: &Ids<T>) -> Result<Option<T>, Rejected> {
        if self.is_blank() { Ok(None) } else { self.known(ids).map(Some) }
    }

    pub fn date(self) -> Result<NaiveDate, Rejected> {
        self.required(values::date)?.map_err(|AmbiguousDate| {
            self.refuse(
                "is ambiguous, as day and month could be either way round; write dates as YYYYMMDD or YYYY-MM-DD",
            )
        })
    }

    /// Reads a length. Where commas separate the columns, a comma in `1,200` says nothing of the writer's decimal mark.
    pub fn distance(self) -> Option<f64> {
        let is_clear = |text: &str| self.row.separator != b',' || !values::may_group_thousands(text, ',');
        self.optional(|text| values::decimal(text).filter(|&length| length >= 0.0 && is_clear(text)))
    }

    /// Reads GTFS's 0 for unknown, 1 for yes and 2 for no.
    pub fn yes_or_no(self) -> Known {
        [Known::Unknown, Known::Yes, Known::No][self.optional(values::code::<2>).unwrap_or(0) as usize]
    }
}
