//! Times the frames of the Live view, without a terminal.

use std::io;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::Result;
use chrono::NaiveDate;
use ratatui::layout::Size;
use ratatui::{Terminal, TerminalOptions, Viewport};
use ratatui_crossterm::CrosstermBackend;

use super::input::action::{Action, View};
use super::input::pointer::{Gesture, Target};
use super::jobs::load::{self, Environment};
use super::message::{Effect, Event, Generation, Queue, Timer};
use super::model::{App, Loading};
use super::paint::theme::Display;
use super::state::launch::Launch;
use super::view;
use crate::app::session::source::Source;
use crate::app::user::settings::Theme;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::timetable::{Moment, Seconds};

const SCREEN: Size = Size::new(200, 55);
const TICK: Duration = Duration::from_millis(66);

/// What a run of the clock over the whole network has cost.
pub(crate) struct Frames {
    /// Those of the last frame.
    pub vehicles: usize,
    /// Each is a tick, the drawing, and the bytes for the terminal.
    pub still: Vec<Duration>,
    /// The same with a step of the map, which has its lines drawn again.
    pub panned: Vec<Duration>,
    /// This is a worker's job, and no part of a frame.
    pub gathering: Vec<Duration>,
}

struct Headless {
    app: App,
    now: Moment,
    /// Those that are not done yet.
    effects: Vec<Effect>,
    gathering: Vec<Duration>,
}

/// Runs the clock from 08:00 on a date, on a screen of 200 by 55 cells.
pub(crate) fn frames(engine: &Engine, date: NaiveDate, count: usize, progress: &Progress) -> Result<Frames> {
    progress.begin("Drawing frames", 0);
    let now = engine.timetable().clock().midnight(date) + Seconds::hours(8);
    let source = Source { opened: engine.clone().into(), known: Default::default(), entry: None };
    let environment = Environment {
        settings: Default::default(),
        user_data: Default::default(),
        shelf: Default::default(),
        faults: Vec::new(),
        now,
    };
    let launch = Launch { date: Some(date.to_string()), at: Some("8:00".to_owned()), ..Launch::default() };
    let loaded = load::assemble(&launch, source, environment)?;
    let mut app = App::new(Display::default(), Theme::Auto, SCREEN);
    app.loading = Some(Loading { what: String::new(), progress: Progress::new() });
    let mut planner = Headless { app, now, effects: Vec::new(), gathering: Vec::new() };
    planner.send(Event::Loaded(Generation::default(), Ok(loaded)));
    for action in [Action::Show(View::Live), Action::Fit, Action::RunClock] {
        planner.act(action);
        planner.work();
    }

    let options = TerminalOptions { viewport: Viewport::Fixed(SCREEN.into()) };
    let mut screen = Terminal::with_options(CrosstermBackend::new(io::sink()), options)?;
    let mut frame = |pan: Option<Action>| -> Result<Duration> {
        progress.check()?;
        let started = Instant::now();
        pan.into_iter().for_each(|pan| planner.act(pan));
        planner.send(Event::Timer(Timer::Clock(TICK)));
        view::draw(&planner.app, screen.current_buffer_mut());
        screen.flush()?;
        screen.swap_buffers();
        let took = started.elapsed();
        planner.work();
        Ok(took)
    };
    let still = (0..count).map(|_| frame(None)).collect::<Result<_>>()?;
    let pans = [1, -1].into_iter().cycle().take(count / 10);
    let panned = pans.map(|east| frame(Some(Action::Pan(east, 0)))).collect::<Result<_>>()?;
    let vehicles = planner.app.planner.map_or(0, |planner| planner.traffic.vehicles.len());
    Ok(Frames { vehicles, still, panned, gathering: planner.gathering })
}

impl Headless {
    fn send(&mut self, event: Event) {
        self.effects.extend(self.app.update(event, self.now));
    }

    fn act(&mut self, action: Action) {
        self.send(Event::Mouse(Gesture::Click(Some(Target::Key(action)))));
    }

    /// Does the jobs whose answers the view draws, and drops all other effects.
    fn work(&mut self) {
        while !self.effects.is_empty() {
            let Effect::Work(queue @ (Queue::Changes | Queue::Journeys | Queue::Fleet), _, job) =
                self.effects.remove(0)
            else {
                continue;
            };
            let (sender, events) = mpsc::channel();
            let started = Instant::now();
            job(&|event| _ = sender.send(event));
            if queue == Queue::Fleet {
                self.gathering.push(started.elapsed());
            }
            events.try_iter().for_each(|event| self.send(event));
        }
    }
}
