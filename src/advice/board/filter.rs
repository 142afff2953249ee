//! Which calls a few typed words mean.

use super::row::{self, BoardRow};
use super::site::Site;
use crate::timetable::Timetable;

/// A shorter word must start a word of a name. One of this length may lie anywhere in it.
const FOUND_ANYWHERE: usize = 3;

#[derive(Debug, Default)]
pub(crate) struct Filter {
    /// A word that is the name of a line here means that line alone, so that `n` is the N and not all to New Lots.
    lines: Vec<String>,
    /// Those that follow `pl` or `platform`.
    platforms: Vec<String>,
    /// Each must be in the line, the number, the other end, the platform or, where the board names it, the stop.
    words: Vec<String>,
    looks_at_stops: bool,
}

impl Filter {
    pub fn new(timetable: &Timetable, site: &Site, text: &str) -> Self {
        let is_line = |word: &str| site.lines.iter().any(|&line| joined(&timetable.line(line).name) == word);
        let is_platform = |word: &str| site.stops.iter().any(|&stop| joined(&timetable.stop(stop).platform) == word);
        let mut filter = Self { looks_at_stops: site.names_stops(), ..Self::default() };
        let typed = words(text);
        let mut rest = typed.as_slice();
        loop {
            rest = match rest {
                [] => return filter,
                [first, second, rest @ ..] if matches!(first.as_str(), "pl" | "platform") && is_platform(second) => {
                    filter.platforms.push(second.clone());
                    rest
                }
                [first, second, rest @ ..] if is_line(&format!("{first}{second}")) => {
                    filter.lines.push(format!("{first}{second}"));
                    rest
                }
                [word, rest @ ..] => {
                    if is_line(word) { &mut filter.lines } else { &mut filter.words }.push(word.clone());
                    rest
                }
            };
        }
    }

    pub fn keeps(&self, timetable: &Timetable, row: &BoardRow) -> bool {
        let stop = timetable.stop(row.call.stop);
        let is_among = |wanted: &[String], name: &str| wanted.is_empty() || wanted.contains(&joined(name));
        let has_every_word = || {
            let station = row::station(timetable, row.call.stop);
            // Every call of a station's board has the station's name, which so tells nothing.
            let place = if self.looks_at_stops { stop.label() } else { stop.label().trim_start_matches(station) };
            let line = &row.run.line().name;
            // A letter stands for its long name, as `R` for `Red`.
            let long_name = if line.chars().count() == 1 { row.run.line().long_name.as_str() } else { "" };
            let long_name = if long_name.contains(' ') { "" } else { long_name };
            let known = words(
                &[line, &joined(line), long_name, row.run.number(), row.other_end, &stop.platform, place].join(" "),
            );
            self.words.iter().all(|word| {
                known
                    .iter()
                    .any(|known| known.starts_with(word) || (word.len() >= FOUND_ANYWHERE && known.contains(word)))
            })
        };
        is_among(&self.lines, &row.run.line().name)
            && is_among(&self.platforms, &stop.platform)
            && (self.words.is_empty() || has_every_word())
    }
}

/// In lower case and without accents.
fn words(text: &str) -> Vec<String> {
    let plain = any_ascii::any_ascii(text).to_lowercase();
    plain
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// A name as one word, so that `S 1` is `s1`.
fn joined(name: &str) -> String {
    words(name).concat()
}
