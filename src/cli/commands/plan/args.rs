//! The arguments of `plan`.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::advice::fares::{Choice, Payer};
use crate::advice::recommend::Profile;
use crate::app::input::payer;
use crate::app::input::typed::{self, TimeOfDay};
use crate::app::report::export::Format;
use crate::cli::common::flags::{self, FormatFlags, NetworkFlags, OptionFlags, TimeFlags};
use crate::timetable::Timetable;

const EXAMPLES: &str = "Examples:
  anyday plan 'aurach hbf' firnegg -t demo
  anyday plan 'zurich hb' zug -t swiss.zip --date fri --arrive-by 9:00 --details
  anyday plan 47.17,8.52 home --last --modes rail,bus --max-walk 10
  anyday plan home work --date tomorrow --at 7:30 --pick a --save commute.ics";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, an address, a landmark, a favourite, or a position such as 47.17,8.52
    pub(super) from: String,
    /// The same for the destination
    pub(super) to: String,
    #[command(flatten)]
    pub(super) time: TimeFlags,
    /// Arrive by this time of day
    #[arg(long, value_name = "TIME", value_parser = flags::time, conflicts_with_all = ["at", "until", "last"])]
    pub(super) arrive_by: Option<String>,
    /// List every journey that leaves until this time of day
    #[arg(long, value_name = "TIME", value_parser = typed::time, conflicts_with_all = ["last", "count"])]
    pub(super) until: Option<TimeOfDay>,
    /// The last journey of the day, and the last with fewer changes
    #[arg(long, conflicts_with_all = ["at", "count"])]
    pub(super) last: bool,
    /// How many journeys to list [default: 6]
    #[arg(short = 'n', long, value_name = "N", value_parser = flags::count)]
    pub(super) count: Option<NonZeroUsize>,
    /// Show each journey step by step, with the way on if a change is missed
    #[arg(short = 'v', long, visible_alias = "if-missed")]
    pub(super) details: bool,
    /// Keep only this journey, and show it step by step: a letter of the advice, or a number of the --pareto list
    #[arg(short, long, value_name = "N", value_parser = pick)]
    pub(super) pick: Option<Pick>,
    /// List every Pareto-optimal journey in place of advice, as --json, --csv, --ics, --save and --pick N do
    #[arg(long, visible_alias = "all", conflicts_with_all = ["advice", "profile"])]
    pareto: bool,
    /// Give advice with those flags too
    #[arg(long)]
    advice: bool,
    /// Give advice that is balanced, or minds most: fastest, fewest-changes or least-walking [default: the setting]
    #[arg(long, value_name = "NAME")]
    profile: Option<Profile>,
    /// Show the fares of these riders, such as Senior; `anyday info` lists them [default: the setting]
    #[arg(long, value_name = "NAME")]
    rider_category: Option<String>,
    /// Show the fares on this medium: a name, or cash, paper, contactless, app or card [default: the setting]
    #[arg(long, value_name = "NAME")]
    fare_medium: Option<String>,
    #[command(flatten)]
    pub(super) format: FormatFlags,
    /// Print iCalendar events
    #[arg(long, conflicts_with = "format")]
    pub(super) ics: bool,
    /// Print GeoJSON, with a line for each leg
    #[arg(long, group = "format")]
    pub(super) geojson: bool,
    /// Also write the journeys to a .txt, .ics, .json or .csv file; it replaces only an earlier export
    #[arg(long, value_name = "FILE")]
    #[arg(value_parser = |text: &str| Format::of(text.as_ref()).map(|_| PathBuf::from(text)))]
    pub(super) save: Option<PathBuf>,
    #[command(flatten)]
    pub(super) options: OptionFlags,
    #[command(flatten)]
    pub(super) network: NetworkFlags,
}

impl Args {
    /// Who pays and how, with what the flags say in place of the `settled` choices.
    pub(super) fn payer(&self, timetable: &Timetable, settled: &Payer) -> Result<Payer> {
        let mut chosen = settled.clone();
        payer::choose(timetable, &mut chosen, Choice::Category, self.rider_category.as_deref())?;
        payer::choose(timetable, &mut chosen, Choice::Medium, self.fare_medium.as_deref())?;
        Ok(chosen)
    }

    pub(super) fn is_text(&self) -> bool {
        !(self.format.json || self.format.csv || self.ics || self.geojson)
    }

    /// The profile by which to advise, or `None` for the exact list. Whatever a program may read stays exact unless
    /// advice is asked for.
    pub(super) fn advice(&self, usual: Profile) -> Result<Option<Profile>> {
        let picks_by_letter = self.pick.is_some_and(|pick| pick.is_letter);
        ensure!(!(self.pareto && picks_by_letter), "the --pareto list is numbered, so --pick takes a number");
        let is_asked = self.advice || self.profile.is_some() || picks_by_letter;
        let is_for_a_person = self.is_text() && self.save.is_none() && self.pick.is_none() && !self.pareto;
        Ok((is_asked || is_for_a_person).then(|| self.profile.unwrap_or(usual)))
    }
}

/// A journey's place in a list. Advice is lettered and the exact list numbered, so that neither is taken for the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pick {
    pub index: usize,
    pub is_letter: bool,
}

const LETTERS: usize = 26;

impl fmt::Display for Pick {
    /// After `z` comes `aa`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_letter {
            return write!(formatter, "{}", self.index + 1);
        }
        if let Some(index) = (self.index / LETTERS).checked_sub(1) {
            Self { index, ..*self }.fmt(formatter)?;
        }
        write!(formatter, "{}", char::from(b'a' + (self.index % LETTERS) as u8))
    }
}

fn pick(text: &str) -> Result<Pick, String> {
    if (1..=2).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        let place = |letter: u8| usize::from(letter.to_ascii_lowercase() - b'a') + 1;
        return Ok(Pick {
            index: text.bytes().fold(0, |sum, letter| sum * LETTERS + place(letter)) - 1,
            is_letter: true,
        });
    }
    let number = flags::count(text).map_err(|fault| format!("{fault}, or give a letter of the advice"))?;
    Ok(Pick { index: number.get() - 1, is_letter: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_journey_is_picked_by_the_label_that_it_is_listed_with() {
        for (label, index) in [("1", 0), ("12", 11), ("a", 0), ("z", 25), ("aa", 26), ("ba", 52)] {
            let picked = pick(label).unwrap();
            assert_eq!((picked.index, picked.to_string().as_str()), (index, label));
        }
        assert!(pick("0").is_err() && pick("first").is_err());
    }
}
