//! Works out the journey tables that the next key may ask for, while the user reads this one.

use std::time::Duration;

use chrono::{NaiveDateTime, TimeDelta};

use crate::advice::around::{Around, Timing};
use crate::base::progress::Progress;
use crate::timetable::Seconds;
use crate::tui::jobs::changes::ChangesQuestion;
use crate::tui::jobs::journeys::JourneysQuestion;
use crate::tui::jobs::{Pair, Question};
use crate::tui::message::{Effect, Queue};
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DelayDialog, Dialog};
use crate::tui::state::search::Search;

/// A table that comes sooner than this is not worth the work on others that may never be asked for.
const NOTICED: Duration = Duration::from_millis(15);

impl Planner {
    pub(super) fn look_ahead(&mut self) {
        let Some((shown, Ok(listing))) = &self.plan.journeys.held else { return };
        let delay = if let Some(Dialog::Delay(delay)) = self.dialogs.last() { Some(delay) } else { None };
        let from = (shown.clone(), delay.is_some());
        let is_settled = self.plan.journeys.current().is_some() && (delay.is_some() || self.dialogs.is_empty());
        if !is_settled
            || self.is_clock_running()
            || listing.took < NOTICED
            || self.plan.looked_ahead_from.as_ref() == Some(&from)
        {
            return;
        }
        let next = match delay {
            Some(delay) => self.other_delays(delay).map(|changes| (Some(changes), shown.around)).collect(),
            None => self.other_times(shown.around).map(|it| (None, it)).collect(),
        };
        let (shown, progress) = (shown.clone(), Progress::new());
        let watched = progress.clone();
        self.outbox.effects.push(Effect::Work(Queue::Ahead, progress, Box::new(move |_| list(shown, next, &watched))));
        self.plan.looked_ahead_from = Some(from);
    }

    fn other_delays<'a>(&'a self, delay: &'a DelayDialog) -> impl Iterator<Item = ChangesQuestion> + 'a {
        [1, -1, 2].into_iter().map(|minutes| {
            let entries = DelayDialog { by: delay.by + Seconds::minutes(minutes), ..delay.clone() }.entries();
            ChangesQuestion { entries, ..self.changes_question() }
        })
    }

    /// A day and half an hour each way. The step that was last taken comes first, as it is the likeliest again.
    fn other_times(&self, around: Around) -> impl Iterator<Item = Around> {
        let (search, timetable) = (&self.search, self.timetable());
        let mut steps = [1, -1].map(|days| search.date.and_time(search.time) + TimeDelta::days(days)).to_vec();
        if search.timing != Timing::LastOfDay {
            steps.extend([30, -30].map(|minutes| search.next_round_time(minutes)));
        }
        steps.retain(|wall| timetable.span().contains(&wall.date()));
        let pivot =
            |wall: &NaiveDateTime| Search { date: wall.date(), time: wall.time(), ..search.clone() }.pivot(timetable);
        let mut times: Vec<_> = steps.iter().map(pivot).collect();
        let last = self.plan.looked_ahead_from.as_ref().map(|(last, _)| last.around.at);
        times.sort_by_key(|&at| last.is_none_or(|last| at - around.at != around.at - last));
        times.into_iter().map(move |at| Around { at, ..around })
    }
}

/// Each table differs from the one `shown` in its time, or in the changes in force.
fn list(shown: JourneysQuestion, next: Vec<(Option<ChangesQuestion>, Around)>, progress: &Progress) {
    for (changes, around) in next.into_iter().take_while(|_| !progress.is_cancelled()) {
        let changed = |changes: ChangesQuestion| changes.answer(progress).map(|in_force| in_force.engine);
        if let Ok(engine) = changes.map_or(Ok(shown.pair.engine.clone()), changed) {
            // A table that fails will say so when it is asked for.
            let _ = shown.listings.get(&Pair { engine, ..shown.pair.clone() }, around, shown.selection);
        }
    }
}
