//! The transfers of all days, as they are stored.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::bounds::{self, Bound};
use super::codec;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::network::{Cached, Core, CourseId, Heading};
use crate::engine::support::cache::Pool;
use crate::engine::transfers::{
    Batch, BatchId, Block, Departures, Kept, PART, Part, Reduction, Surroundings, Workspace, batch_count, lane_of,
};
use crate::timetable::{Day, DaySetId, Id, StopId, Table};

/// The result of preprocessing. It is searched in its stored form, so loading it costs nothing but the read.
///
/// The bytes are: a fingerprint of the routes and classes; the lower bounds, forward and backward; for each batch and part, the records of
/// its courses; and where each of those parts begins, with the end of the last.
pub struct Index {
    bytes: Vec<u8>,
    /// By heading.
    bounds: [bounds::Layout; 2],
    parts: Vec<StoredPart>,
    /// What repairs need, made when the first one does.
    pub(super) departures: OnceLock<Departures>,
    pub(super) batches: Table<BatchId, OnceLock<Batch>>,
    pub(super) workspaces: Pool<Workspace>,
}

struct StoredPart {
    bytes: Range<usize>,
    /// Within those bytes, by course. Found on first use.
    records: OnceLock<Vec<Range<u32>>>,
}

pub(super) fn part_count(core: &Core) -> usize {
    core.forward.routes.courses.len().div_ceil(PART)
}

fn part_courses(core: &Core, part: usize) -> impl Iterator<Item = CourseId> + use<> {
    (part * PART..core.forward.routes.courses.len().min((part + 1) * PART)).map(CourseId::new)
}

/// Covers what the index takes for granted but the timetable's own bytes do not fix: the numbering of courses and
/// classes, and the day starts, which come from the zone data of the build.
fn fingerprint(core: &Core) -> [u8; 8] {
    let mut hasher = Xxh3::new();
    core.forward.routes.course_of.hash(&mut hasher);
    (core.stop_count() as u64, core.forward.routes.halts.len() as u64).hash(&mut hasher);
    core.calendar.days().for_each(|day| (core.calendar.start(day), core.calendar.class(day)).hash(&mut hasher));
    hasher.finish().to_le_bytes()
}

/// Runs `finish` on the transfers of every course, in parallel, and hands each part's result to `collect`, in order.
fn each_part<T: Default + Send>(
    core: &Core,
    reduction: Reduction,
    progress: &Progress,
    finish: impl Fn(&mut T, CourseId, Option<&[Kept]>) + Sync,
    mut collect: impl FnMut(T),
) -> Result<(), Cancelled> {
    let routes = &*core.forward.routes;
    let departures = Departures::new(routes, &core.timetable);
    let workspaces = Pool::default();
    progress.begin("Computing transfers", (batch_count(core) * part_count(core)) as u64);
    for batch in (0..batch_count(core)).map(BatchId::new) {
        let batch = &Batch::new(core, batch);
        let work = |part: usize, space: &mut Workspace| {
            let mut result = T::default();
            let around = Surroundings { core, routes, departures: &departures, batch, is_removed: |_, _| false };
            for course in part_courses(core, part) {
                progress.check()?;
                let lanes = batch.lanes(routes.details[course].days);
                if lanes != 0 {
                    around.transfers(course, lanes, reduction, space);
                }
                finish(&mut result, course, (lanes != 0).then_some(&space.kept));
            }
            progress.advance(1);
            Ok(result)
        };
        let parts = (0..part_count(core)).into_par_iter().with_max_len(1);
        let results = parts.map(|part| workspaces.with(|| Workspace::new(core), |space| work(part, space)));
        results.collect::<Result<Vec<T>, Cancelled>>()?.into_iter().for_each(&mut collect);
    }
    Ok(())
}

/// Finds the transfers without storing them, and counts them.
#[cfg(feature = "cli")]
pub fn count(core: &Core, reduction: Reduction, progress: &Progress) -> Result<usize, Cancelled> {
    let mut total = 0;
    let add = |count: &mut usize, _, kept: Option<&[Kept]>| *count += kept.map_or(0, <[Kept]>::len);
    each_part(core, reduction, progress, add, |count| total += count)?;
    Ok(total)
}

