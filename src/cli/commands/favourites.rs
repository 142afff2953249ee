//! `anyday favourites`: lists, sets and removes a timetable's favourites.

use anyhow::{Result, bail, ensure};

use crate::app::user::data::{KnownTimetable, UserData};
use crate::cli::common::flags::TimetableFlags;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};

const EXAMPLES: &str = "Examples:
  anyday favourites home 'aurach universitat' -t demo
  anyday favourites work 47.17,8.52
  anyday plan home work
  anyday favourites --remove work";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What to call it, such as home [default: list the favourites and recent searches]
    #[arg(requires = "place")]
    label: Option<String>,
    /// A stop's name or id, an address, a landmark, or a position such as 47.17,8.52
    place: Option<String>,
    /// Remove this favourite
    #[arg(long, value_name = "LABEL", conflicts_with = "label")]
    remove: Option<String>,
    #[command(flatten)]
    timetable: TimetableFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    // Other commands can do without a broken file; this one cannot.
    UserData::load()?;
    Inquiry::look_up(&args.timetable, |inquiry| {
        let known = &inquiry.source.known;
        if let (Some(label), Some(place)) = (&args.label, &args.place) {
            ensure!(!label.trim().is_empty(), "a favourite needs a label, such as home");
            let chosen = inquiry.finder().find(place)?;
            UserData::update(known, |known| known.set_favourite(label, chosen.saved(inquiry.timetable())))?;
            return output::print(&[paint(PLAIN, format!("{} is {} in {}.", label.trim(), chosen.name, known.name))]);
        }
        let Some(label) = &args.remove else { return output::print(&list(known)) };
        if !known.favourites.iter().any(|favourite| favourite.is_called(label)) {
            let labels: Vec<&str> = known.favourites.iter().map(|favourite| favourite.label.as_str()).collect();
            let labels = if labels.is_empty() { "none".to_owned() } else { labels.join(", ") };
            bail!("no favourite is called {label:?}; {} has {labels}", known.name);
        }
        UserData::update(known, |known| known.remove_favourite(label))?;
        output::print(&[paint(PLAIN, format!("Removed {label} from {}.", known.name))])
    })
}

fn list(known: &KnownTimetable) -> Vec<String> {
    let rows = known
        .favourites
        .iter()
        .map(|favourite| vec![paint(BOLD, &favourite.label), paint(PLAIN, &favourite.place.name)]);
    let mut lines = vec![paint(DIM, format!("Favourites in {}", known.name))];
    lines.extend(output::table(&rows.collect::<Vec<_>>(), &[]));
    lines.extend(known.favourites.is_empty().then(|| "None yet; `anyday favourites home PLACE` sets one.".to_owned()));
    if !known.searches.is_empty() {
        lines.extend([String::new(), paint(DIM, "Recent searches")]);
        lines.extend(
            known.searches.iter().map(|search| paint(PLAIN, format!("{} → {}", search.from.name, search.to.name))),
        );
    }
    lines
}
