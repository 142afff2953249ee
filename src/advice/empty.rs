//! Why an answer is empty, and where to look instead.

use chrono::NaiveDate;

use super::doubts::Doubts;
use super::query::Query;
use super::season::{DayFacts, Season, SeasonDay};
use crate::base::progress::Progress;
use crate::engine::{BoardKind, Engine, Need, Options, Request, When, position_radius};
use crate::timetable::{
    Access, Day, DaySet, DaySetId, Heading, Moment, PatternCall, PatternId, Place, Seconds, Steps, StopId, Table,
    Timetable, WalkLimit,
};

/// A request without a journey, and the reason.
#[derive(Clone, Debug)]
pub(crate) struct Emptiness {
    pub request: Request,
    pub reason: Reason,
}

impl Emptiness {
    /// Finds the reason, which takes a search or two for each option in force.
    pub fn of(query: Query, when: When) -> Self {
        let request = query.request(when);
        Self { reason: reason(query.engine, &request), request }
    }
}

/// Why a request has no journey.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The options leave none.
    Options(Blame),
    /// The schedule has a journey, which the changes in force take away.
    Changes,
    /// No stop is within walking distance of a position.
    NoStopNear(JourneyEnd),
    /// Nothing leaves the origin, or arrives at the destination, on that date. For a journey, the same holds of every
    /// stop that is a walk away.
    NotServed { end: JourneyEnd, next: Option<NaiveDate>, previous: Option<NaiveDate> },
    /// No journey leaves on that date, though one does on the next.
    NotThatDay,
    /// The date has journeys, but none in the window. The next leaves at this instant.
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
    /// Whether to name the nearest day with a journey. That is in vain if the reason holds on every day, and confusing
    /// if the reason itself says when to go.
    pub fn calls_for_another_day(&self) -> bool {
        !matches!(self, Self::NoStopNear(_) | Self::NotServed { next: None, previous: None, .. } | Self::OnlyLater(_))
    }
}

/// One of the two ends of a journey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JourneyEnd {
    Origin,
    Destination,
}

impl JourneyEnd {
    /// What a place is to those who read this board there.
    pub fn of_board(kind: BoardKind) -> Self {
        match kind {
            BoardKind::Departures => Self::Origin,
            BoardKind::Arrivals => Self::Destination,
        }
    }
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
    AvoidStops,
    EndWalk,
}

