//! Adds a timetable from the catalogue, looks for its next edition, and updates it.
//!
//! The timetable file is replaced before the list says so. After a kill between the two, the list is behind the file,
//! which costs one needless download at most.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use chrono::NaiveDate;

use super::choice::Choice;
use super::{lasting, timetables};
use crate::advice::edition::{self, Edition, Verdict};
use crate::app::input::present;
use crate::app::report::edition as words;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::keyring::Keyring;
use crate::app::user::settings::Settings;
use crate::app::user::shelf::{self, Added, Entry, Files, Shelf};
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds;
use crate::feeds::extract::{Extract, copy_of};
use crate::feeds::obtain::{self, Errand, KeyWanted, ObtainError, Obtained};
use crate::feeds::origin::{Origin, Server};
use crate::feeds::recipe::StreetSource;
use crate::store::{self, StoreError};
use crate::timetable::Timetable;

/// What adding or updating has done.
#[derive(Clone, Debug)]
pub(crate) struct Fetched {
    /// Its `sources` open the timetable.
    pub entry: Entry,
    /// Only after [`Verdict::Take`] is there another edition to open.
    pub verdict: Verdict,
    /// What happened, in a sentence.
    pub outcome: String,
    /// What else the user should know, such as why the mirror served.
    pub notes: Vec<String>,
}

/// Returns the key with which a failed [`add`] or [`update`] may succeed. Give it to [`Keyring::store`], and try again.
pub(crate) fn key_wanted(error: &anyhow::Error) -> Option<&KeyWanted> {
    match error.downcast_ref()? {
        ObtainError::Key { wanted, .. } => Some(wanted),
        ObtainError::Other(_) => None,
    }
}

/// Downloads, imports and stores a timetable, and makes it the last used. One that is there already is updated.
pub(crate) fn add(choice: &Choice, progress: &Progress) -> Result<Fetched> {
    let source = shelf::added_source(&choice.feeds);
    let sources = vec![source.clone()];
    let shelf = timetables::load()?;
    choice.name.as_ref().map(|name| timetables::check_free(&shelf, name, &sources)).transpose()?;
    let before = shelf.of(&sources).and_then(|entry| entry.added.as_ref());
    let recipe = before.map_or_else(|| choice.recipe.clone(), |before| choice.recipe.or(&before.recipe()));
    let mut extract = if choice.recipe.streets.extract.is_some() { Extract::named(&recipe.streets)? } else { None };
    let mut notes = Vec::new();
    extract.iter_mut().try_for_each(|extract| extract.fetch(&mut notes, progress))?;
    let added = Added {
        uses_live: choice.uses_live.or(before.map(|added| added.uses_live)).unwrap_or(false),
        is_outdated: false,
        takeover: before.and_then(|added| added.takeover),
        import: recipe.options,
        streets: lasting::streets(&recipe.streets),
        feeds: choice.feeds.iter().map(|feed| with_receipt(feed, before)).collect(),
        live: choice.live.clone(),
        checked: None,
    };
    let is_made_alike = extract.is_none() && before.is_some_and(|before| before.streets == added.streets);
    let old = is_made_alike.then(|| stored_edition(&source)).flatten();
    let old = old.filter(|old| *old.timetable().options() == added.import);
    let mut fetch = Fetch::run(&source, &choice.title, added, old.as_ref(), extract, progress)?;
    fetch.notes.extend(notes);
    let entry = timetables::edit(|shelf| {
        let mut entry = shelf.of(&sources).cloned().unwrap_or_else(|| Entry {
            name: shelf.free_name(&choice.name_hint),
            sources: sources.clone(),
            ..Entry::default()
        });
        if let Some(name) = &choice.name {
            entry.name = timetables::check_free(shelf, name, &sources)?;
            entry.is_named = true;
        }
        entry.title.clone_from(&choice.title);
        entry.edition = Some(fetch.in_use);
        entry.added = Some(fetch.added.clone());
        shelf.entries.retain(|other| other.sources != sources);
        shelf.entries.push(entry.clone());
        Ok(entry)
    })?;
    let known = KnownTimetable { name: entry.title.clone(), sources, ..KnownTimetable::default() };
    fetch.notes.extend(UserData::update(&known, |_| ()).err().map(|error| format!("{error:#}")));
    let mut fetched = fetch.told_of(entry);
    if old.is_none() {
        fetched.outcome = words::added(&fetched.entry.name, &fetched.entry.title, &fetch.in_use, present::today());
    }
    Ok(fetched)
}

