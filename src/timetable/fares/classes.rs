//! Fares v1: classes of tickets, and the lines and zones for which each holds.

use serde::{Deserialize, Serialize};

use super::money::Money;
use crate::base::sorted;
use crate::timetable::{LineId, OperatorId, Seconds, StopId, Table, id_types};

id_types! {
    pub(crate) ClassId;
    pub(crate) FareZoneId;
}

impl FareZoneId {
    /// In a rule it stands for any zone.
    pub const BLANK: Self = Self(0);
}

/// A row of `fare_attributes.txt`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FareClass {
    pub id: String,
    pub price: Money,
    pub most_transfers: Option<u32>,
    pub transfer_duration: Option<Seconds>,
    pub operator: Option<OperatorId>,
}

/// A row of `fare_rules.txt`, without its origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct ClassRule {
    pub destination: FareZoneId,
    pub class: ClassId,
    pub line: Option<LineId>,
    pub contains: FareZoneId,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FareClasses {
    pub classes: Table<ClassId, FareClass>,
    /// The rules of each origin, sorted.
    pub rules: Table<FareZoneId, Vec<ClassRule>>,
    /// The classes that have no row in `fare_rules.txt`.
    pub without_rules: Vec<ClassId>,
    /// The stops that have a zone, in order.
    pub zones: Vec<(StopId, FareZoneId)>,
}

impl FareClasses {
    /// Lists the rules that name exactly these zones, by class.
    pub fn rules_between(&self, origin: FareZoneId, destination: FareZoneId) -> &[ClassRule] {
        sorted::with_key(&self.rules[origin], destination, |rule| rule.destination)
    }

    pub(super) fn is_sound(&self) -> bool {
        let are_sound =
            |rules: &Vec<ClassRule>| rules.is_sorted() && rules.iter().all(|rule| self.classes.has(rule.class));
        self.classes.iter().all(|class| class.price.is_sound())
            && (self.classes.is_empty() || self.rules.has(FareZoneId::BLANK))
            && self.rules.iter().all(are_sound)
            && self.without_rules.iter().all(|&class| self.classes.has(class))
            && self.zones.iter().all(|&(_, zone)| self.rules.has(zone))
    }
}
