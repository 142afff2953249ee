//! Reads a message's alerts. Which of them a rider is told is for [`advice`](crate::advice) to say.

mod kinds;
mod selector;
mod text;
mod wire;

use std::sync::Arc;

use prost::Message as _;

pub(crate) use self::kinds::{Cause, Effect, Severity};
pub(crate) use self::selector::Selector;
use self::selector::{Matcher, Meanings};
pub(crate) use self::text::{Languages, Translated};
use super::limits::MAX_ENTITY_BYTES;
use super::wire::{FeedMessage, instant};
use crate::gtfs::text::clean;
use crate::timetable::{Moment, Timetable};

const MAX_ALERTS: usize = 10_000;
/// The most periods, informed entities and translations that all the alerts of a message may have.
const MAX_PARTS: usize = 200_000;
/// These three are in characters.
const LONGEST_ID: usize = 200;
const LONGEST_LINE: usize = 2_000;
const LONGEST_DESCRIPTION: usize = 10_000;

/// What a publisher tells riders in words.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Alert {
    /// The entity's id.
    pub id: String,
    /// An alert that states none has one with open ends.
    pub periods: Vec<Period>,
    /// Those of its informed entities that make sense in the timetable.
    pub selectors: Vec<Selector>,
    pub cause: Option<Cause>,
    pub effect: Option<Effect>,
    pub severity: Option<Severity>,
    pub header: Translated,
    pub description: Translated,
    pub url: Translated,
}

/// A stretch of time that includes its start and not its end. Either may be open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub start: Option<Moment>,
    pub end: Option<Moment>,
}

impl Period {
    /// Returns `None` for one that starts beyond all dates.
    fn read(range: wire::TimeRange) -> Option<Self> {
        let start = if range.start == 0 { None } else { Some(instant(Some(range.start))?) };
        Some(Self { start, end: instant(Some(range.end)) })
    }

    /// Tells whether it holds some instant from `from` to `until`, both included.
    pub fn overlaps(self, from: Moment, until: Moment) -> bool {
        let first = self.start.map_or(from, |start| start.max(from));
        first <= until && self.end.is_none_or(|end| first < end)
    }
}

/// Why an alert is not read.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("its alert is damaged")]
    Damaged,
    #[error("its alert has neither a text nor an effect")]
    Blank,
    #[error("the message has over {MAX_ALERTS} alerts, or over {MAX_PARTS} periods, entities and texts in them")]
    TooMany,
}

/// The alerts of one message.
pub(super) struct Reading {
    pub alerts: Arc<[Alert]>,
    /// The index of each entity whose alert is skipped, and why.
    pub skipped: Vec<(usize, Fault)>,
}

pub(super) fn read(timetable: &Timetable, message: &FeedMessage) -> Reading {
    let mut matcher = Matcher::new(timetable);
    let mut unsettled: Vec<(Alert, Vec<Meanings>)> = Vec::new();
    let mut skipped = Vec::new();
    let mut part_count = 0;
    for (index, bytes) in message.entities().enumerate().filter(|(_, bytes)| bytes.len() <= MAX_ENTITY_BYTES) {
        let Some((id, encoded)) = alert_of(bytes) else { continue };
        match wire::Alert::decode(encoded.as_slice()) {
            Ok(encoded) if unsettled.len() < MAX_ALERTS && part_count + encoded.part_count() <= MAX_PARTS => {
                let alert = Alert::new(id, &encoded);
                if alert.header.is_empty() && alert.description.is_empty() && alert.effect.is_none() {
                    skipped.push((index, Fault::Blank));
                    continue;
                }
                part_count += encoded.part_count();
                unsettled.push((alert, encoded.selectors.iter().map(|it| matcher.meanings(it)).collect()));
            }
            Ok(_) => skipped.push((index, Fault::TooMany)),
            Err(_) => skipped.push((index, Fault::Damaged)),
        }
    }
    let settle = |(alert, meanings): (Alert, Vec<Meanings>)| Alert {
        selectors: meanings.into_iter().flat_map(|meanings| matcher.settle(meanings)).collect(),
        ..alert
    };
    Reading { alerts: unsettled.into_iter().map(settle).collect(), skipped }
}

/// Returns an entity's id and its alert, still encoded. An entity that is damaged as a whole is counted elsewhere.
fn alert_of(entity: &[u8]) -> Option<(String, Vec<u8>)> {
    let entity = wire::AlertEntity::decode(entity).ok().filter(|entity| !entity.is_deleted)?;
    Some((clean(&entity.id).into_owned(), entity.alert?))
}

impl Alert {
    fn new(id: String, encoded: &wire::Alert) -> Self {
        let periods: Vec<Period> = encoded.periods.iter().copied().filter_map(Period::read).collect();
        Self {
            id: text::cut(id, LONGEST_ID),
            periods: if encoded.periods.is_empty() { vec![Period::default()] } else { periods },
            selectors: Vec::new(),
            cause: Cause::from_code(encoded.cause),
            effect: Effect::from_code(encoded.effect),
            severity: Severity::from_code(encoded.severity),
            header: Translated::line(&encoded.header, LONGEST_LINE),
            description: Translated::paragraphs(&encoded.description, LONGEST_DESCRIPTION),
            url: Translated::line(&encoded.url, LONGEST_LINE),
        }
    }
}
