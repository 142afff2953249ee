//! Picks the sensible one among journeys that are equal in arrival and transfers.
//!
//! The search's own journeys leave too early and change wherever it happened to look first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::path::{Joint, Piece};
use crate::engine::network::{HaltId, RunKey};
use crate::engine::search::Filter;
use crate::engine::search::boarding::change_time;
use crate::engine::search::ends::End;
use crate::engine::search::frame::Frame;
use crate::timetable::{Id, Link, Seconds, StopId};

/// Which runs may take the place of a ride after the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// Enough where every change of the journey works as it is.
    Later,
    All,
}

/// A place where riders can change between two routes.
#[derive(Clone, Copy)]
struct Meeting<'a> {
    alight: HaltId,
    board: HaltId,
    link: &'a Link,
}

pub struct Polisher<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) filter: &'a Filter<'a>,
    start: &'a End,
    target: &'a End,
    /// By the labels of the two routes' first halts, the shortest walk first. A window asks for the same pairs often.
    meetings: FxHashMap<(usize, usize), Vec<Meeting<'a>>>,
}

impl<'a> Polisher<'a> {
    pub fn new(frame: &'a Frame, filter: &'a Filter, start: &'a End, target: &'a End) -> Self {
        Self { frame, filter, start, target, meetings: FxHashMap::default() }
    }

    /// `may_leave_later` is false where the search has fixed the departure too. Each step can open the way for another.
    pub fn polish(&mut self, pieces: &mut Vec<Piece>, may_leave_later: bool) {
        const MAX_PASSES: usize = 32;
        for _ in 0..MAX_PASSES {
            let mut changed = self.choose_ends(pieces);
            for index in 1..pieces.len() {
                changed |= self.choose_change(&mut pieces[index - 1..=index]);
            }
            let goes_on = may_leave_later && self.leave_later(pieces, Runs::Later) || changed && pieces.len() > 1;
            if !goes_on && !self.move_stay(pieces, may_leave_later) {
                return;
            }
        }
    }

    /// Gets on where the rider can set off latest, and off where the arrival is earliest; then with the shortest walk.
    fn choose_ends(&self, pieces: &mut [Piece]) -> bool {
        let (frame, last) = (self.frame, pieces.len() - 1);
        let before = (pieces[0].board, pieces[last].alight);
        let walk = |end: &End, run: RunKey, halt: HaltId| {
            let approach = end.approach(frame.stop(run, halt)).filter(|it| self.filter.allows_stop(it.stop))?;
            Some((approach.time, approach.is_walk))
        };

        let Piece { run, board, alight, .. } = pieces[0];
        let halts = &frame.sheet(run).routes.halts;
        let starts = frame.ends(run).0.until(alight).filter(|&halt| halts[halt].can_board).filter_map(|halt| {
            walk(self.start, run, halt).map(|walk| (walk.0 - frame.departure(run, halt), walk, Reverse(halt)))
        });
        pieces[0].board = starts.min().map_or(board, |(_, _, Reverse(halt))| halt);

        let Piece { run, board, alight, .. } = pieces[last];
        let halts = &frame.sheet(run).routes.halts;
        let ends =
            board.next().until(frame.ends(run).1.next()).filter(|&halt| halts[halt].can_alight).filter_map(|halt| {
                walk(self.target, run, halt).map(|walk| (walk.0 + frame.arrival(run, halt), walk, halt))
            });
        pieces[last].alight = ends.min().map_or(alight, |(_, _, halt)| halt);
        before != (pieces[0].board, pieces[last].alight)
    }

