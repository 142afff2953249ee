//! Makes the index from a timetable's streets.

use indexmap::IndexSet;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clashes::StopWords;
use super::grouping::{self, Member, Part, Plane, central, grouped};
use super::index::{AddressIndex, Distinction, Entry, HintId, Landmark, LandmarkId, NumberId, StreetId};
use super::numbers::{self, Number};
use crate::places::names::{NameIndex, NameKind};
use crate::places::{fold, vocabulary};
use crate::timetable::flat::{self, Flat};
use crate::timetable::{EdgeId, Id, Level, Lists, LocalitySize, NameId, Point, Position, Streets, Table};

/// A place may be said to lie in so many of the nearest localities, and in the nearest town, within so many metres.
const NEAR_LOCALITIES: usize = 3;
const LOCALITY_RANGE: f64 = 4000.0;
const TOWN_RANGE: f64 = 15_000.0;
/// Landmarks of one name within so many metres are one, mapped twice.
const SAME_LANDMARK: f64 = 100.0;
/// A landmark's street is no further away, in metres.
const STREET_RANGE: f64 = 150.0;
/// A landmark is as likely meant as a street of some dozen houses.
const LANDMARK_WEIGHT: f32 = 1.5;

type LocalityTree = RTree<GeomWithData<Flat, HintId>>;

struct Builder<'a> {
    source: &'a Streets,
    plane: Plane,
    hints: IndexSet<&'a str>,
    localities: LocalityTree,
    towns: LocalityTree,
    numbers: Table<NumberId, Number>,
    streets: Table<StreetId, Entry>,
    houses: Lists<StreetId, (NumberId, Point)>,
    street_of: Table<EdgeId, Option<StreetId>>,
}

impl AddressIndex {
    pub(in crate::places) fn new(source: &Streets, stop_words: StopWords) -> Self {
        let mut builder = Builder::new(source);
        let mut street_keys = FxHashSet::default();
        for (name, members) in builder.members() {
            builder.add_streets(name, &members);
            street_keys.insert(spelling_key(name));
        }
        let landmarks = builder.landmarks(&street_keys);
        let junctions = builder.junctions();
        let hints: Table<HintId, String> = builder.hints.iter().map(|hint| hint.replace('_', " ")).collect();
        let Builder { streets, houses, numbers, .. } = builder;
        let named = landmarks.entries().flat_map(|(id, landmark)| {
            [(id, landmark.entry.name.as_str(), NameKind::Own), (id, hints[landmark.kind].as_str(), NameKind::OfPart)]
        });
        Self {
            street_names: street_names(&streets),
            landmark_names: NameIndex::new(named),
            hint_names: NameIndex::new(hints.entries().map(|(id, hint)| (id, hint.as_str(), NameKind::Own))),
            number_keys: numbers.iter().map(|number| number.key.clone()).collect(),
            numbers_come_first: numbers_come_first(&streets),
            streets,
            houses,
            junctions,
            numbers,
            landmarks,
            hints,
            stop_words,
            compared: <_>::default(),
        }
    }
}

impl<'a> Builder<'a> {
    fn new(source: &'a Streets) -> Self {
        let on_an_edge = source.edges().first().map(|edge| source.node(edge.from));
        let anywhere = on_an_edge.map_or(Position { latitude: 0.0, longitude: 0.0 }, Point::position);
        let plane = Plane::around(anywhere);
        let mut hints = IndexSet::new();
        let (mut localities, mut towns) = (Vec::new(), Vec::new());
        for locality in source.localities().iter() {
            let hint = HintId::new(hints.insert_full(source.name(locality.name)).0);
            localities.push(GeomWithData::new(plane.flat(locality.at), hint));
            if matches!(locality.size, LocalitySize::City | LocalitySize::Town) {
                towns.push(GeomWithData::new(plane.flat(locality.at), hint));
            }
        }
        Self {
            source,
            plane,
            hints,
            localities: RTree::bulk_load(localities),
            towns: RTree::bulk_load(towns),
            numbers: Table::default(),
            streets: Table::default(),
            houses: Lists::default(),
            street_of: Table::filled(source.edges().len(), None),
        }
    }

    fn hint(&mut self, name: NameId) -> HintId {
        HintId::new(self.hints.insert_full(self.source.name(name)).0)
    }

