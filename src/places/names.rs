//! The searchable names, and how well each fits what was typed.

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use rustc_hash::FxHashMap;

use super::fold::{self, Spelling};
use super::likeness::{Likeness, Tolerance, TypedWord, WordPart};
use super::named::PlaceId;
use super::vocabulary;
use crate::timetable::{Lists, Table, id_types};

id_types! {
    WordId;
    NameId;
}

/// Further words, typed or in a name, are not compared.
const MOST_WORDS: usize = 16;

/// Each different word is compared once with each typed word; only names with a word that fits are then read.
#[derive(Debug)]
pub(super) struct NameIndex<P = PlaceId> {
    words: Table<WordId, Word>,
    names: Table<NameId, Name<P>>,
    words_of: Lists<NameId, WordId>,
    names_with: Lists<WordId, NameId>,
}

#[derive(Debug)]
struct Word {
    text: Box<str>,
    letter_set: u64,
    is_joiner: bool,
    is_street: bool,
}

#[derive(Debug)]
struct Name<P> {
    place: P,
    kind: NameKind,
    letter_set: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameKind {
    Own,
    Translation,
    /// The name of a platform or an entrance.
    OfPart,
}

/// What kind of fit a name is, best first. A place that alone has the best grade is the one meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Grade {
    pub typos: u8,
    /// Whether some of the name was left untyped.
    pub is_partial: bool,
    part: WordPart,
}

impl Grade {
    /// A part of a name with a typo in it is too little to act on.
    pub fn is_decisive(self) -> bool {
        self.typos == 0 || !self.is_partial
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fit<P = PlaceId> {
    pub place: P,
    /// A mere resemblance has no grade.
    pub grade: Option<Grade>,
    /// Lower is better; one point weighs as much as four times the traffic.
    pub cost: f32,
    pub kind: NameKind,
    /// Whether each typed word is a whole word of the name, without a typo.
    pub is_by_whole_words: bool,
    /// Whether more of the name was left untyped than words such as `Street` and `at`.
    pub says_more: bool,
}

impl<P> Fit<P> {
    pub fn resemblance(place: P, cost: f32) -> Self {
        Self { place, grade: None, cost, kind: NameKind::Own, is_by_whole_words: false, says_more: true }
    }

    pub fn is_in_full(&self) -> bool {
        self.grade.is_some_and(|grade| grade.typos == 0 && !grade.is_partial)
    }

    pub fn is_well_typed(&self) -> bool {
        self.grade.is_some_and(|grade| grade.typos == 0)
    }
}

/// How one typed word fits each word of an index.
#[derive(Clone, Debug)]
pub(super) struct Comparison {
    length: usize,
    likenesses: Table<WordId, Option<Likeness>>,
    fitting: Vec<(WordId, Likeness)>,
}

impl<P: Copy> NameIndex<P> {
    /// Takes each name with its place and its kind.
    pub fn new<'a>(names: impl Iterator<Item = (P, &'a str, NameKind)>) -> Self {
        let mut all = Self {
            words: Table::default(),
            names: Table::default(),
            words_of: Lists::default(),
            names_with: Lists::default(),
        };
        let mut known: FxHashMap<String, WordId> = FxHashMap::default();
        for (place, text, kind) in names {
            for words in fold::spellings(text, &[Spelling::Plain, Spelling::Digraphs, Spelling::Romanised]) {
                let letter_set = words.iter().fold(0, |set, word| set | fold::letter_set(word));
                all.names.push(Name { place, kind, letter_set });
                all.words_of.push(words.into_iter().take(MOST_WORDS).map(|word| {
                    *known.entry(word).or_insert_with_key(|word| {
                        let is_joiner = vocabulary::is_joiner(word);
                        all.words.push(Word {
                            text: word.as_str().into(),
                            letter_set: fold::letter_set(word),
                            is_joiner,
                            is_street: vocabulary::is_street(word),
                        })
                    })
                }));
            }
        }
        let uses = all.names.ids().flat_map(|name| all.words_of[name].iter().map(move |&word| (word, name)));
        all.names_with = Lists::grouped(all.words.len(), uses);
        all
    }

    pub fn compare(&self, typed: &TypedWord<'_>) -> Comparison {
        let likenesses: Table<WordId, Option<Likeness>> =
            self.words.iter().map(|word| typed.likeness(&word.text, word.letter_set)).collect();
        let fitting = likenesses.entries().filter_map(|(word, likeness)| Some((word, (*likeness)?))).collect();
        Comparison { length: typed.length(), likenesses, fitting }
    }

