//! Joins the feeds that have been read into one timetable.

mod builder;
mod clashes;
mod continuations;
mod rules;
mod span;
mod trips;

use chrono::NaiveDate;

use self::builder::TimetableBuilder;
use super::ImportError;
use super::tables::ReadFeed;
use super::tables::draft::Draft;
use crate::base::progress::Progress;
use crate::timetable::{Feed, TimetableData, ZoneId};

/// Settles the days that the feeds cover together, and puts each feed's trips and rules on them.
pub(super) fn timetable(
    mut draft: Draft,
    mut feeds: Vec<ReadFeed>,
    today: NaiveDate,
    progress: &Progress,
) -> Result<TimetableData, ImportError> {
    let (span, feed_dates) = span::settle(&feeds, &draft.zones[ZoneId(0)], today)?;
    clashes::keep_apart(&mut feeds, &mut draft);
    trips::check_size(&feeds, &draft)?;

    let mut builder = TimetableBuilder::new(draft);
    let has_several_feeds = feeds.len() > 1;
    for (feed, dates) in feeds.into_iter().zip(feed_dates) {
        progress.check()?;
        let copies = trips::place(&feed, &span, &dates, &mut builder);
        rules::add(&feed, &copies, &mut builder);
        continuations::add(&feed, &copies, &span, &mut builder, progress)?;

        let name = feed.files.name.clone();
        let folder = if has_several_feeds { format!("{name}/") } else { String::new() };
        builder.report.extend(feed.files.report.findings(&folder));
        builder.feeds.push(Feed {
            name,
            zone: feed.zone,
            first_day: span.day(*dates.start()),
            last_day: span.day(*dates.end()),
            version: feed.credits.version,
            attributions: feed.credits.attributions,
        });
    }
    Ok(builder.finish(&span))
}
