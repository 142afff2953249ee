//! `calendar.txt` and `calendar_dates.txt`: the dates of each service.

use std::ops::RangeInclusive;

use chrono::{Datelike, NaiveDate};

use crate::gtfs::ImportError;
use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{Table, id_types};

id_types! {
    pub(in crate::gtfs) ServiceId;
}

pub(in crate::gtfs) type Services = Table<ServiceId, Service>;
pub(in crate::gtfs) type Dates = RangeInclusive<NaiveDate>;

#[derive(Default)]
pub(in crate::gtfs) struct Service {
    /// Each row of `calendar.txt` gives its weekdays, from Monday on, and the dates on which they hold.
    weeks: Vec<([bool; 7], Dates)>,
    added: Vec<NaiveDate>,
    /// These are sorted.
    removed: Vec<NaiveDate>,
}

impl Service {
    /// Returns its dates within `window`, as lists that each ascend. They are lazy: a list may span millennia.
    pub fn dates(&self, window: &Dates) -> impl Iterator<Item = Box<dyn DoubleEndedIterator<Item = NaiveDate> + '_>> {
        let (first, last) = (*window.start(), *window.end());
        let stands = move |date: &NaiveDate| (first..=last).contains(date) && self.removed.binary_search(date).is_err();
        let weekly =
            self.weeks.iter().filter(|(weekdays, _)| weekdays.contains(&true)).map(move |(weekdays, dates)| {
                let days = first.max(*dates.start()).num_days_from_ce()..=last.min(*dates.end()).num_days_from_ce();
                let on_weekday = |date: &NaiveDate| weekdays[date.weekday().num_days_from_monday() as usize];
                let dates = days.filter_map(NaiveDate::from_num_days_from_ce_opt).filter(on_weekday).filter(stands);
                Box::new(dates) as Box<dyn DoubleEndedIterator<Item = NaiveDate>>
            });
        weekly.chain([Box::new(self.added.iter().copied().filter(stands)) as _])
    }
}

pub(super) fn read(feed: &FeedReader) -> Result<(Services, Ids<ServiceId>), ImportError> {
    let mut services = Services::default();
    let mut ids = Ids::default();
    let mut service = |id: Field, services: &mut Services| -> Result<ServiceId, Rejected> {
        if let Some(&known) = ids.get(id.text) {
            return Ok(known);
        }
        Ok(*ids.entry(id.new_id(&ids)?).or_insert(services.push(Service::default())))
    };
    let columns = [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    feed.each_row(TableName::Calendar, columns.len(), columns, |[id, start, end, days @ ..]| {
        let dates = start.date()?..=end.date()?;
        days.iter().filter(|day| day.is_blank()).for_each(|day| day.note("is blank; taken as 0"));
        let weekdays = days.map(|day| day.optional(values::flag).unwrap_or(false));
        let service = service(id, &mut services)?;
        if dates.is_empty() {
            return Err(end.skip("is before start_date; row skipped"));
        }
        if !services[service].weeks.is_empty() {
            id.note("has several rows; the service runs on the days of each");
        }
        services[service].weeks.push((weekdays, dates));
        Ok(())
    })?;
    feed.each_row(TableName::CalendarDates, 3, ["service_id", "date", "exception_type"], |[id, date, kind]| {
        let date = date.date()?;
        let is_added = kind.required(|text| values::code::<2>(text).filter(|&kind| kind > 0))? == 1;
        let service = service(id, &mut services)?;
        if is_added {
            services[service].added.push(date);
        } else {
            services[service].removed.push(date);
        }
        Ok(())
    })?;
    let mut contradictions = Vec::new();
    for (id, &service) in &ids {
        let Service { added, removed, .. } = &mut services[service];
        added.sort_unstable();
        removed.sort_unstable();
        contradictions.extend(added.iter().filter(|date| removed.binary_search(date).is_ok()).map(|&date| (id, date)));
    }
    contradictions.sort_unstable();
    for (id, date) in contradictions {
        feed.report().table(
            TableName::CalendarDates,
            "a date is both added and removed; removed",
            format!("{id} on {date}"),
        );
    }
    Ok((services, ids))
}
