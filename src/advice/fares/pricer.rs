//! Decides which feed's fares, and which version of them, price each ride.

use super::classes::ByClass;
use super::fare::Fare;
use super::legs::Legs;
use super::payer::{Payer, Wallet};
use super::ride::WholeRide;
use super::transfers::{ByProduct, FareLeg};
use crate::engine::Journey;
use crate::timetable::Timetable;
use crate::timetable::fares::Tariff;

pub(crate) struct Pricer<'a> {
    timetable: &'a Timetable,
    /// There is one for each of the timetable's tariffs.
    wallets: Vec<Wallet>,
    has_chosen: bool,
}

impl<'a> Pricer<'a> {
    pub fn new(timetable: &'a Timetable, payer: &Payer) -> Self {
        let wallets = timetable.data.tariffs.iter().map(|tariff| Wallet::new(&tariff.v2, payer)).collect();
        Self { timetable, wallets, has_chosen: *payer != Payer::default() }
    }

    /// Whether the timetable has any fares.
    pub fn has_fares(&self) -> bool {
        !self.wallets.is_empty()
    }

    pub fn fares<'j>(&self, journeys: impl IntoIterator<Item = &'j Journey>) -> Vec<Option<Fare<'a>>> {
        journeys.into_iter().map(|journey| self.fare(journey)).collect()
    }

    /// Returns `None` if no ride of the journey has a fare.
    pub fn fare(&self, journey: &Journey) -> Option<Fare<'a>> {
        if !self.has_fares() {
            return None;
        }
        let mut fare = Fare::default();
        for rides in WholeRide::all(journey).chunk_by(|one, next| self.tariff(one) == self.tariff(next)) {
            match self.tariff(&rides[0]) {
                Some(index) => self.price(&self.timetable.data.tariffs[index], &self.wallets[index], rides, &mut fare),
                None => fare.unpriced.extend(rides.iter().map(|ride| ride.legs.clone())),
            }
        }
        for ticket in &mut fare.tickets {
            ticket.is_stand_in = self.has_chosen && ticket.medium.is_none() && ticket.category.is_none();
        }
        (!fare.tickets.is_empty()).then_some(fare)
    }

    /// Finds the index of the tariff that has all the lines of a ride.
    fn tariff(&self, ride: &WholeRide) -> Option<usize> {
        let has_lines = |tariff: &Tariff| ride.lines().all(|line| line.is_some_and(|it| tariff.lines.contains(&it)));
        self.timetable.data.tariffs.iter().position(has_lines)
    }

    fn price(&self, tariff: &'a Tariff, wallet: &Wallet, rides: &[WholeRide], fare: &mut Fare<'a>) {
        let by_class = ByClass { timetable: self.timetable, tariff };
        if !tariff.has_v2() {
            return by_class.price(rides, fare);
        }
        let by_product = ByProduct { tariff, wallet };
        let legs = Legs { timetable: self.timetable, fares: &tariff.v2 };
        let has_class = |rides: &[WholeRide]| {
            let mut trial = Fare::default();
            by_class.price(rides, &mut trial);
            trial.unpriced.is_empty()
        };
        let leg = |rides| {
            let rules = legs.rules(rides);
            let mut offers = by_product.offers(&rules, wallet.medium);
            // Another medium comes after v1, since feeds without rider categories put their concessions on cards.
            if offers.is_empty() && !rules.is_empty() && !has_class(rides) {
                let mut on_others = wallet.others.iter().map(|&medium| by_product.offers(&rules, Some(medium)));
                offers = on_others.find(|offers| !offers.is_empty()).unwrap_or_default();
            }
            FareLeg { rides, offers }
        };
        let legs: Vec<FareLeg> = rides.chunk_by(|one, next| legs.are_joined(one, next)).map(leg).collect();

        let mut rest = rides;
        for alike in legs.chunk_by(|one, next| one.offers.is_empty() == next.offers.is_empty()) {
            let (own, later) = rest.split_at(alike.iter().map(|leg| leg.rides.len()).sum());
            match alike[0].offers.is_empty() {
                true => by_class.price(own, fare),
                false => fare.tickets.extend(by_product.tickets(alike)),
            }
            rest = later;
        }
    }
}
