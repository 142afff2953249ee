//! Takes the user's question from one edition of a timetable to the next.

use crate::app::input::place::ChosenPlace;
use crate::app::text::format;
use crate::engine::{Options, Via};
use crate::timetable::Place;
use crate::tui::model::clock::Pace;
use crate::tui::model::{Planner, Tone};
use crate::tui::state::live::Feed;

impl Planner {
    /// Goes on where `before` was, and tells of whatever the new edition no longer has.
    pub(super) fn carry_over(&mut self, before: &Planner, has_new_streets: bool) {
        self.now = before.now;
        self.user.settings = before.user.settings.clone();
        self.user.data = before.user.data.clone();
        self.changes.live.feeds = before.changes.live.feeds.iter().map(|feed| Feed::new(feed.source.clone())).collect();

        let mut lost = Vec::new();
        let (finder, old, new) = (self.finder(), before.timetable(), self.timetable());
        let mut restore = |chosen: &ChosenPlace| {
            let found = finder.restore(&chosen.saved(old));
            lost.extend(found.is_none().then(|| chosen.name.clone()));
            found
        };
        let from = restore(&before.search.from).unwrap_or_else(|| self.search.from.clone());
        let to = restore(&before.search.to).unwrap_or_else(|| self.search.to.clone());
        let mut place = |place: &Place| Some(restore(&ChosenPlace::new(old, place.clone()))?.place);
        let asked = &before.search.options;
        let line = |&line| new.find_line(&old.line(line).id);
        let operator =
            |&operator| new.operators().find(|(_, known)| known.name == old.operator(operator).name).map(|(id, _)| id);
        let options = Options {
            via: asked.via.as_ref().and_then(|via| Some(Via::new(place(&via.place)?, via.stay))),
            avoid_stops: asked.avoid_stops.iter().filter_map(place).collect(),
            avoid_lines: asked.avoid_lines.iter().filter_map(line).collect(),
            avoid_operators: asked.avoid_operators.iter().filter_map(operator).collect(),
            ..asked.clone()
        };
        let lacks_avoided = options.avoid_lines.len() < asked.avoid_lines.len()
            || options.avoid_operators.len() < asked.avoid_operators.len();
        lost.extend(lacks_avoided.then(|| "a line or an operator that you avoided".to_owned()));

        (self.search.from, self.search.to, self.search.options) = (from, to, options);
        self.view = before.view;
        self.plan.shows_all = before.plan.shows_all;
        self.season.shows_hours = before.season.shows_hours;
        self.reach.shows_year = before.reach.shows_year;
        self.board.filter = before.board.filter.clone();

        let mut remarks = Vec::new();
        let has_the_date = self.timetable().span().contains(&before.search.date);
        // A date that the planner chose because the old edition had ended gives way to today.
        if has_the_date && !before.days.is_guessed {
            self.search.set_clocks(before.search.wall(), self.world.timetable());
            (self.search.timing, self.search.instant) = (before.search.timing, before.search.instant);
            self.days.is_guessed = false;
            if before.clock.pace != Pace::RealTime {
                self.stop_clock();
            }
        } else if !before.days.is_guessed {
            remarks.push(format!("it does not cover {}", format::date(before.search.date)));
        }
        remarks.extend((!lost.is_empty()).then(|| format!("it lacks {}", format::list(&lost, "and"))));
        let tone = if remarks.is_empty() { Tone::Done } else { Tone::Remark };
        let news = if has_new_streets {
            "The streets are in: an origin or a destination can now be an address".to_owned()
        } else {
            format!("This is the new edition, {}", format::span(self.timetable()))
        };
        remarks.insert(0, news);
        remarks.extend(self.notice.take().map(|notice| notice.text));
        self.tell(tone, remarks.join("; "));
    }
}
