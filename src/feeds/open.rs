//! Opens whatever the user names: a timetable file, or feeds as zips, folders and URLs.

use std::path::{Path, PathBuf};

use chrono::{Datelike, NaiveDate};
use xxhash_rust::xxh3::xxh3_128;

use super::cache::{self, Cache, CachedContent, Key};
use super::located::locate;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::Engine;
use crate::gtfs::{self, ImportError, Source};
use crate::net::Keys;
use crate::store::{StoreError, file};
use crate::timetable::{Finding, ImportOptions};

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

/// One timetable file, or any number of feeds, which are read unless the cache has them with the same options.
///
/// `today` decides which years of an open-ended calendar are kept.
pub(crate) fn open(
    sources: &[String],
    keys: &Keys,
    options: &ImportOptions,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    options.check().map_err(ImportError::Options)?;
    let mut notes = Vec::new();
    let located = locate(sources, keys, &mut notes, progress)?;
    let in_use = located.lasting_paths();
    let opened = located.read(&mut notes, |sources| open_located(sources, options, today, progress))?;
    notes.extend(opened.notes);
    Ok(Opened { engine: opened.engine, notes, slot: opened.slot.map(|slot| Slot { in_use, ..slot }) })
}

/// Opens sources that are on this machine.
pub(crate) fn open_located(
    sources: &[Source],
    options: &ImportOptions,
    today: NaiveDate,
    progress: &Progress,
) -> Result<Opened, StoreError> {
    let mut notes = Vec::new();
    let cache = Cache::of_user()?;
    let (engine, slot) = match (sources.iter().find(|source| is_timetable(&source.path)), sources.len()) {
        (None, _) => open_feeds(sources, options, today, cache, &mut notes, progress)?,
        (Some(source), 1) => {
            progress.begin(format!("Opening {}", source.name), 0);
            let (engine, slot) = open_file(&source.path, cache)?;
            if options.contradict(engine.timetable().options()) {
                notes.push(format!(
                    "{} keeps the options that it was imported with; those given now are ignored",
                    source.label
                ));
            }
            if let Some(lacking) = file::format(&source.path)?.lacks() {
                notes.push(format!("{} is from an earlier anyday; a new import would add {lacking}", source.label));
            }
            (engine, slot)
        }
        (Some(source), _) => {
            let cause = "a timetable file cannot be joined with other sources; name the feeds that it was made from";
            return Err(ImportError::Feed { feed: source.label.clone(), cause: cause.to_owned() }.into());
        }
    };
    let slot = if engine.is_preprocessed() { None } else { slot };
    Ok(Opened { engine, notes, slot })
}

/// By its content, or by its name if that is too damaged to tell.
pub(crate) fn is_timetable(path: &Path) -> bool {
    file::head(path).is_some() || (path.is_file() && path.extension().is_some_and(|extension| extension == "anyday"))
}

/// The user's file is never written to: an index that had to be rebuilt goes into the cache.
fn open_file(path: &Path, cache: Cache) -> Result<(Engine, Option<Slot>), StoreError> {
    let engine = file::load(path)?;
    if engine.is_preprocessed() {
        return Ok((engine, None));
    }
    let key = Key(xxh3_128(&file::encode(&engine.timetable().data)));
    let engine = cache.load(key).ok().flatten().unwrap_or(engine);
    Ok((engine, Some(Slot { cache, key, has_timetable: true, in_use: Vec::new() })))
}

fn open_feeds(
    sources: &[Source],
    options: &ImportOptions,
    today: NaiveDate,
    cache: Cache,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<(Engine, Option<Slot>), StoreError> {
    progress.begin("Looking in the cache", 0);
    let key = key_of(sources, options, today, progress)?;
    let cached = cache.load(key).unwrap_or_else(|_| {
        notes.push("the cached timetable was damaged and has been rebuilt".to_owned());
        None
    });
    let slot = Slot { cache, key, has_timetable: cached.is_some(), in_use: Vec::new() };
    if let Some(engine) = cached {
        return Ok((engine, Some(slot)));
    }
    let timetable = gtfs::import_sources(sources, options, today, progress)?;
    notes.extend(lost_service(timetable.report()));
    // A feed that was replaced while it was read must not be kept under its old key.
    let is_unchanged = key_of(sources, options, today, progress)? == key;
    Ok((Engine::new(timetable), is_unchanged.then_some(slot)))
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
