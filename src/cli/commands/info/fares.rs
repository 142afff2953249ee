//! What a timetable says of fares.

use serde_json::{Value, json};

use super::figures::counted;
use crate::advice::fares::Choice;
use crate::timetable::Timetable;

/// Counts the classes of Fares v1 and the products of Fares v2.
fn counts(timetable: &Timetable) -> (usize, usize) {
    let tariffs = || timetable.data.tariffs.iter();
    let products = tariffs().flat_map(|tariff| tariff.v2.products.iter()).filter(|offers| !offers.is_empty());
    (tariffs().map(|tariff| tariff.v1.classes.len()).sum(), products.count())
}

/// Each comes with its label, and is empty if there is nothing to say.
pub(super) fn facts(timetable: &Timetable) -> [(&'static str, String); 3] {
    let (classes, products) = counts(timetable);
    let parts = [(products, "product", "v2"), (classes, "fare", "v1")].into_iter().filter(|part| part.0 > 0);
    let parts: Vec<String> =
        parts.map(|(count, noun, version)| format!("{} ({version})", counted(count, noun))).collect();
    [
        ("Fares", parts.join(", ")),
        ("Riders", Choice::Category.names(timetable).join("; ")),
        ("Paid with", Choice::Medium.names(timetable).join("; ")),
    ]
}

pub(super) fn as_json(timetable: &Timetable) -> Value {
    if timetable.data.tariffs.is_empty() {
        return Value::Null;
    }
    let (classes, products) = counts(timetable);
    json!({
        "v1_fares": classes,
        "v2_products": products,
        "rider_categories": Choice::Category.names(timetable),
        "fare_media": Choice::Medium.names(timetable),
    })
}
