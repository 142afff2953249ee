//! Decides what typed words mean, and lists the feeds for that meaning.

use super::found::{Found, Meaning};
use super::gazetteer::{Candidate, Entry, Fit, GAZETTEER, MOST_WORDS};
use super::listing::Listing;
use super::names::{self, NameFit, Names};
use super::ranking::Spot;
use crate::places::fold;
use crate::places::likeness::WordPart;
use crate::timetable::Position;

/// The listings, each with its names.
pub(super) struct Search<'a> {
    pub listings: &'a [Listing],
    pub names: &'a [Names],
}

/// The indices of the listings for a place, the likeliest first.
#[derive(Default)]
struct Ranked {
    own: Vec<usize>,
    passing: Vec<usize>,
}

impl Search<'_> {
    pub fn at(&self, position: Position) -> Found {
        self.found(Meaning::Position(position), &self.rank(position, GAZETTEER.around(position)))
    }

    /// Whole words come before their starts, and those before typos. At each step, a town comes before a feed's name.
    pub fn by_words(&self, text: &str) -> Found {
        let words = fold::plain_words(text);
        let named = self.named(&words);
        let named_with = |worst: WordPart| -> Vec<usize> {
            let exact = named.iter().filter(|(fit, _)| fit.likeness.typos == 0 && fit.likeness.part <= worst);
            exact.map(|&(_, index)| index).collect()
        };
        let by_name = |own: Vec<usize>| {
            (!own.is_empty()).then(|| self.found(Meaning::Name, &Ranked { own, passing: Vec::new() }))
        };
        let whole = named_with(WordPart::OtherForm);
        let towns = GAZETTEER.named(&words, Fit::Whole);
        let towns = if self.is_operator_meant(&towns, &whole) { Vec::new() } else { towns };
        self.for_town(&towns)
            .or_else(|| by_name(whole))
            .or_else(|| self.for_town(&towns_begun(&words)))
            .or_else(|| self.for_town_and_name(&words))
            .or_else(|| by_name(named_with(WordPart::Start)))
            .or_else(|| self.for_town(&GAZETTEER.named(&words, Fit::Typo)))
            .or_else(|| by_name(named.iter().map(|&(_, index)| index).collect()))
            .unwrap_or_default()
    }

    fn named(&self, words: &[String]) -> Vec<(NameFit, usize)> {
        let typed = names::typed(words);
        let fit = |index: usize| Some((self.names[index].fit(&self.listings[index], &typed)?, index));
        let mut named: Vec<_> = (0..self.listings.len()).filter_map(fit).collect();
        named.sort();
        named
    }

    /// `SEPTA` is also an old name of Ceuta. An operator wins over a town's other name, and over a town without feeds,
    /// unless it is called after one of the towns.
    fn is_operator_meant(&self, towns: &[Candidate<'_>], named: &[usize]) -> bool {
        let Some(first) = towns.first() else { return false };
        let own = |town: &Candidate<'_>| self.rank(town.entry.town.position, town.entry).own;
        let is_weak = !first.by_main_name || own(first).is_empty();
        is_weak && !named.is_empty() && !towns.iter().flat_map(own).any(|index| named.contains(&index))
    }

    fn for_town(&self, towns: &[Candidate<'_>]) -> Option<Found> {
        let entry = towns.first()?.entry;
        Some(self.found(town_meaning(towns)?, &self.rank(entry.town.position, entry)))
    }

    /// Reads `boston mbta` as those of a town's feeds that the further words fit.
    fn for_town_and_name(&self, words: &[String]) -> Option<Found> {
        (1..words.len().min(MOST_WORDS)).rev().find_map(|length| {
            let (town, name) = words.split_at(length);
            let towns = GAZETTEER.named(town, Fit::Whole);
            let entry = towns.first()?.entry;
            let typed = names::typed(name);
            let Ranked { mut own, .. } = self.rank(entry.town.position, entry);
            own.retain(|&index| self.names[index].fit(&self.listings[index], &typed).is_some());
            (!own.is_empty()).then(|| self.found(Meaning::Name, &Ranked { own, passing: Vec::new() }))
        })
    }

    fn rank(&self, position: Position, entry: &Entry) -> Ranked {
        let spot = Spot::new(position, entry, self.listings);
        let judge = |index: usize| Some((spot.judge(&self.listings[index], &self.names[index])?, index));
        let mut verdicts: Vec<_> = (0..self.listings.len()).filter_map(judge).collect();
        verdicts.sort_by(|(one, _), (other, _)| other.points.total_cmp(&one.points));
        let mut ranked = Ranked::default();
        for (verdict, index) in verdicts {
            let list = if verdict.is_passing { &mut ranked.passing } else { &mut ranked.own };
            list.push(index);
        }
        ranked
    }

    fn found(&self, meaning: Meaning, ranked: &Ranked) -> Found {
        let listings = |indices: &[usize]| indices.iter().map(|&index| self.listings[index].clone()).collect();
        Found { meaning, feeds: listings(&ranked.own), passing: listings(&ranked.passing) }
    }
}

/// A slip in a town's own name is likelier than the start of another name for a smaller one.
fn towns_begun(words: &[String]) -> Vec<Candidate<'static>> {
    let begun = GAZETTEER.named(words, Fit::Start);
    let Some(first) = begun.first().filter(|first| !first.by_main_name) else { return begun };
    let mistyped = GAZETTEER.named(words, Fit::Typo);
    let is_likelier =
        |town: &Candidate<'_>| town.by_main_name && town.entry.town.population > first.entry.town.population;
    if mistyped.first().is_some_and(is_likelier) { mistyped } else { begun }
}

fn town_meaning(towns: &[Candidate<'_>]) -> Option<Meaning> {
    let (first, others) = towns.split_first()?;
    let is_namesake = |other: &&Candidate<'_>| {
        let main_name = &other.entry.names[0].phrase;
        other.by_main_name && first.entry.names.iter().any(|name| name.phrase == *main_name)
    };
    let namesakes = others.iter().filter(is_namesake).map(|other| other.entry.town.clone()).collect();
    Some(Meaning::Town { town: first.entry.town.clone(), namesakes })
}
