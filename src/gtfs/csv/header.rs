//! Finds columns by name, whatever their case and spacing.

use super::record::Record;

/// A line that may name the columns, split at one of the possible separators.
pub(super) struct Header {
    pub line: u32,
    pub separator: u8,
    pub names: Vec<String>,
    /// The names without case or spacing.
    letters: Vec<String>,
}

fn letters(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric(), "").to_lowercase()
}

impl Header {
    pub fn new(line: u32, separator: u8, record: &Record) -> Self {
        Self {
            line,
            separator,
            names: record.values().map(str::to_owned).collect(),
            letters: record.values().map(letters).collect(),
        }
    }

    pub fn positions(&self, column: &str) -> impl Iterator<Item = usize> {
        let wanted = letters(column);
        (0..self.letters.len()).filter(move |&position| self.letters[position] == wanted)
    }

    pub fn count(&self, columns: &[&str]) -> usize {
        columns.iter().filter(|column| self.positions(column).next().is_some()).count()
    }
}
