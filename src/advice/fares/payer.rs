//! Who pays and how, and which offers are therefore open.

use std::cmp::Reverse;

use crate::timetable::Timetable;
use crate::timetable::fares::{CategoryId, FareProducts, MediumId, MediumKind, Offer};

/// What the user has asked for, each by its id or its name. It may mean nothing in the timetable at hand.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Payer {
    pub category: Option<String>,
    pub medium: Option<String>,
}

/// One of the two things that a payer chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Category,
    Medium,
}

impl Choice {
    pub const ALL: [Self; 2] = [Self::Category, Self::Medium];

    /// Lists the names that a timetable's fares offer, each once.
    pub fn names(self, timetable: &Timetable) -> Vec<&str> {
        let mut names: Vec<&str> = Vec::new();
        for fares in timetable.data.tariffs.iter().map(|tariff| &tariff.v2) {
            match self {
                Self::Category => names.extend(fares.categories.iter().map(|category| category.name.as_str())),
                Self::Medium => names.extend(fares.media.iter().map(|medium| medium.name.as_str())),
            }
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Returns the name of what a text means in a timetable.
    fn name_of<'a>(self, timetable: &'a Timetable, text: &str) -> Option<&'a str> {
        timetable.data.tariffs.iter().map(|tariff| &tariff.v2).find_map(|fares| match self {
            Self::Category => Some(fares.categories[category(fares, text)?].name.as_str()),
            Self::Medium => Some(fares.media[medium(fares, text)?].name.as_str()),
        })
    }
}

impl Payer {
    pub fn chosen(&self, choice: Choice) -> Option<&str> {
        match choice {
            Choice::Category => self.category.as_deref(),
            Choice::Medium => self.medium.as_deref(),
        }
    }

    /// Returns the name of what was chosen, if the timetable has it.
    pub fn name_in<'a>(&self, timetable: &'a Timetable, choice: Choice) -> Option<&'a str> {
        choice.name_of(timetable, self.chosen(choice)?)
    }

    pub fn choose(&mut self, choice: Choice, text: Option<String>) {
        match choice {
            Choice::Category => self.category = text,
            Choice::Medium => self.medium = text,
        }
    }
}

fn is_called(text: &str, names: [&str; 2]) -> bool {
    let letters = |text: &str| text.trim().chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    names.into_iter().any(|name| letters(name) == letters(text))
}

fn category(fares: &FareProducts, text: &str) -> Option<CategoryId> {
    fares.categories.entries().find(|(_, it)| is_called(text, [&it.id, &it.name])).map(|(id, _)| id)
}

/// A medium is also found by its kind, which means the same in every timetable.
fn medium(fares: &FareProducts, text: &str) -> Option<MediumId> {
    let named = fares.media.entries().find(|(_, it)| is_called(text, [&it.id, &it.name])).map(|(id, _)| id);
    let kind = match text.trim().to_lowercase().as_str() {
        "cash" => MediumKind::Cash,
        "paper" => MediumKind::Paper,
        "contactless" => MediumKind::Contactless,
        "app" => MediumKind::App,
        "card" => MediumKind::Card,
        _ => return named,
    };
    // Of several cards, those with the lower prices tend to be for some riders only.
    let offers = |id: MediumId| fares.products.iter().flatten().filter(move |offer| offer.medium == Some(id));
    let of_kind = fares.media.entries().filter(|(_, it)| it.kind == kind && it.is_charged).map(|(id, _)| id);
    named.or_else(|| of_kind.min_by_key(|&id| Reverse(offers(id).map(|offer| offer.price.minor).max())))
}

/// A payer in the terms of one feed.
pub(super) struct Wallet {
    category: Option<CategoryId>,
    /// The one chosen, else the first of `others`.
    pub medium: Option<MediumId>,
    /// The media that anyone can get, the easiest first.
    pub others: Vec<MediumId>,
}

impl Wallet {
    pub fn new(fares: &FareProducts, payer: &Payer) -> Self {
        let is_all_free = fares.media.iter().all(|medium| !medium.is_charged);
        let mut others: Vec<MediumId> = fares.media.ids().collect();
        others.retain(|&medium| is_all_free || fares.media[medium].is_charged);
        others.sort_by_key(|&medium| fares.media[medium].kind);
        Self {
            category: payer.category.as_deref().and_then(|text| category(fares, text)),
            medium: payer.medium.as_deref().and_then(|text| medium(fares, text)).or(others.first().copied()),
            others,
        }
    }

    /// Whether an offer is open to the rider, on this medium. Anyone may pay the default fare.
    pub fn allows(&self, fares: &FareProducts, offer: &Offer, medium: Option<MediumId>) -> bool {
        offer.category.is_none_or(|own| Some(own) == self.category || fares.categories[own].is_default)
            && offer.medium.is_none_or(|own| Some(own) == medium)
    }
}
