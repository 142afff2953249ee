//! The tickets of a journey, and their sum.

use std::ops::Range;

use crate::timetable::fares::{Currency, Money};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ticket<'a> {
    /// The feed's `fare_id` or `fare_product_id`.
    pub id: &'a str,
    /// It may be empty.
    pub name: &'a str,
    pub price: Money,
    /// The journey's legs from its first ride to its last.
    pub legs: Range<usize>,
    pub medium: Option<&'a str>,
    pub category: Option<&'a str>,
    /// Whether it is bought for changing to these rides, in addition to an earlier ticket.
    pub is_transfer: bool,
    /// Whether it is a standard fare, which knows nothing of the category or the medium that the rider has chosen.
    pub is_stand_in: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Fare<'a> {
    /// They are in the order of travel.
    pub tickets: Vec<Ticket<'a>>,
    /// The legs of each ride that has no fare.
    pub unpriced: Vec<Range<usize>>,
}

impl Fare<'_> {
    /// Returns the sum in each currency, that of the first ticket first.
    pub fn totals(&self) -> Vec<Money> {
        let mut totals: Vec<Money> = Vec::new();
        for Ticket { price, .. } in &self.tickets {
            match totals.iter_mut().find(|total| total.currency == price.currency) {
                Some(total) => total.minor += price.minor,
                None => totals.push(*price),
            }
        }
        totals
    }

    /// Returns the whole price, if that is known and is one amount.
    pub fn exact(&self) -> Option<Money> {
        match self.totals()[..] {
            [total] if self.unpriced.is_empty() => Some(total),
            _ => None,
        }
    }
}

/// Orders the ways to pay for the same rides, best first: by the rides without a fare, then by the tickets in other
/// currencies than the feed's own, and only then by the price.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    unpriced: u32,
    foreign_tickets: u32,
    own: i64,
    foreign: i64,
}

impl Cost {
    pub const UNPRICED: Self = Self { unpriced: 1, foreign_tickets: 0, own: 0, foreign: 0 };

    pub fn of(price: Money, own: Currency) -> Self {
        match price.currency == own {
            true => Self { own: price.minor, ..Self::default() },
            false => Self { foreign_tickets: 1, foreign: price.minor, ..Self::default() },
        }
    }
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            unpriced: self.unpriced + other.unpriced,
            foreign_tickets: self.foreign_tickets + other.foreign_tickets,
            own: self.own + other.own,
            foreign: self.foreign + other.foreign,
        }
    }
}
