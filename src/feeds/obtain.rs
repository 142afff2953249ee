//! Downloads and imports feeds from the catalogue, each from its publisher or else from the mirror.

use std::path::Path;

use anyhow::Result;
use chrono::NaiveDate;

use super::origin::{FindKey, KeySlot, Origin, Receipt, Server};
use super::receive::{self, Expected, Failure, Received};
use crate::base::atomic::Replacement;
use crate::base::progress::Progress;
use crate::gtfs::{self, ImportError, Source};
use crate::net::Headers;
use crate::net::download::{self, Target};
use crate::store::StoreError;
use crate::timetable::{ImportOptions, Timetable};

/// A key without which a feed cannot be had.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeyWanted {
    pub slot: KeySlot,
    pub operator: String,
    /// Whether the server has turned down the key that is stored.
    pub was_refused: bool,
}

/// Why no server has given a usable feed. The text never holds a key.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ObtainError {
    /// The publisher might, with a key.
    #[error("{failure}")]
    Key { wanted: KeyWanted, failure: String },
    #[error(transparent)]
    Other(ImportError),
}

pub(crate) struct Obtained {
    /// `None` if every feed is still what its receipt describes.
    pub timetable: Option<Timetable>,
    /// The origins with their new receipts.
    pub origins: Vec<Origin>,
    /// Why the mirror served, for each feed that it did.
    pub notes: Vec<String>,
}

/// What all downloads for one timetable share.
pub(crate) struct Errand<'a> {
    pub find_key: FindKey<'a>,
    /// Where downloads lie until they have been read.
    pub folder: &'a Path,
    pub options: &'a ImportOptions,
    pub today: NaiveDate,
    pub progress: &'a Progress,
}

/// Asks the server that gave the stored edition whether it has another, without downloading that.
pub(crate) fn has_newer(origin: &Origin, find_key: FindKey) -> bool {
    origin.receipt.as_ref().is_some_and(|receipt| {
        origin.access(receipt.server, find_key).is_some_and(|(url, key)| {
            download::has_changed(url, key.as_ref(), &receipt.validators, receipt.bytes).unwrap_or(false)
        })
    })
}

/// Makes one timetable of the newest usable edition of each feed.
pub(crate) fn obtain(origins: &[Origin], errand: &Errand) -> Result<Obtained> {
    let mut attempts: Vec<Attempt> = origins.iter().map(Attempt::new).collect();
    let timetable = loop {
        attempts.iter_mut().try_for_each(|attempt| attempt.fetch(Want::News, errand))?;
        if attempts.iter().all(Attempt::is_unchanged) {
            break None;
        }
        attempts.iter_mut().try_for_each(|attempt| attempt.fetch(Want::Content, errand))?;
        let sources: Vec<Source> = attempts.iter().filter_map(Attempt::source).collect();
        let error = match gtfs::import_sources(&sources, errand.options, errand.today, errand.progress) {
            Ok(timetable) => break Some(timetable),
            Err(error) => error,
        };
        let suspect = match &error {
            ImportError::Feed { feed, .. } | ImportError::Table { feed, .. } => {
                let named = attempts.iter_mut().filter(|attempt| feed.starts_with(&attempt.origin.id));
                named.max_by_key(|attempt| attempt.origin.id.len())
            }
            ImportError::Timetable(_) => attempts.iter_mut().max_by_key(|attempt| attempt.servers.len()),
            _ => None,
        };
        let Some(suspect) = suspect else { return Err(StoreError::from(error).into()) };
        let cause = error.to_string();
        let cause = cause.strip_prefix(&format!("{}: ", suspect.origin.id)).unwrap_or(&cause);
        suspect.give_up(format!("its feed does not import: {cause}"));
    };
    let notes = attempts.iter().filter_map(Attempt::note).collect();
    let origins = attempts.into_iter().map(|attempt| Origin { receipt: attempt.receipt, ..attempt.origin.clone() });
    Ok(Obtained { timetable, origins: origins.collect(), notes })
}

#[derive(Clone, Copy, PartialEq)]
enum Want {
    /// The server may answer that the stored edition is its newest.
    News,
    Content,
}

