//! Setting a delay, which is in force from its first minute.

use crate::engine::Run;
use crate::timetable::{Change, Seconds};
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DelayDialog, Dialog};

impl Planner {
    /// Takes up the run's last delay, unless a new one is wanted from a later call.
    pub(super) fn open_delay(&mut self, run: &Run, from: usize) {
        if run.is_cancelled() {
            return self.refuse("This run is cancelled");
        }
        let mut delay = DelayDialog {
            run: run.clone(),
            from: if from == 0 { self.first_call_to_delay(run) } else { from },
            by: Seconds::ZERO,
            typed: None,
            others: self.changes.history.entries().to_vec(),
        };
        let last = delay.others.iter().enumerate().rev().find_map(|(index, entry)| match &entry.changes[..] {
            [Change::Delay { run: name, by, from_sequence }] if *name == run.name() => {
                Some((index, *by, run.calls().position(|call| Some(call.sequence) == *from_sequence).unwrap_or(0)))
            }
            _ => None,
        });
        if let Some((index, by, start)) = last.filter(|&(_, _, start)| from == 0 || from == start) {
            delay.others.remove(index);
            (delay.by, delay.from) = (by, start);
        }
        self.changes.shows_schedule = false;
        self.dialogs.push(Dialog::Delay(delay));
    }

    pub(super) fn act_in_delay(&mut self, action: Action) {
        let minute = Seconds::minutes(1);
        match action {
            Action::More => self.edit_delay(|delay| (delay.by, delay.typed) = (delay.by + minute, None)),
            Action::Less => self.edit_delay(|delay| (delay.by, delay.typed) = (delay.by - minute, None)),
            Action::Left => self.edit_delay(|delay| delay.from = delay.from.saturating_sub(1)),
            Action::Right => self.edit_delay(|delay| delay.from = (delay.from + 1).min(delay.run.calls().len() - 1)),
            Action::Flip => self.flip(),
            Action::Cancel => {
                if let Some(Dialog::Delay(delay)) = self.dialogs.pop() {
                    self.disrupt(&delay.run, 0, Action::Cancel);
                }
            }
            // The delay is kept first, so that it can be redone.
            Action::Undo => {
                let before = self.changes.history.entries().to_vec();
                self.act_in_delay(Action::Accept);
                if self.changes.history.entries() != before {
                    self.undo();
                }
            }
            Action::Accept => {
                if let Some(Dialog::Delay(delay)) = self.dialogs.pop() {
                    self.commit(delay.entries());
                }
            }
            _ => {}
        }
    }

    /// A digit, or `None` for Backspace.
    pub(super) fn type_delay(&mut self, digit: Option<u32>) {
        self.edit_delay(|delay| {
            let minutes = match digit {
                Some(digit) => delay.typed.unwrap_or(0) * 10 + digit.cast_signed(),
                None => delay.typed.unwrap_or(0) / 10,
            };
            let is_early = delay.by < Seconds::ZERO;
            (delay.by, delay.typed) = (Seconds::minutes(if is_early { -minutes } else { minutes }), Some(minutes));
        });
    }

    fn edit_delay(&mut self, edit: impl FnOnce(&mut DelayDialog)) {
        let Some(Dialog::Delay(delay)) = self.dialogs.last_mut() else { return };
        let mut edited = delay.clone();
        edit(&mut edited);
        if edited.by.0.abs() > Seconds::DAY.0 {
            return self.refuse("A delay can be up to 24 hours");
        }
        (*delay, self.changes.shows_schedule) = (edited, false);
    }
}
