//! GeoJSON (RFC 7946), for GIS tools.

use anyhow::Result;
use serde::Serialize;
use serde_json::{Value, json};

use crate::timetable::Position;

/// Makes a point of each row's `longitude` and `latitude`, with its other fields as properties. A row without a
/// position is a feature without a geometry.
pub(crate) fn points(rows: &[impl Serialize]) -> Result<Value> {
    let feature = |row| -> Result<Value> {
        let mut properties = serde_json::to_value(row)?;
        let coordinates = ["longitude", "latitude"].map(|name| properties.as_object_mut()?.remove(name)?.as_f64());
        let geometry = match coordinates {
            [Some(longitude), Some(latitude)] => json!({"type": "Point", "coordinates": [longitude, latitude]}),
            _ => Value::Null,
        };
        Ok(json!({"type": "Feature", "geometry": geometry, "properties": properties}))
    };
    Ok(json!({"type": "FeatureCollection", "features": rows.iter().map(feature).collect::<Result<Vec<_>>>()?}))
}

/// Makes a line of each way, with the fields of its row as properties. It takes two positions to have a geometry.
pub(crate) fn lines(rows: Vec<(impl Serialize, Vec<Position>)>) -> Result<Value> {
    let feature = |(row, mut way): (_, Vec<Position>)| -> Result<Value> {
        way.dedup();
        let coordinates: Vec<[f64; 2]> = way.iter().map(|at| [at.longitude, at.latitude]).collect();
        let geometry = (way.len() > 1).then(|| json!({"type": "LineString", "coordinates": coordinates}));
        Ok(json!({"type": "Feature", "geometry": geometry, "properties": serde_json::to_value(row)?}))
    };
    Ok(json!({"type": "FeatureCollection", "features": rows.into_iter().map(feature).collect::<Result<Vec<_>>>()?}))
}
