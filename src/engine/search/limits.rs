//! The arrivals that a journey must beat.

use super::endpoints::Endpoint;
use super::horizon::SearchHorizon;
use crate::engine::network::MAX_RIDES;
use crate::timetable::Seconds;

/// For each number of transfers, the arrival that a journey must beat. They never grow from one to the next.
#[derive(Clone, Copy)]
pub struct Limits([Seconds; 2 * MAX_RIDES]);

impl Limits {
    pub fn new(limit: Seconds, max_rides: usize) -> Self {
        Self(std::array::from_fn(|round| if round < max_rides { limit } else { -Seconds::NEVER }))
    }

    #[inline]
    pub fn at(&self, round: usize) -> Seconds {
        self.0[round % (2 * MAX_RIDES)]
    }

    pub fn lower_from(&mut self, round: usize, limit: Seconds) {
        self.0[round..MAX_RIDES].iter_mut().for_each(|known| *known = limit.min(*known));
    }
}

/// Every time at which any run gets a rider to the target, in order; `None` where they are too many to be worth
/// listing.
///
/// To beat the first train of the morning, a journey must arrive by the last of the evening before. That is a far
/// tighter limit.
#[derive(Default)]
pub struct Arrivals(Option<Vec<Seconds>>);

impl Arrivals {
    pub fn new(horizon: &SearchHorizon, target: &Endpoint, most: usize) -> Self {
        let at_stops = || horizon.views().flat_map(|view| target.walks.iter().map(move |last| (view, last)));
        let mut count = 0;
        for (view, last) in at_stops() {
            count += view.day_timetable.arrival_count(last.stop);
            if count > most {
                return Self(None);
            }
        }
        let mut times = Vec::with_capacity(count);
        for (view, last) in at_stops() {
            for (route_stop, trips) in view.day_timetable.arrivals_at(last.stop) {
                times.extend(trips.iter().map(|&trip| view.start + view.routes.arrival(trip, route_stop) + last.time));
            }
        }
        times.sort_unstable();
        Self(Some(times))
    }

    /// Returns the lowest limit that lets the same journeys through.
    #[inline]
    pub fn tighten(&self, limit: Seconds) -> Seconds {
        let Some(times) = &self.0 else { return limit };
        let earlier = &times[..times.partition_point(|&time| time < limit)];
        earlier.last().map_or(-Seconds::NEVER, |&time| time + Seconds(1))
    }
}
