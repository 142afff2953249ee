//! Builds a timetable file.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};

use super::info::{self, figures};
use crate::app::input::present;
use crate::app::saving;
use crate::app::session::source;
use crate::app::text::format;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::Engine;
use crate::feeds;
use crate::{gtfs, store};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  anyday import city.zip -o city.anyday
  anyday import bus.zip rail/ https://example.org/boats.zip -o region.anyday --walk-radius 600")]
pub(crate) struct Args {
    /// GTFS zips, folders or URLs; several make one timetable
    #[arg(value_name = "FEED", required = true)]
    feeds: Vec<String>,
    /// The timetable file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    flags: ImportFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let started = Instant::now();
    let options = args.flags.options();
    options.check().map_err(anyhow::Error::msg)?;
    source::refuse_demo(&args.feeds)?;
    saving::check_timetable(&args.output)?;
    let mut notes = Vec::new();
    let located = with_progress(|progress| feeds::locate(&args.feeds, &args.flags.keys(&[]), &mut notes, progress))?;
    notes.drain(..).for_each(output::note);
    if let Some(source) = located.sources().iter().find(|source| feeds::is_timetable(&source.path)) {
        bail!("{} is already a timetable file; import takes GTFS feeds", source.label);
    }
    let engine = with_progress(|progress| -> Result<Engine> {
        let import = |sources: &[_]| Ok(gtfs::import_sources(sources, &options, present::today(), progress)?);
        let engine = Engine::new(located.read(&mut notes, import)?);
        engine.preprocess(progress)?;
        progress.begin("Writing the timetable", 0);
        store::save(&engine, &args.output)?;
        Ok(engine)
    })?;

    notes.iter().for_each(output::note);
    let timetable = engine.timetable();
    let path = format::printable(&args.output.to_string_lossy());
    let size = figures::bytes(args.output.metadata()?.len());
    timetable.report().iter().map(info::headline).for_each(output::note);
    if !timetable.report().is_empty() {
        output::note(format!("`anyday info {path}` gives examples with their lines"));
    }
    output::print(&[
        format!("Wrote {path} ({size}) in {:.1} s", started.elapsed().as_secs_f64()),
        format!("{}: {}, {}", timetable.name(), format::span(timetable), figures::Sizes::of(timetable)),
    ])
}
