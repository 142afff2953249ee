//! Stops, platforms and trains by the names that riders look for.

use crate::engine::Run;
use crate::timetable::{Line, Mode, StopId, Timetable};

/// A longer `trip_short_name` is an id or a description, and on no sign.
const LONGEST_NUMBER: usize = 10;
/// A line's long name of more letters is a description.
const LONGEST_LINE_NAME: usize = 12;
/// What feeds put between a station's name and a platform's.
const SEPARATORS: [char; 6] = [',', '-', '–', ':', '/', '('];

/// A stop's name, parted into that of its station and that of the platform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StopName<'a> {
    pub station: &'a str,
    /// The feed's `platform_code`, which may be empty.
    pub code: &'a str,
    /// What the stop's name adds to its station's, such as `Red Line Track 2`. It may be empty.
    pub part: &'a str,
}

impl<'a> StopName<'a> {
    pub fn of(timetable: &'a Timetable, stop: StopId) -> Self {
        let stop = timetable.stop(stop);
        let station = stop.parent.map_or("", |parent| &timetable.stop(parent).name);
        match part_of(station, stop.label()) {
            Some(part) => Self { station, code: &stop.platform, part: part.strip_suffix(" Platform").unwrap_or(part) },
            None => Self { station: stop.label(), code: &stop.platform, part: "" },
        }
    }

    /// The platform's code, or else its name.
    pub fn platform(self) -> &'a str {
        if self.code.is_empty() { self.part } else { self.code }
    }
}

/// What `name` says after the name of its station and a separator.
fn part_of<'a>(station: &str, name: &'a str) -> Option<&'a str> {
    if station.is_empty() {
        return None;
    }
    // Either name may shorten the other, as `Ballston, Track 1` does that of the station `Ballston-MU`.
    if let Some((head, part)) = name.split_once(", ")
        && !station.contains(',')
        && (station.starts_with(head) || head.starts_with(station))
    {
        return Some(part);
    }
    let rest = name.strip_prefix(station)?;
    // A bare hyphen or slash joins the parts of one name, as in `Berlin-Spandau`.
    let part =
        rest.trim_start().strip_prefix(SEPARATORS).filter(|part| part.starts_with(' ') || rest.starts_with(' '))?;
    let is_bracketed = rest.trim_start().starts_with('(');
    Some(if is_bracketed { part.trim_end_matches(')') } else { part }.trim())
}

/// A train's number, unless its line or its sign says it already. The numbers of buses are for the operator.
pub(crate) fn train_number(run: &Run) -> Option<&str> {
    let (line, number) = (run.line(), run.number());
    let is_said = |text: &str| text == number || text.split(' ').any(|word| word == number);
    let is_number = number.chars().count() <= LONGEST_NUMBER && number.contains(|letter: char| letter.is_ascii_digit());
    (line.mode == Mode::Rail && is_number && !is_said(&line.name) && !is_said(run.headsign(0))).then_some(number)
}

/// What riders call a line whose name is one letter, such as `Red` for `R`.
pub(crate) fn long_name(line: &Line) -> Option<&str> {
    let is_letter = line.name.chars().count() == 1 && line.name.chars().all(char::is_alphabetic);
    let name = line.long_name.trim();
    (is_letter && (2..=LONGEST_LINE_NAME).contains(&name.chars().count())).then_some(name)
}

/// `to Südtor`. A sign that has its own "to", such as `GROVE to Georgian College`, gets no second one.
pub(crate) fn towards(sign: &str) -> String {
    let has_its_own = sign.split(' ').any(|word| word.eq_ignore_ascii_case("to"));
    if has_its_own { sign.to_owned() } else { format!("to {sign}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_says_to_once() {
        let signs = ["Toronto", "GROVE to Georgian College", "To Downtown"];
        assert_eq!(signs.map(towards), ["to Toronto", signs[1], signs[2]]);
    }

    #[test]
    fn only_a_letter_gets_its_long_name_and_only_a_short_one() {
        let line = |name: &str, long_name: &str| Line {
            id: name.into(),
            name: name.into(),
            long_name: long_name.into(),
            mode: Mode::Metro,
            colour: None,
            text_colour: None,
            operator: None,
        };
        let lines = [line("R", "Red"), line("N", "Broadway Local"), line("5", "40th Street"), line("A", "A")];
        assert_eq!(lines.each_ref().map(long_name), [Some("Red"), None, None, None]);
    }

    #[test]
    fn a_platform_is_parted_from_its_station_only_at_a_separator() {
        assert_eq!(part_of("Metro Center", "Metro Center, Track 2 Platform"), Some("Track 2 Platform"));
        assert_eq!(part_of("Ballston-MU", "Ballston, Track 1"), Some("Track 1"));
        assert_eq!(part_of("Zug, Postplatz", "Zug, Postplatz"), None);
        assert_eq!(part_of("Depot", "Depot - Bay A"), Some("Bay A"));
        assert_eq!(part_of("Depot", "Depot (north)"), Some("north"));
        assert_eq!(part_of("Palo Alto", "Palo Alto Caltrain Station"), None);
        assert_eq!(part_of("Berlin", "Berlin-Spandau"), None);
        assert_eq!(part_of("", ", odd"), None);
    }
}
