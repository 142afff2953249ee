//! What the colours of a season's calendars mean.

use ratatui::style::Style;

use crate::advice::season::Grade;
use crate::app::report::season::legend;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::Shade;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;

const MOST_SAMPLES: usize = 5;

/// The measure and some of its values, then the days without one, in as few lines as they fit in.
pub(super) fn lines(
    theme: &Theme,
    planner: &Planner,
    room: u16,
    swatch: impl Fn(Shade) -> (String, Style),
) -> Vec<Words> {
    let Some(scale) = planner.season.survey().map(|survey| &survey.scale) else { return Vec::new() };
    let entry = |grade: Grade, name: &str| {
        let (block, style) = swatch(Shade::from(Some(grade)));
        Words::of(block, style).and(format!(" {name}"), theme.dim)
    };
    let value = |value| {
        let name = legend::value(scale.measure, value, planner.user.settings.clock);
        entry(Grade::Level(scale.spread.level(value)), &name)
    };
    let title = Words::of(legend::title(scale.measure), theme.strong);
    let glossed = title.clone().and(legend::gloss(scale.measure), theme.dim);
    let title = if glossed.width() <= room { glossed } else { title };
    let values = |most| scale.samples(most).into_iter().map(value);
    let exceptions = scale.exceptions.iter().map(|&grade| entry(grade, legend::exception(grade)));
    let laid_out = |most| flow([title.clone()].into_iter().chain(values(most)).chain(exceptions.clone()), room);
    [MOST_SAMPLES, 4, 3].map(laid_out).into_iter().min_by_key(Vec::len).unwrap_or_default()
}

fn flow(entries: impl Iterator<Item = Words>, room: u16) -> Vec<Words> {
    let mut lines: Vec<Words> = Vec::new();
    for entry in entries {
        match lines.last_mut().filter(|line| line.width() + 2 + entry.width() <= room) {
            Some(line) => {
                line.push("  ", Style::new());
                line.append(entry);
            }
            None => lines.push(entry),
        }
    }
    lines
}
