//! The last messages of several sources, which are read in the light of each other's detours.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::alerts::Alert;
use super::error::RealtimeError;
use super::message::{Message, read_among};
use super::vehicles::VehicleReport;
use crate::timetable::Timetable;

/// Each source is known by a key, and has its last message. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Sources<K>(BTreeMap<K, Received>);

#[derive(Clone, Debug)]
struct Received {
    message: Message,
    /// A message with trip updates is read again when another's detours change.
    bytes: Option<Arc<[u8]>>,
}

impl<K> Default for Sources<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Copy + Ord> Sources<K> {
    pub fn get(&self, key: K) -> Option<&Message> {
        self.0.get(&key).map(|received| &received.message)
    }

    /// Lists the messages by their keys.
    pub fn messages(&self) -> impl Iterator<Item = (K, &Message)> {
        self.0.iter().map(|(&key, received)| (key, &received.message))
    }

    pub fn vehicles(&self) -> impl Iterator<Item = &VehicleReport> {
        self.messages().flat_map(|(_, message)| message.vehicles.iter())
    }

    pub fn alerts(&self) -> impl Iterator<Item = &Alert> {
        self.messages().flat_map(|(_, message)| message.alerts.iter())
    }

    /// Takes a source's message in place of its last, and returns the sources whose messages are now new, that one
    /// first. After an error all is as before.
    pub fn receive(&mut self, timetable: &Timetable, key: K, bytes: &[u8]) -> Result<Vec<K>, RealtimeError> {
        let message = self.read(timetable, key, bytes)?;
        let has_same_detours = message.detours == self.get(key).map(|last| last.detours.clone()).unwrap_or_default();
        let bytes = message.kinds.trip_updates.then(|| bytes.into());
        let mut next = self.clone();
        next.0.insert(key, Received { message, bytes });
        let mut renewed = vec![key];
        if !has_same_detours {
            renewed.extend(next.read_again(timetable, Some(key))?);
        }
        *self = next;
        Ok(renewed)
    }

    /// Returns what is left without the messages of some sources.
    pub fn without(&self, timetable: &Timetable, goes: impl Fn(K) -> bool) -> Result<Self, RealtimeError> {
        let (gone, left): (BTreeMap<_, _>, _) = self.0.clone().into_iter().partition(|&(key, _)| goes(key));
        let mut rest = Self(left);
        if gone.values().any(|received| received.message.kinds.detours) {
            rest.read_again(timetable, None)?;
        }
        Ok(rest)
    }

    fn read(&self, timetable: &Timetable, key: K, bytes: &[u8]) -> Result<Message, RealtimeError> {
        let others = self.messages().filter(|&(other, _)| other != key);
        let detours: Vec<_> = others.map(|(_, message)| &*message.detours).collect();
        let mut message = read_among(timetable, bytes, &detours)?;
        // Whoever holds the last updates can then tell at a glance that nothing has changed.
        if let Some(last) = self.get(key).filter(|last| last.updates == message.updates) {
            message.updates = last.updates.clone();
        }
        Ok(message)
    }

    fn read_again(&mut self, timetable: &Timetable, except: Option<K>) -> Result<Vec<K>, RealtimeError> {
        let others = self.0.iter().filter(|&(&key, _)| Some(key) != except);
        let outdated: Vec<_> = others.filter_map(|(&key, received)| Some((key, received.bytes.clone()?))).collect();
        for (key, bytes) in &outdated {
            let message = self.read(timetable, *key, bytes)?;
            self.0.insert(*key, Received { message, bytes: Some(bytes.clone()) });
        }
        Ok(outdated.into_iter().map(|(key, _)| key).collect())
    }
}
