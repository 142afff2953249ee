//! `anyday timetables`: lists the user's timetables, and renames or removes one or changes its live data, streets and keys.

use anyhow::{Result, ensure};
use chrono::NaiveDate;
use serde::Serialize;

use super::streets;
use crate::advice::edition::{Successor, Term};
use crate::app::input::present;
use crate::app::report::edition as words;
use crate::app::session::timetables;
use crate::app::text::{cells, format};
use crate::app::user::data::UserData;
use crate::app::user::shelf::Entry;
use crate::cli::common::fetching::KeyFlags;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, DIM, PLAIN, paint};
use crate::cli::common::prompt;
use crate::feeds::obtain::KeyWanted;
use crate::feeds::origin::Server;
use crate::net::address;

const TITLE_WIDTH: u16 = 32;

const EXAMPLES: &str = "Examples:
  anyday timetables
  anyday timetables rename zurich home
  anyday timetables live home on
  anyday timetables streets home
  anyday plan hb flughafen -t home";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Option<Action>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Give a timetable another short name
    Rename { name: String, new_name: String },
    /// Take a timetable off the list, with its favourites and what was downloaded for it; your own files stay
    Remove {
        name: String,
        /// Remove it even if it has favourites
        #[arg(long)]
        force: bool,
    },
    /// Switch a timetable's live data on or off
    Live {
        name: String,
        #[arg(value_parser = ["on", "off"])]
        state: String,
    },
    /// Add addresses, landmarks and walks along streets from OpenStreetMap, or take them away
    Streets(streets::Args),
    /// Give or replace a timetable's keys, at a terminal or one a line on standard input
    Key { name: String },
}

pub(crate) fn run(args: Args) -> Result<()> {
    let done = match args.action {
        None => return list(args.json),
        Some(Action::Rename { name, new_name }) => format!("{name} is now {}.", timetables::rename(&name, &new_name)?),
        Some(Action::Remove { name, force }) => remove(&name, force)?,
        Some(Action::Live { name, state }) => {
            let entry = timetables::set_live(&name, state == "on")?;
            if entry.uses_live() == Some(true) {
                KeyFlags { key_stdin: false }.ask_for_live(&entry)?;
            }
            format!("Live data is {state} for {name}.")
        }
        Some(Action::Streets(args)) => return streets::run(args),
        Some(Action::Key { name }) => replace_keys(&name)?,
    };
    output::print(&[paint(PLAIN, done)])
}

fn remove(name: &str, is_forced: bool) -> Result<String> {
    let entry = timetables::named(name)?;
    let favourites = UserData::load()?.of(&entry.sources).map_or(0, |known| known.favourites.len());
    let loss = format::count(favourites, "favourite");
    ensure!(favourites == 0 || is_forced, "{name} has {loss}, which would go with it; --force removes it all the same");
    timetables::remove(name)?;
    Ok(format!("Removed {name} ({}).", entry.title))
}

fn replace_keys(name: &str) -> Result<String> {
    let entry = timetables::named(name)?;
    let slots = entry.key_slots();
    ensure!(!slots.is_empty(), "the catalogue lists no key for {name}");
    let mut stored = 0;
    for &slot in &slots {
        let wanted = KeyWanted { slot: slot.clone(), operator: entry.title.clone(), was_refused: false };
        if !prompt::is_possible() {
            output::note(words::key_wanted(&wanted));
        }
        stored += usize::from(KeyFlags { key_stdin: true }.ask(&wanted)?);
    }
    ensure!(stored > 0, "no key was given");
    Ok(format!("Stored {} for {name}.", format::count(stored, "key")))
}

