//! The slow search. It tries every change from every call to every call, and assumes no order among runs.
//!
//! All it keeps is, for each call and number of transfers, the latest departure from the origin that gets there.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::clock::{self, Instant, Secs};
use super::network::{Kind, StopIx};
use super::question::{Day, Outline, Place, When, Wishes};
use super::walks::Walks;
use super::world::{Run, RunCall, RunIx, World};

const MOST_TRANSFERS: u8 = 15;

/// A run and the index of one of its calls.
pub type CallIx = (RunIx, usize);

/// A rider with certain wishes, in a world.
pub struct Rider<'a> {
    pub world: &'a World<'a>,
    pub wishes: &'a Wishes,
    pub walks: Walks<'a>,
    via_stops: Vec<StopIx>,
    avoided_stops: Vec<StopIx>,
}

/// For a call, and whether the stay at the via lies behind: the latest departure from the origin.
pub type Latest = BTreeMap<(CallIx, bool), Instant>;

/// Whether `departure` is the latest so far.
pub fn keep_latest(latest: &mut Latest, key: (CallIx, bool), departure: Instant) -> bool {
    let known = latest.entry(key).or_insert(Instant::MIN);
    let is_later = departure > *known;
    *known = departure.max(*known);
    is_later
}

impl<'a> Rider<'a> {
    pub fn new(world: &'a World<'a>, wishes: &'a Wishes) -> Self {
        let via_stops = wishes.via.iter().flat_map(|(place, _)| place.platforms(world.network)).collect();
        let avoided_stops = wishes.avoid_stops.iter().flat_map(|place| place.platforms(world.network)).collect();
        Self { world, wishes, walks: Walks::new(world.network, wishes), via_stops, avoided_stops }
    }

