//! The `gatherlight` command.

fn main() -> std::process::ExitCode {
    gatherlight::main(&gatherlight::Catalogue::default())
}
