//! The number by which a search knows a run.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8, u32x8};

use super::RouteTripId;
use crate::timetable::MAX_TRIPS;

const TRIP_BITS: u32 = 24;
const _: () = assert!(MAX_TRIPS < 1 << TRIP_BITS);

/// The number of a day's view in the high byte and a route trip below it. Of two runs of one route, the one with
/// the smaller key is the earlier. In a stored transfer the high byte is the offset from the source run's day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RunKey(u32);

impl RunKey {
    /// No run is earlier.
    pub const FIRST: Self = Self(0);
    /// Every run is earlier.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn new(view: u8, route_trip: RouteTripId) -> Self {
        Self(u32::from(view) << TRIP_BITS | route_trip.0)
    }

    #[inline]
    pub fn relative(day_offset: i32, route_trip: RouteTripId) -> Self {
        Self::new(day_offset as u8, route_trip)
    }

    pub fn to_bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    #[inline]
    pub fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(u32::from_le_bytes(bytes))
    }

    /// Turns a key relative to the day of `source` into one of the search.
    #[inline]
    pub fn seen_from(self, source: Self) -> Self {
        Self(self.0.wrapping_add(source.0 >> TRIP_BITS << TRIP_BITS))
    }

    /// Puts itself in place of the keys before the first that is no later than itself, and counts them.
    #[inline(always)]
    pub fn lower_leading(self, keys: &mut [Self; 8]) -> usize {
        // Choosing better instructions at run time would cost more than so small a step could gain.
        dispatch!(Level::baseline(), simd => self.lower_leading_with(simd, keys))
    }

    #[inline(always)]
    fn lower_leading_with<S: Simd>(self, simd: S, keys: &mut [Self; 8]) -> usize {
        let old = u32x8::load_array(simd, keys.map(|key| key.0));
        let new = u32x8::splat(simd, self.0);
        let count = old.simd_gt(new).to_bitmask().trailing_ones();
        let is_leading = i32x8::splat(simd, count as i32).simd_gt(i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]));
        *keys = <[u32; 8]>::from(is_leading.select(new, old)).map(Self);
        count as usize
    }

    #[inline]
    pub fn view(self) -> u8 {
        (self.0 >> TRIP_BITS) as u8
    }

    #[inline]
    pub fn day_offset(self) -> i32 {
        self.0 as i32 >> TRIP_BITS
    }

    #[inline]
    pub fn route_trip(self) -> RouteTripId {
        RouteTripId(self.0 & ((1 << TRIP_BITS) - 1))
    }
}
