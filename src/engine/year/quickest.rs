//! The least times between neighbouring stops, on which the lower bounds are measured.

use std::ops::RangeInclusive;

use super::layers::{Layer, Layers};
use super::tables::Hop;
use super::views::{View, Views};
use crate::engine::network::{Route, RouteStopId, RouteTripId};
use crate::timetable::Seconds;

pub struct Quickest<'a> {
    /// The routes that have any hop.
    pub routes: Vec<(&'a Layer, &'a Route)>,
    /// By slot.
    hops: Vec<Hop>,
}

impl<'a> Quickest<'a> {
    /// Takes the quickest runs of any day and hour.
    pub fn ever(layers: &'a Layers) -> Self {
        let mut quickest = Self::none(layers);
        for layer in layers.all() {
            let hops = layer.tables.hops();
            quickest.hops[layer.slot(RouteStopId(0))..][..hops.len()].copy_from_slice(hops);
            quickest.routes.extend(layer.tables.routes.routes.iter().map(|route| (layer, route)));
        }
        quickest
    }

    /// Takes only the hops that runs make within some hours of the days in view. A bus is far slower at noon than at
    /// night, and many lines run at only one of them.
    pub fn within<const W: usize>(views: &Views<'a, W>, hours: &RangeInclusive<Seconds>) -> Self {
        let mut quickest = Self::none(views.layers);
        let scheduled: Vec<&View<W>> = views.scheduled().map(|id| &views.all[id]).collect();
        quickest.add_layer(&views.layers.scheduled, &scheduled, hours);
        for added in views.all.iter().skip(scheduled.len()) {
            quickest.add_layer(added.layer, &[added], hours);
        }
        quickest
    }

    fn none(layers: &Layers) -> Self {
        Self { routes: Vec::new(), hops: vec![Hop::NONE; layers.slot_count] }
    }

    fn add_layer<const W: usize>(&mut self, layer: &'a Layer, views: &[&View<W>], hours: &RangeInclusive<Seconds>) {
        let routes = &*layer.tables.routes;
        for route in routes.routes.iter() {
            let mut has_hops = false;
            for view in views {
                let hours = *hours.start() - view.start..=*hours.end() - view.start;
                let begun = route.trip_ids().take_while(|&trip| routes.departure(trip, route.first) <= *hours.end());
                for trip in begun.filter(|&trip| !view.runs[routes.details[trip].days].is_empty()) {
                    has_hops |= self.add_run(layer, route, trip, &hours);
                }
            }
            if has_hops {
                self.routes.push((layer, route));
            }
        }
    }

    /// Takes in the hops of a run that lie within `hours` of its day. Returns whether there are any.
    fn add_run(&mut self, layer: &Layer, route: &Route, trip: RouteTripId, hours: &RangeInclusive<Seconds>) -> bool {
        let routes = &*layer.tables.routes;
        let trip = &routes.trips[trip];
        let calls = trip.offsets as usize..trip.offsets as usize + route.stop_count();
        let (arrivals, departures) = (&routes.arrivals[calls.clone()], &routes.departures[calls]);
        let (from, until) = (*hours.start() - trip.start, *hours.end() - trip.start);
        if arrivals[arrivals.len() - 1] < from {
            return false;
        }
        let hops = &mut self.hops[layer.slot(route.first)..][..arrivals.len()];
        let first = departures.partition_point(|&departure| departure < from) + 1;
        let end = arrivals.partition_point(|&arrival| arrival <= until);
        for call in first..end {
            hops[call].lower(arrivals[call - 1], departures[call - 1], arrivals[call]);
        }
        first < end
    }

    #[inline(always)]
    pub fn hop(&self, slot: usize) -> Hop {
        self.hops[slot]
    }
}
