//! Makes listings of the catalogue's rows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Bounds;
use super::listing::{Area, KeyNeed, KeyPlace, Listing, LiveKind, LiveListing, Status};
use super::table::{Row, Table};
use crate::gtfs::text::is_command;
use crate::timetable::Position;

/// Why some bytes are no catalogue.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoCatalogue {
    #[error("it is not a CSV file with the columns id and data_type")]
    NoHeader,
    #[error("it lists no timetable with an http or https URL in urls.direct_download or urls.latest")]
    NoTimetable,
}

/// All that the catalogue holds. Its ids are compared in lower case.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub listings: Vec<Listing>,
    pub bad_rows: usize,
    by_id: FxHashMap<String, usize>,
    /// The ids that take the place of each deprecated one.
    successors: FxHashMap<String, Vec<String>>,
}

/// What a sound row says.
enum Entry {
    Timetable(Box<Listing>),
    Live {
        source: LiveListing,
        timetables: Vec<String>,
    },
    Deprecated {
        successors: Vec<String>,
    },
    /// Shared bicycles, which are of no use here.
    Bicycles,
}

impl Contents {
    pub fn read(bytes: &[u8]) -> Result<Self, NoCatalogue> {
        let table = Table::read(bytes).ok_or(NoCatalogue::NoHeader)?;
        let mut contents = Self { bad_rows: table.misshapen, ..Self::default() };
        let mut live = Vec::new();
        for row in table.rows() {
            let id = row.text("id").to_lowercase();
            match entry(row) {
                Some(Entry::Timetable(listing)) if !contents.by_id.contains_key(&id) => {
                    contents.by_id.insert(id, contents.listings.len());
                    contents.listings.push(*listing);
                }
                Some(Entry::Live { source, timetables }) => live.push((source, timetables)),
                Some(Entry::Deprecated { successors }) => {
                    contents.successors.insert(id, successors);
                }
                Some(Entry::Bicycles) => {}
                Some(Entry::Timetable(_)) | None => contents.bad_rows += 1,
            }
        }
        for (source, timetables) in live {
            contents.attach(&source, &timetables);
        }
        if contents.listings.is_empty() { Err(NoCatalogue::NoTimetable) } else { Ok(contents) }
    }

    /// The listing with this id or, if it is deprecated, those that have taken its place.
    pub fn current(&self, id: &str) -> Vec<usize> {
        let id = id.trim().to_lowercase();
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![&id];
        while let Some(id) = waiting.pop() {
            let is_new = seen.insert(id);
            if !is_new {
                continue;
            }
            match self.by_id.get(id) {
                Some(&index) => found.push(index),
                None => waiting.extend(self.successors.get(id).into_iter().flatten().rev()),
            }
        }
        found
    }

    pub fn is_deprecated(&self, id: &str) -> bool {
        let id = id.trim().to_lowercase();
        self.successors.contains_key(&id) && !self.by_id.contains_key(&id)
    }

    fn attach(&mut self, source: &LiveListing, timetables: &[String]) {
        for index in timetables.iter().flat_map(|id| self.current(id)).collect::<Vec<_>>() {
            let sources = &mut self.listings[index].live;
            // One URL is often listed once for each kind that it holds.
            match sources.iter_mut().find(|known| known.url == source.url) {
                Some(known) => {
                    known.kinds.extend(&source.kinds);
                    known.kinds.sort();
                    known.kinds.dedup();
                }
                None => sources.push(source.clone()),
            }
        }
    }
}

/// `None` for a bad row.
fn entry(row: Row<'_>) -> Option<Entry> {
    if !is_id(row.raw("id")) {
        return None;
    }
    let status = match row.raw("status").to_lowercase().as_str() {
        "deprecated" => return Some(Entry::Deprecated { successors: row.list("redirect.id") }),
        "inactive" => Status::Inactive,
        "future" => Status::Future,
        "development" => Status::Development,
        _ => Status::Active,
    };
    match row.raw("data_type").to_lowercase().as_str() {
        "gtfs" => Some(Entry::Timetable(Box::new(listing(row, status)?))),
        "gtfs_rt" | "gtfs-rt" => Some(Entry::Live { source: live(row)?, timetables: row.list("static_reference") }),
        "gbfs" => Some(Entry::Bicycles),
        _ => None,
    }
}

/// An id is shown as part of a command to copy, so it holds nothing that a shell would act on.
fn is_id(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|letter| letter.is_alphanumeric() || "-_.".contains(letter))
}

fn listing(row: Row<'_>, status: Status) -> Option<Listing> {
    let names = ["provider", "name", "id"].map(|column| row.text(column));
    let operator = names.into_iter().find(|name| !name.is_empty())?;
    let name = row.text("name");
    let listing = Listing {
        id: row.text("id"),
        name: if name == operator { String::new() } else { name },
        operator,
        area: Area {
            municipality: row.text("location.municipality"),
            subdivision: row.text("location.subdivision_name"),
            country: row.text("location.country_code").to_uppercase(),
            bounds: bounds(row),
        },
        status,
        licence: url(row, "urls.license"),
        url: url(row, "urls.direct_download"),
        mirror: url(row, "urls.latest"),
        key: key(row),
        live: Vec::new(),
    };
    (listing.url.is_some() || listing.mirror.is_some()).then_some(listing)
}

fn live(row: Row<'_>) -> Option<LiveListing> {
    let stated = row.list("entity_type");
    let codes = [("tu", LiveKind::TripUpdates), ("vp", LiveKind::Vehicles), ("sa", LiveKind::Alerts)];
    let kinds = codes.into_iter().filter(|(code, _)| stated.iter().any(|item| item == code)).map(|(_, kind)| kind);
    Some(LiveListing { kinds: kinds.collect(), url: url(row, "urls.direct_download")?, key: key(row) })
}

fn url(row: Row<'_>, column: &str) -> Option<String> {
    let text = row.raw(column);
    let (scheme, rest) = text.split_once("://")?;
    let is_web = ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web));
    (is_web && !rest.is_empty() && !text.contains(is_command)).then(|| text.replace(' ', "%20"))
}

fn key(row: Row<'_>) -> Option<KeyNeed> {
    let how = match number(row, "urls.authentication_type")? {
        1.0 => KeyPlace::Parameter,
        2.0 => KeyPlace::Header,
        _ => return None,
    };
    let parameter = row.text("urls.api_key_parameter_name");
    Some(KeyNeed { how, parameter, where_to_get: url(row, "urls.authentication_info") })
}

fn bounds(row: Row<'_>) -> Option<Bounds> {
    let corner = |end: &str| {
        let degrees = |axis: &str| number(row, &format!("location.bounding_box.{end}_{axis}"));
        Some(Position { latitude: degrees("latitude")?, longitude: degrees("longitude")? })
    };
    Bounds::new(corner("minimum")?, corner("maximum")?)
}

/// No number here reaches a thousand, so a comma is a decimal one.
fn number(row: Row<'_>, column: &str) -> Option<f64> {
    row.raw(column).replace(',', ".").replace('−', "-").parse().ok()
}
