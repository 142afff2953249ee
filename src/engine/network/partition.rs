//! Sorts courses into routes without overtaking.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Course, CourseId, Detail, Halt, HaltId, Heading, Route, Routes};
use crate::timetable::{CallTime, DaySetId, Id, Mode, Seconds, StopId, Table, Walks, id_types};

id_types! {
    /// A sequence of stops with its boarding rules.
    pub ShapeId;
}

/// How many routes of its shape a course tries before it starts its own, so that a hostile feed costs linear time.
const ROUTES_TRIED: usize = 64;

/// A course before it has a route.
#[derive(Clone, Copy)]
pub struct Draft {
    pub shape: ShapeId,
    /// From [`Partition::add_timing`].
    pub offsets: u32,
    /// In the order of travel.
    pub start: Seconds,
    pub detail: Detail,
}

/// The first and last course so far among those of a route that have the same days. They stand for all between.
struct Strand {
    days: DaySetId,
    first: Draft,
    last: Draft,
}

#[derive(Default)]
struct Chain {
    strands: Vec<Strand>,
    drafts: Vec<Draft>,
}

pub struct Partition<'a> {
    heading: Heading,
    walks: &'a Walks,
    spreads: &'a Table<StopId, Seconds>,
    shapes: Table<ShapeId, Vec<Halt>>,
    known_shapes: FxHashMap<Vec<Halt>, ShapeId>,
    routes: Routes,
}

impl<'a> Partition<'a> {
    pub fn new(heading: Heading, walks: &'a Walks, spreads: &'a Table<StopId, Seconds>) -> Self {
        Self { heading, walks, spreads, shapes: <_>::default(), known_shapes: <_>::default(), routes: <_>::default() }
    }

    /// Takes each call's stop and whether riders can get on and off, in the order of travel.
    pub fn add_shape(&mut self, calls: impl Iterator<Item = (StopId, bool, bool)>) -> ShapeId {
        let halt = |(stop, pickup, drop_off): (StopId, bool, bool)| {
            let (can_board, can_alight) = self.heading.order(pickup, drop_off);
            Halt { stop, can_board, can_alight, is_revisited: false, has_rules: self.spreads[stop] > Seconds::ZERO }
        };
        let mut halts: Vec<Halt> = calls.map(halt).collect();
        if self.heading == Heading::Backward {
            halts.reverse();
        }
        let last = halts.len() - 1;
        (halts[0].can_alight, halts[last].can_board) = (false, false);
        let mut later = FxHashSet::default();
        for halt in halts.iter_mut().rev().filter(|halt| halt.can_alight) {
            halt.is_revisited = !later.insert(halt.stop);
        }
        *self.known_shapes.entry(halts).or_insert_with_key(|halts| self.shapes.push(halts.clone()))
    }

    /// Takes offsets from a course's start, in the order of travel.
    pub fn add_timing(&mut self, times: impl Iterator<Item = CallTime> + Clone) -> u32 {
        let Routes { arrivals, departures, .. } = &mut self.routes;
        let begin = arrivals.len();
        let times = times.map(|time| self.heading.call_time(time));
        arrivals.extend(times.clone().map(|time| time.arrival));
        departures.extend(times.map(|time| time.departure));
        if self.heading == Heading::Backward {
            arrivals[begin..].reverse();
            departures[begin..].reverse();
        }
        begin as u32
    }

