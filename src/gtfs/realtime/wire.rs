//! The parts of the GTFS-Realtime protocol that trip updates need.

use std::borrow::Cow;

use chrono::NaiveDate;
use prost::{Enumeration, Message};

use super::error::RealtimeError;
use crate::gtfs::text::clean;
use crate::timetable::{Access, Known, Moment, OccupancyStatus, Seconds};

/// A message cut into its entities. Decoding them one by one bounds the memory, and a damaged one spoils no other.
pub(super) struct FeedMessage<'a> {
    pub header: FeedHeader,
    bytes: &'a [u8],
}

const HEADER_FIELD: usize = 1;
const ENTITY_FIELD: usize = 2;

impl<'a> FeedMessage<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, RealtimeError> {
        let malformed = |otherwise: &str| RealtimeError::Malformed(recognise(bytes).unwrap_or(otherwise).to_owned());
        let mut rest = bytes;
        let mut header = None;
        while !rest.is_empty() {
            let (field, content) = next_field(&mut rest).ok_or_else(|| malformed("it is damaged or cut short"))?;
            if field == HEADER_FIELD {
                header = Some(FeedHeader::decode(content).map_err(|_| malformed("its header is damaged"))?);
            }
        }
        Ok(Self { header: header.ok_or_else(|| malformed("it has no header"))?, bytes })
    }

    /// Returns the entities, still encoded.
    pub fn entities(&self) -> impl Iterator<Item = &'a [u8]> {
        let mut rest = self.bytes;
        let fields = std::iter::from_fn(move || next_field(&mut rest));
        fields.filter_map(|(field, content)| (field == ENTITY_FIELD).then_some(content))
    }
}

/// Reads a timestamp. Producers write zero for none, and some write milliseconds.
pub(super) fn instant(timestamp: Option<u64>) -> Option<Moment> {
    const YEAR_5138: u64 = 100_000_000_000;
    let seconds = timestamp.filter(|&it| it > 0).map(|it| if it < YEAR_5138 { it } else { it / 1000 })?;
    (seconds < YEAR_5138).then_some(Moment(seconds as i64))
}

pub(super) fn parse_date(date: &str) -> Option<NaiveDate> {
    ["%Y%m%d", "%Y-%m-%d"].iter().find_map(|format| NaiveDate::parse_from_str(date, format).ok())
}

/// Reads a text for riders, unless it is blank. One in a wrong encoding must not cost the update its times.
pub(super) fn text(bytes: &[u8]) -> Option<String> {
    Some(clean(&String::from_utf8_lossy(bytes)).into_owned()).filter(|text| !text.is_empty())
}

/// Takes one field off the front: its number and its content.
fn next_field<'a>(rest: &mut &'a [u8]) -> Option<(usize, &'a [u8])> {
    let key = prost::decode_length_delimiter(&mut *rest).ok()?;
    let (field, wire_type) = (key >> 3, key & 7);
    let length = match wire_type {
        2 => prost::decode_length_delimiter(&mut *rest).ok()?,
        _ if field <= ENTITY_FIELD => return None,
        0 => rest.iter().position(|byte| byte & 0x80 == 0)? + 1,
        1 => 8,
        5 => 4,
        _ => return None,
    };
    Some((field, rest.split_off(..length)?))
}

/// Recognises what people give in place of a message.
fn recognise(bytes: &[u8]) -> Option<&'static str> {
    if bytes.is_empty() {
        return Some("it is empty");
    }
    // A real message starts with a line feed and the header's length, which may look like any of these.
    match bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes) {
        [b'<', ..] | [b'\r' | b'\n' | b' ', .., b'>'] | [b'\r' | b'\n' | b' ', .., b'>', b'\n'] => {
            Some("it is a web page or XML")
        }
        [b'{' | b'[', ..] => Some("it is JSON; ask for the protobuf form"),
        [b'h', b'e', b'a', b'd', b'e', b'r', ..] => Some("it is protobuf's text form; ask for the binary one"),
        [0x1F, 0x8B, ..] => Some("it is packed with gzip; unpack it first"),
        [b'P', b'K', ..] => Some("it is a zip file, perhaps the timetable feed"),
        _ => None,
    }
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct FeedHeader {
    #[prost(uint64, optional, tag = "3")]
    pub timestamp: Option<u64>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct FeedEntity {
    #[prost(string, tag = "1")]
    pub id: String,
    #[prost(bool, tag = "2")]
    pub is_deleted: bool,
    #[prost(message, optional, tag = "3")]
    pub trip_update: Option<TripUpdate>,
    #[prost(bytes = "vec", optional, tag = "4")]
    pub vehicle: Option<Vec<u8>>,
    #[prost(bytes = "vec", optional, tag = "5")]
    pub alert: Option<Vec<u8>>,
    #[prost(bytes = "vec", optional, tag = "8")]
    pub modifications: Option<Vec<u8>>,
}

impl FeedEntity {
    /// Decodes an entity, and trims and normalises its values as the import does a feed's.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let mut entity = Self::decode(bytes).ok()?;
        tidy(&mut entity.id);
        if let Some(TripUpdate { trip, stops, properties, .. }) = &mut entity.trip_update {
            trip.tidy();
            [&mut properties.trip_id, &mut properties.start_date, &mut properties.start_time]
                .into_iter()
                .for_each(tidy);
            stops.iter_mut().flat_map(|stop| [&mut stop.stop_id, &mut stop.properties.assigned_stop_id]).for_each(tidy);
        }
        Some(entity)
    }
}

