//! The cost of a keystroke in the place search, in a generated region full of addresses.

use anyhow::Result;
use fastrand::Rng;

use super::report::{Section, Unit, timed};
use crate::base::progress::Progress;
use crate::places::{PlaceIndex, Suggestion};
use crate::timetable::{
    About, House, Landmark, Level, Locality, LocalitySize, Point, Position, Streets, StreetsBuilder, Timetable, Way,
    WayKind,
};

const HOUSES_IN_A_STREET: u32 = 25;
const STREETS_IN_A_LOCALITY: u32 = 100;
/// As many as the planner lists.
const LISTED: usize = 50;
/// The length of a street, in degrees.
const BLOCK: f64 = 0.003;

const ONSETS: &str = "b br c ch cl d f g gr h j k l m n p r s sh st t th v w";
const VOWELS: &str = "a e i o u a e o ea oo";
const CODAS: &str = "n r l m s t d ck ng rd ll y";
const STREET_KINDS: &str = "Road Road Road Street Street Street Avenue Lane Close Drive Way Crescent";
const LANDMARK_KINDS: &str =
    "school church hospital museum park hotel restaurant cafe pub supermarket library pharmacy";

struct Region {
    streets: Streets,
    /// What a user may type, each with the name that it should find.
    texts: Vec<(String, String)>,
}

/// Types `count` texts letter by letter. The timetable's own stops are searched too, as they are in the planner.
pub(super) fn keystrokes(
    timetable: &Timetable,
    houses: u32,
    count: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Section> {
    progress.begin("Generating addresses", 0);
    let mut random = Rng::with_seed(seed);
    let Region { streets, mut texts } = region(houses / HOUSES_IN_A_STREET, &mut random);
    random.shuffle(&mut texts);
    texts.truncate(count);
    let index = PlaceIndex::new(timetable);
    let (_, indexing) = timed(|| index.addresses_in(&streets));

    progress.begin("Typing addresses", 0);
    let mut times = Vec::new();
    let mut found = 0;
    for (text, name) in &texts {
        progress.check()?;
        for end in 1..=text.len() {
            let (places, time) = timed(|| index.suggest(timetable, &text[..end], LISTED, &[]));
            times.push(time);
            let is_meant = |place: &Suggestion<'_>| matches!(place, Suggestion::Location(it) if it.name == *name);
            found += usize::from(end == text.len() && places.first().is_some_and(is_meant));
        }
    }
    let mut section = Section::new("The place search among generated addresses");
    section.count("addresses", streets.houses().len());
    section.count("streets", (houses / HOUSES_IN_A_STREET) as usize);
    section.count("landmarks", streets.landmarks().len());
    section.time("indexing them", indexing);
    section.count("texts typed", texts.len());
    section.count("of which found first", found);
    section.figure("the slowest keystroke", times.iter().max().map(|time| time.as_secs_f64()), Unit::Seconds);
    section.timing("a keystroke", &times);
    Ok(section)
}

fn one_of<'a>(words: &'a str, random: &mut Rng) -> &'a str {
    random.choice(words.split(' ').collect::<Vec<_>>()).unwrap_or_default()
}

/// Invents a name of two syllables or three. One in five is among a few hundred common ones, as real names are.
fn proper_name(random: &mut Rng) -> String {
    let mut random = if random.u8(..5) == 0 { Rng::with_seed(random.u64(..300)) } else { random.fork() };
    let mut name = String::new();
    for _ in 0..random.u8(2..=3) {
        name += one_of(ONSETS, &mut random);
        name += one_of(VOWELS, &mut random);
    }
    name += one_of(CODAS, &mut random);
    name[..1].make_ascii_uppercase();
    name
}

/// Lays out streets in rows, so that each meets the next, with houses and a landmark along each.
fn region(count: u32, random: &mut Rng) -> Region {
    let mut builder = StreetsBuilder::default();
    let mut texts = Vec::new();
    let side = count.isqrt().max(1);
    let mut town = String::new();
    let mut previous = String::new();
    for index in 0..count {
        let (row, column) = (index / side, index % side);
        let along = |share: f64| -> Point {
            Position { latitude: 45.0 + f64::from(row) * BLOCK, longitude: (f64::from(column) + share) * BLOCK }.into()
        };
        if index % STREETS_IN_A_LOCALITY == 0 {
            town = proper_name(random);
            let name = builder.name(&town);
            builder.locality(Locality { name, size: LocalitySize::Village, at: along(0.0) });
        }
        let name = format!("{} {}", proper_name(random), one_of(STREET_KINDS, random));
        let street = builder.name(&name);
        let key = i64::from(index + row);
        let way = Way { name: street, kind: WayKind::Street, has_steps: false, level: Level::Ground };
        builder.way(&[(key, along(0.0)), (key + 1, along(1.0))], way);
        for house in 1..=HOUSES_IN_A_STREET {
            let (number, town) = (builder.name(&house.to_string()), builder.name(&town));
            builder.house(House { street, number, town, at: along(f64::from(house) / f64::from(HOUSES_IN_A_STREET)) });
        }
        let kind = one_of(LANDMARK_KINDS, random);
        let title = format!("{} {kind}", proper_name(random));
        let landmark = Landmark { name: builder.name(&title), kind: builder.name(kind), at: along(0.5) };
        builder.landmark(landmark);

        let number = random.u32(1..=HOUSES_IN_A_STREET);
        let address = format!("{number} {name}");
        texts.push(match index % 5 {
            0 => (format!("{name} {number}"), address),
            1 => (format!("{address}, {town}"), address),
            2 => (title.clone(), title),
            3 if column > 0 => (format!("{previous} and {name}"), format!("{previous} & {name}")),
            _ => (address.clone(), address),
        });
        previous = name;
    }
    let about = About { source: String::new(), credit: String::new(), speed: 1.33, times_changes: false };
    Region { streets: builder.finish(about), texts }
}
