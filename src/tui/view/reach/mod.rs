//! The Reach view: the network, coloured by travel time from the origin or by the days on which it is in reach.

mod list;
mod map;
mod scale;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::hint;
use super::empty;
use crate::advice::reach::{PlaceRank, Way};
use crate::app::report::season::reach::day_count;
use crate::app::text::format;
use crate::timetable::Seconds;
use crate::tui::input::action::Action;
use crate::tui::jobs::reach::{Baseline, Reach, ReachQuestion};
use crate::tui::jobs::reach_year::{ReachYearQuestion, Year};
use crate::tui::model::Planner;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, from_column, padded, row, split_bottom, split_right};

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, search, state) = (painter.theme, &planner.search, &planner.reach);
    let mut title = Words::of(format!("From {}", search.from.name), theme.strong);
    let days = if state.shows_year { "Each day at".to_owned() } else { format::date(search.date) };
    let time = planner.user.settings.clock.time(search.time);
    title.list(format!("{days} {}", time.trim()), theme.strong, theme.faint);
    let title_width = title.width();
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
    if (state.shows_year || planner.days.is_playing) && state.year.current().is_none() {
        painter.corner(row(area, 0), title_width, Words::of("searching all days…", theme.dim));
    } else if planner.days.is_playing {
        painter.corner(row(area, 0), title_width, hint(&theme, Action::Play, "stops playing"));
    } else if state.shows_year {
        painter.corner(row(area, 0), title_width, hint(&theme, Action::Switch, "shows one day"));
    }
    match (state.shows_year, &state.year.held, &state.reach.held) {
        (true, None, _) | (false, _, None) => empty::waiting(painter, inside),
        (true, Some((_, Err(error))), _) | (false, _, Some((_, Err(error)))) => empty::failed(painter, inside, error),
        (true, Some((question, Ok(year))), _) => draw_year(painter, inside, planner, question, year),
        (false, _, Some((question, Ok(reach)))) => draw_day(painter, inside, planner, question, reach),
    }
}

fn draw_day(painter: &mut Painter, area: Rect, planner: &Planner, question: &ReachQuestion, reach: &Reach) {
    let theme = painter.theme;
    let (mut ground, below) = split_bottom(area, 2);
    // Between days the list stays even when it is empty, so that the map holds still.
    let against = match (question.baseline, question.baseline_outset()) {
        _ if reach.baseline.is_none() => None,
        (Some(Baseline::Day(_)), Some(before)) => Some(format::short_date(before.date())),
        _ => (!reach.difference.is_slight()).then(|| "the schedule".to_owned()),
    };
    if let Some(against) = against {
        let beside;
        (ground, beside) = make_room_for_list(painter, ground);
        list::difference(painter, beside, planner, &against, &reach.difference);
    }
    map::day(painter, ground, planner, question.budget, reach);
    let mut tally = tally(&theme, reach.reached, question.budget);
    if let Some(pinned) = planner.days.pinned {
        tally.list(format!("{} pinned", format::short_date(pinned)), theme.fresh, theme.faint);
    }
    let marked = match planner.reach.marked {
        Some(place) => marked_on_day(&theme, planner, reach, place),
        None => nothing_leaves(&theme, question, reach),
    };
    foot(painter, below, &marked, &tally, &scale::time_legend(&theme, question.budget, below.width));
}

fn draw_year(painter: &mut Painter, area: Rect, planner: &Planner, question: &ReachYearQuestion, year: &Year) {
    let theme = painter.theme;
    let (ground, below) = split_bottom(area, 2);
    let (ground, beside) = make_room_for_list(painter, ground);
    list::year(painter, beside, planner, year);
    map::year(painter, ground, planner, year);
    let marked = planner.reach.marked.map(|place| marked_in_year(&theme, planner, year, place)).unwrap_or_default();
    let tally = tally(&theme, year.places.place_count(), question.budget);
    foot(painter, below, &marked, &tally, &scale::days_legend(&theme, &year.places));
}

/// Returns the map's area and the list's, with a rule between them.
fn make_room_for_list(painter: &mut Painter, area: Rect) -> (Rect, Rect) {
    let (ground, beside) = split_right(area, (area.width * 2 / 5).min(44));
    beside.rows().for_each(|line| _ = painter.put(line, 0, "│", painter.theme.faint));
    (ground, padded(from_column(beside, 1)))
}

/// The legend has the first claim on its row.
fn foot(painter: &mut Painter, area: Rect, marked: &Words, tally: &Words, legend: &Words) {
    painter.words(padded(row(area, 0)), marked);
    let rest = painter.right(padded(row(area, 1)), legend);
    painter.words(rest, tally);
}

fn tally(theme: &Theme, places: usize, budget: Seconds) -> Words {
    Words::of(format::count(places, "place"), theme.strong)
        .and(format!(" in {}", format::duration(budget)), Style::new())
}

/// Places may be in reach all the same: from a stop nearby, or after midnight.
fn nothing_leaves(theme: &Theme, question: &ReachQuestion, reach: &Reach) -> Words {
    let Some(date) = reach.nearest_day else { return Words::new() };
    let midnight = question.engine.timetable().zone_at(&question.from).end_of_day(question.outset().date());
    let text = match reach.reached {
        0 => "Nothing leaves here on this day  ",
        _ if question.at + question.budget > midnight => "Nothing leaves this stop itself before midnight  ",
        _ => "No service here that day: every way starts on foot  ",
    };
    let mut words = Words::of(text, theme.warn);
    words.append(hint(theme, Action::NearestDay, &format!("goes to {}", format::short_date(date))));
    words
}

fn marked_name(theme: &Theme, planner: &Planner, place: PlaceRank) -> Words {
    Words::of(format!("◆ {}", place.place(&planner.world.places).name), theme.accent.patch(theme.strong))
}

fn marked_on_day(theme: &Theme, planner: &Planner, reach: &Reach, place: PlaceRank) -> Words {
    let spell = |way: Option<Way>| match way {
        None => "not reached".to_owned(),
        Some(Way { takes, transfers: None }) => format::duration(takes),
        Some(Way { takes, transfers: Some(count) }) => {
            format!("{}, {}", format::duration(takes), format::changes(count))
        }
    };
    let mut words = marked_name(theme, planner, place);
    words.list(spell(reach.ways[place]), Style::new(), theme.faint);
    if let Some(before) = reach.baseline.as_ref().map(|ways| ways[place]).filter(|&before| before != reach.ways[place])
    {
        words.push(format!(" (was {})", spell(before)), theme.dim);
    }
    words
}

fn marked_in_year(theme: &Theme, planner: &Planner, year: &Year, place: PlaceRank) -> Words {
    let mut words = marked_name(theme, planner, place);
    match (year.places.group_of[place], year.places.best[place]) {
        (Some(group), Some(best)) => {
            let days = &year.words[group];
            let count = day_count(days, year.places.groups[group].days.len());
            words.list(count.map_or(days.clone(), |count| format!("{count}: {days}")), Style::new(), theme.faint);
            words.list(format!("{} at best", format::duration(best.takes)), theme.dim, theme.faint);
        }
        (None, Some(_)) => words.list("the origin", theme.dim, theme.faint),
        (_, None) => words.list("not in reach on any day", Style::new(), theme.faint),
    }
    words
}
