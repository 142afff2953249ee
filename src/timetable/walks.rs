//! The directed links between stops, along which riders change and take a first or last walk.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::pathways::Pathways;
use super::{Identity, Lists, Position, RuleEffect, Rules, Seconds, StopId, StopKind, Table, TimetableData};

/// Far above the largest national feeds, which have a few million.
const MAX_FOOTPATHS: usize = 50_000_000;

/// A way from one stop to another, or to itself. Times are [`Seconds::NEVER`] where there is none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footpath {
    /// The other end.
    pub stop: StopId,
    /// No change takes less, whatever the runs.
    pub least: Seconds,
    /// No change takes more. Where it equals `least`, the runs do not matter.
    pub most: Seconds,
    /// The time as a first or last walk.
    pub on_foot: Seconds,
    /// The walking itself.
    pub walk: Seconds,
    /// The pathway route without stairs; zero where no pathways join the stops.
    pub step_free_walk: Seconds,
    /// The time of a change that no rule for a trip or line covers.
    pub ordinary: Seconds,
}

#[derive(Debug)]
pub(crate) struct Walks {
    pub out: Lists<StopId, Footpath>,
    pub into: Lists<StopId, Footpath>,
    pub rules: Rules,
    /// Whether vehicles can call there: every stop or platform, and whatever else the feed's trips call at.
    pub takes_calls: Table<StopId, bool>,
    tree: RTree<GeomWithData<[f64; 3], (StopId, Position)>>,
    change_time: Seconds,
    speed: f64,
}

impl Walks {
    pub(super) fn new(data: &TimetableData, children: &Lists<StopId, StopId>) -> Result<Self, String> {
        let mut takes_calls: Table<StopId, bool> = data.stops.iter().map(|stop| stop.kind == StopKind::Stop).collect();
        data.patterns.iter().flatten().for_each(|call| takes_calls[call.stop] = true);
        let placed = data.stops.entries().filter(|&(id, _)| takes_calls[id]).filter_map(|(id, stop)| {
            stop.position.map(|position| GeomWithData::new(position.in_space(), (id, position)))
        });
        let mut walks = Self {
            out: Lists::default(),
            into: Lists::default(),
            rules: Rules::new(data),
            tree: RTree::bulk_load(placed.collect()),
            takes_calls,
            change_time: data.options.change_time,
            speed: data.options.walk_speed,
        };
        walks.out = Linker::new(data, children, &walks).link_all()?;
        let reversed = data.stops.ids().flat_map(|from| {
            let footpaths = walks.out[from].iter();
            footpaths.map(move |footpath| (footpath.stop, Footpath { stop: from, ..*footpath }))
        });
        walks.into = Lists::grouped(data.stops.len(), reversed);
        Ok(walks)
    }

    /// Those within `radius` metres, and a few just beyond.
    fn around(&self, centre: Position, radius: f64) -> impl Iterator<Item = (StopId, Position)> + '_ {
        self.tree.locate_within_distance(centre.in_space(), (radius + 0.01).powi(2)).map(|entry| entry.data)
    }

    /// The stops within `radius` metres, each with the walk to it.
    pub fn near(&self, centre: Position, radius: f64) -> impl Iterator<Item = (StopId, Seconds)> + '_ {
        let distances = self.around(centre, radius).map(move |(stop, position)| (stop, centre.metres_to(position)));
        distances.filter(move |&(_, metres)| metres <= radius).map(|(stop, metres)| (stop, self.walking_time(metres)))
    }

    pub fn walking_time(&self, metres: f64) -> Seconds {
        Seconds((metres / self.speed).ceil() as i32).min(Seconds::NEVER)
    }

    pub fn footpath(&self, from: StopId, to: StopId) -> Option<&Footpath> {
        let footpaths = &self.out[from];
        footpaths.binary_search_by_key(&to, |footpath| footpath.stop).ok().map(|index| &footpaths[index])
    }

    /// The time of a change between two particular runs along `footpath`, which joins their stops.
    #[inline]
    pub fn transfer_time(&self, footpath: &Footpath, from: (StopId, Identity), to: (StopId, Identity)) -> Seconds {
        if footpath.least == footpath.most {
            return footpath.least;
        }
        let default = self.change_time.max(footpath.walk);
        self.rules.time(from, to, |effect| effect.time(default)).unwrap_or(footpath.ordinary)
    }
}

struct Linker<'a> {
    data: &'a TimetableData,
    children: &'a Lists<StopId, StopId>,
    walks: &'a Walks,
    pathways: Pathways,
    /// Where the rows that start at a stop or station lead.
    row_ends: Lists<StopId, StopId>,
}