fn list(is_json: bool) -> Result<()> {
    let entries = timetables::load()?.entries;
    let today = present::today();
    if is_json {
        let timetables = entries.iter().map(|entry| Listed::of(entry, today)).collect();
        return output::print_json(&List { timetables });
    }
    if entries.is_empty() {
        return output::print(&["No timetable yet; `anyday add TOWN` adds one.".to_owned()]);
    }
    let mut rows = vec![output::headings(&["name", "timetable", "from", "span", "live", "state"])];
    rows.extend(entries.iter().map(|entry| row(entry, today)));
    let mut lines = output::table(&rows, &[]);
    let is_due = |entry: &Entry| entry.added.is_some() && entry.standing(today).is_some_and(|it| it.calls_for_update());
    if entries.iter().any(is_due) {
        lines.extend([String::new(), paint(DIM, "`anyday update` fetches the next editions.")]);
    }
    output::print(&lines)
}

fn row(entry: &Entry, today: NaiveDate) -> Vec<String> {
    let state = match entry.standing(today) {
        _ if !timetables::is_there(entry) => paint(BAD, "file missing"),
        Some(standing) => paint(if standing.calls_for_update() { CAUTION } else { PLAIN }, words::label(&standing)),
        None => String::new(),
    };
    let live = match entry.uses_live() {
        Some(true) if lacks_live_key(entry) => "needs a key",
        Some(true) => "on",
        Some(false) => "off",
        None => "",
    };
    vec![
        paint(BOLD, &entry.name),
        paint(PLAIN, cells::clip(&entry.title, TITLE_WIDTH)),
        paint(DIM, kind(entry)),
        paint(PLAIN, entry.edition.as_ref().map(words::span).unwrap_or_default()),
        paint(PLAIN, live),
        state,
    ]
}

fn lacks_live_key(entry: &Entry) -> bool {
    timetables::missing_live_keys(entry).is_ok_and(|missing| !missing.is_empty())
}

fn kind(entry: &Entry) -> &'static str {
    match entry.added {
        Some(_) => "catalogue",
        None if entry.sources.iter().any(|source| address::is_url(source)) => "url",
        None => "file",
    }
}

#[derive(Serialize)]
struct List<'a> {
    timetables: Vec<Listed<'a>>,
}

#[derive(Serialize)]
struct Listed<'a> {
    name: &'a str,
    title: &'a str,
    from: &'a str,
    sources: Vec<String>,
    feeds: Vec<ListedFeed<'a>>,
    first_date: Option<NaiveDate>,
    last_date: Option<NaiveDate>,
    live: Option<bool>,
    state: &'a str,
    newer_edition: bool,
    next_edition_from: Option<NaiveDate>,
}

#[derive(Serialize)]
struct ListedFeed<'a> {
    id: &'a str,
    operator: &'a str,
    licence: Option<&'a str>,
    served_by: Option<Server>,
}

impl<'a> Listed<'a> {
    fn of(entry: &'a Entry, today: NaiveDate) -> Self {
        let standing = entry.standing(today);
        let feeds = entry.added.iter().flat_map(|added| &added.feeds).map(|feed| ListedFeed {
            id: &feed.id,
            operator: &feed.operator,
            licence: feed.licence.as_deref(),
            served_by: feed.receipt.as_ref().map(|receipt| receipt.server),
        });
        Self {
            name: &entry.name,
            title: &entry.title,
            from: kind(entry),
            sources: entry.sources.iter().map(|source| address::without_secrets(source)).collect(),
            feeds: feeds.collect(),
            first_date: entry.edition.map(|edition| edition.first),
            last_date: entry.edition.map(|edition| edition.last),
            live: entry.uses_live(),
            state: match standing.map(|standing| standing.term) {
                _ if !timetables::is_there(entry) => "missing",
                Some(Term::StartsOn(_)) => "future",
                Some(Term::Current) => "current",
                Some(Term::EndsSoon(_)) => "ending",
                Some(Term::Ended(_)) => "ended",
                None => "unknown",
            },
            newer_edition: standing.is_some_and(|standing| standing.successor == Successor::Out),
            next_edition_from: entry.added.as_ref().and_then(|added| added.takeover),
        }
    }
}
