//! A rider's options in words, as flags, the settings file and the planner's panel give them.

use anyhow::{Context, Result, anyhow, bail, ensure};
use indexmap::IndexSet;

use super::place::{ChosenPlace, Finder};
use super::typed;
use crate::advice::empty::OptionKind;
use crate::app::text::format::{self, exact_duration};
use crate::engine::{Need, Options, Via};
use crate::timetable::{LineId, Mode, OperatorId, Place, Seconds, Timetable};

/// An avoided place with more stops than this goes by their common name.
const MOST_STOPS_NAMED: usize = 3;

/// The options that mean the same in every timetable, and so can be defaults.
pub(crate) const PLAIN: [&str; 7] =
    ["max-transfers", "extra-change", "modes", "step-free", "bicycle", "max-walk", "end-walk"];
const MOST_TRANSFERS: u8 = 15;
const MOST_LISTED: usize = 40;

/// Reads pairs of a flag's long name and its value; a later value replaces an earlier one, but things to avoid add
/// up. The names are those of [`PLAIN`], `avoid-line`, `avoid-operator`, `avoid-stop`, `via` and `stay`.
pub(crate) fn parse(words: &[(String, String)], finder: Finder<'_>) -> Result<Options> {
    let mut options = Options::default();
    let mut via = None;
    let mut stay = None;
    for (name, value) in words {
        match name.as_str() {
            "avoid-line" => options.avoid_lines.extend(lines(finder.timetable, value)?),
            "avoid-operator" => options.avoid_operators.extend(operators(finder.timetable, value)?),
            "avoid-stop" => options.avoid_stops.push(finder.find_stops(value).context("stop to avoid")?.place),
            "via" => via = Some(finder.find_stops(value).context("via")?.place),
            "stay" => stay = Some(minutes(value)?),
            _ => set_plain(&mut options, name, value)?,
        }
    }
    ensure!(via.is_some() || stay.is_none(), "a stay needs a via place");
    ensure!(!matches!(via, Some(Place::Position(_))), "a via must be a stop, not a position");
    let are_stops = options.avoid_stops.iter().all(|place| matches!(place, Place::Stops(_)));
    ensure!(are_stops, "a place to avoid must be a stop, not a position");
    options.via = via.map(|place| Via::new(place, stay.unwrap_or_default()));
    Ok(options)
}

/// What one of the [`PLAIN`] options is while nobody has set it. End walks are not of any length then.
pub(crate) fn unset(name: &str) -> &'static str {
    if name == "end-walk" { "usual" } else { "any" }
}

/// Sets one of the [`PLAIN`] options. `any` switches it off.
pub(crate) fn set_plain(options: &mut Options, name: &str, value: &str) -> Result<()> {
    let value = Some(value.trim())
        .filter(|value| !value.eq_ignore_ascii_case("any") && !value.eq_ignore_ascii_case(unset(name)));
    match name {
        "max-transfers" => options.max_transfers = value.map(transfers).transpose()?,
        "extra-change" => {
            let extra = value.map(minutes).transpose()?.unwrap_or_default();
            ensure!(extra <= Seconds::DAY, "the extra time to change is 24 hours at most");
            options.extra_change = extra;
        }
        "modes" => options.modes = value.map(modes).transpose()?,
        "step-free" => options.step_free = value.map(need).transpose()?.unwrap_or_default(),
        "bicycle" => options.bicycle = value.map(need).transpose()?.unwrap_or_default(),
        "max-walk" => options.max_walk = value.map(minutes).transpose()?,
        "end-walk" => {
            let longest = value.map(minutes).transpose()?;
            ensure!(longest <= Some(Options::LONGEST_END_WALK), "the walk at either end is 60 minutes at most");
            options.end_walk = longest;
        }
        _ => bail!("unknown option {name:?}; the options are {}", PLAIN.join(", ")),
    }
    Ok(())
}

/// A length of time; a bare number is minutes.
pub(crate) fn minutes(text: &str) -> Result<Seconds> {
    typed::duration(text, Seconds::minutes(1)).map_err(anyhow::Error::msg)
}

fn transfers(text: &str) -> Result<u8> {
    let number = typed::plain(text)
        .parse::<u64>()
        .map_err(|_| anyhow!("{text:?} is not a number of transfers; give 0 to 15, or any"))?;
    Ok(number.min(MOST_TRANSFERS.into()) as u8)
}

fn modes(text: &str) -> Result<Vec<Mode>> {
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let mut modes = words.map(str::parse).collect::<Result<Vec<Mode>, _>>()?;
    if modes.is_empty() {
        text.parse::<Mode>()?;
    }
    modes.sort();
    modes.dedup();
    Ok(modes)
}

/// Reads `no`, `yes` (unless the feed rules it out) or `confirmed` (only where the feed says so).
pub(crate) fn need(text: &str) -> Result<Need> {
    match text.to_lowercase().as_str() {
        "no" | "false" => Ok(Need::No),
        "yes" | "true" => Ok(Need::UnlessRuledOut),
        "confirmed" => Ok(Need::Confirmed),
        _ => bail!("unknown value {text:?}; the values are no, yes (unknown counts as fit) and confirmed"),
    }
}

