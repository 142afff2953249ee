//! Random rows of `transfers.txt`, made for changes that riders really have, both kinder and stricter than usual.

use super::dice::Dice;
use super::{Recipe, Theme};
use crate::exactness::model::clock::{DAY, MINUTE};
use crate::exactness::model::network::{Call, End, Link, Network, TransferRow, Trip};

pub fn add(dice: &mut Dice, recipe: Recipe, theme: &Theme, network: &mut Network) {
    let naming_rate = if recipe.all_of_gtfs { dice.pick(&[0, 40, 80]) } else { 0 };
    let mut rows = Vec::new();
    for _ in 0..dice.pick(&[0, 3, 8, 20]) {
        let Some([off, on]) = meeting(dice, network) else { continue };
        // Several rows for one change put their ranking to the test.
        for _ in 0..dice.pick(&[1, 1, 1, 2, 4]) {
            let [from, to] = [off, on].map(|(trip, call)| end(dice, network, trip, call, naming_rate));
            let gap = (on.1.departure - off.1.arrival).rem_euclid(DAY).min(40 * MINUTE);
            let times = [0, theme.up_to(dice, 5 * MINUTE), theme.up_to(dice, 25 * MINUTE), gap, gap + 1];
            let transfer_type = dice.pick(&[0, 1, 1, 2, 2, 2, 3]);
            let time = dice.chance(if transfer_type == 2 { 90 } else { 25 }).then(|| dice.pick(&times));
            rows.push(TransferRow { from, to, transfer_type, time });
        }
    }
    network.rows = rows;

    // Links between any two trips: they split and join, wait for hours, and lead a trip into its own next run.
    for _ in 0..if recipe.all_of_gtfs { dice.rate(4) } else { 0 } {
        let (from, to) = (dice.pick(&network.trips), dice.pick(&network.trips));
        let takes_time = from.calls[0].departure < from.calls[from.calls.len() - 1].arrival;
        let is_new = !network.links.iter().any(|link| link.from == from.id && link.to == to.id);
        if network.lines[from.line].feed == network.lines[to.line].feed && takes_time && is_new {
            network.links.push(Link { from: from.id, to: to.id, allowed: true });
        }
    }
}

/// An arrival and a departure of one feed, mostly at one site and close in time.
fn meeting<'a>(dice: &mut Dice, network: &'a Network) -> Option<[(&'a Trip, &'a Call); 2]> {
    let arrivals = network.trips.iter().flat_map(|trip| trip.calls[1..].iter().map(move |call| (trip, call)));
    let off = dice.pick_from(arrivals)?;
    let (anywhere, any_time) = (dice.chance(20), dice.chance(30));
    let departures =
        network.trips.iter().flat_map(|trip| trip.calls.iter().rev().skip(1).map(move |call| (trip, call)));
    let on = dice.pick_from(departures.filter(|(_, call)| {
        let (here, there) = (&network.stops[off.1.stop], &network.stops[call.stop]);
        let is_soon = (call.departure - off.1.arrival).rem_euclid(DAY) <= 30 * MINUTE;
        here.feed == there.feed && (anywhere || here.id[..1] == there.id[..1]) && (any_time || is_soon)
    }))?;
    Some([off, on])
}

fn end(dice: &mut Dice, network: &Network, trip: &Trip, call: &Call, naming_rate: i64) -> End {
    let stop = if dice.chance(30) { network.station(call.stop) } else { call.stop };
    let (names_line, names_trip) = match dice.chance(naming_rate) {
        true => dice.pick(&[(true, false), (true, false), (false, true), (false, true), (true, true)]),
        false => (false, false),
    };
    End { stop, line: names_line.then_some(trip.line), trip: names_trip.then(|| trip.id.clone()) }
}
