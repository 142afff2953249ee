//! The rows in which a journey or a run is drawn along a track.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::time;
use crate::advice::vehicles::Load;
use crate::app::report::itinerary;
use crate::app::text::names::StopName;
use crate::app::text::time::ShownTime;
use crate::engine::Call;
use crate::timetable::Timetable;
use crate::tui::paint::text::{Words, width};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, columns, from_column};

/// A platform up to this wide, such as `pl. 12A-C`, is always shown. A longer one gives way to the station's name.
const SHORT_PLATFORM: u16 = 10;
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
    pub fn call(theme: &Theme, timetable: &Timetable, call: &Call, time: &ShownTime) -> Self {
        let name = StopName::of(timetable, call.stop);
        let words = if call.skipped {
            let cause = if call.is_left_out { " no stop: detour" } else { " no stop" };
            Words::of(name.station, theme.dim.add_modifier(Modifier::CROSSED_OUT)).and(cause, theme.bad)
        } else if itinerary::is_passing_point(call) {
            Words::of(format!("{} (no stop)", name.station), theme.dim)
        } else {
            Words::of(name.station, theme.strong)
        };
        let platform = if name.code.is_empty() { name.part.to_owned() } else { format!("pl. {}", name.code) };
        let style = if call.stop == call.scheduled_stop { theme.dim } else { theme.warn.patch(theme.strong) };
        Self {
            time: time::full(theme, time, theme.strong),
            words,
            platform: Words::of(platform, style),
            ..Self::default()
        }
    }

    pub fn draw(&self, painter: &mut Painter, area: Rect, time_width: u16) {
        painter.words(from_column(area, 1), &self.time);
        painter.put(area, time_width + 2, self.track.0, self.track.1);
        let rest = columns(area, time_width + 4, room_for_words(area.width, time_width));
        let rest = painter.right(rest, &self.platform_within(rest.width));
        painter.words(rest, &self.words);
    }

    /// As much of the platform as is shown where it shares `room` with the words.
    pub fn platform_within(&self, room: u16) -> Words {
        if self.platform.width() <= SHORT_PLATFORM {
            self.platform.clone()
        } else {
            last_words(&self.platform, room.saturating_sub(self.words.width() + 2))
        }
    }
}

/// As many of the last words of a platform's name as fit, since those tell it from the others. One alone does not.
pub(super) fn last_words(platform: &Words, room: u16) -> Words {
    let Some((text, style)) = platform.pieces().next() else { return Words::new() };
    if width(text) <= room {
        return platform.clone();
    }
    let mut endings = text.match_indices(' ').map(|(space, _)| &text[space + 1..]);
    let ending = endings.find(|ending| width(ending) < room && ending.contains(' '));
    ending.map_or_else(Words::new, |ending| Words::of(format!("…{ending}"), style))
}

/// The width of the column of times, which delays and day marks widen.
pub(super) fn time_width(lines: &[TrackLine]) -> u16 {
    lines.iter().map(|line| line.time.width()).max().unwrap_or(0)
}

/// The cells that the times and the track leave of a row.
pub(super) fn room_for_words(row_width: u16, time_width: u16) -> u16 {
    row_width.saturating_sub(time_width + SPACING)
}

/// How full a vehicle is stands out only if a rider may have to stand.
pub(super) fn load_style(theme: &Theme, load: Load) -> Style {
    if load.is_crowded() { theme.warn } else { theme.dim }
}
