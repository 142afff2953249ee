//! `anyday update`: fetches the next edition of timetables from the catalogue.

use anyhow::{Context, Result, ensure};

use crate::advice::edition::Verdict;
use crate::app::session::{editions, timetables};
use crate::app::text::format;
use crate::cli::common::fetching::KeyFlags;
use crate::cli::common::output;

const EXAMPLES: &str = "The edition in use stays until the new one has been imported, and favourites carry over.

Examples:
  anyday update
  anyday update zurich";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A name that `anyday timetables` lists [default: all that come from the catalogue]
    name: Option<String>,
    /// Take the published edition now, even if it is older, has ended or has not begun
    #[arg(long, requires = "name")]
    force: bool,
    #[command(flatten)]
    keys: KeyFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    if let Some(name) = &args.name {
        return update(name, &args);
    }
    let mut entries = timetables::load()?.entries;
    entries.retain(|entry| entry.added.is_some());
    if entries.is_empty() {
        return output::print(&["No timetable comes from the catalogue; `anyday add TOWN` adds one.".to_owned()]);
    }
    let mut failures = 0;
    for entry in &entries {
        if let Err(error) = update(&entry.name, &args) {
            output::fail(&error);
            failures += 1;
        }
    }
    ensure!(failures == 0, "{failures} of {} could not be updated", format::count(entries.len(), "timetable"));
    Ok(())
}

fn update(name: &str, args: &Args) -> Result<()> {
    let entry = timetables::named(name)?;
    let fetched = args.keys.fetch(|progress| editions::update(name, args.force, progress));
    let fetched = fetched.with_context(|| format!("{} stays as it is", entry.name))?;
    if !matches!(fetched.verdict, Verdict::Take | Verdict::Same) {
        output::note(format!("`anyday update {} --force` takes it now", entry.name));
    }
    Ok(())
}
