//! The arrivals that a journey must beat.

use super::ends::End;
use super::frame::Frame;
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

/// Every time at which any run gets a rider to the target, in order; `None` where they are too many to be worth listing.
///
/// To beat the first train of the morning, a journey must arrive by the last of the evening before. That is a far
/// tighter limit.
#[derive(Default)]
pub struct Arrivals(Option<Vec<Seconds>>);

impl Arrivals {
    pub fn new(frame: &Frame, target: &End, most: usize) -> Self {
        let landings = frame.sheets().flat_map(|sheet| {
            let at_stops = target.approaches.iter().map(move |last| (last, sheet.schedule.landings(last.stop)));
            at_stops.flat_map(move |(last, landings)| landings.map(move |landing| (sheet, last.time, landing)))
        });
        let mut left = Some(most);
        let is_few = landings.clone().all(|(_, _, (_, courses))| {
            left = left.and_then(|left| left.checked_sub(courses.len()));
            left.is_some()
        });
        Self(is_few.then(|| {
            let mut times = Vec::with_capacity(most - left.unwrap_or_default());
            for (sheet, walk, (halt, courses)) in landings {
                times.extend(courses.iter().map(|&course| sheet.start + sheet.routes.arrival(course, halt) + walk));
            }
            times.sort_unstable();
            times
        }))
    }

    /// The lowest limit that lets the same journeys through.
    #[inline]
    pub fn tighten(&self, limit: Seconds) -> Seconds {
        let Some(times) = &self.0 else { return limit };
        let earlier = &times[..times.partition_point(|&time| time < limit)];
        earlier.last().map_or(-Seconds::NEVER, |&time| time + Seconds(1))
    }
}
