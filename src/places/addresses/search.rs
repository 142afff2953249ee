//! The ways to read a text as a name with a number and a locality, and the places that each way finds.

use std::ops::Range;
use std::sync::PoisonError;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{AddressIndex, ComparedWord, Entry, HintId, StreetId, Target};
use super::location::{Location, Typing};
use super::numbers::{self, NumberFit};
use crate::places::likeness::{Likeness, Tolerance, TypedWord, WordPart};
use crate::places::names::{Comparison, Fit, NameIndex, NameKind};
use crate::places::{fold, vocabulary};
use crate::timetable::{Id, Table};

/// Further typed words are not read.
const MOST_WORDS: usize = 24;
/// Houses and junctions are looked for only in so many of the streets that fit best.
const MOST_STREETS: usize = 1000;
/// A label is looked for among so many of the places that its words fit.
const MOST_NAMESAKES: usize = 200;
/// A postcode has at least so many signs, and the start of a kind of landmark so many letters.
const POSTCODE: usize = 3;
const START_OF_KIND: usize = 4;

/// How well a place answers a text, best first. Places that are equal in this are equally likely meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    typos: u8,
    is_partial: bool,
    is_by_kind: bool,
    /// It is 0 if the name and the number explain all words, and grows with the distance of the typed locality.
    remoteness: usize,
    number: NumberFit,
    is_junction: bool,
}

#[derive(Clone, Copy)]
struct Candidate {
    rank: Rank,
    cost: f32,
    target: Target,
    /// The typed number's words, from the first to the one after the last.
    number: (usize, usize),
}

/// A text, each word of which has been compared once with all that it could mean.
struct Search<'a> {
    index: &'a AddressIndex,
    text: &'a str,
    words: Vec<String>,
    with_streets: Vec<Comparison>,
    with_landmarks: Vec<Comparison>,
    /// For each word, how it fits each hint and each street as a word beside the name.
    in_hint: Vec<Table<HintId, Option<Likeness>>>,
    in_street: Vec<Table<StreetId, Option<Likeness>>>,
    /// For each word, whether it fits any hint, and whether any street.
    may_be_hint: Vec<bool>,
    may_be_street: Vec<bool>,
}

impl AddressIndex {
    /// Lists up to `limit` places that fit a text, best first. A label finds its own place first.
    pub(in crate::places) fn search(&self, text: &str, limit: usize) -> Vec<Location> {
        let text = text.trim();
        let mut found = self.by_words(text, limit);
        // The brackets of a label that is being typed back may still be open.
        if let Some((bare, _)) = text.rsplit_once(" (")
            && !found.iter().any(|location| location.is_called(text))
        {
            let typed = text.to_lowercase();
            let mut labelled = self.by_words(bare, MOST_NAMESAKES);
            labelled.retain(|location| location.label.to_lowercase().starts_with(&typed));
            if !labelled.is_empty() {
                found = labelled;
            }
        }
        if let Some(own) = found.iter().position(|location| location.is_called(text)) {
            found[..=own].rotate_right(1);
            found.iter_mut().for_each(|location| location.is_among_best = false);
            found[0].is_among_best = true;
            found[0].typing = Typing::Whole;
        }
        found.truncate(limit);
        found
    }

    /// Compares each word with those of the streets' names, and with those of the landmarks'.
    fn compare(&self, words: &[String], typed: &[TypedWord]) -> (Vec<Comparison>, Vec<Comparison>) {
        let has_company = words.len() > 1;
        let mut compared = self.compared.lock().unwrap_or_else(PoisonError::into_inner);
        let mut earlier = std::mem::take(&mut *compared);
        for (text, typed) in words.iter().zip(typed) {
            let known = earlier.extract_if(.., |word| word.text == *text && word.has_company == has_company).next();
            compared.push(known.unwrap_or_else(|| ComparedWord {
                text: text.clone(),
                has_company,
                with_streets: self.street_names.compare(typed),
                with_landmarks: self.landmark_names.compare(typed),
            }));
        }
        compared.iter().map(|word| (word.with_streets.clone(), word.with_landmarks.clone())).unzip()
    }

