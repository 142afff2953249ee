//! The Board view's keys.

use crate::engine::BoardKind;
use crate::tui::input::action::Action;
use crate::tui::jobs::Answered;
use crate::tui::jobs::board::BoardQuestion;
use crate::tui::model::Planner;
use crate::tui::state::cursor::Cursor;

impl Planner {
    pub(super) fn act_in_board(&mut self, action: Action) -> bool {
        let board = &mut self.board;
        let selected = board.selected().cloned();
        match (action, selected) {
            (Action::Switch, _) => {
                board.kind =
                    if board.kind == BoardKind::Departures { BoardKind::Arrivals } else { BoardKind::Departures };
            }
            (Action::Accept | Action::Back, _) if board.open.is_some() => board.open = None,
            (Action::Accept, Some(entry)) => board.open.insert(Cursor::default()).index = entry.call,
            (Action::Delay | Action::More | Action::Less | Action::Cancel, Some(entry)) => {
                let from = board.open.as_ref().map_or(0, |calls| calls.index);
                self.disrupt(&entry.run, from, action);
            }
            (Action::Accept | Action::Delay | Action::More | Action::Less | Action::Cancel, None) => {
                self.refuse("The board is empty")
            }
            (_, selected) => {
                let Some(rows) = action.rows(board.open.as_ref().unwrap_or(&board.cursor).page()) else { return false };
                match board.open.as_mut().zip(selected) {
                    Some((calls, entry)) => calls.step(rows, entry.run.calls().len()),
                    None => self.move_on_board(rows, action),
                }
            }
        }
        true
    }

    fn move_on_board(&mut self, rows: isize, action: Action) {
        let (before, length) = (self.board.cursor.index, self.board.entries().len());
        self.board.cursor.step(rows, length);
        let is_at_end = self.board.cursor.index == before && !matches!(action, Action::First | Action::Last);
        if is_at_end && self.board.board.current().is_some() && !self.board.paging.extend(rows) {
            self.refuse("The board is as long as it gets; choose another date or time");
        }
    }

    /// A second click opens the run.
    pub(super) fn click_board_row(&mut self, index: usize) {
        if self.board.cursor.index == index {
            self.act_in_board(Action::Accept);
        } else {
            (self.board.cursor.index, self.board.open) = (index, None);
        }
    }

    /// The selection stays on its run, or on the same trip of another day.
    pub(super) fn receive_board(&mut self, (question, answer): Answered<BoardQuestion>) {
        let board = &mut self.board;
        let selected = board.selected().cloned();
        let next = answer.as_ref().map_or(0, |answer| answer.next);
        let last = board.board.held.replace((question.clone(), answer)).map(|(last, _)| last);
        let last = last.filter(|last| last.place == question.place && last.kind == question.kind);
        let same = selected.zip(last).and_then(|(selected, last)| {
            let name = selected.run.name();
            board.entries().iter().position(|entry| {
                let is_same_trip =
                    || (entry.run.name().trip == name.trip) && entry.run.name().start_time == name.start_time;
                entry.call == selected.call
                    && if last.at == question.at {
                        entry.run == selected.run
                    } else {
                        board.open.is_some() && is_same_trip()
                    }
            })
        });
        board.cursor.follow(same.unwrap_or(next));
        board.open.take_if(|_| same.is_none());
        if board.board.current().is_some() {
            let length = board.entries().len();
            board.cursor.step(std::mem::take(&mut board.paging.pending), length);
        }
    }
}
