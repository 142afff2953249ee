//! `anyday` without a command: opens the planner.

use std::time::Duration;

use anyhow::{Result, bail, ensure};

use crate::app::input::typed;
use crate::app::session::source;
use crate::cli::common::flags::{self, ChangeFlags, OptionFlags, SourceFlags, TimeFlags};
use crate::cli::common::import_flags::ImportFlags;
use crate::timetable::Seconds;
use crate::tui::{self, Launch};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A timetable file, GTFS zips, folders or URLs, or `demo` [default: the last used, else the demo]
    #[arg(value_name = "SOURCE", value_hint = clap::ValueHint::AnyPath)]
    sources: Vec<String>,
    #[command(flatten)]
    more_sources: SourceFlags,
    /// The origin: a stop's name or id, a favourite, or a position such as 47.17,8.52
    #[arg(long, value_name = "PLACE")]
    from: Option<String>,
    /// The destination
    #[arg(long, value_name = "PLACE")]
    to: Option<String>,
    #[command(flatten)]
    time: TimeFlags,
    /// Arrive by this time of day
    #[arg(long, value_name = "TIME", value_parser = flags::time, conflicts_with = "at")]
    arrive_by: Option<String>,
    /// Play a demonstration: a rider sets off, a delay breaks their connection, and a rescue is found
    #[arg(long, conflicts_with = "arrive_by")]
    play: bool,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    changes: ChangeFlags,
    /// The time between two polls of a realtime source, in seconds or as 2min [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = interval, conflicts_with = "no_live", help_heading = "Changes")]
    poll: Option<Duration>,
    #[command(flatten)]
    import: ImportFlags,
}

fn interval(text: &str) -> Result<Duration> {
    let Seconds(seconds) = typed::duration(text, Seconds(1)).map_err(anyhow::Error::msg)?;
    ensure!(seconds >= 1, "the shortest interval is 1 s");
    Ok(Duration::from_secs(seconds.unsigned_abs().into()))
}

pub(crate) fn run(args: Args, program: &clap::Command) -> Result<()> {
    if let Some(word) =
        args.sources.first().filter(|word| word.chars().all(char::is_alphabetic) && !source::is_there(word))
    {
        let commands: Vec<&str> = program.get_subcommands().map(clap::Command::get_name).collect();
        bail!("{word:?} is neither a file nor a command; the commands come first and are {}", commands.join(", "));
    }
    tui::run(Launch {
        sources: args.more_sources.after(&args.sources),
        import: args.import.options(),
        from: args.from,
        to: args.to,
        date: args.time.date,
        arrive_by: args.arrive_by.is_some(),
        at: args.arrive_by.or(args.time.at),
        options: args.options.words(),
        keys: args.changes.keys(&args.import),
        scenario: args.changes.scenario,
        poll_interval: args.poll,
        play: args.play,
    })
}
