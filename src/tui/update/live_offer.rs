//! Switches the live data that the catalogue lists for the open timetable.

use crate::app::text::format;
use crate::app::user::shelf::{self, Entry};
use crate::feeds::obtain::KeyWanted;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::shelf::{LiveSwitch, ShelfNews, switch_live};
use crate::tui::message::{Effect, Reply};
use crate::tui::model::dialog::Dialog;
use crate::tui::model::find::KeyPurpose;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::live::Feed;

/// Every key that a timetable's live data takes.
fn live_keys(entry: &Entry) -> Vec<KeyWanted> {
    let slots = entry.added.iter().flat_map(|added| &added.live).filter_map(|live| live.key.as_ref());
    let wanted = shelf::distinct(slots).into_iter().cloned();
    wanted.map(|slot| KeyWanted { slot, operator: entry.title.clone(), was_refused: false }).collect()
}

impl Planner {
    pub(super) fn offer_live_data(&mut self) {
        match self.user.entry().and_then(Entry::uses_live) {
            Some(_) => self.dialogs.push(Dialog::LiveOffer),
            None => self.refuse("No live data is known for this timetable; --realtime URL names some"),
        }
    }

    pub(super) fn act_in_live_offer(&mut self, action: Action) {
        let keys = self.user.entry().map(live_keys).unwrap_or_default();
        match action {
            Action::Reset if keys.is_empty() => self.refuse("This live data needs no key"),
            Action::Reset => {
                self.dialogs.pop();
                keys.into_iter().rev().for_each(|wanted| self.ask_for_key(wanted, KeyPurpose::Live));
            }
            _ => {
                self.dialogs.pop();
                self.switch_live_data(action == Action::Accept);
            }
        }
    }

    pub(super) fn switch_live_data(&mut self, uses_live: bool) {
        let Some(name) = self.user.entry().map(|entry| entry.name.clone()) else { return };
        let job = self.job(move |reply| reply(Reply::Shelf(ShelfNews::LiveSwitched(switch_live(&name, uses_live)))));
        self.outbox.effects.push(Effect::Keep(job));
    }

    pub(super) fn receive_live_switch(&mut self, outcome: anyhow::Result<Box<LiveSwitch>>) {
        let LiveSwitch { entry, sources, missing_keys } = match outcome {
            Ok(switch) => *switch,
            Err(error) => return self.tell(Tone::Fault, format!("Live data stays as it was: {error:#}")),
        };
        self.user.note(entry);
        self.changes.live.feeds = sources.into_iter().map(Feed::new).collect();
        self.gather_alerts();
        self.poll();
        match missing_keys.into_iter().next() {
            _ if matches!(self.dialogs.last(), Some(Dialog::Key(_))) => {}
            Some(wanted) => self.ask_for_key(wanted, KeyPurpose::Live),
            None => self.tell_of_live_data(),
        }
    }

    pub(super) fn tell_of_live_data(&mut self) {
        let state = if self.user.entry().and_then(Entry::uses_live) == Some(true) { "on" } else { "off" };
        let said = format!("Live data is {state}; {} changes that", key_for(Action::LiveData));
        // The offer has covered what the planner said of the date when it opened.
        if self.days.is_guessed {
            self.tell(Tone::Remark, format!("This is {}, not today. {said}", format::date(self.search.date)));
        } else {
            self.tell(Tone::Done, said);
        }
        self.mention_streets();
    }
}
