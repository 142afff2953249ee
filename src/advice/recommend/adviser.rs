//! Gathers candidates from exact searches, and judges them.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::answer::{Advice, Role, Suggestion};
use super::candidate::Candidate;
use super::choice::Chooser;
use super::profile::{AT_EASE, END_WALK, LONGEST_WALK, Profile, Weights};
use super::{fold, headway, reason, variants};
use crate::advice::around::{Around, Timing};
use crate::advice::query::Query;
use crate::advice::start::Start;
use crate::advice::window::Stretch;
use crate::engine::{Journey, Options, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// Folding thins a list, so more journeys are searched for than are wanted: so many times more, try after try.
const OVERSHOOTS: [f32; 3] = [1.3, 4.0, 12.0];
/// Longer walks lead to about so many times more journeys.
const WIDER: f32 = 1.5;
/// A long walk all the way is offered if it arrives at most so long after the recommended journey.
const ABOUT_AS_QUICK: Seconds = Seconds::minutes(5);

/// The journeys that are listed up to the last of the day.
const LAST_FEW: usize = 3;

/// The options under which every advised journey can be made.
pub(crate) fn widened(options: &Options) -> Options {
    Options { end_walk: options.end_walk.or(Some(END_WALK)), ..options.clone() }
}

pub(crate) struct Adviser<'a> {
    query: Query<'a>,
    wide_options: Options,
    profile: Profile,
    weights: Weights,
}

/// The journeys that the searches found, those of the request as it is and those with longer walks.
struct Gathered {
    exact: Vec<Journey>,
    wide: Vec<Journey>,
    /// The departures that both searches covered.
    searched: RangeInclusive<Moment>,
    /// A list of so many rows may reach past its searches, for a journey with fewer changes. A window may not.
    is_open_ended: bool,
}

/// Candidates by departure, and what is to become of each.
struct Judged {
    candidates: Vec<Candidate>,
    is_shown: Vec<bool>,
    chosen: Option<usize>,
    walk: Option<Seconds>,
}

impl<'a> Adviser<'a> {
    pub fn new(query: Query<'a>, profile: Profile) -> Self {
        Self { query, wide_options: widened(query.options), profile, weights: profile.weights() }
    }

