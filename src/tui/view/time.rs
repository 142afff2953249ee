//! A [`ShownTime`] in the planner's colours.

use ratatui::style::{Modifier, Style};

use crate::app::text::time::{Reading, ShownTime};
use crate::timetable::Seconds;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;

/// The scheduled time in `style`, and the delay: `17:19 +3`.
pub(super) fn brief(theme: &Theme, time: &ShownTime, style: Style) -> Words {
    let mut words = reading(theme, &time.scheduled, style);
    if time.actual.is_some() {
        words.push(format!(" {}", time.delay_words()), late_style(theme, time.delay));
    }
    words
}

/// The same with the real time: `17:19 +3 (17:22)`.
pub(super) fn full(theme: &Theme, time: &ShownTime, style: Style) -> Words {
    let Some(actual) = &time.actual else { return brief(theme, time, style) };
    let late = late_style(theme, time.delay);
    let mut words = brief(theme, time, style.remove_modifier(Modifier::BOLD)).and(" (", theme.dim);
    words.append(reading(theme, actual, late));
    words.and(")", theme.dim)
}

pub(super) fn late_style(theme: &Theme, late: Seconds) -> Style {
    if late > Seconds::ZERO { theme.bad } else { theme.good }.patch(theme.strong)
}

fn reading(theme: &Theme, reading: &Reading, style: Style) -> Words {
    Words::of(&reading.time, style).and(day_mark(reading.days_later), theme.warn).and(&reading.zone, theme.dim)
}

/// `⁺¹` for a time on the day after.
fn day_mark(days_later: i64) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |letter: char| {
        letter.to_digit(10).map_or(if letter == '-' { '⁻' } else { '⁺' }, |digit| RAISED[digit as usize])
    };
    match days_later {
        0 => String::new(),
        days => format!("{days:+}").chars().map(raised).collect(),
    }
}
