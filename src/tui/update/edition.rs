//! Looks for the open timetable's next edition, and fetches it while the user goes on planning.

use crate::app::session::editions;
use crate::app::user::shelf::Entry;
use crate::base::progress::Progress;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::shelf::{self, ShelfNews, Update};
use crate::tui::message::{Effect, Queue, Reply};
use crate::tui::model::dialog::Leaving;
use crate::tui::model::edition::EditionState;
use crate::tui::model::find::KeyPurpose;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::launch::Launch;

impl Planner {
    pub(super) fn check_edition(&mut self) {
        let Some(entry) = self.user.entry().filter(|entry| entry.added.is_some()).cloned() else { return };
        let settings = self.user.settings.clone();
        let job = self.job(move |reply| {
            reply(Reply::Shelf(ShelfNews::Checked(Box::new(editions::look_for_newer(&entry, &settings)))));
        });
        self.outbox.effects.push(Effect::Work(Queue::EditionCheck, Progress::new(), job));
    }

    /// The rest of the entry may have changed while the servers were asked.
    pub(super) fn receive_check(&mut self, checked: Entry) {
        let known = self.user.shelf.of_mut(&checked.sources).and_then(|entry| entry.added.as_mut());
        if let Some((known, checked)) = known.zip(checked.added) {
            known.is_outdated = checked.is_outdated;
        }
    }

    /// Starts the update, cancels the one under way, or moves to the edition that it has brought.
    pub(super) fn update_timetable(&mut self) {
        match (&self.edition, self.user.entry().cloned()) {
            (EditionState::Ready(_), _) => self.leave(Leaving::NextEdition),
            (EditionState::Updating(progress), _) => {
                progress.cancel();
                self.edition = EditionState::Idle;
                self.tell(Tone::Remark, "The update was cancelled");
            }
            (EditionState::Idle, Some(entry)) => {
                let world = self.world.clone();
                self.start_update(move |reopening, progress| shelf::update(entry, &world, reopening, progress));
            }
            (EditionState::Idle, None) => self.refuse(format!(
                "The demo has no other edition; {} finds a timetable for your town",
                key_for(Action::FindTimetable)
            )),
        }
    }

    /// Has `work` make the timetable's successor, while planning goes on.
    pub(super) fn start_update(
        &mut self,
        work: impl FnOnce(&Launch, &Progress) -> anyhow::Result<Update> + Send + 'static,
    ) {
        let progress = Progress::new();
        self.edition = EditionState::Updating(progress.clone());
        let watched = progress.clone();
        let reopening = self.user.reopening.clone();
        let job = self.job(move |reply| {
            let outcome = work(&reopening, &watched);
            if !watched.is_cancelled() {
                reply(Reply::Shelf(ShelfNews::Updated(outcome)));
            }
        });
        self.outbox.effects.push(Effect::Work(Queue::Edition, progress, job));
    }

    pub(super) fn receive_update(&mut self, outcome: anyhow::Result<Update>) {
        self.edition = EditionState::Idle;
        match outcome {
            Ok(Update::Ready(loaded)) => self.edition = EditionState::Ready(loaded),
            Ok(Update::Stays(entry, reason)) => {
                self.user.note(*entry);
                self.tell(Tone::Remark, reason);
            }
            Err(error) => match editions::key_wanted(&error) {
                // It would take the keys that are meant for another dialog.
                Some(wanted) if self.dialogs.is_empty() => self.ask_for_key(wanted.clone(), KeyPurpose::Update),
                _ => self.tell(Tone::Fault, format!("The update failed, and the timetable stays as it is: {error:#}")),
            },
        }
    }

    /// Moves to a new edition that is ready, unless that would end something that the user is doing.
    pub(super) fn move_on_if_unnoticed(&mut self) {
        let is_busy = !self.dialogs.is_empty()
            || !self.changes.history.entries().is_empty()
            || self.clock.is_played()
            || self.riding.is_some();
        if !is_busy && matches!(self.edition, EditionState::Ready(_)) {
            self.leave_now(Leaving::NextEdition);
        }
    }
}
