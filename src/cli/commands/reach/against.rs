//! `anyday reach --against`: the places gained and lost between two days.

use anyhow::{Result, ensure};

use crate::advice::reach::{Difference, Outset};
use crate::app::input::typed;
use crate::app::report::season::reach as words;
use crate::app::text::format;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{BAD, GOOD, PLAIN, paint};

/// `other` is a date as it was typed; a weekday or `-1` counts from the day of the `outset`.
pub(super) fn lines(inquiry: &Inquiry, outset: Outset, other: &str) -> Result<Vec<String>> {
    let timetable = inquiry.timetable();
    let date = typed::date(other, outset.date(), &timetable.span()).map_err(anyhow::Error::msg)?;
    ensure!(
        timetable.span().contains(&date),
        "{} is outside the timetable, which runs from {}",
        format::date(date),
        format::span(timetable)
    );
    let zone = timetable.zone_at(outset.from);
    let before = Outset { at: zone.moment(date.and_time(zone.local(outset.at).time())), ..outset };
    let mut difference = Difference::between(&inquiry.index, &before.search()?, &outset.search()?);
    difference.find_causes(before, outset);

    let mut lines = vec![format!("Against {}", format::date(date))];
    lines.extend(words::remarks(&difference));
    let Difference { lost, gained, .. } = &difference;
    for (turnover, verb, style, cause) in
        [(lost, "lost", BAD, words::cause_of_loss(lost)), (gained, "gained", GOOD, words::cause_of_gain(gained))]
    {
        if !turnover.places.is_empty() {
            let cause = cause.map(|cause| format!(". {cause}.")).unwrap_or_default();
            let title = format!("{} {verb}{cause}", format::count(turnover.places.len(), "place"));
            lines.extend([String::new(), paint(style.bold(), title)]);
            let labels = turnover.places.iter().map(|place| &place.place(&inquiry.index).label);
            lines.extend(labels.map(|label| paint(PLAIN, format!("  {label}"))));
        }
    }
    Ok(lines)
}
