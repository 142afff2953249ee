//! The Board view's keys and questions.

use tui_input::Input;

use crate::advice::board::{self, Board, BoardRequest, BoardRow, Order};
use crate::engine::{BoardEntry, BoardKind};
use crate::timetable::Timetable;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::Answered;
use crate::tui::jobs::board::{BoardQuestion, RunQuestion};
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::views::Paging;
use crate::tui::state::cursor::Cursor;

impl Planner {
    pub(super) fn ask_for_board(&mut self) {
        let request = BoardRequest {
            place: self.search.from.place.clone(),
            kind: self.board.kind,
            at: self.search.start_on(self.timetable(), self.search.date),
            order: self.board.order,
            filter: self.board.filter.clone(),
        };
        let is_same_request = |asked: &BoardQuestion| {
            let at = if self.clock.has_moved(asked.request.at, request.at) { asked.request.at } else { request.at };
            asked.request == BoardRequest { at, ..request.clone() }
        };
        if !self.board.board.asked.as_ref().is_some_and(is_same_request) {
            self.board.paging = Paging::default();
        }
        let (before, after) = self.board.paging.stretches(usize::from(self.size.height).clamp(8, 100), false);
        self.ask(BoardQuestion { engine: self.engine().clone(), request, before, after }, |planner| {
            &mut planner.board.board
        });
        if let Some(entry) = self.board.selected() {
            self.ask(RunQuestion(entry.run.clone()), |planner| &mut planner.board.dates);
        }
    }

    pub(super) fn act_in_board(&mut self, action: Action) -> bool {
        let board = &mut self.board;
        let selected = board.selected().cloned();
        match (action, selected) {
            (Action::Switch, _) => {
                board.kind =
                    if board.kind == BoardKind::Departures { BoardKind::Arrivals } else { BoardKind::Departures };
            }
            (Action::Group, _) => {
                board.order = if board.order == Order::ByTime { Order::ByLine } else { Order::ByTime };
                board.open = None;
            }
            (Action::Filter, _) => {
                board.open = None;
                self.dialogs.push(Dialog::Filter(Input::new(board.filter.clone())));
            }
            (Action::Timing, _) => {
                self.refuse(format!("A board starts at the chosen time; {} shows arrivals", key_for(Action::Switch)));
            }
            (Action::Accept | Action::Back, _) if board.open.is_some() => board.open = None,
            (Action::Back, _) if !board.filter.is_empty() => board.filter.clear(),
            (Action::Accept, Some(entry)) => board.open.insert(Cursor::default()).index = entry.call,
            (Action::Delay | Action::More | Action::Less | Action::Cancel, Some(entry)) => {
                let from = board.open.as_ref().map_or(0, |calls| calls.index);
                self.disrupt(&entry.run, from, action);
            }
            (Action::Left, Some(_)) => self.move_along_row(-1),
            (Action::Right, Some(_)) => self.move_along_row(1),
            (
                Action::Accept
                | Action::Delay
                | Action::More
                | Action::Less
                | Action::Cancel
                | Action::Left
                | Action::Right,
                None,
            ) => self.refuse("The board is empty"),
            (_, selected) => {
                let Some(rows) = action.rows(board.open.as_ref().unwrap_or(&board.cursor).page()) else { return false };
                match selected {
                    Some(entry) if board.open.is_some() => self.move_along_run(rows, &entry),
                    _ => self.move_on_board(rows, action),
                }
            }
        }
        true
    }

    /// The keys that are not text, while the filter is typed.
    pub(super) fn act_in_filter(&mut self, action: Action) {
        if action == Action::Accept {
            self.dialogs.pop();
        } else {
            self.act_in_board(action);
        }
    }

    fn move_on_board(&mut self, rows: isize, action: Action) {
        let board = &mut self.board;
        let before = board.cursor.index;
        board.cursor.step(rows, board.row_count());
        if board.cursor.index != before {
            board.nth = 0;
        } else if board.order == Order::ByLine || matches!(action, Action::First | Action::Last) {
            let end = if rows < 0 { "This is the first row" } else { "This is the last row" };
            let reason = if board.row_count() == 0 { "The board is empty" } else { end };
            self.refuse(reason);
        } else if board.board.current().is_some() && !board.paging.extend(rows) {
            self.refuse("The board is as long as it gets; choose another date or time");
        }
    }

