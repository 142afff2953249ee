//! The OpenStreetMap extract that the user names, as a file or a URL.
//!
//! An extract may take gigabytes, and its publisher may renew it daily. So a large one is neither hashed nor asked for
//! while the cache has the timetable that was made from it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::cache::{self, Cache};
use super::receive::Expected;
use super::recipe::StreetSource;
use super::record::DownloadRecord;
use super::remote::{self, NewCopy};
use crate::base::progress::Progress;
use crate::gtfs::ImportError;
use crate::gtfs::text::clean;
use crate::net::{Headers, address, is_url};
use crate::osm::{self, StreetsError};
use crate::store::StoreError;
use crate::timetable::Timetable;

/// An extract up to this size is checked at every start, as a feed is.
const SMALL_BYTES: u64 = 8 << 20;
/// A larger download serves for so long before its server is asked again.
const FRESH_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

pub(crate) struct Extract {
    source: StreetSource,
    /// What messages call it.
    label: String,
    /// For a URL, this is the copy in the cache.
    path: PathBuf,
    /// The URL, until it has been fetched.
    pending: Option<String>,
    is_download: bool,
    newer: Option<NewCopy>,
}

impl Extract {
    /// Returns `None` if no extract is named. It fails for a file that is missing, and asks no server.
    pub fn named(source: &StreetSource) -> Result<Option<Self>, StoreError> {
        let Some(name) = &source.extract else { return Ok(None) };
        let is_download = is_url(name);
        let extract = Self {
            source: source.clone(),
            label: clean(&address::without_secrets(name)).into_owned(),
            path: if is_download { remote::path_for(name, &Cache::of_user()?) } else { name.into() },
            pending: is_download.then(|| name.clone()),
            is_download,
            newer: None,
        };
        if address::lacks_scheme(name) {
            return Err(extract.failure(address::NO_SCHEME));
        }
        if !is_download && !extract.path.exists() {
            return Err(extract.failure("no such file; --streets takes an OpenStreetMap .osm.pbf"));
        }
        Ok(Some(extract))
    }

    fn failure(&self, cause: impl ToString) -> StoreError {
        ImportError::Feed { feed: self.label.clone(), cause: cause.to_string() }.into()
    }

    /// Names the extract as the user did, and not by its place in the cache.
    fn blame(&self, error: StreetsError) -> StoreError {
        match error {
            StreetsError::Extract { cause, .. } => self.failure(cause),
            StreetsError::Options(cause) => ImportError::Options(cause).into(),
            StreetsError::Cancelled => StoreError::Cancelled,
        }
    }

    /// The file that the cache must keep for it.
    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    fn newest(&self) -> &Path {
        self.newer.as_ref().map_or(&self.path, NewCopy::path)
    }

    /// Whether it is on this machine, and cheap to check.
    pub(super) fn is_small(&self) -> bool {
        fs::metadata(self.newest()).is_ok_and(|metadata| metadata.is_file() && metadata.len() <= SMALL_BYTES)
    }

    /// Describes all that decides the streets. A large file is known by its size and time, and a large download by its
    /// URL, even once the cache has let it go.
    pub(super) fn facts(&self, progress: &Progress) -> Result<String, StoreError> {
        let content = if self.is_small() {
            format!("{:?}", cache::hash_file(self.newest(), progress)?)
        } else if self.is_download {
            format!("{:?}", self.path.file_name())
        } else {
            let metadata = fs::metadata(&self.path).map_err(StoreError::reading(&self.path))?;
            format!("{} {:?}", metadata.len(), metadata.modified().ok())
        };
        Ok(format!("{:?}", (osm::RULES_VERSION, self.source.walk_speed, self.file_name(), content)))
    }

    fn file_name(&self) -> &str {
        Path::new(&self.label).file_name().and_then(|name| name.to_str()).unwrap_or(&self.label)
    }

    /// Downloads a URL unless the copy in the cache will do, and refuses a file that is cut short or of another kind.
    pub fn fetch(&mut self, notes: &mut Vec<String>, progress: &Progress) -> Result<(), StoreError> {
        if !self.is_download {
            return osm::check(&self.path, progress).map_err(|error| self.blame(error));
        }
        let Some(url) = self.pending.take() else { return Ok(()) };
        progress.begin(format!("Looking for {}", self.file_name()), 0);
        let is_fresh = !self.is_small() && DownloadRecord::age(&self.path).is_some_and(|age| age < FRESH_FOR);
        if is_fresh && remote::sound_copy(&self.path, progress).is_some() {
            cache::mark_used(&self.path);
            return Ok(());
        }
        let cache = Cache::of_user()?;
        self.newer = remote::fetch(&url, &Headers::new(), Expected::Extract, &cache, notes, progress)?.1;
        Ok(())
    }

    /// Gives a timetable these streets, in place of any that it has, and then makes room in the cache for the download.
    pub fn add_to(
        &mut self,
        timetable: Timetable,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<Timetable, StoreError> {
        let timetable = self.read_newest(timetable, notes, progress)?;
        if self.is_download {
            Cache::of_user()?.trim(std::slice::from_ref(&self.path));
        }
        Ok(timetable)
    }

    /// Does the same, but leaves the rest of the cache alone. A new download that cannot be read gives way to the copy
    /// before it, with a note.
    pub(super) fn read_newest(
        &mut self,
        timetable: Timetable,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<Timetable, StoreError> {
        self.fetch(notes, progress)?;
        let Some(newer) = self.newer.take() else { return self.read(&self.path, timetable, progress) };
        let error = match self.read(newer.path(), copy_of(&timetable)?, progress) {
            Ok(timetable) => {
                notes.extend(newer.keep(&self.path).err().map(|error| format!("the download is not cached: {error}")));
                return Ok(timetable);
            }
            Err(StoreError::Cancelled) => return Err(StoreError::Cancelled),
            Err(error) => error,
        };
        let timetable = self.read(&self.path, timetable, progress).map_err(|_| error.clone())?;
        notes.push(remote::note_on_earlier_copy(&error));
        Ok(timetable)
    }

    fn read(&self, path: &Path, timetable: Timetable, progress: &Progress) -> Result<Timetable, StoreError> {
        let options = self.source.options(timetable.options());
        osm::add_streets_named(timetable, path, self.file_name(), &options, progress).map_err(|error| {
            if self.is_download && error != StreetsError::Cancelled {
                // The server may have a sound one by the next try.
                DownloadRecord::expire(&self.path);
            }
            self.blame(error)
        })
    }
}

/// Makes a timetable that can be given streets of one that an engine holds.
pub(crate) fn copy_of(timetable: &Timetable) -> Result<Timetable, StoreError> {
    Ok(Timetable::new(timetable.data.clone()).map_err(ImportError::Timetable)?)
}
