//! The lines behind a difference between two days, in words.

use crate::advice::season::{Alteration, LineChange, LineChanges};
use crate::app::text::format;

/// More lines than this are counted, not named.
const MOST_NAMED: usize = 3;

/// `IR70 and IR75`, `line 4`, `S1, S2 and 5 other lines`.
pub(crate) fn names(lines: &[&str]) -> String {
    let named = if lines.len() > MOST_NAMED { MOST_NAMED - 1 } else { lines.len() };
    let mut items: Vec<String> = lines[..named].iter().map(|&name| name.to_owned()).collect();
    items.sort_by_key(|name| (name.len(), name.clone()));
    // A bare number or letter would not be read as a line.
    let is_bare = |name: &String| name.starts_with(|first: char| first.is_ascii_digit()) || name.chars().count() == 1;
    let noun = match items.len() {
        _ if !items.first().is_some_and(is_bare) => "",
        1 => "line ",
        _ => "lines ",
    };
    if named < lines.len() {
        items.push(format!("{} {}", lines.len() - named, if noun.is_empty() { "other lines" } else { "others" }));
    }
    format!("{noun}{}", format::list(&items, "and"))
}

/// `IR70 and IR75 do not run`, `S1 does not run from Zug to Baar`.
pub(crate) fn gone(lines: &[LineChange]) -> Option<String> {
    without_timetable(lines).or_else(|| statement(lines, ["does not run", "do not run"]))
}

/// Where the data ends, that is all that can be said.
fn without_timetable(lines: &[LineChange]) -> Option<String> {
    let unknown: Vec<LineChange> = lines.iter().filter(|line| line.lacks_timetable).cloned().collect();
    statement(&unknown, ["has no timetable then, but may run", "have no timetable then, but may run"])
}

/// What is [`gone`], and a line that runs only in its place and carries most journeys. Failing that, what runs worse.
pub(crate) fn loss(lines: &LineChanges) -> Option<String> {
    let Some(gone) = gone(&lines.gone) else { return altered_for(lines, false) };
    Some(match lines.new.iter().find(|line| line.stretch.is_none() && line.carries_most) {
        Some(line) if without_timetable(&lines.gone).is_none() => {
            format!("{gone}; take {} instead", names(&[&line.name]))
        }
        _ => gone,
    })
}

/// What is [`new`]. Failing that, what runs better.
pub(crate) fn gain(lines: &LineChanges) -> Option<String> {
    new(&lines.new).or_else(|| altered_for(lines, true))
}

/// `S1 runs less often`, `IR70 and IR75 take longer`.
pub(crate) fn altered(lines: &LineChanges) -> Option<String> {
    let (alteration, lines) = lines.altered.as_ref()?;
    let [singular, plural] = match alteration {
        Alteration::Slower => ["takes longer", "take longer"],
        Alteration::Faster => ["is quicker", "are quicker"],
        Alteration::LessOften => ["runs less often", "run less often"],
        Alteration::MoreOften => ["runs more often", "run more often"],
    };
    let verb = if lines.len() == 1 { singular } else { plural };
    Some(format!("{} {verb}", names(&lines.iter().map(String::as_str).collect::<Vec<_>>())))
}

fn altered_for(lines: &LineChanges, the_better: bool) -> Option<String> {
    let (alteration, _) = lines.altered.as_ref()?;
    if alteration.is_for_the_better() == the_better { altered(lines) } else { None }
}

/// Why there is no connection. Where a stop is closed, no one line is to blame.
pub(crate) fn closure(lines: &LineChanges) -> Option<String> {
    let closed = || lines.closed_stop.as_ref().map(|stop| format!("nothing stops at {stop}"));
    without_timetable(&lines.gone).or_else(closed).or_else(|| gone(&lines.gone))
}

/// `F1 runs`.
pub(crate) fn new(lines: &[LineChange]) -> Option<String> {
    let is_data_new = lines.iter().all(|line| line.lacks_timetable);
    statement(lines, if is_data_new { ["has a timetable", "have a timetable"] } else { ["runs", "run"] })
}

/// A stretch is named only if it holds for all the lines.
fn statement(lines: &[LineChange], [singular, plural]: [&str; 2]) -> Option<String> {
    let stretch = lines.iter().find_map(|line| line.stretch.as_ref());
    let place = match stretch {
        None => String::new(),
        Some([from, to]) if lines.iter().all(|line| line.stretch.as_ref() == stretch) => {
            format!(" from {from} to {to}")
        }
        Some(_) => " here".to_owned(),
    };
    let verb = if lines.len() == 1 { singular } else { plural };
    let names = names(&lines.iter().map(|line| line.name.as_str()).collect::<Vec<_>>());
    (!lines.is_empty()).then(|| format!("{names} {verb}{place}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_line_that_carries_most_journeys_is_advised_and_none_is_blamed_for_a_closed_stop() {
        let line = |name: &str, carries_most| LineChange {
            name: name.to_owned(),
            stretch: None,
            carries_most,
            lacks_timetable: false,
        };
        let mut lines =
            LineChanges { gone: vec![line("S1", true)], new: vec![line("N1", false)], ..Default::default() };
        assert_eq!(loss(&lines).unwrap(), "S1 does not run");
        lines.new.push(line("EV", true));
        assert_eq!(loss(&lines).unwrap(), "S1 does not run; take EV instead");
        lines.closed_stop = Some("Baar".to_owned());
        assert_eq!(closure(&lines).unwrap(), "nothing stops at Baar");
        lines.gone[0].lacks_timetable = true;
        let unknown = Some("S1 has no timetable then, but may run".to_owned());
        assert_eq!([closure(&lines), loss(&lines)], [unknown.clone(), unknown]);
    }

    #[test]
    fn a_line_that_runs_worse_explains_a_loss_and_no_gain() {
        let lines = LineChanges { altered: Some((Alteration::LessOften, vec!["S1".into()])), ..Default::default() };
        assert_eq!([loss(&lines), gain(&lines)], [Some("S1 runs less often".to_owned()), None]);
    }

    #[test]
    fn numbers_are_called_lines_and_long_lists_are_cut() {
        assert_eq!(names(&["IR75", "IR70"]), "IR70 and IR75");
        assert_eq!(names(&["12", "4"]), "lines 4 and 12");
        assert_eq!(names(&["S1", "S2", "S3", "S4"]), "S1, S2 and 2 other lines");
    }
}
