//! Setting a rider off, and keeping their journey true to the changes in force.

use crate::advice::rider::{Onward, Rider, Whereabouts};
use crate::advice::rows::{Fate, Row};
use crate::advice::times;
use crate::engine::{Journey, Run};
use crate::timetable::{Moment, Seconds};
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::jobs::rider::RiderQuestion;
use crate::tui::jobs::{Answered, Pair, Slot};
use crate::tui::model::clock::Pace;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::ride::{Prospect, Riding};
use crate::tui::model::simulation::ForRider;
use crate::tui::model::{Planner, Tone};

/// A rider who has arrived is shown for so many real seconds, and for no less than this by the clock.
const FAREWELL: (u32, Seconds) = (4, Seconds::minutes(2));

impl Planner {
    /// The selected row, unless another view has left it behind from an earlier search.
    fn row_to_ride(&self) -> Option<&Row> {
        let (question, _) = self.plan.journeys.held.as_ref()?;
        self.plan.selected().filter(|row| question.pair.has_same_ends(&self.pair()) && !row.is_ridden)
    }

    pub(super) fn toggle_ride(&mut self) {
        if self.riding_shown().is_some() {
            self.riding = None;
            return self.tell(Tone::Done, "The ride is over");
        }
        let Some(Row { journey, fate, .. }) = self.row_to_ride().cloned() else {
            return self.refuse(format!("Select a journey first; {} lists them", key_for(Action::Show(View::Plan))));
        };
        if !self.clock.is_on() {
            self.set_clock(Pace::Running, journey.departure - Seconds::minutes(1));
        } else if journey.arrival <= self.present() {
            return self.refuse("This journey is over");
        } else if journey.departure < self.present() && matches!(fate, Fate::Broken(_)) {
            return self.refuse("This journey has left, and no longer works");
        }
        self.set_off(journey);
    }

    pub(super) fn set_off(&mut self, journey: Journey) {
        let promised = journey.arrival;
        let prospect = Prospect { rider: Rider::new(journey), setback: None };
        self.riding = Some(Riding {
            ends: [self.search.from.place.clone(), self.search.to.place.clone()],
            promised,
            before_check: prospect.clone(),
            prospect,
            was_tried: false,
            check: Slot::default(),
        });
    }

    /// The selected journey, if a played clock would set a rider off on it by `until`. The real time sets nobody off,
    /// since the planner cannot know that the user has left.
    pub(super) fn journey_leaving_by(&self, until: Moment) -> Option<&Journey> {
        let is_in_sight = matches!(self.view, View::Plan | View::Live);
        let journey = &self.row_to_ride()?.journey;
        let is_free = self.riding.is_none() && self.demonstration.is_none();
        (is_free && is_in_sight && (self.clock.at..=until).contains(&journey.departure)).then_some(journey)
    }

    /// The call from which a new delay holds. Once the day is under way, what a run has done stays done.
    pub(super) fn first_call_to_delay(&self, run: &Run) -> usize {
        if self.clock.is_played() || self.riding.is_some() {
            run.calls().position(|call| call.arrival > self.present()).unwrap_or(0)
        } else {
            0
        }
    }

    fn is_ride_over(&self, riding: &Riding) -> bool {
        let rider = &riding.prospect.rider;
        let farewell = if self.clock.is_played() { self.clock.speed.over(FAREWELL.0) } else { Seconds::ZERO };
        let is_gone = match rider.whereabouts(self.present() - farewell.max(FAREWELL.1)) {
            Whereabouts::Arrived => true,
            Whereabouts::Stranded(_) => self.demonstration.is_some(),
            _ => false,
        };
        let has_other_ends = [&self.search.from.place, &self.search.to.place] != riding.ends.each_ref();
        !self.clock.is_on() || (self.dialogs.is_empty() && (is_gone || has_other_ends))
    }

    /// The rider's journey is checked once for each engine.
    pub(super) fn ask_for_rider(&mut self) {
        if self.riding.as_ref().is_some_and(|riding| self.is_ride_over(riding)) {
            self.riding = None;
        }
        let (present, listed, engine) = (self.present(), self.listed_pair(), self.changes.engine.clone());
        let is_tried = self.dialogs.iter().any(|dialog| matches!(dialog, Dialog::Delay(_)));
        let Some(riding) = &mut self.riding else { return };
        let last = riding.check.asked.as_ref();
        if last.is_some_and(|last| last.pair.engine == engine) {
            riding.was_tried &= is_tried || self.changes.awaits_engine;
            return;
        }
        // Stepping the clock back does not undo what the rider has done.
        let at = last.map_or(present, |last| last.at.max(present));
        if last.is_none_or(|last| last.at != at) && !riding.was_tried {
            riding.before_check = riding.prospect.clone();
        }
        riding.was_tried = is_tried;
        let [from, to] = riding.ends.clone();
        let pair = Pair { engine, from, to, options: listed.options };
        let question = RiderQuestion { pair, rider: riding.before_check.rider.clone(), at };
        self.ask(question, |planner| &mut planner.riding.as_mut().expect("there is a rider to ask for").check);
    }

    pub(super) fn awaits_rider(&self) -> bool {
        self.riding.as_ref().is_some_and(|riding| riding.check.current().is_none())
    }

    pub(super) fn receive_rider(&mut self, (question, onward): Answered<RiderQuestion>) {
        let Some(riding) = self.riding.as_mut().filter(|riding| riding.check.asked.as_ref() == Some(&question)) else {
            return;
        };
        let Onward { rider, setback } = onward.clone();
        let is_broken = setback.is_some();
        let later = times::whole_minutes(riding.prospect.rider.journey.arrival, rider.journey.arrival);
        // A rider who is no longer stranded has put that setback behind them.
        let before = &riding.before_check;
        let stands = before.rider.stranded_after.is_some() == rider.stranded_after.is_some();
        let setback = setback.or_else(|| if stands { before.setback.clone() } else { None });
        riding.prospect = Prospect { rider, setback };
        let news = self.changes.simulation.ticker.front_mut().filter(|news| news.for_rider == ForRider::Unknown);
        if let Some(news) =
            news.filter(|news| question.pair.engine.changes().contains(&news.disruption.mishap.change()))
        {
            news.for_rider = if is_broken { ForRider::Broken } else { ForRider::Later(later) };
        }
        riding.check.held = Some((question, onward));
        // The rescue may lead off the map.
        if is_broken && !self.traffic.is_moved {
            self.traffic.fitted_to = None;
        }
        if is_broken && !self.is_rider_told_of() {
            self.tell_of_setback();
        }
    }

    /// Whether the screen tells of the rider in any case.
    fn is_rider_told_of(&self) -> bool {
        match self.view {
            View::Live => true,
            View::Plan => self.riding_shown().is_some() && !self.plan.shows_map,
            _ => false,
        }
    }

    fn tell_of_setback(&mut self) {
        let Some(riding) = &self.riding else { return };
        let (words, Some(setback)) = (self.rider_words(riding), &riding.prospect.setback) else { return };
        let way = words.rescue(setback).zip(words.arrival());
        let way = way.map_or("there is no way on".to_owned(), |(way, arrival)| format!("{way}, arrive {arrival}"));
        self.tell(Tone::Remark, format!("{}; {way}", words.why(setback)));
    }
}
