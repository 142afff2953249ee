//! Prices rides by Fares v1.

use std::slice;

use super::fare::{Cost, Fare, Ticket};
use super::ride::{WholeRide, entries_of, legs_of};
use crate::timetable::fares::{ClassRule, FareClass, FareZoneId, Tariff};
use crate::timetable::{StopId, Timetable};

#[derive(Clone, Copy)]
pub(super) struct ByClass<'a> {
    pub timetable: &'a Timetable,
    pub tariff: &'a Tariff,
}

/// The best way to pay for the rides from one on.
#[derive(Clone, Copy, Default)]
struct Cover<'a> {
    cost: Cost,
    /// The first ticket, unless the first ride has no fare, and the number of rides that it is for.
    class: Option<&'a FareClass>,
    rides: usize,
}

impl<'a> ByClass<'a> {
    /// Adds the cheapest ticket for all the rides or, if there is none, the cheapest several.
    pub fn price(self, rides: &[WholeRide], fare: &mut Fare<'a>) {
        if let Some(class) = self.cheapest(rides) {
            return fare.tickets.push(ticket(class, rides));
        }
        let mut best = vec![Cover::default(); rides.len() + 1];
        for first in (0..rides.len()).rev() {
            // The longest comes first, so that of two equal ways that with fewer tickets is taken.
            let counts = (1..=rides.len() - first).rev().filter(|&count| count < rides.len());
            let covers = counts.filter_map(|count| {
                let class = self.cheapest(&rides[first..first + count])?;
                Some(Cover { cost: self.cost(class) + best[first + count].cost, class: Some(class), rides: count })
            });
            let unpriced = Cover { cost: Cost::UNPRICED + best[first + 1].cost, class: None, rides: 1 };
            best[first] = covers.chain([unpriced]).min_by_key(|cover| cover.cost).unwrap_or(unpriced);
        }
        let mut first = 0;
        while first < rides.len() {
            let covered = &rides[first..first + best[first].rides];
            match best[first].class {
                Some(class) => fare.tickets.push(ticket(class, covered)),
                None => fare.unpriced.push(legs_of(covered)),
            }
            first += covered.len();
        }
    }

    fn cost(self, class: &FareClass) -> Cost {
        Cost::of(class.price, self.tariff.currency)
    }

    fn zone(self, stop: StopId) -> FareZoneId {
        entries_of(self.timetable, &self.tariff.v1.zones, stop).first().map_or(FareZoneId::BLANK, |entry| entry.1)
    }

    /// Finds the cheapest class of which one ticket covers all these rides.
    fn cheapest(self, rides: &[WholeRide]) -> Option<&'a FareClass> {
        let fares = self.tariff.has_v1().then_some(&self.tariff.v1)?;
        let ruled = self.cheapest_by_rules(rides);
        // Feeds keep old fares without their rules, and those would undercut every other.
        let is_ruled = |ride: &WholeRide| self.cheapest_by_rules(slice::from_ref(ride)).is_some();
        if ruled.is_some() || fares.without_rules.is_empty() || rides.iter().any(is_ruled) {
            return ruled;
        }
        let classes = fares.without_rules.iter().map(|&class| &fares.classes[class]);
        classes.filter(|class| self.is_valid_for(class, rides)).min_by_key(|class| self.cost(class))
    }

    fn cheapest_by_rules(self, rides: &[WholeRide]) -> Option<&'a FareClass> {
        let fares = &self.tariff.v1;
        let lines = rides.iter().flat_map(WholeRide::lines).flatten();
        let mut rules: Vec<ClassRule> = Vec::new();
        let destination = self.zone(rides.last()?.end.stop);
        for origin in with_blank(self.zone(rides.first()?.start.stop)) {
            let between = with_blank(destination).flat_map(|destination| fares.rules_between(origin, destination));
            rules.extend(between.filter(|rule| rule.line.is_none_or(|line| lines.clone().any(|own| own == line))));
        }
        rules.sort_by_key(|rule| rule.class);

        let covers = |rules: &&[ClassRule]| {
            self.is_valid_for(&fares.classes[rules[0].class], rides)
                && lines.clone().all(|line| rules.iter().any(|rule| rule.line.is_none_or(|own| own == line)))
                && self.passes_the_zones(rules, rides)
        };
        let classes = rules.chunk_by(|one, next| one.class == next.class).filter(covers);
        classes.map(|rules| &fares.classes[rules[0].class]).min_by_key(|class| self.cost(class))
    }

    /// Whether the rides keep to a class's transfers, time and operator.
    fn is_valid_for(self, class: &FareClass, rides: &[WholeRide]) -> bool {
        let time = rides[rides.len() - 1].start.departure - rides[0].start.departure;
        let mut lines = rides.iter().flat_map(WholeRide::lines).flatten();
        class.most_transfers.is_none_or(|most| rides.len() - 1 <= most as usize)
            && class.transfer_duration.is_none_or(|longest| time <= longest)
            && class.operator.is_none_or(|own| lines.all(|line| self.timetable.line(line).operator == Some(own)))
    }

    /// Whether the rides pass exactly the zones that these rules contain, if they name any.
    fn passes_the_zones(self, rules: &[ClassRule], rides: &[WholeRide]) -> bool {
        let contained = zone_set(rules.iter().map(|rule| rule.contains));
        contained.is_empty() || contained == zone_set(rides.iter().flat_map(WholeRide::stops).map(|it| self.zone(it)))
    }
}

/// Lists what a rule may say of a stop in this zone.
fn with_blank(zone: FareZoneId) -> impl Iterator<Item = FareZoneId> {
    [zone].into_iter().chain((zone != FareZoneId::BLANK).then_some(FareZoneId::BLANK))
}

fn zone_set(zones: impl Iterator<Item = FareZoneId>) -> Vec<FareZoneId> {
    let mut zones: Vec<FareZoneId> = zones.filter(|&zone| zone != FareZoneId::BLANK).collect();
    zones.sort_unstable();
    zones.dedup();
    zones
}

fn ticket<'a>(class: &'a FareClass, rides: &[WholeRide]) -> Ticket<'a> {
    let (price, legs) = (class.price, legs_of(rides));
    Ticket {
        id: &class.id,
        name: "",
        price,
        legs,
        medium: None,
        category: None,
        is_transfer: false,
        is_stand_in: false,
    }
}
