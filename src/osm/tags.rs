//! The tags of a node, way or relation.

use crate::gtfs::text::clean;

/// Keys with their values.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(other, _)| *other == key).map(|&(_, value)| value)
    }

    pub fn is(self, key: &str, value: &str) -> bool {
        self.get(key) == Some(value)
    }

    /// Tells whether the key has any value but `no`.
    pub fn has(self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    /// Returns the first of these keys' values that has anything to show, made safe to show.
    pub fn text(self, keys: &[&str]) -> Option<String> {
        keys.iter().filter_map(|key| self.get(key)).map(clean).find(|text| !text.is_empty()).map(String::from)
    }
}
