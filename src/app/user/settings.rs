//! The settings file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow, bail};
use chrono::Weekday;
use toml_edit::{Item, Value};

use super::stored;
use crate::advice::fares::Payer;
use crate::advice::recommend::Profile;
use crate::app::input::{language, options, payer, typed};
use crate::app::text::format::Clock;
use crate::base::folders::folders;
use crate::engine::Options;
use crate::gtfs::realtime::alerts::Languages;

const VERSION: u32 = 1;

/// Every setting but the default options, with its default value.
const DEFAULTS: [(&str, &str); 8] = [
    ("profile", "balanced"),
    ("theme", "auto"),
    ("clock", "24"),
    ("first-weekday", "monday"),
    ("language", "auto"),
    ("check-updates", "yes"),
    ("rider-category", payer::AUTO),
    ("fare-medium", payer::AUTO),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub profile: Profile,
    pub theme: Theme,
    pub clock: Clock,
    pub first_weekday: Weekday,
    /// Those in which alerts are shown.
    pub languages: Languages,
    /// Whether a timetable from the catalogue asks its server for a newer edition, once a day.
    pub checks_updates: bool,
    pub payer: Payer,
    /// The default options, for [`options::parse`]; put them before those that the user gives.
    pub options: Vec<(String, String)>,
    /// Every setting that the file states, as written.
    stated: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Theme {
    /// As the terminal's background suggests.
    Auto,
    Dark,
    Light,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            profile: Profile::default(),
            theme: Theme::Auto,
            clock: Clock::Hours24,
            first_weekday: Weekday::Mon,
            languages: language::of_locale(),
            checks_updates: true,
            payer: Payer::default(),
            options: Vec::new(),
            stated: BTreeMap::new(),
        }
    }
}

impl Settings {
    pub fn path() -> PathBuf {
        folders().config.join("settings.toml")
    }

    /// The defaults if there is no file. A faulty line costs only its own setting, and gives a warning that names it.
    pub fn load() -> (Self, Vec<Error>) {
        let path = Self::path();
        let read = || stored::read(&path)?.map_or_else(|| Ok(Default::default()), |text| Self::parse(&path, &text));
        match read() {
            Ok((settings, faults)) => {
                let warning = |fault| anyhow!("{fault:#}; that line is ignored, and the other settings hold");
                (settings, faults.into_iter().map(warning).collect())
            }
            Err(fault) => (Self::default(), vec![anyhow!("{fault:#}; none of its settings is in force")]),
        }
    }

    /// Like [`load`](Self::load), but any fault is an error.
    pub fn load_whole() -> Result<Self> {
        let path = Self::path();
        stored::read(&path)?.map_or_else(|| Ok(Self::default()), |text| Self::parse_whole(&path, &text))
    }

    /// The sound settings, and the faults of the other lines.
    fn parse(path: &Path, text: &str) -> Result<(Self, Vec<Error>)> {
        let (text, mut faults) = stored::without_broken_lines(path, text);
        let document = match stored::document(path, &text, VERSION) {
            Ok(document) => document,
            // The version may have stood on a broken line.
            Err(fault) => return Err(faults.into_iter().next().unwrap_or(fault)),
        };
        let mut settings = Self::default();
        for (name, item) in document.iter().filter(|(name, _)| *name != "version") {
            let value = item.clone().into_value().map(|value| as_typed(&value)).unwrap_or_default();
            if let Err(error) = settings.set(name, &value) {
                let span = document.key(name).and_then(|key| key.span());
                faults.push(stored::fault(path, &text, span, &format!("{error:#}")));
            }
        }
        Ok((settings, faults))
    }

    fn parse_whole(path: &Path, text: &str) -> Result<Self> {
        let (settings, faults) = Self::parse(path, text)?;
        faults.into_iter().next().map_or(Ok(settings), Err)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let unknown = |valid: &str| anyhow!("unknown {name} {value:?}; the values are {valid}");
        match (name, value.to_lowercase().as_str()) {
            ("profile", profile) => self.profile = profile.parse()?,
            ("theme", "auto") => self.theme = Theme::Auto,
            ("theme", "dark") => self.theme = Theme::Dark,
            ("theme", "light") => self.theme = Theme::Light,
            ("theme", _) => return Err(unknown("auto, dark and light")),
            ("clock", "24" | "24h") => self.clock = Clock::Hours24,
            ("clock", "12" | "12h") => self.clock = Clock::Hours12,
            ("clock", _) => return Err(unknown("12 and 24")),
            ("first-weekday", day) => {
                self.first_weekday = typed::weekday(day).ok_or_else(|| unknown("monday to sunday"))?
            }
            ("language", _) => self.languages = language::parse(value)?,
            ("check-updates", "yes" | "on" | "true") => self.checks_updates = true,
            ("check-updates", "no" | "off" | "false") => self.checks_updates = false,
            ("check-updates", _) => return Err(unknown("yes and no")),
            ("rider-category", _) => self.payer.category = payer::unless_auto(value),
            ("fare-medium", _) => self.payer.medium = payer::unless_auto(value),
            _ if options::PLAIN.contains(&name) => {
                options::set_plain(&mut Options::default(), name, value)?;
                self.options.push((name.to_owned(), value.to_owned()));
            }
            _ => bail!("unknown setting {name:?}; the settings are {}", Self::names().collect::<Vec<_>>().join(", ")),
        }
        self.stated.insert(name.to_owned(), value.to_owned());
        Ok(())
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        DEFAULTS.into_iter().map(|(name, _)| name).chain(options::PLAIN)
    }

    /// A setting as it would be typed.
    pub fn value(&self, name: &str) -> &str {
        let default =
            DEFAULTS.iter().find(|(known, _)| *known == name).map_or(options::unset(name), |(_, value)| value);
        self.stated.get(name).map_or(default, String::as_str)
    }

    /// Changes one setting in the file, and keeps the rest with its comments. A file that would still be broken is
    /// left as it is.
    pub fn store(name: &str, value: &str) -> Result<Self> {
        Self::default().set(name, value)?;
        let path = Self::path();
        let fresh = format!("# `anyday settings --help` lists the settings.\nversion = {VERSION}\n");
        stored::rewrite(&path, |text| {
            let text = text.unwrap_or(&fresh);
            let mut document = stored::document(&path, text, VERSION)?.into_mut();
            let number = value.parse::<i64>().ok().filter(|number| number.to_string() == value);
            let mut new = number.map_or_else(|| Value::from(value), Value::from);
            if let Some(old) = document.get(name).and_then(Item::as_value) {
                new.decor_mut().clone_from(old.decor());
            }
            document[name] = new.into();
            let text = document.to_string();
            let settings = Self::parse_whole(&path, &text)?;
            Ok((text, settings))
        })
    }
}

fn as_typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Integer(number) => number.value().to_string(),
        Value::Float(number) => number.value().to_string(),
        Value::Array(items) => items.iter().map(as_typed).collect::<Vec<_>>().join(","),
        other => other.clone().decorated("", "").to_string(),
    }
}
