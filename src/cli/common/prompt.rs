//! Questions to the user at a terminal.

use std::io::{self, IsTerminal, Write};

use anyhow::{Result, bail};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal;

use crate::app::text::format::printable;

/// Whether somebody can see a question and answer it.
pub(crate) fn is_possible() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Reads a line of standard input, without the space around it. It is `None` at the end of the input.
pub(crate) fn read_line() -> Result<Option<String>> {
    let mut line = String::new();
    let length = io::stdin().read_line(&mut line)?;
    Ok((length > 0).then(|| line.trim().to_owned()))
}

pub(crate) fn line(question: &str) -> Result<String> {
    write!(io::stderr(), "{} ", printable(question))?;
    read_line()?.ok_or_else(|| anyhow::anyhow!("cancelled"))
}

/// Enter alone means yes.
pub(crate) fn confirm(question: &str) -> Result<bool> {
    loop {
        match line(&format!("{question} [Y/n]"))?.to_lowercase().as_str() {
            "" | "y" | "yes" => return Ok(true),
            "n" | "no" => return Ok(false),
            _ => {}
        }
    }
}

/// Reads a line without showing it.
pub(crate) fn secret(question: &str) -> Result<String> {
    // The echo goes off before the question shows, so that not even a quick paste is seen.
    terminal::enable_raw_mode()?;
    let typed = write!(io::stderr(), "{} ", printable(question)).map_err(Into::into).and_then(|()| read_keys());
    terminal::disable_raw_mode()?;
    writeln!(io::stderr())?;
    typed
}

fn read_keys() -> Result<String> {
    let mut text = String::new();
    loop {
        let Event::Key(key) = event::read()? else { continue };
        // Windows reports AltGr as Ctrl with Alt.
        let is_control = key.modifiers == KeyModifiers::CONTROL;
        match key.code {
            _ if key.kind == KeyEventKind::Release => {}
            KeyCode::Enter => break,
            KeyCode::Char('j') if is_control => break,
            KeyCode::Char('c' | 'd') if is_control => bail!("cancelled"),
            KeyCode::Char('u') if is_control => text.clear(),
            KeyCode::Char('h') if is_control => drop(text.pop()),
            KeyCode::Backspace => drop(text.pop()),
            KeyCode::Char(letter) if !is_control => text.push(letter),
            _ => {}
        }
    }
    Ok(text.trim().to_owned())
}
