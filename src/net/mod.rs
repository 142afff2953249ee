//! HTTP: feeds and realtime messages from the web.

pub(crate) mod address;
mod api_key;
pub(crate) mod download;
mod error;
mod keys;
pub(crate) mod live;
mod proxy;
mod redirect;
mod request;
mod trust;

pub(crate) use self::address::is_url;
pub(crate) use self::api_key::{ApiKey, KeyPlace};
pub(crate) use self::keys::{Headers, Keys};
