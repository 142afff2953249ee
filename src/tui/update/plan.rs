//! The Plan view's keys.

use crate::advice::journeys::is_same_way;
use crate::advice::listing::Selection;
use crate::advice::recommend;
use crate::advice::rows::{Fate, Row};
use crate::advice::times::scheduled_departure;
use crate::advice::walks::WalkWays;
use crate::app::report::export::Format;
use crate::engine::{Engine, Journey, Step};
use crate::tui::input::action::Action;
use crate::tui::jobs::files::JourneyToExport;
use crate::tui::jobs::journeys::JourneysQuestion;
use crate::tui::jobs::{Answered, Pair};
use crate::tui::message::Effect;
use crate::tui::model::dialog::{Dialog, PickerPurpose};
use crate::tui::model::views::{MapFocus, UpdateCost};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::shared::Shared;

/// Where the selection goes when the list is another.
enum Followed {
    Same(usize),
    Nearest(usize),
}

impl Planner {
    pub(super) fn act_in_plan(&mut self, action: Action) -> bool {
        let plan = &mut self.plan;
        match action {
            Action::Scroll(rows) => plan.detail_scroll.by(rows.into()),
            Action::Left => self.pick_ride(self.plan.ride.saturating_sub(1)),
            Action::Right => self.pick_ride(self.plan.ride + 1),
            Action::Accept => plan.shows_stops = !plan.shows_stops,
            Action::Switch => {
                plan.shows_map = !plan.shows_map;
                plan.map.is_large = false;
                self.point.picked = None;
            }
            Action::Back if plan.shows_map || plan.shows_stops || plan.map.focus != MapFocus::Journey => {
                (plan.shows_map, plan.shows_stops) = (false, false);
                plan.map = Default::default();
            }
            Action::NextWalk => self.show_next_walk(),
            Action::Zoom(_) | Action::Pan(..) | Action::Fit => self.act_on_journey_map(action),
            Action::OtherRun(steps) => self.ask_for_other_run(if steps < 0 { Step::Earlier } else { Step::Later }),
            Action::Unfold => plan.shows_all = !plan.shows_all,
            Action::Delay | Action::More | Action::Less | Action::Cancel => match plan.picked_ride() {
                Some(ride) => {
                    let run = ride.run.clone();
                    self.disrupt(&run, 0, action);
                }
                None => self.refuse("There is no ride to pick"),
            },
            Action::Copy => self.copy_journey(),
            Action::Export if self.journey_to_export().is_some() => self.open_picker(PickerPurpose::Export),
            Action::Export => {}
            _ => {
                return action
                    .rows(self.plan.cursor.page())
                    .map(|rows| self.move_among_journeys(rows, action))
                    .is_some();
            }
        }
        true
    }

    /// The places, with the options under which every listed journey can be made.
    pub(super) fn listed_pair(&self) -> Pair {
        let pair = self.pair();
        if self.plan.shows_all { pair } else { Pair { options: recommend::widened(&pair.options), ..pair } }
    }

    fn pick_ride(&mut self, ride: usize) {
        let ride = ride.min(self.plan.selected().map_or(0, |row| row.journey.rides().count().saturating_sub(1)));
        if std::mem::replace(&mut self.plan.ride, ride) != ride {
            self.plan.detail_scroll = Default::default();
        }
    }

    pub(super) fn select_journey(&mut self, index: usize) {
        let index = index.min(self.plan.rows().len().saturating_sub(1));
        if index != self.plan.cursor.index {
            (self.plan.cursor.index, self.plan.ride) = (index, 0);
            self.plan.detail_scroll = Default::default();
        }
    }

    fn move_among_journeys(&mut self, rows: isize, action: Action) {
        let is_at_end = !self.step_journey(rows) && !matches!(action, Action::First | Action::Last);
        if is_at_end && self.plan.journeys.current().is_some() && !self.plan.paging.extend(rows) {
            self.refuse("The list is as long as it gets; choose another date or time");
        }
    }

    /// False if there is no row that way.
    fn step_journey(&mut self, rows: isize) -> bool {
        let before = self.plan.cursor.index;
        self.select_journey(before.saturating_add_signed(rows));
        self.plan.cursor.index != before
    }

    pub(super) fn receive_journeys(&mut self, (question, answer): Answered<JourneysQuestion>) {
        let selected = self.plan.selected().map(|row| row.journey.clone());
        let was_ridden = self.plan.selected().is_some_and(|row| row.is_ridden);
        let was_best = self.plan.listing().is_none_or(|listing| listing.best == self.plan.cursor.index);
        let last = self.plan.journeys.held.replace((question.clone(), answer)).map(|(last, _)| last);
        self.note_effort(&question.pair.engine);
        let has_set_off = last.as_ref().is_none_or(|last| last.ridden.is_none());
        let ridden = self.plan.rows().iter().position(|row| row.is_ridden);
        let followed = match (selected, last) {
            (_, Some(last)) if question.own.is_some() && question.own != last.own => {
                question.own.as_ref().and_then(|own| self.row_of(own)).map(Followed::Same)
            }
            _ if ridden.is_some() && (was_ridden || has_set_off) => ridden.map(Followed::Same),
            _ if was_ridden => None,
            (Some(selected), Some(last)) => self.follow(&selected, was_best, &last, &question),
            _ => None,
        };
        let (index, ride) = match followed {
            Some(Followed::Same(index)) => (index, self.plan.ride),
            Some(Followed::Nearest(index)) => (index, 0),
            None => (self.plan.listing().map_or(0, |listing| listing.best), 0),
        };
        self.plan.cursor.follow(index);
        self.select_journey(index);
        self.pick_ride(ride);

        if self.plan.journeys.current().is_some() {
            let rows = std::mem::take(&mut self.plan.paging.pending);
            if rows != 0 && !self.step_journey(rows) && self.plan.rows().len() > 1 {
                self.refuse(format!("No {} journey within another day", if rows < 0 { "earlier" } else { "later" }));
            }
        }
    }

