//! Finding a timetable in the catalogue, and choosing it.

use crate::app::session::editions;
use crate::base::progress::Progress;
use crate::feeds::catalogue::{Catalogue, Listing};
use crate::tui::input::action::Action;
use crate::tui::jobs::Answered;
use crate::tui::jobs::feeds::{self, FeedsQuestion};
use crate::tui::message::{Effect, Queue, Reply};
use crate::tui::model::dialog::{Dialog, Leaving};
use crate::tui::model::find::{FindDialog, KeyPurpose, Stage};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::cursor::Cursor;
use crate::tui::state::launch::ChosenFeeds;
use crate::tui::state::shared::Shared;

impl FindDialog {
    fn toggle_mark(&mut self, listing: Listing, empty: ChosenFeeds) {
        let marked = &mut self.marked.get_or_insert(empty).listings;
        match marked.iter().position(|known| known.id == listing.id) {
            Some(index) => drop(marked.remove(index)),
            None => marked.push(listing),
        }
        self.marked.take_if(|marked| marked.listings.is_empty());
    }
}

impl Planner {
    pub(super) fn open_find(&mut self, text: String) {
        self.dialogs.push(Dialog::Find(FindDialog::new(text)));
        self.catalogue.found = Default::default();
        if !matches!(self.catalogue.stage, Stage::Ready(_)) {
            self.load_catalogue();
        }
    }

    fn load_catalogue(&mut self) {
        let progress = Progress::new();
        self.catalogue.stage = Stage::Loading(progress.clone());
        let watched = progress.clone();
        let job = self.job(move |reply| {
            let outcome = feeds::load(&watched);
            if !watched.is_cancelled() {
                reply(Reply::Catalogue(outcome));
            }
        });
        self.outbox.effects.push(Effect::Work(Queue::Catalogue, progress, job));
    }

    pub(super) fn receive_catalogue(&mut self, outcome: Result<Shared<Catalogue>, String>) {
        self.catalogue.stage = outcome.map_or_else(Stage::Failed, Stage::Ready);
    }

    fn feeds_question(&self) -> Option<FeedsQuestion> {
        let (Some(Dialog::Find(dialog)), Stage::Ready(catalogue)) = (self.dialogs.last(), &self.catalogue.stage) else {
            return None;
        };
        Some(FeedsQuestion { catalogue: catalogue.clone(), text: dialog.input.value().trim().to_owned() })
    }

    pub(super) fn ask_for_feeds(&mut self) {
        if let Some(question) = self.feeds_question() {
            self.ask(question, |planner| &mut planner.catalogue.found);
        }
    }

    /// Whether the list on screen is not yet that of the text.
    pub(super) fn awaits_feeds(&self) -> bool {
        self.feeds_question().is_some() && self.catalogue.found.current().is_none()
    }

    pub(super) fn receive_feeds(&mut self, answered: Answered<FeedsQuestion>) {
        if self.catalogue.found.current().is_some() {
            return;
        }
        self.catalogue.found.held = Some(answered);
        if let Some(Dialog::Find(dialog)) = self.dialogs.last_mut() {
            dialog.cursor = Cursor::default();
        }
    }

    pub(super) fn click_feed(&mut self, index: usize, action: Action) {
        let Some(Dialog::Find(dialog)) = self.dialogs.last_mut() else { return };
        // A download is too much for one click, and the details should be seen first.
        let was_selected = std::mem::replace(&mut dialog.cursor.index, index) == index;
        dialog.fault = None;
        if was_selected || action == Action::Advance {
            self.act_in_find(action);
        }
    }

    pub(super) fn act_in_find(&mut self, action: Action) {
        match (&self.catalogue.stage, action) {
            (Stage::Ready(_), _) => self.act_on_feeds(action),
            (Stage::Unasked | Stage::Failed(_), Action::Accept) => self.load_catalogue(),
            (Stage::Loading(_), Action::Accept) => self.refuse("The list of feeds is still on its way"),
            _ => {}
        }
    }

    fn act_on_feeds(&mut self, action: Action) {
        let Some(Dialog::Find(dialog)) = self.dialogs.last_mut() else { return };
        let listed = self.catalogue.listed();
        dialog.fault = None;
        if let Some(rows) = action.rows(dialog.cursor.page()) {
            return dialog.cursor.step(rows, listed.len());
        }
        let selected = listed.get(dialog.cursor.index).map(|&listing| listing.clone());
        let empty = self.catalogue.empty_choice();
        let chosen = match (action, selected, dialog.marked.clone()) {
            (Action::Advance, Some(listing), _) => return dialog.toggle_mark(listing, empty),
            (Action::Accept, _, Some(marked)) => marked,
            (Action::Accept, Some(listing), None) => ChosenFeeds { listings: vec![listing], ..empty },
            _ => return self.refuse("There is nothing to choose"),
        };
        dialog.attempt = Some(chosen.clone());
        self.leave(Leaving::Add(chosen));
    }

    /// Says why a timetable did not open, or asks for the key that it takes.
    pub(super) fn fail_to_open(&mut self, error: &anyhow::Error) {
        let Some(Dialog::Find(dialog)) = self.dialogs.last_mut() else {
            return self.tell(Tone::Fault, format!("{error:#}"));
        };
        dialog.fault = Some(format!("{error:#}"));
        if let Some((wanted, chosen)) = editions::key_wanted(error).zip(dialog.attempt.clone()) {
            self.ask_for_key(wanted.clone(), KeyPurpose::Add(chosen));
        }
    }
}
