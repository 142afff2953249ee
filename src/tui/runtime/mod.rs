//! The loop between the terminal, the workers and `update`. It sleeps until something happens.

mod clipboard;
mod effects;
mod inputs;
mod terminal;
mod worker;

use std::io::{self, IsTerminal, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use crossterm::event::{Event as TerminalEvent, KeyEventKind};
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate};
use crossterm::{execute, queue};
use ratatui::layout::Size;
use rustc_hash::FxHashMap;

use self::effects::Executor;
use self::inputs::Input;
use self::terminal::Screen;
pub(crate) use self::terminal::give_back as give_back_terminal;
use super::input::pointer::Pointer;
use super::jobs::files;
use super::message::{Effect, Event, Reply, Timer};
use super::model::App;
use super::state::launch::Launch;
use super::view;
use crate::app::user::settings::Settings;
use crate::base::signals;
use crate::timetable::Moment;

/// News from workers is drawn at most this often. A key is drawn at once.
const FRAME: Duration = Duration::from_millis(16);
/// So is news within this time of a key, since the user is waiting for it.
const AWAITED: Duration = Duration::from_millis(250);
/// How long a frame waits for a quick answer, so that the screen changes once instead of twice.
const GRACE: Duration = Duration::from_millis(3);
/// A timetable that opens faster than this shows no loading screen.
const FIRST_FRAME: Duration = Duration::from_millis(120);
/// A tick that is later than this follows a suspend, through which the running clock stands still.
const LATEST_TICK: Duration = Duration::from_millis(500);

/// Whether the planner can run.
pub(crate) fn has_terminal() -> bool {
    io::stdout().is_terminal() && io::stdin().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb")
}

/// Runs the planner until the user quits.
pub(crate) fn run(launch: Launch) -> Result<()> {
    ensure!(has_terminal(), "the planner needs a terminal; for plain output, use `anyday plan FROM TO`");
    let (sender, inputs) = mpsc::channel();
    inputs::watch_signals(sender.clone())?;
    let on_panic = sender.clone();
    terminal::give_back_on_panic(move || drop(on_panic.send(Input::Panicked)));

    // The faults are reported once a timetable is open.
    let (settings, _) = Settings::load();
    let mut app = App::new(Default::default(), settings.theme, Size::default());
    let mut executor = Executor::new(sender.clone());
    executor.start(app.open(launch));
    app.display = terminal::display();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let screen = terminal::take()?;
        inputs::watch_terminal(sender);
        app.size = screen.size()?;
        let next_frame = Some(Instant::now() + FIRST_FRAME);
        Session {
            app: &mut app,
            executor: &mut executor,
            screen,
            pointer: Pointer::default(),
            timers: FxHashMap::default(),
            next_frame,
            last_key: Instant::now(),
            last_tick: None,
        }
        .run(&inputs)
    }));
    terminal::give_back();
    executor.finish();
    if !matches!(outcome, Ok(Ok(Ending::Quit))) {
        rescue_changes(&app);
    }
    // Freeing a large timetable piece by piece would only delay the prompt.
    std::mem::forget(app);
    match outcome.unwrap_or_else(|panic| resume_unwind(panic))? {
        Ending::Quit => Ok(()),
        Ending::Signal(signal) => Ok(signals::obey(signal)?),
    }
}

fn rescue_changes(app: &App) {
    if let Some(planner) = app.planner.as_ref().filter(|planner| planner.changes.history.is_unsaved()) {
        let _ = match files::rescue(&planner.world, planner.changes.history.entries(), planner.now) {
            Ok(path) => {
                writeln!(io::stderr(), "The unsaved changes are kept; open them with --scenario {}", path.display())
            }
            Err(error) => writeln!(io::stderr(), "The unsaved changes are lost: {error:#}"),
        };
    }
}

enum Ending {
    Quit,
    Signal(i32),
}

struct Session<'a> {
    app: &'a mut App,
    executor: &'a mut Executor,
    screen: Screen,
    pointer: Pointer,
    timers: FxHashMap<Timer, Instant>,
    /// `None` while the screen is up to date.
    next_frame: Option<Instant>,
    last_key: Instant,
    /// `None` unless the planner's clock is running.
    last_tick: Option<Instant>,
}

