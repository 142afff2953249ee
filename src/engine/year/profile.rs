//! The journeys between two places through each day's window.

use std::ops::Range;

use super::bounds::Bounds;
use super::ends::{self, Start};
use super::goals::Goals;
use super::layers::Layers;
use super::mask::{DayMask, with_width};
use super::parts::Scale;
use super::quickest::Quickest;
use super::state::Search;
use super::views::Views;
use super::windows::Window;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::api::season::Outline;
use crate::engine::network::{Direction, MAX_RIDES, TransitData};
use crate::engine::overlay::Overlay;
use crate::engine::search::Filter;
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::timetable::Seconds;

const SECOND: Seconds = Seconds(1);
const PASSES: usize = 3;
/// The steps of progress for one pass of one thread.
const STEPS: usize = 100;
/// Each thread starts with a search that nothing prunes yet, so many gain little.
const MOST_THREADS: usize = 6;
/// The threads share out the hours in which most journeys leave.
const BUSY_HOURS: Range<Seconds> = Seconds::hours(6)..Seconds::hours(21);
/// Bounds for some hours serve the starts of this long.
const STARTS_MEASURED_TOGETHER: Seconds = Seconds::minutes(90);
/// Measuring the bounds over so many route stops gains about as much as one sweep costs.
const ROUTE_STOPS_FOR_A_SWEEP: usize = 3;

/// Its ends and times are those of the search, which may be the mirror image of the rider's.
struct Question<'a> {
    layers: Layers<'a>,
    filter: &'a Filter<'a>,
    origin: &'a Endpoint,
    target: &'a Endpoint,
    /// They hold on every day and at every hour.
    bounds: Bounds,
    scale: Scale,
    /// Every journey takes less.
    longest: Seconds,
    /// When each day's window starts. It is late enough for no time of a backward search to be negative.
    zero: Seconds,
    progress: &'a Progress,
}

/// A journey in the time of the search.
#[derive(Clone, Copy)]
struct Found<const W: usize> {
    sets_off: Seconds,
    arrival: Seconds,
    rides: usize,
    days: DayMask<W>,
}

/// Finds the journeys that take less than `longest` for one window of each group, and hands them over with the group's
/// index, in no order.
pub fn outlines_by_group(
    (transit, overlay): (&TransitData, &Overlay),
    (filter, ends): (&Filter, &Endpoints),
    windows: &[Window],
    longest: Seconds,
    scale: Scale,
    progress: &Progress,
    mut deliver: impl FnMut(usize, Vec<Outline>),
) -> Result<(), Cancelled> {
    let threads = rayon::current_num_threads().clamp(1, MOST_THREADS);
    let parts = scale.parts(transit, windows);
    progress.begin("Searching every day", (parts.len() * threads * PASSES * STEPS) as u64);
    let direction = ends::cheaper_direction(transit, ends);
    let (origin, target) = direction.order(&ends.from, &ends.to);
    let layers = Layers::new(transit, overlay, direction);
    let bounds = Bounds::to(target, &layers, &Quickest::ever(&layers), filter);
    let end = windows.iter().map(|window| window.until - window.from).max().unwrap_or_default() + SECOND;
    let zero = direction.order(Seconds::ZERO, end + longest).0;
    let question = Question { layers, filter, origin, target, bounds, scale, longest, zero, progress };

    let border = |thread: usize| match thread {
        0 => Seconds::ZERO,
        _ if thread == threads => end,
        _ => BUSY_HOURS.start + Seconds((BUSY_HOURS.end - BUSY_HOURS.start).0 / threads as i32 * thread as i32),
    };
    let shares: Vec<Range<Seconds>> = (0..threads).map(|thread| border(thread)..border(thread + 1)).collect();
    for groups in parts {
        let part: Vec<Window> = groups.iter().map(|&group| windows[group]).collect();
        let found = with_width!(part.len(), search_part(&question, &part, &shares));
        progress.check()?;
        groups.into_iter().zip(found).for_each(|(group, outlines)| deliver(group, outlines));
    }
    Ok(())
}

