//! Events change the model and yield effects. Nothing here waits, reads a clock or touches a file.

mod ahead;
mod alerts;
mod board;
mod carry_over;
mod change_list;
mod changes;
mod clock;
mod date;
mod delay;
mod demonstration;
mod dialogs;
mod edition;
mod favourites;
mod find;
mod journey_map;
mod keys_needed;
mod line;
mod lists;
mod live_offer;
mod new_stops;
mod options;
mod other_run;
mod palette;
mod picker;
mod plan;
mod point;
mod prompt;
mod questions;
mod reach;
mod reach_questions;
mod replies;
mod ride;
mod season;
mod shared;
mod simulation;
mod step;
mod stray;
mod streets_offer;
mod traffic;
mod trip;
mod year;

use crossterm::event::KeyEvent;
use ratatui::layout::Size;

use super::input::action::{Action, View};
use super::input::key_event;
use super::input::keys;
use super::input::pointer::{Gesture, Target};
use super::jobs::load;
use super::message::{Effect, Event, Generation, Post, Queue, Reply, Timer};
use super::model::change_list::Tab;
use super::model::dialog::Leaving;
use super::model::{App, Loading, Notice, Outbox, Planner, Tone};
use super::paint::theme::Display;
use super::state::launch::Launch;
use crate::app::user::settings::Theme;
use crate::base::progress::Progress;
use crate::timetable::Moment;

impl App {
    pub fn new(display: Display, theme: Theme, size: Size) -> Self {
        Self { display, theme, size, generation: Generation::default(), loading: None, planner: None }
    }

    /// Starts to open a timetable. The present one stays until that has worked.
    pub fn open(&mut self, launch: Launch) -> Effect {
        self.generation.opened += 1;
        let (generation, progress) = (self.generation, Progress::new());
        let shelf = self.planner.as_ref().map(|planner| &planner.user.shelf);
        self.loading = Some(Loading { what: load::title_of(&launch, shelf), progress: progress.clone() });
        let job = move |post: Post, progress: &Progress| post(Event::Loaded(generation, load::open(&launch, progress)));
        Effect::Work(Queue::Load, progress.clone(), Box::new(move |post| job(post, &progress)))
    }

    pub fn update(&mut self, event: Event, now: Moment) -> Vec<Effect> {
        if let Event::Resize(size) = event {
            self.size = size;
        }
        match (event, &mut self.planner) {
            (Event::Loaded(generation, outcome), _)
                if generation == self.generation && self.loading.take().is_some() =>
            {
                match outcome {
                    Ok(loaded) => self.planner.insert(Box::new(Planner::new(generation, *loaded))).start(),
                    Err(error) => match &mut self.planner {
                        Some(planner) => planner.fail_to_open(&error),
                        None => return vec![Effect::Quit(Err(error))],
                    },
                }
            }
            (Event::Key(key), _) if self.loading.is_some() => {
                return self.while_loading(action_of(&self.scopes(), key));
            }
            (Event::Mouse(Gesture::Click(Some(Target::Key(action)))), _) if self.loading.is_some() => {
                return self.while_loading(Some(action));
            }
            (event @ Event::Reply(..), Some(planner)) => planner.handle(event, now),
            (event, Some(planner)) if self.loading.is_none() => planner.handle(event, now),
            _ => {}
        }
        self.settle()
    }

    fn while_loading(&mut self, action: Option<Action>) -> Vec<Effect> {
        let Some(loading) = self.loading.take_if(|_| action.is_some()) else { return Vec::new() };
        loading.progress.cancel();
        match &mut self.planner {
            None => return vec![Effect::Quit(Ok(()))],
            Some(planner) if action == Some(Action::Quit) => planner.leave(Leaving::Quit),
            Some(planner) => planner.tell(Tone::Remark, format!("Opening {} was cancelled", loading.what)),
        }
        self.settle()
    }

    /// Asks whatever the screen now needs, and hands over the effects.
    fn settle(&mut self) -> Vec<Effect> {
        let Some(planner) = &mut self.planner else { return Vec::new() };
        planner.size = self.size;
        planner.keep_time();
        planner.ask_what_is_needed();
        planner.act_on_deferred();
        planner.catch_up();
        if self.loading.is_none() {
            planner.move_on_if_unnoticed();
        }
        let Outbox { mut effects, next_timetable, next_edition } = std::mem::take(&mut planner.outbox);
        if let Some(launch) = next_timetable {
            effects.push(self.open(launch));
        } else if let Some(loaded) = next_edition {
            self.generation.opened += 1;
            let has_new_streets = loaded.has_new_streets;
            let mut next = Planner::new(self.generation, *loaded);
            next.carry_over(planner, has_new_streets);
            next.start();
            **planner = next;
            effects.extend(self.settle());
        }
        effects
    }
}

/// Ctrl-C means quit wherever nothing else claims it.
fn action_of(scopes: &[keys::Scope], key: KeyEvent) -> Option<Action> {
    keys::action(scopes, key).or_else(|| (key_event::name(key)? == "ctrl-c").then_some(Action::Quit))
}

/// The value so many places on in a ring of values.
fn cycled<T: Copy + PartialEq>(values: &[T], value: T, steps: isize) -> T {
    let index = values.iter().position(|&known| known == value).unwrap_or(0);
    values[(index.cast_signed() + steps).rem_euclid(values.len().cast_signed()).cast_unsigned()]
}

