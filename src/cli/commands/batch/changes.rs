//! The requests that alter the list of changes.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::json;

use super::Batch;
use crate::app::json::{self, Fields};
use crate::engine::ChangeError;
use crate::gtfs::realtime;
use crate::net::address;
use crate::net::live::LiveSource;
use crate::timetable::Change;

impl Batch {
    pub(super) fn change(&mut self, op: &str, fields: Fields) -> Result<String> {
        let new = json::changes::read(op, fields, &self.engine)?;
        self.timed(|engine| engine.push_changes(&new))?;
        let number = self.number_new_changes();
        self.reply(json!({ "change": number }))
    }

    pub(super) fn realtime(&mut self, mut fields: Fields) -> Result<String> {
        let file: String = fields.required("file")?;
        fields.finish()?;
        ensure!(!crate::net::is_url(&file), "field \"file\" takes a path; download the message first");
        let bytes =
            LiveSource::new(&file).and_then(|source| source.fetch()).context(address::without_secrets(&file))?;
        let message = self.timed(|engine| realtime::read(engine.timetable(), &bytes)).context(file)?;
        self.put_in_force(|_, change| !change.is_live(), Some(Change::Live(message.updates)))?;
        let number = self.number_new_changes();
        self.reply(json!({
            "change": number,
            "matched": message.matched,
            "unmatched": message.unmatched,
            "unmatched_calls": message.unmatched_calls,
            "notes": message.notes,
        }))
    }

    pub(super) fn undo(&mut self, mut fields: Fields) -> Result<String> {
        let number = fields.optional("change")?.or(self.owners.last().copied());
        fields.finish()?;
        let Some(number) = number else { bail!("there is no change to undo") };
        ensure!(self.owners.binary_search(&number).is_ok(), "change {number} is not in force");
        if self.owners.last() == Some(&number) {
            let kept = self.owners.partition_point(|&owner| owner < number);
            self.timed(|engine| engine.truncate_changes(kept)).map_err(|error| no_longer_holds(&self.owners, error))?;
            self.owners.truncate(kept);
        } else {
            self.put_in_force(|owner, _| owner != number, None)?;
        }
        self.reply(json!({ "undone": number }))
    }

    pub(super) fn reset(&mut self, fields: Fields) -> Result<String> {
        fields.finish()?;
        self.put_in_force(|_, _| false, None)?;
        self.reply(())
    }

    /// Gives the next number to the changes that the present request has added, and returns it.
    fn number_new_changes(&mut self) -> u64 {
        self.changes_made += 1;
        self.owners.resize(self.engine.changes().len(), self.changes_made);
        self.changes_made
    }

    /// Works out a whole new list: the changes that stay, which are chosen by number or kind, and then `new`.
    fn put_in_force(&mut self, stays: impl Fn(u64, &Change) -> bool, new: Option<Change>) -> Result<()> {
        let listed = self.owners.iter().zip(self.engine.changes());
        let kept = listed.filter(|&(&owner, change)| stays(owner, change));
        let (owners, mut changes): (Vec<u64>, Vec<Change>) = kept.map(|(&owner, it)| (owner, it.clone())).unzip();
        changes.extend(new);
        let changed = self.timed(|engine| engine.with_user_changes(&changes));
        self.engine = changed.map_err(|error| no_longer_holds(&owners, error))?;
        self.owners = owners;
        Ok(())
    }
}

/// Names the earlier request that an error is about, if it is about one.
fn no_longer_holds(owners: &[u64], error: ChangeError) -> anyhow::Error {
    match owners.get(error.index) {
        Some(earlier) => anyhow!("change {earlier} would no longer hold: {error}"),
        None => error.into(),
    }
}
