//! A map in braille dots, two across and four down in each cell, which makes them about square.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::text::{Words, clip, width};
use super::{Painter, last_row, row};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::geometry::projection::Projection;

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    layer: u8,
    style: Style,
    /// A mark or label is there.
    taken: bool,
    /// No vehicle may cover what is there.
    fixed: bool,
    /// A letter of a label is there.
    named: bool,
}

/// Strokes first, then [`show`](Self::show), then marks and labels.
#[derive(Clone)]
pub(crate) struct Map {
    pub projection: Projection,
    cells: Vec<Cell>,
}

impl Map {
    pub fn new(area: Rect, extent: Extent) -> Self {
        Self { projection: Projection::new(area, extent), cells: vec![Cell::default(); area.area() as usize] }
    }

    /// A stroke whose style may vary along it. A cell has one colour, so a higher layer wipes out a lower one.
    pub fn stroke(&mut self, from: Point, to: Point, layer: u8, style: impl Fn(f32) -> Style) {
        let (start, end, size) = (self.projection.dot(from), self.projection.dot(to), self.projection.size());
        let (mut enter, mut leave) = (0f32, 1f32);
        for axis in 0..2 {
            let run = end[axis] - start[axis];
            if run.abs() > 1e-3 {
                let (low, high) = (-start[axis] / run, (size[axis] - start[axis]) / run);
                (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
            }
        }
        if enter > leave {
            return;
        }
        let length = (end[0] - start[0]).abs().max((end[1] - start[1]).abs());
        let steps = (length * (leave - enter)).ceil().clamp(1.0, 4096.0) as u16;
        for step in 0..=steps {
            let share = enter + (leave - enter) * f32::from(step) / f32::from(steps);
            let [across, down] = [0, 1].map(|axis| start[axis] + (end[axis] - start[axis]) * share);
            if (0.0..size[0]).contains(&across) && (0.0..size[1]).contains(&down) {
                self.set(across as usize, down as usize, layer, || style(share));
            }
        }
    }

    pub fn dot(&mut self, point: Point, layer: u8, style: impl FnOnce() -> Style) {
        let ([across, down], size) = (self.projection.dot(point), self.projection.size());
        if (0.0..size[0]).contains(&across) && (0.0..size[1]).contains(&down) {
            self.set(across as usize, down as usize, layer, style);
        }
    }

    /// Strokes from each point to the next.
    pub fn path(&mut self, points: &[Point], layer: u8, style: Style) {
        points.windows(2).for_each(|pair| self.stroke(pair[0], pair[1], layer, |_| style));
    }

    /// A stroke two dots wide.
    pub fn thick_stroke(&mut self, from: Point, to: Point, layer: u8, style: impl Fn(f32) -> Style) {
        let dot = self.projection.metres_per_dot;
        let is_steep = (to.north - from.north).abs() > (to.east - from.east).abs();
        let beside = |point: Point| {
            if is_steep {
                Point { east: point.east + dot, ..point }
            } else {
                Point { north: point.north - dot, ..point }
            }
        };
        self.stroke(from, to, layer, &style);
        self.stroke(beside(from), beside(to), layer, &style);
    }

    fn set(&mut self, across: usize, down: usize, layer: u8, style: impl FnOnce() -> Style) {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let cell = &mut self.cells[down / 4 * usize::from(self.projection.area.width) + across / 2];
        if cell.dots == 0 || layer > cell.layer {
            *cell = Cell { dots: 0, layer, style: style(), ..Cell::default() };
        }
        if layer == cell.layer {
            cell.dots |= BITS[across % 2][down % 4];
        }
    }

    pub fn show(&self, painter: &mut Painter) {
        let area = self.projection.area;
        for (cells, area) in self.cells.chunks(usize::from(area.width).max(1)).zip(area.rows()) {
            for (cell, column) in cells.iter().zip(0..).filter(|(cell, _)| cell.dots != 0) {
                let symbol = char::from_u32(0x2800 + u32::from(cell.dots)).unwrap_or(' ');
                painter.put(area, column, symbol.encode_utf8(&mut [0; 4]), cell.style);
            }
        }
    }

    fn span(&mut self, column: u16, line: u16, length: u16) -> Option<&mut [Cell]> {
        let area = self.projection.area;
        let start = usize::from(line) * usize::from(area.width) + usize::from(column);
        (column + length <= area.width && line < area.height).then(|| &mut self.cells[start..][..length.into()])
    }

    /// Puts a symbol on a point, unless another is there already.
    pub fn mark(&mut self, painter: &mut Painter, point: Point, symbol: &str, style: Style) -> bool {
        let Some((column, line)) = self.projection.cell(point) else { return false };
        let free = self.span(column, line, 1).is_some_and(|cells| !std::mem::replace(&mut cells[0].taken, true));
        if free {
            self.write(painter, column, line, symbol, style);
        }
        free
    }

    /// Whether a label is written over a point.
    pub fn is_named(&mut self, point: Point) -> bool {
        let cell = self.projection.cell(point).and_then(|(column, line)| self.span(column, line, 1));
        cell.is_some_and(|cells| cells[0].named)
    }

    /// Keeps the marks and labels so far from being covered.
    pub fn fix(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.fixed = cell.taken);
    }

