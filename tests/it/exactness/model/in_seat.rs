//! Pairs the scheduled runs between which a rider may stay aboard.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::clock::{self, MINUTE, Secs};
use super::network::{Network, metres};
use super::world::{Run, RunIx};

pub fn pairs(network: &Network, runs: &[Run]) -> Vec<(RunIx, RunIx)> {
    let is_allowed = |&(from, to): &(RunIx, RunIx)| {
        !network
            .links
            .iter()
            .any(|link| !link.allowed && link.from == runs[from].id.trip && link.to == runs[to].id.trip)
    };
    let mut pairs: Vec<_> = by_rows(network, runs).into_iter().filter(is_allowed).collect();
    let has_no_row = |&(from, _): &(RunIx, RunIx)| pairs.iter().all(|&(linked, _)| linked != from);
    let by_blocks: Vec<_> = by_blocks(network, runs).into_iter().filter(is_allowed).filter(has_no_row).collect();
    pairs.extend(by_blocks);
    pairs
}

fn pause(from: &Run, to: &Run) -> Secs {
    to.first().departure - from.last().arrival
}

/// Rows of type 4.
fn by_rows(network: &Network, runs: &[Run]) -> Vec<(RunIx, RunIx)> {
    let runs_of = |trip: &str| (0..runs.len()).filter(|&run| runs[run].id.trip == trip).collect::<Vec<_>>();
    let day_start = |run: &Run| clock::service_start(network.feeds[network.lines[run.line.unwrap()].feed], run.id.date);
    let mut pairs = Vec::new();
    for link in network.links.iter().filter(|link| link.allowed) {
        let onward = runs_of(&link.to);
        let latest_start = onward.iter().map(|&to| runs[to].first().departure - day_start(&runs[to])).max();
        for from in runs_of(&link.from) {
            let run = &runs[from];
            let first_on = |date: Date| {
                let in_time =
                    onward.iter().filter(|&&to| to != from && runs[to].id.date == date && pause(run, &runs[to]) >= 0);
                in_time.min_by_key(|&&to| runs[to].first().departure).copied()
            };
            let is_before_arrival = latest_start < Some(run.last().arrival - day_start(run));
            let next_day = first_on(clock::days_after(run.id.date, 1)).filter(|_| is_before_arrival);
            pairs.extend(first_on(run.id.date).or(next_day).map(|to| (from, to)));
        }
    }
    pairs
}

fn by_blocks(network: &Network, runs: &[Run]) -> Vec<(RunIx, RunIx)> {
    let mut blocks: BTreeMap<(&String, Date), Vec<RunIx>> = BTreeMap::new();
    for (index, run) in runs.iter().enumerate() {
        if let Some(block) = &network.trip(&run.id.trip).unwrap().block {
            blocks.entry((block, run.id.date)).or_default().push(index);
        }
    }
    let continues = |from: &Run, to: &Run| {
        let settings = &network.settings;
        let longest_pause = if settings.blocks { 30 * MINUTE } else { 10 * MINUTE };
        network.station(from.last().stop) == network.station(to.first().stop)
            && (0..=longest_pause).contains(&pause(from, to))
            && (settings.blocks || settings.run_through && from.line == to.line && goes_onward(network, from, to))
    };
    let mut pairs = Vec::new();
    for block in blocks.values_mut() {
        block.sort_by_key(|&run| (runs[run].first().departure, runs[run].last().arrival));
        pairs.extend(
            block.windows(2).map(|two| (two[0], two[1])).filter(|&(from, to)| continues(&runs[from], &runs[to])),
        );
    }
    pairs
}

fn goes_onward(network: &Network, from: &Run, to: &Run) -> bool {
    let is_ring = from.calls.iter().map(|call| call.stop).eq(to.calls.iter().map(|call| call.stop));
    let stops = [from.calls[from.calls.len() - 2].stop, from.last().stop, to.calls[1].stop];
    let [Some(before), Some(meeting), Some(after)] = stops.map(|stop| network.point(stop)) else { return is_ring };
    is_ring || metres(before, after) > metres(before, meeting).max(metres(after, meeting))
}
