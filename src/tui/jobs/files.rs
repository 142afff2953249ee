//! The files that a user names in the planner: scenarios and exported journeys.

use std::path::{MAIN_SEPARATOR, PathBuf};

use anyhow::Result;

use crate::advice::alerts::Alerts;
use crate::advice::fares::Payer;
use crate::advice::walks::{OnFoot, WalkWays};
use crate::app::report::export::{self, Export};
use crate::app::session::scenario;
use crate::app::text::format::Clock;
use crate::base::folders::folders;
use crate::engine::Journey;
use crate::timetable::{Change, Moment};
use crate::tui::state::history::{UserChange, changes_of};
use crate::tui::state::search::Search;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

const MOST_COMPLETIONS: usize = 30;

pub(crate) enum FileOutcome {
    /// `typed` goes on as `text`, after which these names part ways.
    Completed {
        typed: String,
        text: String,
        others: Vec<String>,
    },
    /// Nothing was written, because the file exists.
    Exists(PathBuf),
    Exported(PathBuf),
    Saved(PathBuf, Vec<UserChange>),
    Loaded(PathBuf, Vec<Change>),
    Failed(String),
}

/// A path as a shell would read it: without the quotes that dropping a file adds, and with `~` spelled out.
pub(crate) fn unquoted(text: &str) -> String {
    let text = text.trim();
    let text = ['\'', '"'].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
    let text = if cfg!(windows) { text.to_owned() } else { text.replace("\\ ", " ") };
    let from_home = text.strip_prefix('~').and_then(|rest| rest.strip_prefix(['/', MAIN_SEPARATOR]));
    match from_home.zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest).display().to_string(),
        None => text,
    }
}

pub(crate) fn complete(typed: String) -> FileOutcome {
    let (folder, start) = typed.split_at(typed.rfind(['/', MAIN_SEPARATOR]).map_or(0, |last| last + 1));
    let listing = std::fs::read_dir(PathBuf::from(".").join(unquoted(folder))).into_iter().flatten().flatten();
    let name = |entry: std::fs::DirEntry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    };
    let is_wanted = |name: &String| name.starts_with(start) && !(start.is_empty() && name.starts_with('.'));
    let mut names: Vec<String> = listing.filter_map(name).filter(is_wanted).collect();
    names.sort();
    let shared = |(first, last): (&String, &String)| {
        first.chars().zip(last.chars()).map_while(|(a, b)| (a == b).then_some(a)).collect()
    };
    let text = folder.to_owned() + &names.first().zip(names.last()).map_or(start.to_owned(), shared);
    names.truncate(if names.len() == 1 { 0 } else { MOST_COMPLETIONS });
    FileOutcome::Completed { typed, text, others: names }
}

/// Writes unless that would replace an earlier file other than those `allowed`, which the user is asked about first.
fn write_new(
    text: &str,
    allowed: &[Option<PathBuf>],
    write: impl FnOnce(PathBuf) -> Result<FileOutcome>,
) -> Result<FileOutcome> {
    let path = PathBuf::from(unquoted(text));
    if path.is_file() && !allowed.iter().flatten().any(|known| *known == path) {
        Ok(FileOutcome::Exists(path))
    } else {
        write(path)
    }
}

pub(crate) fn save_scenario(
    world: &World,
    entries: Vec<UserChange>,
    text: &str,
    may_replace: &[Option<PathBuf>],
) -> Result<FileOutcome> {
    scenario::check_target(unquoted(text).as_ref())?;
    write_new(text, may_replace, |path| {
        scenario::save(&path, world.timetable(), &changes_of(&entries))?;
        Ok(FileOutcome::Saved(path, entries))
    })
}

pub(crate) fn load_scenario(world: &World, text: &str) -> Result<FileOutcome> {
    let path = PathBuf::from(unquoted(text));
    let changes = scenario::load(&path, &world.scheduled)?;
    Ok(FileOutcome::Loaded(path, changes))
}

/// Saves changes that nobody can be asked about any more, and says where.
pub(crate) fn rescue(world: &World, entries: &[UserChange], now: Moment) -> Result<PathBuf> {
    let stamp = world.timetable().clock().local(now).format("%Y-%m-%d-%H%M%S");
    let path = folders().data.join(format!("unsaved-{stamp}-{}.jsonl", std::process::id()));
    scenario::save(&path, world.timetable(), &changes_of(entries))?;
    Ok(path)
}

/// A journey with all that it takes to write it down.
pub(crate) struct JourneyToExport {
    pub world: Shared<World>,
    pub journey: Journey,
    pub search: Search,
    pub alerts: Alerts,
    pub ways: WalkWays,
    pub payer: Payer,
    pub clock: Clock,
}

impl JourneyToExport {
    pub fn export(&self) -> Export<'_> {
        Export {
            timetable: self.world.timetable(),
            from: &self.search.from.name,
            to: &self.search.to.name,
            journeys: std::slice::from_ref(&self.journey),
            options: &self.search.options,
            alerts: &self.alerts,
            on_foot: OnFoot { names: self.search.position_names(), ways: &self.ways },
            payer: &self.payer,
            clock: self.clock,
            // What is saved by hand is for a spreadsheet, not for a program.
            marks_csv: true,
        }
    }

    pub fn save(&self, text: &str, may_replace: &[Option<PathBuf>]) -> Result<FileOutcome> {
        export::check_target(unquoted(text).as_ref())?;
        write_new(text, may_replace, |path| self.export().save(&path).map(|()| FileOutcome::Exported(path)))
    }
}
