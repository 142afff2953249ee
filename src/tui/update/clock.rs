//! The clock's keys, its ticks, and how the search keeps up with it.

use std::time::Duration;

use super::climbed;
use crate::advice::around::Timing;
use crate::app::text::format;
use crate::timetable::{Moment, Seconds};
use crate::tui::input::action::{Action, View};
use crate::tui::model::Planner;
use crate::tui::model::clock::{ClockState, LIST_FRAME, Pace, minute_of};
use crate::tui::state::speed::Speed;

/// A clock that is started for a journey starts so long before it leaves.
const LEAD: Seconds = Seconds::minutes(2);

impl Planner {
    pub(super) fn act_on_clock(&mut self, action: Action) {
        match action {
            Action::RunClock if self.clock.pace == Pace::Running => self.set_pace(Pace::Paused),
            Action::RunClock => self.set_pace(Pace::Running),
            Action::Speed(direction) => {
                self.clock.speed = climbed(Speed::ALL.into_iter(), self.clock.speed, direction.into());
                if !self.clock.is_played() {
                    self.set_pace(Pace::Running);
                }
            }
            Action::StepClock(minutes) => {
                self.set_pace(Pace::Paused);
                let to = minute_of(self.clock.at) + Seconds::minutes(minutes.into());
                let leaving = self.journey_leaving_by(to).cloned();
                self.move_clock(leaving.as_ref().map_or(to, |journey| journey.departure));
                // The rider's first check is for the instant at which they set off.
                if let Some(journey) = leaving {
                    self.set_off(journey);
                    self.ask_for_rider();
                    self.move_clock(to);
                }
            }
            Action::Ride => self.toggle_ride(),
            _ => {}
        }
    }

    /// A clock that was off starts at the chosen time. If that is no time to leave at, it starts before the selected
    /// journey.
    pub(super) fn set_pace(&mut self, pace: Pace) {
        if !self.clock.is_on() {
            let selected = self.plan.selected().filter(|_| self.search.timing != Timing::LeaveAfter);
            let start = selected.map_or(self.present(), |row| minute_of(row.journey.departure) - LEAD);
            self.set_clock(pace, start);
        }
        self.clock.pace = pace;
    }

    /// Starts the clock afresh. A jump in time leaves the rider behind.
    pub(super) fn set_clock(&mut self, pace: Pace, at: Moment) {
        if at != self.clock.at {
            self.riding = None;
        }
        let simulation = &mut self.changes.simulation;
        (simulation.due, simulation.plotted) = (None, None);
        simulation.ticker.retain(|news| news.at <= at);
        let at = self.within_timetable(at);
        self.clock = ClockState { speed: self.clock.speed, ..ClockState::new(pace, at, self.clock.chosen) };
        self.search.timing = Timing::LeaveAfter;
        self.days.is_guessed = false;
        self.move_search();
    }

    pub(super) fn stop_clock(&mut self) {
        self.clock.pace = Pace::Off;
        self.changes.simulation.is_on = false;
        self.clock.chosen = self.search.wall();
    }

    fn within_timetable(&self, moment: Moment) -> Moment {
        let (zone, span) = (self.timetable().zone_at(&self.search.from.place), self.timetable().span());
        moment.clamp(zone.midnight(*span.start()), zone.end_of_day(*span.end()))
    }

    /// The clock halts at either end of the timetable.
    fn move_clock(&mut self, to: Moment) {
        self.clock.at = self.within_timetable(to);
        if self.clock.at != to {
            if self.clock.is_played() {
                self.clock.pace = Pace::Paused;
            } else {
                self.stop_clock();
            }
            self.refuse(format!("The clock has halted: the timetable runs from {}", format::span(self.timetable())));
        }
    }

    /// So much real time has passed since the last tick.
    pub(super) fn tick(&mut self, elapsed: Duration) {
        if !self.is_clock_running() || self.holds_clock() {
            return;
        }
        let gained = self.clock.fraction + elapsed * self.clock.speed.0;
        self.clock.fraction = Duration::new(0, gained.subsec_nanos());
        self.clock.rested += elapsed;
        self.advance_to(Moment(self.clock.at.0 + gained.as_secs().cast_signed()));
    }

    /// A disruption or a rescue is worked out for one instant, and would lie in the past if the clock went on meanwhile.
    fn holds_clock(&self) -> bool {
        let is_in_flux = self.changes.awaits_engine && (self.riding.is_some() || self.changes.simulation.is_on);
        is_in_flux || self.awaits_rider() || self.awaits_scene() || self.is_disruption_due()
    }

    /// Moves the clock, but no further than to the next disruption or to where the rider sets off. So the same things
    /// happen at the same times, however the ticks fall.
    fn advance_to(&mut self, until: Moment) {
        let simulation = &self.changes.simulation;
        let due = if simulation.is_on { simulation.due } else { None };
        let until = due.filter(|&due| due > self.clock.at).map_or(until, |due| due.min(until));
        match self.journey_leaving_by(until).cloned() {
            Some(journey) => {
                self.move_clock(journey.departure);
                self.set_off(journey);
            }
            None => self.move_clock(until),
        }
    }

    /// Sets the clock to a time that the user has chosen, or else the search to the clock's time.
    pub(super) fn keep_time(&mut self) {
        if self.clock.pace == Pace::RealTime {
            self.move_clock(self.now);
        }
        // A dialog may only be trying a date out.
        if !self.dialogs.is_empty() {
            return;
        }
        if self.search.timing != Timing::LeaveAfter {
            self.stop_clock();
        } else if self.search.wall() != self.clock.chosen {
            self.take_chosen_time();
        } else if self.clock.is_on() && self.is_ready_for_another_time() {
            self.move_search();
        }
    }

    fn take_chosen_time(&mut self) {
        let chosen = self.search.start_on(self.timetable(), self.search.date);
        if self.clock.is_played() {
            self.set_clock(self.clock.pace, chosen);
        } else if chosen == minute_of(self.now) {
            self.set_clock(Pace::RealTime, self.now);
        } else {
            self.stop_clock();
        }
    }

    /// A running clock lets each answer arrive before it asks for the next.
    fn is_ready_for_another_time(&self) -> bool {
        let is_awaited = match self.view {
            View::Plan | View::Changes | View::Live => self.plan.journeys.current().is_none(),
            View::Board => self.board.board.current().is_none(),
            _ => false,
        };
        self.view_follows_clock()
            && (self.clock.pace != Pace::Running || (self.clock.rested >= LIST_FRAME && !is_awaited))
    }

    fn move_search(&mut self) {
        let minute = minute_of(self.clock.at);
        self.search.set_instant(minute, self.world.timetable());
        let clock = &mut self.clock;
        if std::mem::replace(&mut clock.chosen, self.search.wall()) != self.search.wall() {
            clock.rested = Duration::ZERO;
        }
        clock.passed = minute.min(*clock.passed.start())..=minute.max(*clock.passed.end());
    }
}
