//! The requests that alter the list of changes.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::json;

use super::Batch;
use crate::advice::alerts::Alerts;
use crate::app::input::language;
use crate::app::json::{self, Fields};
use crate::engine::ChangeError;
use crate::gtfs::realtime::Sources;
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
        let name: Option<String> = fields.optional("source")?;
        fields.finish()?;
        ensure!(!crate::net::is_url(&file), "field \"file\" takes a path; download the message first");
        let bytes =
            LiveSource::new(&file).and_then(|source| source.fetch()).context(address::without_secrets(&file))?;
        let number = self.changes_made + 1;
        let (mut messages, names) = (self.messages.clone(), self.source_names.clone());
        let messages = self.timed(|engine| {
            messages.receive(engine.timetable(), number, &bytes)?;
            let is_replaced = |earlier: u64| earlier != number && names.get(&earlier) == name.as_ref();
            messages.without(engine.timetable(), is_replaced)
        });
        let messages = messages.context(file)?;
        let message = messages.get(number).expect("it has just been received").clone();
        self.put_in_force(messages, |_| true, Some(Change::Live(message.updates)))?;
        self.number_new_changes();
        self.source_names.extend(name.map(|name| (number, name)));
        self.reply(json!({
            "change": number,
            "matched": message.matched,
            "unmatched": message.unmatched,
            "unmatched_calls": message.unmatched_calls,
            "vehicles": message.vehicles.len(),
            "alerts": message.alerts.len(),
            "notes": message.notes,
        }))
    }

    pub(super) fn undo(&mut self, mut fields: Fields) -> Result<String> {
        let number = fields.optional("change")?.or(self.owners.last().copied());
        fields.finish()?;
        let Some(number) = number else { bail!("there is no change to undo") };
        ensure!(self.owners.binary_search(&number).is_ok(), "change {number} is not in force");
        if self.owners.last() == Some(&number) && self.messages.get(number).is_none() {
            let kept = self.owners.partition_point(|&owner| owner < number);
            self.timed(|engine| engine.truncate_changes(kept)).map_err(|error| no_longer_holds(&self.owners, error))?;
            self.owners.truncate(kept);
        } else {
            let messages = self.messages.without(self.engine.timetable(), |owner| owner == number)?;
            self.put_in_force(messages, |owner| owner != number, None)?;
        }
        self.reply(json!({ "undone": number }))
    }

    pub(super) fn reset(&mut self, fields: Fields) -> Result<String> {
        fields.finish()?;
        self.put_in_force(Sources::default(), |_| false, None)?;
        self.reply(())
    }

    /// Gives the next number to the changes that the present request has added, and returns it.
    fn number_new_changes(&mut self) -> u64 {
        self.changes_made += 1;
        self.owners.resize(self.engine.changes().len(), self.changes_made);
        self.changes_made
    }

    /// Works out a whole new list: the changes whose number `stays`, the live ones as `messages` has them, and then `new`.
    fn put_in_force(&mut self, messages: Sources<u64>, stays: impl Fn(u64) -> bool, new: Option<Change>) -> Result<()> {
        let renewed = |(&owner, change): (&u64, &Change)| match change {
            Change::Live(_) => Some((owner, Change::Live(messages.get(owner)?.updates.clone()))),
            _ => Some((owner, change.clone())),
        };
        let kept = self.owners.iter().zip(self.engine.changes()).filter(|&(&owner, _)| stays(owner));
        let (owners, mut changes): (Vec<u64>, Vec<Change>) = kept.filter_map(renewed).unzip();
        changes.extend(new);
        let changed = self.timed(|engine| engine.with_user_changes(&changes));
        self.engine = changed.map_err(|error| no_longer_holds(&owners, error))?;
        self.owners = owners;
        self.source_names.retain(|&owner, _| messages.get(owner).is_some());
        self.alerts = Alerts::new(self.engine.timetable(), messages.alerts(), language::of_locale());
        self.messages = messages;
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
