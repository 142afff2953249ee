//! How long walks and changes take, for a rider with certain wishes.

use super::clock::Secs;
use super::network::{End, Fit, Kind, Network, Point, StopIx, TransferRow, metres};
use super::question::{Need, Place, Wishes};
use super::streets::Join;
use super::world::Run;

/// By origin, then destination.
type Matrix<T> = Vec<Vec<T>>;

pub struct Walks<'a> {
    network: &'a Network,
    wishes: &'a Wishes,
    pathways: Matrix<Option<Secs>>,
    step_free_pathways: Matrix<Option<Secs>>,
    distances: Matrix<Option<f64>>,
    joins: Vec<Option<Join>>,
    /// For each stop, the doors by which it is left, and those by which it is entered.
    ways_out: Vec<Vec<Door>>,
    ways_in: Vec<Vec<Door>>,
    /// The way between two stops that are linked, or that a row joins.
    link_ways: Matrix<Crossing>,
    linked: Matrix<bool>,
    /// The rows whose stops cover a pair of stops.
    rows: Matrix<Vec<&'a TransferRow>>,
    /// Whether the rider is in the middle of a journey, whose first platform lies behind.
    pub is_under_way: bool,
}

/// Where the street starts for one end of a walk, and how long it takes to get there. `None` if there is no way.
#[derive(Clone, Copy)]
struct Door {
    point: Option<Point>,
    join: Option<Join>,
    time: Option<Secs>,
    step_free_time: Option<Secs>,
}

fn on_the_street(point: Option<Point>, join: Option<Join>) -> Vec<Door> {
    vec![Door { point, join, time: Some(0), step_free_time: Some(0) }]
}

/// How a walk gets from one door to another.
#[derive(Clone, Copy, PartialEq)]
enum Crossing {
    StraightLine,
    /// It follows the streets, and takes at most so long on them.
    Streets(Secs),
}

fn join(network: &Network, point: Option<Point>, farthest: f64) -> Option<Join> {
    network.streets.as_ref()?.join(point?, farthest)
}