/// How far one feed has got.
struct Attempt<'a> {
    origin: &'a Origin,
    /// Those that have not failed; the first is being tried.
    servers: &'static [Server],
    /// What went wrong with the others.
    failures: Vec<String>,
    key_wanted: Option<KeyWanted>,
    receipt: Option<Receipt>,
    file: Option<Replacement>,
}

impl<'a> Attempt<'a> {
    fn new(origin: &'a Origin) -> Self {
        let servers: &[Server] = match (&origin.url, &origin.mirror) {
            (Some(_), Some(_)) => &[Server::Publisher, Server::Mirror],
            (Some(_), None) => &[Server::Publisher],
            (None, Some(_)) => &[Server::Mirror],
            (None, None) => &[],
        };
        Self { origin, servers, failures: Vec::new(), key_wanted: None, receipt: None, file: None }
    }

    fn is_unchanged(&self) -> bool {
        self.receipt.as_ref().zip(self.origin.receipt.as_ref()).is_some_and(|(new, old)| new.hash == old.hash)
    }

    fn source(&self) -> Option<Source> {
        let path = self.file.as_ref()?.path().to_owned();
        Some(Source { path, name: self.origin.name.clone(), label: self.origin.id.clone() })
    }

    /// Tries the servers in turn until one has given what is wanted.
    fn fetch(&mut self, want: Want, errand: &Errand) -> Result<()> {
        while self.file.is_none() && (want == Want::Content || self.receipt.is_none()) {
            let Some(&server) = self.servers.first() else { return Err(self.failure().into()) };
            self.ask(server, want, errand)?;
        }
        Ok(())
    }

    fn ask(&mut self, server: Server, want: Want, errand: &Errand) -> Result<(), StoreError> {
        let origin = self.origin;
        let Some((url, key)) = origin.access(server, errand.find_key) else {
            self.want_key(false);
            self.give_up("it needs a key".to_owned());
            return Ok(());
        };
        let known = origin.receipt.as_ref().filter(|receipt| want == Want::News && receipt.server == server);
        let target = Target { url, name: &origin.operator, headers: &Headers::new(), api_key: key.as_ref() };
        let validators = known.map(|receipt| &receipt.validators);
        match receive::receive(&target, validators, Expected::Feed, &errand.folder.join("download"), errand.progress) {
            Ok(None) => self.receipt = known.cloned(),
            Ok(Some(Received { file, bytes, hash, validators })) => {
                self.receipt = Some(Receipt { server, bytes, hash, validators });
                self.file = Some(file);
            }
            Err(Failure::Local(error)) => return Err(error),
            Err(Failure::Content(cause)) => {
                // Some servers turn a key down with a page instead of a status.
                if key.is_some() {
                    self.want_key(true);
                }
                self.give_up(cause);
            }
            Err(Failure::Server(error)) if error.is_refusal() && key.is_some() => {
                self.want_key(true);
                self.give_up("it refuses the key".to_owned());
            }
            Err(Failure::Server(error)) => self.give_up(error.to_string()),
        }
        Ok(())
    }

    fn want_key(&mut self, was_refused: bool) {
        let operator = self.origin.operator.clone();
        self.key_wanted = self.origin.key.clone().map(|slot| KeyWanted { slot, operator, was_refused });
    }

    /// Goes on to the next server.
    fn give_up(&mut self, cause: String) {
        if let Some((server, others)) = self.servers.split_first() {
            self.failures.push(format!("{} ({cause})", server.words()));
            self.servers = others;
        }
        self.receipt = None;
        self.file = None;
    }

    fn failure(&self) -> ObtainError {
        let cause = if self.failures.is_empty() {
            "the catalogue gives no address for it".to_owned()
        } else {
            format!("no feed from {}; try again later, or choose another", self.failures.join(", nor from "))
        };
        let error = ImportError::Feed { feed: self.origin.operator.clone(), cause };
        match self.key_wanted.clone() {
            Some(wanted) => ObtainError::Key { wanted, failure: error.to_string() },
            None => ObtainError::Other(error),
        }
    }

    fn note(&self) -> Option<String> {
        let failure = self.failures.first()?;
        let was_refused = self.key_wanted.as_ref().is_some_and(|wanted| wanted.was_refused);
        let hint = if was_refused { "; `anyday timetables key NAME` replaces the key" } else { "" };
        Some(format!("{}: no feed from {failure}, so {} served{hint}", self.origin.operator, Server::Mirror.words()))
    }
}