impl<'a> Linker<'a> {
    fn new(data: &'a TimetableData, children: &'a Lists<StopId, StopId>, walks: &'a Walks) -> Self {
        let mut pairs: Vec<(StopId, StopId)> = data.rules.iter().map(|rule| (rule.from, rule.to)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        Self { data, children, walks, pathways: Pathways::new(data), row_ends: Lists::grouped(data.stops.len(), pairs) }
    }

    fn stops_of(&self, place: StopId) -> impl Iterator<Item = StopId> + '_ {
        self.children[place].iter().copied().chain([place]).filter(|&stop| self.walks.takes_calls[stop])
    }

    fn siblings(&self, stop: StopId) -> impl Iterator<Item = StopId> + '_ {
        self.stops_of(self.data.stops[stop].parent.unwrap_or(stop))
    }

    fn ruled(&self, stop: StopId) -> impl Iterator<Item = StopId> + '_ {
        let starts = [Some(stop), self.data.stops[stop].parent].into_iter().flatten();
        starts.flat_map(|start| &self.row_ends[start]).flat_map(|&end| self.stops_of(end))
    }

    fn centre(&self, stop: StopId) -> Option<Position> {
        self.data.stops[stop].position.filter(|_| self.data.options.walk_radius > 0.0)
    }

    /// Counts first, so that a refusal costs no memory.
    fn check_size(&self) -> Result<(), String> {
        let (mut total, mut densest) = (0, (0, StopId(0)));
        for stop in self.data.stops.ids().filter(|&stop| self.walks.takes_calls[stop]) {
            let radius = self.data.options.walk_radius;
            let near = self.centre(stop).map_or(0, |centre| self.walks.around(centre, radius).count());
            let joined = self.pathways.times_from(stop, false).len();
            let count = near.max(joined).max(self.siblings(stop).count()).max(self.ruled(stop).count());
            (total, densest) = (total + count, densest.max((count, stop)));
            if total > MAX_FOOTPATHS {
                return Err(format!(
                    "its stops would be joined by more than {} million walking links, the limit; stop {:?} alone has \
                     {}. Check the stop positions, or lower --walk-radius",
                    MAX_FOOTPATHS / 1_000_000,
                    self.data.stops[densest.1].id,
                    densest.0
                ));
            }
        }
        Ok(())
    }

    fn link_all(&self) -> Result<Lists<StopId, Footpath>, String> {
        self.check_size()?;
        let mut footpaths = Lists::default();
        for stop in self.data.stops.ids() {
            footpaths.push(if self.walks.takes_calls[stop] { self.footpaths_from(stop) } else { Vec::new() });
        }
        Ok(footpaths)
    }

    fn footpaths_from(&self, from: StopId) -> Vec<Footpath> {
        let (walks, stops) = (self.walks, &self.data.stops);
        let (routes, step_free_routes) = (self.pathways.times_from(from, false), self.pathways.times_from(from, true));
        let near = self.centre(from).into_iter().flat_map(|centre| walks.near(centre, self.data.options.walk_radius));
        let joined = routes.keys().copied().filter(|&stop| walks.takes_calls[stop]);
        let linked = near.map(|(stop, _)| stop).chain(self.siblings(from)).chain(joined).chain([from]);
        let mut ends: Vec<(StopId, bool)> =
            linked.map(|stop| (stop, true)).chain(self.ruled(from).map(|stop| (stop, false))).collect();
        ends.sort_unstable_by_key(|&(stop, is_linked)| (stop, !is_linked));
        ends.dedup_by_key(|(stop, _)| *stop);

        let footpath = |(to, is_linked): (StopId, bool)| {
            let straight = || Some(walks.walking_time(stops[from].position?.metres_to(stops[to].position?)));
            let walk = routes.get(&to).copied().or_else(straight).unwrap_or_default();
            let default = walks.change_time.max(walk);
            let (start, end) = ((from, Identity::default()), (to, Identity::default()));
            let without_row = if is_linked { default } else { Seconds::NEVER };
            let ordinary = walks.rules.time(start, end, |effect| effect.time(default)).unwrap_or(without_row);
            let special = walks.rules.special(from, to).map(|effect| effect.time(default));
            let (least, most) = special.fold((ordinary, ordinary), |(low, high), time| (low.min(time), high.max(time)));
            // Nothing waits for a walker.
            let for_walker =
                |effect: RuleEffect| if effect == RuleEffect::Waits { default } else { effect.time(default) };
            let on_foot = if from == to {
                Seconds::ZERO
            } else {
                walks.rules.time(start, end, for_walker).unwrap_or(without_row)
            };
            let without_stairs = if routes.contains_key(&to) { Seconds::NEVER } else { Seconds::ZERO };
            let step_free_walk = step_free_routes.get(&to).copied().unwrap_or(without_stairs);
            Footpath { stop: to, least, most, on_foot, walk, step_free_walk, ordinary }
        };
        ends.into_iter().map(footpath).collect()
    }
}
