//! What a journey costs. `docs/fares.md` has the rules.

mod cheapest;
mod classes;
mod fare;
mod legs;
mod payer;
mod pricer;
mod ride;
mod transfers;

#[cfg(feature = "cli")]
pub(crate) use self::{
    cheapest::cheapest,
    fare::{Fare, Ticket},
    payer::{Choice, Payer},
    pricer::Pricer,
};
