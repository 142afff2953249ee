//! Repeats the paper's evaluation on any feed.

mod addresses;
mod changes;
mod country;
mod frames;
mod preprocessing;
mod report;
mod sample;
mod searches;

use std::path::PathBuf;

use anyhow::Result;
use chrono::NaiveDate;

use self::report::{Report, Section};
use self::sample::Sampler;
use crate::base::progress::Progress;
use crate::cli::common::flags::SourceFlags;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  anyday bench city.zip
  anyday bench city.anyday --only searches,changes --date 2026-06-01 --json
  anyday bench --write-country country --towns 64 && anyday bench country")]
pub(crate) struct Args {
    /// GTFS zips, folders or URLs, `demo`, or a timetable file, which skips the import
    #[arg(value_name = "SOURCE", required_unless_present_any = ["write_country", "timetable"])]
    sources: Vec<String>,
    #[command(flatten)]
    more_sources: SourceFlags,
    /// Measure only these parts
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    only: Vec<Benchmark>,
    /// The day for searches and delays on one day [default: the busiest]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<NaiveDate>,
    /// Searches from one time; a tenth as many windows and delays
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(10..=1_000_000))]
    requests: u32,
    /// How many addresses to generate, with a street and a landmark for every 25
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(u32).range(100..=10_000_000))]
    addresses: u32,
    /// The same seed asks the same questions
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Measure nothing, but write a synthetic country as a GTFS feed into a new folder
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["sources", "timetable"])]
    write_country: Option<PathBuf>,
    /// The size of that country, in towns of 400 stops
    #[arg(long, value_name = "N", default_value_t = 625, value_parser = clap::value_parser!(u32).range(4..=2500))]
    towns: u32,
    #[command(flatten)]
    flags: ImportFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Benchmark {
    /// Transfers before and after reduction, and one thread against all; preprocesses twice more
    Transfers,
    /// Extracting a day's transfers
    Days,
    /// Searches on one day
    Searches,
    /// The journey table, exact and as advice
    Advice,
    /// Whole-day windows on random days
    Windows,
    /// A season against its days one by one
    Season,
    /// Delays, singly and in one message
    Changes,
    /// Frames of the planner's Live view while its clock runs
    Frames,
    /// Keystrokes in the place search, among generated addresses; it is measured only if named
    Addresses,
}

pub(crate) fn run(args: Args) -> Result<()> {
    if let Some(folder) = &args.write_country {
        let summary = with_progress(|progress| country::write(folder, args.towns, args.seed, progress))?;
        return output::print(&[summary]);
    }
    let report = with_progress(|progress| measure(&args, progress))?;
    if args.json { output::print_json(&report) } else { output::print(&report.lines()) }
}

fn measure(args: &Args, progress: &Progress) -> Result<Report> {
    let sources = args.more_sources.after(&args.sources);
    let (engine, import) = preprocessing::import(&sources, &args.flags.keys(&[]), &args.flags.recipe(), progress)?;
    let mut sections: Vec<Section> = vec![preprocessing::instance(&engine), import];
    let count = args.requests as usize;
    let tenth = args.requests as usize / 10;
    for part in <Benchmark as clap::ValueEnum>::value_variants() {
        let is_wanted = if args.only.is_empty() { *part != Benchmark::Addresses } else { args.only.contains(part) };
        if !is_wanted {
            continue;
        }
        // Each part draws its own questions, so that leaving one out changes no other.
        let sampler = &mut Sampler::new(&engine, args.date, args.seed)?;
        sections.push(match part {
            Benchmark::Transfers => preprocessing::transfers(&engine, progress)?,
            Benchmark::Days => preprocessing::days(&engine, sampler, progress),
            Benchmark::Searches => searches::on_one_day(&engine, sampler, count, progress)?,
            Benchmark::Advice => searches::tables(&engine, sampler, tenth, progress)?,
            Benchmark::Windows => searches::on_random_days(&engine, sampler, tenth, progress)?,
            Benchmark::Season => searches::season(&engine, sampler, progress)?,
            Benchmark::Changes => changes::delays(&engine, sampler, count, progress)?,
            Benchmark::Frames => frames::of_live_view(&engine, sampler, count, progress)?,
            Benchmark::Addresses => {
                addresses::keystrokes(engine.timetable(), args.addresses, tenth, args.seed, progress)?
            }
        });
    }
    let threads = rayon::current_num_threads();
    Ok(Report { timetable: engine.timetable().name().to_owned(), seed: args.seed, threads, sections })
}
