//! Gives each fuzz target sound inputs to start from.

use std::fs;
use std::path::Path;

/// Writes a target's seeds into the folder that `cargo fuzz run` reads next.
pub fn sow(name: &str) {
    let target = anyday::fuzzing::TARGETS.iter().find(|target| target.name == name).expect("a known target");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name);
    fs::create_dir_all(&folder).expect("the corpus can be written");
    for (number, seed) in (target.seeds)().iter().enumerate() {
        fs::write(folder.join(format!("seed-{number}")), seed).expect("the corpus can be written");
    }
}
