//! Making, undoing and simulating changes.

use crate::app::text::format;
use crate::engine::Run;
use crate::timetable::Change;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::Answered;
use crate::tui::jobs::changes::{ChangesQuestion, InForce, Refused};
use crate::tui::model::dialog::Dialog;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::history::UserChange;

impl Planner {
    /// The changes that name an added trip or stop cannot outlast it, so the user is asked before they go too.
    pub(super) fn remove_change(&mut self, index: usize) {
        let mut entries = self.changes.history.entries().to_vec();
        let removed = entries.remove(index);
        let was_offered = self.changes.offered_removal.take().as_ref() == Some(&removed);
        let (dependent, others) = removed.dependents_among(entries);
        if dependent.is_empty() || was_offered {
            return self.commit(others);
        }
        let changes = format::count(dependent.len(), "later change");
        let all = if dependent.len() == 1 { "both" } else { "them all" };
        self.tell(Tone::Remark, format!("This is named by {changes}; {} again removes {all}", key_for(Action::Remove)));
        self.changes.offered_removal = Some(removed);
    }

    /// What should be in force: live data and the history, with any delay that is being set.
    pub(super) fn changes_question(&self) -> ChangesQuestion {
        let draft = self.dialogs.iter().find_map(|dialog| match dialog {
            Dialog::Delay(delay) => Some(delay.entries()),
            _ => None,
        });
        ChangesQuestion {
            world: self.world.clone(),
            before: self.changes.engine.clone(),
            live: self.changes.live.updates(),
            entries: draft.unwrap_or_else(|| self.changes.history.entries().to_vec()),
        }
    }

    /// Whatever the engine refuses is taken back with a message, and the rest is asked for again.
    pub(super) fn receive_changes(&mut self, (question, answer): Answered<ChangesQuestion>) {
        self.changes.awaits_engine = self.changes.next_engine.asked.as_ref() != Some(&question);
        match answer {
            Ok(InForce { engine, world }) => {
                if !self.world.has_timetable_of(&engine) {
                    self.move_to(world);
                }
                self.changes.engine = engine;
            }
            Err(_) if self.changes.next_engine.asked.as_ref() != Some(&question) => {}
            Err((Refused::Live(source), cause)) => {
                let feed = &mut self.changes.live.feeds[source];
                (feed.message, feed.fault) = (None, Some(cause));
            }
            Err((Refused::UserChange(entry), cause)) => {
                self.dialogs.retain(|dialog| !matches!(dialog, Dialog::Delay(_)));
                self.changes.history.withdraw(&entry);
                if let [Change::AddTrip(trip)] = &entry.changes[..] {
                    self.reopen_trip(trip);
                }
                self.tell(Tone::Fault, format::capitalised(&cause));
            }
        }
        self.changes.shows_schedule &= !self.changes_question().is_empty();
    }

    /// Makes these the user's changes, as one step of the history.
    pub(super) fn commit(&mut self, entries: Vec<UserChange>) {
        self.changes.history.replace(entries);
        (self.changes.shows_schedule, self.changes.simulation.owns_last_step) = (false, false);
    }

    pub(super) fn add_changes(&mut self, changes: Vec<Change>) {
        let entry = UserChange::new(changes);
        let words = entry.words(&self.changes.engine, self.user.settings.clock);
        self.commit([self.changes.history.entries(), &[entry]].concat());
        self.tell(Tone::Done, format!("{}: {}, {}", words.kind, words.what, words.when));
    }

    /// What `d`, `x`, `+` and `-` do to a run. A new delay starts at the call `from`.
    pub(super) fn disrupt(&mut self, run: &Run, from: usize, action: Action) {
        if action != Action::Cancel {
            self.open_delay(run, from);
            if action != Action::Delay {
                self.act_in_dialog(action);
            }
            return;
        }
        let cancel = Change::cancel(run.name());
        let mut entries = self.changes.history.entries().to_vec();
        entries.retain(|entry| !entry.changes.contains(&cancel));
        if entries.len() < self.changes.history.entries().len() {
            self.commit(entries);
        } else if run.is_cancelled() {
            self.refuse("This run is cancelled already");
        } else {
            self.commit([entries, vec![UserChange::new([cancel])]].concat());
        }
    }

    pub(super) fn undo(&mut self) {
        if !self.take_point_back() {
            self.travel(false, "There is nothing to undo");
        }
    }

    pub(super) fn redo(&mut self) {
        self.travel(true, "There is nothing to redo");
    }

    fn travel(&mut self, is_forward: bool, at_the_end: &str) {
        (self.changes.simulation.is_on, self.changes.simulation.owns_last_step) = (false, false);
        if !self.changes.history.travel(is_forward) {
            return self.refuse(at_the_end);
        }
        self.changes.shows_schedule = false;
        let (done, back) = if is_forward { ("Redone", Action::Undo) } else { ("Undone", Action::Redo) };
        self.tell(Tone::Done, format!("{done}; {} takes that back", key_for(back)));
    }

    pub(super) fn flip(&mut self) {
        if self.changes_question().is_empty() {
            self.refuse(format!("There are no changes to flip; {} delays a ride", key_for(Action::Delay)));
        } else {
            self.changes.shows_schedule = !self.changes.shows_schedule;
        }
    }
}