fn are_on_streets(exits: &[Door], entries: &[Door]) -> bool {
    [exits, entries].iter().all(|doors| doors.iter().any(|door| door.join.is_some()))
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
        let mut walks = Self {
            network,
            joins: (0..network.stops.len()).map(|stop| join(network, network.point(stop), 100.0)).collect(),
            ways_out: Vec::new(),
            ways_in: Vec::new(),
            link_ways: Vec::new(),
            linked: Vec::new(),
            wishes,
            pathways: pathway_routes(network, |_| true),
            step_free_pathways: pathway_routes(network, |mode| mode != 2 && mode != 4),
            distances: matrix(network, |from, to| Some(metres(network.point(from)?, network.point(to)?))),
            rows: matrix(network, |from, to| {
                network.rows.iter().filter(|row| covers(&row.from, from) && covers(&row.to, to)).collect()
            }),
            is_under_way: false,
        };
        walks.ways_out = (0..network.stops.len()).map(|stop| walks.doors(stop, walks.exits(stop))).collect();
        walks.ways_in = (0..network.stops.len()).map(|stop| walks.doors(stop, walks.entries(stop))).collect();
        walks.link_ways = matrix(network, |from, to| walks.link_way(from, to));
        walks.linked = matrix(network, |from, to| walks.is_link(from, to));
        walks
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
            let at = if network.point(entrance).is_some() { entrance } else { platform };
            Door {
                point: network.point(at),
                join: self.joins[at],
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
        if entrances.is_empty() { on_the_street(self.network.point(stop), self.joins[stop]) } else { entrances }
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
    fn over_the_street(&self, exits: &[Door], entries: &[Door], way: Crossing, step_free: bool) -> Option<Secs> {
        let inside = |door: &Door| if step_free { door.step_free_time } else { door.time };
        let pairs = exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
        let sum = |(exit, entry): (&Door, &Door)| {
            let street = match way {
                Crossing::StraightLine => {
                    exit.point.zip(entry.point).map_or(0, |(one, other)| on_foot(self.network, metres(one, other)))
                }
                Crossing::Streets(longest) => {
                    let time = self.network.streets.as_ref()?.time(&exit.join?, &entry.join?, step_free);
                    time.filter(|&time| time <= longest)?
                }
            };
            Some(inside(exit)? + street + inside(entry)?)
        };
        pairs.filter_map(sum).min()
    }

    fn are_linked(&self, from: StopIx, to: StopIx) -> bool {
        self.linked[from][to]
    }

    fn is_link(&self, from: StopIx, to: StopIx) -> bool {
        let radius = self.network.settings.walk_radius;
        let is_near = |distance| self.is_within(radius, distance, &self.ways_out[from], &self.ways_in[to]);
        self.is_inside(from, to) || (radius > 0.0 && self.distances[from][to].is_some_and(is_near))
    }

    /// Whether two ends at this distance lie within a radius or, on the streets, within the time that it takes.
    fn is_within(&self, radius: f64, distance: f64, exits: &[Door], entries: &[Door]) -> bool {
        let Some(streets) = self.network.streets.as_ref().filter(|_| are_on_streets(exits, entries)) else {
            return distance <= radius;
        };
        let longest = on_foot(self.network, radius);
        let walk = self.over_the_street(exits, entries, Crossing::Streets(longest), false);
        walk.is_some_and(|walk| walk <= longest) && distance <= radius.max(longest as f64 * streets.speed)
    }

    fn link_way(&self, from: StopIx, to: StopIx) -> Crossing {
        let longest = on_foot(self.network, self.network.settings.walk_radius);
        let way = self.way_within(from, to, longest);
        let is_short = || self.by_doors(from, to, way, false).is_some_and(|walk| walk <= longest);
        if way != Crossing::StraightLine && is_short() { way } else { Crossing::StraightLine }
    }

    fn way_within(&self, from: StopIx, to: StopIx, longest: Secs) -> Crossing {
        let is_outside = self.network.streets.is_some() && !self.is_inside(from, to);
        let is_on_streets = is_outside && are_on_streets(&self.ways_out[from], &self.ways_in[to]);
        if is_on_streets { Crossing::Streets(longest) } else { Crossing::StraightLine }
    }

    fn is_inside(&self, from: StopIx, to: StopIx) -> bool {
        self.network.station(from) == self.network.station(to) || self.pathways[from][to].is_some()
    }

    /// False only if no change between these stops is possible, whatever the runs.
    pub fn may_connect(&self, from: StopIx, to: StopIx) -> bool {
        self.are_linked(from, to) || !self.rows[from][to].is_empty()
    }

    /// Whether the walk leaves or enters a platform by an entrance.
    fn uses_entrance(&self, from: StopIx, to: StopIx) -> bool {
        !(self.is_inside(from, to) || self.exits(from).is_empty() && self.entries(to).is_empty())
    }

    fn by_doors(&self, from: StopIx, to: StopIx, way: Crossing, step_free: bool) -> Option<Secs> {
        self.over_the_street(&self.ways_out[from], &self.ways_in[to], way, step_free)
    }

    fn plain_walk(&self, from: StopIx, to: StopIx, way: Crossing) -> Option<Secs> {
        if from == to {
            return Some(0);
        }
        if way != Crossing::StraightLine || self.uses_entrance(from, to) {
            return self.by_doors(from, to, way, false);
        }
        let by_distance = self.distances[from][to].map(|distance| on_foot(self.network, distance));
        Some(self.pathways[from][to].or(by_distance).unwrap_or(0))
    }

    fn needs_step_free_route(&self, from: StopIx, to: StopIx, way: Crossing) -> bool {
        let has_steps = || {
            way != Crossing::StraightLine && self.by_doors(from, to, way, true) != self.by_doors(from, to, way, false)
        };
        self.is_step_free()
            && from != to
            && (self.pathways[from][to].is_some() || self.uses_entrance(from, to) || has_steps())
    }

    /// The walking in a change, without any waiting. `None` if this rider has no way.
    pub fn walk(&self, from: StopIx, to: StopIx) -> Option<Secs> {
        self.walk_by(from, to, self.link_ways[from][to])
    }

    fn walk_by(&self, from: StopIx, to: StopIx, way: Crossing) -> Option<Secs> {
        if !self.needs_step_free_route(from, to, way) {
            return self.plain_walk(from, to, way);
        }
        if !self.is_inside(from, to) {
            return self.by_doors(from, to, way, true);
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
        let link_way = self.link_ways[from][to];
        let is_given =
            |row: &&TransferRow| [&row.from, &row.to].iter().all(|end| end.trip.is_none() && end.line.is_none());
        let has_link = self.are_linked(from, to) || self.rows[from][to].iter().any(is_given);
        let Some(longest) = end_walk.filter(|_| !has_link || self.walk(from, to).is_none()) else {
            return self.timed(from, to, runs, link_way, None);
        };
        let time = self.timed(from, to, runs, self.way_within(from, to, longest), Some(longest));
        time.filter(|&time| time <= longest)
    }

    /// The time by the best row or, without one, the default time of a link or of an `end_walk`.
    fn timed(
        &self,
        from: StopIx,
        to: StopIx,
        runs: Option<(&Run, &Run)>,
        way: Crossing,
        end_walk: Option<Secs>,
    ) -> Option<Secs> {
        let plain_walk =
            self.plain_walk(from, to, way).filter(|&walk| end_walk.is_none_or(|longest| walk <= longest))?;
        let default_time = self.network.settings.change_time.max(plain_walk);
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
            Some(row) => effect(row)?,
            None if self.are_linked(from, to) || end_walk.is_some() => default_time,
            None => return None,
        };
        let walk = self.walk_by(from, to, way).filter(|&walk| self.is_short_enough(walk))?;
        Some(if self.needs_step_free_route(from, to, way) { time.max(walk) } else { time })
    }

    fn is_short_enough(&self, walk: Secs) -> bool {
        self.wishes.max_walk.is_none_or(|longest| walk <= longest)
    }

    /// The walk between a position and a `point` that is reached by these doors.
    fn across_country(&self, position: Point, point: Option<Point>, doors: &[Door]) -> Option<Secs> {
        let distance = metres(position, point?);
        let radius = self.network.settings.walk_radius.max(1000.0);
        let own = self.at_position(position);
        let within = |longest: Secs| {
            let way = if are_on_streets(&own, doors) { Crossing::Streets(longest) } else { Crossing::StraightLine };
            self.over_the_street(&own, doors, way, self.is_step_free())
        };
        let is_linked = self.is_within(radius, distance, &own, doors);
        let linked = if is_linked { within(on_foot(self.network, radius)) } else { None };
        let farther = self.wishes.end_walk.and_then(|longest| within(longest).filter(|&time| time <= longest));
        linked.into_iter().chain(farther).min().filter(|&time| self.is_short_enough(time))
    }

    fn at_position(&self, position: Point) -> Vec<Door> {
        on_the_street(Some(position), join(self.network, Some(position), 500.0))
    }

    /// The walk from `origin` to a stop, whatever the rider does there.
    fn leaving(&self, origin: &Place, stop: StopIx) -> Option<Secs> {
        if let Place::Point(position) = *origin {
            return self.across_country(position, self.network.point(stop), &self.ways_in[stop]);
        }
        let starts = origin.platforms(self.network).into_iter().filter(|&start| self.can_start(start));
        starts.filter_map(|start| if start == stop { Some(0) } else { self.between(start, stop, None) }).min()
    }

    /// The walk from a stop to `destination`, however the rider got there.
    fn arriving(&self, stop: StopIx, destination: &Place) -> Option<Secs> {
        if let Place::Point(position) = *destination {
            return self.across_country(position, self.network.point(stop), &self.ways_out[stop]);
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
            (&Place::Point(start), &Place::Point(end)) => self.across_country(start, Some(end), &self.at_position(end)),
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
