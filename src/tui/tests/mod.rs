//! The planner without a terminal: jobs run on the spot, and frames are drawn into memory.

mod addresses;
mod advice;
mod ahead;
mod alerts;
mod behaviour;
mod board;
mod changes;
mod clock;
mod edition;
mod fares;
mod find;
mod impact;
mod layout;
mod line;
mod manual;
mod palette;
mod random;
mod reach;
mod ride;
mod screens;
mod season;
mod streets;
mod traffic;
mod year;

use std::collections::VecDeque;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use chrono::NaiveDate;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::input::action::View;
use super::input::key_event;
use super::input::keys;
use super::input::pointer::Pointer;
use super::jobs::load::{self, Environment, Loaded};
use super::message::{Effect, Event, Generation, Job, Queue, Reply};
use super::model::{App, Loading, Planner};
use super::paint::text::width;
use super::paint::theme::Display;
use super::state::launch::Launch;
use super::view;
use crate::app::session::source::{DEMO, Source};
use crate::app::user::data::KnownTimetable;
use crate::app::user::settings::Theme;
use crate::base::progress::Progress;
use crate::demo;
use crate::engine::Engine;
use crate::timetable::Moment;

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let engine = Engine::new(demo::timetable(TODAY));
    engine.preprocess(&Progress::new()).unwrap();
    engine
});

struct Rig {
    app: App,
    now: Moment,
    pointer: Pointer,
    /// Jobs that have not run yet, with their queue.
    waiting: VecDeque<(Option<Queue>, Job)>,
    /// Jobs that never run, since they may download.
    withheld: Vec<(Queue, Progress)>,
    /// Whether jobs run only when a test says so.
    is_slow: bool,
    /// Whether files that the keys name are really read and written.
    uses_files: bool,
    copied: Vec<String>,
    has_quit: bool,
}

fn key(name: &str) -> KeyEvent {
    let (name, modifiers) =
        name.strip_prefix("ctrl-").map_or((name, KeyModifiers::NONE), |rest| (rest, KeyModifiers::CONTROL));
    let named = key_event::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, code)| code);
    KeyEvent::new(named.unwrap_or_else(|| KeyCode::Char(name.parse().expect("one character"))), modifiers)
}

impl Rig {
    /// The demo at 08:00 on [`TODAY`].
    fn new(width: u16, height: u16) -> Self {
        Self::launched(&Launch::default(), width, height).unwrap()
    }

    fn between(from: &str, to: &str, width: u16, height: u16) -> Self {
        Self::launched(&Launch { from: Some(from.into()), to: Some(to.into()), ..Launch::default() }, width, height)
            .unwrap()
    }

    fn launched(launch: &Launch, width: u16, height: u16) -> anyhow::Result<Self> {
        Self::on(ENGINE.clone(), launch, width, height)
    }

    fn on(engine: Engine, launch: &Launch, width: u16, height: u16) -> anyhow::Result<Self> {
        let source = Source {
            opened: engine.into(),
            known: KnownTimetable { sources: vec![DEMO.into()], ..KnownTimetable::default() },
            entry: None,
        };
        Ok(Self::with(load::assemble(launch, source, Self::environment())?, width, height))
    }

    fn environment() -> Environment {
        let now = ENGINE.timetable().clock().moment(TODAY.and_hms_opt(8, 0, 0).unwrap());
        let (settings, user_data, shelf, faults) = Default::default();
        Environment { settings, user_data, shelf, faults, now }
    }

    fn with(loaded: Box<Loaded>, width: u16, height: u16) -> Self {
        let now = loaded.now;
        let mut app = App::new(Display::default(), Theme::Auto, Size::new(width, height));
        app.loading = Some(Loading { what: DEMO.into(), progress: Progress::new() });
        let (pointer, waiting, withheld, copied) = Default::default();
        let mut rig =
            Self { app, now, pointer, waiting, withheld, is_slow: false, uses_files: false, copied, has_quit: false };
        rig.send(Event::Loaded(Generation::default(), Ok(loaded)));
        rig
    }

