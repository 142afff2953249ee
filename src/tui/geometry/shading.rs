//! The streets in reach, as strokes for a close look and as ever coarser dots for a wider one.

use rustc_hash::FxHashMap;

use super::ground::Point;
use super::network_map::NetworkMap;
use crate::timetable::{ReachedStretch, Seconds};

/// The metres between the finest dots. Each further grid doubles them.
const FINEST: f32 = 32.0;
const GRIDS: usize = 8;

/// A straight piece of street, with the time to each of its ends.
#[derive(Debug)]
pub(crate) struct Segment {
    pub ends: [Point; 2],
    pub takes: [Seconds; 2],
}

impl Segment {
    pub fn takes_at(&self, share: f32) -> Seconds {
        between(self.takes, share)
    }
}

#[derive(Debug)]
pub(crate) struct Shading {
    pub segments: Vec<Segment>,
    grids: Vec<Vec<(Point, Seconds)>>,
}

impl Shading {
    pub fn new(network_map: &NetworkMap, stretches: &[ReachedStretch]) -> Self {
        let segments: Vec<Segment> = stretches.iter().flat_map(|stretch| segments(network_map, stretch)).collect();
        let mut grids = vec![thinned(segments.iter().flat_map(samples), FINEST)];
        for level in 1..GRIDS {
            grids.push(thinned(grids[level - 1].iter().copied(), FINEST * 2f32.powi(level as i32)));
        }
        Self { segments, grids }
    }

    /// About one for each dot of the screen, the soonest reached first. There are none where strokes show more.
    pub fn dots(&self, metres_per_dot: f32) -> Option<&[(Point, Seconds)]> {
        let level = (metres_per_dot / FINEST).log2();
        (level >= 0.0).then(|| &self.grids[(level as usize).min(GRIDS - 1)][..])
    }
}

fn segments(network_map: &NetworkMap, stretch: &ReachedStretch) -> Vec<Segment> {
    let points: Vec<Point> = stretch.points.iter().map(|&position| network_map.point(position)).collect();
    let whole: f32 = points.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
    let mut covered = 0.0;
    let mut segments = Vec::new();
    for pair in points.windows(2) {
        let next = covered + pair[0].metres_to(pair[1]);
        let takes = [covered, next].map(|metres| between(stretch.times, metres / whole.max(1.0)));
        segments.push(Segment { ends: [pair[0], pair[1]], takes });
        covered = next;
    }
    segments
}

fn samples(segment: &Segment) -> impl Iterator<Item = (Point, Seconds)> {
    let [from, to] = segment.ends;
    let steps = (from.metres_to(to) / FINEST).ceil().clamp(1.0, 1000.0) as u16;
    let shares = (0..=steps).map(move |step| f32::from(step) / f32::from(steps));
    shares.map(move |share| (from.towards(to, share), segment.takes_at(share)))
}

fn between([start, end]: [Seconds; 2], share: f32) -> Seconds {
    start + Seconds(((end - start).0 as f32 * share) as i32)
}

/// Keeps the soonest reached of the points in each square.
fn thinned(points: impl Iterator<Item = (Point, Seconds)>, side: f32) -> Vec<(Point, Seconds)> {
    let mut squares: FxHashMap<[i32; 2], (Point, Seconds)> = FxHashMap::default();
    for (point, takes) in points {
        let square = [point.east, point.north].map(|metres| (metres / side).floor() as i32);
        let kept = squares.entry(square).or_insert((point, takes));
        if takes < kept.1 {
            *kept = (point, takes);
        }
    }
    let mut kept: Vec<_> = squares.into_iter().collect();
    kept.sort_unstable_by_key(|&(square, (_, takes))| (takes, square));
    kept.into_iter().map(|(_, dot)| dot).collect()
}
