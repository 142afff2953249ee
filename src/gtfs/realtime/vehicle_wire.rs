//! The parts of the GTFS-Realtime protocol that vehicle positions need.

use prost::Message;

use super::wire::{TripDescriptor, VehicleDescriptor, occupancy_status, tidy};
use crate::timetable::{Occupancy, Position};

/// A vehicle that holds more than this has a broken counter.
const HIGHEST_PERCENTAGE: u32 = 500;

#[derive(Clone, PartialEq, Message)]
pub(super) struct VehiclePosition {
    #[prost(message, required, tag = "1")]
    pub trip: TripDescriptor,
    #[prost(message, optional, tag = "2")]
    pub position: Option<Coordinates>,
    #[prost(uint32, optional, tag = "3")]
    pub current_stop_sequence: Option<u32>,
    #[prost(int32, optional, tag = "4")]
    current_status: Option<i32>,
    #[prost(uint64, optional, tag = "5")]
    pub timestamp: Option<u64>,
    #[prost(string, tag = "7")]
    pub stop_id: String,
    #[prost(message, required, tag = "8")]
    pub vehicle: VehicleDescriptor,
    #[prost(int32, optional, tag = "9")]
    occupancy_status: Option<i32>,
    #[prost(uint32, optional, tag = "10")]
    occupancy_percentage: Option<u32>,
}

impl VehiclePosition {
    /// Decodes it, and trims and normalises its ids.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let mut position = Self::decode(bytes).ok()?;
        position.trip.tidy();
        tidy(&mut position.stop_id);
        Some(position)
    }

    /// Tells whether the status is `INCOMING_AT` or `STOPPED_AT`.
    pub fn is_at_stop(&self) -> bool {
        matches!(self.current_status, Some(0 | 1))
    }

    pub fn occupancy(&self) -> Option<Occupancy> {
        let percentage = self.occupancy_percentage.filter(|&it| it <= HIGHEST_PERCENTAGE);
        Occupancy::new(self.occupancy_status.and_then(occupancy_status), percentage)
    }
}

#[derive(Clone, Copy, PartialEq, Message)]
pub(super) struct Coordinates {
    #[prost(float, optional, tag = "1")]
    pub latitude: Option<f32>,
    #[prost(float, optional, tag = "2")]
    pub longitude: Option<f32>,
}

impl Coordinates {
    /// Returns `None` unless it is a place on the earth. A receiver without a fix says 0, 0.
    pub fn position(self) -> Option<Position> {
        // By way of the shortest decimals that give the float, 47.1 stays 47.1.
        let widen = |degrees: f32| degrees.to_string().parse().ok();
        let position = Position { latitude: widen(self.latitude?)?, longitude: widen(self.longitude?)? };
        (position.is_on_earth() && (position.latitude, position.longitude) != (0.0, 0.0)).then_some(position)
    }
}
