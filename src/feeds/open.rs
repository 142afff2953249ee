//! Opens whatever the user names: a timetable file, or feeds as zips, folders and URLs.

use std::path::{Path, PathBuf};

use chrono::{Datelike, NaiveDate};
use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::extract::{Extract, copy_of};
use super::located::locate;
use super::recipe::Recipe;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::Engine;
use crate::gtfs::{self, ImportError, Source};
use crate::net::Keys;
use crate::store::{StoreError, file};
use crate::timetable::{Finding, ImportOptions, Timetable};

/// How the note on a fresh import's findings ends.
pub(crate) const REPORT_HINT: &str = "`anyday info` lists them";

/// A timetable that can be asked at once. [`finish`](Self::finish) makes it fast, now and the next time.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub engine: Engine,
    /// What the user should know, a sentence each.
    pub notes: Vec<String>,
    /// Where to keep it; `None` if there is nothing new to keep.
    slot: Option<Slot>,
}

#[derive(Clone, Debug)]
struct Slot {
    cache: Cache,
    key: Key,
    /// Whether the timetable can already be had without reading the feeds.
    has_timetable: bool,
    /// The downloads that it was made from.
    in_use: Vec<PathBuf>,
}

/// An engine that has no place in the cache.
impl From<Engine> for Opened {
    fn from(engine: Engine) -> Self {
        Self { engine, notes: Vec::new(), slot: None }
    }
}

impl Opened {
    /// Preprocesses if need be and fills the cache, while other threads go on asking. Returns further notes.
    pub fn finish(&self, progress: &Progress) -> Result<Vec<String>, Cancelled> {
        // The timetable goes first, so that a user who leaves early does not wait for the feed again.
        let first = self.keep_timetable();
        if !self.engine.is_preprocessed() {
            self.engine.preprocess(progress)?;
        }
        progress.begin("Saving the timetable for next time", 0);
        Ok(first.or_else(|| self.slot.as_ref()?.fill(&self.engine)).into_iter().collect())
    }

    /// Caches a newly read timetable without waiting for its index. Returns a note if that fails.
    pub fn keep_timetable(&self) -> Option<String> {
        self.slot.as_ref().filter(|slot| !slot.has_timetable)?.fill(&self.engine)
    }
}

impl Slot {
    fn fill(&self, engine: &Engine) -> Option<String> {
        let saved = self.cache.save(self.key, engine);
        self.cache.trim(&[self.in_use.as_slice(), &[self.cache.path(CachedContent::Timetable, self.key)]].concat());
        saved.err().map(|error| format!("the timetable is not cached: {error}"))
    }
}

/// One timetable file, or any number of feeds, which are read unless the cache has them made by the same recipe.
///
/// `today` decides which years of an open-ended calendar are kept.
pub(crate) fn open(
    sources: &[String],
    keys: &Keys,
    recipe: &Recipe,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    recipe.options.check().map_err(ImportError::Options)?;
    let mut extract = Extract::named(&recipe.streets)?;
    let mut notes = Vec::new();
    let located = locate(sources, keys, &mut notes, progress)?;
    let mut in_use = located.lasting_paths();
    in_use.extend(extract.as_ref().map(|extract| extract.path().to_owned()));
    let opened =
        located.read(&mut notes, |sources| open_located(sources, recipe, extract.as_mut(), today, progress))?;
    notes.extend(opened.notes);
    Ok(Opened { engine: opened.engine, notes, slot: opened.slot.map(|slot| Slot { in_use, ..slot }) })
}

/// Opens sources that are on this machine. The `extract` is the one that the recipe names.
pub(crate) fn open_located(
    sources: &[Source],
    recipe: &Recipe,
    extract: Option<&mut Extract>,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    let options = &recipe.options;
    let mut opened = match (sources.iter().find(|source| is_timetable(&source.path)), sources.len()) {
        (None, _) => {
            let import = |notes: &mut Vec<String>| {
                let timetable = gtfs::import_sources(sources, options, today, progress)?;
                notes.extend(lost_service(timetable.report()));
                Ok(timetable)
            };
            cached_or_made(|| key_of(sources, options, today, progress), import, extract, progress)?
        }
        (Some(source), 1) => open_file(source, recipe, extract, progress)?,
        (Some(source), _) => return Err(cannot_join(source)),
    };
    if opened.engine.is_preprocessed() {
        opened.slot = None;
    }
    Ok(opened)
}

/// The error for a timetable file among several sources.
pub(crate) fn cannot_join(file: &Source) -> StoreError {
    let cause = "a timetable file cannot be joined with other sources; name the feeds that it was made from";
    ImportError::Feed { feed: file.label.clone(), cause: cause.to_owned() }.into()
}

