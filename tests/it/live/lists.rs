//! A list of changes that is edited at its end comes to the same as that list given at once.

use anyday::{BoardKind, Change, Engine, ExtraCall, ExtraTrip, RunName, Seconds};
use fastrand::Rng;

use super::{Live, MONDAY, clock, june, scheduled, update};

fn random_change(random: &mut Rng) -> Change {
    let date = june(random.choice([1, 1, 2, 30]).unwrap());
    let until = random.choice([date, june(2), june(30)]).unwrap();
    let run = RunName::new(random.choice(["T", "L", "N", "N", "X", "X+", "Y"]).unwrap(), date);
    let by = Seconds::hours(random.i32(-24..=24));
    match random.u8(..8) {
        0..=2 => Change::delay(run, by),
        3 => Change::delay_from(run, by, random.choice([2, 30]).unwrap()),
        4 => Change::cancel(run),
        5 => Change::close_stop(random.choice(["A", "B", "B1"]).unwrap(), date, until),
        6 => Change::suspend_line(random.choice(["rail", "bus"]).unwrap(), date, until),
        _ => {
            let calls =
                vec![ExtraCall::new("A", clock("9:00")), ExtraCall::new("B1", Seconds::hours(random.i32(8..99)))];
            let mut extra = ExtraTrip::new(run.trip, date, calls);
            extra.until = until;
            Change::AddTrip(extra)
        }
    }
}

/// The boards of the days on and around the changes, among them those that are refused as outside the timetable.
fn boards(engine: &Engine) -> Vec<String> {
    let mut boards = Vec::new();
    for day in [-2, -1, 0, 1, 2, 29, 30, 31, 32, 33] {
        let start = MONDAY + Seconds::hours(24 * day);
        for (stop, kind) in [("A", BoardKind::Departures), ("B", BoardKind::Arrivals)] {
            let place = engine.timetable().find_stop(stop).unwrap().into();
            let board = engine.board(&place, kind, start, start + clock("23:59")).map(|entries| {
                let rows = entries.into_iter().map(|it| (it.run.name(), it.run.is_cancelled(), it.run.call(it.call)));
                rows.collect::<Vec<_>>()
            });
            boards.push(format!("{board:?}"));
        }
    }
    boards
}

#[test]
fn pushing_and_truncating_equal_a_fresh_list() {
    let stops = [r#"stop_id: "A" departure { time: @10:05 }"#, r#"stop_id: "B2" arrival { time: @10:15 }"#];
    let new = update(r#"trip_id: "X" schedule_relationship: NEW"#, &stops);
    let live = Live::new(&[&new, r#"trip { trip_id: "T" } delay: 60"#]).engine;
    let mut random = Rng::with_seed(3);
    let [mut accepted, mut refused] = [0, 0];
    for start in [scheduled(), live].iter().cycle().take(20) {
        let mut engine = start.clone();
        let mut list = engine.changes().to_vec();
        for _ in 0..20 {
            let earlier = random.bool().then(|| (engine.clone(), boards(&engine)));
            if random.u8(..5) == 0 {
                list.truncate(list.len().saturating_sub(random.usize(1..3)));
                engine.truncate_changes(list.len()).unwrap();
            } else {
                let new: Vec<Change> = (0..random.u8(1..3)).map(|_| random_change(&mut random)).collect();
                let longer = [&list[..], &new].concat();
                let holds = start.with_changes(&longer).is_ok_and(|fresh| fresh.waiting_changes().is_empty());
                assert_eq!(engine.push_changes(&new).is_ok(), holds, "{longer:?}");
                if holds {
                    list = longer;
                    accepted += 1;
                } else {
                    refused += 1;
                }
            }
            assert_eq!(engine.changes(), list);
            assert_eq!(boards(&engine), boards(&start.with_changes(&list).unwrap()), "{list:?}");
            if let Some((clone, before)) = earlier {
                assert_eq!(boards(&clone), before);
            }
        }
    }
    assert!(accepted > 50 && refused > 50, "{accepted} accepted, {refused} refused");
}
