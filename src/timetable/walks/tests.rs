//! The footpaths of the two headings, which are worked out apart.

use super::limits;
use crate::gtfs::tests::Tables;
use crate::timetable::{Id, PatternId, Stop, StopId, StopKind, Timetable};

fn timetables() -> [Timetable; 3] {
    let mut data = Tables::sample().import().data;
    let (platform, stop) =
        data.stops.entries().find(|(_, it)| it.kind == StopKind::Stop && it.parent.is_some()).unwrap();
    let area = Stop { id: "area".to_owned(), kind: StopKind::BoardingArea, parent: Some(platform), ..stop.clone() };
    data.patterns[PatternId(0)][0].stop = data.stops.push(area);
    data.options.walk_radius = 0.0;
    let demo = crate::demo::timetable("2026-07-04".parse().unwrap());
    [Tables::sample().import(), Timetable::new(data).unwrap(), demo]
}

#[test]
fn every_footpath_is_listed_alike_at_both_ends() {
    for timetable in timetables() {
        let list = |footpaths: &super::Footpaths, ends: fn(StopId, StopId) -> (StopId, StopId)| {
            let mut all = Vec::new();
            for stop in timetable.data.stops.ids() {
                for it in &footpaths[stop] {
                    all.push((
                        ends(stop, it.stop),
                        [it.least, it.most, it.on_foot, it.walk, it.step_free_walk, it.ordinary],
                    ));
                }
                let varying = footpaths[stop].iter().filter(|it| it.least != it.most).count();
                assert_eq!(footpaths.varying(stop).count(), varying, "stop {}", stop.index());
            }
            all.sort();
            all
        };
        let away = list(&timetable.walks.out, |own, other| (own, other));
        assert_eq!(away, list(&timetable.walks.into, |own, other| (other, own)));
        assert!((1..=limits::upper_bound(&timetable.data)).contains(&(away.len() as u64)));
    }
}
