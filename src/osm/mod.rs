//! Adds the streets, addresses and landmarks of an OpenStreetMap extract to a timetable.
//!
//! ```no_run
//! use anyday::osm::{self, StreetOptions};
//! use anyday::{ImportOptions, Progress, gtfs};
//!
//! let progress = Progress::new();
//! let timetable = gtfs::import(&["city.zip"], &ImportOptions::default(), &progress)?;
//! let timetable = osm::add_streets(timetable, "city.osm.pbf", &StreetOptions::default(), &progress)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod gather;
mod id_set;
mod label;
mod limits;
mod network;
mod pavements;
mod pbf;
mod places;
mod tags;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub(crate) mod testing;
#[cfg(all(feature = "cli", test))]
mod tests;
mod vicinity;
mod walkable;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use self::error::Fault;
pub use self::error::StreetsError;
use self::pbf::Pbf;
use self::vicinity::Vicinity;
use crate::base::progress::Progress;
use crate::gtfs::text::clean;
use crate::timetable::{About, Finding, Position, StreetsBuilder, Timetable, check_walk_speed};

/// This grows whenever the same extract would give other streets, so that stored ones are made again.
#[cfg(feature = "cli")]
pub(crate) const RULES_VERSION: u32 = 1;

const CREDIT: &str = "© OpenStreetMap contributors";
const MISSING_NODE: &str = "a street has a node that the extract lacks; the street was cut there";

/// How streets are walked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StreetOptions {
    /// Riders walk so many metres a second along streets and paths, from 0.1 to 20. The default is 1.33.
    pub walk_speed: f64,
}

impl Default for StreetOptions {
    fn default() -> Self {
        Self { walk_speed: 1.33 }
    }
}

/// Reads what lies within 3 km of a stop from an `.osm.pbf` file, and returns the timetable with walks that follow it.
///
/// Stops that the extract does not cover keep their straight lines, and [`Timetable::report`] counts them. Whoever
/// shows the result must credit OpenStreetMap's contributors.
pub fn add_streets(
    timetable: Timetable,
    extract: impl AsRef<Path>,
    options: &StreetOptions,
    progress: &Progress,
) -> Result<Timetable, StreetsError> {
    let path = extract.as_ref();
    add_streets_named(timetable, path, &path.file_name().unwrap_or_default().to_string_lossy(), options, progress)
}

/// Does the same, and records `source` as the extract's name.
pub(crate) fn add_streets_named(
    timetable: Timetable,
    path: &Path,
    source: &str,
    options: &StreetOptions,
    progress: &Progress,
) -> Result<Timetable, StreetsError> {
    check_walk_speed(options.walk_speed).map_err(StreetsError::Options)?;
    with_file(path, |file| add(timetable, file, &clean(source), options, progress))
}

/// Refuses at once a file that is no extract, or that ends in the middle of a block.
#[cfg(feature = "cli")]
pub(crate) fn check(path: &Path, progress: &Progress) -> Result<(), StreetsError> {
    with_file(path, |file| Pbf::open(file, progress).map(drop))
}

/// Adds the streets of an extract in memory.
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub(crate) fn add_streets_from(timetable: Timetable, extract: &[u8]) -> Result<Timetable, StreetsError> {
    const NAME: &str = "sample.osm.pbf";
    let added = add(timetable, std::io::Cursor::new(extract), NAME, &StreetOptions::default(), &Progress::new());
    added.map_err(|fault| fault.in_file(NAME))
}

fn with_file<T>(path: &Path, work: impl FnOnce(File) -> Result<T, Fault>) -> Result<T, StreetsError> {
    open(path).and_then(work).map_err(|fault| fault.in_file(&clean(&path.to_string_lossy())))
}

fn open(path: &Path) -> Result<File, Fault> {
    if !path.metadata()?.is_file() {
        return Err(Fault::new("an extract must be an .osm.pbf file, not a folder or a pipe"));
    }
    Ok(File::open(path)?)
}

fn add(
    mut timetable: Timetable,
    file: impl Read + Seek + Send,
    source: &str,
    options: &StreetOptions,
    progress: &Progress,
) -> Result<Timetable, Fault> {
    progress.begin("Opening the extract", 0);
    let pbf = Pbf::open(file, progress)?;
    let stops: Vec<Position> = timetable.stops().filter_map(|(_, stop)| stop.position).collect();
    let vicinity = Vicinity::of(&stops);
    let mut builder = StreetsBuilder::default();
    let gathered = gather::gather(&pbf, &vicinity, &mut builder)?;
    if gathered.paths.is_empty() {
        return Err(covers_no_stop(gathered.middle, &stops));
    }

    progress.begin("Joining streets", 0);
    let missing = network::lay(&gathered, &vicinity, &mut builder);
    progress.check()?;
    places::add(&gathered, &vicinity, &mut builder);
    drop(gathered);
    progress.check()?;
    let about =
        About { source: source.to_owned(), credit: CREDIT.to_owned(), speed: options.walk_speed, times_changes: true };
    let streets = builder.finish(about);
    progress.check()?;

    timetable.data.report.retain(|finding| finding.message != MISSING_NODE);
    if missing.count > 0 {
        let (file, message) = (source.to_owned(), MISSING_NODE.to_owned());
        timetable.data.report.push(Finding { file, message, count: missing.count, examples: missing.examples });
    }
    progress.begin("Walking between stops", 0);
    timetable.with_streets(streets).map_err(Fault::Cause)
}

fn covers_no_stop(middle: Option<Position>, stops: &[Position]) -> Fault {
    let whereabouts = middle.and_then(|middle| {
        let metres = stops.iter().map(|stop| stop.metres_to(middle)).min_by(f64::total_cmp)?;
        let Position { latitude, longitude } = middle;
        (metres > vicinity::RADIUS).then(|| {
            format!("it lies around {latitude:.2},{longitude:.2}, {:.0} km from the nearest one", metres / 1000.0)
        })
    });
    let reason = whereabouts.unwrap_or_else(|| "it has nothing to walk on within 3 km of one".to_owned());
    Fault::new(format!("the extract covers none of the stops: {reason}"))
}
