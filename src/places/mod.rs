//! Finds places by name.