    fn wide(&self) -> Query<'_> {
        Query { options: &self.wide_options, ..self.query }
    }

    /// Advice with as many journeys shown on each side of a time as `around` asks for.
    pub fn around(&self, around: &Around) -> Result<Advice, QueryError> {
        let mut overshoots = OVERSHOOTS.into_iter().peekable();
        loop {
            let overshoot = overshoots.next().unwrap_or(1.0);
            let exact = scaled(around, overshoot).search(self.query)?;
            let wide = scaled(around, overshoot * WIDER).search(self.wide())?;
            let searched =
                *exact.searched.start().max(wide.searched.start())..=*exact.searched.end().min(wide.searched.end());
            let (exact, wide) = (exact.answer.journeys, wide.answer.journeys);
            let judged =
                self.judge(around, Gathered { exact, wide, searched: searched.clone(), is_open_ended: true })?;
            let shown: Vec<&Journey> = judged.rides_shown().filter(|it| searched.contains(&it.departure)).collect();
            if overshoots.peek().is_none() || !falls_short(around, &searched, &shown) {
                let last_of_day = judged.chosen.filter(|_| around.timing == Timing::LastOfDay);
                let last_of_day = last_of_day.map(|chosen| &judged.candidates[chosen].journey);
                let window = around.narrow(&searched, &shown, last_of_day);
                return Ok(judged.into_advice(around, window));
            }
        }
    }

    /// Advice on the last few journeys of a date.
    pub fn last_of_day(&self, date: NaiveDate) -> Result<Advice, QueryError> {
        let day_ends = self.query.origin_zone().end_of_day(date) + Seconds(1);
        self.around(&Around::new(Timing::LastOfDay, day_ends, LAST_FEW))
    }

    /// Advice on the next `count` journeys. For a traveller who named only a day, its early journeys are worth more
    /// than the next day's, and fill up the list in their place.
    pub fn leaving(&self, start: &Start, count: usize) -> Result<Advice, QueryError> {
        let around = Around::new(Timing::LeaveAfter, start.moment, count);
        let advice = self.around(&around)?;
        let zone = self.query.origin_zone();
        let day = zone.midnight(start.date)..=zone.end_of_day(start.date);
        let of_the_day =
            advice.suggestions.iter().filter(|it| it.role != Role::Folded && day.contains(&it.journey.departure));
        if !start.is_assumed || of_the_day.count() >= count {
            return Ok(advice);
        }
        let mut whole_day = self.within(&around, day.clone())?;
        if whole_day.recommended().is_none() {
            whole_day = self.within(&Around { at: *day.start(), ..around }, day)?;
        }
        whole_day.keep_last(count);
        Ok(if whole_day.suggestions.is_empty() { advice } else { whole_day })
    }

    /// Advice on all journeys that leave from one instant until another.
    pub fn between(&self, from: Moment, until: Moment) -> Result<Advice, QueryError> {
        self.within(&Around::new(Timing::LeaveAfter, from, 0), from..=until)
    }

    /// Advice on the journeys that leave in a window, for a traveller who asks about the time of `around`.
    pub fn within(&self, around: &Around, window: RangeInclusive<Moment>) -> Result<Advice, QueryError> {
        let when = When::DepartBetween(*window.start(), *window.end());
        let (exact, wide) = (self.query.plan(when)?.journeys, self.wide().plan(when)?.journeys);
        let gathered = Gathered { exact, wide, searched: window.clone(), is_open_ended: false };
        Ok(self.judge(around, gathered)?.into_advice(around, window))
    }

    fn judge(&self, around: &Around, gathered: Gathered) -> Result<Judged, QueryError> {
        let Gathered { mut exact, wide, searched, is_open_ended } = gathered;
        if is_open_ended {
            exact.extend(at_the_time(self.query, around)?);
        }
        let mut candidates = Vec::new();
        let walks = self.query.engine.end_walks(self.query.from, self.query.to, &self.wide_options)?;
        let add = |candidates: &mut Vec<Candidate>, journeys: Vec<Journey>, is_exact: bool| {
            for journey in journeys {
                let variants = variants::of(&journey, &walks, around, &self.weights);
                let others = variants.into_iter().map(|variant| Candidate::new(variant, false, &self.weights));
                candidates.extend([Candidate::new(journey, is_exact, &self.weights)].into_iter().chain(others));
            }
            candidates
                .retain(|it| is_open_ended || it.journey.is_on_foot() || searched.contains(&it.journey.departure));
            sort_without_repeats(candidates);
        };
        add(&mut candidates, exact, true);
        add(&mut candidates, wide, false);
        let on_foot = self.on_foot(around)?;
        if let Some(on_foot) = &on_foot {
            add(&mut candidates, vec![on_foot.journey.clone()], false);
        }

        let chooser = Chooser { query: self.wide(), around, profile: self.profile };
        let mut chosen = if around.timing == Timing::LastOfDay { None } else { chooser.choose(&candidates) };
        if let Some(tight) = chosen.map(|index| &candidates[index]).filter(|it| it.least_spare() < AT_EASE) {
            let safer = self.with_more_time_to_change(around, tight)?;
            if safer.iter().any(|safer| candidates.iter().all(|known| known.journey != *safer)) {
                add(&mut candidates, safer, false);
                chosen = chooser.choose(&candidates);
            }
        }
        let mut judged = Judged { is_shown: fold::shown(&candidates, around, chosen), candidates, chosen, walk: None };
        if let Some(on_foot) = &on_foot {
            judged.settle_walk(around, on_foot);
        }
        if around.timing == Timing::LastOfDay {
            judged.chosen = judged.last_of_day(around, self.query.origin_zone().midnight(around.date(self.query)));
        }
        Ok(judged)
    }

    /// The walk all the way, at the time asked about.
    fn on_foot(&self, around: &Around) -> Result<Option<Candidate>, QueryError> {
        let end_walk = self.query.options.end_walk.or(Some(LONGEST_WALK));
        let options = Options { end_walk, ..self.query.options.clone() };
        let walks = self.query.engine.end_walks(self.query.from, self.query.to, &options)?;
        let Some(time) = walks.all_the_way() else { return Ok(None) };
        let departure = if around.timing == Timing::LeaveAfter { around.at } else { around.at - time };
        Ok(walks.on_foot(departure).map(|journey| Candidate::new(journey, false, &self.weights)))
    }

    /// The best journeys on which every change is at ease, with walks like those of a `tight` one.
    fn with_more_time_to_change(&self, around: &Around, tight: &Candidate) -> Result<Vec<Journey>, QueryError> {
        let base = if tight.is_exact { self.query } else { self.wide() };
        let extra_change = (base.options.extra_change + AT_EASE).min(Seconds::DAY);
        let options = Options { extra_change, ..base.options.clone() };
        let journeys = at_the_time(Query { options: &options, ..base }, around)?;
        // The time to spare is counted from what the traveller asked for.
        Ok(journeys.iter().map(|journey| base.engine.replay(journey, base.options).journey).collect())
    }
}

/// The Pareto set for the very time asked about.
fn at_the_time(query: Query, around: &Around) -> Result<Vec<Journey>, QueryError> {
    let when = match around.timing {
        Timing::LeaveAfter => When::DepartAt(around.at),
        Timing::ArriveBy => When::ArriveBy(around.at),
        Timing::LastOfDay => return Ok(Vec::new()),
    };
    match query.plan(when) {
        Err(QueryError::OutsideTimetable { .. }) => Ok(Vec::new()),
        answer => Ok(answer?.journeys),
    }
}

