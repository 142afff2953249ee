//! HTTP.

pub(crate) mod download;
pub(crate) mod live;
