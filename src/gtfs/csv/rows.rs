//! Finds a table's header and hands over the rows below it.

use std::io::Read;

use encoding_rs::Encoding;

use super::encoding::LineDecoder;
use super::field::{Field, Rejected, Row, TableContext};
use super::header::Header;
use super::lines::{LineRange, Lines};
use super::record::{Record, closes_quote};
use crate::gtfs::ImportError;
use crate::gtfs::report::{FindingKind, LINE_ABOVE_HEADER, example, quoted};
use crate::gtfs::table_name::Importance;
use crate::gtfs::text::clean;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How far down a header is looked for, below titles and export details.
const HEADER_LINES: usize = 30;
/// The most lines that a row with line breaks inside quotes may take.
const ROW_LINES: u32 = 20;

/// One pass over one table.
pub(in crate::gtfs) struct Rows<'a> {
    context: &'a TableContext<'a>,
    lines: Lines<'a>,
    decoder: LineDecoder,
    record: Record,
}

impl<'a> Rows<'a> {
    pub fn new(context: &'a TableContext<'a>, source: &'a mut dyn Read, decoder: LineDecoder) -> Self {
        Self { context, lines: Lines::new(source, context.progress), decoder, record: Record::default() }
    }

    /// Calls `use_row` with the fields of each row, and returns the number of rows that it used.
    pub fn visit<const N: usize>(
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
        self.context.absent.get_or_init(|| columns.into_iter().filter(|it| header.count(&[it]) == 0).collect());
        let mut used = 0;
        while let Some(line) = self.next_row(header.separator)? {
            let record = &self.record;
            let width = record.width();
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
        if used > 0
            && let Some(column) = self.context.table.expected_column()
            && header.count(&[column]) == 0
        {
            self.note(header.line, column, "a column is missing from the header; its values were taken as blank");
        }
        Ok(used)
    }

    /// Reads up to the first line that names the required columns. Returns `None` if the table is as good as empty.
    fn header(&mut self, columns: &[&str], required: usize) -> Result<Option<Header>, ImportError> {
        let needed = &columns[..required];
        let mut above: Vec<(u32, String)> = Vec::new();
        let mut best: Option<Header> = None;
        while above.len() < HEADER_LINES {
            let Some(range) = self.peek(None)? else { break };
            let line = self.lines.number;
            let text = self.decoder.decode(self.lines.bytes(range)).0.into_owned();
            self.lines.pass(range);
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
                    self.note(line, &clean(&text), LINE_ABOVE_HEADER);
                }
                return Ok(best);
            }
            above.push((line, text));
        }
        let has_rows = above.len() > 1 || self.context.table.importance() == Importance::Required;
        if has_rows && let Some(best) = best {
            let missing = columns.iter().find(|column| best.count(&[column]) == 0).unwrap_or(&columns[0]);
            let cause = format!("the column is missing from the header {}", quoted(&best.names.join(",")));
            return Err(self.context.error(best.line, missing, cause));
        }
        // No column of GTFS has a digit in its name.
        for (line, text) in above.iter().filter(|(_, text)| text.contains(|digit: char| digit.is_ascii_digit())) {
            self.note(*line, &clean(text), "a row has no header above it; row skipped");
        }
        Ok(None)
    }

    /// Splits the next row into `record` and returns its line.
    fn next_row(&mut self, separator: u8) -> Result<Option<u32>, ImportError> {
        let Some(first) = self.peek(None)? else { return Ok(None) };
        let line = self.lines.number;
        let mut last = first;
        let mut code_page = self.split_through(last, separator);
        while self.record.has_open_quote {
            let Some(closing) = self.closing_line(last, separator)? else { break };
            last = closing;
            code_page = self.split_through(last, separator);
        }
        let shown = || self.record.values().collect::<Vec<_>>().join(",");
        let note = |message, example: &dyn Fn() -> String| {
            self.context.report.add(FindingKind { table: Some(self.context.table), column: "", message }, example);
        };
        if self.decoder.is_guessed
            && let Some(page) = code_page
        {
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

    fn split_through(&mut self, last: LineRange, separator: u8) -> Option<&'static Encoding> {
        let (text, code_page) = self.decoder.decode(self.lines.bytes_through(last));
        self.record.split(&text, separator);
        code_page
    }

    /// Finds the line on which a quote left open on `last` closes, if it does so soon and properly.
    fn closing_line(&mut self, mut last: LineRange, separator: u8) -> Result<Option<LineRange>, ImportError> {
        while let Some(next) = self.peek(Some(last))?.filter(|next| next.lines <= ROW_LINES) {
            if let Some(properly) = closes_quote(self.lines.bytes(next), separator) {
                return Ok(properly.then_some(next));
            }
            last = next;
        }
        Ok(None)
    }

    fn peek(&mut self, previous: Option<LineRange>) -> Result<Option<LineRange>, ImportError> {
        let table = self.context.table;
        let line = self.lines.number + previous.map_or(0, |range| range.lines);
        table.check_lines(u64::from(line) - 1).map_err(|cause| self.context.feed_error(cause))?;
        self.lines
            .peek(previous)
            .map_err(|cause| self.context.feed_error(format!("{}, line {line}: {cause}", table.file())))
    }

    fn note(&self, line: u32, subject: &str, message: &'static str) {
        self.context.report.row(self.context.table, line, subject, message);
    }
}
