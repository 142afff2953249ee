//! Holds the search of all days against the search of each day, which is itself held to the slow search.
//!
//! Season questions are few, since the slow search takes long over them. This asks the two searches about the places
//! and wishes of every other question as well.

use std::collections::BTreeMap;

use anyday::{Engine, Moment, Progress};

use super::bridge::{self, Bridge};
use super::model::network::Network;
use super::model::question::Question;

#[derive(Clone, Copy, Debug, Default)]
pub struct AllDaysTally {
    pub days_with_a_journey: usize,
    pub stops_reached: usize,
}

pub fn check(network: &Network, engine: &Engine, question: &Question, tally: &mut AllDaysTally) -> Result<(), String> {
    let bridge = Bridge { network, timetable: engine.timetable() };
    match question {
        Question::Plan { from, to, wishes, .. } | Question::Season { from, to, wishes } if wishes.via.is_none() => {
            let (from, to, options) = (bridge.place(from), bridge.place(to), bridge.options(wishes));
            let (at_once, one_by_one) =
                match (engine.season(&from, &to, &options), engine.season_day_by_day(&from, &to, &options)) {
                    (Ok(at_once), Ok(one_by_one)) if at_once.len() == one_by_one.len() => (at_once, one_by_one),
                    (Err(one), Err(other)) if one == other => return Ok(()),
                    answers => return Err(format!("the two seasons differ: {answers:?}")),
                };
            tally.days_with_a_journey += at_once.iter().filter(|day| day.journeys > 0).count();
            let in_parts = engine.season_as_if_large(&from, &to, &options).map_err(|it| it.to_string())?;
            for (how, days) in [("at once", at_once), ("in parts", in_parts)] {
                if days != one_by_one {
                    let first = days.iter().zip(&one_by_one).find(|(one, other)| one != other);
                    return Err(format!("all days {how} differ from one by one: {first:#?}"));
                }
            }
            Ok(())
        }
        Question::Reach { from, at, budget, wishes } if wishes.via.is_none() => {
            let (from, budget, options) = (bridge.place(from), bridge::seconds(*budget), bridge.options(wishes));
            let zone = engine.timetable().zone_at(&from);
            let time = zone.local(Moment(*at)).time();
            let year =
                engine.reach_season(&from, time, budget, &options, &Progress::new()).map_err(|it| it.to_string())?;
            for date in year.dates() {
                let start = zone.moment(date.and_time(time));
                let that_day = engine.reach(&from, start, budget, &options).map_err(|it| it.to_string())?;
                let expected: BTreeMap<_, _> = that_day.iter().map(|it| (it.stop, it.arrival - start)).collect();
                let got: BTreeMap<_, _> = year.on(date).collect();
                if got != expected {
                    return Err(format!("on {date} at {time}, all days at once reach {got:?}, not {expected:?}"));
                }
                tally.stops_reached += got.len();
            }
            let never_reached = year.stops().find(|&stop| year.times_to(stop).all(|time| time.is_none()));
            never_reached.map_or(Ok(()), |stop| Err(format!("{stop:?} is listed, but never reached")))
        }
        _ => Ok(()),
    }
}
