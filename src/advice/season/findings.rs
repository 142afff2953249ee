//! What is usual in a season, which days depart from it, and why.

use chrono::{Datelike, NaiveDate};
use rustc_hash::FxHashMap;

use super::cause::{LineChanges, PlannedDay};
use super::facts::Service;
use super::week::{self, Norm};
use super::{Season, median};
use crate::advice::query::Query;
use crate::base::progress::Progress;
use crate::timetable::Seconds;

/// More exceptions than this are left to the calendar.
const MOST_EXCEPTIONS: usize = 4;
/// So many exceptions at most come before what is usual.
const MOST_STRIKING: usize = 2;

/// The main way in which a day's service departs from another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Difference {
    /// By the fastest journey.
    Slower(Seconds),
    Faster(Seconds),
    NoDirect,
    Direct,
    /// So many journeys, which make the typical time longer.
    Fewer(usize),
    /// So many journeys, which make it shorter.
    More(usize),
    /// The typical time is longer, though not for want of journeys.
    MostlySlower(Seconds),
    MostlyFaster(Seconds),
    EndsEarlier(Seconds),
}

impl Difference {
    /// `None` unless a traveller would notice it.
    pub fn between(usual: &Service, day: &Service) -> Option<Self> {
        let slower = day.fastest.duration - usual.fastest.duration;
        let notable = Seconds::minutes(5).max(Seconds(usual.fastest.duration.0 / 8));
        let longer = day.typical.zip(usual.typical).map(|(day, usual)| day - usual);
        let much = Seconds::minutes(8).max(Seconds(usual.typical.unwrap_or_default().0 / 6));
        let (is_longer, is_shorter) = (longer.is_some_and(|by| by >= much), longer.is_some_and(|by| -by >= much));
        // Without two typical times, only the number of journeys can tell.
        let is_thin = longer.is_none();
        Some(match longer.unwrap_or_default() {
            _ if slower >= notable => Self::Slower(slower),
            _ if -slower >= notable => Self::Faster(-slower),
            _ if usual.is_direct() && !day.is_direct() => Self::NoDirect,
            _ if day.is_direct() && !usual.is_direct() => Self::Direct,
            _ if (is_longer || is_thin) && day.journeys * 5 <= usual.journeys * 4 => Self::Fewer(day.journeys),
            _ if (is_shorter || is_thin) && day.journeys * 4 >= usual.journeys * 5 => Self::More(day.journeys),
            by if is_longer => Self::MostlySlower(by),
            by if is_shorter => Self::MostlyFaster(-by),
            _ if usual.last - day.last >= Seconds::hours(1) => Self::EndsEarlier(usual.last - day.last),
            _ => return None,
        })
    }

    pub fn is_for_the_better(self) -> bool {
        matches!(self, Self::Faster(_) | Self::Direct | Self::More(_) | Self::MostlyFaster(_))
    }

    /// Whether one sentence can tell of both. `other` is not the smaller.
    fn is_like(self, other: Self) -> bool {
        let is_near = |small: Seconds, large: Seconds| large.0 <= small.0 * 3 / 2 + 120;
        match (self, other) {
            (Self::Slower(one), Self::Slower(other)) | (Self::Faster(one), Self::Faster(other)) => is_near(one, other),
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }

    /// How much it matters on one day, where 1 is as much as twice the time.
    fn gravity(self, usual: &Service) -> f32 {
        let share = |by: Seconds| (by.0 as f32 / usual.fastest.duration.0.max(1200) as f32).min(2.0);
        match self {
            Self::Slower(by) | Self::Faster(by) => share(by),
            Self::NoDirect | Self::Direct => 0.25,
            Self::Fewer(count) | Self::More(count) => {
                0.4 * count.abs_diff(usual.journeys) as f32 / count.max(usual.journeys) as f32
            }
            Self::MostlySlower(by) | Self::MostlyFaster(by) => (share(by) / 2.0).min(0.3),
            Self::EndsEarlier(_) => 0.1,
        }
    }
}

/// Days that depart from the usual week in the same way.
#[derive(Clone, Debug)]
pub(crate) struct Exception {
    /// That of the middle day.
    pub difference: Difference,
    /// Whether other days differ by more or by less.
    pub varies: bool,
    /// In order.
    pub dates: Vec<NaiveDate>,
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
}

/// One day of an exception.
struct Deviation {
    difference: Difference,
    gravity: f32,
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
        Self { closure: closure(season, &norms), norms, exceptions }
    }

    /// Finds the lines behind each finding, which takes a search of two whole days. It stops once cancelled.
    pub fn explain(&mut self, query: Query, progress: &Progress) {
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
    }
}

/// A day must stand out both from its own weekday and from the norm that is told, against which it is measured.
fn deviation(norms: &[Norm], (date, service): (NaiveDate, &Service)) -> Option<Deviation> {
    let (norm, (usual, own)) = norms.iter().find_map(|norm| Some((norm, norm.on(date.weekday())?)))?;
    let against_own = Difference::between(own, service)?;
    let told = norm.service();
    let difference = Difference::between(told, service)
        .filter(|difference| difference.is_for_the_better() == against_own.is_for_the_better())?;
    Some(Deviation { difference, gravity: difference.gravity(told), date, usual: *usual })
}

impl Exception {
    /// `days` are sorted by their difference, and there is at least one.
    fn of(days: &[Deviation]) -> Self {
        let middle = &days[days.len() / 2];
        let mut dates: Vec<NaiveDate> = days.iter().map(|day| day.date).collect();
        dates.sort_unstable();
        let weight = middle.gravity * (1.0 + (dates.len() as f32).ln() / 2.0);
        Self {
            difference: middle.difference,
            varies: days.iter().any(|day| day.difference != middle.difference),
            is_striking: middle.gravity >= 0.2 && weight >= 0.45,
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
