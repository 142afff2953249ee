//! `anyday timetables streets`: gives one of the user's timetables streets, or takes them away.

use anyhow::{Context, Result, ensure};

use super::info;
use crate::app::report::extract as words;
use crate::app::session::{streets, timetables};
use crate::app::user::shelf::Entry;
use crate::cli::common::output::{self, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::cli::common::prompt;
use crate::feeds::geofabrik::{self, Offer};

#[derive(clap::Args)]
#[command(after_help = "ANYDAY_EXTRACTS names a file or URL to use in place of Geofabrik's index of extracts.

Examples:
  anyday timetables streets zurich
  anyday timetables streets zurich zurich.osm.pbf
  anyday timetables streets zurich off")]
pub(super) struct Args {
    name: String,
    /// An OpenStreetMap .osm.pbf, or `off` [default: offer the smallest published one that covers the timetable]
    #[arg(value_name = "FILE|URL|off", value_hint = clap::ValueHint::FilePath)]
    extract: Option<String>,
    /// Download the extract that is offered without asking
    #[arg(short, long, conflicts_with = "extract")]
    yes: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    let name = &args.name;
    let entry = timetables::named(name)?;
    let extract = match args.extract {
        Some(word) if word == "off" => None,
        Some(extract) => Some(extract),
        None => {
            let by_hand = || format!("name an .osm.pbf yourself, as in `anyday timetables streets {name} FILE`");
            let offer = look_for_offer(&entry).map_err(|error| anyhow::anyhow!("{error:#}; {}", by_hand()))?;
            output::print(&[paint(PLAIN, words::offer(&offer))])?;
            ensure!(args.yes || prompt::is_possible(), "nothing was downloaded; --yes takes it");
            if !args.yes && !prompt::confirm("Download it?")? {
                return Ok(());
            }
            Some(offer.url)
        }
    };
    let source = with_progress(|progress| streets::set(name, extract.as_deref(), progress));
    let opened = source.with_context(|| format!("{name} stays as it is"))?.opened;
    opened.notes.iter().for_each(output::note);
    let state = if extract.is_some() { "now has streets" } else { "has no streets" };
    let mut lines = vec![paint(PLAIN, format!("{name} {state}."))];
    lines.extend(info::streets::summary(opened.engine.timetable()));
    output::print(&lines)
}

fn look_for_offer(entry: &Entry) -> Result<Offer> {
    let mut notes = Vec::new();
    let offer = with_progress(|progress| -> Result<_> {
        let opened = streets::open(entry, None, progress)?.opened;
        Ok(geofabrik::offer(opened.engine.timetable(), &mut notes, progress)?)
    });
    notes.iter().for_each(output::note);
    offer?.context(words::NONE_COVERS)
}

/// Says which streets a timetable that has just been added has, or how to get some. A script asks no further server.
pub(super) fn state_or_offer(entry: &Entry) -> Result<Vec<String>> {
    if entry.added.as_ref().is_some_and(|added| added.streets.extract.is_some()) {
        let opened = with_progress(|progress| streets::open(entry, None, progress))?.opened;
        return Ok(info::streets::summary(opened.engine.timetable()));
    }
    let offer = prompt::is_possible().then(|| look_for_offer(entry).ok()).flatten();
    let from = offer.map(|offer| format!(", from the map of {}", words::title(&offer))).unwrap_or_default();
    Ok(vec![paint(PLAIN, format!("`anyday timetables streets {}` adds {}{from}.", entry.name, words::GAIN))])
}