/// The lines with this name, such as `S2`, or long name, or the one with this id; or a list of such with commas.
pub(crate) fn lines(timetable: &Timetable, text: &str) -> Result<Vec<LineId>> {
    let all = timetable.lines().map(|(id, line)| Named { id, feed_id: &line.id, names: [&line.name, &line.long_name] });
    pick(&all.collect::<Vec<_>>(), text, "line")
}

/// The operators with this name, or the one with this id; or a list of such with commas.
pub(crate) fn operators(timetable: &Timetable, text: &str) -> Result<Vec<OperatorId>> {
    let all =
        timetable.operators().map(|(id, operator)| Named { id, feed_id: &operator.id, names: [&operator.name, ""] });
    pick(&all.collect::<Vec<_>>(), text, "operator")
}

struct Named<'a, I> {
    id: I,
    feed_id: &'a str,
    names: [&'a str; 2],
}

fn pick<I: Copy>(all: &[Named<'_, I>], text: &str, noun: &str) -> Result<Vec<I>> {
    let plain = |name: &str| any_ascii::any_ascii(name).to_lowercase().replace(' ', "");
    let wanted = plain(text);
    let named = all.iter().filter(|item| !wanted.is_empty() && item.names.iter().any(|name| plain(name) == wanted));
    let mut found: Vec<I> = named.map(|item| item.id).collect();
    if found.is_empty() {
        found.extend(all.iter().filter(|item| item.feed_id == text.trim()).map(|item| item.id));
    }
    if !found.is_empty() {
        return Ok(found);
    }
    if text.contains(',') {
        return Ok(text.split(',').map(|part| pick(all, part, noun)).collect::<Result<Vec<_>>>()?.concat());
    }
    let mut names: Vec<&str> = all.iter().map(|item| item.names[0]).collect();
    names.sort_by_cached_key(|name| (!plain(name).contains(&wanted), name.len(), *name));
    names.dedup();
    let more = names.len().saturating_sub(MOST_LISTED);
    names.truncate(MOST_LISTED);
    let more = if more > 0 { format!(" and {more} more") } else { String::new() };
    bail!("unknown {noun} {:?}; the {noun}s are {}{more}", text.trim(), names.join(", "))
}

/// Names the places at which the rider does not get on or off. A few stops are each named, since a station's name alone
/// would hide that the bus stop outside is avoided too.
pub(crate) fn avoided_stops(timetable: &Timetable, options: &Options) -> Vec<String> {
    let names = |place: &Place| match place {
        Place::Stops(stops) if stops.len() <= MOST_STOPS_NAMED => {
            stops.iter().map(|&stop| ChosenPlace::new(timetable, stop.into()).name).collect()
        }
        _ => vec![ChosenPlace::new(timetable, place.clone()).name],
    };
    options.avoid_stops.iter().flat_map(names).collect::<IndexSet<_>>().into_iter().collect()
}

/// A short phrase for each option in force.
pub(crate) fn describe(timetable: &Timetable, options: &Options) -> Vec<String> {
    OptionKind::in_force(options).map(|kind| describe_one(timetable, options, kind)).collect()
}

pub(crate) fn describe_one(timetable: &Timetable, options: &Options, kind: OptionKind) -> String {
    let names = |mut names: Vec<&str>, last: &str| {
        names.sort_unstable();
        names.dedup();
        format::list(&names, last)
    };
    let sureness = |need| if need == Need::Confirmed { " (confirmed)" } else { "" };
    match kind {
        OptionKind::MaxTransfers => match options.max_transfers.unwrap_or(MOST_TRANSFERS) {
            0 => "direct only".to_owned(),
            most => format!("at most {}", format::changes(most)),
        },
        OptionKind::ExtraChange => format!("{} more to change", exact_duration(options.extra_change)),
        OptionKind::Modes => {
            format!("only {}", names(options.modes.iter().flatten().map(|mode| mode.name()).collect(), "and"))
        }
        OptionKind::AvoidLines => {
            format!(
                "not line {}",
                names(options.avoid_lines.iter().map(|&line| &*timetable.line(line).name).collect(), "or")
            )
        }
        OptionKind::AvoidOperators => {
            let operators = options.avoid_operators.iter().map(|&operator| &*timetable.operator(operator).name);
            format!("not with {}", names(operators.collect(), "or"))
        }
        OptionKind::AvoidStops => {
            let stops = avoided_stops(timetable, options);
            format!("not on or off at {}", names(stops.iter().map(String::as_str).collect(), "or"))
        }
        OptionKind::EndWalk => {
            format!("up to {} on foot at either end", exact_duration(options.end_walk.unwrap_or_default()))
        }
        OptionKind::Via => options.via.as_ref().map_or_else(String::new, |via| {
            let name = ChosenPlace::new(timetable, via.place.clone()).name;
            match via.stay {
                Seconds::ZERO => format!("via {name}"),
                stay => format!("via {name} for {}", exact_duration(stay)),
            }
        }),
        OptionKind::StepFree => format!("step-free{}", sureness(options.step_free)),
        OptionKind::Bicycle => format!("with a bicycle{}", sureness(options.bicycle)),
        OptionKind::MaxWalk => match options.max_walk.unwrap_or_default() {
            Seconds::ZERO => "no walking".to_owned(),
            longest => format!("walks up to {}", exact_duration(longest)),
        },
    }
}
