//! Finding addresses, streets, junctions and landmarks by name.
//!
//! Only the names of streets and landmarks are searched. A house is then looked up in its street, so the number of
//! houses does not slow a search.

mod build;
mod clashes;
mod grouping;
mod index;
mod location;
mod numbers;
mod search;

pub(super) use self::clashes::StopWords;
pub(crate) use self::index::AddressIndex;
pub(super) use self::location::Typing;
pub(crate) use self::location::{Location, LocationKind};
