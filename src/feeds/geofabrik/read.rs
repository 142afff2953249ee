//! Reads the index, which is GeoJSON with a feature for each extract.

use std::io::Read;

use flate2::read::GzDecoder;
use serde::Deserialize;
use serde_json::Value;

use super::outline::{Outline, Ring};
use crate::feeds::list::MOST_BYTES;
use crate::gtfs::text::clean;
use crate::net::address;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

#[derive(Debug)]
pub(super) struct Region {
    pub name: String,
    pub url: String,
    pub outline: Outline,
}

#[derive(Deserialize)]
struct Index {
    features: Vec<Value>,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Polygon(Vec<Ring>),
    MultiPolygon(Vec<Vec<Ring>>),
}

/// Reads an index, gzipped or not. A feature without an outline or a URL is left out.
pub(super) fn regions(bytes: &[u8]) -> Result<Vec<Region>, String> {
    let mut unpacked = Vec::new();
    let text = if bytes.starts_with(&GZIP_MAGIC) {
        let mut gzip = GzDecoder::new(bytes).take(MOST_BYTES);
        gzip.read_to_end(&mut unpacked).map_err(|cause| format!("it cannot be unpacked: {cause}"))?;
        &unpacked
    } else {
        bytes
    };
    let index: Index = serde_json::from_slice(text).map_err(|_| "it is not GeoJSON with a list of features")?;
    let regions: Vec<Region> = index.features.iter().filter_map(region).collect();
    if regions.is_empty() {
        return Err("it lists no extract with an outline and an http or https URL".to_owned());
    }
    Ok(regions)
}

fn region(feature: &Value) -> Option<Region> {
    let properties = &feature["properties"];
    let url = properties["urls"]["pbf"].as_str().or(properties["pbf"].as_str())?;
    if !address::is_url(url) || address::server_of(url).is_none() {
        return None;
    }
    let polygons = match Geometry::deserialize(&feature["geometry"]).ok()? {
        Geometry::Polygon(rings) => vec![rings],
        Geometry::MultiPolygon(polygons) => polygons,
    };
    let name = properties["name"].as_str().or(properties["id"].as_str())?;
    Some(Region { name: readable(name), url: url.to_owned(), outline: Outline::new(polygons) })
}

/// Some names hold HTML, and the states of the USA have ids such as `us/new-york` for names.
fn readable(name: &str) -> String {
    let capitalised = |word: &str| match word.split_at_checked(1) {
        Some((first, rest)) if word != "of" => first.to_uppercase() + rest,
        _ => word.to_owned(),
    };
    let name = match name.strip_prefix("us/") {
        Some(state) => state.split('-').map(capitalised).collect::<Vec<_>>().join(" "),
        None => name.replace("<br />", " "),
    };
    clean(&name).into_owned()
}
