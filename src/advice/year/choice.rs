//! Searches a finding's examples for the one whose season tells the same story.

use chrono::NaiveDate;

use super::daily::Marks;
use super::example::{Example, Network};
use crate::advice::query::Query;
use crate::advice::season::{Difference, Findings, Season};
use crate::base::progress::Progress;
use crate::engine::{Engine, Options};
use crate::places::PlaceIndex;
use crate::timetable::{Day, Place, StopId, Timetable};

/// An example that fits so well ends the search.
const GOOD_FIT: f32 = 0.75;
/// A sentence that fits less is about something else. A noticeable difference that no sentence tells of fits so well.
const LEAST_FIT: f32 = 0.2;

/// The journeys that may show a finding.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Candidates {
    /// The likeliest comes first.
    pub examples: Vec<Example>,
    /// The finding's days.
    pub days: Marks,
    /// The place that the finding is about, if it is about one.
    pub place: Option<StopId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Its journeys differ on its day.
    Journey(Example),
    /// None of those tried differ noticeably, so only the departures at its origin can show the finding.
    Departures(Example),
}

impl Candidates {
    /// Searches one season after another until one fits well. Returns `None` if there is no example.
    pub fn choose(&self, engine: &Engine, index: &PlaceIndex, progress: &Progress) -> Option<Choice> {
        let network = Network { timetable: engine.timetable(), index };
        let first = *self.examples.first()?;
        let from_town = self.place.and_then(|place| Some(Example { ends: [network.town(place)?, place], ..first }));
        let (mut choice, mut best) = (Choice::Departures(first), 0.0);
        for &example in from_town.iter().chain(&self.examples) {
            let [from, to] = example.ends.map(|stop| index.place_of(stop).map_or(Place::from(stop), |it| it.place()));
            let query = Query { engine, from: &from, to: &to, options: &Options::default() };
            let season = Season::search(query, progress);
            let fit = season.map_or(0.0, |season| self.fit(network.timetable, &season, example.day));
            if fit > best {
                (choice, best) = (Choice::Journey(example), fit);
            }
            if best >= GOOD_FIT || progress.is_cancelled() {
                break;
            }
        }
        Some(choice)
    }

    /// It is 1 if the season's first sentence is about just the finding's days, and 0 if nothing differs on `day`.
    fn fit(&self, timetable: &Timetable, season: &Season, day: Day) -> f32 {
        let on = |day| season.day(timetable.date(day));
        let is_noticeable = match on(day).zip(self.day_unlike(day).and_then(on)) {
            Some((own, other)) if own.summary.signature == other.summary.signature => return 0.0,
            Some((own, other)) => match (other.facts.service(), own.facts.service()) {
                (Some(other), Some(own)) => Difference::between(other, own).is_some(),
                (other, own) => other.is_some() != own.is_some(),
            },
            None => false,
        };
        let findings = Findings::of(season);
        let is_served = |date| season.day(date).is_some_and(|day| day.facts.service().is_some());
        let mut sentences = Vec::new();
        if findings.closure.is_some() {
            sentences.push(self.overlap(timetable, is_served).max(self.overlap(timetable, |date| !is_served(date))));
        }
        for exception in &findings.exceptions {
            sentences.push(self.overlap(timetable, |date| exception.dates.binary_search(&date).is_ok()));
        }
        let by_rank = sentences.into_iter().enumerate().map(|(rank, overlap)| overlap / (1.0 + rank as f32 / 2.0));
        by_rank.filter(|&fit| fit >= LEAST_FIT).fold(if is_noticeable { LEAST_FIT } else { 0.0 }, f32::max)
    }

    /// Returns the nearest same weekday outside the finding.
    fn day_unlike(&self, day: Day) -> Option<Day> {
        let others = self.days.iter().filter(|&(other, mark)| *mark == Some(false) && (other.0 - day.0) % 7 == 0);
        others.map(|(other, _)| other).min_by_key(|other| other.0.abs_diff(day.0))
    }

    /// Returns the share of the days in both sets among those in either.
    fn overlap(&self, timetable: &Timetable, holds: impl Fn(NaiveDate) -> bool) -> f32 {
        let asked = self.days.iter().filter_map(|(day, mark)| Some([(*mark)?, holds(timetable.date(day))]));
        let either: Vec<[bool; 2]> = asked.filter(|marks| marks.contains(&true)).collect();
        either.iter().filter(|marks| !marks.contains(&false)).count() as f32 / either.len().max(1) as f32
    }
}
