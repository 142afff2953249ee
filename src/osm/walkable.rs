//! Where one may walk, by the tags.

use super::tags::Tags;
use crate::timetable::{Level, WayKind};

/// What the tags say of a way on which one may walk.
#[derive(Clone, Copy)]
pub(super) struct Walkable {
    pub kind: WayKind,
    pub level: Level,
    pub has_steps: bool,
    /// It runs along a street, and may borrow its name.
    pub is_pavement: bool,
}

impl Walkable {
    pub fn of(tags: Tags) -> Option<Self> {
        let (kind, is_open_by_default) = class(tags)?;
        let is_open = match tags.get("foot").and_then(permits) {
            Some(permitted) => permitted,
            None => is_open_by_default && tags.get("access").and_then(permits) != Some(false),
        };
        let needs_climbing = tags.get("sac_scale").is_some_and(|scale| scale.contains("alpine"));
        (is_open && !needs_climbing).then(|| Self {
            kind,
            level: level(tags, kind),
            has_steps: has_steps(tags),
            is_pavement: ["footway", "path", "cycleway"].iter().any(|key| tags.is(key, "sidewalk")),
        })
    }
}

/// Returns a way's name. A platform bears that of its stop, or a number, and is no street.
pub(super) fn name(tags: Tags) -> String {
    if is_platform(tags) { String::new() } else { tags.text(&["name"]).unwrap_or_default() }
}

fn is_platform(tags: Tags) -> bool {
    ["highway", "railway", "public_transport"].iter().any(|key| tags.is(key, "platform"))
}

/// Returns the kind of a way, and whether it is open to walkers if no tag says so.
fn class(tags: Tags) -> Option<(WayKind, bool)> {
    let Some(highway) = tags.get("highway") else {
        return (is_platform(tags) || tags.is("man_made", "pier")).then_some((WayKind::Path, true));
    };
    let has_pavement = ["sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"]
        .iter()
        .any(|key| matches!(tags.get(key), Some("yes" | "both" | "left" | "right")));
    Some(match highway.strip_suffix("_link").unwrap_or(highway) {
        "motorway" => (WayKind::Main, has_pavement),
        "trunk" | "primary" | "secondary" | "tertiary" => (WayKind::Main, has_pavement || !tags.has("motorroad")),
        "residential" | "unclassified" | "living_street" | "pedestrian" | "road" => (WayKind::Street, true),
        "busway" | "bus_guideway" => (WayKind::Street, has_pavement),
        "service" if tags.get("name").is_some() => (WayKind::Street, true),
        "service" | "track" | "footway" | "path" | "steps" | "cycleway" | "bridleway" | "corridor" | "platform"
        | "elevator" | "crossing" => (WayKind::Path, true),
        _ => return None,
    })
}

/// Reads a value of `foot` or `access`.
fn permits(value: &str) -> Option<bool> {
    let permits_one = |value: &str| match value.trim() {
        "yes" | "designated" | "official" | "permissive" | "public" | "destination" | "customers" => Some(true),
        "no" | "private" | "permit" | "military" | "emergency" | "agricultural" | "forestry" | "delivery" | "psv"
        | "bus" | "use_sidepath" => Some(false),
        _ => None,
    };
    value.split(';').filter_map(permits_one).max()
}

fn level(tags: Tags, kind: WayKind) -> Level {
    let is_below = |key| tags.get(key).is_some_and(|floors| floors.split(';').all(|floor| floor.starts_with('-')));
    let is_passage = tags.is("tunnel", "building_passage");
    let is_indoors = tags.has("indoor") || tags.is("highway", "corridor");
    // A road with a layer below zero is mostly one that passes under a bridge in the open.
    let is_sunk = is_below("level") || (kind == WayKind::Path && is_below("layer") && !is_passage);
    if (tags.has("tunnel") && !is_passage) || tags.is("location", "underground") || is_indoors || is_sunk {
        Level::Hidden
    } else if tags.has("bridge") {
        Level::Bridge
    } else {
        Level::Ground
    }
}

fn has_steps(tags: Tags) -> bool {
    let has_ramp = tags.is("ramp:wheelchair", "yes") || matches!(tags.get("wheelchair"), Some("yes" | "designated"));
    tags.is("wheelchair", "no") || (tags.is("highway", "steps") && (tags.has("conveying") || !has_ramp))
}

/// What a node does to those who walk through it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Barrier {
    /// Nobody passes.
    Shut,
    /// A wheelchair does not pass.
    Step,
}

impl Barrier {
    pub fn of(tags: Tags) -> Option<Self> {
        let barrier = tags.get("barrier")?;
        // These hold up vehicles, and their `access` is seldom meant for walkers.
        let can_be_skirted = matches!(barrier, "lift_gate" | "swing_gate" | "bollard" | "block" | "kerb" | "bus_trap");
        let is_open = match (tags.get("foot").and_then(permits), tags.get("access").and_then(permits)) {
            (Some(permitted), _) => permitted,
            _ if can_be_skirted => true,
            _ if tags.is("locked", "yes") => false,
            (None, Some(permitted)) => permitted,
            (None, None) => !matches!(barrier, "wall" | "fence"),
        };
        let is_narrow = matches!(barrier, "stile" | "turnstile" | "full-height_turnstile" | "kissing_gate");
        if !is_open {
            Some(Self::Shut)
        } else if tags.is("wheelchair", "no") || (is_narrow && !tags.has("wheelchair")) {
            Some(Self::Step)
        } else {
            None
        }
    }
}