    pub fn call(&self, (run, call): CallIx) -> &'a RunCall {
        &self.world.runs[run].calls[call]
    }

    pub fn takes(&self, run: &Run) -> bool {
        let wishes = self.wishes;
        let is_avoided = |line| {
            wishes.avoid_lines.contains(&line)
                || wishes.avoid_operators.contains(&self.world.network.lines[line].operator)
        };
        !run.cancelled
            && !run.line.is_some_and(is_avoided)
            && wishes.modes.as_ref().is_none_or(|modes| modes.contains(&run.mode))
            && wishes.step_free.accepts(run.wheelchair)
            && wishes.bicycle.accepts(run.bicycles)
    }

    pub fn avoids(&self, stop: StopIx) -> bool {
        self.avoided_stops.contains(&stop)
    }

    fn can_use(&self, call: &RunCall) -> bool {
        !call.skipped
            && !self.avoids(call.stop)
            && self.wishes.step_free.accepts(self.world.network.wheelchair(call.stop))
    }

    pub fn can_board(&self, at: CallIx) -> bool {
        let run = &self.world.runs[at.0];
        self.takes(run) && at.1 + 1 < run.calls.len() && self.call(at).pickup && self.can_use(self.call(at))
    }

    pub fn can_alight(&self, at: CallIx) -> bool {
        at.1 > 0 && self.call(at).drop_off && self.can_use(self.call(at))
    }

    /// The time that a change leaves to spare, if it works.
    pub fn spare(&self, off: CallIx, on: CallIx) -> Option<Secs> {
        let runs = (&self.world.runs[off.0], &self.world.runs[on.0]);
        let (off, on) = (self.call(off), self.call(on));
        let time = self.walks.between(off.stop, on.stop, Some(runs))? + self.wishes.extra_change;
        Some(on.departure - off.arrival - time).filter(|&spare| spare >= 0)
    }

    /// Whether a change is the stay at the via.
    pub fn is_stay(&self, off: CallIx, on: CallIx) -> bool {
        let (off, on) = (self.call(off), self.call(on));
        self.via_stops.contains(&off.stop) && self.wishes.via.iter().all(|(_, stay)| off.arrival + stay <= on.departure)
    }

    pub fn most_transfers(&self) -> u8 {
        self.wishes.max_transfers.map_or(MOST_TRANSFERS, |most| most.min(MOST_TRANSFERS))
    }

    /// Whether riding through a call meets the via.
    pub fn passes_via(&self, at: CallIx) -> bool {
        self.via_stops.contains(&self.call(at).stop) && self.wishes.via.iter().all(|&(_, stay)| stay == 0)
    }

    /// Where one ride can end, staying aboard as often as is allowed, and whether it has passed the via by then.
    pub fn ride(&self, (run, board): CallIx) -> Vec<(CallIx, bool)> {
        let runs = &self.world.runs;
        let (mut ends, mut entered) = (Vec::new(), BTreeSet::new());
        let mut open = vec![(run, board + 1, false)];
        while let Some((run, first, mut has_passed)) = open.pop() {
            for call in first..runs[run].calls.len() {
                ends.push(((run, call), has_passed));
                has_passed |= self.passes_via((run, call));
            }
            for next in self.world.continuations(run) {
                if self.takes(&runs[next]) && entered.insert((next, has_passed)) {
                    open.push((next, 0, has_passed));
                }
            }
        }
        ends.retain(|&(end, _)| self.can_alight(end));
        ends
    }

    /// The ways from `origin` that lie within `period`, up to the end of their last ride, with the stop at which
    /// that is. Those left out last longer than a journey may, or are no better than one that is listed.
    fn ways(&self, origin: &Place, period: &RangeInclusive<Instant>) -> Vec<(StopIx, Outline)> {
        let (network, runs) = (self.world.network, &self.world.runs);
        let longest = network.settings.max_journey;
        let mut boardings: Vec<Vec<CallIx>> = vec![Vec::new(); network.stops.len()];
        for at in (0..runs.len()).flat_map(|run| (0..runs[run].calls.len()).map(move |call| (run, call))) {
            if period.contains(&self.call(at).departure) && self.can_board(at) {
                boardings[self.call(at).stop].push(at);
            }
        }
        boardings.iter_mut().for_each(|calls| calls.sort_by_key(|&at| self.call(at).departure));

        let mut boarded = Latest::new();
        for stop in network.stops_of_kind(Kind::Stop) {
            let Some(walk) = self.walks.first(origin, stop) else { continue };
            let starts =
                boardings[stop].iter().map(|&at| ((at, self.wishes.via.is_none()), self.call(at).departure - walk));
            boarded.extend(starts.filter(|(_, departure)| period.contains(departure)));
        }

        let (mut ways, mut ever_alighted) = (Vec::new(), Latest::new());
        for transfers in 0..=self.most_transfers() {
            let mut alighted = Latest::new();
            for ((on, has_stayed), departure) in std::mem::take(&mut boarded) {
                for (off, has_passed) in self.ride(on) {
                    let has_stayed = has_stayed || has_passed;
                    if keep_latest(&mut ever_alighted, (off, has_stayed), departure) {
                        alighted.insert((off, has_stayed), departure);
                    }
                }
            }
            for ((off, has_stayed), departure) in alighted {
                let &RunCall { stop, arrival, .. } = self.call(off);
                if has_stayed {
                    ways.push((stop, Outline { departure, arrival, transfers }));
                }
                for next_stop in network.stops_of_kind(Kind::Stop).filter(|&it| self.walks.may_connect(stop, it)) {
                    let calls = &boardings[next_stop];
                    let later = &calls[calls.partition_point(|&on| self.call(on).departure < arrival)..];
                    for &on in later.iter().take_while(|&&on| self.call(on).departure <= departure + longest) {
                        if self.spare(off, on).is_some() {
                            keep_latest(&mut boarded, (on, has_stayed || self.is_stay(off, on)), departure);
                        }
                    }
                }
            }
        }
        ways
    }

    /// The journeys within `period` that no other beats by departure, arrival and transfers, nor walking all the way.
    fn best_journeys(&self, from: &Place, to: &Place, period: RangeInclusive<Instant>) -> Vec<Outline> {
        let network = self.world.network;
        let last_walks: Vec<_> = (0..network.stops.len()).map(|stop| self.walks.last(stop, to)).collect();
        let walk = self.walks.all_the_way(from, to).unwrap_or(Secs::MAX);
        let ways = self.ways(from, &period).into_iter();
        let journeys = ways.filter_map(|(stop, way)| Some(Outline { arrival: way.arrival + last_walks[stop]?, ..way }));
        let journeys = journeys.filter(|journey| {
            let duration = journey.arrival - journey.departure;
            period.contains(&journey.arrival) && duration <= network.settings.max_journey && duration < walk
        });
        pareto(journeys.collect(), |it| (-it.departure, it.arrival, it.transfers))
    }

    /// Of the journeys that are equal in the request's criteria, the shortest.
    pub fn plan(&self, from: &Place, to: &Place, when: When) -> Vec<Outline> {
        let longest = self.world.network.settings.max_journey;
        let walk = self.walks.all_the_way(from, to);
        match when {
            When::DepartAt(start) => {
                let mut journeys = self.best_journeys(from, to, start..=start + longest);
                journeys.retain(|journey| walk.is_none_or(|walk| journey.arrival < start + walk));
                pareto(journeys, |it| (0, it.arrival, it.transfers))
            }
            When::ArriveBy(end) => {
                let mut journeys = self.best_journeys(from, to, end - longest..=end);
                journeys.retain(|journey| walk.is_none_or(|walk| journey.departure > end - walk));
                pareto(journeys, |it| (-it.departure, 0, it.transfers))
            }
            When::Window(start, end) => {
                let mut journeys = self.best_journeys(from, to, start..=end + longest);
                journeys.retain(|journey| journey.departure <= end);
                journeys
            }
        }
    }

    pub fn season(&self, from: &Place, to: &Place) -> Vec<Day> {
        let zone = from.zone(self.world.network);
        let all = self.best_journeys(from, to, Instant::MIN..=Instant::MAX);
        let walk = self.walks.all_the_way(from, to).filter(|&walk| walk <= self.world.network.settings.max_journey);
        let summary = |date| {
            let window = clock::wall(zone, date, 0, 0, 0)..=clock::wall(zone, date, 23, 59, 59);
            let journeys = || all.iter().filter(|journey| window.contains(&journey.departure));
            let length_from = |start: Instant| {
                let arrivals = journeys().filter(|journey| journey.departure >= start).map(|journey| journey.arrival);
                arrivals.map(|arrival| arrival - start).chain(walk).min().unwrap_or(Secs::MAX)
            };
            let minutes = (7..19).flat_map(|hour| (0..60).map(move |minute| clock::wall(zone, date, hour, minute, 0)));
            let mut lengths: Vec<Secs> = minutes.map(length_from).collect();
            lengths.sort_unstable();
            Day {
                date,
                typical: Some(lengths[359]).filter(|&median| median < Secs::MAX),
                journeys: journeys().count(),
                fastest: journeys().map(|journey| journey.arrival - journey.departure).min(),
                fewest_transfers: journeys().map(|journey| journey.transfers).min(),
                first_departure: journeys().map(|journey| journey.departure).min(),
                last_departure: journeys().map(|journey| journey.departure).max(),
            }
        };
        clock::dates(self.world.span.0, self.world.span.1).map(summary).collect()
    }

    /// For each stop reached, the earliest arrival and the fewest transfers with it.
    pub fn reach(&self, from: &Place, start: Instant, budget: Secs) -> Vec<(StopIx, Instant, u8)> {
        let network = self.world.network;
        let period = start..=start + budget.min(network.settings.max_journey);
        let ways = self.ways(from, &period);
        let reached = network.stops_of_kind(Kind::Stop).filter_map(|target| {
            let place = Place::Stops(vec![target]);
            let last_walks: Vec<_> = (0..network.stops.len()).map(|stop| self.walks.last(stop, &place)).collect();
            let riding = ways.iter().filter_map(|&(stop, way)| Some((way.arrival + last_walks[stop]?, way.transfers)));
            let walking = self.walks.on_foot_to(from, target).map(|walk| (start + walk, 0));
            let (arrival, transfers) = riding.chain(walking).min()?;
            period.contains(&arrival).then_some((target, arrival, transfers))
        });
        reached.collect()
    }
}

