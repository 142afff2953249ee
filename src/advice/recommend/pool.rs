//! The candidates that the searches have given so far.

use std::ops::RangeInclusive;

use super::candidate::Candidate;
use super::profile::{Profile, Weights};
use super::{fold, variants};
use crate::advice::around::Around;
use crate::advice::query::Query;
use crate::engine::{EndWalks, Journey, QueryError};
use crate::timetable::Moment;

pub(super) struct Pool<'a> {
    around: &'a Around,
    weights: Weights,
    walks: EndWalks<'a>,
    /// A list of so many rows may reach past its searches, for a journey with fewer changes. A window may not.
    window: Option<RangeInclusive<Moment>>,
    /// By departure, each once.
    candidates: Vec<Candidate>,
}

impl<'a> Pool<'a> {
    /// Variants may take the end walks that `query` allows.
    pub fn new(query: Query<'a>, around: &'a Around, profile: Profile) -> Result<Self, QueryError> {
        let walks = query.engine.end_walks(query.from, query.to, query.options)?;
        Ok(Self { around, weights: profile.weights(), walks, window: None, candidates: Vec::new() })
    }

    pub fn only_within(self, window: RangeInclusive<Moment>) -> Self {
        Self { window: Some(window), ..self }
    }

    /// Adds journeys with their variants.
    pub fn add(&mut self, journeys: impl IntoIterator<Item = Journey>, is_exact: bool) {
        for journey in journeys {
            let variants = variants::of(&journey, &self.walks, self.around, &self.weights);
            self.candidates.push(Candidate::new(journey, is_exact, &self.weights));
            self.candidates.extend(variants.into_iter().map(|variant| Candidate::new(variant, false, &self.weights)));
        }
        if let Some(window) = &self.window {
            self.candidates.retain(|it| it.journey.is_on_foot() || window.contains(&it.journey.departure));
        }
        // Of equal journeys, the exact one stays.
        let key = |it: &Candidate| (it.journey.departure, it.journey.arrival, it.journey.transfers, it.walking);
        self.candidates.sort_by_key(|it| (key(it), !it.is_exact));
        self.candidates.dedup_by(|next, kept| next.journey == kept.journey);
    }

    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    pub fn into_candidates(self) -> Vec<Candidate> {
        self.candidates
    }

    /// The journeys that folding would leave.
    pub fn shown(&self) -> Vec<&Journey> {
        let judged = self.candidates.iter().zip(fold::shown(&self.candidates, self.around, None));
        judged.filter(|&(_, is_shown)| is_shown).map(|(candidate, _)| &candidate.journey).collect()
    }

    pub fn shown_within(&self, window: &RangeInclusive<Moment>) -> Vec<&Journey> {
        self.shown().into_iter().filter(|journey| window.contains(&journey.departure)).collect()
    }
}
