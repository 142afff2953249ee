//! The clock in the header, and the word that says that a view follows the real time.

use crate::app::text::format;
use crate::tui::input::action::View;
use crate::tui::model::Planner;
use crate::tui::model::clock::Pace;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;
use crate::tui::state::speed::Speed;

/// The rider's symbol, in the table, in words and on the maps.
pub(super) const RIDER_MARK: &str = "@";

/// The clock's state, time and speed, and its date if that fits in `room`. Following the real time is the usual state,
/// which [`now`] tells of in the views that name their time.
pub(super) fn face(theme: &Theme, planner: &Planner, room: u16) -> Words {
    let (symbol, style, speed) = match planner.clock.pace {
        Pace::Off => return Words::new(),
        Pace::RealTime if planner.view != View::Live => return Words::new(),
        Pace::RealTime => ("●", theme.good, "now".to_owned()),
        _ if planner.is_clock_running() => ("▶", theme.accent, planner.clock.speed.to_string()),
        _ => ("‖", theme.warn, planner.clock.speed.to_string()),
    };
    let zone = planner.timetable().zone_at(&planner.search.from.place);
    let local = zone.local(planner.present());
    let mut time = planner.user.settings.clock.time(local).trim().to_owned();
    // At a higher speed the seconds would only be a blur.
    if planner.clock.pace == Pace::RealTime || planner.clock.speed <= Speed(10) {
        let minutes_end = time.find(':').map_or(time.len(), |colon| colon + 3);
        time.insert_str(minutes_end, &local.format(":%S").to_string());
    }
    if zone.is_repeated(planner.present()) {
        time = format!("{time} {}", zone.abbreviation(planner.present()));
    }
    let paused = if planner.clock.pace == Pace::Paused { " paused" } else { "" };
    let date = format::short_date(local.date_naive());
    let wordings = [format!("{date} {time} {speed}{paused}"), format!("{time} {speed}{paused}")];
    let chip = |text: String| Words::of(format!(" {symbol} {text} "), theme.chip(style));
    wordings
        .into_iter()
        .map(chip)
        .find(|words| words.width() <= room)
        .unwrap_or_else(|| chip(format!("{time} {speed}")))
}

/// What stands before the chosen time while that is the real one.
pub(super) fn now(planner: &Planner) -> Option<&'static str> {
    (planner.clock.pace == Pace::RealTime && planner.search.wall() == planner.clock.chosen).then_some("now ")
}
