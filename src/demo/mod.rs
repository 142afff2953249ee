//! The bundled demo: an invented network.

use chrono::NaiveDate;

use crate::timetable::Timetable;

/// The names of an origin and a destination that show what the planner can do.
#[cfg(feature = "cli")]
pub(crate) const SHOWCASE: (&str, &str) = ("Aurach, Universität", "Firnegg");

/// The names of a pair whose journeys change with the seasons.
#[cfg(feature = "cli")]
pub(crate) const SEASONAL: (&str, &str) = ("Aurach Hbf", "Sankt Luzi");

/// The invented network, for a span that covers `today` and the year ahead.
pub fn timetable(today: NaiveDate) -> Timetable {
    todo!("{today}")
}
