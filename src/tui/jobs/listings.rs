//! The last few journey tables, so that a step on a large network finds its own ready.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Pair;
use crate::advice::around::Around;
use crate::advice::listing::{Listing, Selection};
use crate::engine::{Options, QueryError};
use crate::timetable::{Change, Place};

const MOST_KEPT: usize = 16;

/// All that a listing depends on. It names the changes and not their engine, which may be large.
#[derive(Debug, PartialEq)]
struct Key {
    ends: [Place; 2],
    options: Options,
    around: Around,
    selection: Selection,
    changes: Vec<Change>,
}

/// They are of one timetable, the newest first.
#[derive(Debug, Default)]
pub(crate) struct Listings(Mutex<VecDeque<(Key, Listing)>>);

impl Listings {
    /// Searches only if the listing is not among those kept.
    pub fn get(&self, pair: &Pair, around: Around, selection: Selection) -> Result<Listing, QueryError> {
        let (ends, options) = ([pair.from.clone(), pair.to.clone()], pair.options.clone());
        let key = Key { ends, options, around, selection, changes: pair.engine.changes().to_vec() };
        let known = self.kept().iter().find(|(known, _)| *known == key).map(|(_, listing)| listing.clone());
        let listing = known.map_or_else(|| Listing::new(pair.query(), &around, selection), Ok)?;
        let mut kept = self.kept();
        kept.retain(|(known, _)| *known != key);
        kept.push_front((key, listing.clone()));
        kept.truncate(MOST_KEPT);
        Ok(listing)
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.kept().len()
    }

    fn kept(&self) -> MutexGuard<'_, VecDeque<(Key, Listing)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
