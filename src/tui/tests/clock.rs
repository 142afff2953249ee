//! The clock: the real time, a played day, and what follows them.

use super::*;
use crate::timetable::Seconds;
use crate::tui::message::Timer;
use crate::tui::model::clock::Pace;

impl Rig {
    pub(super) fn at(date: &str, time: &str, width: u16, height: u16) -> Self {
        let launch = Launch { date: Some(date.into()), at: Some(time.into()), ..Launch::default() };
        Self::launched(&launch, width, height).unwrap()
    }

    /// So many real seconds pass, in one tick.
    pub(super) fn tick(&mut self, seconds: f64) -> &mut Self {
        self.send(Event::Timer(Timer::Clock(Duration::from_secs_f64(seconds))))
    }

    pub(super) fn present(&self) -> String {
        ENGINE.timetable().clock().local(self.planner().present()).format("%a %H:%M:%S").to_string()
    }

    fn wait_for_real(&mut self, minutes: i32) -> &mut Self {
        self.now = self.now + Seconds::minutes(minutes);
        self.send(Event::Timer(Timer::Redraw(Duration::ZERO)))
    }
}

#[test]
fn a_planner_opened_on_today_follows_the_real_time_until_another_is_chosen() {
    let mut rig = Rig::new(80, 24);
    assert_eq!(rig.app.timers(), [Timer::Redraw(Duration::from_secs(60))]);
    let second = rig.press("↓ ↓").selected();
    rig.wait_for_real(1).shows("now 08:01");
    assert_eq!(rig.selected(), second);

    rig.press("]").wait_for_real(5).shows("from 08:01");
    assert_eq!(rig.app.timers(), []);
    rig.press("n").wait_for_real(1).shows("Sat 4 Jul now 08:07");
    // The planner cannot know whether the user has left.
    assert!(rig.wait_for_real(60).planner().riding.is_none());
    assert_eq!(Rig::at("2026-07-04", "8:00", 80, 24).app.timers(), []);
}

#[test]
fn the_clock_runs_at_its_speed_pauses_and_steps() {
    let mut rig = Rig::at("2026-07-06", "9:00", 80, 24);
    rig.press("3 space").tick(0.25).tick(3.75).shows("▶ 09:02 30×").shows("2026, 09:02");
    assert_eq!(rig.press(")").tick(1.5).present(), "Mon 09:03:30");
    rig.press("space").tick(9.0).shows("‖ 09:03 60×");
    assert_eq!(rig.app.timers(), []);
    assert_eq!(rig.press("'").present(), "Mon 09:04:00");
    assert_eq!(rig.press("; ; ]").present(), "Tue 09:02:00");
    assert_eq!(rig.press("esc esc").planner().clock.pace, Pace::Off);
}

#[test]
fn the_clock_waits_for_a_dialog_and_ignores_a_date_that_was_only_tried() {
    let mut rig = Rig::at("2026-07-06", "9:00", 80, 24);
    rig.press("3 space").tick(1.0).press("c → →").tick(60.0);
    assert_eq!(rig.app.timers(), []);
    assert_eq!(rig.press("esc").tick(1.0).present(), "Mon 09:01:00");
}

#[test]
fn a_slow_search_is_not_overtaken_by_the_clock() {
    let mut rig = Rig::at("2026-07-06", "9:00", 80, 24);
    rig.is_slow = true;
    rig.press("3").work(|_, queue| queue == Queue::Board).press("space");
    (0..5).for_each(|_| _ = rig.tick(2.0));
    assert_eq!(rig.present(), "Mon 09:05:00");
    rig.shows("2026, 09:01").work(|_, queue| queue == Queue::Board).shows("2026, 09:05");
}

#[test]
fn the_selected_run_stays_selected_until_it_leaves() {
    let mut rig = Rig::at("2026-07-06", "9:00", 80, 24);
    let selected = |rig: &Rig| rig.planner().board.selected().unwrap().run.clone();
    let run = selected(rig.press("3 ↓ ↓ ↓ ↓ ↓ ↓"));
    let row = rig.planner().board.cursor.index;
    let first = &rig.planner().board.entries()[0];
    let minutes = (first.run.call(first.call).departure - rig.planner().present()).0 / 60 + 1;
    rig.press("space").tick(f64::from(2 * minutes));
    assert_eq!(selected(&rig), run);
    assert!(rig.planner().board.cursor.index < row);
}

#[test]
fn the_clock_crosses_midnight_and_the_repeated_hour_and_halts_at_the_end() {
    let mut rig = Rig::at("2026-10-24", "23:59", 120, 30);
    rig.press("3 space").tick(4.0).shows("Sun 25 Oct 00:01");
    rig.tick(2.0 * 149.0).shows("02:30 CEST").tick(2.0 * 60.0).shows("02:30 CET");
    let planner = rig.planner();
    assert_eq!(planner.board.board.asked.as_ref().unwrap().request.at, planner.present());

    let mut rig = Rig::at(&ENGINE.timetable().span().end().to_string(), "23:58", 80, 24);
    rig.press("3 space").tick(60.0).shows("‖ 23:59").shows("The clock has halted");
    assert_eq!(rig.app.timers(), []);
}
