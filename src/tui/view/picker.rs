//! A text field over a list.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use tui_input::Input;

use crate::demo;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{Picker, PickerPurpose};
use crate::tui::paint::text::{Words, cells, clip, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column, from_row, padded, row};

/// From this width on, an item's detail goes beside its title instead of below it.
const ONE_LINE_WIDTH: u16 = 56;

pub(super) fn field(painter: &mut Painter, area: Rect, input: &Input, placeholder: &str) {
    painter.put(area, 1, "›", painter.theme.accent.patch(painter.theme.strong));
    painter.field(from_column(area, 3), input, placeholder);
}

pub(super) fn draw_inside(painter: &mut Painter, area: Rect, planner: &Planner, picker: &Picker) {
    let theme = painter.theme;
    painter.target(area, Target::Dialog);
    painter.target(area, Target::Wheel(Action::Up, Action::Down));
    let placeholder = match picker.purpose {
        PickerPurpose::From | PickerPurpose::To | PickerPurpose::Favourite => &place_examples(planner),
        purpose if purpose.is_place() && planner.timetable().streets().is_some() => "a stop, an address or a landmark",
        purpose if purpose.is_place() => "a name or an id",
        PickerPurpose::Timetable => "a name, a town, a path or a URL",
        _ => "type to narrow the list",
    };
    field(painter, row(area, 0), &picker.input, placeholder);
    let list = from_row(area, 1);
    if picker.items.is_empty() && (!picker.purpose.is_place() || planner.places.matches.current().is_some()) {
        painter.paragraph(
            padded(list),
            if picker.purpose.is_place() { "No place has such a name" } else { "Nothing fits" },
            theme.dim,
        );
    }
    let pitch = if list.width < ONE_LINE_WIDTH { 2 } else { 1 };
    let shown = picker.cursor.window(picker.cursor.index, picker.items.len(), list.height / pitch);
    let titles = picker.items.iter().map(|item| width(&item.title)).max().unwrap_or(0).min(list.width * 3 / 5);
    if pitch == 1 {
        painter.scrollbar(list, shown.start, picker.items.len());
    }
    for (place, index) in shown.enumerate() {
        let item = &picker.items[index];
        let lines = [0, pitch - 1].map(|line| row(list, cells(place) * pitch + line));
        for line in lines {
            if index == picker.cursor.index {
                painter.select(line);
            }
            painter.target(line, Target::Choice(index));
        }
        let tag_style = if item.tag == "↺" || item.tag.ends_with("current") { theme.dim } else { theme.warn };
        let first = painter.right(padded(lines[0]), &Words::of(&item.tag, tag_style));
        let room = if pitch == 2 || item.detail.is_empty() { first } else { columns(first, 0, titles) };
        let title = if picker.purpose.is_place() { with_its_end(&item.title, room.width) } else { item.title.clone() };
        painter.words(room, &highlighted(&theme, &title, picker.input.value()));
        if pitch == 2 {
            painter.text(from_column(padded(lines[1]), 2), &item.detail, theme.dim);
        } else {
            painter.text(from_column(first, titles + 2), &item.detail, theme.dim);
        }
    }
}

fn place_examples(planner: &Planner) -> String {
    match planner.timetable().streets() {
        Some(_) if planner.user.is_on_demo() => format!("a stop, or {}", demo::ADDRESS),
        Some(_) => "a stop, address or landmark".to_owned(),
        None => "a name, an id or 47.17,8.52".to_owned(),
    }
}

/// Cuts a long name in the middle, since its end tells a bay or a namesake from the others.
fn with_its_end(name: &str, room: u16) -> String {
    if width(name) <= room {
        return name.to_owned();
    }
    let starts = name.match_indices([' ', '(', '（']).map(|(start, _)| name[start..].trim_start());
    let end = starts.into_iter().find(|end| width(end) <= room / 2).unwrap_or_default();
    clip(&name[..name.len() - end.len()], room - width(end)) + end
}

/// The title with the typed words marked, wherever they occur but for case and accents.
pub(super) fn highlighted(theme: &Theme, title: &str, typed: &str) -> Words {
    let plain = |letter: char| match any_ascii::any_ascii_char(letter).as_bytes() {
        [single] => char::from(single.to_ascii_lowercase()),
        _ => letter,
    };
    let letters: Vec<char> = title.chars().map(plain).collect();
    let mut is_typed = vec![false; letters.len()];
    for word in typed.split([' ', ',']).filter(|word| !word.is_empty()) {
        let word: Vec<char> = word.chars().map(plain).collect();
        let starts = (0..letters.len()).filter(|&start| letters[start..].starts_with(&word) && !is_typed[start]);
        if let Some(start) = starts.min_by_key(|&start| start > 0 && letters[start - 1].is_alphanumeric()) {
            is_typed[start..start + word.len()].fill(true);
        }
    }
    let marked = if theme.is_plain() {
        Style::new().add_modifier(Modifier::UNDERLINED)
    } else {
        theme.accent.patch(theme.strong)
    };
    let mut words = Words::new();
    for run in title.chars().zip(is_typed).collect::<Vec<_>>().chunk_by(|one, other| one.1 == other.1) {
        words.push(
            run.iter().map(|(letter, _)| letter).collect::<String>(),
            if run[0].1 { marked } else { Style::new() },
        );
    }
    words
}
