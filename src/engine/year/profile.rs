//! The journeys between two places through each day's window.

use std::ops::RangeInclusive;

use super::bounds::Bounds;
use super::goals::Goals;
use super::layers::Layers;
use super::mask::{DayMask, MOST_GROUPS, merged, with_width};
use super::state::Search;
use super::views::Views;
use super::windows::Window;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::api::season::Outline;
use crate::engine::network::{MAX_RIDES, TransitData};
use crate::engine::overlay::Overlay;
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoints;
use crate::timetable::{Seconds, StopId};

const STAGE: &str = "Searching every day";
const SECOND: Seconds = Seconds(1);
const PASSES: usize = 3;
/// Each thread starts with a search that nothing prunes yet, so many gain little.
const MOST_THREADS: usize = 6;

struct Question<'a> {
    layers: Layers<'a>,
    filter: &'a Filter<'a>,
    ends: &'a Endpoints,
    bounds: Bounds,
    /// Every journey takes less.
    longest: Seconds,
    progress: &'a Progress,
}

/// A first ride: when the rider sets off, where they board, and after how long a walk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Start {
    sets_off: Seconds,
    stop: StopId,
    walk: Seconds,
}

/// Finds the journeys that take less than `longest` for one window of each group, and hands them over with the group's
/// index, in no order.
pub fn outlines_by_group(
    (transit, overlay): (&TransitData, &Overlay),
    (filter, ends): (&Filter, &Endpoints),
    windows: &[Window],
    longest: Seconds,
    progress: &Progress,
    mut deliver: impl FnMut(usize, Vec<Outline>),
) -> Result<(), Cancelled> {
    progress.begin(STAGE, 0);
    let layers = Layers::new(transit, overlay);
    let question = Question { bounds: Bounds::to(&ends.to, &layers, filter), layers, filter, ends, longest, progress };
    for (first, part) in (0..).step_by(MOST_GROUPS).zip(windows.chunks(MOST_GROUPS)) {
        let found = with_width!(part.len(), search_part(&question, part));
        progress.check()?;
        (first..).zip(found).for_each(|(group, outlines)| deliver(group, outlines));
    }
    Ok(())
}

/// Adjacent windows join without gaps or repeats, so each thread takes some hours of all the days.
fn search_part<const W: usize>(question: &Question, windows: &[Window]) -> Vec<Vec<Outline>> {
    let views = Views::<W>::new(&question.layers, windows, question.longest);
    let lengths: Vec<Seconds> = windows.iter().map(|window| window.until - window.from).collect();
    let end = lengths.iter().copied().max().unwrap_or_default() + SECOND;
    let starts = starts(question, &views, end);
    question.progress.begin(STAGE, (PASSES * starts.len()) as u64);
    let threads = rayon::current_num_threads().clamp(1, MOST_THREADS);
    let border = |thread: usize| starts.get(starts.len() * thread / threads).map_or(end, |(start, _)| start.sets_off);
    let search_share = |thread: usize| {
        let [first, after] =
            [border(thread), border(thread + 1)].map(|time| starts.partition_point(|it| it.0.sets_off < time));
        search_hours(question, &views, &starts[first..after], border(thread + 1))
    };
    // Threads of its own leave rayon's free for the short jobs of other searches, which must not wait for a season.
    let found = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|thread| scope.spawn(move || search_share(thread))).collect();
        let mut found = search_share(0);
        for other in others {
            found.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        found
    });

    let mut by_group = vec![Vec::new(); windows.len()];
    for (outline, days) in found {
        // On a day of 23 or 24 hours, the last starts are after its window.
        days.groups()
            .filter(|&group| outline.departure <= lengths[group])
            .for_each(|group| by_group[group].push(outline));
    }
    by_group
}

/// Finds the journeys that set off at `starts`, which are all that there are from the first of them until `after`.
///
/// Until a start has a journey, little prunes its search. So a first pass allows only as many rides as the bounds ask
/// for, which leaves it few runs to try, and gives the next passes arrivals to beat. A journey is beaten only by one with
/// no more rides, so what a pass finds is final.
fn search_hours<const W: usize>(
    question: &Question,
    views: &Views<W>,
    starts: &[(Start, DayMask<W>)],
    after: Seconds,
) -> Vec<(Outline, DayMask<W>)> {
    let Question { filter, ends, longest, progress, bounds, .. } = question;
    let earliest = starts.first().map_or(after, |(start, _)| start.sets_off);
    let goals = Goals::new(arrivals(question, views, earliest..=after + *longest - SECOND));
    let mut search = Search::new(views, filter, bounds, goals);
    for walk in &ends.to.walks {
        let exit = search.exit(walk.stop, Default::default());
        search.exits[exit].last_walk = walk.time;
    }
    let fewest =
        starts.iter().map(|(start, _)| bounds.ready(start.stop).rides).min().map_or(MAX_RIDES + 1, usize::from);
    let mut found = Vec::new();
    let passes: [_; PASSES] = [(fewest, fewest), (fewest + 1, fewest + 1), (fewest + 2, MAX_RIDES)];
    for (least, most) in passes {
        if least <= filter.max_rides {
            search.begin_pass(least..=most.min(filter.max_rides));
            found = search_pass(question, &mut search, starts, after, &found);
        } else {
            progress.advance(starts.len() as u64);
        }
    }
    found.retain(|(outline, _)| outline.departure < after);
    found
}

