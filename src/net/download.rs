//! Downloads feeds.
