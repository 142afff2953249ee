//! Takes in what workers report.

use crate::app::session::source;
use crate::app::text::format;
use crate::base::progress::Progress;
use crate::gtfs::realtime::Message;
use crate::tui::jobs::load;
use crate::tui::jobs::shelf::ShelfNews;
use crate::tui::message::{Effect, Queue, Reply};
use crate::tui::model::dialog::Dialog;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::search::whole_minute;

impl Planner {
    /// Reports the user's files that could not be read, and starts what goes on behind a newly opened planner.
    pub(super) fn start(&mut self) {
        for fault in self.user.reported.clone() {
            self.tell(Tone::Fault, fault);
        }
        if let Some((opened, progress)) = self.preparing.clone() {
            let watched = progress.clone();
            let job =
                self.job(move |reply| load::finish(&opened, &watched).map(Reply::Prepared).into_iter().for_each(reply));
            self.outbox.effects.push(Effect::Work(Queue::Prepare, progress, job));
        }
        if self.timetable().streets().is_some() {
            let world = self.world.clone();
            let job = self.job(move |_| _ = world.places.addresses(world.timetable()));
            self.outbox.effects.push(Effect::Work(Queue::Addresses, Progress::new(), job));
        }
        self.poll();
        self.restore_favourites();
        if self.dialogs.is_empty() {
            self.mention_streets();
        }
        if self.demonstration.is_some() {
            self.start_demonstration();
        } else if !matches!(self.dialogs.last(), Some(Dialog::Find(_))) {
            // A demo that only stands behind the search for a timetable does not become the last used.
            self.remember_search();
            self.check_edition();
        }
    }

    /// Polls the sources of live data, in place of any others.
    pub(super) fn poll(&mut self) {
        let sources = self.changes.live.feeds.iter().map(|feed| feed.source.clone()).collect();
        let engine = (*self.world.scheduled).clone();
        self.outbox.effects.push(Effect::Poll {
            generation: self.generation,
            engine,
            sources,
            interval: self.changes.live.interval,
        });
    }

    pub(super) fn receive(&mut self, reply: Reply) {
        if !self.knows_of_damage
            && let Some(warning) = source::damage(self.engine())
        {
            self.tell(Tone::Fault, warning.to_owned());
            self.knows_of_damage = true;
        }
        match reply {
            Reply::Changes(answered) => self.receive_changes(answered),
            Reply::Ranking(answered) => self.changes.list.receive_ranking(answered),
            Reply::Connections(answered) => self.changes.list.connections.held = Some(answered),
            Reply::Shifts(answered) => self.changes.list.shifts.held = Some(answered),
            Reply::Journeys(answered) => self.receive_journeys(answered),
            Reply::Fallbacks(answered) => self.plan.fallbacks.held = Some(answered),
            Reply::Walks(answered) => self.plan.walks.held = Some(answered),
            Reply::OtherRun(answered) => self.receive_other_run(answered),
            Reply::NearestDay(answered) => self.days.nearest.held = Some(answered),
            Reply::Day(answered) => self.receive_day(answered),
            Reply::Step(answered) => self.days.step.held = Some(answered),
            Reply::Board(answered) => self.receive_board(answered),
            Reply::Run(answered) => self.board.dates.held = Some(answered),
            Reply::Reach(answered) => self.receive_reach(answered),
            Reply::Shading(answered) => self.reach.shading.held = Some(answered),
            Reply::ReachYear(answered) => self.receive_reach_year(answered),
            Reply::Places(answered) => self.receive_places(answered),
            Reply::Example(answered) => self.year.example.held = Some(answered),
            Reply::Fleet(answered) => self.receive_fleet(answered),
            Reply::Year(answered) => self.year.receive(answered),
            Reply::Season(pair, news) => self.receive_season(&pair, news),
            Reply::Live(index, outcome) => {
                self.receive_live(index, outcome);
                self.gather_alerts();
            }
            Reply::Rider(answered) => self.receive_rider(answered),
            Reply::Disruption(answered) => self.receive_disruption(answered),
            Reply::Scene(answered) => self.receive_scene(answered),
            Reply::Prepared(notes) => {
                self.preparing = None;
                notes.into_iter().for_each(|note| self.tell(Tone::Remark, note));
            }
            Reply::Catalogue(outcome) => self.receive_catalogue(outcome),
            Reply::Feeds(answered) => self.receive_feeds(answered),
            Reply::Shelf(ShelfNews::Checked(entry)) => self.receive_check(*entry),
            Reply::Shelf(ShelfNews::Updated(outcome)) => self.receive_update(outcome),
            Reply::Shelf(ShelfNews::LiveSwitched(outcome)) => self.receive_live_switch(outcome),
            Reply::Shelf(ShelfNews::KeyStored(outcome)) => self.receive_stored_key(outcome),
            Reply::Shelf(ShelfNews::Extract(outcome)) => self.receive_extract(outcome),
            Reply::NotKept(cause) => self.receive_not_kept(cause),
            Reply::NotCopied(cause) => self.tell(Tone::Fault, format!("Nothing was copied: {cause}")),
            Reply::File(outcome) => self.receive_file(outcome),
        }
    }

    /// A failure leaves the last good message in force.
    fn receive_live(&mut self, index: usize, outcome: Result<Message, String>) {
        let Some(feed) = self.changes.live.feeds.get_mut(index) else { return };
        let message = match outcome {
            Ok(message) => message.received_at(self.now),
            Err(cause) => return feed.fault = Some(cause),
        };
        let (stated, made) = (message.timestamp, message.timestamp.unwrap_or(self.now));
        (feed.message, feed.fault) = (Some((message, made)), None);
        if self.days.is_guessed
            && let Some(made) = stated
        {
            // A recorded message is about its own day.
            let local = self.timetable().zone_at(&self.search.from.place).local(made);
            if self.timetable().span().contains(&local.date_naive()) {
                self.go_to(local.date_naive());
                self.search.time = whole_minute(local.time());
                self.tell(
                    Tone::Remark,
                    format!("Showing {}, the day of the realtime data", format::date(local.date_naive())),
                );
            }
        }
    }
}