/// The calls on a departure or arrival board, each with its time.
pub fn board(world: &World, place: &Place, arrivals: bool, period: RangeInclusive<Instant>) -> Vec<(Instant, CallIx)> {
    let stops = place.platforms(world.network);
    let mut entries = Vec::new();
    for (run, Run { calls, .. }) in world.runs.iter().enumerate() {
        for (index, call) in calls.iter().enumerate() {
            let is_served = if arrivals { call.drop_off && index > 0 } else { call.pickup && index + 1 < calls.len() };
            let time = if arrivals { call.arrival } else { call.departure };
            if is_served && stops.contains(&call.stop) && period.contains(&time) {
                entries.push((time, (run, index)));
            }
        }
    }
    entries
}

/// The journeys whose `cost` no other equals or beats in all three parts; of equals, the shortest.
fn pareto(mut journeys: Vec<Outline>, cost: impl Fn(&Outline) -> (Instant, Instant, u8)) -> Vec<Outline> {
    // In this order, whatever beats a journey comes before it.
    journeys.sort_by_key(|journey| (cost(journey), journey.arrival - journey.departure));
    let mut best: Vec<Outline> = Vec::new();
    for journey in journeys {
        let own = cost(&journey);
        if !best.iter().rev().map(&cost).any(|other| other.0 <= own.0 && other.1 <= own.1 && other.2 <= own.2) {
            best.push(journey);
        }
    }
    best.sort();
    best
}
