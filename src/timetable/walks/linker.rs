//! Finds which stops are linked with a stop, and times each link.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::doors::{Doors, WalkEnd, WalkTimes};
use super::footpath::{ByHeading, Footpath, Heading};
use super::on_streets::OnStreets;
use super::pathways::{PathwayRoute, Pathways};
use super::stop_set::StopSet;
use super::walker::{WalkLimit, Walker};
use crate::timetable::{
    Identity, Lists, Position, RuleEffect, Rules, Seconds, Steps, StopId, StopKind, Table, TimetableData,
};

type Routes = FxHashMap<StopId, PathwayRoute>;

/// Why there is a footpath between two stops.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Linked,
    /// Only a row of `transfers.txt` names the two.
    Ruled,
}

#[derive(Debug)]
pub(super) struct Linker {
    /// The stops at which the timetable's trips call.
    pub served: StopSet,
    /// The other stops and platforms.
    pub unserved: StopSet,
    pub doors: Doors,
    pub on_streets: Option<OnStreets>,
    pub rules: Arc<Rules>,
    pub change_time: Seconds,
    radius: f64,
    parents: Table<StopId, Option<StopId>>,
    pathways: Pathways,
    /// The other ends of the rows at each stop or station, in order.
    row_ends: ByHeading<Lists<StopId, StopId>>,
}

impl Linker {
    pub fn new(data: &TimetableData) -> Result<Self, String> {
        let mut is_served = Table::filled(data.stops.len(), false);
        data.patterns.iter().flatten().for_each(|call| is_served[call.stop] = true);
        let is_unserved =
            data.stops.entries().map(|(id, stop)| stop.kind == StopKind::Stop && !is_served[id]).collect();
        let mut rows: Vec<(StopId, StopId)> = data.rules.iter().map(|rule| (rule.from, rule.to)).collect();
        rows.sort_unstable();
        rows.dedup();
        let row_ends =
            |heading: Heading| Lists::grouped(data.stops.len(), rows.iter().map(|&(from, to)| heading.order(from, to)));
        let pathways = Pathways::new(data);
        Ok(Self {
            served: StopSet::new(data, is_served),
            unserved: StopSet::new(data, is_unserved),
            doors: Doors::new(data, &pathways)?,
            on_streets: data.streets.clone().map(|streets| OnStreets::new(streets, data.stops.len())),
            rules: Arc::new(Rules::new(data)),
            change_time: data.options.change_time,
            radius: data.options.walk_radius,
            parents: data.stops.iter().map(|stop| stop.parent).collect(),
            pathways,
            row_ends: ByHeading::new(row_ends),
        })
    }

    pub fn takes_calls(&self, stop: StopId) -> bool {
        self.served.has(stop) || self.unserved.has(stop)
    }

    /// Counts the footpaths from a stop to `others` quickly. The count may be too low, as it leaves out pathways and
    /// is only that of the commonest reason.
    pub fn estimate(&self, stop: StopId, others: &StopSet) -> usize {
        let near = self.centre(stop).map_or(0, |centre| others.count_near(centre, self.radius));
        let ruled = self.ruled_places(stop, Heading::Away).map(|place| others.of_place(place).len()).max();
        near.max(self.siblings(stop, others).len()).max(ruled.unwrap_or(0))
    }

    /// Lists the footpaths between a stop and those of `others`, sorted by the other end.
    pub fn footpaths(&self, stop: StopId, heading: Heading, others: &[&StopSet]) -> Vec<Footpath> {
        let routes = self.pathways.routes(stop, heading);
        let walker = self.link_walker(stop, heading);
        let mut ends = Vec::new();
        for others in others {
            ends.extend(self.linked(stop, heading, others, &routes, &walker).map(|end| (end, Reason::Linked)));
            let ruled = self.ruled_places(stop, heading).flat_map(|place| others.of_place(place));
            ends.extend(ruled.map(|&end| (end, Reason::Ruled)));
        }
        ends.sort_unstable();
        ends.dedup_by_key(|(end, _)| *end);
        let footpath = |(end, reason)| {
            let (from, to) = heading.order(stop, end);
            let outside = || walker.vouched_for(WalkEnd::Stop(end));
            let times = self.walk_inside(from, to, routes.get(&end).copied()).unwrap_or_else(outside);
            Footpath { stop: end, ..self.footpath(from, to, reason, times) }
        };
        ends.into_iter().map(footpath).collect()
    }

    /// Makes the footpath from a stop to itself.
    pub fn footpath_in_place(&self, stop: StopId) -> Footpath {
        self.footpath(stop, stop, Reason::Linked, WalkTimes { walk: Seconds::ZERO, step_free_walk: Seconds::ZERO })
    }

    pub fn least_in_place(&self, stop: StopId) -> Seconds {
        if self.has_row(stop, stop) { self.footpath_in_place(stop).least } else { self.change_time }
    }

    /// Makes the footpath that two stops would have if they lay within the radius. `outside` times the walk between
    /// them, unless they share a station.
    pub fn as_if_linked(&self, from: StopId, to: StopId, outside: impl Fn() -> Option<WalkTimes>) -> Option<Footpath> {
        Some(self.footpath(from, to, Reason::Linked, self.walk_inside(from, to, None).or_else(outside)?))
    }

