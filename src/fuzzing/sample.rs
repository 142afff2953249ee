//! The small feed on which the entry points work.

use std::sync::LazyLock;

use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::gtfs;
use crate::timetable::{ImportOptions, Timetable};

macro_rules! sample_tables {
    ($($folder:literal: $($name:literal)*;)*) => {
        &[$($((concat!($name, ".txt"), include_bytes!(concat!("../../tests/fixtures/", $folder, "/", $name, ".txt"))),)*)*]
    };
}

pub(super) const FEED: &[(&str, &[u8])] = sample_tables!(
    "timetable-feed": "agency" "stops" "routes" "calendar" "calendar_dates" "trips" "stop_times" "frequencies"
        "transfers" "pathways" "translations" "feed_info" "attributions";
    "timetable-fares": "fare_attributes" "fare_rules" "fare_media" "rider_categories" "fare_products" "route_networks"
        "stop_areas" "timeframes" "fare_leg_rules" "fare_leg_join_rules" "fare_transfer_rules";
);

/// Parts the tables in an input of the `feed` target.
const FILE_SEPARATOR: u8 = 0x1c;

pub(super) static SAMPLE: LazyLock<Engine> = LazyLock::new(|| {
    let engine = Engine::new(import(&[]).expect("the sample is a sound feed"));
    engine.preprocess(&Progress::new()).expect("nobody cancels");
    engine
});

/// Imports the sample with other tables. Each is its file name on a line of its own, and its content. They replace
/// those of the sample feed.
pub(super) fn import(bytes: &[u8]) -> Result<Timetable, gtfs::ImportError> {
    let mut tables = FEED.to_vec();
    for table in bytes.split(|&byte| byte == FILE_SEPARATOR) {
        let (name, content) = table.split_at(table.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        let replaced = tables.iter_mut().find(|(known, _)| known.as_bytes() == name.trim_ascii_end());
        if let Some((_, sample_content)) = replaced {
            *sample_content = content;
        }
    }
    let options = ImportOptions { blocks: true, ..ImportOptions::default() };
    gtfs::import_tables("sample", &tables, &options, &Progress::new())
}
