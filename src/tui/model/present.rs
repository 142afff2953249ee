//! The planner's present: the clock's instant, and the rider and the vehicles at it.

use std::time::Duration;

use super::clock::{LIST_FRAME, Pace};
use super::planner::Planner;
use super::ride::Riding;
use super::traffic::Pick;
use crate::advice::vehicles::Crowding;
use crate::app::report::rider::RiderWords;
use crate::engine::BoardEntry;
use crate::timetable::Moment;
use crate::tui::input::action::View;
use crate::tui::message::Timer;

impl Planner {
    /// The clock's instant, or the chosen date and time while it is off.
    pub fn present(&self) -> Moment {
        if self.clock.is_on() { self.clock.at } else { self.search.start_on(self.timetable(), self.search.date) }
    }

    /// How full the vehicles are.
    pub fn crowding(&self) -> Crowding<'_> {
        self.changes.live.crowding(self.now, self.present())
    }

    /// A running clock waits for a dialog, so that nothing slips away from under it.
    pub fn is_clock_running(&self) -> bool {
        self.clock.pace == Pace::Running && self.dialogs.is_empty()
    }

    pub fn clock_timer(&self) -> Option<Timer> {
        let shows_vehicles = self.view == View::Live;
        let frame = self.clock.speed.frame();
        match self.clock.pace {
            Pace::RealTime if shows_vehicles => Some(Timer::Redraw(Duration::from_secs(1))),
            Pace::RealTime => Some(Timer::Redraw(Duration::from_secs(60 - self.now.0.rem_euclid(60).cast_unsigned()))),
            _ if !self.is_clock_running() => None,
            _ => Some(Timer::Clock(if shows_vehicles { frame } else { frame.max(LIST_FRAME) })),
        }
    }

    /// The other views are about whole days, and their answers take too long to be asked for every minute.
    pub fn view_follows_clock(&self) -> bool {
        !matches!(self.view, View::Season | View::Reach | View::Year)
    }

    /// The rider, unless the user has selected another journey than theirs.
    pub fn riding_shown(&self) -> Option<&Riding> {
        // A table from before the rider set off has no row of theirs yet.
        let is_listed = self.plan.rows().iter().any(|row| row.is_ridden);
        let is_another_selected = is_listed && self.plan.selected().is_some_and(|row| !row.is_ridden);
        if self.view == View::Plan && is_another_selected { None } else { self.riding.as_ref() }
    }

    pub fn rider_words<'a>(&'a self, riding: &'a Riding) -> RiderWords<'a> {
        let (timetable, clock) = (self.timetable(), self.user.settings.clock);
        RiderWords { timetable, clock, rider: &riding.prospect.rider, now: self.present() }
    }

    /// The picked vehicle's run as it now goes, and its next call. The run may have ended, or be cancelled.
    pub fn picked_run(&self) -> Option<BoardEntry> {
        let Some(Pick::Run(picked)) = &self.traffic.picked else { return None };
        let run = self.engine().run(&picked.name())?;
        let last = run.calls().len() - 1;
        let next = self.traffic.picked_vehicle().and_then(|(_, vehicle)| vehicle.next_call);
        let next = next.or_else(|| run.calls().position(|call| call.departure >= self.present()));
        Some(BoardEntry { call: next.map_or(last, |next| next.min(last)), run })
    }
}
