//! Fares and tickets in words.

use std::ops::Range;

use crate::advice::fares::{Fare, Ticket};
use crate::app::text::format;
use crate::engine::{Journey, Leg};
use crate::timetable::fares::Money;

/// The mark of the cheapest journeys in a table.
pub(crate) const CHEAPEST_MARK: &str = "↓";
/// It stands in a table for a fare that is not known.
pub(crate) const UNKNOWN: &str = "?";

/// `$4.25` or `4.25 CHF`. A sign that several currencies share goes to the best known of them.
fn money(money: Money) -> String {
    let sign = match money.currency.code() {
        "USD" => "$",
        "EUR" => "€",
        "GBP" => "£",
        "JPY" => "¥",
        code => return format!("{money} {code}"),
    };
    format!("{}{sign}{}", if money.minor < 0 { "-" } else { "" }, Money { minor: money.minor.abs(), ..money })
}

fn sum(fare: &Fare) -> String {
    match fare.exact() {
        Some(Money { minor: 0, .. }) => "free".to_owned(),
        _ => fare.totals().into_iter().map(money).collect::<Vec<_>>().join(" + "),
    }
}

/// `$4.25` or `at least $4.25`.
pub(crate) fn total(fare: &Fare) -> String {
    format!("{}{}", if fare.unpriced.is_empty() { "" } else { "at least " }, sum(fare))
}

/// The same for a column: `≥$4.25`, `?` for rides without any fare, and nothing for a walk.
pub(crate) fn cell(journey: &Journey, fare: Option<&Fare>) -> String {
    match fare {
        Some(fare) => format!("{}{}", if fare.unpriced.is_empty() { "" } else { "≥" }, sum(fare)),
        None if journey.is_on_foot() => String::new(),
        None => UNKNOWN.to_owned(),
    }
}

/// A line for each ticket and for each ride without a fare, in the order of travel.
pub(crate) fn lines(journey: &Journey, fare: &Fare) -> Vec<String> {
    let tickets = fare.tickets.iter().map(|it| (it.legs.start, ticket(journey, it)));
    let unpriced = fare.unpriced.iter().map(|legs| (legs.start, format!("no fare is known for {}", on(journey, legs))));
    let mut lines: Vec<(usize, String)> = tickets.chain(unpriced).collect();
    lines.sort_by_key(|&(leg, _)| leg);
    lines.into_iter().map(|(_, line)| line).collect()
}

/// The same after the total, unless one ticket is all there is.
pub(crate) fn lines_with_total(journey: &Journey, fare: &Fare) -> Vec<String> {
    let mut lines = lines(journey, fare);
    if lines.len() > 1 {
        lines.insert(0, format!("{} in all", total(fare)));
    }
    lines
}

/// `$3.00 for 1 and 2: Single (Adult, Paper)`.
fn ticket(journey: &Journey, ticket: &Ticket) -> String {
    let purpose = if ticket.is_transfer { "to change to" } else { "for" };
    let words = format!("{} {purpose} {}", money(ticket.price), on(journey, &ticket.legs));
    let name = ticket.name.to_lowercase();
    let conditions = ticket.category.into_iter().chain(ticket.medium).filter(|it| !name.contains(&it.to_lowercase()));
    match (ticket.name, conditions.collect::<Vec<_>>().join(", ").as_str()) {
        ("", "") => words,
        (only, "") | ("", only) => format!("{words}: {only}"),
        (name, conditions) => format!("{words}: {name} ({conditions})"),
    }
}

/// Names the lines of some legs. One that the rider stays aboard of is named once.
fn on(journey: &Journey, legs: &Range<usize>) -> String {
    let mut names: Vec<&str> = Vec::new();
    for leg in &journey.legs[legs.clone()] {
        if let Leg::Ride(ride) = leg
            && !(ride.stay_seated && names.last() == Some(&ride.run.line().name.as_str()))
        {
            names.push(&ride.run.line().name);
        }
    }
    format::list(&names, "and")
}
