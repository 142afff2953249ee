//! What the Plan view says about its journeys: the lines of the table, and one line of words below them.

use super::chrome::hint;
use super::table::{self, JourneyLine, TableLine};
use crate::advice::listing::Listing;
use crate::advice::rows::{Fate, MoreBroken, Outcome, Row};
use crate::advice::times;
use crate::app::text::format::{self, RECOMMENDED_MARK};
use crate::engine::Leg;
use crate::timetable::{Moment, Seconds};
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::theme::Theme;

pub(super) fn lines<'a>(theme: &Theme, planner: &Planner, listing: &'a Listing) -> Vec<TableLine<'a>> {
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    let mut lines = Vec::from_iter(listing.walk.map(|walk| table::walk_line(theme, walk)));
    let mut date = listed_date(planner);
    for (index, row) in listing.rows.iter().enumerate() {
        let leaves = zone.local(times::scheduled_departure(&row.journey)).date_naive();
        if leaves != date {
            lines.push(TableLine::Date(leaves));
            date = leaves;
        }
        lines.push(TableLine::Journey(journey_line(theme, planner, index, row)));
        if let Some(MoreBroken { count, last_departure }) = row.more_broken {
            let text = format!("✗ the next {count} fail too, until {}", moment_words(planner, last_departure));
            lines.push(TableLine::Remark(Words::of(text, theme.bad), None));
        }
    }
    lines
}

/// The date of the list on screen, which may still be the answer to an earlier question.
fn listed_date(planner: &Planner) -> chrono::NaiveDate {
    planner.plan.journeys.held.as_ref().map_or(planner.search.date, |(question, _)| question.date())
}

fn journey_line<'a>(theme: &Theme, planner: &Planner, index: usize, row: &'a Row) -> JourneyLine<'a> {
    let mut line = JourneyLine::new(index, row);
    line.is_selected = index == planner.plan.cursor.index;
    line.is_faded = !row.is_on_offer();
    match row.fate {
        Fate::Broken(broken) => {
            let cause = table::break_words(planner.timetable(), &row.journey, broken);
            line.mark = ("✗", theme.bad);
            line.lost = Some(row.journey.legs[..broken.leg].iter().filter(|leg| matches!(leg, Leg::Ride(_))).count());
            line.note = Words::of(format!("✗ {cause}"), theme.bad);
        }
        Fate::New => {
            line.mark = ("+", theme.fresh);
            line.note = Words::of("new", theme.fresh.patch(theme.strong));
        }
        Fate::Overtaken => line.note = Words::of("overtaken", theme.dim),
        Fate::Kept => line.note = note(theme, row),
    }
    if row.is_recommended {
        line.mark = (RECOMMENDED_MARK, theme.good);
    }
    line
}

/// The one thing that is most worth saying beside a journey that the changes have left alone.
fn note(theme: &Theme, row: &Row) -> Words {
    match row.headway {
        _ if row.is_own => Words::of("your choice", theme.accent),
        _ if row.journey.is_on_foot() => Words::of("on foot, at any time", theme.dim),
        Some(headway) => Words::of(headway.to_string(), theme.dim),
        None if row.is_much_slower => Words::of("much slower", theme.dim),
        None if row.marks.is_fastest => Words::of("fastest", theme.dim),
        None if row.marks.has_fewest_transfers => Words::of("fewest changes", theme.dim),
        None => Words::new(),
    }
}

/// What the list holds, for its title. Journeys of a later day are not passed off as this one's.
pub(super) fn tally(planner: &Planner, listing: &Listing) -> String {
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    let (walks, rides): (Vec<&Row>, Vec<&Row>) =
        listing.rows.iter().filter(|row| row.is_on_offer()).partition(|row| row.journey.is_on_foot());
    let walk = listing.walk.or(walks.first().map(|row| row.journey.duration()));
    match rides.first().map(|row| zone.local(row.journey.departure).date_naive()) {
        Some(date) if date > listed_date(planner) => format!("no ride until {}", format::short_date(date)),
        _ => table::tally(rides.len(), walk),
    }
}

