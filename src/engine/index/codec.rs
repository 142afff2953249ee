//! The stored form of one chunk's transfers, for all the days of one batch.
//!
//! A chunk is the number of its distinct sets of classes, those sets, and a record for each route trip. A record is its
//! length, the number of sets that it uses, the index of each, and the transfers in the order of their calls: the
//! target run in four bytes, which of the record's sets it holds on, how many calls on from the last transfer it
//! starts, and the call at which the target is boarded. Numbers are LEB128. A route trip that does not run in the batch
//! has the length 0.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::engine::network::{RouteStopId, RouteTripId, Routes, RunKey};
use crate::engine::support::branchless::Filler;
use crate::engine::transfers::{ClassMask, Kept, RunWriter, Transfer};
use crate::timetable::Id;

/// No transfer takes fewer bytes.
const TRANSFER_BYTES: usize = 7;
const MASK_BYTES: usize = size_of::<ClassMask>();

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

#[derive(Default)]
pub struct ChunkWriter {
    sets: IndexSet<ClassMask, FxBuildHasher>,
    records: Vec<u8>,
}

impl ChunkWriter {
    pub fn put_absent(&mut self) {
        put_number(&mut self.records, 0);
    }

    /// `kept` is as the reducer leaves it, with the last call first.
    pub fn put_record(&mut self, routes: &Routes, route_trip: RouteTripId, kept: &[Kept]) {
        let mut own_sets: IndexSet<ClassMask, FxBuildHasher> = IndexSet::default();
        let mut transfers = Vec::with_capacity(kept.len() * 8);
        let mut last = routes.trips[route_trip].first;
        for &Kept { from, transfer, classes } in kept.chunk_by(|one, other| one.from == other.from).rev().flatten() {
            let target = routes.trips[transfer.run.route_trip()];
            transfers.extend(transfer.run.to_bytes());
            put_number(&mut transfers, own_sets.insert_full(classes).0);
            put_number(&mut transfers, from.index() - std::mem::replace(&mut last, from).index());
            put_number(&mut transfers, transfer.route_stop.previous().index() - target.first.index());
        }
        let mut head = Vec::new();
        put_number(&mut head, own_sets.len());
        own_sets.into_iter().for_each(|set| put_number(&mut head, self.sets.insert_full(set).0));
        put_number(&mut self.records, head.len() + transfers.len());
        self.records.extend(head);
        self.records.extend(transfers);
    }

    pub fn finish(self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 + MASK_BYTES * self.sets.len() + self.records.len());
        put_number(&mut bytes, self.sets.len());
        self.sets.iter().for_each(|set| bytes.extend(set.to_le_bytes()));
        bytes.extend(self.records);
        bytes
    }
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
    /// Returns `None` if there is no such run or call. This is a pass of its own after [`ChunkReader::extract`], so that its
    /// many look-ups need not wait for one another, and are spent only on the transfers of the day.
    #[inline]
    pub fn resolve(self, routes: &Routes, days: &RangeInclusive<i32>) -> Option<Transfer> {
        let trip = routes.trips.get(self.run.route_trip().index())?;
        let route_stop = RouteStopId(trip.first.0 + u32::from(self.call)).next();
        let exists = (route_stop <= routes.routes[trip.route].end) & days.contains(&self.run.day_offset());
        exists.then_some(Transfer { run: self.run, route_stop })
    }
}

#[derive(Clone, Copy)]
pub struct Record<'a>(&'a [u8]);

impl Record<'_> {
    pub fn most_transfers(self) -> usize {
        self.0.len() / TRANSFER_BYTES
    }
}

/// Reads the transfers of one class. It returns `None` at what is unsound, as it can be in a file from anywhere.
pub struct ChunkReader<'a> {
    sets: &'a [[u8; MASK_BYTES]],
    records: &'a [u8],
    class_bit: ClassMask,
    /// Whether each set of the record at hand has the class.
    holds: Vec<bool>,
}

impl<'a> ChunkReader<'a> {
    pub fn new(mut bytes: &'a [u8], class_bit: ClassMask) -> Option<Self> {
        let set_bytes = take_number(&mut bytes)?.checked_mul(MASK_BYTES)?;
        let sets = bytes.split_off(..set_bytes)?.as_chunks().0;
        Some(Self { sets, records: bytes, class_bit, holds: Vec::with_capacity(sets.len()) })
    }

    pub fn next_record(&mut self) -> Option<Record<'a>> {
        let length = take_number(&mut self.records)?;
        self.records.split_off(..length).map(Record)
    }

    /// Which transfers hold on a day, and how many start at a call, are close to coin tosses. So nothing branches on
    /// them.
    pub fn extract(&mut self, Record(mut record): Record, mut run: RunWriter<StoredTarget>) -> Option<()> {
        self.holds.clear();
        for _ in 0..take_number(&mut record)? {
            let set = self.sets.get(take_number(&mut record)?)?;
            self.holds.push(ClassMask::from_le_bytes(*set) & self.class_bit != 0);
        }
        let mut from: usize = 0;
        while !record.is_empty() {
            let (target, [set, step, call]) = take_transfer(&mut record)?;
            from = from.checked_add(step)?;
            run.offer(from, StoredTarget { run: target, call: u16::try_from(call).ok()? }, *self.holds.get(set)?)?;
        }
        Some(())
    }
}
