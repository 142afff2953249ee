//! Finds actions by the words that a user tries.

/// A shorter word is too easily taken for another's misspelling or stem.
const SHORTEST_LOOSE_WORD: usize = 4;
/// These say nothing of which action is meant, unless nothing else is typed.
const FILLERS: [&str; 10] = ["go", "a", "an", "the", "to", "of", "my", "is", "i", "show"];

/// How well a name fits what was typed; less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fit {
    /// The typed words that it lacks.
    missing: usize,
    /// Grows with each word that is only begun, misspelt or not in the name itself.
    looseness: usize,
    starts_otherwise: bool,
}

fn words(text: &str) -> Vec<String> {
    let plain = any_ascii::any_ascii(text).to_lowercase();
    plain.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn looseness(typed: &str, word: &str) -> Option<usize> {
    let lacks_letters = || {
        let mut letters = word.chars();
        word.len() <= typed.len() + 1 && typed.chars().all(|letter| letters.any(|known| known == letter))
    };
    if word == typed {
        Some(0)
    } else if word.starts_with(typed) {
        Some(2)
    } else {
        (typed.len().min(word.len()) >= SHORTEST_LOOSE_WORD && (typed.starts_with(word) || lacks_letters()))
            .then_some(4)
    }
}

/// `None` if no typed word is in the name or among the other words. The key itself fits too.
pub(crate) fn fit(typed: &str, key: &str, name: &str, other_words: &str) -> Option<Fit> {
    if typed.trim().is_empty() || typed.trim() == key {
        return Some(Fit { missing: 0, looseness: 0, starts_otherwise: false });
    }
    let (mut typed, name, others) = (words(typed), words(name), words(other_words));
    let starts_otherwise = !name.first()?.starts_with(typed.first()?);
    if !typed.iter().all(|word| FILLERS.contains(&word.as_str())) {
        typed.retain(|word| !FILLERS.contains(&word.as_str()));
    }
    let closest = |typed: &String| {
        let in_name = name.iter().filter_map(|word| looseness(typed, word));
        in_name.chain(others.iter().filter_map(|word| Some(looseness(typed, word)? + 1))).min()
    };
    let found: Vec<usize> = typed.iter().filter_map(closest).collect();
    let fit = Fit { missing: typed.len() - found.len(), looseness: found.iter().sum(), starts_otherwise };
    (!found.is_empty()).then_some(fit)
}

/// Those that have the most typed words, each with its fit, in the order given.
pub(crate) fn fitting<T>(items: impl IntoIterator<Item = T>, fit: impl Fn(&T) -> Option<Fit>) -> Vec<(Fit, T)> {
    let mut found: Vec<_> = items.into_iter().filter_map(|item| Some((fit(&item)?, item))).collect();
    let fewest = found.iter().map(|(fit, _)| fit.missing).min();
    found.retain(|(fit, _)| Some(fit.missing) == fewest);
    found
}
