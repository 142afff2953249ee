//! What can go wrong on the way to a realtime message.

use std::time::Duration;

use ureq::http::StatusCode;

use crate::gtfs::realtime::RealtimeError;

/// Why there is no message. The text never holds a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LiveError {
    #[error("realtime header {0} is not of the form \"Name: value\" or \"HOST=Name: value\"")]
    BadHeader(usize),
    #[error(
        "realtime header {number} must name its server, one of {}, as in \"{}=Name: value\"",
        servers.join(", "),
        servers[0]
    )]
    UnclearServer { number: usize, servers: Vec<String> },
    #[error("each line of {variable} must name its server, as in \"{example}=Name: value\"")]
    BadVariable { variable: &'static str, example: String },
    #[error("the realtime URL is not valid; write spaces and other special characters as %20 and so on")]
    BadUrl,
    #[error("cannot read the file: {0}")]
    File(String),
    #[error("no answer within {} s", .0.as_secs_f32())]
    TimedOut(Duration),
    #[error("the server answered {status}{}", hint(*status))]
    Refused { status: StatusCode, retry_after: Option<Duration> },
    #[error("the server's redirects lead nowhere")]
    BadRedirect,
    #[error("the request failed: {0}")]
    Connection(String),
    #[error(transparent)]
    Message(#[from] RealtimeError),
}

fn hint(status: StatusCode) -> &'static str {
    match status {
        StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => "; is the API key missing or wrong?",
        StatusCode::TOO_MANY_REQUESTS => "; poll less often",
        _ => "",
    }
}