    /// The row with that very journey, or else with one on the same runs.
    fn row_of(&self, journey: &Journey) -> Option<usize> {
        let rows = self.plan.rows();
        let same = rows.iter().position(|row| row.journey == *journey);
        same.or_else(|| rows.iter().position(|row| is_same_way(&row.journey, journey)))
    }

    /// The selection stays on its journey, or on the one that leaves nearest to its time of day. It goes back to the
    /// best one if it was there and the question is another, or live data has brought a better one.
    fn follow(
        &self,
        selected: &Journey,
        was_best: bool,
        last: &JourneysQuestion,
        question: &JourneysQuestion,
    ) -> Option<Followed> {
        let zone = self.timetable().zone_at(&question.pair.from);
        let (before, now) = (last.around, question.around);
        if self.clock.has_moved(before.at, now.at) && last.pair.has_same_ends(&question.pair) {
            return self.row_of(selected).map(Followed::Same);
        }
        let is_same_time = zone.local(before.at).time() == zone.local(now.at).time() && before.timing == now.timing;
        let has_new_profile = matches!(
            (last.selection, question.selection),
            (Selection::Advice(before), Selection::Advice(now)) if before != now
        );
        let is_another = before.at != now.at || has_new_profile || last.pair.options != question.pair.options;
        if !is_same_time || !last.pair.has_same_ends(&question.pair) || (was_best && is_another) {
            return None;
        }
        let is_setting_a_delay = self.dialogs.iter().any(|dialog| matches!(dialog, Dialog::Delay(_)));
        let has_lost_the_star = self.row_of(selected) != self.plan.listing().map(|listing| listing.best);
        if was_best && has_lost_the_star && question.has_fresh_live_data(last) && !is_setting_a_delay {
            return None;
        }
        if before.at == now.at
            && let Some(same) = self.row_of(selected)
        {
            return Some(Followed::Same(same));
        }
        if was_best && last.selection != question.selection {
            return None;
        }
        let wanted = now.at + (scheduled_departure(selected) - before.at);
        let rows = self.plan.rows();
        let distance = |&index: &usize| (scheduled_departure(&rows[index].journey) - wanted).0.abs();
        (0..rows.len()).min_by_key(distance).map(Followed::Nearest)
    }

    /// The figures are those of the first table after a change. Where another minute of the same delay recomputes
    /// nothing, those of the minute before stay.
    fn note_effort(&mut self, engine: &Shared<Engine>) {
        if engine.changes().is_empty() {
            return;
        }
        let Some(listing) = self.plan.listing() else { return };
        let (runs, took) = (listing.recomputed_runs, listing.took);
        let still_holds = |last: &UpdateCost| {
            last.engine == *engine || (runs == 0 && last.engine.changes().len() == engine.changes().len())
        };
        if !self.plan.update_cost.as_ref().is_some_and(still_holds) {
            self.plan.update_cost = Some(UpdateCost { engine: engine.clone(), runs, took });
        }
    }

    /// The selected journey, if it is one that a rider can take.
    pub(super) fn journey_to_export(&mut self) -> Option<JourneyToExport> {
        match self.plan.selected() {
            None => self.refuse("There is no journey to take along"),
            Some(Row { fate: Fate::Broken(_), .. }) => self.refuse("This journey no longer works; select another"),
            Some(row) => {
                let (world, journey) = (self.world.clone(), row.journey.clone());
                let ways =
                    WalkWays::of_journeys(world.timetable(), self.shown_ends(), &self.search.options, [&journey]);
                return Some(JourneyToExport {
                    world,
                    ways,
                    journey,
                    search: self.search.clone(),
                    alerts: self.alerts.clone(),
                    payer: self.user.settings.payer.clone(),
                    clock: self.user.settings.clock,
                });
            }
        }
        None
    }

    fn copy_journey(&mut self) {
        match self.journey_to_export().map(|journey| journey.export().render(Format::Text)) {
            Some(Ok(text)) => {
                self.outbox.effects.push(Effect::Copy(text));
                self.tell(Tone::Done, "The journey was sent to the clipboard");
            }
            Some(Err(error)) => self.tell(Tone::Fault, format!("{error:#}")),
            None => {}
        }
    }
}
