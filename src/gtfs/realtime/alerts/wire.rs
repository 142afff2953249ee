//! The parts of the GTFS-Realtime protocol that alerts need.

use prost::Message;

use crate::gtfs::realtime::wire::TripDescriptor;

/// An entity without its other kinds of content, so that those are passed over and not decoded again.
#[derive(Clone, PartialEq, Message)]
pub(super) struct AlertEntity {
    #[prost(string, tag = "1")]
    pub id: String,
    #[prost(bool, tag = "2")]
    pub is_deleted: bool,
    #[prost(bytes = "vec", optional, tag = "5")]
    pub alert: Option<Vec<u8>>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Alert {
    #[prost(message, repeated, tag = "1")]
    pub periods: Vec<TimeRange>,
    #[prost(message, repeated, tag = "5")]
    pub selectors: Vec<EntitySelector>,
    #[prost(int32, tag = "6")]
    pub cause: i32,
    #[prost(int32, tag = "7")]
    pub effect: i32,
    #[prost(message, required, tag = "8")]
    pub url: TranslatedString,
    #[prost(message, required, tag = "10")]
    pub header: TranslatedString,
    #[prost(message, required, tag = "11")]
    pub description: TranslatedString,
    #[prost(int32, tag = "14")]
    pub severity: i32,
}

impl Alert {
    /// Counts its periods, informed entities and translations.
    pub fn part_count(&self) -> usize {
        let translations = [&self.url, &self.header, &self.description].map(|text| text.translations.len());
        self.periods.len() + self.selectors.len() + translations.iter().sum::<usize>()
    }
}

/// Zero stands for an open end.
#[derive(Clone, Copy, PartialEq, Message)]
pub(super) struct TimeRange {
    #[prost(uint64, tag = "1")]
    pub start: u64,
    #[prost(uint64, tag = "2")]
    pub end: u64,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct EntitySelector {
    #[prost(string, tag = "1")]
    pub agency_id: String,
    #[prost(string, tag = "2")]
    pub route_id: String,
    #[prost(int32, optional, tag = "3")]
    pub route_type: Option<i32>,
    #[prost(message, required, tag = "4")]
    pub trip: TripDescriptor,
    #[prost(string, tag = "5")]
    pub stop_id: String,
    #[prost(uint32, optional, tag = "6")]
    pub direction_id: Option<u32>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct TranslatedString {
    #[prost(message, repeated, tag = "1")]
    pub translations: Vec<Translation>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Translation {
    #[prost(bytes = "vec", tag = "1")]
    pub text: Vec<u8>,
    #[prost(bytes = "vec", tag = "2")]
    pub language: Vec<u8>,
}
