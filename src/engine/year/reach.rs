//! The earliest arrival at every stop, on every day.

use super::bag::Bag;
use super::bounds::Bounds;
use super::goals::Goals;
use super::layers::Layers;
use super::mask::{DayMask, MOST_GROUPS, with_width};
use super::state::Search;
use super::views::Views;
use super::windows::Window;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::network::{Direction, TransitData};
use crate::engine::overlay::Overlay;
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoint;
use crate::timetable::{Seconds, StopId, Table};

/// Returns for each stop the time to it in each group, or [`Seconds::NEVER`] if that is over `budget`. A stop that no
/// ride brings anyone to, or near to, has no list.
pub fn arrivals_by_group(
    (transit, overlay): (&TransitData, &Overlay),
    (filter, origin): (&Filter, &Endpoint),
    windows: &[Window],
    budget: Seconds,
    progress: &Progress,
) -> Result<Table<StopId, Vec<Seconds>>, Cancelled> {
    progress.begin("Searching every day", windows.len() as u64);
    let layers = Layers::new(transit, overlay, Direction::Forward);
    let mut times = Table::filled(transit.stop_count(), Vec::new());
    for (first, part) in (0..).step_by(MOST_GROUPS).zip(windows.chunks(MOST_GROUPS)) {
        let mut note = |stop: StopId, group: usize, time: Seconds| {
            let times: &mut Vec<Seconds> = &mut times[stop];
            times.resize(windows.len(), Seconds::NEVER);
            times[first + group] = time;
        };
        progress.check()?;
        with_width!(part.len(), search_part(&layers, filter, origin, part, budget, &mut note));
        progress.advance(part.len() as u64);
    }
    Ok(times)
}

fn search_part<const W: usize>(
    layers: &Layers,
    filter: &Filter,
    origin: &Endpoint,
    windows: &[Window],
    budget: Seconds,
    note: &mut impl FnMut(StopId, usize, Seconds),
) {
    let views = Views::<W>::new(layers, windows, budget, Seconds::ZERO);
    // With no target, the only goal is to be within the budget.
    let (bounds, goals) = (Bounds::default(), Goals::new(vec![(budget, DayMask::ALL)]));
    let mut search = Search::new(&views, filter, bounds, goals);
    search.begin_pass(1..=filter.max_rides);
    for first in origin.walks.iter().filter(|first| filter.allows_stop(first.stop)) {
        search.make_ready(first.stop, 0, first.time, DayMask::ALL);
    }
    search.run(|_, _, _| {});

    let mut walked: Table<StopId, Bag<W>> = Table::filled(layers.transit.stop_count(), Bag::default());
    for exit in search.exits.iter().filter(|exit| !exit.arrived.labels.is_empty()) {
        for (end, walk) in filter.last_walks(exit.stop) {
            for label in exit.arrived.labels.iter().take_while(|label| label.time + walk <= budget) {
                let new = walked[end].unbeaten(label.time + walk, 0, label.days);
                if !new.is_empty() {
                    walked[end].insert(label.time + walk, 0, new);
                }
            }
        }
    }
    for stop in walked.ids() {
        walked[stop].settle(0, |time, days| days.groups().for_each(|group| note(stop, group, time)));
    }
}
