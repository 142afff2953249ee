//! Gives the demo's paths curved shapes, in which an express keeps to the track of the trains that it overtakes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::network::Network;
use super::path::{PathCall, Point};
use crate::timetable::Mode;

/// A curve from one call to the next has so many straight parts.
const PARTS: u8 = 6;
/// An express follows a slower line unless that is so many times as long as the straight way.
const LONGEST_DETOUR: f64 = 1.4;

/// The curve of a path, and the index in it of each site.
struct Curve<'a> {
    mode: Mode,
    points: Vec<Point>,
    sites: Vec<(&'a str, usize)>,
}

/// Paths that one mode takes through the same sites have the same shape.
type Key<'a> = (Mode, Vec<&'a str>);

pub(super) fn key(mode: Mode, path: &[PathCall]) -> Key<'_> {
    (mode, path.iter().map(|call| call.site.as_str()).collect())
}

/// Returns each shape's id and points.
pub(super) fn all(network: &Network) -> BTreeMap<Key<'_>, (String, Vec<Point>)> {
    let mut keys = Vec::new();
    for line in &network.lines {
        let paths = line.trips.chunk_by(|one, next| Rc::ptr_eq(&one.path, &next.path));
        keys.extend(paths.map(|trips| key(line.mode, &trips[0].path)));
    }
    // Those that call most often lay the track.
    keys.sort_by_cached_key(|(_, sites)| {
        let points: Vec<Point> = sites.iter().map(|&site| network.sites[site].point).collect();
        Reverse((1000.0 * sites.len() as f64 / length(&points)) as u32)
    });
    let mut curves: Vec<Curve> = Vec::new();
    for (mode, sites) in &keys {
        let corners: Vec<Point> = sites.iter().map(|&site| network.sites[site].point).collect();
        let mut curve = Curve { mode: *mode, points: vec![corners[0]], sites: vec![(sites[0], 0)] };
        for (call, pair) in sites.windows(2).enumerate() {
            let longest = LONGEST_DETOUR * length(&corners[call..=call + 1]);
            let way = laid(&curves, *mode, pair[0], pair[1]).filter(|way| length(way) <= longest);
            let way = way.unwrap_or_else(|| bent(&corners, call));
            curve.points.extend(&way[1..]);
            curve.sites.push((pair[1], curve.points.len() - 1));
        }
        curves.push(curve);
    }
    let shapes = curves.into_iter().enumerate().map(|(number, curve)| (number.to_string(), curve.points));
    keys.into_iter().zip(shapes).collect()
}

/// Finds a way along one of a mode's curves or, for a train, the shortest along two.
fn laid(curves: &[Curve], mode: Mode, from: &str, to: &str) -> Option<Vec<Point>> {
    let through = |site| curves.iter().filter(move |curve| curve.mode == mode && curve.index(site).is_some());
    let shortest = |one: &Vec<Point>, other: &Vec<Point>| length(one).total_cmp(&length(other));
    let direct = through(from).find_map(|curve| curve.between(from, to));
    if direct.is_some() || mode != Mode::Rail {
        return direct;
    }
    let pairs = through(from).flat_map(|first| through(to).map(move |second| (first, second)));
    let ways = pairs.flat_map(|(first, second)| {
        let by = |&(junction, _): &(&str, usize)| {
            let rest = second.between(junction, to)?;
            Some([&first.between(from, junction)?, &rest[1..]].concat())
        };
        first.sites.iter().filter_map(by)
    });
    ways.min_by(shortest)
}

impl Curve<'_> {
    fn index(&self, wanted: &str) -> Option<usize> {
        self.sites.iter().find(|&&(site, _)| site == wanted).map(|&(_, index)| index)
    }

    fn between(&self, from: &str, to: &str) -> Option<Vec<Point>> {
        let (from, to) = (self.index(from)?, self.index(to)?);
        let way = self.points[from.min(to)..=from.max(to)].iter().copied();
        Some(if from < to { way.collect() } else { way.rev().collect() })
    }
}

fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| libm::hypot(pair[1][0] - pair[0][0], pair[1][1] - pair[0][1])).sum()
}

/// Returns a Bézier curve from a corner to the next, which passes each parallel to the line between its neighbours.
fn bent(corners: &[Point], first: usize) -> Vec<Point> {
    let reach = length(&corners[first..=first + 1]) / 3.0;
    let handle = |corner: usize, sign: f64| {
        let [before, after] = [corner.saturating_sub(1), (corner + 1).min(corners.len() - 1)].map(|at| corners[at]);
        let scale = sign * reach / length(&[before, after]).max(reach);
        [0, 1].map(|axis| corners[corner][axis] + (after[axis] - before[axis]) * scale)
    };
    let controls = [corners[first], handle(first, 1.0), handle(first + 1, -1.0), corners[first + 1]];
    let point = |part: u8| {
        let done = f64::from(part) / f64::from(PARTS);
        let left = 1.0 - done;
        let weights = [left * left * left, 3.0 * left * left * done, 3.0 * left * done * done, done * done * done];
        [0, 1].map(|axis| controls.iter().zip(weights).map(|(control, weight)| control[axis] * weight).sum())
    };
    (0..=PARTS).map(point).collect()
}
