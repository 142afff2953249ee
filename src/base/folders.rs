//! Where the program keeps its files.

use std::env;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

/// The program's own folders. They need not exist yet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Folders {
    /// What can be made again.
    pub cache: PathBuf,
    /// What the user sets.
    pub config: PathBuf,
    /// What the program remembers.
    pub data: PathBuf,
}

impl Folders {
    fn under(home: &Path) -> Self {
        Self { cache: home.join("cache"), config: home.join("config"), data: home.join("data") }
    }

    pub(super) fn hold(&self, path: &Path) -> bool {
        [&self.cache, &self.config, &self.data].iter().any(|folder| path.starts_with(folder))
    }
}

/// The platform's usual folders, or three under `ANYDAY_HOME`.
pub(crate) fn folders() -> Folders {
    if let Some(home) = env::var_os("ANYDAY_HOME").filter(|home| !home.is_empty()) {
        return Folders::under(Path::new(&home));
    }
    match etcetera::choose_base_strategy() {
        Ok(base) => Folders {
            cache: base.cache_dir().join("anyday"),
            config: base.config_dir().join("anyday"),
            data: base.data_dir().join("anyday"),
        },
        Err(_) => Folders::under(Path::new(".anyday")),
    }
}
