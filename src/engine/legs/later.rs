//! Moves a journey to the latest runs that serve its stops and still arrive as early.

use super::path::{Joint, Piece};
use super::polish::{Polisher, Runs};
use crate::engine::network::RunKey;
use crate::timetable::{Seconds, StopId};

/// A way to make one ride of the journey, from which the rest can be made too.
struct Choice {
    pieces: Vec<Piece>,
    departure: Seconds,
    /// The choice for the next ride that it leads into.
    next: usize,
}

impl Polisher<'_> {
    /// Goes back through the rides, and returns whether the first could move. If not, all stay as they are.
    pub(super) fn leave_later(&self, pieces: &mut Vec<Piece>, runs: Runs) -> bool {
        let frame = self.frame;
        let earliest = frame.departure(pieces[0].run, pieces[0].board);
        let mut rides: Vec<Vec<Choice>> = Vec::new();
        let mut rest = &pieces[..];
        while let Some(begin) = rest.iter().rposition(|piece| piece.joint != Joint::Seated) {
            let ride;
            (rest, ride) = rest.split_at(begin);
            // Where rules tell runs apart, an earlier one can be easier to catch than the latest.
            let has_rules = rest.last().and_then(|it| self.link(it, &ride[0])).is_some_and(|it| it.least != it.most);
            let tries_all = has_rules || runs == Runs::All && !rest.is_empty();
            let choices = self.choices(ride, rides.last().map(Vec::as_slice), tries_all.then_some(earliest));
            if choices.is_empty() || rest.is_empty() && choices[0].departure == earliest {
                return false;
            }
            rides.push(choices);
        }
        pieces.clear();
        let mut next = 0;
        for choices in rides.iter().rev() {
            pieces.extend(&choices[next].pieces);
            next = choices[next].next;
        }
        true
    }

    /// The latest ride between the stops of `ride` that leads into one of `after`; or all that leave from `all_from` on.
    fn choices(&self, ride: &[Piece], after: Option<&[Choice]>, all_from: Option<Seconds>) -> Vec<Choice> {
        let (frame, first, last) = (self.frame, ride[0], ride[ride.len() - 1]);
        let leads_into = |end: &Piece| match after {
            Some(after) => after.iter().position(|next| self.can_change(end, &next.pieces[0])),
            None => Some(0),
        };
        let choice = |pieces: Vec<Piece>| {
            let (departure, next) = (frame.departure(pieces[0].run, pieces[0].board), leads_into(pieces.last()?)?);
            Some(Choice { pieces, departure, next })
        };
        let next_departure = after.and_then(|after| after.iter().map(|next| next.departure).max());
        let deadline = next_departure.unwrap_or_else(|| frame.arrival(last.run, last.alight));
        let goal = (frame.stop(last.run, last.alight), deadline);
        let mut choices: Vec<Choice> = choice(ride.to_vec()).into_iter().collect();
        let mut from = all_from.unwrap_or(frame.departure(first.run, first.board) + Seconds(1));
        for sheet in frame.sheets().filter(|sheet| sheet.start + sheet.schedule.first_departure <= deadline) {
            for column in &sheet.schedule.columns[frame.stop(first.run, first.board)] {
                let mut ahead = column.halt.next().until(sheet.routes.route_of(column.first_course).end);
                if sheet.start + column.last_departure < from
                    || !column.runs_through && !ahead.any(|halt| sheet.routes.halts[halt].stop == goal.0)
                {
                    continue;
                }
                let runs = sheet.schedule.runs(column, from - sheet.start, deadline + Seconds(1) - sheet.start);
                for (departure, course) in runs.rev().filter(|&(_, course)| !sheet.is_removed(course)) {
                    let piece = Piece { run: RunKey::new(sheet.number, course), board: column.halt, ..first };
                    let mut pieces = Vec::new();
                    if !self.ride_to(piece, goal, &|end| leads_into(end).is_some(), &mut pieces) {
                        continue;
                    }
                    if all_from.is_none() {
                        (choices, from) = (choice(pieces).into_iter().collect(), sheet.start + departure + Seconds(1));
                        break;
                    }
                    choices.extend(choice(pieces));
                }
            }
        }
        choices
    }

    /// Extends `ride` from the start of `piece`, seated, to a stop by a deadline.
    fn ride_to(
        &self,
        piece: Piece,
        goal: (StopId, Seconds),
        fits: &impl Fn(&Piece) -> bool,
        ride: &mut Vec<Piece>,
    ) -> bool {
        const MAX_PIECES: usize = 16;
        let (frame, run) = (self.frame, piece.run);
        if ride.len() == MAX_PIECES || !self.filter.allows_run(frame.traits(run)) {
            return false;
        }
        let (halts, last) = (&frame.sheet(run).routes.halts, frame.ends(run).1);
        let calls =
            piece.board.next().until(last.next()).filter(|&id| halts[id].stop == goal.0 && halts[id].can_alight);
        let mut in_time = calls.filter(|&halt| frame.arrival(run, halt) <= goal.1);
        if let Some(alight) = in_time.find(|&alight| fits(&Piece { alight, ..piece })) {
            ride.push(Piece { alight, ..piece });
            return true;
        }
        if !frame.runs_through(run) || frame.arrival(run, last) > goal.1 {
            return false;
        }
        ride.push(Piece { alight: last, ..piece });
        let seated = |run: RunKey| Piece { run, board: frame.ends(run).0, joint: Joint::Seated, ..piece };
        let arrives = frame
            .onward(run)
            .any(|next| ride.iter().all(|it| it.run != next) && self.ride_to(seated(next), goal, fits, ride));
        if !arrives {
            ride.pop();
        }
        arrives
    }
}
