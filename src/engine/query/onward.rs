//! The earliest way on for a rider in the middle of a journey.
//!
//! Each function takes the legs `made` so far, and returns the whole journey. It ends within the longest journey's time
//! from `now`, and the limit on transfers no longer holds.

use super::Context;
use super::other_run::locate;
use crate::engine::api::journey::{Journey, Leg, Ride, Walk};
use crate::engine::api::request::{Options, Request};
use crate::engine::api::run::Run;
use crate::engine::legs::{self, Departure, Refiner, trace};
use crate::engine::network::{Direction, RunKey};
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::engine::search::horizon::SearchHorizon;
use crate::engine::search::{Filter, Search, stops_of};
use crate::timetable::{Id, Moment, Seconds, StopId};

/// The last leg is the ride under way, up to the first call that is still ahead.
pub fn aboard(context: Context, request: &Request, made: &[Leg], now: Moment) -> Option<Journey> {
    let (Leg::Ride(ride), before) = made.split_last()? else { return None };
    let options = options_left(context, request, made, false)?;
    let filter = Filter::new(context.timetable(), &options).ok()?.under_way();
    let ends = Endpoints::new(context.timetable(), &filter, &request.from, &request.to).ok()?;

    let lets_off = |&call: &usize| ride.run.call(call).drop_off.is_open() && !ride.run.call(call).skipped;
    let way_out = (ride.alight..ride.run.calls().len()).find(lets_off).map(|alight| Ride { alight, ..ride.clone() });
    let start = way_out.as_ref().unwrap_or(ride).end().arrival;
    let limit = deadline(context, now) - start;
    let horizon = &context.horizon(Direction::Forward, start, limit.max(Seconds(1)));
    let run = match way_out {
        Some(way_out) => locate(horizon, &way_out)?.0,
        None => find_among_all(horizon, &ride.run)?,
    };
    let next = Id::new(horizon.ends(run).0.index() + ride.alight);
    let mut rides = earliest(context, horizon, &filter, &ends, |search| search.once_aboard(run, next, limit))?;
    rides[0] = Ride { alight: rides[0].alight, ..ride.clone() };
    whole(context, &filter, ends, before.to_vec(), rides)
}

/// A run that lets nobody off any more is on no stop's list, yet may go on as another.
fn find_among_all(horizon: &SearchHorizon, wanted: &Run) -> Option<RunKey> {
    let mut runs = horizon.views().flat_map(|view| {
        let running = (0..view.routes.trips.len()).map(Id::new).filter(|&trip| !view.is_removed(trip));
        running.map(|trip| RunKey::new(view.number, trip))
    });
    runs.find(|&run| horizon.has_in_seat(run) && horizon.public_run(run).as_ref() == Some(wanted))
}

/// The rider goes on from where the last leg ends, once it has ended.
pub fn from_stop(context: Context, request: &Request, made: &[Leg], now: Moment) -> Option<Journey> {
    let timetable = context.timetable();
    let (stop, arrival, left) = match made.last()? {
        Leg::Ride(ride) => (ride.end().stop, ride.end().arrival, Some(ride)),
        Leg::Walk(walk) => (walk.to?, walk.arrival, None),
    };
    let start = now.max(arrival);
    let options = options_left(context, request, made, true)?;
    let filter = Filter::new(timetable, &options).ok()?.under_way();
    let ends = Endpoints::new(timetable, &filter, &request.from, &request.to).ok()?;
    let walk = |to, time| Leg::Walk(Walk { from: Some(stop), to, departure: start, arrival: start + time });

    let last_walk = ends.to.walk_at(stop).filter(|last| start + last.time < deadline(context, now));
    let last_walk = last_walk.copied().filter(|_| options.via.is_none());
    let limit = last_walk.map_or(deadline(context, now), |last| start + last.time) - start;
    let on_foot = last_walk.map(|last| {
        Journey::along(made.iter().cloned().chain(last.is_walk.then(|| walk(last.place_stop, last.time))).collect())
    });

    let near = Endpoint::origin(timetable, &filter, &stop.into()).ok()?;
    let stay_ends = stay_under_way(context, request, made).map_or(Seconds::ZERO, |end| end - start);
    let mut stops = first_stops(context, &filter, &near, left, start);
    stops.iter_mut().for_each(|(_, from)| *from = stay_ends.max(*from));
    let horizon = &context.horizon(Direction::Forward, start, limit.max(Seconds(1)));
    let is_change_made = |next: StopId, run, departure: Seconds| {
        let Some((left, footpath)) = left.zip(timetable.walks.footpath(stop, next)) else { return true };
        let (off, on) = ((stop, left.run.identity(context.transit)), (next, horizon.traits(run).identity));
        arrival + filter.transfer_between(footpath, off, on, false) <= start + departure
    };
    let search = |search: &mut Search| search.once_from_stops(&stops, is_change_made, limit);
    let Some(mut rides) = earliest(context, horizon, &filter, &ends, search) else { return on_foot };

    if options.via.is_none() {
        let is_change_made =
            |ride: &Ride| left.is_none_or(|left| legs::transfer(context.transit, &filter, left, ride, false).is_some());
        rides[0].board = nearest_boarding(&rides[0], &stops, start, is_change_made);
    }
    let (mut before, first) = (made.to_vec(), rides[0].start().stop);
    let change = left.and_then(|left| legs::transfer(context.transit, &filter, left, &rides[0], false));
    rides[0].spare = change.as_ref().map(|change| change.spare);
    match change {
        Some(change) if start == arrival => before.extend(change.walk.map(Leg::Walk)),
        _ if first != stop => before.push(walk(Some(first), near.walk_at(first)?.time)),
        _ => {}
    }
    whole(context, &filter, ends, before, rides)
}

