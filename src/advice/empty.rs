//! Why an answer is empty, and where to look instead.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use chrono::NaiveDate;

use crate::base::progress::Progress;
use crate::engine::position_radius;
use crate::engine::{DaySummary, Engine, Need, Options, Request, When};
use crate::timetable::{
    Access, Day, DaySet, DaySetId, Moment, PatternCall, PatternId, Place, Seconds, StopId, Table, Timetable,
};

/// Why a request has no journey.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The options leave none.
    Options(Blame),
    /// The schedule has a journey, which the changes in force take away.
    Changes,
    /// No stop is within walking distance of a position.
    NoStopNear(End),
    /// Nothing leaves the origin, or arrives at the destination, on that date.
    NotServed { end: End, next: Option<NaiveDate>, previous: Option<NaiveDate> },
    /// There is a journey, but it leaves after the window.
    OnlyLater(Moment),
    /// Both places are served, but nothing joins them within the longest journey.
    NoConnection,
}

/// The options that must go for there to be an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Blame {
    /// Any one of these.
    AnyOf(Vec<OptionKind>),
    /// All of these; none of them can stay.
    AllOf(Vec<OptionKind>),
}

impl Reason {
    /// Whether looking at other days is in vain.
    pub fn holds_on_every_day(&self) -> bool {
        matches!(self, Self::NoStopNear(_) | Self::NotServed { next: None, previous: None, .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Origin,
    Destination,
}

/// One field of [`Options`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OptionKind {
    Via,
    Modes,
    MaxTransfers,
    ExtraChange,
    MaxWalk,
    StepFree,
    Bicycle,
    AvoidLines,
    AvoidOperators,
}

impl OptionKind {
    pub fn in_force(options: &Options) -> impl Iterator<Item = Self> + '_ {
        use OptionKind::*;
        let all = [Via, Modes, MaxTransfers, ExtraChange, MaxWalk, StepFree, Bicycle, AvoidLines, AvoidOperators];
        all.into_iter().filter(|kind| kind.dropped_from(options) != *options)
    }

    pub fn dropped_from(self, options: &Options) -> Options {
        let mut options = options.clone();
        match self {
            Self::Via => options.via = None,
            Self::Modes => options.modes = None,
            Self::MaxTransfers => options.max_transfers = None,
            Self::ExtraChange => options.extra_change = Seconds::ZERO,
            Self::MaxWalk => options.max_walk = None,
            Self::StepFree => options.step_free = Need::No,
            Self::Bicycle => options.bicycle = Need::No,
            Self::AvoidLines => options.avoid_lines.clear(),
            Self::AvoidOperators => options.avoid_operators.clear(),
        }
        options
    }
}

/// The date that a request is about, at the place where its time is read.
pub(crate) fn date_of(timetable: &Timetable, request: &Request) -> NaiveDate {
    match request.when {
        When::DepartAt(time) | When::DepartBetween(time, _) => {
            timetable.zone_at(&request.from).local(time).date_naive()
        }
        When::ArriveBy(time) => timetable.zone_at(&request.to).local(time).date_naive(),
    }
}

/// The cause of the empty answer to `request`. It takes a search or two for each option in force.
pub(crate) fn reason(engine: &Engine, request: &Request) -> Reason {
    let timetable = engine.timetable();
    let date = date_of(timetable, request);
    if let Some(blame) = options_to_blame(&request.options, |options| has_answer(engine, request, options)) {
        return Reason::Options(blame);
    }
    if !engine.changes().is_empty() && has_answer(&engine.scheduled(), request, &request.options) {
        return Reason::Changes;
    }
    for (end, place) in [(End::Origin, &request.from), (End::Destination, &request.to)] {
        if let Some(reason) = unserved(timetable, place, end, date) {
            return reason;
        }
    }
    if let When::DepartBetween(_, until) = request.when {
        let later = Request { when: When::DepartBetween(until, until + Seconds::DAY), ..request.clone() };
        if let Some(first) = engine.plan(&later).ok().and_then(|answer| answer.journeys.into_iter().next()) {
            return Reason::OnlyLater(first.departure);
        }
    }
    Reason::NoConnection
}

fn has_answer(engine: &Engine, request: &Request, options: &Options) -> bool {
    let answer = engine.plan(&Request { options: options.clone(), ..request.clone() });
    answer.is_ok_and(|answer| !answer.journeys.is_empty() || answer.walk.is_some())
}

/// `None` unless fewer options would give an answer.
pub(crate) fn options_to_blame(options: &Options, has_answer: impl Fn(&Options) -> bool) -> Option<Blame> {
    let mut blamed: Vec<OptionKind> = OptionKind::in_force(options).collect();
    let helps_to_drop = |kinds: &[OptionKind]| {
        has_answer(&kinds.iter().fold(options.clone(), |options, kind| kind.dropped_from(&options)))
    };
    let singly: Vec<OptionKind> = blamed.iter().copied().filter(|&kind| helps_to_drop(&[kind])).collect();
    if !singly.is_empty() {
        return Some(Blame::AnyOf(singly));
    }
    if blamed.len() < 2 || !helps_to_drop(&blamed) {
        return None;
    }
    for kind in blamed.clone() {
        let others: Vec<OptionKind> = blamed.iter().copied().filter(|&other| other != kind).collect();
        if helps_to_drop(&others) {
            blamed = others;
        }
    }
    Some(Blame::AllOf(blamed))
}

/// The reason, if the schedule lets nobody on at an origin, or off at a destination, on that date.
pub(crate) fn unserved(timetable: &Timetable, place: &Place, end: End, date: NaiveDate) -> Option<Reason> {
    let mut is_here = Table::filled(timetable.stops().len(), false);
    match place {
        Place::Stops(stops) => {
            stops.iter().flat_map(|&stop| timetable.platforms(stop)).for_each(|stop| is_here[stop] = true)
        }
        Place::Position(here) => {
            let radius = position_radius(timetable);
            let mut positions = timetable.stops().filter_map(|(_, stop)| stop.position);
            return (!positions.any(|there| here.metres_to(there) <= radius)).then_some(Reason::NoStopNear(end));
        }
    }
    let dates = dates_served(timetable, &is_here, end);
    let (today, mut days) = (timetable.day(date), dates.iter());
    let previous = dates.iter().take_while(|&day| day < today).last().map(|day| timetable.date(day));
    let next = days.find(|&day| day > today).map(|day| timetable.date(day));
    (!dates.contains(today)).then_some(Reason::NotServed { end, next, previous })
}

/// Calendar days, not service days: a call at 25:10 counts for the day after.
fn dates_served(timetable: &Timetable, is_here: &Table<StopId, bool>, end: End) -> DaySet {
    let data = &timetable.data;
    let usable_calls = |calls: &Vec<PatternCall>| -> Vec<usize> {
        let is_usable = |&index: &usize| match end {
            End::Origin => index + 1 < calls.len() && calls[index].pickup != Access::Barred,
            End::Destination => index > 0 && calls[index].drop_off != Access::Barred,
        };
        (0..calls.len()).filter(|&index| is_here[calls[index].stop]).filter(is_usable).collect()
    };
    let usable: Table<PatternId, Vec<usize>> = data.patterns.iter().map(usable_calls).collect();
    let mut shifted_sets = rustc_hash::FxHashSet::default();
    for (id, trip) in data.trips.entries() {
        let days_later = |&call: &usize| timetable.trip_time(id, call).departure.0.div_euclid(Seconds::DAY.0);
        shifted_sets.extend(usable[trip.pattern].iter().map(|call| (trip.days, days_later(call))));
    }
    let days = |(set, later): (DaySetId, i32)| data.day_sets[set].iter().map(move |day: Day| day + later);
    shifted_sets.into_iter().flat_map(days).collect()
}

/// The date nearest to `around`, other than it, on which a journey leaves; the later of two equally near. Days whose
/// journeys only wait for another day's service count only if there is no other kind. `None` too once cancelled.
pub(crate) fn nearest_day(
    engine: &Engine,
    request: &Request,
    around: NaiveDate,
    progress: &Progress,
) -> Option<NaiveDate> {
    let distance = |date: NaiveDate| ((date - around).num_days().abs(), date < around);
    let span = engine.timetable().span();
    let others = span.start().iter_days().take_while(|date| date <= span.end()).filter(|&date| date != around);
    // The days not yet ruled out, nearest first, each with whether it is known to have a journey.
    let open: Mutex<BTreeMap<_, _>> = Mutex::new(others.map(|date| (distance(date), (date, false))).collect());
    let with_long_wait = Mutex::new(Vec::new());
    let search = Progress::new();
    let deliver = |day: DaySummary| {
        let mut open = open.lock().unwrap_or_else(PoisonError::into_inner);
        if day.without_long_wait > 0 {
            open.entry(distance(day.date)).and_modify(|(_, has_one)| *has_one = true);
        } else if open.remove(&distance(day.date)).is_some() && day.journeys > 0 {
            with_long_wait.lock().unwrap_or_else(PoisonError::into_inner).push(day.date);
        }
        if progress.is_cancelled() || open.values().next().is_some_and(|&(_, has_one)| has_one) {
            search.cancel();
        }
    };
    let start = around.clamp(*span.start(), *span.end());
    let ended = engine.season_streamed(&request.from, &request.to, &request.options, start, &search, &deliver);
    match open.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().next() {
        Some((date, true)) => Some(date),
        _ => {
            ended.ok()?;
            with_long_wait
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
                .into_iter()
                .min_by_key(|&date| distance(date))
        }
    }
}
