//! Holds to the slow search what changes are said to do: to connections, and to the places in reach.

use std::collections::BTreeMap;
use std::ops::Range;

use anyday::impact_testing::{Found, Probe};
use anyday::places::PlaceIndex;
use anyday::{Engine, Moment};

use super::bridge::{Bridge, find_run, naive, seconds};
use super::model::change::Change;
use super::model::clock::{HOUR, Instant, Secs};
use super::model::connections::{Connection, Side};
use super::model::network::{Network, StopIx};
use super::model::question::{Place, Question, When, Wishes};
use super::model::search::Rider;
use super::model::world::World;

/// The slow search takes too long over more pairs of runs.
const MOST_PAIRS: usize = 5000;

/// What the comparisons came across, to show that they test something.
#[derive(Clone, Copy, Debug, Default)]
pub struct ImpactTally {
    pub broken: usize,
    pub made: usize,
    pub of_live_updates: usize,
    pub places: usize,
}

/// Asks about all changes, about the last of them, and about the first live update.
pub fn check(
    network: &Network,
    engine: &Engine,
    changes: &[Change],
    questions: &[Question],
    tally: &mut ImpactTally,
) -> Result<(), String> {
    let Some(last) = changes.len().checked_sub(1) else { return Ok(()) };
    let live = changes.iter().position(|change| matches!(change, Change::Live(updates) if !updates.is_empty()));
    let mut subjects = vec![(0..last + 1, None), (last..last + 1, None)];
    subjects.dedup();
    subjects.extend(live.map(|live| (live..live + 1, Some(0))));

    let index = PlaceIndex::new(engine.timetable());
    let bridge = Bridge { network, timetable: engine.timetable() };
    let mut places: Vec<StopIx> = (0..network.stops.len()).collect();
    for (stop, _) in engine.timetable().stops() {
        places[bridge.stop_index(stop)] = bridge.stop_index(index.place_of(stop).map_or(stop, |place| place.stops[0]));
    }
    let after = World::new(network, changes).expect("the case is valid");
    // The engine's list starts with the new stops.
    let offset = engine.changes().len() - changes.len();
    for (range, update) in subjects {
        let Some(before) = World::new(network, &without(changes, range.clone(), update)) else { continue };
        let probe = Probe::new(engine, &index, range.start + offset..range.end + offset, update);
        let comparison = Comparison { bridge, probe, before: &before, after: &after, places: &places };
        let about = |fault| format!("changes {range:?}, update {update:?}: {fault}");
        let [broken, made] = comparison.check_connections().map_err(about)?;
        tally.broken += broken;
        tally.made += made;
        tally.of_live_updates += if update.is_some() { broken + made } else { 0 };
        if let Some((from, at, budget, wishes)) = questions.iter().find_map(outset) {
            tally.places += comparison.check_places(from, at, budget, wishes).map_err(about)?;
        }
    }
    Ok(())
}

fn without(changes: &[Change], range: Range<usize>, update: Option<usize>) -> Vec<Change> {
    let mut others = changes.to_vec();
    match (&mut others[range.start], update) {
        (Change::Live(updates), Some(update)) => _ = updates.remove(update),
        _ => _ = others.drain(range),
    }
    others
}

fn outset(question: &Question) -> Option<(&Place, Instant, Secs, &Wishes)> {
    let outset = match question {
        Question::Reach { from, at, budget, wishes } => (from, *at, *budget, wishes),
        Question::Plan { from, when: When::DepartAt(at), wishes, .. } => (from, *at, 3 * HOUR, wishes),
        _ => return None,
    };
    outset.3.via.is_none().then_some(outset)
}

struct Comparison<'a> {
    bridge: Bridge<'a>,
    probe: Probe<'a>,
    before: &'a World<'a>,
    after: &'a World<'a>,
    places: &'a [StopIx],
}

