//! Prices the legs of Fares v2 together, by the transfer rules between them.

use super::fare::{Cost, Ticket};
use super::payer::Wallet;
use super::ride::{WholeRide, legs_of};
use crate::base::sorted;
use crate::timetable::Moment;
use crate::timetable::fares::{
    FareProducts, LegGroupId, LegRule, MediumId, Money, Offer, ProductId, RideEvent, Tariff, TransferCharge,
    TransferFare,
};

/// A leg, with the cheapest offer of each group to which it may belong.
pub(super) struct FareLeg<'a, 'r> {
    pub rides: &'r [WholeRide<'r>],
    pub offers: Vec<(Option<LegGroupId>, &'a Offer)>,
}

impl FareLeg<'_, '_> {
    fn time(&self, event: RideEvent) -> Moment {
        match event {
            RideEvent::Departure => self.rides[0].start.departure,
            RideEvent::Arrival => self.rides[self.rides.len() - 1].end.arrival,
        }
    }
}

/// One way to pay for the legs so far.
#[derive(Clone)]
struct Way<'a> {
    standing: Standing,
    tickets: Vec<Ticket<'a>>,
}

/// All of a way that matters to the next transfer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    group: Option<LegGroupId>,
    /// The first of the legs that transfer rules have linked with the last one.
    first_leg: usize,
    /// The groups of the last transfer, and how often in a row that has been made.
    repeated: Option<([Option<LegGroupId>; 2], u32)>,
}

#[derive(Clone, Copy)]
pub(super) struct ByProduct<'a, 'w> {
    pub tariff: &'a Tariff,
    pub wallet: &'w Wallet,
}

