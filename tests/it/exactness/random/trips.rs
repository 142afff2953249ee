//! Random lines, calendars and trips. Paths are short and keep to neighbouring sites, so journeys need changes.

use super::dice::Dice;
use super::stops::Sites;
use super::{Recipe, Theme};
use crate::exactness::model::clock::{self, DAY, HOUR, MINUTE, Secs};
use crate::exactness::model::network::{Call, FeedIx, Frequency, Line, LineIx, Link, Network, Service, StopIx, Trip};

const ROUTE_TYPES: &[u16] = &[0, 1, 2, 2, 3, 3, 3, 4, 7, 109, 700, 1700];

/// How often each oddity occurs, in percent.
struct Rates {
    overtaking: i64,
    zero_hops: i64,
    barred: i64,
    other_day: i64,
    any_hour: i64,
    lasts_days: i64,
    frequency: i64,
    continues: i64,
    /// Of paths with more trips or calls than fit in a vector or a machine word.
    outsize: i64,
}

struct Builder<'a> {
    dice: &'a mut Dice,
    theme: &'a Theme,
    network: &'a mut Network,
    sites: &'a [Vec<StopIx>],
    services: Vec<Service>,
    rates: Rates,
    /// Moves a second feed's peak to the same hours as the first's.
    peak: Secs,
}

pub fn add(dice: &mut Dice, recipe: Recipe, theme: &Theme, sites: &Sites, network: &mut Network) {
    for (feed, sites) in sites.iter().enumerate() {
        let rare = i64::from(recipe.all_of_gtfs);
        let rates = Rates {
            overtaking: dice.rate(100),
            zero_hops: dice.rate(40),
            barred: dice.rate(20),
            other_day: dice.rate(40),
            any_hour: dice.rate(40),
            lasts_days: dice.rate(8),
            frequency: rare * dice.rate(25),
            continues: rare * dice.rate(50),
            outsize: if !recipe.many_weeks && theme.days <= 4 { dice.rate(15) } else { 0 },
        };
        let service_count = if recipe.irregular { 8 } else { dice.number(1..=5) };
        let services = (0..service_count).map(|_| service(dice, recipe, theme)).collect();
        let start = |feed: FeedIx| clock::service_start(network.feeds[feed], theme.first_date);
        let peak = if feed == 0 { theme.peak } else { (theme.peak + start(0) - start(feed)).rem_euclid(DAY) };
        let paths = (sites.len() + dice.index(5)) / network.feeds.len();
        let mut builder = Builder { dice, theme, network, sites, services, rates, peak };
        let lines: Vec<LineIx> = (0..builder.dice.number(2..=6)).map(|_| builder.line(feed)).collect();
        for number in 0..paths {
            // Spreading the starts leaves no stretch of the road unserved.
            let mut path = builder.path(number * sites.len() / paths);
            let line = builder.dice.pick(&lines);
            builder.trips_along(line, &path);
            if builder.dice.chance(80) {
                path.reverse();
                builder.trips_along(line, &path);
            }
        }
    }
}

fn service(dice: &mut Dice, recipe: Recipe, theme: &Theme) -> Service {
    let all_days = || (0..theme.days).map(|day| theme.date(day));
    let mut service = Service::default();
    if recipe.irregular {
        service.added = all_days().filter(|_| dice.chance(75)).collect();
    } else if recipe.many_weeks || dice.chance(30) {
        let density = dice.pick(&[100, 100, 70, 40]);
        let (mut first, mut last) = (0, theme.days - 1);
        if dice.chance(25) {
            first = dice.number(0..=last / 2);
            last = dice.number(last / 2..=last);
        }
        service.weekly = Some(([(); 7].map(|()| dice.chance(density)), theme.date(first), theme.date(last)));
        let exceptions = dice.rate(6);
        for date in all_days() {
            if dice.chance(exceptions) {
                if dice.chance(50) { service.added.push(date) } else { service.removed.push(date) }
            }
        }
    } else {
        let density = dice.pick(&[100, 80, 60, 40]);
        service.added = all_days().filter(|_| dice.chance(density)).collect();
    }
    if service.dates().is_empty() {
        service = Service { added: dice.pick_from(all_days()).into_iter().collect(), ..Service::default() };
    }
    service
}

