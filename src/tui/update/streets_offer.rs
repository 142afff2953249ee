//! Offers an extract of OpenStreetMap for the open timetable, and adds its streets.

use crate::base::progress::Progress;
use crate::feeds::geofabrik::Offer;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::shelf::{self, ShelfNews};
use crate::tui::message::{Effect, Queue, Reply};
use crate::tui::model::dialog::Dialog;
use crate::tui::model::edition::EditionState;
use crate::tui::model::{Planner, Tone};

impl Planner {
    /// Says once of a new timetable that it can have streets, after whatever else is being said.
    pub(super) fn mention_streets(&mut self) {
        let is_owed = std::mem::take(&mut self.owes_word_on_streets);
        if !is_owed || self.timetable().streets().is_some() {
            return;
        }
        let word = format!("{} adds streets and addresses", key_for(Action::Streets));
        match &mut self.notice {
            Some(notice) => notice.text = format!("{} · {word}", notice.text),
            None => self.tell(Tone::Remark, word),
        }
    }

    pub(super) fn offer_streets(&mut self) {
        if self.user.entry().is_none() {
            let key = key_for(Action::FindTimetable);
            return self.refuse(format!("The demo has its own streets; {key} finds a timetable for your town"));
        }
        if !matches!(self.edition, EditionState::Idle) {
            return self.refuse("Streets can be added once the update is over");
        }
        self.dialogs.push(Dialog::StreetsOffer(None));
        let progress = Progress::new();
        let watched = progress.clone();
        let world = self.world.clone();
        let job = self.job(move |reply| {
            let outcome = shelf::find_extract(&world, &watched);
            if !watched.is_cancelled() {
                reply(Reply::Shelf(ShelfNews::Extract(outcome)));
            }
        });
        self.outbox.effects.push(Effect::Work(Queue::Extract, progress, job));
    }

    pub(super) fn receive_extract(&mut self, outcome: Result<Offer, String>) {
        if let Some(Dialog::StreetsOffer(offer)) =
            self.dialogs.iter_mut().find(|dialog| matches!(dialog, Dialog::StreetsOffer(None)))
        {
            *offer = Some(outcome);
        }
    }

    /// A yes counts only once the size has been shown.
    pub(super) fn accept_streets(&mut self) {
        let (Some(Dialog::StreetsOffer(Some(Ok(offer)))), Some(entry)) = (self.dialogs.last(), self.user.entry())
        else {
            return self.refuse("There is nothing to download");
        };
        let name = entry.name.clone();
        let url = offer.url.clone();
        self.dialogs.pop();
        self.start_update(move |reopening, progress| shelf::add_streets(&name, &url, reopening, progress));
    }
}