impl OptionKind {
    pub fn in_force(options: &Options) -> impl Iterator<Item = Self> + '_ {
        use OptionKind::*;
        let all = [
            Via,
            Modes,
            MaxTransfers,
            ExtraChange,
            MaxWalk,
            StepFree,
            Bicycle,
            AvoidLines,
            AvoidOperators,
            AvoidStops,
            EndWalk,
        ];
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
            Self::AvoidStops => options.avoid_stops.clear(),
            Self::EndWalk => options.end_walk = None,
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

/// The cause of the empty answer to `request`.
fn reason(engine: &Engine, request: &Request) -> Reason {
    let timetable = engine.timetable();
    let date = date_of(timetable, request);
    if let Some(blame) = options_to_blame(&request.options, |options| has_answer(engine, request, options)) {
        return Reason::Options(blame);
    }
    if !engine.changes().is_empty() && has_answer(&engine.scheduled(), request, &request.options) {
        return Reason::Changes;
    }
    if let Some(reason) = unserved_end(engine, request, date) {
        return reason;
    }
    if let When::DepartBetween(_, until) = request.when {
        let later = Request { when: When::DepartBetween(until, until + Seconds::DAY), ..request.clone() };
        if let Some(first) = engine.plan(&later).ok().and_then(|answer| answer.journeys.into_iter().next()) {
            let whole_day = Request { when: When::whole_day(timetable.zone_at(&request.from), date), ..later };
            let has_journeys = has_answer(engine, &whole_day, &request.options);
            return if has_journeys { Reason::OnlyLater(first.departure) } else { Reason::NotThatDay };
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
    // Longer walks at the ends only add journeys.
    let mut blamed: Vec<OptionKind> =
        OptionKind::in_force(options).filter(|&kind| kind != OptionKind::EndWalk).collect();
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

/// Blames an end only if no stop that the rider can walk to is served. Where that holds of both, it blames the one that
/// stays so for longer, since no journey can be made before then.
fn unserved_end(engine: &Engine, request: &Request, date: NaiveDate) -> Option<Reason> {
    let (first_stops, last_stops) = engine.end_stops(request).ok()?;
    let ends = [(JourneyEnd::Destination, &request.to, last_stops), (JourneyEnd::Origin, &request.from, first_stops)];
    let reasons = ends.into_iter().filter_map(|(end, place, stops)| match place {
        Place::Position(_) if stops.is_empty() => Some(Reason::NoStopNear(end)),
        _ => not_served(engine.timetable(), &stops, end, date),
    });
    reasons.max_by_key(|reason| match reason {
        Reason::NotServed { next, .. } => (!reason.calls_for_another_day(), next.unwrap_or(NaiveDate::MAX)),
        _ => (true, NaiveDate::MAX),
    })
}

/// The reason, if the schedule lets nobody on at an origin, or off at a destination, on that date.
pub(crate) fn unserved(timetable: &Timetable, place: &Place, end: JourneyEnd, date: NaiveDate) -> Option<Reason> {
    match place {
        Place::Stops(stops) => not_served(timetable, stops, end, date),
        Place::Position(here) => {
            let heading = if end == JourneyEnd::Origin { Heading::Towards } else { Heading::Away };
            let limit = WalkLimit::Radius(position_radius(timetable));
            let mut near = timetable.walks.near(*here, limit, heading, Steps::Taken);
            near.next().is_none().then_some(Reason::NoStopNear(end))
        }
    }
}

fn not_served(timetable: &Timetable, stops: &[StopId], end: JourneyEnd, date: NaiveDate) -> Option<Reason> {
    let dates = dates_served(timetable, stops, end);
    let today = timetable.day(date);
    let previous = dates.iter().take_while(|&day| day < today).last().map(|day| timetable.date(day));
    let next = dates.iter().find(|&day| day > today).map(|day| timetable.date(day));
    (!dates.contains(today)).then_some(Reason::NotServed { end, next, previous })
}

/// The date nearest to `date` on which a place is served, if it is not served on `date`. A date in a remnant counts
/// only if there is no other kind.
pub(crate) fn nearest_served(
    timetable: &Timetable,
    place: &Place,
    end: JourneyEnd,
    date: NaiveDate,
) -> Option<NaiveDate> {
    let Place::Stops(stops) = place else { return None };
    let dates = dates_served(timetable, stops, end);
    if dates.contains(timetable.day(date)) {
        return None;
    }
    let doubts = Doubts::of(timetable);
    dates
        .iter()
        .map(|day| timetable.date(day))
        .min_by_key(|&other| (doubts.is_in_remnant(other), distance(date, other)))
}

/// Calendar days, not service days: a call at 25:10 counts for the day after.
fn dates_served(timetable: &Timetable, stops: &[StopId], end: JourneyEnd) -> DaySet {
    let mut is_here: Table<StopId, bool> = Table::filled(timetable.stops().len(), false);
    stops.iter().flat_map(|&stop| timetable.platforms(stop)).for_each(|stop| is_here[stop] = true);
    let data = &timetable.data;
    let usable_calls = |calls: &Vec<PatternCall>| -> Vec<usize> {
        let is_usable = |&index: &usize| match end {
            JourneyEnd::Origin => index + 1 < calls.len() && calls[index].pickup != Access::Barred,
            JourneyEnd::Destination => index > 0 && calls[index].drop_off != Access::Barred,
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

/// The date nearest to `around`, other than it, on which a journey leaves; the later of two equally near. Days in a
/// remnant, and after them days with journeys at night only, count only if there is no other kind. `None` too once
/// cancelled.
pub(crate) fn nearest_day(query: Query, around: NaiveDate, progress: &Progress) -> Option<NaiveDate> {
    nearest_in(&Season::search(query, progress).ok()?, around)
}

fn nearest_in(season: &Season, around: NaiveDate) -> Option<NaiveDate> {
    let days = season.days.iter().filter(|day| day.summary.date != around && day.facts != DayFacts::NoJourney);
    let rank = |day: &&SeasonDay| {
        let date = day.summary.date;
        (day.facts == DayFacts::NightOnly, season.doubts.is_in_remnant(date), distance(around, date))
    };
    days.min_by_key(rank).map(|day| day.summary.date)
}

/// The days from a date, and whether the other date is the earlier one. The least is the nearest.
fn distance(around: NaiveDate, date: NaiveDate) -> (i64, bool) {
    ((date - around).num_days().abs(), date < around)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_in_a_remnant_or_with_a_night_of_waiting_is_the_nearest_only_if_no_other_has_a_journey() {
        let january = |day| NaiveDate::from_ymd_opt(2026, 1, day).unwrap();
        let nearest = |served: &[u32]| {
            let doubts = Doubts::of_runs(january(1), &[[100; 7], [1; 7]].concat());
            let day = |date, _| match date {
                113 => vec![(20 * 60, 12 * 60, 1)],
                _ if served.contains(&(date - 100)) => vec![(9 * 60, 30, 0)],
                _ => Vec::new(),
            };
            nearest_in(&Season::of_year(day, None, doubts), january(14))
        };
        assert_eq!(nearest(&[6, 7, 8]), Some(january(7)));
        assert_eq!(nearest(&[8, 9]), Some(january(9)));
    }
}
