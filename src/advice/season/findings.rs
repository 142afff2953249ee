//! What is usual in a season, which days depart from it, and why.

use chrono::{Datelike, NaiveDate, Weekday};
use rustc_hash::FxHashMap;

use super::cause::{LineChanges, PlannedDay};
use super::difference::Difference;
use super::facts::Service;
use super::week::{self, Norm};
use super::{Gain, Season, median};
use crate::advice::query::Query;
use crate::base::progress::Progress;
use crate::timetable::Seconds;

/// More exceptions than this are left to the calendar.
const MOST_EXCEPTIONS: usize = 4;
/// So many exceptions at most come before what is usual.
const MOST_STRIKING: usize = 2;
/// Up to so many slower days in a row are one event, and are told together.
const LONGEST_EVENT: usize = 14;

/// Days that depart from the usual week in the same way.
#[derive(Clone, Debug)]
pub(crate) struct Exception {
    /// That of the middle day.
    pub difference: Difference,
    /// Whether other days differ by more or by less.
    pub varies: bool,
    /// In order.
    pub dates: Vec<NaiveDate>,
    /// All its days have the usual Sunday's service, as public holidays do.
    pub is_as_on_sundays: bool,
    /// It matters more than what is usual.
    pub is_striking: bool,
    pub sample: Sample,
    weight: f32,
}

/// A day that departs from the usual, and the day that it is held against.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    date: NaiveDate,
    usual: NaiveDate,
    /// It is empty until the findings are explained.
    pub lines: LineChanges,
}

#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub norms: Vec<Norm>,
    /// One of the days without service, if there are both kinds.
    pub closure: Option<Sample>,
    /// The weightiest first.
    pub exceptions: Vec<Exception>,
    /// What lasting changes do, once the findings are explained.
    pub gain: Option<Gain>,
}

/// One day of an exception.
struct Deviation {
    difference: Difference,
    /// By how much the typical time is longer.
    longer: Option<Seconds>,
    /// Whether `difference` is that of the event as a whole, and not quite the day's own.
    is_rough: bool,
    is_as_on_sundays: bool,
    /// The service that it is measured against.
    told: Service,
    date: NaiveDate,
    usual: NaiveDate,
}

impl Findings {
    /// Reads them off the days, without any search.
    pub fn of(season: &Season) -> Self {
        let norms = week::norms(season);
        let mut deviations: Vec<Deviation> = season.served().filter_map(|day| deviation(&norms, day)).collect();
        // The small hours that end the last evening lie outside the span.
        let last_date = season.days.last().map(|day| day.summary.date);
        deviations.retain(|day| Some(day.date) != last_date || !matches!(day.difference, Difference::EndsEarlier(_)));
        let is_slower = |day: &Deviation| day.difference.delay().is_some_and(|by| by > Seconds::ZERO);
        deviations
            .chunk_by_mut(|day, next| is_slower(day) && is_slower(next) && day.date.succ_opt() == Some(next.date))
            .for_each(unite);
        deviations.sort_by_key(|day| (day.difference, day.date));
        let mut exceptions = Vec::new();
        let mut rest = &deviations[..];
        while let Some(first) = rest.first() {
            let (alike, later) = rest.split_at(rest.partition_point(|day| first.difference.is_like(day.difference)));
            exceptions.push(Exception::of(alike));
            rest = later;
        }
        exceptions.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        exceptions.truncate(MOST_EXCEPTIONS);
        exceptions.iter_mut().skip(MOST_STRIKING).for_each(|exception| exception.is_striking = false);
        Self { closure: closure(season, &norms), norms, exceptions, gain: None }
    }

    /// Finds the lines behind each finding, which takes a search of two whole days. Then it holds the
    /// season against the schedule's. It stops once cancelled.
    pub fn explain(&mut self, query: Query, season: &Season, progress: &Progress) {
        let mut planned = FxHashMap::default();
        let samples = self.closure.iter_mut().chain(self.exceptions.iter_mut().map(|exception| &mut exception.sample));
        for sample in samples.take_while(|_| !progress.is_cancelled()) {
            for date in [sample.usual, sample.date] {
                planned.entry(date).or_insert_with(|| PlannedDay::new(query, date));
            }
            if let (Ok(usual), Ok(day)) = (&planned[&sample.usual], &planned[&sample.date]) {
                sample.lines = LineChanges::between(query, usual, day);
            }
        }
        self.gain = Gain::of(query, season, progress);
    }
}

