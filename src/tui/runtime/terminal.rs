//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{self, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui_crossterm::CrosstermBackend;
use terminal_colorsaurus::QueryOptions;

use crate::app::text::colour;
use crate::tui::paint::theme::{Depth, Display};

pub(super) type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

static TAKEN: AtomicBool = AtomicBool::new(false);

/// An old Windows console does not. It would print a command as text, and show every colour as black.
pub(super) fn speaks_ansi() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

/// Asks the terminal and the environment about colours. Call it before anything else reads the keyboard.
pub(super) fn display() -> Display {
    let variable = |name| std::env::var(name).unwrap_or_default();
    if !variable("NO_COLOR").is_empty() || !speaks_ansi() {
        return Display { depth: Depth::None, background: None };
    }
    let asked = terminal_colorsaurus::background_color(QueryOptions::default())
        .ok()
        .map(|colour| colour.scale_to_8bit().into());
    let declared_light = matches!(variable("COLORFGBG").rsplit(';').next(), Some("7" | "15"));
    Display {
        depth: if colour::has_true_colour() { Depth::True } else { Depth::Indexed },
        background: asked.or(declared_light.then_some([0xff; 3])),
    }
}

/// Raw mode on the alternate screen, until [`give_back`].
pub(super) fn take() -> io::Result<Screen> {
    TAKEN.store(true, SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, terminal::Clear(terminal::ClearType::All), EnableMouseCapture)?;
    // Old Windows consoles lack it, and then a paste arrives as keys.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    Screen::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 18, io::stdout())))
}

pub(super) fn is_taken() -> bool {
    TAKEN.load(SeqCst)
}

/// Errors are ignored: after a hang-up there is no terminal left to restore.
pub(crate) fn give_back() {
    if TAKEN.swap(false, SeqCst) {
        let mut output = io::stdout().lock();
        let _ = execute!(output, DisableBracketedPaste);
        if speaks_ansi() {
            let _ = execute!(output, EndSynchronizedUpdate);
        }
        let _ = execute!(output, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = output.flush();
        let _ = terminal::disable_raw_mode();
    }
}

/// Gives the terminal back before a panic on any thread is printed, then calls `afterwards`.
pub(super) fn give_back_on_panic(afterwards: impl Fn() + Send + Sync + 'static) {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        print(panic);
        afterwards();
    }));
}