    fn planner(&self) -> &Planner {
        self.app.planner.as_ref().unwrap()
    }

    fn send(&mut self, event: Event) -> &mut Self {
        for effect in self.app.update(event, self.now) {
            match effect {
                // Downloading and keeping settings would touch the network and the user's own folders.
                Effect::Work(queue, progress, _) if queue.downloads() => self.withheld.push((queue, progress)),
                Effect::Keep(_) | Effect::Poll { .. } | Effect::Suspend => {}
                Effect::Work(queue, _, job) => {
                    self.waiting.retain(|(waiting, _)| *waiting != Some(queue));
                    self.waiting.push_back((Some(queue), job));
                }
                Effect::File(job) => self.waiting.extend(self.uses_files.then_some((None, job))),
                Effect::Copy(text) => self.copied.push(text),
                Effect::Quit(_) => self.has_quit = true,
            }
        }
        if !self.is_slow {
            // Looking ahead goes by the clock, so it is left to its own tests.
            self.work(|rig, queue| {
                queue != Queue::Ahead && (queue != Queue::Season || rig.planner().view == View::Season)
            });
        }
        self
    }

    fn reply(&mut self, reply: Reply) -> &mut Self {
        self.send(Event::Reply(Generation::default(), Box::new(reply)))
    }

    /// Runs the waiting jobs of the queues that are `wanted`.
    fn work(&mut self, wanted: impl Fn(&Self, Queue) -> bool) -> &mut Self {
        while let Some(index) = self.waiting.iter().position(|(queue, _)| queue.is_none_or(|queue| wanted(self, queue)))
        {
            let events = Mutex::new(Vec::new());
            self.waiting.remove(index).unwrap().1(&|event| events.lock().unwrap().push(event));
            events.into_inner().unwrap().into_iter().for_each(|event| _ = self.send(event));
        }
        self
    }

    /// Keys as the key table names them, with spaces between.
    fn press(&mut self, names: &str) -> &mut Self {
        names.split(' ').fold(self, |rig, name| rig.send(Event::Key(key(name))))
    }

    fn write(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |rig, letter| rig.send(Event::Key(KeyCode::Char(letter).into())))
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        match self.pointer.gesture(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }) {
            Some(gesture) => self.send(Event::Mouse(gesture)),
            None => self,
        }
    }

    /// Clicks on the first place where the screen shows `text`.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let found = screen.lines().zip(0..).find_map(|(line, row)| Some((width(&line[..line.find(text)?]), row)));
        let (column, row) = found.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        self.mouse(MouseEventKind::Down(MouseButton::Left), column, row).mouse(
            MouseEventKind::Up(MouseButton::Left),
            column,
            row,
        )
    }

    fn frame(&mut self) -> Buffer {
        // Measured times differ from run to run, and so does the work that other tests have done already.
        let plan = &mut self.app.planner.as_mut().unwrap().plan;
        plan.update_cost.iter_mut().for_each(|update_cost| (update_cost.runs, update_cost.took) = (1, Duration::ZERO));
        plan.journeys.held.iter_mut().flat_map(|(_, answer)| answer).for_each(|listing| listing.took = Duration::ZERO);
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.app.size.width, self.app.size.height));
        self.pointer.targets = view::draw(&self.app, &mut buffer).0;
        buffer
    }

    fn screen(&mut self) -> String {
        let frame = self.frame();
        let lines = frame
            .content
            .chunks(frame.area.width.into())
            .map(|cells| cells.iter().map(|cell| cell.symbol()).collect::<String>());
        lines.map(|line| line.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is in\n{screen}");
        self
    }

    /// The selected journey's departure.
    fn selected(&self) -> String {
        let journey = &self.planner().plan.selected().unwrap().journey;
        ENGINE.timetable().clock().local(journey.departure).format("%a %H:%M").to_string()
    }
}
