//! The state of the Board view.

use super::views::Paging;
use crate::engine::{BoardEntry, BoardKind};
use crate::tui::jobs::Slot;
use crate::tui::jobs::board::{BoardQuestion, RunQuestion};
use crate::tui::state::cursor::Cursor;

pub(crate) struct BoardState {
    pub board: Slot<BoardQuestion>,
    pub dates: Slot<RunQuestion>,
    pub kind: BoardKind,
    pub paging: Paging,
    pub cursor: Cursor,
    /// The call under the cursor, while the selected run is open.
    pub open: Option<Cursor>,
}

impl Default for BoardState {
    fn default() -> Self {
        let (board, dates, paging, cursor) = Default::default();
        Self { board, dates, kind: BoardKind::Departures, paging, cursor, open: None }
    }
}

impl BoardState {
    pub fn entries(&self) -> &[BoardEntry] {
        self.board.answer().and_then(|answer| answer.as_ref().ok()).map_or(&[], |board| &board.entries)
    }

    pub fn selected(&self) -> Option<&BoardEntry> {
        self.entries().get(self.cursor.index)
    }
}
