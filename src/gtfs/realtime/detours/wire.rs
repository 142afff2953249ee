//! The parts of the GTFS-Realtime protocol that trip modifications and their stops need.

use prost::Message;

/// An entity, as far as it concerns detours.
#[derive(Clone, PartialEq, Message)]
pub(super) struct DetourEntity {
    #[prost(string, tag = "1")]
    pub id: String,
    #[prost(bool, tag = "2")]
    pub is_deleted: bool,
    #[prost(bytes = "vec", optional, tag = "7")]
    pub stop: Option<Vec<u8>>,
    #[prost(bytes = "vec", optional, tag = "8")]
    pub modifications: Option<Vec<u8>>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct TripModifications {
    #[prost(message, repeated, tag = "1")]
    pub selected_trips: Vec<SelectedTrips>,
    #[prost(string, repeated, tag = "2")]
    pub start_times: Vec<String>,
    #[prost(string, repeated, tag = "3")]
    pub service_dates: Vec<String>,
    #[prost(message, repeated, tag = "4")]
    pub modifications: Vec<Modification>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct SelectedTrips {
    #[prost(string, repeated, tag = "1")]
    pub trip_ids: Vec<String>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Modification {
    #[prost(message, required, tag = "1")]
    pub start: StopSelector,
    #[prost(message, required, tag = "2")]
    pub end: StopSelector,
    #[prost(int32, tag = "3")]
    pub propagated_delay: i32,
    #[prost(message, repeated, tag = "4")]
    pub replacement_stops: Vec<ReplacementStop>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct StopSelector {
    #[prost(uint32, optional, tag = "1")]
    pub stop_sequence: Option<u32>,
    #[prost(string, tag = "2")]
    pub stop_id: String,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct ReplacementStop {
    #[prost(int32, optional, tag = "1")]
    pub travel_time: Option<i32>,
    #[prost(string, tag = "2")]
    pub stop_id: String,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Stop {
    #[prost(string, tag = "1")]
    pub id: String,
    #[prost(message, required, tag = "3")]
    pub name: StopName,
    #[prost(float, optional, tag = "6")]
    pub latitude: Option<f32>,
    #[prost(float, optional, tag = "7")]
    pub longitude: Option<f32>,
    #[prost(int32, tag = "13")]
    pub wheelchair_boarding: i32,
}

/// A `TranslatedString`. A stop has one name, so the languages are not read.
#[derive(Clone, PartialEq, Message)]
pub(super) struct StopName {
    #[prost(message, repeated, tag = "1")]
    pub translations: Vec<Translation>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Translation {
    #[prost(bytes = "vec", tag = "1")]
    pub text: Vec<u8>,
}
