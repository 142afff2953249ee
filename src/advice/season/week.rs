//! The usual week, against which the other days of a season are held.

use chrono::{Datelike, NaiveDate, Weekday};

use super::facts::Service;
use super::{Season, SeasonDay, median};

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

/// The seven days in a row that are nearest to the medians of their weekdays. A week of medians would not do: where a
/// season lasts half the year, some of its days would be summer's and some winter's.
fn usual_week(season: &Season) -> Vec<&SeasonDay> {
    let traits = |service: &Service| {
        let typical = service.typical.unwrap_or_default();
        [service.fastest.duration.0, typical.0, service.journeys as i32, service.simplest.transfers.into()]
    };
    let weekday = |date: NaiveDate| date.weekday().num_days_from_monday() as usize;
    let mut by_weekday: [Vec<[i32; 4]>; 7] = Default::default();
    season.served().for_each(|(date, service)| by_weekday[weekday(date)].push(traits(service)));
    let medians = by_weekday.each_ref().map(|days| [0, 1, 2, 3].map(|index| median(days.iter().map(|it| it[index]))));
    let most_served = by_weekday.iter().map(Vec::len).max().unwrap_or(0);
    // In thousandths. A weekday that seldom has service should lack it in the usual week too.
    let oddness = |day: &&SeasonDay| {
        let weekday = weekday(day.summary.date);
        let is_common = by_weekday[weekday].len() * 2 > most_served;
        let apart = |(own, usual): (i32, Option<i32>)| {
            let usual = usual.unwrap_or(own);
            u64::from(own.abs_diff(usual)) * 1000 / u64::from(own.max(usual).max(4).unsigned_abs())
        };
        match day.facts.service() {
            Some(service) if is_common => traits(service).into_iter().zip(medians[weekday]).map(apart).sum(),
            Some(_) => 1000,
            None if is_common => 10_000,
            None => 0,
        }
    };
    let days: Vec<&SeasonDay> = season.days.iter().filter(|day| !day.is_left_out).collect();
    let oddness: Vec<u64> = days.iter().map(oddness).collect();
    let weeks = oddness.windows(7).enumerate();
    let start = weeks.min_by_key(|(_, week)| week.iter().sum::<u64>()).map_or(0, |(start, _)| start);
    days.into_iter().skip(start).take(7).collect()
}