impl<'a> ByProduct<'a, '_> {
    fn fares(self) -> &'a FareProducts {
        &self.tariff.v2
    }

    fn cost(self, offer: &Offer) -> Cost {
        Cost::of(offer.price, self.tariff.currency)
    }

    fn cheapest(self, product: ProductId, medium: Option<MediumId>) -> Option<&'a Offer> {
        let open = self.fares().products[product].iter().filter(|it| self.wallet.allows(self.fares(), it, medium));
        open.min_by_key(|offer| self.cost(offer))
    }

    /// Finds the cheapest offer on a medium for each group that these rules name.
    pub fn offers(self, rules: &[&LegRule], medium: Option<MediumId>) -> Vec<(Option<LegGroupId>, &'a Offer)> {
        let mut offers: Vec<_> =
            rules.iter().filter_map(|rule| Some((rule.group, self.cheapest(rule.product, medium)?))).collect();
        offers.sort_by_key(|&(group, offer)| (group, self.cost(offer)));
        offers.dedup_by_key(|&mut (group, _)| group);
        offers
    }

    /// Returns the cheapest tickets for legs that follow one another, and that each have an offer.
    pub fn tickets(self, legs: &[FareLeg<'a, '_>]) -> Vec<Ticket<'a>> {
        let mut ways: Vec<Way> = Vec::new();
        for (index, leg) in legs.iter().enumerate() {
            let mut longer = Vec::new();
            for &(group, offer) in &leg.offers {
                let afresh = |earlier: &[Ticket<'a>]| Way {
                    standing: Standing { group, first_leg: index, repeated: None },
                    tickets: earlier.iter().cloned().chain([self.ticket(offer, leg)]).collect(),
                };
                longer.extend(ways.is_empty().then(|| afresh(&[])));
                for way in &ways {
                    let count = longer.len();
                    self.add_transfers(way, &legs[..=index], (group, offer), &mut longer);
                    if longer.len() == count {
                        longer.push(afresh(&way.tickets));
                    }
                }
            }
            longer.sort_by_key(|way| (way.standing, self.total(way)));
            longer.dedup_by_key(|way| way.standing);
            ways = longer;
        }
        ways.into_iter().min_by_key(|way| self.total(way)).map_or_else(Vec::new, |way| way.tickets)
    }

    fn total(self, way: &Way) -> Cost {
        let costs = way.tickets.iter().map(|ticket| Cost::of(ticket.price, self.tariff.currency));
        costs.fold(Cost::default(), |sum, cost| sum + cost)
    }

    /// Adds a way for each transfer rule that leads from `way` into the last of the `legs`.
    fn add_transfers(
        self,
        way: &Way<'a>,
        legs: &[FareLeg],
        (group, offer): (Option<LegGroupId>, &'a Offer),
        ways: &mut Vec<Way<'a>>,
    ) {
        let Standing { first_leg, repeated, .. } = way.standing;
        let (first, last) = (&legs[first_leg], &legs[legs.len() - 1]);
        let groups = [way.standing.group, group];
        let count = 1 + repeated.filter(|&(before, _)| before == groups).map_or(0, |(_, count)| count);
        let open = self.rules_between(groups).iter().filter_map(|rule| {
            let is_in_time = rule.limit.is_none_or(|it| last.time(it.to) - first.time(it.from) <= it.duration);
            let extra = match rule.product {
                Some(product) => {
                    Some(self.cheapest(product, self.wallet.medium).or(self.cheapest(product, offer.medium))?)
                }
                None => None,
            };
            (is_in_time && rule.most_transfers.is_none_or(|most| count <= most)).then_some((rule, extra))
        });
        let most = |rule: &TransferFare| rule.most_transfers.unwrap_or(u32::MAX);
        let tightest = open.clone().map(|(rule, _)| most(rule)).min();
        for (rule, extra) in open.filter(|(rule, _)| Some(most(rule)) == tightest) {
            let mut tickets = way.tickets.clone();
            let is_first_transfer = first_leg + 2 == legs.len();
            self.pay(rule.charge, is_first_transfer, extra, self.ticket(offer, last), &mut tickets);
            ways.push(Way { standing: Standing { group, first_leg, repeated: Some((groups, count)) }, tickets });
        }
    }

    /// Changes the tickets so far as a transfer does, whose own product is `extra`. `next` is that of the next leg.
    fn pay(
        self,
        charge: TransferCharge,
        is_first_transfer: bool,
        extra: Option<&'a Offer>,
        next: Ticket<'a>,
        tickets: &mut Vec<Ticket<'a>>,
    ) {
        let Some(last) = tickets.last_mut() else { return };
        let extra = extra.map(|offer| Ticket { legs: next.legs.clone(), is_transfer: true, ..self.bare_ticket(offer) });
        match (charge, extra) {
            (TransferCharge::BesideBoth, extra) => tickets.extend(extra.into_iter().chain([next])),
            (TransferCharge::InsteadOfBoth, extra) if is_first_transfer => {
                let free = || Ticket { price: Money { minor: 0, ..last.price }, ..last.clone() };
                let legs = last.legs.start..next.legs.end;
                *last = Ticket { legs, is_transfer: false, ..extra.unwrap_or_else(free) };
            }
            (_, Some(extra)) => tickets.push(extra),
            (_, None) => last.legs.end = next.legs.end,
        }
    }

    /// Lists the rules for a transfer. A blank stands for every group that its column does not list.
    fn rules_between(self, [from, to]: [Option<LegGroupId>; 2]) -> &'a [TransferFare] {
        let FareProducts { transfer_rules: rules, listed_next_groups, .. } = self.fares();
        let from = from.filter(|&from| rules.binary_search_by_key(&Some(from), |rule| rule.from).is_ok());
        let to = to.filter(|to| listed_next_groups.binary_search(to).is_ok());
        sorted::with_key(rules, (from, to), |rule| (rule.from, rule.to))
    }

    fn ticket(self, offer: &'a Offer, leg: &FareLeg) -> Ticket<'a> {
        Ticket { legs: legs_of(leg.rides), ..self.bare_ticket(offer) }
    }

    fn bare_ticket(self, offer: &'a Offer) -> Ticket<'a> {
        Ticket {
            id: &offer.id,
            name: &offer.name,
            price: offer.price,
            legs: 0..0,
            medium: offer.medium.map(|medium| self.fares().media[medium].name.as_str()),
            category: offer.category.map(|category| self.fares().categories[category].name.as_str()),
            is_transfer: false,
            is_stand_in: false,
        }
    }
}