    pub fn walker(&self, own: WalkEnd, heading: Heading, limit: WalkLimit, steps: Steps) -> Walker<'_> {
        Walker::new(&self.doors, self.on_streets.as_ref(), (own, heading), limit, steps)
    }

    /// Makes the walker for the links of a stop, which serve every rider.
    pub fn link_walker(&self, stop: StopId, heading: Heading) -> Walker<'_> {
        self.walker(WalkEnd::Stop(stop), heading, WalkLimit::Radius(self.radius), Steps::Avoided)
    }

    /// Whether the walk between two stops stays inside: they share a station, or pathways join them.
    pub fn is_inside(&self, from: StopId, to: StopId) -> bool {
        self.walk_inside(from, to, self.pathways.routes(from, Heading::Away).get(&to).copied()).is_some()
    }

    /// Whether a row that names a trip or line leads away from this stop, or towards it.
    pub fn has_special_rules(&self, stop: StopId, heading: Heading) -> bool {
        self.ruled_places(stop, heading).any(|place| {
            let (from, to) = heading.order(stop, place);
            self.rules.special(from, to).next().is_some()
        })
    }

    fn linked<'a>(
        &'a self,
        stop: StopId,
        heading: Heading,
        others: &'a StopSet,
        routes: &'a Routes,
        walker: &'a Walker,
    ) -> impl Iterator<Item = StopId> {
        let near = self.centre(stop).into_iter().flat_map(|centre| others.near(centre, walker.range()));
        let near = near.filter(|&end| self.on_streets.is_none() || walker.within_limit(WalkEnd::Stop(end)).is_some());
        let joined = routes.keys().copied().filter(|&end| others.has(end));
        // A boarding area at which trips call is linked to its platform, but the platform only to its own siblings.
        let children = if heading == Heading::Towards { others.of_place(stop) } else { &[] };
        let family = self.siblings(stop, others).iter().chain(children).copied().filter(move |&end| {
            let (from, to) = heading.order(stop, end);
            let place = self.parents[from].unwrap_or(from);
            to == place || self.parents[to] == Some(place)
        });
        near.chain(joined).chain(family)
    }

    /// Lists the stop itself too, if it is one of `others`.
    fn siblings<'a>(&self, stop: StopId, others: &'a StopSet) -> &'a [StopId] {
        others.of_place(self.parents[stop].unwrap_or(stop))
    }

    fn ruled_places(&self, stop: StopId, heading: Heading) -> impl Iterator<Item = StopId> + '_ {
        let own_places = [Some(stop), self.parents[stop]].into_iter().flatten();
        own_places.flat_map(move |place| &self.row_ends.get(heading)[place]).copied()
    }

    /// Whether any row leads from one stop or its station to another or its station.
    fn has_row(&self, from: StopId, to: StopId) -> bool {
        let with_station = |stop: StopId| [Some(stop), self.parents[stop]].into_iter().flatten();
        with_station(from).any(|start| {
            let ends = &self.row_ends.get(Heading::Away)[start];
            with_station(to).any(|end| ends.binary_search(&end).is_ok())
        })
    }

    /// Returns `None` if no stop is linked with this one by distance.
    fn centre(&self, stop: StopId) -> Option<Position> {
        if self.radius > 0.0 { self.doors.position(WalkEnd::Stop(stop)) } else { None }
    }

    /// Returns the station of a stop, or the stop itself if it has none.
    fn station(&self, stop: StopId) -> StopId {
        self.parents[stop].map_or(stop, |parent| self.station(parent))
    }

    /// Times a walk by pathways or within a station, and returns `None` for any other.
    fn walk_inside(&self, from: StopId, to: StopId, route: Option<PathwayRoute>) -> Option<WalkTimes> {
        let is_one_station = self.station(from) == self.station(to);
        match route {
            None => is_one_station.then(|| self.doors.straight(WalkEnd::Stop(from), WalkEnd::Stop(to))),
            Some(route) if !is_one_station && self.has_steps_to_street(from, to) => {
                Some(WalkTimes { walk: route.time, step_free_walk: Seconds::NEVER })
            }
            Some(route) => Some(WalkTimes { walk: route.time, step_free_walk: route.step_free_time }),
        }
    }

    /// Whether one stop is on the street, and the other a platform that a wheelchair cannot reach or leave that way.
    fn has_steps_to_street(&self, from: StopId, to: StopId) -> bool {
        (self.parents[to].is_none() && !self.doors.is_step_free(from, Heading::Away))
            || (self.parents[from].is_none() && !self.doors.is_step_free(to, Heading::Towards))
    }

    fn footpath(&self, from: StopId, to: StopId, reason: Reason, times: WalkTimes) -> Footpath {
        let WalkTimes { walk, step_free_walk } = times;
        let default = self.change_time.max(walk);
        let without_row = if reason == Reason::Linked { default } else { Seconds::NEVER };
        if !self.has_row(from, to) {
            let on_foot = if from == to { Seconds::ZERO } else { without_row };
            let time = without_row;
            return Footpath { stop: to, least: time, most: time, on_foot, walk, step_free_walk, ordinary: time };
        }
        let start = (from, Identity::default());
        let end = (to, Identity::default());

        let ordinary = self.rules.time(start, end, |effect| effect.time(default)).unwrap_or(without_row);
        let special = self.rules.special(from, to).map(|effect| effect.time(default));
        let (least, most) = special.fold((ordinary, ordinary), |(low, high), time| (low.min(time), high.max(time)));
        // Nothing waits for a walker.
        let for_walker = |effect: RuleEffect| if effect == RuleEffect::Waits { default } else { effect.time(default) };
        let on_foot =
            if from == to { Seconds::ZERO } else { self.rules.time(start, end, for_walker).unwrap_or(without_row) };
        Footpath { stop: to, least, most, on_foot, walk, step_free_walk, ordinary }
    }
}
