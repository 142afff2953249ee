//! The commands: one file each, with what they share.

mod bench;
mod cache;
mod import;
mod import_flags;
mod info;
mod progress_bar;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use import_flags::ImportFlags;
use progress_bar::with_progress;

#[derive(Parser)]
#[command(name = "anyday", version, about, max_term_width = 110, args_conflicts_with_subcommands = true)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Build a timetable file from GTFS feeds
    Import(import::Args),
    /// Describe a timetable: its span, sizes, service per day and import report
    Info(info::Args),
    /// List or clear the cached timetables and downloads
    Cache(cache::Args),
    /// Measure import, search and changes on a feed
    Bench(bench::Args),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Program::parse().command {
        Command::Import(args) => import::run(args),
        Command::Info(args) => info::run(args),
        Command::Cache(args) => cache::run(args),
        Command::Bench(args) => bench::run(args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Commands write with `writeln!(..)?`, never `println!`, so that a reader who has seen enough ends them quietly.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