    /// `drafts` have the sources 0, 1, 2 and so on. Runs of different days are `shortest_day` apart at least;
    /// `share_a_day` tells whether two day sets meet.
    pub fn finish(
        mut self,
        mut drafts: Vec<Draft>,
        shortest_day: Seconds,
        share_a_day: impl Fn(DaySetId, DaySetId) -> bool,
    ) -> Routes {
        drafts.iter_mut().for_each(|draft| draft.start = self.heading.time(draft.start));
        let kind = |draft: &Draft| -> (ShapeId, Mode) { (draft.shape, draft.detail.traits.mode) };
        drafts.sort_by_cached_key(|draft| (kind(draft), self.ends(draft)));
        self.routes.course_of = vec![CourseId(0); drafts.len()];
        for alike in drafts.chunk_by(|a, b| kind(a) == kind(b)) {
            let mut chains: Vec<Chain> = Vec::new();
            for draft in alike {
                let fits = |strand: &Strand| {
                    (!share_a_day(strand.days, draft.detail.days) || self.precedes(&strand.last, draft, Seconds::ZERO))
                        && self.precedes(draft, &strand.first, shortest_day)
                        && self.precedes(&strand.last, draft, shortest_day)
                };
                let mut tried = chains.len().saturating_sub(ROUTES_TRIED)..chains.len();
                match tried.find(|&chain| chains[chain].strands.iter().all(fits)) {
                    Some(chain) => chains[chain].add(*draft),
                    None => chains.push_mut(Chain::default()).add(*draft),
                }
            }
            chains.iter().for_each(|chain| self.add_route(&chain.drafts));
        }
        self.routes
    }

    /// The first departure and the last arrival.
    fn ends(&self, draft: &Draft) -> (Seconds, Seconds) {
        let (first, count) = (draft.offsets as usize, self.shapes[draft.shape].len());
        (draft.start + self.routes.departures[first], draft.start + self.routes.arrivals[first + count - 1])
    }

    /// Whether a rider on `early` can do all that one on `late`, moved by `shift`, can. Staying aboard is left aside.
    fn precedes(&self, early: &Draft, late: &Draft, shift: Seconds) -> bool {
        let halts = &self.shapes[early.shape];
        let identities = (early.detail.traits.identity, late.detail.traits.identity);
        let lead = late.start + shift - early.start;
        let is_far_ahead = self.ends(early).1 <= self.ends(late).0 + shift;
        if identities.0 == identities.1 && (is_far_ahead || early.offsets == late.offsets && lead >= Seconds::ZERO) {
            return true;
        }
        let (first, second) = (early.offsets as usize, late.offsets as usize);
        let gap = |times: &[Seconds], call: usize| lead + times[second + call] - times[first + call];
        halts.iter().enumerate().all(|(call, halt)| {
            let arrival_gap = gap(&self.routes.arrivals, call);
            let rules_differ = || {
                let at_stop = |run| self.walks.rules.identity_at(self.heading.alighting_side(), halt.stop, run);
                at_stop(identities.0) != at_stop(identities.1)
            };
            (call + 1 == halts.len() || gap(&self.routes.departures, call) >= Seconds::ZERO)
                && (call == 0 || arrival_gap >= Seconds::ZERO)
                && !(halt.has_rules && halt.can_alight && arrival_gap < self.spreads[halt.stop] && rules_differ())
        })
    }

    fn add_route(&mut self, drafts: &[Draft]) {
        let routes = &mut self.routes;
        let first = HaltId::new(routes.halts.len());
        for &halt in &self.shapes[drafts[0].shape] {
            routes.halts.push(halt);
        }
        let begin = routes.courses.len() as u32;
        let route = routes.routes.push(Route {
            first,
            end: HaltId::new(routes.halts.len()),
            courses: begin..begin + drafts.len() as u32,
            runs_through: drafts.iter().any(|draft| draft.detail.runs_through),
        });
        for &Draft { offsets, start, detail, .. } in drafts {
            routes.course_of[detail.source as usize] = routes.courses.push(Course { first, offsets, start, route });
            routes.details.push(detail);
        }
    }
}

impl Chain {
    fn add(&mut self, draft: Draft) {
        match self.strands.iter_mut().find(|strand| strand.days == draft.detail.days) {
            Some(strand) => strand.last = draft,
            None => self.strands.push(Strand { days: draft.detail.days, first: draft, last: draft }),
        }
        self.drafts.push(draft);
    }
}
