//! The world's towns, by name and by position. `assets/towns/README.md` describes the data.

use std::io;
use std::sync::LazyLock;

use flate2::read::GzDecoder;
use rustc_hash::FxHashMap;

use super::found::{Region, Town};
use crate::places::fold::{self, Spelling};
use crate::places::likeness::{Tolerance, TypedWord, WordPart};
use crate::timetable::Position;

const TOWNS: &[u8] = include_bytes!("../../../assets/towns/towns.tsv.gz");
const REGION_LIST: &str = include_str!("../../../assets/towns/regions.tsv");

/// What people write for a country beside its code and its name.
const COUNTRY_ALIASES: [(&str, &[&str]); 5] = [
    ("GB", &["uk", "great britain", "england", "scotland", "wales", "northern ireland"]),
    ("US", &["usa"]),
    ("NL", &["holland"]),
    ("CZ", &["czech republic"]),
    ("TR", &["turkiye"]),
];

/// A town's name is looked for only in so many words.
pub(super) const MOST_WORDS: usize = 8;

/// Many other names are historic or foreign, so a town must be this many times larger to win by one.
const OTHER_NAME_HANDICAP: u32 = 20;

pub(super) static GAZETTEER: LazyLock<Gazetteer> = LazyLock::new(Gazetteer::unpack);

/// By the codes of the country and the state. That of the state is empty for a country.
static REGIONS: LazyLock<FxHashMap<(&str, &str), Region>> = LazyLock::new(|| {
    let region = |line: &'static str| {
        let (country, rest) = line.split_once('\t')?;
        let (state, name) = rest.split_once('\t')?;
        let code = if state.is_empty() { country } else { state };
        Some(((country, state), Region { code, name: name.trim_start_matches("The ") }))
    };
    REGION_LIST.lines().map(|line| region(line).expect("the bundled regions are sound")).collect()
});

/// The English name of the country with this ISO 3166 code.
pub(crate) fn country_name(code: &str) -> Option<&'static str> {
    region(code, "").map(|country| country.name)
}

fn region(country: &str, state: &str) -> Option<Region> {
    let regions: &FxHashMap<(&str, &str), Region> = &REGIONS;
    regions.get(&(country, state)).copied()
}

pub(super) struct Gazetteer {
    entries: Vec<Entry>,
}

pub(super) struct Entry {
    pub town: Town,
    pub names: Vec<Name>,
}

pub(super) struct Name {
    /// Its folded words, parted by spaces.
    pub phrase: String,
    letter_set: u64,
    is_main: bool,
}

/// How typed words may fit a town's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Whole,
    Start,
    Typo,
}

/// A town whose name fits.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub entry: &'a Entry,
    pub by_main_name: bool,
}

impl Gazetteer {
    fn unpack() -> Self {
        let towns = io::read_to_string(GzDecoder::new(TOWNS)).ok();
        let entries = towns.and_then(|towns| towns.lines().map(Entry::read).collect());
        Self { entries: entries.expect("the bundled towns are sound") }
    }

    /// The towns that the words name, the likeliest first. A state, a country or both may follow the name.
    pub fn named(&self, words: &[String], fit: Fit) -> Vec<Candidate<'_>> {
        let in_region = |length: usize| {
            let (name, region) = words.split_at(length);
            let mut towns = self.called(name, fit);
            towns.retain(|candidate| lies_in(&candidate.entry.town, region));
            towns
        };
        let longest = words.len().min(MOST_WORDS);
        (1..=longest).rev().map(in_region).find(|towns| !towns.is_empty()).unwrap_or_default()
    }

    fn called(&self, words: &[String], fit: Fit) -> Vec<Candidate<'_>> {
        let phrase = phrase(words);
        let typed = TypedWord::new(&phrase, Tolerance::Strict, false);
        let fits = |name: &&Name| match fit {
            Fit::Whole => name.phrase == phrase,
            Fit::Start => name.phrase.starts_with(&phrase),
            Fit::Typo => typed.likeness(&name.phrase, name.letter_set).is_some_and(|it| it.part == WordPart::Whole),
        };
        let mut towns: Vec<Candidate<'_>> = self
            .entries
            .iter()
            .filter_map(|entry| Some(Candidate { entry, by_main_name: entry.names.iter().find(fits)?.is_main }))
            .collect();
        towns.sort_by_key(|candidate| {
            let handicap = if candidate.by_main_name { 1 } else { OTHER_NAME_HANDICAP };
            std::cmp::Reverse(candidate.entry.town.population / handicap)
        });
        towns
    }

    /// The town that a position most likely belongs to: a large one reaches further than a small one.
    pub fn around(&self, position: Position) -> &Entry {
        let remoteness = |entry: &Entry| {
            (entry.town.position.metres_to(position) + 1000.0) / f64::from(entry.town.population).cbrt()
        };
        let entries = self.entries.iter().map(|entry| (remoteness(entry), entry));
        entries.min_by(|(one, _), (other, _)| one.total_cmp(other)).expect("there are towns").1
    }
}

impl Entry {
    fn read(line: &str) -> Option<Self> {
        let cells: Vec<&str> = line.split('\t').collect();
        let [country, state, latitude, longitude, thousands, name, other_names @ ..] = &cells[..] else { return None };
        let town = Town {
            name: (*name).to_owned(),
            state: if state.is_empty() { None } else { Some(region(country, state)?) },
            country: region(country, "")?,
            position: Position { latitude: latitude.parse().ok()?, longitude: longitude.parse().ok()? },
            population: thousands.parse::<u32>().ok()? * 1000,
        };
        let others = other_names.iter().flat_map(|name| Name::spellings(name, false));
        Some(Self { town, names: Name::spellings(name, true).chain(others).collect() })
    }
}

impl Name {
    fn spellings(text: &str, is_main: bool) -> impl Iterator<Item = Self> {
        fold::spellings(text, &[Spelling::Plain, Spelling::Digraphs]).into_iter().map(move |words| {
            let phrase = phrase(&words);
            Self { letter_set: fold::letter_set(&phrase), phrase, is_main }
        })
    }
}

/// Joins folded words, with one spelling for those that towns write in several ways.
pub(super) fn phrase(words: &[String]) -> String {
    let words = words.iter().map(|word| match word.as_str() {
        "saint" | "sankt" => "st",
        "sainte" => "ste",
        "ft" => "fort",
        "mt" => "mount",
        word => word,
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Whether the words name the town's state, its country, or one after the other. No words fit every town.
fn lies_in(town: &Town, words: &[String]) -> bool {
    (0..=words.len()).any(|length| {
        let (state, country) = words.split_at(length);
        let in_state = state.is_empty() || town.state.is_some_and(|own| is_called(own, &state.join(" ")));
        in_state && (country.is_empty() || is_country(town.country, &country.join(" ")))
    })
}

fn is_country(country: Region, typed: &str) -> bool {
    is_called(country, typed)
        || COUNTRY_ALIASES.iter().any(|(code, aliases)| *code == country.code && aliases.contains(&typed))
}

/// Two letters are a code. Any other number of them may be the start of the name.
fn is_called(region: Region, typed: &str) -> bool {
    region.code.eq_ignore_ascii_case(typed)
        || (typed.len() != 2 && fold::plain_words(region.name).join(" ").starts_with(typed))
}
