//! The list beside the Reach map, which names the places that come and go.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::scale;
use crate::advice::reach::{Difference, Group, PlaceRank};
use crate::app::report::season::reach as words;
use crate::app::text::format;
use crate::timetable::Id;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::reach_year::Year;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, cells, clip, width, wrap};
use crate::tui::paint::{Painter, from_column, from_row, last_row, row, split_bottom, split_top};
use crate::tui::view::chrome::hint;

/// The days of a group take at most so many rows.
const MOST_ROWS_OF_DAYS: usize = 3;

pub(super) fn difference(painter: &mut Painter, area: Rect, planner: &Planner, against: &str, difference: &Difference) {
    let theme = painter.theme;
    painter.text(row(area, 0), &format!("Against {against}"), theme.strong);
    let mut area = from_row(area, 1);
    for remark in words::remarks(difference) {
        area = painter.paragraph(area, &remark, theme.dim);
    }
    let Difference { lost, gained, .. } = difference;
    let sections = [
        Section { places: &lost.places, sign: "×", verb: "lost", style: theme.bad, cause: words::cause_of_loss(lost) },
        Section {
            places: &gained.places,
            sign: "+",
            verb: "gained",
            style: theme.good,
            cause: words::cause_of_gain(gained),
        },
    ];
    // Each has half of the rows, and whatever the other leaves.
    let [first, second] = sections.each_ref().map(|section| section.rows(area.width));
    let (upper, lower) = split_top(area, first.min(area.height - second.min(area.height / 2)));
    sections[0].draw(painter, upper, planner);
    sections[1].draw(painter, lower, planner);
}

struct Section<'a> {
    places: &'a [PlaceRank],
    sign: &'static str,
    verb: &'static str,
    style: Style,
    cause: Option<String>,
}

impl Section<'_> {
    fn rows(&self, room: u16) -> u16 {
        let cause = self.cause.as_ref().map_or(0, |cause| wrap(cause, room).len());
        if self.places.is_empty() { 0 } else { cells(2 + cause + self.places.len()) }
    }

    fn draw(&self, painter: &mut Painter, area: Rect, planner: &Planner) {
        if self.places.is_empty() {
            return;
        }
        let theme = painter.theme;
        let title = format!("{} {} {}", self.sign, format::count(self.places.len(), "place"), self.verb);
        painter.text(row(area, 1), &title, self.style.patch(theme.strong));
        let mut area = from_row(area, 2);
        if let Some(cause) = &self.cause {
            area = painter.paragraph(area, cause, self.style);
        }
        let room = usize::from(area.height);
        let shown = if self.places.len() <= room { self.places.len() } else { room.saturating_sub(1).max(1) };
        let marked = self.places.iter().position(|&place| Some(place) == planner.reach.marked);
        let top = marked.map_or(0, |marked| (marked + 1).saturating_sub(shown));
        for (&place, line) in self.places[top..][..shown].iter().zip(area.rows()) {
            let is_marked = Some(place) == planner.reach.marked;
            let (sign, style) = if is_marked { ("◆", theme.accent.patch(theme.strong)) } else { (" ", Style::new()) };
            painter.text(line, &format!("{sign} {}", place.place(&planner.world.places).name), style);
            painter.target(line, Target::Row(place.index()));
        }
        if shown < self.places.len() && room > 1 {
            more(painter, from_column(last_row(area), 2), self.places.len() - shown);
        }
    }
}

pub(super) fn year(painter: &mut Painter, area: Rect, planner: &Planner, year: &Year) {
    let theme = painter.theme;
    let summary = format::capitalised(&words::year_in_brief(&year.places));
    let (mut area, foot) = split_bottom(painter.paragraph(area, &summary, theme.strong), 1);
    let groups: Vec<(usize, &Group)> = year.places.part_time().collect();
    let room = area.width.saturating_sub(2);
    let days = |number: usize| format::capitalised(&year.words[number]);
    let gap = u16::from(area.height >= 24);
    let rows = |number: usize| gap + cells(wrap(&days(number), room).len().min(MOST_ROWS_OF_DAYS)) + 1;
    let marked_group = planner.reach.marked.and_then(|place| year.places.group_of[place]);
    // The list scrolls just so far that the marked place's group is whole.
    let top = groups.iter().position(|&(number, _)| Some(number) == marked_group).map_or(0, |marked| {
        let fits =
            |&top: &usize| groups[top..=marked].iter().map(|&(number, _)| rows(number)).sum::<u16>() <= area.height;
        (0..marked).rev().take_while(fits).last().unwrap_or(marked)
    });
    let mut unlisted = year.places.part_time_count();
    for &(number, group) in &groups[top..] {
        if rows(number) > area.height {
            break;
        }
        let entry;
        (entry, area) = split_top(area, rows(number));
        let entry = from_row(entry, gap);
        let is_marked = Some(number) == marked_group;
        let style = scale::band_style(&theme, group.band);
        painter.put(row(entry, 0), 0, if is_marked { "◆" } else { scale::band_mark(&theme, group.band) }, style);
        let (upper, lower) = split_bottom(from_column(entry, 2), 1);
        painter.paragraph(upper, &days(number), if is_marked { style.patch(theme.strong) } else { style });
        painter.words(lower, &names(painter, planner, group, room));
        painter.target(entry, Target::Row(group.places[0].index()));
        unlisted -= group.places.len();
    }
    if unlisted > 0 {
        more(painter, from_column(foot, 2), unlisted);
    }
}

/// The best known place of a group, and how many others it has.
fn names(painter: &Painter, planner: &Planner, group: &Group, room: u16) -> Words {
    let others = if group.places.len() > 1 { format!(" +{}", group.places.len() - 1) } else { String::new() };
    let name = clip(&group.places[0].place(&planner.world.places).name, room.saturating_sub(width(&others)));
    Words::of(name, Style::new()).and(others, painter.theme.dim)
}

fn more(painter: &mut Painter, area: Rect, places: usize) {
    let mut words = Words::of(format!("{places} more  "), painter.theme.dim);
    words.append(hint(&painter.theme, Action::PageDown, "next"));
    painter.words(area, &words);
}
