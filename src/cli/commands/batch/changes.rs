//! The requests that alter the list of changes.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::json;

use super::Batch;
use crate::app::json::{self, Fields};
use crate::gtfs::realtime;
use crate::net::live::LiveSource;
use crate::timetable::Change;

impl Batch {
    pub(super) fn change(&mut self, op: &str, fields: Fields) -> Result<String> {
        let new = json::changes::read(op, fields, &self.engine)?;
        let number = self.add(new, |_| true)?;
        self.reply(json!({ "change": number }))
    }

    pub(super) fn realtime(&mut self, mut fields: Fields) -> Result<String> {
        let file: String = fields.required("file")?;
        fields.finish()?;
        ensure!(!crate::net::is_url(&file), "field \"file\" takes a path; download the message first");
        let bytes = LiveSource::new(&file).and_then(|source| source.fetch()).context(file.clone())?;
        let message = self.timed(|engine| realtime::read(engine.timetable(), &bytes)).context(file)?;
        let number = self.add(vec![Change::Live(message.updates)], |change| !matches!(change, Change::Live(_)))?;
        self.reply(json!({
            "change": number,
            "matched": message.matched,
            "unmatched": message.unmatched,
            "unmatched_calls": message.unmatched_calls,
            "notes": message.notes,
        }))
    }

    pub(super) fn undo(&mut self, mut fields: Fields) -> Result<String> {
        let number = fields.optional("change")?.or(self.owners.iter().copied().max());
        fields.finish()?;
        let Some(number) = number else { bail!("there is no change to undo") };
        ensure!(self.owners.contains(&number), "change {number} is not in force");
        self.put_in_force(self.listed().filter(|&(owner, _)| owner != number).collect())?;
        self.reply(json!({ "undone": number }))
    }

    pub(super) fn reset(&mut self, fields: Fields) -> Result<String> {
        fields.finish()?;
        self.put_in_force(Vec::new())?;
        self.reply(())
    }

    fn listed(&self) -> impl Iterator<Item = (u64, Change)> {
        self.owners.iter().copied().zip(self.engine.changes().iter().cloned())
    }

    /// Puts `new` after the changes that stay, and returns its number.
    fn add(&mut self, new: Vec<Change>, stays: impl Fn(&Change) -> bool) -> Result<u64> {
        let number = self.changes_made + 1;
        let kept = self.listed().filter(|(_, change)| stays(change));
        self.put_in_force(kept.chain(new.into_iter().map(|change| (number, change))).collect())?;
        self.changes_made = number;
        Ok(number)
    }

    fn put_in_force(&mut self, list: Vec<(u64, Change)>) -> Result<()> {
        let (owners, changes): (Vec<u64>, Vec<Change>) = list.into_iter().unzip();
        self.engine =
            self.timed(|engine| engine.with_user_changes(&changes)).map_err(|error| match owners[error.index] {
                earlier if earlier <= self.changes_made => anyhow!("change {earlier} would no longer hold: {error}"),
                _ => error.into(),
            })?;
        self.owners = owners;
        Ok(())
    }
}