impl Index {
    pub fn compute(core: &Core, reduction: Reduction, progress: &Progress) -> Result<Self, Cancelled> {
        let mut bytes = fingerprint(core).to_vec();
        bounds::compute(core, Heading::Forward, &mut bytes, progress)?;
        bounds::compute(core, Heading::Backward, &mut bytes, progress)?;
        let mut starts = Vec::new();
        let encode = |part: &mut Vec<u8>, course, kept: Option<&[Kept]>| match kept {
            Some(kept) => codec::put_record(part, &core.forward.routes, course, kept),
            None => codec::put_absent(part),
        };
        each_part(core, reduction, progress, encode, |part| {
            starts.push(bytes.len() as u64);
            bytes.extend_from_slice(&part);
        })?;
        starts.push(bytes.len() as u64);
        bytes.extend(starts.into_iter().flat_map(u64::to_le_bytes));
        bytes.shrink_to_fit();
        Ok(Self::from_bytes(core, bytes).expect("an index fits the timetable that it was just made for"))
    }

    pub fn from_bytes(core: &Core, bytes: Vec<u8>) -> Option<Self> {
        let stamp = fingerprint(core);
        let forward = bounds::Layout::read(core, bytes.starts_with(&stamp).then_some(&bytes)?, stamp.len())?;
        let backward = bounds::Layout::read(core, &bytes, forward.end)?;
        let table = bytes.len().checked_sub(8 * (batch_count(core) * part_count(core) + 1))?;
        let starts = bytes[table..].as_chunks().0.iter().map(|&start| usize::try_from(u64::from_le_bytes(start)).ok());
        let starts: Vec<usize> = starts.collect::<Option<_>>()?;
        (starts.is_sorted() && starts.last() == Some(&table)).then(|| Self {
            bounds: [forward, backward],
            parts: starts
                .windows(2)
                .map(|pair| StoredPart { bytes: pair[0]..pair[1], records: OnceLock::new() })
                .collect(),
            bytes,
            departures: OnceLock::new(),
            batches: (0..batch_count(core)).map(|_| OnceLock::new()).collect(),
            workspaces: Pool::default(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Sets `bounds` to lower bounds from every stop to the nearest of `targets`.
    pub fn bounds_to(&self, heading: Heading, targets: impl Iterator<Item = StopId>, bounds: &mut [Bound]) {
        self.bounds[heading as usize].fill(&self.bytes, targets, bounds);
    }

    /// For a day of the span.
    pub fn block(&self, core: &Core, day: Day) -> Arc<Block> {
        core.cache.get_or_make(Cached::Block(core.calendar.class(day)), || self.extract(core, day))
    }

    pub fn extract(&self, core: &Core, day: Day) -> Block {
        let (routes, (batch, lane)) = (&*core.forward.routes, lane_of(core.calendar.class(day)));
        let runs: Table<DaySetId, bool> = core.catalogue.day_sets.iter().map(|days| days.contains(day)).collect();
        let extract_part = |number: usize| {
            let stored = &self.parts[batch.index() * part_count(core) + number];
            let bytes = &self.bytes[stored.bytes.clone()];
            let records = part_courses(core, number).zip(stored.records.get_or_init(|| codec::find_records(bytes)));
            let records: Vec<(CourseId, &[u8])> = records
                .filter(|&(course, _)| runs[routes.details[course].days])
                .map(|(course, record)| (course, &bytes[record.start as usize..record.end as usize]))
                .collect();
            let mut part = Part::new(records.iter().map(|(_, record)| record.len() / codec::TRANSFER_BYTES).sum());
            let is_read = records.into_iter().all(|(course, record)| {
                codec::extract_record(record, lane, part.add_run(course, routes.route_of(course).halt_count()))
                    .is_some()
            });
            let has_halt = |transfer| codec::find_halt(transfer, routes, &core.calendar.neighbourhood);
            if is_read && part.transfers_mut().iter_mut().all(has_halt) { part } else { Part::new(0) }.finish()
        };
        Block((0..part_count(core)).into_par_iter().with_min_len(2).map(extract_part).collect())
    }
}