/// Gives a feed that is added again its earlier receipt, if it is still published in the same places.
fn with_receipt(feed: &Origin, before: Option<&Added>) -> Origin {
    let is_same = |old: &&Origin| old.id == feed.id && old.url == feed.url && old.mirror == feed.mirror;
    let old = before.and_then(|added| added.feeds.iter().find(is_same));
    Origin { receipt: old.and_then(|old| old.receipt.clone()), ..feed.clone() }
}

/// Fetches the next edition of a timetable from the catalogue. If `is_forced`, whatever is published replaces the
/// edition in use at once.
pub(crate) fn update(name: &str, is_forced: bool, progress: &Progress) -> Result<Fetched> {
    let mut entry = timetables::named(name)?;
    take_over_if_due(&mut entry);
    let (Some(added), [source]) = (entry.added.clone(), &entry.sources[..]) else {
        bail!("{name} is not from the catalogue; its files or URLs are read anew whenever it is opened");
    };
    let old = if is_forced { None } else { stored_edition(source) };
    let fetch = Fetch::run(source, &entry.title, added, old.as_ref(), None, progress)?;
    let entry = Shelf::edit(|shelf| {
        let entry = shelf.of_mut(&entry.sources).with_context(|| format!("{name} has been removed meanwhile"))?;
        entry.edition = Some(fetch.in_use);
        entry.added = Some(Added { uses_live: entry.uses_live().unwrap_or(false), ..fetch.added.clone() });
        Ok(entry.clone())
    })?;
    Ok(fetch.told_of(entry))
}

/// Asks the servers of a timetable from the catalogue for a newer edition, unless that was done today or the settings
/// forbid it. Returns the entry as it then is. A server that cannot be reached has no news.
pub(crate) fn look_for_newer(entry: &Entry, settings: &Settings) -> Entry {
    let today = present::today();
    let is_due = |added: &Added| added.checked != Some(today) && !added.is_outdated;
    let Some(added) = entry.added.as_ref().filter(|added| settings.checks_updates && is_due(added)) else {
        return entry.clone();
    };
    // The date goes first: where it cannot be stored, every command would ask again.
    let Some(noted) = change_added(entry, |added| added.checked = Some(today)) else { return entry.clone() };
    let keyring = Keyring::load().unwrap_or_default();
    if !added.feeds.iter().any(|feed| obtain::has_newer(feed, &|slot| keyring.find(slot))) {
        return noted;
    }
    let mark = |now: &mut Added| {
        if now.feeds == added.feeds {
            now.is_outdated = true;
        }
    };
    change_added(entry, mark).unwrap_or(noted)
}

fn change_added(entry: &Entry, change: impl FnOnce(&mut Added)) -> Option<Entry> {
    let changed = Shelf::edit(|shelf| {
        let entry = shelf.of_mut(&entry.sources).context("it has been removed")?;
        entry.added.as_mut().map(change);
        Ok(entry.clone())
    });
    changed.ok()
}

/// Puts an edition that waits in the place of the one in use once its day has come, and says so.
pub(super) fn take_over_if_due(entry: &mut Entry) -> Option<String> {
    let is_due = |added: &Added| added.takeover.is_some_and(|date| date <= present::today());
    if !entry.added.as_ref().is_some_and(is_due) {
        return None;
    }
    let files = Files::of(entry.sources.first()?);
    let taken_over = Shelf::edit(|shelf| {
        let entry = shelf.of_mut(&entry.sources).context("it has been removed")?;
        if let Some(added) = entry.added.as_mut().filter(|added| is_due(added)) {
            // A run that was killed may have got this far.
            if files.next.exists() {
                fs::rename(&files.next, &files.current)?;
            }
            added.takeover = None;
            entry.edition = Some(Edition::of(store::load(&files.current)?.timetable()));
        }
        Ok(entry.clone())
    });
    Some(match taken_over {
        Ok(now) => {
            *entry = now;
            words::has_taken_over(&entry.name, &entry.edition?)
        }
        Err(error) => format!("the next edition of {} cannot take over: {error:#}", entry.name),
    })
}

/// `None` if the file is gone or damaged, so that anything is better.
fn stored_edition(source: &str) -> Option<Engine> {
    let engine = store::load(&Files::of(source).current).ok()?;
    engine.check_index();
    (!engine.is_index_damaged()).then_some(engine)
}

/// One round of downloading and storing, of which the list knows nothing yet.
struct Fetch {
    added: Added,
    verdict: Verdict,
    /// The edition that the verdict is about.
    fetched: Edition,
    in_use: Edition,
    notes: Vec<String>,
}

