//! The state of each realtime source.

use std::time::Duration;

use crate::advice::live;
use crate::advice::vehicles::Crowding;
use crate::gtfs::realtime::Message;
use crate::net::live::LiveSource;
use crate::timetable::{LiveRun, LiveUpdates, Moment, Seconds};

#[derive(Clone, Debug)]
pub(crate) struct Live {
    pub feeds: Vec<Feed>,
    pub interval: Duration,
}

#[derive(Clone, Debug)]
pub(crate) struct Feed {
    pub source: LiveSource,
    /// The last good one, and when it was made or else received.
    pub message: Option<(Message, Moment)>,
    /// Why the last poll failed.
    pub fault: Option<String>,
}

impl Feed {
    /// One that has not been polled yet.
    pub fn new(source: LiveSource) -> Self {
        Self { source, message: None, fault: None }
    }
}

impl Live {
    /// Each with the index of its source. A source of vehicles or alerts has none, so its polls cost the engine nothing.
    pub fn updates(&self) -> Vec<(usize, LiveUpdates)> {
        let updates = |(index, feed): (usize, &Feed)| {
            let (message, _) = feed.message.as_ref()?;
            (!message.kinds.only_informs()).then(|| (index, message.updates.clone()))
        };
        self.feeds.iter().enumerate().filter_map(updates).collect()
    }

    /// What the sources say of each run.
    pub fn runs(&self) -> impl Iterator<Item = &LiveRun> {
        self.feeds.iter().flat_map(|feed| &feed.message).flat_map(|(message, _)| message.updates.runs.iter())
    }

    /// How full the vehicles are `now`, or at the instant `asked` about.
    pub fn crowding(&self, now: Moment, asked: Moment) -> Crowding<'_> {
        let messages = self.feeds.iter().flat_map(|feed| &feed.message);
        Crowding::new(messages.flat_map(|(message, _)| message.vehicles.iter()), now, asked)
    }

    pub fn run_count(&self) -> usize {
        self.runs().count()
    }

    pub fn is_stale(&self, age: Seconds) -> bool {
        live::is_stale(age, Some(self.interval))
    }
}
