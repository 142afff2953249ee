//! Fares v2: products, and the rules that say which of them a leg or a transfer needs.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::money::Money;
use crate::timetable::{DaySet, LineId, Seconds, StopId, Table, id_types};

id_types! {
    pub(crate) ProductId;
    pub(crate) MediumId;
    pub(crate) CategoryId;
    pub(crate) NetworkId;
    pub(crate) AreaId;
    pub(crate) LegGroupId;
    /// A `timeframe_group_id`.
    pub(crate) TimeframeId;
}

/// GTFS's `fare_media_type`, in the order of how little a stranger must arrange beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum MediumKind {
    Cash,
    Paper,
    Contactless,
    App,
    Card,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Medium {
    pub id: String,
    pub name: String,
    pub kind: MediumKind,
    /// Whether any product on it costs something. If none does, it is a pass that few riders have.
    pub is_charged: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Category {
    pub id: String,
    pub name: String,
    pub is_default: bool,
}

/// A row of `fare_products.txt`. Without a category or a medium, it holds for any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Offer {
    pub id: String,
    pub name: String,
    pub category: Option<CategoryId>,
    pub medium: Option<MediumId>,
    pub price: Money,
}

/// A row of `timeframes.txt`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timeframe {
    pub start: Seconds,
    pub end: Seconds,
    /// They count from [`FareProducts::first_date`].
    pub days: DaySet,
}

/// What a leg rule says of the line and the stops. `None` is a blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct LegKey {
    pub from: Option<AreaId>,
    pub to: Option<AreaId>,
    pub network: Option<NetworkId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LegRule {
    pub key: LegKey,
    pub from_timeframe: Option<TimeframeId>,
    pub to_timeframe: Option<TimeframeId>,
    pub priority: u32,
    pub group: Option<LegGroupId>,
    pub product: ProductId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct JoinRule {
    pub networks: [NetworkId; 2],
    /// Without them, the two legs must meet at one station.
    pub stops: Option<[StopId; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum RideEvent {
    Departure,
    Arrival,
}

/// The most time between an event of the first leg and one of the last.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TransferLimit {
    pub duration: Seconds,
    pub from: RideEvent,
    pub to: RideEvent,
}

/// GTFS's `fare_transfer_type`: what is paid for a leg A, a leg B and the transfer AB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum TransferCharge {
    /// A + AB.
    InsteadOfNext,
    /// A + AB + B.
    BesideBoth,
    /// AB.
    InsteadOfBoth,
}

/// A row of `fare_transfer_rules.txt`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TransferFare {
    pub from: Option<LegGroupId>,
    pub to: Option<LegGroupId>,
    pub most_transfers: Option<u32>,
    pub limit: Option<TransferLimit>,
    pub charge: TransferCharge,
    /// Without one, the transfer costs nothing.
    pub product: Option<ProductId>,
}

/// All lists of pairs, rules and ids are sorted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FareProducts {
    /// A product that rules name, but no sound row, has no offer.
    pub products: Table<ProductId, Vec<Offer>>,
    /// Only those media and categories are kept that an offer names.
    pub media: Table<MediumId, Medium>,
    pub categories: Table<CategoryId, Category>,
    pub networks: Vec<(LineId, NetworkId)>,
    pub areas: Vec<(StopId, AreaId)>,
    pub first_date: NaiveDate,
    pub timeframes: Table<TimeframeId, Vec<Timeframe>>,
    pub leg_rules: Vec<LegRule>,
    /// Whether the leg rules have the column `rule_priority`. If not, a blank stands only for what is not listed.
    pub has_priorities: bool,
    pub listed_networks: Vec<NetworkId>,
    pub listed_origins: Vec<AreaId>,
    pub listed_destinations: Vec<AreaId>,
    pub join_rules: Vec<JoinRule>,
    pub transfer_rules: Vec<TransferFare>,
    /// The groups that some transfer rule leads to.
    pub listed_next_groups: Vec<LegGroupId>,
}

impl FareProducts {
    pub(super) fn is_sound(&self) -> bool {
        let is_offer = |offer: &Offer| {
            offer.price.is_sound()
                && offer.medium.is_none_or(|medium| self.media.has(medium))
                && offer.category.is_none_or(|category| self.categories.has(category))
        };
        let is_leg_rule = |rule: &LegRule| {
            let mut timeframes = rule.from_timeframe.into_iter().chain(rule.to_timeframe);
            self.products.has(rule.product) && timeframes.all(|timeframe| self.timeframes.has(timeframe))
        };
        self.products.iter().flatten().all(is_offer)
            && self.leg_rules.iter().all(is_leg_rule)
            && self.transfer_rules.iter().filter_map(|rule| rule.product).all(|product| self.products.has(product))
    }
}
