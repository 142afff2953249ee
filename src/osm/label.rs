//! What a thing can be found by: its address, or its name as a landmark or a locality.

use super::limits;
use super::tags::Tags;
use crate::gtfs::text::clean;
use crate::timetable::LocalitySize;

/// One way to find a thing. `Text` is a string at first, and then its id.
#[derive(Clone, Copy)]
pub(super) enum Label<Text> {
    House { street: Text, number: Text, town: Text },
    Landmark { name: Text, kind: Text, rank: Rank },
    Locality { name: Text, size: LocalitySize },
}

/// Of two entries for one landmark, that of the lower rank tells better what it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u8);

/// The keys that make a named thing a landmark, in the order of their ranks.
const LANDMARK_KEYS: [&str; 14] = [
    "aeroway",
    "amenity",
    "tourism",
    "leisure",
    "shop",
    "healthcare",
    "historic",
    "office",
    "craft",
    "place",
    "natural",
    "man_made",
    "landuse",
    "building",
];

impl<Text> Label<Text> {
    pub fn map<Other>(self, mut convert: impl FnMut(Text) -> Other) -> Label<Other> {
        match self {
            Self::House { street, number, town } => {
                Label::House { street: convert(street), number: convert(number), town: convert(town) }
            }
            Self::Landmark { name, kind, rank } => Label::Landmark { name: convert(name), kind: convert(kind), rank },
            Self::Locality { name, size } => Label::Locality { name: convert(name), size },
        }
    }
}

pub(super) fn labels(tags: Tags) -> Vec<Label<String>> {
    let mut labels = houses(tags).unwrap_or_default();
    if let Some(name) = tags.text(&["name"]) {
        if let Some(size) = tags.get("place").and_then(locality_size) {
            labels.push(Label::Locality { name, size });
        } else if let Some((kind, rank)) = landmark(tags) {
            labels.push(Label::Landmark { name, kind, rank });
        }
    }
    labels
}

fn houses(tags: Tags) -> Option<Vec<Label<String>>> {
    let numbers = tags.text(&["addr:housenumber"])?;
    let street = tags.text(&["addr:street", "addr:place"])?;
    let town = tags.text(&["addr:city", "addr:town", "addr:village", "addr:suburb"]).unwrap_or_default();
    let numbers = numbers.split([';', ',']).map(str::trim).filter(|number| !number.is_empty());
    let house = |number: &str| Label::House { street: street.clone(), number: number.to_owned(), town: town.clone() };
    Some(numbers.take(limits::LISTED_NUMBERS).map(house).collect())
}

fn locality_size(place: &str) -> Option<LocalitySize> {
    match place {
        "city" => Some(LocalitySize::City),
        "town" => Some(LocalitySize::Town),
        "village" | "hamlet" => Some(LocalitySize::Village),
        "borough" | "suburb" | "quarter" | "neighbourhood" => Some(LocalitySize::Quarter),
        _ => None,
    }
}

fn landmark(tags: Tags) -> Option<(String, Rank)> {
    // A timetable of buses has no stop for the trains.
    if matches!(tags.get("railway"), Some("station" | "halt")) && !tags.has("station") {
        return Some(("railway station".to_owned(), Rank(0)));
    }
    // The timetable has its own stops.
    if tags.has("public_transport") || tags.is("highway", "bus_stop") {
        return None;
    }
    LANDMARK_KEYS.iter().zip(0..).find_map(|(key, rank)| {
        let value = tags.get(key)?.split(';').next()?;
        let kind = kind(key, value, tags)?.replace('_', " ");
        let kind = clean(&kind);
        // A car park tends to bear the name of what it serves.
        let rank = if value.starts_with("parking") { Rank(u8::MAX) } else { Rank(rank) };
        (!kind.is_empty()).then(|| (kind.into_owned(), rank))
    })
}

/// Says in a word or two what a thing is, unless nobody would travel to it by name.
fn kind<'a>(key: &'a str, value: &'a str, tags: Tags) -> Option<&'a str> {
    Some(match (key, value) {
        (_, "no" | "vacant") => return None,
        ("aeroway", "aerodrome") => "airport",
        ("aeroway", "terminal") => "airport terminal",
        ("amenity", _) if is_street_furniture(value) => return None,
        ("amenity", "place_of_worship") => match tags.get("religion") {
            Some("christian") => "church",
            Some("muslim") => "mosque",
            Some("jewish") => "synagogue",
            Some("buddhist" | "hindu" | "sikh") => "temple",
            _ => value,
        },
        ("amenity", "parking") => "car park",
        ("amenity", "fuel") => "petrol station",
        ("amenity", "townhall") => "town hall",
        ("amenity", "grave_yard") => "cemetery",
        ("amenity", "doctors") => "doctor",
        ("amenity", "veterinary") => "vet",
        ("tourism", "information") if tags.is("information", "office") => "tourist office",
        ("tourism", "information" | "artwork" | "camp_pitch") => return None,
        ("leisure", "picnic_table" | "outdoor_seating" | "firepit" | "fitness_station") => return None,
        ("historic", "memorial") if is_plaque(tags) => return None,
        ("historic", "boundary_stone" | "milestone" | "wayside_cross" | "wayside_shrine" | "tomb") => return None,
        ("historic", "railway" | "road" | "roman_road") => return None,
        ("historic", "yes" | "building" | "heritage") => "historic place",
        ("shop", "mall") => "shopping centre",
        ("shop", "supermarket" | "department_store" | "bakery" | "butcher" | "hairdresser" | "kiosk") => value,
        ("shop", "optician" | "florist" | "chemist" | "garden_centre") => value,
        ("shop" | "office", _) => key,
        ("craft", _) => "workshop",
        ("healthcare", "yes" | "centre" | "alternative") => "health centre",
        ("amenity" | "tourism" | "leisure", "yes") => "place",
        ("amenity" | "tourism" | "leisure" | "healthcare" | "historic", _) => value,
        ("place", "square") | ("natural", "beach" | "peak") => value,
        ("man_made", "bridge" | "lighthouse" | "observatory" | "pier" | "tower" | "windmill") => value,
        ("man_made", "works") => "factory",
        ("landuse", "cemetery" | "allotments" | "recreation_ground") => value,
        ("landuse", "retail") => "retail park",
        ("landuse", "commercial" | "industrial") => "business park",
        ("building", "house" | "detached" | "semidetached_house" | "bungalow" | "garage" | "garages") => return None,
        ("building", "shed" | "roof" | "hut" | "service" | "static_caravan" | "train_station") => return None,
        ("building", "church" | "chapel" | "cathedral" | "mosque" | "synagogue" | "temple" | "stadium") => value,
        ("building", "hospital" | "school" | "college" | "university" | "hotel" | "castle" | "museum") => value,
        ("building", _) => key,
        _ => return None,
    })
}

fn is_street_furniture(amenity: &str) -> bool {
    const FURNITURE: &str = "atm bbq bench bicycle_parking bicycle_rental bicycle_repair_station bus_station \
        car_sharing charging_station clock drinking_water grit_bin hunting_stand letter_box motorcycle_parking \
        parcel_locker parking_entrance parking_space post_box public_bookcase recycling shelter taxi telephone \
        ticket_validator toilets vending_machine waste_basket waste_disposal";
    FURNITURE.split(' ').any(|furniture| furniture == amenity)
}

fn is_plaque(tags: Tags) -> bool {
    let form = tags.get("memorial").or(tags.get("memorial:type"));
    matches!(form, Some("plaque" | "blue_plaque" | "stolperstein" | "bench" | "stone"))
}
