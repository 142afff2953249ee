//! The Plan view's keys.

use crate::advice::journeys::is_same_way;
use crate::advice::rows::{Fate, Row};
use crate::advice::times::scheduled_departure;
use crate::app::report::export::Format;
use crate::engine::Engine;
use crate::tui::input::action::Action;
use crate::tui::jobs::Answered;
use crate::tui::jobs::files::JourneyToExport;
use crate::tui::jobs::journeys::JourneysQuestion;
use crate::tui::message::Effect;
use crate::tui::model::dialog::PickerPurpose;
use crate::tui::model::views::UpdateCost;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::shared::Shared;

impl Planner {
    pub(super) fn act_in_plan(&mut self, action: Action) -> bool {
        let plan = &mut self.plan;
        match action {
            Action::Scroll(rows) => plan.detail_scroll.by(rows.into()),
            Action::Left => self.pick_ride(self.plan.ride.saturating_sub(1)),
            Action::Right => self.pick_ride(self.plan.ride + 1),
            Action::Accept => plan.shows_stops = !plan.shows_stops,
            Action::Switch => plan.shows_map = !plan.shows_map,
            Action::Back if plan.shows_map || plan.shows_stops => (plan.shows_map, plan.shows_stops) = (false, false),
            Action::Unfold if !plan.rows().iter().any(|row| row.is_much_slower) => {
                self.refuse("No journey is folded away")
            }
            Action::Unfold => {
                plan.shows_slower = !plan.shows_slower;
                self.select_journey(self.plan.cursor.index);
            }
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

    fn pick_ride(&mut self, ride: usize) {
        let ride = ride.min(self.plan.selected().map_or(0, |row| row.journey.rides().count().saturating_sub(1)));
        if std::mem::replace(&mut self.plan.ride, ride) != ride {
            self.plan.detail_scroll = Default::default();
        }
    }

    /// Selects this row, or the nearest before it that is not folded away.
    pub(super) fn select_journey(&mut self, index: usize) {
        let unfolded = self.plan.unfolded();
        let index = unfolded.iter().rfind(|&&shown| shown <= index).or(unfolded.first()).copied().unwrap_or(0);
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
        let unfolded = self.plan.unfolded();
        let place = unfolded.partition_point(|&index| index < self.plan.cursor.index);
        let next = place.saturating_add_signed(rows).min(unfolded.len().saturating_sub(1));
        let moves = next != place && next < unfolded.len();
        if moves {
            self.select_journey(unfolded[next]);
        }
        moves
    }

    /// The selection stays on its journey, or on the one that leaves nearest to its time of day.
    pub(super) fn receive_journeys(&mut self, (question, answer): Answered<JourneysQuestion>) {
        let selected = self.plan.selected().map(|row| row.journey.clone());
        let was_best = self.plan.listing().is_none_or(|listing| listing.best == self.plan.cursor.index);
        let last = self.plan.journeys.held.replace((question.clone(), answer)).map(|(last, _)| last);
        self.note_effort(&question.pair.engine);
        let zone = self.timetable().zone_at(&question.pair.from);
        let last = last.filter(|last| {
            let is_same_time = zone.local(last.around.at).time() == zone.local(question.around.at).time();
            last.pair.has_same_ends(&question.pair) && last.around.timing == question.around.timing && is_same_time
        });
        let rows = self.plan.rows();
        let same = selected.as_ref().zip(last.as_ref()).filter(|(_, last)| last.around.at == question.around.at);
        let same = same.and_then(|(selected, _)| rows.iter().position(|row| is_same_way(&row.journey, selected)));
        let nearest = selected
            .zip(last)
            .filter(|(_, last)| !was_best || last.around.at == question.around.at)
            .and_then(|(selected, last)| {
                let wanted = question.around.at + (scheduled_departure(&selected) - last.around.at);
                let distance = |row: &Row| (scheduled_departure(&row.journey) - wanted).0.abs();
                (0..rows.len()).min_by_key(|&index| distance(&rows[index]))
            });
        let index = same.or(nearest).or(self.plan.listing().map(|listing| listing.best)).unwrap_or(0);
        self.plan.cursor.follow(index);
        self.pick_ride(if same.is_some() { self.plan.ride } else { 0 });
        self.select_journey(index);

        if self.plan.journeys.current().is_some() {
            let rows = std::mem::take(&mut self.plan.paging.pending);
            if rows != 0 && !self.step_journey(rows) && self.plan.rows().len() > 1 {
                self.refuse(format!("No {} journey within another day", if rows < 0 { "earlier" } else { "later" }));
            }
        }
    }

    /// Only the first search after a change recomputes anything. Another minute of the same delay does not even then,
    /// so the figures of its first minute stay.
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
                return Some(JourneyToExport {
                    world,
                    journey,
                    search: self.search.clone(),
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
                self.tell(Tone::Done, "The journey was sent to the terminal's clipboard");
            }
            Some(Err(error)) => self.tell(Tone::Fault, format!("{error:#}")),
            None => {}
        }
    }
}
