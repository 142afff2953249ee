//! Everything that wakes the planner arrives on one channel.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;

#[cfg(unix)]
use signal_hook::{consts::signal, iterator::Signals, low_level};

use crate::base::signals;
use crate::tui::message::Event;

pub(super) enum Input {
    Terminal(crossterm::event::Event),
    Event(Event),
    /// One that ends the program.
    Signal(i32),
    #[cfg(unix)]
    Suspend,
    Closed(io::Error),
    Panicked,
}

pub(super) fn watch_terminal(inputs: Sender<Input>) {
    thread::spawn(move || {
        loop {
            match crossterm::event::read() {
                Ok(event) if inputs.send(Input::Terminal(event.clone())).is_ok() => {}
                Ok(_) => return,
                Err(error) => return drop(inputs.send(Input::Closed(error))),
            }
        }
    });
}

#[cfg(unix)]
pub(super) fn watch_signals(inputs: Sender<Input>) -> io::Result<()> {
    let mut signals = Signals::new(signals::ENDING.into_iter().chain([signal::SIGTSTP]))?;
    let input = |caught| if caught == signal::SIGTSTP { Input::Suspend } else { Input::Signal(caught) };
    thread::spawn(move || signals.forever().try_for_each(|caught| inputs.send(input(caught)).ok()));
    Ok(())
}

/// Returns once the shell brings the program back.
#[cfg(unix)]
pub(super) fn stop_process() -> io::Result<()> {
    low_level::raise(signal::SIGSTOP)
}

#[cfg(windows)]
pub(super) fn watch_signals(inputs: Sender<Input>) -> io::Result<()> {
    signals::watch(move |caught| drop(inputs.send(Input::Signal(caught))))
}

/// Windows has no shell to which a program could step back.
#[cfg(windows)]
pub(super) fn stop_process() -> io::Result<()> {
    Ok(())
}
