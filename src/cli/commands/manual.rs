//! `anyday completions` and `anyday man`, both made from the command line's own description.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Command;

const COMPLETIONS_EXAMPLES: &str = "Examples:
  anyday completions bash > ~/.local/share/bash-completion/completions/anyday
  anyday completions fish > ~/.config/fish/completions/anyday.fish
  anyday completions zsh > ~/.zfunc/_anyday";

const MAN_EXAMPLES: &str = "Examples:
  anyday man | man -l -
  anyday man --output ~/.local/share/man/man1";

#[derive(clap::Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub(crate) struct CompletionsArgs {
    /// The shell
    shell: clap_complete::Shell,
}

#[derive(clap::Args)]
#[command(after_help = MAN_EXAMPLES)]
pub(crate) struct ManArgs {
    /// Write a page for the program and one for each command into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub(crate) fn completions(args: CompletionsArgs, mut program: Command) -> Result<()> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "anyday", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

pub(crate) fn man(args: ManArgs, program: Command) -> Result<()> {
    let Some(folder) = args.output else {
        return Ok(clap_mangen::Man::new(program).render(&mut io::stdout().lock())?);
    };
    let written = std::fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(program, &folder));
    written.with_context(|| format!("cannot write to {}", folder.display()))
}
