//! Building an extra line on the map. It starts at the origin with the cursor on the destination, so two keys make a
//! shuttle between them.

use chrono::{Days, NaiveDate};

use super::trip::{platform_of, ride_time, usual_pace};
use super::{climbed, cycled};
use crate::app::input::place::ChosenPlace;
use crate::app::input::typed;
use crate::app::text::format;
use crate::timetable::{Change, Mode, Place, Position, Seconds};
use crate::tui::geometry::ground::{Extent, Point};
use crate::tui::input::action::{Action, View};
use crate::tui::input::keys::key_for;
use crate::tui::input::pointer::Gesture;
use crate::tui::input::steering::MapMove;
use crate::tui::model::dialog::{Dialog, PickerPurpose, PromptPurpose};
use crate::tui::model::line::{LineDialog, LineStop};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::history::UserChange;

const HEADWAYS: [i32; 10] = [2, 3, 5, 10, 15, 20, 30, 60, 120, 240];
const MOST_STOPS: usize = 40;

impl LineDialog {
    fn push(&mut self, id: String, name: String, position: Position, is_new: bool) {
        self.stops.push(LineStop { id, name, position, is_new, takes: Seconds::ZERO });
        self.time_by_distance(self.stops.len() - 1);
    }

    /// Guesses the rides to the stops from this index on.
    fn time_by_distance(&mut self, first: usize) {
        for index in first.max(1)..self.stops.len() {
            let metres = self.stops[index - 1].position.metres_to(self.stops[index].position);
            self.stops[index].takes = ride_time(metres, usual_pace(self.mode));
        }
    }

    /// The map follows where the cursor would leave it.
    fn move_cursor(&mut self, to: Point) {
        self.cursor = to;
        let Extent { centre, width, height } = self.extent;
        let beyond = |offset: f32, size: f32| offset - offset.clamp(-size / 2.0, size / 2.0);
        self.extent = self.extent.moved(beyond(to.east - centre.east, width), beyond(to.north - centre.north, height));
    }

    fn step_cursor(&mut self, east: f32, north: f32) {
        let step = self.step();
        self.move_cursor(Point { east: self.cursor.east + east * step, north: self.cursor.north + north * step });
    }
}

impl Planner {
    fn line_dialog(&mut self) -> Option<&mut LineDialog> {
        self.dialogs.iter_mut().rev().find_map(|dialog| match dialog {
            Dialog::Line(line) => Some(line),
            _ => None,
        })
    }

    fn own_changes(&self) -> impl Iterator<Item = &Change> {
        self.changes.history.entries().iter().flat_map(|entry| entry.changes.iter())
    }

    pub(super) fn open_line(&mut self) {
        let network_map = &self.world.network_map;
        let ends = [&self.search.from, &self.search.to].map(|chosen| network_map.place_point(&chosen.place));
        let Some(extent) = Extent::around(ends.into_iter().flatten()).or(network_map.extent) else {
            return self.refuse("This timetable gives no positions for its stops");
        };
        let is_taken = |name: &String| {
            self.own_changes().any(|change| matches!(change, Change::AddTrip(trip) if trip.line.as_ref() == Some(name)))
        };
        let mut names = ["Shuttle".to_owned()].into_iter().chain((2..).map(|number| format!("Shuttle {number}")));
        let last = (self.search.date + Days::new(364)).min(*self.timetable().span().end());
        self.dialogs.push(Dialog::Line(LineDialog {
            name: names.find(|name| !is_taken(name)).unwrap_or_default(),
            stops: Vec::new(),
            mode: Mode::Bus,
            headway: Seconds::minutes(15),
            hours: Seconds::hours(6)..Seconds::hours(22),
            dates: (self.search.date, last),
            extent: extent.zoomed(1.3, extent.centre),
            cursor: ends[1].unwrap_or(extent.centre),
        }));
        if ends[0].is_some() {
            self.add_line_stop(&self.search.from.place.clone());
        }
    }

    pub(super) fn act_in_line(&mut self, action: Action) {
        let Some(line) = self.line_dialog() else { return };
        match action {
            Action::Up => line.step_cursor(0.0, 1.0),
            Action::Down => line.step_cursor(0.0, -1.0),
            Action::Left => line.step_cursor(-1.0, 0.0),
            Action::Right => line.step_cursor(1.0, 0.0),
            _ if let Some(wish) = MapMove::of_action(action) => line.extent = wish.applied(line.extent, line.cursor),
            Action::Budget(way) => {
                line.headway = climbed(HEADWAYS.into_iter().map(Seconds::minutes), line.headway, way.into());
            }
            Action::Switch => {
                line.mode = cycled(Mode::ALL, line.mode, 1);
                line.time_by_distance(0);
            }
            Action::Timing => self.open_prompt(PromptPurpose::LineHours),
            Action::Calendar => self.open_prompt(PromptPurpose::LineDates),
            Action::Pin | Action::Advance if line.stops.len() == MOST_STOPS => {
                self.refuse(format!("A line has at most {MOST_STOPS} stops here; a scenario file can hold more"));
            }
            Action::Pin => self.put_stop_under_cursor(),
            Action::Advance => self.open_picker(PickerPurpose::LineStop),
            Action::Remove if line.stops.is_empty() => self.refuse("The line has no stops yet"),
            Action::Remove => _ = line.stops.pop(),
            _ if line.stops.len() < 2 => {
                self.refuse(format!("A line needs two stops or more; {} puts one here", key_for(Action::Play)));
            }
            Action::StepMinutes(minutes) => line.stops.last_mut().into_iter().for_each(|last| {
                last.takes = (last.takes + Seconds::minutes(minutes.into())).clamp(Seconds::minutes(1), Seconds::DAY);
            }),
            _ => self.run_line(),
        }
    }

