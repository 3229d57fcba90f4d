//! The `tierce` command.

fn main() -> std::process::ExitCode {
    tierce::command_line()
}
