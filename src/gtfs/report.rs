//! Counts what an import skips and repairs.

use std::cmp::Reverse;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::table_name::TableName;
use crate::timetable::Finding;

const EXAMPLES: usize = 3;

pub(super) const SERVICE_WITHOUT_DAYS: &str = "a trip's service has no day; skipped";
pub(super) const REPEATED_CALL: &str = "a trip has the same call twice; one was skipped";
pub(super) const LINE_ABOVE_HEADER: &str = "a line above the header was skipped";

/// The findings of one feed.
#[derive(Default)]
pub(super) struct Report(Mutex<Vec<Tally>>);

/// A kind of finding. Its text is the column's name, if any, and then the message.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FindingKind {
    pub table: Option<TableName>,
    pub column: &'static str,
    pub message: &'static str,
}

struct Tally {
    kind: FindingKind,
    count: u64,
    examples: Vec<String>,
}

impl Report {
    fn tallies(&self) -> MutexGuard<'_, Vec<Tally>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, kind: FindingKind, example: impl FnOnce() -> String) {
        let mut tallies = self.tallies();
        let index = tallies.iter().rposition(|tally| tally.kind == kind).unwrap_or_else(|| {
            tallies.push(Tally { kind, count: 0, examples: Vec::new() });
            tallies.len() - 1
        });
        let tally = &mut tallies[index];
        tally.count += 1;
        if tally.examples.len() < EXAMPLES {
            tally.examples.push(example());
        }
    }

    /// Notes something about the row on `line` that has the id or text `subject`.
    pub fn row(&self, table: TableName, line: u32, subject: &str, message: &'static str) {
        self.add(FindingKind { table: Some(table), column: "", message }, || example(line, subject));
    }

    /// Notes something that no single row of a table is to blame for.
    pub fn table(&self, table: TableName, message: &'static str, example: String) {
        self.add(FindingKind { table: Some(table), column: "", message }, || example);
    }

    /// Notes something about the feed as a whole.
    pub fn feed(&self, message: &'static str, example: String) {
        self.add(FindingKind { table: None, column: "", message }, || example);
    }

    /// Words the commonest finding in these tables, to put at the end of an error that it may explain.
    pub fn hint(&self, tables: &[TableName]) -> String {
        let mut findings = self.findings("");
        findings.retain(|finding| tables.iter().any(|table| table.file() == finding.file));
        let commonest = findings.iter().min_by_key(|finding| Reverse(finding.count));
        commonest
            .map_or_else(String::new, |found| format!(" ({}, {}: {})", found.file, found.examples[0], found.message))
    }

    /// Lists the findings, with those of one table together. `folder` goes before the tables' names.
    pub fn findings(&self, folder: &str) -> Vec<Finding> {
        let mut tallies = self.tallies();
        tallies.sort_by_key(|tally| tally.kind.table);
        let finding = |tally: &Tally| Finding {
            file: format!("{folder}{}", tally.kind.table.map_or("", TableName::file)),
            message: format!("{} {}", tally.kind.column, tally.kind.message).trim_start().to_owned(),
            count: tally.count,
            examples: tally.examples.clone(),
        };
        tallies.iter().map(finding).collect()
    }
}

pub(super) fn example(line: u32, subject: &str) -> String {
    format!("line {line}: {}", quoted(subject))
}

/// Puts a value in quotes, and cuts it to a length that suits a message.
pub(super) fn quoted(value: &str) -> String {
    match value.char_indices().nth(80) {
        Some((cut, _)) => format!("\"{}…\"", &value[..cut]),
        None => format!("\"{value}\""),
    }
}

/// The number of skipped rows that riders could have travelled by.
///
/// A stored finding has only its words to go by, so the message of every skip ends in `skipped`.
#[cfg(feature = "cli")]
pub(crate) fn rows_of_lost_service(findings: &[Finding]) -> u64 {
    use TableName::{Calendar, CalendarDates, Frequencies, StopTimes, Trips};
    const HARMLESS: [&str; 3] = [SERVICE_WITHOUT_DAYS, REPEATED_CALL, LINE_ABOVE_HEADER];
    let loses_service = |finding: &&Finding| {
        let mut tables = [Trips, StopTimes, Frequencies, Calendar, CalendarDates].into_iter();
        tables.any(|table| finding.file.ends_with(table.file()))
            && finding.message.ends_with("skipped")
            && !HARMLESS.contains(&finding.message.as_str())
    };
    findings.iter().filter(loses_service).map(|finding| finding.count).sum()
}
