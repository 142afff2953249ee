//! House numbers, as they are mapped and as they are typed.

use std::ops::RangeInclusive;

use crate::places::fold;

/// A house's number, which may be a list such as `14; 16` or a range such as `81-85`.
#[derive(Debug)]
pub(super) struct Number {
    pub text: String,
    pub key: String,
    parts: Vec<Part>,
}

#[derive(Debug)]
struct Part {
    key: String,
    values: RangeInclusive<u32>,
}

/// How a mapped number answers a typed one, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NumberFit {
    Same,
    /// It is one of a list, or within a range.
    Among,
    /// The other side of the street counts as some doors further on.
    Near {
        doors: u32,
    },
    /// The street has no numbers to compare.
    Missing,
}

const OTHER_SIDE: u32 = 10;

/// Joins folded words so that `12 A` and `12a` are alike, but `1-2` and `12` are not.
pub(super) fn key(words: &[String]) -> String {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let mut key = String::new();
    for word in words {
        if key.ends_with(is_digit) && word.starts_with(is_digit) {
            key.push('-');
        }
        key.push_str(word);
    }
    key
}

/// Reads the digits that a text starts with.
pub(super) fn value(text: &str) -> Option<u32> {
    text.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

impl Number {
    pub fn new(text: &str) -> Self {
        let part = |text: &str| {
            let key = key(&fold::plain_words(text));
            let first = value(&key)?;
            let last = key.split_once('-').and_then(|(_, rest)| value(rest)).unwrap_or(first);
            Some(Part { key, values: first.min(last)..=first.max(last) })
        };
        let parts = text.split([';', ',', '/']).filter_map(part).collect();
        Self { text: text.trim().to_owned(), key: key(&fold::plain_words(text)), parts }
    }

    /// Compares it with the [`key`] of a typed number, and with that key's [`value`].
    pub fn fit(&self, key: &str, value: Option<u32>) -> NumberFit {
        if self.key == key {
            return NumberFit::Same;
        }
        value.and_then(|value| self.parts.iter().map(|part| part.fit(key, value)).min()).unwrap_or(NumberFit::Missing)
    }
}

impl Part {
    fn fit(&self, key: &str, value: u32) -> NumberFit {
        let (first, last) = (*self.values.start(), *self.values.end());
        let is_on_its_side = value % 2 == first % 2 || value % 2 == last % 2;
        let is_within = first < last && self.values.contains(&value) && is_on_its_side;
        if self.key == key || (is_within && key.bytes().all(|byte| byte.is_ascii_digit())) {
            return NumberFit::Among;
        }
        let doors = value.abs_diff(value.clamp(first, last));
        NumberFit::Near { doors: doors.saturating_add(if is_on_its_side { 0 } else { OTHER_SIDE }) }
    }
}
