//! Random keys, clicks, pastes and sizes, with answers arriving late and out of step.

use fastrand::Rng;

use super::*;
use crate::app::text::format::Clock;
use crate::tui::jobs::shelf::ShelfNews;
use crate::tui::paint::theme::Depth;

const TEXTS: [&str; 16] = [
    "late",
    "zoom",
    "option",
    "aur",
    "zurich",
    "firn",
    "47.2,8.5",
    "91,181",
    "fri 8:30",
    "+400",
    "to end",
    "25:61",
    "甲府駅e\u{301}",
    "\u{1b}[31m\r\n\t",
    "1439",
    "👩‍👩‍👧",
];
/// More than dialogs can stack and views can hold open.
const MOST_ESCAPES: usize = 10;

/// Hands in what the jobs that the rig withholds might bring.
fn answer_downloads(rig: &mut Rig, random: &mut Rng) {
    let Some((queue, _)) = rig.withheld.pop_if(|_| random.bool()) else { return };
    let reply = match (queue, random.u8(..4)) {
        (Queue::Load, 0 | 1) => {
            rig.fail_to_load(find::lack_of_key());
            return;
        }
        (Queue::Catalogue, 0) => Reply::Catalogue(Err(random.choice(TEXTS).unwrap().to_owned())),
        (Queue::Catalogue, _) => find::catalogue(),
        (Queue::Edition, 0) => edition::next_edition(),
        (Queue::Edition, _) => Reply::Shelf(ShelfNews::Updated(Err(find::lack_of_key()))),
        _ => return,
    };
    rig.send(Event::Reply(rig.planner().generation, Box::new(reply)));
}

fn disturb(rig: &mut Rig, random: &mut Rng) {
    let Size { width, height } = rig.app.size;
    match random.u8(..100) {
        0..4 => {
            let (widest, highest) = random.choice([(3, 3), (45, 14), (200, 60), (200, 60)]).unwrap();
            rig.send(Event::Resize(Size::new(random.u16(1..=widest), random.u16(1..=highest))))
        }
        4..8 => rig.send(Event::Paste(random.choice(TEXTS).unwrap().repeat(random.choice([1, 1, 1, 300]).unwrap()))),
        8..11 => rig.write(random.choice(TEXTS).unwrap()),
        11..28 => {
            use MouseEventKind::*;
            let kinds = [
                Down(MouseButton::Left),
                Down(MouseButton::Left),
                Drag(MouseButton::Left),
                Up(MouseButton::Left),
                ScrollUp,
                ScrollDown,
            ];
            rig.mouse(random.choice(kinds).unwrap(), random.u16(..=width), random.u16(..=height))
        }
        28..32 => match random.choice(rig.app.timers()) {
            Some(timer) => rig.send(Event::Timer(timer)),
            None => rig.press("backspace"),
        },
        32..37 => {
            rig.press("ctrl-p").write(random.choice(["", "the", "run", "map", "option", "theme", "next"]).unwrap());
            (0..random.u8(..12)).fold(&mut *rig, |rig, _| rig.press("↓")).press("enter")
        }
        43..46 => {
            let (column, row) = (random.u16(..=width), random.u16(height / 2..=height));
            rig.press(random.choice(["Z", "m", "4"]).unwrap()).click_at(column, row)
        }
        42 => rig.press(random.choice(["F", "F", "E", "D"]).unwrap()),
        // Any key at all, whether or not it is bound here.
        37..42 => {
            let bindings = random.choice(keys::TABLE).unwrap().bindings;
            let names = random.choice(bindings).unwrap().names();
            rig.press(random.choice(names).unwrap())
        }
        _ => {
            let bindings = random.choice(rig.app.scopes()).unwrap().bindings();
            rig.press(random.choice(bindings.flat_map(keys::Binding::names).collect::<Vec<_>>()).unwrap())
        }
    };
    answer_downloads(rig, random);
    // Whole seasons are slow, so most are overtaken before they run.
    let is_patient = random.u8(..100) == 0;
    if random.u8(..3) > 0 {
        rig.work(|_, queue| is_patient || !matches!(queue, Queue::Season | Queue::NearestDay));
    }
}

#[test]
fn nothing_panics_and_esc_always_leads_back() {
    let seeds = std::env::var("ANYDAY_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let mut rig = match seed % 4 {
            1 => Rig::ending_in(3),
            2 => Rig::door_to_door(100, 30),
            3 => Rig::with_alerts(100, 30),
            _ => Rig::new(100, 30),
        };
        rig.is_slow = true;
        rig.app.display.depth = random.choice([Depth::None, Depth::Indexed, Depth::True]).unwrap();
        for step in 1..=400 {
            disturb(&mut rig, &mut random);
            let frame = rig.frame();
            assert!(
                frame.content.iter().all(|cell| !cell.symbol().contains(char::is_control)),
                "seed {seed}, step {step}"
            );
            if step % 100 == 0 {
                let is_awaited = |_: &Rig, queue| matches!(queue, Queue::Places | Queue::Feeds | Queue::Changes);
                let planner = (0..MOST_ESCAPES).fold(&mut rig, |rig, _| rig.press("esc").work(is_awaited)).planner();
                assert!(planner.dialogs.is_empty() && planner.view == View::Plan, "seed {seed}, step {step}");
                assert_eq!(
                    planner.changes.engine.changes(),
                    crate::tui::state::history::changes_of(planner.changes.history.entries())
                );
                assert!(rig.app.loading.is_none());
            }
        }
    }
}

#[test]
fn every_view_and_dialog_draws_at_every_small_size() {
    let mut rig = Rig::new(80, 24);
    rig.app.planner.as_mut().unwrap().user.settings.clock = Clock::Hours12;
    rig.press("→ d 1 0 enter o ↓ ↓ → esc F").reply(find::catalogue()).press("esc");
    for keys in [
        "1",
        "m",
        "Z",
        "2",
        "3",
        "3 enter",
        "4",
        "5",
        "6",
        "7",
        "7 → enter",
        "f",
        "t",
        "c",
        "d",
        "o",
        "A",
        "w",
        "S",
        "*",
        "T",
        "F z u r i c h tab",
        ":",
        "?",
        "q",
    ] {
        rig.press(keys).is_slow = true;
        for (width, height) in [1, 2, 29, 30, 31, 44, 69, 70, 80, 100]
            .into_iter()
            .flat_map(|width| (1..=16).map(move |height| (width, height)))
        {
            let screen = rig.send(Event::Resize(Size::new(width, height))).screen();
            assert!((width >= 30 && height >= 8) == screen.contains('╭'), "{keys} at {width}x{height}:\n{screen}");
        }
        rig.is_slow = false;
        rig.press("esc esc esc");
    }
}
