//! The usual week, against which the other days of a season are held.

use chrono::{Datelike, NaiveDate, Weekday};

use super::facts::Service;
use super::{Season, SeasonDay};

/// What some weekdays usually offer.
#[derive(Clone, Debug)]
pub(crate) struct Norm {
    /// A real day for each of those weekdays, from Monday on.
    pub days: Vec<(NaiveDate, Service)>,
}

impl Norm {
    /// The service of the middle one of its days.
    pub fn service(&self) -> &Service {
        let mut services: Vec<&Service> = self.days.iter().map(|(_, service)| service).collect();
        services.sort_by_key(|service| (service.fastest.duration, std::cmp::Reverse(service.journeys)));
        services[(services.len() - 1) / 2]
    }

    pub(super) fn on(&self, weekday: Weekday) -> Option<&(NaiveDate, Service)> {
        self.days.iter().find(|(date, _)| date.weekday() == weekday)
    }

    fn suits(&self, other: &Service) -> bool {
        let own = &self.days[0].1;
        (own.fastest.duration - other.fastest.duration).0.abs() <= (own.fastest.duration.0 / 5).max(300)
            && own.journeys.abs_diff(other.journeys) * 4 <= own.journeys
            && own.is_direct() == other.is_direct()
    }
}

/// The days of the usual week that have service, in groups that are much alike.
pub(super) fn norms(season: &Season) -> Vec<Norm> {
    let served = |day: &SeasonDay| Some((day.summary.date, *day.facts.service()?));
    let mut days: Vec<_> = usual_week(season).into_iter().filter_map(served).collect();
    days.sort_by_key(|(date, _)| date.weekday().num_days_from_monday());
    let mut norms: Vec<Norm> = Vec::new();
    for day in days {
        match norms.iter_mut().find(|norm| norm.suits(&day.1)) {
            Some(norm) => norm.days.push(day),
            None => norms.push(Norm { days: vec![day] }),
        }
    }
    norms
}

/// The seven days in a row that are nearest to what is usual on their weekdays. A week of medians would not do: where a
/// season lasts half the year, some of its days would be summer's and some winter's. Nor would the week in which the
/// season changes, so a week must also resemble the one before it or the one after.
fn usual_week(season: &Season) -> Vec<&SeasonDay> {
    let weekday = |date: NaiveDate| date.weekday().num_days_from_monday() as usize;
    let mut by_weekday: [Vec<Traits>; 7] = Default::default();
    season.served().for_each(|(date, service)| by_weekday[weekday(date)].push(traits(service)));
    let usual = by_weekday.each_ref().map(|days| usual_traits(days));
    let most_served = by_weekday.iter().map(Vec::len).max().unwrap_or(0);
    // A weekday that seldom has service should lack it in the usual week too.
    let oddness = |day: &&SeasonDay| {
        let weekday = weekday(day.summary.date);
        let is_common = by_weekday[weekday].len() * 2 > most_served;
        match day.facts.service() {
            Some(service) if is_common => distance(traits(service), usual[weekday]),
            Some(_) => 1000,
            None if is_common => 10_000,
            None => 0,
        }
    };
    let days: Vec<&SeasonDay> = season.days.iter().filter(|day| !day.is_left_out).collect();
    let oddness: Vec<u64> = days.iter().map(oddness).collect();
    let change = |eight: &[&SeasonDay]| match (eight[0].facts.service(), eight[7].facts.service()) {
        (Some(one), Some(other)) => distance(traits(one), traits(other)),
        (None, None) => 0,
        _ => 1000,
    };
    let changes: Vec<u64> = days.windows(8).map(change).collect();
    let to_next_week = |start: usize| Some(changes.get(start..start + 7)?.iter().sum::<u64>());
    let cost = |&start: &usize| {
        let to_neighbours = [start.checked_sub(7).and_then(to_next_week), to_next_week(start)];
        oddness[start..start + 7].iter().sum::<u64>() + 3 * to_neighbours.into_iter().flatten().min().unwrap_or(1000)
    };
    let start = (0..days.len().saturating_sub(6)).min_by_key(cost).unwrap_or(0);
    days.into_iter().skip(start).take(7).collect()
}

/// The fastest and the typical time, the journeys and the fewest transfers.
type Traits = [i32; 4];

fn traits(service: &Service) -> Traits {
    let typical = service.typical.unwrap_or_default();
    [service.fastest.duration.0, typical.0, service.journeys as i32, service.simplest.transfers.into()]
}

/// The medians, but a little below them for the two times: of two halves of a year, the slower is the exception.
fn usual_traits(days: &[Traits]) -> Traits {
    [(0, 40), (1, 40), (2, 50), (3, 50)].map(|(index, percentile)| {
        let mut values: Vec<i32> = days.iter().map(|day| day[index]).collect();
        values.sort_unstable();
        values.get(values.len().saturating_sub(1) * percentile / 100).copied().unwrap_or(0)
    })
}

/// In thousandths.
fn distance(one: Traits, other: Traits) -> u64 {
    let apart = |(one, other): (i32, i32)| {
        u64::from(one.abs_diff(other)) * 1000 / u64::from(one.max(other).max(4).unsigned_abs())
    };
    one.into_iter().zip(other).map(apart).sum()
}
