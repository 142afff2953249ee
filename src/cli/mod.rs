//! The commands.

/// Runs the program on the process's arguments.
pub fn main() -> std::process::ExitCode {
    todo!()
}
