//! The state of the Board view.

use super::views::Paging;
use crate::advice::board::{Board, Order};
use crate::engine::{BoardEntry, BoardKind};
use crate::tui::jobs::Slot;
use crate::tui::jobs::board::{BoardQuestion, RunQuestion};
use crate::tui::state::cursor::Cursor;

pub(crate) struct BoardState {
    pub board: Slot<BoardQuestion>,
    pub dates: Slot<RunQuestion>,
    pub kind: BoardKind,
    pub order: Order,
    pub filter: String,
    pub paging: Paging,
    pub cursor: Cursor,
    /// Counts the runs of the selected row, which by line has several.
    pub nth: usize,
    /// The call under the cursor, while the selected run is open.
    pub open: Option<Cursor>,
}

impl Default for BoardState {
    fn default() -> Self {
        let (board, dates, order, filter, paging, cursor) = Default::default();
        Self { board, dates, kind: BoardKind::Departures, order, filter, paging, cursor, nth: 0, open: None }
    }
}

impl BoardState {
    /// The board on screen.
    pub fn shown(&self) -> Option<&Board> {
        self.board.answer()?.as_ref().ok()
    }

    pub fn entries(&self) -> &[BoardEntry] {
        self.shown().map_or(&[], |board| &board.entries)
    }

    pub fn row_count(&self) -> usize {
        self.shown().map_or(0, |board| board.rows.len())
    }

    pub fn selected_row(&self) -> &[BoardEntry] {
        self.shown().map_or(&[], |board| board.row(self.cursor.index))
    }

    pub fn selected(&self) -> Option<&BoardEntry> {
        self.selected_row().get(self.nth)
    }
}
