//! How long walks and changes take, for a rider with certain wishes.

use super::clock::Secs;
use super::network::{End, Fit, Kind, Network, Point, StopIx, TransferRow, metres};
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
    /// Whether the rider is in the middle of a journey, whose first platform lies behind.
    pub is_under_way: bool,
}

/// Where the street starts for one end of a walk, and how long it takes to get there. `None` if there is no way.
#[derive(Clone, Copy)]
struct Door {
    point: Option<Point>,
    time: Option<Secs>,
    step_free_time: Option<Secs>,
}

fn on_the_street(point: Option<Point>) -> Vec<Door> {
    vec![Door { point, time: Some(0), step_free_time: Some(0) }]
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
            is_under_way: false,
        }
    }

    fn is_step_free(&self) -> bool {
        self.wishes.step_free != Need::No
    }

    /// The entrances that pathways join to a platform. `ends` puts the two into the order of travel.
    fn entrances(&self, platform: StopIx, ends: impl Fn(StopIx) -> (StopIx, StopIx)) -> Vec<Door> {
        let network = self.network;
        if network.stops[platform].parent.is_none() {
            return Vec::new();
        }
        let door = |entrance: StopIx| {
            let (from, to) = ends(entrance);
            let is_fit = network.wheelchair(entrance) != Fit::No;
            Door {
                point: network.point(entrance).or(network.point(platform)),
                time: self.pathways[from][to],
                step_free_time: if is_fit { self.step_free_pathways[from][to] } else { None },
            }
        };
        network.stops_of_kind(Kind::Entrance).map(door).filter(|door| door.time.is_some()).collect()
    }

    fn exits(&self, platform: StopIx) -> Vec<Door> {
        self.entrances(platform, |entrance| (platform, entrance))
    }

    fn entries(&self, platform: StopIx) -> Vec<Door> {
        self.entrances(platform, |entrance| (entrance, platform))
    }

    /// A stop's entrances or, if it has none, the stop itself.
    fn doors(&self, stop: StopIx, entrances: Vec<Door>) -> Vec<Door> {
        if entrances.is_empty() { on_the_street(self.network.point(stop)) } else { entrances }
    }

    fn can_pass(&self, entrances: &[Door]) -> bool {
        entrances.is_empty() || entrances.iter().any(|door| door.step_free_time.is_some())
    }

    /// Whether a stop can be a journey's first platform.
    fn can_start(&self, stop: StopIx) -> bool {
        !self.is_step_free() || self.is_under_way || self.can_pass(&self.entries(stop))
    }

    /// Whether a stop can be a journey's last platform.
    fn can_end(&self, stop: StopIx) -> bool {
        !self.is_step_free() || self.can_pass(&self.exits(stop))
    }

    /// The best sum of the way out, the street and the way in.
    fn over_the_street(&self, exits: &[Door], entries: &[Door], step_free: bool) -> Option<Secs> {
        let inside = |door: &Door| if step_free { door.step_free_time } else { door.time };
        let pairs = exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
        let sum = |(exit, entry): (&Door, &Door)| {
            let street =
                exit.point.zip(entry.point).map_or(0, |(one, other)| on_foot(self.network, metres(one, other)));
            Some(inside(exit)? + street + inside(entry)?)
        };
        pairs.filter_map(sum).min()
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

    /// Whether the walk leaves or enters a platform by an entrance.
    fn uses_entrance(&self, from: StopIx, to: StopIx) -> bool {
        self.network.station(from) != self.network.station(to)
            && self.pathways[from][to].is_none()
            && !(self.exits(from).is_empty() && self.entries(to).is_empty())
    }

    fn by_entrances(&self, from: StopIx, to: StopIx, step_free: bool) -> Option<Secs> {
        self.over_the_street(&self.doors(from, self.exits(from)), &self.doors(to, self.entries(to)), step_free)
    }

    fn plain_walk(&self, from: StopIx, to: StopIx) -> Secs {
        if from == to {
            return 0;
        }
        if self.uses_entrance(from, to) {
            return self.by_entrances(from, to, false).expect("every door has a route");
        }
        let by_distance = self.distances[from][to].map(|distance| on_foot(self.network, distance));
        self.pathways[from][to].or(by_distance).unwrap_or(0)
    }

    fn needs_step_free_route(&self, from: StopIx, to: StopIx) -> bool {
        self.is_step_free() && from != to && (self.pathways[from][to].is_some() || self.uses_entrance(from, to))
    }

    /// The walking in a change, without any waiting. `None` if this rider has no way.
    pub fn walk(&self, from: StopIx, to: StopIx) -> Option<Secs> {
        if !self.needs_step_free_route(from, to) {
            return Some(self.plain_walk(from, to));
        }
        if self.uses_entrance(from, to) {
            return self.by_entrances(from, to, true);
        }
        // A stop without a station is on the street, even if pathways lead there.
        let is_on_street = |stop: StopIx| self.network.stops[stop].parent.is_none();
        let gets_out = !is_on_street(to) || self.can_pass(&self.exits(from));
        let gets_in = !is_on_street(from) || self.can_pass(&self.entries(to));
        if gets_out && gets_in { self.step_free_pathways[from][to] } else { None }
    }

    /// The time from one stop to another between two runs or, without `runs`, on a first or last walk.
    pub fn between(&self, from: StopIx, to: StopIx, runs: Option<(&Run, &Run)>) -> Option<Secs> {
        let end_walk = self.wishes.end_walk.filter(|_| runs.is_none() && self.distances[from][to].is_some());
        if !self.may_connect(from, to) && end_walk.is_none() {
            return None;
        }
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
        let (time, longest) = match matching.max_by_key(rank) {
            Some(row) => (effect(row)?, Secs::MAX),
            None if self.are_linked(from, to) => (default_time, Secs::MAX),
            None => (default_time, end_walk?),
        };
        let walk = self.walk(from, to).filter(|&walk| self.is_short_enough(walk))?;
        let time = if self.needs_step_free_route(from, to) { time.max(walk) } else { time };
        (time <= longest).then_some(time)
    }

    fn is_short_enough(&self, walk: Secs) -> bool {
        self.wishes.max_walk.is_none_or(|longest| walk <= longest)
    }

    /// The walk between a position and a `point` that is reached by these doors.
    fn across_country(&self, position: Point, point: Option<Point>, doors: impl Fn() -> Vec<Door>) -> Option<Secs> {
        let is_linked = metres(position, point?) <= self.network.settings.walk_radius.max(1000.0);
        let time = self.over_the_street(&on_the_street(Some(position)), &doors(), self.is_step_free())?;
        let is_in_reach = is_linked || self.wishes.end_walk.is_some_and(|longest| time <= longest);
        (is_in_reach && self.is_short_enough(time)).then_some(time)
    }

    /// The walk from `origin` to a stop, whatever the rider does there.
    fn leaving(&self, origin: &Place, stop: StopIx) -> Option<Secs> {
        if let Place::Point(position) = *origin {
            return self.across_country(position, self.network.point(stop), || self.doors(stop, self.entries(stop)));
        }
        let starts = origin.platforms(self.network).into_iter().filter(|&start| self.can_start(start));
        starts.filter_map(|start| if start == stop { Some(0) } else { self.between(start, stop, None) }).min()
    }

    /// The walk from a stop to `destination`, however the rider got there.
    fn arriving(&self, stop: StopIx, destination: &Place) -> Option<Secs> {
        if let Place::Point(position) = *destination {
            return self.across_country(position, self.network.point(stop), || self.doors(stop, self.exits(stop)));
        }
        let ends = destination.platforms(self.network).into_iter().filter(|&end| self.can_end(end));
        ends.filter_map(|end| if end == stop { Some(0) } else { self.between(stop, end, None) }).min()
    }

    /// The first walk from `origin` to the stop of the first ride.
    pub fn first(&self, origin: &Place, stop: StopIx) -> Option<Secs> {
        if self.can_start(stop) { self.leaving(origin, stop) } else { None }
    }

    /// The last walk from the stop of the last ride to `destination`.
    pub fn last(&self, stop: StopIx, destination: &Place) -> Option<Secs> {
        if self.can_end(stop) { self.arriving(stop, destination) } else { None }
    }

    /// The time in which a rider from `origin` is at a stop without any ride.
    pub fn on_foot_to(&self, origin: &Place, stop: StopIx) -> Option<Secs> {
        if origin.platforms(self.network).contains(&stop) {
            return Some(0);
        }
        self.all_the_way(origin, &Place::Stops(vec![stop]))
    }

    pub fn all_the_way(&self, from: &Place, to: &Place) -> Option<Secs> {
        match (from, to) {
            _ if self.wishes.via.is_some() => None,
            (&Place::Point(start), &Place::Point(end)) => {
                self.across_country(start, Some(end), || on_the_street(Some(end)))
            }
            (_, Place::Point(_)) => {
                let starts = from.platforms(self.network).into_iter().filter(|&start| self.can_start(start));
                starts.filter_map(|start| self.arriving(start, to)).min()
            }
            _ => {
                let ends = to.platforms(self.network).into_iter().filter(|&end| self.can_end(end));
                ends.filter_map(|end| self.leaving(from, end)).min()
            }
        }
    }
}
