//! What the feeds say that rides cost.
//!
//! The order and types of all fields are the layout of the file's section `fares`.

mod classes;
mod money;
mod products;
mod tariff;

pub(crate) use self::classes::{ClassId, ClassRule, FareClass, FareClasses, FareZoneId};
pub(crate) use self::money::{Currency, Money};
pub(crate) use self::products::{
    AreaId, Category, CategoryId, FareProducts, JoinRule, LegGroupId, LegKey, LegRule, Medium, MediumId, MediumKind,
    NetworkId, Offer, ProductId, RideEvent, Timeframe, TimeframeId, TransferCharge, TransferFare, TransferLimit,
};
pub(crate) use self::tariff::Tariff;
