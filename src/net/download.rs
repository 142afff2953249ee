//! Downloads feeds.

use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use ureq::http::{HeaderName, StatusCode, Uri, header};

use super::{address, client};
use crate::base::progress::Progress;

/// Short, so that a machine that is offline soon goes on with the copy it has.
const CONNECT_WITHIN: Duration = Duration::from_secs(8);
/// The longest silence of a server.
const PATIENCE: Duration = Duration::from_secs(60);
/// Ends a transfer that nobody waits for any more.
const LONGEST_TRANSFER: Duration = Duration::from_secs(6 * 3600);
const CANCEL_WITHIN: Duration = Duration::from_millis(50);

/// What lets a server tell whether a copy is still its newest.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Validators {
    etag: Option<String>,
    last_modified: Option<String>,
}

pub(crate) enum Download {
    Unchanged,
    New(Validators),
}

/// The text never holds the URL, in which there may be a key.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DownloadError {
    #[error("it is not valid; write spaces and other special characters as %20 and so on")]
    BadUrl,
    #[error("cannot reach the server: {0}")]
    Unreachable(String),
    #[error("the server answered {0}")]
    Refused(StatusCode),
    #[error("the server stopped answering")]
    Silent,
    #[error("the download was cut short")]
    CutShort,
    #[error("the download is over the limit of {} GB", .0 >> 30)]
    TooLarge(u64),
    #[error("cannot store the download: {0}")]
    Disk(io::Error),
    #[error("cancelled")]
    Cancelled,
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
    known: Option<&Validators>,
    most_bytes: u64,
    mut sink: impl Write,
    progress: &Progress,
) -> Result<Download, DownloadError> {
    let stage = format!("Downloading {}", address::feed_name(url));
    let url = address::parse(url).ok_or(DownloadError::BadUrl)?;
    let known = known.cloned();
    progress.begin(&stage, 0);
    // The client blocks, so it gets a thread of its own, which ends when it finds nobody listening.
    let (sender, events) = mpsc::sync_channel(16);
    thread::spawn(move || sender.send(transfer(&url, known, &sender)));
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
    let since = Instant::now();
    while !progress.is_cancelled() {
        match events.recv_timeout(CANCEL_WITHIN) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) if since.elapsed() < PATIENCE => {}
            Err(_) => return Err(DownloadError::Silent),
        }
    }
    Err(DownloadError::Cancelled)
}

/// Sends all events but the last, which it returns.
fn transfer(url: &Uri, known: Option<Validators>, events: &SyncSender<Outcome>) -> Outcome {
    let send = |event| events.send(Ok(event)).map_err(|_| DownloadError::Cancelled);
    let config = client::config_for(url)
        .timeout_resolve(Some(CONNECT_WITHIN))
        .timeout_connect(Some(CONNECT_WITHIN))
        .timeout_global(Some(LONGEST_TRANSFER));
    let mut request = config.build().new_agent().get(url);
    let Validators { etag, last_modified } = known.clone().unwrap_or_default();
    for (name, value) in [(header::IF_NONE_MATCH, etag), (header::IF_MODIFIED_SINCE, last_modified)] {
        if let Some(value) = value {
            request = request.header(name, value);
        }
    }
    let response = request.call().map_err(unreachable)?;
    match response.status() {
        StatusCode::OK => {}
        StatusCode::NOT_MODIFIED if known.is_some() => return Ok(Event::Unchanged),
        status => return Err(DownloadError::Refused(status)),
    }
    let stated = |name: HeaderName| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
    let validators = Validators { etag: stated(header::ETAG), last_modified: stated(header::LAST_MODIFIED) };
    send(Event::Begun(validators, response.body().content_length()))?;
    let mut body = response.into_body().into_reader();
    let mut buffer = vec![0; 1 << 16];
    loop {
        match body.read(&mut buffer).map_err(|_| DownloadError::CutShort)? {
            0 => return Ok(Event::Ended),
            count => send(Event::Bytes(buffer[..count].to_vec()))?,
        }
    }
}

/// Some of the client's own messages quote the URL, so only those known not to are passed on.
fn unreachable(error: ureq::Error) -> DownloadError {
    use ureq::Error;
    DownloadError::Unreachable(match error {
        Error::Timeout(_) => "it does not answer".to_owned(),
        Error::HostNotFound => "its name was not found".to_owned(),
        Error::TooManyRedirects | Error::RedirectFailed => "its redirects lead nowhere".to_owned(),
        Error::Io(cause) => cause.to_string(),
        Error::Tls(_) | Error::Rustls(_) => error.to_string(),
        _ => "no connection could be made".to_owned(),
    })
}
