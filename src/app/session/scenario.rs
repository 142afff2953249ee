//! Scenario files: a header line, then the batch's change requests.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use chrono::NaiveDate;
use serde::Serialize;

use crate::app::input::present;
use crate::app::json::{Fields, JsonLines, changes};
use crate::app::saving::{self, Occupant};
use crate::demo;
use crate::engine::{ChangeError, Engine};
use crate::timetable::{Change, Timetable};

const VERSION: u32 = 1;
/// The `op` of the header line.
pub(crate) const HEADER: &str = "scenario";

/// A change that is well formed, but that the timetable cannot take.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {error}")]
struct Unfit {
    line: usize,
    error: ChangeError,
}

fn header(timetable: &Timetable) -> Result<String> {
    #[derive(Serialize)]
    struct Header<'a> {
        op: &'a str,
        version: u32,
        timetable: &'a str,
        fingerprint: &'a str,
    }
    let (timetable, fingerprint) = (timetable.name(), &timetable.fingerprint());
    Ok(serde_json::to_string(&Header { op: HEADER, version: VERSION, timetable, fingerprint })?)
}

/// Fails unless a header's fields, `op` aside, are those of a scenario for this timetable.
pub(crate) fn check_header(mut fields: Fields, timetable: &Timetable) -> Result<()> {
    let version: u32 = fields.required("version")?;
    ensure!(version <= VERSION, "version {version} is from a newer anyday; this one reads version {VERSION}");
    let (name, theirs): (String, String) = (fields.required("timetable")?, fields.required("fingerprint")?);
    let ours = timetable.fingerprint();
    ensure!(
        theirs == ours,
        "the scenario was made for another timetable: {name} ({theirs}), not {} ({ours})",
        timetable.name()
    );
    fields.finish()
}

/// Writes the changes, but for live data.
pub(crate) fn save(path: &Path, timetable: &Timetable, list: &[Change]) -> Result<()> {
    let mut text = header(timetable)? + "\n";
    for line in list.iter().filter_map(changes::write) {
        text += &(serde_json::to_string(&line)? + "\n");
    }
    check_target(path)?;
    saving::write(path, &text)
}

/// Fails unless a scenario may be saved there.
pub(crate) fn check_target(path: &Path) -> Result<()> {
    saving::check(path, "a scenario", |path| {
        let first = JsonLines::new(BufReader::new(File::open(path)?)).next().transpose()?;
        let Some((_, Ok(mut header))) = first else { return Ok(Occupant::Other) };
        if !header.required::<String>("op").is_ok_and(|op| op == HEADER) {
            return Ok(Occupant::Other);
        }
        let is_newer = header.required::<u32>("version").is_ok_and(|version| version > VERSION);
        Ok(if is_newer { Occupant::Newer } else { Occupant::Earlier })
    })
}

/// The earliest date that a scenario names. Faults are left for [`load`] to report, and so is a pipe: it reads only once.
pub(crate) fn first_date(path: &Path) -> Option<NaiveDate> {
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let lines = JsonLines::new(BufReader::new(file)).map_while(Result::ok);
    lines.filter_map(|(_, fields)| fields.ok()?.required_with("date", Fields::date).ok()).min()
}

/// The changes of a scenario, all of which `engine` can make in the place of its own. Errors name the line.
pub(crate) fn load(path: &Path, engine: &Engine) -> Result<Vec<Change>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    read(BufReader::new(file), engine).map_err(|error| {
        let timetable = engine.timetable();
        let shown = path.display();
        let reaches_back = |date| (demo::earliest(present::today())..*timetable.span().start()).contains(&date);
        let is_past =
            error.is::<Unfit>() && timetable.name() == demo::NAME && first_date(path).is_some_and(reaches_back);
        let hint =
            if is_past { format!("; `anyday demo --scenario {shown}` reaches back to it") } else { String::new() };
        anyhow!("{shown}, {error:#}{hint}")
    })
}

/// Like [`load`], from any input.
pub(crate) fn read(input: impl BufRead, engine: &Engine) -> Result<Vec<Change>> {
    let mut list = Vec::new();
    let mut line_numbers = Vec::new();
    let mut has_header = false;
    for line in JsonLines::new(input) {
        let (number, fields) = line.context("which cannot be read")?;
        let read_line = || {
            let mut fields = fields?;
            match fields.required::<String>("op")?.as_str() {
                HEADER => check_header(fields, engine.timetable()).map(|()| Vec::new()),
                op if has_header => changes::read(op, fields, engine),
                _ => bail!("a scenario for this timetable starts with the line {}", header(engine.timetable())?),
            }
        };
        list.extend(read_line().with_context(|| format!("line {number}"))?);
        line_numbers.resize(list.len(), number);
        has_header = true;
    }
    ensure!(has_header, "line 1: the file is empty");
    engine.with_user_changes(&list).map_err(|error| Unfit { line: line_numbers[error.index], error })?;
    Ok(list)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::base::progress::Progress;
    use crate::timetable::{ImportOptions, RunName};

    #[test]
    fn saving_gives_back_the_file_that_was_loaded_and_spares_other_files() {
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        let timetable = crate::gtfs::import(&[fixtures.join("valley")], &ImportOptions::default(), &Progress::new());
        let engine = Engine::new(timetable.unwrap());
        let folder = tempfile::tempdir().unwrap();
        let (original, copy) = (fixtures.join("scenario-1.jsonl"), folder.path().join("copy"));
        let mut changes = load(&original, &engine).unwrap();
        changes.push(Change::Live(Default::default()));
        save(&copy, engine.timetable(), &[]).unwrap();
        save(&copy, engine.timetable(), &changes).unwrap();
        assert_eq!(fs::read_to_string(&copy).unwrap(), fs::read_to_string(original).unwrap());

        fs::write(&copy, "my notes").unwrap();
        assert!(save(&copy, engine.timetable(), &changes).unwrap_err().to_string().contains("is not a scenario"));
        assert_eq!(fs::read_to_string(&copy).unwrap(), "my notes");

        fs::write(&copy, r#"{"op":"scenario","version":2}"#).unwrap();
        assert!(save(&copy, engine.timetable(), &changes).unwrap_err().to_string().contains("by a newer anyday"));
    }

    #[test]
    fn a_scenario_that_the_open_demo_has_left_behind_says_how_to_open_it() {
        let today = crate::app::input::present::today();
        let engine = Engine::new(demo::timetable(today));
        let folder = tempfile::tempdir().unwrap();
        let error = |trip: &str, date| {
            let path = folder.path().join("old.jsonl");
            save(&path, engine.timetable(), &[Change::cancel(RunName::new(trip, date))]).unwrap();
            load(&path, &engine).unwrap_err().to_string()
        };
        assert!(error("IC1-out-0733", today - chrono::Days::new(100)).contains("`anyday demo --scenario "));
        assert!(error("unknown", today).ends_with("line 2: no trip has the id \"unknown\""));
    }
}
