//! Streams the rows of a feed's tables.

use std::cell::OnceCell;
use std::io::{self, Read};

use encoding_rs::Encoding;

use super::files::{FeedFiles, Stored};
use crate::base::progress::Progress;
use crate::gtfs::ImportError;
use crate::gtfs::csv::encoding::{self, FromUtf16, LineDecoder};
use crate::gtfs::csv::field::{Field, Rejected, Row, TableContext};
use crate::gtfs::csv::lines::{Lines, Span};
use crate::gtfs::csv::record::{Record, closes_quote};
use crate::gtfs::report::{Kind, Report, example, quoted};
use crate::gtfs::table_name::{Importance, TableName};
use crate::gtfs::text::clean;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How far down a header is looked for, below titles and export details.
const HEADER_LINES: usize = 30;
/// The most lines that a row with line breaks inside quotes may take.
const ROW_LINES: u32 = 20;
/// How much of each table is looked at to tell its encoding.
const SAMPLE_BYTES: u64 = 1 << 19;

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

    pub fn error(&self, cause: impl ToString) -> ImportError {
        if self.progress.is_cancelled() { ImportError::Cancelled } else { ImportError::feed(&self.files.label, cause) }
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
        let context =
            TableContext { feed: &self.files.label, table, report: self.report(), first_skip: OnceCell::new() };
        let decoder = LineDecoder { code_page: self.code_page, is_legacy: self.legacy_tables.contains(&table) };
        let read = self.stream(stored, |source| {
            let (lines, record) = (Lines::new(source, self.progress), Record::default());
            Rows { feed: self, context: &context, lines, decoder, record }.visit(required, columns, &mut use_row)
        });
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
    fn stream<T>(&self, stored: &Stored, consume: impl FnOnce(&mut dyn Read) -> T) -> io::Result<T> {
        stored.read(|source| {
            let mut source = Watched { source, progress: self.progress };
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

struct Watched<'a> {
    source: &'a mut dyn Read,
    progress: &'a Progress,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}

struct Header {
    line: u32,
    separator: u8,
    names: Vec<String>,
    /// The names without case or spacing.
    letters: Vec<String>,
}

fn letters(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric(), "").to_lowercase()
}

impl Header {
    fn new(line: u32, separator: u8, record: &Record) -> Self {
        Self {
            line,
            separator,
            names: record.values().map(str::to_owned).collect(),
            letters: record.values().map(letters).collect(),
        }
    }

    fn positions(&self, column: &str) -> impl Iterator<Item = usize> {
        let wanted = letters(column);
        (0..self.letters.len()).filter(move |&position| self.letters[position] == wanted)
    }

    fn count(&self, columns: &[&str]) -> usize {
        columns.iter().filter(|column| self.positions(column).next().is_some()).count()
    }
}

/// One pass over one table.
struct Rows<'a> {
    feed: &'a FeedReader<'a>,
    context: &'a TableContext<'a>,
    lines: Lines<'a>,
    decoder: LineDecoder,
    record: Record,
}

impl Rows<'_> {
    /// Returns the number of rows used.
    fn visit<const N: usize>(
        &mut self,
        required: usize,
        columns: [&'static str; N],
        use_row: &mut impl FnMut([Field<'_>; N]) -> Result<(), Rejected>,
    ) -> Result<u32, ImportError> {
        let Some(header) = self.header(&columns, required)? else { return Ok(0) };
        let positions = columns.map(|column| {
            let mut positions = header.positions(column);
            let first = positions.next();
            if positions.next().is_some() {
                self.note(header.line, column, "two columns have the same name; the first was read");
            }
            first.unwrap_or(usize::MAX)
        });
        let mut used = 0;
        while let Some(line) = self.next_row(header.separator)? {
            let (record, width) = (&self.record, self.record.width());
            // Files joined end to end repeat the header; text copied from a page ends in a code fence.
            if width == 0 || record.values().eq(&header.names) || (width == 1 && record.get(0) == "```") {
                continue;
            }
            if width > header.names.len() {
                self.note(
                    line,
                    record.get(width - 1),
                    "a row has more values than the header has names; the last were ignored",
                );
            }
            let is_too_wide = record.values().len() > header.names.len();
            let row = Row { context: self.context, line, separator: header.separator, is_too_wide };
            let field = |index: usize| Field { text: record.get(positions[index]), column: columns[index], row: &row };
            match use_row(std::array::from_fn(field)) {
                Ok(()) => used += 1,
                Err(Rejected::Skipped) => {}
                Err(Rejected::Fatal(error)) => return Err(*error),
            }
        }
        if let Some(column) = self.context.table.expected_column().filter(|name| used > 0 && header.count(&[name]) == 0)
        {
            self.note(header.line, column, "a column is missing from the header; its values were taken as blank");
        }
        Ok(used)
    }

    /// Reads up to the first line that names the required columns. `None` if the table is as good as empty.
    fn header(&mut self, columns: &[&str], required: usize) -> Result<Option<Header>, ImportError> {
        let needed = &columns[..required];
        let mut above: Vec<(u32, String)> = Vec::new();
        let mut best: Option<Header> = None;
        while above.len() < HEADER_LINES {
            let Some(span) = self.peek(None)? else { break };
            let (line, text) = (self.lines.number, self.decoder.decode(self.lines.bytes(span)).0.into_owned());
            self.lines.pass(span);
            if !text.contains(char::is_alphanumeric) {
                continue;
            }
            for separator in SEPARATORS {
                self.record.split(&text, separator);
                let header = Header::new(line, separator, &self.record);
                let score = |header: &Header| (header.count(needed), header.count(columns));
                if best.as_ref().is_none_or(|best| score(&header) > score(best)) {
                    best = Some(header);
                }
            }
            if best.as_ref().is_some_and(|best| best.count(needed) == required && best.count(columns) > 0) {
                for (line, text) in above {
                    self.note(line, &clean(&text), "a line above the header was skipped");
                }
                return Ok(best);
            }
            above.push((line, text));
        }
        let has_rows = above.len() > 1 || self.context.table.importance() == Importance::Required;
        let Some(best) = best.filter(|_| has_rows) else {
            // No column of GTFS has a digit in its name.
            for (line, text) in above.iter().filter(|(_, text)| text.contains(|digit: char| digit.is_ascii_digit())) {
                self.note(*line, &clean(text), "a row has no header above it; row skipped");
            }
            return Ok(None);
        };
        let missing = columns.iter().find(|column| best.count(&[column]) == 0).unwrap_or(&columns[0]);
        let cause = format!("the column is missing from the header {}", quoted(&best.names.join(",")));
        Err(self.context.error(best.line, missing, cause))
    }

    /// Splits the next row into `record` and returns its line.
    fn next_row(&mut self, separator: u8) -> Result<Option<u32>, ImportError> {
        let Some(first) = self.peek(None)? else { return Ok(None) };
        let (line, mut last) = (self.lines.number, first);
        let mut code_page = self.split_through(last, separator);
        while self.record.has_open_quote {
            let Some(closing) = self.closing_line(last, separator)? else { break };
            last = closing;
            code_page = self.split_through(last, separator);
        }
        let shown = || self.record.values().collect::<Vec<_>>().join(",");
        let note = |message, example: &dyn Fn() -> String| {
            self.context.report.add(Kind { table: Some(self.context.table), column: "", message }, example);
        };
        if let Some(page) = code_page.filter(|_| self.feed.is_guessed) {
            let example = || format!("{} as {}", example(line, &shown()), page.name());
            note("text is not UTF-8; its encoding was guessed (--encoding overrules the guess)", &example);
        }
        if self.record.has_open_quote {
            note("a quote is never closed; ignored", &|| example(line, &shown()));
        }
        if self.record.had_commands {
            note("text holds line breaks or control characters; removed", &|| example(line, &shown()));
        }
        self.lines.pass(last);
        Ok(Some(line))
    }

    fn split_through(&mut self, last: Span, separator: u8) -> Option<&'static Encoding> {
        let (text, code_page) = self.decoder.decode(self.lines.bytes_through(last));
        self.record.split(&text, separator);
        code_page
    }

    /// The line on which a quote left open on `last` closes, if it does so soon and properly.
    fn closing_line(&mut self, mut last: Span, separator: u8) -> Result<Option<Span>, ImportError> {
        while let Some(next) = self.peek(Some(last))?.filter(|next| next.lines <= ROW_LINES) {
            if let Some(properly) = closes_quote(self.lines.bytes(next), separator) {
                return Ok(properly.then_some(next));
            }
            last = next;
        }
        Ok(None)
    }

    fn peek(&mut self, previous: Option<Span>) -> Result<Option<Span>, ImportError> {
        let (table, line) = (self.context.table, self.lines.number + previous.map_or(0, |span| span.lines));
        if line > table.most_rows() {
            return Err(self.feed.error(format!("{} is over the limit of {} rows", table.file(), table.most_rows())));
        }
        self.lines.peek(previous).map_err(|cause| self.feed.error(format!("{}, line {line}: {cause}", table.file())))
    }

    fn note(&self, line: u32, subject: &str, message: &'static str) {
        self.context.report.row(self.context.table, line, subject, message);
    }
}
