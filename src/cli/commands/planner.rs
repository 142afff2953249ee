//! `anyday` without a command: opens the planner.

use std::time::Duration;

use anyhow::{Result, bail, ensure};

use crate::app::input::typed;
use crate::app::session::source;
use crate::cli::common::flags::{self, ChangeFlags, OptionFlags, SourceFlags, TimeFlags};
use crate::cli::common::import_flags::ImportFlags;
use crate::feeds::catalogue;
use crate::timetable::Seconds;
use crate::tui::{self, Launch};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A timetable file, GTFS zips, folders or URLs, `demo`, or a town to find a timetable for [default: the last used, else the demo]
    #[arg(value_name = "SOURCE", value_hint = clap::ValueHint::AnyPath)]
    sources: Vec<String>,
    #[command(flatten)]
    more_sources: SourceFlags,
    /// The origin: a stop's name or id, an address, a landmark, a favourite, or a position such as 47.17,8.52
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
    if let Some(words) = words_to_find(&args.sources, program)? {
        ensure!(
            args.import.recipe().streets.extract.is_none(),
            "--streets needs a timetable; `anyday add {words} --streets FILE` finds one and adds the streets"
        );
        // The last used timetable might be a URL, and nothing is fetched unasked.
        return tui::run(Launch { sources: vec![source::DEMO.to_owned()], find: Some(words), ..Launch::default() });
    }
    tui::run(Launch {
        sources: args.more_sources.after(&args.sources),
        recipe: args.import.recipe(),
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
        ..Launch::default()
    })
}

/// Returns the sources as one text if they can only be meant as a town, an operator or a position.
fn words_to_find(sources: &[String], program: &clap::Command) -> Result<Option<String>> {
    let Some(first) = sources.first().filter(|first| source::is_mere_word(first)) else { return Ok(None) };
    let commands: Vec<&str> = program.get_subcommands().map(clap::Command::get_name).collect();
    let text = sources.join(" ").trim().to_owned();
    // Bath is no misspelt `batch`.
    let is_mistyped = || commands.iter().any(|command| resembles(first, command)) && !catalogue::is_town(&text);
    if commands.contains(&first.as_str()) || is_mistyped() {
        bail!(
            "{first:?} is neither a file nor a command; the commands come first and are {}; \
             to look for a timetable by that name, run `anyday find {first}`",
            commands.join(", ")
        );
    }
    // Among words, a file or a URL means that the first is a mistyped source too.
    if !sources.iter().all(|word| source::is_mere_word(word)) {
        return Ok(None);
    }
    ensure!(
        tui::has_terminal(),
        "{text:?} is neither a file, a command nor one of your timetables; `anyday find {text}` looks for a timetable"
    );
    Ok(Some(text))
}

fn resembles(word: &str, command: &str) -> bool {
    strsim::osa_distance(&word.to_lowercase(), command) <= 1 + command.len() / 8
}
