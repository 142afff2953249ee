//! Reads a `calls` statement: places the new stops and times the calls.

use std::collections::{BTreeMap, BTreeSet};

use any_ascii::any_ascii;

use crate::timetable::{CallTime, Known, Seconds};

/// Kilometres east and north of the main station.
pub(super) type Point = [f64; 2];

/// A stop or, if it has platforms, a station.
#[derive(Debug)]
pub(super) struct Site {
    pub name: String,
    pub point: Point,
    pub platforms: BTreeSet<u8>,
    pub step_free: Known,
}

/// The sites, by their ids.
pub(super) type Sites = BTreeMap<String, Site>;

#[derive(Clone, Debug)]
pub(super) struct PathCall {
    pub site: String,
    /// The first platform is used in this direction, and the second in the other.
    platforms: Option<[u8; 2]>,
    /// The times count from the first departure.
    pub time: CallTime,
    pub on_request: bool,
}

impl PathCall {
    pub fn stop_id(&self) -> String {
        self.platforms.map_or_else(|| self.site.clone(), |[platform, _]| platform_id(&self.site, platform))
    }
}

/// `Aurach, Universität` has the id `aurach-universitat`.
pub(super) fn site_id(name: &str) -> String {
    let plain = any_ascii(name).to_ascii_lowercase();
    let words = plain.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}

pub(super) fn platform_id(station: &str, platform: u8) -> String {
    format!("{station}:{platform}")
}

/// One stop of the statement, with only what is written there.
#[derive(Default)]
struct Mention {
    name: String,
    point: Option<Point>,
    minutes: Option<[f64; 2]>,
    platforms: Option<[u8; 2]>,
    on_request: bool,
    has_steps: bool,
}

impl Mention {
    fn parse(text: &str, town: &str) -> Option<Self> {
        let mut mention = Self::default();
        let mut words = Vec::new();
        for word in text.split_whitespace() {
            match word.split_at_checked(1) {
                Some(("@", point)) => mention.point = Some(pair(point, ',')?),
                Some(("+", minutes)) => mention.minutes = Some(pair(minutes, '-')?),
                Some(("[", platforms)) => mention.platforms = Some(pair(platforms.strip_suffix(']')?, '/')?),
                Some(("?", "")) => mention.on_request = true,
                Some(("!", "")) => mention.has_steps = true,
                _ => words.push(word),
            }
        }
        mention.name = format!("{}{}", if *words.first()? == "," { town } else { "" }, words.join(" "));
        Some(mention)
    }
}

/// Reads two values. A lone value stands for both.
fn pair<T: std::str::FromStr>(text: &str, separator: char) -> Option<[T; 2]> {
    let (first, second) = text.split_once(separator).unwrap_or((text, text));
    Some([first.parse().ok()?, second.parse().ok()?])
}

/// Reads the calls of a path, and adds its new stops to `sites`. Returns `None` if it is malformed or an end is left
/// open.
pub(super) fn parse(text: &str, has_platforms: bool, step_free: Known, sites: &mut Sites) -> Option<Vec<PathCall>> {
    let mut mentions: Vec<Mention> = Vec::new();
    for part in text.split('>') {
        let town = mentions.last().and_then(|before| before.name.split(',').next()).unwrap_or_default();
        mentions.push(Mention::parse(part, town)?);
    }
    mentions[0].minutes = Some([0.0; 2]);

    let known_point = |mention: &Mention| sites.get(&site_id(&mention.name)).map(|site| site.point).or(mention.point);
    let counts: Vec<f64> = (0..mentions.len()).map(|index| index as f64).collect();
    let points = fill(&mentions.iter().map(known_point).collect::<Vec<_>>(), &counts, |before, after, share| {
        [0, 1].map(|axis| before[axis] + share * (after[axis] - before[axis]))
    })?;
    let mut distances = vec![0.0];
    for hop in points.windows(2) {
        distances.push(distances[distances.len() - 1] + libm::hypot(hop[1][0] - hop[0][0], hop[1][1] - hop[0][1]));
    }
    let stated: Vec<_> = mentions.iter().map(|mention| mention.minutes).collect();
    let minutes = fill(&stated, &distances, |[_, left], [arrives, _], share| [left + share * (arrives - left); 2])?;

    let calls = mentions.into_iter().zip(points).zip(minutes).map(|((mention, point), minutes)| {
        let id = site_id(&mention.name);
        let new_site = Site { name: mention.name, point, platforms: BTreeSet::new(), step_free: Known::Unknown };
        let site = sites.entry(id.clone()).or_insert(new_site);
        let platforms = mention.platforms.or(has_platforms.then_some([1, 2]));
        site.platforms.extend(platforms.into_iter().flatten());
        if mention.has_steps {
            site.step_free = Known::No;
        } else if (site.step_free, step_free) == (Known::Unknown, Known::Yes) {
            site.step_free = Known::Yes;
        }
        let [arrival, departure] = minutes.map(|minutes| Seconds::minutes(minutes.round() as i32));
        PathCall { site: id, platforms, time: CallTime { arrival, departure }, on_request: mention.on_request }
    });
    Some(calls.collect())
}

/// Fills each gap from the values on either side, by its share of the way along `scale`.
fn fill<T: Copy>(values: &[Option<T>], scale: &[f64], between: impl Fn(T, T, f64) -> T) -> Option<Vec<T>> {
    let stated = |index: usize| Some((values[index]?, scale[index]));
    let fill_one = |index: usize| {
        let (before, start) = (0..index).rev().find_map(stated)?;
        let (after, end) = (index..values.len()).find_map(stated)?;
        Some(between(before, after, (scale[index] - start) / (end - start)))
    };
    (0..values.len()).map(|index| values[index].or_else(|| fill_one(index))).collect()
}

/// Returns the same path the other way.
pub(super) fn reversed(path: &[PathCall]) -> Vec<PathCall> {
    let total = path.last().map_or(Seconds::ZERO, |call| call.time.arrival);
    let turn = |call: &PathCall| PathCall {
        platforms: call.platforms.map(|[out, back]| [back, out]),
        time: CallTime { arrival: total - call.time.departure, departure: total - call.time.arrival },
        ..call.clone()
    };
    path.iter().rev().map(turn).collect()
}
