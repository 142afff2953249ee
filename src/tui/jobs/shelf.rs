//! What is done to the open timetable as one of the user's: updating it, adding streets, and switching its live data.

use anyhow::Result;

use super::load::{self, Loaded};
use crate::advice::edition::{Edition, Verdict};
use crate::app::report::extract;
use crate::app::session::{editions, streets, timetables};
use crate::app::user::shelf::Entry;
use crate::base::progress::Progress;
use crate::feeds::geofabrik::{self, Offer};
use crate::feeds::obtain::KeyWanted;
use crate::net::live::LiveSource;
use crate::tui::state::launch::Launch;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

pub(crate) enum ShelfNews {
    /// The timetable's servers have been asked for a newer edition.
    Checked(Box<Entry>),
    Updated(Result<Update>),
    LiveSwitched(Result<Box<LiveSwitch>>),
    KeyStored(Result<()>),
    /// The extract that suits the timetable, or why none can be offered.
    Extract(Result<Offer, String>),
}

pub(crate) enum Update {
    Ready(Box<Loaded>),
    /// The open edition stays, for this reason.
    Stays(Box<Entry>, String),
}

pub(crate) struct LiveSwitch {
    pub entry: Entry,
    pub sources: Vec<LiveSource>,
    /// What its other sources lack.
    pub missing_keys: Vec<KeyWanted>,
}

/// Fetches and opens the edition after the one in `world`. Files and URLs of the user's own are read anew.
pub(crate) fn update(entry: Entry, world: &Shared<World>, reopening: &Launch, progress: &Progress) -> Result<Update> {
    if entry.added.is_none() {
        let loaded = load::open(reopening, progress)?;
        let is_same = loaded.world.timetable().data == world.timetable().data;
        let reason = format!("{} has been read again, and has not changed", load::title(&entry.sources));
        return Ok(if is_same { Update::Stays(Box::new(entry), reason) } else { Update::Ready(loaded) });
    }
    let fetched = editions::update(&entry.name, false, progress)?;
    // Another run of the program may have stored a newer edition since this one was opened.
    if fetched.verdict != Verdict::Take && fetched.entry.edition == Some(Edition::of(world.timetable())) {
        return Ok(Update::Stays(Box::new(fetched.entry), fetched.outcome));
    }
    let mut loaded = load::open(reopening, progress)?;
    loaded.add_remarks(fetched.notes);
    Ok(Update::Ready(loaded))
}

/// Looks for the published extract that suits the timetable in `world`. It asks servers.
pub(crate) fn find_extract(world: &World, progress: &Progress) -> Result<Offer, String> {
    let offer = geofabrik::offer(world.timetable(), &mut Vec::new(), progress).map_err(|error| error.to_string())?;
    offer.ok_or_else(|| extract::NONE_COVERS.to_owned())
}

/// Gives the timetable with this short name the streets at `url`, and opens it again.
pub(crate) fn add_streets(name: &str, url: &str, reopening: &Launch, progress: &Progress) -> Result<Update> {
    let source = streets::set(name, Some(url), progress)?;
    let mut loaded = load::open(&Launch { recipe: source.known.recipe(), ..reopening.clone() }, progress)?;
    loaded.has_new_streets = true;
    loaded.add_remarks(source.opened.notes);
    Ok(Update::Ready(loaded))
}

/// Remembers whether the timetable with this short name uses its live data.
pub(crate) fn switch_live(name: &str, uses_live: bool) -> Result<Box<LiveSwitch>> {
    let entry = timetables::set_live(name, uses_live)?;
    let sources = if uses_live { timetables::live_sources(&entry) } else { Vec::new() };
    let missing_keys = if uses_live { timetables::missing_live_keys(&entry)? } else { Vec::new() };
    Ok(Box::new(LiveSwitch { entry, sources, missing_keys }))
}
