//! Decides which exact searches to make, and how far.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::answer::{Advice, Role};
use super::candidate::Candidate;
use super::choice::Chooser;
use super::last::LastJourney;
use super::pool::Pool;
use super::profile::{AT_EASE, END_WALK, LONGEST_WALK, Profile};
use super::verdict::Verdict;
use crate::advice::around::{Around, Found, Timing};
use crate::advice::query::Query;
use crate::advice::start::Start;
use crate::advice::window::Stretch;
use crate::engine::{Journey, Options, QueryError, When};
use crate::timetable::{Moment, Seconds};

/// Folding thins a list, so more journeys are searched for than are wanted: so many times more.
const OVERSHOOT: f32 = 1.1;
/// The same for the next tries, if the list is still short.
const MORE_OVERSHOOTS: [f32; 2] = [3.0, 9.0];
/// Where a list fills up within this time, a longer walk that is of no use now is of none later either.
const FREQUENT: Seconds = Seconds::hours(3);
/// Where it takes longer than this, a longer walk may lead to a service that fills it far sooner.
const SPARSE: Seconds = Seconds::hours(7);
/// Rather than wait so long to set off, people walk further.
pub(crate) const HOPELESS_WAIT: Seconds = Seconds::hours(4);
/// The journeys that are listed unless a traveller asks for more or fewer.
pub(crate) const USUAL_COUNT: usize = 6;
/// The journeys that are listed up to the last of the day.
const LAST_FEW: usize = 3;

/// The options under which the way on from an advised journey is planned.
pub(crate) fn widened(options: &Options) -> Options {
    with_end_walk(options, END_WALK)
}

/// The options for a traveller who faces a [`HOPELESS_WAIT`].
pub(crate) fn widest(options: &Options) -> Options {
    with_end_walk(options, LONGEST_WALK)
}

/// A limit that the traveller has set stays.
fn with_end_walk(options: &Options, end_walk: Seconds) -> Options {
    Options { end_walk: options.end_walk.or(Some(end_walk)), ..options.clone() }
}

pub(crate) struct Adviser<'a> {
    query: Query<'a>,
    wide_options: Options,
    profile: Profile,
}

impl<'a> Adviser<'a> {
    pub fn new(query: Query<'a>, profile: Profile) -> Self {
        Self { query, wide_options: widened(query.options), profile }
    }

