//! Puts one question to the model and to an engine. Both answers are spelled as lines, which must be the same.

use anyday::{BoardKind, Engine, Journey, Leg, Moment, QueryError, Request};

use super::bridge::{self, Bridge, civil, seconds};
use super::legs::{Inspector, check_run};
use super::model::clock::{self, DAY, Instant, Secs};
use super::model::network::{Network, StopIx};
use super::model::question::{Day, Outline, Place, Question, When, Wishes};
use super::model::search::{self, CallIx, Rider};
use super::model::world::World;

const OUTSIDE: &str = "error: outside the timetable";
const SAME_PLACE: &str = "error: same place";
const INVALID: &str = "error: invalid";

/// The model's answer to a question.
pub struct Expected<'a> {
    question: &'a Question,
    rider: Rider<'a>,
    lines: Vec<String>,
    /// The refusals that are right as well, or alone if `must_refuse`.
    refusals: Vec<&'static str>,
    must_refuse: bool,
    /// The journeys of a plan.
    pub journeys: Vec<Outline>,
}

static NO_WISHES: std::sync::LazyLock<Wishes> = std::sync::LazyLock::new(Wishes::default);

impl<'a> Expected<'a> {
    pub fn new(world: &'a World<'a>, question: &'a Question) -> Self {
        let wishes = match question {
            Question::Plan { wishes, .. } | Question::Season { wishes, .. } | Question::Reach { wishes, .. } => wishes,
            Question::Board { .. } => &NO_WISHES,
        };
        let rider = Rider::new(world, wishes);
        let mut expected =
            Self { question, rider, lines: Vec::new(), refusals: Vec::new(), must_refuse: false, journeys: Vec::new() };
        expected.work_out();
        expected.lines.sort();
        expected
    }

