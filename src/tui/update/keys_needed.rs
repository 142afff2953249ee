//! Asks for the key that a publisher wants, and goes on once it is stored.

use tui_input::Input;

use crate::app::text::format;
use crate::app::user::keyring::Keyring;
use crate::feeds::obtain::KeyWanted;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::jobs::shelf::ShelfNews;
use crate::tui::message::{Effect, Reply};
use crate::tui::model::dialog::{Dialog, Leaving};
use crate::tui::model::find::{KeyDialog, KeyPurpose};
use crate::tui::model::{Planner, Tone};

impl Planner {
    pub(super) fn ask_for_key(&mut self, wanted: KeyWanted, purpose: KeyPurpose) {
        self.dialogs.push(Dialog::Key(KeyDialog { wanted, purpose, input: Input::default(), fault: None }));
    }

    pub(super) fn act_in_key_dialog(&mut self, action: Action) {
        let Some(Dialog::Key(dialog)) = self.dialogs.last() else { return };
        let slot = dialog.wanted.slot.clone();
        match (action, &slot.get_at) {
            (Action::Accept, _) => {
                let key = dialog.input.value().to_owned();
                let job = self.job(move |reply| reply(Reply::Shelf(ShelfNews::KeyStored(Keyring::store(&slot, &key)))));
                self.outbox.effects.push(Effect::Keep(job));
            }
            (Action::Copy, Some(address)) => {
                self.outbox.effects.push(Effect::Copy(address.clone()));
                self.tell(Tone::Done, "The address is copied");
            }
            _ => self.refuse("The catalogue does not say where to get a key"),
        }
    }

    pub(super) fn receive_stored_key(&mut self, outcome: anyhow::Result<()>) {
        let Some(Dialog::Key(mut dialog)) = self.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Key(_))) else {
            return;
        };
        if let Err(error) = outcome {
            dialog.fault = Some(format::capitalised(&format!("{error:#}")));
            return self.dialogs.push(Dialog::Key(dialog));
        }
        match dialog.purpose {
            // The user has been asked about unsaved changes before the first attempt.
            KeyPurpose::Add(chosen) => self.leave_now(Leaving::Add(chosen)),
            KeyPurpose::Update => self.update_timetable(),
            KeyPurpose::Live => self.switch_live_data(true),
        }
    }

    pub(super) fn do_without_key(&mut self, dialog: &KeyDialog) {
        match dialog.purpose {
            KeyPurpose::Add(_) => {}
            KeyPurpose::Update => self.refuse("The timetable stays as it is"),
            KeyPurpose::Live => self.refuse(format!("No key was given; {} asks again", key_for(Action::LiveData))),
        }
    }
}
