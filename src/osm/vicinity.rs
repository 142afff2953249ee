//! The ground that lies near the stops.

use libm::cos;
use rustc_hash::FxHashMap;

use crate::timetable::Position;
use crate::timetable::flat::METRES_PER_DEGREE;

/// What lies within so many metres of a stop is kept.
pub(super) const RADIUS: f64 = 3000.0;
/// The height of a band in degrees, about 110 m. Ground up to that much beyond the radius may count as near.
const BAND: f64 = 0.001;

/// For each band of latitude, the spans of longitude that are near a stop. They are apart and in order.
pub(super) struct Vicinity(FxHashMap<i32, Vec<Span>>);

#[derive(Clone, Copy)]
struct Span {
    west: f64,
    east: f64,
}

fn band(latitude: f64) -> i32 {
    (latitude / BAND).floor() as i32
}

/// Adds a span to the last one if they overlap, and after it if not.
fn push(spans: &mut Vec<Span>, span: Span) {
    match spans.last_mut() {
        Some(last) if span.west <= last.east && last.west <= span.east => {
            *last = Span { west: last.west.min(span.west), east: last.east.max(span.east) };
        }
        _ => spans.push(span),
    }
}

impl Vicinity {
    pub fn of(stops: &[Position]) -> Self {
        const DEGREES: f64 = RADIUS / METRES_PER_DEGREE;
        // In this order most spans merge as they come.
        let mut stops = stops.to_vec();
        stops.sort_by(|a, b| a.longitude.total_cmp(&b.longitude));
        let mut bands: FxHashMap<i32, Vec<Span>> = FxHashMap::default();
        for Position { latitude, longitude } in stops {
            let squeeze = cos((latitude.abs() + DEGREES).min(90.0).to_radians());
            for number in band(latitude - DEGREES)..=band(latitude + DEGREES) {
                let north = latitude.clamp(f64::from(number) * BAND, f64::from(number + 1) * BAND) - latitude;
                let width = ((DEGREES * DEGREES - north * north).max(0.0).sqrt() / squeeze).min(180.0);
                let spans = bands.entry(number).or_default();
                for turn in [-360.0, 0.0, 360.0] {
                    let span = Span { west: longitude + turn - width, east: longitude + turn + width };
                    if span.west <= 180.0 && span.east >= -180.0 {
                        push(spans, span);
                    }
                }
            }
        }
        for spans in bands.values_mut() {
            spans.sort_by(|a, b| a.west.total_cmp(&b.west));
            std::mem::take(spans).into_iter().for_each(|span| push(spans, span));
        }
        Self(bands)
    }

    pub fn contains(&self, at: Position) -> bool {
        self.0.get(&band(at.latitude)).is_some_and(|spans| {
            let first = spans.partition_point(|span| span.east < at.longitude);
            spans.get(first).is_some_and(|span| span.west <= at.longitude)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timetable::wrapped;

    #[test]
    fn it_holds_all_within_the_radius_and_little_more() {
        let mut random = fastrand::Rng::with_seed(1);
        for (latitude, longitude) in [(47.0, 9.0), (-30.0, -51.0), (0.0, 0.0), (-16.8, 179.99), (69.6, -179.99)] {
            let mut nearby = |spread: f64| Position {
                latitude: latitude + spread * (random.f64() - 0.5),
                longitude: wrapped(longitude + 2.0 * spread * (random.f64() - 0.5)),
            };
            let stops = [nearby(0.1), nearby(0.1), nearby(0.1)];
            let vicinity = Vicinity::of(&stops);
            for at in (0..2000).map(|_| nearby(0.15)) {
                let metres = stops.iter().map(|stop| stop.metres_to(at)).fold(f64::MAX, f64::min);
                assert!(if vicinity.contains(at) { metres < RADIUS + 120.0 } else { metres > RADIUS }, "{at:?}");
            }
        }
    }
}
