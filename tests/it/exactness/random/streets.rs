//! Random streets: a road past the stops, with gaps, and tangles of paths beside it.

use std::sync::Arc;

use super::dice::Dice;
use super::stops::near;
use crate::exactness::model::network::{Kind, Network, Point, metres};
use crate::exactness::model::streets::{StreetMap, Way, WayKind};

pub fn add(dice: &mut Dice, network: &mut Network) {
    let feeds_own = network.stops_of_kind(Kind::Stop).filter(|&stop| !network.stops[stop].is_added);
    let mut stops: Vec<Point> = feeds_own.filter_map(|stop| network.point(stop)).collect();
    stops.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (mut points, mut ways): (Vec<Point>, Vec<Way>) = (Vec::new(), Vec::new());
    for &stop in &stops {
        // Some stops are left without a street.
        if !points.is_empty() && dice.chance(12) {
            continue;
        }
        let spread = dice.pick(&[15, 40, 90]);
        let beside = near(dice, stop, spread);
        let before = points.len().checked_sub(1).filter(|&before| metres(points[before], beside) < 4500.0);
        points.push(beside);
        let own = points.len() - 1;
        if let Some(before) = before.filter(|_| dice.chance(90)) {
            ways.push(Way { points: winding(dice, &mut points, before, own), kind: kind(dice) });
        }
        for _ in 0..dice.number(1..=2) {
            let close = (0..points.len()).filter(|&other| other != own && metres(points[other], beside) < 700.0);
            let end = dice.pick_from(close).filter(|_| dice.chance(70)).unwrap_or_else(|| {
                points.push(near(dice, stop, 200));
                points.len() - 1
            });
            ways.push(Way { points: winding(dice, &mut points, own, end), kind: kind(dice) });
        }
    }
    let streets = StreetMap::new(points, ways, dice.pick(&[1.33, 1.33, 0.8, 2.5]));
    // An extract that covers no stop is refused.
    if (0..network.stops.len()).any(|stop| is_plainly_on(&streets, network, stop)) {
        network.streets = Some(Arc::new(streets));
    }
}

/// Whether a stop of the feed is on the streets, whatever entrances there are.
fn is_plainly_on(streets: &StreetMap, network: &Network, stop: usize) -> bool {
    let it = &network.stops[stop];
    let is_plain = it.kind == Kind::Stop && it.parent.is_none() && !it.is_added;
    is_plain && network.point(stop).is_some_and(|point| streets.join(point, 100.0).is_some())
}

fn kind(dice: &mut Dice) -> WayKind {
    if dice.chance(60) {
        WayKind::Street
    } else {
        dice.pick(&[WayKind::Steps, WayKind::Steps, WayKind::Tunnel, WayKind::Bridge])
    }
}

/// Lists the points of a way between two, with new ones for its bends. It always bends, since the model does not say
/// which of two ways that lie on each other is joined.
fn winding(dice: &mut Dice, points: &mut Vec<Point>, from: usize, to: usize) -> Vec<usize> {
    let (start, end) = (points[from], points[to]);
    let pieces = (metres(start, end) / 600.0) as i64 + 2;
    let mut way = vec![from];
    for piece in 1..pieces {
        let share = piece as f64 / pieces as f64;
        let spread = dice.pick(&[10, 10, 60, 150]);
        points.push(near(dice, (start.0 + (end.0 - start.0) * share, start.1 + (end.1 - start.1) * share), spread));
        way.push(points.len() - 1);
    }
    way.push(to);
    way
}
