//! The user's API keys, in a file that its owner alone can read.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use serde::{Deserialize, Serialize};

use super::stored;
use crate::base::folders::folders;
use crate::feeds::origin::KeySlot;
use crate::net::{ApiKey, KeyPlace};

const VERSION: u32 = 1;

/// The keys file. It has no `Debug`, so that nothing can print it.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Keyring {
    version: u32,
    #[serde(default, rename = "key", skip_serializing_if = "Vec::is_empty")]
    keys: Vec<StoredKey>,
}

#[derive(Serialize, Deserialize)]
struct StoredKey {
    server: String,
    value: String,
    place: KeyPlace,
}

impl StoredKey {
    fn fits(&self, slot: &KeySlot) -> bool {
        self.server == slot.server && self.place == slot.place
    }
}

impl Keyring {
    pub fn path() -> PathBuf {
        folders().data.join("keys.toml")
    }

    /// Empty if there is no file.
    pub fn load() -> Result<Self> {
        let path = Self::path();
        Self::parse(&path, stored::read(&path)?.as_deref())
    }

    /// The parser's own words may quote a key, so the error has only the line.
    fn parse(path: &Path, text: Option<&str>) -> Result<Self> {
        let Some(text) = text else { return Ok(Self::default()) };
        let line_of = |span| stored::fault(path, text, span, "it is not as anyday wrote it; mend or delete the file");
        text.parse::<toml_edit::DocumentMut>().map_err(|error| line_of(error.span()))?;
        let document = stored::document(path, text, VERSION)?;
        Self::deserialize(toml_edit::de::Deserializer::from(document)).map_err(|error| line_of(error.span()))
    }

    pub fn find(&self, slot: &KeySlot) -> Option<ApiKey> {
        self.keys.iter().find(|key| key.fits(slot)).map(|key| ApiKey::new(key.place.clone(), key.value.clone()))
    }

    /// Stores a key, in the place of any earlier one.
    pub fn store(slot: &KeySlot, value: &str) -> Result<()> {
        let value = value.trim().to_owned();
        ensure!(!value.is_empty(), "the key is empty");
        let is_plain = value.chars().all(|letter| letter == ' ' || letter.is_ascii_graphic());
        ensure!(is_plain, "a key has only ASCII letters, digits and punctuation");
        Self::edit(|keys| {
            keys.retain(|key| !key.fits(slot));
            keys.push(StoredKey { server: slot.server.clone(), value, place: slot.place.clone() });
        })
    }

    /// Deletes the keys for these slots.
    pub fn forget(slots: &[&KeySlot]) -> Result<()> {
        if slots.is_empty() || !Self::path().exists() {
            return Ok(());
        }
        Self::edit(|keys| keys.retain(|key| !slots.iter().any(|slot| key.fits(slot))))
    }

    fn edit(edit: impl FnOnce(&mut Vec<StoredKey>)) -> Result<()> {
        let path = Self::path();
        stored::rewrite_secret(&path, |text| {
            let mut keyring = Self { version: VERSION, ..Self::parse(&path, text)? };
            edit(&mut keyring.keys);
            toml_edit::ser::to_string_pretty(&keyring).map_err(|_| anyhow!("cannot write {}", path.display()))
        })
    }
}
