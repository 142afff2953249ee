//! The offer of streets for a timetable, in words.

use crate::app::text::format;
use crate::feeds::geofabrik::Offer;
use crate::net::address;

/// What streets are good for.
pub(crate) const GAIN: &str = "addresses, landmarks and walks along streets";
pub(crate) const NONE_COVERS: &str = "no published extract covers its stops";

/// `Switzerland (480.2 MB)`.
pub(crate) fn title(offer: &Offer) -> String {
    format!("{} ({})", offer.name, offer.bytes.map_or_else(|| "size unknown".to_owned(), format::bytes))
}

/// Says what would be downloaded, and from where.
pub(crate) fn offer(offer: &Offer) -> String {
    let server = address::server_of(&offer.url).unwrap_or_default();
    let but = match offer.stops_outside {
        0 => String::new(),
        count => format!(", but for {},", format::count(count, "stop")),
    };
    format!("The smallest OpenStreetMap extract that covers this timetable{but} is {}, at {server}.", title(offer))
}
