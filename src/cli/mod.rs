//! The command line.

pub(crate) mod commands;
mod common;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use self::commands::{
    add, alerts, batch, bench, board, cache, changes, favourites, find, import, info, manual, plan, planner, reach,
    season, settings, stops, timetables, update,
};
pub use self::common::allocator::Allocator;
use self::common::flags::WrongUsage;
use self::common::output;
use crate::app::input::present;
use crate::app::input::typed;
use crate::base::atomic;

const EXAMPLES: &str = "Examples:
  anyday                                        the planner, on the timetable last used or the demo
  anyday city.zip                               the planner, on a GTFS feed
  anyday demo --play                            a demonstration that plays by itself
  anyday demo --from 'aurach hbf' --to firnegg --date sat --at 9:00
  anyday plan 'aurach hbf' firnegg -t demo      the same journeys, printed

Exit status: 0 done (an empty answer too), 1 failed, 2 wrong usage.";

#[derive(Parser)]
#[command(name = "anyday", version, about, after_help = EXAMPLES, max_term_width = 110)]
#[command(args_conflicts_with_subcommands = true)]
struct Program {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    planner: planner::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Print the next journeys between two places
    Plan(plan::Args),
    /// Show a journey on every day of the timetable
    Season(season::Args),
    /// List everywhere that can be reached in a given time
    Reach(reach::Args),
    /// List the departures or arrivals at a place
    Board(board::Args),
    /// List what the operators tell riders, from live data
    Alerts(alerts::Args),
    /// List the changes in force, and the connections that they break
    Changes(changes::Args),
    /// Find places and their ids by name
    Stops(stops::Args),
    /// Answer requests in JSON Lines
    Batch(batch::Args),
    /// Find the feeds for a town, an operator or a position
    Find(find::Args),
    /// Add a timetable from the catalogue of feeds
    Add(add::Args),
    /// List your timetables, or rename or remove one
    Timetables(timetables::Args),
    /// Fetch the next edition of your timetables
    Update(update::Args),
    /// Build a timetable file from GTFS feeds
    Import(import::Args),
    /// Describe a timetable: its span, sizes, service per day and import report
    Info(info::Args),
    /// List, set or remove favourite places
    #[command(aliases = ["favorites", "favourite", "favorite"])]
    Favourites(favourites::Args),
    /// Show or change the settings
    Settings(settings::Args),
    /// List or clear the cached timetables and downloads
    Cache(cache::Args),
    /// Measure import, search and changes on a feed
    Bench(bench::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionsArgs),
    /// Print the manual page
    Man(manual::ManArgs),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let outcome = run(Program::parse_from(std::env::args_os().map(shield_position)));
    // The planner does not wait for a worker that downloads or fills the cache.
    let _no_more_writes = atomic::discard_unfinished();
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::fail(&error);
            if error.is::<WrongUsage>() { ExitCode::from(2) } else { ExitCode::FAILURE }
        }
    }
}

fn run(program: Program) -> Result<()> {
    present::check_pinned_time()?;
    // The planner has a terminal to give back first, and watches the signals itself.
    if program.command.is_some() {
        crate::base::signals::obey_from_now_on()?;
    }
    match program.command {
        None => planner::run(program.planner, &Program::command()),
        Some(Command::Plan(args)) => plan::run(args),
        Some(Command::Season(args)) => season::run(args),
        Some(Command::Reach(args)) => reach::run(args),
        Some(Command::Board(args)) => board::run(args),
        Some(Command::Alerts(args)) => alerts::run(args),
        Some(Command::Changes(args)) => changes::run(args),
        Some(Command::Stops(args)) => stops::run(args),
        Some(Command::Batch(args)) => batch::run(args),
        Some(Command::Find(args)) => find::run(args),
        Some(Command::Add(args)) => add::run(args),
        Some(Command::Timetables(args)) => timetables::run(args),
        Some(Command::Update(args)) => update::run(args),
        Some(Command::Import(args)) => import::run(args),
        Some(Command::Info(args)) => info::run(args),
        Some(Command::Favourites(args)) => favourites::run(args),
        Some(Command::Settings(args)) => settings::run(args),
        Some(Command::Cache(args)) => cache::run(args),
        Some(Command::Bench(args)) => bench::run(args),
        Some(Command::Completions(args)) => manual::completions(args, Program::command()),
        Some(Command::Man(args)) => manual::man(args, Program::command()),
    }
}

/// A position south of the equator, such as `-30.03,-51.23`, would be taken for a flag. A space before it is harmless.
fn shield_position(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(text) if text.starts_with('-') && typed::position(text).is_some() => format!(" {text}").into(),
        _ => argument,
    }
}

/// Commands write with `writeln!(..)?`, never `println!`, so that a reader who has seen enough ends them quietly.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::user::short_name::RESERVED;

    #[test]
    fn no_timetable_can_take_the_name_of_a_command() {
        for command in Program::command().get_subcommands() {
            for name in command.get_all_aliases().chain([command.get_name()]) {
                assert!(RESERVED.contains(&name), "{name}");
            }
        }
    }
}
