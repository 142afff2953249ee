//! Writes a changed world as a feed of its own, with one trip for each run.

use super::model::clock;
use super::model::network::{Call, End, Line, Link, Network, Service, TransferRow, Trip};
use super::model::world::{Run, RunIx, World};

/// Rows that name trips are repeated for every pair of their runs, which soon gets out of hand.
const MOST_ROWS: usize = 1500;

/// `None` if no feed of a sensible size says the same. Stops and lines keep their places.
pub fn changed_network(world: &World) -> Option<Network> {
    let old = world.network;
    let mut new = Network { trips: Vec::new(), rows: Vec::new(), links: Vec::new(), ..old.clone() };
    new.stops.iter_mut().for_each(|stop| stop.is_added = false);
    let going: Vec<RunIx> = (0..world.runs.len()).filter(|&run| !world.runs[run].cancelled).collect();
    for &run in &going {
        let trip = as_trip(&mut new, run, &world.runs[run])?;
        new.trips.push(trip);
    }
    for &run in &going {
        for next in world.continuations(run) {
            can_link(new.trip(&trip_id(run))?, new.trip(&trip_id(next))?).then_some(())?;
            new.links.push(Link { from: trip_id(run), to: trip_id(next), allowed: true });
        }
    }

    let ends = |end: &End| -> Vec<End> {
        let Some(trip) = &end.trip else { return vec![end.clone()] };
        let runs = going.iter().filter(|&&run| world.runs[run].id.trip == *trip);
        runs.map(|&run| End { trip: Some(trip_id(run)), ..end.clone() }).collect()
    };
    for row in &old.rows {
        for from in ends(&row.from) {
            new.rows.extend(ends(&row.to).into_iter().map(|to| TransferRow { from: from.clone(), to, ..*row }));
        }
        (new.rows.len() <= MOST_ROWS).then_some(())?;
    }
    let has_trips = |feed| new.trips.iter().any(|trip| new.lines[trip.line].feed == feed);
    (0..new.feeds.len()).all(has_trips).then_some(new)
}

/// A row leads into the same service day, or into the next if that trip's time of departure is before the arrival.
fn can_link(from: &Trip, to: &Trip) -> bool {
    let is_before_arrival = to.calls[0].departure < from.calls[from.calls.len() - 1].arrival;
    to.service.added[0] == clock::days_after(from.service.added[0], is_before_arrival.into())
}

fn trip_id(run: RunIx) -> String {
    format!("run{run}")
}

fn as_trip(network: &mut Network, index: RunIx, run: &Run) -> Option<Trip> {
    let feed = network.stops[run.first().stop].feed;
    run.calls.iter().all(|call| network.stops[call.stop].feed == feed).then_some(())?;
    let line = run.line.unwrap_or_else(|| {
        let line = |route_type| Line { id: format!("extra{index}"), feed, operator: format!("none{feed}"), route_type };
        network.lines.push((0..=7).chain([1700]).map(line).find(|line| line.mode() == run.mode).unwrap());
        network.lines.len() - 1
    });

    // A run brought forward past midnight has to count from the day before.
    let start_of = |date| clock::service_start(network.feeds[feed], date);
    let mut dates = (0..).map(|back| clock::days_after(run.id.date, -back));
    let date = dates.find(|&date| start_of(date) <= run.first().arrival)?;
    let calls = run.calls.iter().map(|call| Call {
        stop: call.stop,
        sequence: call.sequence,
        arrival: call.arrival - start_of(date),
        departure: call.departure - start_of(date),
        pickup_type: u8::from(call.skipped || !call.pickup),
        drop_off_type: u8::from(call.skipped || !call.drop_off),
    });
    Some(Trip {
        id: trip_id(index),
        line,
        service: Service { added: vec![date], ..Service::default() },
        calls: calls.collect(),
        wheelchair: run.wheelchair,
        bicycles: run.bicycles,
        ..Trip::default()
    })
}