    fn wide(&self) -> Query<'_> {
        Query { options: &self.wide_options, ..self.query }
    }

    /// Advice with as many journeys shown on each side of a time as `around` asks for.
    pub fn around(&self, around: &Around) -> Result<Advice, QueryError> {
        let (around, last) = &self.settled(around)?;
        let last_ride = last.as_ref().and_then(|last| last.journey.as_ref());
        let mut pool = Pool::new(self.wide(), around, self.profile)?;
        let useful_walk = self.gather_at_the_time(&mut pool, around)?;
        pool.add(last_ride.cloned(), true);

        let gather = |pool: &mut Pool, asked: Around| self.gather(pool, &asked, useful_walk, last_ride);
        let wanted = &with_room_for_headways(around);
        let mut searched = gather(&mut pool, scaled(wanted, OVERSHOOT))?;
        for more in MORE_OVERSHOOTS {
            let [before, after] = missing(wanted, &searched, &pool.shown_within(&searched));
            if before > 0 || (after > 0 && around.timing != Timing::LeaveAfter) {
                searched = gather(&mut pool, scaled(wanted, more))?;
            } else if after > 0 {
                // The usual case is worth going on from where the list ends.
                let rest = Around::new(Timing::LeaveAfter, *searched.end() + Seconds(1), after);
                match gather(&mut pool, scaled(&rest, more / 2.0)) {
                    Ok(further) => {
                        searched = *searched.start()..=*further.end().min(&(around.at + around.after.length()))
                    }
                    Err(QueryError::OutsideTimetable { .. }) => break,
                    Err(error) => return Err(error),
                }
            } else {
                break;
            }
        }
        let verdict = self.judge(pool, around, last.as_ref())?;
        let window = verdict.narrow(&searched);
        Ok(verdict.into_advice(window))
    }

    /// Advice on the last few journeys of a date.
    pub fn last_of_day(&self, date: NaiveDate) -> Result<Advice, QueryError> {
        let day_ends = self.query.origin_zone().end_of_day(date) + Seconds(1);
        self.around(&Around::new(Timing::LastOfDay, day_ends, LAST_FEW))
    }

    /// Advice on the next `count` journeys, or on the last ones of the [`Start::day_to_fill_from`].
    pub fn leaving(&self, start: &Start, count: usize) -> Result<Advice, QueryError> {
        let around = Around::new(Timing::LeaveAfter, start.moment, count);
        let advice = self.around(&around)?;
        let shown = advice.suggestions.iter().filter(|it| it.role != Role::Folded).map(|it| it.journey.departure);
        let Some(day) = start.day_to_fill_from(self.query.origin_zone(), shown, count) else { return Ok(advice) };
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
        let (around, last) = &self.settled(around)?;
        let when = When::DepartBetween(*window.start(), *window.end());
        let mut pool = Pool::new(self.wide(), around, self.profile)?.only_within(window.clone());
        pool.add(self.query.plan(when)?.journeys, true);
        pool.add(self.wide().plan(when)?.journeys, false);
        Ok(self.judge(pool, around, last.as_ref())?.into_advice(window))
    }

    /// A question about the last of the day gets that journey, and its time moves to the day's true end.
    fn settled(&self, around: &Around) -> Result<(Around, Option<LastJourney>), QueryError> {
        if around.timing != Timing::LastOfDay {
            return Ok((*around, None));
        }
        let last = LastJourney::of(self.query, around.date(self.query))?;
        Ok((Around { at: last.day_ends, ..*around }, Some(last)))
    }

    /// Adds the Pareto sets for the very time asked about. Returns the longest end walk that proves to be of use.
    fn gather_at_the_time(&self, pool: &mut Pool, around: &Around) -> Result<Option<Seconds>, QueryError> {
        pool.add(at_the_time(self.query, around)?, true);
        let known: Vec<Journey> = pool.candidates().iter().map(|it| it.journey.clone()).collect();
        pool.add(at_the_time(self.wide(), around)?, false);
        if pool.candidates().iter().all(|it| it.own_time(around) > HOPELESS_WAIT) {
            let options = &widest(self.query.options);
            pool.add(at_the_time(Query { options, ..self.query }, around)?, false);
        }
        let useful = pool.shown().into_iter().filter(|journey| !known.contains(journey));
        // The feed's own walks may be longer, and need no leave.
        Ok(useful.filter_map(Journey::longest_end_walk).max().map(|walk| walk.min(LONGEST_WALK)))
    }

    /// Adds the journeys of a list, exact and with longer walks. Returns the departures that both searches have
    /// covered.
    fn gather(
        &self,
        pool: &mut Pool,
        asked: &Around,
        useful_walk: Option<Seconds>,
        last_of_day: Option<&Journey>,
    ) -> Result<RangeInclusive<Moment>, QueryError> {
        let Found { answer, searched } = asked.search(self.query, last_of_day)?;
        pool.add(answer.journeys, true);
        // A search with long walks costs several exact ones, so it covers no more than the list needs.
        let needed = asked.narrow(&searched, &pool.shown_within(&searched), None);
        let length = *needed.end() - *needed.start();
        let end_walk = useful_walk.unwrap_or_default().max(END_WALK);
        if length <= SPARSE && asked.timing != Timing::LastOfDay {
            if let Some(end_walk) = if length <= FREQUENT { useful_walk } else { Some(end_walk) } {
                let options = &with_end_walk(self.query.options, end_walk);
                let when = When::DepartBetween(*needed.start(), *needed.end());
                pool.add(Query { options, ..self.query }.plan_within_timetable(when)?.journeys, false);
            }
            return Ok(needed);
        }
        let options = &with_end_walk(self.query.options, end_walk);
        let wide = asked.search(Query { options, ..self.query }, last_of_day)?;
        pool.add(wide.answer.journeys, false);
        Ok(*searched.start().max(wide.searched.start())..=*searched.end().min(wide.searched.end()))
    }

    fn judge<'b>(
        &self,
        mut pool: Pool,
        around: &'b Around,
        last: Option<&'b LastJourney>,
    ) -> Result<Verdict<'b>, QueryError> {
        let on_foot = self.on_foot(around, last)?;
        pool.add(on_foot, false);
        if let Some(last) = last {
            return Ok(Verdict::on_last(pool.into_candidates(), around, last));
        }
        let chooser = Chooser::new(self.wide(), around, self.profile);
        let mut chosen = chooser.choose(pool.candidates());
        if let Some(tight) = chosen.map(|index| &pool.candidates()[index]).filter(|it| it.least_spare() < AT_EASE) {
            let safer = self.with_more_time_to_change(around, tight)?;
            pool.add(safer, false);
            chosen = chooser.choose(pool.candidates());
        }
        Ok(Verdict::new(pool.into_candidates(), around, chosen))
    }

    /// The walk all the way, at the time asked about, or for someone who has just missed the last journey.
    fn on_foot(&self, around: &Around, last: Option<&LastJourney>) -> Result<Option<Journey>, QueryError> {
        let options = widest(self.query.options);
        let walks = self.query.engine.end_walks(self.query.from, self.query.to, &options)?;
        let Some(time) = walks.all_the_way() else { return Ok(None) };
        Ok(walks.on_foot(match last.and_then(|last| last.journey.as_ref()) {
            Some(missed) => missed.departure + Seconds::minutes(1),
            None if around.timing == Timing::LeaveAfter => around.at,
            None => around.at - time,
        }))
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

/// The Pareto set for the very time asked about. It is for the list's own search to say that a time is outside the
/// timetable.
fn at_the_time(query: Query, around: &Around) -> Result<Vec<Journey>, QueryError> {
    let when = match around.timing {
        Timing::LeaveAfter => When::DepartAt(around.at),
        Timing::ArriveBy => When::ArriveBy(around.at),
        Timing::LastOfDay => return Ok(Vec::new()),
    };
    Ok(query.plan_within_timetable(when)?.journeys)
}

/// A short list is searched as far as a usual one, since only later journeys show that one repeats.
fn with_room_for_headways(around: &Around) -> Around {
    let rows = if around.after.rows > 0 { around.after.rows.max(USUAL_COUNT) } else { 0 };
    Around { after: Stretch { rows, ..around.after }, ..*around }
}

fn scaled(around: &Around, factor: f32) -> Around {
    let scale = |stretch: Stretch| Stretch { rows: (stretch.rows as f32 * factor).ceil() as usize, ..stretch };
    Around { before: scale(around.before), after: scale(around.after), ..*around }
}

/// The journeys that the list lacks before and after the chosen time, where the searches could go further.
fn missing(around: &Around, searched: &RangeInclusive<Moment>, shown: &[&Journey]) -> [usize; 2] {
    let before = shown.iter().filter(|journey| around.is_before(journey)).count();
    let after = shown.iter().filter(|journey| journey.departure >= around.at).count();
    let lack = |wanted: Stretch, listed: usize, covered: Seconds| {
        if covered < wanted.length() { wanted.rows.saturating_sub(listed) } else { 0 }
    };
    [lack(around.before, before, around.at - *searched.start()), lack(around.after, after, *searched.end() - around.at)]
}