    fn find_meetings(&self, from: RunKey, to: RunKey) -> Vec<Meeting<'a>> {
        let (frame, filter) = (self.frame, self.filter);
        let halts = |run: RunKey| {
            let ((first, last), halts) = (frame.ends(run), &frame.sheet(run).routes.halts);
            first.until(last.next()).map(|id| (id, halts[id])).filter(|(_, halt)| filter.allows_stop(halt.stop))
        };
        // A small Bloom filter: most links lead to no stop of the second route.
        let bit = |stop: StopId| (stop.index() / 64 % 32, 1 << (stop.index() % 64));
        let mut is_boarded = [0_u64; 32];
        halts(to).for_each(|(_, halt)| is_boarded[bit(halt.stop).0] |= bit(halt.stop).1);
        let (links, mut meetings) = (frame.network.heading.links(&frame.core.timetable.walks), Vec::new());
        for (alight, here) in halts(from).filter(|(_, halt)| halt.can_alight) {
            for link in links[here.stop].iter().filter(|link| is_boarded[bit(link.stop).0] & bit(link.stop).1 != 0) {
                let there = halts(to).filter(|(_, halt)| halt.stop == link.stop && halt.can_board);
                meetings.extend(there.map(|(board, _)| Meeting { alight, board, link }));
            }
        }
        meetings.sort_by_key(|meeting| filter.walk(meeting.link));
        meetings
    }

    /// The time left over if the change works.
    fn spare(&self, from: &Piece, to: &Piece, link: &Link) -> Option<Seconds> {
        let (frame, is_via) = (self.frame, to.joint == Joint::Change { is_via: true });
        let gap = frame.departure(to.run, to.board) - frame.arrival(from.run, from.alight);
        let (here, there) = (frame.stop(from.run, from.alight), link.stop);
        if gap < link.least || is_via && !self.gets_off_at_via(from, to) {
            return None;
        }
        let spare = gap - change_time(frame, self.filter, link, (from.run, here), (to.run, there), is_via);
        (spare >= Seconds::ZERO).then_some(spare)
    }

    pub(super) fn gets_off_at_via(&self, from: &Piece, to: &Piece) -> bool {
        let (here, there) = (self.frame.stop(from.run, from.alight), self.frame.stop(to.run, to.board));
        self.filter.is_via(self.frame.network.heading.order(here, there).0)
    }

    pub(super) fn link(&self, from: &Piece, to: &Piece) -> Option<&'a Link> {
        let links =
            &self.frame.network.heading.links(&self.frame.core.timetable.walks)[self.frame.stop(from.run, from.alight)];
        let stop = self.frame.stop(to.run, to.board);
        links.binary_search_by_key(&stop, |link| link.stop).ok().map(|index| &links[index])
    }

    pub(super) fn can_change(&self, from: &Piece, to: &Piece) -> bool {
        self.link(from, to).is_some_and(|link| self.spare(from, to, link).is_some())
    }

    /// Changes between two pieces where the walk is shortest, then where there is most time.
    pub(super) fn choose_change(&mut self, pair: &mut [Piece]) -> bool {
        let (from, to) = (pair[0], pair[1]);
        if to.joint == Joint::Seated {
            return false;
        }
        let route = |run: RunKey| self.frame.sheet(run).labels + self.frame.ends(run).0.index();
        let key = (route(from.run), route(to.run));
        if !self.meetings.contains_key(&key) {
            self.meetings.insert(key, self.find_meetings(from.run, to.run));
        }
        let rate = |from: &Piece, to: &Piece, link: &Link| Some((self.filter.walk(link), -self.spare(from, to, link)?));
        let Some(mut best) = self.link(&from, &to).and_then(|link| rate(&from, &to, link)) else { return false };
        for meeting in self.meetings[&key].iter().filter(|it| it.alight > from.board && it.board < to.alight) {
            if self.filter.walk(meeting.link) > best.0 {
                break;
            }
            let moved = [Piece { alight: meeting.alight, ..from }, Piece { board: meeting.board, ..to }];
            if let Some(better) = rate(&moved[0], &moved[1], meeting.link).filter(|&rating| rating < best) {
                best = better;
                pair.copy_from_slice(&moved);
            }
        }
        pair != [from, to]
    }
}