    /// Lists each name of a street with its ways and houses. The ways' spelling counts before the houses'.
    fn members(&mut self) -> Vec<(&'a str, Vec<Member>)> {
        let source = self.source;
        let mut all: Vec<(&str, Vec<Member>)> = Vec::new();
        let mut by_key: FxHashMap<String, usize> = FxHashMap::default();
        let mut by_name: FxHashMap<NameId, usize> = FxHashMap::default();
        let mut add = |name: NameId, member: Member| {
            let index = *by_name.entry(name).or_insert_with(|| {
                *by_key.entry(spelling_key(source.name(name))).or_insert_with(|| {
                    all.push((source.name(name), Vec::new()));
                    all.len() - 1
                })
            });
            all[index].1.push(member);
        };
        for (id, edge) in source.edges().entries() {
            if edge.way.name != NameId::NONE && edge.way.level != Level::Hidden {
                source.line(id).for_each(|at| add(edge.way.name, Member { at, part: Part::Edge(id) }));
            }
        }
        let mut numbers: FxHashMap<NameId, (NumberId, NumberId)> = FxHashMap::default();
        let mut first_spelt: FxHashMap<String, NumberId> = FxHashMap::default();
        let mut towns: FxHashMap<NameId, Option<HintId>> = FxHashMap::default();
        for house in source.houses().iter().filter(|house| ![house.street, house.number].contains(&NameId::NONE)) {
            let (number, alike) = *numbers.entry(house.number).or_insert_with(|| {
                let id = self.numbers.push(Number::new(source.name(house.number)));
                (id, *first_spelt.entry(self.numbers[id].key.clone()).or_insert(id))
            });
            let town = *towns.entry(house.town).or_insert_with(|| {
                source.name(house.town).contains(char::is_alphabetic).then(|| self.hint(house.town))
            });
            add(house.street, Member { at: house.at, part: Part::House { number, alike, town } });
        }
        all
    }

    /// Adds the streets of one name.
    fn add_streets(&mut self, name: &str, members: &[Member]) {
        let (plane, first) = (self.plane, self.streets.len());
        for members in grouping::streets(plane, members, |at| self.localities_near(at).next()) {
            let on_ways = members.iter().filter(|member| member.number().is_none());
            let Some(middle) = central(plane, on_ways).or_else(|| central(plane, members.iter())) else { continue };
            let towns = grouped(members.iter().filter_map(Member::town).map(|town| (town, town)));
            let town = towns.iter().max_by_key(|houses| houses.len()).map(|houses| houses[0]);
            let weight = (members.len() as f32).log2() / 4.0;
            let street = self.streets.push(self.entry(name, middle.at, town, weight));
            for member in &members {
                if let Part::Edge(edge) = member.part {
                    self.street_of[edge] = Some(street);
                }
            }
            let mut houses: Vec<&Member> = members.iter().filter(|member| member.number().is_some()).collect();
            houses.sort_by_key(|house| house.number());
            // Each shop of a building may bear its number.
            let buildings = houses.chunk_by(|one, next| one.number() == next.number());
            self.houses.push(buildings.filter_map(|doors| match *central(plane, doors.iter().copied())? {
                Member { at, part: Part::House { number, .. } } => Some((number, at)),
                Member { part: Part::Edge(_), .. } => None,
            }));
        }
        let namesakes = &self.streets.split_at(first).1;
        let distinctions = distinctions(namesakes.iter().map(|street| self.nearest_localities(street)).collect());
        for (street, distinction) in self.streets.iter_mut().skip(first).zip(distinctions) {
            street.distinction = distinction;
        }
    }

    fn localities_near(&self, at: Point) -> impl Iterator<Item = HintId> {
        within(&self.localities, self.plane.flat(at), LOCALITY_RANGE).take(NEAR_LOCALITIES)
    }

    /// `town` is the one that its addresses name.
    fn entry(&self, name: &str, at: Point, town: Option<HintId>, weight: f32) -> Entry {
        let nearest_town = within(&self.towns, self.plane.flat(at), TOWN_RANGE).take(1);
        let localities: IndexSet<HintId> =
            town.into_iter().chain(self.localities_near(at)).chain(nearest_town).collect();
        let localities = localities.into_iter().collect();
        Entry { name: name.trim().to_owned(), at, localities, distinction: Distinction::default(), weight }
    }

    /// Names the town of a place's addresses, and the nearest locality.
    fn nearest_localities(&self, entry: &Entry) -> Vec<String> {
        let likeliest = entry.localities.first().copied();
        let hints: IndexSet<HintId> = likeliest.into_iter().chain(self.localities_near(entry.at).take(1)).collect();
        hints.into_iter().map(|hint| self.hints[hint.index()].to_owned()).collect()
    }

    fn junctions(&self) -> Lists<StreetId, (StreetId, Point)> {
        let edges = self.source.edges().entries().filter_map(|(id, edge)| Some((edge, self.street_of[id]?)));
        let mut ends: Vec<_> = edges.flat_map(|(edge, street)| [(edge.from, street), (edge.to, street)]).collect();
        ends.sort_unstable();
        ends.dedup();
        let mut meetings = Vec::new();
        for at_node in ends.chunk_by(|one, next| one.0 == next.0) {
            for &(node, street) in at_node {
                let others = at_node.iter().filter(|(_, other)| self.streets[*other].name != self.streets[street].name);
                meetings.extend(others.map(|&(_, other)| (street, other, node)));
            }
        }
        meetings.sort_unstable();
        meetings.dedup_by_key(|&mut (street, other, _)| (street, other));
        let junctions = meetings.into_iter().map(|(street, other, node)| (street, (other, self.source.node(node))));
        Lists::grouped(self.streets.len(), junctions)
    }

