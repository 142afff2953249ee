//! Fares and tickets in words.

use std::ops::Range;

use crate::advice::fares::{Choice, Fare, Payer, Ticket};
use crate::app::text::format;
use crate::engine::{Journey, Leg};
use crate::timetable::Timetable;
use crate::timetable::fares::Money;

/// The mark of the cheapest journeys in a table.
pub(crate) const CHEAPEST_MARK: &str = "↓";
/// It stands in a table for a fare that is not known.
pub(crate) const UNKNOWN: &str = "?";
const FREE: &str = "free";
const STANDARD: &str = "standard fare";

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
        Some(Money { minor: 0, .. }) => FREE.to_owned(),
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

/// `$3.00 for lines 1 and 2: Single (Adult, Paper)`.
fn ticket(journey: &Journey, ticket: &Ticket) -> String {
    let purpose = if ticket.is_transfer { "to change to" } else { "for" };
    let price = if ticket.price.minor == 0 { FREE.to_owned() } else { money(ticket.price) };
    let words = format!("{price} {purpose} {}", on(journey, &ticket.legs));
    let name = if ticket.name == ticket.id { "" } else { ticket.name };
    let conditions = ticket.category.into_iter().chain(ticket.medium).chain(ticket.is_stand_in.then_some(STANDARD));
    let conditions = conditions.filter(|condition| !name.to_lowercase().contains(&condition.to_lowercase()));
    match (name, conditions.collect::<Vec<_>>().join(", ").as_str()) {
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
    // `$2.00 for 1` would be the price for one person.
    let noun = match names.len() {
        _ if !names.iter().all(|name| name.starts_with(|sign: char| sign.is_ascii_digit()) && !name.contains(' ')) => {
            ""
        }
        1 => "line ",
        _ => "lines ",
    };
    format!("{noun}{}", format::list(&names, "and"))
}

/// Says whose fares are shown, unless that is left to the feed: `fares: Senior, App`.
pub(crate) fn payer_in_force(timetable: &Timetable, payer: &Payer) -> Option<String> {
    if timetable.data.tariffs.is_empty() || *payer == Payer::default() {
        return None;
    }
    let names = Choice::ALL.into_iter().filter_map(|choice| payer.name_in(timetable, choice));
    Some(match names.collect::<Vec<_>>()[..] {
        [] => "standard fares".to_owned(),
        ref names => format!("fares: {}", names.join(", ")),
    })
}
