//! Opens what the user names: the demo, the timetable last used, or anything that the store opens.

use std::path::Path;

use super::{editions, lasting, renamed, scenario, timetables};
use crate::advice::edition::{Edition, Standing, Successor};
use crate::app::input::{present, typed};
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::shelf::{self, Entry, Shelf};
use crate::app::user::short_name;
use crate::base::progress::Progress;
use crate::demo;
use crate::engine::Engine;
use crate::feeds::extract::Extract;
use crate::feeds::recipe::{Recipe, StreetSource};
use crate::feeds::{self, Opened};
use crate::gtfs::{self, ImportError};
use crate::net::live::{LiveError, LiveSource};
use crate::net::{Keys, is_url};
use crate::store::StoreError;
use crate::timetable::ImportOptions;

/// The source that stands for the bundled demo. A file of that name is `./demo`.
pub(crate) const DEMO: &str = "demo";

/// An open timetable with what is remembered of it.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// Its notes are for the user; call its `finish` to make it fast.
    pub opened: Opened,
    /// Pass it to [`UserData::update`] to make it the last used.
    pub known: KnownTimetable,
    /// What the list of timetables says of it; `None` for the demo, and until it is first used.
    pub entry: Option<Entry>,
}

impl Source {
    pub fn is_demo(&self) -> bool {
        self.known.sources == [DEMO]
    }

    /// Says whether it nears its end or has a newer edition. The demo does neither.
    pub fn standing(&self) -> Option<Standing> {
        let today = present::today();
        let listed = self.entry.as_ref().and_then(|entry| entry.standing(today));
        let successor = listed.map_or(Successor::Unknown, |standing| standing.successor);
        Some(Standing { term: self.known.edition?.term(today), successor })
    }

    /// Makes the realtime sources that `keys` names, else those that are remembered for this timetable.
    pub fn live_sources(&self, keys: &Keys) -> Result<Vec<LiveSource>, LiveError> {
        match self.entry.as_ref().filter(|entry| keys.takes_remembered_live() && entry.uses_live() == Some(true)) {
            Some(entry) => Ok(timetables::live_sources(entry)),
            None => LiveSource::all(keys, &self.known.sources),
        }
    }
}

/// No sources mean those last used, made as before where `recipe` is silent; else the demo.
///
/// The demo moves on with the date, and so is made to reach back to the `scenario` that is about to be loaded.
pub(crate) fn open(
    sources: &[String],
    keys: &Keys,
    recipe: &Recipe,
    scenario: Option<&Path>,
    user_data: &UserData,
    progress: &Progress,
) -> Result<Source, StoreError> {
    let mut notes = Vec::new();
    let shelf = timetables::load_with(user_data).map_err(|fault| notes.push(format!("{fault:#}"))).unwrap_or_default();
    sources.iter().try_for_each(|source| refuse_unknown_name(source, &shelf))?;
    let (sources, remembered) = meant(sources, &shelf, user_data, &mut notes);
    let mut recipe = remembered.map_or_else(|| recipe.clone(), |known| recipe.or(&known.recipe()));
    if recipe.is_remembered
        && let Some(gone) = recipe.streets.extract.take_if(|extract| !is_url(extract) && !Path::new(extract).exists())
    {
        notes.push(format!("{gone} is no longer there, so its streets are left out; --streets names another extract"));
    }
    let today = present::today();
    let mut entry = shelf.of(&sources).cloned();
    notes.extend(entry.as_mut().and_then(editions::take_over_if_due));
    let mut opened = if sources == [DEMO] {
        if recipe.options != ImportOptions::default() {
            notes.push("the demo keeps its own import options; those given now are ignored".to_owned());
        }
        if recipe.streets.extract.take().is_some() {
            notes.push("the demo's town is invented and keeps its own streets; --streets is ignored".to_owned());
        }
        let since = scenario.and_then(scenario::first_date).unwrap_or(today);
        Engine::new(demo::timetable_since(since, today)).into()
    } else {
        refuse_demo(&sources)?;
        if let (Some(added), 2..) = (sources.iter().find(|source| shelf::is_added(source)), sources.len()) {
            let feed = shelf.of(std::slice::from_ref(added)).map_or(added, |entry| &entry.name).clone();
            let cause = "it cannot be joined with other sources; `anyday add ID ID` joins feeds of the catalogue";
            return Err(ImportError::Feed { feed, cause: cause.to_owned() }.into());
        }
        match &sources[..] {
            [only] if shelf::is_added(only) => open_added(only, entry.as_ref(), &recipe, progress)?,
            _ => feeds::open(&sources, keys, &recipe, today, progress)?,
        }
    };
    opened.notes.extend(notes);
    let sources: Vec<String> =
        sources.iter().map(|source| if source == DEMO { source.clone() } else { lasting::source(source) }).collect();
    let timetable = opened.engine.timetable();
    let before = match user_data.of(&sources) {
        None if sources != [DEMO] => renamed::former_entry(user_data, &sources, timetable, is_there),
        known => known.cloned(),
    };
    // A timetable file brings its own options, which may be others once it is imported again.
    let is_file = sources.iter().any(|source| feeds::is_timetable(&timetables::path_of(source)));
    let import = if is_file { ImportOptions::default() } else { timetable.options().clone() };
    // A timetable from the catalogue has its streets in its stored editions.
    let has_own_streets = recipe.streets.extract.is_some() && !sources.iter().any(|source| shelf::is_added(source));
    let streets = if has_own_streets { lasting::streets(&recipe.streets) } else { StreetSource::default() };
    let edition = (sources != [DEMO]).then(|| Edition::of(timetable));
    let entry = entry.or_else(|| shelf.of(&sources).cloned());
    let name = timetable.name().to_owned();
    let known = KnownTimetable { name, sources, import, streets, edition, ..before.unwrap_or_default() };
    Ok(Source { opened, known, entry })
}

