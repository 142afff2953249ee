//! Builds a timetable file.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::info::{self, figures};
use crate::app::input::present;
use crate::app::saving;
use crate::app::session::source;
use crate::app::text::format;
use crate::base::progress::Progress;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::Engine;
use crate::feeds::extract::{Extract, copy_of};
use crate::feeds::recipe::Recipe;
use crate::feeds::{self, Located};
use crate::timetable::Timetable;
use crate::{gtfs, store};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  anyday import city.zip -o city.anyday
  anyday import city.zip --streets city.osm.pbf -o city.anyday
  anyday import bus.zip rail/ https://example.org/boats.zip -o region.anyday --walk-radius 600")]
pub(crate) struct Args {
    /// GTFS zips, folders or URLs; several make one timetable. With --streets, a timetable file will do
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
    let recipe = args.flags.recipe();
    recipe.options.check().map_err(anyhow::Error::msg)?;
    source::refuse_demo(&args.feeds)?;
    saving::check_timetable(&args.output)?;
    let mut extract = Extract::named(&recipe.streets)?;
    let mut notes = Vec::new();
    let located = with_progress(|progress| {
        let located = feeds::locate(&args.feeds, &args.flags.keys(&[]), &mut notes, progress)?;
        extract.iter_mut().try_for_each(|extract| extract.fetch(&mut notes, progress)).map(|()| located)
    })?;
    notes.drain(..).for_each(output::note);
    let engine = with_progress(|progress| -> Result<Engine> {
        let mut timetable = read(located, &recipe, &mut notes, progress)?;
        if let Some(extract) = &mut extract {
            timetable = extract.add_to(timetable, &mut notes, progress)?;
        }
        let engine = Engine::new(timetable);
        engine.preprocess(progress)?;
        progress.begin("Writing the timetable", 0);
        store::save(&engine, &args.output)?;
        Ok(engine)
    })?;

    notes.iter().for_each(output::note);
    let timetable = engine.timetable();
    let path = format::printable(&args.output.to_string_lossy());
    let size = format::bytes(args.output.metadata()?.len());
    timetable.report().iter().map(info::headline).for_each(output::note);
    if !timetable.report().is_empty() {
        output::note(format!("`anyday info {path}` gives examples with their lines"));
    }
    let mut lines = vec![
        format!("Wrote {path} ({size}) in {:.1} s", started.elapsed().as_secs_f64()),
        format!("{}: {}, {}", timetable.name(), format::span(timetable), figures::Sizes::of(timetable)),
    ];
    lines.extend(info::streets::summary(timetable));
    output::print(&lines)
}

/// Reads the feeds, or one timetable file that is to get streets.
fn read(located: Located, recipe: &Recipe, notes: &mut Vec<String>, progress: &Progress) -> Result<Timetable> {
    let sources = located.sources();
    let Some(file) = sources.iter().find(|source| feeds::is_timetable(&source.path)) else {
        let import = |sources: &[_]| Ok(gtfs::import_sources(sources, &recipe.options, present::today(), progress)?);
        return Ok(located.read(notes, import)?);
    };
    let label = &file.label;
    ensure!(
        recipe.streets.extract.is_some(),
        "{label} is already a timetable file; import takes GTFS feeds, or such a file with --streets"
    );
    if sources.len() > 1 {
        return Err(feeds::cannot_join(file).into());
    }
    let timetable = located.read(notes, |sources| copy_of(store::load(&sources[0].path)?.timetable()))?;
    ensure!(
        !recipe.contradicts(timetable.options()),
        "{label} keeps the options that it was imported with; for others, name the feeds that it was made from"
    );
    Ok(timetable)
}
