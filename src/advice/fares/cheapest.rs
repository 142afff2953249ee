//! Which journeys of a list are the cheapest.

use super::fare::Fare;
use crate::advice::rows::Row;

/// Tells for each row, which comes with its fare, whether it is known to be the cheapest of those on offer. None is if
/// all cost the same, or if one whose price is not wholly known may cost less. A walk does not count.
pub(crate) fn cheapest(rows: &[(&Row, Option<&Fare>)]) -> Vec<bool> {
    let counts = |row: &Row| row.is_on_offer() && !row.journey.is_on_foot();
    let fares = || rows.iter().filter(|(row, _)| counts(row)).map(|&(_, fare)| fare);
    let least = fares().filter_map(|fare| fare?.exact()).min_by_key(|price| price.minor);
    let least = least.filter(|least| {
        let lower_bound = |fare: Option<&Fare>| {
            let totals = fare.map(Fare::totals).unwrap_or_default();
            totals.iter().find(|total| total.currency == least.currency).map(|total| total.minor)
        };
        fares().all(|fare| lower_bound(fare) >= Some(least.minor))
            && fares().any(|fare| lower_bound(fare) > Some(least.minor))
    });
    rows.iter().map(|&(row, fare)| counts(row) && least.is_some() && fare.and_then(Fare::exact) == least).collect()
}
