//! The stops that a list of changes adds to a timetable.

use rustc_hash::FxHashMap;

use super::amendments::ChangeError;
use crate::timetable::{Change, NewStop, StopId, Timetable};

const MOST_OF_USER: usize = 1000;

/// The user's come first, so that their ids do not depend on live data.
pub struct NewStops<'a> {
    original: &'a Timetable,
    pub all: Vec<NewStop>,
    of_user: usize,
    by_id: FxHashMap<String, StopId>,
    /// What the stops of each live message have become, by the index of its change.
    of_message: FxHashMap<usize, Vec<StopId>>,
}

impl<'a> NewStops<'a> {
    pub fn of(timetable: &'a Timetable, changes: &[Change]) -> Result<Self, ChangeError> {
        let original = timetable.original();
        let mut stops =
            Self { original, all: Vec::new(), of_user: 0, by_id: <_>::default(), of_message: <_>::default() };
        for (index, change) in changes.iter().enumerate() {
            if let Change::AddStop(stop) = change {
                stops.check(stop).map_err(|cause| ChangeError { index, cause })?;
                stops.push(stop.clone());
                stops.of_user += 1;
            }
        }
        for (index, change) in changes.iter().enumerate() {
            if let Change::Live(updates) = change {
                let ids = updates.stops.iter().map(|stop| stops.add_live(stop)).collect();
                stops.of_message.insert(index, ids);
            }
        }
        Ok(stops)
    }

    /// Returns the stops that the live message at this index of the list has brought, in its own order.
    pub fn of_message(&self, index: usize) -> &[StopId] {
        &self.of_message[&index]
    }

    /// Returns the lowest id that a stop of live data can have.
    pub fn first_live(&self) -> StopId {
        self.original.new_stop_id(self.of_user)
    }

    fn check(&self, NewStop { id, name, position, .. }: &NewStop) -> Result<(), String> {
        let is_unfit = |text: &str| text.trim().is_empty() || text.contains(char::is_control);
        let (latitude, longitude) = (position.latitude, position.longitude);
        if is_unfit(id) {
            Err(format!("{id:?} cannot be a stop's id"))
        } else if self.is_taken(id) {
            Err(format!("there is a stop with the id {id:?} already"))
        } else if is_unfit(name) {
            Err(format!("{name:?} cannot be a stop's name"))
        } else if !position.is_on_earth() {
            Err(format!("{latitude},{longitude} is not on the earth: a latitude is within ±90, a longitude ±180"))
        } else if (latitude, longitude) == (0.0, 0.0) {
            Err("a new stop needs a position, and 0,0 stands for none".to_owned())
        } else if self.all.len() == MOST_OF_USER {
            Err(format!("at most {MOST_OF_USER} stops can be added"))
        } else {
            Ok(())
        }
    }

    fn is_taken(&self, id: &str) -> bool {
        self.by_id.contains_key(id) || self.original.find_stop(id).is_some()
    }

    /// Two sources may bring the same stop. Where an id means something else already, it gets a `+`.
    fn add_live(&mut self, stop: &NewStop) -> StopId {
        let mut stop = stop.clone();
        while self.is_taken(&stop.id) {
            let known = self.by_id.get(&stop.id).copied();
            let is_same = |&known: &StopId| self.original.new_stop_index(known).is_some_and(|it| self.all[it] == stop);
            if let Some(same) = known.filter(is_same) {
                return same;
            }
            stop.id.push('+');
        }
        self.push(stop)
    }

    fn push(&mut self, stop: NewStop) -> StopId {
        let id = self.original.new_stop_id(self.all.len());
        self.by_id.insert(stop.id.clone(), id);
        self.all.push(stop);
        id
    }
}
