//! Finds which stops are linked with a stop, and times each link.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::footpath::{ByHeading, Footpath, Heading};
use super::pathways::{PathwayRoute, Pathways};
use super::stop_set::StopSet;
use super::street::{Street, WalkTimes};
use crate::timetable::{Identity, Lists, Position, RuleEffect, Rules, Seconds, StopId, StopKind, Table, TimetableData};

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
    pub street: Street,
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
            street: Street::new(data, &pathways)?,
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
        let mut ends = Vec::new();
        for others in others {
            ends.extend(self.linked(stop, heading, others, &routes).map(|end| (end, Reason::Linked)));
            let ruled = self.ruled_places(stop, heading).flat_map(|place| others.of_place(place));
            ends.extend(ruled.map(|&end| (end, Reason::Ruled)));
        }
        ends.sort_unstable();
        ends.dedup_by_key(|(end, _)| *end);
        let footpath = |(end, reason)| {
            let (from, to) = heading.order(stop, end);
            Footpath { stop: end, ..self.footpath(from, to, reason, routes.get(&end).copied()) }
        };
        ends.into_iter().map(footpath).collect()
    }

    /// Makes the footpath from a stop to itself.
    pub fn footpath_in_place(&self, stop: StopId) -> Footpath {
        self.footpath(stop, stop, Reason::Linked, None)
    }

    pub fn least_in_place(&self, stop: StopId) -> Seconds {
        if self.has_row(stop, stop) { self.footpath_in_place(stop).least } else { self.change_time }
    }

    /// Makes the footpath that two stops would have if they lay within the radius.
    pub fn footpath_over_street(&self, from: StopId, to: StopId) -> Footpath {
        self.footpath(from, to, Reason::Linked, None)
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
    ) -> impl Iterator<Item = StopId> {
        let near = self.centre(stop).into_iter().flat_map(|centre| others.near(centre, self.radius));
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
        if self.radius > 0.0 { self.street.position(stop) } else { None }
    }

    /// Returns the station of a stop, or the stop itself if it has none.
    fn station(&self, stop: StopId) -> StopId {
        self.parents[stop].map_or(stop, |parent| self.station(parent))
    }

    fn walk(&self, from: StopId, to: StopId, route: Option<PathwayRoute>) -> WalkTimes {
        let is_inside = self.station(from) == self.station(to);
        match route {
            None if is_inside => self.street.straight(from, to),
            None => self.street.between(from, to),
            Some(route) if !is_inside && self.has_steps_to_street(from, to) => {
                WalkTimes { walk: route.time, step_free_walk: Seconds::NEVER }
            }
            Some(route) => WalkTimes { walk: route.time, step_free_walk: route.step_free_time },
        }
    }

    /// Whether one stop is on the street, and the other a platform that a wheelchair cannot reach or leave that way.
    fn has_steps_to_street(&self, from: StopId, to: StopId) -> bool {
        (self.parents[to].is_none() && !self.street.is_step_free(from, Heading::Away))
            || (self.parents[from].is_none() && !self.street.is_step_free(to, Heading::Towards))
    }

    fn footpath(&self, from: StopId, to: StopId, reason: Reason, route: Option<PathwayRoute>) -> Footpath {
        let WalkTimes { walk, step_free_walk } = self.walk(from, to, route);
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
