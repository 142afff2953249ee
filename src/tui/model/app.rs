//! The program as a whole: a planner, a timetable that is being opened, or both.

use std::time::Duration;

use ratatui::layout::Size;

use super::planner::Planner;
use crate::app::user::settings::Theme;
use crate::base::progress::Progress;
use crate::tui::input::action::View;
use crate::tui::input::keys::Scope;
use crate::tui::message::{Generation, Timer};
use crate::tui::paint::theme::Display;

pub(crate) struct App {
    pub display: Display,
    /// The theme until a planner is open.
    pub theme: Theme,
    pub size: Size,
    pub generation: Generation,
    /// It covers the planner, which is still there if the loading fails.
    pub loading: Option<Loading>,
    pub planner: Option<Box<Planner>>,
}

pub(crate) struct Loading {
    pub what: String,
    pub progress: Progress,
}

impl App {
    /// Where keys are looked up, in order.
    pub fn scopes(&self) -> Vec<Scope> {
        match &self.planner {
            Some(planner) if self.loading.is_none() => planner.scopes(),
            _ => vec![Scope::Loading],
        }
    }

    /// The timers that should run. With none, the planner sleeps until a key comes.
    pub fn timers(&self) -> Vec<Timer> {
        let often = Timer::Redraw(Duration::from_millis(100));
        let (Some(planner), None) = (&self.planner, &self.loading) else { return vec![often] };
        let wanted = [
            (often, planner.preparing.is_some() || planner.view == View::Season && planner.season.progress().is_some()),
            (often, planner.catalogue.is_loading() || planner.edition.is_updating()),
            (Timer::Redraw(Duration::from_secs(1)), !planner.changes.live.feeds.is_empty()),
            (Timer::Play, planner.days.is_playing),
        ];
        wanted
            .into_iter()
            .filter_map(|(timer, is_wanted)| is_wanted.then_some(timer))
            .chain(planner.clock_timer())
            .collect()
    }
}
