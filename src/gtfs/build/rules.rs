//! Turns the rows of `transfers.txt` into rules about the timetable's trips.

use super::builder::TimetableBuilder;
use super::trips::TripCopies;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::transfers::TransferSide;
use crate::timetable::{Runs, TransferRule};

pub(super) fn add(feed: &ReadFeed, copies: &TripCopies, builder: &mut TimetableBuilder) {
    let runs = |side: &TransferSide| match side.trip {
        Some(trip) => copies.of(trip).next().map(Runs::Trip).ok_or(trip),
        None => Ok(side.line.map_or(Runs::All, Runs::Line)),
    };
    for rule in &feed.transfers.rules {
        match (runs(&rule.from), runs(&rule.to)) {
            (Ok(from_runs), Ok(to_runs)) => {
                let (from, to) = (rule.from.stop, rule.to.stop);
                builder.rules.push(TransferRule { from, to, from_runs, to_runs, effect: rule.effect });
            }
            (Err(idle), _) | (_, Err(idle)) => {
                let message = "a rule names a trip that never runs; row skipped";
                feed.files.report.row(TableName::Transfers, rule.row, &feed.trips[idle].id, message);
            }
        }
    }
}
