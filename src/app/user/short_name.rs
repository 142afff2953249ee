//! The short names by which the user's timetables are opened.

use anyhow::{Result, ensure};

/// `anyday NAME` would not open a timetable with one of these names.
pub(crate) const RESERVED: &[&str] = &[
    "add",
    "alerts",
    "batch",
    "bench",
    "board",
    "cache",
    "changes",
    "completions",
    "demo",
    "favorite",
    "favorites",
    "favourite",
    "favourites",
    "find",
    "help",
    "import",
    "info",
    "man",
    "plan",
    "reach",
    "season",
    "settings",
    "stops",
    "timetables",
    "update",
];
/// A name that is made up ends with the word that takes it past this length.
const LONG_ENOUGH: usize = 12;
const MOST_LETTERS: usize = 40;

/// Returns a name that the user has typed as it is stored, or says why it cannot be one.
pub(crate) fn checked(name: &str) -> Result<String> {
    let name = name.trim().to_lowercase();
    let is_sound = name.starts_with(char::is_alphanumeric)
        && name.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter))
        && name.chars().count() <= MOST_LETTERS;
    ensure!(
        is_sound,
        "{name:?} cannot be a name: give up to {MOST_LETTERS} letters, digits and hyphens, as in new-york"
    );
    ensure!(
        !RESERVED.contains(&name.as_str()),
        "{name:?} cannot be a name, since `anyday {name}` means something else"
    );
    Ok(name)
}

/// Makes a name of the first words of `text`, with a number if that `is_taken`.
pub(crate) fn made_from(text: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let plain = any_ascii::any_ascii(text).to_lowercase();
    let mut stem = String::new();
    for word in plain.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        if stem.len() < LONG_ENOUGH {
            stem += if stem.is_empty() { "" } else { "-" };
            stem += &word[..word.len().min(2 * LONG_ENOUGH)];
        }
    }
    if stem.is_empty() {
        stem = "timetable".to_owned();
    }
    let mut name = stem.clone();
    let mut number = 1;
    while RESERVED.contains(&name.as_str()) || is_taken(&name) {
        number += 1;
        name = format!("{stem}-{number}");
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_made_up_is_short_free_and_sound() {
        let texts = ["Zürich", "Greater Aurach Transit Authority", "plan", "taken", "…"];
        let names = texts.map(|text| made_from(text, |name| name == "taken"));
        assert_eq!(names, ["zurich", "greater-aurach", "plan-2", "taken-2", "timetable"]);
        assert!(names.iter().all(|name| checked(name).is_ok()));
        assert!(["", "-t", "a b", "../a", "Demo"].iter().all(|name| checked(name).is_err()));
    }
}
