//! The runs that a search's journey rides, traced back through its queue.

use crate::engine::network::{HaltId, RunKey};
use crate::engine::search::Search;
use crate::engine::search::queue::{Found, Origin};

/// How a piece follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Start,
    Change { is_via: bool },
    Seated,
}

/// A stretch of one run, in the order of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub run: RunKey,
    pub board: HaltId,
    pub alight: HaltId,
    pub joint: Joint,
}

/// Follows the queue back from the target.
pub fn trace(search: &Search, found: Found) -> Vec<Piece> {
    let (queue, mut pieces) = (&search.scratch.queue, Vec::with_capacity(4));
    let mut next = Some((found.segment, found.halt));
    while let Some((id, alight)) = next {
        let segment = queue[id];
        let joint;
        (joint, next) = match segment.origin {
            Origin::Start => (Joint::Start, None),
            Origin::Change(from, halt) => {
                (Joint::Change { is_via: queue[from].stage < segment.stage }, Some((from, halt)))
            }
            Origin::Seated(from) => (Joint::Seated, Some((from, search.frame.ends(queue[from].run).1))),
        };
        pieces.push(Piece { run: segment.run, board: segment.first.previous(), alight, joint });
    }
    pieces.reverse();
    pieces
}