impl Builder<'_> {
    fn line(&mut self, feed: FeedIx) -> LineIx {
        let index = self.network.lines.len();
        let operator = format!("op{feed}{}", self.dice.number(0..=2));
        self.network.lines.push(Line {
            id: format!("L{index}"),
            feed,
            operator,
            route_type: self.dice.pick(ROUTE_TYPES),
        });
        index
    }

    /// Mostly onwards along the road, but it may skip sites, turn back and loop.
    fn path(&mut self, mut site: usize) -> Vec<StopIx> {
        let mut path = Vec::new();
        let lengths: &[u32] =
            if self.dice.chance(self.rates.outsize / 2) { &[18, 18, 70] } else { &[2, 2, 3, 3, 3, 4, 4, 6] };
        for _ in 0..self.dice.pick(lengths) {
            path.push(self.dice.pick(&self.sites[site]));
            let step = self.dice.pick(&[1, 1, 1, 1, 1, 1, 2, 0, -1, -1]);
            site = (site as i64 + step).rem_euclid(self.sites.len() as i64) as usize;
        }
        path
    }

    fn hop(&mut self) -> Secs {
        if self.dice.chance(self.rates.zero_hops) {
            0
        } else if self.dice.chance(self.rates.lasts_days) {
            self.dice.pick(&[5 * HOUR, 23 * HOUR, DAY, 2 * DAY]) + self.theme.up_to(self.dice, HOUR)
        } else {
            self.theme.tick + self.theme.up_to(self.dice, 15 * MINUTE)
        }
    }

    /// Calls that start at time 0.
    fn calls(&mut self, path: &[StopIx]) -> Vec<Call> {
        let (mut time, step) = (0, self.dice.pick(&[1, 10]));
        let mut calls = Vec::new();
        for (&stop, number) in path.iter().zip(0..) {
            let arrival = if number == 0 { 0 } else { time + self.hop() };
            time = arrival + if self.dice.chance(25) { self.theme.up_to(self.dice, 12 * MINUTE) } else { 0 };
            let mut access = || if self.dice.chance(self.rates.barred) { self.dice.pick(&[1, 1, 1, 2, 3]) } else { 0 };
            let (pickup_type, drop_off_type) = (access(), access());
            calls.push(Call { stop, sequence: number * step, arrival, departure: time, pickup_type, drop_off_type });
        }
        calls
    }

    fn trips_along(&mut self, line: LineIx, path: &[StopIx]) {
        let mut calls = self.calls(path);
        let mut start = 0;
        let is_crowded = path.len() <= 3 && self.dice.chance(self.rates.outsize);
        let counts: &[u32] = if is_crowded { &[18, 35, 70] } else { &[1, 2, 2, 3, 3, 4, 7] };
        for number in 0..self.dice.pick(counts) {
            if self.dice.chance(self.rates.overtaking) {
                calls = self.calls(path);
            }
            // Now and then a trip repeats the one before it, on other days or the same.
            if number == 0 || self.dice.chance(85) {
                let hours = if self.dice.chance(self.rates.any_hour) { DAY } else { 3 * HOUR };
                start = self.peak + self.theme.up_to(self.dice, hours);
            }
            if self.dice.chance(self.rates.other_day) {
                start = if start >= DAY { start - DAY } else { start + DAY };
            }
            let trip = self.trip(line, &calls, start);
            if self.dice.chance(self.rates.frequency) {
                self.repeat(trip, start);
            }
            self.continue_from(trip);
        }
    }

    fn trip(&mut self, line: LineIx, calls: &[Call], start: Secs) -> usize {
        let shifted =
            calls.iter().map(|&it| Call { arrival: start + it.arrival, departure: start + it.departure, ..it });
        let index = self.network.trips.len();
        self.network.trips.push(Trip {
            id: format!("T{index}"),
            line,
            service: self.dice.pick(&self.services),
            calls: shifted.collect(),
            wheelchair: self.dice.fit(self.theme.is_accessible),
            bicycles: self.dice.fit(self.theme.is_accessible),
            ..Trip::default()
        });
        index
    }

    fn repeat(&mut self, trip: usize, start: Secs) {
        // An hour's margin keeps the first arrival of the first copy from being negative.
        let mut start = HOUR.max(start - self.theme.up_to(self.dice, HOUR));
        for _ in 0..self.dice.pick(&[1, 1, 2]) {
            let headway = self.dice.pick(&[5 * MINUTE, 10 * MINUTE, 25 * MINUTE]);
            let end = start + headway * self.dice.number(1..=3) + self.dice.pick(&[0, 1]);
            self.network.trips[trip].frequencies.push(Frequency { start, end, headway, exact: self.dice.chance(50) });
            start = end + self.dice.pick(&[0, HOUR]);
        }
    }

    /// Adds trips that start where and when this one ends, joined to it by a block or a row.
    fn continue_from(&mut self, mut before: usize) {
        let by_block = self.dice.chance(50) && self.network.trips[before].frequencies.is_empty();
        let block = format!("B{before}");
        while self.dice.chance(self.rates.continues) {
            let Trip { id: from, line, calls, .. } = self.network.trips[before].clone();
            let end = calls[calls.len() - 1];
            let mut path = self.path(self.sites.iter().position(|site| site.contains(&end.stop)).unwrap());
            if self.dice.chance(70) {
                path[0] = end.stop;
            }
            // A ring goes round again, and a bus at the end of its line turns back.
            match self.dice.number(0..=9) {
                0..=2 if calls[0].stop == end.stop => path = calls.iter().map(|call| call.stop).collect(),
                0..=1 => path = calls.iter().rev().map(|call| call.stop).collect(),
                _ => {}
            }
            let wait = self.dice.pick(&[0, 0, 0, MINUTE, 10 * MINUTE, 10 * MINUTE + 1, 30 * MINUTE, 30 * MINUTE + 1]);
            let mut onward = self.calls(&path);
            onward[0].departure = 0;
            // The trips of a block follow one another strictly; a row may also lead into the next service day.
            let mut start = (end.arrival + wait).max(calls[0].departure + 1);
            if !by_block && start >= DAY && self.dice.chance(50) {
                start -= DAY;
            }
            let feed = self.network.lines[line].feed;
            let any_line =
                self.dice.pick_from((0..self.network.lines.len()).filter(|&it| self.network.lines[it].feed == feed));
            let line = if self.dice.chance(65) { line } else { any_line.unwrap() };
            let after = self.trip(line, &onward, start);
            let to = self.network.trips[after].id.clone();
            if by_block {
                [before, after].into_iter().for_each(|trip| self.network.trips[trip].block = Some(block.clone()));
                self.network.links.extend(self.dice.chance(20).then_some(Link { from, to, allowed: false }));
            } else {
                self.network.links.push(Link { from, to, allowed: true });
            }
            before = after;
        }
    }
}
