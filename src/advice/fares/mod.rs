//! What a journey costs. `docs/fares.md` has the rules.

mod cheapest;
mod classes;
mod fare;
mod legs;
mod payer;
mod pricer;
mod ride;
mod transfers;

pub(crate) use self::cheapest::cheapest;
pub(crate) use self::fare::{Fare, Ticket};
pub(crate) use self::payer::{Choice, Payer};
pub(crate) use self::pricer::Pricer;