/// The next larger or smaller rung of a sorted ladder, or `value` itself at its end.
fn climbed<T: Copy + Ord>(ladder: impl DoubleEndedIterator<Item = T>, value: T, direction: isize) -> T {
    let mut ladder = ladder;
    if direction > 0 { ladder.find(|&rung| rung > value) } else { ladder.rfind(|&rung| rung < value) }.unwrap_or(value)
}

impl Planner {
    fn handle(&mut self, event: Event, now: Moment) {
        self.now = now;
        match event {
            Event::Key(key) if key_event::name(key).as_deref() == Some("ctrl-c") => self.places.typed_ahead.clear(),
            Event::Mouse(_) => self.places.typed_ahead.clear(),
            Event::Key(_) | Event::Paste(_)
                if !self.places.typed_ahead.is_empty() || self.needs_places_first(&event) =>
            {
                return self.places.typed_ahead.push_back(event);
            }
            _ => {}
        }
        self.react(event);
    }

    /// Acts on what was typed ahead, as far as the lists that it is meant for are there.
    fn catch_up(&mut self) {
        while self.places.typed_ahead.front().is_some_and(|event| !self.needs_places_first(event))
            && let Some(event) = self.places.typed_ahead.pop_front()
        {
            self.react(event);
            self.keep_time();
            self.ask_what_is_needed();
        }
    }

    fn react(&mut self, event: Event) {
        if matches!(event, Event::Key(_) | Event::Paste(_) | Event::Mouse(_)) {
            self.notice = None;
            self.deferred = None;
        }
        let may_step = matches!(event, Event::Key(_) | Event::Mouse(_) | Event::Timer(Timer::Play));
        let date = self.search.date;
        match event {
            Event::Key(key) if self.demonstration.is_some() => match action_of(&self.scopes(), key) {
                Some(Action::Suspend) => self.act(Action::Suspend),
                Some(Action::Quit) => self.act(Action::Quit),
                _ => self.end_demonstration(),
            },
            Event::Mouse(_) if self.demonstration.is_some() => self.end_demonstration(),
            Event::Key(key) if self.type_key(key) => {}
            Event::Key(key) => match action_of(&self.scopes(), key) {
                Some(action) => self.act(action),
                None => self.take_stray_key(key),
            },
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(gesture) => self.gesture(gesture),
            Event::Timer(Timer::Clock(elapsed)) => self.tick(elapsed),
            Event::Timer(Timer::Play) => self.play_on(),
            Event::Reply(asked, reply) if self.generation.takes(&reply, asked) => self.receive(*reply),
            Event::Timer(Timer::Redraw(_)) | Event::Resize(_) | Event::Reply(..) | Event::Loaded(..) => {}
        }
        if may_step {
            self.days.left = (self.search.date != date).then_some(date);
        }
    }

    fn act(&mut self, action: Action) {
        if action != Action::Remove {
            self.changes.offered_removal = None;
        }
        if !self.dialogs.is_empty() {
            return self.act_in_dialog(action);
        }
        if self.act_on_point(action) {
            return;
        }
        let is_taken = match self.view {
            View::Plan => self.act_in_plan(action),
            View::Season => self.act_in_season(action),
            View::Board => self.act_in_board(action),
            View::Reach => self.act_in_reach(action),
            View::Changes => self.act_in_changes(action),
            View::Year => self.act_in_year(action),
            View::Live => self.act_in_live(action),
        };
        if !is_taken {
            self.act_anywhere(action);
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        if let Gesture::Turn(action) = gesture {
            return self.act(action);
        }
        if !self.dialogs.is_empty() && self.click_in_dialog(gesture) {
            return;
        }
        match (gesture, self.view) {
            (Gesture::Click(Some(Target::Key(action))), _) => self.act(action),
            (Gesture::Click(Some(Target::Date(date))), _) => self.go_to(date),
            (Gesture::Click(Some(Target::Minute(minute))), _) => self.go_to_minute(minute),
            (Gesture::Click(Some(Target::Ride(ride))), _) => self.plan.ride = ride,
            (Gesture::Click(Some(Target::Row(index))), View::Plan) => self.select_journey(index),
            (Gesture::Click(Some(Target::Row(index))), View::Season) => self.plan_journey_of_day(index),
            (Gesture::Click(Some(Target::Row(index))), View::Board) => self.click_board_row(index),
            (Gesture::Click(Some(Target::Row(index))), View::Changes) => self.changes.list.select(index),
            (Gesture::Click(Some(Target::Tab(index))), View::Changes) => self.changes.list.show(Tab::ALL[index]),
            (Gesture::Click(Some(Target::Row(index))), View::Year) => self.click_finding(index),
            (_, View::Plan) => self.gesture_in_plan(gesture),
            (_, View::Reach) => self.gesture_on_map(gesture),
            (_, View::Live) => self.gesture_in_live(gesture),
            _ => {}
        }
    }

    /// Adds to what this update has said already.
    fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        let text = text.into();
        self.notice = Some(match self.notice.take() {
            Some(said) if said.tone == Tone::Fault && said.text != text && said.text.len() < 400 => {
                Notice { text: format!("{}. {text}", said.text), tone: Tone::Fault }
            }
            _ => Notice { text, tone },
        });
    }

    /// Says why a key cannot act.
    fn refuse(&mut self, reason: impl Into<String>) {
        self.tell(Tone::Remark, reason);
    }

    /// A job whose replies come back to this planner.
    fn job(&self, work: impl FnOnce(&(dyn Fn(Reply) + Sync)) + Send + 'static) -> super::message::Job {
        let generation = self.generation;
        Box::new(move |post: Post| work(&|reply| post(Event::Reply(generation, Box::new(reply)))))
    }
}
