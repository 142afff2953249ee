//! What the Plan view says about its journeys: the lines of the table, and what the changes did to them.

use super::chrome::hint;
use super::table::{self, JourneyLine, TableLine};
use crate::advice::listing::Listing;
use crate::advice::rows::{Fate, Outcome};
use crate::advice::times;
use crate::app::text::format;
use crate::engine::Leg;
use crate::timetable::Seconds;
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip};
use crate::tui::paint::theme::Theme;

pub(super) fn lines<'a>(theme: &Theme, planner: &Planner, listing: &'a Listing) -> Vec<TableLine<'a>> {
    let (timetable, plan) = (planner.timetable(), &planner.plan);
    let zone = timetable.zone_at(&planner.search.from.place);
    let mut lines = Vec::from_iter(listing.walk.map(|walk| table::walk_line(theme, walk)));
    let asked = plan.journeys.held.as_ref().map(|(question, _)| question.date());
    let mut date = asked.unwrap_or(planner.search.date);
    for index in plan.unfolded() {
        let row = &listing.rows[index];
        let leaves = zone.local(times::scheduled_departure(&row.journey)).date_naive();
        if std::mem::replace(&mut date, leaves) != leaves {
            lines.push(TableLine::Date(leaves));
        }
        let mut line = JourneyLine::new(index, row);
        (line.is_selected, line.is_faded) = (index == plan.cursor.index, !row.is_on_offer());
        match row.fate {
            Fate::Broken(broken) => {
                line.mark = ("✗", theme.bad);
                line.lost =
                    Some(row.journey.legs.iter().take(broken.leg).filter(|leg| matches!(leg, Leg::Ride(_))).count());
                line.note = Words::of(format!("✗ {}", table::break_words(timetable, &row.journey, broken)), theme.bad);
            }
            Fate::New => {
                (line.mark, line.note) = (("+", theme.fresh), Words::of("new", theme.fresh.patch(theme.strong)))
            }
            Fate::Overtaken => line.note = Words::of("overtaken", theme.dim),
            Fate::Kept if row.marks.is_fastest => line.note = Words::of("fastest", theme.good),
            Fate::Kept if row.marks.has_fewest_transfers => line.note = Words::of("fewest changes", theme.good),
            Fate::Kept => {}
        }
        lines.push(TableLine::Journey(line));
    }
    let slower = listing.rows.iter().filter(|row| row.is_much_slower).count();
    if slower > 0 {
        let (symbol, what) = if plan.shows_slower { ("▾", "folds") } else { ("▸", "opens") };
        let mut words = Words::of(format!("{symbol} {slower} much slower, with fewer changes  "), theme.dim);
        words.append(hint(theme, Action::Unfold, what));
        lines.insert(0, TableLine::Remark(words, Some(Action::Unfold)));
    }
    lines
}

/// `arrives 27 min later, one change fewer`.
fn outcome_words(outcome: Outcome) -> String {
    let (later, more_changes) = match outcome {
        Outcome::Stranded => return "has no other way there".to_owned(),
        Outcome::OnlyNow => return "a way where the schedule has none".to_owned(),
        Outcome::Arrives { later, more_changes } => (later, more_changes),
    };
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

/// What the changes do to the selected journey, or else to the first that they touch. It is one line of at most `room` cells.
pub(super) fn summary(theme: &Theme, planner: &Planner, room: u16) -> Words {
    if planner.engine().changes().is_empty() {
        return Words::new();
    }
    let Some(listing) = planner.plan.listing() else { return Words::new() };
    let spoilt = listing.rows.iter().filter(|row| matches!(row.fate, Fate::Broken(_)));
    let touched = planner
        .plan
        .selected()
        .into_iter()
        .chain(spoilt)
        .chain(&listing.rows)
        .find_map(|row| Some((row, row.outcome?)));
    let Some((row, outcome)) = touched else {
        return Words::of("The changes do not touch these journeys", theme.dim);
    };
    let zone = format::journey_zones(planner.timetable(), &row.journey).0;
    let time = planner.user.settings.clock.time(zone.local(times::scheduled_departure(&row.journey)));
    let (subject, style) = match row.fate {
        Fate::Broken(_) => ("now", theme.bad),
        Fate::New => ("is new:", theme.fresh),
        Fate::Kept if matches!(outcome, Outcome::Arrives { later: Seconds::ZERO, .. }) => ("still", theme.good),
        Fate::Overtaken | Fate::Kept => ("now", theme.warn),
    };
    let text = format!("{} {subject} {}", time.trim(), outcome_words(outcome));
    Words::of(format!(" {} ", clip(&text, room.saturating_sub(2))), theme.chip(style))
}
