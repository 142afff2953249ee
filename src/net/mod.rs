//! HTTP: feeds and realtime messages from the web.

pub(crate) mod address;
mod client;
pub(crate) mod download;
pub(crate) mod live;

pub(crate) use self::address::is_url;
