//! Random stops: sites along a road, each a lone stop, a few stops near one another, or a station.

use super::dice::Dice;
use super::{OTHER_ZONES, Recipe, Theme};
use crate::exactness::model::network::{FeedIx, Fit, Kind, Network, Pathway, Point, Stop, StopIx, metres};

/// For each feed, the stops of each site at which vehicles can call.
pub type Sites = Vec<Vec<Vec<StopIx>>>;

/// Up to so many metres north or south, and about as far east or west.
pub fn near(dice: &mut Dice, (north, east): Point, metres: i64) -> Point {
    let mut moved = |degrees: f64| ((degrees * 1e6).round() + dice.number(-9 * metres..=9 * metres) as f64) / 1e6;
    (moved(north), moved(east))
}

pub fn add(dice: &mut Dice, recipe: Recipe, theme: &Theme, network: &mut Network) -> Sites {
    let mut centre = (48.0, 9.0);
    let mut centres = Vec::new();
    // Some networks are a metro, with stations next to one another.
    let is_metro = recipe.all_of_gtfs && dice.chance(30);
    for _ in 0..dice.number(5..=11) {
        // Some sites are a walk apart, which tempts a search to chain walks.
        centre.0 += if dice.chance(if is_metro { 40 } else { 15 }) { 0.003 } else { 0.03 };
        centres.push(centre);
    }
    let zone_rate = if recipe.all_of_gtfs { dice.rate(30) } else { 0 };
    let mut builder = Builder { dice, recipe, theme, network, zone_rate, is_metro };
    let mut sites = Sites::new();
    for feed in 0..builder.network.feeds.len() {
        let names = ('A'..).map(|letter| format!("{letter}{}", "x".repeat(feed)));
        sites.push(centres.iter().zip(names).map(|(&centre, name)| builder.site(feed, &name, centre)).collect());
    }
    sites
}

/// Adds stops that only changes bring, most of them a walk from others.
pub fn add_new(dice: &mut Dice, theme: &Theme, network: &mut Network) {
    let placed: Vec<(StopIx, Point)> =
        (0..network.stops.len()).filter_map(|it| Some((it, network.point(it)?))).collect();
    for number in 0..dice.number(1..=5) {
        let (_, beside) = dice.pick(&placed);
        let spread = dice.pick(&[30, 250, 250, 3000]);
        let point = near(dice, beside, spread);
        let nearest =
            placed.iter().min_by(|one, other| metres(one.1, point).total_cmp(&metres(other.1, point))).unwrap().1;
        // Among stops that are equally near, the model does not say whose zone counts.
        let mut zones = placed.iter().filter(|other| other.1 == nearest).map(|&(stop, _)| network.zone(stop));
        let zone = zones.next();
        if zones.all(|other| Some(other) == zone) {
            let (id, wheelchair) = (format!("new{number}"), dice.fit(theme.is_accessible));
            network.stops.push(Stop { id, point: Some(point), zone, wheelchair, is_added: true, ..Stop::default() });
        }
    }
}

struct Builder<'a> {
    dice: &'a mut Dice,
    recipe: Recipe,
    theme: &'a Theme,
    network: &'a mut Network,
    zone_rate: i64,
    is_metro: bool,
}

impl Builder<'_> {
    fn stop(&mut self, feed: FeedIx, id: String, kind: Kind, parent: Option<StopIx>, point: Option<Point>) -> StopIx {
        let zone = self.dice.chance(self.zone_rate).then(|| self.dice.pick(OTHER_ZONES));
        let wheelchair = self.dice.fit(self.theme.is_accessible);
        self.network.stops.push(Stop { id, feed, kind, parent, point, zone, wheelchair, is_added: false });
        self.network.stops.len() - 1
    }

    fn site(&mut self, feed: FeedIx, name: &str, centre: Point) -> Vec<StopIx> {
        let has_station = self.dice.chance(if self.is_metro { 70 } else { 35 });
        let station = has_station.then(|| self.stop(feed, name.to_owned(), Kind::Station, None, Some(centre)));
        let count = if station.is_some() { self.dice.number(1..=3) } else { self.dice.pick(&[1, 1, 1, 2, 3]) };
        let spread = self.dice.pick(&[30, 120, 250]);
        let mut stops = Vec::new();
        for number in 1..=count {
            let point = self.point(centre, spread, 7);
            stops.push(self.stop(feed, format!("{name}{number}"), Kind::Stop, station, point));
        }
        if let Some(station) = station
            && self.recipe.all_of_gtfs
            && self.dice.chance(if self.is_metro { 85 } else { 60 })
        {
            self.pathways(feed, name, station, &stops);
            if self.dice.chance(50) {
                let point = self.point(centre, spread, 7);
                stops.push(self.stop(feed, format!("{name}-street"), Kind::Stop, None, point));
            }
        }
        stops
    }

    /// A point near the centre. So many in a hundred are missing, or at 0,0.
    fn point(&mut self, centre: Point, spread: i64, missing: i64) -> Option<Point> {
        if self.dice.chance(missing) {
            self.dice.pick(&[None, Some((0.0, 0.0))])
        } else {
            Some(near(self.dice, centre, spread))
        }
    }

    fn pathways(&mut self, feed: FeedIx, name: &str, station: StopIx, platforms: &[StopIx]) {
        let centre = self.network.stops[station].point.expect("stations have a position");
        let hall = self.stop(feed, format!("{name}-hall"), Kind::Node, Some(station), None);
        let mut nodes = platforms.to_vec();
        for number in 1..=self.dice.pick(&[0, 1, 1, 2, 2, 3]) {
            let point = self.point(centre, 150, 15);
            let door = self.stop(feed, format!("{name}-door{number}"), Kind::Entrance, Some(station), point);
            if self.dice.chance(20) {
                self.network.stops[door].wheelchair = Fit::No;
            }
            nodes.push(door);
        }
        // Most real stations join everything to a hall.
        if self.dice.chance(60) {
            for &node in &nodes {
                let (from, to) = self.dice.pick(&[(node, hall), (hall, node)]);
                self.pathway(from, to);
            }
        }
        nodes.push(hall);
        if self.dice.chance(40) {
            nodes.push(self.stop(feed, format!("{name}-area"), Kind::BoardingArea, Some(platforms[0]), None));
        }
        if self.dice.chance(25) {
            let kind = self.dice.pick(&[Kind::Stop, Kind::Stop, Kind::Entrance]);
            let others = self.network.stops_of_kind(kind).filter(|&other| self.network.stops[other].feed == feed);
            nodes.extend(self.dice.pick_from(others));
        }
        for _ in 0..self.dice.number(1..=7) {
            let (from, to) = (self.dice.pick(&nodes), self.dice.pick(&nodes));
            self.pathway(from, to);
        }
    }

    fn pathway(&mut self, from: StopIx, to: StopIx) {
        let pathway = Pathway {
            from,
            to,
            mode: self.dice.pick(&[1, 1, 1, 2, 2, 3, 4, 5, 5, 6]),
            both_ways: self.dice.chance(75),
            time: self.dice.chance(60).then(|| self.dice.pick(&[10, 45, 60, 150, 300])),
            length: self.dice.chance(50).then(|| self.dice.pick(&[12.5, 80.0, 201.0])),
        };
        self.network.pathways.extend((from != to).then_some(pathway));
    }
}
