//! The journey that a local would take, and why. docs/advice.md describes the method.

mod adviser;
mod answer;
mod candidate;
mod choice;
mod fold;
mod headway;
mod last;
mod pool;
mod profile;
mod reason;
#[cfg(test)]
mod tests;
mod variants;
mod verdict;

pub(crate) use self::adviser::{Adviser, USUAL_COUNT};
#[cfg(feature = "cli")]
pub(crate) use self::adviser::{HOPELESS_WAIT, widened, widest};
pub use self::answer::{Advice, Role, Suggestion};
pub use self::headway::Headway;
#[cfg(feature = "cli")]
pub(crate) use self::headway::is_same_pattern;
pub use self::profile::{Profile, UnknownProfile};
use super::around::{Around, Timing};
use super::query::Query;
use crate::engine::{Engine, QueryError, Request, When};

/// Recommends a journey, and lists the alternatives that are worth a look.
///
/// [`Engine::plan`] is exact, and so takes one more change to gain a minute. This weighs time against changes, walking,
/// waiting and the cost of a missed change. It also considers first and last walks of up to 15 minutes, unless the
/// request sets its own `end_walk`. For one time it lists six journeys, and for a window all that leave in it.
///
/// ```
/// use anyday::{Engine, Profile, Request, When, advise, places::PlaceIndex};
///
/// let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// let engine = Engine::new(anyday::demo::timetable(date));
/// let timetable = engine.timetable();
/// let places = PlaceIndex::new(timetable);
/// let (from, to) = (places.resolve(timetable, "aurach universitat")?, places.resolve(timetable, "firnegg")?);
/// let eight = timetable.zone_at(&from).moment(date.and_hms_opt(8, 0, 0).unwrap());
///
/// let advice = advise(&engine, &Request::new(from, to, When::DepartAt(eight)), Profile::Balanced)?;
/// assert!(advice.recommended().unwrap().departure >= eight);
/// println!("{}", advice.reason.unwrap());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// They are those of [`Engine::plan`].
pub fn advise(engine: &Engine, request: &Request, profile: Profile) -> Result<Advice, QueryError> {
    let adviser = Adviser::new(Query::of(engine, request), profile);
    match request.when {
        When::DepartAt(at) => adviser.around(&Around::new(Timing::LeaveAfter, at, USUAL_COUNT)),
        When::ArriveBy(at) => adviser.around(&Around::new(Timing::ArriveBy, at, USUAL_COUNT)),
        When::DepartBetween(from, until) => adviser.between(from, until),
    }
}
