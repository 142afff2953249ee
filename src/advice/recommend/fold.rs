//! Folds away the journeys that differ only marginally from a better one, or absurdly.

use super::candidate::Candidate;
use super::profile::Share;
use crate::advice::around::Around;
use crate::engine::{Journey, Run};
use crate::timetable::Seconds;

/// So much of the time that a rival gains at one end makes up for what it loses at the other, or in comfort.
const GAIN_COUNTS: Share = Share(15);
/// Changes and risk count for less here than in a recommendation, so that the list keeps a choice for the hurried.
const CHANGES_COUNT: Share = Share(50);
/// A journey with fewer changes stays unless it is slower by more than so much of its rival's length.
const WORTH_STAYING_SEATED: Share = Share(33);
/// A difference in time or in walking that nobody would choose a row by.
const MARGIN: Seconds = Seconds::minutes(5);

/// Tells for each candidate whether it is shown. The `chosen` one always is.
///
/// The better ones are taken first, and only one that is shown can fold another. So whatever is folded has a stand-in.
pub(super) fn shown(candidates: &[Candidate], around: &Around, chosen: Option<usize>) -> Vec<bool> {
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_cached_key(|&index| (Some(index) != chosen, candidates[index].own_cost(), index));
    let mut is_shown = vec![false; candidates.len()];
    let mut kept: Vec<&Candidate> = Vec::new();
    for index in order {
        let candidate = &candidates[index];
        let is_answer = around.is_answered_by(&candidate.journey);
        let stands_in =
            |rival: &&Candidate| (!is_answer || around.is_answered_by(&rival.journey)) && gives_way(candidate, rival);
        if !kept.iter().any(stands_in) {
            is_shown[index] = true;
            kept.push(candidate);
        }
    }
    is_shown
}

/// Whether a traveller who takes `rival` in place of `candidate` loses nothing worth a row.
pub(super) fn gives_way(candidate: &Candidate, rival: &Candidate) -> bool {
    let (own, other) = (&candidate.journey, &rival.journey);
    let ends = [other.departure - own.departure, own.arrival - other.arrival];
    let gained = ends[0].max(Seconds::ZERO) + ends[1].max(Seconds::ZERO);
    let lost = gained - ends[0] - ends[1];
    if own.transfers < other.transfers && gained <= WORTH_STAYING_SEATED.of(other.duration()) {
        return false;
    }
    let burden = |it: &Candidate| CHANGES_COUNT.of(it.changes + it.usual_risk) + it.effort;
    if lost <= burden(candidate) - burden(rival) + GAIN_COUNTS.of(gained) {
        return true;
    }
    let is_no_easier = own.transfers >= other.transfers && rival.walking - candidate.walking <= MARGIN;
    let is_much_the_same = other.is_on_foot() || main_run(own) == main_run(other);
    is_no_easier && (lost == Seconds::ZERO || lost <= MARGIN && is_much_the_same)
}

/// The run on which a journey spends the longest.
fn main_run(journey: &Journey) -> Option<&Run> {
    journey.rides().max_by_key(|ride| ride.end().arrival - ride.start().departure).map(|ride| &ride.run)
}
