//! Settles which dates the timetable covers.

use chrono::{Months, NaiveDate};

use crate::gtfs::ImportError;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::calendar::{Dates, Service};
use crate::timetable::{Day, Moment, Table, Zone};

const YEAR: Months = Months::new(12);
const TWO_YEARS: Months = Months::new(24);
const TWENTY_YEARS: Months = Months::new(240);

/// The service days of the whole timetable.
pub(super) struct ServiceDays {
    pub first: NaiveDate,
    /// This holds the instant at which each day starts on the timetable's clock.
    starts: Vec<Moment>,
}

impl ServiceDays {
    pub fn day_count(&self) -> u32 {
        self.starts.len() as u32
    }

    pub fn day(&self, date: NaiveDate) -> Day {
        Day((date - self.first).num_days() as i32)
    }

    /// Returns the instant at which a day starts, or `None` outside the span.
    pub fn start(&self, day: Day) -> Option<Moment> {
        self.starts.get(usize::try_from(day.0).ok()?).copied()
    }

    pub fn days(&self) -> impl Iterator<Item = (NaiveDate, Moment)> {
        self.first.iter_days().zip(self.starts.iter().copied())
    }
}

/// Returns the timetable's days, and each feed's first and last date within them.
pub(super) fn settle(
    feeds: &[ReadFeed],
    clock: &Zone,
    today: NaiveDate,
) -> Result<(ServiceDays, Vec<Dates>), ImportError> {
    let services: Vec<Vec<&Service>> = feeds.iter().map(services_in_use).collect();
    let mut feed_dates = Vec::new();
    for (feed, services) in feeds.iter().zip(&services) {
        let stated = extent(services, &(NaiveDate::MIN..=NaiveDate::MAX)).ok_or_else(|| no_service(feed))?;
        let kept = cut(services, &stated, today);
        if kept != stated {
            let example = format!("{} to {} became {} to {}", stated.start(), stated.end(), kept.start(), kept.end());
            feed.files.report.table(TableName::Calendar, "the calendar spans over 20 years; cut", example);
        }
        feed_dates.push(kept);
    }
    let together =
        hull(feed_dates.iter().cloned()).ok_or_else(|| ImportError::Timetable("no feed was given".to_owned()))?;
    let window = windows(&together, today)[0].clone();
    for ((feed, services), dates) in feeds.iter().zip(&services).zip(&mut feed_dates) {
        let shared = *dates.start().max(window.start())..=*dates.end().min(window.end());
        let kept = extent(services, &shared).ok_or_else(|| {
            let cause = format!("it runs from {} to {}, too far from the other feeds", dates.start(), dates.end());
            ImportError::feed(&feed.files.label, cause + ": a timetable spans 20 years at most")
        })?;
        if kept != *dates {
            let example = format!("kept {} to {}", kept.start(), kept.end());
            feed.files.report.table(TableName::Calendar, "the feeds together span over 20 years; cut", example);
        }
        *dates = kept;
    }
    let (first, last) = hull(feed_dates.iter().cloned()).unwrap_or(together).into_inner();
    let starts = first.iter_days().take_while(|&date| date <= last).map(|date| clock.service_start(date)).collect();
    Ok((ServiceDays { first, starts }, feed_dates))
}

fn services_in_use<'a>(feed: &'a ReadFeed) -> Vec<&'a Service> {
    let mut in_use = Table::filled(feed.services.len(), false);
    for trip in feed.trips.iter().filter(|trip| trip.has_runs()) {
        in_use[trip.service] = true;
    }
    feed.services.entries().filter(|&(id, _)| in_use[id]).map(|(_, service)| service).collect()
}

fn no_service(feed: &ReadFeed) -> ImportError {
    use TableName::{Calendar, CalendarDates, Frequencies, StopTimes, Trips};
    let has_runs = feed.trips.iter().any(|trip| trip.has_runs());
    let suspects: &[TableName] = if has_runs { &[Calendar, CalendarDates] } else { &[StopTimes, Frequencies, Trips] };
    ImportError::feed(&feed.files.label, format!("no trip runs on any day{}", feed.files.report.hint(suspects)))
}

/// Finds the first and the last date within `window` on which any of the services runs.
fn extent(services: &[&Service], window: &Dates) -> Option<Dates> {
    hull(services.iter().flat_map(|service| service.dates(window)).filter_map(|mut dates| {
        let first = dates.next()?;
        Some(first..=dates.next_back().unwrap_or(first))
    }))
}

fn hull(ranges: impl Iterator<Item = Dates>) -> Option<Dates> {
    ranges.reduce(|a, b| *a.start().min(b.start())..=*a.end().max(b.end()))
}

fn cut(services: &[&Service], stated: &Dates, today: NaiveDate) -> Dates {
    windows(stated, today).iter().find_map(|window| extent(services, window)).unwrap_or_else(|| stated.clone())
}

/// Chooses the 20 years to keep, and those to fall back on if nothing runs in them.
fn windows(stated: &Dates, today: NaiveDate) -> [Dates; 2] {
    let day = chrono::Days::new(1);
    let from = |first: NaiveDate| first..=first + TWENTY_YEARS - day;
    let first_years = from(*stated.start());
    let last_years = *stated.end() + day - TWENTY_YEARS..=*stated.end();
    if stated.end() <= first_years.end() || today + TWO_YEARS <= *first_years.end() + day {
        [first_years, last_years]
    } else if today - YEAR > *stated.end() {
        [last_years, first_years]
    } else {
        [from(today - YEAR), first_years]
    }
}
