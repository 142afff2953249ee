//! Draws the model, one file a view.

mod alerts;
mod board;
mod changes;
mod chrome;
mod clock;
mod detail;
mod dialogs;
mod edition;
mod empty;
mod favourites;
mod find;
mod help;
mod hours;
mod journey_map;
mod layout;
mod legend;
mod line;
mod listing;
mod live;
mod network;
mod palette;
mod pattern;
mod permissions;
mod picker;
pub(super) mod plan;
mod reach;
mod rider;
mod rider_map;
mod season;
mod sheet;
mod sidebar;
mod status;
mod step;
mod steps;
mod street_map;
mod table;
mod ticker;
mod time;
mod track;
mod year;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::input::action::View;
use super::input::keys::Scope;
use super::input::pointer::Targets;
use super::model::dialog::Dialog;
use super::model::{App, Loading, Planner};
use super::paint::text::Words;
use super::paint::theme::Theme;
use super::paint::{Painter, floating, last_row, row, split_bottom, split_left, split_top};
use crate::app::user::settings;

/// Below this size nothing useful fits.
const SMALLEST: (u16, u16) = (30, 8);
const DELAY_BAR_ROWS: u16 = 3;

/// Returns what the mouse can hit, and where the caret is.
pub(crate) fn draw(app: &App, buffer: &mut Buffer) -> (Targets, Option<Position>) {
    let area = buffer.area;
    let dark = match app.planner.as_ref().map_or(app.theme, |planner| planner.user.settings.theme) {
        settings::Theme::Auto => None,
        chosen => Some(chosen == settings::Theme::Dark),
    };
    let theme = Theme::new(app.display, dark);
    let mut painter = Painter::new(buffer, theme);
    match (&app.loading, &app.planner) {
        _ if area.width < SMALLEST.0 || area.height < SMALLEST.1 => {
            painter.placard(area, &[("anyday needs a larger window".to_owned(), theme.dim)]);
        }
        (Some(loading), _) => draw_loading(&mut painter, area, loading),
        (None, Some(planner)) => draw_planner(&mut painter, area, planner),
        (None, None) => {}
    }
    let Painter { targets, caret, .. } = painter;
    theme.fit(buffer);
    (targets, caret)
}

fn draw_loading(painter: &mut Painter, area: Rect, loading: &Loading) {
    let theme = painter.theme;
    let middle = floating(area, 60, 7);
    painter.centre(row(middle, 0), &chrome::logo(&theme));
    painter.centre(row(middle, 2), &Words::of(format!("Opening {}", loading.what), theme.strong));
    let share = loading.progress.fraction();
    painter.gauge(row(middle, 4), share.unwrap_or(0.0));
    let rest = painter.right(row(middle, 5), &Words::of(share.map(chrome::percent).unwrap_or_default(), theme.dim));
    painter.text(rest, &loading.progress.stage(), theme.dim);
    chrome::hints(painter, last_row(area), &[Scope::Loading], |_| true);
}

fn draw_planner(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (header, rest) = split_top(area, 1);
    let (rest, footer) = split_bottom(rest, 1);
    chrome::header(painter, header, planner);
    let mut body = status::live_rows(painter, rest, planner);
    if planner.view == View::Live {
        body = rider::strip(painter, body, planner);
    }
    let body = ticker::draw(painter, body, planner);
    let (side, main) = split_left(body, layout::sidebar_width(planner.view, planner.size));
    let delay_bar = draw_view(painter, main, planner);
    if !planner.dialogs.is_empty() {
        painter.targets.keep_only_clicks();
    }
    if side.is_empty() {
        sheet::draw(painter, layout::sheet(body, planner.size), planner);
    } else {
        sidebar::draw(painter, side, planner);
    }
    for dialog in &planner.dialogs {
        let area = match dialog {
            Dialog::Delay(_) => delay_bar,
            Dialog::Options(_) => layout::sheet(body, planner.size),
            _ => body,
        };
        dialogs::draw(painter, area, planner, dialog);
    }
    let has_chips = status::chips(painter, last_row(body), planner);
    if !has_chips {
        find::pointer(painter, last_row(body), planner);
    }
    // A notice stands above the chips.
    let ticker_rows = rest.bottom() - body.bottom();
    chrome::footer(painter, split_bottom(area, u16::from(has_chips) + ticker_rows).0, footer, planner);
    let is_filtered = planner.view == View::Board && !planner.board.filter.is_empty();
    step::draw(painter, if has_chips || is_filtered { footer } else { last_row(body) }, planner);
}

/// Returns the rows that it has left free for the delay's bar, if that is open.
fn draw_view(painter: &mut Painter, area: Rect, planner: &Planner) -> Rect {
    let bar_rows = if matches!(planner.dialogs.last(), Some(Dialog::Delay(_))) { DELAY_BAR_ROWS } else { 0 };
    let (rest, bar) = split_bottom(area, bar_rows);
    match planner.view {
        View::Plan => return plan::draw(painter, area, planner, bar_rows),
        View::Season if planner.season.shows_hours => hours::draw(painter, rest, planner),
        View::Season => season::draw(painter, rest, planner),
        View::Board => board::draw(painter, rest, planner),
        View::Reach => reach::draw(painter, rest, planner),
        View::Year => year::draw(painter, rest, planner),
        View::Live => live::draw(painter, rest, planner),
        View::Changes => changes::draw(painter, rest, planner),
    }
    bar
}
