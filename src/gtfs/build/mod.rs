//! Joins the feeds that have been read into one timetable.

mod builder;
mod clashes;
mod fares;
mod in_seat;
mod rules;
mod service_days;
mod trips;

use chrono::NaiveDate;

use self::builder::TimetableBuilder;
use super::ImportError;
use super::tables::ReadFeed;
use super::tables::joined::JoinedTables;
use crate::base::progress::Progress;
use crate::timetable::{Feed, TimetableData, ZoneId};

/// Settles the days that the feeds cover together, and puts each feed's trips and rules on them.
pub(super) fn timetable(
    mut joined: JoinedTables,
    mut feeds: Vec<ReadFeed>,
    today: NaiveDate,
    progress: &Progress,
) -> Result<TimetableData, ImportError> {
    let (service_days, feed_dates) = service_days::settle(&feeds, &joined.zones[ZoneId(0)], today)?;
    clashes::keep_apart(&mut feeds, &mut joined);
    let trip_count = trips::check_size(&feeds, &joined)?;

    let mut builder = TimetableBuilder::new(joined, trip_count);
    let has_several_feeds = feeds.len() > 1;
    for (mut feed, dates) in feeds.into_iter().zip(feed_dates) {
        progress.check()?;
        let copies = trips::place(&feed, &service_days, &dates, &mut builder);
        rules::add(&feed, &copies, &mut builder);
        in_seat::add(&feed, &copies, &service_days, &mut builder, progress)?;
        builder.tariffs.extend(fares::tariff(&mut feed, &service_days));

        let name = feed.files.name.clone();
        let folder = if has_several_feeds { format!("{name}/") } else { String::new() };
        builder.report.extend(feed.files.report.findings(&folder));
        builder.feeds.push(Feed {
            name,
            zone: feed.zone,
            first_day: service_days.day(*dates.start()),
            last_day: service_days.day(*dates.end()),
            end_date: feed.credits.end_date,
            version: feed.credits.version,
            attributions: feed.credits.attributions,
        });
    }
    Ok(builder.finish(&service_days))
}
