//! How long walks and changes take, for a rider with certain wishes.

use super::clock::Secs;
use super::network::{End, Kind, Network, Point, StopIx, TransferRow, metres};
use super::question::{Need, Place, Wishes};
use super::world::Run;

/// By origin, then destination.
type Matrix<T> = Vec<Vec<T>>;

pub struct Walks<'a> {
    network: &'a Network,
    wishes: &'a Wishes,
    pathways: Matrix<Option<Secs>>,
    step_free_pathways: Matrix<Option<Secs>>,
    distances: Matrix<Option<f64>>,
    /// The rows whose stops cover a pair of stops.
    rows: Matrix<Vec<&'a TransferRow>>,
}

fn matrix<T>(network: &Network, cell: impl Fn(StopIx, StopIx) -> T) -> Matrix<T> {
    let stops = || 0..network.stops.len();
    stops().map(|from| stops().map(|to| cell(from, to)).collect()).collect()
}

fn on_foot(network: &Network, metres: f64) -> Secs {
    (metres / network.settings.walk_speed).ceil() as Secs
}

/// Floyd and Warshall's shortest routes over the pathways that `is_usable` takes by their mode.
fn pathway_routes(network: &Network, is_usable: impl Fn(u8) -> bool) -> Matrix<Option<Secs>> {
    let mut routes = matrix(network, |_, _| None);
    let shorten = |route: &mut Option<Secs>, time: Secs| *route = Some(route.map_or(time, |known| known.min(time)));
    let node = |stop: StopIx| network.stops[stop].parent.filter(|_| network.stops[stop].kind == Kind::BoardingArea);
    for pathway in network.pathways.iter().filter(|pathway| is_usable(pathway.mode)) {
        let time = pathway.time.or(pathway.length.map(|length| on_foot(network, length))).unwrap_or(30);
        let [from, to] = [pathway.from, pathway.to].map(|stop| node(stop).unwrap_or(stop));
        shorten(&mut routes[from][to], time);
        if pathway.both_ways {
            shorten(&mut routes[to][from], time);
        }
    }
    for middle in 0..routes.len() {
        let onward = routes[middle].clone();
        for row in &mut routes {
            let Some(first) = row[middle] else { continue };
            for (route, second) in row.iter_mut().zip(&onward) {
                second.inspect(|second| shorten(route, first + second));
            }
        }
    }
    routes
}

impl<'a> Walks<'a> {
    pub fn new(network: &'a Network, wishes: &'a Wishes) -> Self {
        let covers = |end: &End, stop: StopIx| end.stop == stop || Some(end.stop) == network.stops[stop].parent;
        Self {
            network,
            wishes,
            pathways: pathway_routes(network, |_| true),
            step_free_pathways: pathway_routes(network, |mode| mode != 2 && mode != 4),
            distances: matrix(network, |from, to| Some(metres(network.point(from)?, network.point(to)?))),
            rows: matrix(network, |from, to| {
                network.rows.iter().filter(|row| covers(&row.from, from) && covers(&row.to, to)).collect()
            }),
        }
    }

    fn are_linked(&self, from: StopIx, to: StopIx) -> bool {
        let radius = self.network.settings.walk_radius;
        self.network.station(from) == self.network.station(to)
            || self.pathways[from][to].is_some()
            || (radius > 0.0 && self.distances[from][to].is_some_and(|distance| distance <= radius))
    }

    /// False only if no change between these stops is possible, whatever the runs.
    pub fn may_connect(&self, from: StopIx, to: StopIx) -> bool {
        self.are_linked(from, to) || !self.rows[from][to].is_empty()
    }

    fn plain_walk(&self, from: StopIx, to: StopIx) -> Secs {
        let by_distance = self.distances[from][to].map(|distance| on_foot(self.network, distance));
        self.pathways[from][to].or(by_distance).filter(|_| from != to).unwrap_or(0)
    }

    fn needs_step_free_route(&self, from: StopIx, to: StopIx) -> bool {
        self.wishes.step_free != Need::No && from != to && self.pathways[from][to].is_some()
    }

