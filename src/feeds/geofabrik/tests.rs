use std::io::Write;

use serde_json::{Value, json};

use super::*;

fn square(west: f64, south: f64, side: f64) -> Value {
    json!([[west, south], [west + side, south], [west + side, south + side], [west, south + side], [west, south]])
}

/// A continent, a country in it, a province with a hole, and the city in that hole, in both layouts.
fn index() -> Vec<u8> {
    let feature = |name: &str, rings: Value| {
        let properties = json!({"name": name, "urls": {"pbf": "https://a.test/a.osm.pbf"}});
        json!({"properties": properties, "geometry": {"type": "MultiPolygon", "coordinates": [rings]}})
    };
    let city = json!({"type": "Polygon", "coordinates": [square(8.4, 47.4, 0.2)]});
    let features = [
        feature("Continent", json!([square(0.0, 40.0, 20.0)])),
        feature("Province<br />(rural)", json!([square(8.0, 47.0, 1.0), square(8.4, 47.4, 0.2)])),
        feature("us/state-of-things", json!([square(6.0, 46.0, 4.0)])),
        json!({"properties": {"name": "City", "pbf": "https://a.test/city.osm.pbf"}, "geometry": city}),
        json!({"properties": {"name": "A path", "pbf": "city.osm.pbf"}, "geometry": city}),
        json!({"properties": {"name": "Nowhere", "pbf": "https://a.test/b.osm.pbf"}, "geometry": null}),
    ];
    json!({"features": features}).to_string().into_bytes()
}

#[test]
fn the_smallest_extract_is_chosen_in_spite_of_a_few_strays() {
    let regions = read::regions(&index()).unwrap();
    let chosen = |groups: &[(usize, (f64, f64))]| {
        let at = |&(count, (latitude, longitude))| vec![Position { latitude, longitude }; count];
        let stops: Vec<Position> = groups.iter().flat_map(at).collect();
        smallest_covering(&regions, &stops).map(|(region, outside)| (region.name.as_str(), outside))
    };
    let [city, village, abroad, sea] = [(47.5, 8.5), (47.1, 8.1), (55.0, 15.0), (0.0, 0.0)];
    assert_eq!(chosen(&[(10, city)]), Some(("City", 0)));
    assert_eq!(chosen(&[(10, village)]), Some(("Province (rural)", 0)));
    assert_eq!(chosen(&[(10, city), (10, village)]), Some(("State of Things", 0)));
    assert_eq!(chosen(&[(20, city), (2, abroad), (1, sea)]), Some(("City", 3)));
    assert_eq!(chosen(&[(950, city), (50, abroad)]), Some(("City", 50)));
    assert_eq!(chosen(&[(949, city), (51, abroad)]), Some(("Continent", 0)));
    assert_eq!(chosen(&[(1, city), (1, abroad)]), Some(("Continent", 0)));
    assert_eq!(chosen(&[(2, sea)]), None);
    assert_eq!(chosen(&[]), None);
}

#[test]
fn an_index_may_be_gzipped_and_anything_else_is_refused() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&index()).unwrap();
    let packed = gzip.finish().unwrap();
    assert_eq!(read::regions(&packed).unwrap().len(), 4);
    assert!(read::regions(&packed[..40]).unwrap_err().contains("cannot be unpacked"));
    assert!(read::regions(b"<html>").unwrap_err().contains("not GeoJSON"));
    assert!(read::regions(br#"{"features":[1]}"#).unwrap_err().contains("no extract"));
}
