//! Alerts on journeys, on boards and in their list.

use insta::assert_snapshot;
use prost::encoding;

use super::*;
use crate::gtfs::realtime::{self, Message};
use crate::net::Keys;

fn field(tag: u32, content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::bytes::encode(tag, &content.as_ref().to_vec(), &mut bytes);
    bytes
}

/// An entity with an alert about one thing, which has the number `named` in an informed entity.
fn alert(named: u32, id: &str, effect: u8, header: &str, description: &str) -> Vec<u8> {
    let text = |tag, text: &str| field(tag, field(1, field(1, text)));
    let alert = [field(5, field(named, id)), vec![7 << 3, effect], text(10, header), text(11, description)];
    field(2, [field(1, id), field(5, alert.concat())].concat())
}

impl Rig {
    /// The demo with alerts on the first journey's line, on its origin, and on a line that it does not have.
    pub(super) fn with_alerts(width: u16, height: u16) -> Self {
        let launch = Launch { keys: Keys::new(&[], &["alerts.pb".into()]), ..Launch::default() };
        let mut rig = Self::launched(&launch, width, height).unwrap();
        let timetable = ENGINE.timetable();
        let ride = rig.planner().plan.selected().unwrap().journey.rides().next().unwrap().clone();
        let steps: String = (1..=30).map(|step| format!("Step {step}\n")).collect();
        let bytes = [
            field(1, []),
            alert(2, "elsewhere", 1, "No trams in another town", ""),
            alert(2, &ride.run.line().id, 3, "Signal fault: <b>expect delays</b>\u{1b}[2J\u{202e}", &steps),
            alert(5, &timetable.stop(ride.start().stop).id, 11, "The lift is out of order", "Use the ramp."),
        ];
        rig.reply(Reply::Live(0, Ok(realtime::read(timetable, &bytes.concat()).unwrap())));
        rig
    }
}

#[test]
fn screens() {
    let mut rig = Rig::with_alerts(80, 24);
    assert_snapshot!("plan", rig.screen());
    assert_snapshot!("list", rig.press("i").screen());
    assert_snapshot!("board", rig.press("3").screen());
}

#[test]
fn the_list_starts_with_the_selected_journeys_and_its_text_stays_text() {
    let mut rig = Rig::with_alerts(80, 24);
    rig.click("2 alerts").shows("Alerts · 1 of 3").shows("Step 1 ").lacks("Step 30");
    (0..30).fold(&mut rig, |rig, _| rig.press("J")).shows("Step 30").press("y");
    assert!(rig.copied[0].starts_with("Signal fault: <b>expect delays</b>\nStep 1\n"), "{:?}", rig.copied);
    rig.press("↓").shows("Use the ramp.").click("No trams").shows("not in this timetable · no service");
    rig.press("esc y");
    assert!(rig.copied[1].contains("alert: Signal fault: <b>expect delays</b>\n"), "{:?}", rig.copied);
}

#[test]
fn nothing_shows_once_there_are_none() {
    let mut rig = Rig::with_alerts(80, 24);
    rig.shows("⚠").shows("i alerts").press("i").reply(Reply::Live(0, Ok(Message::default())));
    rig.shows("Signal fault").press("esc").lacks("⚠").lacks("alert").press("3").lacks("⚠");
    rig.press("i").shows("The live data has no alerts");
    Rig::new(80, 24).press("i").shows("start with --realtime");
}

#[test]
fn they_draw_at_every_small_size() {
    for keys in ["1", "i", "3", "3 b", "3 enter"] {
        let mut rig = Rig::with_alerts(80, 24);
        rig.press(keys).is_slow = true;
        for (width, height) in [30, 44, 80].into_iter().flat_map(|width| (8..=14).map(move |height| (width, height))) {
            rig.send(Event::Resize(Size::new(width, height))).shows("╭");
        }
    }
}
