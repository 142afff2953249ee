//! The `anyday` program.

#[global_allocator]
static ALLOCATOR: anyday::ProgramAllocator = anyday::ProgramAllocator;

fn main() -> std::process::ExitCode {
    anyday::run_program()
}
