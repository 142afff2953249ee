//! The network on a flat map, and where that map falls on the screen.

pub(super) mod extra_tracks;
pub(super) mod ground;
pub(super) mod hops;
pub(super) mod network_map;
pub(super) mod projection;
pub(super) mod shading;
pub(super) mod strokes;
