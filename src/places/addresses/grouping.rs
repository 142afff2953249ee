//! Gathers the ways and houses of one name into streets.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::index::{HintId, NumberId};
use crate::timetable::flat::{self, Flat, METRES_PER_DEGREE};
use crate::timetable::{EdgeId, Point, Position};

/// Parts of one name in neighbouring squares of so many metres are one street.
const SQUARE: f64 = 300.0;
/// Houses of one number that lie further apart, in metres, are in different streets.
const WIDEST_PLOT: f64 = 400.0;

/// Gives metres east and north, which are true near one latitude.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    squeeze: f64,
}

impl Plane {
    pub fn around(position: Position) -> Self {
        Self { squeeze: libm::cos(position.latitude.to_radians()).max(0.01) }
    }

    pub fn flat(self, point: Point) -> Flat {
        let Position { latitude, longitude } = point.position();
        [longitude * self.squeeze * METRES_PER_DEGREE, latitude * METRES_PER_DEGREE]
    }

    pub fn point(self, [east, north]: Flat) -> Point {
        let longitude = (east / self.squeeze / METRES_PER_DEGREE).clamp(-180.0, 180.0);
        Position { latitude: (north / METRES_PER_DEGREE).clamp(-90.0, 90.0), longitude }.into()
    }
}

/// A house, or a point of a way.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub at: Point,
    pub part: Part,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Edge(EdgeId),
    House {
        number: NumberId,
        /// The first of the numbers that differ from it only in spelling.
        alike: NumberId,
        town: Option<HintId>,
    },
}

impl Member {
    pub fn town(&self) -> Option<HintId> {
        if let Part::House { town, .. } = self.part { town } else { None }
    }

    pub fn number(&self) -> Option<NumberId> {
        if let Part::House { alike, .. } = self.part { Some(alike) } else { None }
    }
}

/// Groups items by a key, in the order in which the keys first come.
pub(super) fn grouped<K: Hash + Eq, T>(items: impl IntoIterator<Item = (K, T)>) -> Vec<Vec<T>> {
    let mut groups: IndexMap<K, Vec<T>, FxBuildHasher> = IndexMap::default();
    for (key, item) in items {
        groups.entry(key).or_default().push(item);
    }
    groups.into_values().collect()
}

/// Returns the member that is nearest to the middle of all.
pub(super) fn central<'a>(plane: Plane, members: impl Iterator<Item = &'a Member> + Clone) -> Option<&'a Member> {
    let count = members.clone().count() as f64;
    let middle = [0, 1].map(|axis| members.clone().map(|member| plane.flat(member.at)[axis]).sum::<f64>() / count);
    members.min_by_key(|member| flat::metres(plane.flat(member.at), middle) as u64)
}

/// Divides the members of one name into streets. The points of an edge must follow one another.
pub(super) fn streets(
    plane: Plane,
    members: &[Member],
    locality: impl Fn(Point) -> Option<HintId>,
) -> Vec<Vec<Member>> {
    let divide = |cluster: Vec<Member>| {
        if repeats_a_number(plane, &cluster) { by_town(plane, &cluster, &locality) } else { vec![cluster] }
    };
    clusters(plane, members).into_iter().flat_map(divide).collect()
}

fn clusters(plane: Plane, members: &[Member]) -> Vec<Vec<Member>> {
    let mut squares: IndexSet<[i32; 2], FxBuildHasher> = IndexSet::default();
    let square = |member: &Member| plane.flat(member.at).map(|metres| (metres / SQUARE).floor() as i32);
    let square_of: Vec<usize> = members.iter().map(|member| squares.insert_full(square(member)).0).collect();
    let mut sets = Sets((0..squares.len()).collect());
    for (index, &[east, north]) in squares.iter().enumerate() {
        for neighbour in [[east + 1, north - 1], [east + 1, north], [east + 1, north + 1], [east, north + 1]] {
            squares.get_index_of(&neighbour).into_iter().for_each(|other| sets.join(index, other));
        }
    }
    for (pair, squares) in members.windows(2).zip(square_of.windows(2)) {
        if matches!(pair[0].part, Part::Edge(_)) && pair[0].part == pair[1].part {
            sets.join(squares[0], squares[1]);
        }
    }
    grouped(square_of.iter().map(|&square| sets.root(square)).zip(members.iter().copied()))
}

/// Whether the numbers start again, as they do where a road keeps its name into the next village.
fn repeats_a_number(plane: Plane, members: &[Member]) -> bool {
    let mut first_at: FxHashMap<NumberId, Flat> = FxHashMap::default();
    let mut houses = members.iter().filter_map(|member| Some((member.number()?, plane.flat(member.at))));
    houses.any(|(number, at)| flat::metres(*first_at.entry(number).or_insert(at), at) > WIDEST_PLOT)
}

/// Divides a street by the towns of its addresses, or else by the nearest localities.
fn by_town(plane: Plane, members: &[Member], locality: impl Fn(Point) -> Option<HintId>) -> Vec<Vec<Member>> {
    let towns = grouped(members.iter().filter_map(|member| Some((member.town()?, *member))));
    let centres: Vec<&Member> = towns.iter().filter_map(|houses| central(plane, houses.iter())).collect();
    let town = |member: &Member| {
        if centres.len() < 2 {
            return locality(member.at);
        }
        let away = |centre: &&&Member| flat::metres(plane.flat(centre.at), plane.flat(member.at)) as u64;
        member.town().or_else(|| centres.iter().min_by_key(away)?.town())
    };
    grouped(members.iter().map(|member| (town(member), *member)))
}

/// Disjoint sets, as each element's parent.
struct Sets(Vec<usize>);

impl Sets {
    fn root(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            self.0[element] = self.0[self.0[element]];
            element = self.0[element];
        }
        element
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one] = other;
    }
}