/// Trims and normalises a value.
pub(super) fn tidy(value: &mut String) {
    match clean(value) {
        Cow::Borrowed(same) if same.len() == value.len() => {}
        cleaned => *value = cleaned.into_owned(),
    }
}

/// Here and below, producers write an empty string as readily as none, so the two are not told apart.
#[derive(Clone, PartialEq, Message)]
pub(super) struct TripUpdate {
    #[prost(message, required, tag = "1")]
    pub trip: TripDescriptor,
    #[prost(message, repeated, tag = "2")]
    pub stops: Vec<StopTimeUpdate>,
    #[prost(message, required, tag = "3")]
    pub vehicle: VehicleDescriptor,
    #[prost(uint64, optional, tag = "4")]
    pub timestamp: Option<u64>,
    #[prost(int32, optional, tag = "5")]
    pub delay: Option<i32>,
    #[prost(message, required, tag = "6")]
    pub properties: TripProperties,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct TripDescriptor {
    #[prost(string, tag = "1")]
    pub trip_id: String,
    #[prost(string, tag = "2")]
    pub start_time: String,
    #[prost(string, tag = "3")]
    pub start_date: String,
    #[prost(enumeration = "TripRelationship", tag = "4")]
    pub relationship: i32,
    #[prost(string, tag = "5")]
    pub route_id: String,
    #[prost(uint32, optional, tag = "6")]
    pub direction_id: Option<u32>,
    #[prost(message, optional, tag = "7")]
    pub modified_trip: Option<ModifiedTripSelector>,
}

impl TripDescriptor {
    /// Tidies its values. Those that name a modified trip take the place of its own, which should be empty.
    pub fn tidy(&mut self) {
        if let Some(modified) = &mut self.modified_trip {
            tidy(&mut modified.modifications_id);
            let stated = [&modified.affected_trip_id, &modified.start_date, &modified.start_time];
            for (own, stated) in [&mut self.trip_id, &mut self.start_date, &mut self.start_time].into_iter().zip(stated)
            {
                if !stated.is_empty() {
                    own.clone_from(stated);
                }
            }
        }
        [&mut self.trip_id, &mut self.route_id, &mut self.start_date, &mut self.start_time].into_iter().for_each(tidy);
    }
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct ModifiedTripSelector {
    #[prost(string, tag = "1")]
    pub modifications_id: String,
    #[prost(string, tag = "2")]
    affected_trip_id: String,
    #[prost(string, tag = "3")]
    start_time: String,
    #[prost(string, tag = "4")]
    start_date: String,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct VehicleDescriptor {
    #[prost(bytes = "vec", tag = "1")]
    pub id: Vec<u8>,
    #[prost(bytes = "vec", tag = "2")]
    pub label: Vec<u8>,
    #[prost(int32, tag = "4")]
    wheelchair_accessible: i32,
}

impl VehicleDescriptor {
    /// `NO_VALUE` leaves the feed's value, while `UNKNOWN` replaces it.
    pub fn step_free(&self) -> Option<Known> {
        match self.wheelchair_accessible {
            1 => Some(Known::Unknown),
            2 => Some(Known::Yes),
            3 => Some(Known::No),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Enumeration)]
pub(super) enum TripRelationship {
    Scheduled = 0,
    Added = 1,
    Unscheduled = 2,
    Canceled = 3,
    Replacement = 5,
    Duplicated = 6,
    Deleted = 7,
    New = 8,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct TripProperties {
    #[prost(string, tag = "1")]
    pub trip_id: String,
    #[prost(string, tag = "2")]
    pub start_date: String,
    #[prost(string, tag = "3")]
    pub start_time: String,
    #[prost(bytes = "vec", tag = "5")]
    pub trip_headsign: Vec<u8>,
    #[prost(bytes = "vec", tag = "6")]
    pub trip_short_name: Vec<u8>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct StopTimeUpdate {
    #[prost(uint32, optional, tag = "1")]
    pub stop_sequence: Option<u32>,
    #[prost(message, required, tag = "2")]
    pub arrival: StopTimeEvent,
    #[prost(message, required, tag = "3")]
    pub departure: StopTimeEvent,
    #[prost(string, tag = "4")]
    pub stop_id: String,
    #[prost(enumeration = "StopRelationship", tag = "5")]
    pub relationship: i32,
    #[prost(message, required, tag = "6")]
    pub properties: StopTimeProperties,
    #[prost(int32, optional, tag = "7")]
    pub departure_occupancy_status: Option<i32>,
}

impl StopTimeUpdate {
    pub fn occupancy(&self) -> Option<OccupancyStatus> {
        occupancy_status(self.departure_occupancy_status?)
    }

    /// Tells whether nobody gets on or off here.
    pub fn is_skipped(&self) -> bool {
        self.relationship() == StopRelationship::Skipped
            || [self.properties.pickup(), self.properties.drop_off()] == [Some(Access::Barred); 2]
    }

    /// Returns the id of the stop at which it has the vehicle, which may be empty.
    pub fn named_stop(&self) -> &str {
        let assigned = &self.properties.assigned_stop_id;
        if assigned.is_empty() { &self.stop_id } else { assigned }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Enumeration)]
pub(super) enum StopRelationship {
    Scheduled = 0,
    Skipped = 1,
    NoData = 2,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct StopTimeProperties {
    #[prost(string, tag = "1")]
    pub assigned_stop_id: String,
    #[prost(bytes = "vec", tag = "2")]
    pub stop_headsign: Vec<u8>,
    #[prost(int32, optional, tag = "3")]
    pickup_type: Option<i32>,
    #[prost(int32, optional, tag = "4")]
    drop_off_type: Option<i32>,
}

impl StopTimeProperties {
    pub fn pickup(&self) -> Option<Access> {
        access(self.pickup_type?)
    }

    pub fn drop_off(&self) -> Option<Access> {
        access(self.drop_off_type?)
    }
}

pub(super) fn occupancy_status(number: i32) -> Option<OccupancyStatus> {
    match number {
        0 => Some(OccupancyStatus::Empty),
        1 => Some(OccupancyStatus::ManySeatsAvailable),
        2 => Some(OccupancyStatus::FewSeatsAvailable),
        3 => Some(OccupancyStatus::StandingRoomOnly),
        4 => Some(OccupancyStatus::CrushedStandingRoomOnly),
        5 => Some(OccupancyStatus::Full),
        6 => Some(OccupancyStatus::NotAcceptingPassengers),
        8 => Some(OccupancyStatus::NotBoardable),
        _ => None,
    }
}

fn access(number: i32) -> Option<Access> {
    match number {
        0 => Some(Access::Regular),
        1 => Some(Access::Barred),
        2 => Some(Access::PhoneAhead),
        3 => Some(Access::OnRequest),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq, Message)]
pub(super) struct StopTimeEvent {
    #[prost(int32, optional, tag = "1")]
    pub delay: Option<i32>,
    /// Zero stands for none.
    #[prost(int64, tag = "2")]
    pub time: i64,
    /// Zero stands for none.
    #[prost(int64, tag = "4")]
    pub scheduled_time: i64,
}

impl StopTimeEvent {
    pub fn scheduled(self) -> Option<Moment> {
        (self.scheduled_time != 0).then_some(Moment(self.scheduled_time))
    }

    /// Returns the instant that it states: its time, else its delay from its own schedule or from `planned`.
    pub fn moment(self, planned: Option<Moment>) -> Option<Moment> {
        if self.time != 0 {
            return Some(Moment(self.time));
        }
        Some(self.scheduled().or(planned)? + Seconds(self.delay?))
    }
}
