//! Lines as a list of places shows them.

use rustc_hash::FxHashSet;

use crate::timetable::{Line, LineId, Mode, Table, Timetable};

/// A feed with so many rail lines like `ICE 1711` has a line for each train.
const MANY_TRAIN_NUMBERS: usize = 20;
/// Up to so many letters before a low number may name a line, as in `RB 22`, even in such a feed.
const LINE_PREFIX: usize = 2;

/// What riders call each line: `ICE` for the train `ICE 1711`, and `16` for `16: Depot to Harbour`.
#[derive(Debug)]
pub(super) struct ShortLineNames(Table<LineId, Box<str>>);

/// Splits `ICE 1711` or `D 14MJ` into its category and its number.
fn train(line: &Line) -> Option<(&str, u32)> {
    let numbered = line.name.trim_end_matches(|letter: char| letter.is_ascii_uppercase());
    let category = numbered.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let number = numbered[category.len()..].parse().ok()?;
    (line.mode == Mode::Rail && category.starts_with(char::is_alphabetic)).then_some((category.trim_end(), number))
}

impl ShortLineNames {
    pub fn new(timetable: &Timetable) -> Self {
        let trains = timetable.lines().filter_map(|(_, line)| train(line));
        let numbered: Vec<&str> = trains.filter(|&(_, number)| number >= 100).map(|(category, _)| category).collect();
        let categories =
            if numbered.len() < MANY_TRAIN_NUMBERS { FxHashSet::default() } else { FxHashSet::from_iter(numbered) };
        let is_category =
            |name: &str| categories.contains(name) || (!categories.is_empty() && name.len() > LINE_PREFIX);
        let short = |line: &Line| match (train(line), line.name.split_once(':')) {
            (Some((category, _)), _) if is_category(category) => category.into(),
            (_, Some((number, _))) if (1..=4).contains(&number.len()) => number.into(),
            _ => line.name.as_str().into(),
        };
        Self(timetable.lines().map(|(_, line)| short(line)).collect())
    }

    /// Lists the names of `lines` in their order, each once.
    pub fn of(&self, lines: &[LineId]) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        lines.iter().map(|&line| &*self.0[line]).filter(|name| seen.insert(*name)).collect()
    }
}

/// Joins names in the order of a sign: `2 10 A S5 S24`.
pub(super) fn in_order(names: &[&str]) -> String {
    let mut names = names.to_vec();
    names.sort_by_key(|&name| {
        let (letters, rest) = name.split_at(name.find(|letter: char| letter.is_ascii_digit()).unwrap_or(name.len()));
        let digits = rest.split(|letter: char| !letter.is_ascii_digit()).next();
        (letters, digits.and_then(|digits| digits.parse::<u64>().ok()), name)
    });
    names.join(if names.iter().any(|name| name.contains(' ')) { ", " } else { " " })
}