    pub(super) fn gesture_in_line(&mut self, gesture: Gesture) {
        let Some(line) = self.line_dialog() else { return };
        match gesture {
            _ if let Some(wish) = MapMove::of_gesture(gesture) => line.extent = wish.applied(line.extent, line.cursor),
            Gesture::Point(at, _) => {
                line.cursor = at;
                self.act_in_line(Action::Pin);
            }
            _ => {}
        }
    }

    fn put_stop_under_cursor(&mut self) {
        let Some(Dialog::Line(line)) = self.dialogs.last() else { return };
        let new_number = line.stops.iter().filter(|stop| stop.is_new).count() + self.timetable().new_stops().len() + 1;
        match line.place_under_cursor(&self.world.network_map) {
            Some(place) => self.add_line_stop(&place.place(&self.world.places).place()),
            None => self.open_prompt_with(PromptPurpose::StopName, format!("New stop {new_number}"), true),
        }
    }

    /// Makes a place of the timetable the line's next stop.
    pub(super) fn add_line_stop(&mut self, place: &Place) {
        let world = self.world.clone();
        let Some(stop) = platform_of(world.timetable(), place) else { return };
        let (id, named) = (&world.timetable().stop(stop).id, world.places.place_of(stop));
        let Some((name, position)) = named.and_then(|named| Some((named.name.clone(), named.position?))) else {
            return self.refuse("The timetable gives no position for that stop");
        };
        let Some(line) = self.line_dialog() else { return };
        if line.stops.last().is_some_and(|last| last.id == *id) {
            return self.refuse("The line has just called there; move the cursor with the arrows");
        }
        line.push(id.clone(), name, position, false);
        if line.stops.len() > 1 {
            line.move_cursor(world.network_map.point(position));
        }
    }

    pub(super) fn add_new_line_stop(&mut self, name: &str) -> Result<(), String> {
        if name.is_empty() {
            return Err("give the stop a name".to_owned());
        }
        let world = self.world.clone();
        let added = self.own_changes().filter_map(|change| match change {
            Change::AddStop(stop) => Some(stop.id.clone()),
            _ => None,
        });
        let mut taken: Vec<String> = added.collect();
        let Some(line) = self.line_dialog() else { return Ok(()) };
        let position = world.network_map.position(line.cursor).ok_or("that is not on the earth")?;
        taken.extend(line.stops.iter().map(|stop| stop.id.clone()));
        let is_free = |id: &String| !taken.contains(id) && world.timetable().find_stop(id).is_none();
        let id = (1..).map(|number| format!("new-{number}")).find(is_free).unwrap_or_default();
        line.push(id, name.to_owned(), position, true);
        Ok(())
    }

    pub(super) fn set_line_dates(&mut self, dates: (NaiveDate, NaiveDate)) {
        self.line_dialog().into_iter().for_each(|line| line.dates = dates);
    }

    /// An end before the start is on the next day.
    pub(super) fn set_line_hours(&mut self, text: &str) -> Result<(), String> {
        let text = typed::plain(text).replace(" to ", "-");
        let (start, end) = text.split_once('-').ok_or("give a start and an end, such as 6:00 to 22:00")?;
        let (start, end) = (typed::service_time(start.trim())?, typed::service_time(end.trim())?);
        let end = if end <= start { end + Seconds::DAY } else { end };
        if end <= start || end - start > Seconds::DAY {
            return Err("the end must be within 24 hours after the start".to_owned());
        }
        self.line_dialog().into_iter().for_each(|line| line.hours = start..end);
        Ok(())
    }

    /// A line gains nothing for a journey that it has no part in, so its end becomes the destination then. A new stop
    /// is named by its position, which the schedule can reach on foot too.
    fn aim_along(&mut self, line: &LineDialog) {
        let (world, Some(last)) = (self.world.clone(), line.stops.last()) else { return };
        let place_of = |stop: &LineStop| world.places.place_of(world.timetable().find_stop(&stop.id)?);
        let is_served =
            |chosen: &ChosenPlace| line.stops.iter().filter_map(place_of).any(|it| it.place() == chosen.place);
        let end = place_of(last)
            .map_or_else(|| ChosenPlace { name: last.name.clone(), place: last.position.into() }, ChosenPlace::from);
        if is_served(&self.search.from) && !is_served(&self.search.to) && end.place != self.search.from.place {
            self.search.to = end;
        }
    }

    /// Its new stops are changes of their own, since other lines may come to call there.
    fn run_line(&mut self) {
        let Some(Dialog::Line(line)) = self.dialogs.pop() else { return };
        let added = line.new_stops().map(|stop| UserChange::new([stop])).chain([UserChange::new(line.trips())]);
        self.commit(self.changes.history.entries().iter().cloned().chain(added).collect());
        self.aim_along(&line);
        let (name, headway) = (&line.name, format::duration(line.headway));
        let [season, reach] = [View::Season, View::Reach].map(|view| key_for(Action::Show(view)));
        self.tell(Tone::Done, format!("{name} runs every {headway}; {season} and {reach} show what it gains"));
    }
}
