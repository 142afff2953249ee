//! Lower bounds on the time and the rides from every stop to every part of the network, for one direction.
//!
//! They hold on all days, because they take each route's quickest times and never wait. So they prune well where
//! service is frequent, and are hours too low on rural rail, which finer cells do not mend. The first piece of the
//! stored form is the number of routes whose runs continue, in 32 bits, and in 16 bits the number of cells and each
//! stop's cell. Then each cell has a piece, with a [`Bound`] from every stop and from past the end of each of those
//! routes.

use rayon::prelude::*;

use super::codec::take_array;
use super::graph::{Distances, Graph, WIDTH};
use super::pieces::{PieceWriter, Pieces};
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

    fn of(distances: &Distances, lane: usize, least_rides: u8) -> Self {
        let seconds = distances.times[lane];
        if seconds.is_infinite() {
            return Self::FARTHEST;
        }
        let steps = ((seconds / Self::SECONDS_A_STEP as f32) as u16).min(Self::TIME_MASK);
        Self(u16::from(distances.rides[lane].max(least_rides)) << Self::TIME_BITS | steps)
    }

    /// Counts the rides still to be boarded, of which there are 15 at most.
    #[inline]
    pub fn rides(self) -> usize {
        usize::from(self.0 >> Self::TIME_BITS)
    }

    #[inline]
    pub fn time(self) -> Seconds {
        Seconds(i32::from(self.0 & Self::TIME_MASK) * Self::SECONDS_A_STEP)
    }

    /// Adapts it to a rider who adds `extra` to every transfer.
    pub fn with_slower_transfers(self, extra: Seconds) -> Self {
        let steps = (self.time().0 + extra.0 * self.rides() as i32) / Self::SECONDS_A_STEP;
        Self(self.0 & !Self::TIME_MASK | steps.min(Self::TIME_MASK.into()) as u16)
    }

    #[inline]
    fn plus(self, time: Seconds) -> Self {
        let steps = (time.0 / Self::SECONDS_A_STEP).min(Self::TIME_MASK.into()) as u16;
        Self(self.0 & !Self::TIME_MASK | ((self.0 & Self::TIME_MASK) + steps).min(Self::TIME_MASK))
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0) & !Self::TIME_MASK | (self.0 & Self::TIME_MASK).min(other.0 & Self::TIME_MASK))
    }
}

/// Where the bounds lie among the pieces of the index.
pub struct Layout {
    cells: Table<StopId, u16>,
    first_column: usize,
    column_length: usize,
    pub end: usize,
}

impl Layout {
    pub fn read(transit: &TransitData, pieces: &Pieces, start: usize) -> Option<Self> {
        let mut bytes = &*pieces.get(start)?;
        let column_length = transit.stop_count() + u32::from_le_bytes(take_array(&mut bytes)?) as usize;
        let mut number = || take_array(&mut bytes).map(u16::from_le_bytes);
        let count = number()?;
        let cells = (0..transit.stop_count()).map(|_| number().filter(|&cell| cell < count)).collect::<Option<_>>()?;
        let end = start + 1 + usize::from(count);
        (end <= pieces.count()).then_some(Self { cells, first_column: start + 1, column_length, end })
    }

    /// Each of the `targets` comes with the time that is still needed from there. Returns `None` if a piece is unsound.
    pub fn fill(
        &self,
        pieces: &Pieces,
        targets: impl Iterator<Item = (StopId, Seconds)>,
        from_stops: &mut [Bound],
        past_ends: &mut [Bound],
    ) -> Option<()> {
        let mut cells: Vec<(u16, Seconds)> = targets.map(|(stop, rest)| (self.cells[stop], rest)).collect();
        cells.sort_unstable();
        cells.dedup_by_key(|(cell, _)| *cell);
        let lower = |bounds: &mut [Bound], column: &[[u8; 2]], rest: Seconds| {
            for (bound, &stored) in bounds.iter_mut().zip(column) {
                *bound = bound.min(Bound(u16::from_le_bytes(stored)).plus(rest));
            }
        };
        from_stops.fill(Bound::FARTHEST);
        past_ends.fill(Bound::FARTHEST);
        for (cell, rest) in cells {
            let piece = pieces.get(self.first_column + usize::from(cell))?;
            let column = piece.as_chunks().0.get(..self.column_length)?;
            lower(from_stops, column, rest);
            lower(past_ends, &column[from_stops.len()..], rest);
        }
        Some(())
    }
}

pub fn compute(
    transit: &TransitData,
    direction: Direction,
    pieces: &mut PieceWriter,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let calls = transit.forward.routes.call_count();
    let budget = (calls * BYTES_PER_CALL).min(MAX_BYTES) / direction.order(1, BACKWARD_SHRINK).0;
    let continuing = transit.network(direction).in_seat.routes.len();
    let column_length = transit.stop_count() + continuing;
    let affordable = budget / (2 * column_length).max(1);
    let cells = cells(transit, affordable.clamp(WIDTH, u16::MAX.into()));
    let mut cell_of: Table<StopId, u16> = Table::filled(transit.stop_count(), 0);
    for (number, stops) in cells.iter().enumerate() {
        stops.iter().for_each(|&stop| cell_of[stop] = number as u16);
    }
    let mut head = (continuing as u32).to_le_bytes().to_vec();
    head.extend([cells.len() as u16].iter().chain(cell_of.iter()).flat_map(|number| number.to_le_bytes()));
    pieces.push(&head);

    progress.begin("Measuring the network", cells.len() as u64);
    let graph = Graph::new(transit, direction);
    let mut bytes = vec![0; 2 * cells.len() * column_length];
    let columns = bytes.par_chunks_mut((2 * WIDTH * column_length).max(1));
    columns.zip(cells.par_chunks(WIDTH)).try_for_each(|(columns, cells)| {
        let measured = graph.measure(cells);
        for (lane, column) in columns.as_chunks_mut().0.chunks_mut(column_length).enumerate() {
            let from_stops = measured.from_stops.iter().map(|distances| Bound::of(distances, lane, 1));
            let past_ends = measured.past_ends.iter().map(|distances| Bound::of(distances, lane, 0));
            column
                .iter_mut()
                .zip(from_stops.chain(past_ends))
                .for_each(|(stored, bound)| *stored = bound.0.to_le_bytes());
        }
        progress.advance(cells.len() as u64);
        progress.check()
    })?;
    (0..cells.len()).for_each(|cell| pieces.push(&bytes[2 * cell * column_length..][..2 * column_length]));
    Ok(())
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
