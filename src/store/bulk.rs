//! Decodes the two large sections, the trips and the calls.
//!
//! The encoding is that of [`codec`](super::codec). Going through serde takes three times as long.

use std::sync::Arc;

use crate::base::memory::vec_to_fill;
use crate::timetable::{
    CallTime, DaySetId, DirectionId, Headway, Known, LineId, Lists, PatternId, Seconds, SharedText, TextId, TimingId,
    Trip,
};

/// The bytes that are still to be decoded. Each method returns `None` if they do not start with what it reads.
pub(super) struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    /// Reads a list whose items take at least `least_bytes` each.
    #[inline]
    pub fn list<T>(&mut self, least_bytes: usize, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let count = self.length(least_bytes)?;
        let mut items = vec_to_fill(count);
        for _ in 0..count {
            items.push(item(self)?);
        }
        Some(items)
    }

    /// Reads the trips, whose ids stay in the `section`. What is still to be decoded must be the end of that.
    pub fn trips(&mut self, section: &Arc<Vec<u8>>) -> Option<Vec<Trip>> {
        const FIELDS: usize = 13;
        self.list(FIELDS, |reader| reader.trip(section))
    }

    pub fn timings(mut self) -> Option<Lists<TimingId, CallTime>> {
        const FIELDS: usize = 2;
        let mut times = vec_to_fill(self.0.len() / FIELDS);
        let mut starts = vec![0];
        for _ in 0..self.length(1)? {
            for _ in 0..self.length(FIELDS)? {
                times.push(CallTime { arrival: self.seconds()?, departure: self.seconds()? });
            }
            starts.push(times.len().try_into().ok()?);
        }
        times.shrink_to_fit();
        Some(Lists::from_parts(starts, times))
    }

    /// A length is believed only if the bytes that are left can hold so many items.
    #[inline(always)]
    fn length(&mut self, least_bytes: usize) -> Option<usize> {
        let length = self.number()? as usize;
        (length <= self.0.len() / least_bytes).then_some(length)
    }

    #[inline(always)]
    fn trip(&mut self, section: &Arc<Vec<u8>>) -> Option<Trip> {
        Some(Trip {
            id: self.text(section)?,
            line: LineId(self.number()?),
            pattern: PatternId(self.number()?),
            timing: TimingId(self.number()?),
            start: self.seconds()?,
            zone_shift: self.seconds()?,
            days: DaySetId(self.number()?),
            headsign: TextId(self.number()?),
            name: TextId(self.number()?),
            direction: if self.flag()? { Some(DirectionId::from_code(self.number()?)?) } else { None },
            headway: if self.flag()? { Some(Headway { interval: self.seconds()?, exact: self.flag()? }) } else { None },
            step_free: self.known()?,
            bicycles: self.known()?,
        })
    }

    #[inline(always)]
    pub fn number(&mut self) -> Option<u32> {
        let (number, rest) = match *self.0 {
            [251, a, b, ref rest @ ..] => (u16::from_le_bytes([a, b]).into(), rest),
            [byte @ ..=250, ref rest @ ..] => (byte.into(), rest),
            [252, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return None,
        };
        self.0 = rest;
        Some(number)
    }

    /// The lowest bit is the sign.
    #[inline(always)]
    fn seconds(&mut self) -> Option<Seconds> {
        self.number().map(|number| Seconds((number >> 1).cast_signed() ^ -(number & 1).cast_signed()))
    }

    #[inline]
    fn flag(&mut self) -> Option<bool> {
        [false, true].get(usize::from(*self.0.split_off_first()?)).copied()
    }

    #[inline]
    fn known(&mut self) -> Option<Known> {
        [Known::Unknown, Known::Yes, Known::No].get(self.number()? as usize).copied()
    }

    #[inline]
    fn text(&mut self, section: &Arc<Vec<u8>>) -> Option<SharedText> {
        let length = self.length(1)?;
        let start = section.len() - self.0.len();
        self.0 = &self.0[length..];
        SharedText::within(section, start..start + length)
    }
}
