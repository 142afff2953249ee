//! What the Live view says above and below its map.

use ratatui::style::Style;

use super::map::{LATE, REPORTED, WORKED_OUT, late_style, line_of};
use crate::advice::board::BoardRow;
use crate::advice::vehicles::Vehicle;
use crate::app::report::live;
use crate::app::text::format;
use crate::app::text::names::{self, StopName};
use crate::app::text::time::TimeWriter;
use crate::engine::{BoardEntry, BoardKind};
use crate::tui::geometry::projection::Projection;
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::paint::text::{Words, clip};
use crate::tui::paint::theme::Theme;
use crate::tui::paint::timeline::badge;
use crate::tui::view::chrome::hint;
use crate::tui::view::time;

/// The counts are those of the whole network, whatever is in view.
pub(super) fn title(theme: &Theme, planner: &Planner) -> Words {
    let vehicles = &planner.traffic.vehicles;
    let mut title = match planner.traffic.placed_at {
        _ if planner.world.network_map.extent.is_none() => Words::of("Vehicles", theme.strong),
        None => Words::of("Vehicles…", theme.strong),
        Some(_) if vehicles.is_empty() => Words::of("No vehicle under way", theme.strong),
        Some(_) => Words::of(format::count(vehicles.len(), "vehicle"), theme.strong),
    };
    let late = vehicles.iter().filter(|(_, vehicle)| vehicle.is_late()).count();
    if late > 0 {
        title.list(format!("{late} late"), theme.bad.patch(theme.strong), theme.faint);
    }
    // A clock that is on shows its time in the header.
    if !planner.clock.is_on() {
        let time = planner.user.settings.clock.time(planner.search.time);
        title.list(format!("{}, {}", format::date(planner.search.date), time.trim()), theme.dim, theme.faint);
    }
    title
}

/// Explains only the symbols that are in use.
pub(super) fn legend(theme: &Theme, planner: &Planner, shown: Projection) -> Words {
    let vehicles = &planner.traffic.vehicles;
    if !vehicles.is_empty() && vehicles.iter().all(|&(point, _)| shown.cell(point).is_none()) {
        let mut words = Words::of("None is in view   ", theme.warn);
        words.append(hint(theme, Action::Fit, "shows the whole network"));
        return words;
    }
    let count = |is_one: fn(&Vehicle) -> bool| planner.traffic.vehicles.iter().filter(|(_, it)| is_one(it)).count();
    let mut legend = Words::new();
    let mut explain = |symbol, style, meaning: String| {
        legend.push(symbol, style);
        legend.push(format!(" {meaning}   "), theme.dim);
    };
    let reported = count(|vehicle| vehicle.is_reported);
    if reported > 0 {
        explain(REPORTED, Style::new(), format!("{reported} reported"));
    }
    if reported < planner.traffic.vehicles.len() {
        explain(WORKED_OUT, Style::new(), "a vehicle, placed by its times".to_owned());
    }
    let late = count(Vehicle::is_late);
    if late > 0 {
        let are_all_reported = count(|vehicle| vehicle.is_late() && vehicle.is_reported) == late;
        explain(if are_all_reported { REPORTED } else { LATE }, late_style(theme), "late".to_owned());
    }
    if !planner.clock.is_on() {
        legend.append(hint(theme, Action::RunClock, "starts the clock"));
    }
    legend
}

/// The picked vehicle's line, destination, next stop, delay and room on board. Names give way to fit `room`.
pub(super) fn picked(theme: &Theme, planner: &Planner, room: u16) -> Option<Words> {
    planner.traffic.picked.as_ref()?;
    let vehicle = planner.traffic.picked_vehicle().map(|(_, vehicle)| vehicle);
    let next = planner.picked_run();
    let words = |longest_name| {
        let mut words = match (&next, vehicle) {
            (Some(next), _) => of_run(theme, planner, next, vehicle.is_some(), longest_name),
            (None, Some(vehicle)) => of_stray(theme, planner, vehicle),
            (None, None) => Words::of("The picked vehicle is no longer on the map", theme.dim),
        };
        if let Some(occupancy) = vehicle.and_then(|vehicle| vehicle.occupancy) {
            words.list(live::occupancy(occupancy), Style::new(), theme.faint);
        }
        words
    };
    let mut fitting = [60, 28, 20, 14].map(words).into_iter().find(|words| words.width() <= room);
    let words = fitting.get_or_insert_with(|| words(10));
    if let Some(vehicle) = vehicle {
        let mut longer = words.clone();
        let source = if vehicle.is_reported { "reported position" } else { "position worked out" };
        longer.list(source, theme.dim, theme.faint);
        if longer.width() <= room {
            return Some(longer);
        }
    }
    fitting
}

fn of_run(theme: &Theme, planner: &Planner, next: &BoardEntry, is_on_map: bool, longest_name: u16) -> Words {
    let (timetable, run, call) = (planner.timetable(), &next.run, next.run.call(next.call));
    let destination = clip(BoardRow::new(timetable, BoardKind::Departures, next).other_end, longest_name);
    let mut words = badge(theme, run.line()).and(format!(" {}", names::towards(&destination)), theme.strong);
    if run.is_cancelled() {
        words.list("cancelled", theme.bad.patch(theme.strong), theme.faint);
        return words;
    }
    let present = planner.present();
    let is_last = next.call + 1 == run.calls().len();
    let (state, times) = if !is_on_map && is_last && call.arrival < present {
        ("ended at", call.arrival_times())
    } else if next.call == 0 {
        ("leaves", call.departure_times())
    } else if !is_last && (call.arrival..=call.departure).contains(&present) {
        ("at", call.departure_times())
    } else {
        ("next", call.arrival_times())
    };
    words.list(format!("{state} "), theme.dim, theme.faint);
    words.push(format!("{} ", clip(StopName::of(timetable, call.stop).station, longest_name)), Style::new());
    let writer = TimeWriter::of_calls(timetable, planner.user.settings.clock, planner.search.date, [(run, call)]);
    words.append(time::brief(theme, &writer.call(run, &call, times), theme.strong));
    words
}

fn of_stray(theme: &Theme, planner: &Planner, vehicle: &Vehicle) -> Words {
    let line = line_of(planner.timetable(), vehicle);
    let mut words = line.map_or_else(Words::new, |line| badge(theme, line).and(" ", theme.dim));
    words.push(vehicle.label.as_ref().map_or("A vehicle".to_owned(), |label| format!("Vehicle {label}")), theme.strong);
    words.list("on no known trip", theme.dim, theme.faint);
    words
}
