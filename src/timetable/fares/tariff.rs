//! The fares of one feed.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::classes::FareClasses;
use super::money::Currency;
use super::products::FareProducts;
use crate::timetable::LineId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tariff {
    /// They hold for these lines alone.
    pub lines: Range<LineId>,
    /// That of its first price.
    pub currency: Currency,
    pub v1: FareClasses,
    pub v2: FareProducts,
}

impl Tariff {
    pub fn has_v1(&self) -> bool {
        !self.v1.classes.is_empty()
    }

    pub fn has_v2(&self) -> bool {
        !self.v2.leg_rules.is_empty()
    }

    pub(in crate::timetable) fn is_sound(&self) -> bool {
        self.v1.is_sound() && self.v2.is_sound()
    }

    /// Lists all that may be shown.
    pub(in crate::timetable) fn texts(&self) -> impl Iterator<Item = &String> {
        (self.v1.classes.iter().map(|class| &class.id))
            .chain(self.v2.products.iter().flatten().flat_map(|offer| [&offer.id, &offer.name]))
            .chain(self.v2.media.iter().flat_map(|medium| [&medium.id, &medium.name]))
            .chain(self.v2.categories.iter().flat_map(|category| [&category.id, &category.name]))
    }
}