/// By its content, or by its name if that is too damaged to tell.
pub(crate) fn is_timetable(path: &Path) -> bool {
    file::head(path).is_some() || (path.is_file() && path.extension().is_some_and(|extension| extension == "anyday"))
}

/// The user's file is never written to: an index that had to be rebuilt goes into the cache, and so do new streets.
fn open_file(
    source: &Source,
    recipe: &Recipe,
    extract: Option<&mut Extract>,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    progress.begin(format!("Opening {}", source.name), 0);
    let cache = Cache::of_user()?;
    let engine = file::load(&source.path)?;
    let mut opened = if extract.is_some() {
        let key = || cache::hash_file(&source.path, progress);
        cached_or_made(key, |_| copy_of(engine.timetable()), extract, progress)?
    } else if engine.is_preprocessed() {
        engine.into()
    } else {
        let key = Key(xxh3_128(&file::encode(&engine.timetable().data)));
        let engine = cache.load(key).ok().flatten().unwrap_or(engine);
        Opened { slot: Some(Slot { cache, key, has_timetable: true, in_use: Vec::new() }), ..engine.into() }
    };
    let label = &source.label;
    if recipe.contradicts(opened.engine.timetable().options()) {
        opened.notes.push(format!("{label} keeps the options that it was imported with; those given now are ignored"));
    }
    if let Some(lacking) = file::format(&source.path)?.lacks() {
        opened.notes.push(format!("{label} is from an earlier anyday; a new import would add {lacking}"));
    }
    Ok(opened)
}

/// Takes a timetable from the cache, or has `make` make it and adds the streets. `key_of_sources` hashes all that
/// `make` reads.
fn cached_or_made(
    key_of_sources: impl Fn() -> Result<Key, StoreError>,
    make: impl FnOnce(&mut Vec<String>) -> Result<Timetable, StoreError>,
    mut extract: Option<&mut Extract>,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    progress.begin("Looking in the cache", 0);
    let cache = Cache::of_user()?;
    let mut notes = Vec::new();
    let sources_key = key_of_sources()?;
    if let Some(extract) = &mut extract {
        let is_cached = |key| cache.path(CachedContent::Timetable, key).exists();
        if extract.is_small() || !is_cached(with_streets(sources_key, Some(extract), progress)?) {
            extract.fetch(&mut notes, progress)?;
        }
    }
    let key = with_streets(sources_key, extract.as_deref(), progress)?;
    let cached = cache.load(key).unwrap_or_else(|_| {
        notes.push("the cached timetable was damaged and has been rebuilt".to_owned());
        None
    });
    let slot = Slot { cache, key, has_timetable: cached.is_some(), in_use: Vec::new() };
    if let Some(engine) = cached {
        return Ok(Opened { engine, notes, slot: Some(slot) });
    }
    let mut timetable = make(&mut notes)?;
    if let Some(extract) = &mut extract {
        timetable = extract.read_newest(timetable, &mut notes, progress)?;
    }
    // A file that was replaced while it was read must not be kept under its old key.
    let is_unchanged = with_streets(key_of_sources()?, extract.as_deref(), progress)? == key;
    Ok(Opened { engine: Engine::new(timetable), notes, slot: is_unchanged.then_some(slot) })
}

fn with_streets(key: Key, extract: Option<&Extract>, progress: &Progress) -> Result<Key, StoreError> {
    let Some(extract) = extract else { return Ok(key) };
    let facts = format!("{} {key:?} {}", env!("CARGO_PKG_VERSION"), extract.facts(progress)?);
    Ok(Key(xxh3_128(facts.as_bytes())))
}

/// A note if the import skipped rows that riders could have travelled by. Routine repairs are left to the report.
pub(crate) fn lost_service(report: &[Finding]) -> Option<String> {
    let rows = gtfs::rows_of_lost_service(report);
    let skipped = if rows == 1 { "1 row".to_owned() } else { format!("{rows} rows") };
    (rows > 0)
        .then(|| format!("journeys may be missing: {skipped} of the feed's trips could not be used; {REPORT_HINT}"))
}

/// The year is part of it because the years kept of an open-ended calendar move on.
fn key_of(
    sources: &[Source],
    options: &ImportOptions,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Key, StoreError> {
    let release = (env!("CARGO_PKG_VERSION"), file::FORMAT_VERSION, gtfs::RULES_VERSION, today.year());
    let mut facts = format!("{release:?} {options:?}");
    for source in sources {
        facts += &format!("\n{:?}", source.name);
        for path in source.files()? {
            let table = if path == source.path { None } else { path.file_name() };
            facts += &format!(" {table:?} {:?}", cache::hash_file(&path, progress)?);
        }
    }
    Ok(Key(xxh3_128(facts.as_bytes())))
}
