//! What the fare tables have in common: prices, and the ids of the other tables.

use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::tables::agencies::Agencies;
use crate::gtfs::tables::calendar::ServiceId;
use crate::gtfs::tables::routes::FeedRoute;
use crate::timetable::fares::{Currency, Money};
use crate::timetable::{LineId, StopId};

/// What fares are about.
pub(in crate::gtfs::tables) struct Subjects<'a> {
    pub agencies: &'a Agencies,
    pub stops: &'a Ids<StopId>,
    pub routes: &'a Ids<FeedRoute>,
    pub services: &'a Ids<ServiceId>,
    /// The `zone_id` of each stop that has one, in order.
    pub zones: Vec<(StopId, String)>,
    /// The `network_id` of each line that has one in `routes.txt`.
    pub networks: Vec<(LineId, String)>,
}

/// Reads a price, also as a spreadsheet formats it: `$2.50` or `2,50 €`.
pub(super) fn money(amount: Field, currency: Field) -> Result<Money, Rejected> {
    let currency = Currency::of(currency.filled()?)
        .ok_or_else(|| currency.skip("is not a currency code such as EUR; row skipped"))?;
    let digits = amount.filled()?.trim_matches(['$', '€', '£', '¥', ' ', '\u{a0}']);
    // `1,200` may be a thousand and more, and so may `1.200` in a currency without cents.
    let marks: &[char] = match currency.digits() {
        0 => &[',', '.'],
        _ => &[','],
    };
    if marks.iter().any(|&mark| values::may_group_thousands(digits, mark)) {
        return Err(amount.skip("could be two different amounts; row skipped"));
    }
    let number = amount.required(|_| values::decimal(digits))?;
    Money::of(number, currency).ok_or_else(|| amount.skip("cannot be paid in its currency; row skipped"))
}

/// Reads a value that may be blank. One that is not valid skips the row, since a blank would say something else.
pub(super) fn unless_blank<T>(field: Field, parse: impl FnOnce(&str) -> Option<T>) -> Result<Option<T>, Rejected> {
    if field.is_blank() { Ok(None) } else { field.required(parse).map(Some) }
}
