//! How the days of a season compare.

mod measure;
mod scale;

pub(crate) use self::measure::{Counted, Measure};
pub(crate) use self::scale::{Grade, Scale};
