//! Reads the demo's streets, with their houses and landmarks.

use super::path::Point;
use super::tables::position;
use crate::timetable::{
    self, About, House, Landmark, Level, Locality, LocalitySize, NameId, Streets, StreetsBuilder, Way, WayKind,
};

/// Houses stand so many kilometres from the middle of their street.
const SETBACK: f64 = 0.012;

/// Reads a description, for people who walk at `speed`. The error quotes the statement that is wrong.
pub(super) fn parse(description: &str, speed: f64) -> Result<Streets, String> {
    let mut reader = Reader { builder: StreetsBuilder::default(), town: NameId::NONE };
    for statement in description.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        reader.add(statement).ok_or_else(|| format!("cannot read {statement:?}"))?;
    }
    let source = "invented for the demo".to_owned();
    Ok(reader.builder.finish(About { source, credit: String::new(), speed, times_changes: false }))
}

struct Reader {
    builder: StreetsBuilder,
    /// The town that was last named.
    town: NameId,
}

impl Reader {
    fn add(&mut self, statement: &str) -> Option<()> {
        let (keyword, rest) = statement.split_once(' ')?;
        let fields: Vec<&str> = rest.split('|').map(str::trim).collect();
        let name = self.builder.name(fields[0]);
        match (keyword, &fields[1..]) {
            ("town", &[size, at]) => {
                let size = match size {
                    "city" => LocalitySize::City,
                    "village" => LocalitySize::Village,
                    _ => return None,
                };
                self.builder.locality(Locality { name, size, at: placed(point(at)?) });
                self.town = name;
            }
            ("street", &[kind, points, ref houses @ ..]) => {
                let points: Vec<Point> = points.split_whitespace().map(point).collect::<Option<_>>()?;
                self.add_way(name, kind, &points)?;
                self.add_houses(name, &points, houses.first().map_or(Some(0), |count| count.parse().ok())?);
            }
            ("landmark", &[kind, at]) => {
                let kind = self.builder.name(kind);
                self.builder.landmark(Landmark { name, kind, at: placed(point(at)?) });
            }
            _ => return None,
        }
        Some(())
    }

    fn add_way(&mut self, name: NameId, kind: &str, points: &[Point]) -> Option<()> {
        let has_steps = kind == "steps";
        let kind = match kind {
            "main" => WayKind::Main,
            "street" => WayKind::Street,
            "path" | "steps" => WayKind::Path,
            _ => return None,
        };
        let nodes: Vec<_> = points.iter().map(|&point| (key(point), placed(point))).collect();
        self.builder.way(&nodes, Way { name, kind, has_steps, level: Level::Ground });
        Some(())
    }

    /// Spreads them evenly, with the odd numbers on the left.
    fn add_houses(&mut self, street: NameId, points: &[Point], count: u32) {
        let length = |pair: &[Point]| libm::hypot(pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]);
        let spacing = points.windows(2).map(length).sum::<f64>() / f64::from(count + 1);
        let mut numbers = (1..=count).peekable();
        let mut covered = 0.0;
        for pair in points.windows(2) {
            let [east, north] = [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / length(pair));
            while let Some(number) = numbers.next_if(|&number| f64::from(number) * spacing < covered + length(pair)) {
                let along = f64::from(number) * spacing - covered;
                let left = if number % 2 == 1 { SETBACK } else { -SETBACK };
                let at = placed([pair[0][0] + east * along - north * left, pair[0][1] + north * along + east * left]);
                let number = self.builder.name(&number.to_string());
                self.builder.house(House { street, number, town: self.town, at });
            }
            covered += length(pair);
        }
    }
}

fn point(text: &str) -> Option<Point> {
    let (east, north) = text.split_once(',')?;
    Some([east.parse().ok()?, north.parse().ok()?])
}

fn placed(point: Point) -> timetable::Point {
    position(point).into()
}

/// Streets meet where they have a point in common, to the metre.
fn key(point: Point) -> i64 {
    let [east, north] = point.map(|kilometres| (kilometres * 1000.0).round() as i64);
    east * 1_000_000 + north
}
