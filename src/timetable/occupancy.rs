//! How full a vehicle is.

use serde::Serialize;

/// What live data says of the room on board. At least one of the two is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occupancy {
    pub status: Option<OccupancyStatus>,
    /// 100 is all that the vehicle was built for, seated and standing. It can be more.
    pub percentage: Option<u32>,
}

/// GTFS-Realtime's `OccupancyStatus`, but for "no data".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum OccupancyStatus {
    Empty,
    ManySeatsAvailable,
    FewSeatsAvailable,
    StandingRoomOnly,
    CrushedStandingRoomOnly,
    Full,
    NotAcceptingPassengers,
    NotBoardable,
}

impl Occupancy {
    pub fn new(status: Option<OccupancyStatus>, percentage: Option<u32>) -> Option<Self> {
        (status.is_some() || percentage.is_some()).then_some(Self { status, percentage })
    }
}
