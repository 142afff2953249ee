//! The `anyday` program.

fn main() -> std::process::ExitCode {
    anyday::run_program()
}
