//! Polls realtime sources.