    fn move_along_row(&mut self, steps: isize) {
        let board = &mut self.board;
        match board.nth.checked_add_signed(steps).filter(|&nth| nth < board.selected_row().len()) {
            Some(nth) => (board.nth, board.open) = (nth, None),
            None if board.order == Order::ByTime => {
                self.refuse(format!("Each row is one run; {} groups them by line", key_for(Action::Group)));
            }
            None if steps < 0 => self.refuse("This is the line's next run"),
            None => self.refuse("This is the line's last run within a day"),
        }
    }

    fn move_along_run(&mut self, rows: isize, entry: &BoardEntry) {
        let Some(calls) = &mut self.board.open else { return };
        let before = calls.index;
        calls.step(rows, entry.run.calls().len());
        if calls.index == before {
            self.refuse(if rows < 0 { "The run starts here" } else { "The run ends here" });
        }
    }

    /// A second click opens the run.
    pub(super) fn click_board_row(&mut self, index: usize) {
        if self.board.cursor.index == index {
            self.act_in_board(Action::Accept);
        } else {
            self.board.cursor.index = index;
            self.board.nth = 0;
            self.board.open = None;
        }
    }

    /// The selection stays on its run, or on the same trip or line of another day.
    pub(super) fn receive_board(&mut self, (question, answer): Answered<BoardQuestion>) {
        let request = question.request.clone();
        let before = self.board.board.held.as_ref().map(|(last, _)| &last.request);
        let is_regrouped =
            before.is_some_and(|before| (before.order, &before.filter) != (request.order, &request.filter));
        let same =
            answer.as_ref().ok().zip(before).and_then(|(board, before)| self.find_selection(board, before, &request));
        let (row, nth) = same.unwrap_or((answer.as_ref().map_or(0, |board| board.next), 0));

        let state = &mut self.board;
        let run_before = state.selected().map(|entry| (entry.run.name().trip, entry.call));
        state.board.held = Some((question, answer));
        if is_regrouped {
            state.cursor = Cursor::default();
            state.cursor.index = row;
        } else {
            state.cursor.follow(row);
        }
        state.nth = nth;
        if same.is_none() || state.selected().map(|entry| (entry.run.name().trip, entry.call)) != run_before {
            state.open = None;
        }
        if state.board.current().is_some() {
            let rows = std::mem::take(&mut state.paging.pending);
            state.cursor.step(rows, state.row_count());
            if rows != 0 && state.cursor.index == row {
                self.refuse(if rows < 0 { "Nothing in the day before" } else { "Nothing in the day after" });
            }
        }
    }

    /// The row of a new board, and the run in it, that stand for the selected one.
    fn find_selection(&self, board: &Board, before: &BoardRequest, now: &BoardRequest) -> Option<(usize, usize)> {
        let selected = self.board.selected()?;
        if (&before.place, before.kind, &before.filter) != (&now.place, now.kind, &now.filter) {
            return None;
        }
        let name = selected.run.name();
        let is_same = |entry: &BoardEntry| {
            let is_same_trip = || entry.run.name().trip == name.trip && entry.run.name().start_time == name.start_time;
            entry.call == selected.call
                && if before.at == now.at || self.clock.has_moved(before.at, now.at) {
                    entry.run == selected.run
                } else {
                    self.board.open.is_some() && is_same_trip()
                }
        };
        let same_run = (0..board.rows.len()).find_map(|row| Some((row, board.row(row).iter().position(is_same)?)));
        if same_run.is_some() || now.order == Order::ByTime {
            return same_run;
        }
        row_of_line(self.timetable(), now.kind, board, self.board.selected_row()).map(|row| (row, 0))
    }
}

/// The row with the line of `group`, and if it can be with the same end.
fn row_of_line(timetable: &Timetable, kind: BoardKind, board: &Board, group: &[BoardEntry]) -> Option<usize> {
    let line = &group.first()?.run.line().name;
    let end = board::usual_end(timetable, kind, group);
    let goes_there =
        |row: usize| board.row(row).iter().any(|entry| BoardRow::new(timetable, kind, entry).other_end == end);
    (0..board.rows.len()).filter(|&row| board.row(row)[0].run.line().name == *line).min_by_key(|&row| !goes_there(row))
}
