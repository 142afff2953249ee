//! A text that can lie among other bytes, so that the trips of a file need no allocation each.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use serde::{Serialize, Serializer};

#[derive(Clone)]
pub(crate) struct SharedText {
    bytes: Arc<Vec<u8>>,
    /// These of the bytes are UTF-8.
    range: Range<usize>,
}

impl SharedText {
    /// Returns `None` unless that part of `bytes` is UTF-8.
    #[inline]
    pub fn within(bytes: &Arc<Vec<u8>>, range: Range<usize>) -> Option<Self> {
        let part = bytes.get(range.clone())?;
        (part.is_ascii() || str::from_utf8(part).is_ok()).then(|| Self { bytes: bytes.clone(), range })
    }

    /// Checking the bytes again would take 6 ms for each pass over New York's trips, and opening makes several.
    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: This part was a `str` or has been checked by `within`, and shared bytes never change.
        unsafe { str::from_utf8_unchecked(&self.bytes[self.range.clone()]) }
    }
}

impl From<&str> for SharedText {
    fn from(text: &str) -> Self {
        Self { bytes: Arc::new(text.into()), range: 0..text.len() }
    }
}

impl Deref for SharedText {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for SharedText {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl fmt::Debug for SharedText {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}

impl fmt::Display for SharedText {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}

impl Serialize for SharedText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}
