//! What is worth boarding at each stop, from any time on.
//!
//! Most routes at a stop are variants of a few lines, and most of those run seldom. Their next run is hours or days
//! away, and goes nowhere that an earlier departure from the same stop does not reach first. Reduction would find that
//! out again for every trip that passes nearby. Here it is found once, at a checkpoint after every few departures.
//!
//! A departure is left out of a checkpoint only in favour of earlier ones that stay in it. Whoever is offered the one is
//! offered the others, so in the end it is still dropped in favour of transfers that are kept.

use std::ops::Range;
use std::sync::OnceLock;

use super::batch::{Batch, ClassMask};
use super::departures::{BoardingStop, seek};
use super::sieve::Sieve;
use crate::engine::network::{RouteStopId, RouteTripId, TransitData};
use crate::timetable::{DaySetId, Seconds, StopId, Table};

/// Checkpoints are a multiple of this many departures apart.
const BLOCK: usize = 16;

/// An outlook serves riders until this time of their service day. Few come later, and a longer one takes more memory.
const HORIZON: Seconds = Seconds::hours(28);

/// A run at a route stop. Its time counts from the start of the source run's day.
#[derive(Clone, Copy)]
pub struct Leaving {
    pub time: Seconds,
    pub route_trip: RouteTripId,
    pub route_stop: RouteStopId,
    days: DaySetId,
    /// An index into the batch's shifts.
    pub shift: u16,
}

/// A departure with the classes on which it is worth boarding. Aligning the mask would add a third to its size.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Choice {
    leaving: Leaving,
    classes: ClassMask,
}

/// Its choices stand for all departures from the one at `from` on.
#[derive(Clone)]
struct Checkpoint {
    from: u32,
    choices: Range<u32>,
}

/// The departures from one stop, on the days of one batch.
pub struct Outlook {
    /// Those before the horizon, by time.
    departures: Box<[Leaving]>,
    /// For each block of them, the first checkpoint at or after its start; and then the one at the horizon.
    checkpoints: Box<[Checkpoint]>,
    choices: Box<[Choice]>,
}

/// Each is made on first use.
pub struct Outlooks(Table<StopId, OnceLock<Outlook>>);

impl Outlooks {
    pub fn new(transit: &TransitData) -> Self {
        Self((0..transit.stop_count()).map(|_| OnceLock::new()).collect())
    }

    /// Returns `None` if the time is past the horizon.
    #[inline]
    pub fn at(&self, stop: StopId, time: Seconds, make: impl FnOnce() -> Outlook) -> Option<&Outlook> {
        (time <= HORIZON).then(|| self.0[stop].get_or_init(make))
    }
}

impl Outlook {
    pub fn new(transit: &TransitData, batch: &Batch, places: &[BoardingStop], sieve: &mut Sieve) -> Self {
        let mut departures = all_departures(transit, batch, places);
        let near = departures.partition_point(|leaving| leaving.time < HORIZON);
        let mut choices: Vec<Choice> = Vec::new();
        let mut checkpoints = Vec::new();
        let mut next = Checkpoint { from: departures.len() as u32, choices: 0..0 };
        for from in (0..near.div_ceil(BLOCK) + 1).rev().map(|block| near.min(block * BLOCK)) {
            let between = &departures[from..next.from as usize];
            // This keeps the choices about as few as the departures.
            if from == near || between.len() >= next.choices.len() {
                let begin = choices.len() as u32;
                sieve.clear();
                let mut sift = |Choice { leaving, classes }| {
                    let day_start = batch.shifts[usize::from(leaving.shift)].seconds;
                    let classes = sieve.sift(transit, leaving.route_trip, leaving.route_stop, day_start, classes);
                    (classes != 0).then_some(Choice { leaving, classes })
                };
                choices.extend(between.iter().filter_map(|leaving| sift(leaving.choice(batch))));
                for later in indices(&next.choices) {
                    choices.extend(sift(choices[later]));
                }
                next = Checkpoint { from: from as u32, choices: begin..choices.len() as u32 };
            }
            checkpoints.push(next.clone());
        }
        checkpoints.reverse();
        departures.truncate(near);
        Self { departures: departures.into(), checkpoints: checkpoints.into(), choices: choices.into() }
    }

    /// Counts the departures before `time`, and gives the time of the last of them.
    #[inline]
    pub fn before(&self, time: Seconds, hint: &mut u32) -> (usize, Option<Seconds>) {
        let count = seek(&self.departures, |leaving| leaving.time < time, hint);
        (count, self.departures[..count].last().map(|leaving| leaving.time))
    }

    /// Offers those that may be worth boarding, from the one at `first` on and before `end`, each with its classes.
    #[inline]
    pub fn each(&self, batch: &Batch, first: usize, end: Seconds, mut offer: impl FnMut(Leaving, ClassMask)) {
        let checkpoint = &self.checkpoints[first.div_ceil(BLOCK)];
        for leaving in &self.departures[first..checkpoint.from as usize] {
            if leaving.time >= end {
                return;
            }
            offer(*leaving, leaving.choice(batch).classes);
        }
        for choice in &self.choices[indices(&checkpoint.choices)] {
            if choice.leaving.time >= end {
                return;
            }
            offer(choice.leaving, choice.classes);
        }
    }
}

impl Leaving {
    #[inline]
    fn choice(self, batch: &Batch) -> Choice {
        Choice { leaving: self, classes: batch.shifts[usize::from(self.shift)].day_sets[self.days] }
    }
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// Lists them by time, and so in the order of each route. Past the horizon, only each route stop's first ones count.
fn all_departures(transit: &TransitData, batch: &Batch, places: &[BoardingStop]) -> Vec<Leaving> {
    let routes = &*transit.forward.routes;
    let mut all = Vec::new();
    let mut runs = Vec::new();
    for &BoardingStop { route, route_stop, .. } in places {
        let running = batch.route_classes(route);
        if running.iter().all(|&classes| classes == 0) {
            continue;
        }
        let trips = routes.routes[route].trip_ids();
        runs.clear();
        runs.extend(trips.map(|trip| (routes.departure(trip, route_stop), trip, routes.details[trip].days)));
        runs.sort();
        let mut taken = 0;
        for (index, (shift, &running)) in (0..).zip(batch.shifts.iter().zip(running)) {
            let first = runs.partition_point(|&(time, ..)| time + shift.seconds < *transit.calendar.times.start());
            for &(time, route_trip, days) in &runs[first..] {
                if running & !taken == 0 {
                    break;
                }
                let (time, classes) = (time + shift.seconds, shift.day_sets[days]);
                if classes & !taken != 0 {
                    all.push(Leaving { time, route_trip, route_stop, days, shift: index });
                }
                if time >= HORIZON {
                    taken |= classes;
                }
            }
        }
    }
    all.sort_by_key(|leaving| leaving.time);
    all
}