/// A time at the origin, with its day if that is not the list's.
fn moment_words(planner: &Planner, moment: Moment) -> String {
    let local = planner.timetable().zone_at(&planner.search.from.place).local(moment);
    let time = planner.user.settings.clock.time(local).trim().to_owned();
    if local.date_naive() == listed_date(planner) { time } else { format!("{} {time}", local.format("%a")) }
}

/// `arrives 27 min later, one change fewer`.
fn arrival_words(later: Seconds, more_changes: i8) -> String {
    let arrives = match later {
        Seconds::ZERO => "arrives at the same time".to_owned(),
        _ if later > Seconds::ZERO => format!("arrives {} later", format::duration(later)),
        _ => format!("arrives {} earlier", format::duration(-later)),
    };
    let direction = if more_changes < 0 { "fewer" } else { "more" };
    match more_changes.unsigned_abs() {
        0 => arrives,
        1 => format!("{arrives}, one change {direction}"),
        count => format!("{arrives}, {count} changes {direction}"),
    }
}

/// What the changes do to a journey.
fn effect(theme: &Theme, planner: &Planner, row: &Row, outcome: Outcome, room: u16) -> Words {
    let time = moment_words(planner, times::scheduled_departure(&row.journey));
    let (verb, style) = match row.fate {
        Fate::Broken(_) => ("fails; the best way now", theme.bad),
        Fate::Overtaken => ("is overtaken; the best way now", theme.warn),
        Fate::New => ("is new, and", theme.fresh),
        Fate::Kept if matches!(outcome, Outcome::Arrives { later: Seconds::ZERO, .. }) => ("still", theme.good),
        Fate::Kept => ("now", theme.warn),
    };
    let text = match outcome {
        Outcome::Arrives { later, more_changes } => format!("{time} {verb} {}", arrival_words(later, more_changes)),
        Outcome::Interrupted { until } if matches!(row.fate, Fate::Broken(_)) => {
            format!("{time} fails, and nothing leaves until {}", moment_words(planner, until))
        }
        Outcome::Interrupted { until } => format!("{time} now leaves only at {}", moment_words(planner, until)),
        Outcome::Stranded => format!("{time} fails, and there is no other way there"),
        Outcome::OnlyNow => format!("{time} is new: a way where the schedule has none"),
    };
    Words::of(format!(" {} ", clip(&text, room.saturating_sub(2))), theme.chip(style))
}

/// What the changes do to the selected journey, or else why one is recommended. It is one line of at most `room` cells.
pub(super) fn summary(theme: &Theme, planner: &Planner, room: u16) -> Words {
    let Some(listing) = planner.plan.listing() else { return Words::new() };
    if let Some(row) = planner.plan.selected()
        && let Some(outcome) = row.outcome
    {
        return effect(theme, planner, row, outcome, room);
    }
    let mut words = match (&listing.reason, listing.rows.iter().find(|row| row.is_recommended)) {
        (Some(reason), Some(row)) => {
            let time = moment_words(planner, times::scheduled_departure(&row.journey));
            let lead = if row.journey.is_on_foot() { "Walk".to_owned() } else { format!("Take the {time}") };
            let lead = if width(&lead) + width(reason) + 4 <= room { format!("{lead}: ") } else { String::new() };
            Words::of(format!("{RECOMMENDED_MARK} "), theme.good).and(lead, theme.strong).and(reason, theme.good)
        }
        _ if planner.plan.shows_all => Words::of("Every Pareto-optimal journey", theme.dim),
        _ => Words::new(),
    };
    let other_list = match listing.folded {
        _ if planner.plan.shows_all => hint(theme, Action::Unfold, "advice"),
        0 => return words,
        folded => hint(theme, Action::Unfold, &format!("shows {folded} folded")),
    };
    if let Some(gap) = room.checked_sub(words.width() + other_list.width() + 2) {
        words.push(" ".repeat(usize::from(gap) + 2), theme.dim);
        words.append(other_list);
    }
    words
}
