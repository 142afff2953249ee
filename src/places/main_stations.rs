//! The station that a local means by the name of a town.

use super::PlaceIndex;
use super::named::{Extent, PlaceId};
use super::search::first_different;
use super::towns::is_main_station;

/// A station that has so many times the calls of another outweighs it.
const CLEAR_LEAD: u64 = 2;

impl PlaceIndex {
    /// Returns the station that a town's name means, if one clearly is: the only one that is called its main station,
    /// unless another outweighs it, or else the one that outweighs each of the others.
    pub(super) fn main_station(&self, town: PlaceId) -> Option<PlaceId> {
        if self.places[town].extent != Extent::Town {
            return None;
        }
        let mut stations = first_different(self.places[town].parts.iter().map(|&part| self.whole(part)), usize::MAX);
        let calls = |id: PlaceId| self.places[id].busyness;
        stations.sort_by_key(|&id| std::cmp::Reverse(calls(id)));
        let (&busiest, others) = stations.split_first()?;
        let outweighs = |other: PlaceId| calls(busiest) > CLEAR_LEAD * calls(other);
        let called_so = stations.iter().copied().filter(|&id| is_main_station(&self.places[id]) && !outweighs(id));
        match called_so.collect::<Vec<_>>()[..] {
            [main] => Some(main),
            _ => others.iter().all(|&other| outweighs(other)).then_some(busiest),
        }
    }

    /// Returns the town whose main station is among `places`, if they all lie in it.
    pub(super) fn town_around(&self, places: &[PlaceId]) -> Option<PlaceId> {
        let places: Vec<PlaceId> =
            places.iter().copied().filter(|&id| self.places[id].extent == Extent::OneName).collect();
        let mut towns = self.places.entries().filter(|(_, place)| place.extent == Extent::Town);
        let (town, _) = towns.find(|(_, town)| places.iter().all(|place| town.parts.contains(place)))?;
        let main = self.main_station(town)?;
        places.iter().any(|&place| self.whole(place) == main).then_some(town)
    }
}