impl Session<'_> {
    fn run(mut self, inputs: &Receiver<Input>) -> Result<Ending> {
        let ending = self.serve(inputs);
        // Dropping it would write to a terminal that may have hung up, and panic if that fails.
        std::mem::forget(self.screen);
        ending
    }

    fn serve(&mut self, inputs: &Receiver<Input>) -> Result<Ending> {
        loop {
            let now = Instant::now();
            if self.next_frame.take_if(|due| *due <= now).is_some() {
                self.draw()?;
            }
            let wanted = self.app.timers();
            let is_ticking = wanted.iter().any(|timer| matches!(timer, Timer::Clock(_)));
            self.last_tick = is_ticking.then(|| self.last_tick.unwrap_or(now));
            self.timers.retain(|timer, _| wanted.contains(timer));
            wanted.into_iter().for_each(|timer| _ = self.timers.entry(timer).or_insert(now + timer.interval()));
            // Keys and answers come first, or frames that take longer than a tick would shut them out.
            if let Ok(input) = inputs.try_recv() {
                match self.take(input)? {
                    Some(ending) => return Ok(ending),
                    None => continue,
                }
            }
            let fired = self.timers.extract_if(|_, due| *due <= now).next();
            let input = match (fired, self.timers.values().chain(&self.next_frame).min()) {
                (Some((Timer::Clock(interval), _)), _) => {
                    let elapsed = self.last_tick.replace(now).map_or(interval, |last| now - last);
                    Input::Event(Event::Timer(Timer::Clock(elapsed.min(interval + LATEST_TICK))))
                }
                (Some((timer, _)), _) => Input::Event(Event::Timer(timer)),
                (None, None) => inputs.recv()?,
                (None, Some(due)) => match inputs.recv_timeout(due.saturating_duration_since(Instant::now())) {
                    Err(RecvTimeoutError::Timeout) => continue,
                    received => received?,
                },
            };
            if let Some(ending) = self.take(input)? {
                return Ok(ending);
            }
        }
    }

    fn take(&mut self, input: Input) -> Result<Option<Ending>> {
        if matches!(input, Input::Terminal(_)) {
            self.last_key = Instant::now();
        }
        let event = match input {
            Input::Event(event) => event,
            Input::Terminal(TerminalEvent::Key(key)) if key.kind != KeyEventKind::Release => Event::Key(key),
            Input::Terminal(TerminalEvent::Paste(text)) => Event::Paste(text),
            Input::Terminal(TerminalEvent::Resize(width, height)) => Event::Resize(Size::new(width, height)),
            Input::Terminal(TerminalEvent::Mouse(mouse)) => match self.pointer.gesture(mouse) {
                Some(gesture) => Event::Mouse(gesture),
                None => return Ok(None),
            },
            Input::Terminal(_) => return Ok(None),
            #[cfg(unix)]
            Input::Suspend => return self.suspend().map(|()| None),
            Input::Signal(signal) => return Ok(Some(Ending::Signal(signal))),
            Input::Closed(error) => bail!("the terminal is gone: {error}"),
            Input::Panicked => bail!("the planner stopped because of a fault in anyday"),
        };
        let now = self
            .app
            .planner
            .as_ref()
            .map_or(Moment(0), |planner| crate::app::input::present::now(planner.timetable().clock()));
        for effect in self.app.update(event, now) {
            match effect {
                Effect::Quit(outcome) => return outcome.map(|()| Some(Ending::Quit)),
                Effect::Copy(text) => self.copy(&text)?,
                Effect::Suspend => self.suspend()?,
                work => self.executor.start(work),
            }
        }
        let due = Instant::now() + if self.last_key.elapsed() < AWAITED { GRACE } else { FRAME };
        self.next_frame = Some(self.next_frame.map_or(due, |earlier| earlier.min(due)));
        Ok(None)
    }

    fn copy(&mut self, text: &str) -> Result<()> {
        let Err(error) = clipboard::copy(text) else { return Ok(()) };
        let Some(planner) = &self.app.planner else { return Ok(()) };
        let reply = Event::Reply(planner.generation, Box::new(Reply::NotCopied(error.to_string())));
        self.take(Input::Event(reply)).map(drop)
    }

    fn suspend(&mut self) -> Result<()> {
        terminal::give_back();
        inputs::stop_process()?;
        std::mem::forget(std::mem::replace(&mut self.screen, terminal::take()?));
        let size = self.screen.size()?;
        self.take(Input::Terminal(TerminalEvent::Resize(size.width, size.height))).map(drop)
    }

    fn draw(&mut self) -> Result<()> {
        // After a panic on another thread the screen is the shell's again.
        if terminal::is_taken() {
            if terminal::speaks_ansi() {
                queue!(self.screen.backend_mut(), BeginSynchronizedUpdate)?;
            }
            self.screen.draw(|frame| {
                let (targets, caret) = view::draw(self.app, frame.buffer_mut());
                // An old Windows console scrolls when its last cell is written.
                if !terminal::speaks_ansi()
                    && let Some(last) = frame.buffer_mut().content.last_mut()
                {
                    last.reset();
                }
                self.pointer.targets = targets;
                caret.into_iter().for_each(|caret| frame.set_cursor_position(caret));
            })?;
            if terminal::speaks_ansi() {
                execute!(self.screen.backend_mut(), EndSynchronizedUpdate)?;
            }
        }
        Ok(())
    }
}
