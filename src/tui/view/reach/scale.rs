//! What the Reach map's colours and marks mean. The colours are the same in both themes.

use ratatui::style::Style;

use crate::advice::reach::{Band, ReachYear};
use crate::app::report::season::reach as words;
use crate::app::text::format;
use crate::timetable::Seconds;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;

/// Without colour, a place's mark tells the third of the budget in which it is reached.
const PLAIN_MARKS: [&str; 3] = ["●", "•", "∘"];

pub(super) fn time_mark(theme: &Theme, share: f32) -> &'static str {
    if theme.is_plain() { PLAIN_MARKS[((share * 3.0) as usize).min(2)] } else { "•" }
}

pub(super) fn time_legend(theme: &Theme, budget: Seconds, room: u16) -> Words {
    if theme.is_plain() {
        let third = |(mark, third)| format!(" {mark} {}", format::duration(Seconds(budget.0 * third / 3)));
        return Words::of(PLAIN_MARKS.iter().zip(1..).map(third).collect::<String>(), Style::new());
    }
    let steps: u8 = if room >= 110 { 20 } else { 10 };
    let mut words = Words::of("Takes 0 ", theme.dim);
    (0..steps).for_each(|step| words.push("━", theme.distance(f32::from(step) / f32::from(steps - 1))));
    words.and(format!(" {}", format::duration(budget)), theme.dim)
}

pub(super) fn band_style(theme: &Theme, band: Band) -> Style {
    theme.constancy(match band {
        Band::Rarely => 0.0,
        Band::UnderHalf => 0.25,
        Band::OverHalf => 0.5,
        Band::NearlyAlways => 0.75,
        Band::Always => 1.0,
    })
}

pub(super) fn band_mark(theme: &Theme, band: Band) -> &'static str {
    match band {
        _ if !theme.is_plain() => "•",
        Band::Rarely => "∘",
        Band::UnderHalf => "◔",
        Band::OverHalf => "◑",
        Band::NearlyAlways => "◕",
        Band::Always => "●",
    }
}

pub(super) fn days_legend(theme: &Theme, year: &ReachYear) -> Words {
    let mut legend = Words::of("Days", theme.dim);
    for band in Band::ALL {
        if let Some(days) = words::band(year, band) {
            legend.push(
                format!(" {}", if theme.is_plain() { band_mark(theme, band) } else { "●" }),
                band_style(theme, band),
            );
            legend.push(format!(" {days}"), theme.dim);
        }
    }
    legend
}