impl Fetch {
    /// The streets come from `extract` if there is one, and are otherwise carried over.
    fn run(
        source: &str,
        title: &str,
        mut added: Added,
        old: Option<&Engine>,
        extract: Option<Extract>,
        progress: &Progress,
    ) -> Result<Self> {
        let today = present::today();
        let files = Files::of(source);
        let old = old.map(Engine::timetable);
        let waiting = added.takeover.and_then(|date| Some((date, store::load(&files.next).ok()?)));
        if old.is_none() || added.takeover.is_some() != waiting.is_some() {
            added.feeds.iter_mut().for_each(|feed| feed.receipt = None);
        }
        let Obtained { timetable, origins, mut notes } = download(&added, today, progress)?;
        added.checked = Some(today);
        added.is_outdated = false;
        let Some(new) = timetable else {
            let in_use = Edition::of(old.context("the stored edition is gone")?);
            let (verdict, fetched) = match waiting {
                Some((date, next)) => (Verdict::WaitUntil(date), Edition::of(next.timetable())),
                None => (Verdict::Same, in_use),
            };
            return Ok(Self { added: Added { feeds: origins, ..added }, verdict, fetched, in_use, notes });
        };
        let mut new = match extract {
            Some(mut extract) => extract.add_to(new, &mut notes, progress)?,
            None => with_earlier_streets(new, &added.streets, &files, &mut notes, progress)?,
        };
        title.clone_into(&mut new.data.name);
        let server = |feed: &Origin| feed.receipt.as_ref().map(|receipt| receipt.server);
        let has_fallen_back = added
            .feeds
            .iter()
            .zip(&origins)
            .any(|(before, now)| server(now) == Some(Server::Mirror) && server(before) != server(now));
        let verdict = old.map_or(Verdict::Take, |old| edition::verdict(old, &new, has_fallen_back, today));
        let fetched = Edition::of(&new);
        let in_use = match old {
            Some(old) if verdict != Verdict::Take => Edition::of(old),
            _ => fetched,
        };
        match verdict {
            Verdict::Take => {
                notes.extend(feeds::lost_service(new.report()));
                save(new, &files.current, progress)?;
                Files::remove(&files.next)?;
                added.takeover = None;
            }
            Verdict::WaitUntil(date) => {
                save(new, &files.next, progress)?;
                added.takeover = Some(date);
            }
            Verdict::Same | Verdict::Ended | Verdict::Older => {}
        }
        // After a mirror that lags, the publisher is still the one to ask.
        if verdict != Verdict::Older {
            added.feeds = origins;
        }
        Ok(Self { added, verdict, fetched, in_use, notes })
    }

    fn told_of(&self, entry: Entry) -> Fetched {
        let outcome = words::outcome(&entry.name, self.verdict, &self.fetched, present::today());
        Fetched { entry, verdict: self.verdict, outcome, notes: self.notes.clone() }
    }
}

/// Gives a new edition the streets of the stored one, which spares a download that may take gigabytes. The extract is
/// read again only if those will not do, and if that fails too, the edition goes without.
fn with_earlier_streets(
    new: Timetable,
    source: &StreetSource,
    files: &Files,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Timetable, StoreError> {
    if source.extract.is_none() {
        return Ok(new);
    }
    progress.begin("Carrying the streets over", 0);
    let stored = store::load(&files.current).ok();
    if let Some(stored) = stored.as_ref().map(Engine::timetable).filter(|stored| stored.streets().is_some())
        && let Ok(carried) = copy_of(&new)?.with_streets_of(stored, source.options(new.options()).walk_speed)
    {
        return Ok(carried);
    }
    let read = Extract::named(source).and_then(|extract| match extract {
        Some(mut extract) => extract.add_to(copy_of(&new)?, notes, progress).map(Some),
        None => Ok(None),
    });
    progress.check()?;
    let hint = "`anyday timetables streets NAME` adds them again";
    let read = read.map_err(|error| notes.push(format!("this edition has no streets: {error}; {hint}")));
    Ok(read.ok().flatten().unwrap_or(new))
}

fn download(added: &Added, today: NaiveDate, progress: &Progress) -> Result<Obtained> {
    let keyring = Keyring::load()?;
    let folder = Files::make_folder()?;
    let errand =
        Errand { find_key: &|slot| keyring.find(slot), folder: &folder, options: &added.import, today, progress };
    obtain::obtain(&added.feeds, &errand)
}

pub(super) fn save(timetable: Timetable, path: &Path, progress: &Progress) -> Result<(), StoreError> {
    let engine = Engine::new(timetable);
    engine.preprocess(progress)?;
    progress.check()?;
    progress.begin("Saving the timetable", 0);
    store::save(&engine, path)
}
