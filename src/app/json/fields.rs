//! Takes a JSON object apart, so that every error names its field and no field goes unread.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result, anyhow, bail};
use chrono::NaiveDate;
use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::timetable::Seconds;

/// The fields of an object that have not been read yet. `null` counts as absent.
#[derive(Debug, Default)]
pub(crate) struct Fields {
    unread: BTreeMap<String, Value>,
    asked: Vec<&'static str>,
}

impl Fields {
    pub fn parse(json: &[u8]) -> Result<Self> {
        if json.starts_with(&[0xff, 0xfe]) || json.starts_with(&[0xfe, 0xff]) {
            bail!("the text is UTF-16; save it as UTF-8");
        }
        serde_json::from_slice(json).map_err(|error| {
            anyhow!("not a JSON object: {}", error.to_string().replace(" at line 1 column ", " at column "))
        })
    }

    pub fn optional<T: DeserializeOwned>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.asked.push(name);
        let value = whole_if_it_is(self.unread.remove(name).unwrap_or_default());
        serde_json::from_value(value).with_context(|| format!("field {name:?}"))
    }

    pub fn required<T: DeserializeOwned>(&mut self, name: &'static str) -> Result<T> {
        let value = self.optional(name)?;
        self.demand(name, value)
    }

    /// A text field, as `read` understands it.
    pub fn optional_with<T>(&mut self, name: &'static str, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let text: Option<String> = self.optional(name)?;
        text.map(|text| read(&text).with_context(|| format!("field {name:?}"))).transpose()
    }

    pub fn required_with<T>(&mut self, name: &'static str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let value = self.optional_with(name, read)?;
        self.demand(name, value)
    }

    fn demand<T>(&self, name: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| match self.unread.keys().map(|key| format!("{key:?}")).collect::<Vec<_>>().join(", ") {
            others if others.is_empty() => anyhow!("missing field {name:?}"),
            others => anyhow!("missing field {name:?} beside {others}"),
        })
    }

    /// A number of seconds that is not negative.
    pub fn length(&mut self, name: &'static str) -> Result<Option<Seconds>> {
        match self.optional::<i32>(name)? {
            Some(seconds) if seconds < 0 => bail!("field {name:?}: {seconds} is negative"),
            seconds => Ok(seconds.map(Seconds)),
        }
    }

    /// Fails if a field is left that nobody asked for.
    pub fn finish(self) -> Result<()> {
        let unknown: Vec<String> = self.unread.keys().map(|key| format!("{key:?}")).collect();
        if !unknown.is_empty() {
            bail!("unknown field {}; the fields are {}", unknown.join(", "), self.asked.join(", "));
        }
        Ok(())
    }

    /// Reads `2026-06-01`.
    pub fn date(text: &str) -> Result<NaiveDate> {
        let date = if text.find('-') == Some(4) { text.parse().ok() } else { None };
        date.ok_or_else(|| anyhow!("{text:?} is not a date; write it as 2026-06-01"))
    }

    /// Reads `08:05:00`, counted from the start of a service day.
    pub fn service_time(text: &str) -> Result<Seconds> {
        let time = text
            .strip_prefix('-')
            .map_or(Seconds::parse_clock(text), |text| Seconds::parse_clock(text).map(|time| -time));
        time.ok_or_else(|| anyhow!("{text:?} is not a time; write it as 08:05:00"))
    }
}

/// JSON has one kind of number, and many programs write 600 as `600.0`.
fn whole_if_it_is(value: Value) -> Value {
    /// Beyond this, floating point skips whole numbers.
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    match value.as_f64() {
        Some(number) if number.fract() == 0.0 && number.abs() < EXACT => Value::from(number as i64),
        _ => value,
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, Value>()? {
            if self.unread.contains_key(&name) {
                return Err(de::Error::custom(format!("field {name:?} comes twice")));
            }
            self.unread.insert(name, value);
        }
        Ok(self)
    }
}