    fn landmarks(&mut self, street_keys: &FxHashSet<String>) -> Table<LandmarkId, Landmark> {
        let (source, plane) = (self.source, self.plane);
        let mut all = Table::default();
        for mut mapped in grouped(source.landmarks().iter().map(|it| (spelling_key(source.name(it.name)), it))) {
            let has_name_of_street = street_keys.contains(&spelling_key(source.name(mapped[0].name)));
            mapped.sort_by_key(|landmark| plane.flat(landmark.at)[1] as i64);
            let mut namesakes: Vec<Landmark> = Vec::new();
            for landmark in mapped {
                let at = plane.flat(landmark.at);
                let before = namesakes.iter().rev().map(|other| plane.flat(other.entry.at));
                let mut abreast = before.take_while(|other| at[1] - other[1] <= SAME_LANDMARK);
                if abreast.any(|other| flat::metres(at, other) <= SAME_LANDMARK) {
                    continue;
                }
                let street = self.street_near(landmark.at);
                let town = street.and_then(|street| self.streets[street].localities.first().copied());
                let entry = self.entry(source.name(landmark.name), landmark.at, town, LANDMARK_WEIGHT);
                namesakes.push(Landmark { entry, kind: self.hint(landmark.kind), street, has_name_of_street });
            }
            let distinctions = distinctions(namesakes.iter().map(|landmark| self.whereabouts(landmark)).collect());
            for (mut landmark, distinction) in namesakes.into_iter().zip(distinctions) {
                landmark.entry.distinction = distinction;
                all.push(landmark);
            }
        }
        all
    }

    /// Lists ever more exact ways to say where a landmark is.
    fn whereabouts(&self, landmark: &Landmark) -> Vec<String> {
        let localities = self.nearest_localities(&landmark.entry);
        let Some(street) = landmark.street.map(|street| &self.streets[street].name) else { return localities };
        [street.clone()].into_iter().chain(localities.iter().map(|locality| format!("{street}, {locality}"))).collect()
    }

    fn street_near(&self, point: Point) -> Option<StreetId> {
        let at = self.plane.flat(point);
        let corner = |metres: f64| self.plane.point([at[0] + metres, at[1] + metres]);
        let away = |edge: EdgeId| {
            let line = || self.source.line(edge).map(|point| self.plane.flat(point));
            line().zip(line().skip(1)).map(|(from, to)| flat::metres_aside(from, to, at)).fold(f64::MAX, f64::min)
        };
        let edges = self.source.edges_within(corner(-STREET_RANGE), corner(STREET_RANGE));
        let streets =
            edges.into_iter().filter_map(|edge| self.street_of[edge].map(|street| (away(edge) as u64, street)));
        streets.min().filter(|&(metres, _)| metres as f64 <= STREET_RANGE).map(|(_, street)| street)
    }
}

/// Is alike for names that differ only in case, accents, spaces and punctuation.
fn spelling_key(name: &str) -> String {
    numbers::key(&fold::plain_words(name))
}

fn within(tree: &LocalityTree, at: Flat, metres: f64) -> impl Iterator<Item = HintId> {
    let nearest = tree.nearest_neighbor_iter(&at);
    nearest.take_while(move |locality| flat::metres(*locality.geom(), at) <= metres).map(|locality| locality.data)
}

/// Gives each of some namesakes the first of its `choices` that no other has; else its last, with a number if need be.
fn distinctions(choices: Vec<Vec<String>>) -> Vec<Distinction> {
    if choices.len() == 1 {
        return vec![Distinction::default()];
    }
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    choices.iter().flatten().for_each(|words| *uses.entry(words).or_default() += 1);
    let chosen = choices.iter().map(|own| own.iter().find(|words| uses[words.as_str()] == 1).or(own.last()));
    let mut all: Vec<_> =
        chosen.map(|it| Distinction { words: it.cloned().unwrap_or_default(), ordinal: None }).collect();
    let alike = grouped(all.iter().enumerate().map(|(index, distinction)| (distinction.words.to_lowercase(), index)));
    for indexes in alike.into_iter().filter(|indexes| indexes.len() > 1) {
        indexes.into_iter().zip(1..).for_each(|(index, ordinal)| all[index].ordinal = Some(ordinal));
    }
    all
}

/// Indexes each street's name, and `Bergheimer Straße` also as one word.
fn street_names(streets: &Table<StreetId, Entry>) -> NameIndex<StreetId> {
    let joined = |(id, street): (StreetId, &Entry)| {
        let (stem, ending) = street.name.rsplit_once([' ', '-'])?;
        vocabulary::is_ending(&fold::plain_words(ending).concat()).then(|| (id, format!("{stem}{ending}")))
    };
    let joined: Vec<(StreetId, String)> = streets.entries().filter_map(joined).collect();
    let own = streets.entries().map(|(id, street)| (id, street.name.as_str(), NameKind::Own));
    NameIndex::new(own.chain(joined.iter().map(|(id, name)| (*id, name.as_str(), NameKind::Translation))))
}

/// Whether a third of the streets have English or French names.
fn numbers_come_first(streets: &[Entry]) -> bool {
    let is_such = |street: &&Entry| fold::plain_words(&street.name).iter().any(|word| vocabulary::follows_number(word));
    3 * streets.iter().filter(is_such).count() >= streets.len()
}