    /// The walking in a change, without any waiting. `None` if this rider has no way.
    pub fn walk(&self, from: StopIx, to: StopIx) -> Option<Secs> {
        if self.needs_step_free_route(from, to) {
            self.step_free_pathways[from][to]
        } else {
            Some(self.plain_walk(from, to))
        }
    }

    /// The time from one stop to another between two runs or, without `runs`, on a first or last walk.
    pub fn between(&self, from: StopIx, to: StopIx, runs: Option<(&Run, &Run)>) -> Option<Secs> {
        let default_time = self.network.settings.change_time.max(self.plain_walk(from, to));
        let effect = |row: &TransferRow| match (row.transfer_type, row.time) {
            (3, _) => None,
            (_, Some(time)) => Some(time),
            (1, None) if runs.is_some() => Some(0),
            (_, None) => Some(default_time),
        };
        let names = |end: &End, run: Option<&Run>| match (&end.trip, end.line) {
            (Some(trip), _) => run.is_some_and(|run| run.id.trip == *trip),
            (None, Some(line)) => run.is_some_and(|run| run.line == Some(line)),
            (None, None) => true,
        };
        let rank = |row: &&&TransferRow| {
            let count = |test: &dyn Fn(&End) -> bool| u8::from(test(&row.from)) + u8::from(test(&row.to));
            (
                count(&|end| end.trip.is_some()),
                count(&|end| end.trip.is_none() && end.line.is_some()),
                count(&|end| self.network.stops[end.stop].kind != Kind::Station),
                effect(row).unwrap_or(Secs::MAX),
            )
        };
        let (before, after) = runs.unzip();
        let matching = self.rows[from][to].iter().filter(|row| names(&row.from, before) && names(&row.to, after));
        let time = match matching.max_by_key(rank) {
            Some(row) => effect(row),
            None => self.are_linked(from, to).then_some(default_time),
        }?;
        let walk = self.walk(from, to).filter(|&walk| self.is_short_enough(walk))?;
        Some(if self.needs_step_free_route(from, to) { time.max(walk) } else { time })
    }

    fn is_short_enough(&self, walk: Secs) -> bool {
        self.wishes.max_walk.is_none_or(|longest| walk <= longest)
    }

    fn across_country(&self, one: Point, other: Option<Point>) -> Option<Secs> {
        let distance = metres(one, other?);
        let time = on_foot(self.network, distance);
        (distance <= self.network.settings.walk_radius.max(1000.0) && self.is_short_enough(time)).then_some(time)
    }

    /// The first walk from `origin` to a stop.
    pub fn first(&self, origin: &Place, stop: StopIx) -> Option<Secs> {
        self.shortest(origin, stop, |start| self.between(start, stop, None))
    }

    /// The last walk from a stop to `destination`.
    pub fn last(&self, stop: StopIx, destination: &Place) -> Option<Secs> {
        self.shortest(destination, stop, |end| self.between(stop, end, None))
    }

    fn shortest(&self, place: &Place, stop: StopIx, time: impl Fn(StopIx) -> Option<Secs>) -> Option<Secs> {
        let platforms = place.platforms(self.network);
        match *place {
            Place::Point(point) => self.across_country(point, self.network.point(stop)),
            Place::Stops(_) if platforms.contains(&stop) => Some(0),
            Place::Stops(_) => platforms.into_iter().filter_map(time).min(),
        }
    }

    pub fn all_the_way(&self, from: &Place, to: &Place) -> Option<Secs> {
        match (from, to) {
            _ if self.wishes.via.is_some() => None,
            (&Place::Point(start), &Place::Point(end)) => self.across_country(start, Some(end)),
            (_, Place::Point(_)) => from.platforms(self.network).into_iter().filter_map(|it| self.last(it, to)).min(),
            _ => to.platforms(self.network).into_iter().filter_map(|stop| self.first(from, stop)).min(),
        }
    }
}
