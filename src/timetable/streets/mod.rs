//! The streets and paths that riders walk on, with their addresses and landmarks.

mod builder;
mod grid;
mod join;
mod network;
mod parts;
mod point;
#[cfg(feature = "cli")]
mod reached;
#[cfg(feature = "cli")]
pub(super) mod route;
mod spread;

pub(crate) use self::builder::StreetsBuilder;
pub(crate) use self::join::Join;
pub(crate) use self::network::Streets;
pub(crate) use self::parts::{
    About, Edge, EdgeId, House, Landmark, Level, Locality, LocalitySize, NameId, Steps, Way, WayKind,
};
pub(crate) use self::point::{Length, Point};
#[cfg(feature = "cli")]
pub(crate) use self::reached::ReachedStretch;
#[cfg(feature = "cli")]
pub(crate) use self::route::WalkRoute;
pub(crate) use self::spread::Spread;
