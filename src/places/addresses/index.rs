//! The streets and landmarks with their names, and the labels that tell them apart.

use std::sync::Mutex;

use rustc_hash::FxHashSet;

use super::clashes::StopWords;
use super::location::{Location, LocationKind, Typing};
use super::numbers::{Number, NumberFit, value};
use crate::places::names::{Comparison, NameIndex};
use crate::timetable::{Lists, Point, Table, id_types};

id_types! {
    pub(super) StreetId;
    pub(super) LandmarkId;
    pub(super) NumberId;
    /// A word beside a name that says which namesake is meant: a locality, or a kind of landmark.
    pub(super) HintId;
}

/// The addresses and landmarks of one timetable, ready to be searched.
#[derive(Debug)]
pub(crate) struct AddressIndex {
    pub(super) streets: Table<StreetId, Entry>,
    pub(super) street_names: NameIndex<StreetId>,
    /// Each number of a street once.
    pub(super) houses: Lists<StreetId, (NumberId, Point)>,
    /// Each street that a street meets, once.
    pub(super) junctions: Lists<StreetId, (StreetId, Point)>,
    pub(super) numbers: Table<NumberId, Number>,
    pub(super) number_keys: FxHashSet<String>,
    /// Whether addresses are written as `36 Clevedon Road`, and not as `Hauptstraße 12`.
    pub(super) numbers_come_first: bool,
    pub(super) landmarks: Table<LandmarkId, Landmark>,
    /// A landmark's kind is among its names.
    pub(super) landmark_names: NameIndex<LandmarkId>,
    pub(super) hints: Table<HintId, String>,
    pub(super) hint_names: NameIndex<HintId>,
    pub(super) stop_words: StopWords,
    /// Those of the last text. A keystroke changes only one word.
    pub(super) compared: Mutex<Vec<ComparedWord>>,
}

/// How a typed word fits the words of all names.
#[derive(Debug)]
pub(super) struct ComparedWord {
    pub text: String,
    pub has_company: bool,
    pub with_streets: Comparison,
    pub with_landmarks: Comparison,
}

/// What streets and landmarks have in common.
#[derive(Debug)]
pub(super) struct Entry {
    pub name: String,
    pub at: Point,
    /// The localities that it may be said to lie in, the likeliest first.
    pub localities: Vec<HintId>,
    pub distinction: Distinction,
    /// How much likelier it is meant than others, in points of a fit's cost.
    pub weight: f32,
}

/// What tells a street or a landmark from its namesakes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Distinction {
    /// A locality or a street, or nothing.
    pub words: String,
    /// Its number among those that have the same words too.
    pub ordinal: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Landmark {
    pub entry: Entry,
    pub kind: HintId,
    pub street: Option<StreetId>,
    pub has_name_of_street: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Target {
    /// With its index among the street's houses.
    House(StreetId, usize),
    Street(StreetId),
    /// With its index among the street's junctions.
    Junction(StreetId, usize),
    Landmark(LandmarkId),
}

impl AddressIndex {
    /// Finds the house of a street that answers a number's key best, or else the street itself.
    pub(super) fn house(&self, street: StreetId, key: &str) -> (NumberFit, Target) {
        let value = value(key);
        let fits = self.houses[street].iter().map(|&(number, _)| self.numbers[number].fit(key, value));
        match fits.zip(0..).min() {
            Some((fit, house)) if fit != NumberFit::Missing => (fit, Target::House(street, house)),
            _ => (NumberFit::Missing, Target::Street(street)),
        }
    }

    pub(super) fn location(&self, target: Target, typing: Typing) -> Location {
        let (kind, entry, name, at) = match target {
            Target::House(street, house) => {
                let (number, at) = self.houses[street][house];
                let street = &self.streets[street];
                (LocationKind::Address, street, self.address(&street.name, &self.numbers[number].text), at)
            }
            Target::Street(street) => {
                let street = &self.streets[street];
                (LocationKind::Street, street, street.name.clone(), street.at)
            }
            Target::Junction(street, junction) => {
                let (other, at) = self.junctions[street][junction];
                let (one, other) = (&self.streets[street], &self.streets[other]);
                let distinct = if one.distinction == Distinction::default() { other } else { one };
                (LocationKind::Junction, distinct, format!("{} & {}", one.name, other.name), at)
            }
            Target::Landmark(landmark) => {
                let Landmark { entry, kind, .. } = &self.landmarks[landmark];
                (LocationKind::Landmark(self.hints[*kind].clone()), entry, entry.name.clone(), entry.at)
            }
        };
        let landmark = if let Target::Landmark(landmark) = target { Some(&self.landmarks[landmark]) } else { None };
        let is_taken = landmark.is_some_and(|landmark| landmark.has_name_of_street);
        let label = self.label(&name, &kind, &entry.distinction, is_taken);
        let street = landmark.and_then(|landmark| landmark.street).map(|street| &self.streets[street].name);
        let locality = entry.localities.first().map(|&locality| &self.hints[locality]);
        let unsaid = street.into_iter().chain(locality).filter(|words| !label.contains(words.as_str()));
        let whereabouts = unsaid.cloned().collect();
        let position = at.position();
        Location { name, label, kind, position, whereabouts, unmapped: None, typing, is_among_best: false }
    }

    /// Writes a house's address in the order that is usual there.
    pub(crate) fn address(&self, street: &str, number: &str) -> String {
        if self.numbers_come_first { format!("{number} {street}") } else { format!("{street} {number}") }
    }

    /// Adds the kind in brackets where the label would otherwise mean a stop or another place.
    fn label(&self, name: &str, kind: &LocationKind, distinction: &Distinction, is_taken: bool) -> String {
        let label =
            if distinction.words.is_empty() { name.to_owned() } else { format!("{name}, {}", distinction.words) };
        match distinction.ordinal {
            Some(ordinal) => format!("{label} ({} {ordinal})", kind.noun()),
            None if is_taken || self.stop_words.clash_with(&label) => format!("{label} ({})", kind.noun()),
            None => label,
        }
    }
}