/// Puts sources in the place of short names, and of none. Returns them with what is remembered, if that applies.
fn meant<'a>(
    typed: &[String],
    shelf: &Shelf,
    user_data: &'a UserData,
    notes: &mut Vec<String>,
) -> (Vec<String>, Option<&'a KnownTimetable>) {
    let named = |source: &String| shelf.named(source).filter(|_| !is_timetable_or_feed(source));
    if !typed.is_empty() {
        let remembered = match typed {
            [only] => named(only).and_then(|entry| user_data.of(&entry.sources)),
            _ => None,
        };
        let sources = |source: &String| named(source).map_or_else(|| vec![source.clone()], |it| it.sources.clone());
        return (typed.iter().flat_map(sources).collect(), remembered);
    }
    if let Some(last) = user_data.timetables.first() {
        match last.sources.iter().find(|source| !is_there(source)) {
            None => return (last.sources.clone(), Some(last)),
            Some(path) => notes.push(format!("{path} is no longer there; this is the demo")),
        }
    }
    (vec![DEMO.to_owned()], None)
}

/// A file wins over a short name, but a folder only if it holds a feed: many are called `home` or after a town.
fn is_timetable_or_feed(path: &str) -> bool {
    gtfs::Source::at(Path::new(path)).files().is_ok()
}

/// Fails for a word that is neither a file nor a short name, but may be a mistyped name or a town.
fn refuse_unknown_name(source: &str, shelf: &Shelf) -> Result<(), ImportError> {
    let is_word = may_be_place(source) || short_name::checked(source).is_ok();
    if !is_word || is_there(source) || shelf.named(source).is_some() {
        return Ok(());
    }
    let names = if shelf.entries.is_empty() { String::new() } else { format!("; you have {}", shelf.names()) };
    let cause = format!(
        "no such file or folder, and no timetable has this name{names}; `anyday find {}` looks for one",
        source.trim()
    );
    Err(ImportError::Feed { feed: source.to_owned(), cause })
}

/// Opens the stored edition of a timetable from the catalogue, and asks no server.
fn open_added(source: &str, entry: Option<&Entry>, recipe: &Recipe, progress: &Progress) -> Result<Opened, StoreError> {
    let name = entry.map_or(source, |entry| &entry.name);
    let stored = gtfs::Source { path: timetables::path_of(source), name: name.to_owned(), label: name.to_owned() };
    let mut extract = Extract::named(&recipe.streets)?;
    let opened = feeds::open_located(&[stored], recipe, extract.as_mut(), present::today(), progress);
    let mut opened = opened.map_err(|error| match error {
        StoreError::Cancelled | StoreError::Newer { .. } => error,
        StoreError::Import(_) if timetables::path_of(source).exists() => error,
        _ => {
            let cause = format!("its stored edition is gone or damaged; `anyday update {name}` fetches it again");
            ImportError::Feed { feed: name.to_owned(), cause }.into()
        }
    })?;
    if extract.is_some() {
        opened.notes.push(format!("these streets serve this once; `anyday timetables streets {name} FILE` keeps them"));
    }
    Ok(opened)
}

/// A warning, once a search has met a damaged part of a large timetable file, which is read only as it is needed.
pub(crate) fn damage(engine: &Engine) -> Option<&'static str> {
    engine.is_index_damaged().then_some(
        "the timetable file is damaged or was overwritten, so answers are right but slower; \
         import it again, or if you opened the feed itself, run `anyday cache clear`",
    )
}

/// For sources that must all be feeds.
pub(crate) fn refuse_demo(sources: &[String]) -> Result<(), ImportError> {
    if sources.iter().any(|source| source == DEMO) {
        let cause = "it is built in, and cannot be imported or joined with feeds; a folder of that name is ./demo";
        return Err(ImportError::Feed { feed: DEMO.to_owned(), cause: cause.to_owned() });
    }
    Ok(())
}

/// Whether a source may open: it is the demo, a URL, a timetable from the catalogue, or a path that exists.
pub(crate) fn is_there(source: &str) -> bool {
    let is_listed = || Shelf::load().is_ok_and(|shelf| shelf.of(&[source.to_owned()]).is_some());
    source == DEMO || is_url(source) || timetables::path_of(source).exists() || (shelf::is_added(source) && is_listed())
}

/// Whether a text opens nothing and does not look like a path, so that it may name a town, an operator or a position.
pub(crate) fn is_mere_word(text: &str) -> bool {
    may_be_place(text) && !is_there(text) && !timetables::is_name(text)
}

fn may_be_place(text: &str) -> bool {
    let is_in_names = |letter: char| !letter.is_control() && !"/\\:~_*?$`\"<>|;".contains(letter);
    // The dot of `St. Gallen` ends a word, and that of `feed.zip` does not.
    let has_extension = text.split_whitespace().any(|word| word.trim_end_matches('.').contains('.'));
    let is_name = text.contains(char::is_alphabetic) && text.chars().all(is_in_names) && !has_extension;
    is_name || typed::position(text).is_some()
}
