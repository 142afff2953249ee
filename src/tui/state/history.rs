//! The user's changes, with undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use chrono::NaiveDate;

use super::world::World;
use crate::app::report::changes::{self, Description};
use crate::app::text::format::Clock;
use crate::engine::Engine;
use crate::timetable::{Change, RunName};

const LONGEST_HISTORY: usize = 200;

/// One thing that the user did. Closing a place of several stops takes several changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UserChange {
    pub changes: Arc<[Change]>,
    pub simulated: bool,
}

impl UserChange {
    pub fn new(changes: impl Into<Arc<[Change]>>) -> Self {
        Self { changes: changes.into(), simulated: false }
    }

    /// One entry for each of the [`groups`](changes::groups).
    pub fn grouped(world: &World, changes: &[Change]) -> Vec<Self> {
        let groups = changes::groups(world.timetable(), &world.places, changes);
        groups.into_iter().map(|range| Self::new(&changes[range])).collect()
    }

    /// The run that it delays or cancels.
    pub fn run(&self) -> Option<&RunName> {
        match self.changes.first()? {
            Change::Delay { run, .. } | Change::Cancel { run } => Some(run),
            _ => None,
        }
    }

    /// Parts `others` into those that cannot be without this one, and the rest.
    pub fn dependents_among(&self, others: Vec<Self>) -> (Vec<Self>, Vec<Self>) {
        let (mut dependent, mut rest) = (Vec::<Self>::new(), Vec::new());
        for entry in others {
            let is_dependent = [self].into_iter().chain(&dependent).any(|other| entry.depends_on(other));
            if is_dependent { dependent.push(entry) } else { rest.push(entry) }
        }
        (dependent, rest)
    }

    /// Whether it names a trip or a stop that `other` adds.
    fn depends_on(&self, other: &Self) -> bool {
        let names = |change: &Change, added: &Change| match (change, added) {
            (Change::Delay { run, .. } | Change::Cancel { run }, Change::AddTrip(trip)) => {
                trip.trip == run.trip || trip.runs().iter().any(|(id, _)| *id == run.trip)
            }
            (Change::AddTrip(trip), Change::AddStop(new)) => trip.calls.iter().any(|call| call.stop == new.id),
            (Change::CloseStop { stop, .. }, Change::AddStop(new)) => *stop == new.id,
            _ => false,
        };
        self.changes.iter().any(|change| other.changes.iter().any(|added| names(change, added)))
    }

    /// The first and the last service date that it touches.
    pub fn dates(&self) -> Option<(NaiveDate, NaiveDate)> {
        self.changes.first()?.dates()
    }

    /// `engine` must have it in force, or an added trip is not found.
    pub fn words(&self, engine: &Engine, clock: Clock) -> Description {
        Description::of_own(&self.changes, engine, clock)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    entries: Vec<UserChange>,
    before: VecDeque<Vec<UserChange>>,
    undone: Vec<Vec<UserChange>>,
    saved: Vec<UserChange>,
}

impl History {
    pub fn entries(&self) -> &[UserChange] {
        &self.entries
    }

    /// Takes one step that can be undone.
    pub fn replace(&mut self, entries: Vec<UserChange>) {
        if entries != self.entries {
            self.before.push_back(std::mem::replace(&mut self.entries, entries));
            self.undone.clear();
            if self.before.len() > LONGEST_HISTORY {
                self.before.pop_front();
            }
        }
    }

    /// Makes the last step go further, so that one undo takes back a whole stream of simulated disruptions.
    pub fn extend(&mut self, entries: Vec<UserChange>) {
        self.entries = entries;
    }

    /// Takes out an entry that cannot be put in force, and with it a step that did nothing else.
    pub fn withdraw(&mut self, entry: &UserChange) {
        self.entries.retain(|known| known != entry);
        self.before.pop_back_if(|before| *before == self.entries);
    }

    /// Redoes or undoes a step. False if there is none.
    pub fn travel(&mut self, is_forward: bool) -> bool {
        let Some(entries) = (if is_forward { self.undone.pop() } else { self.before.pop_back() }) else { return false };
        let left = std::mem::replace(&mut self.entries, entries);
        if is_forward {
            self.before.push_back(left);
        } else {
            self.undone.push(left);
        }
        true
    }

    pub fn mark_saved(&mut self, entries: Vec<UserChange>) {
        self.saved = entries;
    }

    /// Whether leaving now would lose anything.
    pub fn is_unsaved(&self) -> bool {
        !self.entries.is_empty() && self.entries != self.saved
    }
}

pub(crate) fn changes_of(entries: &[UserChange]) -> Vec<Change> {
    entries.iter().flat_map(|entry| entry.changes.iter().cloned()).collect()
}

/// `chosen` if one of the entries touches it, else the day of the first.
pub(crate) fn date_to_show(entries: &[UserChange], chosen: NaiveDate) -> NaiveDate {
    let mut dates = entries.iter().filter_map(UserChange::dates);
    let is_touched = dates.clone().any(|(first, last)| (first..=last).contains(&chosen));
    if is_touched { chosen } else { dates.next().map_or(chosen, |(first, _)| first) }
}
