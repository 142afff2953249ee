//! Whether a label could be read as the name of a stop.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::places::named::PlaceId;
use crate::places::names::NameIndex;
use crate::places::{fold, vocabulary};

/// The words of the stops' names. Asking them is much quicker than a search, and errs only towards a clash.
#[derive(Debug, Default)]
pub(in crate::places) struct StopWords {
    /// Each list is sorted.
    places_with: FxHashMap<String, Vec<PlaceId>>,
    without_spaces: FxHashSet<String>,
}

impl StopWords {
    pub fn new(indexes: &[&NameIndex]) -> Self {
        let mut all = Self::default();
        for (place, words) in indexes.iter().flat_map(|index| index.spelt_out()) {
            let words: Vec<&str> = words.collect();
            all.without_spaces.insert(words.concat());
            for word in words {
                all.places_with.entry(word.to_owned()).or_default().push(place);
            }
        }
        all.places_with.values_mut().for_each(|places| places.sort_unstable());
        all
    }

    /// Whether one place has all the telling words of `label`. A single word with a digit may be a stop's id or code.
    pub fn clash_with(&self, label: &str) -> bool {
        let mut words = fold::plain_words(label);
        let may_be_id = !label.contains(' ') && label.contains(|letter: char| letter.is_ascii_digit());
        if may_be_id || self.without_spaces.contains(&words.concat()) {
            return true;
        }
        words.retain(|word| {
            !(vocabulary::may_be_joiner(word) || vocabulary::is_link(word) || vocabulary::speaks_of_station(word))
        });
        // A stop's name may lack the `Street` of a typed junction.
        if words.iter().filter(|word| !vocabulary::is_street(word)).count() > 1 {
            words.retain(|word| !vocabulary::is_street(word));
        }
        let holders: Vec<Vec<&[PlaceId]>> = words.iter().map(|word| self.holders(word)).collect();
        let Some(fewest) = holders.iter().min_by_key(|lists| lists.iter().map(|list| list.len()).sum::<usize>()) else {
            return true;
        };
        let has_all = |place| holders.iter().all(|lists| lists.iter().any(|list| list.binary_search(place).is_ok()));
        fewest.iter().copied().flatten().any(has_all)
    }

    /// Lists the places that have a word, for each of its forms.
    fn holders(&self, word: &str) -> Vec<&[PlaceId]> {
        let further = vocabulary::further_forms(word);
        let mut forms: Vec<&str> = fold::other_forms(word);
        forms.extend(further.iter().map(String::as_str).chain([word]));
        forms.into_iter().filter_map(|form| self.places_with.get(form).map(Vec::as_slice)).collect()
    }
}
