//! The stored form of one route trip's transfers, for all the days of one batch.
//!
//! A record is its length, the number of distinct day sets, those sets, and the transfers in the order of their calls:
//! the target run in four bytes, a day set's index, how many calls on from the last transfer it starts, and the call at
//! which the target is boarded. Numbers are LEB128. A route trip that does not run in the batch has the length 0.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use crate::engine::network::{RouteStopId, RouteTripId, Routes, RunKey};
use crate::engine::support::branchless::Filler;
use crate::engine::transfers::{CHUNK_TRIPS, ClassMask, Kept, RunWriter, Transfer};
use crate::timetable::Id;

/// No transfer takes fewer bytes.
pub const TRANSFER_BYTES: usize = 7;

fn put_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline(always)]
fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let (mut number, mut shift) = (0, 0);
    while shift < usize::BITS {
        let byte = *bytes.split_off_first()?;
        number |= usize::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
    None
}

#[inline]
pub fn take_array<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (array, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*array)
}

pub fn put_absent(bytes: &mut Vec<u8>) {
    put_number(bytes, 0);
}

/// `kept` is as the reducer leaves it.
pub fn put_record(bytes: &mut Vec<u8>, routes: &Routes, route_trip: RouteTripId, kept: &[Kept]) {
    let (mut sets, mut calls) = (Vec::new(), Vec::with_capacity(kept.len() * 8));
    let mut numbers: FxHashMap<ClassMask, usize> = FxHashMap::default();
    let mut last = routes.trips[route_trip].first;
    for &Kept { from, transfer, classes } in by_call(routes, route_trip, kept).flatten() {
        let next = numbers.len();
        let number = *numbers.entry(classes).or_insert_with(|| {
            sets.extend(classes.to_le_bytes());
            next
        });
        calls.extend(transfer.run.to_bytes());
        put_number(&mut calls, number);
        put_number(&mut calls, from.index() - std::mem::replace(&mut last, from).index());
        put_number(
            &mut calls,
            transfer.route_stop.previous().index() - routes.trips[transfer.run.route_trip()].first.index(),
        );
    }
    let mut head = Vec::new();
    put_number(&mut head, numbers.len());
    put_number(bytes, head.len() + sets.len() + calls.len());
    [head, sets, calls].iter().for_each(|leg| bytes.extend_from_slice(leg));
}

/// Splits the reducer's result into one slice for each call of the route trip, in order.
pub fn by_call<'a>(
    routes: &Routes,
    route_trip: RouteTripId,
    mut kept: &'a [Kept],
) -> impl Iterator<Item = &'a [Kept]> + use<'a> {
    let route = routes.route_of(route_trip);
    route.first.until(route.end).map(move |route_stop| {
        let count = kept.iter().rev().take_while(|it| it.from == route_stop).count();
        let here;
        (kept, here) = kept.split_at(kept.len() - count);
        here
    })
}

/// Where each record lies among a chunk's bytes. It ends early at one that is unsound.
pub fn find_records(chunk: &[u8]) -> Vec<Range<u32>> {
    let mut rest = chunk;
    let next = || {
        let length = take_number(&mut rest)?;
        rest.split_off(..length)?;
        let end = u32::try_from(chunk.len() - rest.len()).ok()?;
        Some(end - length as u32..end)
    };
    std::iter::from_fn(next).take(CHUNK_TRIPS).collect()
}

/// Returns the target run and the three numbers, which nearly always take a byte each.
#[inline(always)]
fn take_transfer(bytes: &mut &[u8]) -> Option<(RunKey, [usize; 3])> {
    let (&[a, b, c, d, set, step, call], rest) = bytes.split_first_chunk::<TRANSFER_BYTES>()?;
    let run = RunKey::from_bytes([a, b, c, d]);
    if set | step | call < 0x80 {
        *bytes = rest;
        return Some((run, [set.into(), step.into(), call.into()]));
    }
    bytes.split_off(..4)?;
    Some((run, [take_number(bytes)?, take_number(bytes)?, take_number(bytes)?]))
}

/// Where a transfer leads, as a record has it.
#[derive(Clone, Copy)]
pub struct StoredTarget {
    run: RunKey,
    /// The index of the call at which the rider gets on.
    call: u16,
}

impl Filler for StoredTarget {
    const FILLER: Self = Self { run: RunKey::NONE, call: 0 };
}

impl StoredTarget {
    /// Returns `None` if there is no such run or call. This is a pass of its own after [`extract_record`], so that its
    /// many look-ups need not wait for one another, and are spent only on the transfers of the day.
    #[inline]
    pub fn resolve(self, routes: &Routes, days: &RangeInclusive<i32>) -> Option<Transfer> {
        let trip = routes.trips.get(self.run.route_trip().index())?;
        let route_stop = RouteStopId(trip.first.0 + u32::from(self.call)).next();
        let exists = (route_stop <= routes.routes[trip.route].end) & days.contains(&self.run.day_offset());
        exists.then_some(Transfer { run: self.run, route_stop })
    }
}

/// Appends the transfers of one class. Returns `None` if the record is unsound, as it can be in a file from anywhere.
///
/// Which transfers hold on a day, and how many start at a call, are close to coin tosses. So nothing branches on them.
pub fn extract_record(mut record: &[u8], class_bit: ClassMask, mut run: RunWriter<StoredTarget>) -> Option<()> {
    const MASK_BYTES: usize = size_of::<ClassMask>();
    let set_bytes = take_number(&mut record)?.checked_mul(MASK_BYTES)?;
    let sets: &[[u8; MASK_BYTES]] = record.split_off(..set_bytes)?.as_chunks().0;
    let byte = class_bit.trailing_zeros() as usize / 8 % MASK_BYTES;
    let bit = class_bit.trailing_zeros() % 8;
    let mut from: usize = 0;
    while !record.is_empty() {
        let (target, [set, step, call]) = take_transfer(&mut record)?;
        from = from.checked_add(step)?;
        let holds = sets.get(set)?[byte] >> bit & 1 == 1;
        run.offer(from, StoredTarget { run: target, call: u16::try_from(call).ok()? }, holds)?;
    }
    Some(())
}
