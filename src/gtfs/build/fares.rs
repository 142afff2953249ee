//! Completes a feed's fares, whose time frames need the timetable's days.

use chrono::{Days, NaiveDate};

use super::service_days::ServiceDays;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::calendar::ServiceId;
use crate::gtfs::tables::fares::{ReadFares, ReadProducts};
use crate::timetable::fares::{Tariff, Timeframe};
use crate::timetable::{Day, DaySet, Id, LineId, Table};

/// A time frame goes by the local date, and a run may be under way so many days outside the span.
const MARGIN: Days = Days::new(31);

pub(super) fn tariff(feed: &mut ReadFeed, service_days: &ServiceDays) -> Option<Tariff> {
    let ReadFares { v1, v2: ReadProducts { fares: mut v2, timeframes } } = feed.fares.take()?;
    let first = service_days.first.checked_sub_days(MARGIN)?;
    let last = service_days.days().last()?.0.checked_add_days(MARGIN)?;
    let day = |date: NaiveDate| Day((date - first).num_days() as i32);
    let mut days: Table<ServiceId, Option<DaySet>> = Table::filled(feed.services.len(), None);
    for rows in timeframes.iter() {
        let timeframes = rows.iter().map(|(hours, service)| {
            let dates = || feed.services[*service].dates(&(first..=last)).flatten().map(day).collect();
            Timeframe { start: hours.start, end: hours.end, days: days[*service].get_or_insert_with(dates).clone() }
        });
        v2.timeframes.push(timeframes.collect());
    }
    v2.first_date = first;
    let of_products = v2.products.iter().flatten().map(|offer| offer.price);
    let currency = of_products.chain(v1.classes.iter().map(|class| class.price)).next()?.currency;
    Some(Tariff { lines: LineId::new(feed.lines.start)..LineId::new(feed.lines.end), currency, v1, v2 })
}