    fn by_words(&self, text: &str, limit: usize) -> Vec<Location> {
        let search = Search::new(self, text);
        let mut candidates = Vec::new();
        let count = search.words.len();
        let names = || (0..count).flat_map(move |start| (start + 1..=count).map(move |end| start..end));
        for name in names() {
            search.add_streets(name.clone(), &[], &mut candidates);
            search.add_landmarks(name, &mut candidates);
        }
        search.add_junctions(&mut candidates);
        if candidates.is_empty() && text.contains([',', ';']) {
            let commas = search.words_after(&[',', ';']);
            names().for_each(|name| search.add_streets(name, &commas, &mut candidates));
        }
        // A place comes once for each spelling and each reading.
        keep_best(&mut candidates, limit.max(MOST_NAMESAKES).saturating_mul(4));
        candidates.sort_unstable_by_key(Candidate::order);
        let Some(best) = candidates.first().map(|first| first.rank) else { return Vec::new() };
        let mut seen = FxHashSet::default();
        candidates.retain(|it| (it.rank.typos == 0 || best.typos > 0) && seen.insert(it.target));
        // Namesakes stay, since any of them may bear the text as its label.
        let namesakes = candidates.iter().take_while(|it| it.rank.is_like(best)).take(MOST_NAMESAKES).count();
        let location = |candidate: &Candidate| {
            let Candidate { rank, target, number: (start, end), .. } = *candidate;
            let unmapped = (rank.number > NumberFit::Among).then(|| numbers::key(&search.words[start..end]));
            Location { unmapped, is_among_best: rank.ties_with(best), ..self.location(target, rank.typing()) }
        };
        candidates.iter().take(limit.max(namesakes)).map(location).collect()
    }
}

impl Rank {
    fn of<P>(fit: &Fit<P>) -> Self {
        Self {
            typos: fit.grade.map_or(u8::MAX, |grade| grade.typos),
            is_partial: fit.grade.is_none_or(|grade| grade.is_partial),
            is_by_kind: fit.kind == NameKind::OfPart,
            remoteness: 0,
            number: NumberFit::Same,
            is_junction: false,
        }
    }

    /// Whether both have a whole name, spelt equally well.
    fn is_like(self, other: Self) -> bool {
        !self.is_partial && !self.is_by_kind && self.typos == other.typos
    }

    /// Which of two streets has the nearer number does not say which is meant.
    fn ties_with(self, other: Self) -> bool {
        let blurred = |rank: Self| match rank.number {
            NumberFit::Near { .. } => Self { number: NumberFit::Missing, ..rank },
            _ => rank,
        };
        blurred(self) == blurred(other)
    }

    fn typing(self) -> Typing {
        match (self.typos, self.is_partial || self.is_by_kind) {
            (0, false) => Typing::Whole,
            (0, true) => Typing::Part,
            (_, false) => Typing::WholeWithTypos,
            (_, true) => Typing::PartWithTypos,
        }
    }
}

impl Candidate {
    fn order(&self) -> (Rank, i32, Target) {
        (self.rank, (self.cost * 1024.0) as i32, self.target)
    }
}

fn keep_best(candidates: &mut Vec<Candidate>, count: usize) {
    if candidates.len() > count {
        candidates.select_nth_unstable_by_key(count, Candidate::order);
        candidates.truncate(count);
    }
}

fn has_digit(word: &str) -> bool {
    word.contains(|letter: char| letter.is_ascii_digit())
}

fn is_postcode(word: &str) -> bool {
    word.len() >= POSTCODE && has_digit(word)
}

