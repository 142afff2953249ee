//! Names reduced to the words that a search compares.

use any_ascii::any_ascii_char;

/// A way to write a name on a keyboard that lacks its letters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `Zürich` is `zurich`. Chinese, Japanese and Korean stay as they are.
    Plain,
    /// `Zürich` is `zuerich`.
    Digraphs,
    /// `こうふ` is `koufu`.
    Romanised,
}

/// Lists the words of `text` in each of these spellings, each different list once.
pub(crate) fn spellings(text: &str, wanted: &[Spelling]) -> Vec<Vec<String>> {
    let may_differ = |spelling: &&Spelling| match spelling {
        Spelling::Plain => true,
        Spelling::Digraphs => !text.is_ascii(),
        Spelling::Romanised => text.chars().any(is_east_asian),
    };
    let mut found = Vec::new();
    for words in wanted.iter().filter(may_differ).map(|&spelling| words(text, spelling)) {
        if !words.is_empty() && !found.contains(&words) {
            found.push(words);
        }
    }
    found
}

pub(crate) fn plain_words(text: &str) -> Vec<String> {
    words(text, Spelling::Plain)
}

fn words(text: &str, spelling: Spelling) -> Vec<String> {
    let mut folded = String::with_capacity(text.len());
    for letter in text.chars().flat_map(char::to_lowercase) {
        match (letter, spelling) {
            ('a'..='z' | '0'..='9' | ' ', _) => folded.push(letter),
            ('ä' | 'æ', Spelling::Digraphs) => folded.push_str("ae"),
            ('ö' | 'ø', Spelling::Digraphs) => folded.push_str("oe"),
            ('ü', Spelling::Digraphs) => folded.push_str("ue"),
            ('å', Spelling::Digraphs) => folded.push_str("aa"),
            ('\u{308}', Spelling::Digraphs) => folded.push('e'),
            (_, Spelling::Plain | Spelling::Digraphs) if is_east_asian(letter) => folded.push(to_hiragana(letter)),
            _ => folded.extend(any_ascii_char(letter).chars().filter_map(|ascii| match ascii {
                '\'' | '`' => None,
                _ if ascii.is_ascii_alphanumeric() => Some(ascii.to_ascii_lowercase()),
                _ => Some(' '),
            })),
        }
    }
    folded.split_ascii_whitespace().map(|word| without_ordinal(word).to_owned()).collect()
}

fn is_east_asian(letter: char) -> bool {
    let blocks = ['\u{3005}'..='\u{9fff}', '\u{ac00}'..='\u{d7af}', '\u{f900}'..='\u{faff}', '\u{20000}'..='\u{323af}'];
    blocks.iter().any(|block| block.contains(&letter)) && letter.is_alphabetic()
}

/// Turns katakana into hiragana: the two Japanese syllabaries spell the same sounds.
fn to_hiragana(letter: char) -> char {
    match letter {
        'ヶ' => 'け',
        'ァ'..='ヴ' => char::from_u32(u32::from(letter) - 0x60).unwrap_or(letter),
        _ => letter,
    }
}

/// Turns `86th` into `86`.
fn without_ordinal(word: &str) -> &str {
    let suffix = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let is_ordinal = suffix.len() < word.len() && ["st", "nd", "rd", "th"].contains(&suffix);
    if is_ordinal { &word[..word.len() - 2] } else { word }
}

/// Words that signs shorten.
const SHORT_FORMS: &[&[&str]] = &[
    &["hauptbahnhof", "hbf", "hb"],
    &["bahnhof", "bhf", "bf"],
    &["strasse", "str"],
    &["street", "st"],
    &["saint", "sankt", "st"],
    &["sainte", "ste"],
    &["san", "santa", "santo", "s"],
    &["avenue", "avenida", "ave", "av"],
    &["boulevard", "blvd", "bd"],
    &["road", "rd"],
    &["square", "sq"],
    &["place", "platz", "plaza", "pl"],
    &["parkway", "pkwy"],
    &["center", "centre", "ctr"],
    &["station", "stn", "sta"],
    &["east", "e"],
    &["west", "w"],
];

/// Lists the other ways to write a word. A single letter stands for too much to be spelt out.
pub(super) fn other_forms(word: &str) -> Vec<&'static str> {
    if word.len() <= 1 {
        return Vec::new();
    }
    let families = SHORT_FORMS.iter().filter(|family| family.contains(&word));
    families.flat_map(|family| family.iter().copied()).collect()
}

/// Sets a bit for each letter that occurs, to rule out most words at a glance.
pub(crate) fn letter_set(word: &str) -> u64 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 61))
}
