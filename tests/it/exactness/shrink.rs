//! Makes a failing case smaller, a piece at a time, for as long as it still fails.

use super::case::{Case, Tally};
use super::model::change::Change;
use super::model::network::{Call, Service};
use super::model::question::{Question, Wishes};

/// Each takes away the piece with the given number, and gives `None` once there are no more.
const CUTS: &[fn(&mut Case, usize) -> Option<()>] = &[
    |case, n| (case.setups.len() > 1).then(|| remove(&mut case.setups, n))?,
    |case, n| remove(&mut case.stages, n),
    |case, n| case.stages.get_mut(n).map(|stage| stage.questions.clear()),
    |case, n| remove_among(case.stages.iter_mut().map(|stage| &mut stage.questions), n),
    |case, n| remove_among(case.stages.iter_mut().map(|stage| &mut stage.changes), n),
    |case, n| {
        let changes = case.stages.iter_mut().flat_map(|stage| &mut stage.changes);
        remove_among(changes.filter_map(|it| if let Change::Live(updates) = it { Some(updates) } else { None }), n)
    },
    |case, n| remove(&mut case.network.trips, n),
    |case, n| remove(&mut case.network.rows, n),
    |case, n| remove(&mut case.network.links, n),
    |case, n| remove(&mut case.network.pathways, n),
    |case, n| case.network.trips.get_mut(n).map(|trip| trip.frequencies.clear()),
    |case, n| remove_among(case.network.trips.iter_mut().map(|trip| &mut trip.calls).filter(|it| it.len() > 2), n),
    |case, n| {
        let call: &mut Call = case.network.trips.iter_mut().flat_map(|trip| &mut trip.calls).nth(n)?;
        (call.pickup_type, call.drop_off_type) = (0, 0);
        Some(())
    },
    |case, n| {
        let trips = &mut case.network.trips;
        let short = trips.iter_mut().filter(|trip| trip.service.dates().len() < 15);
        short.for_each(|trip| trip.service = Service { added: trip.service.dates(), ..Service::default() });
        let listed = trips.iter_mut().map(|trip| &mut trip.service).filter(|service| service.weekly.is_none());
        remove_among(listed.map(|service| &mut service.added).filter(|dates| dates.len() > 1), n)
    },
    |case, n| {
        let questions = case.stages.iter_mut().flat_map(|stage| &mut stage.questions);
        let mut wishes = questions.filter_map(|question| match question {
            Question::Plan { wishes, .. } | Question::Season { wishes, .. } | Question::Reach { wishes, .. } => {
                Some(wishes)
            }
            Question::Board { .. } => None,
        });
        wishes.nth(n / DROP_WISH.len()).map(DROP_WISH[n % DROP_WISH.len()])
    },
];

const DROP_WISH: &[fn(&mut Wishes)] = &[
    |wishes| wishes.max_transfers = None,
    |wishes| wishes.extra_change = 0,
    |wishes| wishes.modes = None,
    |wishes| wishes.avoid_lines.clear(),
    |wishes| wishes.avoid_operators.clear(),
    |wishes| wishes.via = None,
    |wishes| wishes.step_free = Default::default(),
    |wishes| wishes.bicycle = Default::default(),
    |wishes| wishes.max_walk = None,
    |wishes| wishes.end_walk = None,
    |wishes| wishes.avoid_stops.clear(),
];

fn remove<T>(list: &mut Vec<T>, index: usize) -> Option<()> {
    (index < list.len()).then(|| drop(list.remove(index)))
}

/// Counts through the lists as if they were one.
fn remove_among<'a, T: 'a>(lists: impl Iterator<Item = &'a mut Vec<T>>, mut index: usize) -> Option<()> {
    for list in lists {
        if index < list.len() {
            return remove(list, index);
        }
        index -= list.len();
    }
    None
}

/// The smaller case and its fault.
pub fn shrink(mut case: Case, mut fault: String) -> (Case, String) {
    // A second pass takes what the cuts of the first have freed.
    for cut in CUTS.iter().chain(CUTS) {
        let count = (0..).take_while(|&piece| cut(&mut case.clone(), piece).is_some()).count();
        for piece in (0..count).rev() {
            let mut smaller = case.clone();
            if cut(&mut smaller, piece).is_some()
                && smaller.is_valid()
                && let Err(still) = smaller.run(&mut Tally::default())
            {
                (case, fault) = (smaller, still);
            }
        }
    }
    (case, fault)
}
