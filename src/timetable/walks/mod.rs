//! The directed links between stops, along which riders change and take a first or last walk.

mod all;
mod doors;
mod footpath;
mod footpaths;
mod limits;
mod linker;
mod on_streets;
mod pathways;
#[cfg(feature = "cli")]
mod routes;
mod stop_set;
#[cfg(test)]
mod street_tests;
#[cfg(test)]
mod tests;
mod walker;

pub(crate) use self::all::Walks;
#[cfg(feature = "cli")]
pub(crate) use self::doors::WalkEnd;
pub(crate) use self::doors::WalkTimes;
pub(crate) use self::footpath::{Footpath, Heading};
pub(crate) use self::footpaths::Footpaths;
pub(super) use self::limits::{MAX_LINKS, MAX_STORED};
pub(super) use self::on_streets::STOP_METRES;
pub(crate) use self::walker::WalkLimit;