/// Goes back through `starts` and keeps the labels, so that each explores only what no later one reached as well.
/// Returns its journeys and the `known` ones, the latest first.
fn search_pass<const W: usize>(
    question: &Question,
    search: &mut Search<W>,
    starts: &[(Start, DayMask<W>)],
    after: Seconds,
    known: &[(Outline, DayMask<W>)],
) -> Vec<(Outline, DayMask<W>)> {
    let Question { filter, ends, longest, progress, .. } = *question;
    // Journeys that leave after these hours beat some that leave within them. They count as leaving at their end.
    let walks = ends.from.walks.iter().filter(|first| filter.allows_stop(first.stop));
    let later: Vec<_> =
        walks.map(|it| (Start { sets_off: after, stop: it.stop, walk: it.time }, DayMask::ALL)).collect();
    let in_turn = starts.chunk_by(|one, other| one.0.sets_off == other.0.sets_off).rev();

    let mut found = Vec::new();
    let mut known = known.iter().peekable();
    for together in [&later[..]].into_iter().chain(in_turn).take_while(|_| !progress.is_cancelled()) {
        let departure = together[0].0.sets_off;
        search.goals.close_from(departure + longest);
        while let Some(&(outline, days)) = known.next_if(|(outline, _)| outline.departure == departure) {
            search.goals.arrive(usize::from(outline.transfers) + 1, departure + outline.duration, days);
            found.push((outline, days));
        }
        for &(start, days) in together {
            search.make_ready(start.stop, 0, departure + start.walk, days);
        }
        search.run(|rides, arrival, days| {
            found.push((Outline { departure, duration: arrival - departure, transfers: rides as u8 - 1 }, days));
        });
        if departure < after {
            progress.advance(together.len() as u64);
        }
    }
    found
}

/// Lists the first rides for which the rider sets off from time zero until before `end`, in order.
fn starts<const W: usize>(question: &Question, views: &Views<W>, end: Seconds) -> Vec<(Start, DayMask<W>)> {
    let filter = question.filter;
    let mut starts = Vec::new();
    for first in question.ends.from.walks.iter().filter(|first| filter.allows_stop(first.stop)) {
        for (_, view) in views.at(first.stop) {
            for departure in &view.layer.tables.departures(first.stop).all {
                let sets_off = view.start + departure.time - first.time;
                if (Seconds::ZERO..end).contains(&sets_off)
                    && filter.allows_run(&view.layer.tables.routes.details[departure.trip].traits)
                {
                    starts.push((Start { sets_off, stop: first.stop, walk: first.time }, view.going(departure.trip)));
                }
            }
        }
    }
    starts.retain(|(_, days)| !days.is_empty());
    merged(starts)
}

/// Lists the times within `range` at which a ride and the last walk get to the target.
fn arrivals<const W: usize>(
    question: &Question,
    views: &Views<W>,
    range: RangeInclusive<Seconds>,
) -> Vec<(Seconds, DayMask<W>)> {
    let filter = question.filter;
    let mut arrivals = Vec::new();
    for last in question.ends.to.walks.iter().filter(|last| filter.allows_stop(last.stop)) {
        for (_, view) in views.at(last.stop) {
            let routes = &*view.layer.tables.routes;
            let route_stops = view.layer.tables.route_stops(last.stop).iter();
            for &(route, route_stop) in route_stops.filter(|(_, it)| routes.stops[*it].can_alight) {
                for trip in routes.routes[route].trip_ids() {
                    let time = view.start + routes.arrival(trip, route_stop) + last.time;
                    if range.contains(&time) && filter.allows_run(&routes.details[trip].traits) {
                        arrivals.extend(Some((time, view.going(trip))).filter(|(_, days)| !days.is_empty()));
                    }
                }
            }
        }
    }
    arrivals
}
