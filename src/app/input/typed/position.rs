//! Positions.

use super::text::plain;
use crate::timetable::Position;

/// Reads `47.17,8.52`, `47.17 8.52`, `(47.17, 8.52)` or `geo:47.17,8.52`. `None` if the text has no such shape.
pub(crate) fn position(text: &str) -> Option<Result<Position, String>> {
    let typed = plain(text);
    let (latitude, longitude) = match typed.strip_prefix("geo:") {
        Some(address) => in_geo_uri(address)?,
        None => in_pair(typed.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&typed).trim())?,
    };
    let degrees = |part: &str| part.trim().parse::<f64>().ok().filter(|value| value.is_finite());
    let position = Position { latitude: degrees(latitude)?, longitude: degrees(longitude)? };
    Some(Some(position).filter(|position| position.is_on_earth()).ok_or_else(|| {
        format!("{text:?} is not on the earth; a position is latitude (up to 90), longitude (up to 180)")
    }))
}

fn in_pair(typed: &str) -> Option<(&str, &str)> {
    // Two whole numbers, such as `5 53`, are more likely a street corner.
    let has_decimals = |(one, other): &(&str, &str)| one.contains('.') && other.contains('.');
    typed.split_once(',').or_else(|| typed.split_once(' ').filter(has_decimals))
}

/// An altitude and parameters may follow (RFC 5870). Phones write `geo:0,0?q=47.17,8.52(Label)`.
fn in_geo_uri(address: &str) -> Option<(&str, &str)> {
    let address = address.strip_prefix("0,0?q=").unwrap_or(address);
    let mut numbers = address.split([';', '?', '&', '(']).next()?.split(',');
    numbers.next().zip(numbers.next())
}
