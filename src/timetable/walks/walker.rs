//! Times the walks between one end and others: over the streets where both are on them, else by the straight line.

use std::cell::OnceCell;
use std::sync::Arc;

use super::doors::{Door, Doors, WalkEnd, WalkTimes};
use super::footpath::Heading;
use super::on_streets::OnStreets;
use crate::timetable::{Join, Length, Seconds, Spread, Steps};

/// How far a walk may go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WalkLimit {
    /// So many metres as the crow flies or, over the streets, as long as that takes.
    Radius(f64),
    Time(Seconds),
}

/// One door of the walker's own end.
struct Start {
    door: Door,
    join: Join,
    any_way: OnceCell<Arc<Spread>>,
    step_free: OnceCell<Arc<Spread>>,
}

pub(super) struct Walker<'a> {
    doors: &'a Doors,
    on_streets: Option<&'a OnStreets>,
    own: WalkEnd,
    /// Whether the rider walks away from `own` or towards it.
    heading: Heading,
    limit: WalkLimit,
    /// Unless they are avoided, the step-free times over the streets are not worked out.
    steps: Steps,
    starts: Vec<Start>,
}

impl<'a> Walker<'a> {
    pub fn new(
        doors: &'a Doors,
        on_streets: Option<&'a OnStreets>,
        (own, heading): (WalkEnd, Heading),
        limit: WalkLimit,
        steps: Steps,
    ) -> Self {
        let joined = on_streets.into_iter().flat_map(|on_streets| on_streets.doors(doors, own, heading));
        let start = |(door, join)| Start { door, join, any_way: OnceCell::new(), step_free: OnceCell::new() };
        Self { doors, on_streets, own, heading, limit, steps, starts: joined.map(start).collect() }
    }

    /// Returns a distance in metres beyond which no other end is within the limit.
    pub fn range(&self) -> f64 {
        let over_streets = self.on_streets.map_or(0.0, |_| self.longest_way().metres());
        match self.limit {
            WalkLimit::Radius(radius) if radius > 0.0 => radius.max(over_streets),
            WalkLimit::Radius(radius) => radius,
            WalkLimit::Time(time) => self.doors.range(time).max(self.doors.range(Seconds::ZERO) + over_streets),
        }
    }

    /// Times the walk with an end that is within [`range`](Self::range), if it keeps to the limit.
    pub fn within_limit(&self, other: WalkEnd) -> Option<WalkTimes> {
        match (self.over_streets(other), self.limit) {
            (Some(times), _) => (times.walk <= self.longest()).then_some(times),
            (None, WalkLimit::Time(time)) => Some(self.by_line(other)).filter(|times| times.walk <= time),
            (None, WalkLimit::Radius(radius)) => {
                let is_near = self.on_streets.is_none() || self.doors.metres(self.own, other)? <= radius;
                is_near.then(|| self.by_line(other))
            }
        }
    }

    /// Times a walk that the feed says is there. If the streets have none within the limit, it is a straight line.
    pub fn vouched_for(&self, other: WalkEnd) -> WalkTimes {
        self.over_streets(other).filter(|times| times.walk <= self.longest()).unwrap_or_else(|| self.by_line(other))
    }

    /// Returns the longest time of a walk over the streets.
    pub fn longest(&self) -> Seconds {
        match self.limit {
            WalkLimit::Radius(radius) => self.doors.walking_time(radius),
            WalkLimit::Time(time) => time,
        }
    }

    fn longest_way(&self) -> Length {
        self.on_streets.map_or(Length::ZERO, |on_streets| on_streets.streets.length(self.longest()))
    }

    fn by_line(&self, other: WalkEnd) -> WalkTimes {
        let (from, to) = self.heading.order(self.own, other);
        self.doors.between(from, to)
    }

    /// Returns `None` if either end is off the streets.
    fn over_streets(&self, other: WalkEnd) -> Option<WalkTimes> {
        let on_streets = self.on_streets.filter(|on| !self.starts.is_empty() && on.apply(self.own, other))?;
        let mut best = None;
        for (door, join) in on_streets.doors(self.doors, other, self.heading.opposite()) {
            let best = best.get_or_insert(WalkTimes::NEVER);
            for start in &self.starts {
                best.improve(&start.door, self.crossing(on_streets, start, &join), &door);
            }
        }
        let has_entrances = |end: WalkEnd, heading: Heading| !self.doors.entrances(end, heading).is_empty();
        let is_plain = !has_entrances(self.own, self.heading) && !has_entrances(other, self.heading.opposite());
        // Where steps make no difference, a row of `transfers.txt` holds for a wheelchair as it does for anyone.
        best.map(|best| match best.step_free_walk {
            same if is_plain && same == best.walk => WalkTimes { step_free_walk: Seconds::ZERO, ..best },
            _ => best,
        })
    }

    fn crossing(&self, on_streets: &OnStreets, start: &Start, goal: &Join) -> WalkTimes {
        let (streets, longest) = (&*on_streets.streets, self.longest());
        let time = |spread: &OnceCell<Arc<Spread>>, steps: Steps| {
            let spread = spread.get_or_init(|| on_streets.recall(start.join, steps, self.longest_way()));
            let time = spread.length_to(streets, goal).map(|length| streets.time(length));
            time.filter(|&time| time <= longest).unwrap_or(Seconds::NEVER)
        };
        let walk = time(&start.any_way, Steps::Taken);
        let is_needed = self.steps == Steps::Avoided && walk < Seconds::NEVER;
        WalkTimes { walk, step_free_walk: if is_needed { time(&start.step_free, Steps::Avoided) } else { walk } }
    }
}
