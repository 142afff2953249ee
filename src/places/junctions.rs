//! The stops around one junction, which feeds name after its two streets in either order.

use super::grouping::name_key;
use super::named::{Extent, NamedPlace, PlaceId};
use super::names::{Fit, NameKind};
use super::{fold, vocabulary};
use crate::timetable::Table;

/// The stops of a junction lie this close to the busiest of them, in metres.
const RADIUS: f64 = 300.0;

pub(super) fn joins_streets(name: &str) -> bool {
    name.contains(['@', '&', '+', '/'])
        || name.contains(" - ")
        || fold::plain_words(name).iter().skip(1).any(|word| vocabulary::is_joiner(word))
}

/// Gathers the places that bear the typed streets, if there are several and they lie together. The junction is named
/// as it was typed, so that its name means it again.
pub(super) fn find(text: &str, fits: &[Fit], places: &Table<PlaceId, NamedPlace>) -> Option<NamedPlace> {
    let words = fold::plain_words(text);
    let telling = words.iter().filter(|word| !vocabulary::may_be_joiner(word) && !vocabulary::is_street(word));
    if telling.count() < 2 || words.last().is_some_and(|word| vocabulary::is_joiner(word)) {
        return None;
    }
    let whole = || {
        fits.iter().filter(|fit| fit.is_by_whole_words && fit.kind == NameKind::Own && places[fit.place].busyness > 0)
    };
    let best = whole().map(|fit| (fit.grade, fit.says_more)).min()?;
    let best_fits = || whole().filter(|fit| (fit.grade, fit.says_more) == best);
    let anchor = &places[best_fits().map(|fit| fit.place).min()?];
    let belongs = |id: &PlaceId| {
        let place = &places[*id];
        place.extent == Extent::OneName && place.is_within(RADIUS, anchor) && joins_streets(&place.name)
    };
    let is_clear = fits.iter().all(|fit| fit.grade.is_none() || fit.grade >= best.0);
    if !is_clear || !best_fits().all(|fit| belongs(&fit.place)) {
        return None;
    }
    let mut parts: Vec<PlaceId> = whole().map(|fit| fit.place).filter(belongs).collect();
    parts.sort_unstable();
    parts.dedup();
    let is_one_name = best_fits().all(|fit| places[fit.place].name == anchor.name);
    let is_a_name = parts.iter().any(|&part| name_key(&places[part].name) == name_key(text));
    let is_meant = !is_a_name && (joins_streets(text) || !is_one_name);
    (is_meant && parts.len() > 1).then(|| NamedPlace::gathering(&capitalised(text), Extent::Area, parts, places))
}

pub(super) fn capitalised(text: &str) -> String {
    let word = |word: &str| {
        let mut word = word.to_owned();
        if !vocabulary::is_joiner(&word)
            && !vocabulary::is_link(&word)
            && let Some(first) = word.get_mut(..1)
        {
            first.make_ascii_uppercase();
        }
        word
    };
    text.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}
