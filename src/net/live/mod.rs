//! Fetches realtime messages from a file or a URL, and keeps the keys that a URL needs to itself.

mod error;
mod headers;
mod poller;
#[cfg(test)]
mod tests;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use ureq::http::uri::Scheme;
use ureq::http::{HeaderName, Response, Uri, header};

pub(crate) use self::error::LiveError;
pub(crate) use self::poller::Poller;
use super::{address, client};
use crate::gtfs::realtime::{MAX_MESSAGE_BYTES, RealtimeError};

/// The longest that one request may take, from the name look-up to the last byte.
const TIME_OUT: Duration = Duration::from_secs(20);
const MAX_REDIRECTS: usize = 5;
const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];

/// Where realtime messages come from. Of a URL, `Display` and `Debug` show only the host and port.
#[derive(Clone, PartialEq)]
pub(crate) struct LiveSource {
    location: Location,
    headers: headers::Headers,
    time_out: Duration,
}

#[derive(Clone, PartialEq)]
enum Location {
    File(PathBuf),
    Url(Uri),
}

impl LiveSource {
    /// The sources at these locations, each with those of `headers` and of the environment that are for its server.
    pub fn all(locations: &[String], headers: &[String]) -> Result<Vec<Self>, LiveError> {
        let mut sources = locations.iter().map(|location| Self::new(location)).collect::<Result<Vec<_>, _>>()?;
        assign_headers(&mut sources, headers, &std::env::var(headers::VARIABLE).unwrap_or_default())?;
        Ok(sources)
    }

    /// A path or an HTTP(S) URL, without headers.
    pub fn new(location: &str) -> Result<Self, LiveError> {
        let location = if address::is_url(location) {
            Location::Url(address::parse(location).ok_or(LiveError::BadUrl)?)
        } else {
            Location::File(location.into())
        };
        Ok(Self { location, headers: Vec::new(), time_out: TIME_OUT })
    }

    /// The present message, unpacked if it is packed.
    pub fn fetch(&self) -> Result<Vec<u8>, LiveError> {
        let mut bytes = match &self.location {
            Location::File(path) => {
                File::open(path).and_then(read_bounded).map_err(|error| LiveError::File(error.to_string()))?
            }
            Location::Url(url) => self.download(url)?,
        };
        // A file, or one that a server hands over as it is, comes with no header to say so.
        if bytes.starts_with(GZIP_MAGIC) && bytes.len() <= MAX_MESSAGE_BYTES {
            let damaged = |_| RealtimeError::Malformed("it is packed with gzip, and damaged or cut short".to_owned());
            bytes = read_bounded(MultiGzDecoder::new(bytes.as_slice())).map_err(damaged)?;
        }
        if bytes.len() > MAX_MESSAGE_BYTES { Err(RealtimeError::TooLarge.into()) } else { Ok(bytes) }
    }

    /// Follows redirects by hand, since the client would pass on all headers but `Authorization` to any host.
    fn download(&self, first: &Uri) -> Result<Vec<u8>, LiveError> {
        let mut url = first.clone();
        let mut is_trusted = true;
        for _ in 0..=MAX_REDIRECTS {
            let mut response = self.request(&url, is_trusted)?;
            let status = response.status();
            if status.is_success() {
                return read_bounded(response.body_mut().as_reader()).map_err(|error| self.explain(error.into()));
            }
            let text_of = |name: HeaderName| response.headers().get(name).and_then(|value| value.to_str().ok());
            if !status.is_redirection() {
                let seconds = text_of(header::RETRY_AFTER).and_then(|text| text.trim().parse().ok());
                return Err(LiveError::Refused { status, retry_after: seconds.map(Duration::from_secs) });
            }
            let next = text_of(header::LOCATION).and_then(|target| follow(&url, target));
            let next = next.ok_or(LiveError::BadRedirect)?;
            is_trusted &= may_see_keys(&url, &next);
            url = next;
        }
        Err(LiveError::BadRedirect)
    }

    fn request(&self, url: &Uri, with_headers: bool) -> Result<Response<ureq::Body>, LiveError> {
        let config = client::config_for(url).timeout_global(Some(self.time_out)).max_redirects(0);
        let mut request = config.build().new_agent().get(url);
        if with_headers {
            for (name, value) in &self.headers {
                request = request.header(name, value);
            }
        }
        request.call().map_err(|error| self.explain(error))
    }

    /// Some of the client's own messages quote the URL, so only those known not to are passed on.
    fn explain(&self, error: ureq::Error) -> LiveError {
        use ureq::Error;
        LiveError::Connection(match error {
            Error::Timeout(_) => return LiveError::TimedOut(self.time_out),
            Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => "the answer was cut short".to_owned(),
            Error::Io(error) => error.to_string(),
            Error::HostNotFound => "the host was not found".to_owned(),
            Error::Decompress(..) => "the packed answer is damaged".to_owned(),
            Error::Protocol(_) => "the answer is not HTTP".to_owned(),
            error @ (Error::Tls(_) | Error::Rustls(_)) => error.to_string(),
            _ => "no connection could be made".to_owned(),
        })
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

/// Gives each URL its headers: those `given` with the command, and those `standing` in the environment.
fn assign_headers(sources: &mut [LiveSource], given: &[String], standing: &str) -> Result<(), LiveError> {
    let on_the_web: Vec<_> = sources.iter_mut().filter(|source| matches!(source.location, Location::Url(_))).collect();
    let servers: Vec<String> = on_the_web.iter().map(|source| source.to_string()).collect();
    for (source, headers) in on_the_web.into_iter().zip(headers::for_each_server(&servers, given, standing)?) {
        source.headers = headers;
    }
    Ok(())
}

/// Reads at most one byte past the limit.
fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_MESSAGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Where a `Location` header leads from `base`.
fn follow(base: &Uri, target: &str) -> Option<Uri> {
    let (scheme, authority, path) = (base.scheme_str()?, base.authority()?, base.path());
    let has_scheme = target.split(['/', '?', '#']).next().is_some_and(|start| start.contains(':'));
    address::parse(&match target.as_bytes() {
        _ if has_scheme => target.to_owned(),
        [b'/', b'/', ..] => format!("{scheme}:{target}"),
        [b'/', ..] => format!("{scheme}://{authority}{target}"),
        [b'?', ..] => format!("{scheme}://{authority}{path}{target}"),
        _ => format!("{scheme}://{authority}{}/{target}", path.rsplit_once('/').map_or("", |(folder, _)| folder)),
    })
}

/// Whether `next` is the same server as `url`, or its step up to HTTPS.
fn may_see_keys(url: &Uri, next: &Uri) -> bool {
    let door = |url: &Uri| {
        let is_secure = url.scheme() == Some(&Scheme::HTTPS);
        (is_secure, url.port_u16().unwrap_or(if is_secure { 443 } else { 80 }))
    };
    let is_same_host = url.host().zip(next.host()).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other));
    is_same_host && (door(url) == door(next) || (door(url), door(next)) == ((false, 80), (true, 443)))
}
