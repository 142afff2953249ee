//! Splits a row into its values.
//!
//! A general CSV reader will not do: feeds pad their quotes, and one stray quote must not swallow the rows after it.

use std::ops::Range;

use crate::gtfs::text;

/// The cleaned values of one row.
#[derive(Default)]
pub(super) struct Record {
    text: String,
    values: Vec<Range<usize>>,
    unquoted: String,
    /// A quote opened and never closed; its value was taken to end at the next separator.
    pub has_open_quote: bool,
    /// Control characters were removed.
    pub had_commands: bool,
}

impl Record {
    pub fn split(&mut self, row: &str, separator: u8) {
        self.text.clear();
        self.values.clear();
        self.has_open_quote = false;
        self.had_commands = false;
        // No early exit, so that this compiles to vector instructions.
        let is_plain = |byte: u8| ((b' '..=b'~').contains(&byte) & (byte != b'"')) | (byte == separator);
        if row.bytes().fold(true, |plain, byte| plain & is_plain(byte)) {
            self.split_plain(row, separator);
        } else {
            self.split_carefully(row, char::from(separator));
        }
    }

    fn split_plain(&mut self, row: &str, separator: u8) {
        self.text.push_str(row);
        let mut start = 0;
        for value in row.as_bytes().split(|&byte| byte == separator) {
            let end = start + value.trim_ascii_end().len();
            self.values.push(end - value.trim_ascii().len()..end);
            start += value.len() + 1;
        }
    }

    fn split_carefully(&mut self, row: &str, separator: char) {
        let mut rest = Some(row);
        while let Some(here) = rest {
            let here = skip_padding(here, separator);
            let opened = here.strip_prefix('"');
            // After one quote that never closes, looking for the others' ends would take quadratic time.
            let after_quotes = match opened {
                Some(inside) if !self.has_open_quote => unquote(inside, separator, &mut self.unquoted),
                _ => None,
            };
            let value = if let Some(after) = after_quotes {
                rest = after.strip_prefix(separator);
                self.unquoted.as_str()
            } else {
                self.has_open_quote |= opened.is_some();
                let here = opened.unwrap_or(here);
                let end = here.bytes().position(|byte| char::from(byte) == separator);
                rest = end.map(|end| &here[end + 1..]);
                &here[..end.unwrap_or(here.len())]
            };
            let cleaned = text::clean(value);
            self.had_commands |= cleaned.len() != value.len() && value.trim().contains(text::is_command);
            let start = self.text.len();
            self.text.push_str(&cleaned);
            self.values.push(start..self.text.len());
        }
    }

    /// Returns the value in a column, which is empty if the row is too short.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        self.values.get(column).map_or("", |range| &self.text[range.clone()])
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.values.len()).map(|column| self.get(column))
    }

    /// Counts the columns up to the last that holds something.
    pub fn width(&self) -> usize {
        self.values.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }
}

fn skip_padding(text: &str, separator: char) -> &str {
    text.trim_start_matches(|next: char| next != separator && (next.is_whitespace() || next == '\u{feff}'))
}

fn ends_value(after_quote: &str, separator: char) -> Option<&str> {
    Some(skip_padding(after_quote, separator)).filter(|rest| rest.is_empty() || rest.starts_with(separator))
}

/// Copies a quoted value, from just after its opening quote, and returns what follows it.
fn unquote<'a>(mut inside: &'a str, separator: char, value: &mut String) -> Option<&'a str> {
    value.clear();
    // Some feeds wrap a value in two pairs of quotes.
    let wrapped =
        inside.strip_prefix('"').filter(|text| !text.starts_with('"') && ends_value(text, separator).is_none());
    if let Some(text) = wrapped {
        let closing = |(at, _)| Some((at, ends_value(text[at..].strip_prefix("\"\"")?, separator)?));
        let (end, rest) = text.match_indices('"').find_map(closing)?;
        value.push_str(&text[..end].replace("\"\"", "\""));
        return Some(rest);
    }
    loop {
        let quote = inside.bytes().position(|byte| byte == b'"')?;
        value.push_str(&inside[..quote]);
        let after = &inside[quote + 1..];
        if let Some(rest) = ends_value(after, separator) {
            return Some(rest);
        }
        value.push('"');
        inside = after.strip_prefix('"').unwrap_or(after);
    }
}

/// Tells whether a quoted value that began on an earlier line ends properly on this one. Returns `None` if it goes on.
pub(super) fn closes_quote(line: &[u8], separator: u8) -> Option<bool> {
    let line = String::from_utf8_lossy(line).replace("\"\"", "");
    line.split_once('"').map(|(_, after)| ends_value(after, char::from(separator)).is_some())
}

#[cfg(test)]
mod tests {
    use super::Record;

    #[test]
    fn quotes_as_feeds_write_them() {
        let cases: [(&str, &[&str], bool); 8] = [
            (r#"""Tours ""TGV"""",""a, b"","c""#, &["Tours \"TGV\"", "a, b", "c"], false),
            (" a , b,,", &["a", "b", "", ""], false),
            (r#"a, "b, c" ,"""d""","""#, &["a", "b, c", "\"d\"", ""], false),
            (r#"5" gauge,x"#, &["5\" gauge", "x"], false),
            (r#""The "Old" Mill",x"#, &["The \"Old\" Mill", "x"], false),
            (r#"a,"open,47.1"#, &["a", "open", "47.1"], true),
            ("\u{feff}\"a\",é", &["a", "é"], false),
            ("\"two\nlines\",x", &["two lines", "x"], false),
        ];
        let mut record = Record::default();
        for (row, values, open) in cases {
            record.split(row, b',');
            assert_eq!((record.values().collect::<Vec<_>>(), record.has_open_quote), (values.to_vec(), open), "{row}");
        }
    }
}
