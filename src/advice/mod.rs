//! Every rule about what a traveller is told. The commands and the planner only present what they find here.

pub(crate) mod compare;
pub(crate) mod empty;
pub(crate) mod journeys;
