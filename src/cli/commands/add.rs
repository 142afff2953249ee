//! `anyday add`: makes a timetable of feeds from the catalogue.

use anyhow::{Result, bail, ensure};

use super::streets;
use crate::app::input::feed;
use crate::app::report::catalogue as words;
use crate::app::session::choice::Choice;
use crate::app::session::editions;
use crate::app::text::cells;
use crate::app::user::short_name;
use crate::cli::common::fetching::KeyFlags;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output::{self, BOLD, CAUTION, DIM, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::cli::common::prompt;
use crate::feeds::catalogue::{Catalogue, Listing, Meaning, Refresh};
use crate::feeds::extract::Extract;
use crate::feeds::origin::Server;

/// So many feeds are offered; `anyday find` lists the rest.
const MOST_OFFERED: usize = 8;
const WIDEST_TITLE: u16 = 60;

const EXAMPLES: &str = "Examples:
  anyday add zurich                              list the feeds that serve a town, and choose
  anyday add mdb-516 mdb-510 --name nyc --live   two feeds as one timetable, with their live data
  anyday add mdb-1846 --key-stdin < key.txt      a feed that needs a key, without a terminal";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The ids that `anyday find` lists, or a town or an operator to choose among its feeds
    #[arg(value_name = "ID|WORD", required = true)]
    words: Vec<String>,
    /// The short name by which to open it [default: that of its town or operator]
    #[arg(long, value_parser = short_name::checked)]
    name: Option<String>,
    /// Use its live data whenever it is opened [default: ask at a terminal, else no]
    #[arg(long, overrides_with = "no_live")]
    live: bool,
    /// Do not use its live data
    #[arg(long)]
    no_live: bool,
    #[command(flatten)]
    keys: KeyFlags,
    #[command(flatten)]
    import: ImportFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    ensure!(!args.import.has_headers(), "add stores the keys that it needs; give them with --key-stdin, not --header");
    let recipe = args.import.recipe();
    recipe.options.check().map_err(anyhow::Error::msg)?;
    Extract::named(&recipe.streets)?;
    let catalogue = with_progress(|progress| Catalogue::load(Refresh::WhenOld, progress))?;
    catalogue.notes.iter().for_each(output::note);
    let mut choice = Choice { name: args.name, recipe, ..choose(&catalogue, &args.words)? };
    if args.live || args.no_live {
        choice.uses_live = Some(args.live);
    } else if !choice.live.is_empty() && prompt::is_possible() {
        choice.uses_live = Some(prompt::confirm("Use its live data whenever it is opened?")?);
    }

    let entry = args.keys.fetch(|progress| editions::add(&choice, progress))?.entry;
    let name = &entry.name;
    let mut lines = Vec::new();
    for feed in entry.added.iter().flat_map(|added| &added.feeds) {
        let server = feed.receipt.as_ref().map_or(Server::Publisher, |receipt| receipt.server);
        let licence = feed.licence.as_ref().map(|url| format!("; licence: {url}")).unwrap_or_default();
        lines.push(paint(DIM, format!("{} came from {}{licence}", feed.id, server.words())));
    }
    match entry.uses_live() {
        Some(true) => {
            args.keys.ask_for_live(&entry)?;
            lines.push("Live data is on.".to_owned());
        }
        Some(false) => {
            lines.push(paint(PLAIN, format!("Live data is off; `anyday timetables live {name} on` uses it.")))
        }
        None if args.live => output::note("the catalogue lists no live data for it"),
        None => {}
    }
    lines.extend(streets::state_or_offer(&entry)?);
    lines.push(paint(PLAIN, format!("`anyday {name}` opens it.")));
    output::print(&lines)
}

/// Takes the words for ids if any is one, and otherwise lets the user choose among the feeds that they find.
fn choose(catalogue: &Catalogue, typed: &[String]) -> Result<Choice> {
    if typed.iter().any(|word| catalogue.feed(word).is_some()) {
        return Ok(Choice::of(&typed.iter().map(|id| by_id(catalogue, id)).collect::<Result<Vec<_>>>()?));
    }
    let text = typed.join(" ");
    let found = feed::search(catalogue, &text).map_err(anyhow::Error::msg)?;
    ensure!(!found.feeds.is_empty(), "{}", words::headline(&found, &text));
    let offered = &found.feeds[..found.feeds.len().min(MOST_OFFERED)];
    let mut lines = vec![paint(BOLD, words::headline(&found, &text))];
    lines.extend(words::namesakes(&found).map(|others| paint(PLAIN, others)));
    lines.extend(output::table(&offered.iter().zip(1..).flat_map(rows).collect::<Vec<_>>(), &[0]));
    if found.feeds.len() > offered.len() {
        lines.push(paint(
            DIM,
            format!("and {} more, which `anyday find --all` lists", found.feeds.len() - offered.len()),
        ));
    }
    output::print(&lines)?;
    ensure!(prompt::is_possible(), "choose by id, as in `anyday add {}`", offered[0].id);
    let mut choice = Choice::of(&ask_which(offered)?);
    if let Meaning::Town { town, .. } = found.meaning {
        choice.name_hint = town.name;
    }
    Ok(choice)
}

fn ask_which(feeds: &[Listing]) -> Result<Vec<Listing>> {
    loop {
        let answer = prompt::line("Which? Give one number, or several to join them [1]:")?;
        let numbers = if answer.is_empty() { "1" } else { &answer }.split([' ', ',']).filter(|it| !it.is_empty());
        let feed = |number: &str| feeds.get(number.parse::<usize>().ok()?.checked_sub(1)?).cloned();
        match numbers.map(feed).collect::<Option<Vec<_>>>() {
            Some(chosen) if !chosen.is_empty() => return Ok(chosen),
            _ => output::note(format!("the numbers go from 1 to {}", feeds.len())),
        }
    }
}

fn by_id(catalogue: &Catalogue, id: &str) -> Result<Listing> {
    let Some(listing) = catalogue.feed(id) else { bail!("no feed has the id {id:?}; `anyday find` lists the ids") };
    if !listing.id.eq_ignore_ascii_case(id) {
        output::note(format!("the catalogue has replaced {id} by {}", listing.id));
    }
    Ok(listing.clone())
}

fn rows((listing, number): (&Listing, usize)) -> [Vec<String>; 2] {
    let title = paint(PLAIN, cells::clip(&words::title(listing), WIDEST_TITLE));
    let warning = paint(CAUTION, words::warning(listing.status).unwrap_or_default());
    let facts = paint(DIM, [words::area(listing), words::live(listing)].join(" · "));
    [
        vec![paint(BOLD, number.to_string()), format!("{}  {title}", paint(BOLD, &listing.id))],
        vec![String::new(), format!("{facts}  {warning}")],
    ]
}
