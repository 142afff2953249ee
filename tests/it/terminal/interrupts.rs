//! However the program is ended while it writes a file, it leaves no unfinished one.

use std::fs;
use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;

use super::{Terminal, signal};

/// A server that starts to send a feed and never finishes.
struct Stalling(TcpListener);

impl Stalling {
    fn new() -> Self {
        Self(TcpListener::bind("127.0.0.1:0").unwrap())
    }

    fn url(&self) -> String {
        format!("http://{}/feed.zip", self.0.local_addr().unwrap())
    }

    /// Returns once the program has a download in the making, which lasts as long as the result.
    fn stall(&self, home: &Path) -> TcpStream {
        let (mut stream, _) = self.0.accept().unwrap();
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 1000\r\n\r\nPK").unwrap();
        assert_eq!(unfinished(home), 1);
        stream
    }
}

fn unfinished(home: &Path) -> usize {
    let entries = [home, &home.join("cache")].map(|folder| fs::read_dir(folder).unwrap()).into_iter().flatten();
    entries.filter(|entry| entry.as_ref().unwrap().file_name().to_string_lossy().contains("unfinished")).count()
}

#[test]
fn ctrl_c_ends_a_command_and_leaves_nothing() {
    let (home, server) = (tempfile::tempdir().unwrap(), Stalling::new());
    let mut terminal = Terminal::start(home.path(), &["import", &server.url(), "-o", "feed.anyday"]);
    let _download = server.stall(home.path());
    assert!(terminal.send("\x03").child.wait().unwrap().signal().is_some());
    assert_eq!(unfinished(home.path()), 0);
}

#[test]
fn the_planner_leaves_nothing_when_it_is_quit_or_ended() {
    for is_quit in [true, false] {
        let (home, server) = (tempfile::tempdir().unwrap(), Stalling::new());
        let mut terminal = Terminal::start(home.path(), &[&server.url()]);
        let _download = server.stall(home.path());
        terminal.wait_for("feed.zip");
        if is_quit {
            terminal.send("q");
        } else {
            signal("TERM", terminal.child.process_id().unwrap());
        }
        assert_eq!(terminal.end().0.success(), is_quit);
        assert_eq!(unfinished(home.path()), 0);
    }
}

#[test]
fn a_signal_that_is_ignored_stays_ignored() {
    const SIGTERM: i32 = 15;
    let (home, server) = (tempfile::tempdir().unwrap(), Stalling::new());
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"trap '' HUP; exec "$0" info "$1""#, env!("CARGO_BIN_EXE_anyday"), &server.url()]);
    let mut child = shell.env("ANYDAY_HOME", home.path()).spawn().unwrap();
    let _download = server.stall(home.path());
    signal("HUP", child.id());
    signal("TERM", child.id());
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
    assert_eq!(unfinished(home.path()), 0);
}
