//! Lower bounds on the time and the rides from every stop to every part of the network, for one direction.
//!
//! They hold on all days, because they take each route's quickest times and never wait. So they prune well where
//! service is frequent, and are hours too low on rural rail, which finer cells do not mend. The stored form is the
//! number of cells, each stop's cell, and for each cell a [`Bound`] from every stop, all as 16-bit numbers.

use rayon::prelude::*;

use super::codec::take_array;
use super::graph::{Distances, Graph, WIDTH};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::network::{Direction, TransitData};
use crate::timetable::{Seconds, StopId, Table};

/// The table may take this many bytes for each call of the timetable, and `MAX_BYTES` in all.
const BYTES_PER_CALL: usize = 32;
const MAX_BYTES: usize = 64 << 20;

/// Backward searches are rarer, so their table is smaller by this factor.
const BACKWARD_SHRINK: usize = 4;

/// What a rider who gets off at a stop, and cannot walk to the target from there, still needs at least.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bound(u16);

impl Bound {
    const TIME_BITS: u32 = 12;
    const TIME_MASK: u16 = (1 << Self::TIME_BITS) - 1;
    const SECONDS_A_STEP: i32 = 16;
    const FARTHEST: Self = Self(u16::MAX);
    /// For a stop from which the rider can walk to the target.
    pub const THERE: Self = Self(0);
    /// For any other stop, if nothing more is known.
    pub const ELSEWHERE: Self = Self(1 << Self::TIME_BITS);

    fn new(rides: u8, seconds: f32) -> Self {
        let steps = ((seconds / Self::SECONDS_A_STEP as f32) as u16).min(Self::TIME_MASK);
        Self(u16::from(rides) << Self::TIME_BITS | steps)
    }

    /// 15 at most.
    #[inline]
    pub fn rides(self) -> usize {
        usize::from(self.0 >> Self::TIME_BITS)
    }

    #[inline]
    pub fn time(self) -> Seconds {
        Seconds(i32::from(self.0 & Self::TIME_MASK) * Self::SECONDS_A_STEP)
    }

    /// For a rider who adds `extra` to every transfer.
    pub fn with_slower_transfers(self, extra: Seconds) -> Self {
        let steps = (self.time().0 + extra.0 * self.rides() as i32) / Self::SECONDS_A_STEP;
        Self(self.0 & !Self::TIME_MASK | steps.min(Self::TIME_MASK.into()) as u16)
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0) & !Self::TIME_MASK | (self.0 & Self::TIME_MASK).min(other.0 & Self::TIME_MASK))
    }
}

/// Where the bounds lie in the index.
pub struct Layout {
    cells: Table<StopId, u16>,
    columns: usize,
    pub end: usize,
}

impl Layout {
    pub fn read(transit: &TransitData, index: &[u8], start: usize) -> Option<Self> {
        let mut bytes = index.get(start..)?;
        let mut number = || take_array(&mut bytes).map(u16::from_le_bytes);
        let count = number()?;
        let cells = (0..transit.stop_count()).map(|_| number().filter(|&cell| cell < count)).collect::<Option<_>>()?;
        let columns = index.len() - bytes.len();
        let end = columns + 2 * usize::from(count) * transit.stop_count();
        (end <= index.len()).then_some(Self { cells, columns, end })
    }

    pub fn fill(&self, index: &[u8], targets: impl Iterator<Item = StopId>, bounds: &mut [Bound]) {
        let mut cells: Vec<u16> = targets.map(|stop| self.cells[stop]).collect();
        cells.sort_unstable();
        cells.dedup();
        bounds.fill(Bound::FARTHEST);
        for cell in cells {
            let column = index[self.columns + 2 * usize::from(cell) * bounds.len()..].as_chunks().0;
            for (bound, &stored) in bounds.iter_mut().zip(column) {
                *bound = bound.min(Bound(u16::from_le_bytes(stored)));
            }
        }
    }
}

pub fn compute(
    transit: &TransitData,
    direction: Direction,
    bytes: &mut Vec<u8>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let calls = transit.forward.routes.call_count();
    let budget = (calls * BYTES_PER_CALL).min(MAX_BYTES) / direction.order(1, BACKWARD_SHRINK).0;
    let affordable = budget / (2 * transit.stop_count()).max(1);
    let cells = cells(transit, affordable.clamp(WIDTH, u16::MAX.into()));
    let mut cell_of: Table<StopId, u16> = Table::filled(transit.stop_count(), 0);
    for (number, stops) in cells.iter().enumerate() {
        stops.iter().for_each(|&stop| cell_of[stop] = number as u16);
    }
    bytes.extend([cells.len() as u16].iter().chain(cell_of.iter()).flat_map(|number| number.to_le_bytes()));

    progress.begin("Measuring the network", cells.len() as u64);
    let graph = Graph::new(transit, direction);
    let begin = bytes.len();
    bytes.resize(begin + 2 * cells.len() * transit.stop_count(), 0);
    let columns = bytes[begin..].par_chunks_mut((2 * WIDTH * transit.stop_count()).max(1));
    columns.zip(cells.par_chunks(WIDTH)).try_for_each(|(columns, cells)| {
        let distances = graph.measure(cells);
        for (lane, column) in columns.as_chunks_mut().0.chunks_mut(distances.len()).enumerate() {
            for (stored, &Distances { times, rides }) in column.iter_mut().zip(distances.iter()) {
                let bound =
                    if times[lane].is_finite() { Bound::new(rides[lane].max(1), times[lane]) } else { Bound::FARTHEST };
                *stored = bound.0.to_le_bytes();
            }
        }
        progress.advance(cells.len() as u64);
        progress.check()
    })
}

/// Splits the stops by position into at most `count` cells of equal size.
fn cells(transit: &TransitData, count: usize) -> Vec<Vec<StopId>> {
    fn split(stops: &mut [(StopId, [f64; 3])], count: usize, cells: &mut Vec<Vec<StopId>>) {
        if count == 1 || stops.len() <= 1 {
            return cells.push(stops.iter().map(|&(stop, _)| stop).collect());
        }
        let extent = |axis: usize| {
            let values = stops.iter().map(|(_, point)| point[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let axis = (0..3).max_by(|&a, &b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
        stops.sort_by(|a, b| a.1[axis].total_cmp(&b.1[axis]));
        let (near, far) = stops.split_at_mut((stops.len() * (count / 2) / count).max(1));
        split(near, count / 2, cells);
        split(far, count - count / 2, cells);
    }
    let stops = transit.timetable.stops().filter(|&(id, _)| transit.timetable.walks.takes_calls[id]);
    let mut stops: Vec<_> = stops.map(|(id, stop)| (id, stop.position.map_or([0.0; 3], |at| at.in_space()))).collect();
    let mut cells = Vec::new();
    split(&mut stops, count, &mut cells);
    cells
}
