//! The real program in a pseudo-terminal.
#![cfg(unix)]

mod find;
mod interrupts;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

/// Only keeps a failing test from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    modes_before: String,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn signal(name: &str, process: u32) {
    let kill = format!("kill -{name} {process}");
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

impl Terminal {
    fn start(home: &Path, arguments: &[&str]) -> Self {
        Self::with_catalogue(home, arguments, "no-catalogue.csv")
    }

    fn with_catalogue(home: &Path, arguments: &[&str], catalogue: &str) -> Self {
        let pair = native_pty_system().openpty(size(120, 30)).unwrap();
        let modes_before = format!("{:?}", pair.master.get_termios().unwrap().local_flags);
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_anyday"));
        command.args(arguments);
        command.cwd(home);
        command.env_clear();
        command.env("ANYDAY_HOME", home);
        command.env("ANYDAY_CATALOGUE", catalogue);
        command.env("ANYDAY_EXTRACTS", "no-extracts.json");
        command.env("ANYDAY_NOW", "2026-07-04T08:00");
        command.env("TERM", "xterm-256color");
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        Self { child, master: pair.master, keyboard, output, parser: vt100::Parser::new(30, 120, 0), modes_before }
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }

    #[track_caller]
    fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !holds(self.parser.screen()) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("no {what:?} in\n{}", self.parser.screen().contents()),
            }
        }
        self
    }

    /// Waits for the program's end, and checks that it left the terminal as it found it.
    #[track_caller]
    fn end(&mut self) -> (ExitStatus, String) {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
                Err(_) => panic!("it still runs:\n{}", self.parser.screen().contents()),
            }
        }
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap().local_flags), self.modes_before);
        (self.child.wait().unwrap(), screen.contents())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}

#[test]
fn a_journey_is_planned_and_remembered() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.wait_for("08:17");
    assert!(terminal.parser.screen().alternate_screen());
    terminal.send("t\x1b[200~Valdoro\x1b[201~\r]").wait_for("Sun 5 Jul 2026").wait_for("Valdoro");
    let header = terminal.parser.screen().rows(0, 120).next().unwrap();
    let column = header.split_once("Board").unwrap().0.chars().count() + 1;
    terminal.send(&format!("\x1b[<0;{column};1M\x1b[<0;{column};1m")).wait_for("Departures");
    terminal.parser.screen_mut().set_size(6, 28);
    terminal.master.resize(size(28, 6)).unwrap();
    assert!(terminal.wait_for("larger").send("q").end().0.success());

    assert!(Terminal::start(home.path(), &[]).wait_for("Valdoro").send("\x03").end().0.success());
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_unsaved_changes() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &["demo"]);
    terminal.wait_for("08:17").send("ld10\r").wait_for("missed at Brunnmatt").wait_for("Changes (1)");
    signal("TERM", terminal.child.process_id().unwrap());
    let (status, screen) = terminal.end();
    assert!(status.signal().is_some(), "{status:?}");

    let scenario = screen.split_once("--scenario ").unwrap().1.replace('\n', "");
    let mut again = Terminal::start(home.path(), &["demo", "--scenario", scenario.trim()]);
    assert!(again.wait_for("missed at Brunnmatt").send("q").end().0.success());
}

#[test]
fn another_timetable_is_opened_and_each_keeps_its_own_search() {
    let home = tempfile::tempdir().unwrap();
    let valley = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/valley");
    let mut terminal = Terminal::start(home.path(), &["demo"]);
    terminal.wait_for("08:17").send("ld10\r").wait_for("missed at Brunnmatt");
    terminal.send(&format!("T\x1b[200~{}\x1b[201~\r\r", valley.display())).wait_for("would lose 1 change");
    terminal.send("d").wait_for("Mühlau").send("fhb\tgletschersee\r").wait_for("16 June to 15 September");
    assert!(!terminal.parser.screen().contents().contains("Changes (1)"));
    terminal.send("T\r").wait_for("Firnegg").wait_for("08:17").send("T\r").wait_for("16 June to 15 September");
    assert!(terminal.send("q").end().0.success());

    assert!(Terminal::start(home.path(), &[]).wait_for("16 June to 15 September").send("q").end().0.success());
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_program_continues() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &["demo"]);
    terminal.wait_for("08:17").send("\x1a").wait_until("the shell's screen", |screen| !screen.alternate_screen());
    // The program stops a moment after it gives the screen back, and a signal before that would be lost.
    let id = terminal.child.process_id().unwrap();
    while !terminal.parser.screen().alternate_screen() {
        signal("CONT", id);
        match terminal.output.recv_timeout(Duration::from_millis(100)) {
            Ok(bytes) => terminal.parser.process(&bytes),
            Err(error) => assert_eq!(error, mpsc::RecvTimeoutError::Timeout),
        }
    }
    assert!(terminal.wait_for("08:17").send("]").wait_for("Sun 5 Jul 2026").send("q").end().0.success());
}

#[test]
fn a_bad_source_ends_with_a_message() {
    let home = tempfile::tempdir().unwrap();
    let (status, screen) = Terminal::start(home.path(), &["missing.zip"]).end();
    assert_eq!(status.exit_code(), 1);
    assert!(screen.contains("error:") && screen.contains("missing.zip"), "{screen}");
}

#[test]
fn without_a_terminal_the_message_points_to_plan() {
    let home = tempfile::tempdir().unwrap();
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_anyday")).env("ANYDAY_HOME", home.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("anyday plan"));
}