/// The search boards a run wherever it first sees it. Returns the call, among `stops`, that the rider is soonest ready
/// for.
fn nearest_boarding(ride: &Ride, stops: &[(StopId, Seconds)], start: Moment, is_made: impl Fn(&Ride) -> bool) -> usize {
    let way_to = |board: usize| {
        let call = ride.run.call(board);
        let &(_, takes) = stops.iter().find(|(stop, _)| *stop == call.stop)?;
        let is_open = call.pickup.is_open() && !call.skipped && start + takes <= call.departure;
        (is_open && is_made(&Ride { board, ..ride.clone() })).then_some((takes, board != ride.board, board))
    };
    (0..ride.alight).filter_map(way_to).min().map_or(ride.board, |(.., board)| board)
}

/// The first instant that is too late to arrive at.
fn deadline(context: Context, now: Moment) -> Moment {
    now + context.timetable().options().max_journey + Seconds(1)
}

/// Lists the stops at which the next ride may start, each with the least time from `start`. A rider who has just `left`
/// a ride must change from it, and what they have waited since then does not shorten the walk.
fn first_stops(
    context: Context,
    filter: &Filter,
    near: &Endpoint,
    left: Option<&Ride>,
    start: Moment,
) -> Vec<(StopId, Seconds)> {
    let mut stops: Vec<_> = match left.map(Ride::end) {
        None => near.walks.iter().map(|walk| (walk.stop, walk.time)).collect(),
        Some(off) => {
            let changes = context.timetable().walks.out[off.stop].iter().filter_map(|footpath| {
                let least = Some(filter.transfer(footpath, footpath.least, false)).filter(|&it| it < Seconds::NEVER)?;
                let walk = if start > off.arrival { near.walk_at(footpath.stop)?.time } else { Seconds::ZERO };
                Some((footpath.stop, walk.max(off.arrival + least - start)))
            });
            changes.collect()
        }
    };
    stops.retain(|&(stop, _)| filter.allows_stop(stop));
    stops
}

/// Runs a search, and returns the rides that arrive first, with the fewest transfers for that.
fn earliest(
    context: Context,
    horizon: &SearchHorizon,
    filter: &Filter,
    ends: &Endpoints,
    run: impl FnOnce(&mut Search),
) -> Option<Vec<Ride>> {
    let path = context.with_scratch(Direction::Forward, |scratch| {
        let mut search = Search::new(horizon, filter, scratch, Some(&ends.to));
        run(&mut search);
        trace(&search, search.all_found().min_by_key(|(_, found)| found.arrival)?.1)
    })?;
    let path = Refiner::after_first_leg(horizon, filter, &ends.to).refine(path, Departure::Fixed);
    legs::rides(horizon, filter, &path)
}

fn whole(context: Context, filter: &Filter, ends: Endpoints, before: Vec<Leg>, rides: Vec<Ride>) -> Option<Journey> {
    let ends = Endpoints { from: Endpoint::only(vec![rides[0].start().stop]), ..ends };
    Some(Journey::along([before, legs::join(context.transit, filter, &ends, rides)?.legs].concat()))
}

/// The options for the rest of the way. A via that lies behind is no longer among them.
fn options_left(context: Context, request: &Request, made: &[Leg], has_got_off: bool) -> Option<Options> {
    let mut options = Options { max_transfers: None, ..request.options.clone() };
    let Some(via) = &request.options.via else { return Some(options) };
    let stops = stops_of(context.timetable(), &via.place).ok()?;
    let rides = Journey::rides_of(made);
    let has_stayed = rides.clone().zip(rides.skip(1)).any(|(ride, next)| {
        !next.stay_seated && stops.contains(&ride.end().stop) && next.start().departure - ride.end().arrival >= via.stay
    });
    let has_passed = via.stay == Seconds::ZERO && Journey::visit(made, |stop| stops.contains(&stop)).is_some();
    if has_stayed || has_passed || (has_got_off && stay_under_way(context, request, made).is_some()) {
        options.via = None;
    }
    Some(options)
}

/// When the stay ends, if the last ride has brought the rider to the via.
fn stay_under_way(context: Context, request: &Request, made: &[Leg]) -> Option<Moment> {
    let (via, off) = (request.options.via.as_ref()?, Journey::rides_of(made).next_back()?.end());
    stops_of(context.timetable(), &via.place).ok()?.contains(&off.stop).then_some(off.arrival + via.stay)
}
