//! All integration tests, in one binary so that they link once.

mod commands;
mod demo;
mod exactness;
mod feeds;
mod layers;
mod live;
#[path = "../../src/osm/testing.rs"]
mod pbf;
mod terminal;
