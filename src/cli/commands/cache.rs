//! Lists and clears the cache.

use std::time::SystemTime;

use anyhow::Result;

use crate::app::text::format::{self, bytes};
use crate::cli::common::output::{self, DIM, PLAIN, paint};
use crate::feeds::cache::{Cache, CachedContent, CachedFile};

#[derive(clap::Args)]
#[command(after_help = "The entries unused for longest go when the cache is full. ANYDAY_CACHE_MB sets its size.

Examples:
  anyday cache
  anyday cache clear
  anyday cache clear strasbourg")]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List what is kept (the default)
    #[command(after_help = "Example:\n  anyday cache list")]
    List,
    /// Remove what is kept; it is made again when it is next needed
    #[command(after_help = "Example:\n  anyday cache clear strasbourg")]
    Clear {
        /// Only the entries whose name holds this text
        name: Option<String>,
    },
}

pub(crate) fn run(args: Args) -> Result<()> {
    let cache = Cache::of_user()?;
    let mut entries = cache.entries();
    let Some(Action::Clear { name }) = args.action else { return output::print(&list(&cache, &entries)) };
    if let Some(name) = name {
        entries.retain(|entry| entry.name().to_lowercase().contains(&name.to_lowercase()));
        anyhow::ensure!(!entries.is_empty(), "nothing in the cache is called {name:?}; `anyday cache` lists it");
    }
    cache.remove_abandoned();
    entries.iter().try_for_each(CachedFile::remove)?;
    output::print(&[format!("Removed {}, {}", format::count(entries.len(), "item"), bytes(total(&entries)))])
}

fn total(entries: &[CachedFile]) -> u64 {
    entries.iter().map(|entry| entry.bytes).sum()
}

fn list(cache: &Cache, entries: &[CachedFile]) -> Vec<String> {
    let row = |entry: &CachedFile| {
        let kind = match entry.kind {
            CachedContent::Timetable => "timetable",
            CachedContent::Download => "download",
        };
        vec![kind.to_owned(), bytes(entry.bytes), paint(DIM, last_used(entry.last_used)), paint(PLAIN, entry.name())]
    };
    let mut lines = output::table(&entries.iter().map(row).collect::<Vec<_>>(), &[1]);
    let used = bytes(total(entries));
    let most = bytes(cache.most_bytes);
    let folder = cache.folder.display();
    lines
        .push(paint(PLAIN, format!("{}, {used} of at most {most}, in {folder}", format::count(entries.len(), "item"))));
    lines
}

fn last_used(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0 => "used just now".to_owned(),
        minutes @ 1..60 => format!("used {minutes} min ago"),
        minutes @ 60..2880 => format!("used {} h ago", minutes / 60),
        minutes => format!("used {} days ago", minutes / 1440),
    }
}
