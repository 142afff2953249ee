//! What can go wrong on the way to a realtime message.

use crate::gtfs::realtime::RealtimeError;
use crate::net::address;
use crate::net::error::RequestError;
use crate::net::keys::KeyError;

/// Why there is no message. The text never holds a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LiveError {
    #[error(transparent)]
    Key(#[from] KeyError),
    #[error("the realtime URL is not valid; write spaces and other special characters as %20 and so on")]
    BadUrl,
    #[error("the realtime source: {}", address::NO_SCHEME)]
    NoScheme,
    #[error("cannot read the file: {0}")]
    File(String),
    #[error(transparent)]
    Request(#[from] RequestError),
    #[error(transparent)]
    Message(#[from] RealtimeError),
}
