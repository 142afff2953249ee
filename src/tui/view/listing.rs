//! What the Plan view says about its journeys: the lines of the table, and one line of words below them.

use super::chrome::hint;
use super::table::{self, JourneyLine, TableLine};
use crate::advice::around::Timing;
use crate::advice::listing::Listing;
use crate::advice::rows::{self, Fate, MoreBroken, Outcome, Row};
use crate::advice::times;
use crate::app::report::recommendation;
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
    let has_several_ways = rows::has_several_ways(&listing.rows);
    for (index, row) in listing.rows.iter().enumerate() {
        let leaves = zone.local(times::scheduled_departure(&row.journey)).date_naive();
        if leaves != date {
            lines.push(TableLine::Date(leaves));
            date = leaves;
        }
        lines.push(TableLine::Journey(journey_line(theme, planner, index, row, has_several_ways)));
        if let Some(MoreBroken { count, last_departure }) = row.more_broken {
            let text = format!("✗ the next {count} fail too, until {}", moment_words(planner, last_departure));
            lines.push(TableLine::Remark(Words::of(text, theme.bad), None));
        }
    }
    table::add_fares(planner, &mut lines);
    lines
}

/// The date of the list on screen, which may still be the answer to an earlier question.
fn listed_date(planner: &Planner) -> chrono::NaiveDate {
    planner.plan.journeys.held.as_ref().map_or(planner.search.date, |(question, _)| question.date())
}

fn journey_line<'a>(
    theme: &Theme,
    planner: &Planner,
    index: usize,
    row: &'a Row,
    has_several_ways: bool,
) -> JourneyLine<'a> {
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
        Fate::Kept if row.is_ridden => {}
        Fate::Kept if row.is_own => {
            line.note = match missed_time(planner, row) {
                Some((Timing::ArriveBy, _)) => Words::of("too late", theme.warn),
                Some(_) => Words::of("too early", theme.warn),
                None => Words::of("your choice", theme.accent),
            };
        }
        Fate::Kept => line.aside = aside(row, has_several_ways),
    }
    if row.is_recommended {
        line.mark = (RECOMMENDED_MARK, theme.good);
    }
    if row.is_ridden {
        line.mark = (super::clock::RIDER_MARK, theme.accent.patch(theme.strong));
    }
    line
}

/// The one thing that is most worth saying beside a journey that the changes have left alone, in ever fewer words.
fn aside(row: &Row, has_several_ways: bool) -> Vec<String> {
    let wordings: &[&str] = match row.headway {
        _ if row.journey.is_on_foot() => &["on foot, at any time", "at any time"],
        Some(headway) => return recommendation::repeats(headway, has_several_ways).all().map(String::from).collect(),
        None if row.is_much_slower => &["much slower"],
        None if row.marks.is_fastest => &["fastest"],
        None if row.marks.has_fewest_transfers => &["fewest changes"],
        None => &[],
    };
    wordings.iter().map(|&words| words.to_owned()).collect()
}

/// By how much a journey leaves before the time asked for, or arrives after it.
fn missed_time(planner: &Planner, row: &Row) -> Option<(Timing, Seconds)> {
    let around = planner.plan.journeys.held.as_ref()?.0.around;
    match around.timing {
        _ if around.is_answered_by(&row.journey) => None,
        Timing::LeaveAfter => Some((around.timing, times::by_the_clock(row.journey.departure, around.at))),
        Timing::ArriveBy => Some((around.timing, times::by_the_clock(around.at, row.journey.arrival))),
        Timing::LastOfDay => None,
    }
}

/// What the list holds, for its title. Journeys of a later day are not passed off as this one's.
pub(super) fn tally(listing: &Listing) -> String {
    let (walks, rides): (Vec<&Row>, Vec<&Row>) =
        listing.rows.iter().filter(|row| row.is_on_offer()).partition(|row| row.journey.is_on_foot());
    let walk = listing.walk.or(walks.first().map(|row| row.journey.duration()));
    match listing.resumes_on {
        Some(date) => format!("no ride until {}", format::short_date(date)),
        None => table::tally(rides.len(), walk),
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
        Seconds(-59..60) => "arrives at the same time".to_owned(),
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
        && let Some(outcome) = row.notable_outcome()
    {
        return effect(theme, planner, row, outcome, room);
    }
    if let Some(row) = planner.plan.selected().filter(|row| row.is_own)
        && let Some((timing, by)) = missed_time(planner, row)
    {
        let (verb, side) = if timing == Timing::ArriveBy { ("arrives", "after") } else { ("leaves", "before") };
        let asked = planner.user.settings.clock.time(planner.search.time);
        let text = format!("Your choice {verb} {} {side} {}", format::duration(by), asked.trim());
        return Words::of(format!(" {} ", clip(&text, room.saturating_sub(2))), theme.chip(theme.warn));
    }
    let mut words = match (&listing.reason, listing.rows.iter().find(|row| row.is_recommended)) {
        (Some(reason), Some(row)) => {
            let clock = planner.user.settings.clock;
            let leads = recommendation::what_to_do(planner.timetable(), &row.journey, clock, listed_date(planner));
            let lead = leads.all().find(|lead| width(lead) + width(reason) + 4 <= room);
            let lead = lead.map(|lead| format!("{lead}: ")).unwrap_or_default();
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
