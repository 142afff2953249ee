//! `anyday find`: lists the catalogue's feeds for a town, an operator or a position.

use std::num::NonZeroUsize;

use anyhow::{Error, Result};

use crate::app::input::feed;
use crate::app::json::catalogue::FoundJson;
use crate::app::report::catalogue as words;
use crate::app::text::{cells, format};
use crate::cli::common::flags;
use crate::cli::common::output::{self, BOLD, CAUTION, DIM, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::feeds::catalogue::{Catalogue, Found, Listing, Refresh};

const EXAMPLES: &str = "The list is the Mobility Database's catalogue. It is fetched on first use and after a week.
ANYDAY_CATALOGUE names a file or URL to use in its place.

Examples:
  anyday find zurich
  anyday find portland, me
  anyday find caltrain --json
  anyday find 47.17,8.52";

/// Some feeds list dozens of operators.
const WIDEST_TITLE: u16 = 100;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A town (perhaps with its state or country), an operator, a feed's id, or a position such as 47.17,8.52
    #[arg(required = true)]
    words: Vec<String>,
    /// How many feeds to list
    #[arg(short = 'n', long, alias = "count", value_name = "N", default_value = "6", value_parser = flags::count)]
    limit: NonZeroUsize,
    /// List every feed found, also the long-distance ones whose area merely covers the place
    #[arg(long, conflicts_with = "limit")]
    all: bool,
    /// Ask for a newer catalogue now
    #[arg(long)]
    refresh: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let refresh = if args.refresh { Refresh::Now } else { Refresh::WhenOld };
    let catalogue = with_progress(|progress| Catalogue::load(refresh, progress))?;
    catalogue.notes.iter().for_each(output::note);
    let text = args.words.join(" ");
    let found = feed::search(&catalogue, &text).map_err(Error::msg)?;
    let mut shown = found.clone();
    if !args.all {
        shown.feeds.truncate(args.limit.get());
        shown.passing.clear();
    }
    if args.json {
        return output::print_json(&FoundJson::new(&shown, words::CREDIT));
    }
    let mut lines = vec![paint(BOLD, words::headline(&found, &text))];
    lines.extend(words::namesakes(&found).map(|others| paint(PLAIN, others)));
    lines.extend(shown.feeds.iter().flat_map(entry));
    if !shown.passing.is_empty() {
        lines.extend([String::new(), paint(BOLD, "Wider networks, which may not stop there")]);
        lines.extend(shown.passing.iter().flat_map(entry));
    }
    lines.extend([String::new(), paint(DIM, words::CREDIT)]);
    lines.extend(left_out(&found, &shown));
    lines.push(paint(PLAIN, next_step(&shown)));
    output::print(&lines)
}

fn entry(listing: &Listing) -> Vec<String> {
    let status = match words::warning(listing.status) {
        Some(warning) => paint(CAUTION, warning),
        None => listing.status.word().to_owned(),
    };
    let mut lines = vec![
        String::new(),
        format!("{}  {}", paint(BOLD, &listing.id), paint(BOLD, cells::clip(&words::title(listing), WIDEST_TITLE))),
        format!("  {} · {status}", paint(PLAIN, words::area(listing))),
        format!("  {} · {}", words::live(listing), paint(DIM, words::licence(listing))),
    ];
    lines.extend(listing.key.iter().map(|need| format!("  {}", paint(CAUTION, words::key(need)))));
    lines
}

fn left_out(found: &Found, shown: &Found) -> Option<String> {
    let feeds = format::count(found.feeds.len() - shown.feeds.len(), "more feed");
    let wider = format::count(found.passing.len() - shown.passing.len(), "wider network");
    match (found.feeds.len() > shown.feeds.len(), found.passing.len() > shown.passing.len()) {
        (true, true) => Some(format!("--all adds {feeds}, and {wider} that may not stop there.")),
        (true, false) => Some(format!("--all adds {feeds}.")),
        (false, true) => Some(format!("--all adds {wider} that may not stop there.")),
        (false, false) => None,
    }
}

fn next_step(shown: &Found) -> String {
    match shown.feeds.iter().chain(&shown.passing).next() {
        Some(first) => format!("To download one: anyday add {}", first.id),
        None => "If the operator publishes GTFS elsewhere, `anyday URL` opens it.".to_owned(),
    }
}
