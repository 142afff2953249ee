//! Fetches realtime messages from a file or a URL, and keeps the keys that a URL needs to itself.

mod error;
mod poller;
#[cfg(test)]
mod tests;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use ureq::http::Uri;

pub(crate) use self::error::LiveError;
pub(crate) use self::poller::Poller;
use super::address;
use super::api_key::ApiKey;
use super::error::RequestError;
use super::keys::{Headers, Keys};
use super::request::{Answer, Request, TimeLimits, Validators};
use crate::gtfs::realtime::{MAX_MESSAGE_BYTES, RealtimeError};

const LIMITS: TimeLimits = TimeLimits {
    to_connect: Duration::from_secs(20),
    patience: Duration::from_secs(20),
    in_all: Duration::from_secs(10 * 60),
};
/// A message with nothing but the header that says "version 2.0".
const NO_UPDATES: &[u8] = b"\x0a\x05\x0a\x032.0";
const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];

/// Where realtime messages come from. Of a URL, `Display` and `Debug` show only the host and port.
#[derive(Clone, PartialEq)]
pub(crate) struct LiveSource {
    location: Location,
    headers: Headers,
    api_key: Option<ApiKey>,
    limits: TimeLimits,
}

#[derive(Clone, PartialEq)]
enum Location {
    File(PathBuf),
    Url(Uri),
}

/// A server's last answer, which it need not send again.
struct LastAnswer {
    validators: Validators,
    bytes: Vec<u8>,
}

impl LiveSource {
    /// Makes the realtime sources of `keys`, each with its headers, for a timetable that was made from `feeds`.
    pub fn all(keys: &Keys, feeds: &[String]) -> Result<Vec<Self>, LiveError> {
        let source = |(location, headers)| Ok(Self { headers, ..Self::new(location)? });
        keys.for_realtime(feeds)?.into_iter().map(source).collect()
    }

    /// Reads a path or an HTTP(S) URL. The source has no headers.
    pub fn new(location: &str) -> Result<Self, LiveError> {
        let location = if address::is_url(location) {
            Location::Url(address::parse(location).ok_or(LiveError::BadUrl)?)
        } else if address::lacks_scheme(location) {
            return Err(LiveError::NoScheme);
        } else {
            Location::File(location.into())
        };
        Ok(Self { location, headers: Headers::new(), api_key: None, limits: LIMITS })
    }

    /// Makes the source for a URL from the catalogue, which is never taken for a file.
    pub fn listed(url: &str, api_key: Option<ApiKey>) -> Option<Self> {
        let location = Location::Url(address::parse(url)?);
        Some(Self { location, headers: Headers::new(), api_key, limits: LIMITS })
    }

    /// Gives up soon, for a command that can answer without this source.
    pub fn impatient(self) -> Self {
        Self { limits: TimeLimits::BRIEF, ..self }
    }

    /// Returns the present message, unpacked if it is packed.
    pub fn fetch(&self) -> Result<Vec<u8>, LiveError> {
        self.fetch_after(&mut None)
    }

    /// Does the same, but spares a server from repeating its `last` answer, and updates that.
    fn fetch_after(&self, last: &mut Option<LastAnswer>) -> Result<Vec<u8>, LiveError> {
        let mut bytes = match &self.location {
            Location::File(path) => {
                File::open(path).and_then(read_bounded).map_err(|error| LiveError::File(error.to_string()))?
            }
            Location::Url(url) => self.download(url, last)?,
        };
        // A file, or one that a server hands over as it is, comes with no header to say so.
        if bytes.starts_with(GZIP_MAGIC) && bytes.len() <= MAX_MESSAGE_BYTES {
            let damaged = |_| RealtimeError::Malformed("it is packed with gzip, and damaged or cut short".to_owned());
            bytes = read_bounded(MultiGzDecoder::new(bytes.as_slice())).map_err(damaged)?;
        }
        if bytes.len() > MAX_MESSAGE_BYTES { Err(RealtimeError::TooLarge.into()) } else { Ok(bytes) }
    }

    fn download(&self, url: &Uri, last: &mut Option<LastAnswer>) -> Result<Vec<u8>, RequestError> {
        let known = last.as_ref().map(|last| &last.validators);
        match (Request { url, keys: &self.headers, api_key: self.api_key.as_ref(), known, limits: self.limits })
            .send()?
        {
            Answer::Unchanged => Ok(last.as_ref().map(|last| last.bytes.clone()).unwrap_or_default()),
            Answer::Empty => {
                *last = None;
                Ok(NO_UPDATES.to_vec())
            }
            Answer::Content(stated, body) => {
                let bytes = read_bounded(body.into_reader())
                    .map_err(|error| RequestError::of_body(error, self.limits.patience))?;
                // A date is too coarse for a message that may change twice in a second.
                let validators = Validators { last_modified: None, ..stated };
                *last = validators.etag.is_some().then(|| LastAnswer { validators, bytes: bytes.clone() });
                Ok(bytes)
            }
        }
    }
}

impl fmt::Display for LiveSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Location::File(path) => write!(formatter, "{}", path.display()),
            // Keys turn up in the user part, the path and the query alike.
            Location::Url(url) => formatter.write_str(&address::server(url)),
        }
    }
}

impl fmt::Debug for LiveSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "LiveSource({self})")
    }
}

/// Reads at most one byte past the limit.
fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_MESSAGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