/// Notes how a word beside a name fits each of `count` places. Only the last word may be cut short.
fn as_hint<P: Id>(names: &NameIndex<P>, count: usize, word: &Comparison, is_last: bool) -> Table<P, Option<Likeness>> {
    let mut likenesses: Table<P, Option<Likeness>> = Table::filled(count, None);
    for (place, likeness) in names.holders(word) {
        if likeness.part <= WordPart::OtherForm || (is_last && likeness.part == WordPart::Start && likeness.typos == 0)
        {
            likenesses[place] = Some(likenesses[place].map_or(likeness, |known| known.min(likeness)));
        }
    }
    likenesses
}

impl<'a> Search<'a> {
    fn new(index: &'a AddressIndex, text: &'a str) -> Self {
        let mut words = fold::plain_words(text);
        words.truncate(MOST_WORDS);
        let typed: Vec<_> =
            words.iter().map(|word| TypedWord::new(word, Tolerance::Lenient, words.len() > 1)).collect();
        let (with_streets, with_landmarks) = index.compare(&words, &typed);
        let (mut in_hint, mut in_street) = (Vec::new(), Vec::new());
        for (place, word) in typed.iter().enumerate() {
            let is_last = place + 1 == typed.len();
            in_hint.push(as_hint(&index.hint_names, index.hints.len(), &index.hint_names.compare(word), is_last));
            in_street.push(as_hint(&index.street_names, index.streets.len(), &with_streets[place], is_last));
        }
        let may_be_hint = in_hint.iter().map(|fits| fits.iter().any(Option::is_some)).collect();
        let may_be_street = in_street.iter().map(|fits| fits.iter().any(Option::is_some)).collect();
        Self { index, text, words, with_streets, with_landmarks, in_hint, in_street, may_be_hint, may_be_street }
    }

    /// Lists the words that follow one of these signs.
    fn words_after(&self, signs: &[char]) -> Vec<usize> {
        let before = self.text.match_indices(signs).take(MOST_WORDS).map(|(at, _)| &self.text[..at]);
        before.map(|before| fold::plain_words(before).len()).collect()
    }

