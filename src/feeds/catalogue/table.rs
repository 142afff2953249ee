//! Splits the catalogue's CSV into rows whose cells go by their columns' names.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord};
use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

use crate::gtfs::text::clean;

/// A spreadsheet may put a title or a `sep=` line above the header.
const MOST_LINES_ABOVE: usize = 10;
const SEPARATORS: [u8; 4] = *b",;\t|";
/// The columns by which the header is known.
const REQUIRED: [&str; 2] = ["id", "data_type"];

pub(super) struct Table {
    columns: FxHashMap<String, usize>,
    records: Vec<StringRecord>,
    /// The rows whose cells do not line up with the header.
    pub misshapen: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    columns: &'a FxHashMap<String, usize>,
    record: &'a StringRecord,
}

impl Table {
    /// `None` if there is no header with the required columns.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let text = decode(bytes);
        SEPARATORS.into_iter().find_map(|separator| Self::split(&text, separator))
    }

    fn split(text: &str, separator: u8) -> Option<Self> {
        let reader =
            ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
        let mut records = reader.into_records().flatten();
        let columns = records.by_ref().take(MOST_LINES_ABOVE + 1).find_map(|record| header(&record))?;
        let width = columns.values().max()? + 1;
        let (records, misshapen): (Vec<_>, Vec<_>) = records
            .filter(|record| !record.iter().all(is_blank))
            .partition(|record| record.len() >= width && record.iter().skip(width).all(is_blank));
        Some(Self { columns, records, misshapen: misshapen.len() })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.records.iter().map(|record| Row { columns: &self.columns, record })
    }
}

impl<'a> Row<'a> {
    /// The cell as it is, but trimmed. It is empty if there is no such column.
    pub fn raw(self, column: &str) -> &'a str {
        self.columns.get(column).and_then(|&index| self.record.get(index)).unwrap_or_default().trim()
    }

    /// The cell without anything that a terminal would obey.
    pub fn text(self, column: &str) -> String {
        clean(self.raw(column)).into_owned()
    }

    /// The items of a cell that holds a list, in lower case.
    pub fn list(self, column: &str) -> Vec<String> {
        let items = self.raw(column).split('|').map(|item| clean(item).to_lowercase());
        items.filter(|item| !item.is_empty()).collect()
    }
}

fn header(record: &StringRecord) -> Option<FxHashMap<String, usize>> {
    let names = record.iter().enumerate().filter(|(_, name)| !is_blank(name));
    let columns: FxHashMap<_, _> = names.map(|(index, name)| (clean(name).to_lowercase(), index)).collect();
    REQUIRED.iter().all(|&name| columns.contains_key(name)).then_some(columns)
}

fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty()
}

/// Reads UTF-8, or what a spreadsheet has saved in its place.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding.decode(bytes).0;
    }
    let text = String::from_utf8_lossy(bytes);
    let damaged = text.matches(char::REPLACEMENT_CHARACTER).count();
    let sound = text.chars().filter(|letter| !letter.is_ascii()).count() - damaged;
    // A few damaged bytes do not make it another encoding.
    if damaged <= sound {
        return text;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    detector.guess(None, false).decode(bytes).0
}