    /// Puts a symbol on a point, even over a mark or label, unless that is fixed or covers another.
    pub fn cover(&mut self, painter: &mut Painter, point: Point, look: impl FnOnce() -> (&'static str, Style)) -> bool {
        let Some((column, line)) = self.projection.cell(point) else { return false };
        let Some([cell @ Cell { fixed: false, .. }]) = self.span(column, line, 1) else { return false };
        *cell = Cell { taken: true, fixed: true, ..*cell };
        let (symbol, style) = look();
        self.write(painter, column, line, symbol, style);
        true
    }

    /// Writes a few letters right beside a point, if they touch no other mark or label there.
    pub fn tag(&mut self, painter: &mut Painter, point: Point, words: &Words) {
        let Some((column, line)) = self.projection.cell(point) else { return };
        let length = words.width();
        // Each side has where the words start, and where they start together with a margin.
        let right = (column + 1, column + 1);
        let left = column.checked_sub(length + 1).map(|margin| (margin + 1, margin));
        for (start, with_margin) in [Some(right), left].into_iter().flatten() {
            if let Some(cells) = self.span(with_margin, line, length + 1)
                && cells.iter().all(|cell| !cell.taken)
            {
                cells.iter_mut().for_each(|cell| cell.taken = true);
                let area = super::columns(row(self.projection.area, line), start, length);
                painter.clear(area);
                painter.words(area, words);
                return;
            }
        }
    }

    fn write(&self, painter: &mut Painter, column: u16, line: u16, text: &str, style: Style) {
        let area = row(self.projection.area, line);
        painter.clear(super::columns(area, column, width(text)));
        painter.put(area, column, text, style);
    }

    /// Whether no mark or label is within so many columns and a row.
    pub fn is_clear_around(&mut self, point: Point, reach: u16) -> bool {
        let Some((column, line)) = self.projection.cell(point) else { return false };
        let first = column.saturating_sub(reach);
        let length = (column + reach + 1).min(self.projection.area.width) - first;
        (line.saturating_sub(1)..=line + 1)
            .all(|line| self.span(first, line, length).is_none_or(|cells| cells.iter().all(|cell| !cell.taken)))
    }

    /// Names a point on the side where that hides least. False if there is no room.
    pub fn label(&mut self, painter: &mut Painter, point: Point, name: &str, style: Style) -> bool {
        self.label_hiding(usize::MAX, painter, point, name, style)
    }

    /// The same for a name that matters less than the strokes, and must not cut them apart.
    pub fn label_aside(&mut self, painter: &mut Painter, point: Point, name: &str, style: Style) -> bool {
        self.label_hiding(2, painter, point, name, style)
    }

    /// Writes a name across the point itself, if that hides only the lowest layer.
    pub fn label_on(&mut self, painter: &mut Painter, point: Point, name: &str, style: Style) -> bool {
        let Some((middle, line)) = self.projection.cell(point) else { return false };
        let name = clip(name, 24);
        let Some(column) = middle.checked_sub(width(&name) / 2 + 1) else { return false };
        let Some(cells) = self.span(column, line, width(&name) + 2) else { return false };
        let is_free = cells.iter().all(|cell| !cell.taken && cell.layer == 0);
        if is_free {
            cells.iter_mut().for_each(|cell| cell.taken = true);
            self.write(painter, column + 1, line, &name, style);
        }
        is_free
    }

    fn label_hiding(&mut self, most: usize, painter: &mut Painter, point: Point, name: &str, style: Style) -> bool {
        let Some((column, line)) = self.projection.cell(point) else { return false };
        let text = format!(" {} ", clip(name, self.projection.area.width.saturating_sub(4).min(28)));
        let length = width(&text);
        let centred = column.saturating_sub(length / 2).min(self.projection.area.width.saturating_sub(length));
        let sides = [
            (Some(column + 1), Some(line)),
            (column.checked_sub(length), Some(line)),
            (Some(centred), line.checked_sub(1)),
            (Some(centred), Some(line + 1)),
            (Some(column), line.checked_sub(1)),
            ((column + 1).checked_sub(length), line.checked_sub(1)),
            (Some(column), Some(line + 1)),
            ((column + 1).checked_sub(length), Some(line + 1)),
        ];
        let costs = sides.into_iter().zip(0..).filter_map(|((column, line), rank)| {
            let cells = self.span(column?, line?, length).filter(|cells| cells.iter().all(|cell| !cell.taken))?;
            let hidden: usize = cells.iter().map(|cell| usize::from(cell.layer > 0)).sum();
            (hidden <= most).then_some((hidden * 3 + rank, column?, line?))
        });
        let Some((_, column, line)) = costs.min() else { return false };
        self.span(column, line, length).into_iter().flatten().for_each(|cell| cell.taken = true);
        self.span(column + 1, line, length - 2).into_iter().flatten().for_each(|cell| cell.named = true);
        if style.bg.is_some() || style.add_modifier.contains(Modifier::REVERSED) {
            self.write(painter, column, line, &text, style);
        } else {
            // The margins only keep other names away, and leave the strokes whole.
            self.write(painter, column + 1, line, text.trim(), style);
        }
        true
    }

    /// Names the source of the map's data in the bottom right corner.
    pub fn credit(&mut self, painter: &mut Painter, credit: &str) {
        let (area, text) = (self.projection.area, format!(" {credit} "));
        let (column, line) = (area.width.saturating_sub(width(&text)), area.height.saturating_sub(1));
        let Some(cells) = self.span(column, line, width(&text)) else { return };
        cells.iter_mut().for_each(|cell| *cell = Cell { taken: true, fixed: true, ..*cell });
        self.write(painter, column, line, &text, painter.theme.dim);
    }

    /// A bar of a round length in the bottom left corner.
    pub fn scale_bar(&mut self, painter: &mut Painter) {
        let area = self.projection.area;
        let per_column = self.projection.metres_per_dot * 2.0;
        let rounds = (1..7).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u32.pow(power)));
        let Some(metres) = rounds.into_iter().find(|&metres| metres as f32 / per_column >= 4.0) else { return };
        let name = if metres < 1000 { format!("{metres} m") } else { format!("{} km", metres / 1000) };
        let inner = ((metres as f32 / per_column).round() as usize).clamp(1, 12) - 1;
        let text = format!(" └{}┘ {name} ", "─".repeat(inner));
        if let Some(cells) = self.span(0, area.height.saturating_sub(1), width(&text))
            && cells.iter().all(|cell| !cell.taken)
        {
            cells.iter_mut().for_each(|cell| cell.taken = true);
            painter.text(last_row(area), &text, painter.theme.dim);
        }
    }
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Position;

    use super::*;

    #[test]
    fn a_square_on_the_ground_is_twice_as_many_columns_as_rows() {
        let extent = Extent { centre: Point::default(), width: 10_000.0, height: 10_000.0 };
        let projection = Projection::new(Rect::new(3, 2, 100, 30), extent);
        let (left, top) = projection.cell(Point { east: -5000.0, north: 5000.0 }).unwrap();
        let (right, bottom) = projection.cell(Point { east: 5000.0, north: -5000.0 }).unwrap();
        assert!((right - left).abs_diff(2 * (bottom - top)) <= 2);
        assert_eq!(projection.cell(projection.point(Position::new(13, 9))), Some((10, 7)));
    }
}
