//! Derives from the model what the screen needs, and asks for whatever has changed.

use crate::advice::around::{Around, Timing};
use crate::advice::listing::Selection;
use crate::base::progress::Progress;
use crate::tui::input::action::View;
use crate::tui::jobs::day::DayQuestion;
use crate::tui::jobs::fallbacks::FallbackQuestion;
use crate::tui::jobs::journeys::JourneysQuestion;
use crate::tui::jobs::season::{self, NearestDayQuestion};
use crate::tui::jobs::{Pair, Slot};
use crate::tui::message::{Effect, Queue, Reply, Routed};
use crate::tui::model::Planner;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::views::Paging;
use crate::tui::view;

impl Planner {
    pub(super) fn ask_what_is_needed(&mut self) {
        let changes = self.changes_question();
        self.changes.awaits_engine |= self.changes.next_engine.asked.as_ref() != Some(&changes);
        self.ask(changes, |planner| &mut planner.changes.next_engine);
        self.ask_for_rider();
        self.ask_for_scene();
        self.ask_for_disruption();
        match self.view {
            View::Plan | View::Live => {
                self.ask_for_journeys();
                self.keep_journey_map();
            }
            View::Changes => {
                self.ask_for_journeys();
                self.ask_for_impact();
            }
            View::Season => {
                let question = DayQuestion { pair: self.pair(), date: self.search.date, pinned: self.compared_day() };
                self.ask(question, |planner| &mut planner.season.day);
            }
            View::Board => self.ask_for_board(),
            View::Reach => self.ask_for_reach(),
            View::Year => self.ask_for_year(),
        }
        if let Some(question) = self.places_question() {
            self.ask(question, |planner| &mut planner.places.matches);
        }
        self.ask_for_feeds();
        self.keep_traffic();
        self.ask_for_nearest_day();
        self.ask_for_season();
        self.ask_for_step();
    }

    pub(super) fn ask<Q: Routed>(&mut self, question: Q, slot: fn(&mut Self) -> &mut Slot<Q>) {
        if slot(self).asked.as_ref() == Some(&question) {
            return;
        }
        slot(self).asked = Some(question.clone());
        let progress = Progress::new();
        let watched = progress.clone();
        let job = self.job(move |reply| {
            let answer = question.answer(&watched);
            if Q::IS_QUICK || !watched.is_cancelled() {
                reply(Q::REPLY((question, answer)));
            }
        });
        self.outbox.effects.push(Effect::Work(Q::QUEUE, progress, job));
    }

    fn ask_for_journeys(&mut self) {
        let (pair, timing, at) = (self.pair(), self.search.timing, self.search.pivot(self.timetable()));
        let asked = self.plan.journeys.asked.as_ref();
        let is_same_request = |asked: &JourneysQuestion| {
            let is_same_time = asked.around.at == at || self.clock.has_moved(asked.around.at, at);
            asked.pair.has_same_ends(&pair) && asked.around.timing == timing && is_same_time
        };
        if !asked.is_some_and(is_same_request) {
            self.plan.paging = Paging::default();
        }
        if !asked.is_some_and(|asked| is_same_request(asked) && asked.pair.options == pair.options) {
            self.plan.own = None;
            self.plan.other_run.asked = None;
        }
        let page = usize::from(view::plan::table_rows(self.size)).max(4);
        let (before, after) = self.plan.paging.stretches(page, timing != Timing::LeaveAfter);
        let selection =
            if self.plan.shows_all { Selection::Pareto } else { Selection::Advice(self.user.settings.profile) };
        let around = Around { timing, at, before, after };
        let is_flipped = self.changes.shows_schedule;
        let question = JourneysQuestion {
            pair,
            around,
            selection,
            own: self.plan.own.clone(),
            ridden: self.riding.as_ref().map(|riding| riding.prospect.rider.journey.clone()),
            is_flipped,
            listings: self.plan.listings.clone(),
        };
        self.ask(question, |planner| &mut planner.plan.journeys);
        self.look_ahead();
        // A fast clock outdates each table as soon as it is there.
        if (self.plan.journeys.current().is_some() || self.is_clock_running())
            && let Some(row) = self.plan.selected()
        {
            let question = FallbackQuestion::about(self.pair(), !self.plan.shows_all, row);
            self.ask(question, |planner| &mut planner.plan.fallbacks);
        }
    }

    fn ask_for_nearest_day(&mut self) {
        let is_empty = match self.view {
            View::Plan => self
                .plan
                .journeys
                .current()
                .map(|answer| answer.as_ref().is_ok_and(|listing| listing.emptiness.is_some())),
            View::Season => {
                self.season.day.current().map(|answer| answer.as_ref().is_ok_and(|day| day.emptiness.is_some()))
            }
            _ => Some(false),
        };
        if is_empty == Some(true) {
            self.ask(NearestDayQuestion { pair: self.pair(), date: self.search.date }, |planner| {
                &mut planner.days.nearest
            });
        } else if self.days.nearest.asked.take().is_some() {
            // An empty job stops the search under way.
            self.outbox.effects.push(Effect::Work(Queue::NearestDay, Progress::new(), Box::new(|_| {})));
        }
    }

    /// Outside its own view the season only shades the calendar, so it waits for whatever matters more.
    fn ask_for_season(&mut self) {
        let pair = self.pair();
        // Live data changes with every poll, and shading a calendar is not worth a whole season each time.
        let ignores_changes = self.view != View::Season && !self.changes.live.feeds.is_empty();
        let is_same = |asked: &Pair| asked.has_same_ends(&pair) && asked.options == pair.options;
        let still_holds = |asked: &Pair| is_same(asked) && (ignores_changes || asked.engine == pair.engine);
        if self.season.asked.as_ref().is_some_and(|(asked, progress)| still_holds(asked) && !progress.is_cancelled()) {
            return;
        }
        if let Some((asked, progress)) = &self.season.asked {
            progress.cancel();
            if !is_same(asked) {
                self.season.answer = None;
            }
        }
        let is_in_flux =
            self.changes.simulation.is_on || matches!(self.dialogs.last(), Some(Dialog::Picker(_) | Dialog::Delay(_)));
        // It would take half the cores from preprocessing.
        let is_calm = !is_in_flux && self.preparing.is_none() && self.plan.journeys.current().is_some();
        if self.view == View::Season || (self.view == View::Plan && is_calm) {
            let progress = Progress::new();
            self.season.asked = Some((pair.clone(), progress.clone()));
            self.season.is_awaited = true;
            let watched = progress.clone();
            let job =
                self.job(move |reply| season::survey(&pair, &watched, |news| reply(Reply::Season(pair.clone(), news))));
            self.outbox.effects.push(Effect::Work(Queue::Season, progress, job));
        }
    }
}