/// Adjacent windows join without gaps or repeats, so each thread takes a share of the hours of all the days.
fn search_part<const W: usize>(
    question: &Question,
    windows: &[Window],
    shares: &[Range<Seconds>],
) -> Vec<Vec<Outline>> {
    let views = &Views::<W>::new(&question.layers, windows, question.longest, question.zero);
    // Threads of its own leave rayon's free for the short jobs of other searches, which must not wait for a season.
    let found = std::thread::scope(|scope| {
        let spawn = |hours| scope.spawn(move || question.search_hours(views, hours));
        let others: Vec<_> = shares[1..].iter().map(spawn).collect();
        let mut found = question.search_hours(views, &shares[0]);
        for other in others {
            found.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        found
    });

    let mut by_group = vec![Vec::new(); windows.len()];
    for (outline, days) in found {
        // The longest day sets the hours, so the others end before them.
        let has_it = |&group: &usize| outline.departure <= windows[group].until - windows[group].from;
        days.groups().filter(has_it).for_each(|group| by_group[group].push(outline));
    }
    by_group
}

impl Question<'_> {
    /// Finds the journeys for which the rider sets off within `hours` of the window's start.
    ///
    /// Until a start has a journey, little prunes its search. So a first pass allows only as many rides as the bounds
    /// ask for, which leaves it few runs to try, and gives the next passes arrivals to beat. A journey is beaten only
    /// by one with no more rides, so what a pass finds is final.
    fn search_hours<const W: usize>(&self, views: &Views<W>, hours: &Range<Seconds>) -> Vec<(Outline, DayMask<W>)> {
        let Self { filter, bounds, .. } = self;
        let (starts, goals) = self.starts_and_goals(views, hours);
        let mut search = Search::new(views, filter, bounds.clone(), goals);
        for walk in &self.target.walks {
            let exit = search.exit(walk.stop, Default::default());
            search.exits[exit].last_walk = walk.time;
        }
        let fewest = self.origin.walks.iter().map(|walk| bounds.ready(walk.stop).rides).min().unwrap_or(u8::MAX);
        let fewest = usize::from(fewest);
        let passes: [_; PASSES] = [(fewest, fewest), (fewest + 1, fewest + 1), (fewest + 2, MAX_RIDES)];
        let mut found = Vec::new();
        for (least, most) in passes.into_iter().filter(|&(least, _)| least <= filter.max_rides) {
            search.begin_pass(least..=most.min(filter.max_rides));
            found = self.search_pass(&mut search, &starts, &found);
        }

        let direction = self.layers.network.direction;
        let outline = |it: &Found<W>| Outline {
            departure: direction.time(direction.order(it.sets_off, it.arrival).0 - self.zero),
            duration: it.arrival - it.sets_off,
            transfers: it.rides as u8 - 1,
        };
        found.iter().map(|it| (outline(it), it.days)).filter(|(it, _)| hours.contains(&it.departure)).collect()
    }

    /// Journeys that leave after `hours` are not wanted, but they beat some that leave within them.
    fn starts_and_goals<const W: usize>(
        &self,
        views: &Views<W>,
        hours: &Range<Seconds>,
    ) -> (Vec<(Start, DayMask<W>)>, Goals<W>) {
        let Self { filter, origin, target, .. } = *self;
        let arriving = hours.start..hours.end + self.longest;
        if self.layers.network.direction == Direction::Backward {
            // They all count as one goal before the others.
            let mirrored = |range: &Range<Seconds>| self.zero - range.end + SECOND..self.zero - range.start + SECOND;
            let mut goals = ends::arrivals(views, filter, target, mirrored(hours));
            goals.push((mirrored(hours).start - SECOND, DayMask::ALL));
            return (ends::starts(views, filter, origin, mirrored(&arriving)), Goals::new(goals));
        }
        // One more start, at the end of the hours, finds the best of them.
        let mut starts = ends::starts(views, filter, origin, hours.clone());
        let walks = origin.walks.iter().filter(|first| filter.allows_stop(first.stop));
        starts.extend(walks.map(|it| (Start { sets_off: hours.end, stop: it.stop, walk: it.time }, DayMask::ALL)));
        (starts, Goals::new(ends::arrivals(views, filter, target, arriving)))
    }

    /// Goes back through `starts` and keeps the labels, so that each explores only what no later one reached as well.
    /// Returns its journeys and the `known` ones, the latest first.
    fn search_pass<const W: usize>(
        &self,
        search: &mut Search<W>,
        starts: &[(Start, DayMask<W>)],
        known: &[Found<W>],
    ) -> Vec<Found<W>> {
        let mut found = Vec::new();
        let mut known = known.iter().peekable();
        let mut done = 0;
        let mut measured_from = None;
        for together in starts.chunk_by(|one, other| one.0.sets_off == other.0.sets_off).rev() {
            if self.progress.is_cancelled() {
                break;
            }
            let sets_off = together[0].0.sets_off;
            search.goals.close_from(sets_off + self.longest);
            if self.layers.network.direction == Direction::Backward {
                // Leaving after the hours matters only while there is a journey within them to beat.
                search.goals.close_lone_first();
            }
            while let Some(&journey) = known.next_if(|journey| journey.sets_off == sets_off) {
                search.goals.arrive(journey.rides, journey.arrival, journey.days);
                found.push(journey);
            }
            if self.scale == Scale::Large && measured_from.is_none_or(|from| sets_off < from) {
                measured_from = self.renew_bounds(search, sets_off, measured_from.is_some());
            }
            for &(start, days) in together {
                search.make_ready(start.stop, 0, sets_off + start.walk, days);
            }
            search.run(|rides, arrival, days| found.push(Found { sets_off, arrival, rides, days }));

            let steps = |done: usize| (STEPS * done / starts.len()) as u64;
            self.progress.advance(steps(done + together.len()) - steps(done));
            done += together.len();
        }
        if measured_from.is_some() {
            search.bounds.clone_from(&self.bounds);
        }
        found
    }

    /// Measures bounds on just the runs that the next starts can take, if the search has lately done enough work to
    /// pay for that. Returns the earliest start for which they hold. Otherwise it goes back to those of all hours.
    fn renew_bounds<const W: usize>(&self, search: &mut Search<W>, now: Seconds, are_stale: bool) -> Option<Seconds> {
        if search.sweeps * ROUTE_STOPS_FOR_A_SWEEP <= self.layers.slot_count {
            if are_stale {
                search.bounds.clone_from(&self.bounds);
            }
            return None;
        }
        let hours = now - STARTS_MEASURED_TOGETHER..=search.goals.latest_open();
        search.bounds = Bounds::to(self.target, &self.layers, &Quickest::within(search.views, &hours), self.filter);
        search.sweeps = 0;
        Some(*hours.start())
    }
}
