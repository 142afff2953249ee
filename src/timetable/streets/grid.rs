//! Finds the edges in an area.

use super::parts::{EdgeId, Parts};
use super::point::Point;

/// A cell is about 180 m high.
const CELL_BITS: u32 = 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    row: i32,
    column: i32,
}

impl Cell {
    fn of(point: Point) -> Self {
        Self { row: point.north >> CELL_BITS, column: point.east >> CELL_BITS }
    }
}

/// Each edge with each cell that it may touch, in the order of the cells. Empty land takes no memory.
#[derive(Debug)]
pub(super) struct Grid(Vec<(Cell, EdgeId)>);

impl Grid {
    pub fn new(parts: &Parts) -> Self {
        let mut entries = Vec::with_capacity(2 * parts.edges.len());
        for edge in parts.edges.ids() {
            for (from, to) in parts.segments(edge) {
                let (from, to) = (Cell::of(from), Cell::of(to));
                for row in from.row.min(to.row)..=from.row.max(to.row) {
                    for column in from.column.min(to.column)..=from.column.max(to.column) {
                        let entry = (Cell { row, column }, edge);
                        if entries.last() != Some(&entry) {
                            entries.push(entry);
                        }
                    }
                }
            }
        }
        entries.sort_unstable();
        entries.dedup();
        entries.shrink_to_fit();
        Self(entries)
    }

    /// Lists the edges that touch a box, and some near it. An edge may come more than once.
    pub fn within(&self, south_west: Point, north_east: Point) -> impl Iterator<Item = EdgeId> {
        let (first, last) = (Cell::of(south_west), Cell::of(north_east));
        let southmost = self.0.first().map_or(i32::MAX, |(cell, _)| cell.row);
        let northmost = self.0.last().map_or(i32::MIN, |(cell, _)| cell.row);
        (first.row.max(southmost)..=last.row.min(northmost)).flat_map(move |row| {
            let start = self.0.partition_point(|&(cell, _)| cell < Cell { row, ..first });
            self.0[start..].iter().take_while(move |&&(cell, _)| cell <= Cell { row, ..last }).map(|&(_, edge)| edge)
        })
    }
}
