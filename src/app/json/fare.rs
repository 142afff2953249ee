//! A journey's fare as JSON. Amounts are text, so that they stay exact.

use serde::Serialize;

use crate::advice::fares::{Fare, Ticket};
use crate::engine::{Journey, Leg};
use crate::timetable::fares::Money;

#[derive(Serialize)]
pub(crate) struct MoneyJson {
    pub amount: String,
    pub currency: String,
}

#[derive(Serialize)]
pub(crate) struct FareJson {
    #[serde(flatten)]
    pub total: MoneyJson,
    /// Whether that amount is all that the journey costs.
    pub complete: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_amounts: Vec<MoneyJson>,
    pub tickets: Vec<TicketJson>,
}

#[derive(Serialize)]
pub(crate) struct TicketJson {
    pub id: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(flatten)]
    pub price: MoneyJson,
    /// The indexes of its rides among the journey's legs.
    pub legs: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rider_category: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fare_medium: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    transfer: bool,
}

impl From<Money> for MoneyJson {
    fn from(money: Money) -> Self {
        Self { amount: money.to_string(), currency: money.currency.code().to_owned() }
    }
}

impl FareJson {
    pub fn new(journey: &Journey, fare: &Fare) -> Option<Self> {
        let ticket = |ticket: &Ticket| TicketJson {
            id: ticket.id.to_owned(),
            name: ticket.name.to_owned(),
            price: ticket.price.into(),
            legs: ticket.legs.clone().filter(|&leg| matches!(journey.legs[leg], Leg::Ride(_))).collect(),
            rider_category: ticket.category.map(str::to_owned),
            fare_medium: ticket.medium.map(str::to_owned),
            transfer: ticket.is_transfer,
        };
        let mut totals = fare.totals().into_iter().map(MoneyJson::from);
        Some(Self {
            total: totals.next()?,
            complete: fare.exact().is_some(),
            other_amounts: totals.collect(),
            tickets: fare.tickets.iter().map(ticket).collect(),
        })
    }
}