    /// Finds the names that hold every typed word, in any order. Names in which the rarest of them is a lesser part of
    /// a word than `least` are not read.
    pub fn holding(&self, typed: &[Comparison], tolerance: Tolerance, least: WordPart) -> Vec<Fit<P>> {
        let mut typed: Vec<&Comparison> = typed.iter().take(MOST_WORDS).collect();
        // Long words choose first, so that the `b` of `b baar` does not take `Baar`.
        typed.sort_by_key(|word| std::cmp::Reverse(word.length));
        let holders = typed.iter().map(|word| {
            let fitting = word.fitting.iter().filter(|(_, likeness)| likeness.part <= least);
            fitting.map(|&(word, _)| &self.names_with[word])
        });
        let fewest = holders.min_by_key(|lists| lists.clone().map(<[NameId]>::len).sum::<usize>());
        let mut may_fit = Table::filled(self.names.len(), false);
        fewest.into_iter().flatten().flatten().for_each(|&name| may_fit[name] = true);
        self.names.ids().filter(|&name| may_fit[name]).filter_map(|name| self.fit(name, &typed, tolerance)).collect()
    }

    /// Lists the places that have a word which the typed one fits, once for each such word.
    #[cfg(feature = "cli")]
    pub fn holders(&self, typed: &Comparison) -> impl Iterator<Item = (P, Likeness)> {
        let holders = |&(word, likeness): &(WordId, Likeness)| self.places_with(word).map(move |it| (it, likeness));
        typed.fitting.iter().flat_map(holders)
    }

    /// Lists each name with its words.
    #[cfg(feature = "cli")]
    pub fn spelt_out(&self) -> impl Iterator<Item = (P, impl Iterator<Item = &str>)> {
        let words = |name: NameId| self.words_of[name].iter().map(|&word| &*self.words[word].text);
        self.names.entries().map(move |(id, name)| (name.place, words(id)))
    }

    #[cfg(feature = "cli")]
    fn places_with(&self, word: WordId) -> impl Iterator<Item = P> {
        self.names_with[word].iter().map(|&name| self.names[name].place)
    }

    fn fit(&self, name: NameId, typed: &[&Comparison], tolerance: Tolerance) -> Option<Fit<P>> {
        let words = &self.words_of[name];
        // A bit is set for each word of the name that a typed word has used up.
        let mut taken = 0_u32;
        let mut typos = 0;
        let mut worst = WordPart::Whole;
        let mut cost = 0.0;
        for Comparison { likenesses, .. } in typed {
            let fitting = words.iter().enumerate().filter_map(|(index, &word)| Some((likenesses[word]?, index)));
            // A long word, as in German or Japanese, has room for several typed ones inside it.
            let is_free =
                |&(likeness, index): &(Likeness, usize)| likeness.part == WordPart::Inside || taken & 1 << index == 0;
            let (likeness, index) = fitting.filter(is_free).min()?;
            taken |= u32::from(likeness.part != WordPart::Inside) << index;
            typos += likeness.typos;
            worst = worst.max(likeness.part);
            cost += match likeness.part {
                WordPart::Whole => 0.0,
                WordPart::OtherForm => 0.5,
                WordPart::Start => 1.0,
                WordPart::Inside => 2.0,
            };
        }
        let left =
            || words.iter().enumerate().filter(|&(index, _)| taken & 1 << index == 0).map(|(_, &id)| &self.words[id]);
        let untyped = left().filter(|word| tolerance == Tolerance::Strict || !word.is_joiner).count();
        let says_more = left().any(|word| !word.is_joiner && !word.is_street);
        let Name { place, kind, .. } = self.names[name];
        cost += 8.0 * f32::from(typos) + 0.5 * untyped.min(4) as f32;
        cost += f32::from(taken & 1 == 0) + 1.5 * f32::from(kind != NameKind::Own);
        let is_partial = untyped > 0 || worst > WordPart::OtherForm;
        // Whoever stops short of a name's end may have stopped within a word as well as after one.
        let grade = Grade { typos, is_partial, part: if is_partial { worst.max(WordPart::Start) } else { worst } };
        Some(Fit {
            place,
            grade: Some(grade),
            cost,
            kind,
            says_more,
            is_by_whole_words: typos == 0 && worst <= WordPart::OtherForm,
        })
    }
}

impl NameIndex {
    /// Finds the names that hold every typed word, in any order; failing that, those that resemble the text. A place
    /// comes once for each of its names that fits.
    pub fn fits(&self, text: &str, tolerance: Tolerance) -> Vec<Fit> {
        let spellings = fold::spellings(text, &[Spelling::Plain, Spelling::Digraphs]);
        let Some(plain) = spellings.first() else { return Vec::new() };
        let mut fits: Vec<Fit> = spellings.iter().flat_map(|words| self.by_words(words, tolerance)).collect();
        if tolerance == Tolerance::Lenient {
            self.add_rewordings(plain, &mut fits);
        }
        if fits.iter().all(|fit| fit.grade.is_some_and(|grade| grade.typos > 0)) {
            fits.extend(self.by_letters(&plain.concat(), fits.is_empty()));
        }
        fits
    }

