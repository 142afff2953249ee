//! Opens what the user names: the demo, the timetable last used, or anything that the store opens.

use std::path::Path;

use super::{renamed, scenario};
use crate::app::input::present;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::base::progress::Progress;
use crate::demo;
use crate::engine::Engine;
use crate::feeds::{self, Opened};
use crate::gtfs::ImportError;
use crate::net::{Keys, address, is_url};
use crate::store::StoreError;
use crate::timetable::ImportOptions;

/// The source that stands for the bundled demo. A file of that name is `./demo`.
pub(crate) const DEMO: &str = "demo";

/// An open timetable with what is remembered of it.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// Its notes are for the user; call its `finish` to make it fast.
    pub opened: Opened,
    /// Pass it to [`UserData::update`] to make it the last used.
    pub known: KnownTimetable,
}

impl Source {
    pub fn is_demo(&self) -> bool {
        self.known.sources == [DEMO]
    }
}

/// No sources mean those last used, with their import options unless `import` sets any; else the demo.
///
/// The demo moves on with the date, and so is made to reach back to the `scenario` that is about to be loaded.
pub(crate) fn open(
    sources: &[String],
    keys: &Keys,
    import: &ImportOptions,
    scenario: Option<&Path>,
    user_data: &UserData,
    progress: &Progress,
) -> Result<Source, StoreError> {
    let is_default = *import == ImportOptions::default();
    let mut notes = Vec::new();
    let (sources, import) = match user_data.timetables.first() {
        _ if !sources.is_empty() => (sources.to_vec(), import),
        Some(last) if last.sources.iter().all(|source| is_there(source)) => {
            (last.sources.clone(), if is_default { &last.import } else { import })
        }
        gone => {
            let missing = gone.and_then(|last| last.sources.iter().find(|source| !is_there(source)));
            notes.extend(missing.map(|path| format!("{path} is no longer there; this is the demo")));
            (vec![DEMO.to_owned()], import)
        }
    };
    let today = present::today();
    let mut opened = if sources == [DEMO] {
        let is_default = *import == ImportOptions::default();
        notes.extend(
            (!is_default).then(|| "the demo keeps its own import options; those given now are ignored".to_owned()),
        );
        let since = scenario.and_then(scenario::first_date).unwrap_or(today);
        Engine::new(demo::timetable_since(since, today)).into()
    } else {
        refuse_demo(&sources)?;
        feeds::open(&sources, keys, import, today, progress)?
    };
    opened.notes.extend(notes);
    let sources: Vec<String> = sources.iter().map(|source| lasting(source)).collect();
    let timetable = opened.engine.timetable();
    let before = match user_data.of(&sources) {
        None if sources != [DEMO] => renamed::former_entry(user_data, &sources, timetable, is_there),
        known => known.cloned(),
    };
    // A timetable file brings its own options, which may be others once it is imported again.
    let is_file = sources.iter().any(|source| feeds::is_timetable(Path::new(source)));
    let import = if is_file { ImportOptions::default() } else { timetable.options().clone() };
    let known = KnownTimetable { name: timetable.name().to_owned(), sources, import, ..before.unwrap_or_default() };
    Ok(Source { opened, known })
}

/// A warning, once a search has met a damaged part of a large timetable file, which is read only as it is needed.
pub(crate) fn damage(engine: &Engine) -> Option<&'static str> {
    engine.is_index_damaged().then_some(
        "the timetable file is damaged or was overwritten, so answers are right but slower; \
         import it again, or if you opened the feed itself, run `anyday cache clear`",
    )
}

/// For sources that must all be feeds.
pub(crate) fn refuse_demo(sources: &[String]) -> Result<(), ImportError> {
    if sources.iter().any(|source| source == DEMO) {
        let cause = "it is built in, and cannot be imported or joined with feeds; a folder of that name is ./demo";
        return Err(ImportError::Feed { feed: DEMO.to_owned(), cause: cause.to_owned() });
    }
    Ok(())
}

/// Whether a source may open: it is the demo, a URL, or a path that exists.
pub(crate) fn is_there(source: &str) -> bool {
    source == DEMO || is_url(source) || Path::new(source).exists()
}

/// The source as it can be named from any folder. Links are not followed: `latest.zip` may point elsewhere tomorrow.
fn lasting(source: &str) -> String {
    let path = Path::new(source);
    let whole = match (path.parent(), path.file_name()) {
        _ if source == DEMO || is_url(source) => None,
        (Some(folder), Some(name)) => Path::new(".").join(folder).canonicalize().ok().map(|folder| folder.join(name)),
        _ => path.canonicalize().ok(),
    };
    whole.and_then(|path| path.into_os_string().into_string().ok()).unwrap_or_else(|| address::for_storing(source))
}
