//! How well a typed word fits a word of a name.

use super::{fold, vocabulary};

/// How much a search forgives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tolerance {
    /// What programs get. Their lists and meanings must stay as they are.
    Strict,
    /// What people get: also joining words, numbers in words, more short forms and typos in short words.
    Lenient,
}

/// How closely a typed word fits a word of a name. The better likeness sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Likeness {
    pub typos: u8,
    pub part: WordPart,
}

/// The part of the word that was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WordPart {
    Whole,
    OtherForm,
    Start,
    Inside,
}

/// Typos are looked for only in so many letters.
const LONGEST: usize = 32;

pub(crate) struct TypedWord<'a> {
    text: &'a str,
    letters: Vec<char>,
    letter_set: u64,
    /// Each comes with its set of letters.
    other_forms: Vec<(u64, String)>,
    allowed_typos: u8,
}

impl<'a> TypedWord<'a> {
    /// A word of three letters can have a typo only if it `has_company` that says which name is meant.
    pub fn new(text: &'a str, tolerance: Tolerance, has_company: bool) -> Self {
        let is_lenient = tolerance == Tolerance::Lenient;
        let mut other_forms: Vec<String> = fold::other_forms(text).into_iter().map(str::to_owned).collect();
        if is_lenient {
            other_forms.extend(vocabulary::further_forms(text));
        }
        let letters: Vec<char> = text.chars().collect();
        let allowed_typos = match letters.len() {
            // Another number is another street.
            _ if letters.iter().any(char::is_ascii_digit) => 0,
            3 if is_lenient && has_company && text.is_ascii() && other_forms.is_empty() => 1,
            4..=7 => 1,
            8..=LONGEST => 2,
            _ => 0,
        };
        let other_forms = other_forms.into_iter().map(|form| (fold::letter_set(&form), form)).collect();
        Self { text, letters, letter_set: fold::letter_set(text), other_forms, allowed_typos }
    }

    /// Returns its length in bytes.
    pub fn length(&self) -> usize {
        self.text.len()
    }

    pub fn likeness(&self, word: &str, letter_set: u64) -> Option<Likeness> {
        let exactly = |part| Some(Likeness { typos: 0, part });
        let lacking = (self.letter_set & !letter_set).count_ones();
        let is_long_enough = word.len() + usize::from(self.allowed_typos) >= self.letters.len();
        // The sets spare most words from being read.
        if lacking == 0 && word == self.text {
            exactly(WordPart::Whole)
        } else if self.other_forms.iter().any(|(set, form)| *set == letter_set && form == word) {
            exactly(WordPart::OtherForm)
        } else if lacking == 0 && word.starts_with(self.text) {
            exactly(WordPart::Start)
        } else if lacking == 0 && self.text.len() >= 3 && word.contains(self.text) {
            exactly(WordPart::Inside)
        } else if self.allowed_typos > 0 && lacking <= self.allowed_typos.into() && is_long_enough {
            self.with_typos(word).filter(|likeness| self.letters.len() > 3 || likeness.part == WordPart::Whole)
        } else {
            None
        }
    }

    /// Measures the edit distance to the word or to a start of it; two swapped letters are one edit.
    fn with_typos(&self, word: &str) -> Option<Likeness> {
        let typed = &self.letters[..];
        let mut last: [u8; LONGEST + 1] = std::array::from_fn(|index| index as u8);
        let mut before_last = last;
        let mut previous_letter = None;
        let mut to_a_start = u8::MAX;
        let mut letters = word.chars();
        for letter in letters.by_ref().take(typed.len() + usize::from(self.allowed_typos)) {
            let mut row = [last[0] + 1; LONGEST + 1];
            for (index, &wanted) in typed.iter().enumerate() {
                let mut edits = (last[index] + u8::from(wanted != letter)).min(last[index + 1] + 1).min(row[index] + 1);
                if index > 0 && typed[index - 1] == letter && previous_letter == Some(wanted) {
                    edits = edits.min(before_last[index - 1] + 1);
                }
                row[index + 1] = edits;
            }
            to_a_start = to_a_start.min(row[typed.len()]);
            (before_last, last) = (last, row);
            previous_letter = Some(letter);
            if row[..=typed.len()].iter().all(|&edits| edits > self.allowed_typos) {
                break;
            }
        }
        let is_whole = letters.next().is_none() && last[typed.len()] == to_a_start;
        let part = if is_whole { WordPart::Whole } else { WordPart::Start };
        (to_a_start <= self.allowed_typos).then_some(Likeness { typos: to_a_start, part })
    }
}
