//! The questions that an engine answers.

use chrono::NaiveDate;

use crate::engine::support::example::example;
use crate::timetable::{Known, LineId, Mode, Moment, OperatorId, Place, Seconds, Zone};

/// A question for [`Engine::plan`](crate::Engine::plan).
///
/// This goes on from the example on [`Engine`](crate::Engine):
///
#[doc = example!()]
/// let mut request = Request::new(from, to, When::ArriveBy(eight + Seconds::hours(3)));
/// request.options.max_transfers = Some(1);
/// assert!(engine.plan(&request)?.journeys.iter().all(|journey| journey.transfers <= 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The origin.
    pub from: Place,
    /// The destination.
    pub to: Place,
    /// When to travel.
    pub when: When,
    /// What the rider rules out.
    pub options: Options,
}

impl Request {
    /// Makes a request without options.
    pub fn new(from: impl Into<Place>, to: impl Into<Place>, when: When) -> Self {
        Self { from: from.into(), to: to.into(), when, options: Options::default() }
    }
}

/// When to travel, and so which criteria count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum When {
    /// The best journeys by arrival and transfers that leave at or after this instant.
    DepartAt(Moment),
    /// The journeys that leave between these instants, both included, and that no journey at all beats by departure,
    /// arrival and transfers. Adjacent windows join without gaps or repeats.
    DepartBetween(Moment, Moment),
    /// The best journeys by departure and transfers that arrive by this instant.
    ArriveBy(Moment),
}

impl When {
    /// Returns the window from 00:00:00 to 23:59:59.
    pub(crate) fn whole_day(zone: &Zone, date: NaiveDate) -> Self {
        Self::DepartBetween(zone.midnight(date), zone.end_of_day(date))
    }
}

/// What a rider rules out. Options narrow the journeys before the Pareto set is taken.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The most changes; 15 at most in any case.
    pub max_transfers: Option<u8>,
    /// This is added to every change, but not to the first or last walk. Up to 24 hours.
    pub extra_change: Seconds,
    /// The only modes to ride; `None` allows all.
    pub modes: Option<Vec<Mode>>,
    /// Lines not to ride.
    pub avoid_lines: Vec<LineId>,
    /// Operators not to ride with.
    pub avoid_operators: Vec<OperatorId>,
    /// A place to pass, or to get off at, on the way.
    pub via: Option<Via>,
    /// Vehicles, stops and pathways fit for a wheelchair.
    pub step_free: Need,
    /// Vehicles that take a bicycle.
    pub bicycle: Need,
    /// The longest single walk, without the waiting that a change time adds.
    pub max_walk: Option<Seconds>,
    /// The first walk, the last walk and the walk all the way may also reach stops that are not linked, if they take
    /// at most this long. Up to an hour. It is the one option that widens the journeys.
    pub end_walk: Option<Seconds>,
    /// Places at which not to get on or off, though a ride may pass them. They must be stops, not positions.
    pub avoid_stops: Vec<Place>,
}

impl Options {
    /// The stops within reach grow by the square of this.
    pub(crate) const LONGEST_END_WALK: Seconds = Seconds::hours(1);
}

/// A place at which a ride must end, and from which another follows. Without a stay, it is enough to ride through it.
///
/// This goes on from the example on [`Engine`](crate::Engine):
///
#[doc = example!()]
/// let mut with_a_stay = request.clone();
/// with_a_stay.options.via = Some(Via::new(places.resolve(timetable, "brunnmatt")?, Seconds::hours(1)));
/// assert!(engine.plan(&with_a_stay)?.journeys.iter().all(|slower| slower.arrival > journey.arrival));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Via {
    /// It must be stops, not a position.
    pub place: Place,
    /// The least time from that arrival to the next ride's departure. Up to 14 days.
    pub stay: Seconds,
}

impl Via {
    /// Asks for a stay of at least `stay` at `place`.
    pub fn new(place: impl Into<Place>, stay: Seconds) -> Self {
        Self { place: place.into(), stay }
    }
}

/// How sure a rider wants to be of something that a feed may leave open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// It does not matter.
    #[default]
    No,
    /// Rule out only what the feed says is unfit.
    UnlessRuledOut,
    /// Take only what the feed says is fit.
    Confirmed,
}

impl Need {
    pub(crate) fn is_met_by(self, known: Known) -> bool {
        match self {
            Self::No => true,
            Self::UnlessRuledOut => known != Known::No,
            Self::Confirmed => known == Known::Yes,
        }
    }
}

/// Why a question has no answer, not even an empty one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// Nothing moves on that date.
    #[error("{date} is outside the timetable, which runs from {first} to {last}")]
    #[non_exhaustive]
    OutsideTimetable {
        /// The date asked for.
        date: NaiveDate,
        /// The first service day.
        first: NaiveDate,
        /// The last service day.
        last: NaiveDate,
    },
    /// The origin and the destination share a stop.
    #[error("the origin and the destination are the same place")]
    SamePlace,
    /// A value is out of range.
    #[error("{0}")]
    Invalid(String),
    /// The caller asked the work to stop.
    #[error("cancelled")]
    Cancelled,
}
