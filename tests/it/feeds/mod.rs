//! `import`, `info` and `cache`, and feeds from URLs, through the real program.

pub(crate) mod added;
mod cache;
mod download;
mod favourites;
mod find;
mod headways;
mod https;
mod import;
mod keys;
mod limits;
mod server;
pub(crate) mod site;
mod streets;

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// The sample feed as a zip, with its first stop renamed.
fn zipped(first_stop: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
        zip.start_file(entry.file_name().to_str().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(fs::read_to_string(entry.path()).unwrap().replace("Mühlbrück", first_stop).as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A folder to work in, with `seetal.zip` and a home of its own.
struct Desk(TempDir);

struct Printed {
    out: String,
    notes: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("seetal.zip", zipped("Mühlbrück"));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_anyday"));
        command.args(words.split(' ')).current_dir(self.0.path()).env_remove("ANYDAY_CACHE_MB");
        command.env("ANYDAY_HOME", self.path("home")).env("ANYDAY_NOW", "2026-03-02T07:00");
        command
            .env("ANYDAY_CATALOGUE", self.path("no-catalogue.csv"))
            .env("ANYDAY_EXTRACTS", self.path("extracts.json"));
        for proxy in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        command.env_remove("ANYDAY_FEED_HEADER").env_remove("SSL_CERT_FILE").env_remove("SSL_CERT_DIR");
        command
    }

    #[track_caller]
    fn run(&self, words: &str) -> Printed {
        finish(&mut self.command(words), 0)
    }

    #[track_caller]
    fn fail(&self, words: &str, cause: &str) {
        let printed = finish(&mut self.command(words), 1);
        assert!(printed.notes.contains(cause) && printed.out.is_empty(), "{}", printed.notes);
    }

    /// Plans a journey of the sample feed, which preprocesses it, and returns the notes.
    #[track_caller]
    fn plan(&self, source: &str) -> String {
        let printed = self.run(&format!("plan A C --date 2026-03-02 --at 07:00 --json -t {source}"));
        assert!(printed.out.contains("2026-03-02T08:45:30+01:00"), "{}", printed.out);
        printed.notes
    }

    /// The files in the cache with this extension.
    fn cached(&self, extension: &str) -> Vec<PathBuf> {
        let paths = fs::read_dir(self.path("home/cache")).into_iter().flatten().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
    }
}

#[track_caller]
fn finish(command: &mut Command, status: i32) -> Printed {
    let output = command.output().unwrap();
    let [out, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{out}{notes}");
    Printed { out, notes }
}
