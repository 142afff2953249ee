//! GeoJSON (RFC 7946), for GIS tools.

use anyhow::Result;
use serde::Serialize;
use serde_json::{Value, json};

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
