//! The rows in which a journey or a run is drawn along a track.

use chrono::NaiveDate;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::table::{day_mark, late_style};
use crate::app::report::itinerary;
use crate::app::text::format;
use crate::engine::Call;
use crate::timetable::Moment;
use crate::tui::model::Planner;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column};

/// The cells that are neither time nor words: the selection's mark, the track with a space on each side, and a margin.
const SPACING: u16 = 5;

/// A row of a journey or of a run: a time, a piece of the track, and words.
#[derive(Default)]
pub(super) struct TrackLine {
    pub time: Words,
    pub track: (&'static str, Style),
    pub words: Words,
    pub platform: Words,
    /// The number of the journey's ride that it belongs to.
    pub ride: Option<usize>,
}

impl TrackLine {
    /// A call, with its late time beside the scheduled one. The time is marked if it is not on `date`.
    pub fn call(
        theme: &Theme,
        planner: &Planner,
        date: NaiveDate,
        call: &Call,
        (scheduled, actual): (Moment, Moment),
    ) -> Self {
        let stop = planner.timetable().stop(call.stop);
        let zone = planner.timetable().zone(call.stop);
        let spelled = |at: Moment| planner.user.settings.clock.time(zone.local(at));
        let struck_out = theme.dim.add_modifier(Modifier::CROSSED_OUT);

        let time = if format::delay(actual - scheduled).is_empty() {
            Words::of(spelled(actual), theme.strong)
        } else {
            Words::of(spelled(scheduled), struck_out)
                .and(" ", Style::new())
                .and(spelled(actual), late_style(theme, actual - scheduled))
        };
        let words = if call.skipped {
            Words::of(stop.label(), struck_out).and(" no stop", theme.bad)
        } else if itinerary::is_passing_point(call) {
            Words::of(format!("{} (no stop)", stop.label()), theme.dim)
        } else {
            Words::of(stop.label(), theme.strong)
        };
        let platform = if stop.platform.is_empty() {
            Words::new()
        } else {
            let is_changed = call.stop != call.scheduled_stop;
            let style = if is_changed { theme.warn.patch(theme.strong) } else { theme.dim };
            Words::of(format!("pl. {}", stop.platform), style)
        };
        Self { time: time.and(day_mark(date, zone, actual), theme.warn), words, platform, ..Self::default() }
    }

    pub fn draw(&self, painter: &mut Painter, area: Rect, time_width: u16) {
        painter.words(from_column(area, 1), &self.time);
        painter.put(area, time_width + 2, self.track.0, self.track.1);
        let rest = columns(area, time_width + 4, room_for_words(area.width, time_width));
        let rest = painter.right(rest, &self.platform);
        painter.words(rest, &self.words);
    }
}

/// The width of the column of times, which delays and day marks widen.
pub(super) fn time_width(lines: &[TrackLine]) -> u16 {
    lines.iter().map(|line| line.time.width()).max().unwrap_or(0)
}

/// The cells that the times and the track leave of a row.
pub(super) fn room_for_words(row_width: u16, time_width: u16) -> u16 {
    row_width.saturating_sub(time_width + SPACING)
}
