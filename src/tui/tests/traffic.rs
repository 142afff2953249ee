//! The Live view.

use insta::assert_snapshot;

use super::*;
use crate::advice::vehicles::Vehicle;
use crate::gtfs::realtime::{Message, VehicleReport};
use crate::gtfs::tests::Tables;
use crate::net::Keys;
use crate::timetable::{Change, Occupancy, OccupancyStatus, Position, Seconds};
use crate::tui::geometry::ground::Point;
use crate::tui::geometry::projection::Projection;
use crate::tui::message::Timer;

impl Rig {
    fn picked(&self) -> (Point, Vehicle) {
        let (point, vehicle) = self.planner().traffic.picked_vehicle().unwrap();
        (point, vehicle.clone())
    }

    /// Where the next frame puts the ground.
    fn projection(&mut self) -> Projection {
        self.frame();
        self.planner().traffic.backdrop.borrow().as_ref().unwrap().map.projection
    }

    fn click_on(&mut self, point: Point) -> &mut Self {
        let projection = self.projection();
        let (column, row) = projection.cell(point).unwrap();
        let (column, row) = (projection.area.x + column, projection.area.y + row);
        self.mouse(MouseEventKind::Down(MouseButton::Left), column, row);
        self.mouse(MouseEventKind::Up(MouseButton::Left), column, row)
    }

    /// Clicks on a train that has a good part of its way before it.
    fn pick_a_train(&mut self) -> &mut Self {
        let is_wanted = |vehicle: &Vehicle| {
            vehicle.line == ENGINE.timetable().find_line("S2") && vehicle.next_call.is_some_and(|call| call < 7)
        };
        let (point, _) = self.planner().traffic.vehicles.iter().find(|(_, vehicle)| is_wanted(vehicle)).unwrap();
        self.click_on(*point)
    }

    /// Lets a running clock move on by half a minute.
    fn half_a_minute(&mut self) -> &mut Self {
        self.send(Event::Timer(Timer::Clock(Duration::from_secs(1))))
    }
}

#[test]
fn screens() {
    let mut rig = Rig::new(80, 24);
    assert_snapshot!("live", rig.press("7").screen());
    assert_snapshot!("live_run", rig.send(Event::Resize(Size::new(120, 30))).press("→ d 5 enter enter").screen());
}

#[test]
fn a_picked_vehicle_is_delayed_from_its_next_stop_and_cancelled() {
    let mut rig = Rig::new(120, 35);
    rig.press("7")
        .lacks("late")
        .press("d")
        .shows("Pick a vehicle first")
        .press(">")
        .shows("No vehicle is known to be late");
    let (_, vehicle) = rig.press("→").picked();
    let run = vehicle.run.unwrap();
    let from_sequence = Some(run.call(vehicle.next_call.unwrap()).sequence);
    rig.press("d 5 enter").shows("1 late").shows(" +5");
    let delay = Change::Delay { run: run.name(), by: Seconds::minutes(5), from_sequence };
    assert_eq!(rig.planner().changes.engine.changes(), [delay]);
    assert_eq!(rig.press("esc >").picked().1.run.as_ref(), Some(&run));

    let count = rig.planner().traffic.vehicles.len();
    assert_eq!(rig.press("x").shows("· cancelled").planner().traffic.vehicles.len(), count - 1);
    assert_eq!(rig.press("x").lacks("cancelled").planner().traffic.vehicles.len(), count);
}

#[test]
fn a_second_click_opens_the_run_in_which_a_later_stop_can_be_chosen() {
    let mut rig = Rig::new(120, 35);
    let (point, vehicle) = rig.press("7").pick_a_train().picked();
    assert_eq!(rig.press("esc").click_on(point).lacks("delays from here").picked().1, vehicle);
    rig.click_on(point).shows("delays from here").press("↓ d 3 enter");
    let later = vehicle.run.unwrap().call(vehicle.next_call.unwrap() + 1).sequence;
    let changes = rig.planner().changes.engine.changes();
    assert!(matches!(changes, [Change::Delay { from_sequence, .. }] if *from_sequence == Some(later)), "{changes:?}");
    assert_eq!(rig.press("esc").lacks("delays from here").press("esc").planner().view, View::Live);
}

#[test]
fn the_map_holds_still_while_the_clock_runs_but_follows_a_picked_vehicle() {
    let mut rig = Rig::new(80, 24);
    let around_the_journey = rig.press("7").projection();
    assert!(rig.press("0").projection().metres_per_dot > around_the_journey.metres_per_dot);
    assert_eq!(rig.press("0 space").half_a_minute().projection(), around_the_journey);

    let (start, _) = rig.pick_a_train().press("+ + + + + + + + +").picked();
    let close = rig.projection();
    for _ in 0..8 {
        let (point, _) = rig.half_a_minute().picked();
        assert!(rig.projection().cell(point).is_some());
    }
    assert!(close.cell(start).is_some() && close.cell(rig.picked().0).is_none());
    let panned = rig.press("H H H H H H H H H H H H").projection();
    assert_eq!(rig.half_a_minute().projection(), panned);
}

#[test]
fn vehicles_go_on_moving_while_the_next_fleet_is_gathered() {
    let mut rig = Rig::new(80, 24);
    rig.press("7 space").is_slow = true;
    let fleets = |rig: &Rig| rig.waiting.iter().filter(|(queue, _)| *queue == Some(Queue::Fleet)).count();
    assert_eq!(fleets(rig.half_a_minute()), 0);
    rig.send(Event::Timer(Timer::Clock(Duration::from_secs(40))));
    assert_eq!((fleets(&rig), rig.planner().traffic.placed_at), (1, Some(rig.planner().present())));
    assert!(rig.press("]").shows("Vehicles…").planner().traffic.vehicles.is_empty());
}

#[test]
fn a_reported_vehicle_without_a_trip_is_told_from_the_others() {
    let launch = Launch { keys: Keys::new(&[], &["vehicles.pb".into()]), ..Launch::default() };
    let mut rig = Rig::launched(&launch, 120, 35).unwrap();
    let position = Position { latitude: 47.2, longitude: 9.35 };
    let report = VehicleReport {
        label: Some("4711".to_owned()),
        position: Some(position),
        occupancy: Occupancy::new(Some(OccupancyStatus::Full), None),
        made: Some(rig.now),
        ..VehicleReport::default()
    };
    rig.press("7")
        .lacks("reported")
        .reply(Reply::Live(0, Ok(Message { vehicles: [report].into(), ..Message::default() })));
    let point = rig.planner().world.network_map.point(position);
    rig.shows("◉ 1 reported").click_on(point).shows("Vehicle 4711 · on no known trip · full · reported position");
    rig.press("d").shows("on no trip of the timetable").press(".").shows("no longer on the map");
}

#[test]
fn a_timetable_without_positions_says_so() {
    let mut tables = Tables::sample();
    let stops = ["A", "H1", "H2", "B", "C", "P", "W"].map(|id| format!("{id},Stop {id}\n")).concat();
    tables.0.insert("stops.txt".to_owned(), format!("stop_id,stop_name\n{stops}").into());
    let mut rig = Rig::on(Engine::new(tables.import()), &Launch::default(), 80, 24).unwrap();
    rig.press("7").shows("gives no positions for these stops").press("+").shows("gives no positions for its stops");
}
