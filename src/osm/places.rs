//! Places the gathered addresses, landmarks and localities, each once.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::gather::{Gathered, Outline};
use super::label::{Label, Rank};
use super::vicinity::Vicinity;
use crate::timetable::flat::METRES_PER_DEGREE;
use crate::timetable::{House, Landmark, Locality, NameId, Point, Position, StreetsBuilder, wrapped};

/// Two entries with one address are the same house within so many metres.
const SAME_HOUSE: f64 = 40.0;
/// Two landmarks of one name are the same if so many metres or fewer lie between their edges.
const SAME_LANDMARK: f64 = 100.0;
const SAME_LOCALITY: f64 = 3000.0;
/// An entry is compared with so many of its namesakes, which are the nearest in latitude.
const MOST_NAMESAKES: usize = 64;

/// Where a thing lies.
#[derive(Clone, Copy)]
struct Site {
    middle: Position,
    /// This is half its shorter side in metres, and 0 for a node.
    radius: f64,
    entrance: Option<Point>,
}

impl Site {
    fn at(point: Point) -> Self {
        Self { middle: point.position(), radius: 0.0, entrance: None }
    }

    fn of(outline: &Outline, gathered: &Gathered, entrances: &FxHashMap<i64, Point>) -> Option<Self> {
        let nodes = || outline.lines().iter().flatten();
        let mut corners = nodes().filter_map(|&node| gathered.nodes.get(node)).map(|point| point.position());
        let first = corners.next()?;
        let [mut south, mut north, mut west, mut east] = [0f64; 4];
        for corner in corners {
            let (up, right) = (corner.latitude - first.latitude, wrapped(corner.longitude - first.longitude));
            [south, north, west, east] = [south.min(up), north.max(up), west.min(right), east.max(right)];
        }
        let latitude = first.latitude + (south + north) / 2.0;
        let shorter_side = (north - south).min((east - west) * libm::cos(latitude.to_radians()));
        Some(Self {
            middle: Position { latitude, longitude: wrapped(first.longitude + (west + east) / 2.0) },
            radius: shorter_side * METRES_PER_DEGREE / 2.0,
            entrance: nodes().find_map(|node| entrances.get(node)).copied(),
        })
    }

    fn door(&self) -> Point {
        self.entrance.unwrap_or_else(|| self.middle.into())
    }
}

struct SitedLandmark {
    name: NameId,
    kind: NameId,
    rank: Rank,
    site: Site,
}

pub(super) fn add(gathered: &Gathered, vicinity: &Vicinity, builder: &mut StreetsBuilder) {
    let entrances: FxHashMap<i64, Point> = gathered.main_entrances.iter().copied().collect();
    let nodes = gathered.labelled_nodes.iter().map(|&(label, at)| (label, Site::at(at)));
    let outlines = gathered.labelled_outlines.iter();
    let outlines = outlines.filter_map(|(label, outline)| Some((*label, Site::of(outline, gathered, &entrances)?)));

    let mut houses = Vec::new();
    let mut landmarks = Vec::new();
    let mut localities = Vec::new();
    for (label, site) in nodes.chain(outlines).filter(|(_, site)| vicinity.contains(site.door().position())) {
        match label {
            Label::House { street, number, town } => {
                houses.push(House { street, number, town, at: site.middle.into() })
            }
            Label::Landmark { name, kind, rank } => landmarks.push(SitedLandmark { name, kind, rank, site }),
            Label::Locality { name, size } => localities.push((Locality { name, size, at: site.middle.into() }, site)),
        }
    }

    let houses = merged(houses, |house| ((house.street, house.number), house.at.position()), merge_houses);
    houses.into_iter().for_each(|house| builder.house(house));
    for SitedLandmark { name, kind, site, .. } in merged(landmarks, |it| (it.name, it.site.middle), merge_landmarks) {
        builder.landmark(Landmark { name, kind, at: site.door() });
    }
    let localities = merged(localities, |(locality, site)| (locality.name, site.middle), merge_localities);
    localities.into_iter().for_each(|(locality, _)| builder.locality(locality));
}

/// Offers each item to its namesakes, and keeps it unless `absorb` takes it into one of them.
fn merged<T, Name: Ord>(
    mut items: Vec<T>,
    identify: impl Fn(&T) -> (Name, Position),
    absorb: impl Fn(&mut T, &T) -> bool,
) -> Vec<T> {
    items.sort_by(|a, b| {
        let ((name, at), (other_name, other_at)) = (identify(a), identify(b));
        name.cmp(&other_name).then(at.latitude.total_cmp(&other_at.latitude))
    });
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        let (name, _) = identify(&item);
        let mut namesakes = kept.iter_mut().rev().take(MOST_NAMESAKES).take_while(|other| identify(other).0 == name);
        let is_absorbed = namesakes.any(|other| absorb(other, &item));
        if !is_absorbed {
            kept.push(item);
        }
    }
    kept
}

fn merge_houses(kept: &mut House, other: &House) -> bool {
    let is_same = kept.at.position().metres_to(other.at.position()) <= SAME_HOUSE;
    if is_same && kept.town == NameId::NONE {
        kept.town = other.town;
    }
    is_same
}

fn merge_landmarks(kept: &mut SitedLandmark, other: &SitedLandmark) -> bool {
    let gap = kept.site.middle.metres_to(other.site.middle) - kept.site.radius - other.site.radius;
    if gap > SAME_LANDMARK {
        return false;
    }
    // A node or a building within the grounds is nearer to the door than the middle of the grounds is.
    let vagueness = |it: &SitedLandmark| (Reverse(it.site.entrance.is_some()), it.site.radius as u32);
    let best = if vagueness(other) < vagueness(kept) { other.site } else { kept.site };
    kept.site = Site { radius: kept.site.radius.max(other.site.radius), ..best };
    if other.rank < kept.rank {
        kept.kind = other.kind;
        kept.rank = other.rank;
    }
    true
}

/// A locality's node marks its centre better than the middle of its boundary does.
fn merge_localities((kept, kept_site): &mut (Locality, Site), (other, other_site): &(Locality, Site)) -> bool {
    let is_same = kept_site.middle.metres_to(other_site.middle) <= SAME_LOCALITY;
    if is_same && other_site.radius < kept_site.radius {
        *kept = *other;
        *kept_site = *other_site;
    }
    is_same
}
