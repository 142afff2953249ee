//! The demonstration that plays by itself: one scene after another, until a key is pressed.

use chrono::Timelike;

use crate::advice::start::MORNING;
use crate::timetable::Moment;
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::jobs::Answered;
use crate::tui::jobs::scene::{Scene, SceneQuestion};
use crate::tui::model::clock::Pace;
use crate::tui::model::{Planner, Tone};

/// From this hour on, the next scene plays in the morning again.
const EVENING: u32 = 19;

impl Planner {
    pub(super) fn start_demonstration(&mut self) {
        self.changes.simulation.is_disposable = true;
        self.show(View::Live);
        self.set_pace(Pace::Running);
    }

    /// The clock and the simulation go on as they are.
    pub(super) fn end_demonstration(&mut self) {
        self.demonstration = None;
        let [clock, plan, quit] = [Action::RunClock, Action::Show(View::Plan), Action::Quit].map(key_for);
        self.tell(Tone::Done, format!("Over to you: {clock} pauses, {plan} shows the journey, and {quit} quits"));
    }

    pub(super) fn awaits_scene(&self) -> bool {
        self.demonstration.is_some() && self.riding.is_none()
    }

    pub(super) fn ask_for_scene(&mut self) {
        let Some(demonstration) = &self.demonstration else { return };
        if !self.awaits_scene() || self.changes.awaits_engine {
            return;
        }
        let (from, to) = (self.search.from.clone(), self.search.to.clone());
        let question = SceneQuestion {
            world: self.world.clone(),
            engine: self.changes.engine.clone(),
            options: self.listed_pair().options,
            number: demonstration.scenes,
            at: if demonstration.scenes == 0 { self.present() } else { self.time_for_a_scene() },
            ends: match demonstration.scenes {
                0 => Some([from, to]),
                _ => demonstration.keeps_places.then_some([to, from]),
            },
            is_named: demonstration.keeps_places,
        };
        self.ask(question, |planner| &mut planner.demonstration.as_mut().expect("it has just asked").next);
    }

    /// The present by day, and else the next morning that the timetable has.
    fn time_for_a_scene(&self) -> Moment {
        let (zone, span) = (self.timetable().zone_at(&self.search.from.place), self.timetable().span());
        let local = zone.local(self.present());
        if local.hour() < EVENING {
            return self.present();
        }
        let date = local.date_naive().succ_opt().filter(|date| span.contains(date)).unwrap_or(*span.start());
        zone.moment(date.and_time(MORNING))
    }

    pub(super) fn receive_scene(&mut self, (question, scene): Answered<SceneQuestion>) {
        let Some(demonstration) = self.demonstration.as_mut().filter(|it| it.next.asked.as_ref() == Some(&question))
        else {
            return;
        };
        demonstration.scenes += 1;
        self.changes.simulation.is_on = true;
        let Some(Scene { ends, journey, speed, start, mishap, mishap_at }) = scene else {
            self.demonstration = None;
            return self.refuse("No journey with a connection to break was found; --from and --to can name one");
        };
        if question.is_named && question.ends.is_some_and(|named| named != ends) {
            demonstration.keeps_places = false;
            self.tell(Tone::Remark, "No journey between the named places has a rescue now, so this is another");
        } else {
            self.notice = None;
        }
        [self.search.from, self.search.to] = ends;
        self.clock.speed = speed;
        self.set_clock(Pace::Running, start);
        self.set_off(journey);
        self.traffic.fitted_to = None;
        self.changes.simulation.plotted = Some(mishap);
        self.changes.simulation.due = Some(mishap_at);
    }
}
