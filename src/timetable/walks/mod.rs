//! The directed links between stops, along which riders change and take a first or last walk.

mod footpath;
mod footpaths;
mod limits;
mod linker;
mod pathways;
mod stop_set;
mod street;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::footpath::{Footpath, Heading};
pub(crate) use self::footpaths::Footpaths;
pub(super) use self::limits::{MAX_LINKS, MAX_STORED};
use self::linker::Linker;
pub(crate) use self::street::WalkTimes;
use super::{Identity, Position, Rules, Seconds, StopId, Table, TimetableData};

#[derive(Debug)]
pub(crate) struct Walks {
    pub out: Footpaths,
    pub into: Footpaths,
    pub rules: Arc<Rules>,
    /// Whether vehicles can call there: every stop or platform, and whatever else the feed's trips call at.
    pub takes_calls: Table<StopId, bool>,
    linker: Arc<Linker>,
}

impl Walks {
    /// Links the stops. The error says that there are too many links.
    pub(super) fn new(data: &TimetableData, most_stored: usize) -> Result<Self, String> {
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
    }

    /// Lists the stops within `radius` metres of a position, each with the walk that has this heading at the stop.
    pub fn near(&self, centre: Position, radius: f64, heading: Heading) -> impl Iterator<Item = (StopId, WalkTimes)> {
        let stops = self.stops_near(centre, radius);
        stops.map(move |stop| (stop, self.linker.street.with_position(stop, heading, centre)))
    }

    fn stops_near(&self, centre: Position, radius: f64) -> impl Iterator<Item = StopId> {
        self.linker.served.near(centre, radius).chain(self.linker.unserved.near(centre, radius))
    }

    /// Returns a distance in metres that no walk of this time exceeds.
    pub fn range(&self, time: Seconds) -> f64 {
        self.linker.street.range(time)
    }

    /// Lists the footpaths that a stop would have to the stops for which it has no first or last walk, if those were
    /// linked. All that take up to `longest` are among them. A stop without a position has none.
    pub fn unlinked(&self, stop: StopId, heading: Heading, longest: Seconds) -> impl Iterator<Item = Footpath> {
        let known = heading.order(&self.out, &self.into).0.all(stop);
        let has_walk = move |end: StopId| {
            known.binary_search_by_key(&end, |it| it.stop).is_ok_and(|index| known[index].on_foot < Seconds::NEVER)
        };
        let centre = if self.takes_calls[stop] { self.linker.street.position(stop) } else { None };
        let near = centre.into_iter().flat_map(move |centre| self.stops_near(centre, self.range(longest)));
        near.filter(move |&end| !has_walk(end)).map(move |end| {
            let (from, to) = heading.order(stop, end);
            Footpath { stop: end, ..self.linker.footpath_over_street(from, to) }
        })
    }

    pub fn walking_time(&self, metres: f64) -> Seconds {
        self.linker.street.walking_time(metres)
    }

    /// Whether a wheelchair gets from a stop to the street or, heading towards it, from the street to the stop. Only
    /// pathways and entrances can say that it does not.
    pub fn is_step_free_to_street(&self, stop: StopId, heading: Heading) -> bool {
        self.linker.street.is_step_free(stop, heading)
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
