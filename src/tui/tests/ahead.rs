//! The tables that are worked out before they are asked for.

use super::*;

/// Has the planner take the table on screen for a slow one, and waits for what it does then.
fn read_for_a_while(rig: &mut Rig) {
    let plan = &mut rig.app.planner.as_mut().unwrap().plan;
    plan.journeys.held.as_mut().unwrap().1.as_mut().unwrap().took = Duration::from_secs(1);
    plan.looked_ahead_from = None;
    rig.reply(Reply::Prepared(Vec::new())).work(|_, queue| queue == Queue::Ahead);
}

#[test]
fn the_next_step_finds_its_table_ready_and_it_is_the_same() {
    for (before, step) in [("]", "]"), ("[", "["), ("]", "."), ("]", ","), ("d", "+"), ("d 5", "-")] {
        let [mut early, mut plain] = [(); 2].map(|()| Rig::new(120, 35));
        early.press(before);
        plain.press(before);
        read_for_a_while(&mut early);
        let kept = early.planner().plan.listings.count();
        early.press(step);
        plain.press(step);

        assert_eq!(early.planner().plan.listings.count(), kept, "{before} {step}");
        let journeys = |rig: &Rig| rig.planner().plan.rows().iter().map(|row| row.journey.clone()).collect::<Vec<_>>();
        assert!(!journeys(&plain).is_empty());
        assert_eq!(journeys(&early), journeys(&plain), "{before} {step}");
    }
}
