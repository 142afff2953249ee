//! A place that is no stop, and the words for it.

use crate::places::grouping::name_key;
use crate::places::guess::Guess;
use crate::timetable::Position;

/// An address, a street, a junction or a landmark that a text fits.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub name: String,
    /// The text that means this place and no other.
    pub label: String,
    pub kind: LocationKind,
    pub position: Position,
    /// The street or the locality in which it lies, where those are known and its label does not say them.
    pub(super) whereabouts: Vec<String>,
    /// The typed number, if the street has none such and this place stands in for it.
    pub unmapped: Option<String>,
    pub(in crate::places) typing: Typing,
    /// Whether the text fits it as well as it fits the first of the list.
    pub(in crate::places) is_among_best: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LocationKind {
    Address,
    Street,
    Junction,
    /// With its own kind, such as `hospital`.
    Landmark(String),
}

/// How much of a name was typed, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::places) enum Typing {
    Whole,
    /// Or only the kind of place.
    Part,
    WholeWithTypos,
    PartWithTypos,
}

impl LocationKind {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Address => "address",
            Self::Street => "street",
            Self::Junction => "junction",
            Self::Landmark(_) => "landmark",
        }
    }

    /// Returns a landmark's own kind, if it has one.
    pub fn category(&self) -> Option<&str> {
        match self {
            Self::Landmark(category) if !category.is_empty() => Some(category),
            _ => None,
        }
    }

    /// Returns what a person calls it.
    pub(super) fn noun(&self) -> &str {
        self.category().unwrap_or(self.name())
    }

    fn mark(&self) -> char {
        match self {
            Self::Address => '⌂',
            Self::Street => '═',
            Self::Junction => '┼',
            Self::Landmark(_) => '◆',
        }
    }
}

impl Location {
    /// Words what it is and where, as in `◆ hospital · Cardiff Road`.
    pub fn describe(&self) -> String {
        let kind = match (&self.unmapped, &self.kind) {
            (Some(number), LocationKind::Address) => format!("nearest to unmapped {number}"),
            (Some(number), _) => format!("street; {number} is not mapped"),
            (None, kind) => kind.noun().to_owned(),
        };
        let parts = [&[kind][..], &self.whereabouts].concat();
        format!("{} {}", self.kind.mark(), parts.join(" · "))
    }

    /// Says that it stands in for a number that is not mapped, if it does.
    pub fn stand_in(&self, typed: &str) -> Option<Guess> {
        let number = self.unmapped.as_ref()?;
        let instead =
            if self.kind == LocationKind::Address { "the nearest number" } else { "the middle of the street" };
        let detail = format!(": number {number} is not mapped, so this is {instead}");
        Some(Guess { typed: typed.trim().to_owned(), meant: self.label.clone(), detail })
    }

    /// Returns what the user must be told if a text is taken to mean it.
    pub(in crate::places) fn guess(&self, typed: &str) -> Option<Guess> {
        let is_plain_address = self.kind == LocationKind::Address && self.label == self.name;
        let is_sure = self.typing == Typing::Whole && (is_plain_address || self.is_called(typed));
        let guess = || Guess {
            typed: typed.trim().to_owned(),
            meant: self.label.clone(),
            detail: if self.label.ends_with(')') { String::new() } else { format!(" ({})", self.kind.noun()) },
        };
        self.stand_in(typed).or_else(|| (!is_sure).then(guess))
    }

    pub(in crate::places) fn is_called(&self, text: &str) -> bool {
        name_key(&self.label) == name_key(text)
    }

    pub(in crate::places) fn is_mapped_address(&self) -> bool {
        self.kind == LocationKind::Address && self.unmapped.is_none()
    }
}
