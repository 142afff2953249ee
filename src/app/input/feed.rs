//! What is typed to find a feed.

use super::typed;
use crate::feeds::catalogue::{Catalogue, Found};

/// Searches the catalogue for a position or for words. It fails only for a position that is not on the earth.
pub(crate) fn search(catalogue: &Catalogue, text: &str) -> Result<Found, String> {
    match typed::position(text) {
        Some(position) => Ok(catalogue.search_at(position?)),
        None => Ok(catalogue.search(text)),
    }
}