    /// Lists the words before and after some.
    fn beside(&self, words: &Range<usize>) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..words.start).chain(words.end..self.words.len())
    }

    /// Whether some words say too little to be a part of a name: `road`, or a letter or two.
    fn is_vague(&self, words: &Range<usize>) -> bool {
        let telling = self.words[words.clone()].iter().filter(|word| !vocabulary::is_street(word));
        telling.map(String::len).sum::<usize>() < 3
    }

    /// Finds the names that hold some words. Vague words that stand beside a locality must be a whole name.
    fn fits<P: Id>(
        &self,
        names: &NameIndex<P>,
        all: &[Comparison],
        name: &Range<usize>,
        has_hints: bool,
    ) -> Vec<Fit<P>> {
        let needs_all = has_hints && self.is_vague(name);
        let least = if needs_all { WordPart::OtherForm } else { WordPart::Inside };
        let mut fits = names.holding(&all[name.clone()], Tolerance::Lenient, least);
        fits.retain(|fit| !needs_all || fit.is_in_full());
        fits
    }

    /// Whether some words are a number of the usual form, or one that some house has.
    fn is_number(&self, words: &Range<usize>) -> bool {
        let words = &self.words[words.clone()];
        let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let is_usual = match words {
            [] => return false,
            [number] => numbers::value(number).is_some() && number.bytes().filter(u8::is_ascii_alphabetic).count() <= 1,
            [number, letter] if letter.len() == 1 && !is_digits(letter) => is_digits(number),
            [first, last] => {
                is_digits(first) && ['-', '/'].iter().any(|sign| self.text.contains(&format!("{first}{sign}{last}")))
            }
            _ => false,
        };
        is_usual || self.index.number_keys.contains(&numbers::key(words))
    }

    /// Worsens a rank by the words beside a name, each of which must be a locality of the place or fit `other`.
    fn with_hints(
        &self,
        mut rank: Rank,
        words: impl Iterator<Item = usize>,
        entry: &Entry,
        other: impl Fn(usize) -> Option<Likeness>,
    ) -> Option<Rank> {
        for word in words {
            let localities = entry.localities.iter().map(|&locality| self.in_hint[word][locality]);
            let all = [other(word)].into_iter().chain(localities).zip(1..);
            let (likeness, remoteness) =
                all.filter_map(|(likeness, remoteness)| Some((likeness?, remoteness))).min()?;
            rank.typos = rank.typos.saturating_add(likeness.typos);
            rank.is_partial |= likeness.part == WordPart::Start;
            rank.remoteness = rank.remoteness.max(remoteness);
        }
        Some(rank)
    }

    /// Reads some words as a street's name: alone, after a number, and before one. A number may be followed by one of
    /// the `commas` and by words that are ignored, as in `450, 451` and `8, Floor 6`.
    fn add_streets(&self, name: Range<usize>, commas: &[usize], candidates: &mut Vec<Candidate>) {
        let before = (0..name.start).map(|start| start..name.start);
        let after = (name.end + 1..=self.words.len()).map(|end| name.end..end);
        let up_to_comma = |words: &Range<usize>| {
            let comma = commas.iter().copied().find(|&comma| words.start < comma && comma < words.end);
            words.start..comma.unwrap_or(words.end)
        };
        let numbers = before.chain(after).filter(|words| self.is_number(&up_to_comma(words)));
        for number in numbers.chain(std::iter::once(name.end..name.end)) {
            let rest = self.beside(&(name.start.min(number.start)..name.end.max(number.end)));
            let comes_first = number.end == name.start;
            let typed_end = number.end;
            let number = up_to_comma(&number);
            // Postcodes are not kept, so any after an address will do.
            let is_postcode = |word: usize| !number.is_empty() && word >= name.end && is_postcode(&self.words[word]);
            if !rest.clone().all(|word| self.may_be_hint[word] || is_postcode(word)) {
                continue;
            }
            let as_postcode = |word| is_postcode(word).then_some(Likeness { typos: 0, part: WordPart::Whole });
            let candidate = |fit: &Fit<StreetId>| {
                let street = &self.index.streets[fit.place];
                let mut rank = self.with_hints(Rank::of(fit), rest.clone(), street, as_postcode)?;
                rank.is_partial |= number.end < typed_end;
                let (cost, target) = (fit.cost - street.weight, Target::Street(fit.place));
                Some(Candidate { rank, cost, target, number: (number.start, number.end) })
            };
            let fits = self.fits(&self.index.street_names, &self.with_streets, &name, rest.clone().next().is_some());
            let mut streets: Vec<Candidate> = fits.iter().filter_map(candidate).collect();
            keep_best(&mut streets, MOST_STREETS);
            if !number.is_empty() {
                self.find_houses(&number, comes_first, &mut streets);
            }
            candidates.append(&mut streets);
        }
    }

    /// Turns each street into its house of the typed number.
    fn find_houses(&self, number: &Range<usize>, comes_first: bool, streets: &mut [Candidate]) {
        let key = numbers::key(&self.words[number.clone()]);
        for candidate in streets {
            let Target::Street(street) = candidate.target else { continue };
            (candidate.rank.number, candidate.target) = self.index.house(street, &key);
            // The `N` of `12 N Main St` is more likely the street's, unless there is a number 12n.
            let is_in_doubt = comes_first && number.len() > 1 && !has_digit(&self.words[number.end - 1]);
            candidate.rank.is_partial |= is_in_doubt && candidate.rank.number > NumberFit::Among;
        }
    }

    /// Reads some words as a landmark's name or kind, and the others as its kind, its street or its locality.
    fn add_landmarks(&self, name: Range<usize>, candidates: &mut Vec<Candidate>) {
        let rest = self.beside(&name);
        if !rest.clone().all(|word| self.may_be_hint[word] || self.may_be_street[word]) {
            return;
        }
        let may_be_kind = self.words[name.clone()].iter().map(String::len).sum::<usize>() >= START_OF_KIND;
        let candidate = |fit: &Fit<_>| {
            let landmark = &self.index.landmarks[fit.place];
            let kind_or_street = |word: usize| {
                self.in_hint[word][landmark.kind]
                    .into_iter()
                    .chain(landmark.street.and_then(|it| self.in_street[word][it]))
                    .min()
            };
            let rank = self.with_hints(Rank::of(fit), rest.clone(), &landmark.entry, kind_or_street)?;
            let (cost, target) = (fit.cost - landmark.entry.weight, Target::Landmark(fit.place));
            (!rank.is_by_kind || may_be_kind || fit.is_in_full()).then_some(Candidate {
                rank,
                cost,
                target,
                number: (0, 0),
            })
        };
        let fits = self.fits(&self.index.landmark_names, &self.with_landmarks, &name, rest.clone().next().is_some());
        candidates.extend(fits.iter().filter_map(candidate));
    }

    /// Reads the text as two streets, perhaps with a word that joins them and a locality.
    fn add_junctions(&self, candidates: &mut Vec<Candidate>) {
        let count = self.words.len();
        let start = if self.words.starts_with(&["corner".to_owned(), "of".to_owned()]) { 2 } else { 0 };
        let signs = self.words_after(&['&', '@', '+', '/']);
        for middle in start + 1..count {
            let has_sign = signs.contains(&middle);
            let has_joiner = !has_sign && vocabulary::may_be_joiner(&self.words[middle]) && middle + 1 < count;
            let (first, second) = (start..middle, middle + usize::from(has_joiner));
            for end in (second + 1..=count).filter(|&end| (end..count).all(|word| self.may_be_hint[word])) {
                self.add_meetings(&first, &(second..end), has_sign || has_joiner, candidates);
            }
        }
    }

    /// Adds the junctions of two streets. Unless they are `joined`, each must be typed but for its word for a street.
    fn add_meetings(&self, first: &Range<usize>, second: &Range<usize>, joined: bool, candidates: &mut Vec<Candidate>) {
        let is_whole = |fit: &Fit<StreetId>| fit.is_by_whole_words && !fit.says_more;
        let streets = |name: &Range<usize>| {
            let least = if joined { WordPart::Inside } else { WordPart::OtherForm };
            let mut fits = self.index.street_names.holding(&self.with_streets[name.clone()], Tolerance::Lenient, least);
            fits.retain(|fit| joined || is_whole(fit));
            fits
        };
        if !joined && (self.is_vague(first) || self.is_vague(second)) {
            return;
        }
        let mut firsts = streets(first);
        if firsts.is_empty() {
            return;
        }
        firsts.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        firsts.truncate(MOST_STREETS);
        let mut meeting: FxHashMap<StreetId, Vec<(&Fit<StreetId>, usize)>> = FxHashMap::default();
        for fit in &firsts {
            for (junction, &(other, _)) in self.index.junctions[fit.place].iter().enumerate() {
                meeting.entry(other).or_default().push((fit, junction));
            }
        }
        for other in streets(second) {
            for &(one, junction) in meeting.get(&other.place).into_iter().flatten() {
                let rank = Rank {
                    typos: Rank::of(one).typos.saturating_add(Rank::of(&other).typos),
                    is_partial: !joined || [one, &other].iter().any(|fit| Rank::of(fit).is_partial && !is_whole(fit)),
                    is_junction: true,
                    ..Rank::of(one)
                };
                let hints = || second.end..self.words.len();
                let with_hints =
                    |fit: &Fit<StreetId>| self.with_hints(rank, hints(), &self.index.streets[fit.place], |_| None);
                let Some(rank) = with_hints(one).into_iter().chain(with_hints(&other)).min() else { continue };
                let target = Target::Junction(one.place, junction);
                candidates.push(Candidate { rank, cost: one.cost + other.cost, target, number: (0, 0) });
            }
        }
    }
}