/// Of equal journeys, the exact one stays.
fn sort_without_repeats(candidates: &mut Vec<Candidate>) {
    let key = |it: &Candidate| (it.journey.departure, it.journey.arrival, it.journey.transfers, it.walking);
    candidates.sort_by_key(|it| (key(it), !it.is_exact));
    candidates.dedup_by(|next, kept| next.journey == kept.journey);
}

fn scaled(around: &Around, factor: f32) -> Around {
    let scale = |stretch: Stretch| Stretch { rows: (stretch.rows as f32 * factor).ceil() as usize, ..stretch };
    Around { before: scale(around.before), after: scale(around.after), ..*around }
}

/// Whether a side of the list has too few journeys, though the searches could have gone further.
fn falls_short(around: &Around, searched: &RangeInclusive<Moment>, shown: &[&Journey]) -> bool {
    let before = shown.iter().filter(|journey| around.is_before(journey)).count();
    let after = shown.iter().filter(|journey| journey.departure >= around.at).count();
    before < around.before.rows && around.at - *searched.start() < around.before.length()
        || after < around.after.rows && *searched.end() - around.at < around.after.length()
}

impl Judged {
    fn rides_shown(&self) -> impl Iterator<Item = &Journey> {
        let shown = self.candidates.iter().zip(&self.is_shown).filter(|&(_, &is_shown)| is_shown);
        shown.map(|(candidate, _)| &candidate.journey).filter(|journey| !journey.is_on_foot())
    }

    /// Decides whether the walk all the way is offered. If it is, it folds the rides that gain too little on it.
    fn settle_walk(&mut self, around: &Around, on_foot: &Candidate) {
        let Some(index) = self.candidates.iter().position(|it| it.journey == on_foot.journey) else { return };
        let time = on_foot.journey.duration();
        let is_offered = time <= END_WALK
            || self
                .chosen
                .is_none_or(|chosen| on_foot.lag(around) <= self.candidates[chosen].lag(around) + ABOUT_AS_QUICK);
        if is_offered {
            self.walk = Some(time);
            for (other, candidate) in self.candidates.iter().enumerate() {
                // The walk can start whenever the ride would.
                let mut alongside = on_foot.clone();
                alongside.journey.departure = candidate.journey.departure;
                alongside.journey.arrival = candidate.journey.departure + time;
                self.is_shown[other] &= self.chosen == Some(other) || !fold::gives_way(candidate, &alongside);
            }
        }
        self.is_shown[index] = is_offered;
    }

    /// The last ride shown that leaves on the day. One with a long wait counts only if all have one.
    fn last_of_day(&self, around: &Around, day_starts: Moment) -> Option<usize> {
        let on_the_day = (0..self.candidates.len()).filter(|&index| {
            let journey = &self.candidates[index].journey;
            self.is_shown[index] && around.is_answered_by(journey) && journey.departure >= day_starts
        });
        on_the_day.max_by_key(|&index| {
            let journey = &self.candidates[index].journey;
            (!journey.is_on_foot(), journey.long_wait().is_none(), journey.departure)
        })
    }

    /// Lists what leaves in `window`. The recommended journey and the walk are listed wherever they leave.
    fn into_advice(self, around: &Around, window: RangeInclusive<Moment>) -> Advice {
        let Self { candidates, is_shown, chosen, walk } = &self;
        let is_listed = |index: usize| {
            let journey = &candidates[index].journey;
            let is_wanted = around.after.rows > 0 || around.timing == Timing::LeaveAfter || around.is_before(journey);
            let is_in_list = is_wanted && window.contains(&journey.departure) || journey.is_on_foot();
            *chosen == Some(index) || is_in_list && (is_shown[index] || candidates[index].is_exact)
        };
        let reason = chosen.map(|chosen| {
            let is_rival = |&index: &usize| index != chosen && (is_listed(index) || candidates[index].is_exact);
            let rivals = (0..candidates.len()).filter(is_rival).map(|index| &candidates[index]);
            let rivals: Vec<&Candidate> = rivals.filter(|it| around.is_answered_by(&it.journey)).collect();
            reason::words(&candidates[chosen], &rivals, around)
        });

        let mut suggestions: Vec<Suggestion> = Vec::new();
        for index in (0..candidates.len()).filter(|&index| is_listed(index)) {
            let journey = &candidates[index].journey;
            let role = match (*chosen == Some(index), is_shown[index]) {
                (true, _) => Role::Recommended,
                (false, true) => Role::Shown,
                (false, false) => Role::Folded,
            };
            let is_repeated =
                |it: &Suggestion| it.role != Role::Folded && headway::is_same_pattern(&it.journey, journey);
            let tells = role != Role::Folded && !suggestions.iter().any(is_repeated);
            let headway = if tells { headway::of(journey, self.rides_shown()) } else { None };
            suggestions.push(Suggestion { journey: journey.clone(), role, headway });
        }
        Advice { suggestions, reason, walk: *walk, window }
    }
}
