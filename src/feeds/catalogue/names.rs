//! Finds feeds by the words of their operators, names and areas.

use super::gazetteer::{self, country_name};
use super::listing::{Listing, Status};
use crate::places::fold::{self, Spelling};
use crate::places::likeness::{Likeness, Tolerance, TypedWord, WordPart};

/// A listing's text, folded once for all searches.
#[derive(Debug)]
pub(super) struct Names {
    /// The words of the operator and the name, with a space before and after each.
    pub title: String,
    /// The words of the municipality, likewise.
    pub municipality: String,
    words: Vec<Word>,
}

#[derive(Debug)]
struct Word {
    text: String,
    letter_set: u64,
    is_of_area: bool,
}

/// How well typed words fit a listing. The better fit sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NameFit {
    /// That of the word that fits worst.
    pub likeness: Likeness,
    words_of_area: usize,
    is_in_doubt: bool,
    lacks_live_data: bool,
    title_length: usize,
}

impl Names {
    pub fn of(listing: &Listing) -> Self {
        let title = format!("{} {}", listing.operator, listing.name);
        let area = &listing.area;
        let country = country_name(&area.country).unwrap_or_default();
        let place = format!("{} {} {} {country}", area.municipality, area.subdivision, area.country);
        Self {
            words: Word::all_in(&title, false).chain(Word::all_in(&place, true)).collect(),
            title: spaced(&title),
            municipality: spaced(&area.municipality),
        }
    }

    /// `None` unless each typed word fits.
    pub fn fit(&self, listing: &Listing, typed: &[TypedWord<'_>]) -> Option<NameFit> {
        let best = |typed: &TypedWord<'_>| {
            let fits = |word: &Word| Some((typed.likeness(&word.text, word.letter_set)?, word.is_of_area));
            // The start of a word with a typo is too little to go by.
            self.words.iter().filter_map(fits).filter(|(it, _)| it.typos == 0 || it.part == WordPart::Whole).min()
        };
        let fits: Vec<(Likeness, bool)> = typed.iter().map(best).collect::<Option<_>>()?;
        Some(NameFit {
            likeness: fits.iter().map(|&(likeness, _)| likeness).max()?,
            words_of_area: fits.iter().filter(|&&(_, is_of_area)| is_of_area).count(),
            is_in_doubt: matches!(listing.status, Status::Inactive | Status::Development),
            lacks_live_data: listing.live.is_empty(),
            title_length: self.title.len(),
        })
    }
}

impl Word {
    fn all_in(text: &str, is_of_area: bool) -> impl Iterator<Item = Self> {
        let mut words = fold::spellings(text, &[Spelling::Plain, Spelling::Digraphs]).concat();
        words.sort();
        words.dedup();
        words.into_iter().map(move |text| Self { letter_set: fold::letter_set(&text), text, is_of_area })
    }
}

pub(super) fn typed(words: &[String]) -> Vec<TypedWord<'_>> {
    words.iter().map(|word| TypedWord::new(word, Tolerance::Strict, false)).collect()
}

/// The folded words with a space before and after each, so that `contains` finds whole words.
pub(super) fn spaced(text: &str) -> String {
    format!(" {} ", gazetteer::phrase(&fold::plain_words(text)))
}