impl Comparison<'_> {
    /// Returns how many are broken and made on the day of the last run that differs.
    fn check_connections(&self) -> Result<[usize; 2], String> {
        let wishes = Wishes::default();
        let riders = [self.before, self.after].map(|world| Rider::new(world, &wishes));
        let [before, after] = riders.each_ref().map(|rider| Side { rider, places: self.places });
        let Some(date) = after.differing(before, None).last().map(|run| run.id.date) else { return Ok([0; 2]) };
        let runs = after.differing(before, Some(date));
        if runs.len() * self.after.runs.len() > MOST_PAIRS {
            return Ok([0; 2]);
        }
        let [broken, made] = self.probe.connections(naive(date));
        let check = |name: &str, here: Side, there: Side, found: &[Found]| {
            let world = here.rider.world;
            let runs: Vec<_> = runs.iter().filter_map(|run| world.find(&run.id)).collect();
            let mut expected = here.only_here(there, &runs);
            let mut found = found.iter().map(|it| in_model(world, it)).collect::<Result<Vec<_>, _>>()?;
            expected.sort();
            found.sort();
            let only = |these: &[Connection], others: &[Connection]| -> Vec<_> {
                let extra = these.iter().filter(|it| !others.contains(it));
                extra
                    .map(|it| format!("{:?} to {:?}: {it:?}", world.runs[it.off.0].id, world.runs[it.on.0].id))
                    .collect()
            };
            if found == expected {
                Ok(found.len())
            } else {
                Err(format!(
                    "{name} on {date}: missing {:#?}, too many {:#?}",
                    only(&expected, &found),
                    only(&found, &expected)
                ))
            }
        };
        Ok([check("broken", before, after, &broken)?, check("made", after, before, &made)?])
    }

    /// Returns how many places are reached at another minute.
    fn check_places(&self, from: &Place, at: Instant, budget: Secs, wishes: &Wishes) -> Result<usize, String> {
        let bridge = self.bridge;
        // Which requests are refused is checked with the reach itself.
        let Ok(found) = self.probe.places(&bridge.place(from), Moment(at), seconds(budget), &bridge.options(wishes))
        else {
            return Ok(0);
        };
        let mut arrivals: BTreeMap<StopIx, [Option<Instant>; 2]> = BTreeMap::new();
        for (side, world) in [self.before, self.after].into_iter().enumerate() {
            for (stop, arrival, _) in Rider::new(world, wishes).reach(from, at, budget + 4 * HOUR) {
                let known = &mut arrivals.entry(self.places[stop]).or_default()[side];
                *known = Some(known.map_or(arrival, |known| known.min(arrival)));
            }
        }
        if let Place::Stops(own) = from {
            own.iter().for_each(|&stop| _ = arrivals.remove(&self.places[stop]));
        }
        arrivals.retain(|_, both| both.iter().flatten().any(|&arrival| arrival <= at + budget));
        let minute = |arrival: Option<Instant>| arrival.map_or(Instant::MAX, |arrival| arrival.div_euclid(60));
        let later = arrivals.iter().filter(|(_, [before, after])| minute(*after) > minute(*before));
        let sooner = arrivals.iter().filter(|(_, [before, after])| minute(*after) < minute(*before));
        let expected: [BTreeMap<StopIx, _>; 2] = [
            later.map(|(&place, &both)| (place, both)).collect(),
            sooner.map(|(&place, &both)| (place, both)).collect(),
        ];
        let found: [BTreeMap<StopIx, _>; 2] = found.map(|list| {
            let instant = |moment: Option<Moment>| moment.map(|moment| moment.0);
            list.into_iter()
                .map(|(stop, before, after)| (bridge.stop_index(stop), [before, after].map(instant)))
                .collect()
        });
        if found == expected {
            Ok(expected.iter().map(BTreeMap::len).sum())
        } else {
            Err(format!("from {from:?} at {at}, later and sooner are {expected:?}, not {found:?}"))
        }
    }
}

fn in_model(world: &World, found: &Found) -> Result<Connection, String> {
    Ok(Connection {
        off: (find_run(world, &found.feeder.run)?, found.feeder.call),
        on: (find_run(world, &found.onward.run)?, found.onward.call),
        spare: found.spare.0.into(),
        missed_by: found.missed_by.map(|time| time.0.into()),
        wait: found.wait.map(|time| time.0.into()),
    })
}