    fn network(&self) -> &'a Network {
        self.rider.world.network
    }

    /// Whether a journey leads from or to a stop that a change adds.
    pub fn names_a_new_stop(&self) -> bool {
        let is_new = |place: &Place| matches!(place, Place::Stops(stops) if stops.iter().any(|&it| self.network().stops[it].is_added));
        matches!(self.question, Question::Plan { from, to, .. } if is_new(from) || is_new(to))
            && !self.journeys.is_empty()
    }

    fn work_out(&mut self) {
        match *self.question {
            Question::Plan { ref from, ref to, when, .. } => {
                self.refuse_overlaps(from, to);
                match when {
                    When::DepartAt(start) => self.refuse_outside(from, start, start),
                    When::Window(start, end) => self.refuse_outside(from, start, end),
                    When::ArriveBy(end) => self.refuse_outside(to, end, end),
                }
                self.journeys = self.rider.plan(from, to, when);
                self.lines = self.plan_lines(&self.journeys, self.rider.walks.all_the_way(from, to), when);
            }
            Question::Season { ref from, ref to, .. } => {
                self.refuse_overlaps(from, to);
                self.lines = self.rider.season(from, to).iter().map(|day| self.day_line(day)).collect();
            }
            Question::Reach { ref from, at, budget, ref wishes } => {
                self.refuse_if(wishes.via.is_some(), INVALID);
                self.refuse_outside(from, at, at);
                self.lines = self.rider.reach(from, at, budget).into_iter().map(|it| self.reach_line(it)).collect();
            }
            Question::Board { ref place, arrivals, from, until } => {
                self.refuse_outside(place, from, until);
                let entries = search::board(self.rider.world, place, arrivals, from..=until);
                self.lines = entries.into_iter().map(|entry| self.board_line(entry)).collect();
            }
        }
    }

    fn refuse_if(&mut self, condition: bool, refusal: &'static str) {
        self.refusals.extend(condition.then_some(refusal));
        self.must_refuse |= condition;
    }

    fn refuse_overlaps(&mut self, from: &Place, to: &Place) {
        let overlaps = |one: &Place, other: &Place| one.shares_a_stop(other, self.rider.world.network);
        let bad_via = self.rider.wishes.via.iter().any(|(via, _)| overlaps(via, from) || overlaps(via, to));
        self.refuse_if(overlaps(from, to), SAME_PLACE);
        self.refuse_if(bad_via, INVALID);
    }

    /// The model does not say how changes and zones bear on "still moves", so a refusal is demanded only well outside.
    fn refuse_outside(&mut self, place: &Place, start: Instant, end: Instant) {
        let (world, zone) = (self.rider.world, place.zone(self.network()));
        let span =
            clock::service_start(zone, world.span.0) - 3 * DAY..clock::service_start(zone, world.span.1) + 9 * DAY;
        self.must_refuse |= [start, end].iter().all(|&it| world.is_outside(zone, it, DAY) && !span.contains(&it));
        self.refusals.extend([start, end].iter().any(|&it| world.is_outside(zone, it, 0)).then_some(OUTSIDE));
    }

    fn time(&self, instant: Instant) -> String {
        clock::show(self.network().feeds[0], instant)
    }

    fn plan_lines(&self, journeys: &[Outline], walk: Option<Secs>, when: When) -> Vec<String> {
        let line = |&Outline { departure, arrival, transfers }: &Outline| match when {
            When::DepartAt(_) => format!("arrive {}, {transfers} transfers", self.time(arrival)),
            When::ArriveBy(_) => format!("leave {}, {transfers} transfers", self.time(departure)),
            When::Window(..) => format!("{} to {}, {transfers} transfers", self.time(departure), self.time(arrival)),
        };
        // The model leaves open whether a walk longer than max-journey is offered.
        let walk = walk.filter(|&walk| walk <= self.network().settings.max_journey);
        journeys.iter().map(line).chain(walk.map(|walk| format!("walk {walk} s"))).collect()
    }

    fn day_line(&self, day: &Day) -> String {
        let Day { date, journeys, fastest, typical, fewest_transfers, .. } = day;
        let [first, last] = [day.first_departure, day.last_departure].map(|it| it.map(|instant| self.time(instant)));
        format!(
            "{date}: {journeys} journeys, fastest {fastest:?}, typically {typical:?}, fewest {fewest_transfers:?}, {first:?} to {last:?}"
        )
    }

    fn reach_line(&self, (stop, arrival, transfers): (StopIx, Instant, u8)) -> String {
        format!("{} at {}, {transfers} transfers", self.network().stops[stop].id, self.time(arrival))
    }

    fn board_line(&self, (time, (run, call)): (Instant, CallIx)) -> String {
        format!("{} call {call} of {:?}", self.time(time), self.rider.world.runs[run].id)
    }

    /// Compares an engine's answer in full. The error holds both answers.
    pub fn check(&self, engine: &Engine) -> Result<(), String> {
        let mut details = Vec::new();
        let got = self.ask(Bridge { network: self.network(), timetable: engine.timetable() }, engine, &mut details);
        self.judge(got, &details)
    }

    /// Compares times and transfers only, with an engine on `network`, which has the same stops and lines.
    pub fn check_criteria(&self, engine: &Engine, network: &Network) -> Result<(), String> {
        let Question::Plan { from, to, when, wishes } = self.question else { return Ok(()) };
        let bridge = Bridge { network, timetable: engine.timetable() };
        match plan(bridge, engine, from, to, *when, wishes) {
            // Cancellations can shorten the span.
            Err(QueryError::OutsideTimetable { .. }) => Ok(()),
            answer => self.judge(Ok(answer.map(|answer| self.answer_lines(&answer, *when))), &[]),
        }
    }

    fn judge(&self, got: Result<Result<Vec<String>, QueryError>, String>, details: &[String]) -> Result<(), String> {
        let (mut got, fault) = match got {
            Ok(Ok(lines)) => (lines, None),
            Ok(Err(QueryError::OutsideTimetable { .. })) => (vec![OUTSIDE.to_owned()], None),
            Ok(Err(QueryError::SamePlace)) if self.refusals.contains(&SAME_PLACE) => return Ok(()),
            Ok(Err(QueryError::SamePlace | QueryError::Invalid(_))) if self.refusals.contains(&INVALID) => {
                return Ok(());
            }
            Ok(Err(error)) => (vec![format!("error: {error}")], None),
            Err(fault) => (Vec::new(), Some(fault)),
        };
        got.sort();
        let is_right_refusal = self.refusals.iter().any(|&refusal| got == [refusal]);
        if fault.is_none() && (is_right_refusal || (got == self.lines && !self.must_refuse)) {
            return Ok(());
        }
        let list = |lines: &[String], others: &[String]| -> String {
            lines.iter().map(|line| format!("{} {line}\n", if others.contains(line) { ' ' } else { '*' })).collect()
        };
        let expected = if self.must_refuse { format!("{:?}\n", self.refusals) } else { list(&self.lines, &got) };
        let (fault, got) = (fault.unwrap_or("the answers differ".to_owned()), list(&got, &self.lines));
        Err(format!("{fault}\nthe model:\n{expected}the engine:\n{got}{}", list(details, details)))
    }

    fn answer_lines(&self, answer: &anyday::Answer, when: When) -> Vec<String> {
        let outline =
            |it: &Journey| Outline { departure: it.departure.0, arrival: it.arrival.0, transfers: it.transfers };
        let journeys: Vec<_> = answer.journeys.iter().map(outline).collect();
        self.plan_lines(&journeys, answer.walk.map(|walk| walk.0.into()), when)
    }

    /// The engine's answer, or a fault that lines cannot show.
    fn ask(
        &self,
        bridge: Bridge,
        engine: &Engine,
        details: &mut Vec<String>,
    ) -> Result<Result<Vec<String>, QueryError>, String> {
        let in_order = |is_sorted: bool| if is_sorted { Ok(()) } else { Err("the answer is out of order".to_owned()) };
        Ok(match *self.question {
            Question::Plan { ref from, ref to, when, ref wishes } => {
                let answer = plan(bridge, engine, from, to, when, wishes);
                let journeys = answer.as_ref().map_or(&[][..], |answer| &answer.journeys);
                details.extend(journeys.iter().map(|journey| self.spell(bridge, journey)));
                let lines = answer.clone().map(|answer| self.answer_lines(&answer, when));
                // Wrong criteria say more than what follows from them.
                if lines.as_ref().is_ok_and(|lines| self.lines.iter().all(|line| lines.contains(line))) {
                    let inspector = Inspector { rider: &self.rider, bridge, from, to, when };
                    for (index, journey) in journeys.iter().enumerate() {
                        self.check_period(journey, when)?;
                        inspector.check(journey).map_err(|fault| format!("journey {index}: {fault}"))?;
                    }
                    in_order(journeys.is_sorted_by_key(|journey| (journey.departure, journey.arrival)))?;
                }
                lines
            }
            Question::Season { ref from, ref to, ref wishes } => {
                let days = engine.season(&bridge.place(from), &bridge.place(to), &bridge.options(wishes));
                in_order(days.iter().all(|days| days.is_sorted_by_key(|day| day.date)))?;
                let day = |day: &anyday::DaySummary| Day {
                    date: civil(day.date),
                    journeys: day.journeys,
                    fastest: day.fastest.map(|length| length.0.into()),
                    typical: day.typical.map(|length| length.0.into()),
                    fewest_transfers: day.fewest_transfers,
                    first_departure: day.first_departure.map(|moment| moment.0),
                    last_departure: day.last_departure.map(|moment| moment.0),
                };
                days.map(|days| days.iter().map(|it| self.day_line(&day(it))).collect())
            }
            Question::Reach { ref from, at, budget, ref wishes } => {
                let stops = engine.reach(&bridge.place(from), Moment(at), seconds(budget), &bridge.options(wishes));
                in_order(stops.iter().all(|stops| stops.is_sorted_by_key(|stop| stop.arrival)))?;
                let line =
                    |it: &anyday::Reached| self.reach_line((bridge.stop_index(it.stop), it.arrival.0, it.transfers));
                stops.map(|stops| stops.iter().map(line).collect())
            }
            Question::Board { ref place, arrivals, from, until } => {
                let kind = if arrivals { BoardKind::Arrivals } else { BoardKind::Departures };
                let board = engine.board(&bridge.place(place), kind, Moment(from), Moment(until));
                let mut entries = Vec::new();
                for entry in board.iter().flatten() {
                    let call = entry.run.call(entry.call);
                    let time = if arrivals { call.arrival } else { call.departure };
                    entries.push((time.0, (check_run(&self.rider, bridge, &entry.run)?, entry.call)));
                }
                in_order(entries.is_sorted_by_key(|(time, _)| *time))?;
                board.map(|_| entries.into_iter().map(|entry| self.board_line(entry)).collect())
            }
        })
    }

    /// The lines of a depart-at or arrive-by answer leave one end of each journey open.
    fn check_period(&self, journey: &Journey, when: When) -> Result<(), String> {
        match when {
            When::DepartAt(start) if journey.departure.0 < start => Err("a journey leaves too early".to_owned()),
            When::ArriveBy(end) if journey.arrival.0 > end => Err("a journey arrives too late".to_owned()),
            _ => Ok(()),
        }
    }

    fn spell(&self, bridge: Bridge, journey: &Journey) -> String {
        let at = |stop: Option<anyday::StopId>, moment: Moment| {
            format!("{} {}", stop.map_or("position", |stop| &bridge.timetable.stop(stop).id), self.time(moment.0))
        };
        let leg = |leg: &Leg| match leg {
            Leg::Walk(walk) => format!("walk: {} to {}", at(walk.from, walk.departure), at(walk.to, walk.arrival)),
            Leg::Ride(ride) => {
                let (name, start, end) = (ride.run.name(), ride.start(), ride.end());
                let (start, end) = (at(Some(start.stop), start.departure), at(Some(end.stop), end.arrival));
                let verb = if ride.stay_seated { "stay on" } else { "ride" };
                format!("{verb} {}/{}: {start} to {end}", name.trip, name.date)
            }
            other => format!("{other:?}"),
        };
        format!("journey:\n      {}", journey.legs.iter().map(leg).collect::<Vec<_>>().join("\n      "))
    }
}

pub fn plan(
    bridge: Bridge,
    engine: &Engine,
    from: &Place,
    to: &Place,
    when: When,
    wishes: &Wishes,
) -> Result<anyday::Answer, QueryError> {
    let mut request = Request::new(bridge.place(from), bridge.place(to), bridge::when(when));
    request.options = bridge.options(wishes);
    engine.plan(&request)
}