/// A day must stand out both from its own weekday and from the norm that is told, against which it is measured.
fn deviation(norms: &[Norm], (date, service): (NaiveDate, &Service)) -> Option<Deviation> {
    let (norm, (usual, own)) = norms.iter().find_map(|norm| Some((norm, norm.on(date.weekday())?)))?;
    let against_own = Difference::between(own, service)?;
    let told = norm.service();
    let difference = Difference::between(told, service)
        .filter(|difference| difference.is_for_the_better() == against_own.is_for_the_better())?;
    let is_like = |(_, sunday): &(NaiveDate, Service)| {
        sunday.fastest.duration == service.fastest.duration
            && sunday.journeys.abs_diff(service.journeys) * 10 <= sunday.journeys
            && Difference::between(sunday, service).is_none()
    };
    let sunday = norms.iter().find_map(|norm| norm.on(Weekday::Sun));
    Some(Deviation {
        difference,
        longer: service.typical.zip(told.typical).map(|(day, usual)| day - usual),
        is_rough: false,
        is_as_on_sundays: date.weekday() != Weekday::Sun && sunday.is_some_and(is_like),
        told: *told,
        date,
        usual: *usual,
    })
}

/// Measures all days of an event by the typical time, if the fastest journey misrepresents one of them.
fn unite(days: &mut [Deviation]) {
    let Some(by) = median(days.iter().filter_map(|day| day.longer)) else { return };
    let is_uneven = |measure: fn(&Deviation) -> Option<Difference>| {
        let all = || days.iter().filter_map(measure);
        all().min().zip(all().max()).is_some_and(|(least, most)| !least.is_like(most))
    };
    let is_by_typical = days.iter().any(|day| matches!(day.difference, Difference::MostlySlower(_)))
        || is_uneven(|day| Some(day.difference)) && !is_uneven(|day| day.longer.map(Difference::Slower));
    if is_by_typical && days.len() <= LONGEST_EVENT {
        for day in days {
            day.difference = Difference::MostlySlower(by);
            day.is_rough = day.longer != Some(by);
        }
    }
}

impl Exception {
    /// `days` are sorted by their difference, and there is at least one.
    fn of(days: &[Deviation]) -> Self {
        let middle = &days[days.len() / 2];
        let mut dates: Vec<NaiveDate> = days.iter().map(|day| day.date).collect();
        dates.sort_unstable();
        let gravity = middle.difference.gravity(&middle.told);
        let differs = |day: &Deviation| match day.difference.delay().zip(middle.difference.delay()) {
            Some((own, told)) => day.is_rough || (own - told).0.abs() > 60,
            None => day.difference != middle.difference,
        };
        let weight = gravity * (1.0 + (dates.len() as f32).ln() / 2.0);
        Self {
            difference: middle.difference,
            varies: days.iter().any(differs),
            is_as_on_sundays: days.iter().all(|day| day.is_as_on_sundays),
            is_striking: gravity >= 0.2 && weight >= 0.45,
            sample: Sample { date: middle.date, usual: middle.usual, lines: LineChanges::default() },
            weight,
            dates,
        }
    }
}

/// The middle one of the days without service, among those whose weekday usually has some if there are such.
fn closure(season: &Season, norms: &[Norm]) -> Option<Sample> {
    let usual = |date: NaiveDate| norms.iter().find_map(|norm| norm.on(date.weekday()));
    let closed = season.days.iter().filter(|day| !day.is_left_out && day.facts.service().is_none());
    let closed = closed.map(|day| day.summary.date);
    let date = median(closed.clone().filter(|&date| usual(date).is_some())).or_else(|| median(closed))?;
    let usual = usual(date).or(norms.first()?.days.first())?.0;
    Some(Sample { date, usual, lines: LineChanges::default() })
}
