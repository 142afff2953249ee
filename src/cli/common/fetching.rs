//! What the commands that fetch a timetable from the catalogue share: asking for keys, and telling the outcome.

use anyhow::{Result, bail};

use super::output::{self, PLAIN, paint};
use super::progress_bar::with_progress;
use super::prompt;
use crate::app::report::edition as words;
use crate::app::session::editions::{self, Fetched};
use crate::app::session::timetables;
use crate::app::user::keyring::Keyring;
use crate::app::user::shelf::Entry;
use crate::base::progress::Progress;
use crate::feeds::obtain::KeyWanted;

#[derive(clap::Args, Clone, Copy)]
pub(crate) struct KeyFlags {
    /// Read each key that turns out to be needed from a line of standard input, instead of asking for it
    #[arg(long)]
    pub key_stdin: bool,
}

impl KeyFlags {
    /// Gets a key from the user and stores it. Returns whether one was given.
    pub fn ask(self, wanted: &KeyWanted) -> Result<bool> {
        let key = if prompt::is_possible() {
            output::note(words::key_wanted(wanted));
            prompt::secret("Key (not shown; Enter alone gives none):")?
        } else if self.key_stdin {
            prompt::read_line()?.unwrap_or_default()
        } else {
            String::new()
        };
        if !key.is_empty() {
            Keyring::store(&wanted.slot, &key)?;
        }
        Ok(!key.is_empty())
    }

    /// Runs `fetch` until it has all the keys that it needs, and prints what came of it.
    pub fn fetch(self, fetch: impl Fn(&Progress) -> Result<Fetched>) -> Result<Fetched> {
        let fetched = loop {
            let error = match with_progress(&fetch) {
                Ok(fetched) => break fetched,
                Err(error) => error,
            };
            let Some(wanted) = editions::key_wanted(&error) else { return Err(error) };
            if !self.ask(wanted)? {
                let way = "give it at a terminal, or on standard input with --key-stdin";
                bail!("{error}\n{}, and {way}", words::key_wanted(wanted));
            }
        };
        fetched.notes.iter().for_each(output::note);
        output::print(&[paint(PLAIN, format!("{}.", fetched.outcome))])?;
        Ok(fetched)
    }

    /// Asks for the keys that a timetable's live data lacks, and says how to give them later.
    pub fn ask_for_live(self, entry: &Entry) -> Result<()> {
        for wanted in timetables::missing_live_keys(entry)? {
            if !self.ask(&wanted)? {
                let fact = words::key_wanted(&wanted);
                output::note(format!("for live data {fact}, and give it to `anyday timetables key {}`", entry.name));
            }
        }
        Ok(())
    }
}
