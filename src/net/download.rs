//! Downloads feeds.

use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use ureq::http::StatusCode;

use super::address;
use super::api_key::ApiKey;
use super::error::RequestError;
use super::keys::Headers;
pub(crate) use super::request::Validators;
use super::request::{Answer, Request, TimeLimits};
use crate::base::progress::Progress;

const LIMITS: TimeLimits = TimeLimits {
    // This is short, so that a machine that is offline soon goes on with the copy it has.
    to_connect: Duration::from_secs(8),
    patience: Duration::from_secs(60),
    in_all: Duration::from_secs(6 * 3600),
};
const CANCEL_WITHIN: Duration = Duration::from_millis(50);

pub(crate) enum Download {
    Unchanged,
    New(Validators),
}

/// The text never holds the URL, in which there may be a key.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DownloadError {
    #[error("it is not valid; write spaces and other special characters as %20 and so on")]
    BadUrl,
    #[error(transparent)]
    Request(#[from] RequestError),
    #[error("the download was cut short")]
    CutShort,
    #[error("the download is over the limit of {} GB", .0 >> 30)]
    TooLarge(u64),
    #[error("cannot store the download: {0}")]
    Disk(io::Error),
    #[error("cancelled")]
    Cancelled,
}

impl DownloadError {
    /// Whether the server answered as it would to a missing or wrong key.
    pub fn is_refusal(&self) -> bool {
        let refusals = [StatusCode::UNAUTHORIZED, StatusCode::FORBIDDEN];
        matches!(self, Self::Request(RequestError::Refused { status, .. }) if refusals.contains(status))
    }
}

/// What to download.
pub(crate) struct Target<'a> {
    pub url: &'a str,
    /// What the progress calls it.
    pub name: &'a str,
    pub headers: &'a Headers,
    pub api_key: Option<&'a ApiKey>,
}

/// Asks whether `url` holds something else than the copy with these validators and this size, and hangs up before the
/// content. Unlike a `HEAD`, such a request passes the signed redirects of file stores.
pub(crate) fn has_changed(
    url: &str,
    api_key: Option<&ApiKey>,
    known: &Validators,
    bytes: u64,
) -> Result<bool, DownloadError> {
    let url = address::parse(url).ok_or(DownloadError::BadUrl)?;
    let request = Request { url: &url, keys: &Headers::new(), api_key, known: Some(known), limits: TimeLimits::BRIEF };
    Ok(match request.send()? {
        Answer::Unchanged | Answer::Empty => false,
        Answer::Content(_, body) if body.mime_type() == Some("text/html") => false,
        Answer::Content(stated, body) => {
            !known.agree(&stated).unwrap_or_else(|| body.content_length().is_none_or(|length| length == bytes))
        }
    })
}

/// Asks how many bytes `url` holds, and hangs up before the content. Returns `None` if the server does not say.
pub(crate) fn size(url: &str) -> Result<Option<u64>, DownloadError> {
    let url = address::parse(url).ok_or(DownloadError::BadUrl)?;
    let request = Request { url: &url, keys: &Headers::new(), api_key: None, known: None, limits: TimeLimits::BRIEF };
    Ok(match request.send()? {
        Answer::Content(_, body) if body.mime_type() != Some("text/html") => body.content_length(),
        _ => None,
    })
}

enum Event {
    Unchanged,
    Begun(Validators, Option<u64>),
    Bytes(Vec<u8>),
    Ended,
}

/// Writes what `url` holds to `sink`, unless it still matches `known`.
pub(crate) fn download(
    url: &str,
    keys: &Headers,
    known: Option<&Validators>,
    most_bytes: u64,
    sink: impl Write,
    progress: &Progress,
) -> Result<Download, DownloadError> {
    let target = Target { url, name: &address::feed_name(url), headers: keys, api_key: None };
    download_target(&target, known, most_bytes, sink, progress)
}

/// Does the same for a URL that has a name and may have a stored key.
pub(crate) fn download_target(
    target: &Target,
    known: Option<&Validators>,
    most_bytes: u64,
    mut sink: impl Write,
    progress: &Progress,
) -> Result<Download, DownloadError> {
    let stage = format!("Downloading {}", target.name);
    let url = address::parse(target.url).ok_or(DownloadError::BadUrl)?;
    let keys = target.headers.clone();
    let api_key = target.api_key.cloned();
    let known = known.cloned();
    progress.begin(&stage, 0);
    // The client blocks, so it gets a thread of its own, which ends when it finds nobody listening.
    let (sender, events) = mpsc::sync_channel(16);
    thread::spawn(move || {
        let request =
            Request { url: &url, keys: &keys, api_key: api_key.as_ref(), known: known.as_ref(), limits: LIMITS };
        sender.send(transfer(&request, &sender))
    });
    let mut validators = Validators::default();
    let mut received = 0;
    loop {
        match next(&events, progress)? {
            Event::Unchanged => return Ok(Download::Unchanged),
            Event::Begun(_, Some(size)) if size > most_bytes => return Err(DownloadError::TooLarge(most_bytes)),
            Event::Begun(stated, size) => {
                validators = stated;
                progress.begin(&stage, size.unwrap_or(0));
            }
            Event::Bytes(bytes) => {
                received += bytes.len() as u64;
                if received > most_bytes {
                    return Err(DownloadError::TooLarge(most_bytes));
                }
                sink.write_all(&bytes).map_err(DownloadError::Disk)?;
                progress.advance(bytes.len() as u64);
            }
            Event::Ended => return Ok(Download::New(validators)),
        }
    }
}

type Outcome = Result<Event, DownloadError>;

fn next(events: &Receiver<Outcome>, progress: &Progress) -> Outcome {
    while !progress.is_cancelled() {
        match events.recv_timeout(CANCEL_WITHIN) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(DownloadError::CutShort),
        }
    }
    Err(DownloadError::Cancelled)
}

/// Sends all events but the last, which it returns.
fn transfer(request: &Request, events: &SyncSender<Outcome>) -> Outcome {
    let send = |event| events.send(Ok(event)).map_err(|_| DownloadError::Cancelled);
    let (validators, body) = match request.send()? {
        Answer::Unchanged => return Ok(Event::Unchanged),
        Answer::Empty => return Err(RequestError::Refused { status: StatusCode::NO_CONTENT, retry_after: None }.into()),
        Answer::Content(validators, body) => (validators, body),
    };
    send(Event::Begun(validators, body.content_length()))?;
    let mut body = body.into_reader();
    let mut buffer = vec![0; 1 << 16];
    loop {
        match body.read(&mut buffer).map_err(|_| DownloadError::CutShort)? {
            0 => return Ok(Event::Ended),
            count => send(Event::Bytes(buffer[..count].to_vec()))?,
        }
    }
}
