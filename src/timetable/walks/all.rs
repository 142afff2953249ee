//! All the walks of a timetable.

use std::sync::Arc;

use super::doors::{WalkEnd, WalkTimes};
use super::footpath::{Footpath, Heading};
use super::footpaths::Footpaths;
use super::linker::Linker;
use super::walker::WalkLimit;
use crate::timetable::{Identity, Position, Rules, Seconds, Steps, StopId, Table, TimetableData};

#[derive(Debug)]
pub(crate) struct Walks {
    pub out: Footpaths,
    pub into: Footpaths,
    pub rules: Arc<Rules>,
    /// Whether vehicles can call there: every stop or platform, and whatever else the feed's trips call at.
    pub takes_calls: Table<StopId, bool>,
    pub(super) linker: Arc<Linker>,
}

impl Walks {
    /// Links the stops. The error says that there are too many links.
    pub(in crate::timetable) fn new(data: &TimetableData, most_stored: usize) -> Result<Self, String> {
        let linker = Arc::new(Linker::new(data)?);
        let out = Footpaths::new(Heading::Away, &linker, data.stops.len());
        out.check_count(data, most_stored)?;
        let into = Footpaths::new(Heading::Towards, &linker, data.stops.len());
        let takes_calls = data.stops.ids().map(|stop| linker.takes_calls(stop)).collect();
        Ok(Self { out, into, rules: linker.rules.clone(), takes_calls, linker })
    }

    /// Does now what the first footpath would have to wait for.
    pub fn prepare(&self) {
        self.linker.served.tree();
        self.linker.unserved.tree();
        self.linker.on_streets.iter().for_each(|on_streets| on_streets.streets.prepare());
    }

    /// Lists the stops within a limit of a position, each with the walk that has this heading at the stop.
    pub fn near(
        &self,
        centre: Position,
        limit: WalkLimit,
        heading: Heading,
        steps: Steps,
    ) -> impl Iterator<Item = (StopId, WalkTimes)> {
        let walker = self.linker.walker(WalkEnd::Position(centre), heading.opposite(), limit, steps);
        let stops = self.stops_near(centre, walker.range());
        stops.filter_map(move |stop| Some((stop, walker.within_limit(WalkEnd::Stop(stop))?)))
    }

    /// Times the walk between two positions, if it keeps to the limit.
    pub fn between(&self, from: Position, to: Position, limit: WalkLimit, steps: Steps) -> Option<WalkTimes> {
        let walker = self.linker.walker(WalkEnd::Position(from), Heading::Away, limit, steps);
        if from.metres_to(to) <= walker.range() { walker.within_limit(WalkEnd::Position(to)) } else { None }
    }

    fn stops_near(&self, centre: Position, radius: f64) -> impl Iterator<Item = StopId> {
        self.linker.served.near(centre, radius).chain(self.linker.unserved.near(centre, radius))
    }

    /// Lists the footpaths that a stop would have to the stops for which it has no first or last walk, if those were
    /// linked. All that take up to `longest` are among them. A stop without a position has none.
    pub fn unlinked(
        &self,
        stop: StopId,
        heading: Heading,
        longest: Seconds,
        steps: Steps,
    ) -> impl Iterator<Item = Footpath> {
        let known = heading.order(&self.out, &self.into).0.all(stop);
        // The way around some steps may be too long for a link, and yet short enough for an end walk.
        let needs_detour = move |footpath: &Footpath| {
            let (from, to) = heading.order(stop, footpath.stop);
            let is_blocked = steps == Steps::Avoided && footpath.step_free_walk >= Seconds::NEVER;
            is_blocked && self.linker.on_streets.is_some() && !self.linker.is_inside(from, to)
        };
        let has_walk = move |end: StopId| {
            let footpath = known.binary_search_by_key(&end, |it| it.stop).map(|index| &known[index]);
            footpath.is_ok_and(|footpath| footpath.on_foot < Seconds::NEVER && !needs_detour(footpath))
        };
        let own = WalkEnd::Stop(stop);
        let walker = self.linker.walker(own, heading, WalkLimit::Time(longest), steps);
        let centre = if self.takes_calls[stop] { self.linker.doors.position(own) } else { None };
        let range = walker.range();
        let near = centre.into_iter().flat_map(move |centre| self.stops_near(centre, range));
        near.filter(move |&end| !has_walk(end)).filter_map(move |end| {
            let (from, to) = heading.order(stop, end);
            let footpath = self.linker.as_if_linked(from, to, || walker.within_limit(WalkEnd::Stop(end)))?;
            Some(Footpath { stop: end, ..footpath })
        })
    }

    /// Whether the timetable has streets, and this stop is joined to them.
    pub fn is_on_streets(&self, stop: StopId) -> bool {
        let Linker { doors, on_streets, .. } = &*self.linker;
        on_streets.as_ref().is_some_and(|on| on.doors(doors, WalkEnd::Stop(stop), Heading::Away).next().is_some())
    }

    /// Whether a wheelchair gets from a stop to the street or, heading towards it, from the street to the stop. Only
    /// pathways and entrances can say that it does not.
    pub fn is_step_free_to_street(&self, stop: StopId, heading: Heading) -> bool {
        self.linker.doors.is_step_free(stop, heading)
    }

    /// Returns a time within which some transfer at one stop is possible, without working out its other footpaths.
    pub fn least_in_place(&self, stop: StopId) -> Seconds {
        self.linker.least_in_place(stop)
    }

    pub fn footpath(&self, from: StopId, to: StopId) -> Option<&Footpath> {
        let footpaths = &self.out[from];
        footpaths.binary_search_by_key(&to, |footpath| footpath.stop).ok().map(|index| &footpaths[index])
    }

    /// Returns the time of a change between two particular runs along `footpath`, which joins their stops.
    #[inline]
    pub fn transfer_time(&self, footpath: &Footpath, from: (StopId, Identity), to: (StopId, Identity)) -> Seconds {
        if footpath.least == footpath.most {
            return footpath.least;
        }
        let default = self.linker.change_time.max(footpath.walk);
        self.rules.time(from, to, |effect| effect.time(default)).unwrap_or(footpath.ordinary)
    }
}
