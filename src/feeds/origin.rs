//! Where a feed from the catalogue and its live data come from. These types are stored with the user's timetables.

use serde::{Deserialize, Serialize};

use crate::net::download::Validators;
use crate::net::{ApiKey, KeyPlace, address};

/// Where a feed's editions are published.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Origin {
    /// Its id in the catalogue.
    pub id: String,
    /// The `FEED` of `FEED:id`.
    pub name: String,
    pub operator: String,
    pub licence: Option<String>,
    /// The publisher's URL.
    pub url: Option<String>,
    /// The catalogue's copy, which needs no key.
    pub mirror: Option<String>,
    /// What the publisher's URL needs.
    pub key: Option<KeySlot>,
    /// The download from which the stored edition was made.
    pub receipt: Option<Receipt>,
}

/// One URL of live data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LiveOrigin {
    pub url: String,
    pub key: Option<KeySlot>,
}

/// A key that a server wants, without its value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct KeySlot {
    /// The host, with the port if the URL states one.
    pub server: String,
    pub place: KeyPlace,
    /// The page on which to get one.
    pub get_at: Option<String>,
}

/// Finds the user's key for a slot.
pub(crate) type FindKey<'a> = &'a dyn Fn(&KeySlot) -> Option<ApiKey>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Server {
    Publisher,
    Mirror,
}

/// What tells one download from the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Receipt {
    pub server: Server,
    pub bytes: u64,
    pub hash: String,
    #[serde(flatten)]
    pub validators: Validators,
}

impl Server {
    pub fn words(self) -> &'static str {
        match self {
            Self::Publisher => "the publisher",
            Self::Mirror => "the catalogue's mirror",
        }
    }
}

impl KeySlot {
    /// Whether one key serves both.
    pub fn is_same(&self, other: &Self) -> bool {
        self.server == other.server && self.place == other.place
    }

    /// Finds the key, if `url` is on the server that it is for.
    pub fn key_for(&self, url: &str, find_key: FindKey) -> Option<ApiKey> {
        if address::server_of(url)? == self.server { find_key(self) } else { None }
    }
}

impl Origin {
    /// Returns a server's URL and the key to send there; `None` if it has no URL, or its key is missing.
    pub(super) fn access(&self, server: Server, find_key: FindKey) -> Option<(&str, Option<ApiKey>)> {
        match (server, &self.key) {
            (Server::Mirror, _) => Some((self.mirror.as_deref()?, None)),
            (Server::Publisher, None) => Some((self.url.as_deref()?, None)),
            (Server::Publisher, Some(slot)) => {
                let url = self.url.as_deref()?;
                Some((url, Some(slot.key_for(url, find_key)?)))
            }
        }
    }
}
