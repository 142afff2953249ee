//! Reads the demo's description, statement by statement.

use std::rc::Rc;

use any_ascii::any_ascii;

use super::calendar::DayRule;
use super::path::{self, PathCall, Sites, site_id};
use crate::timetable::{Known, Mode, Seconds};

#[derive(Debug, Default)]
pub(super) struct Network {
    pub days: Vec<(String, DayRule)>,
    pub operators: Vec<Operator>,
    pub lines: Vec<Line>,
    pub sites: Sites,
    /// The ids of trips between which riders stay aboard.
    pub through_trips: Vec<[String; 2]>,
    pub concourses: Vec<Concourse>,
    /// Site id, language and name.
    pub aliases: Vec<[String; 3]>,
    /// The path that `out` and `back` refer to.
    last_path: Vec<PathCall>,
}

#[derive(Debug)]
pub(super) struct Operator {
    pub name: String,
    pub phone: String,
}

#[derive(Debug)]
pub(super) struct Line {
    pub id: String,
    pub name: String,
    pub long_name: String,
    pub operator: String,
    pub mode: Mode,
    pub colour: u32,
    pub step_free: Known,
    pub bicycles: Known,
    pub phone_ahead: bool,
    pub trips: Vec<Trip>,
}

#[derive(Debug)]
pub(super) struct Trip {
    pub id: String,
    pub days: String,
    pub path: Rc<[PathCall]>,
    pub start: Seconds,
    /// A trip that stands for many has the end of their period, and the interval.
    pub repeats: Option<(Seconds, Seconds)>,
}

#[derive(Debug)]
pub(super) struct Concourse {
    pub station: String,
    pub platforms_without_lift: Vec<u8>,
}

impl Network {
    /// Reads a description. The error quotes the statement that is wrong.
    pub fn parse(description: &str) -> Result<Self, String> {
        let mut network = Self::default();
        let joined = description.replace("\r\n", "\n").replace("\n ", " ");
        for statement in joined.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            network.add(statement).ok_or_else(|| format!("cannot read {statement:?}"))?;
        }
        Ok(network)
    }

    fn add(&mut self, statement: &str) -> Option<()> {
        let (keyword, rest) = statement.split_once(' ')?;
        let fields: Vec<&str> = rest.split('|').map(str::trim).collect();
        match (keyword, fields.as_slice()) {
            ("days", &[name, rule]) => self.days.push((name.to_owned(), DayRule::parse(rule, &self.days)?)),
            ("operator", &[name, phone]) => self.operators.push(Operator { name: name.into(), phone: phone.into() }),
            ("line", &[name, mode, colour, long_name, ref traits @ ..]) => {
                let traits: Vec<&str> = traits.iter().flat_map(|field| field.split_whitespace()).collect();
                self.add_line(name, mode.parse().ok()?, colour, long_name, &traits)?;
            }
            ("calls", &[calls]) => {
                let line = self.lines.last()?;
                let has_platforms = matches!(line.mode, Mode::Rail | Mode::Metro);
                self.last_path = path::parse(calls, has_platforms, line.step_free, &mut self.sites)?;
            }
            ("out" | "back", &[days, times]) => self.add_trips(keyword, days, times)?,
            ("through", &[one, other, minutes]) => {
                let wait = Seconds::minutes(minutes.parse().ok()?);
                self.join(one, other, wait)?;
                self.join(other, one, wait)?;
            }
            ("concourse", &[station, platforms]) => self.concourses.push(Concourse {
                station: self.known_site(station)?,
                platforms_without_lift: platforms
                    .split_whitespace()
                    .map(str::parse::<u8>)
                    .collect::<Result<_, _>>()
                    .ok()?,
            }),
            ("alias", &[site, language, name]) => {
                self.aliases.push([self.known_site(site)?, language.to_owned(), name.to_owned()]);
            }
            _ => return None,
        }
        Some(())
    }

    fn known_site(&self, name: &str) -> Option<String> {
        Some(site_id(name)).filter(|id| self.sites.contains_key(id))
    }

    fn add_line(&mut self, name: &str, mode: Mode, colour: &str, long_name: &str, traits: &[&str]) -> Option<()> {
        let mut line = Line {
            id: any_ascii(name).replace(' ', ""),
            name: name.to_owned(),
            long_name: long_name.to_owned(),
            operator: site_id(&self.operators.last()?.name),
            mode,
            colour: u32::from_str_radix(colour, 16).ok()?,
            step_free: Known::Unknown,
            bicycles: Known::Unknown,
            phone_ahead: false,
            trips: Vec::new(),
        };
        for &word in traits {
            match word {
                "step-free" => line.step_free = Known::Yes,
                "steps" => line.step_free = Known::No,
                "bicycles" => line.bicycles = Known::Yes,
                "no-bicycles" => line.bicycles = Known::No,
                "phone-ahead" => line.phone_ahead = true,
                _ => return None,
            }
        }
        self.lines.push(line);
        Some(())
    }

    fn add_trips(&mut self, direction: &str, days: &str, times: &str) -> Option<()> {
        self.days.iter().find(|(name, _)| name == days)?;
        let path: Rc<[PathCall]> =
            if direction == "out" { self.last_path.as_slice().into() } else { path::reversed(&self.last_path).into() };
        let line = self.lines.last_mut()?;
        let suffix = if days == "daily" { String::new() } else { format!("-{days}") };
        let mut add = |start: Seconds, repeats| {
            let id = format!("{}-{direction}-{:02}{:02}{suffix}", line.id, start.0 / 3600, start.0 / 60 % 60);
            line.trips.push(Trip { id, days: days.to_owned(), path: Rc::clone(&path), start, repeats });
        };
        for word in times.split_whitespace() {
            let (period, minutes) = word.split_once('/').unwrap_or((word, "1"));
            let (first, last) = period.split_once(['-', '~']).unwrap_or((period, period));
            let (first, last) = (Seconds::parse_clock(first)?, Seconds::parse_clock(last)?);
            let interval = Seconds::minutes(minutes.parse().ok().filter(|&minutes| minutes > 0)?);
            if period.contains('~') {
                add(first, Some((last, interval)));
            } else {
                (first.0..=last.0).step_by(interval.0 as usize).for_each(|start| add(Seconds(start), None));
            }
        }
        Some(())
    }

    fn join(&mut self, from: &str, to: &str, wait: Seconds) -> Option<()> {
        let trips_of = |name: &str| self.lines.iter().find(|line| line.name == name).map(|line| &line.trips);
        for arriving in trips_of(from)? {
            let end = arriving.path.last()?;
            let leaves = arriving.start + end.time.arrival + wait;
            let onward = trips_of(to)?.iter().filter(|trip| trip.start == leaves && trip.path[0].site == end.site);
            self.through_trips.extend(onward.map(|trip| [arriving.id.clone(), trip.id.clone()]));
        }
        Some(())
    }
}