    /// Adds the names that fit if a number in words is put in digits, or the words that join two streets are left
    /// out; failing those, the names that lack the `am` of `Frankfurt am Main` or the `Street` of a typed junction.
    fn add_rewordings(&self, typed: &[String], fits: &mut Vec<Fit>) {
        let search = |words: &[String]| {
            let fits = self.by_words(words, Tolerance::Lenient).into_iter();
            fits.map(|fit| Fit { cost: fit.cost + 0.5, ..fit })
        };
        let mut words = vocabulary::with_tens_joined(typed);
        if words.len() < typed.len() {
            fits.extend(search(&words));
        }
        let with_joiners = words.len();
        words.retain(|word| !vocabulary::may_be_joiner(word));
        if words.len() < with_joiners {
            // Without a second street, the joiner may be the start of one, and the rest is not the whole name.
            let is_cut_short = words.len() < 2;
            fits.extend(
                search(&words).map(|fit| if is_cut_short { Fit::resemblance(fit.place, fit.cost) } else { fit }),
            );
        }
        let unlinked: Vec<String> = typed.iter().filter(|word| !vocabulary::is_link(word)).cloned().collect();
        if (2..typed.len()).contains(&unlinked.len()) && !fits.iter().any(Fit::is_well_typed) {
            fits.extend(search(&unlinked).filter(|fit| fit.is_by_whole_words));
        }
        let with_streets = words.len();
        words.retain(|word| !vocabulary::is_street(word));
        if (2..with_streets).contains(&words.len()) && !fits.iter().any(Fit::is_well_typed) {
            let lacks_streets = |fit: &Fit| fit.grade.is_some_and(|grade| !grade.is_partial);
            // Words were ignored, so this is no more than a partial fit.
            let grade = |fit: Fit| fit.grade.map(|grade| Grade { is_partial: true, ..grade });
            fits.extend(search(&words).filter(lacks_streets).map(|fit| Fit { grade: grade(fit), ..fit }));
        }
    }

    /// Finds the names that hold any of the typed words, for suggestions.
    pub fn near_misses(&self, text: &str) -> Vec<Fit> {
        let words = fold::plain_words(text);
        let mut costs: FxHashMap<PlaceId, f32> = FxHashMap::default();
        for word in words.iter().take(MOST_WORDS).filter(|word| word.len() >= 3) {
            let mut fits = self.by_words(std::slice::from_ref(word), Tolerance::Lenient);
            fits.sort_by(|a, b| a.place.cmp(&b.place).then(a.cost.total_cmp(&b.cost)));
            fits.dedup_by_key(|fit| fit.place);
            // A rare word says more than a common one.
            let worth = 20.0 - (fits.len() as f32).log2();
            fits.iter().for_each(|fit| *costs.entry(fit.place).or_default() += fit.cost - worth);
        }
        costs.into_iter().map(|(place, cost)| Fit::resemblance(place, cost)).collect()
    }

    fn by_words(&self, typed: &[String], tolerance: Tolerance) -> Vec<Fit> {
        let has_company = typed.len() > 1;
        let words = typed.iter().take(MOST_WORDS).map(|word| TypedWord::new(word, tolerance, has_company));
        let comparisons: Vec<Comparison> = words.map(|word| self.compare(&word)).collect();
        self.holding(&comparisons, tolerance, WordPart::Inside)
    }

    /// Finds the names in which the typed letters come in order, as `zhb` and `zurichhb` do in `Zürich HB`. Unless
    /// `may_skip`, the name can have no other letters.
    fn by_letters(&self, typed: &str, may_skip: bool) -> Vec<Fit> {
        let matcher = SkimMatcherV2::default();
        let wanted = fold::letter_set(typed);
        let mut text = String::new();
        let has_letters = |set: u64| set == wanted || (may_skip && wanted & !set == 0);
        let candidates = self.names.entries().filter(|(_, name)| has_letters(name.letter_set));
        let fit = |(id, name): (NameId, &Name<PlaceId>)| {
            text.clear();
            text.extend(self.words_of[id].iter().flat_map(|&word| [&*self.words[word].text, " "]));
            let only_spaces_differ = text.len() == typed.len() + self.words_of[id].len();
            // The matcher is slow even to say no.
            let mut rest = text.bytes();
            let is_in_order = typed.bytes().all(|byte| rest.any(|other| other == byte));
            if !is_in_order || !(may_skip || only_spaces_differ) {
                return None;
            }
            let score = matcher.fuzzy_match(&text, typed)?;
            let grade = only_spaces_differ.then_some(Grade { typos: 0, is_partial: false, part: WordPart::OtherForm });
            Some(Fit { grade, kind: name.kind, ..Fit::resemblance(name.place, -(score as f32) / 8.0) })
        };
        candidates.filter_map(fit).collect()
    }
}
