//! The JSON that scripts, scenario files and exports rely on, kept apart from the engine's types.

pub(crate) mod alert_list;
pub(crate) mod alerts;
pub(crate) mod answers;
pub(crate) mod catalogue;
pub(crate) mod changes;
pub(crate) mod fare;
mod fields;
pub(crate) mod geojson;
pub(crate) mod impact;
mod lines;
pub(crate) mod vehicles;
pub(crate) mod year;

pub(crate) use fields::Fields;
pub(crate) use lines::JsonLines;
